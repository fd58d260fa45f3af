"""Stack-ups whose answers are worked out by hand in the comment beside each."""

import pytest
from pytest import approx

import fcfc

ASME, ISO = "standard ASME Y14.5-2018\n", "standard ISO 2692:2021\n"
BLOCK = """\
datum A: plane at (0, 0, 0) normal -z
datum B: plane at (0, 0, 0) normal -y
datum C: plane at (0, 0, 0) normal -x
"""
TOP, BOTTOM = (f"datum A: plane at (0, 0, 0) normal {way}z\n" for way in "+-")


def pair(folder, first, second, lines):
    (folder / "a.fcf").write_text(first, encoding="utf-8")
    (folder / "b.fcf").write_text(second, encoding="utf-8")
    (folder / "both.fcf").write_text(f'part a: "a.fcf"\npart b: "b.fcf"\n{lines}', encoding="utf-8")
    return fcfc.stack(folder / "both.fcf", trials=100)


@pytest.mark.parametrize(
    ("lines", "least", "greatest"),
    [
        # 20 ∓ 0.1 − (5 ± 0.05)
        ("f: hole ⌀10 ±0.1 at (20 ±0.1, 30)\ngap g: between f C", 14.85, 15.15),
        # the zone runs from 0.1 inside the material to 0.3 outside
        ("f: plane at (0, 0, 9) normal +z; PROF 0.4 (U)0.3 A\ngap g: between f A", 8.9, 9.3),
        # 20 ∓ (0.1 + 0.1 of bonus) − (4 + 0.1 or 4)
        (
            "f: slot 8 +0.2/0 at (20, 5, 0) across x; POS 0.2 M A B C\ngap g: between f C",
            15.7,
            16.1,
        ),
        # 50 apart, each ±0.1, less two radii of 5 ± 0.05
        (
            "f: 2x hole ⌀10 ±0.1 at (10, 10) (40, 50); POS ⌀0.2 A B C\ngap g: between f.1 f.2",
            39.7,
            40.3,
        ),
        # the lower row holds them to each other
        (
            "f: 2x hole ⌀10 ±0.1 at (10, 10) (40, 50); POS ⌀0.8 A B C / ⌀0.1 A\n"
            "gap g: between f.1 f.2",
            39.8,
            40.2,
        ),
        # 20 ∓ 0.15 − (5 ± 0.05)
        (
            "f: sphere external S⌀10 ±0.1 at (9, 9, 20); POS S⌀0.3 A B C\ngap g: between f A",
            14.8,
            15.2,
        ),
        # the bonus stops at 0.3 in all: 20 − 0.15 − 5.25
        (
            "f: hole ⌀10 +0.5/0 at (20, 30); POS ⌀0.1 M ⌀0.3 MAX A B C\ngap g: between f C",
            14.6,
            15.05,
        ),
    ],
)
def test_a_gap_within_one_part(lines, least, greatest):
    (gap,) = fcfc.stack(text=ASME + BLOCK + lines, trials=100).gaps
    assert (gap.least, gap.greatest) == approx((least, greatest), abs=1e-4)
    assert sum(row.effect for row in gap.contributors) == approx((greatest - least) / 2, abs=1e-3)


@pytest.mark.parametrize(("combination", "least"), [("CZ", approx(0.1, abs=1e-4)), ("SZ", None)])
def test_only_a_rigid_pattern_is_sure_to_go_on_its_pins(tmp_path, combination, least):
    at = f"at (0, 0) (50, 0); POS ⌀0.2 {combination} M A"
    holes, pins = f"f: 2x hole ⌀10.5 +0.1/0 {at}", f"f: 2x pin ⌀10 0/-0.1 {at}"
    found = pair(tmp_path, ISO + BOTTOM + holes, ISO + TOP + pins, "mate a.A b.A\nmate a.f b.f")
    assert (found.mates[0].least, found.verdict) == (least, "fail" if least is None else "pass")


