"""Filled first-article and inspection sheets."""

from decimal import Decimal

import pytest

from fcfc.readers.formats import format_of
from fcfc.readers.grids.file import File
from fcfc.readers.reports.sheet import read_sheet
from tests.readers.reports.samples import checker


@pytest.fixture
def check(tmp_path):
    return checker(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "feature,nominal,upper tol,lower tol,actual\nh,10,0.1,-0.1,10.02\n",
        "part,feature,characteristic,requirement,actual\n1,h,size,10 ±0.1,10\n",
        "balloon,value\n1,10.02\n",
        "Char No,Requirement,Results\n1,10 ±0.1,\n",
    ],
)
def test_tables_and_lists_are_no_reports(text):
    assert format_of(File(text.encode(), "m.csv")) is None


def test_a_filled_sheet_after_a_spec_is_data(check):
    sheet = "Char No,Requirement,Results\n10,⌀6.6 +0.2/0,6.7\n35,FLAT 0.05,0.03\n"
    ran = check(sheet, spec="10: hole ⌀6.6 +0.05/0\n35: FLAT 0.05", name="s.csv")
    assert ran.verdicts == "FP"


@pytest.mark.parametrize(("position", "verdicts"), [(0.19, "PP"), (0.25, "PF")])
def test_a_range_of_sizes_earns_its_least_bonus(check, position, verdicts):
    sheet = f"Char No,Requirement,Results\n7,⌀6.6 +0.2/0,6.70 - 6.79\n7,POS ⌀0.1 M A,{position}\n"
    assert check(sheet, spec="7: hole ⌀6.6 +0.2/0; POS ⌀0.1 M A", name="s.csv").verdicts == verdicts


DEVIATIONS, LIMITS = "Nominal;Lower Tol;Upper Tol", "Nominal;Min;Max"
DESCRIBED = f"Description;{DEVIATIONS}"


def record_of(header, row):
    text = f"Balloon;{header};Actual\n1;{row};0.1\n"
    return read_sheet(File(text.encode(), "s.csv")).records[0]


@pytest.mark.parametrize(
    ("header", "row", "lower", "upper"),
    [
        (DEVIATIONS, "10;-0.1;0.2", "9.9", "10.2"),
        (DEVIATIONS, "10;0.2;0.1", "9.8", "10.1"),
        (DEVIATIONS, "10;9.9;10.1", "9.9", "10.1"),
        (DEVIATIONS, "0.3;0.2;0.2", "0.1", "0.5"),
        (DEVIATIONS, "0;0.2;0.1", "-0.2", "0.1"),
        (DEVIATIONS, ";0.1;0.1", "-0.1", "0.1"),
        (LIMITS, "10;-0.1;0.1", "9.9", "10.1"),
        (LIMITS, "1.6;0;1.6", "0", "1.6"),
        (LIMITS, "10;2;20", "2", "20"),
        (DESCRIBED, "Hole position;50;-0.1;0.1", "49.9", "50.1"),
        ("Description;Nominal;Tolerance", "Hole position;50;±0.1", "49.9", "50.1"),
        ("Requirement;Lower Tol;Upper Tol", "4X ⌀5 THRU;-0.1;0.1", "4.9", "5.1"),
    ],
)
def test_limits_from_columns(header, row, lower, upper):
    record = record_of(header, row)
    assert (record.lower, record.upper) == (Decimal(lower), Decimal(upper))
    assert not (record.doubt or record.doubt_of_limits)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (DEVIATIONS, "10;0.1;0.2"),
        (DEVIATIONS, "0.2;;0.3"),
        (DEVIATIONS, "10;10.1;9.9"),
        (DEVIATIONS, ";10.1;9.9"),
        (LIMITS, "10;4;"),
        ("Requirement;Lower Tol;Upper Tol", "about 5 wide;-0.1;0.1"),
        ("Description;Nominal;Tolerance", "Flatness;;0.1 per 25"),
    ],
)
def test_limits_that_can_be_read_in_two_ways_are_doubted(header, row):
    record = record_of(header, row)
    assert record.doubt or record.doubt_of_limits


