"""A scan must not make a bad part look good, nor a good one bad."""

import numpy as np
import pytest

import fcfc
from fcfc.readers.grids.file import File
from fcfc.scan.inspection import load_scan
from tests.cmm.scanner import HEIGHT, HOLES, model, plate, ply, scanned, sheet
from tests.support import ROOT

pytest.importorskip("OCP", reason="needs the extra `scan`")

SPEC = (ROOT / "examples/lid.fcf").read_text(encoding="utf-8")
B, C, PIN = MADE = [(x, y, size + 0.05) for x, y, size in HOLES]


def inspect(points, spec=SPEC, holes=HOLES, units=None, scale=1):
    checker, cloud = fcfc.compile(spec), File(ply(scanned(points) * scale), "s.ply")
    report = checker.check(load_scan(cloud, File(model(holes), "m.stp"), checker, units=units))
    return report, {(r.feature, r.characteristic): r for r in report.parts[0].results}


def with_verdict(results, verdict):
    return {key for key, result in results.items() if result.verdict == verdict}


def lifted(points, by, x=-5, y=-8, radius=2.5):
    patch = (np.hypot(points[:, 0] - x, points[:, 1] - y) < radius) & (points[:, 2] == HEIGHT)
    return points + np.outer(patch, (0, 0, by))


def test_a_good_part_passes_among_strays_and_a_fixture_that_touches_it():
    table = sheet((30, -20, 0), (15, 0, 0), (0, 40, 0))
    report, results = inspect(np.vstack([plate([B, C, (8.06, 12, 4.05)]), table]))
    assert report.verdict == "pass"
    assert results["pin", "position"].actual == pytest.approx(0.12, abs=0.015)
    assert results["A", "flatness"].actual < 0.02
    (scan,) = report.scans
    assert scan.noise == pytest.approx(0.002, rel=0.2)
    assert 0.9 * len(table) < scan.set_aside < len(table) + 0.02 * scan.points
    assert scan.used + scan.elsewhere + scan.on_edges + scan.set_aside == scan.points


@pytest.mark.parametrize(("by", "radius"), [(-0.15, 1.5), (-2, 2.5), (0.5, 2.5)])
def test_a_dent_or_a_bump_is_the_part(by, radius):
    report, results = inspect(lifted(plate(MADE), by, radius=radius))
    assert with_verdict(results, "fail") == {("top", "surface-profile")}
    assert results["top", "surface-profile"].actual == pytest.approx(2 * abs(by), abs=0.03)
    assert np.nanmax(np.abs(report.scans[0].deviations)) == pytest.approx(abs(by), abs=0.03)


def test_a_boss_that_could_be_a_clamp_keeps_its_face_from_passing():
    report, results = inspect(lifted(plate(MADE), 4, radius=4))
    assert report.verdict == "incomplete"
    assert "not in the model covers a face" in results["top", "surface-profile"].notes[0]


@pytest.mark.parametrize("off", [0.3, 1.5])
def test_a_misplaced_hole_gets_its_points_and_fails_alone(off):
    _, results = inspect(plate([B, C, (8 + off, 12, 4.05)]))
    assert results.keys() - with_verdict(results, "pass") == {("pin", "position")}
    assert results["pin", "position"].verdict == "fail"
    assert results["pin", "position"].actual == pytest.approx(2 * off, abs=0.02)


def test_a_missing_hole_is_named_even_if_the_spec_leaves_it_out():
    report, _ = inspect(plate(MADE), holes=[*HOLES, (-5, -10, 5)])
    assert report.verdict == "incomplete"
    assert any("(-5, -10, 4), a hole is missing" in remark for remark in report.remarks)


def test_a_missing_hole_of_the_spec_is_unchecked():
    spec = SPEC + "extra: hole ⌀5 +0.1/0 at (-5, -10) length 8"
    _, results = inspect(plate(MADE), spec, [*HOLES, (-5, -10, 5)])
    assert with_verdict(results, "unchecked") == {("extra", "size")}
    assert "a hole is missing" in " ".join(results["extra", "size"].notes)


def test_an_unseen_datum_leaves_its_frames_unchecked():
    points = plate(MADE)
    report, results = inspect(points[points[:, 2] > 0])
    assert with_verdict(results, "pass") == {("B", "size"), ("C", "size"), ("pin", "size")}
    assert "A was hardly seen" in results["pin", "position"].notes[0]
    scan = report.scans[0]
    underside = (scan.vertices[scan.triangles][..., 2] == 0).all(axis=1)
    assert np.isnan(scan.deviations[underside]).mean() > 0.9


def test_a_face_that_is_half_seen_cannot_pass():
    points = plate(MADE)
    _, results = inspect(points[(points[:, 2] < HEIGHT) | (points[:, 0] > 5)])
    assert with_verdict(results, "unchecked") == {("top", "surface-profile")}


@pytest.mark.parametrize(("second", "verdict"), [("+0.1/0", "pass"), ("0/-0.1", "incomplete")])
def test_an_ambiguous_pose_counts_only_if_the_verdicts_differ(second, verdict):
    spec = f"a: hole ⌀8 +0.1/0 at (-20, 0) length 8\nb: hole ⌀8 {second} at (20, 0) length 8"
    made = [B, (20, 0, 8.05 if verdict == "pass" else 7.95)]
    report, _ = inspect(plate(made), spec, HOLES[:2])
    assert report.verdict == verdict
    assert any("pose is ambiguous" in remark for remark in report.remarks) == (verdict != "pass")


def test_the_holes_of_a_thin_sheet_keep_the_middle_of_their_walls():
    points = plate(MADE) * (1, 1, 0.7 / HEIGHT)
    checker = fcfc.compile("b: hole ⌀8 +0.1/0 at (-20, 0)")
    data = load_scan(File(ply(scanned(points)), "s.ply"), File(model(height=0.7), "m.stp"), checker)
    assert checker.check(data).parts[0].results[0].actual == pytest.approx(8.05, abs=0.02)


@pytest.mark.parametrize("times", [2, 6])
def test_points_that_a_mesh_repeats_count_once(times):
    points, checker = scanned(plate(MADE)), fcfc.compile(SPEC)
    cloud = File(ply(np.tile(points, (times, 1))), "s.ply")
    report = checker.check(load_scan(cloud, File(model(), "m.stp"), checker))
    assert (report.verdict, report.scans[0].points) == ("pass", len(points))
    assert report.scans[0].noise == pytest.approx(0.002, rel=0.2)


def test_another_part_is_refused():
    with pytest.raises(fcfc.DataError, match="a scan of another part"):
        inspect(plate(MADE) * (0.7, 1, 2))


def test_the_wrong_unit_is_named_and_the_right_one_works():
    with pytest.raises(fcfc.DataError, match=r"wrong unit.*give --units in"):
        inspect(plate(MADE), scale=1 / 25.4)
    assert inspect(plate(MADE), units="in", scale=1 / 25.4)[0].verdict == "pass"


@pytest.mark.parametrize("seed", [2, 3, 11])
def test_a_stray_among_a_few_points_does_not_fail_a_good_hole(seed):
    checker = fcfc.compile(SPEC)
    cloud = File(ply(scanned(plate(MADE), seed, strays=0.06)[:250]), "s.ply")
    results = checker.check(load_scan(cloud, File(model(), "m.stp"), checker)).parts[0].results
    holes = [result for result in results if result.feature in ("B", "C")]
    assert {result.verdict for result in holes} == {"unchecked"}
    assert "too few points" in holes[0].notes[0]