def test_rounded_coordinates_cost_only_their_rounding(tmp_path):
    """The dowel is drawn 0.02 further out than its hole, and off to one side."""
    first = "datum B: hole ⌀20 +0.1/0 at (0, 0)\nf: hole ⌀6.5 +0.1/0 at (30, 0); POS ⌀0.1 A B"
    second = "datum B: pin ⌀20 0/-0.1 at (0, 0)\nf: pin ⌀6 0/-0.1 at (30.02, 0.05); POS ⌀0.1 A B"
    lines = "mate a.A b.A\nmate a.B b.B\nmate a.f b.f"
    found = pair(tmp_path, ASME + BOTTOM + first, ASME + TOP + second, lines)
    assert found.mates[1].least == approx(0.5 - 0.2 - 2 * 0.02, abs=1e-3)


def test_a_part_in_inches_meets_one_in_millimetres(tmp_path):
    hole = ASME + "units in\ndatum A: hole ⌀1.000 +.002/0 at (0, 0, 0) length 1"
    shaft = ISO + "datum A: shaft ⌀25.3 0/-0.05 (E) at (0, 0, 0) length 25"
    (mate,) = pair(tmp_path, hole, shaft, "units mm\nmate a.A b.A").mates
    assert (mate.least, mate.greatest) == approx((0.1, 0.2008), abs=1e-4)


def test_a_size_with_no_envelope_cannot_promise_a_fit(tmp_path):
    hole, shaft = (f"datum A: {size} at (0, 0, 0) length 25" for size in ("⌀20 H7", "⌀20 g6"))
    (mate,) = pair(tmp_path, ISO + hole, ISO + shaft, "mate a.A b.A").mates
    assert (mate.verdict, mate.least) == ("fail", None)
    assert "form" in mate.notes[0]


def test_a_part_that_nothing_holds_is_named(tmp_path):
    face = "f: plane at (0, 0, {}) normal {}z; PROF 0.1 A"
    first, second = ASME + BOTTOM + face.format(5, "+"), ASME + BOTTOM + face.format(6, "-")
    (gap,) = pair(tmp_path, first, second, "gap g: between a.f b.f 0 MIN").gaps
    assert (gap.verdict, gap.least) == ("fail", None)
    assert "no mate holds part" in gap.notes[0]


def test_the_least_change_just_passes():
    spec = ASME + BLOCK + "f: hole ⌀10 ±0.1 at (20, 30); POS ⌀{} A B C\ngap g: between f C 14.7 MIN"
    change = fcfc.stack(text=spec.format(0.8), trials=100).gaps[0].change
    # At its smallest, the hole may be hollowed on one side by its whole size tolerance.
    assert change.to == approx(2 * (20 - 4.95 - 0.2 - 14.7), abs=1e-4)
    assert fcfc.stack(text=spec.format(change.to), trials=100).verdict == "pass"


def gap_of(text):
    (gap,) = fcfc.stack(text=text, trials=100).gaps
    return gap


def test_a_member_that_is_further_at_nominal_may_come_nearest():
    gap = gap_of(
        ASME + BLOCK + "datum D: hole ⌀10 +0.1/0 at (10, 30); POS ⌀0 M A B C\n"
        "datum E: hole ⌀10 +0.1/0 at (30, 30); POS ⌀0 M A B C\n"
        "f: 2x hole ⌀4 +0.1/0 at (20, 10) (200, 10.01); POS ⌀0.1 A D(M) E(M)\n"
        "gap g: between f B 7.5 MIN"
    )
    # The gauge is 0.1 out at each datum, which the far hole feels 8.5 + 9.5 times.
    assert (gap.verdict, gap.least) == ("fail", approx(10.01 - 1.8 - 0.05 - 2.05, abs=1e-3))


