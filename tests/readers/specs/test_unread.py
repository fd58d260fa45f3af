"""Whatever a model, a drawing or a list holds is read, known to be harmless, or listed."""

import random
import re

import pytest

import fcfc
from fcfc.errors import ReadError
from fcfc.readers.formats import load_spec
from tests.readers.models import Step, code, drawing, dxf_bytes, frames, step_plate
from tests.support import run

POSITION = r"{\Fgdt;j}%%v%%c0.5%%vA%%vB"


def instance(step, kind):
    return [line.partition("=")[0] for line in step.lines if f"={kind}(" in line][-1]


def flat(kind="SHAPE_ASPECT", **options):
    step = Step()
    face = step.aspect(step.plane((0, 0, 0), (0, 0, 1)), kind=kind)
    return step, step.tolerance("FLATNESS", 0.1, face, **options)


@pytest.mark.parametrize(
    "kind", ["TOLERANCE_ZONE", "DATUM_SYSTEM", "DATUM_REFERENCE_COMPARTMENT", "DATUM"]
)
def test_an_unforeseen_entity_that_refers_to_a_part_of_a_frame(kind):
    step = step_plate()
    step.add(f"NOVELTY('',({instance(step, kind)}))")
    assert frames(step.source())[0].endswith("(not carried over: novelty)")


@pytest.mark.parametrize(
    "kind", ["DIMENSIONAL_SIZE", "TOLERANCE_VALUE", "PLUS_MINUS_TOLERANCE", "DATUM_FEATURE"]
)
def test_an_unforeseen_entity_that_refers_to_a_size_or_a_datum_feature(kind):
    step = step_plate()
    step.add(f"NOVELTY('',{instance(step, kind)})")
    assert [what.partition(": ")[2] for what in step.source().omitted] == ["novelty"]


@pytest.mark.parametrize(
    ("entity", "status"),
    [
        ("NOVELTY('',{})", 3),
        ("PROPERTY_DEFINITION('semantic text','',{})", 3),
        ("SHAPE_ASPECT_RELATIONSHIP('','',{0},#7)", 3),
        ("PROPERTY_DEFINITION('pmi validation property','',{})", 0),
        ("ID_ATTRIBUTE('1',{})", 0),
        ("NOVELTY('see {}')", 0),
    ],
)
def test_what_refers_to_a_tolerance_leaves_it_unchecked(entity, status, tmp_path):
    step, tolerance = flat()
    step.add(entity.format(tolerance))
    (tmp_path / "a.stp").write_bytes(step.data())
    (tmp_path / "m.csv").write_text("feature,characteristic,value\nplane1,flatness,0.05\n")
    result = run("check", "--all", tmp_path / "a.stp", tmp_path / "m.csv")
    assert result.exit_code == status
    assert ("not carried over" in frames(step.source())[0]) == (status == 3)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"extra": "GEOMETRIC_TOLERANCE_WITH_NOVELTY(2.)"}, "with novelty"),
        ({"extra": "GEOMETRIC_TOLERANCE_WITH_MODIFIERS((),2.)"}, "attribute"),
        ({"zone": "non uniform"}, "non uniform"),
        ({"kind": "BETWEEN_SHAPE_ASPECT"}, "between"),
        ({"kind": "PARALLEL_OFFSET"}, "parallel offset"),
    ],
)
def test_unread_parts_of_a_tolerance(options, said):
    assert re.search(f"not carried over: .*{said}", frames(flat(**options)[0].source())[0])


def test_a_tolerance_that_belongs_to_nothing_known():
    step, _ = flat()
    step.add("DEFAULT_TOLERANCE_TABLE('',(),$)")
    step.add(f"PLUS_MINUS_TOLERANCE($,{step.add('NOVELTY()')})")
    assert len(step.source().omitted) == 2


@pytest.mark.parametrize(
    ("product", "formation", "standard"),
    [
        ("ASME Y14.5", "ASME Y14.5-2009", "ASME Y14.5-2009"),
        ("ASME Y14.5M", "1994", "ASME Y14.5-1994"),
        ("ASME Y14.5", "", "ASME Y14.5-2018"),
        ("ISO 16792", "", "ISO GPS"),
    ],
)
def test_the_standard_of_a_model(product, formation, standard):
    step, _ = flat()
    number = step.add(f"PRODUCT('{product}','','',())")
    step.add(f"PRODUCT_DEFINITION_FORMATION('{formation}','',{number})")
    assert code(step.source())[0] == f"standard {standard}"


def imported(document):
    return load_spec(dxf_bytes(document), "part.dxf")


def dimensioned(text="<>", rendered=True, **style):
    document = drawing()
    style = {"dimlfac": 1, "dimdec": 2, "dimtdec": 2, "dimzin": 8, "dimtzin": 8} | style
    added = document.modelspace().add_linear_dim((0, 5), (0, 0), (25.004, 0), text=text)
    added.update(style)
    added.render() if rendered else added.commit()
    return document


