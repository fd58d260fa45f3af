"""Writes a draft into its source text, keeping every byte that it can, and proves the result.

A line's frames are a run of pieces. A piece that the source has keeps its spelling, and two that
were neighbours keep what stood between them. Only the rest comes from the printer.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from fcfc.convert.draft import Draft
from fcfc.convert.spelling import TRAILING_DIA, Spelling
from fcfc.errors import FcfcError
from fcfc.standards.characteristics import SPELLING
from fcfc.syntax import tree
from fcfc.syntax.edits import Edit, apply_edits
from fcfc.syntax.parser import lines, parse
from fcfc.syntax.printer import (
    Style,
    print_adjacent,
    print_datum,
    print_frame,
    print_mark,
    statement_lines,
)

Statement = tree.Setting | tree.Feature

_NEXT_FRAME, _NEXT_ROW = "; ", " / "


class Piece(NamedTuple):
    joint: str  # what parts it from the piece before, unless the source says otherwise
    text: str
    span: tree.Span  # NOWHERE for a new one


def code_lines(text: str, spec: tree.Spec) -> dict[int, tuple[int, str]]:
    """By number, each line's offset and its text without the comment."""
    comments = {comment.span.line: comment.span.column - 1 for comment in spec.comments}
    return {n: (start, line[: comments.get(n)].rstrip()) for n, start, line in lines(text)}


def rewritten(draft: Draft, touched: Collection[int]) -> dict[int, str]:
    """The new text of each line that a change touched, without its comment."""
    source = draft.spec.tree
    places = code_lines(draft.text, source)
    found: dict[int, str] = {}
    for old in source.statements:
        if isinstance(old, tree.AssemblyStatement):
            continue
        frames = old.frames if isinstance(old, tree.Feature) else ()
        own = {n: places[n] for n in sorted({old.span.line, *(f.span.line for f in frames)})}
        if not any(number in touched for number in own):
            continue
        new = draft.statement(old)
        spelling = Spelling.of(draft.text, old)
        editable = not source.pasted_lines.intersection(own) and not _interleaved(old)
        written = _edited(own, _edits(old, new, draft, spelling)) if editable else None
        if written is None or not _says(written, new):
            written = _reprinted(own, touched, old, new, spelling)
            if not _says(written, new):
                raise FcfcError(f"line {old.span.line}: its conversion would be read differently")
        found |= {number: text for number, text in written.items() if text != own[number][1]}
    return found


def _says(written: dict[int, str], statement: Statement) -> bool:
    parsed = parse("\n".join(written.values()))
    return not parsed.errors and parsed.statements == (statement,)


def _interleaved(statement: Statement) -> bool:
    """Whether a size stands after a frame, or within the text of another."""
    if not isinstance(statement, tree.Feature):
        return False
    spans = sorted(size.span for size in statement.sizes)
    overlap = any(second.start < first.end for first, second in pairwise(spans))
    return overlap or any(span.start > statement.head.end for span in spans)


def _edited(own: dict[int, tuple[int, str]], edits: Iterable[Edit]) -> dict[int, str]:
    edits = list(edits)
    return {
        number: apply_edits(
            code,
            (
                Edit(edit.start - start, edit.end - start, edit.text)
                for edit in edits
                if start <= edit.start <= start + len(code)
            ),
        )
        for number, (start, code) in own.items()
    }


def _reprinted(
    own: dict[int, tuple[int, str]],
    touched: Collection[int],
    old: Statement,
    new: Statement,
    spelling: Spelling,
) -> dict[int, str]:
    before, after = (dict(statement_lines(each, spelling.style)) for each in (old, new))
    return {
        number: code[: len(code) - len(code.lstrip())] + after.get(number, "").lstrip()
        if number in touched or before.get(number) != after.get(number)
        else code
        for number, (_, code) in own.items()
    }


def _edits(old: Statement, new: Statement, draft: Draft, spelling: Spelling) -> Iterator[Edit]:
    text = draft.text
    if isinstance(old, tree.Setting) or isinstance(new, tree.Setting):
        if isinstance(new, tree.Setting) and new != old:
            value = text[old.span.start + len(new.keyword) : old.span.end].lstrip()
            yield Edit(old.span.end - len(value), old.span.end, new.value)
        return
    for size, other in zip(old.sizes, new.sizes, strict=True):
        if other is not size:
            yield Edit(size.span.start, size.span.end, _size(size, other, text, spelling))
    for point, centred in zip(old.at, new.at, strict=True):
        for before, after in zip(point.coordinates, centred.coordinates, strict=True):
            if after != before:
                number = _kept(after.number, text) or spelling.respelt(after.number.text)
                yield Edit(before.span.start, before.span.end, number)
    by_line: defaultdict[int, tuple[list[tree.Frame], list[tree.Frame]]] = defaultdict(
        lambda: ([], [])
    )
    for frame in old.frames:
        by_line[frame.span.line][0].append(frame)
    for frame in new.frames:
        if frame.span is tree.NOWHERE:
            added = spelling.respelt(print_frame(frame, spelling.style))
            yield Edit(old.head.end, old.head.end, _NEXT_FRAME + added)
        else:
            by_line[frame.span.line][1].append(frame)
    writer = _Frames(text, spelling, old)
    for old_frames, new_frames in by_line.values():
        yield writer.edit(old_frames, new_frames)


