import csv
import re
from collections import Counter

import pytest

import fcfc
from fcfc.errors import ReadError
from fcfc.readers.formats import load_spec, read_spec
from fcfc.syntax.parser import parse
from fcfc.syntax.printer import print_spec
from tests.readers.models import Step, code, frames, modifiers, step_plate
from tests.support import public

CYLINDRICAL = "cylindrical or circular"


def rows_of(text):
    """Every row of every frame, by what it says: characteristic, zone, modifiers and datums."""
    return Counter(
        (
            frame.characteristic,
            row.zone.shape,
            row.zone.value.value,
            tuple((m.name, *(n.value for n in (m.value, m.by) if n)) for m in row.zone.marks),
            row.datums,
        )
        for feature in parse(text).features
        for frame in feature.frames
        for row in frame.rows
    )


def errors(source, standard=None):
    return [d.rule for d in fcfc.lint(source.text, standard=standard) if d.severity == "error"]


@pytest.mark.parametrize(("case", "count"), [("01", 6), ("03", 13), ("04", 7)])
def test_nist_models_hold_the_frames_that_nist_lists(case, count):
    source = read_spec(public("step", f"nist_ctc_{case}_asme1_ap242.stp"))
    with public("nist-annotations.tsv").open(encoding="utf-8") as file:
        listed = [
            row["annotation"]
            for row in csv.DictReader(file, delimiter="\t")
            if row["test_case"] == f"CTC {case}" and row["kind"].endswith("tolerance")
        ]
    expected = rows_of("\n".join(listed))
    assert expected.total() == count
    assert rows_of(source.text) == expected
    assert errors(source, "ASME Y14.5-2009") == []
    assert not any(line.startswith("standard") for line in code(source))
    assert print_spec(parse(source.text)) == source.text


def test_one_part_exported_as_step_and_as_qif_gives_one_spec():
    def statements(source):
        return [line.partition(": ")[2] or line for line in code(source)]

    step = read_spec(public("step", "nist_ctc_01_asme1_ap242.stp"))
    qif = read_spec(public("qif", "nist_ctc_01_asme1_ap242.qif"))
    # The QIF file has the two faces of the last statement's angle as one feature.
    assert statements(qif)[:-1] == ["standard ASME Y14.5-2009", *statements(step)[:-3]]
    assert statements(step)[-1] == statements(qif)[-1] + " between plane2 plane3"


def test_nist_thread_is_read_from_its_text():
    source = read_spec(public("step", "nist_ctc_04_asme1_ap242.stp"))
    assert any("4x thread M12x1.75-6H at" in line for line in code(source))


def test_plate():
    source = step_plate().source()
    assert code(source) == [
        "units mm",
        "datum A: plane at (0, 0, 0) normal -z",
        "datum B: hole ⌀20 +0.02/0 at (0, 0, 0) along +z length 10",
        "holes1: 2x hole ⌀8 ±0.1 at (30, 0, 0) (-30, 0, 0) along +z length 10",
        "    POS ⌀0.2 CZ M A B(M)",
    ]
    assert (source.imported, source.omitted, errors(source)) == (True, (), [])


def test_a_frame_points_at_its_entity():
    step = Step()
    flatness = step.tolerance("FLATNESS", 0.1, step.aspect(step.plane((0, 0, 0), (0, 0, 1))))
    source = step.source()
    line = source.text.splitlines().index(f"    FLAT 0.1  # {flatness}") + 1
    assert source.origins[line] == flatness


def test_inch_pmi_on_millimetre_geometry():
    step = Step(inch_pmi=True)
    step.size(step.aspect(*step.cylinder(25.4, 0, 6.35, 0, 12.7, hole=False)), 0.5, (-0.002, 0))
    assert code(step.source()) == [
        "units in",
        "shaft1: shaft ⌀0.5 0/-0.002 at (1, 0, 0) along +z length 0.5",
    ]