@pytest.mark.parametrize(
    ("row", "verdicts", "status"),
    [
        ("2X 9 ±0.1;9.0 / 9.05;NOK", "PP", 3),
        ("2X M6-6H;OK;NOK", "UU", 3),
        ("3X 9 ±0.1;9.0;", "PUU", 3),
        ("1250 ±0.5;1,250.20;", "P", 0),
    ],
)
def test_a_rows_results_and_the_inspectors_verdict(check, row, verdicts, status):
    ran = check(f"Char No;Requirement;Results;Status\n1;{row}\n", name="s.csv")
    assert (ran.verdicts, ran.exit_code) == (verdicts, status)


def judged(check, header, row):
    return check(f"Balloon;{header}\n1;{row}\n", name="s.csv")


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        (";;-0.1;+0.1;10.55", "U"),
        ("Diameter;;0;0.1;10.05", "U"),
        ("Length;;;0.1;10.05", "U"),
        (";0;-0.1;0.1;10.55", "F"),
        ("Step;;-0.1;0.1;0.05", "P"),
        ("Step;;-0.1;0.1;-0.15", "F"),
        ("Flatness;;0;0.1;0.05", "P"),
        ("Flatness;;;0.1;10.55", "F"),
        ("Profile;;-0.1;0.1;10.55", "F"),
        ("Roughness;;;1.6;12.5", "F"),
    ],
)
def test_an_empty_nominal_is_zero_only_for_what_lies_about_zero(check, row, verdict):
    ran = judged(check, f"{DESCRIBED};Actual", row)
    assert (ran.verdicts, "no nominal" in ran.words) == (verdict, verdict == "U")


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("10;;0.1;5", "U"),
        ("10;-0.1;;55", "U"),
        ("10;;0.1;10.05", "P"),
        ("10;;0.1;10.2", "F"),
        ("1.6;;0;0.8", "P"),
    ],
)
def test_an_empty_deviation_may_be_zero_or_no_limit(check, row, verdict):
    assert judged(check, f"{DEVIATIONS};Actual", row).verdicts == verdict


@pytest.mark.parametrize(
    ("header", "row", "verdicts"),
    [
        (f"{DEVIATIONS};Actual", "１０;－０．１;＋０．１;１０．０５", "P"),
        ("Nominal;Tolerance;Actual", "１０;０．１;１０．５", "F"),
        ("Requirement;Actual;Status", "2X 9 ±0.1;８．９５～９．０５;ＯＫ", "PP"),
    ],
)
def test_full_width_figures(check, header, row, verdicts):
    assert judged(check, header, row).verdicts == verdicts


@pytest.mark.parametrize(
    ("header", "row", "verdicts"),
    [
        (f"{DEVIATIONS};Part 1;Part 2;Min;Max", "10;-0.1;0.1;10;10.3;10;10.3", "PF"),
        ("Requirement;Part 1;Part 2;Min;Max", "10 ±0.1;10;10.3;10;10.3", "PF"),
        ("Requirement;Part 1;Part 2;Min;Max", "⌀5;4.9;5.1;4.9;5.1", "PP"),
        (f"{LIMITS};Tolerance;Part 1;Part 2", "10;9.5;10.5;±0.1;10.05;10.3", "PU"),
        (f"{LIMITS};Tolerance;Actual", "10;10.02;10.05;0.03;10.04", "P"),
        (f"{LIMITS};Tolerance;Actual", "10;9.9;10.1;9.9/10.1;10.04", "P"),
        ("Requirement;Min;Max;Actual", "10 ±0.1;9.95;10.1;9.92", "U"),
        ("Requirement;Nominal;Tolerance;Actual", "10 ±0.5;10;0.1;10.3", "U"),
        ("Requirement;Tolerance;Actual", "⌀9.9-10.1;±0.1;10.05", "P"),
        ("Description;Tolerance;Max;Actual", "Flatness;0.1;0.5;0.3", "U"),
    ],
)
def test_a_pass_meets_every_limit_of_its_row(check, header, row, verdicts):
    assert judged(check, header, row).verdicts == verdicts


