"""Lays a cloud on its model, or says why it does not go."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from fcfc.errors import DataError
from fcfc.geometry.arrays import Floats, dot, norm
from fcfc.geometry.poses import Pose
from fcfc.measurements import MILLIMETRES
from fcfc.scan import thresholds
from fcfc.scan.guesses import Guesser
from fcfc.scan.sample import Sample
from fcfc.scan.seating import seated
from fcfc.scan.solid import Solid, inside
from fcfc.scan.symmetry import best_poses

_GUESSES = 16  # that are seated


class Registered(NamedTuple):
    poses: list[Pose]  # from the cloud to the model; all fit alike
    spacing: float  # of the whole cloud's points


def register(solid: Solid, cloud: Floats, unit: str, reach: float, name: str) -> Registered:
    """`cloud` is in millimetres, if it was written in `unit`."""
    sample, guesser = Sample.of(cloud), Guesser(solid)
    poses = _seated_guesses(solid, guesser, sample, reach)
    if poses and _fits(solid, sample, poses[0], reach):
        near = reach / 3
        poses = [seated(solid, sample.points[:3000], poses[0], reach, near), *poses[1:]]
        poses = best_poses(solid, sample.points, poses, near)
        poses = [seated(solid, sample.points[:5000], pose, near, near / 2) for pose in poses]
        return Registered(poses, sample.spacing * float(np.sqrt(sample.tree.n / len(cloud))))
    span = _span(sample.points)
    for other, size in MILLIMETRES.items():
        factor = size / MILLIMETRES[unit]
        if other != unit and thresholds.LEAST_SPAN < span * factor / solid.diagonal < 5:
            scaled = sample.scaled(factor)
            poses = _seated_guesses(solid, guesser, scaled, reach)
            if poses and _fits(solid, scaled, poses[0], reach):
                raise DataError(
                    f"{name}: is in the wrong unit: it does not fit the model in {unit}, "
                    f"but does in {other}; give --units {other}"
                )
    raise DataError(
        f"{name}: does not fit the model in any pose or unit: it is a scan of another part, "
        "or shows too little of this one beside its surroundings"
    )


def _seated_guesses(solid: Solid, guesser: Guesser, sample: Sample, reach: float) -> list[Pose]:
    """The best first, and those nearly as good."""
    poses = [
        seated(solid, sample.points[:300], guess, 0.06 * solid.diagonal, reach)
        for guess in islice(guesser.guesses(sample), _GUESSES)
    ]
    distances = (
        solid.nearest(pose.carry_cloud(sample.points[:2000]), reach).distance for pose in poses
    )
    scores = np.array([np.clip(1 - each / reach, 0, 1).mean() for each in distances])
    return [poses[index] for index in np.argsort(-scores) if scores[index] >= 0.9 * scores.max()]


def _fits(solid: Solid, sample: Sample, pose: Pose, reach: float) -> bool:
    points = pose.carry_cloud(sample.points[:5000])
    distance, triangle, foot = solid.nearest(points)
    on, faces = distance < reach, solid.owners[triangle]
    buried = ~on & (dot(points - foot, solid.normals[triangle]) < -0.9 * distance)
    touched = solid.face_areas[np.unique(faces[on])].sum() / solid.area
    boxed = inside(points, solid.low - reach, solid.high + reach)
    return bool(
        on.mean() >= thresholds.LEAST_SHARE
        and on.sum() >= thresholds.LEAST_INSIDE * boxed.sum()
        and buried.sum() <= thresholds.MOST_BURIED * on.sum()
        and max(touched, on.mean()) >= thresholds.MOSTLY
        and _span(points[on]) >= thresholds.LEAST_SPAN * solid.diagonal
    )


def _span(points: Floats) -> float:
    return 2 * float(np.quantile(norm(points - points.mean(axis=0)), 0.99))
