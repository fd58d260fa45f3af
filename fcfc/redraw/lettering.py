"""An entity's text as the characters that it shows, and new characters spelt like them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fcfc.readers.specs.dxf.texts import GDT_FONT, decoded
from fcfc.syntax.edits import Edit, apply_edits
from fcfc.syntax.spellings import translate

_SYMBOLS = {x: translate(rf"{{\Fgdt;{x}}}").text for x in "abcdefghijklmnopqrstuvwxyz"}
_LETTERS = {symbol: letter for letter, symbol in _SYMBOLS.items()}
_CODES = re.compile(
    r"""(?sx) (?P<group>\{(?P<code>\\[Ff](?i:(?:am|ai)?gdt)[^;\\]*;)(?P<letter>[a-z])\})
            | \\[Ff](?P<font>[^|;\\]*)[^;\\]*;
            | (?P<styling>\\[HWCcAQTp][^;\\]*; | \\[LlOoKk])
            | (?P<row>\^J | \\[PNX]) | (?P<cell>%%[vV]) | (?P<blank>\\~)
            | \\U\+[0-9A-Fa-f]{4} | %%. | \\[\\{}] | ."""
)


class _Character(NamedTuple):
    shown: str
    start: int  # in the stored text
    end: int
    symbolic: bool  # whether a letter put beside it is in the symbol font


class Lettering:
    """Changes are asked for in `shown`, and made in the stored text."""

    def __init__(self, stored: str, symbolic: bool, encoding: str, font: str = "") -> None:
        """`symbolic`: its style has the symbol font. `font`: the code for that, if it uses none."""
        self._stored, self._encoding, self._font = stored, encoding, font
        self._characters = list(self._read(symbolic))
        self._edits: list[Edit] = []
        self.shown = "".join(each.shown for each in self._characters)

    def _read(self, symbolic: bool) -> Iterator[_Character]:
        fonts = [symbolic]
        for code in _CODES.finditer(self._stored):
            shown = ""
            if code["group"]:
                self._font, shown = code["code"], _SYMBOLS[code["letter"]]
            elif code["font"] is not None:
                fonts[-1] = bool(GDT_FONT.fullmatch(code["font"]))
                self._font = code[0] if fonts[-1] else self._font
            elif code[0] == "{":
                fonts.append(fonts[-1])
            elif code[0] == "}":
                fonts = fonts[:-1] or fonts
            elif code.lastgroup:
                shown = {"row": "\n", "cell": "|", "blank": " ", "styling": ""}[code.lastgroup]
            else:
                shown = _SYMBOLS.get(code[0], code[0]) if fonts[-1] else decoded(code[0])
            yield from (_Character(each, *code.span(), fonts[-1]) for each in shown)

    def put(self, start: int, end: int, text: str, *, before: bool = False) -> None:
        """An insertion clings to the character on its left, or `before` the one on its right."""
        beside = self._characters[start if before or end > start else start - 1]
        at = beside.start if before or end > start else beside.end
        self._edits += [Edit(each.start, each.end, "") for each in self._characters[start:end]]
        self._edits.append(Edit(at, at, "".join(self._spelt(x, beside.symbolic) for x in text)))

    def _spelt(self, character: str, symbolic: bool) -> str:
        if character.isascii():
            return character
        if character in _LETTERS and (symbolic or self._font):
            letter = _LETTERS[character]
            return letter if symbolic else f"{{{self._font}{letter}}}"
        if "\\U+" in self._stored or not character.encode(self._encoding, "ignore"):
            return f"\\U+{ord(character):04X}"
        return character

    def stored(self) -> str:
        return apply_edits(self._stored, self._edits)
