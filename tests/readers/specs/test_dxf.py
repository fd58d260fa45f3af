import ezdxf
import pytest
from ezdxf.math import Vec2

import fcfc
from fcfc.errors import ReadError
from fcfc.readers.formats import load_spec, read_spec
from tests.readers.models import code, drawing, dxf_bytes, frames
from tests.support import public

POSITION = r"{\Fgdt;j}%%v{\Fgdt;n}0.1{\Fgdt;m}%%v%%vA%%vB{\Fgdt;m}%%vC"
WRITTEN = "POS ⌀0.1 M A B(M) C"


def imported(document, **options):
    return load_spec(dxf_bytes(document, **options), "part.dxf")


def places_of_errors(source):
    return {source.origins[d.line] for d in fcfc.lint(source.text) if d.severity == "error"}


@pytest.mark.parametrize(
    ("name", "sound", "broken"),
    [
        ("acadsharp_sample_AC1032_ascii", [], {"822", "823", "824"}),
        ("libredwg_2010_Leader", ["POS 1"], set()),
        ("libredwg_example_r14", [], {"4F1"}),
        ("qcad_tolerance000", ["POS ⌀1.2", "POS ⌀3.4"], set()),
        ("qcad_tolerance001", [], set()),
    ],
)
def test_public_drawings_are_read_and_their_broken_frames_reported(name, sound, broken):
    source = read_spec(public("dxf", f"{name}.dxf"))
    assert set(sound) <= set(frames(source))
    assert places_of_errors(source) == {f"handle {handle}" for handle in broken}
    assert broken or sound or "handle 39: the symbol of datum feature A" in source.remarks[0]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (POSITION, [WRITTEN]),
        (POSITION + "^J", [WRITTEN]),
        (r"{\fgdt.shx|b0|i0|c134|p6;b}%%v0,05%%vA%%v%%v", ["PERP 0.05 A"]),
        (r"\Famgdt;c%%v0.02", ["FLAT 0.02"]),
        (POSITION + r"^J%%v%%c0.02%%v%%vA%%v%%v", [WRITTEN + " / ⌀0.02 A"]),
        (POSITION + r"^J{\Fgdt;b}%%v%%c0.02%%v%%vA", [WRITTEN, "PERP ⌀0.02 A"]),
        (POSITION + r"^J25{\Fgdt;p}^JD", ["POS ⌀0.1 (P)25 M A B(M) C"]),
        (r"{\Fgdt;j}%%v\U+23000.1%%v%%vM%%vL", ["POS | ⌀0.1 | M | L"]),
    ],
)
def test_tolerance_entities(content, expected):
    assert frames(imported(drawing(content))) == expected


@pytest.mark.parametrize(
    "content", ["", "%%v%%v%%v", "12", "units in", "datum A: plane", "POS: hole"]
)
def test_an_entity_that_is_no_frame_is_an_error_and_nothing_more(content):
    document = drawing(POSITION, content)
    source = imported(document)
    assert places_of_errors(source) == {f"handle {document.modelspace()[1].dxf.handle}"}
    assert [f.label for f in fcfc.parse(source.text).features] == [None, None]
    assert [setting.value for setting in fcfc.parse(source.text).settings] == ["mm"]


def test_layouts_and_blocks():
    document = drawing()
    block = document.blocks.new("DETAIL")
    inner = block.new_entity("TOLERANCE", {"content": POSITION})
    for x in (0, 50):
        document.modelspace().add_blockref("DETAIL", (x, 0))
    outer = document.layouts.new("Sheet 2").new_entity("TOLERANCE", {"content": POSITION})
    source = imported(document)
    assert frames(source) == [WRITTEN] * 2
    assert set(source.origins.values()) == {
        f"handle {inner.dxf.handle} in block DETAIL",
        f"handle {outer.dxf.handle} in layout Sheet 2",
    }


def test_frames_typed_as_text():
    document = drawing()
    document.styles.add("SYMBOLS", font="gdt.shx")
    space = document.modelspace()
    space.add_mtext(r"4X {\fAIGDT|b0|i0;n}6\S+0,2^ +0,1;\P{\Fgdt;j}|{\Fgdt;n}0.1{\Fgdt;m} CZ|A")
    space.add_text("b 0.05 A", dxfattribs={"style": "SYMBOLS"})
    space.add_mtext(r"c 0.02\P{\fArial;both faces}", dxfattribs={"style": "SYMBOLS"})
    space.add_mtext("⌖ | ⌀0.3 | A | B")
    space.add_text("Tolerancing per ASME Y14.5M-1994")
    space.add_text("flat bottom, 2 places")
    source = imported(document)
    assert code(source)[0] == "standard ASME Y14.5-1994"
    assert code(source)[2].endswith(": 4x ⌀6 +0.2/+0.1")
    assert frames(source) == ["⌖|⌀0.1Ⓜ CZ|A", "PERP 0.05 A", "FLAT 0.02", "POS ⌀0.3 A B"]
    assert [what.partition(": ")[2] for what in source.omitted] == [
        "the note 'both faces'",
        "the note 'flat bottom, 2 places'",
    ]


