"""Where a characteristic list has its header, its callouts and its balloons."""

import re
from collections.abc import Sequence

from attrs import frozen

from fcfc.readers import limits
from fcfc.readers.grids.sheets import Row, Sheet
from fcfc.readers.reports.limit_columns import BARE_SIZE, columns_of_limits
from fcfc.readers.specs import pasted
from fcfc.readers.specs.lists.split_callouts import join_callout

MAX_CELL = 2_000  # characters in a callout
_SAMPLE = 60  # rows looked at to tell which column holds the callouts

#: Headers, in small letters and without punctuation. For callouts, the likeliest come first.
_CALLOUTS = r"(drawing )?call ?outs?|fcf|(feature control )?frames?|gd ?t( callout)?"
_REQUIREMENTS = r"(drawing |design )?(requirements?|spec(ification)?s?)|anforderung|exigence"
_ANY_CALLOUTS = (
    f"{_CALLOUTS}|{_REQUIREMENTS}"
    r"|annotation|characteristics?|dimensions?|merkmal|tolerance|description|text|nominal"
)
_BALLOON = r"((balloon|bubble|char(acteristic)?|item|dim|pos)\b ?)?(no|nr|num(ber)?|id)?|#"


@frozen
class Layout:
    sheet: Sheet
    titles: Sequence[Row]
    header: Sequence[str]
    rows: Sequence[Row]
    callout: int
    balloon: int | None

    def column(self, pattern: str) -> int | None:
        return _find(self.header, pattern)

    def heading(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def origin(self, row: Row) -> str:
        return self.sheet.place(row.number, self.callout).removeprefix(f"{self.sheet.file}, ")


def is_header(cells: Sequence[str]) -> bool:
    return _find(cells, _BALLOON) is not None and _find(cells, _ANY_CALLOUTS) is not None


def layout_of(sheet: Sheet) -> Layout | None:
    """By the headers where they are known, and otherwise by what the columns hold."""
    top = sheet.rows[: limits.TITLE_ROWS]
    named = (n for n, row in enumerate(top) if _find(row.cells, _ANY_CALLOUTS) is not None)
    start = next((n for n, row in enumerate(top) if is_header(row.cells)), next(named, None))
    if start is None:
        first = next((n for n, row in enumerate(top) if any(map(is_evidence, row.cells))), None)
        if first is None:
            return None
        # The row above the first callout is a header unless it has a balloon number.
        headed = first > 0 and not any(cell[:1].isdigit() for cell in top[first - 1].cells)
        start, header = first - 1, top[first - 1].cells if headed else ()
    else:
        header = top[start].cells
    rows = sheet.rows[start + 1 :]
    width = min(100, max((len(row.cells) for row in rows[:_SAMPLE]), default=0))
    scores = [sum(is_evidence(cell_of(row, n)) for row in rows[:_SAMPLE]) for n in range(width)]
    if (callout := _find(header, _CALLOUTS)) is None or not any(scores[callout : callout + 1]):
        if (sizes := _beside_limits(header, rows, scores)) is not None:
            callout = sizes
        elif any(scores):
            likeliest = [n for n, score in enumerate(scores) if score == max(scores)]
            headed_so = _find(header, _REQUIREMENTS)
            callout = headed_so if headed_so in likeliest else likeliest[0]
        elif callout is None and (callout := _beside_kinds(header, rows)) is None:
            return None
    numbered = all(re.fullmatch(r"(\d[\w.-]{0,10})?", cell_of(row, 0)) for row in rows[:_SAMPLE])
    guesses = (
        _find(header, "(balloon|bubble).*"),
        _find(header, _BALLOON),
        0 if numbered else None,
    )
    balloon = next((column for column in guesses if column is not None), None)
    titles = sheet.rows[: start + (not header)]
    return Layout(sheet, titles, header, rows, callout, None if balloon == callout else balloon)


def _beside_limits(header: Sequence[str], rows: Sequence[Row], scores: list[int]) -> int | None:
    """A column of bare sizes, whose limits other columns give, where no other has callouts."""
    columns = columns_of_limits(header)
    elsewhere = any(score for n, score in enumerate(scores) if n not in columns.values())
    if elsewhere or columns.keys() <= {"nominal"}:
        return None
    headed = _find(header, _REQUIREMENTS), columns.get("nominal"), _find(header, "dimensions?")
    for column in headed:
        if any(BARE_SIZE.fullmatch(cell_of(row, column)) for row in rows[:_SAMPLE]):
            return column
    return None


def _beside_kinds(header: Sequence[str], rows: Sequence[Row]) -> int | None:
    """A column of requirements that holds only values, whose kinds another column names."""
    column = _find(header, _REQUIREMENTS + "|tolerance")
    for row in rows[:_SAMPLE]:
        others = {n: text for n, text in enumerate(row.cells) if n != column}
        if join_callout(cell_of(row, column), others, "")[1] is not None:
            return column
    return None


def is_evidence(cell: str) -> bool:
    """Whether a cell is a callout and could be nothing else, as a bare number could."""
    if not 2 < len(cell) <= MAX_CELL or re.fullmatch(r"[-+\d.,:/eE\s]+", cell):
        return False
    return bool(re.search(r"\d", cell)) and any(map(pasted.is_callout, pasted.lines_of(cell)))


def _find(header: Sequence[str], pattern: str) -> int | None:
    for column, cell in enumerate(header):
        words = re.sub(r"^\d+\w?\.|[(\[].*|[^\w#]|_|(?<=\w) ?#", " ", cell[:80].lower()).split()
        if words and re.fullmatch(pattern, " ".join(words)):
            return column
    return None


def cell_of(row: Row, column: int | None) -> str:
    return row.cells[column] if column is not None and column < len(row.cells) else ""
