"""A partition as measurements: the points of each member, and what keeps it from passing."""

from collections.abc import Iterator, Mapping

import numpy as np
from attrs import frozen

from fcfc.check.nominal import Member
from fcfc.geometry.arrays import Floats, Ints, sample
from fcfc.measurements import MILLIMETRES, Labels, Measurements, Scan, Table, Withheld
from fcfc.model.resolved import Shape
from fcfc.scan import thresholds
from fcfc.scan.partition import Partition
from fcfc.scan.sight import Sight

_SHOWN_STRAYS = 500


@frozen(eq=False)
class Labeller:
    faces: Mapping[Member, list[Ints]]
    part: str
    source: str
    unit: str  # the spec's

    def measurements(self, partition: Partition) -> Measurements:
        sight, withheld = Sight(partition), []
        rows: dict[Member, Ints] = {}
        for member, groups in self.faces.items():
            share = min(sight.share(group) for group in groups)
            own = [sight.points[face] for face in np.concatenate(groups) if face in sight.points]
            why = f"the scan shows {share:.0%} of {member.name}: scan more of it"
            if share < thresholds.HARDLY_SEEN:
                why = f"{member.name} was hardly seen ({share:.0%} of it): scan it too"
                withheld.append(Withheld(why, self.part, member.name, as_datum=True))
                continue
            if min(map(sight.count, groups)) <= thresholds.AROUND:
                why = f"{member.name} has too few points to tell strays among them: scan it finer"
                withheld.append(Withheld(why, self.part, member.name, as_datum=True))
            elif share < thresholds.WELL_SEEN:
                withheld.append(Withheld(why, self.part, member.name, may_fail=True))
            rows[member] = np.concatenate(own)
        withheld += self._oddities(partition, sight, rows)
        return Measurements(
            (self._table(partition, rows),),
            withheld=tuple(withheld),
            scans=(self._scan(partition, sight, rows),),
        )

    def _oddities(
        self, partition: Partition, sight: Sight, rows: Mapping[Member, Ints]
    ) -> Iterator[Withheld]:
        for oddity in sight.oddities():
            place = ", ".join(
                f"{x:g}" for x in (oddity.place / MILLIMETRES[self.unit]).round(2) + 0
            )
            why = f"near ({place}), {oddity.what}"
            owners = [
                member
                for member, groups in self.faces.items()
                if oddity.sheet in partition.solid.sheets[np.concatenate(groups)]
            ]
            if not (oddity.judged and any(owner in rows for owner in owners)):
                yield Withheld(why, self.part)
                yield from (Withheld(why, self.part, m.name, may_fail=True) for m in owners)

    def _table(self, partition: Partition, rows: Mapping[Member, Ints]) -> Table:
        chosen = np.concatenate([*rows.values(), np.zeros(0, np.intp)])
        codes = np.repeat(np.arange(len(rows)), [len(own) for own in rows.values()])
        points, scale = partition.points[chosen], MILLIMETRES[self.unit]
        numbers = dict(zip("xyz", np.ascontiguousarray(points.T) / scale, strict=True))
        if (free := np.array([m.shape is Shape.SURFACE for m in rows], bool)[codes]).any():
            heights, normals = partition.solid.heights(points[free], partition.faces[chosen[free]])
            nominal: Floats = np.full((6, len(points)), np.nan)
            nominal[:3, free] = (points[free] - heights[:, None] * normals).T / scale
            nominal[3:, free] = normals.T
            numbers |= dict(zip(("x0", "y0", "z0", *"ijk"), nominal, strict=True))
        names = Labels(codes, tuple(member.name for member in rows))
        return Table(
            self.source, chosen + 1, numbers, Labels.constant(self.part, len(codes)), names
        )

    def _scan(self, partition: Partition, sight: Sight, rows: Mapping[Member, Ints]) -> Scan:
        used, scale = np.zeros(len(partition.points), bool), MILLIMETRES[self.unit]
        for own in rows.values():
            used[own] = True
        aside = np.flatnonzero(~partition.kept & ~partition.on_edges)
        vertices = np.concatenate(partition.solid.tiles).reshape(-1, 3)
        return Scan(
            self.part,
            self.source,
            points=len(used),
            used=int(used.sum()),
            elsewhere=int((partition.kept & ~used).sum()),
            on_edges=int(partition.on_edges.sum()),
            set_aside=len(aside),
            noise=partition.noise / scale,
            band=partition.band / scale,
            vertices=vertices / scale,
            triangles=np.arange(len(vertices)).reshape(-1, 3),
            deviations=sight.deviations / scale,
            strays=partition.points[aside[sample(len(aside), _SHOWN_STRAYS)]] / scale,
        )
