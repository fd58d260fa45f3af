"""Measurements from data in memory, and from the command line."""

import re
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcfc.errors import DataError
from fcfc.measurements import Labels, Measurements
from fcfc.readers.measurements.assemble import assemble
from fcfc.readers.measurements.block import Block
from fcfc.readers.measurements.cells import Place
from fcfc.readers.measurements.columns import Column, recognise
from fcfc.readers.measurements.labels import label_text, labels_of, labels_of_polars
from fcfc.readers.measurements.selection import lay_out
from fcfc.readers.measurements.vocabulary import require_unit

_SOURCE = "data"
_KEY = r"[^\W\d][\w.]*(?:\[\w+\])?|⌀"
_PAIR = re.compile(
    rf"""(?P<key>{_KEY})\s*=\s*(?!(?:{_KEY})\s*=)
    (?:"(?P<double>[^"]*)"|'(?P<single>[^']*)'|(?P<bare>[^\s=;]+?))
    (?:[,;]?\s+|[,;](?=(?:{_KEY})\s*=)|[,;]?$)""",
    re.VERBOSE,
)


def as_measurements(data: object) -> Measurements:
    """Columns, rows, points or a data frame. Arrays of floats are used in place, not copied."""
    if isinstance(data, Measurements):
        return data
    if isinstance(data, Mapping) and any(map(_is_nested, data.values())):
        return _by_feature(data)
    return _from_columns(_columns(data, _SOURCE), _SOURCE)


def parse_measured(text: str, units: str | None = None) -> Measurements:
    """One row, written `x=50.06 y=30.08 size=12.1`."""
    source = "--measured"
    text, position = text.strip(), 0
    pairs: list[tuple[str, str]] = []
    while position < len(text) or not pairs:
        match = _PAIR.match(text, position)
        if not match:
            raise DataError(
                f"{source}: expected name=value at {text[position : position + 30]!r}, "
                'as in "x=50.06 y=30.08 size=12.1"'
            )
        pairs.append((match["key"], match["double"] or match["single"] or match["bare"] or ""))
        position = match.end()
    keys = [key for key, _ in pairs]
    known = {column.index for column in recognise(keys, {})}
    for index, key in enumerate(keys):
        if index not in known:
            raise DataError(
                f"{source}: {key!r} is not a column; use x, y, z, size, i, j, k, part, feature, "
                "characteristic, value or uncertainty"
            )
    columns = lay_out(keys, {}, source).columns
    used = {column.index for column in columns if column.field != "open"}
    if unused := sorted(known - used):
        raise DataError(f"{source}: {keys[unused[0]]!r} cannot be used with the others given")
    return _from_columns(pairs, source, require_unit(units, "units") if units else None)


def _is_nested(value: object) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], Mapping | list | tuple | np.ndarray)
    if isinstance(value, np.ndarray) and value.dtype.names:
        return True
    return isinstance(value, Mapping) or len(getattr(value, "shape", ())) > 1


def _by_feature(data: Mapping[Any, object]) -> Measurements:
    shared = [(str(key), value) for key, value in data.items() if not _is_nested(value)]
    for key, value in shared:
        if _length(value) is not None or [c for c in recognise([key], {}) if c.measured]:
            raise DataError(f"{_SOURCE}[{key!r}]: expected an (n, 3) array of points, or a row")
    result = Measurements()
    for name, value in data.items():
        if _is_nested(value):
            source = f"{_SOURCE}[{name!r}]"
            columns = [*_columns(value, source), *shared, ("feature", name)]
            result += _from_columns(columns, source)
    return result


def _columns(data: Any, source: str) -> list[tuple[str, Any]]:
    if isinstance(data, Mapping):
        return [(str(name), values) for name, values in data.items()]
    if isinstance(data, np.ndarray | np.void) and data.dtype.names:
        return [(name, data[name]) for name in data.dtype.names]
    if hasattr(data, "columns") and hasattr(data, "shape"):
        # pandas may hold the parts or features in its index.
        if any(getattr(getattr(data, "index", None), "names", ())):
            data = data.reset_index(allow_duplicates=True)
        return [(str(name), data[name]) for name in data.columns]
    if isinstance(data, list | tuple) and data and all(isinstance(r, Mapping) for r in data):
        names = dict.fromkeys(name for row in data for name in row)
        return [(str(name), [row.get(name) for row in data]) for name in names]
    if isinstance(data, list | tuple) or hasattr(data, "__array__"):
        return list(zip("xyz", _points(data, source).T, strict=True))
    hint = "; read a file with fcfc.read_measurements" if isinstance(data, str) else ""
    raise DataError(
        f"{source}: expected columns, rows, points or a data frame, not {type(data).__name__}{hint}"
    )


