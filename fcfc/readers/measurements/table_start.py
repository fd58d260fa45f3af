"""Where a table starts among a file's first rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

from attrs import frozen

from fcfc.readers import limits
from fcfc.readers.grids.sheets import Row, Sheet
from fcfc.readers.measurements.answers import is_answer
from fcfc.readers.measurements.cells import is_number
from fcfc.readers.measurements.columns import Column, recognise
from fcfc.readers.measurements.vocabulary import is_harmless, is_limit

_MAPPED = 100  # the columns that can be mapped by number in a file without a header
COMMENT = ("#", "//", "%")


@frozen
class Start:
    """A row that could begin the table."""

    index: int  # into the sheet's rows
    rank: tuple[int, int, int]  # the least is the likeliest
    headerless: bool = False


def find_start(sheet: Sheet, mapping: Mapping[str, str]) -> Start | None:
    return min(_starts(sheet, mapping), key=lambda start: start.rank, default=None)


def _starts(sheet: Sheet, mapping: Mapping[str, str]) -> Iterator[Start]:
    rows = sheet.rows
    unnamed = [""] * _MAPPED if mapping else []
    by_number = [c.index for c in recognise(unnamed, mapping) if c.measured]
    in_numbers = False
    for index, row in enumerate(rows[: limits.TITLE_ROWS + 1]):
        cells = header_cells(row)
        numeric = [position for position, cell in enumerate(cells) if is_number(cell)]
        numbers = len(numeric)
        if set(numeric) >= set(by_number) if by_number else numbers == len(cells) >= 3:
            if not in_numbers and (by_number or not _under_words(sheet, index)):
                yield Start(index, (1, row.number, 0), headerless=True)
            in_numbers = True
            continue
        if len(cells) == 1 and not mapping and re.search(r"\d.*\d", cells[0][:200]):
            continue  # a row of data, split at the wrong delimiter
        columns = [c for c in recognise(cells, mapping) if c.index not in numeric]
        measured = [column for column in columns if column.measured]
        if all(c.field == "conforms" for c in measured):
            dimensions = _dimensions(rows, index, columns)
            if count := sum(dimensions):
                yield Start(index, (1, -count, -row.number))
                continue
            if dimensions:  # the last resort: `B` or `weight` may be a feature of the spec
                yield Start(index, (3, -len(dimensions), row.number))
        if not measured or (len(columns) == 1 and (columns[0].feature or numbers)):
            continue
        # A title may hold a column's name too. A header has numbers under it, and names several.
        confirmed = len(columns) > 1 and any(
            column.index < len(below.cells)
            and (is_number(cell := below.cells[column.index]) or is_answer(cell))
            for below in _first_rows(rows, index)
            for column in measured
        )
        if confirmed and 2 * numbers < len(columns):
            yield Start(index, (0, row.number, -len(columns)))
            return
        yield Start(index, (0 if len(columns) > 2 else 2, limits.ROWS - len(columns), row.number))


def _first_rows(rows: Sequence[Row], header: int) -> list[Row]:
    below = rows[header + 1 : header + 12]
    return [row for row in below if not holds_limits(row)][:2] or list(below[:2])


def holds_limits(row: Row, part: int = 0) -> bool:
    """By the label in the parts' column, or else in the row's first cell."""
    return is_limit(next(filter(None, (*row.cells[part : part + 1], *row.cells))))


def _dimensions(rows: Sequence[Row], index: int, columns: Sequence[Column]) -> list[bool]:
    """For each column with numbers or answers under it, beside one that names the rows, whether
    it is likely to be a dimension."""
    cells, known = rows[index].cells, {c.index for c in columns if c.field != "key"}
    keys = [c for c in columns if c.field in ("part", "feature", "key", "balloon")]
    if not keys or any(key.header.endswith(":") for key in keys):
        return []
    below = [row.cells for row in _first_rows(rows, index)]
    found = []
    for at, header in enumerate(cells):
        own = [row[at] for row in below if at < len(row) and at not in (*known, keys[0].index)]
        if any(map(is_answer, own)):
            found.append(True)
        elif any(is_number(cell.removesuffix("°")) for cell in own):
            found.append(not is_harmless(header))
    return found


def _under_words(sheet: Sheet, index: int) -> bool:
    """Whether a row of numbers has what may be a header, though not one that fcfc can read."""
    if not index or suffix(sheet) == ".xyz":
        return False
    above, row = (header_cells(row) for row in sheet.rows[index - 1 : index + 1])
    return len(above) == len(row) and not any(map(is_number, above))


def suffix(sheet: Sheet) -> str:
    return PurePath(sheet.file).suffix.lower()


def header_cells(row: Row) -> tuple[str, ...]:
    cells = list(row.cells)
    while not cells[-1]:
        cells.pop()
    if cells[0] in COMMENT and cells[1:2] in (["x"], ["X"]):  # `# x y z`
        del cells[0]
    return tuple(cells)
