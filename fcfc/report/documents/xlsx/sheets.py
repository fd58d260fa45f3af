"""Rows, headings and tables on a sheet, in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fcfc.report.drawing.scene import RULE, WASH
from fcfc.report.wording import visible
from fcfc.syntax.wording import shortened
from fcfc.version import __version__

_LEADING, _TALLEST = 15, 409  # points; the second is Excel's limit
_CELL_CHARACTERS = 16_000  # Excel's limit is 32,767 UTF-16 units
_LINE = Side("thin", color=RULE[1:])
_RULED = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)

Value = str | float | None


def new_workbook() -> Workbook:
    """With no sheet."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = f"fcfc {__version__}"
    return book


def cell_text(text: str) -> str:
    """What a cell can hold. Excel would read `_x0041_` as the letter A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", shortened(visible(text), _CELL_CHARACTERS))


def put_row(sheet: Worksheet, row: int, values: Sequence[Value], ruled: bool = False) -> None:
    for column, value in enumerate(values, 1):
        cell = sheet.cell(row, column)
        if isinstance(value, str) and value:
            cell.value = cell_text(value)
            cell.data_type = "s"  # or else `=…` would be a formula, and `#N/A` an error
            cell.quotePrefix = value[0] in "=+-@"  # and so it stays, if someone edits the cell
        elif isinstance(value, float):
            cell.value = value
        cell.alignment = Alignment(vertical="top", wrap_text=ruled)
        if ruled:
            cell.border = _RULED


def fit_height(sheet: Worksheet, row: int, widths: Iterable[float]) -> None:
    """Not every spreadsheet fits a row to its wrapped text when it opens a file."""
    texts = (str(sheet.cell(row, column).value or "") for column in count(1))
    lines = max(len(wrap(text, int(width))) for width, text in zip(widths, texts, strict=False))
    sheet.row_dimensions[row].height = min(5 + _LEADING * max(lines, 1), _TALLEST)


def put_header(sheet: Worksheet, row: int, columns: dict[str, int]) -> None:
    put_row(sheet, row, list(columns), ruled=True)
    fit_height(sheet, row, [0.9 * width for width in columns.values()])
    for column, width in enumerate(columns.values(), 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.cell(row, column).font = Font(name="Calibri", size=11, bold=True)
        sheet.cell(row, column).fill = PatternFill("solid", fgColor=WASH[1:])
    sheet.print_title_rows = f"{row}:{row}"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]


def add_table(
    book: Workbook, title: str, columns: dict[str, int], rows: Sequence[Sequence[Value]]
) -> Worksheet:
    """A sheet of ruled rows. `columns` gives each heading its width."""
    sheet: Worksheet = book.create_sheet(title)
    put_header(sheet, 1, columns)
    sheet.freeze_panes = "A2"
    for row, values in enumerate(rows, 2):
        put_row(sheet, row, values, ruled=True)
        fit_height(sheet, row, columns.values())
    return sheet