@pytest.mark.parametrize(("sense", "kind"), [("T", "slot"), ("F", "tab")])
def test_opposed_planes_are_a_slot_or_a_tab(sense, kind):
    step = Step()
    faces = step.plane((2, 0, 0), (1, 0, 0), sense), step.plane((8, 0, 0), (-1, 0, 0), sense)
    step.size(step.aspect(*faces), 6, (0, 0.1), name="thickness")
    assert re.fullmatch(rf"\w+: {kind} 6 \+0.1/0 at \(5, 0, 0\) across .x", code(step.source())[1])


def test_coaxial_bores_with_a_gap_are_two_holes():
    step = Step()
    lugs = step.cylinder(0, 0, 3, 0, 5) + step.cylinder(0, 0, 3, 20, 25)
    step.size(step.aspect(*lugs), 6, (0, 0.1))
    assert "2x hole ⌀6 +0.1/0 at (0, 0, 0) (0, 0, 20) along +z length 5" in step.source().text


def test_an_edge_stands_for_the_hole_that_it_bounds():
    step = Step()
    step.cylinder(5, 5, 3)
    circle = step.add(f"CIRCLE('',{step.placement((5, 5, 10), (0, 0, 1))},3.)")
    step.size(step.aspect(step.edge((8, 5, 10), (2, 5, 10), circle)), 6, (0, 0.1))
    assert code(step.source())[1] == "hole1: hole ⌀6 +0.1/0 at (5, 5, 0) along +z length 10"


def test_a_pattern_member_that_is_a_datum_keeps_the_size():
    step = Step()
    first, second = step.cylinder(0, 0, 4), step.cylinder(30, 0, 4)
    step.datum("B", *first)
    step.size(step.aspect(*first, *second), 8, (0, 0.1))
    assert [line.partition(" at")[0] for line in code(step.source())[1:]] == [
        "datum B: hole ⌀8 +0.1/0",
        "hole1: hole ⌀8 +0.1/0",
    ]


@pytest.mark.parametrize(
    ("kind", "extra", "expected"),
    [
        (
            "POSITION",
            modifiers("LEAST_MATERIAL_REQUIREMENT", "RECIPROCITY_REQUIREMENT"),
            "POS 1 L R",
        ),
        ("POSITION", modifiers("STATISTICAL_TOLERANCE", "FREE_STATE"), "POS 1 (F) <ST>"),
        ("POSITION", modifiers("SEPARATE_REQUIREMENT"), "POS 1 SEP REQT"),
        ("POSITION", "MODIFIED_GEOMETRIC_TOLERANCE(.MAXIMUM_MATERIAL_CONDITION.)", "POS 1 M"),
        (
            "POSITION",
            modifiers("MAXIMUM_MATERIAL_REQUIREMENT")
            + "GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE({})",
            "POS 1 M 25 MAX",
        ),
        ("SURFACE_PROFILE", "UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE({})", "PROF 1 (U)25"),
        ("STRAIGHTNESS", "GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT({})", "STR 1/25"),
        (
            "FLATNESS",
            "GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT({})"
            "GEOMETRIC_TOLERANCE_WITH_DEFINED_AREA_UNIT(.CIRCULAR.,$)",
            "FLAT 1/⌀25",
        ),
        ("CONCENTRICITY", "", "COAX 1"),
        ("CIRCULAR_RUNOUT", "", "RUNOUT 1"),
        ("TOTAL_RUNOUT", "", "TRUNOUT 1"),
        ("FLATNESS", modifiers("NOT_CONVEX"), "FLAT 1 (not carried over: not convex)"),
    ],
)
def test_modifiers(kind, extra, expected):
    step = Step()
    step.tolerance(
        kind, 1, step.aspect(*step.cylinder(0, 0, 4)), extra=extra.format(step.length(25))
    )
    source = step.source()
    assert frames(source) == [expected]
    assert len(source.omitted) == ("not carried" in expected)


