"""Sorts rows into batches of parts that were measured alike."""

from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from fcfc.check.batch import Cloud, Row
from fcfc.check.nominal import Member
from fcfc.check.partition.names import Names
from fcfc.check.partition.tables.rows import Rows
from fcfc.geometry.arrays import Floats, Ints
from fcfc.model.resolved import Shape

#: Large enough to hide the overhead of Python, and small enough to share among cores.
_MOST_PARTS, _MOST_ROWS = 17_000, 200_000


class Layout:
    """Where each part's rows for each member are."""

    def __init__(self, rows: Rows, names: Names, probe_radius: float) -> None:
        self._rows, self._members, self._probe = rows, names.members, probe_radius
        width = len(names.members)
        used = (rows.member >= 0) & ~rows.is_value
        keys = rows.part * width + rows.member
        self._order: Ints | None = None  # None if the rows are in order already
        if not used.all() or (keys[1:] < keys[:-1]).any():
            self._order = np.flatnonzero(used)[keys[used].argsort(kind="stable")]
            keys = keys[self._order]
        counts = np.bincount(keys, minlength=len(rows.part_names) * width)
        self._starts = (counts.cumsum() - counts).reshape(-1, width)
        self._counts = counts.reshape(-1, width)
        self._refuse_repeats()

    @cached_property
    def has_points(self) -> bool:
        return bool(self._counts.max() > 1)

    def _row_at(self, places: Ints) -> Ints:
        return places if self._order is None else self._order[places]

    def _refuse_repeats(self) -> None:
        """Many rows for a feature are points: so they have no size, and come from one file."""
        rows, many = self._rows, self._counts > 1
        if not many.any():
            return
        starts, counts = self._starts[many], self._counts[many]
        first, second, last = (self._row_at(at) for at in (starts, starts + 1, starts + counts - 1))
        repeated = np.zeros(len(starts), bool)
        if "size" in rows.numbers:
            sized = ~np.isnan(rows.numbers["size"])
            running = np.append(0, (sized if self._order is None else sized[self._order]).cumsum())
            repeated = running[starts + counts] > running[starts]
        if len(rows.tables) > 1:
            table = rows.each_row(range(len(rows.tables)))
            second = np.where(table[first] != table[last], last, second)
            repeated |= table[first] != table[last]
        if repeated.any():
            row, earlier = second[repeated][0], first[repeated][0]
            source, own = rows.locate(earlier)
            what = (
                f"{self._members[rows.member[row]].name} of part {rows.part_names[rows.part[row]]}"
            )
            hint = "" if source.part else "; for several parts, add a `part` column"
            raise rows.error(
                row, f"{what} is also in {source.source}, row {source.rows[own]}{hint}"
            )

    def batches(self) -> Iterator[Ints]:
        """Parts with the same number of rows for every member, a chunk at a time."""
        counts = self._counts
        if (counts == counts[0]).all():
            groups = [np.arange(len(counts))]
        else:
            order = np.lexsort(counts.T)
            groups = np.split(order, np.flatnonzero(np.diff(counts[order], axis=0).any(axis=1)) + 1)
        for group in groups:
            size = int(np.clip(_MOST_ROWS // max(1, counts[group[0]].sum()), 1, _MOST_PARTS))
            yield from (group[start : start + size] for start in range(0, len(group), size))

    def measured(self, parts: Ints) -> Mapping[Member, Row | Cloud]:
        counts = self._counts[parts[0]]
        # Among points, a feature with one row is one point. In a feature table it is a centre.
        all_points = counts.max() > 1 and "size" not in self._rows.numbers
        found: dict[Member, Row | Cloud] = {}
        for index in np.flatnonzero(counts):
            member = self._members[index]
            rows = self._row_at(self._starts[parts, index, None] + np.arange(counts[index]))
            if counts[index] > 1 or all_points or member.shape is Shape.SURFACE:
                found[member] = self._cloud(member, rows)
            else:
                found[member] = self._row(rows[:, 0])
        return found

    def _column(self, name: str, rows: Ints) -> Floats:
        if name not in self._rows.numbers:
            return np.full(rows.shape, np.nan)
        if self._order is None and rows.ndim == 2 and len(rows) == 1:  # a run: spare the copy
            return self._rows.numbers[name][None, rows[0, 0] : rows[0, -1] + 1]
        return self._rows.numbers[name][rows]

    def _vectors(self, names: str, rows: Ints) -> Floats:
        return np.stack([self._column(name, rows) for name in names.split()], axis=-1)

    def _optional(self, names: str, rows: Ints) -> Floats | None:
        given = any(name in self._rows.numbers for name in names.split())
        return self._vectors(names, rows) if given else None

    def _largest(self, name: str, rows: Ints, otherwise: float) -> Floats:
        if name not in self._rows.numbers:
            return np.full(len(rows), otherwise)
        values = self._column(name, rows)
        if (values < 0).any():
            raise self._rows.error(rows[values < 0][0], f"the {name.replace('_', ' ')} is negative")
        return np.asarray(np.nan_to_num(np.fmax.reduce(values, axis=1), nan=otherwise))

    def _row(self, rows: Ints) -> Row:
        return Row(
            self._vectors("x y z", rows),
            self._column("size", rows),
            self._optional("i j k", rows),
            self._optional("x2 y2 z2", rows),
            self._largest("uncertainty", rows[:, None], np.nan),
        )

    def _cloud(self, member: Member, rows: Ints) -> Cloud:
        points = self._vectors("x y z", rows)
        if np.isnan(points.sum()):
            if member.shape is Shape.CYLINDER:  # a section may leave out the axial coordinate
                for axis in np.flatnonzero(np.abs(member.direction) == 1):
                    points[np.isnan(points[..., axis]).all(axis=1), :, axis] = member.origin[axis]
            if len(empty := np.argwhere(np.isnan(points))):
                part, point, axis = empty[0]
                cause = f"{member.name} has points, and this one has no {'xyz'[axis]}"
                raise self._rows.error(rows[part, point], cause)
        first = [table.rows[own] for table, own in map(self._rows.locate, rows[:, 0])]
        surface = member.shape is Shape.SURFACE
        return Cloud(
            points,
            self._largest("probe_radius", rows, self._probe),
            self._optional("x0 y0 z0", rows) if surface else None,
            self._optional("i j k", rows) if surface else None,
            self._largest("uncertainty", rows, np.nan),
            np.array(first),
        )
