"""Distances, directed zones, targets and title blocks: what is sound, and what is not."""

import pytest

from fcfc import lint

ASME = "standard ASME Y14.5-2018\n"
ABC = "datum A: plane normal -z\ndatum B: plane normal -y\ndatum C: plane normal -x\n"
HOLES = "p: hole ⌀6 H7 at (0, 0, 5)\nq: hole ⌀6 H7 at (30, 40, 9)\n"
FACES = "f: plane at (0, 0, 0) normal +z\ng: plane at (7, 3, 12) normal +z\n"
RAMP = "f: plane normal +z\ng: plane normal (0.5, 0, 0.8660254)\n"
SLOT = "slot 10 +0.2/0 X 30 +0.3/0 at (60, 40) across y along x; "
TARGETS = "datum A: plane at (0, 0, 0) normal -z {}\ntop: plane; PAR 0.1 A"


@pytest.mark.parametrize(
    "text",
    [
        HOLES + "linear 50 ±0.1 between p q",
        HOLES + "linear 40 ±0.1 between p q along y",
        HOLES + "linear 49.9 +0.2/0 between p q",
        HOLES + "linear 45 MIN between p q",
        HOLES + "linear (49-51) between p q",
        HOLES + "linear 49-51 REF between p q",
        HOLES + "e: plane at (-8, 3, 1) normal -x\nlinear 38 ±0.1 between e q",
        HOLES + "r: hole ⌀6 H7 at (5, 20, 1) along x\nlinear 20 ±0.1 between p r",
        "b: 4x hole ⌀6 H7 on ⌀80\nlinear 80 ±0.1 between b.1 b.3",
        "p: hole ⌀6 H7\nq: hole ⌀6 H7\nlinear 50 ±0.1 between p q",
        FACES + "linear 12 ±0.1 between f g",
        RAMP + "angle 30° ±1° between f g",
        RAMP + "angle 150° ±1° between f g",
        RAMP + "p: hole ⌀6 H7 at (0, 0)\nangle 60° ±1° between p g",
        "datum A: plane normal -z\nf: plane normal +z\nlinear 12 ±0.1 between A f",
        ABC + "hole ⌀8 H7 at (30, 30); POS 0.4 A B C across x; POS 0.1 A B C across y",
        ABC + SLOT + "POS 0.1 A B C; POS 0.3 M A B C across x",
        ABC + SLOT + "POS 0.1 A B C across y; PERP 0.3 A across x",
        ABC + SLOT + "POS 0.1 A B C; PAR 0.3 C across x",
        ABC + "general ISO 22081 PROF 0.5 A B C ±0.2\nlinear 42",
        ABC + "general ISO 22081 PROF 0.5 A B C\nsurface\nhole ⌀8 at (5, 5)",
        TARGETS.format("extent 100 x 60 targets (-40, -20, 0) (40, -20, 0) (0, 25, 0)"),
        TARGETS.format("targets (0, 0, 0) ⌀30"),
        TARGETS.format("targets (0, 0, 0) (50, 0, 0) (0, 50, 8) normal -z"),
        "datum A: shaft ⌀25 h6\ncone external; RUNOUT 0.03 A",
        "datum A: cone external ⌀30 ±0.1 X 20° ±1°\nshaft ⌀9 h6; RUNOUT 0.03 A",
        "hole R10 ±0.1",
    ],
)
def test_sound_forms_draw_nothing(text):
    assert [d.message for d in lint(text)] == []


@pytest.mark.parametrize(
    ("text", "rule", "said"),
    [
        (HOLES + "linear 30 ±0.1 between p q", "between-contradicts-geometry", "50 apart"),
        (FACES + "linear 21 ±0.1 between f g", "between-contradicts-geometry", "12 apart"),
        (RAMP + "angle 60° ±1° between f g", "between-contradicts-geometry", "at 30°"),
        (RAMP + "linear 5 ±1 between f g", "between-has-no-measure", "meet at 30°"),
        (HOLES + "linear 4 ±1 between p q along z", "between-has-no-measure", "runs along"),
        (RAMP + "s: sphere\nangle 9° ±1° between f s", "between-has-no-measure", "sphere"),
        (RAMP + "s: surface\nlinear 9 ±1 between f s", "between-has-no-measure", "no centre"),
        ("hole ⌀8 H7; POS ⌀0.4 A B C across x", "across-misplaced", "same every way"),
        ("hole ⌀8 H7 along x; POS 0.4 A B C across x", "across-misplaced", "90°"),
        ("hole ⌀8 H7; ROUND 0.01 across x", "across-misplaced", "no direction"),
        ("slot 8 H7 across y; POS 0.4 A B C across x", "across-misplaced", "no faces"),
        (SLOT + "POS 0.1 A across x; PERP 0.3 A across x", "refinement-too-loose", "0.1"),
        (
            "datum A: plane normal -z\ndatum B: plane normal -y\n"
            "hole ⌀8 H7 at (9, 9); POS 0.1 A B across x",
            "location-unlocated",
            "slide",
        ),
        (TARGETS.format("targets (0, 0, 0) (9, 0, 0)"), "targets-too-few", "2 targets,"),
        (TARGETS.format("targets (0, 0) (9, 9) (20, 20)"), "targets-too-few", "in a line"),
        (
            "datum A: plane normal -z\ndatum B: plane normal -y targets (5, 0, 5)\n"
            "side: plane; PAR 0.1 A B",
            "targets-too-few",
            "needs 2",
        ),
        (TARGETS.format("targets (0, 0) (9, 0) (0, 9, 2)"), "target-off-feature", "2 off"),
        (
            TARGETS.format("extent 40 x 10 targets (0, 0) (19, 0) (0, 9)"),
            "target-off-feature",
            "extent",
        ),
        (TARGETS.format("targets (0, 0) ⌀9 (5, 5) ⌀0"), "length-not-positive", "zero"),
        ("datum A: plane\ngeneral ISO 22081 PROF 0.5 A B", "datum-undefined", "B"),
        ("general ISO 22081 PROF 0.5 A B A\nf: plane\ng: plane", "datum-repeated", "A"),
        ("general ISO 22081 PROF ⌀0.5 A\nf: plane", "zone-shape", "⌀"),
        (ASME + "general ISO 22081 PROF 0.5 UZ+0.1 A", "not-in-standard", "UZ"),
        ("Ø6 H7 THRU ⌴Ø11 H7 ↧6 ±1; POS 0.4 A B", "diameter-missing", "two planes"),
        ("general X.X ±0.2\nlinear 4.25", "size-needs-tolerance", "none for 2 decimals"),
        ("general ±0.2\nangle 30°", "size-needs-tolerance", "none for angles"),
    ],
)
def test_one_fault_draws_one_finding(text, rule, said):
    assert [(d.rule, said in d.message) for d in lint(text)] == [(rule, True)]


def test_a_drawing_number_is_not_taken_for_iso_2768():
    (found,) = lint("drawing 2768-01\ngeneral ISO 2768-mK")
    assert (found.rule, found.line) == ("general-geometry-withdrawn", 2)


@pytest.mark.parametrize("callout", ["hole ⌀10 ±0.1 ↧5 (MIN)", "R0.5 (max.)"])
def test_a_bound_in_parentheses_is_said_to_set_no_limit(callout):
    (found,) = lint(f"general ISO 2768-m\n{callout}")
    assert (found.rule, found.help) == ("note-hides-tolerance", "drop the parentheses")
