"""CSV, TSV and xlsx files as rows of text cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from attrs import frozen

from fcfc.errors import ReadError
from fcfc.readers import limits
from fcfc.readers.text import decode

SPACES = " "  # as a delimiter: any run of white space
DELIMITERS = ("\t", ";", ",", "|")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(rf"[^\r\n]{{0,{limits.LINE_CHARACTERS + 1}}}(?:\r\n?|\n)?")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")


class Row(NamedTuple):
    number: int  # from 1: the sheet's row, or the line on which the row starts
    cells: Sequence[str]  # trimmed


class Numeric(str):
    """A workbook cell that holds a number, so its point is certainly a decimal point."""

    __slots__ = ()


@frozen
class Sheet:
    file: str
    name: str | None  # None for a text file
    rows: Sequence[Row]  # those that are not empty
    remarks: tuple[str, ...] = ()
    hidden: bool = False

    @property
    def source(self) -> str:
        return self.file if self.name is None else f"{self.file}, sheet {self.name}"

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or cell is, for a message. `column` counts from 0."""
        if self.name is None:
            return f"{self.source}, line {row}"
        if column is None:
            return f"{self.source}, row {row}"
        return f"{self.source}, cell {column_letters(column)}{row}"


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """Every sheet of a workbook, or a text file as one. The content decides which, not the name."""
    if is_workbook(data, name):
        from fcfc.readers.workbook import read_workbook

        return read_workbook(data, name)
    decoded = decode(data, name)
    delimiter = declared_delimiter(decoded.text) or likeliest_delimiter(decoded.text)
    rows = list(split_rows(decoded.text, delimiter, name))
    return [Sheet(name, None, rows, (decoded.remark,) if decoded.remark else ())]


def is_workbook(data: bytes, name: str) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ReadError(
            f"{name}: is an old (.xls) or password-protected workbook; "
            "save it as .xlsx without a password, or as CSV"
        )
    return data.startswith(b"PK\x03\x04") or (
        name.lower().endswith(_WORKBOOK_SUFFIXES) and b"\0\0\0\0" in data[:4096]
    )


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def declared_delimiter(text: str) -> str | None:
    """The delimiter named by Excel's `sep=;` on the first line."""
    match = _SEP_LINE.match(text)
    return match[1] if match and match[1] not in '"\r' else None


def split_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """The rows that are not empty."""
    lines = _lines(text, name)
    if delimiter == SPACES:
        lines = (" ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and cells[-1].endswith("\0"):
                raise csv.Error
            if len(cells) > limits.COLUMNS:
                raise ReadError(f"{name}, line {number}: has over {limits.COLUMNS:,} columns")
            trimmed = tuple(map(str.strip, cells))
            if any(trimmed) and trimmed != ("\0",):
                yield Row(number, trimmed)
            number = reader.line_num + 1
    except csv.Error:
        raise ReadError(f"{name}, line {number}: a quotation mark is never closed") from None


def _lines(text: str, name: str) -> Iterator[str]:
    if max(text.count("\n"), text.count("\r")) > limits.ROWS:
        raise ReadError(f"{name}: has more than {limits.ROWS:,} lines")
    declared = declared_delimiter(text)
    for number, match in enumerate(_LINE.finditer(text.removesuffix("\x1a")), 1):
        line = match[0]
        if len(line) > limits.LINE_CHARACTERS:
            raise ReadError(
                f"{name}, line {number}: is longer than {limits.LINE_CHARACTERS:,} characters"
            )
        # Files joined end to end keep each one's byte-order mark.
        yield "" if declared and number == 1 else line.removeprefix("\ufeff")
    yield "\0"  # a row of its own, unless an open quotation swallows it


def likeliest_delimiter(text: str) -> str:
    """The one that splits the most rows, and the most of them alike."""

    def evenness(delimiter: str) -> int:
        widths: Counter[int] = Counter()
        with suppress(ReadError):
            for row in islice(split_rows(text[: 2 * limits.LINE_CHARACTERS], delimiter, ""), 500):
                widths[len(row.cells)] += len(row.cells) > 1
        return widths.total() + max(widths.values(), default=0)

    # Bars are left out: they divide the compartments of a frame.
    return max(DELIMITERS[:-1], key=evenness)