def test_a_bore_that_is_drawn_off_centre_may_be_thinnest_on_another_side():
    gap = gap_of(
        ASME + BLOCK + "f: shaft ⌀30 ±0.1 at (50, 50); POS ⌀0.02 A B C\n"
        "k: hole ⌀20 ±0.1 at (50.05 +0/-0.5, 50 +0.001/0)\ngap g: between f k"
    )
    assert gap.least == approx(14.95 - 10.05 - 0.45 - 0.01, abs=1e-3)


def test_a_hole_with_no_size_is_not_taken_for_its_axis():
    gap = gap_of(ASME + BLOCK + "f: hole at (20, 30); POS ⌀0.2 A B C; CYL 0.1\ngap g: between f C")
    assert (gap.least, gap.notes[0]) == (None, "no tolerance bounds the size of f")


@pytest.mark.parametrize(("mark", "shift"), [("", 0.005), ("▷", 0.25)])
def test_a_translating_datum_does_not_stop_a_shift_towards_it(mark, shift):
    gap = gap_of(
        ASME + "datum A: plane at (0, 0, 0) normal -z\n"
        "datum D: hole ⌀10 +0.5/0 at (0, 0); PERP ⌀0 M A\n"
        "datum E: hole ⌀10 +0.01/0 at (30, 0); POS ⌀0 M A D(M)\n"
        f"f: hole ⌀4 ±0.1 at (60, 0); POS ⌀0.1 A D(M) E(M){mark} SEP REQT\ngap g: between f E"
    )
    # With ▷, E and f shift apart, each by all of D's play; without, E's own play holds f.
    apart = 0.005 + (2 * shift if mark else 0)
    assert gap.least == approx(30 - 5.005 - 2.05 - 0.05 - apart, abs=1e-3)


def test_frames_that_hold_individually_do_not_tie_their_members_together():
    places = "at (20, 20) (60, 20)"
    gap = gap_of(
        ASME + BLOCK + f"datum D: 2x hole ⌀5 ±0.1 {places}; POS ⌀1 A B C\n"
        f"f: 2x hole ⌀10 ±0.1 {places}; POS ⌀0.1 A D INDIVIDUALLY\n"
        f"k: 2x hole ⌀8 ±0.1 {places}; POS ⌀0.1 A D INDIVIDUALLY\ngap g: between f.1 f.2"
    )
    assert gap.least == approx(40 - 10.1 - 1 - 0.1, abs=1e-3)


@pytest.mark.parametrize(
    ("frames", "why"),
    [
        ("POS ⌀0.2 A[PT] B C", "[PT] on a datum"),
        ("POS ⌀0.2 A B C[DV]", "[DV] on a datum"),
        ("POS ⌀0.2 (G) A B C; STR ⌀0.1/10", "only pieces"),
        ("POS ⌀0.2 (G) A B C; STR ⌀0.1 (not carried over: a length)", "not carried over"),
    ],
)
def test_a_frame_that_is_not_modelled_is_named_and_bounds_nothing(frames, why):
    hole = f"f: hole ⌀10 ±0.1 at (20, 30); ROUND 0.1; {frames}"
    gap = gap_of(ISO + BLOCK + hole + "\ngap g: between f C 1 MIN")
    assert (gap.verdict, gap.least_with_form) == ("fail", None)
    assert any(why in note for note in gap.notes)


@pytest.mark.parametrize(("flatness", "least"), [("", None), ("; FLAT 0.1", approx(8.7))])
def test_a_tangent_plane_says_nothing_of_the_hollows_below_it(flatness, least):
    face = f"f: plane at (0, 0, 9) normal +z; PROF 0.4 (T) A{flatness}"
    assert gap_of(ASME + BLOCK + face + "\ngap g: between f A").least_with_form == least


