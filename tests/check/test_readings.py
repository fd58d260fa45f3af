"""Which requirement a given number is a reading of, and that none of them is passed over."""

import numpy as np
import pytest
from pytest import approx

import fcfc
from tests.check.parts import ASME, grid, last, results, rings

HOLE = "h: hole ⌀10 +0.1/0 at (50, 30); POS ⌀0.1 M A B C"
TAB = "h: tab 10 ±0.1 X 30 ±0.1 at (0, 0) across x along y; "
THREAD = f"{ASME}h: thread M10x1.5-6H at (0, 0); POS ⌀0.1 M A B C; POS ⌀0.1 M A B C MINOR DIA"


def row(**cells):
    return {"feature": "h"} | cells


def value(characteristic, number, **cells):
    return row(characteristic=characteristic, value=number, **cells)


def verdicts(spec, data):
    return [result.verdict for result in results(spec, data)]


@pytest.fixture
def csv(tmp_path):
    def read(text):
        (tmp_path / "part.csv").write_text(text)
        return fcfc.read_measurements(tmp_path / "part.csv")

    return read


def test_a_row_with_no_size_has_the_bonus_of_a_size_given_as_a_value():
    result = last(HOLE, [row(x=50.08, y=30), value("size", 10.08)])
    assert (result.verdict, result.bonus) == ("pass", approx(0.08))


def test_a_datums_row_with_no_size_has_the_shift_of_a_size_given_as_a_value():
    spec = "datum A: plane at (0, 0, 0) normal -z\ndatum B: hole ⌀20 +0.1/0 at (0, 0)\n"
    rows = [row(feature="B", x=0, y=0), value("size", 20.08, feature="B"), row(x=0.08, y=0)]
    result = last(f"{spec}h: hole at (0, 0); POS ⌀0.1 A B(M)", rows)
    assert result.margin == approx(0.1 + 0.08 - 0.16, abs=1e-6)


@pytest.mark.parametrize(
    "rows",
    [
        [row(x=50, y=30, size=10.3), value("size", 10.05)],
        [value("position", 0.05, size=10.3), value("size", 10.05)],
        [value("size", 10.05, size=10.3)],
    ],
)
def test_a_value_does_not_hide_another_size_that_is_out_of_limits(rows):
    assert verdicts(HOLE, rows)[0] == "unchecked"


def test_the_size_beside_a_position_gives_no_more_bonus_than_the_holes_own():
    result = last(HOLE, [value("position", 0.18, size=10.09), value("size", 10.02)])
    assert (result.verdict, result.bonus) == ("fail", approx(0.02))


def test_each_frames_value_has_the_bonus_of_the_size_beside_it():
    rows = [value("position", 0.1, size=10.02), value("perpendicularity", 0.1, size=10.06)]
    found = results(f"{HOLE}; PERP ⌀0.05 M A", rows)
    assert [result.bonus for result in found[1:]] == [approx(0.02), approx(0.06)]


def test_a_frame_on_a_threads_crest_takes_no_bonus_from_its_pitch_diameter():
    """The least minor diameter is 8.376."""
    result = last(THREAD, [value("position.2", 0.3), value("pitch", 9.1), value("minor", 8.38)])
    assert (result.verdict, result.bonus) == ("fail", approx(0.004))


@pytest.mark.parametrize(
    ("spec", "sizes"),
    [(THREAD, (9.2, 8.4)), (f"{TAB}POS 0.2 M A B C; POS 0.2 M A B C across y", (10, 30))],
)
def test_the_size_beside_a_frames_value_is_the_one_that_it_is_on(spec, sizes):
    rows = [value("position", 0.1, size=size) for size in sizes]
    found = results(spec, rows, "size")
    assert [(r.verdict, r.actual) for r in found] == [("pass", size) for size in sizes]


def test_a_row_has_the_bonus_of_its_length_along_a_tab():
    rows = [row(x=0, y=0.12, size=9.9), value("length", 30.05)]
    assert last(f"{TAB}POS 0.2 M A B C across y", rows).bonus == approx(0.05)


