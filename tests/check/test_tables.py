"""Feature tables, values, threads and uncertainty."""

import pytest
from pytest import approx

import fcfc
from tests.check.parts import ASME, check, last, results, table

HOLE = "h: hole ⌀12 +0.2/0 at (50, 30, 0) length 20; "
ROW = {"x": 50.06, "y": 30.08, "size": 12.1}
THREAD = ASME + "units in\nthread .500-13 UNC-2B at (0, 0); POS ⌀.007 M A B C"


def test_a_direction_counts_over_the_length():
    leaning = {"x": 50, "y": 30, "z": 5, "i": 0.004, "j": 0, "k": 1, "size": 12}
    assert last(HOLE + "POS ⌀0.2 A B C", leaning).actual == approx(2 * 15 * 0.004)
    assert last(HOLE + "PERP ⌀0.2 A", leaning).actual == approx(20 * 0.004)
    assert last(HOLE + "POS ⌀0.2 (P)30 A B C", leaning).actual == approx(2 * 35 * 0.004)


def test_both_ends_of_an_axis():
    ends = {"x": 50.03, "y": 30, "z": 0, "x2": 50.09, "y2": 30.08, "z2": 20, "size": 12.1}
    assert last(HOLE + "POS ⌀0.3 A B C", ends).actual == approx(2 * (0.09**2 + 0.08**2) ** 0.5)
    assert last(HOLE + "PERP ⌀0.05 M A", ends).margin == approx(0.05 + 0.1 - 0.1)


def test_ends_that_stop_short_are_carried_over_the_length():
    ends = {"x": 50, "y": 30, "z": 5, "x2": 50.04, "y2": 30, "z2": 15, "size": 12}
    assert last(HOLE + "PERP ⌀0.05 A", ends).actual == approx(0.08, abs=1e-6)


def test_features_along_any_direction():
    spec = "hole ⌀12 +0.2/0 at (10, 10, 10) along (1, 1, 0); POS ⌀0.1 M A B C"
    row = {"x": 13 + 0.03 / 2**0.5, "y": 13 - 0.03 / 2**0.5, "z": 10.04, "size": 12}
    assert last(spec, row).actual == approx(0.1)
    assert last(
        "tab 8 0/-0.1 at (5, 0) across x; POS 0.1 L A", {"x": 5.04, "size": 7.95}
    ).margin == approx(0.07)


def test_iso_bonus_is_signed_and_asme_bonus_is_not():
    undersize = ROW | {"size": 11.95}
    assert last(HOLE + "POS ⌀0.15 M A", undersize).bonus == approx(-0.05)
    assert last(ASME + HOLE + "POS ⌀0.15 M A", undersize).bonus == 0
    assert last(ASME + HOLE + "POS ⌀0.15 M A", undersize, method="surface").bonus == approx(-0.05)
    assert last(ASME + HOLE + "POS ⌀0.15 M A", ROW | {"size": 12.5}).bonus == approx(0.2)


def test_a_bracketed_size_has_no_bonus():
    result = last(HOLE + "POS ⌀ M [11.8] A", ROW)
    assert (result.bonus, result.allowed, result.margin) == (None, approx(0.3), approx(0.1))


def test_position_in_1973_is_at_mmc():
    assert last("standard ANSI Y14.5-1973\n" + HOLE + "POS A B .15 DIA", ROW).bonus == approx(0.1)


def test_values_get_bonus_and_verdict():
    spec = ASME + HOLE + "POS ⌀0.5 M A B C / ⌀0.1 M A; CYL 0.02"
    rows = [
        {"characteristic": "position", "value": 0.55, "size": 12.1},
        {"characteristic": "TP.2", "value": 0.25, "size": 12.1},
        {"characteristic": "Cylindricity", "value": 0.01},
    ]
    found = results(spec, [row | {"feature": "h"} for row in rows])
    assert [result.verdict for result in found] == ["pass", "pass", "fail", "pass"]
    assert [result.margin for result in found] == approx([0.1, 0.05, -0.05, 0.01])


@pytest.mark.parametrize(
    ("x", "verdict", "needs"), [(0.005, "unchecked", ".003"), (0.007, "fail", ".007")]
)
def test_a_thread_that_needs_bonus_says_how_much(x, verdict, needs):
    result = last(THREAD, {"x": x, "y": 0})
    assert result.verdict == verdict
    assert (
        f"needs ⌀{needs} of bonus: measure the pitch diameter; the class allows .0065"
        in result.notes
    )


def test_a_thread_is_sized_on_the_cylinder_that_its_frame_names():
    size, _ = results(THREAD + " MINOR DIA", {"x": 0, "y": 0, "size": 0.429})
    assert (size.lower, size.upper, size.verdict) == (0.417, 0.434, "pass")


def test_an_unknown_side_earns_no_bonus():
    spec = "⌀12 +0.2/0; POS ⌀0.15 M A B C"
    verdicts = [last(spec, {"x": x, "y": 0, "size": 12.1}).verdict for x in (0.07, 0.1, 0.2)]
    assert verdicts == ["pass", "unchecked", "fail"]


