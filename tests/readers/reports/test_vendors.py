"""Each vendor's report, and what in it must not pass."""

import random
import re

import pytest

import fcfc
from fcfc.errors import FcfcError
from fcfc.readers.formats import load_measurements, load_spec
from fcfc.readers.grids.file import File
from fcfc.readers.reports import neutral
from tests.readers.reports.samples import CHR, FILES, HOLE, checker, of_position, position, row
from tests.support import ROOT, run


@pytest.fixture
def check(tmp_path):
    return checker(tmp_path)


@pytest.mark.parametrize("name", FILES)
def test_a_report_alone(check, name):
    text, verdicts = FILES[name]
    assert check(text, name=name).verdicts == verdicts


def test_a_column_that_is_not_read_leaves_its_result_unchecked(check):
    ran = check("Name,Control,Nom,Meas,Tol,Override\nC,Diameter,8,8,±0.1,probe crash\n")
    assert ran.verdicts == "U"
    assert "override probe crash" in ran.words


@pytest.mark.parametrize(
    "text",
    [
        "Name,Control,Nom,Meas,Tol,Test\nC,Diameter,8,,±0.1,Pass\n",
        "Balloon;Nominal;+Tol;Tol;Result\n1;10;0,1;0,1;9,85\n",
    ],
)
def test_half_a_row_does_not_pass(check, text):
    assert check(text).verdicts == "U"


def test_a_report_that_is_cut_short_does_not_pass(check):
    assert check(CHR + "p\t1\tBore\tdiameter\t8\t8\t0.1\t0\t\n").exit_code == 3


def test_descriptions_and_values_in_two_files(tmp_path):
    (tmp_path / "a.dfd").write_text("K0100 1\nK2002/1 a\nK2110/1 1\nK2111/1 2\n")
    (tmp_path / "a.DFX").write_text("1.5\n2.5\n")
    for names in (["a.dfd"], ["a.DFX"], ["a.dfd", "a.DFX"]):
        assert "1 pass, 1 fail" in run("check", *(tmp_path / each for each in names)).output


def test_the_workbook_that_fcfc_writes(check, tmp_path):
    spec, book = f"{HOLE} M A B C", tmp_path / "fair.xlsx"
    first = check(position(), position(x=50, y=30, tp=0), spec=spec, args=["--report", book])
    for given in (None, spec):
        again = check(spec=given, args=[book])
        assert again.verdicts == first.verdicts == "PFPP"


@pytest.mark.parametrize("size", ["linear -34 ±0.4", "linear -5 MAX", "angle -30° ±1°"])
def test_signed_nominals(size):
    assert not fcfc.lint(f"a: {size}")
    assert run("fmt", "-", stdin=f"a: {size}\n").stdout == f"a: {size}\n"
    assert fcfc.parse("a: hole -5 ±0.1").errors


