"""How much of each face a scan saw, and what it saw that the model lacks."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, Ints, Mask, sample
from fcfc.scan import thresholds
from fcfc.scan.mesh import by_place
from fcfc.scan.partition import Partition
from fcfc.scan.solid import groups, inside

_PROBES = 200  # places on each face


class Oddity(NamedTuple):
    what: str
    sheet: int
    place: Floats
    judged: bool = False  # its points are the face's, so any requirement on that face sees it


class Sight:
    def __init__(self, partition: Partition) -> None:
        self._partition, self._solid = partition, partition.solid
        #: The points that are kept, by face.
        self.points = dict(groups(np.where(partition.kept, partition.faces, -1)))
        self._trees: dict[int, tuple[KDTree, Ints, float]] = {}
        for face, own in self.points.items():
            some = own[sample(len(own), 20_000)]
            spacing = partition.spacings[self._solid.sheets[face]] * np.sqrt(len(own) / len(some))
            lines = min(0.02 * self._solid.diagonal, np.sqrt(self._solid.face_areas[face]) / 8)
            gap = max(thresholds.GAP * spacing, lines) + partition.band
            normals = self._solid.faces[face].heights(partition.points[some])[1]
            feet = partition.points[some] - partition.heights[some, None] * normals
            self._trees[face] = KDTree(feet, balanced_tree=False), some, gap

    def _nearest(self, face: int, places: Floats, closer: float = 1) -> tuple[Mask, Ints]:
        """Whether each place was seen; and the points by which those were."""
        if face not in self._trees:
            return np.zeros(len(places), bool), np.zeros(0, np.intp)
        tree, own, gap = self._trees[face]
        apart, index = tree.query(places, distance_upper_bound=gap / closer)
        return np.isfinite(apart), own[np.asarray(index)[np.isfinite(apart)]]

    def count(self, faces: Ints) -> int:
        return sum(len(self.points.get(face, ())) for face in faces)

    def share(self, faces: Ints) -> float:
        seen = [self._nearest(f, self._solid.scatter(_PROBES, f)[0])[0].mean() for f in faces]
        return float(np.average(seen, weights=self._solid.face_areas[faces]))

    @cached_property
    def deviations(self) -> Floats:
        """For each tile, that of its furthest point, or else of the nearest; NaN if unseen."""
        return np.concatenate([self._tile_deviations(f) for f in range(len(self._solid.faces))])

    def _tile_deviations(self, face: int) -> Floats:
        partition, centres = self._partition, self._solid.tiles[face].mean(axis=1)
        deviations, high, low = np.full((3, len(centres)), np.nan)
        seen, nearest = self._nearest(face, centres)
        deviations[seen] = partition.heights[nearest]
        if (own := self.points.get(face)) is not None:
            own = own[by_place(partition.points[own], self._solid.low, self._solid.high)]
            tiles = KDTree(centres).query(partition.points[own])[1]
            np.fmax.at(high, tiles, partition.heights[own])
            np.fmin.at(low, tiles, partition.heights[own])
        return np.where(np.isnan(high), deviations, np.where(high > -low, high, low))

    def oddities(self) -> Iterator[Oddity]:
        yield from self._filled()
        yield from self._standing()
        partition = self._partition
        far = partition.kept & (partition.distances > partition.reach)
        for sheet, own in groups(np.where(far, partition.sheets, -1)):
            if len(own) >= thresholds.PATCH:
                what = "the scan shows a surface far from the model's"
                yield Oddity(what, sheet, np.median(partition.points[own], axis=0), judged=True)

    def _filled(self) -> Iterator[Oddity]:
        """A surface across a hole whose wall was not seen."""
        partition = self._partition
        loose = partition.points[partition.bodies >= 0]
        for sheet, faces in groups(self._solid.sheets):
            if not (len(loose) and self._solid.faces[sheet].hollow):
                continue
            low, high = self._solid.box(sheet, partition.band)
            within = loose[inside(loose, low, high)]
            within = within[self._solid.faces[sheet].heights(within)[0] > partition.band]
            if len(within) >= thresholds.AGREE and self.share(faces) < thresholds.HARDLY_SEEN:
                what = "a hole is missing or filled: the scan shows a surface across it"
                yield Oddity(what, sheet, (low + high) / 2)

    def _standing(self) -> Iterator[Oddity]:
        """A body that hides a face. A fixture would reach past the face, or out of the part."""
        partition, solid = self._partition, self._solid
        for _, own in groups(partition.bodies):
            points, face = partition.points[own], int(np.bincount(partition.faces[own]).argmax())
            over = partition.clear[own] & (partition.sheets[own] == solid.sheets[face])
            boxed = inside(points, solid.low - partition.band, solid.high + partition.band).all()
            if over.mean() > (0.05 if boxed else 0.9):
                feet = solid.nearest(points[over][sample(int(over.sum()), _PROBES)]).foot
                if self._nearest(face, feet, closer=4)[0].mean() < 0.6:
                    what = "something that is not in the model covers a face"
                    hint = "if it is the fixture, cut it out of the scan"
                    yield Oddity(f"{what} ({hint})", int(solid.sheets[face]), points.mean(axis=0))
