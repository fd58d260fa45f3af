"""One size or count, from its tokens."""

import re
from typing import Any

from lark import Token

from fcfc.syntax.builders.geometry import build_tolerance
from fcfc.syntax.builders.tokens import Item, Line, Malformed, Parsed, prefix, tokens_of
from fcfc.syntax.tree import Size, Tolerance

MAX_COUNT = 10_000


def build_count(line: Line, token: Token) -> int:
    digits = re.sub("[^0-9]", "", token)
    if len(digits) > 9 or not 1 <= int(digits) <= MAX_COUNT:
        raise Malformed(line.span(token), f"a count must be from 1 to {MAX_COUNT:,}")
    return int(digits)


def build_size(line: Line, parsed: Parsed) -> Size:
    found: dict[str, Any] = {"prefix": ""}
    marks, sign = [], None
    for item in parsed.children:
        if not isinstance(item, Token) or item.type in ("FIT", "THREADLIKE_FIT", "BOUND"):
            if "tolerance" in found:
                raise Malformed(line.span(item), "the depth's tolerance is given twice")
            found["tolerance"] = build_size_tolerance(line, item, found["prefix"])
        elif item.type in ("NUMBER", "ANGLE", "FRACTION", "DEPTH_VALUE"):
            found["nominal"] = line.numeral(item, sign)
        elif item.type == "SIGN":
            sign = item
        elif item.type in ("SHAPE", "PREFIX", "RADIUS"):
            found["prefix"] = prefix(item)
        elif item.type == "TRAILING_DIA":
            if found["prefix"] in ("", "X"):  # in `20 LONG X 5 DIA` the X only joins two sizes
                found["prefix"] = "⌀"
            found["stray_dia"] = not found["prefix"].endswith(("⌀", "DIA"))
        elif item.type in ("DEEP", "FULL_THREAD"):
            found["prefix"] = "X" if item[0] in "Ll" else "↧"
        elif item.type == "UNIT":
            unit = "mm" if item.lower() == "mm" else "in"
            if found.setdefault("unit", unit) != unit:
                raise Malformed(line.span(item), "give a size and its tolerance in one unit")
        elif item.type == "SIZE_MODIFIER":
            marks.append(line.mark(item))
        elif item.type in ("AUXILIARY", "EXACT"):
            found["role"] = item.type.lower()
    return Size(**found, marks=tuple(marks), span=line.span(parsed))


def build_size_tolerance(line: Line, item: Item, of: str) -> Tolerance:
    span = line.span(item)
    if not isinstance(item, Token):
        tokens = tokens_of(item)
        if of == "↧" and any(token.type == "SHAPE" for token in tokens):
            raise Malformed(span, "part the steps of a hole with a comma: `M6 ↧12, ⌀5 ↧15`")
        return build_tolerance(line, tokens)
    if item.type == "BOUND":
        return Tolerance("MIN" if item.upper().startswith("MIN") else "MAX", span=span)
    return Tolerance("fit", text=item.replace(" ", ""), span=span)
