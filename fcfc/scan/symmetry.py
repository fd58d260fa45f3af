"""Nearly symmetric parts: the other poses that fit, and the small features that decide."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from fcfc.geometry.arrays import Floats, Ints, norm, triad
from fcfc.geometry.poses import Pose
from fcfc.scan import thresholds
from fcfc.scan.seating import seated
from fcfc.scan.solid import Solid, groups
from fcfc.scan.surfaces import Cone, Plane, split

_ANGLES = 360  # tried about each axis
_PROBES = (200, 2000)  # points, shared among the faces: to find other poses, and to judge them
_ROUNDS = 4

Axis = tuple[Floats, Floats]  # a point of it, and its direction


class Probes:
    """A few points of every face, however small, and of those that lie on none."""

    def __init__(self, solid: Solid, points: Floats, faces: Ints, near: float, most: int) -> None:
        self._solid, self._near = solid, near
        share = max(2, most // len(np.unique(faces)))
        chosen, weights = [], []
        for label, own in groups(faces + 1):
            chosen.append(some := own[: share if label else max(share, most // 3)])
            weights.append(np.full(len(some), len(own) / len(some)))
        self.points, self._weights = points[np.concatenate(chosen)], np.concatenate(weights)

    def misfit(self, pose: Pose) -> float:
        """About how many points the pose leaves off the model."""
        distance = self._solid.nearest(pose.carry_cloud(self.points), 2 * self._near).distance
        return float(np.clip(distance / self._near - 1, 0, 1) @ self._weights)


def best_poses(solid: Solid, points: Floats, poses: list[Pose], near: float) -> list[Pose]:
    """The pose that leaves fewest points off the model, and then any that do as well."""
    axes = list(_axes(solid))
    for _ in range(_ROUNDS):
        best = poses[0]
        faces = _faces_under(solid, best.carry_cloud(points), near)
        few, many = (Probes(solid, points, faces, near, most) for most in _PROBES)
        turned = _turns(solid, points, few.points, best, axes, near)
        poses = _distinct([*poses, *turned], points, 4 * near)
        least = many.misfit(best) + len(points) / 10
        poses = [
            pose if pose is best else seated(solid, points[:1000], pose, 3 * near, near)
            for pose in poses
            if many.misfit(pose) <= least
        ]
        misfits = np.array([many.misfit(pose) for pose in poses])
        if misfits[0] <= misfits.min() + thresholds.TELLING:
            break
        poses = [poses[index] for index in misfits.argsort()]
        misfits.sort()
    fitting = zip(poses, misfits <= misfits.min() + thresholds.TELLING, strict=True)
    return _unlike(solid, many.points, [pose for pose, fits in fitting if fits], near)


def _faces_under(solid: Solid, points: Floats, near: float) -> Ints:
    """-1 for a point that is on none."""
    nearest = solid.nearest(points, near)
    return np.where(nearest.distance < near, solid.owners[nearest.triangle], -1)


def _turns(
    solid: Solid, points: Floats, few: Floats, pose: Pose, axes: list[Axis], near: float
) -> Iterator[Pose]:
    """Turns about each axis that fit better than those beside them; and half turns across it."""
    placed = pose.carry_cloud(few[np.random.default_rng(0).permutation(len(few))[:250]])
    angles = np.arange(_ANGLES) * 2 * np.pi / _ANGLES
    cap = max(2 * near, 0.01 * solid.diagonal)

    def misfits(turns: Pose, some: Floats) -> Floats:
        distance = solid.nearest(turns.carry(some[None]).reshape(-1, 3), cap).distance
        return np.asarray(np.clip(distance / cap, near / cap, 1).reshape(len(turns), -1).mean(1))

    bulk = pose.carry_cloud(points[:40])
    usual, own = (misfits(Pose.identity(1), some)[0] for some in (bulk, placed))
    for origin, axis in axes:
        for flip in (0, np.pi):
            spin = Rotation.from_rotvec(angles[:, None] * axis)
            rotation = (spin * Rotation.from_rotvec(flip * triad(axis)[0])).as_matrix()
            turns = Pose(rotation, origin - rotation @ origin)
            likely = misfits(turns[::3], bulk) < usual + 0.25
            if not (likely := np.roll(np.repeat(likely, 3), -1)).any():
                continue
            scores = np.full(_ANGLES, np.inf)
            scores[likely] = misfits(turns[likely], placed)
            dips = (scores <= np.roll(scores, 1)) & (scores < np.roll(scores, -1))
            level = scores <= scores.min() + 1e-9  # where nothing that was seen tells the turn
            dips |= level & (np.arange(_ANGLES) % 30 == 0)
            dips &= scores < own + 0.15
            for index in np.flatnonzero(dips)[scores[dips].argsort()][: thresholds.MOST_POSES + 1]:
                yield pose.then(turns[index : index + 1])


def _axes(solid: Solid) -> Iterator[Axis]:
    """Of the largest round faces, and square to the largest flat ones through the middle."""
    surfaces = [solid.faces[index].surface for index in np.argsort(-solid.face_areas)]
    middle = (solid.low + solid.high) / 2
    centroid = solid.areas @ solid.corners.mean(axis=1) / solid.areas.sum()
    flat = [each.axis for each in surfaces if isinstance(each, Plane)]
    rounds = [(each.origin, each.axis) for each in surfaces if isinstance(each, Cone)]
    centred = [(at, axis) for at in (middle, centroid) for axis in (*flat[:6], *np.eye(3))]
    known: list[Axis] = []
    for origin, axis in (*rounds[:3], *centred):
        origin = middle - split(middle - origin, axis)[1]
        apart = (
            norm(origin - at) / solid.diagonal + norm(np.cross(axis, way)) for at, way in known
        )
        if min(apart, default=1) > 0.01:
            known.append((origin, axis))
            yield origin, axis


def _distinct(poses: list[Pose], points: Floats, apart: float) -> list[Pose]:
    moved = np.array([pose.carry_cloud(points[:50]) for pose in poses])
    kept: list[int] = []
    for index in range(len(poses)):
        if (norm(moved[kept] - moved[index]).max(axis=1) > apart).all():
            kept.append(index)
    return [poses[index] for index in kept]


def _unlike(solid: Solid, points: Floats, poses: list[Pose], near: float) -> list[Pose]:
    """Poses that put the points on the same faces, as the turns of a plain shaft do, are one."""
    kept: list[tuple[Pose, Ints]] = []
    for pose in poses:
        faces = _faces_under(solid, pose.carry_cloud(points), near)
        sheets = np.where(faces < 0, -1, solid.sheets[faces])
        if all(_differ(sheets, other) for _, other in kept):
            kept.append((pose, sheets))
    return [pose for pose, _ in kept]


def _differ(one: Ints, other: Ints) -> bool:
    """Whether the most part of some face's points is on another."""
    return any(len(own) > 3 and (other[own] != face).mean() > 0.6 for face, own in groups(one))
