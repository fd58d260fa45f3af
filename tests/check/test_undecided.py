"""Nothing passes by default: data that cannot decide gives `unchecked`, with the reason."""

import numpy as np
import pytest

import fcfc
from fcfc.geometry import descent
from tests.check.parts import check, faces, grid, last, results, rings, table

HOLE = "f: hole ⌀10 ±0.2 at (0, 0, 0) length 20; "
RINGS = rings(10, (0, 10, 20))
ROW = {"x": 0, "y": 0, "size": 10}


def arc(degrees):
    return RINGS[np.arange(len(RINGS)) % 24 <= degrees / 15]


@pytest.mark.parametrize(
    ("spec", "data", "reason"),
    [
        ("plane; FLAT 0.1", grid()[[0, 8, 60]], "too few points"),
        ("plane; FLAT 0.1", grid()[:9], "along one line"),
        ("plane; FLAT 0.1/5x5", grid(), "too few points"),
        ("plane; FLAT 0.1", RINGS, "not on one plane"),
        ("plane; PAR 0.1 A", grid(), "which way"),
        (HOLE + "POS ⌀0.1 A", RINGS[:2], "too few points: f has 2 points (from row 1)"),
        (
            HOLE + "POS ⌀0.1 A",
            rings(10, (0, 10), count=72)[np.arange(144) % 72 < 5],
            "probe further round",
        ),
        (HOLE + "POS ⌀0.1 M A", arc(150), "cannot hold a gauge"),
        (HOLE + "PERP ⌀0.1 A", RINGS[:24], "one section"),
        (HOLE + "PERP ⌀0.1 M A", RINGS[:24], "one section"),
        (HOLE + "STR ⌀0.1 M", RINGS[:24], "one section"),
        (HOLE + "CYL 0.1", RINGS[:24], "one section"),
        (HOLE + "STR ⌀0.1", RINGS[:48], "3 sections"),
        (HOLE + "ROUND 0.1", RINGS[::8], "each section"),
        (HOLE + "STR ⌀0.1", ROW, "measure points"),
        (HOLE + "RUNOUT 0.1 A", ROW, "measure points"),
        (HOLE + "PERP ⌀0.1 A", ROW, "direction"),
        (HOLE + "POS ⌀0.1 A", {"x": 0, "size": 10}, "no y"),
        (HOLE + "POS ⌀0.1", ROW, "locates nothing"),
        (HOLE + "POS ⌀0.1 A EACH ELEMENT", ROW, "not evaluated"),
        ("slot 10 ±0.1 at (0, 0) across x; POS 0.1 M A", faces(10)[:25], "both of its faces"),
        ("cone; ROUND 0.1", faces(10), "not on one cone"),
        ("surface; PROF 0.1 A", grid(), "nominal point"),
        ("⌀10 ±0.1; POS ⌀0.1 M A", RINGS, "internal or external"),
    ],
)
def test_unchecked(spec, data, reason):
    report = check(spec, data)
    result = report.parts[0].results[-1]
    assert (report.verdict, result.verdict, result.margin) == ("incomplete", "unchecked", None)
    assert reason in result.notes[0]


def test_half_a_circle_gives_a_caution():
    result = last(HOLE + "POS ⌀0.1 A", arc(150))
    assert result.verdict == "pass"
    assert any(note.startswith("caution") for note in result.notes)


def test_a_pattern_with_a_missing_member_can_fail_but_not_pass():
    spec = "datum A: plane normal -z\nh: 3x hole ⌀10 ±0.2 at (0, 0) (50, 0) (0, 50); POS ⌀0.1 CZ A"

    def verdicts(x):
        return [r.verdict for r in results(spec, table(h_1=(0, 0, 10), h_2=(x, 0, 10)), "position")]

    assert verdicts(50) == ["unchecked"] * 3
    assert verdicts(51) == ["fail", "fail", "unchecked"]


def test_a_zone_of_unknown_direction_can_pass_but_not_fail():
    assert last(HOLE + "POS 0.1 A B C", ROW | {"x": 0.04}).verdict == "pass"
    assert last(HOLE + "POS 0.1 A B C", ROW | {"x": 0.06}).verdict == "unchecked"


def test_a_solve_that_does_not_converge_is_unchecked(monkeypatch):
    monkeypatch.setattr(descent, "_MOST_MODELS", 0)
    result = last(HOLE + "CYL 0.1", RINGS)
    assert (result.verdict, result.notes) == ("unchecked", ["the gauge's fit did not converge"])


def test_an_error_in_an_imported_spec_spoils_only_its_own_requirement():
    text = HOLE + "POS ⌀0.1 A B C\n    PERP -0.13 A\n    POS ⌀ | |"
    with pytest.raises(fcfc.SpecError):
        fcfc.compile(text)
    found = fcfc.compile(text, lenient=True).check(ROW).parts[0].results
    assert [result.verdict for result in found] == ["pass", "pass", "unchecked", "unchecked"]


@pytest.mark.parametrize(
    ("spec", "data"),
    [
        ("general ISO 2768-m\nhole ⌀10 (H7)", {"size": 9.9}),
        ("general ISO 2768-m\nhole ⌀10 (MIN)", {"size": 9.9}),
        ("hole ⌀10 ±0.2 (envelope)", RINGS),
        (HOLE + "POS ⌀0.2 A B C / PREP ⌀0.1 A", ROW),
    ],
)
def test_a_note_that_hides_a_requirement_keeps_it_from_passing(spec, data):
    result = last(spec, data)
    assert result.verdict == "unchecked"
    assert "is read as a note" in result.notes[-1]


def test_a_note_that_repeats_the_limits_does_not():
    assert last("hole ⌀10 +0.015/0 (H7)", {"size": 10.01}).verdict == "pass"


def test_one_pair_of_faces_can_fail_a_square_but_not_pass_it():
    found = [last("f: tab □10 ±0.1", faces(width)).verdict for width in (10, 10.2)]
    assert found == ["unchecked", "fail"]