def test_reciprocity_along_a_tab_lifts_its_length_and_not_its_width():
    rows = [value("size", 10.5), value("length", 30.2), value("position", 0.05)]
    assert verdicts(f"{TAB}POS 0.2 M R A B C across y", rows) == ["fail", "pass", "pass"]


def test_the_size_beside_a_recomputed_position_is_kept():
    rows = [value("X", 50.08), value("Y", 30), value("TP", 0.161, size=10.09)]
    size, position = results(HOLE, rows)
    assert (size.actual, position.actual, position.bonus) == approx((10.09, 0.16, 0.09))


def test_a_diameter_is_not_taken_for_a_depth_nor_a_length_for_a_diameter():
    depth = "h: hole (⌀10) ↧10 ±0.5"
    assert verdicts(depth, [row(size=10.05)]) == ["unchecked"]
    for spec, word in ((depth, "diameter"), ("h: hole ⌀10 ±0.1 length 10", "length")):
        with pytest.raises(fcfc.FcfcError, match="has no requirement"):
            results(spec, [value(word, 10.05)])


@pytest.mark.parametrize(("datums", "verdict"), [("A", "unchecked"), ("A B C", "pass")])
def test_a_pattern_is_not_fitted_without_the_members_that_have_only_a_value(datums, verdict):
    spec = "datum A: plane at (0, 0, 0) normal -z\ndatum B: plane at (0, -9, 0) normal -y\n"
    spec += "datum C: plane at (-9, 0, 0) normal -x\n"
    spec += f"p: 3x hole at (0, 0) (50, 0) (0, 50); POS ⌀0.1 CZ {datums}"
    rows = [row(feature="p.1", x=0.01, y=0), row(feature="p.2", x=50.01, y=0)]
    rows.append(value("position", 0.05, feature="p.3"))
    assert verdicts(spec, rows) == [verdict, verdict, "pass"]


def test_a_cone_with_only_an_angle_has_its_lengths_converted(csv):
    spec, slope = "h: cone external 20° ±1°; ROUND 0.05", np.tan(np.radians(10))
    points = rings(30, [1, 10, 19], radial=lambda a, z: z * slope + 0.2 * np.cos(3 * a)) / 25.4
    lines = "".join(f"h,{x},{y},{z}\n" for x, y, z in points)
    assert last(spec, csv(f"feature,x [in],y [in],z [in]\n{lines}")).actual == approx(0.4)
    values = csv("feature,characteristic,value [in]\nh,angle,20.5\nh,roundness,0.01\n")
    assert [result.actual for result in results(spec, values)] == approx([20.5, 0.254])


@pytest.mark.parametrize(
    ("spec", "rows", "uncertainty"),
    [
        (HOLE, [value("position", 0.01, size=10.099, uncertainty=0.01)], 0.01),
        (HOLE, [value("R", 5.047, uncertainty=0.004)], 0.008),
        (
            "d: linear 50 ±0.1 between a h\na: hole at (0, 0)\nh: hole at (50, 0)",
            [row(feature="a", x=0, y=0, uncertainty=0.02), row(x=50.09, y=0, uncertainty=0.05)],
            0.05,
        ),
    ],
)
def test_a_size_has_the_uncertainty_of_the_rows_that_it_is_read_from(spec, rows, uncertainty):
    result = results(spec, rows)[0]
    assert (result.verdict, result.uncertainty) == ("inconclusive", approx(uncertainty))


@pytest.mark.parametrize(("level", "verdict"), [(-0.35, "unchecked"), (0.15, "pass"), (1, "fail")])
def test_a_distance_that_may_be_negative_passes_only_with_either_sign(level, verdict):
    spec = "a: plane at (0, 0, 0) normal z\nb: plane at (70, 0, 0.1) normal z\n"
    points = {"a": grid(), "b": grid(level, xs=(50, 90))}
    assert verdicts(f"{spec}linear 0.1 ±0.3 between a b", points) == [verdict]


