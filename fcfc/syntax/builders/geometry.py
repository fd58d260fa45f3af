"""Builds tolerances, points and the other parts of a feature's nominal geometry."""

from lark import Token

from fcfc.syntax.builders.tokens import (
    Item,
    Line,
    Malformed,
    Parsed,
    own_tokens,
    signed_axis,
    subtrees,
    tokens_of,
)
from fcfc.syntax.tree import (
    BoltCircle,
    Coordinate,
    Direction,
    Member,
    Number,
    Outline,
    Point,
    Target,
    Tolerance,
)


def build_tolerance(line: Line, tokens: list[Token]) -> Tolerance:
    numbers, span = tuple(line.numerals(tokens)), line.span(tokens[0], tokens[-1])
    if tokens[0].type == "PLUS_MINUS":
        return Tolerance("±", numbers, span=span)
    if tokens[0].type in ("DASH", "SLASH"):
        return Tolerance("range", numbers, str(tokens[0]), span=span)
    for number in numbers:
        if number.text[0] not in "+-" and (number.value or len(numbers) == 1):
            hint = f"+{number.text}, -{number.text} or ±{number.text}"
            raise Malformed(number.span, f"a deviation needs its sign: {hint}")
    return Tolerance("deviations", numbers, span=span)


def build_points(line: Line, item: Item) -> list[Point]:
    return [_point(line, point) for point in subtrees(item, "point")]


def _point(line: Line, parsed: Parsed) -> Point:
    coordinates = []
    for item in parsed.children:
        if not isinstance(item, Token):
            tokens = tokens_of(item)
            sign = tokens.pop(0) if tokens[0].type == "SIGN" else None
            number = line.numeral(tokens.pop(0), sign)
            tolerance = build_tolerance(line, tokens) if tokens else None
            span = line.span(item) if tokens else number.span
            coordinates.append(Coordinate(number, tolerance, span=span))
    if len(coordinates) not in (2, 3):
        message = "a point is (x, y) or (x, y, z); with decimal commas, write (50,5; 30,5)"
        raise Malformed(line.span(parsed), message)
    return Point(tuple(coordinates), span=line.span(parsed))


def build_circle(line: Line, item: Item) -> BoltCircle:
    own = own_tokens(item)
    diameter, *start = line.numerals(own)
    centre = next(iter(build_points(line, item)), None)
    if any(token.type == "UNIT" for token in own):
        raise Malformed(diameter.span, "a bolt circle carries no unit; the `units` line gives it")
    worded = any(token.type == "BOLT_CIRCLE" for token in own)
    return BoltCircle(diameter, centre, next(iter(start), None), worded, span=line.span(item))


def build_direction(line: Line, item: Item) -> Direction:
    keyword, axis, *_ = tokens_of(item)
    vector: str | Point
    if axis.type == "AXIS":
        vector = signed_axis(axis)
    else:
        (vector,) = build_points(line, item)
        if not any(coordinate.number.value for coordinate in vector.coordinates):
            raise Malformed(vector.span, "a direction cannot be all zeros")
    return Direction(keyword.lower(), vector, span=line.span(item))


def build_length(line: Line, item: Item) -> tuple[str, Number]:
    keyword, digits = tokens_of(item)
    return "length" if keyword.lower() == "length" else "shorter_side", line.numeral(digits)


def build_between(line: Line, item: Item) -> tuple[Member, Member]:
    first, second = (
        Member(str(token), span=line.span(token))
        for token in tokens_of(item)
        if token.type == "MEMBER"
    )
    return first, second


def build_outline(line: Line, item: Item) -> Outline:
    sides = tuple(line.numerals(tokens_of(item)))
    if not all(side.value for side in sides):
        raise Malformed(line.span(item), "an extent cannot be zero")
    return Outline(sides, span=line.span(item))


def build_targets(line: Line, item: Item) -> tuple[Target, ...]:
    return tuple(_target(line, target) for target in subtrees(item, "target"))


def _target(line: Line, parsed: Parsed) -> Target:
    (point,) = build_points(line, parsed)
    diameter = next(iter(line.numerals(own_tokens(parsed))), None)
    normal = next((build_direction(line, each) for each in subtrees(parsed, "direction")), None)
    return Target(point, diameter, normal, span=line.span(parsed))
