"""Builds a part, a mate, a gap or a line of a chain from Lark's parse of its line."""

from collections.abc import Callable

from lark import Token

from fcfc.syntax.builders import geometry
from fcfc.syntax.builders.sizes import build_count, build_size, build_size_tolerance
from fcfc.syntax.builders.tokens import (
    Line,
    Malformed,
    Parsed,
    kind_of,
    own_tokens,
    signed_axis,
    subtrees,
    tokens_of,
)
from fcfc.syntax.tree import AssemblyStatement, Gap, Link, Mate, Part, Size, Tolerance, Turn


def _own(parsed: Parsed) -> dict[str, Token]:
    return {token.type: token for token in own_tokens(parsed)}


def _name(parsed: Parsed) -> str | None:
    return str(name) if (name := _own(parsed).get("NAME")) else None


def _part(line: Line, parsed: Parsed, written: str) -> Part:
    """The file's name is taken as written, since its dashes and backslashes are its own."""
    own = _own(parsed)
    if "." in own["NAME"]:
        raise Malformed(line.span(own["NAME"]), "a part's name has no dot: that starts a feature's")
    quoted, at = line.span(own["QUOTED"]), next(iter(geometry.build_points(line, parsed)), None)
    if at and any(each.tolerance for each in at.coordinates):
        raise Malformed(at.span, "a part's place is nominal; its mates say how it varies")
    turns = tuple(_turn(line, each) for each in subtrees(parsed, "turn"))
    file = written[quoted.start - line.offset + 1 : quoted.end - line.offset - 1]
    return Part(str(own["NAME"]), file, at, turns, span=line.span(parsed))


def _turn(line: Line, parsed: Parsed) -> Turn:
    axis, *angle = tokens_of(parsed)
    return Turn(signed_axis(axis), line.numerals(angle)[0], span=line.span(parsed))


def _mate(line: Line, parsed: Parsed, written: str) -> Mate:
    bolt = next(iter(line.numerals(tokens_of(parsed))), None)
    if bolt and (not bolt.value or _own(parsed).get("SHAPE", "⌀")[0] in "Ss"):
        raise Malformed(bolt.span, "give the bolt's diameter, as in `with ⌀10`")
    ends = geometry.build_between(line, parsed)
    return Mate(_name(parsed), ends, bolt, "PRESS" in _own(parsed), span=line.span(parsed))


def _gap(line: Line, parsed: Parsed, written: str) -> Gap:
    own, last = _own(parsed), parsed.children[-1]
    ends = geometry.build_between(line, parsed) if "BETWEEN" in own else None
    limits = None if isinstance(last, Token) else _limits(line, last)
    return Gap(str(own["NAME"]), ends, limits, span=line.span(parsed))


def _limits(line: Line, parsed: Parsed) -> Size:
    first, *others = line.numerals(tokens_of(parsed))
    last = parsed.children[-1]
    if angle := next((number for number in others if number.angular), None):
        raise Malformed(angle.span, "a gap is a length")
    if kind_of(last) == "NUMBER":
        tolerance = Tolerance("range", tuple(others), "-", span=line.span(last))
    else:
        tolerance = build_size_tolerance(line, last, "")
    return Size("", first, tolerance, span=line.span(parsed))


def _link(line: Line, parsed: Parsed, written: str) -> Link:
    own, size = _own(parsed), build_size(line, subtrees(parsed, "size")[0])
    if size.nominal.angular or size.prefix not in ("", "⌀", "R"):
        raise Malformed(size.span, "a chain adds lengths, as in `plus 3x 10 ±0.1`")
    count = build_count(line, own["COUNT"]) if "COUNT" in own else None
    return Link(own["SENSE"].lower(), size, count, _name(parsed), span=line.span(parsed))


#: By the grammar's rule. Each takes the line, its parse and its text.
BUILDERS: dict[str, Callable[[Line, Parsed, str], AssemblyStatement]] = {
    "part": _part,
    "mate": _mate,
    "gap": _gap,
    "link": _link,
}
