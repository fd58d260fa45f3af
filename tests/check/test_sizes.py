"""Sizes from points and from readings."""

import numpy as np
import pytest
from pytest import approx

from tests.check.parts import ASME, ball, check, faces, last, moved, results, rings

LEVELS = (0, 10, 20)
OVAL = rings(10, LEVELS, radial=lambda a, z: 0.02 * np.cos(2 * a))
THREE_LOBED = rings(10, LEVELS, radial=lambda a, z: 0.03 * np.cos(3 * a))
BENT = rings(10, LEVELS, centre=lambda z: (0.08 * (z == 10), 0 * z))


@pytest.mark.parametrize(
    ("modifier", "actual"),
    [("", 10), ("(LP)", 10), ("(GG)", 10), ("(GX)", 9.94), ("(GN)", 10.06), ("(GC)", 10)],
)
def test_each_kind_of_size_on_a_three_lobed_pin(modifier, actual):
    result = last(f"f: shaft ⌀10 ±0.05 {modifier}", moved({"f": THREE_LOBED}))
    assert result.actual == approx(actual, abs=1e-7)
    assert result.verdict == ("pass" if actual == 10 else "fail")


def test_two_point_size_gives_the_least_and_the_greatest():
    result = last("f: shaft ⌀10 +0.05/-0.03", moved({"f": OVAL}))
    assert (result.least, result.greatest) == approx((9.96, 10.04))
    assert (result.actual, result.margin, result.verdict) == (approx(9.96), approx(-0.01), "fail")
    assert last("f: shaft ⌀10 ±0.05 (SX)", OVAL).actual == approx(10.04)


@pytest.mark.parametrize(
    ("spec", "verdict"),
    [
        ("shaft ⌀10 ±0.05", "pass"),
        ("shaft ⌀10 ±0.05 (E)", "fail"),
        ("hole ⌀10 ±0.05 (E)", "fail"),
        ("general ISO 2768-mK-E\nshaft ⌀10 ±0.05", "fail"),
        (ASME + "shaft ⌀10 ±0.05", "fail"),
        (ASME + "shaft ⌀10 ±0.05 (I)", "pass"),
        (ASME + "shaft ⌀10 ±0.05; STR ⌀0.1", "pass"),
    ],
)
def test_the_envelope_catches_a_bent_feature(spec, verdict):
    size = results(spec, BENT)[0]
    assert size.verdict == verdict
    assert size.margin == approx(0.05 if verdict == "pass" else -0.03, abs=1e-5)


def test_several_sizes_are_separate_requirements():
    found = results("shaft ⌀10 ±0.01 (GG) ⌀10 +0.1/0 (GN)", THREE_LOBED)
    assert [(result.actual, result.margin) for result in found] == [
        approx((10, 0.01)),
        approx((10.06, 0.04)),
    ]


def test_widths_and_spheres():
    wedge = faces(10)
    wedge[25:, 0] += wedge[25:, 2] / 500
    slot = last("f: slot 10 ±0.1", moved({"f": wedge}))
    assert (slot.least, slot.greatest) == approx((10, 10.04), abs=1e-4)
    assert last("f: tab 10 ±0.1 (GN)", wedge).actual == approx(10.04, abs=1e-4)
    assert last(
        "f: sphere external S⌀10 ±0.1", ball(13.02, np.ones(3)), probe_radius=1.5
    ).actual == approx(10.02)


def test_a_wide_slot_with_narrow_faces_and_one_probed_at_a_single_depth():
    narrow = faces(120) * (1, 1, 0.1)
    assert last("f: slot 120 ±0.1 across x", moved({"f": narrow})).actual == approx(120)
    level = faces(10.02, at=0.03)[faces(10)[:, 2] == 5]
    size, position = results("f: slot 10 ±0.1 at (0, 0) across x; POS 0.1 A", level)
    assert (size.actual, position.actual) == approx((10.02, 0.06))


@pytest.mark.parametrize(
    ("spec", "size", "verdict", "margin"),
    [
        ("linear 42 ±0.1", 42.1, "pass", 0),
        ("linear 42 ±0.1", 42.1000001, "fail", -1e-7),
        ("linear 5 MIN", 5.5, "pass", 0.5),
        ("angle 30° ±0°30'", 30.75, "fail", -0.25),
        ("general ISO 2768-m\nedge 2", 2.1, "pass", 0.1),
        ("general ISO 2768-c\nangle 30° side 45", 31.5, "inconclusive", -0.5),
        ("linear 42", 42, "unchecked", None),
    ],
)
def test_plain_dimensions(spec, size, verdict, margin):
    result = last(spec, {"size": size})
    assert (result.verdict, result.margin) == (verdict, approx(margin, abs=1e-12))


def test_general_tolerances_can_reject():
    spec = "general ISO 2768-m\nlinear 42"
    assert check(spec, {"size": 42.35}, general_tolerances="reject").verdict == "fail"


def test_reference_dimensions_are_not_judged():
    found = results("a: linear (42)\nb: linear [10]\nc: linear 5 ±1", {"c": {"size": 5}})
    assert [result.feature for result in found] == ["c"]


def test_reciprocity_lifts_rule_a_only_if_no_other_frame_keeps_it():
    row = {"x": 0, "y": 0, "size": 10.05, "i": 0, "j": 0, "k": 1}
    spec = "shaft ⌀10 0/-0.2 at (0, 0) length 9; POS ⌀0.3 M R A B"
    assert check(spec, row).verdict == "pass"
    assert results(spec, {"size": 10.31})[0].verdict == "fail"  # beyond the virtual size itself
    assert check(spec + "; PERP ⌀0.2 M A", row).verdict == "fail"
    assert check(spec, row | {"x": 0.14}, method="axis").verdict == "fail"


@pytest.mark.parametrize(("size", "slip"), [(12.05 / 25.4, "inches"), (6.03, "a radius")])
def test_a_slip_of_units_is_said(size, slip):
    report = check("h: hole ⌀12 +0.2/0", {"size": size})
    assert report.verdict == "fail"
    assert f"the size of h looks like {slip}" in report.remarks[0]


def test_a_dense_scan_keeps_a_single_high_spot():
    rng = np.random.default_rng(0)
    angle, z = rng.uniform(0, 2 * np.pi, 120_000), rng.uniform(0, 40, 120_000)
    radius = 5 + 0.01 * np.cos(2 * angle)
    radius[np.abs(angle).argmin()] += 0.05
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])
    result = last("f: shaft ⌀10 ±0.05", moved({"f": points}))
    assert (result.least, result.greatest) == approx((9.98, 10.07), abs=1e-4)


def test_a_coordinate_at_half_its_nominal_is_no_slip_of_size():
    report = check("hole ⌀12 ±0.1 at (50 ±0.1, 30)", {"x": 25, "y": 30, "size": 12})
    assert (report.verdict, report.remarks) == ("fail", ())


def test_a_slip_is_said_of_points_under_an_envelope_too():
    report = check("h: hole ⌀12 ±0.1 (E)", rings(6, LEVELS))
    assert report.remarks == ("the size of h looks like a radius read as a diameter",)
