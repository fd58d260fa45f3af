"""Which of a table's columns are read, once they are seen together."""

import re
from collections.abc import Mapping, Sequence

from attrs import evolve, frozen

from fcfc.errors import DataError
from fcfc.measurements import RELATIVE
from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.measurements.columns import Column, names_header, recognise
from fcfc.readers.measurements.vocabulary import (
    fold,
    is_harmless,
    may_answer,
    require_unit,
    split_unit,
    words_of,
)
from fcfc.syntax.wording import listed

_KEYS = ("balloon", "key")
#: The fields that say for themselves what was measured, as a `value` does not.
_DIRECT = {"x", "y", "z", "size", "radius", "polar_radius", "dx", "dy", "dsize"}


@frozen
class Layout:
    """The columns to read, and what to tell the user about the choice."""

    columns: tuple[Column, ...]
    remarks: tuple[str, ...] = ()


def lay_out(headers: Sequence[str], mapping: Mapping[str, str], place: str) -> Layout:
    """Each column is used, harmless, left out by the user, or `open`."""
    known = _in_context(recognise(headers, mapping), headers, mapping)
    groups = {column.feature: list[Column]() for column in known}
    for column in known:
        groups[column.feature].append(column)
    chosen = [column for group in groups.values() for column in _settle(group, place)]
    for column in chosen:
        if column.length and column.unit:
            require_unit(column.unit, f"{place}, column {column.header!r}")

    ledger = Ledger[int](is_harmless)
    mapped = {i for i, h in enumerate(headers) if any(names_header(k, i, h) for k in mapping)}
    # Of those that gave way to another column, only these can say something that it does not.
    restated = {c.index for c in known if c.characteristic or c.field not in ("value", "radius")}
    for index in (*(column.index for column in chosen), *restated, *_limits(headers, known)):
        ledger.use(index)
    entries = (Entry(i, header) for i, header in enumerate(headers) if i not in mapped)
    chosen += [Column(e.key, e.name, "open", split_unit(e.name)[1]) for e in ledger.unread(entries)]
    # Harmless columns may yet hold answers; or be dimensions, such as `B` or `weight`.
    wide = not {column.field for column in chosen} & {"feature", "x", "y", "z"}
    taken = mapped | {column.index for column in (*chosen, *known)}
    chosen += [
        Column(i, h, "open", split_unit(h)[1], weak=True)
        for i, h in enumerate(headers)
        if i not in taken and (may_answer(h) or wide)
    ]
    if not any(column.measured for column in chosen) and not _by_dimension(chosen):
        raise no_measured_column(headers, place)

    # Only the spec can tell whether a wide table's headed columns are used.
    spare = {c.index for c in chosen if c.weak and c.field == "open" and not (wide and c.header)}
    used = mapped | {c.index for c in chosen} - spare
    unused = [
        repr(h) if h else f"{i + 1} (no header)" for i, h in enumerate(headers) if i not in used
    ]
    remarks = [f"{place}: columns not used: {listed(unused)}"] if unused else []
    return Layout(tuple(sorted(chosen, key=lambda column: column.index)), tuple(remarks))


def _by_dimension(columns: Sequence[Column]) -> bool:
    """Whether the rows are named, and other columns may each be a dimension."""
    fields = {column.field for column in columns}
    return "open" in fields and bool(fields & {"part", "feature", *_KEYS})


def no_measured_column(headers: Sequence[str], place: str) -> DataError:
    return DataError(
        f"{place}: no measured column among {listed([repr(h[:40]) for h in headers]) or 'none'}; "
        "expected x, y, z, size or value, or a part's name and its dimensions. Rename the "
        "columns, or map them"
    )


def _limits(headers: Sequence[str], known: Sequence[Column]) -> list[int]:
    """`Min` and `Max` are limits beside a value or a nominal, and may else be readings."""
    fields = {column.field for column in known}
    names = ["min", "max", "minimum", "maximum"] if fields & {"value", "nominal", "size0"} else []
    names += [f"d{axis}" for axis in "xyz" if axis in fields]
    if fields >= {"x", "y"}:  # fcfc works the position out itself
        names += ["position", "trueposition", "tp", "pos"]
    return [i for i, h in enumerate(headers) if "".join(words_of(split_unit(h)[0])) in names]


