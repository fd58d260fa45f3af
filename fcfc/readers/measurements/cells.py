"""Text cells to numbers, with one reading of points and commas for a whole table."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fcfc.errors import DataError
from fcfc.readers.grids.sheets import Numeric
from fcfc.readers.measurements.columns import Column
from fcfc.readers.measurements.vocabulary import LOOKALIKES, unit_named

#: Names a cell by its row's position in the table, and its column.
Place = Callable[[int, Column], str]

NOT_MEASURED = frozenset(("", "-", "--", "---", "–", "—", "n/a", "na", "n.a."))
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")  # or three decimals
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_WITH_UNIT = re.compile(r'(.*[0-9.]) ?([a-zA-Zµμ"]+)')
_TYPOGRAPHY = LOOKALIKES | str.maketrans("−–‐‑’\xa0\u202f\u2009", "----'   ")
_ERROR = re.compile(r"#[^\s#]+[!?]|#N/?[ADV]|\w+:5\d\d")
_OTHER_MARK = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    digits = _tidy(cell)[0]
    return bool(_PLAIN.fullmatch(digits) or _GROUPED.fullmatch(digits))


def is_error(cell: str) -> bool:
    """What a spreadsheet shows where a formula failed, such as #REF!, #N/A or Err:502."""
    return bool(_ERROR.fullmatch(cell))


class Numbers:
    """Reads the numeric columns of one table.

    `12,5` and `12.5` can each mean only one thing. `1,250` can mean two, so it is read as the
    table's other cells are, and refused where they disagree.
    """

    def __init__(self, cells: Mapping[Column, Sequence[str]], place: Place, commas_split: bool):
        self._cells = cells
        self._place = place
        self._commas_split = commas_split  # so a comma within a number may well group thousands

    def read(self, column: Column) -> tuple[NDArray[np.float64], Sequence[str]]:
        """The values, NaN where there is none, and each cell's own unit if any cell has one."""
        cells = self._cells[column]
        plain = self._plain(column)
        if plain is not None:
            return plain, ()
        tidied = list(map(_tidy, cells))
        values = [self._value(digits, row, column) for row, (digits, _) in enumerate(tidied)]
        units = [unit for _, unit in tidied]
        return np.array(values, dtype=np.float64), units if any(units) else ()

    @cached_property
    def _marks(self) -> set[str]:
        joined = ["".join(cells) for cells in self._cells.values()]
        return {mark for mark in ".," if any(mark in text for text in joined)}

    @cached_property
    def _evidence(self) -> tuple[set[str], set[str]]:
        """The marks that some cell surely uses as a decimal mark, and to group thousands."""
        decimal, grouping = set(), set()
        for cells in self._cells.values():
            for cell in cells:
                digits = _tidy(cell)[0]
                if isinstance(cell, Numeric) or _THOUSANDS.fullmatch(digits):
                    continue
                if match := _grouped(digits):
                    grouping.add(match[1])
                    decimal.add(match[2] or "")
                elif _PLAIN.fullmatch(digits):
                    decimal.update(mark for mark in ".," if mark in digits)
        return decimal, grouping

    def _plain(self, column: Column) -> NDArray[np.float64] | None:
        """The usual column, with one decimal mark and nothing odd, needs no look at each cell."""
        cells = self._cells[column]
        joined = "\t".join(cells)
        if re.search(r"[^0-9.,eE+\t-]", joined) or joined.count("\t") >= len(cells):
            return None
        if len(self._marks) > 1 or ("," in self._marks and self._commas_split):
            return None
        try:
            return np.array([float(cell or "nan") for cell in joined.replace(",", ".").split("\t")])
        except ValueError:
            return None

    def _value(self, digits: str, row: int, column: Column) -> float:
        cell = self._cells[column][row]
        if digits.lower() in NOT_MEASURED:
            return np.nan
        if not isinstance(cell, Numeric) and (match := _THOUSANDS.fullmatch(digits)):
            grouped, decimal = digits.replace(match[1], ""), digits.replace(",", ".")
            reading = self._groups_thousands(match[1])
            if reading is None:
                raise DataError(
                    f"{self._place(row, column)}: {cell!r} could be {decimal} or {grouped}; write "
                    "all numbers with one decimal mark and no thousands separator"
                )
            return float(grouped if reading else decimal)
        if _PLAIN.fullmatch(digits):
            return float(digits.replace(",", "."))
        if match := _grouped(digits):
            return float(digits.replace(match[1], "").replace(",", "."))
        hint = "; open and save the workbook to calculate it" if cell.startswith("=") else ""
        raise DataError(f"{self._place(row, column)}: {cell[:40]!r} is not a number{hint}")

    def _groups_thousands(self, mark: str) -> bool | None:
        decimal, grouping = self._evidence
        if mark in grouping:
            return None if mark in decimal else True
        if mark in decimal:
            return None if _OTHER_MARK[mark] in decimal else False
        if mark == ".":
            return None if "," in decimal else False
        return None if "." in self._marks or self._commas_split else False


def _grouped(digits: str) -> re.Match[str] | None:
    """`12.345.678` is left out: it is likelier a reading that a spreadsheet mangled than 12 km."""
    match = _GROUPED.fullmatch(digits)
    return match if match and (match[2] or match[1] in "' ") else None


def _tidy(cell: str) -> tuple[str, str]:
    """A cell's number in ASCII, and its unit."""
    if not cell.isascii():
        cell = cell.translate(_TYPOGRAPHY).lstrip("Øø⌀ ")
    if not cell[-1:].isdigit() and (match := _WITH_UNIT.fullmatch(cell[:60])):
        unit = unit_named(match[2]) if len(cell) <= 60 else None
        return (match[1], unit) if unit else (cell, "")
    return cell, ""