def _kept(node: tree.Node, text: str) -> str:
    return text[node.span.start : node.span.end]


def _size(old: tree.Size, new: tree.Size, text: str, spelling: Spelling) -> str:
    end = min((mark.span.start for mark in old.marks), default=old.span.end)
    before, value = (
        text[old.span.start : old.nominal.span.start],
        text[old.nominal.span.start : end],
    )
    value, trailing = TRAILING_DIA.subn("", value.rstrip())
    if trailing and not before.strip("(["):
        before += spelling.respelt(old.prefix)
    if old.tolerance is None and new.tolerance:
        value += spelling.respelt(f" ±{new.tolerance.numbers[0].text}")
    marks = sorted(new.marks, key=lambda mark: mark.span.start)
    shown = (_kept(mark, text) or print_mark(mark, spelling.style) for mark in marks)
    return " ".join([before + value, *shown])


class _Frames:
    """Writes the frames of one statement."""

    def __init__(self, text: str, spelling: Spelling, source: tree.Feature) -> None:
        self._text, self._spelling = text, spelling
        self._frames = {frame.symbol: frame for frame in source.frames}
        self._rows = {row.zone.span: row for frame in source.frames for row in frame.rows}

    def edit(self, old: list[tree.Frame], new: list[tree.Frame]) -> Edit:
        was = [piece for frame in old for piece in self._pieces(frame)]
        gaps = {
            second.span: (first.span, second.joint, self._text[first.span.end : second.span.start])
            for first, second in pairwise(was)
        }
        pieces = [piece for frame in new for piece in self._pieces(frame)]
        parts = [piece.text for piece in pieces[:1]]
        for first, second in pairwise(pieces):
            neighbour, joint, gap = gaps.get(second.span, (None, None, ""))
            divides = joint == second.joint and joint in (_NEXT_FRAME, _NEXT_ROW)
            parts += [gap if divides or neighbour == first.span else second.joint, second.text]
        start, end = was[0].span.start, was[-1].span.end
        if not pieces:  # its one frame has joined the line above: take its outer bars too
            start -= was[0].span.column - 1
            end += len(re.split("[#\r\n]", self._text[end : end + 99])[0].rstrip())
        return Edit(start, end, "".join(parts))

    def _pieces(self, frame: tree.Frame) -> Iterator[Piece]:
        rows = [self._rows[row.zone.span] for row in frame.rows]
        bar = " | " if any(row.barred for row in rows) else " "
        original = self._frames.get(frame.symbol) or next(
            each for each in self._frames.values() if any(row is rows[0] for row in each.rows)
        )
        symbol = self._text[original.symbol.start : original.symbol.end]
        bar = " | " if re.match(r"\s*[|│]", self._text[original.symbol.end :][:9]) else bar
        if frame.characteristic is not original.characteristic:
            symbol = SPELLING[frame.characteristic][not symbol.isalpha()]
        yield Piece(_NEXT_FRAME, symbol, frame.symbol)
        for index, (old, new) in enumerate(zip(rows, frame.rows, strict=True)):
            pieces = list(self._row(old, new, bar))
            if new is old:
                pieces.sort(key=lambda piece: piece.span.start)
            yield pieces[0]._replace(joint=_NEXT_ROW if index else bar)
            yield from pieces[1:]

    def _row(self, old: tree.Row, new: tree.Row, bar: str) -> Iterator[Piece]:
        text, spelling = self._text, self._spelling
        if new.zone.shape or new.zone.value:
            yield self._extent(old.zone, new.zone, anew=new is not old)
        for mark in new.zone.marks:
            bare = mark.name == "M" and spelling.style is not Style.SYMBOLS
            shown = _kept(mark, text) or ("M" if bare else spelling.mark(mark))
            yield Piece("/" if mark.name == "/" else " ", shown, mark.span)
        for before, after in zip(old.datums, new.datums, strict=True):
            shown = _kept(before, text) if after == before else self._datum(after)
            yield Piece(bar, shown, before.span)
        if new.across:
            yield Piece(" ", _kept(new.across, text), new.across.span)
        for each in new.adjacent:
            slashed = isinstance(each, tree.Note) and each.after_slash
            joint = _NEXT_ROW if slashed else bar if isinstance(each, tree.Indication) else " "
            yield Piece(joint, _kept(each, text) or print_adjacent(each), each.span)

    def _extent(self, old: tree.Zone, new: tree.Zone, anew: bool) -> Piece:
        """The zone's shape and value."""
        starts = (mark.span.start for mark in old.marks if mark.span.start >= old.span.start)
        shown = self._text[old.span.start : min((*starts, old.span.end))].rstrip(" \t|│/□")
        span = old.span._replace(end=old.span.start + len(shown))
        if new.value and (new.value != old.value or (anew and old.trailing_dia)):
            value = _kept(new.value, self._text) or self._spelling.respelt(new.value.text)
            shown = self._spelling.respelt(new.shape) + value
        return Piece(" ", shown, span)

    def _datum(self, datum: tree.Datum) -> str:
        """As printed, but with `><` last, where a drawing has it."""
        if len(datum.members) > 1 or not datum.members[0].mark("><"):
            return self._spelling.respelt(print_datum(datum, self._spelling.style))
        marks = sorted(datum.members[0].marks, key=lambda mark: mark.name == "><")
        return datum.label + "".join(map(self._spelling.mark, marks))
