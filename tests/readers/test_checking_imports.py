"""Imported models and reports, all the way to verdicts."""

import json
import math
import re
from xml.etree import ElementTree

import pytest

import fcfc
from fcfc.readers.formats import load_measurements, load_spec
from tests.readers.models import Qif, qif_report, simple, step_plate, xml
from tests.support import public, run


def audit(data):
    checker = fcfc.compile(load_spec(data, "report.qif").text, lenient=True)
    return checker.check(load_measurements(data, "report.qif"))


def results(report):
    return {(r.feature, r.characteristic): r for r in report.parts[0].results}


def reported_positions(path):
    """Of circles and cylinders, straight from the XML: (part's place, feature's name, value)."""
    text = re.sub(r' xmlns="[^"]*"', "", path.read_text("utf-8")).replace("Actual", "Measurement")
    root = ElementTree.fromstring(text)
    by_id = {element.get("id"): element for element in root.iter()}
    for number, part in enumerate(root.iter("MeasurementResults")):
        for position in part.iter("PositionCharacteristicMeasurement"):
            feature = by_id[position.findtext("FeatureMeasurementIds/Id")]
            if feature.tag.startswith(("Circle", "Cylinder")):
                name = by_id[feature.findtext("FeatureItemId")].findtext("FeatureName")
                yield number, name, float(position.findtext("Value"))


@pytest.mark.parametrize(
    ("name", "positions", "disagreements"),
    [
        ("PlateResults_20_samples", 20, set()),
        ("QIF_Results_Sample", 2, set()),
        ("WIDGET_QIF_RESULTS", 7, set()),
        # Six of eight points cited; a tilt not in the points; a distance between ball centres.
        ("QIF_PTS_SAMPLE", 2, {"DATUMA", "CYL_1", "DISTANCE1_Y"}),
    ],
)
def test_public_reports_are_recomputed(name, positions, disagreements):
    path = public("qif", f"{name}.QIF")
    parts = list(audit(path.read_bytes()).parts)
    expected = list(reported_positions(path))
    assert len(expected) == positions
    for number, feature, value in expected:
        (result,) = (
            r
            for r in parts[number].results
            if (r.feature, r.characteristic) == (feature, "position")
        )
        assert result.actual == pytest.approx(value, abs=1e-6)
        assert not any("as reported" in note for note in result.notes)
    every = [result for part in parts for result in part.results]
    assert {result.feature for result in every if result.agrees is False} == disagreements
    assert all(r.verdict in (r.reported_verdict, "unchecked") for r in every)
    unchecked = [result for result in every if result.verdict == "unchecked"]
    assert len(unchecked) == (20 if name.startswith("Plate") else 0)
    assert all("negative" in result.notes[0] for result in unchecked)


def test_a_report_alone_on_the_command_line(tmp_path):
    (path := tmp_path / "report.qif").write_bytes(qif_report().data())
    outcome = run("check", path, "--format", "json")
    (part,) = json.loads(outcome.stdout)["parts"]
    assert (outcome.exit_code, part["part"], part["verdict"]) == (0, "007", "pass")
    position = next(r for r in part["results"] if r["characteristic"] == "position")
    assert (position["actual"], position["bonus"]) == pytest.approx((0.1, 0.1))


def test_a_flattering_report_is_flagged():
    found = results(audit(qif_report(position=0.01).data()))
    position, flatness = found["HOLE", "position"], found["TOP", "flatness"]
    assert (position.actual, position.reported, position.agrees) == (
        pytest.approx(0.1),
        0.01,
        False,
    )
    assert flatness.actual == 0.02 and "as reported" in flatness.notes[0]


def test_a_report_is_data_for_a_spec_in_other_units():
    spec = "units in\nHOLE: hole ⌀0.32 ±0.01 at (0.3937, 0.7874); POS ⌀0.003 A B"
    report = fcfc.compile(spec).check(load_measurements(qif_report().data(), "report.qif"))
    position = results(report)["HOLE", "position"]
    assert (position.verdict, position.actual) == ("fail", pytest.approx(0.1 / 25.4, abs=1e-5))