def test_a_height_bounds_a_face_whose_tangent_plane_is_only_oriented():
    lines = "f: plane at (0, 0, 9) normal +z; PAR 0.1 (T) A\nh: linear 9 ±0.2 between A f"
    gap = gap_of(ASME + BLOCK + lines + "\ngap g: between f A")
    assert (gap.least_with_form, gap.greatest_with_form) == approx((8.8, 9.2))


@pytest.mark.parametrize(
    ("shaft", "least"),
    [
        (ASME + "datum A: shaft ⌀20 0/-0.01 AVG {}; STR ⌀0.01", None),  # it may be oval
        (ASME + "datum A: shaft ⌀20 0/-0.01 AVG {}; STR ⌀0.01; ROUND 0.02", 0.1 - 0.01 - 0.04),
        (ISO + "datum A: shaft ⌀20 0/-0.01 (GG) {}; STR ⌀0.01; ROUND 0.02", None),  # or tapered
        (ISO + "datum A: shaft ⌀20 0/-0.01 (GG) {}; CYL 0.02", 0.1 - 0.04),
        (ISO + "datum A: shaft ⌀20 0/-0.01 (GN) {}", 0.1),  # which is its envelope
    ],
)
def test_only_a_local_size_bounds_the_surface_at_every_place(tmp_path, shaft, least):
    place = "at (0, 0, 0) length 50"
    hole = ISO + f"datum A: hole ⌀20.1 +0.1/0 (E) {place}"
    (mate,) = pair(tmp_path, hole, shaft.format(place), "mate a.A b.A").mates
    assert mate.least == approx(least, abs=1e-4)


def test_shoulders_that_lean_meet_at_their_high_corners(tmp_path):
    part = ASME + (
        "datum A: {} +0.001/0 at (0, 0, 0) along -z length 30\n"
        "datum B: plane at (0, 0, 0) normal {}z extent 60 x 60; PERP 0.4 A\n"
        "f: plane at (0, 0, {}) normal {}z; PROF 0.02 A B"
    )
    bore, shaft = part.format("hole ⌀20", "+", -40, "+"), part.format("shaft ⌀20.02", "-", -30, "-")
    lines = "mate a.A b.A press\nmate a.B b.B\ngap g: between a.B b.B\ngap h: between a.f b.f"
    wedge, floor = pair(tmp_path, bore, shaft, lines).gaps
    assert wedge.greatest == approx(0.4 + 0.4, abs=1e-3)
    # Each floor is placed from its shoulder's high corner. Those meet, or pass if the two nest.
    assert (floor.least, floor.greatest) == approx((10 - 0.4 - 0.02, 10 + 0.02), abs=1e-3)


def test_side_faces_that_both_lean_open_by_both_tolerances(tmp_path):
    side = "f: plane at (0, 0, 20) normal {}x extent 40 x 40; PROF 0.4 A"
    first, second = ASME + BOTTOM + side.format("+"), ASME + TOP + side.format("-")
    (gap,) = pair(
        tmp_path, first, second, "mate a.A b.A\nmate a.f b.f\ngap g: between a.f b.f"
    ).gaps
    assert (gap.least, gap.greatest) == approx((0, 0.4 + 0.4), abs=1e-3)


@pytest.mark.parametrize("wide", [300, 5000])
def test_a_wide_tolerance_is_still_a_bound(tmp_path, wide):
    (file := tmp_path / "a.fcf").write_text(
        f"{BOTTOM}f: plane at (0, 0, 9000) normal +z; PROF {2 * wide} A\n"
        f"gap faces: between f A\ngap chain:\n    plus 9000 ±{wide}\n"
        f"gap open:\n    plus 9000 ±{wide}\n    minus 10 MIN\n",
        encoding="utf-8",
    )
    *bounded, one_sided = fcfc.stack(file, trials=100).gaps
    for gap in bounded:
        assert (gap.least, gap.greatest) == approx((9000 - wide, 9000 + wide), abs=1e-4)
    assert (one_sided.least, one_sided.greatest) == (None, approx(8990 + wide, abs=1e-4))