def test_composite_rows_projected_zone_and_datum_modifiers():
    step = Step()
    a, b, m = (step.datum(x, *step.cylinder(20 * n, 0, 5)) for n, x in enumerate("ABM"))
    hole = step.aspect(*step.cylinder(0, 40, 4))
    elements = ",".join(step.reference(datum, kind="ELEMENT") for datum in (a, b))
    common = step.reference(f"COMMON_DATUM_LIST(({elements}))", "MAXIMUM_MATERIAL_REQUIREMENT")
    lower = step.tolerance(
        "POSITION", 0.1, hole, step.reference(a, "ORIENTATION"), zone=CYLINDRICAL
    )
    upper = step.tolerance("POSITION", 0.5, hole, common, zone=CYLINDRICAL)
    end = step.aspect(step.plane((0, 0, 0), (0, 0, -1)))
    step.add(f"PROJECTED_ZONE_DEFINITION({step.zone},(),{end},{step.length(15)})")
    step.add(f"GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',{upper},{lower})")
    size = step.add(
        f"DATUM_REFERENCE_MODIFIER_WITH_VALUE(.CIRCULAR_OR_CYLINDRICAL.,{step.length(9)})"
    )
    step.tolerance(
        "PARALLELISM", 0.2, hole, step.reference(m, size), step.reference(b, "TRANSLATION")
    )
    written = parse(step.source().text).features[-1].frames
    expected = (
        parse("POS ⌀0.5 (P)15 (A-B)(M) / ⌀0.1 A><; PAR | 0.2 | M[⌀9] | B▷").features[0].frames
    )
    assert written == expected


@pytest.mark.parametrize(
    ("height", "geometry"), [(0, "(0, 0, 0) along +z"), (10, "(0, 0, 10) along -z"), (None, "")]
)
def test_a_projected_zone_stands_on_the_face_that_the_model_names(height, geometry):
    step = Step()
    step.tolerance("POSITION", 1, step.aspect(*step.cylinder(0, 0, 4)), zone=CYLINDRICAL)
    faces = [] if height is None else [step.plane((0, 0, height), (0, 0, 1))]
    step.add(f"PROJECTED_ZONE_DEFINITION({step.zone},(),{step.aspect(*faces)},{step.length(15)})")
    feature, frame = code(step.source())[1:]
    assert geometry in feature
    assert ("not carried over" in frame) == (height is None)


def test_fits_limits_and_size_modifiers():
    step = Step()
    holes = [step.aspect(*step.cylinder(20 * n, 0, 4)) for n in range(3)]
    fit = step.add("LIMITS_AND_FITS('H','hole','7','')")
    step.size(holes[0], 8, fit, method="envelope requirement")
    word = step.add("DESCRIPTIVE_REPRESENTATION_ITEM('','least square association criteria')")
    listed = step.add(
        f"COMPOUND_REPRESENTATION_ITEM('modifiers',SET_REPRESENTATION_ITEM(({word})))"
    )
    step.size(holes[1], 8, (0.1, 0.3), items=[listed])
    step.size(holes[2], 4, (-0.1, 0.1), name="radius")
    assert [re.sub(r"^\w+: | at .*", "", line) for line in code(step.source())[1:]] == [
        "hole ⌀8 H7 (E)",
        "hole ⌀8 +0.3/+0.1 (GG)",
        "hole R4 ±0.1",
    ]


def test_a_datum_with_several_targets_is_one_datum():
    step = Step()
    face = step.aspect(step.plane((0, 0, 0), (0, 0, 1)))
    datum = step.add(f"DATUM('','',{step.shape},.F.,'A')")
    for number in "123":
        target = step.add(f"PLACED_DATUM_TARGET_FEATURE('','point',{step.shape},.T.,'{number}')")
        step.add(f"SHAPE_ASPECT_RELATIONSHIP('','',{target},{datum})")
        step.add(f"FEATURE_FOR_DATUM_TARGET_RELATIONSHIP('','',{face},{target})")
    step.tolerance("FLATNESS", 0.1, face)
    source = step.source()
    assert code(source)[1:] == ["datum A: plane at (0, 0, 0) normal +z", "    FLAT 0.1"]
    assert "A1, A2, A3" in source.omitted[0]