def statements(source):
    return [line.partition(": ")[2] or line.strip() for line in code(source)[1:]]


@pytest.mark.parametrize("rendered", [True, False])
@pytest.mark.parametrize(
    ("options", "low", "high"),
    [
        ({"dimtol": 1, "dimtp": 0.1, "dimtm": 0.1}, 24.9, 25.1),
        ({"dimtol": 1, "dimtp": 0.1, "dimtm": 0.2}, 24.8, 25.1),
        ({"dimtol": 1, "dimtp": 0.3, "dimtm": -0.1}, 25.1, 25.3),
        ({"dimtol": 1, "dimtp": 0, "dimtm": 0.2}, 24.8, 25),
        ({"dimlim": 1, "dimtp": 0.1, "dimtm": 0.2}, 24.8, 25.1),
        ({"dimtol": 1, "dimtp": 0.1, "dimtm": 0.1, "dimlfac": 0.5}, 12.4, 12.6),
        ({"text": "%%c<> H7"}, 25, 25.021),
        ({"text": "30%%p0.5"}, 29.5, 30.5),
    ],
)
def test_a_dimension_has_the_limits_that_it_shows(options, low, high, rendered, tmp_path):
    data = dxf_bytes(dimensioned(rendered=rendered, **options))
    (tmp_path / "a.dxf").write_bytes(data)
    name = code(load_spec(data, "a.dxf"))[1].partition(":")[0]
    for value, status in ((low - 0.002, 1), (low + 0.002, 0), (high - 0.002, 0), (high + 0.002, 1)):
        (tmp_path / "m.csv").write_text(f"feature,size\n{name},{value}\n")
        assert run("check", tmp_path / "a.dxf", tmp_path / "m.csv").exit_code == status


@pytest.mark.parametrize(
    ("options", "expected", "omitted"),
    [
        ({"dimgap": -1}, ["linear [25]"], 0),
        ({"text": "4X <>"}, ["4x linear 25"], 0),
        ({"text": r"%%c<>\X{\Fgdt;j}|%%c0.1|A"}, ["⌀25", "POS ⌀0.1 A"], 0),
        ({"text": "<> SEE NOTE FOUR"}, [], 1),
        ({"dimlfac": 1 / 25.4}, [], 1),
    ],
)
def test_other_dimensions(options, expected, omitted):
    source = imported(dimensioned(**options))
    assert (statements(source), len(source.omitted)) == (expected, omitted)


@pytest.mark.parametrize(("on_paper", "length"), [(False, "25.00"), (True, "50.01")])
def test_a_negative_factor_holds_only_in_paper_space(on_paper, length):
    document = dimensioned(rendered=False, dimlfac=-2)
    if on_paper:
        document.modelspace().move_to_layout(document.modelspace()[0], document.paperspace())
    assert statements(imported(document)) == [f"linear {length}"]


def test_an_arc_dimension_with_no_picture_is_listed():
    document = drawing()
    document.modelspace().add_arc_dim_cra((0, 0), 5, 0, 30, 2).commit()
    assert ["does not give" in what for what in imported(document).omitted] == [True]


def test_only_what_is_on_the_drawing_is_read():
    document = drawing()
    document.blocks.new("SPARE").new_entity("TOLERANCE", {"content": POSITION})
    document.blocks.new("INNER").add_attdef("F", text="⏥|0.2", dxfattribs={"flags": 2})
    document.blocks.get("INNER").add_attdef("G", text="⏥|0.3")
    document.blocks.new("OUTER").add_blockref("INNER", (0, 0))
    document.blocks.get("INNER").add_blockref("OUTER", (0, 0))
    document.modelspace().add_blockref("OUTER", (0, 0))
    document.layers.add("OLD").freeze()
    document.modelspace().new_entity("TOLERANCE", {"content": POSITION, "layer": "OLD"})
    source = imported(document)
    assert frames(source) == ["FLAT 0.2"]
    assert ["frozen" in what for what in source.omitted] == [True]


def test_an_unknown_entity_is_listed_and_geometry_is_not():
    document = drawing(POSITION)
    document.modelspace().add_line((0, 0), (1, 1))
    document.modelspace().add_circle((0, 0), 1)
    data = dxf_bytes(document).replace(b"\nCIRCLE\n", b"\nACMFCFRAME\n")
    assert ["1 ACMFCFRAME" in what for what in load_spec(data, "a.dxf").omitted] == [True]


def test_a_note_that_requires_something_is_listed():
    document = drawing()
    for text in ("1. BREAK ALL EDGES", "FINISH", "DO NOT SCALE DRAWING", "25 %%p0.1"):
        document.modelspace().add_text(text)
    source = imported(document)
    assert statements(source) == ["25 ±0.1"]
    assert ["BREAK ALL EDGES" in what for what in source.omitted] == [True]


