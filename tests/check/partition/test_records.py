"""A report's records, held to a spec and to themselves."""

import pytest

from tests.readers.reports.samples import DATUMS, HOLE, checker, located, of_position, position


@pytest.fixture
def check(tmp_path):
    return checker(tmp_path)


@pytest.mark.parametrize(
    ("given", "verdict", "words"),
    [
        ({"tp": 0.05}, "F", "coordinates give 0.2, and the report says 0.05"),
        ({"modifier": "MMC", "bonus": 0.1}, "F", "a bonus of 0.06 or 0.04"),
        ({"modifier": "MMC"}, "F", "the report says 0"),
        ({"tp": 0.202}, "F", "1 agree, 0 disagree"),
    ],
)
def test_position_and_bonus_are_recomputed(check, given, verdict, words):
    ran = check(position(**given))
    assert ran.verdicts == "P" + verdict
    assert words in ran.words


def test_a_rejected_part_is_good_with_its_bonus(check):
    ran = check(position(x=50.045, y=30.06, tp=0.15), spec=f"{HOLE} M A B C")
    assert (ran.verdicts, ran.exit_code) == ("PP", 3)
    assert "good with a bonus of 0.06" in ran.words


@pytest.mark.parametrize(("datum", "verdict"), [("AT RFS", "pass"), ("AT MMC", "fail")])
def test_datum_shift_is_taken_once(check, datum, verdict):
    """0.2 off along the radius from B: 0.16 is allowed, and B gives 0.08."""
    spec = f"{DATUMS}{HOLE} M A B(M)"
    ran = check(position(x=50.086, y=30.051, datum=datum), spec=spec)
    assert of_position(ran)["verdict"] == verdict
    assert ("datum shift" in ran.words and "rejects" in ran.words) == (verdict == "pass")


def test_a_shift_that_the_spec_does_not_allow(check):
    ran = check(position(tp=0.05, datum="AT MMC"), spec=f"{HOLE} A B C")
    assert of_position(ran)["verdict"] == "unchecked"


@pytest.mark.parametrize(("at", "verdict"), [("50.2", "fail"), ("55", "unchecked"), ("50", "pass")])
def test_a_report_from_another_nominal(check, at, verdict):
    spec = f"7: hole ⌀10 +0.1/0 at ({at},30); POS ⌀0.1 A B C"
    assert of_position(check(position(x=50, y=30, tp=0), spec=spec))["verdict"] == verdict


def test_balloons_other_limits_and_what_is_unmeasured(check):
    report = located("#17,20LOC1", ("X", "-100.000", "-100.080"), ("Y", "110.000", "110.020"))
    ran = check(report, spec="17: linear 110 ±0.1\n20: linear 100 ±0.05\n21: FLAT 0.1")
    assert [result["actual"] for result in ran.results] == [110.02, 100.08, None]
    assert ran.verdicts == "PFU"
    assert "20: the report used other limits than the spec's 100 ±0.05: 99.9 to 100.1" in ran.words
    assert "no value for 21 FLAT 0.1" in ran.words


def test_a_pattern_in_inches(check):
    report = "".join(located(f"#6{x}", ("D", "25.400", m)) for x, m in (("", 25.4), ("A", 25.654)))
    ran = check(report, spec="units in\n6: 3x hole ⌀1.000 ±.004")
    assert [result["actual"] for result in ran.results] == [1.0, 1.01, None]


def test_a_position_from_rows_of_coordinates(check):
    report = located(
        "L", ("X", "50.000", "50.060"), ("Y", "30.000", "30.080"), ("D", "10", "10.06")
    )
    ran = check(report, spec=f"{HOLE} M A B C", args=["--feature", "CIR2=7"])
    assert (ran.verdicts, of_position(ran)["actual"]) == ("PF", 0.2)


def test_no_unit_is_not_taken_for_the_specs(check):
    report = "Name,Control,Meas,Tol\nTop,Flatness,0.003,0.002\n"
    assert check(report, spec="top: FLAT 0.05").verdicts == "U"
    assert check(report, spec="top: FLAT 0.05", args=["--units", "in"]).verdicts == "F"


@pytest.mark.parametrize("spec", [None, "L: linear 5 ±0.1"])
def test_many_reports_are_one_batch(check, spec):
    reports = [located(n, ("X", "5.000", m)) for n, m in (("L", 5.0), ("L", 5.2), ("other", 5.0))]
    ran = check(*reports, spec=spec)
    assert [part["verdict"] for part in ran.parts] == ["pass", "fail", "incomplete"]


@pytest.mark.parametrize(
    ("modifier", "bad", "good"),
    [
        ("", {"tp": 0.05}, {"x": 50.04, "y": 30, "tp": 0.08}),
        (
            "",
            {"x": 50.06, "y": 30, "tp": 0.12, "modifier": "MMC", "bonus": 0.06},
            {"x": 50.04, "y": 30, "tp": 0.08},
        ),
        (
            "M",
            {"x": 50.09, "y": 30, "tp": 0.18, "modifier": "MMC", "bonus": 0.06},
            {"x": 50.065, "y": 30, "tp": 0.13, "modifier": "MMC"},
        ),
    ],
    ids=["by its coordinates", "with a bonus that is not due", "with the same bonus due"],
)
def test_a_good_report_of_a_position_does_not_hide_a_bad_one(check, modifier, bad, good):
    for report in (position(**bad) + position(**good), position(**good) + position(**bad)):
        assert of_position(check(report, spec=f"{HOLE} {modifier} A B C"))["verdict"] == "fail"


def hole_at(name, x, y, nominal_y="30.000", size="10.050"):
    return located(name, ("X", "50.000", x), ("Y", nominal_y, y), ("D", "10.000", size))


def test_a_hole_that_is_located_twice_is_judged_where_it_is_further_off(check):
    far, near = hole_at("#7 L", "50.090", "30.000"), hole_at("#7 M", "50.000", "30.040")
    for report in (far + near, near + far):
        assert of_position(check(report, spec=f"{HOLE} A B C"))["actual"] == 0.18


def test_the_bonus_is_that_of_the_least_size_reported(check):
    report = hole_at("#7 L", "50.080", "30.000", size="10.095")
    ran = check(report + located("#7 M", ("D", "10.000", "10.020")), spec=f"{HOLE} M A B C")
    assert (of_position(ran)["verdict"], of_position(ran)["allowed"]) == ("fail", 0.12)


def test_a_holes_coordinates_and_size_stay_together_in_a_pattern(check):
    first = hole_at("#7A", "50.000", "30.000", size="10.090")
    second = hole_at("#7B", "50.045", "60.060", "60.000", size="10.010")
    spec = "7: 2x hole ⌀10 +0.1/0 at (50,30) (50,60); POS ⌀0.1 SZ M A B C"
    for report in (first + second, second + first):
        ran = check(report, spec=spec)
        assert [result["actual"] for result in ran.results] == [10.09, 0, 10.01, 0.15]
        assert ran.verdicts == "PPPF"
