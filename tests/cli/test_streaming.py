"""CSV is written a stretch of parts at a time, and must read as the report of them all does."""

import io
import subprocess
import sys
import weakref

import numpy as np
import pytest

import fcfc
from fcfc.check.checker import in_stretches
from fcfc.report.results_csv import write_results_csv
from tests.check.parts import grid, rings
from tests.support import CASES, run

SPEC = CASES / "gauges" / "rule-f" / "spec.fcf"
HOLES = {"B": (0, 0, 20), "bolts.1": (50, 30, 12), "bolts.2": (-50, 30, 12)}
HOLES |= {"bolts.3": (-50, -30, 12), "bolts.4": (50, -30, 12)}


@pytest.fixture(autouse=True)
def short_stretches(monkeypatch):
    monkeypatch.setattr("fcfc.check.checker._PARTS_AT_ONCE", 4)
    monkeypatch.setattr("fcfc.check.partition.tables.layout._MOST_PARTS", 5)


def day(folder, failing=(), lacking=()):
    rng, rows = np.random.default_rng(0), ["part,feature,x,y,size"]
    for part in range(23):
        for name, (x, y, size) in HOLES.items():
            off = rng.uniform(-0.02, 0.02) + (name == "bolts.1" and part in failing)
            if not (name == "bolts.3" and part in lacking):
                rows.append(f"P{part},{name},{x + off:.4f},{y},{size + 0.05}")
    (folder / "day.csv").write_text("\n".join(rows))
    return folder / "day.csv"


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("failing", "lacking", "status"),
    [((), (), 0), ((1,), (), 1), ((22,), (0, 9), 1), ((), (7,), 3), ((3, 12), range(1, 23, 3), 1)],
)
def test_the_stretches_add_up_to_the_whole(tmp_path, failing, lacking, status, jobs):
    data, whole = day(tmp_path, failing, lacking), io.BytesIO()
    report = fcfc.compile(SPEC.read_text("utf-8")).check(fcfc.read_measurements(data))
    write_results_csv(report, whole)
    ran = run("check", SPEC, data, "--format=csv", "--method=axis", f"--jobs={jobs}")
    assert ran.stderr.count("by the axis method") == 1
    ran = run("check", SPEC, data, "--format=csv", f"--jobs={jobs}")
    assert (ran.stdout_bytes, ran.exit_code) == (whole.getvalue(), status)


def test_a_stretch_is_let_go_once_it_is_given_out(tmp_path):
    checker = fcfc.compile(SPEC.read_text("utf-8"))
    reports = in_stretches(checker, fcfc.read_measurements(day(tmp_path)), None)
    first = weakref.ref(next(reports).series[2].details.pieces[0].outcome)
    assert [len(next(reports).names) for _ in range(2)] == [5, 5]
    assert first() is None


def test_faulty_data_in_the_last_part_is_refused_before_any_result(tmp_path):
    rows = [f"P{n},{x},{y},0" for n in range(23) for x, y in ((0, 0), (9, 0), (0, 9), (9, 9))]
    (tmp_path / "a.csv").write_text("\n".join(["part,x,y,z", *rows]).removesuffix("0"))
    ran = run("check", "-e", "plane; FLAT 0.1", tmp_path / "a.csv", "--format=csv")
    assert (ran.stdout, ran.exit_code) == ("", 2)
    assert "row 93" in ran.stderr


def test_a_file_gets_what_a_pipe_gets_after_what_it_held(tmp_path):
    command = [sys.executable, "-m", "fcfc", "check", SPEC, day(tmp_path), "--format=csv"]
    (tmp_path / "log.csv").write_bytes(b"earlier\n")
    with (tmp_path / "log.csv").open("ab") as log:
        subprocess.run(command, stdout=log, check=True)
    piped = subprocess.check_output(command)
    assert piped.count(b"\n") == 1 + 23 * 9
    assert (tmp_path / "log.csv").read_bytes() == b"earlier\n" + piped


def test_a_note_that_bars_both_a_pass_and_a_failure_is_said_once(tmp_path):
    spec = "datum A: shaft ⌀20 ±0.1 at (0, 0, 0)\nf: plane at (0, 0, 5) normal +z; PERP 0.1 A"
    face = grid(5, xs=(-7, 7), ys=(-7, 7))
    report = fcfc.compile(spec).check({"A": rings(20, (0,)), "f": face})
    write_results_csv(report, table := io.BytesIO())
    assert table.getvalue().count(b"it rests on the tilt of its datum") == 1