def test_the_coordinate_of_an_axis_with_both_ends_is_that_of_its_centre():
    rows = [row(x=50, y=30, z=0, x2=50.6, y2=30, z2=10)]
    assert results("h: hole at (50 ±0.1, 30 ±0.1)", rows)[0].actual == approx(50.3)


def test_a_coordinate_that_is_marked_nok_fails(csv):
    data = csv("feature,axis,actual,status\nh,X,50,NOK\nh,Y,30,OK\n")
    assert verdicts("h: hole at (50 ±0.1, 30 ±0.1)", data) == ["fail", "pass"]


@pytest.mark.parametrize(
    ("marks", "verdict"),
    [
        ("(GG)", "pass"),
        ("(LP) ACS", "fail"),
        ("(LP)(SA)", "pass"),
        ("(GG) ACS", "unchecked"),
        ("(GG)(SX)", "unchecked"),
    ],
)
def test_a_sizes_second_modifier_is_not_passed_over(marks, verdict):
    tapered = rings(10, [-10, 0, 10], radial=lambda _, z: z * 0.005)  # from ⌀9.9 to ⌀10.1
    assert verdicts(f"h: shaft ⌀10 ±0.02 {marks}", {"h": tapered}) == [verdict]


def test_a_position_that_its_coordinates_do_not_account_for_stands():
    result = last(HOLE, [value("X", 50.01), value("Y", 30), value("D", 10), value("TP", 0.5)])
    assert (result.verdict, result.actual) == ("fail", 0.5)


def test_the_value_of_one_size_specification_is_not_that_of_another():
    spec = "h: hole ⌀10 +0.1/0 (LP) ⌀10 +0.1/0 (GX)"
    assert verdicts(spec, [value("size", 10.01)]) == ["pass", "unchecked"]


def test_a_range_of_sizes_is_no_size():
    spec = "h: shaft ⌀10 ±0.1 0.004 MAX (SR)"
    assert verdicts(spec, [row(size=10)]) == ["pass", "unchecked"]
    assert verdicts(spec, [row(size=10), value("size.2", 0.003)]) == ["pass", "pass"]


@pytest.mark.parametrize(
    ("size", "word", "verdict"),
    [
        ("hole ⌀10 MAX", "size", "unchecked"),
        ("hole (⌀10) ↧5 MAX", "depth", "unchecked"),
        ("R5 MAX", "radius", "unchecked"),
        ("linear -5 MAX", "size", "pass"),
    ],
)
def test_a_negative_size_does_not_pass_an_upper_limit(size, word, verdict):
    assert verdicts(f"h: {size}", [value(word, -10.5)]) == [verdict]


def test_rows_do_not_show_an_envelope_that_several_features_share():
    rows = [row(feature=f"h.{n}", x=x, y=0, size=10.1) for n, x in ((1, 0), (2, 0.3))]
    spec = f"{ASME}h: 2x shaft ⌀10 ±0.1 <CF> at (0, 0, 0) (0, 0, 30)"
    assert verdicts(spec, rows) == ["unchecked"] * 2


@pytest.mark.parametrize(("mark", "verdict"), [("", "pass"), ("(E)", "unchecked")])
def test_a_distances_envelope_is_not_passed_over(mark, verdict):
    spec = "a: plane at (0, 0, 0) normal -z\nb: plane at (0, 0, 10) normal z\n"
    bowed = {name: grid(z, lambda x, _: x * x / 2000) for name, z in (("a", 0), ("b", 10))}
    assert verdicts(f"{spec}linear 10 ±0.1 {mark} between a b", bowed) == [verdict]


@pytest.mark.parametrize("sizes", ["⌀25.4 ±0.1 X 20° ±1°", "20° ±1° X ⌀25.4 ±0.1"])
@pytest.mark.parametrize(
    "table", ["feature,size [in]\nh,1\n", "feature,characteristic,value [in]\nh,size,1\n"]
)
def test_a_cones_diameter_is_a_length_wherever_its_angle_stands(csv, sizes, table):
    found = results(f"h: cone external {sizes}", csv(table))
    assert [result.actual for result in found if result.actual] == approx([25.4])
