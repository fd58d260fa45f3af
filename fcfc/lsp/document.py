"""One version of an open spec, and the way between its offsets and an editor's positions."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from lsprotocol import types
from pygls.workspace import PositionCodec

from fcfc.diagnostics import Diagnostic
from fcfc.errors import ReadError
from fcfc.lint.linter import lint_text
from fcfc.lsp.names import Mention, mentions
from fcfc.readers import formats
from fcfc.readers.source import Source
from fcfc.report.wording import lines_of
from fcfc.syntax import tree
from fcfc.syntax.edits import Edit
from fcfc.syntax.parser import parse
from fcfc.syntax.printer import Style


class Settings(NamedTuple):
    standard: str | None = None
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    style: Style = Style.KEYWORDS


def open_part(path: str) -> Source:
    """An assembly's part, as it is on the disk. A model is too slow to read at each keystroke."""
    if not os.path.exists(path):
        return formats.read_spec(path)  # which says why not
    if not os.path.isfile(path):
        raise ReadError(f"{path}: is not a file")
    status = os.stat(path)
    return _read(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=64)
def _read(path: str, *version: int) -> Source:
    return formats.read_spec(path)


class Document:
    """pygls also ends a line at a form feed or U+2028. Editors do not, so lines are found here."""

    def __init__(self, text: str, path: str, settings: Settings, codec: PositionCodec) -> None:
        self.text, self.path, self.settings = text, path, settings
        self._units = codec.client_num_units
        ends = list(re.finditer(r"\r\n?|\n", text))
        self._starts = [0, *(end.end() for end in ends)]
        self._ends = [*(end.start() for end in ends), len(text)]

    @cached_property
    def tree(self) -> tree.Spec:
        return parse(self.text)

    @cached_property
    def findings(self) -> list[Diagnostic]:
        standard, select, ignore, _ = self.settings
        return lint_text(
            self.text,
            standard=standard,
            file=self.path,
            select=select,
            ignore=ignore,
            opener=open_part,
        )

    @cached_property
    def mentions(self) -> list[Mention]:
        return mentions(self.text, self.tree)

    def mention_at(self, position: types.Position) -> Mention | None:
        offset = self.offset(position)
        return next((each for each in self.mentions if each.start <= offset <= each.end), None)

    def line_at(self, offset: int) -> tuple[int, int]:
        """Where the line begins, and where it ends without its line end."""
        line = bisect_right(self._starts, offset) - 1
        return self._starts[line], self._ends[line]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self._starts):
            return len(self.text)
        offset, left = self._starts[position.line], position.character
        while left > 0 and offset < self._ends[position.line]:
            left -= self._units(self.text[offset])
            offset += 1
        return offset

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        return types.Position(line, self._units(self.text[self._starts[line] : offset]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        unique = dict.fromkeys(edits)
        return [types.TextEdit(self.range(start, end), text) for start, end, text in unique]

    def becoming(self, text: str) -> list[types.TextEdit]:
        """The edits that give `text`, a line at a time so that the cursor stays where it is."""
        old = [self.text[start:end] for start, end in zip(self._starts, self._ends, strict=True)]
        new = lines_of(text)
        if len(old) != len(new):
            line_end = self.text[self._ends[0] : self._starts[1]] if old[1:] else "\n"
            return self.edits([Edit(0, len(self.text), line_end.join(new))])
        rows = zip(self._starts, self._ends, old, new, strict=True)
        return self.edits(Edit(start, end, now) for start, end, was, now in rows if now != was)