def _points(data: Any, source: str) -> NDArray[np.float64]:
    try:
        points = np.asanyarray(data)
    except ValueError:
        raise DataError(f"{source}: each point needs x, y and z") from None
    if points.ndim != 2 or points.shape[1] != 3 or points.dtype.kind not in "fiu":
        raise DataError(
            f"{source}: points are an (n, 3) array of numbers, not {points.shape} of {points.dtype}"
        )
    points = _unmasked(points)
    if len(points) and np.isnan(points.min()):
        raise DataError(f"{source}, row {np.isnan(points).any(axis=1).argmax() + 1}: has a NaN")
    return points


def _from_columns(
    pairs: Sequence[tuple[str, Any]], source: str, units: str | None = None
) -> Measurements:
    layout = lay_out([name for name, _ in pairs], {}, source)
    data = {column: pairs[column.index][1] for column in layout.columns}
    lengths = {c.header: n for c, values in data.items() if (n := _length(values)) is not None}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{name} has {count:,}" for name, count in lengths.items())
        raise DataError(f"{source}: the columns differ in length: {counts}")
    count = next(iter(lengths.values()), 1)
    if not count:
        raise DataError(f"{source}: has no rows")

    def place(row: int, column: Column) -> str:
        return f"{source}, {f'row {row + 1}, ' if lengths else ''}column {column.header!r}"

    block = Block(source, np.arange(1, count + 1), place, remarks=list(layout.remarks))
    texts = {}
    for column, values in data.items():
        if _is_nested(values) or isinstance(values, Set):
            raise DataError(f"{source}: column {column.header!r} is not one value for each row")
        if not column.numeric:
            block.labels[column] = _labels(values, count, place, column)
        elif (numbers := _floats(values)) is not None:
            block.numbers[column] = np.broadcast_to(numbers, count)
        else:
            cells = values if column.header in lengths else [values] * count
            texts[column] = list(map(label_text, cells))
    block.read(texts)
    return assemble(block, units)


def _length(values: Any) -> int | None:
    """None for one value that stands for every row."""
    if isinstance(values, str | bytes) or getattr(values, "shape", None) == ():
        return None
    return len(values) if hasattr(values, "__len__") else None


def _floats(values: Any) -> NDArray[np.float64] | None:
    """None where the cells are not all plain numbers, and have to be read as text."""
    try:
        array = np.asanyarray(values)
    except ValueError:
        return None
    return _unmasked(array) if array.dtype.kind in "fiu" else None


def _unmasked(array: NDArray[Any]) -> NDArray[np.float64]:
    """As floats, with NaN for what is masked."""
    return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))


def _labels(values: Any, count: int, place: Place, column: Column) -> Labels:
    if _length(values) is None:
        return Labels.constant(label_text(values), count)
    if hasattr(values, "rle"):
        return labels_of_polars(values.cast(str).fill_null(""))
    try:
        if hasattr(values, "factorize"):
            codes, names = values.factorize(use_na_sentinel=False)
            merged = labels_of(list(names))
            return Labels(merged.codes[codes], merged.names)
        if not isinstance(values, np.ndarray) or values.dtype.kind == "O":
            return labels_of(values)
    except TypeError:
        raise DataError(f"{place(0, column)}: holds something that is not a name") from None
    # The rows of a part or feature mostly stand together, so only each run's first is sorted.
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    names, first, codes = np.unique(values[starts], return_index=True, return_inverse=True)
    order = np.argsort(first)
    merged = labels_of(names[order].tolist())
    runs = merged.codes[np.argsort(order)][codes]
    return Labels(np.repeat(runs, np.diff(starts, append=count)), merged.names)
