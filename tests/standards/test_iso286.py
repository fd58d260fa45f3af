import csv
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcfc.errors import NotTabulated
from fcfc.standards.iso286 import deviations
from tests.support import public


def micrometres(size, fit):
    return tuple(1000 * limit for limit in deviations(D(size), fit))


def test_agrees_with_every_public_row_at_both_ends_of_its_range():
    with public("iso286.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 3401
    for row in rows:
        for size in (max(D(row["over_mm"]), 1) + D("0.001"), row["up_to_mm"]):
            assert micrometres(size, row["class"]) == (D(row["lower_um"]), D(row["upper_um"])), row


@pytest.mark.parametrize(
    ("size", "fit", "lower", "upper"),
    [
        (25, "H7", 0, 21),
        (25, "g6", -20, -7),
        (25, "K7", -15, 6),
        (25, "js7", "-10.5", "10.5"),
        (25, "Js7", "-10.5", "10.5"),
        (300, "M6", -41, -9),
        (8, "N9", -36, 0),
        (8, "P9", -51, -15),
        (2, "N9", -29, -4),
        (40, "U7", -76, -51),
        (40, "U8", -99, -60),
        (40, "A11", 310, 470),
        (20, "x8", 54, 87),
        (100, "zc11", 585, 805),
        (2, "h01", "-0.3", 0),
        (2, "j8", -6, 8),
        (50, "H14", 0, 620),
        (450, "h18", -9700, 0),
        (600, "N9", -219, -44),
        (600, "K7", -70, 0),
        (1000, "P7", -190, -100),
        (3150, "s6", 1400, 1535),
    ],
)
def test_known_classes(size, fit, lower, upper):
    assert micrometres(size, fit) == (D(lower), D(upper))


@pytest.mark.parametrize(
    ("size", "fit", "reason"),
    [
        (20, "t6", "t is defined only over 24 mm up to 3150 mm"),
        (600, "C11", "C is defined only up to 500 mm"),
        (600, "h0", "IT0 is defined only up to 500 mm"),
        (3151, "H7", "3150"),
        (0, "H7", "above 0"),
        (1, "a11", "not used up to 1 mm"),
        (1, "h14", "not used up to 1 mm"),
        (1, "N9", "not used up to 1 mm"),
        (10, "K9", "only up to 3 mm"),
        (10, "P2", "starts at grade 3"),
        (10, "J9", "grades 6 to 8"),
        (10, "j8", "only up to 3 mm"),
        (10, "Q7", "no fundamental deviation Q"),
        (10, "H19", "the grades are"),
        (10, "H07", "the grades are"),
        (10, "zA7", "capitals"),
        (10, "7H", "such as H7"),
    ],
)
def test_undefined_classes_say_why(size, fit, reason):
    with pytest.raises(NotTabulated, match=reason):
        deviations(D(size), fit)


@given(st.integers(25, 500), st.sampled_from(["p", "r", "s", "t", "u", "x", "zc"]))
def test_shaft_basis_fit_equals_its_hole_basis_twin(size, letter):
    def interference(hole, shaft):
        (hole_lower, hole_upper), (lower, upper) = micrometres(size, hole), micrometres(size, shaft)
        return lower - hole_upper, upper - hole_lower

    assert interference(f"{letter.upper()}7", "h6") == interference("H7", f"{letter}6")


def test_zero_has_no_sign():
    assert not deviations(D(10), "h7")[1].is_signed()
