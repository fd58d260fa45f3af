"""The words of a DXF entity, without their formatting."""

import re

from ezdxf.entities.attrib import AttDef, BaseAttrib
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.mleader import MultiLeader
from ezdxf.entities.mtext import MText
from ezdxf.entities.textstyle import Textstyle
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import MTextParser, TokenType

MAX_TEXT = 20_000  # characters in one entity

GDT_FONT = re.compile(r"(?i)(?:.*[/\\])?(?:am|ai)?gdt_*(?:\.\w+)?")
_NEW_LINES = (TokenType.NEW_PARAGRAPH, TokenType.NEW_COLUMN)


def decoded(text: str) -> str:
    """ezdxf keeps bytes that are not in the drawing's encoding. They are a Windows editor's."""
    stray = re.sub("[\udc80-\udcff]", lambda m: _windows(ord(m[0]) - 0xDC00), text)
    return decode_dxf_unicode(stray)


def _windows(byte: int) -> str:
    return bytes([byte]).decode("cp1252", "replace")


def plain_text(entity: DXFEntity) -> str | None:
    """What is in a symbol font is marked as AutoCAD marks it. None for a kind that is no text."""
    if not entity.doc:
        return None
    if isinstance(entity, MultiLeader):
        texts = [unformatted(attribute.text, False) for attribute in entity.block_attribs]
        if mtext := entity.context.mtext:
            symbolic = _is_symbolic(entity.doc.entitydb.get(mtext.style_handle))
            texts.insert(0, unformatted(mtext.default_content, symbolic))
        return "\n".join(texts)
    if isinstance(entity, AttDef) and not entity.is_const:
        return ""  # each insert has its own value
    if entity.dxftype() not in ("MTEXT", "TEXT", "ATTRIB", "ATTDEF"):
        return None
    styles = entity.doc.styles
    symbolic = entity.dxf.style in styles and _is_symbolic(styles.get(entity.dxf.style))
    if isinstance(entity, MText):
        # Before R2018 each further column is an entity, which ezdxf takes out of the layout.
        columns = [entity, *(entity.columns.linked_columns if entity.columns else ())]
        return "\n".join(unformatted(column.text, symbolic) for column in columns)
    if isinstance(entity, BaseAttrib) and entity.has_embedded_mtext_entity:
        return unformatted(entity.virtual_mtext_entity().text, symbolic)
    text = decoded(entity.dxf.get("text", ""))
    return _in_symbols(text) if symbolic else text


def _is_symbolic(style: DXFEntity | None) -> bool:
    if not isinstance(style, Textstyle):
        return False
    fonts = style.dxf.get("font", ""), style.get_extended_font_data()[0]
    return any(map(GDT_FONT.fullmatch, fonts))


def unformatted(content: str, symbolic: bool) -> str:
    if len(content) > MAX_TEXT:
        return content[: MAX_TEXT + 1]  # without its codes, it might pass for whole
    # Many programs stack with a bare caret, which ezdxf would take for a control character.
    content = re.sub(r"\^(?![ IJM])", "^ ", decoded(content).replace(r"\X", r"\P"))
    pieces = []
    for token in MTextParser(content):
        if token.type == TokenType.WORD:
            font = token.ctx.font_face.family
            in_symbols = GDT_FONT.fullmatch(font) if font and font != "sans-serif" else symbolic
            pieces.append(_in_symbols(token.data) if in_symbols else token.data)
        elif token.type == TokenType.STACK:
            pieces.append(" " + "/".join(filter(None, map(str.strip, token.data[:2]))))
        else:
            pieces.append("\n" if token.type in _NEW_LINES else " ")
    return "".join(pieces)


def _in_symbols(text: str) -> str:
    return re.sub(r"%%.|([a-z])", lambda m: rf"{{\Fgdt;{m[1]}}}" if m[1] else m[0], text)