def _in_context(
    columns: list[Column], headers: Sequence[str], mapping: Mapping[str, str]
) -> list[Column]:
    """Headers whose meaning depends on the others."""
    fields = {column.field for column in columns}
    taken = {column.index for column in columns}
    free = {
        fold(name): Column(index, header, "", unit)
        for index, header in enumerate(headers)
        for name, unit in [split_unit(header)]
        if index not in taken and not any(names_header(key, index, header) for key in mapping)
    }
    angle = free.get("angle") or free.get("winkel")
    if angle and not fields & {"x", "y", "polar_angle"}:
        beside_size = "size" in fields and ("radius" in fields or "r" in free)
        if beside_size or "polar_radius" in fields:
            columns = [*columns, evolve(angle, field="polar_angle")]
            fields.add("polar_angle")
    if "polar_angle" in fields and not fields & {"polar_radius", "x", "y"}:
        if "r" in free:
            columns = [*columns, evolve(free["r"], field="polar_radius")]
        else:
            columns = [
                evolve(c, field="polar_radius") if c.field == "radius" else c for c in columns
            ]
    elif "r" in free and "feature" in fields and not any(column.measured for column in columns):
        columns = [*columns, evolve(free["r"], field="radius")]
    polar = {"polar_radius", "polar_angle"}
    if not polar <= {column.field for column in columns}:
        columns = [column for column in columns if column.field not in polar]

    sizes = [column for column in columns if column.field == "size" and not column.feature]
    spellings = {fold(split_unit(column.header)[0]) for column in sizes} - {"size"}
    if "part" in fields and not fields & {"feature", "x", "y"} and len(spellings) == len(sizes) > 1:
        columns = [column for column in columns if column not in sizes]  # `Width`, `Diameter`
    measured = [column for column in columns if column.measured]
    if "part" in fields and all(column.field == "conforms" for column in measured):
        columns = [c for c in columns if fold(split_unit(c.header)[0]) != "id"]  # beside `OD`
    result = len(measured) == 1 and re.match("result|ergebnis", fold(measured[0].header))
    if result and fields & {"feature", "characteristic", "balloon"}:  # a number, or an answer
        columns = [evolve(c, field="value") if c.measured else c for c in columns]
    return columns


def _settle(columns: Sequence[Column], place: str) -> list[Column]:
    """One column for each field, among the columns of one feature."""
    strong = {column.field for column in columns if not column.weak}
    by_field: dict[str, Column] = {}
    values = [column for column in columns if column.characteristic]
    answers = [column for column in columns if column.field == "conforms"]
    for column in columns:
        if column in answers or (column.weak and column.field in strong):
            continue
        if column.field in _KEYS and column.field in by_field:
            continue
        meaning = column.characteristic or column.field
        if (first := by_field.setdefault(meaning, column)) is not column:
            raise _ambiguous(first, column, meaning, place)
    for column in values:
        del by_field[column.characteristic or ""]

    for axis in "xyz":
        if start := by_field.pop(f"{axis}1", None):
            if axis in by_field:
                raise _ambiguous(by_field[axis], start, "one end of the axis", place)
            by_field[axis] = evolve(start, field=axis)
        end = by_field.get(f"{axis}2")
        if lone := (start if not end else end if axis not in by_field else None):
            raise DataError(
                f"{place}: column {lone.header!r} is one end of an axis, and the other has no "
                f"column; name them {axis}1 and {axis}2"
            )
    if "size" in by_field:
        by_field.pop("radius", None)
    # A nominal vector is a surface's normal. It must never pass for a bore's measured direction.
    surface = "x0" in by_field and not by_field.keys() & {"size", "radius", "x2"}
    for axis in "ijk":
        if (nominal := by_field.pop(f"{axis}0", None)) and surface:
            by_field[axis] = evolve(nominal, field=axis)

    _drop_restated(by_field)
    if by_field.keys() & {"x", "y", "z"}:  # fcfc works the position out itself
        values = [column for column in values if column.characteristic != "position"]
    return [*by_field.values(), *values, *answers]


def _drop_restated(by_field: dict[str, Column]) -> None:
    """A measured number outranks one worked out from it."""

    def drop(*fields: str) -> None:
        for field in fields:
            by_field.pop(field, None)

    if by_field.keys() & {"x", "y"}:
        drop("polar_radius", "polar_angle")
    drop(*(field for field, (whole, _) in RELATIVE.items() if whole in by_field))
    if "radius" in by_field:
        drop("dsize")
    direct = by_field.keys() & _DIRECT
    if direct and not by_field.keys() & {"characteristic", "axis"}:
        # Beside a lone `Size`, a deviation may show that the size is only the nominal.
        drop("value", *([] if direct == {"size"} and "nominal" not in by_field else ["deviation"]))
    if direct and not by_field.keys() & {"value", "deviation"}:
        drop("characteristic", "axis")
    for field, (_, nominal) in RELATIVE.items():
        if field not in by_field and nominal not in ("x0", "y0", "z0"):
            drop(nominal)
    points = by_field.keys() >= {"x", "y", "z"} and not by_field.keys() & {"size", "radius", "i"}
    if "balloon" in by_field or points or by_field.keys() >= {"part", "feature"}:
        drop("key")


def _ambiguous(first: Column, second: Column, meaning: str, place: str) -> DataError:
    return DataError(
        f"{place}: columns {first.index + 1} ({first.header!r}) and {second.index + 1} "
        f"({second.header!r}) could both be {meaning}; rename one, or map it to nothing"
    )
