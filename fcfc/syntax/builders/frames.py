"""Builds frames from Lark's parse of them."""

import re

from attrs import evolve
from lark import Token

from fcfc.standards.characteristics import COMPOSITE, Characteristic
from fcfc.syntax.builders.geometry import build_direction
from fcfc.syntax.builders.tokens import (
    Item,
    Line,
    Malformed,
    Parsed,
    kind_of,
    prefix,
    tokens_of,
    words,
)
from fcfc.syntax.tree import Datum, Frame, Indication, Mark, Note, Reference, Row, Zone

_CHARACTERISTICS = {each.name: each for each in Characteristic}  # as their terminals are named


def build_frames(line: Line, parsed: Parsed, starts_line: bool) -> list[Frame]:
    """The frames in a run that slashes hold together."""
    openings = [i for i, item in enumerate(parsed.children) if kind_of(item) in _CHARACTERISTICS]
    ends = [*openings[1:], len(parsed.children)]
    return [
        _frame(line, parsed.children[start:end], starts_line and start == openings[0])
        for start, end in zip(openings, ends, strict=True)
    ]


def _frame(line: Line, items: list[Item], starts_line: bool) -> Frame:
    symbol = items[0]
    characteristic = _CHARACTERISTICS[kind_of(symbol)]
    rows: list[Row] = []
    bare = False  # the last row is a value and nothing else
    for item in items[1:]:
        if isinstance(item, Token):
            if item.type == "TEXT":
                span = line.between(item.start_pos or 0, (item.start_pos or 0) + len(item.rstrip()))
                note = Note(item.rstrip(), after_slash=True, span=span)
                last = rows[-1]
                rows[-1] = evolve(last, adjacent=(*last.adjacent, note), span=last.span.to(span))
                bare = False
            continue
        row = _row(line, item)
        if rows and (basis := _basis(line, item, row, rows[-1], characteristic, bare)):
            rows[-1], bare = _with_basis(rows[-1], basis, row), False
        else:
            rows.append(row)
            bare = len(item.children) == 1
    for row in rows:
        if row.zone.value is None and not row.zone.mark("[]"):
            raise Malformed(row.span, "expected a tolerance value, or a virtual size in brackets")
    at = line.span(symbol)
    return Frame(characteristic, tuple(rows), starts_line, at, span=at.to(rows[-1].span))


def _basis(
    line: Line, parsed: Parsed, row: Row, above: Row, characteristic: Characteristic, bare: bool
) -> Mark | None:
    """The unit basis that follows a slash, unless what follows is a row of its own."""
    if parsed.data == "area":
        square = kind_of(parsed.children[0]) == "SQUARE"
        sides = line.numerals(tokens_of(parsed)[: 2 if square else 3])
        return Mark("/", sides[0], by=sides[-1], span=sides[0].span.to(sides[-1].span))
    value, tolerance = row.zone.value, above.zone.value
    if value is None or tolerance is None or value.value <= tolerance.value:
        return None  # no zone is wider than the length that it is measured over
    if characteristic is Characteristic.POSITION and row.zone.shape:
        return None
    if bare or not (characteristic in COMPOSITE or row.datums or row.zone.marks):
        return Mark("/", value, row.zone.shape, span=line.span(parsed.children[0]))
    return None


def _with_basis(row: Row, basis: Mark, rest: Row) -> Row:
    span = row.zone.span if row.datums else row.zone.span.to(rest.zone.span)
    zone = evolve(row.zone, marks=(*row.zone.marks, basis, *rest.zone.marks), span=span)
    return Row(
        zone,
        row.datums + rest.datums,
        row.adjacent + rest.adjacent,
        row.datums_first,
        row.barred or rest.barred,
        row.across or rest.across,
        span=row.span.to(rest.span),
    )


def _row(line: Line, parsed: Parsed) -> Row:
    shape, value, trailing, across = "", None, False, None
    marks: list[Mark] = []
    datums: list[Datum] = []
    adjacent: list[Indication | Note] = []
    section: list[Item] = []  # the zone section as written, without a CZ that trails the datums
    closed = False
    items = [item for item in parsed.children if kind_of(item) != "BAR"]
    for item in items:
        kind = kind_of(item)
        if kind == "datum" and not isinstance(item, Token):
            datums.append(_datum(line, item))
        elif kind == "INDICATION":
            adjacent.append(Indication(words(str(item)), span=line.span(item)))
        elif kind == "across":
            if across:
                raise Malformed(line.span(item), "a zone has one `across`; write a frame for each")
            across = build_direction(line, item)
        elif kind in ("NOTE", "PLACES"):
            text = str(item)[1:-1] if str(item)[0] == "(" else re.sub("[()]", " ", str(item))
            adjacent.append(Note(text.strip(), span=line.span(item)))
        else:
            if kind == "extent":
                tokens = tokens_of(item)
                trailing = tokens[-1].type == "TRAILING_DIA"
                if trailing or tokens[0].type == "SHAPE":
                    shape = prefix(tokens[-1 if trailing else 0])
                value = next(iter(line.numerals(tokens)), None)
            elif kind not in ("NUMBER", "BY", "SQUARE"):
                marks.append(line.mark(item))
            if not closed:
                section.append(item)
            continue
        closed = bool(section)
    zone = Zone(shape, value, trailing, marks=tuple(marks), span=line.span(section[0], section[-1]))
    span = line.span(items[0], items[-1])
    _require_one_datum_a_compartment(line, parsed)
    legacy, barred = parsed.data == "legacy_row", len(items) < len(parsed.children)
    return Row(zone, tuple(datums), tuple(adjacent), legacy, barred, across, span=span)


def _require_one_datum_a_compartment(line: Line, parsed: Parsed) -> None:
    """In `| B M |` the M was meant as a modifier, and must not become one more datum."""
    items = parsed.children
    for bar, first, second in zip(items, items[1:], items[2:], strict=False):
        if kind_of(bar) == "BAR" and kind_of(first) == kind_of(second) == "datum":
            assert not isinstance(second, Token)
            if (label := _datum(line, second).label) in ("M", "L", "S"):
                advice = f"for the modifier write ({label}); for a datum put `|` before it"
                raise Malformed(line.span(second), f"{label} shares a compartment: {advice}")


def _datum(line: Line, parsed: Parsed) -> Datum:
    members, marks = [], []
    for item in parsed.children:
        kind = kind_of(item)
        if kind == "reference" and not isinstance(item, Token):
            letter, *modifiers = item.children
            own = tuple(map(line.mark, modifiers))
            members.append(Reference(str(letter), marks=own, span=line.span(item)))
        elif kind not in ("GROUP", "HYPHEN", "CLOSE"):
            marks.append(line.mark(item))
    span = members[0].span if len(parsed.children) == 1 else line.span(parsed)
    return Datum(tuple(members), marks=tuple(marks), span=span)
