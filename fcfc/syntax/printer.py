"""Tree to text, in canonical form."""

import re
from collections.abc import Iterator
from enum import StrEnum
from itertools import pairwise

from fcfc.standards.characteristics import SPELLING
from fcfc.syntax.tree import (
    AssemblyStatement,
    Datum,
    Direction,
    Feature,
    Frame,
    Gap,
    Indication,
    Link,
    Mark,
    Mate,
    Note,
    Number,
    Part,
    Point,
    Row,
    Setting,
    Size,
    Spec,
    Statement,
    Tolerance,
    Zone,
)

INDENT = "    "


class Style(StrEnum):
    KEYWORDS = "keywords"  # POS ⌀0.15 CZ M A B(M)
    SYMBOLS = "symbols"  # ⌖ | ⌀0.15 CZ Ⓜ | A | BⓂ
    ASCII = "ascii"  # POS DIA 0.15 CZ M A B(M)


_ASCII = {
    **{"⌀": "DIA ", "S⌀": "SDIA ", "±": "+/-", "↧": "DEPTH ", "□": "SQUARE "},
    **{"⌴": "CBORE ", "⌵": "CSK "},
}
_UNITS = {"": "", "mm": " mm", "in": '"'}
_PARENTHESISED = frozenset("LP LS GG GX GN GC CC CA CV SX SN SA SM SD SR SQ".split())  # noqa: SIM905


def print_spec(spec: Spec, style: Style = Style.KEYWORDS) -> str:
    """The whole text. Comments stay on their lines, and a run of blank lines becomes one."""
    bad = {error.span.line: error.text for error in spec.errors}
    written = [
        (number, text)
        for statement in spec.statements
        for number, text in statement_lines(statement, style)
        if number not in bad
    ] + list(bad.items())
    comments = {comment.span.line: comment for comment in spec.comments}
    for index, (number, text) in enumerate(written):
        if number and (comment := comments.pop(number, None)):
            written[index] = (number, f"{text}  {comment.text}")
    for number, comment in comments.items():
        written.append((number, (INDENT if comment.span.column > 1 else "") + comment.text))
    if spec.comments or spec.errors:
        written.sort(key=lambda entry: entry[0])
    out, previous = [], None
    for number, text in written:
        if previous and number > previous + 1:
            out.append("\n")
        out.append(text + "\n")
        previous = number
    return "".join(out)


def statement_lines(statement: Statement, style: Style) -> Iterator[tuple[int, str]]:
    """A statement's lines, each with the number that it had in the source."""
    if isinstance(statement, Setting):
        value = statement.value.replace("±", _symbol("±", style))
        if style is Style.ASCII:
            value = re.sub("(?<=[0-9])°(?![A-Za-z])", "deg", value)
        yield statement.span.line, f"{statement.keyword} {value}"
        return
    if not isinstance(statement, Feature):
        words = filter(None, _assembly_words(statement, style))
        yield statement.span.line, INDENT * isinstance(statement, Link) + " ".join(words)
        return
    number, text = statement.span.line, print_head(statement, style)
    joint = "; " if _describes(statement) else " " if text else ""
    for demand in statement.demands:
        text, joint = text + joint + demand.text, "; "
    for frame in statement.frames:
        if frame.starts_line and (text or frame.span.line != number):
            yield number, text
            number, text, joint = frame.span.line, INDENT, ""
        text += joint + print_frame(frame, style)
        joint = "; "
    yield number, text


def _assembly_words(statement: AssemblyStatement, style: Style) -> Iterator[str | None]:
    match statement:
        case Part(name, file, at, turns):
            yield f'part {name}: "{file}"'
            yield f"at {print_point(at, style)}" if at else None
            yield "turned" * bool(turns)
            yield from (f"{turn.axis.lstrip('+')} {_number(turn.angle, style)}" for turn in turns)
        case Mate(name, ends, bolt, press):
            yield from ("mate", name and f"{name}:", *(end.name for end in ends))
            yield f"with {_symbol('⌀', style)}{bolt.text}" if bolt else "press" * press
        case Gap(name, between, limits):
            yield f"gap {name}:"
            yield between and f"between {between[0].name} {between[1].name}"
            yield _limits(limits, style) if limits else None
        case Link(sense, size, count, label):
            yield from (sense, label and f"{label}:", f"{count}x" if count else None)
            yield print_size(size, style)


