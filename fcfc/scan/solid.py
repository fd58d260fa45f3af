"""A model's faces, and a mesh of them that finds the one nearest to a point."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from fcfc.geometry.arrays import Floats, Ints, Mask, dot, norm, unit
from fcfc.scan import mesh, thresholds
from fcfc.scan.surfaces import Cone, Plane, Sphere, Surface


@frozen(eq=False)
class Face:
    number: int  # of its entity in the STEP file
    surface: Surface
    side: int  # -1 if the surface's own normal points into the material
    vertices: Floats
    triangles: Ints

    @property
    def corners(self) -> Floats:
        return self.vertices[self.triangles]

    def heights(self, points: Floats) -> tuple[Floats, Floats]:
        """Above the material, and the normals out of it."""
        heights, normals = self.surface.heights(points)
        return self.side * heights, self.side * normals

    @property
    def hollow(self) -> bool:
        return self.side < 0 and isinstance(self.surface, Cone | Sphere)


class Solid:
    """A *sheet* is the faces that continue each other, as the two halves of a bore do.
    It goes by the index of its first face."""

    def __init__(self, faces: Sequence[Face]) -> None:
        self.faces = faces
        #: (triangles, 3, 3), and the index of each one's face.
        self.corners = np.concatenate([face.corners for face in faces])
        self.owners = np.repeat(np.arange(len(faces)), [len(face.triangles) for face in faces])
        self.low, self.high = self.corners.min(axis=(0, 1)), self.corners.max(axis=(0, 1))
        self.diagonal = float(norm(self.high - self.low))
        vectors = mesh.area_vectors(self.corners)
        self.areas, self.normals = norm(vectors), unit(vectors)
        self.area = float(self.areas.sum())
        self.face_areas = np.bincount(self.owners, self.areas, len(faces))
        self.nearest = mesh.TriangleTree(self.corners, thresholds.CHORD * self.diagonal).nearest

    def heights(self, points: Floats, faces: Ints) -> tuple[Floats, Floats]:
        """Of each point above its own face's exact surface, and the normal there."""
        heights, normals = np.empty(len(points)), np.empty_like(points)
        for face, own in groups(faces):
            heights[own], normals[own] = self.faces[face].heights(points[own])
        return heights, normals

    def scatter(self, count: int, face: int | None = None) -> tuple[Floats, Ints]:
        """Points spread evenly over the mesh, and their triangles."""
        among = np.arange(len(self.areas)) if face is None else np.flatnonzero(self.owners == face)
        running = self.areas[among].cumsum()
        chosen = among[running.searchsorted((np.arange(count) + 0.5) / count * running[-1])]
        shares = np.random.default_rng(0).dirichlet((1, 1, 1), count)
        return np.einsum("ni,nij->nj", shares, self.corners[chosen]), chosen

    @cached_property
    def tiles(self) -> list[Floats]:
        """Each face's triangles, cut small enough to be coloured by their deviation."""
        longest = 2 * np.sqrt(self.area / thresholds.TILES)
        return [mesh.bisected(face.corners, longest) for face in self.faces]

    @cached_property
    def sheets(self) -> Ints:
        """Of each face."""
        first = np.arange(len(self.faces))
        corners = np.concatenate([face.vertices for face in self.faces])
        owners = np.repeat(first, [len(face.vertices) for face in self.faces])
        touching = owners[mesh.coincident(corners)]
        for one, other in np.unique(np.sort(touching, axis=1), axis=0):
            if first[one] != first[other] and _continues(self.faces[one], self.faces[other]):
                low, high = sorted((first[one], first[other]))
                first[first == high] = low
        return first

    def box(self, sheet: int, margin: float = 0.0) -> tuple[Floats, Floats]:
        """The least and the greatest coordinates of a sheet."""
        own = [self.faces[face].vertices for face in np.flatnonzero(self.sheets == sheet).tolist()]
        corners = np.concatenate(own)
        return corners.min(axis=0) - margin, corners.max(axis=0) + margin

    @cached_property
    def _outlines(self) -> dict[int, Floats]:
        """Each sheet's edges, as straight pieces (pieces, 2, 3)."""
        by_sheet = groups(self.sheets[self.owners])
        return {sheet: mesh.outline(self.corners[own]) for sheet, own in by_sheet}

    @cached_property
    def widths(self) -> Floats:
        """For each face, its sheet's: twice the area over the outline, as of a long strip."""
        outlines = np.zeros(len(self.faces))
        for sheet, ends in self._outlines.items():
            outlines[sheet] = norm(ends[:, 1] - ends[:, 0]).sum()
        areas = np.bincount(self.sheets, self.face_areas, len(self.faces))
        return np.asarray(2 * areas / (outlines + 1e-9))[self.sheets]

    def edges(self, step: float) -> Floats:
        """Points along the edges of the sheets, no further apart than `step`."""
        starts, ends = np.concatenate(list(self._outlines.values())).swapaxes(0, 1)
        return mesh.points_along(starts, ends, step)[0]


def inside(points: Floats, low: Floats, high: Floats) -> Mask:
    """Which lie in a box."""
    return np.asarray(((points > low) & (points < high)).all(axis=1))


def groups(labels: Ints) -> Iterator[tuple[int, Ints]]:
    """Each label that is not negative, and where it stands."""
    order = labels.astype(np.int16 if labels.max(initial=0) < 2**15 else int).argsort(kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
        if len(own) and labels[own[0]] >= 0:
            yield int(labels[own[0]]), own


def _continues(one: Face, other: Face) -> bool:
    if type(one.surface) is not type(other.surface):
        return False
    if not isinstance(one.surface, Plane | Cone | Sphere):
        return False
    (heights, normals), own = one.heights(other.vertices), other.heights(other.vertices)[1]
    return bool(np.abs(heights).max() < 1e-3 and np.median(dot(normals, own)) > 1 - 1e-6)
