"""All tables as one: each row with its part and member, in the spec's unit."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import TypeVar

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from fcfc.check.partition.names import Names, Unmatched
from fcfc.errors import DataError
from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.measurements import MILLIMETRES, Table
from fcfc.syntax.wording import listed

Cell = TypeVar("Cell", bound=np.generic)

ONLY_PART = "1"  # the name of a part that the data does not name


@frozen(eq=False)
class Rows:
    tables: Sequence[Table]
    part_names: Sequence[str]
    part: Ints
    member: Ints  # into `Names.members`; negative for a row that is passed over
    numbers: dict[str, Floats]
    is_value: Mask
    units: str  # the spec's

    def locate(self, row: int) -> tuple[Table, int]:
        for table in self.tables:
            if row < len(table.rows):
                return table, row
            row -= len(table.rows)
        raise IndexError(row)

    def error(self, row: int, cause: str) -> DataError:
        table, own = self.locate(int(row))
        return DataError(f"{table.source}, row {table.rows[own]}: {cause}")

    def each_row(self, of_table: Sequence[int] | Sequence[bool]) -> Ints:
        """A fact about each table, repeated for each of its rows."""
        return np.repeat(np.array(of_table, np.intp), [len(table.rows) for table in self.tables])


def gather(tables: Sequence[Table], names: Names, units: str, remarks: list[str]) -> Rows:
    tables = [table for table in tables if len(table.rows)]
    if not tables:
        raise DataError("there are no measurements")
    members = [_members(table, names, remarks) for table in tables]
    part_names, parts = _parts(tables, members, remarks)
    angular = np.array([member.angular for member in names.members] + [False])
    is_value = [_is_value(table) for table in tables]
    angles = [angular[own] & ~value for own, value in zip(members, is_value, strict=True)]
    columns = dict.fromkeys(name for table in tables for name in table.numbers)
    numbers = {
        name: _joined([_column(t, name, units, a) for t, a in zip(tables, angles, strict=True)])
        for name in columns
    }
    return Rows(
        tables, part_names, _joined(parts), _joined(members), numbers, _joined(is_value), units
    )


def _joined(arrays: list[NDArray[Cell]]) -> NDArray[Cell]:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _column(table: Table, name: str, units: str, angular: Mask) -> Floats:
    """In the spec's unit; but the size in an `angular` row, and its uncertainty, are no lengths."""
    if name not in table.numbers:
        return np.full(len(table.rows), np.nan)
    values, unit = table.numbers[name], table.units.get(name, units)
    if unit == units:
        return values
    lengths = values * MILLIMETRES[unit] / MILLIMETRES[units]
    if name in ("size", "uncertainty") and "size" in table.numbers:
        return np.where(angular & ~np.isnan(table.numbers["size"]), values, lengths)
    return lengths


def _is_value(table: Table) -> Mask:
    if table.characteristic is None:
        return np.zeros(len(table.rows), bool)
    return np.array([bool(name) for name in table.characteristic.names])[table.characteristic.codes]


def _members(table: Table, names: Names, remarks: list[str]) -> Ints:
    index = {member: number for number, member in enumerate(names.members)}
    if table.feature is None:
        try:
            return np.full(len(table.rows), index[names.only_member(len(table.rows) == 1)])
        except Unmatched as error:
            raise DataError(f"{table.source}: there is no `feature` column; {error}") from None
    found, passed_over = [], []
    for code, name in enumerate(table.feature.names):
        try:
            found.append(index[names.member(name)])
        except Unmatched as error:
            found.append(-1)
            rows = table.rows[table.feature.codes == code]
            if len(rows) and not table.extra_features:
                raise DataError(f"{table.source}, row {rows[0]}: {error}") from None
            passed_over.append(name)
    if passed_over:
        remarks.append(f"{table.source}: not in the spec, so passed over: {listed(passed_over)}")
    return np.array(found)[table.feature.codes]


def _parts(
    tables: Sequence[Table], members: Sequence[Ints], remarks: list[str]
) -> tuple[Sequence[str], list[Ints]]:
    """Files that name no part are one part, unless a feature is in more than one of them."""
    if len(tables) == 1 and tables[0].part:
        return tables[0].part.names, [tables[0].part.codes]
    files: dict[str, list[Ints]] = {}
    for table, of_table in zip(tables, members, strict=True):
        if table.part is None:
            files.setdefault(table.source, []).append(of_table)
    unnamed = list(files.values())
    seen = [int(m) for own in unnamed for m in np.unique(_joined(own))] if unnamed[1:] else []
    apart = len(seen) != len(set(seen))
    if unnamed[1:]:
        reading = "each is a part of its own" if apart else "they are taken as one part"
        remarks.append(f"{len(unnamed)} files name no part: {reading}")
    stems = Counter(PurePath(source).stem for source in {table.source for table in tables})
    index: dict[str, int] = {}
    parts = []
    for table in tables:
        stem = PurePath(table.source).stem
        own = stem if stems[stem] == 1 else table.source
        labels = table.part.names if table.part else [own if apart else ONLY_PART]
        codes = np.array([index.setdefault(label, len(index)) for label in labels])
        parts.append(codes[table.part.codes] if table.part else np.full(len(table.rows), codes[0]))
    return list(index), parts
