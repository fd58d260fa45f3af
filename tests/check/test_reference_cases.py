"""The cases with right answers, and real CMM reports."""

import csv
import json

import pytest

import fcfc
from tests.support import CASES, cases, public, run

GAUGES = sorted((CASES / "gauges").iterdir())


def expected_rows(folder):
    with open(folder / "expected.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def parts_of(folder, **options):
    checker = fcfc.compile((folder / "spec.fcf").read_text(encoding="utf-8"))
    report = checker.check(fcfc.read_measurements(folder / "parts.csv"), **options)
    return {part.part: part.results for part in report.parts}


@pytest.mark.parametrize("folder", GAUGES, ids=lambda folder: folder.name)
def test_gauge_margins_match_general_solvers(folder):
    parts = parts_of(folder)
    for row in expected_rows(folder):
        results = [
            result
            for result in parts[row["part"]]
            if result.feature.split(".")[0] in row["features"].split()
            and result.characteristic == row["characteristic"]
        ]
        verdicts = {result.verdict for result in results}
        assert verdicts == {"pass"} if row["verdict"] == "pass" else "fail" in verdicts
        if row["margin"]:
            least = min(result.margin for result in results)
            assert least == pytest.approx(float(row["margin"]), abs=1e-6), row
        else:
            assert {result.margin for result in results} == {None}


@pytest.mark.parametrize(
    ("name", "probe"), [("block-points", 2.49978271104), ("nist-plate", 0), ("widget", 0)]
)
def test_cmm_reports_are_reproduced(name, probe):
    folder = public("cmm", name)
    parts = parts_of(folder, probe_radius=probe)
    for row in expected_rows(folder):
        (result,) = (
            result
            for result in parts[row["part"]]
            if (result.feature, result.characteristic) == (row["feature"], row["characteristic"])
        )
        assert result.actual == pytest.approx(float(row["actual"]), abs=1e-6), row
        assert result.verdict == row["verdict"], row


@pytest.mark.parametrize("case", cases("check"), ids=lambda case: case["text"][-50:])
def test_worked_cases(case):
    arguments = ["-e", case["text"], "--measured", case["measured"], *case.get("args", [])]
    ran = run("check", *arguments, "--format", "json")
    assert ran.exit_code == case["exit"]
    result = json.loads(ran.stdout)["parts"][0]["results"][-1]
    assert {key: result[key] for key in case["result"]} == pytest.approx(case["result"], abs=1e-9)
