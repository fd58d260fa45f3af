"""Rough poses of a cloud on a model, from pairs of points that look alike on both."""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import distance_transform_edt
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, dot, norm, unit
from fcfc.geometry.poses import Pose
from fcfc.scan.sample import Sample
from fcfc.scan.solid import Solid

_ON_MODEL, _ON_CLOUD = 500, 160  # points, of which every pair is kept; and pairs
_MATCHES = 100  # on the model, for each pair of the cloud and each way its normals may point
_ROUNDS = ((48, 3000), (400, 400))  # points by which guesses are scored, and how many go on
_CELLS = 100  # along the diagonal
_ASKEW = 0.85  # cosine. Normals more alike than this leave a turn open


class Guesser:
    def __init__(self, solid: Solid) -> None:
        self._solid, self._cell = solid, solid.diagonal / _CELLS
        self._corner = solid.low - 6 * self._cell
        empty = np.ones(np.ceil((solid.high - solid.low) / self._cell).astype(int) + 12, bool)
        cells = (solid.scatter(100_000)[0] - self._corner) // self._cell
        empty[tuple(cells.astype(int).T)] = False
        self._nearness = np.clip(1 - np.asarray(distance_transform_edt(empty)) / 4, 0, 1)
        points, triangles = solid.scatter(_ON_MODEL)
        self._step = float(np.sqrt(solid.area / _ON_MODEL))
        pairs = np.indices((_ON_MODEL, _ON_MODEL)).reshape(2, -1).T
        self._points, self._normals = self._telling(points[pairs], solid.normals[triangles][pairs])
        self._tree = KDTree(self._looks(self._points, self._normals), balanced_tree=False)

    def guesses(self, sample: Sample) -> Iterator[Pose]:
        """Unlike each other, the likeliest first."""
        points, normals = sample.oriented(3000)
        pairs = np.random.default_rng(0).integers(len(points), size=(20_000, 2))
        points, normals = (a[:_ON_CLOUD] for a in self._telling(points[pairs], normals[pairs]))
        if not (len(points) and len(self._points)):
            return
        signs = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])[:, None, :, None]
        points, normals = np.tile(points, (4, 1, 1)), (signs * normals).reshape(-1, 2, 3)
        looks = self._looks(points, normals)
        apart, found = self._tree.query(looks, _MATCHES, distance_upper_bound=1.5)
        own, theirs = np.nonzero(np.isfinite(apart))[0], np.asarray(found)[np.isfinite(apart)]
        rotation = _frames(self._normals[theirs]).swapaxes(1, 2) @ _frames(normals)[own]
        poses = Pose.turning(rotation, points.mean(axis=1)[own], self._points[theirs].mean(axis=1))
        for count, kept in _ROUNDS:
            poses = poses[np.argsort(-self._scores(poses, sample.points[:count]))[:kept]]
        while len(poses):
            yield poses[:1]
            moved = poses.carry(sample.points[None, :30])
            poses = poses[norm(moved - moved[0]).mean(axis=1) > 0.06 * self._solid.diagonal]

    def _telling(self, points: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """The pairs, (pairs, 2, 3), that are far enough apart and askew to fix a pose."""
        apart = norm(points[:, 1] - points[:, 0]) / self._solid.diagonal
        keep = (np.abs(dot(normals[:, 0], normals[:, 1])) < _ASKEW) & (apart > 0.08) & (apart < 1)
        return points[keep], normals[keep]

    def _looks(self, points: Floats, normals: Floats) -> Floats:
        """What no motion changes of a pair, scaled so that 1 is about as near as matches come."""
        across = np.einsum("nij,nj->ni", _frames(normals), points[:, 1] - points[:, 0])
        return np.column_stack([across / self._step, 8 * dot(normals[:, 0], normals[:, 1])])

    def _scores(self, poses: Pose, points: Floats) -> Floats:
        scores, last = np.empty(len(poses)), np.array(self._nearness.shape) - 1
        for start in range(0, len(poses), 2000):
            cells = (poses[start : start + 2000].carry(points[None]) - self._corner) / self._cell
            x, y, z = np.moveaxis(cells.clip(0, last).astype(int), 2, 0)
            scores[start : start + 2000] = self._nearness[x, y, z].sum(axis=1)
        return scores


def _frames(normals: Floats) -> Floats:
    first, third = normals[:, 0], unit(np.cross(normals[:, 0], normals[:, 1]))
    return np.stack([first, np.cross(third, first), third], axis=1)
