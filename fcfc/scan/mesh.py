"""Triangles, as arrays of corners (triangles, 3, 3), and the nearest of them to a point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, Ints, Mask, dot, norm, unit

_SITES = 60_000  # about how many cover a mesh
_CANDIDATES = (1, 6, 24, 96)  # sites tried for a point, until no other triangle can be nearer
_CHUNK = 50_000  # pairs of a point and a triangle at a time, which keeps them in the cache

_CELLS = 32  # along each axis. Their numbers fit 16 bits, which NumPy sorts in linear time


class Nearest(NamedTuple):
    distance: Floats
    triangle: Ints
    foot: Floats  # the nearest point of that triangle


class TriangleTree:
    """A k-d tree of sites all over the triangles names candidates, which are measured exactly.

    A triangle that is nearer by less than `precision` may be overlooked, and so may one among
    slivers so crowded that the last count of candidates does not reach it.
    """

    def __init__(self, corners: Floats, precision: float) -> None:
        normals = area_vectors(corners)
        proper = np.flatnonzero(norm(normals) > 1e-12)
        self._precision, self._step = precision, float(np.sqrt(norm(normals).sum() / _SITES))
        sites, owners = _lattice(corners[proper], self._step)
        self._tree, self._triangles = KDTree(sites, balanced_tree=False), proper[owners]
        # Each triangle in its own plane, with its corners as complex numbers, (3, triangles).
        along, normals = unit(corners[:, 1] - corners[:, 0]), unit(normals)
        self._origins = corners[:, 0]
        self._axes = np.stack([along, np.cross(normals, along), normals], axis=1)
        local = (corners - corners[:, :1]) @ self._axes.swapaxes(1, 2)
        self._corners = (local[..., 0] + 1j * local[..., 1]).T

    def nearest(self, points: Floats, within: float = np.inf) -> Nearest:
        """`within` saves time: a point that is further away may get an infinite distance."""
        count = len(points)
        found = Nearest(np.full(count, np.inf), np.zeros(count, np.intp), np.zeros((count, 3)))
        unsure = np.ones(count, bool)
        for candidates in _CANDIDATES:
            rows, step = np.flatnonzero(unsure), _CHUNK // candidates
            for start in range(0, len(rows), step):
                some = rows[start : start + step]
                unsure[some] = self._search(points, some, candidates, within, found)
        return found

    def _search(
        self, points: Floats, rows: Ints, candidates: int, within: float, found: Nearest
    ) -> Mask:
        """Enters the best of each row's candidates in `found`. True where more must be tried."""
        ranks, reach = list(range(1, candidates + 1)), within + self._step
        answer = self._tree.query(points[rows], ranks, distance_upper_bound=reach)
        apart, sites = map(np.asarray, answer)
        near = np.isfinite(apart[:, 0])
        # Where the tree has too few sites in reach, it gives an index past the end.
        own, triangles = rows[near], self._triangles.take(sites[near], mode="clip")
        distances, feet = self._measure(points[own], triangles)
        best = np.arange(len(own)), distances.argmin(axis=1)
        found.distance[own], found.triangle[own] = distances[best], triangles[best]
        along, across = self._axes[triangles[best], :2].swapaxes(0, 1)
        foot = feet[best][:, None]
        found.foot[own] = self._origins[triangles[best]] + foot.real * along + foot.imag * across
        # A nearer triangle would have a site within about a step of its foot.
        to_beat = np.minimum(found.distance[rows], within) - self._precision
        return np.asarray((to_beat > 0) & (apart[:, -1] < np.hypot(to_beat, self._step)))

    def _measure(self, points: Floats, triangles: Ints) -> tuple[Floats, NDArray[np.complex128]]:
        """From each point to each of its triangles: the distance, and the foot in their plane."""
        relative = points[:, None] - self._origins[triangles]
        x, y, height = np.einsum("nkij,nkj->ink", self._axes[triangles], relative)
        flat, starts = x + 1j * y, self._corners[:, triangles]
        sides = starts[[1, 2, 0]] - starts
        shares = (flat - starts) / sides  # along each side, and to its left
        on_sides = starts + shares.real.clip(0, 1) * sides
        nearest_side = np.abs(on_sides - flat).argmin(axis=0)
        on_outline = np.take_along_axis(on_sides, nearest_side[None], axis=0)[0]
        feet = np.where((shares.imag >= 0).all(axis=0), flat, on_outline)
        return np.hypot(np.abs(feet - flat), height), feet