def test_the_reader_in_the_manual():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?def read_acme.*?)```", page, re.S)[1], names)
    text = "Tag;What;Aim;Down;Up;Got;Odd\na;Diameter;8;0;0,1;8,2;\nb;Flatness;;;0,1;0,05;?\n"
    inspection = names["read_acme"](file := File(text.encode(), "a.csv"))
    data = neutral.as_measurements(file, inspection, None, {})
    (part,) = fcfc.compile(neutral.as_spec(file, inspection).text).check(data).parts
    assert [result.verdict for result in part.results] == ["fail", "unchecked"]


def mutated(data, rng):
    at, length = rng.randrange(len(data)), rng.randrange(8)
    odd = rng.choice([b"", b"-", b"1e99", b"9" * 40, b"\n", b",", b"\t", b"nan", b"0", b'"', b"/9"])
    return data[:at] if rng.random() < 0.2 else data[:at] + odd + data[at + length :]


@pytest.mark.parametrize("name", FILES)
def test_damaged_reports_get_an_answer_or_an_error(name, rounds=15):
    rng, answered = random.Random(name), 0
    for _ in range(rounds):
        data = mutated(FILES[name][0].encode(), rng)
        try:
            checker = fcfc.compile(load_spec(data, name).text, lenient=True)
            answered += bool(
                [p.results for p in checker.check(load_measurements(data, name)).parts]
            )
        except FcfcError:
            continue
    assert answered


def qdas_position(value):
    """A position of 0.1 over two coordinates, which are 0.03 and 0.04 off."""
    axes = "".join(f"K2002/{n} c{n}\nK2110/{n} 4.9\nK2111/{n} 5.1\n" for n in (2, 3))
    head = "K0100 3\nK2002/1 h\nK2008/1 2\nK2009/1 109\nK2111/1 0.1\nK2142/0 mm\n"
    return f"{head}{axes}{value}\x0f5.03\x0f5.04\n"


@pytest.mark.parametrize("value", [0.05, 0.1])
def test_a_qdas_position_is_a_radius_or_a_diameter(check, value):
    ran = check(qdas_position(value), spec="h: POS ⌀0.08 A B", name="r.dfq")
    assert (of_position(ran)["actual"], ran.verdicts) == (0.1, "F")
    assert check(qdas_position(value), name="r.dfq").verdicts == "PPP"


def profile(title, *cells):
    head = row("AX", "NOMINAL", "+TOL", "-TOL", "MEAS", "OUTTOL")
    return f"DIM P= PROFILE OF SURFACE OF SET S1 {title} UNITS=MM\n{head}" + row("M", "0", *cells)


DFQ = "K0100 1\nK2002/1 {}\nK2110/1 0\nK2111/1 0.1\n{}\nK0001/1 {}\n"
USER = CHR[:-1] + "\tmmc\tuseruppertol\tnatuppertolid\np\t1\th\t{}\nEND\n"
CONTROL = "Name,Control,Meas,Tol\nh,{},0.05,0.1\n"


@pytest.mark.parametrize(
    ("text", "spec", "verdicts"),
    [
        (DFQ.format("a", "K2004/1 3", 0), None, "U"),
        (DFQ.format("a", "K2121/1 2", 0.3), None, "U"),
        (DFQ.format("a", "K2121/1 2", 0.05), None, "P"),
        (DFQ.format("Parallelism", "K2009/1 107", 0.05), None, "U"),
        (DFQ.format("a", "K2009/1 109\nK2008/1 12", 0.12), None, "U"),
        (USER.format("gdtPos\t0.15\t0\t0.2\t0\t\t\t0.1\t1"), "h: POS ⌀0.1 M A", "U"),
        (USER.format("gdtPos\t0.15\t0\t0.2\t0\t\t1\t0.1\t1"), None, "U"),
        (USER.format("gdtPos\t0.05\t0\t0.2\t0\t\t1\t0.1\t1"), None, "P"),
        (USER.format("gdtPos\t0.25\t0\t0.2\t0\t0.05\t1\t0.1\t1"), None, "F"),
        (USER.format("diameter\t8.5\t8\t0.1\t-0.1\t\t\t0.1\t3"), None, "U"),
        (profile("", "0.100", "0.100", "0.150", "0.040"), "P: PROF 0.2 A", "F"),
        (profile("", "0.100", "0.100", "0.090", "0.000"), "P: PROF 0.2 A", "P"),
        (profile("", "0.100", "0.100", "0.090", "0.000"), "P: PROF 0.1 A", "U"),
        (profile("", "0.200", "0.000", "0.150", "0.040"), None, "U"),
        (profile("FORMONLY", "0.200", "0.000", "0.150", "0.000"), "P: PROF 0.2 A", "U"),
        (profile("FORMONLY", "0.200", "0.000", "0.150", "0.000"), "P: PROF 0.2", "P"),
        (profile("FORMONLY", "0.200", "0.000", "0.150", "0.000"), None, "P"),
        (CONTROL.format("Surface Profile 0.1 Ⓤ 0.1 A"), "h: PROF 0.1 A", "U"),
        (CONTROL.format("Position ⌀0.1 MMC A B"), "h: POS ⌀0.1 M A B", "P"),
        (CONTROL.format("Position ⌀0.1 MMC A C"), "h: POS ⌀0.1 M A B", "U"),
        (CONTROL.format("Position 0.1 A BⓂ"), "h: POS ⌀0.1 A B", "U"),
        (CONTROL.format("Position 0.1 A BⓂ"), None, "P"),
    ],
)
def test_no_pass_rests_on_a_guess_about_a_format(check, text, spec, verdicts):
    assert check(text, spec=spec).verdicts == verdicts


def test_both_extremes_of_a_modus_profile_are_held_to_the_spec(check):
    report = "(mm),ACTUAL,NOMINAL,LO-TOL,HI-TOL\nPlane:P1\nSurf-Profile,-0.01,0.08,-0.1,+0.1\n"
    assert check(report).verdicts == "P"
    assert check(report, spec="P1: linear 0 ±0.05").verdicts == "F"


def test_modus_in_aligned_text_is_refused(check):
    ran = check("(mm)    ACTUAL   NOMINAL   LO-TOL   HI-TOL\nDiameter  8.02   8   -0.1   +0.1\n")
    assert ran.exit_code == 2
    assert "give its CSV output" in ran.words


DEVIATED = "K0100 1\nK2002/1 a\nK2112/1 -0.1\nK2113/1 0.1\n{}\nK0001/1 {}\n"
LIMITED = "K2101/1 10\nK2110/1 9.95\nK2111/1 10.5"
COUNTED = (
    "Features,Specification,A,B,C,Upper Tolerance,Nominal,Lower Tolerance,Samples in tol\nP1\n"
)


@pytest.mark.parametrize(
    ("text", "spec", "verdicts", "said"),
    [
        (DEVIATED.format("", 10.05), None, "U", "no nominal"),
        (DEVIATED.format("", 0.05), None, "U", "no nominal"),
        (DEVIATED.format("", 10.05), "a: linear 10 ±0.1", "P", "other limits"),
        (DEVIATED.format("K2101/1 0", 0.05), None, "P", ""),
        (DEVIATED.format("K2110/1 9.9\nK2111/1 10.1", 10.05), None, "P", ""),
        ("K0100 1\nK2002/1 Flatness\nK2113/1 0.1\nK0001/1 0.05\n", None, "P", ""),
        (DEVIATED.format(LIMITED, 10.3), None, "U", "its limits and its deviations"),
        (DEVIATED.format(LIMITED, 9.92), None, "U", "its limits and its deviations"),
        (DEVIATED.format(LIMITED, 10.05), None, "P", ""),
        (DEVIATED.format(LIMITED, 10.6), None, "F", ""),
        (re.sub("K211./[23].*\n", "", qdas_position(0.1)), "h: POS ⌀0.15 A", "U", "a radius"),
        (COUNTED + "DIAMETER1,,4.1,4,4,0.2,,-0.2,\n", None, "UUU", "no nominal"),
        (COUNTED + "FLATNESS1,,0.1,0.1,0.3,0.2,,,2\n", None, "PPF", ""),
        (COUNTED + "DIAMETER1,,4.1,4,4.3,0.2,4,-0.2,2\n", None, "PPF", ""),
        (COUNTED + "DIAMETER1,,4.1,4,4.3,0.2,4,-0.2,1\n", None, "UUF", "counts 1 in tolerance"),
        (COUNTED + "DIAMETER1,,4.1,4.3,4.3,0.2,4,-0.2,2\n", None, "PUU", "counts 2 in tolerance"),
    ],
)
def test_limits_that_a_file_leaves_open_or_contradicts(check, text, spec, verdicts, said):
    ran = check(text, spec=spec)
    assert ran.verdicts == verdicts
    assert said in ran.words


TABLE = "Name,Control,Nom,Meas,Tol\nC,Diameter,8,{},±0.1\n"


def test_joined_polyworks_reports_keep_their_serial_numbers(check):
    ran = check(f"Serial,A\n{TABLE.format(8)}Serial,B\n{TABLE.format(9)}")
    assert [(part["part"], part["verdict"]) for part in ran.parts] == [("A", "pass"), ("B", "fail")]
    assert [part["part"] for part in check(f"{TABLE.format(8)}Serial,A\n").parts] == ["A"]
    ran = check(f"{TABLE.format(8)}Serial,A\n{TABLE.format(8)}Serial,B\n")
    assert (ran.exit_code, "which serial number" in ran.words) == (3, True)


@pytest.mark.parametrize("line", ["D,,,9.5,", ",,,9.5,", "D,,,,±0.1"])
def test_a_polyworks_row_with_no_control_is_listed(check, line):
    ran = check(f"{TABLE.format(8)}{line}\n")
    assert (ran.exit_code, "line 3" in ran.words) == (3, True)


def test_a_coordinate_of_a_free_surface_is_no_point_on_it(check):
    report = "Name,Control,Nom,Meas,Tol\ns,Centroid X,5,5.01,±0.1\ns,Surface Profile A,,0.1,0.2\n"
    assert check(report, spec="s: surface at (5, 0, 0); PROF 0.2 A").verdicts == "P"
