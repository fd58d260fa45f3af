"""What each edition takes for granted."""

import pytest

from fcfc.errors import NotTabulated
from tests.model.support import model


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("ISO 8015", "ISO 2692:2021"),
        ("ISO GPS", "ISO 2692:2021"),
        ("DIN EN ISO 2692", "ISO 2692:2021"),
        ("BS EN ISO 2692:2014", "ISO 2692:2014"),
        ("iso2692:2006", "ISO 2692:2006"),
        ("ASME Y14.5", "ASME Y14.5-2018"),
        ("ASME Y14.5 - 2009", "ASME Y14.5-2009"),
        ("ASME Y14.5M-1994 (R2004)", "ASME Y14.5-1994"),
        ("ANSI Y14.5M-1982", "ASME Y14.5-1982"),
        ("ANSI Y14.5-1973", "ASME Y14.5-1973"),
    ],
)
def test_title_block_spellings(title, name):
    spec = model(f"standard {title}")
    assert (spec.edition.name, spec.problems) == (name, ())


@pytest.mark.parametrize("title", ["ASME Y14.5-2020", "ISO 2692:1988", "ISO 9001"])
def test_an_unknown_edition_is_not_taken_for_a_near_one(title):
    assert [problem.rule for problem in model(f"standard {title}").problems] == ["unknown-setting"]
    with pytest.raises(NotTabulated):
        model("FLAT 0.1", standard=title)


def test_the_standard_line_wins_over_the_callers():
    assert model("standard ISO 2692:2014", standard="ASME").edition.name == "ISO 2692:2014"


def test_position_meant_mmc_in_1973_and_so_did_its_datums_of_size():
    lines = (
        "datum A: plane",
        "datum B: hole ⌀20 +0.1/0",
        "hole ⌀8 +0.1/0; POS ⌀0.2 A B; PERP ⌀0.1 B; POS ⌀0.3 (S) A B(S)",
    )

    def modifiers(year):
        frames = model(*lines, standard=f"Y14.5-{year}").frames
        return [[f.material, *(m.material for m in f.datum_features)] for f in frames]

    assert modifiers(1973) == [["M", None, "M"], [None, None], [None, None, None]]
    assert modifiers(1994) == [[None, None, None], [None, None], [None, None, None]]


@pytest.mark.parametrize(
    ("standard", "frame", "rigid"),
    [
        ("ISO 2692:2014", "POS ⌀0.1 M A", True),
        ("ISO 2692:2014", "PERP ⌀0.1 M A", True),
        ("ISO 2692:2014", "PERP ⌀0.1 A", False),
        ("ISO 2692:2014", "POS ⌀0.1 SZ M A", False),
        ("ISO 2692:2006", "STR ⌀0.1 COMMON ZONE", True),
        ("ISO 2692:2021", "PROF 0.1 A", False),
        ("ISO 2692:2021", "PROF 0.1 CZ A", True),
        ("ASME", "POS ⌀0.1 A", True),
        ("ASME", "PROF 0.1", True),
        ("ASME", "PERP ⌀0.1 M A", False),
    ],
)
def test_which_patterns_are_rigid(standard, frame, rigid):
    assert model(f"4x hole ⌀8 +0.1/0; {frame}", standard=standard).frames[0].rigid is rigid


@pytest.mark.parametrize(
    ("standard", "text", "envelope"),
    [
        ("ISO", "shaft ⌀8 h6", False),
        ("ISO", "shaft ⌀8 h6 (E)", True),
        ("ISO", "general ISO 2768-mK-E\nshaft ⌀8", True),
        ("ASME", "shaft ⌀8 h6", True),
        ("ASME", "shaft ⌀8 h6 (I)", False),
        ("ASME", "shaft ⌀8 h6; STR ⌀0.1", False),
        ("ASME", "shaft ⌀8 h6; STR 0.005", True),
        ("ASME", "tab 8 h6; FLAT 0.1 M", False),
        ("ASME", "linear 8 ±0.1", False),
    ],
)
def test_the_envelope(standard, text, envelope):
    assert model(text, standard=standard).features[0].sizes[0].envelope is envelope
