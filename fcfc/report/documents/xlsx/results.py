"""The rows of the Results sheets.

openpyxl makes the workbook, but takes minutes over a million rows. So these rows, which have no
styles, are written as XML by polars and spliced into sheets that hold only their header.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import polars as pl
from openpyxl.utils import get_column_letter

from fcfc.check.results import VERDICTS, Series, limits_of
from fcfc.report.documents.xlsx.sheets import cell_text
from fcfc.report.inspection.summary import Inspection, Requirement

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_CHUNK = 20_000  # rows
_MARKUP_BYTES = 900  # of a row, at most
_ZIP_BYTES = 2**31 - 1  # of a file, without the Zip64 extension

_COLUMNS = {
    **{"part": 14, "part verdict": 14, "no.": 7, "feature": 16, "characteristic": 17},
    **{"requirement": 32, "verdict": 13, "unit": 7},
    **dict.fromkeys(("actual", "bonus", "allowed", "lower", "upper", "margin"), 11),
    **dict.fromkeys(("dx", "dy", "dz"), 11),
}
_AUDIT = {"reported": 11, "reported verdict": 18, "agrees": 10}


class Results:
    """A row for each part and subject. A part's rows are never divided between sheets."""

    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._subjects = [(r, series) for r in inspection.requirements for series in r.series]
        rows = range(inspection.count * len(self._subjects))
        step = max(SHEET_ROWS // len(self._subjects), 1) * len(self._subjects)
        self.sheets = [rows[first : first + step] for first in rows[::step]]  # the rows of each
        self._audited = any(series.details.audited for _, series in self._subjects)
        self.columns = _COLUMNS | (_AUDIT if self._audited else {}) | {"notes": 60}

    def fill(self, workbook: BytesIO, first_sheet: int) -> bytes:
        """The workbook with the rows in it. `first_sheet` counts from 1."""
        sheets = {
            f"xl/worksheets/sheet{number}.xml": rows
            for number, rows in enumerate(self.sheets, first_sheet)
        }
        table, out = self._table(), BytesIO()
        with ZipFile(workbook) as old, ZipFile(out, "w", ZIP_DEFLATED, compresslevel=1) as new:
            for name in old.namelist():
                if name not in sheets:
                    new.writestr(name, old.read(name))
                    continue
                first, count = sheets[name].start, len(sheets[name])
                head, tail = old.read(name).split(b"</sheetData>")
                extent = rb'(<dimension ref="A1:[A-Z]+)1"'
                huge = table.estimated_size() + count * _MARKUP_BYTES > _ZIP_BYTES
                with new.open(name, "w", force_zip64=huge) as sheet:
                    sheet.write(re.sub(extent, rb'\g<1>%d"' % (count + 1), head))
                    sheet.writelines(self._xml(table.slice(first, count)))
                    sheet.write(b"</sheetData>" + tail)
        return out.getvalue()

    def _xml(self, table: pl.DataFrame) -> Iterator[bytes]:
        row = (pl.col("row") + 2).cast(pl.String)
        cells = []
        for index, name in enumerate(self.columns, 1):
            value, where = pl.col(name), [pl.lit(f'<c r="{get_column_letter(index)}'), row]
            if table[name].dtype == pl.Float64:
                number = pl.when(value.is_finite()).then(value.round(12)).cast(pl.String)
                rest = [pl.lit('"><v>'), number, pl.lit("</v></c>")]
            else:
                rest = [pl.lit('" t="inlineStr"><is>'), value, pl.lit("</is></c>")]
            cells.append(pl.concat_str(*where, *rest))
        opening, closing = pl.concat_str(pl.lit('<row r="'), row, pl.lit('">')), pl.lit("</row>")
        whole = pl.concat_str(opening, *cells, closing, ignore_nulls=True).str.join("")
        for chunk in table.with_row_index("row").iter_slices(_CHUNK):
            yield chunk.select(whole).item().encode()

    def _table(self) -> pl.DataFrame:
        """Numbers, and text as `<t>` elements, part by part."""
        report = self._inspection.report
        words = _elements(VERDICTS)
        lone = self._inspection.count == 1
        names = [self._inspection.identity.get("serial", "")] if lone else report.names
        shared = {"part": _elements(names), "part verdict": words.gather(report.verdicts)}
        frames = [
            pl.DataFrame(shared | {"verdict": words.gather(series.verdicts)}).with_columns(
                **self._columns_of(requirement, series)
            )
            for requirement, series in self._subjects
        ]
        order = np.arange(len(frames) * len(report.names)).reshape(len(frames), -1).T.ravel()
        return pl.concat(frames, rechunk=True)[order]

    def _columns_of(
        self, requirement: Requirement, series: Series
    ) -> dict[str, pl.Series | pl.Expr]:
        subject, count = series.subject, self._inspection.count
        texts = {
            "no.": requirement.label(series),
            "feature": subject.feature,
            "characteristic": subject.characteristic,
            "requirement": requirement.text,
            "unit": requirement.unit,
        }
        columns: dict[str, pl.Series | pl.Expr] = {
            name: pl.lit(_element(text), pl.String) for name, text in texts.items()
        }
        for name, limit in zip(("lower", "upper"), limits_of(subject), strict=True):
            columns[name] = pl.lit(limit, pl.Float64)
        for name in ("actual", "bonus", "allowed", "margin"):
            columns[name] = pl.Series(getattr(series, name), dtype=pl.Float64)
        offset = np.full((count, 3), np.nan) if series.offset is None else series.offset
        for axis, name in enumerate(("dx", "dy", "dz")):
            columns[name] = pl.Series(offset[:, axis], dtype=pl.Float64)
        if self._audited:
            results = [series.details.result(part) for part in range(count)]
            columns["reported"] = pl.Series([r.reported for r in results], dtype=pl.Float64)
            columns["reported verdict"] = _elements([r.reported_verdict or "" for r in results])
            agreement = {True: "yes", False: "no", None: ""}
            columns["agrees"] = _elements([agreement[r.agrees] for r in results])
        notes, chosen = series.details.notes()
        return columns | {"notes": _elements(notes).gather(chosen)}


def _elements(texts: Sequence[str]) -> pl.Series:
    return pl.Series(list(map(cache(_element), texts)), dtype=pl.String)


def _element(text: str) -> str | None:
    if not text:
        return None
    spaced = ' xml:space="preserve"' if text != text.strip() else ""
    return f"<t{spaced}>{escape(cell_text(text))}</t>"
