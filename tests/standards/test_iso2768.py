from decimal import Decimal as D

import pytest

from fcfc.errors import NotTabulated
from fcfc.standards import iso2768


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("ISO 2768-m", "m"),
        ("ISO 2768-mK-E", "mK-E"),
        ("DIN ISO 2768 mK", "mK"),
        ("DIN EN ISO 2768 – f H", "fH"),
        ("ISO 2768-1 m", "m"),
        ("ISO 2768-1:1989-c", "c"),
        ("iso2768-MK", "mK"),
        ("ISO 2768 medium", "m"),
        ("ISO 2768-vL", "vL"),
    ],
)
def test_notes(text, canonical):
    assert str(iso2768.parse(text)) == f"ISO 2768-{canonical}"


@pytest.mark.parametrize("text", ["ISO 2768", "ISO 2768-x", "ISO 2768-mX", "ISO 22081", ""])
def test_other_notes_are_refused(text):
    with pytest.raises(NotTabulated):
        iso2768.parse(text)


@pytest.mark.parametrize(
    ("table", "cls", "size", "value"),
    [
        (iso2768.linear, "m", "0.5", "0.1"),
        (iso2768.linear, "m", "30", "0.2"),
        (iso2768.linear, "m", "30.001", "0.3"),
        (iso2768.linear, "v", "4000", "8"),
        (iso2768.edge, "c", "0.5", "0.4"),
        (iso2768.edge, "f", "9000", "1"),
        (iso2768.angular, "c", "10", "1.5"),
        (iso2768.angular, "m", "50", "0.5"),
        (iso2768.flatness, "K", "100", "0.2"),
        (iso2768.perpendicularity, "L", "301", "1.5"),
        (iso2768.symmetry, "K", "300", "0.6"),
    ],
)
def test_values(table, cls, size, value):
    assert table(cls, D(size)) == D(value)


def test_runout():
    assert [iso2768.runout(cls) for cls in "HKL"] == [D("0.1"), D("0.2"), D("0.5")]


@pytest.mark.parametrize(
    ("table", "cls", "size"),
    [
        (iso2768.linear, "m", "0.49"),
        (iso2768.linear, "v", "0.5"),
        (iso2768.linear, "v", "3"),
        (iso2768.linear, "f", "2001"),
        (iso2768.linear, "m", "4001"),
        (iso2768.linear, "K", "10"),
        (iso2768.angular, "m", "0"),
        (iso2768.flatness, "K", "3001"),
    ],
)
def test_gaps_are_not_filled(table, cls, size):
    with pytest.raises(NotTabulated):
        table(cls, D(size))