def by_place(points: Floats, low: Floats, high: Floats) -> Ints:
    """An order that keeps neighbours in a box together. A k-d tree answers twice as fast in it."""
    cells = ((points - low) * (_CELLS / (high - low + 1))).clip(0, _CELLS - 1).astype(np.int16)
    x, y, z = cells.T
    return np.argsort((x * _CELLS + y) * _CELLS + z, kind="stable")


def area_vectors(corners: Floats) -> Floats:
    """Each triangle's normal, as long as its area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def points_along(starts: Floats, ends: Floats, step: float) -> tuple[Floats, Ints]:
    """The middles of equal pieces of some lines, none longer than `step`; and the line of each."""
    counts = np.ceil(norm(ends - starts) / step).astype(int)
    lines = np.repeat(np.arange(len(counts)), counts)
    numbers = np.arange(len(lines)) - (counts.cumsum() - counts)[lines]
    shares = (numbers + 0.5) / counts[lines]
    return starts[lines] + shares[:, None] * (ends - starts)[lines], lines


def coincident(vertices: Floats) -> Ints:
    """The pairs that stand at one place, (pairs, 2), the lower index first."""
    return KDTree(vertices).query_pairs(1e-4, output_type="ndarray")


def outline(corners: Floats) -> Floats:
    """The sides that only one triangle has, (sides, 2, 3)."""
    vertices = corners.reshape(-1, 3)
    first = np.arange(len(vertices))  # of the vertices at each one's place
    twins = coincident(vertices)
    np.minimum.at(first, twins[:, 1], twins[:, 0])
    sides = np.sort(first.reshape(-1, 3)[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    pairs, uses = np.unique(sides, axis=0, return_counts=True)
    return np.asarray(vertices[pairs[uses == 1]])


def bisected(corners: Floats, longest: float) -> Floats:
    """Halved across their longest sides until none is longer than this."""
    done = []
    while len(corners):
        a, b, c = _longest_side_first(corners)
        long = norm(b - a) > longest
        done.append(corners[~long])
        middle = (a + b) / 2
        halves = np.stack([a, middle, c], axis=1), np.stack([middle, b, c], axis=1)
        corners = np.concatenate([half[long] for half in halves])
    return np.concatenate(done)


def _longest_side_first(corners: Floats) -> Floats:
    """As corners a, b and c, (3, triangles, 3), in the same turning order."""
    sides = norm(np.roll(corners, -1, axis=1) - corners)
    turned = (sides.argmax(axis=1)[:, None] + np.arange(3)) % 3
    return np.take_along_axis(corners, turned[..., None], axis=1).swapaxes(0, 1)


def _lattice(corners: Floats, step: float) -> tuple[Floats, Ints]:
    """Points in columns that stand on each triangle's longest side; and the triangle of each."""
    a, b, c = _longest_side_first(corners)
    bases, own = points_along(a, b, step)
    side, to_peak = (b - a)[own], (c - a)[own]
    along, peak = (dot(each, side) / dot(side, side) for each in (bases - a[own], to_peak))
    rise = to_peak - peak[:, None] * side
    heights = 1 / np.maximum(peak / along, (1 - peak) / (1 - along))  # as shares of the rise
    sites, columns = points_along(bases, bases + heights[:, None] * rise, step)
    return sites, own[columns]