def typed(text):
    document = drawing()
    document.modelspace().add_mtext(text)
    return imported(document)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("25 0/-0.1", "25 0/-0.1"),
        ("25+0.1/-0.2", "25 +0.1/-0.2"),
        ("25 +0.1 -0.2", "25 +0.1/-0.2"),
        (r"25\S+0.1^-0.2;", "25 +0.1/-0.2"),
        (r"25\S 0^ -0.2;", "25 0/-0.2"),
        (r"25\S^ -0.2;", "25 -0.2"),
        ("25h6", "25 h6"),
        ("12.3-12.5", "12.3-12.5"),
        ("R5 MAX", "R5 MAX"),
        ("R5", "R5"),
        ("4X R.25", "4x R.25"),
        ("1 X 45°", "chamfer 1 X 45°"),
        ("30°", "30°"),
        ("25 +1 -2", "25 +1/-2"),
        ("⟂ 0.05 A", "PERP 0.05 A"),
        ("FLATNESS 0.05", "FLAT 0.05"),
        (r"⏥|0.05\PISO 22081 ⌓|0.5|A|B|C", "FLAT 0.05"),
    ],
)
def test_a_callout_typed_as_text(text, expected):
    source = typed(text)
    assert (code(source)[-1].rpartition(": ")[2].strip(), source.omitted) == (expected, ())


@pytest.mark.parametrize(
    "text",
    [
        "2024-12-25",
        "100-200",
        "100 -200",
        "1/2",
        "2 A4",
        "6061 T6",
        "POS 1.2",
        "○ 1",
        "ISO 2768",
        "R01",
        "C45",
        "2 B4",
        "100 Cr6",
        "9 S20",
        "12345-01/-02",
        "ROUND 12.5",
        "Position 1.1",
        r"ISO 2768\PM 1:1",
        r"ISO 2768\PC. Smith",
    ],
)
def test_text_that_only_looks_like_a_callout(text):
    source = typed(text)
    assert (code(source), source.omitted) == (["units mm"], ())


@pytest.mark.parametrize(
    "text",
    [
        "PARALLEL TO A WITHIN 0.05",
        "ALL FILLETS R3",
        "25 0/-0.1 SEE SHEET TWO",
        "Ø10 ±0.1 SEE 122081",
        "ISO 2768-1 m, ISO 2768-2 K",
        r"ISO 2768-c\PISO 2768-f",
    ],
)
def test_a_requirement_that_cannot_be_read_is_listed(text):
    assert typed(text).omitted


@pytest.mark.parametrize(
    "text", ["ISO 2768-MK", "DIN ISO 2768-m-K.", "ISO 2768 - m K UNLESS STATED", "ISO 2768 (mK)"]
)
def test_the_classes_of_iso_2768(text):
    assert code(typed(text))[0] == "general ISO 2768-mK"


@pytest.mark.parametrize("version", ["R2010", "R2018"])
def test_text_in_columns(version):
    document = ezdxf.new(version)
    document.modelspace().add_mtext_static_columns(["⏥|0.1", "⏥|0.2"], 10, 1, 10)
    assert frames(imported(document)) == ["FLAT 0.1", "FLAT 0.2"]


def test_a_multileader_whose_style_has_the_symbol_font():
    document = drawing()
    document.styles.add("SYMBOLS", font="gdt.shx")
    leader = document.modelspace().add_multileader_mtext("Standard")
    leader.set_content("c 0.05", style="SYMBOLS")
    leader.build(insert=Vec2())
    assert frames(imported(document)) == ["FLAT 0.05"]


def test_a_text_that_is_long_with_formatting_is_not_cut_short():
    with pytest.raises(ReadError, match="more than 20,000 characters"):
        typed(r"\A1;" * 6000 + "⏥|0.05")


@pytest.mark.parametrize(
    ("layers", "shown"),
    [
        (["0"], ["FLAT 0.1", "FLAT 0.2", "FLAT 0.3"]),
        (["OFF"], ["FLAT 0.2"]),
        (["FROZEN"], []),
        (["FROZEN", "ON"], ["FLAT 0.1", "FLAT 0.2", "FLAT 0.3"]),
    ],
)
def test_a_block_shows_as_its_inserts_do(layers, shown):
    document = drawing()
    document.layers.add("ON")
    document.layers.add("OFF").off()
    document.layers.add("FROZEN").freeze()
    inner, outer = document.blocks.new("INNER"), document.blocks.new("OUTER")
    inner.add_text("⏥|0.1")
    inner.add_text("⏥|0.2", dxfattribs={"layer": "ON"})
    insert = outer.add_blockref("INNER", (0, 0))
    insert.add_attrib("SEEN", "⏥|0.3")
    insert.add_attrib("UNSEEN", "⏥|0.4").is_invisible = True
    for layer in layers:
        document.modelspace().add_blockref("OUTER", (0, 0), dxfattribs={"layer": layer})
    source = imported(document)
    assert (sorted(frames(source)), len(source.omitted)) == (shown, 4 - len(shown))


def test_binary_and_older_drawings():
    document = drawing(POSITION)
    assert frames(imported(document, binary=True)) == [WRITTEN]
    document.dxfversion = "AC1015"
    document.modelspace()[0].dxf.content = r"{\Fgdt;j}%%vØ0.1%%vA"
    assert frames(imported(document)) == ["POS ⌀0.1 A"]


@pytest.mark.parametrize(
    ("end", "encoding"), [("  \n", "utf-8"), ("\r", "utf-8"), ("\r\n", "cp1252")]
)
def test_saved_again_by_a_text_editor(end, encoding):
    text = dxf_bytes(drawing(r"{\Fgdt;j}%%vØ0.1%%vA")).decode().replace("\n", end)
    assert frames(load_spec(text.encode(encoding), "part.dxf")) == ["POS ⌀0.1 A"]


def test_a_drawing_without_frames_says_so():
    assert "holds no frames" in imported(drawing()).remarks[0]


def test_a_drawing_cut_short_is_refused():
    data = dxf_bytes(drawing(POSITION))
    with pytest.raises(ReadError, match=r"part\.dxf: the DXF is cut short"):
        load_spec(data[: len(data) // 2], "part.dxf")
