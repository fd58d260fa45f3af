"""What fcfc writes, read back: never with a better verdict than it had."""

import json

import openpyxl
import pytest

from tests.support import CASES, EXAMPLES, cases, run

SEVERITY = {0: 0, 3: 1, 1: 2, "pass": 0, "incomplete": 1, "inconclusive": 1, "fail": 2}
LENGTH, HOLE = "d: linear 5 ±0.1", "h: hole ⌀5 ±0.1"
COMPOSITE = (
    "standard ASME Y14.5-2018\nh: 2X hole ⌀5 ±0.1 at (0, 0) (20, 0); POS ⌀0.5 A B C / ⌀0.1 A"
)
#: The spec, the table with `/` between its rows, the exit status, and the options.
JOBS = [
    (HOLE, "part,feature,size,status/1,h,5,doubtful/2,h,5,ok", 3, []),
    ('h: "no burrs"', "part,feature,result,alarm/1,h,OK,raised", 3, []),
    (LENGTH, "feature,size/d,5.095", 3, ["--uncertainty", "0.01"]),
    (LENGTH, "part,feature,size/1,d,5.095/2,d,5", 3, ["--uncertainty", "0.01"]),
    ("general ISO 2768-m\nd: linear 5", "feature,size/d,5.2", 3, []),
    (HOLE, "feature,characteristic,value,result/h,size,5,NOK", 1, []),
    (f"{HOLE} at (50 ±0.1, 30 ±0.1)", "feature,x,y,size/h,50,30.2,5", 1, []),
    (COMPOSITE, "feature,x,y,size/h.1,-0.1,0,5/h.2,20.1,0,5", 1, []),
]


def verdicts(*arguments):
    """The exit status, and then each part's verdict."""
    ran = run("check", "--format", "json", *arguments)
    parts = json.loads(ran.stdout)["parts"] if ran.stdout else []
    return [ran.exit_code, *(part["verdict"] for part in parts)]


def read_back(folder, spec, *data):
    """Holds each format to the original, alone and under its spec. Gives the original's status."""
    book, qif, table = (folder / f"r.{suffix}" for suffix in ("xlsx", "qif", "csv"))
    original = verdicts(*spec, *data, "--report", book, "--report", qif)
    table.write_text(run("check", "--format", "csv", *spec, *data).stdout, encoding="utf-8")
    for given in ([book], [qif], [table], [*spec, book], [*spec, qif], [*spec, table]):
        again = verdicts(*given)
        if again == [2] and table in given:  # CSV is no format that fcfc promises to read
            continue
        for first, second in zip(original, again, strict=True):
            assert SEVERITY[second] >= min(SEVERITY[first], 2 if book in given else 1), given
    assert verdicts(book)[0] == original[0]
    return original[0]


@pytest.mark.parametrize(("spec", "table", "status", "options"), JOBS)
def test_a_table(tmp_path, spec, table, status, options):
    (data := tmp_path / "d.csv").write_text(table.replace("/", "\n"), encoding="utf-8")
    assert read_back(tmp_path, ["-e", spec], data, *options) == status


@pytest.mark.parametrize("case", [case for case in cases("check") if case["exit"]])
def test_a_worked_case(tmp_path, case):
    read_back(tmp_path, ["-e", case["text"]], "--measured", case["measured"], *case.get("args", []))


@pytest.mark.parametrize("name", ["points-flange", "points-straightness", "points-wall-thickness"])
def test_a_failure_on_a_gauge(tmp_path, name):
    folder = CASES / "gauges" / name
    assert read_back(tmp_path, [folder / "spec.fcf"], folder / "parts.csv") == 1


def test_a_failure_that_its_figures_explain_keeps_them(tmp_path):
    spec, book = f"{HOLE} at (0, 0); POS ⌀0.1 M A B C", tmp_path / "r.xlsx"
    run("check", "-e", spec, "--measured", "x=0.15 y=0 size=5.02", "--report", book)
    (part,) = json.loads(run("check", "--format", "json", book).stdout)["parts"]
    assert part["results"][1]["margin"] == pytest.approx(0.1 + 0.12 - 0.3)


def test_a_spec_with_omissions(tmp_path):
    listed = "General tolerances ISO 2768 K\nBalloon;Requirement\n1;5 ±0.1\n"
    (spec := tmp_path / "list.csv").write_text(listed, encoding="utf-8")
    assert verdicts(spec, "--measured", "size=5") == [3, "pass"]
    read_back(tmp_path, [spec], "--measured", "size=5")
    assert "ISO 2768 K" in run("check", tmp_path / "r.xlsx").output


def test_a_disputed_pass(tmp_path):
    assert read_back(tmp_path, [EXAMPLES / "flange.fcf"], EXAMPLES / "flange-report.txt") == 3


@pytest.mark.parametrize("standard", ["ASME Y14.5-2009", "ISO 2692:2014", None])
def test_the_workbook_keeps_its_standard(tmp_path, standard):
    stated = f"standard {standard}\n" if standard else ""
    run("check", "-e", stated + LENGTH, "--measured", "size=5", "--report", tmp_path / "r.xlsx")
    text = run("import", tmp_path / "r.xlsx").stdout
    assert f"standard {standard}" in text if standard else "standard" not in text


@pytest.mark.parametrize(
    ("size", "typed", "status"),
    [(5.095, 5.05, 0), (5.095, 5.2, 1), (5.095, "NOK", 1), (5, "NOK", 3), (5, 5.0005, 3)],
)
def test_what_is_typed_into_the_form(tmp_path, size, typed, status):
    path, measured = tmp_path / "r.xlsx", f"size={size}"
    run("check", "-e", LENGTH, "--measured", measured, "--uncertainty", 0.01, "--report", path)
    book = openpyxl.load_workbook(path)
    (cell,) = (row[4] for row in book["First article"] if row[4].value == size)
    cell.value = typed
    book.save(path)
    assert run("check", path).exit_code == status


@pytest.mark.parametrize(("state", "status"), [("ok", 0), ("doubtful", 3)])
def test_an_answer_in_the_form_settles_its_result_and_no_other_doubt(tmp_path, state, status):
    data, path = tmp_path / "d.csv", tmp_path / "r.xlsx"
    data.write_text(f"feature,size,status\nd,5.095,{state}")
    run("check", "-e", LENGTH, data, "--uncertainty", 0.01, "--report", path)
    book = openpyxl.load_workbook(path)
    (cell,) = (row[4] for row in book["First article"] if row[4].value == 5.095)
    cell.value = 5.05
    book.save(path)
    assert run("check", path).exit_code == status
