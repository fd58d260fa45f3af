"""A table's header, with the titles above it and the units and limits under it."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile, zip_longest

from attrs import evolve, frozen

from fcfc.errors import DataError
from fcfc.readers.grids.sheets import Row, Sheet
from fcfc.readers.measurements.cells import NOT_MEASURED, is_number
from fcfc.readers.measurements.columns import Column, recognise
from fcfc.readers.measurements.selection import lay_out
from fcfc.readers.measurements.table_start import COMMENT, Start, header_cells, holds_limits, suffix
from fcfc.readers.measurements.vocabulary import DEGREES, RADIANS, require_unit, unit_named
from fcfc.syntax.wording import listed

_UNIT_NOTE = re.compile(
    r"\b(?:units?|einheit|(?:dimensions|values|coordinates|lengths)(?: are)? in)\b"
    r"[\s:=,;]*([^\s,;]+)"
    r"|[\[(](mm|inch|inches|in|[µμu]m)[\])]",
    re.IGNORECASE,
)


@frozen
class Header:
    cells: tuple[str, ...]
    columns: tuple[Column, ...]
    body: int  # the index of the first row under it
    remarks: tuple[str, ...]


def read_header(sheet: Sheet, start: Start, mapping: Mapping[str, str]) -> Header:
    row = sheet.rows[start.index]
    place = sheet.place(row.number)
    titles, body = list(sheet.rows[: start.index]), start.index + 1
    remarks: list[str] = []
    if start.headerless:
        cells = tuple(f"column {index + 1}" for index in range(len(header_cells(row))))
        mapping, body = _point_columns(sheet, start.index, mapping, remarks), start.index
    else:
        cells = header_cells(row)
        if titles and (joined := _under_feature_names(titles[-1].cells, cells, mapping)):
            cells = joined
            titles.pop()
        body = _after_limits(sheet, body, cells, mapping, remarks)
        if body < len(sheet.rows) and _is_unit_row(sheet.rows[body].cells):
            pairs = zip_longest(cells, sheet.rows[body].cells[: len(cells)], fillvalue="")
            cells = tuple(
                f"{name} [{unit}]" if unit_named(unit) or unit in (*DEGREES, *RADIANS) else name
                for name, unit in ((name, unit.strip("[]()")) for name, unit in pairs)
            )
            body = _after_limits(sheet, body + 1, cells, mapping, remarks)
    layout = lay_out(cells, mapping, sheet.source if start.headerless else place)
    for title in titles:
        _refuse_data(sheet, title, layout.columns, len(cells), row.number)
    if titles:
        remarks.append(f"{sheet.source}: passed over above the table: {quoted(titles)}")
    unit = _stated_unit(sheet, titles, remarks)
    columns = tuple(
        evolve(c, unit=c.unit or unit) if c.length or c.field == "open" else c
        for c in layout.columns
        if not (start.headerless and c.field == "open")  # such as a point's colour
    )
    return Header(cells, columns, body, (*remarks, *layout.remarks))


def _after_limits(
    sheet: Sheet, body: int, cells: Sequence[str], mapping: Mapping[str, str], remarks: list[str]
) -> int:
    """The first row that is no `Nominal` or `USL`. A feature may well be called `upper`."""
    at = {column.field: column.index for column in recognise(cells, mapping)}
    if at.keys() & {"feature", "characteristic"}:
        return body
    rows, part = sheet.rows[body : body + 12], at.get("part", at.get("key", 0))
    found = list(takewhile(lambda row: holds_limits(row, part), rows))
    if found:
        remarks.append(f"{sheet.source}: limits come from the spec, not from {quoted(found)}")
    if "part" in at or "key" in at:
        _question_labels(sheet, rows[len(found) :], part, bool(found), remarks)
    return body + len(found)


def _question_labels(
    sheet: Sheet, rows: Sequence[Row], part: int, under_limits: bool, remarks: list[str]
) -> None:
    """Rows labelled with words, above parts that have numbers, may be limits by another name."""
    labels = ["".join(row.cells[part : part + 1]) for row in rows]
    count = len(list(takewhile(re.compile(r"\D*[^\W\d]{2}\D*").fullmatch, labels)))
    odd = [row for row in rows[:count] if not holds_limits(row, part)]
    if not (odd and labels[count:] and all(re.search(r"\d", each) for each in labels[count:])):
        return
    place = sheet.place(odd[0].number)
    if under_limits or len(odd) < count:
        raise DataError(
            f"{place}: {quoted(odd[:1])} stands among the limits, and could be limits or a part; "
            "label it Nominal, USL or LSL, or give the part a number"
        )
    remarks.append(f"{place}: taken as parts; label any limits USL or LSL: {quoted(odd)}")


def quoted(rows: Sequence[Row]) -> str:
    return listed([repr(" ".join(filter(None, row.cells))[:60]) for row in rows], most=3)


def _is_unit_row(cells: Sequence[str]) -> bool:
    if all(cell.strip("[]()") in NOT_MEASURED for cell in cells):
        return True
    return any(map(unit_named, cells)) and not re.search(r"\d", "".join(cells))


def _under_feature_names(
    above: Sequence[str], cells: Sequence[str], mapping: Mapping[str, str]
) -> tuple[str, ...] | None:
    """`x y size x y size` under a row that names each feature once, as one row of headers."""
    columns = [column for column in recognise(cells, mapping) if column.numeric]
    if any(c.feature for c in columns) or len({c.field for c in columns}) == len(columns):
        return None
    joined, feature = [], ""
    numeric = {column.index for column in columns}
    for index, (name, cell) in enumerate(zip_longest(above[: len(cells)], cells, fillvalue="")):
        feature = name or feature
        joined.append(f"{feature} {cell}".strip() if index in numeric else cell or name)
    distinct = len(set(joined)) == len(joined) and sum(map(bool, above)) > 1
    return tuple(joined) if distinct else None


def _point_columns(
    sheet: Sheet, first: int, mapping: Mapping[str, str], remarks: list[str]
) -> Mapping[str, str]:
    """What the columns of a file without a header are, as a mapping by number."""
    if any(key.strip().isdigit() for key in mapping):
        return mapping
    row = sheet.rows[first]
    width = len(header_cells(row))
    sample = [row.cells for row in sheet.rows[first : first + 20] if len(row.cells) >= width]
    counted = width > 3 and all(cells[0].isdigit() for cells in sample)
    # In a spreadsheet, three numbers could as well be x, y and size.
    if counted or sheet.name or suffix(sheet) in (".csv", ".tsv"):
        raise DataError(
            f"{sheet.place(row.number)}: no header says what these {width} columns are; add one "
            "such as x, y, z, or map the columns by number (1=x, 2=y, 3=z)"
        )
    normals = width == 6 and all(_is_unit_vector(cells[3:6]) for cells in sample)
    fields = "xyzijk" if normals else "xyz"
    if normals or suffix(sheet) != ".xyz":
        remarks.append(f"{sheet.source}: no header, so read as {', '.join(fields)}")
    return {str(number): field for number, field in enumerate(fields, 1)}


def _is_unit_vector(cells: Sequence[str]) -> bool:
    try:
        return 0.98 < sum(abs(float(c.replace(",", "."))) ** 2 for c in cells) < 1.02
    except (ValueError, OverflowError):
        return False


def _refuse_data(sheet: Sheet, row: Row, columns: Sequence[Column], width: int, start: int) -> None:
    """A row of measurements above the table's start would be lost if taken for a title."""
    measured = [column.index for column in columns if column.measured]
    numbers = sum(index < len(row.cells) and is_number(row.cells[index]) for index in measured)
    fits = abs(len(header_cells(row)) - width) <= 1 and not row.cells[0].startswith(COMMENT)
    if fits and not holds_limits(row) and numbers > max(1, len(measured) / 2):
        raise DataError(
            f"{sheet.place(row.number)}: {quoted([row])} looks like a measurement, but does not "
            f"fit the table that starts at {'row' if sheet.name else 'line'} {start}"
        )


def _stated_unit(sheet: Sheet, titles: Sequence[Row], remarks: list[str]) -> str | None:
    stated = {
        require_unit(word, sheet.place(row.number)): row.number
        for row in titles
        for match in _UNIT_NOTE.finditer(" ".join(row.cells))
        if unit_named(word := match[1] or match[2])
    }
    if len(stated) > 1:
        raise DataError(f"{sheet.source}: the title rows name several units: {', '.join(stated)}")
    for unit, number in stated.items():
        remarks.append(f"{sheet.place(number)}: gives the unit as {unit}")
    return next(iter(stated), None)
