"""The leaves of the tree: spans, numbers and marks from one line's tokens."""

import re
from typing import NamedTuple

from lark import Token, Tree

from fcfc.syntax.tree import Mark, Number, Span

Parsed = Tree[Token]
Item = Token | Parsed

MAX_DIGITS = 24

_CIRCLED = {chr(ord("Ⓐ") + i): chr(ord("A") + i) for i in range(26)}
_MATERIAL = {"MMC": "M", "MMB": "M", "LMC": "L", "LMB": "L", "RFS": "S", "RMB": "S"}
_PREFIXES = {"DEPTH": "↧", "DEEP": "↧", "DP": "↧", "SQUARE": "□", "×": "X"}
_FRACTIONS = str.maketrans(
    {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
    | {"-": " "}
)
_WORDED = {"THR": "THRU", "NEA": "NEAR SIDE", "FAR": "FAR SIDE", "BOT": "BOTH SIDES"}


class Malformed(Exception):
    """Text that the grammar lets through, but that says nothing definite."""

    def __init__(self, span: Span, message: str) -> None:
        super().__init__(message)
        self.span = span


def kind_of(item: Item) -> str:
    """The name of a token's terminal, or of a subtree's rule."""
    return item.type if isinstance(item, Token) else item.data


def words(token: str) -> str:
    return " ".join(token.upper().split())


def prefix(token: Token) -> str:
    """The canonical form of what stands before a value."""
    if token.type in ("SHAPE", "TRAILING_DIA"):
        return "S⌀" if token[0] in "Ss" else "⌀"
    return _PREFIXES.get(words(token), words(token))


def tokens_of(item: Item) -> list[Token]:
    if isinstance(item, Token):
        return [item]
    tokens = []
    for child in item.children:
        tokens += [child] if isinstance(child, Token) else tokens_of(child)
    return tokens


def own_tokens(item: Item) -> list[Token]:
    """Without those of its subtrees."""
    children = [] if isinstance(item, Token) else item.children
    return [child for child in children if isinstance(child, Token)]


def subtrees(item: Item, rule: str) -> list[Parsed]:
    children = [] if isinstance(item, Token) else item.children
    return [child for child in children if not isinstance(child, Token) and child.data == rule]


def signed_axis(token: Token) -> str:
    """`+z` for `Z`."""
    return ("-" if token[0] == "-" else "+") + token[-1].lower()


class Line(NamedTuple):
    """Where one line lies in the whole text."""

    number: int
    offset: int
    sources: list[tuple[int, int]] | None  # as in `spellings.Translation`

    def between(self, start: int, end: int) -> Span:
        if self.sources:
            last = len(self.sources) - 1
            start, end = self.sources[min(start, last)][0], self.sources[min(end - 1, last)][1]
        return Span(self.offset + start, self.offset + end, self.number, start + 1)

    def span(self, first: Item, last: Item | None = None) -> Span:
        last = first if last is None else last
        while not isinstance(first, Token):
            first = first.children[0]
        while not isinstance(last, Token):
            last = last.children[-1]
        start, end = first.start_pos or 0, last.end_pos or 0
        number, offset, sources = self
        if sources:
            return self.between(start, end)
        # Every node comes through here, and this is twice as fast as calling `Span`.
        return tuple.__new__(Span, (offset + start, offset + end, number, start + 1))

    def numeral(self, digits: Token, sign: Token | None = None) -> Number:
        span = self.span(sign or digits, digits)
        if len(digits) > MAX_DIGITS:
            raise Malformed(span, f"a number may have at most {MAX_DIGITS} digits")
        text = digits.replace(",", ".")
        if digits.type in ("DEPTH_VALUE", "CIRCLE_VALUE"):
            text = text.lstrip("-xX×⌀Øø∅").strip()
            if not re.fullmatch(r"[0-9]+\.?|[0-9]*\.[0-9]+|(?:[0-9]+ )?[0-9]+/[1-9][0-9]?", text):
                raise Malformed(span, "expected a number, such as 12, .25 or 3/8")
        elif digits.type == "FRACTION":
            text = " ".join(text.translate(_FRACTIONS).split())
        elif digits.type == "ANGLE":
            text = re.sub(r"(?i)º|deg", "°", "".join(text.split()))
            text = text.replace("′", "'").replace("″", '"')
        return Number(sign + text if sign else text, span=span)

    def numerals(self, tokens: list[Token]) -> list[Number]:
        """Every number among the tokens, each with the sign before it."""
        found, sign = [], None
        for token in tokens:
            if token.type in ("NUMBER", "DOT_NUMBER", "ANGLE", "LIMIT", "FRACTION", "CIRCLE_VALUE"):
                found.append(self.numeral(token, sign))
            sign = token if token.type == "SIGN" else None
        return found

    def mark(self, item: Item) -> Mark:
        if isinstance(item, Token) and item.type == "FILTER":
            text = re.sub(" ?[xX×] ?", "x", item).replace(",", ".").replace("--", "- -")
            return Mark("FILTER", text=text, span=self.span(item))
        if isinstance(item, Token):
            return Mark(_mark_name(item), span=self.span(item))
        tokens = tokens_of(item)
        numbers = self.numerals(tokens)
        shape = next((prefix(token) for token in tokens if token.type == "SHAPE"), "")
        if item.data == "maximum":
            name = "MAX"
        else:
            name = "[]" if tokens[0].type == "EXACT" else _mark_name(tokens[0])
        return Mark(name, numbers[0] if numbers else None, shape, span=self.span(item))


def _mark_name(token: Token) -> str:
    if token.type in ("ORIENT_ONLY", "DATUM_QUALIFIER"):
        return "[TRANSLATE]" if token.value == "▷" else token.upper()
    name = _CIRCLED.get(token[0]) or token.strip("()<>").strip().upper()
    return _WORDED.get(name.removeprefix("FROM ")[:3]) or _MATERIAL.get(name, name)
