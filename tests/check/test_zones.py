"""What a zone may take from the spec and from a table's row, and what it must not pass over."""

import numpy as np
import pytest
from pytest import approx

from tests.check.parts import ASME, grid, last, results, rings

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
    ("datum", "faces", "more", "verdict"),
    [
        ("at (0, 0, 495)", "plane at (0, 0, 500)", "", "fail"),
        ("", "plane at (0, 0, 500)", "", "unchecked"),
        ("", "plane", "linear 5 ±0.1 between A t", "fail"),
        ("at (0, 0, 495)", "plane at (0, 0, 500)", "angle 180° ±1° between A t", "fail"),
        ("at (0, 0, 495)", "2x plane at (0, 0, 995) (0, 0, 500)", "", "fail"),
    ],
)
def test_general_parallelism_takes_no_tolerance_from_another_distance(datum, faces, more, verdict):
    """Class m allows faces 5 apart ±0.1, and faces 500 apart ±0.8."""
    spec = f"general ISO 2768-mK\ndatum A: plane {datum} normal -z\nt: {faces} normal +z\n{more}"
    leaning = grid(500, lambda x, y: x / 100)
    points = {"t.1": grid(995), "t.2": leaning} if "2x" in faces else {"t": leaning}
    found = results(spec, {"A": grid(495)} | points, "parallelism", general_tolerances="reject")
    assert (found[-1].verdict, found[-1].allowed) == (verdict, approx(0.2))


def test_general_parallelism_of_each_member_is_by_its_own_distance():
    spec = f"general ISO 2768-mK\n{A}t: 2x plane at (0, 0, 5) (0, 0, 500) normal +z"
    points = {"A": grid(), "t.1": grid(5), "t.2": grid(500, lambda x, y: x / 100)}
    found = results(spec, points, "parallelism")
    assert [(r.verdict, r.allowed) for r in found] == [("pass", approx(0.2)), ("pass", approx(1.6))]


@pytest.mark.parametrize(("cylinder", "verdict"), [("", "unchecked"), ("MINOR DIA", "pass")])
def test_a_probed_threads_profile_is_judged_only_on_its_crest(cylinder, verdict):
    """M10x1.5-6H has a minor diameter from 8.376 to 8.676."""
    spec = f"{A}t: thread M10x1.5-6H at (0, 0); POS ⌀0.5 A; PROF 0.4 A {cylinder}"
    assert last(spec, {"A": grid(), "t": rings(8.5, [1, 5, 9])}).verdict == verdict


@pytest.mark.parametrize(
    ("modifier", "x", "verdict"), [("M", 30, "pass"), ("L", 30.3, "unchecked")]
)
def test_a_probed_threads_crest_is_not_gauged_as_its_pitch_cylinder(modifier, x, verdict):
    spec = f"{ASME}{A}datum B: thread M10x1.5-6H at (0, 0)\n"
    spec += f"h: hole at (30, 0); POS ⌀0.1 A B({modifier})"
    points = {"A": grid(), "B": rings(8.5, [1, 5, 9]), "h": rings(5, [1, 9], (x, 0))}
    assert last(spec, points).verdict == verdict