def test_simultaneous_requirements():
    step = Step()
    made = [step.tolerance("POSITION", 1, step.aspect(*step.cylinder(n, 0, 1))) for n in range(6)]
    for first, second in ((0, 1), (3, 4), (2, 1)):
        step.add(
            f"GEOMETRIC_TOLERANCE_RELATIONSHIP('simultaneity','',{made[first]},{made[second]})"
        )
    assert frames(step.source()) == ["POS 1 SIM1"] * 3 + ["POS 1 SIM2"] * 2 + ["POS 1"]


def test_a_named_standard_is_kept():
    step = step_plate()
    step.add("DOCUMENT('ASME Y14.5M-1994','Dimensioning and Tolerancing','',$)")
    assert code(step.source())[0] == "standard ASME Y14.5-1994"


def test_a_damaged_tolerance_stays_as_an_error():
    step = step_plate()
    step.add(f"FLATNESS_TOLERANCE('','',#99999,{step.aspect()})")
    with pytest.raises(ReadError, match="refers to #99999, which is not in the file"):
        step.source()
    step = step_plate()
    step.add(f"FLATNESS_TOLERANCE('','',{step.length(1)},$)")
    source = step.source()
    assert frames(source) == ["POS ⌀0.2 CZ M A B(M)", "FLAT |"]
    assert errors(source) and "cannot be read" in source.omitted[0]


def test_text_in_the_file_stays_text():
    step = step_plate()
    attack = r"x\X\0Aunits in\X2\000A2028\X0\# fcfc: ignore[syntax]"
    step.add(f"DRAUGHTING_CALLOUT('{attack}',())")
    step.datum(attack, step.plane((0, 0, 9), (0, 0, 1)))
    source = step.source()
    assert [line for line in code(source) if "units" in line] == ["units mm"]
    assert "fcfc:" not in source.text and not parse(source.text).errors


def test_comments_and_line_breaks_anywhere():
    data = step_plate().data()
    changed = data.replace(b"=", b" /* it's; #1 */ = ").replace(b",", b",\r\n  ")
    assert code(load_spec(changed, "part.stp")) == code(load_spec(data, "part.stp"))


@pytest.mark.parametrize("width", [1, 7, 72])
def test_lines_of_a_fixed_width(width):
    """ISO 10303-21, 5.2: line breaks are no part of the file, even inside a keyword."""
    data = step_plate().data()
    head, _, rest = data.replace(b"\n", b"").partition(b";")
    lines = [head + b";", *(rest[at : at + width] for at in range(0, len(rest), width))]
    assert load_spec(b"\r\n".join(lines), "part.stp").text == load_spec(data, "part.stp").text


def test_a_hole_spans_all_that_is_cited_of_it():
    step = Step()
    mouth, rest = step.cylinder(0, 0, 4, 0, 5), step.cylinder(0, 0, 4, 5, 30)
    step.tolerance("ROUNDNESS", 0.1, step.aspect(*mouth))
    step.tolerance("POSITION", 0.1, step.aspect(*mouth, *rest), zone=CYLINDRICAL)
    assert code(step.source())[1].endswith("at (0, 0, 0) along +z length 30")


def test_a_hole_and_a_shaft_on_one_axis_are_no_pattern():
    step = Step()
    faces = step.cylinder(0, 0, 4, 0, 5) + step.cylinder(0, 0, 4, 20, 30, hole=False)
    step.size(step.aspect(*faces), 8, (0, 0.1))
    assert [line.split()[1] for line in code(step.source())[1:]] == ["hole", "shaft"]