@pytest.mark.parametrize(
    ("header", "row", "verdict"),
    [
        ("Nominal (mm);Lower Tol [µm];Upper Tol [µm];Actual (mm)", "50;0;25;50.5", "U"),
        ("Nominal;Tolerance (%);Actual", "10;5;12", "U"),
        ("Requirement (mm);Actual (in)", "0.5 ±0.1;0.5", "U"),
        ("Nominal (µm);Tolerance (µm);Actual (µm)", "20;5;24", "P"),
        ("Nominal;Tolerance;Actual (mm)", "20;5;24", "P"),
    ],
)
def test_a_rows_figures_are_in_one_unit(check, header, row, verdict):
    assert judged(check, header, row).verdicts == verdict


@pytest.mark.parametrize(
    ("row", "verdict"),
    [("FLAT 5;µm;8", "F"), ("FLAT 5;µm;4", "P"), ("0.5 ±0.01;in;0.5", "P"), ("Ra 1.6;µm;2", "F")],
)
def test_a_callout_is_in_the_unit_of_its_row(check, row, verdict):
    sheet = f"Balloon;Requirement;Unit;Actual\n1;10 ±0.1;mm;10\n2;{row}\n"
    assert check(sheet, name="s.csv").verdicts == f"P{verdict}"


@pytest.mark.parametrize(
    ("row", "verdicts", "status"),
    [
        ("A2;10 ±0.1;10.5;;inspected by JD", "PF", 1),
        ("Inspected by;JD;2020-01-31;;", "P", 0),
        ("Date:;2020-01-31;Signature:;JD;", "P", 0),
        (";;;NOK;", "P", 3),
        ("A2;.XX ±.01;NOK;;", "PF", 1),
        ("A2;.XX ±.01;N/A;;", "P", 0),
        ("A2;PROF 0.2 A;-0.15 / 0.02;;", "PU", 3),
        ("A2;M6-6H;✗;;", "PF", 1),
        ("A2;M6-6H;In tol;Good;", "PP", 0),
    ],
)
def test_no_row_that_speaks_against_a_part_is_lost(check, row, verdicts, status):
    sheet = f"Balloon;Requirement;Actual;Status;Comments\nA1;10 ±0.1;10;;\n{row}\n"
    ran = check(sheet, name="s.csv")
    assert (ran.verdicts, ran.exit_code) == (verdicts, status)


@pytest.mark.parametrize(
    ("header", "row", "spec", "verdict"),
    [
        (DEVIATIONS, ";-0.1;0.1;10.05", "10 ±0.1", "P"),
        (DEVIATIONS, ";-0.1;0.1;10.55", "10 ±0.1", "F"),
        (DEVIATIONS, ";-0.1;0.1;10.05", "0 ±0.1", "U"),
        (DEVIATIONS, "10;;0.1;9.95", "10 ±0.1", "P"),
        (DEVIATIONS, "10;0.1;0.2;10.15", "10 +0.2/+0.1", "P"),
        (DEVIATIONS, "10;0.1;0.2;10.05", "10 +0.2/+0.1", "F"),
        (f"{LIMITS};Tolerance", "10;9.5;10.5;±0.1;10.3", "10 ±0.1", "F"),
        (f"{DEVIATIONS};Odd", ";-0.1;0.1;burr;10.05", "10 ±0.1", "U"),
    ],
)
def test_a_spec_with_other_limits_settles_a_doubt_of_the_sheets(check, header, row, spec, verdict):
    sheet = f"Balloon;{header};Actual\n1;{row}\n"
    assert check(sheet, name="s.csv").verdicts == "U"
    assert check(sheet, name="s.csv", spec=f"1: linear {spec}").verdicts == verdict


@pytest.mark.parametrize("requirement", ["PROF 0.2 A", "FLAT 0.1", "POS ⌀0.1 A", "10 ±0.1"])
def test_a_sheet_with_no_usable_result_is_incomplete(check, requirement):
    ran = judged(check, "Requirement;Actual", f"{requirement};see note")
    assert (ran.verdicts, ran.exit_code) == ("U", 3)
    assert "'see note', which is not understood" in ran.words
