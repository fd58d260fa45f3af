from io import BytesIO
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont

import fcfc
from fcfc.report.drawing.fonts import symbol_font, text_font
from fcfc.report.drawing.frames import draw_frame
from fcfc.report.drawing.scene import INK, Circle, Lines, Text
from fcfc.report.drawing.svg import svg
from fcfc.standards.characteristics import SPELLING


def drawn(text, row=None):
    return draw_frame(fcfc.parse(text).features[0].frames[0], row)


def compartments(scene):
    """Left, top, right and bottom of each box."""
    boxes = [i.strokes[0] for i in scene.items if isinstance(i, Lines) and i.closed]
    return sorted((*box[0], *box[2]) for box in boxes if len(box) == 4)


def texts(scene):
    return [item for item in scene.items if isinstance(item, Text)]


def test_every_characteristic_has_its_own_strokes_and_needs_no_font():
    scenes = [drawn(f"{keyword} 0.1") for keyword, _ in SPELLING.values()]
    assert len({repr(scene.items) for scene in scenes}) == 14
    assert {text.text for scene in scenes for text in texts(scene)} == {"0.1"}


def test_lettering_stands_in_its_own_compartment():
    scene = drawn("POS ⌀0.15 CZ M A B(M) SIM1")
    boxes = compartments(scene)
    held = [[t.text for t in texts(scene) if left < t.at[0] < right] for left, _, right, _ in boxes]
    assert held == [[], ["0.15 CZ", "M"], ["A"], ["B", "M"]]
    beside = texts(scene)[-1]
    assert beside.text == "SIM1"
    assert boxes[-1][2] < beside.at[0] < beside.at[0] + beside.width <= scene.width
    assert sum(isinstance(item, Circle) for item in scene.items) == 4  # ⌖, ⌀ and two of Ⓜ


def test_a_composite_frame_has_one_symbol_and_the_row_in_question_stands_out():
    scene = drawn("POS ⌀0.8 A B C / ⌀0.25 A", row=1)
    symbol, upper, lower, *_ = compartments(scene)
    assert (symbol[1], symbol[3]) == (upper[1], lower[3])
    assert [text.text for text in texts(scene) if text.colour == INK] == ["0.25", "A"]


def test_a_note_stays_text():
    picture = ElementTree.fromstring(svg(drawn('POS ⌀0.1 A (<b a="1">&amp;</b>)')))
    assert '<b a="1">&amp;</b>' in list(picture.itertext())
    assert {e.tag.partition("}")[2] for e in picture.iter()} == {"svg", "path", "circle", "text"}


@pytest.mark.parametrize("character", [*(s for _, s in SPELLING.values()), *"⌀ⓂⓁⓇⒺ↧⌴⌵□±°≥−"])
def test_the_fonts_have_an_outline_for_each_symbol(character):
    font = TTFont(BytesIO(text_font() if character in "±°" else symbol_font()))
    assert font["glyf"][font.getBestCmap()[ord(character)]].numberOfContours != 0
