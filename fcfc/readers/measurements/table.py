"""Measurements from CSV, TSV, workbooks and point files."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice

from attrs import evolve

from fcfc.errors import DataError, ReadError
from fcfc.measurements import Labels, Measurements, Withheld
from fcfc.readers import limits
from fcfc.readers.grids.delimited import (
    DELIMITERS,
    SPACES,
    declared_delimiter,
    likeliest_delimiter,
    split_rows,
)
from fcfc.readers.grids.file import File
from fcfc.readers.grids.sheets import Row, Sheet
from fcfc.readers.grids.text import as_utf8
from fcfc.readers.measurements.assemble import assemble, map_features
from fcfc.readers.measurements.body import read_body
from fcfc.readers.measurements.cells import is_number
from fcfc.readers.measurements.columns import names_header
from fcfc.readers.measurements.header import Header, read_header
from fcfc.readers.measurements.selection import no_measured_column
from fcfc.readers.measurements.table_start import find_start
from fcfc.readers.measurements.vocabulary import require_unit
from fcfc.syntax.wording import listed

#: From about this size, polars repays the time that it takes to import.
BULK_BYTES = 1_000_000
_HEAD_CHARACTERS = 3 * limits.LINE_CHARACTERS
_HEAD_ROWS = limits.TITLE_ROWS + 20
_SOUGHT_ROWS = 2_000  # only to say that a header is too far down
#: How the CSV of fcfc's own results begins.
_OWN_RESULTS = ("part", "feature", "characteristic", "verdict", "actual", "bonus", "allowed")


def read_table(
    file: File,
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> Measurements:
    """Read a file's measurements.

    `units` is for the columns that name none. `columns` maps a header, or a column's number from 1,
    to fcfc's name for it; `features` maps the file's feature names to the spec's. Whatever is
    mapped to "" is left out.
    """
    units = require_unit(units, "units") if units else None
    name, mapping = file.name, columns or {}
    try:
        reader = _from_workbook if file.is_workbook else _from_text
        result, headers = reader(file, units, mapping)
    except DataError:
        raise
    except ReadError as error:
        raise DataError(str(error)) from None
    cells = [(index, cell) for header in headers for index, cell in enumerate(header.cells)]
    if missing := [repr(k) for k in mapping if not any(names_header(k, *cell) for cell in cells)]:
        result += Measurements(remarks=(f"{name}: has no column {listed(missing)} to map",))
    if not mapping and any(each.cells[: len(_OWN_RESULTS)] == _OWN_RESULTS for each in headers):
        why = "holds fcfc's results, but not its parts' verdicts; give the measurements instead"
        result += Measurements(withheld=(Withheld(f"{name}: {why}", source=name),))
    return map_features(result, features, name) if features else result


def _from_text(
    file: File, units: str | None, mapping: Mapping[str, str]
) -> tuple[Measurements, list[Header]]:
    name = file.name
    data, remark = as_utf8(file.data, name)
    # A large file is never held as a string, which would double the memory that it takes.
    top = data[: 4 * _HEAD_CHARACTERS].decode("utf-8-sig", "ignore")[:_HEAD_CHARACTERS]
    declared = declared_delimiter(top)
    # The right delimiter is the one under which a header appears.
    heads = {d: _head(top, d, name) for d in ([declared] if declared else (*DELIMITERS, SPACES))}
    starts = {d: start for d in heads if (start := find_start(heads[d], mapping))}
    if not starts:
        text = data.decode("utf-8-sig")
        rows = islice(split_rows(text, declared or likeliest_delimiter(text), name), _SOUGHT_ROWS)
        raise _no_table([Sheet(name, None, list(rows))], name, mapping)
    delimiter = min(starts, key=lambda d: starts[d].rank)
    header = read_header(heads[delimiter], starts[delimiter], mapping)
    block = None
    if len(data) >= BULK_BYTES:
        from fcfc.readers.measurements.bulk import read_bulk

        block = read_bulk(data, heads[delimiter], header, delimiter)
    if block is None:
        sheet = Sheet(name, None, list(split_rows(data.decode("utf-8-sig"), delimiter, name)))
        block = read_body(sheet, header, delimiter)
    remarks = (*filter(None, [remark]), *header.remarks)
    return Measurements(remarks=remarks) + assemble(block, units), [header]


def _head(text: str, delimiter: str, name: str) -> Sheet:
    """The first rows, as far as they can be split: a wrong delimiter may misplace a quote."""
    lines = islice(re.finditer(r"[^\r\n]+", text), _HEAD_ROWS)
    end = max((line.end() for line in lines), default=0)
    rows: list[Row] = []
    with suppress(ReadError):
        rows.extend(split_rows(text[:end], delimiter, name))
    return Sheet(name, None, rows)


def _from_workbook(
    file: File, units: str | None, mapping: Mapping[str, str]
) -> tuple[Measurements, list[Header]]:
    sheets, name = [sheet for sheet in file.sheets if sheet.rows], file.name
    found = [(s, start) for s in sheets if not s.hidden and (start := find_start(s, mapping))]
    # Beside a sheet with a clear header, one with a stray `size` or three numbers is just notes.
    found = [(s, start) for s, start in found if start.rank < (1, 0, 0)] or found
    if not found:
        raise _no_table([sheet for sheet in sheets if not sheet.hidden], name, mapping)
    headers = [read_header(sheet, start, mapping) for sheet, start in found]
    parts = [
        Measurements(remarks=header.remarks) + assemble(read_body(sheet, header, None), units)
        for (sheet, _), header in zip(found, headers, strict=True)
    ]
    read = [sheet.name or "" for sheet, _ in found]
    result = sum(_sheets_as_parts(parts, read, name), Measurements())
    for sheet in sheets:
        if sheet.name not in read:
            why = "is hidden" if sheet.hidden else "has no header of measurements"
            result += Measurements(remarks=(f"{sheet.source}: not read, since it {why}",))
    return result, headers


def _sheets_as_parts(
    sheets: Sequence[Measurements], names: Sequence[str], file: str
) -> Sequence[Measurements]:
    """Sheets with no part column that measure the same features are one part each."""
    unnamed = [sheet for sheet in sheets if not sheet.tables[0].part]
    if len(unnamed) < 2:
        return sheets
    if not all(sheet.tables[0].feature for sheet in unnamed):
        raise DataError(
            f"{file}: the sheets {listed(names)} could be parts or features; "
            "add a 'part' or a 'feature' column"
        )
    features = [{n for t in s.tables if t.feature for n in t.feature.names} for s in unnamed]
    if sum(map(len, features)) == len(set[str]().union(*features)):
        return sheets
    named = [
        evolve(
            sheet,
            tables=tuple(
                evolve(table, part=table.part or Labels.constant(name, len(table.rows)))
                for table in sheet.tables
            ),
        )
        for sheet, name in zip(sheets, names, strict=True)
    ]
    remark = f"{file}: each sheet with no part column is taken as the part of that name"
    return [*named, Measurements(remarks=(remark,))]


def _no_table(sheets: Sequence[Sheet], name: str, mapping: Mapping[str, str]) -> DataError:
    for sheet in sheets:
        for first in range(
            limits.TITLE_ROWS, min(len(sheet.rows), _SOUGHT_ROWS), limits.TITLE_ROWS
        ):
            start = find_start(evolve(sheet, rows=sheet.rows[first:]), mapping)
            if start and not start.headerless:
                return DataError(
                    f"{sheet.place(sheet.rows[first + start.index].number)}: the header has "
                    f"{first + start.index:,} rows above it, and the limit is {limits.TITLE_ROWS}"
                )
    rows = [(sheet, row) for sheet in sheets for row in sheet.rows[: limits.TITLE_ROWS]]
    if not rows:
        return DataError(f"{name}: is empty")
    if len(rows) > 1 and not any(is_number(cell) for _, row in rows for cell in row.cells):
        return DataError(f"{name}: is no table of measurements, nor a report that fcfc reads")
    sheet, widest = max(rows, key=lambda pair: sum(map(bool, pair[1].cells)))
    return no_measured_column(widest.cells, sheet.place(widest.number))
