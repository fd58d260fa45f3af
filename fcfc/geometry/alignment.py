"""Least-squares alignment of a few measured points and directions to their nominal places."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import Floats, Mask, dot, norm
from fcfc.geometry.poses import Pose, displacements

_MOST_STEPS = 40


class Marker(NamedTuple):
    """A point that belongs on an ideal element, or a direction that belongs along another."""

    measured: Floats  # (parts, 3)
    target: Floats  # (3,)
    projector: Floats  # (3, 3): onto the part of the difference that counts
    is_point: bool = True

    def residual(self, pose: Pose) -> Floats:
        seen = pose.carry(self.measured) if self.is_point else pose.turn(self.measured)
        return (seen - self.target) @ self.projector


def align(pose: Pose, twists: Floats, markers: Sequence[Marker]) -> tuple[Pose, Mask]:
    """Move along the twists (k, 6) until the markers fit best; and say where that settled."""
    if not len(twists) or not markers:
        return pose, np.ones(len(pose), bool)
    pose, settled = _settle(pose, twists, markers)
    turns = twists[twists[:, :3].any(axis=1)]
    misfit = _misfit(pose, markers)
    if not len(turns) or not (poor := misfit > 1).any():
        return pose, settled
    # Half a turn from the best pose, nothing pulls either way. Start again from one side.
    kick = (turns / np.linalg.norm(turns[:, :3], axis=1)[:, None]).sum(axis=0)
    again, settled_again = _settle(pose.moved(poor[:, None] * kick), twists, markers)
    better = _misfit(again, markers) < 0.9 * misfit
    return pose.replaced(better, again[better]), np.where(better, settled_again, settled)


def _misfit(pose: Pose, markers: Sequence[Marker]) -> Floats:
    return np.asarray(np.max([norm(marker.residual(pose)) for marker in markers], axis=0))


def _settle(pose: Pose, twists: Floats, markers: Sequence[Marker]) -> tuple[Pose, Mask]:
    """Gauss-Newton, with the Jacobian taken on the ideal elements and not on each part.

    One small matrix then serves all parts, and measuring noise never lends a lever to a freedom
    that nominally has none.
    """
    settled = np.zeros(len(pose), bool)
    for _ in range(_MOST_STEPS):
        jacobian = np.concatenate([_slope(marker, pose, twists) for marker in markers], axis=1)
        left, strength, right = np.linalg.svd(jacobian, full_matrices=False)
        telling = strength > 1e-7
        residuals = np.concatenate([marker.residual(pose) for marker in markers], axis=1)
        effect = residuals @ right[telling].T
        settled = dot(effect, effect) < 1e-22
        if settled.all():
            break
        twist = -(effect / strength[telling]) @ left[:, telling].T @ twists
        pose = pose.moved(twist / np.maximum(1, norm(twist[:, :3]))[:, None])
    return pose, settled


def _slope(marker: Marker, pose: Pose, twists: Floats) -> Floats:
    """(k, 3): how each twist changes the residual."""
    if not marker.is_point:
        return np.cross(twists[:, :3], marker.target) @ marker.projector
    beside = pose[:16].carry(marker.measured[:16]).mean(axis=0) - marker.target
    foot = marker.target + beside - beside @ marker.projector
    return displacements(twists, foot[None])[:, 0] @ marker.projector


def best_rotation(measured: Floats, targets: Floats) -> Floats:
    """The rotations (parts, 3, 3) that best carry vectors (parts, n, 3) onto targets (n, 3)."""
    left, _, right = np.linalg.svd(targets.T @ measured)
    left[:, :, 2] *= np.sign(np.linalg.det(left @ right))[:, None]
    return np.asarray(left @ right)
