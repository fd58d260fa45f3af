"""Text columns as codes and names."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcfc.measurements import Labels
from fcfc.readers.measurements.vocabulary import LOOKALIKES


def labels_of(cells: Sequence[Any]) -> Labels:
    index = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    codes = np.fromiter(map(index.__getitem__, cells), np.intp, len(cells))
    return renamed(codes, map(label_text, index))


def coded(series: Any) -> tuple[NDArray[np.intp], Any]:
    """Each cell's index into the distinct cells of a polars series, and those cells."""
    import polars  # already loaded by whoever made the series

    # The rows of a part or feature mostly stand together, so only each run's first is looked up.
    starts = series.ne_missing(series.shift())
    names = firsts = series.filter(starts)
    if firsts.n_unique() == len(firsts):
        codes = np.arange(len(firsts))
    else:
        names = firsts.unique(maintain_order=True)
        codes = firsts.cast(polars.Enum(names)).to_physical().to_numpy().astype(np.intp)
    if len(firsts) < len(series):
        codes = codes.repeat(np.diff(np.flatnonzero(starts.to_numpy()), append=len(series)))
    return codes, names


def labels_of_polars(series: Any) -> Labels:
    codes, names = coded(series)
    if names.str.contains(r"^[!-<>-~]+$").all():  # nothing that `label_text` would change
        return Labels(codes, tuple(names.to_list()))
    return renamed(codes, map(label_text, names.to_list()))


def label_text(cell: object) -> str:
    """A name as typed, less the differences that nobody can see."""
    if not isinstance(cell, str):
        if isinstance(cell, float | np.floating):
            return "" if np.isnan(cell) else str(cell).removesuffix(".0")
        if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
            return ""
        cell = cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(LOOKALIKES))
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]  # how an export stops Excel from turning 007 into 7
    return " ".join(cell.split())


def renamed(codes: NDArray[np.intp], names: Iterable[str]) -> Labels:
    """Labels in which equal names have one code."""
    index: dict[str, int] = {}
    merged = [index.setdefault(name, len(index)) for name in names]
    if len(index) < len(merged):
        codes = np.array(merged, np.intp)[codes]
    return Labels(codes, tuple(index))
