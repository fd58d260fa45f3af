"""Fine registration: iterated closest points, each held to its exact face's tangent plane."""

import numpy as np

from fcfc.geometry.arrays import Floats, cross
from fcfc.geometry.poses import Pose
from fcfc.scan.solid import Solid

_MOST_STEPS = 24
_SETTLED = 0.05  # a step that is this share of the distance within which points count
_DAMPING = 2e-4  # keeps still whatever the points leave free, such as the spin of a shaft


def seated(solid: Solid, points: Floats, pose: Pose, start: float, end: float) -> Pose:
    """Points count if within a distance of the model that shrinks from `start` to `end`.

    It shrinks only as the pose settles: a plate's few side points would else be lost too soon.
    """
    centre, within = (solid.low + solid.high) / 2, start
    for _ in range(_MOST_STEPS):
        moved = pose.carry_cloud(points)
        nearest = solid.nearest(moved, within)
        if (near := nearest.distance < within).sum() < 12:
            break
        moved = moved[near]
        heights, normals = solid.heights(moved, solid.owners[nearest.triangle[near]])
        # The unknowns are a turn about the centre, as a length at the diagonal, and a shift.
        rates = np.hstack([cross((moved - centre) / solid.diagonal, normals), normals])
        weighted = rates.T / (1 + (4 * heights / within) ** 2)
        step = np.linalg.solve(weighted @ rates + _DAMPING * np.eye(6), -weighted @ heights)
        twist = step / np.repeat([solid.diagonal, 1], 3)
        pose = pose.shifted(-centre).moved(twist[None]).shifted(centre)
        if within == end and np.abs(step).max() < end / 200:
            break
        if np.abs(step).max() < _SETTLED * within:
            within = max(end, within / 2)
    return pose