def _limits(limits: Size, style: Style) -> str:
    if limits.tolerance and limits.tolerance.form == "range":
        ends = limits.nominal.text, limits.tolerance.numbers[0].text
        return (" to " if any(end[0] in "+-" for end in ends) else "-").join(ends)
    return print_size(limits, style)


def _describes(feature: Feature) -> bool:
    return bool(feature.kind or feature.sizes or any(_geometry(feature, Style.KEYWORDS)))


def print_head(feature: Feature, style: Style = Style.KEYWORDS) -> str:
    """A feature without its frames."""
    before, after = feature.sizes[: feature.thread_at], feature.sizes[feature.thread_at :]
    notes = ["TYP"] * feature.typical + [f"({note.text})" for note in feature.notes]
    geometry = list(_geometry(feature, style))
    parts = [
        f"datum {feature.label}:" if feature.label else feature.name and f"{feature.name}:",
        feature.count and f"{feature.count}x",
        feature.kind,
        before and _sizes(before, style) + ",",
        feature.thread,
        feature.side,
        *(print_mark(mark, style) for mark in feature.thread_marks),
        _sizes(after, style, bool(before or feature.thread_marks)),
        *(notes + geometry if feature.sizes else geometry + notes),
    ]
    return " ".join(part for part in parts if part).replace(" , ", ", ", bool(feature.thread))


def _sizes(sizes: tuple[Size, ...], style: Style, continued: bool = False) -> str:
    text = ""
    for size in sizes:
        follows = size.recess or not (size.role or size.prefix in ("", "R", "SR", "CR", "C"))
        if text or (continued and not follows):
            text += " " if follows else ", "
        text += print_size(size, style)
    return text


def _geometry(feature: Feature, style: Style) -> Iterator[str]:
    if feature.at:
        yield "at " + " ".join(print_point(point, style) for point in feature.at)
    if circle := feature.circle:
        yield f"on {_symbol('⌀', style)}{circle.diameter.text}"
        if circle.centre:
            yield f"at {print_point(circle.centre, style)}"
        if circle.start:
            yield f"from {_number(circle.start, style)}"
    if feature.between:
        yield "between " + " ".join(member.name for member in feature.between)
    yield from (_direction(each, style) for each in (feature.direction, feature.lengthwise) if each)
    if feature.length:
        yield f"length {feature.length.text}"
    if feature.shorter_side:
        yield f"side {feature.shorter_side.text}"
    if feature.outline:
        sides = [side.text for side in feature.outline.sides]
        yield f"extent {_symbol('⌀', style) if len(sides) == 1 else ''}{' x '.join(sides)}"
    if feature.targets:
        yield "targets"
    for target in feature.targets:
        yield print_point(target.point, style)
        if target.diameter:
            yield _symbol("⌀", style) + target.diameter.text
        if target.normal:
            yield _direction(target.normal, style)


def _direction(direction: Direction, style: Style) -> str:
    vector = direction.vector
    shown = vector if isinstance(vector, str) else print_point(vector, style)
    return f"{direction.keyword} {shown}"


def print_point(point: Point, style: Style = Style.KEYWORDS) -> str:
    values = (c.number.text + _tolerance(c.tolerance, style) for c in point.coordinates)
    return f"({', '.join(values)})"


def print_size(size: Size, style: Style = Style.KEYWORDS) -> str:
    prefix = _symbol(size.prefix, style) + (" " if size.prefix.endswith(("X", "DIA")) else "")
    recess = "SF " if size.recess == "SF" else _symbol(size.recess, style)
    text = recess + prefix + _number(size.nominal, style) + _UNITS[size.unit]
    text += _tolerance(size.tolerance, style) + " DIA" * size.stray_dia
    text += "".join(" " + print_mark(mark, style) for mark in size.marks)
    if size.role and (size.recess or size.prefix not in ("", "⌀", "S⌀", "R", "SR", "CR")):
        return f"{text} {'BSC' if size.role == 'exact' else 'REF'}"
    return {"": text, "auxiliary": f"({text})", "exact": f"[{text}]"}[size.role]