def test_rows_with_one_symbol():
    source = imported(drawing(POSITION + r"^J{\Fgdt;j}%%v%%c0.1%%vA"))
    assert frames(source) == ["POS ⌀0.5 A B / ⌀0.1 A"]
    source = imported(drawing(r"{\Fgdt;b}%%v0.5%%vA^J{\Fgdt;b}%%v0.1%%vB"))
    assert frames(source) == ["PERP 0.5 A", "PERP 0.1 B"]


@pytest.mark.parametrize(
    ("row", "expected", "omitted"),
    [
        ("Flatness,0.5,", ["FLAT 0.5"], 0),
        ("FLATNESS1,0.5 max,", ["FLAT 0.5"], 0),
        ("Flatness of top face,≤0.5,", ["FLAT 0.5"], 0),
        ("Position,⌀0.2 Ⓜ,A|B", ["POS ⌀0.2 M A B"], 0),
        ("Diameter,8 ±0.1,", ["⌀8 ±0.1"], 0),
        ("Position,25 ±0.1,", ["25 ±0.1"], 0),
        ("Position of hole,25,", [], 1),
        ("Top,FLATNESS1,", [], 1),
        ("Pocket,Flat bottom,", ["Flat bottom"], 0),
        ("Bore ±0.1,⌀8,", ["⌀8"], 1),
        ("Bore,POS 0.1,A", ["POS 0.1"], 1),
    ],
)
def test_a_kind_and_its_value_in_two_cells(row, expected, omitted):
    text = f"No,Description,Specification,Datums\n1,Length,9 ±0.1,\n2,{row}\n"
    source = load_spec(text.encode(), "list.csv")
    found = [line for line in statements(source) if line != "2:"]
    assert (found, len(source.omitted)) == (expected, omitted)


@pytest.mark.parametrize(
    ("text", "omitted"),
    [
        ("No,Callout,Zone,Method\n1,⌀5 H7,B2,CMM\n", 0),
        ("No,Callout,Modifier\n1,⌀5 H7,E\n", 1),
        ("No,Callout,Fit class\n1,⌀5,H7\n", 1),
        ("No,Callout,Notes\n1,⌀5,+0.1/0\n", 1),
        ("No,Callout,Qty\n1,2X ⌀5 H7,4\n", 1),
        ("No,Callout,Qty\n1,2X ⌀5 H7,1\n", 0),
        ("FLAT 0.1\nNo,Callout\n1,⌀5 H7\n", 1),
        ("All holes ⌀3 ±0.1\nNo,Callout\n1,⌀5 H7\n", 1),
    ],
)
def test_other_columns_and_rows_of_a_list(text, omitted):
    assert len(load_spec(text.encode(), "list.csv").omitted) == omitted


@pytest.mark.parametrize("command", ["import", "check"])
@pytest.mark.parametrize(
    "text",
    [
        "Shift report\nDate: 12.03.2024\nCoolant topped up\n",
        '{"holes": [1, 2],\n "flat": 0.1}\n',
        "1.0 2.0 3.0\n4.0 5.0 6.0\n",
    ],
)
def test_an_unknown_format_is_refused_in_one_line(command, text, tmp_path):
    (path := tmp_path / "notes.txt").write_text(text)
    result = run(command, path)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert "no format" in result.stderr


@pytest.mark.parametrize(
    "text", ["POSS 0.1 A\n", "h: hole ⌀10 +\n  POS ⌀ A\n", "a: hoel ⌀5\nwhat is this\n", "FLAT\n"]
)
def test_a_faulty_spec_gets_its_diagnostics_under_any_name(text, tmp_path):
    (path := tmp_path / "spec.txt").write_text(text, encoding="utf-8")
    for result in (run("lint", path), run("lint", "-", stdin=text.encode())):
        assert (result.exit_code, "no format" in result.stderr) == (1, False)


@pytest.mark.parametrize("name", ["a.stp", "a.dxf", "a.csv"])
def test_a_damaged_file_is_read_or_refused(name):
    data = {
        "a.stp": lambda: step_plate().data(),
        "a.dxf": lambda: dxf_bytes(dimensioned(dimtol=1, dimtp=0.1)),
        "a.csv": lambda: "No,Type,Specification\n1,Flatness,0.5\n2,Diameter,8 ±0.1\n".encode(),
    }[name]()
    rng, read = random.Random(1), 0
    for _ in range(40):
        damaged = bytearray(data)
        damaged[rng.randrange(len(data))] = rng.choice(b"0123456789#$(),.'A")
        try:
            read += fcfc.parse(load_spec(bytes(damaged), name).text) is not None
        except ReadError as error:
            assert str(error).startswith(name)
    assert read
