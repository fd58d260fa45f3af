"""Builds a feature statement from Lark's parse of its line."""

from collections.abc import Callable
from typing import Any, Literal

from lark import Token

from fcfc.syntax.frames import build_frames
from fcfc.syntax.tokens import Item, Line, Malformed, Parsed, kind_of, prefix, tokens_of
from fcfc.syntax.tree import (
    BoltCircle,
    Coordinate,
    Direction,
    Feature,
    Frame,
    Note,
    Number,
    Point,
    Size,
    Tolerance,
)

MAX_COUNT = 10_000

_ROLES: dict[str, Literal["auxiliary", "exact"]] = {"AUXILIARY": "auxiliary", "EXACT": "exact"}


def build_feature(line: Line, parsed: Parsed, indented: bool) -> Feature:
    fields: dict[str, Any] = {}
    sizes: list[Size] = []
    notes: list[Note] = []
    frames: list[Frame] = []
    head: list[Item] = []
    for item in parsed.children:
        kind = kind_of(item)
        if kind == "SEMICOLON":
            continue
        if kind == "frames" and not isinstance(item, Token):
            frames += build_frames(line, item, indented and not head and not frames)
            continue
        if not frames:
            head.append(item)
        if kind in ("size", "further_size") and not isinstance(item, Token):
            sizes.append(_size(line, item))
        elif kind == "NOTE":
            notes.append(Note(str(item)[1:-1].strip(), span=line.span(item)))
        elif kind in _FIELDS:
            name, value = _FIELDS[kind](line, item)
            if name in fields:
                raise Malformed(line.span(item), f"the feature's {_SPOKEN[name]} is given twice")
            fields[name] = value
    span = line.span(parsed)
    if not (frames or sizes or fields.keys() - {"count"}):
        raise Malformed(span, "expected a feature or a frame")
    if "thread" in fields:
        fields["kind"] = "thread"
    if "at" in fields and "circle" in fields:
        raise Malformed(fields["circle"].span, "give either `at` points or a bolt circle")
    return Feature(
        **fields,
        sizes=tuple(sizes),
        notes=tuple(notes),
        frames=tuple(frames),
        head=line.span(head[0], head[-1]) if head else span._replace(end=span.start),
        span=span,
    )


def _count(line: Line, item: Item) -> tuple[str, int]:
    digits = str(item)[:-1].strip()
    if len(digits) > 9 or not 1 <= int(digits) <= MAX_COUNT:
        raise Malformed(line.span(item), f"a count must be from 1 to {MAX_COUNT:,}")
    return "count", int(digits)


def _size(line: Line, parsed: Parsed) -> Size:
    found: dict[str, Any] = {"prefix": ""}
    marks = []
    for item in parsed.children:
        if not isinstance(item, Token):
            found["tolerance"] = _tolerance(line, tokens_of(item), item.data)
        elif item.type in ("NUMBER", "ANGLE"):
            found["nominal"] = line.numeral(item)
        elif item.type in ("SHAPE", "PREFIX", "RADIUS", "TRAILING_DIA"):
            found["prefix"] = found["prefix"] or prefix(item)
        elif item.type == "RECESS":
            found["recess"] = prefix(item)
        elif item.type == "FIT":
            found["tolerance"] = Tolerance("fit", text=str(item), span=line.span(item))
        elif item.type == "BOUND":
            bound: Literal["MIN", "MAX"] = "MIN" if item.upper() == "MIN" else "MAX"
            found["tolerance"] = Tolerance(bound, span=line.span(item))
        elif item.type == "SIZE_MODIFIER":
            marks.append(line.mark(item))
        elif item.type in _ROLES:
            found["role"] = _ROLES[item.type]
    return Size(**found, marks=tuple(marks), span=line.span(parsed))


def _tolerance(line: Line, tokens: list[Token], rule: str) -> Tolerance:
    numbers, span = tuple(line.numerals(tokens)), line.span(tokens[0], tokens[-1])
    if tokens[0].type == "PLUS_MINUS":
        return Tolerance("±", numbers, span=span)
    if rule == "range":
        return Tolerance("range", numbers, str(tokens[0]), span=span)
    for number in numbers:
        if number.text[0] not in "+-" and (number.value or len(numbers) == 1):
            hint = f"+{number.text}, -{number.text} or ±{number.text}"
            raise Malformed(number.span, f"a deviation needs its sign: {hint}")
    return Tolerance("deviations", numbers, span=span)


def _points(line: Line, item: Item) -> list[Point]:
    children = [] if isinstance(item, Token) else item.children
    return [_point(line, child) for child in children if not isinstance(child, Token)]


def _point(line: Line, parsed: Parsed) -> Point:
    coordinates = []
    for item in parsed.children:
        if not isinstance(item, Token):
            tokens = tokens_of(item)
            sign = tokens.pop(0) if tokens[0].type == "SIGN" else None
            number = line.numeral(tokens.pop(0), sign)
            tolerance = _tolerance(line, tokens, item.data) if tokens else None
            span = line.span(item) if tokens else number.span
            coordinates.append(Coordinate(number, tolerance, span=span))
    if len(coordinates) not in (2, 3):
        message = "a point is (x, y) or (x, y, z); with decimal commas, write (50,5; 30,5)"
        raise Malformed(line.span(parsed), message)
    return Point(tuple(coordinates), span=line.span(parsed))


def _circle(line: Line, item: Item) -> tuple[str, BoltCircle]:
    own = [] if isinstance(item, Token) else [t for t in item.children if isinstance(t, Token)]
    diameter, *start = line.numerals(own)
    centre = next(iter(_points(line, item)), None)
    return "circle", BoltCircle(diameter, centre, next(iter(start), None), span=line.span(item))


def _direction(line: Line, item: Item) -> tuple[str, Direction]:
    keyword, axis, *_ = tokens_of(item)
    vector: str | Point
    if axis.type == "AXIS":
        vector = ("-" if axis[0] == "-" else "+") + axis[-1].lower()
    else:
        (vector,) = _points(line, item)
        if not any(coordinate.number.value for coordinate in vector.coordinates):
            raise Malformed(vector.span, "a direction cannot be all zeros")
    return "direction", Direction(keyword.lower(), vector, span=line.span(item))


def _length(line: Line, item: Item) -> tuple[str, Number]:
    keyword, digits = tokens_of(item)
    return "length" if keyword.lower() == "length" else "shorter_side", line.numeral(digits)


_FIELDS: dict[str, Callable[[Line, Item], tuple[str, object]]] = {
    "NAME": lambda line, item: ("name", str(item)),
    "LETTER": lambda line, item: ("label", str(item)),
    "COUNT": _count,
    "KIND": lambda line, item: ("kind", str(item).lower()),
    "SIDE": lambda line, item: ("side", str(item).lower()),
    "THREAD": lambda line, item: ("thread", " ".join(str(item).replace("×", "x").split())),
    "QUOTED": lambda line, item: ("thread", str(item)),
    "at": lambda line, item: ("at", tuple(_points(line, item))),
    "circle": _circle,
    "direction": _direction,
    "length": _length,
}
_SPOKEN = {
    "at": "location",
    "circle": "bolt circle",
    "direction": "direction",
    "length": "length",
    "shorter_side": "side",
}