def test_linked_datums_are_used():
    """The hole is 0.5 from nominal, but so is the bore that it is positioned to."""
    qif = Qif()
    bore, hole = qif.circle("BORE", 0, 0, 20), qif.circle("HOLE", 0, 0, 8)
    position = qif.position([hole], 0.2, qif.system(qif.datum("A", bore)))
    qif.measured(bore, Location="0.5 0 0", Diameter=20)
    qif.reported(position, [qif.measured(hole, Location="0.53 0.04 0", Diameter=8)], 0.1)
    result = results(audit(qif.data()))["HOLE", "position"]
    assert (result.actual, result.agrees) == (pytest.approx(0.1), True)


def test_a_reported_failure_that_the_spec_cannot_hold_is_no_pass():
    qif = qif_report()
    qif.reported(qif.characteristic("Thread", [], ""), [], 1, "FAIL")
    assert audit(qif.data()).verdict != "pass"


def test_a_frame_that_lost_something_is_unchecked():
    qif = Qif()
    hole = qif.circle("H", 0, 0, 5)
    datum = simple(qif.datum("A"), extra=xml(DegreesOfFreedom=xml(DegreeOfFreedom="X")))
    position = qif.position([hole], 0.1, qif.system(datum))
    qif.reported(position, [qif.measured(hole, Location="0 0 0")], 0)
    assert results(audit(qif.data()))["H", "position"].verdict == "unchecked"


def test_a_step_model_checks_a_table():
    checker = fcfc.compile(step_plate().source().text)
    for x, verdict in ((30.05, "pass"), (30.5, "fail")):
        table = f"feature,x,y,size\nB,0,0,20.01\nholes1.1,{x},0,8\nholes1.2,-30,0,8\n"
        assert checker.check(load_measurements(table.encode(), "a.csv")).verdict == verdict


def nist_ctc_01(slot_shift):
    """Points on the nominal part. Its QIF twin, from another exporter, has the same figures."""
    points = [("A", x, y, 0) for x in (-350, 0, 350) for y in (-200, 0, 200)]
    points += [("plane1", 400, y, z) for y in (-120, 0, 120) for z in (-70, -90)]
    for u in (-7, 0, 7):
        for side, z in ((-1, -10), (-1, -40), (1, -10), (1, -40)):
            points.append(("slot1", -150 + slot_shift + 42.5 * side, 117.5 + u, z))
            points.append(("slot2", 285 + u, 25 * side, z))
    ring = [(math.cos(n * math.pi / 6), math.sin(n * math.pi / 6)) for n in range(12)]
    bores = {"B": (-325, -175, 34.9), "C": (325, -175, 35.1), "hole3": (325, 175, 35)}
    bores |= {"hole4": (-325, 175, 35), "hole5": (160, 45, 25)}
    for c, s in ring:
        for depth in (5, 20, 40):
            points += [(n, x + c * d / 2, y + s * d / 2, -depth) for n, (x, y, d) in bores.items()]
            for name, x in (("hole1", -30), ("hole2", 30)):
                points.append((name, x + 10 * c, depth - 125, 10 * s - 25))
    nominal = [
        *(("surface1", 350 + 50 * c, 50 * s - 175, -50, c, s, 0) for c, s in ring[9:]),
        *(("surface2", 50 * c, 50 * s, z, c, s, 0) for c, s in ring[::2] for z in (10, 40)),
    ]
    tables = {
        "feature,x,y,z": points,
        "feature,x,y,z,x0,y0,z0,i,j,k": [(*row[:4], *row[1:]) for row in nominal],
        "feature,characteristic,value": [("dimension1", "size", 60)],
    }
    texts = (h + "".join("\n" + ",".join(map(str, r)) for r in rows) for h, rows in tables.items())
    first, *others = (load_measurements(text.encode(), "part.csv") for text in texts)
    return sum(others, first)


@pytest.mark.parametrize(("shift", "verdict"), [(0, "pass"), (0.5, "fail")])
def test_a_nist_model_checks_a_synthetic_part(shift, verdict):
    source = fcfc.read_spec(public("step", "nist_ctc_01_asme1_ap242.stp"))
    report = fcfc.compile(source.text, standard="ASME Y14.5-2009").check(nist_ctc_01(shift))
    found = results(report)
    slot = found.pop(("slot1", "position"))
    assert (slot.verdict, slot.actual) == (verdict, pytest.approx(2 * shift, abs=1e-6))
    assert {key: r.notes for key, r in found.items() if r.verdict != "pass"} == {}
    assert (report.verdict, source.omitted) == (verdict, ())
