"""New text is spelt like the text around it, and so stays within what the file can encode."""

import re
from typing import NamedTuple

from fcfc.syntax import tree
from fcfc.syntax.printer import Style, print_mark

TRAILING_DIA = re.compile(r"(?<=[0-9.,\s])\s*[Ss]?(?:(?i:dia(?:meter)?)\b|[⌀Øø∅])(?!\s*[0-9.,])")

_DIAMETER = re.compile(r"[⌀Øø∅φΦϕ]|%%[cC]")
_SYMBOL = re.compile(r"[Ⓐ-Ⓩ⌖⊕⟂⊥⏊∥∠◎⌯⌒⌓⏤⏥▱○◯⌭↗⌰]")
_PLAIN = str.maketrans(
    {chr(ord("Ⓐ") + i): f"({chr(ord('A') + i)})" for i in range(26)} | {"±": "+/-", "#": ""}
)


class Spelling(NamedTuple):
    style: Style
    diameter: str
    comma: bool  # as the decimal sign

    @classmethod
    def of(cls, text: str, statement: tree.Node) -> "Spelling":
        own = text[statement.span.start : statement.span.end]
        sign = _DIAMETER.search(own) or _DIAMETER.search(text, 0, 10_000)
        symbols = _SYMBOL.search(own) and not re.search(r"\([MLS]\)", own)
        points = re.search(r"\.[0-9]", own)
        return cls(
            Style.SYMBOLS if symbols else Style.KEYWORDS,
            sign[0] if sign else "⌀",
            bool(not points and re.search(r"[0-9],[0-9]", re.sub(r"\([^();]*\)", "", own))),
        )

    def respelt(self, printed: str) -> str:
        printed = printed.replace("⌀", self.diameter)
        return printed.replace(".", ",") if self.comma else printed

    def mark(self, mark: tree.Mark) -> str:
        return self.respelt(print_mark(mark, self.style))


def in_a_comment(words: str) -> str:
    """Without circled letters, since a legacy file may be in a code page that has none."""
    return " ".join(words.translate(_PLAIN).split())