def _tolerance(tolerance: Tolerance | None, style: Style) -> str:
    if tolerance is None:
        return ""
    numbers = "/".join(_number(number, style) for number in tolerance.numbers)
    match tolerance.form:
        case "±":
            return f" {_symbol('±', style)}{numbers}"
        case "deviations":
            return f" {numbers}"
        case "range":
            return tolerance.text + numbers
        case "fit":
            return f" {tolerance.text}"
    return f" {tolerance.form}"


def print_frame(frame: Frame, style: Style = Style.KEYWORDS) -> str:
    keyword, symbol = SPELLING[frame.characteristic]
    # A datum called M, L or R could be taken for a modifier without the bars.
    barred = style is Style.SYMBOLS or any(
        datum.members[0].label in ("M", "L", "R", "S") for row in frame.rows for datum in row.datums
    )
    bar = " | " if barred else " "
    rows = [_row(row, style, bar) for row in frame.rows]
    for index, (row, below) in enumerate(pairwise(frame.rows)):
        wider = (
            row.zone.value and below.zone.value and below.zone.value.value > row.zone.value.value
        )
        if wider and not (row.datums or row.zone.marks or row.adjacent or row.across):
            rows[index] += " |"  # or else the next row would be read as this one's unit basis
    return (symbol if style is Style.SYMBOLS else keyword) + bar + " / ".join(rows)


def _row(row: Row, style: Style, bar: str) -> str:
    text = bar.join([print_zone(row.zone, style), *(print_datum(d, style) for d in row.datums)])
    across = [_direction(row.across, style)] if row.across else []
    return " ".join([text, *across, *map(print_adjacent, row.adjacent)])


def print_adjacent(adjacent: Indication | Note) -> str:
    if isinstance(adjacent, Indication):
        return adjacent.text
    return f"/ {adjacent.text}" if adjacent.after_slash else f"({adjacent.text})"


def print_zone(zone: Zone, style: Style = Style.KEYWORDS) -> str:
    text = (_symbol(zone.shape, style) + (zone.value.text if zone.value else "")).rstrip()
    material = zone.mark("M", "L", "S")
    previous = None
    for mark in zone.marks:
        bare = (mark is material and mark.name != "S") or (
            mark.name == "R" and material is not None and previous is material
        )
        shown = mark.name if bare and style is not Style.SYMBOLS else print_mark(mark, style)
        text += shown if mark.name == "/" or not text else f" {shown}"
        previous = mark
    return text


def print_datum(datum: Datum, style: Style = Style.KEYWORDS) -> str:
    def marks(node: tuple[Mark, ...]) -> str:
        return "".join(print_mark(mark, style) for mark in node)

    text = "-".join(member.label + marks(member.marks) for member in datum.members)
    return f"({text}){marks(datum.marks)}" if datum.marks else text


def print_mark(mark: Mark, style: Style = Style.KEYWORDS) -> str:
    value = _symbol(mark.shape, style) + (mark.value.text if mark.value else "")
    match mark.name:
        case "/":
            return f"/{value}x{mark.by.text}" if mark.by else f"/{value}"
        case "[]":
            return f"[{value}]"
        case "FILTER":
            return mark.text or "filter"
        case "MAX":
            return f"{value} MAX"
        case "ST" | "CF":
            return f"<{mark.name}>"
        case letter if len(letter) == 1 and style is Style.SYMBOLS:
            return chr(ord("Ⓐ") + ord(letter) - ord("A")) + value
        case name if len(name) == 1 or name in _PARENTHESISED:
            return f"({name}){value}"
    return mark.name + value


def as_drawn(text: str) -> str:
    """Printed text with the ▷ of a drawing, which every style spells out."""
    return text.replace("[TRANSLATE]", "▷")


def _symbol(symbol: str, style: Style) -> str:
    return _ASCII.get(symbol, symbol) if style is Style.ASCII else symbol


def _number(number: Number, style: Style) -> str:
    return number.text.replace("°", "deg") if style is Style.ASCII else number.text
