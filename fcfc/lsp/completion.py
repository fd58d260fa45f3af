"""What may be typed next. The grammar says which terminals can come; here are their words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lark import UnexpectedInput
from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Kind

from fcfc.lsp.document import Document
from fcfc.standards import editions
from fcfc.standards.characteristics import SPELLING
from fcfc.syntax.grammar import parser
from fcfc.syntax.spellings import translate


class _Offer(NamedTuple):
    terminal: str
    text: str
    kind: Kind = Kind.Keyword
    detail: str | None = None
    typed: str = ""  # of a symbol: the word that finds it


#: Each is found by typing its word, as no keyboard has it.
_SYMBOLS = (
    ("SHAPE", "⌀", "diameter"),
    ("SHAPE", "S⌀", "spherical diameter"),
    ("PLUS_MINUS", "±", "plus or minus"),
    ("MATERIAL", "Ⓜ", "MMC, maximum material"),
    ("MATERIAL", "Ⓛ", "LMC, least material"),
    ("MEASURED", "Ⓟ", "projected"),
    ("MEASURED", "Ⓤ", "unequally disposed"),
    ("CIRCLED", "Ⓡ", "reciprocity"),
    ("CIRCLED", "Ⓕ", "free state"),
    ("CIRCLED", "Ⓣ", "tangent plane"),
    ("SIZE_MODIFIER", "Ⓔ", "envelope"),
    ("SIZE_MODIFIER", "Ⓘ", "independency"),
    ("RECESS", "⌴", "counterbore"),
    ("RECESS", "⌵", "countersink"),
    ("PREFIX", "↧", "depth"),
    ("PREFIX", "□", "square"),
    *((each.name, symbol, each.value) for each, (_, symbol) in SPELLING.items()),
)
_WORDS = {
    "SETTING": "standard units general part mate gap plus minus",
    "KIND": "hole shaft pin boss slot tab plane sphere cone surface linear angle edge chamfer",
    "THREAD_WORD": "thread",
    "SIDE": "internal external",
    "DIRECTION": "along across normal",
    "COMBINATION": "CZ SZ CZR",
    "SIZE_MODIFIER": "THRU",
    **{word.upper(): word for word in ("datum", "at", "on", "length", "between", "extent")},
    **{word.upper(): word for word in ("targets", "turned", "with", "press")},
}
_FIXED = (
    *(_Offer(each.name, word, detail=each.value) for each, (word, _) in SPELLING.items()),
    *(_Offer(terminal, sign, Kind.Operator, typed=word) for terminal, sign, word in _SYMBOLS),
    *(_Offer(terminal, word) for terminal, words in _WORDS.items() for word in words.split()),
    *(_Offer("INDICATION", words) for words in ("SIM1", "SEP REQT", "ALL AROUND", "ALL OVER")),
)
_VALUES = {"standard": [edition.name for edition in editions.ALL], "units": ["mm", "in"]}


def completions(document: Document, offset: int) -> list[types.CompletionItem]:
    start, _ = document.line_at(offset)
    if any(start <= comment.span.start < offset for comment in document.tree.comments):
        return []
    before = document.text[start:offset]
    if setting := re.fullmatch(r"(?i)\s*(standard|units)\s+(.*)", before):
        word = setting[2]
        offers = [_Offer("REST", value, Kind.Value) for value in _VALUES[setting[1].lower()]]
    else:
        typing = re.search(r"[^\W\d][\w.]*$", before[-200:])
        word = typing[0] if typing else ""
        coming = _coming(before.removesuffix(word))
        offers = [o for o in (*_named(document), *_FIXED) if coming is None or o.terminal in coming]
    place = document.range(offset - len(word), offset)
    return [
        types.CompletionItem(
            f"{offer.text} {offer.typed}".rstrip(),
            kind=offer.kind,
            detail=offer.detail,
            sort_text=f"{rank:05}",
            filter_text=offer.typed or offer.text,
            text_edit=types.TextEdit(place, offer.text),
        )
        for rank, offer in enumerate({each.text: each for each in offers}.values())
    ]


def _coming(before: str) -> set[str] | None:
    """None where the line has gone wrong already."""
    try:
        parsing = parser().parse_interactive(translate(before).text)
        parsing.exhaust_lexer()
    except UnexpectedInput:
        return None
    return set(parsing.accepts())  # type: ignore[no-untyped-call]


def _named(document: Document) -> Iterator[_Offer]:
    """The datums and features of the spec; in a fragment, the letters that it uses."""
    fragment = not any(each.datum and each.defines for each in document.mentions)
    for each in document.mentions:
        if each.defines:
            line = document.text[slice(*document.line_at(each.start))][:80]
            yield _Offer("MEMBER", each.name, Kind.Variable, line)
            if each.datum:
                yield _Offer("LETTER", each.name, Kind.Constant, line)
        elif each.datum and fragment:
            yield _Offer("LETTER", each.name, Kind.Constant)