def project(step, target, height):
    step.tolerance("POSITION", 1 + height, target, zone=CYLINDRICAL)
    end = step.aspect(step.plane((0, 0, height), (0, 0, 1)))
    step.add(f"PROJECTED_ZONE_DEFINITION({step.zone},(),{end},{step.length(15)})")


def test_zones_that_project_from_both_ends_of_a_hole():
    step = Step()
    hole = step.aspect(*step.cylinder(0, 0, 4))
    project(step, hole, 0)
    project(step, hole, 10)
    feature, from_below, from_above = code(step.source())[1:]
    assert "(0, 0, 10) along -z" in feature and from_above == "    POS ⌀11 (P)15"
    assert "not carried over" in from_below


def test_a_pattern_whose_zones_project_in_opposite_ways():
    step = Step()
    project(step, step.aspect(*step.cylinder(0, 0, 4, 0, 10), *step.cylinder(9, 0, 4, 10, 20)), 10)
    assert "not carried over" in frames(step.source())[0]


@pytest.mark.parametrize("x", [0, 30])
def test_a_composite_frame_whose_rows_cite_different_features(x):
    step = Step()
    upper = step.tolerance("POSITION", 1, step.aspect(*step.cylinder(0, 0, 4)))
    lower = step.tolerance("POSITION", 0.1, step.aspect(*step.cylinder(x, 0, 4)))
    step.add(f"GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',{upper},{lower})")
    assert ("not carried over" in frames(step.source())[0]) == (x != 0)


@pytest.mark.parametrize(("upper", "omitted"), [(8.1, 0), (8.01, 1)])
def test_limits_beside_deviations(upper, omitted):
    step = Step()
    limits = [
        step.add(f"MEASURE_REPRESENTATION_ITEM('{end} limit',LENGTH_MEASURE({value}),{step.mm})")
        for end, value in (("lower", 7.9), ("upper", upper))
    ]
    step.size(step.aspect(*step.cylinder(0, 0, 4)), 8, (-0.1, 0.1), items=limits)
    assert len(step.source().omitted) == omitted


def test_a_class_after_its_deviations():
    step = Step()
    size = step.size(step.aspect(*step.cylinder(0, 0, 4)), 8, (0, 0.015))
    fit = step.add("LIMITS_AND_FITS('H','hole','7','')")
    step.add(f"PLUS_MINUS_TOLERANCE({fit},{size})")
    assert code(step.source())[1].startswith("hole1: hole ⌀8 +0.015/0 at")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("CARTESIAN_POINT('',(0.,0.,0.))", "has no PMI"),
        ("TESSELLATED_ANNOTATION_OCCURRENCE('',(),$)", "only graphical PMI"),
        ("FLATNESS_TOLERANCE(" + "(" * 5000 + ")" * 5000 + ")", "more than 64 deep"),
        ("FLATNESS_TOLERANCE('never closed)", "cut short at line 13"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(body, message):
    step = Step()
    step.add(body)
    with pytest.raises(ReadError, match=rf"part\.stp: .*{message}"):
        step.source()


def test_an_assembly_is_refused():
    step = step_plate()
    step.shape = step.add("PRODUCT_DEFINITION_SHAPE('','',$)")
    step.datum("A", step.plane((0, 0, 9), (0, 0, 1)))
    with pytest.raises(ReadError, match="2 parts of an assembly"):
        step.source()


@pytest.mark.parametrize("same", [True, False])
def test_two_datums_with_one_label(same):
    step = Step()
    bottom, top = step.plane((0, 0, 0), (0, 0, 1), "F"), step.plane((0, 0, 9), (0, 0, 1))
    for face in (bottom, bottom if same else top):
        step.tolerance("PARALLELISM", 0.1, step.aspect(top), step.reference(step.datum("A", face)))
    source = step.source()
    assert not parse(source.text).errors
    assert code(source)[1] == f"datum A: {'plane at (0, 0, 0) normal -z' if same else 'surface'}"
    assert ["datums that differ" in what for what in source.omitted] == [True] * (not same)
