from decimal import Decimal

import pytest

from fcfc.syntax.wording import numeral, trimmed


@pytest.mark.parametrize(
    ("value", "millimetres", "inches"),
    [
        ("0.30", "0.3", ".300"),
        ("-0.0125", "-0.0125", "-.0125"),
        ("1E+2", "100", "100.000"),
        ("-0.0000001", "0", ".000"),
    ],
)
def test_a_number_is_written_as_its_unit_has_it(value, millimetres, inches):
    assert [numeral(Decimal(value), units) for units in ("mm", "in")] == [millimetres, inches]


def test_only_zeros_after_the_point_are_trimmed():
    assert trimmed(120.0, places=0) == "120"