@pytest.mark.parametrize(
    ("x", "by_guard_band", "by_probability"),
    [
        (0.03, "pass", "pass"),  # margin = U
        (0.033, "inconclusive", "pass"),  # 1.645 u = 0.0329
        (0.034, "inconclusive", "inconclusive"),
        (0.067, "inconclusive", "fail"),
        (0.07, "inconclusive", "fail"),  # margin = -U
        (0.071, "fail", "fail"),
    ],
)
def test_decision_rules(x, by_guard_band, by_probability):
    spec, row = "hole ⌀12 ±0.5; POS ⌀0.1 A", {"x": x, "y": 0, "size": 12}
    assert last(spec, row, uncertainty=0.04).verdict == by_guard_band
    assert last(spec, row | {"uncertainty": 0.04}).verdict == by_guard_band
    assert last(spec, row, uncertainty=0.04, decision="probability").verdict == by_probability


def test_the_probability_rule_counts_both_limits():
    # At 1.7 u from each limit, 4.5 % lies beyond either.
    assert (
        last("linear 5 ±0.017", {"size": 5}, uncertainty=0.02, decision="probability").verdict
        == "inconclusive"
    )


def test_a_coarse_uncertainty_is_warned_of():
    def warned(uncertainty):
        notes = last(HOLE + "POS ⌀0.4 A", ROW, uncertainty=uncertainty).notes
        return any("25 %" in note for note in notes)

    assert (warned(0.1), warned(0.11)) == (False, True)


def test_a_failure_says_what_would_help():
    spec = HOLE + "POS ⌀0.05 M A"
    result = last(spec, ROW)
    assert "mostly off in y, by 0.08" in result.notes
    assert "opening it to ⌀12.15 would pass, within its limits" in result.notes
    assert check(spec, ROW | {"size": 12.15}).verdict == "pass"
    assert not any("opening" in note for note in last(spec, ROW | {"y": 30.2}).notes)


def test_many_parts_give_yield_and_mean_offset():
    rows = {"part": list("abcd"), "x": [50.02, 50.04, 50.06, 50.2], "y": [30] * 4, "size": [12] * 4}
    report = check(HOLE + "POS ⌀0.15 M A", rows)
    assert [part.verdict for part in report.parts] == ["pass", "pass", "pass", "fail"]
    assert report.yield_ == 0.75
    assert report.mean_offsets["h"] == approx([0.08, 0, 0])


def test_parts_measured_differently_are_each_judged_on_their_own_data():
    spec = "a: hole ⌀12 +0.2/0; POS ⌀0.1 M A\nb: linear 5 ±1"
    rows = [
        {"part": "2", "feature": "b", "size": 5},
        {"part": "1", "feature": "a", "x": 0.06, "y": 0, "size": 12.1},
        {"part": "3", "feature": "a", "x": 0.06, "y": 0, "size": 12},
        {"part": "1", "feature": "b", "size": 5},
        {"part": "4", "feature": "a", "x": 0.06, "y": 0},
    ]
    verdicts = {part.part: [r.verdict for r in part.results] for part in check(spec, rows).parts}
    assert verdicts == {
        "2": ["unchecked", "unchecked", "pass"],
        "1": ["pass", "pass", "pass"],
        "3": ["pass", "fail", "unchecked"],
        "4": ["unchecked", "unchecked", "unchecked"],
    }


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            table(blots_1=(0, 0, 1)),
            "row 1: the spec has no feature 'blots.1'; did you mean 'bolts.1'",
        ),
        (table(bolts=(0, 0, 1)), "name them bolts.1 to bolts.2"),
        (table(bolts_1=(0, 0, 1)) * 2, "row 2: bolts.1 of part 1 is also in"),
        ({"x": 0, "y": 0}, "say which feature"),
        (
            [{"feature": "bolts.1", "characteristic": "flatness", "value": 1}],
            "no requirement 'flatness'",
        ),
        ([{"feature": "bolts.1", "characteristic": "position", "value": 1}] * 2, "given twice"),
        (
            [{"feature": "bolts.1", "x": 1, "y": 1}, {"feature": "bolts.1", "x": 2}],
            "row 2: .* no y",
        ),
        ([{"feature": "bolts.1", "x": 1, "y": 1, "uncertainty": -1}], "negative"),
    ],
)
def test_data_that_does_not_fit_the_spec_is_refused_with_its_row(rows, message):
    with pytest.raises(fcfc.DataError, match=message):
        check("bolts: 2x hole ⌀12 +0.2/0 at (0, 0) (9, 0); POS ⌀0.1 CZ M A", rows)


def test_legacy_coordinates_are_judged():
    found = results("hole ⌀12 +0.2/0 at (50 ±0.1, 30 +0.05/0)", ROW, "coordinate")
    assert [(r.verdict, r.margin) for r in found] == [
        ("pass", approx(0.04)),
        ("fail", approx(-0.03)),
    ]


def test_a_direction_that_is_far_off_never_passes():
    sideways = ROW | {"x": 50, "y": 30, "i": 1, "j": 0, "k": 0}
    assert last(HOLE + "PERP ⌀0.2 A", sideways).verdict == "fail"
    assert last("hole ⌀12 +0.2/0 at (50, 30); POS ⌀0.2 A", sideways).verdict == "unchecked"


def test_a_lower_row_in_a_fragment_does_not_know_whether_it_may_turn():
    spec = ASME + "h: 2x hole ⌀10 +0.2/0 at (0, 0) (100, 0); POS ⌀0.8 A B C / ⌀0.1 A"
    shifted, turned, stretched = (
        check(spec, table(h_1=(0.2, 0, 10), h_2=(x, y, 10))).verdict
        for x, y in ((100.2, 0), (100.2, 0.3), (99.9, 0))
    )
    assert (shifted, turned, stretched) == ("pass", "incomplete", "fail")
