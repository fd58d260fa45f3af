"""Columns of answers, and columns that no header of fcfc's explains."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from fcfc.errors import DataError
from fcfc.measurements import Labels, Table, withheld_rows
from fcfc.readers.measurements.answers import answer_of, is_answer
from fcfc.readers.measurements.block import Block, in_one_unit, require_plausible, without_degrees
from fcfc.readers.measurements.cells import NOT_MEASURED, Numbers, is_number
from fcfc.readers.measurements.columns import Column
from fcfc.readers.measurements.labels import labels_of
from fcfc.readers.measurements.vocabulary import DEGREES, require_unit, split_unit
from fcfc.syntax.wording import listed

#: Words in a column of text cost nothing, except under such a header.
_WARNING = re.compile(
    r"valid|exclu|simul|flag|alarm|error|warn|status|compensat|reject|scrap|fail|defect|rework",
    re.I,
)
_LEAVE_OUT = "; map the column to nothing to leave it out"
_ALL_CLEAR = (*NOT_MEASURED, "done", "measured", "complete", "completed", "valid", "none")


def conforms(block: Block, rows: Table, asked: NDArray[np.bool_]) -> NDArray[np.float64]:
    """The answers of all columns as one, in which NOK outweighs OK. A NOK on a row that `asked`
    nothing, or a word that is no answer, keeps its part from passing."""
    found = np.full(len(block.rows), np.nan)
    for column, labels in block.labels.items():
        if column.field != "conforms":
            continue
        said = _answers(labels.names, column.header)
        odd = np.isnan(said) & [name.lower() not in _ALL_CLEAR for name in labels.names]
        if odd.any():
            words = listed([repr(labels.names[code][:40]) for code in np.flatnonzero(odd)])
            why = f"column {column.header!r} holds {words}, not OK or NOK"
            if asked.all() and not block.numbers and np.isnan(said).all():
                raise DataError(
                    f"{block.source}: {why}; name it 'value' if these are measured values"
                )
            block.withheld += withheld_rows(rows, odd[labels.codes], why + _LEAVE_OUT)
        why = f"column {column.header!r} says NOK, and not of which requirement"
        unasked = (said[labels.codes] == 0) & ~asked
        block.withheld += withheld_rows(rows, unasked, why + _LEAVE_OUT)
        found = np.fmin(found, np.where(asked, said[labels.codes], np.nan))
    return found


def _answers(cells: Iterable[str], header: str = "") -> NDArray[np.float64]:
    """1 for OK, 0 for NOK, and NaN for anything else."""
    return np.array([answer_of(cell, header) for cell in cells], np.float64)


def open_tables(
    block: Block, rows: Table, unit_column: Labels | None, units: str | None
) -> Iterator[Table]:
    """A table for each open column of numbers or answers, for the spec to explain."""
    opened = {column: labels for column, labels in block.labels.items() if column.field == "open"}
    texts = {c: without_degrees(labels.names) for c, labels in opened.items()}
    texts = {
        c: cells for c, cells in texts.items() if any(is_number(t) or is_answer(t) for t in cells)
    }

    def place(code: int, column: Column) -> str:
        return block.place(int((opened[column].codes == code).argmax()), column)

    cells = {c: ["" if is_answer(cell) else cell for cell in texts[c]] for c in texts}
    reader = Numbers(cells, place, block.commas_split)
    unread = [column for column in opened if column not in texts]
    for column in texts:
        codes = opened[column].codes
        try:
            values, own_units = reader.read(column)
            require_plausible(block, column, values[codes])
            unit = None if (column.unit or "").lower() in DEGREES else column.unit
            unit = unit and require_unit(unit, f"{block.source}, column {column.header!r}")
            stating = evolve(column, unit=unit)
            if own_units:
                block.cell_units[stating] = labels_of([own_units[code] for code in codes])
            unit, values = in_one_unit(block, stating, values[codes], unit_column)
        except DataError as error:
            if column.weak:
                unread.append(column)
                continue
            if not block.numbers:
                raise
            why = str(error).removeprefix(block.source).lstrip(", ") + _LEAVE_OUT
            block.withheld += withheld_rows(rows, None, why)
            continue
        sizes = [v for c, v in block.numbers.items() if c.field == "size"]
        if column.header.lower() == "radius" and any(
            np.allclose(2 * values, s, 1e-3) for s in sizes
        ):
            continue
        numbers = {"value": values, "conforms": _answers(texts[column])[codes]}
        stated = {"value": unit} if (unit := unit or units) else {}
        yield evolve(rows, numbers=numbers, units=stated, heading=split_unit(column.header)[0])

    _list_unread(block, rows, [c for c in unread if c.header or not c.weak])


def _list_unread(block: Block, rows: Table, words: list[Column]) -> None:
    """Columns of words are remarked on. One that may be a warning keeps its parts from passing."""
    for column in words:
        if _WARNING.search(column.header) and not column.weak:
            labels = block.labels[column]
            calm = ("yes", "true") if column.header.lower() == "valid" else ("no", "false")
            odd = np.array([name.lower() not in (*_ALL_CLEAR, *calm) for name in labels.names])
            why = f"column {column.header!r} may bear on the results, and is not read"
            block.withheld += withheld_rows(rows, odd[labels.codes], why + _LEAVE_OUT)
    if words:
        block.remarks.append(
            f"{block.source}: columns not used: {listed([repr(c.header) for c in words])}"
        )
