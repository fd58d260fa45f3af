"""What a zone may take from the spec and from a table's row, and what it must not pass over."""

import numpy as np
import pytest
from pytest import approx

from tests.check.parts import grid, last, results, rings

A = "datum A: plane at (0, 0, 0) normal -z\n"


@pytest.mark.parametrize(("modifier", "row", "value"), [("M", 10.09, 10.02), ("L", 10.01, 10.08)])
def test_a_rows_bonus_is_that_of_the_least_favourable_size(modifier, row, value):
    rows = [
        {"feature": "h", "x": 50.08, "y": 30, "size": row},
        {"feature": "h", "characteristic": "size", "value": value},
    ]
    result = last(f"h: hole ⌀10 +0.1/0 at (50, 30); POS ⌀0.1 {modifier} A B C", rows)
    assert (result.verdict, result.bonus) == ("fail", approx(0.02))


def test_a_datums_shift_is_that_of_its_least_favourable_size():
    spec = A + "datum B: hole ⌀20 +0.1/0 at (0, 0)\nh: hole at (0, 0); POS ⌀0.1 A B(M)"
    rows = [
        {"feature": "B", "x": 0, "y": 0, "size": 20.09},
        {"feature": "B", "characteristic": "size", "value": 20.02},
        {"feature": "h", "x": 0.08, "y": 0},
    ]
    assert last(spec, rows).margin == approx(0.1 + 0.02 - 0.16, abs=1e-6)


@pytest.mark.parametrize(("length", "x2"), [("", 50), ("", 50.01), ("length 20", 50)])
def test_axis_ends_at_one_level_show_no_tilt(length, x2):
    row = {"feature": "h", "x": 50, "y": 30, "z": 5, "x2": x2, "y2": 30, "z2": 5}
    result = last(f"{A}h: hole at (50, 30) {length}; PERP ⌀0.05 A", [row])
    assert result.verdict == "unchecked"
    assert "at one level" in result.notes[0]


@pytest.mark.parametrize(
    ("feature", "mark"),
    [
        *(("plane at (0, 0, 20) normal +z", mark) for mark in ("(P)20", "(A)")),
        *(("surface", mark) for mark in ("(P)20", "(A)", "(G)", "(N)")),
    ],
)
def test_a_modifier_that_a_position_cannot_read_is_not_passed_over(feature, mark):
    rows = [{"feature": "A", "x": x, "y": y, "z": z} for x, y, z in grid()]
    for x, y, z in grid(20):
        nominal = (
            {"x0": x, "y0": y, "z0": z, "i": 0, "j": 0, "k": 1} if feature == "surface" else {}
        )
        rows.append({"feature": "t", "x": x, "y": y, "z": z} | nominal)
    assert last(f"{A}t: {feature}; POS 0.1 A", rows).verdict == "pass"
    assert last(f"{A}t: {feature}; POS 0.1 {mark} A", rows).verdict == "unchecked"


@pytest.mark.parametrize(("zone", "verdict"), [("", "pass"), ("CZ", "unchecked")])
def test_cones_of_different_sizes_do_not_pass_in_a_common_zone(zone, verdict):
    def cone(diameter, z):
        slope = np.tan(np.radians(10))
        return rings(diameter, [z + 1, z + 10, z + 19], radial=lambda _, at: slope * (at - z))

    spec = (
        "datum A: shaft ⌀20 ±0.1 at (0, 0, 0) length 20\n"
        f"c: 2x cone external ⌀30 ±1 X 20° ±1° at (0, 0, 30) (0, 0, 60); TRUNOUT 0.05 {zone} A"
    )
    points = {"A": rings(20, [1, 10, 19]), "c.1": cone(30, 30), "c.2": cone(30.5, 60)}
    assert [r.verdict for r in results(spec, points, "total-runout")] == [verdict] * 2


@pytest.mark.parametrize(
    ("datum", "faces"),
    [
        ("at (0, 0, 495)", "plane at (0, 0, 500)"),
        ("", "plane at (0, 0, 500)"),
        ("at (0, 0, 495)", "2x plane at (0, 0, 995) (0, 0, 500)"),
    ],
)
def test_general_parallelism_takes_no_tolerance_from_another_distance(datum, faces):
    """Class m allows faces 5 apart ±0.1, and faces 500 apart ±0.8."""
    spec = f"general ISO 2768-mK\ndatum A: plane {datum} normal -z\nt: {faces} normal +z"
    leaning = grid(500, lambda x, y: x / 100)
    points = {"t.1": grid(995), "t.2": leaning} if "2x" in faces else {"t": leaning}
    result = results(spec, {"A": grid(495)} | points, "parallelism", general_tolerances="reject")[
        -1
    ]
    assert (result.verdict, result.allowed) == ("fail", approx(0.2))
