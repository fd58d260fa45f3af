"""The two ends of a straight axis, or of its projection beyond the part."""

import numpy as np

from fcfc.check.batch import Batch, Row
from fcfc.check.branching import require, uniform
from fcfc.check.features.envelopes import holds_tilt
from fcfc.check.features.extraction import surrounded
from fcfc.check.features.survey import completed, far_end, survey
from fcfc.check.nominal import Member
from fcfc.geometry.arrays import Floats, norm
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape


def axis_ends(
    member: Member,
    centre: Floats,
    direction: Floats,
    reach: Floats,
    pose: Pose,
    projected: float | None,
) -> Floats:
    """(parts, 2, 3). `reach` is (parts, 2): how far back and forth from `centre` it was measured.

    The axis runs the feature's whole `length`. A projected zone starts at `at`, and runs the
    other way.
    """
    slope = pose.turn(direction) @ member.direction
    sign = np.where(slope < 0, -1.0, 1.0)[:, None]
    direction, reach = direction * sign, np.sort(reach * sign)
    slope = np.maximum(np.abs(slope), 0.5)[:, None]
    station = ((pose.carry(centre) - member.origin) @ member.direction)[:, None]
    if projected is not None:
        reach = (np.array([-projected, 0.0]) - station) / slope
    elif length := member.length:
        whole = (np.array([0.0, length]) - station) / slope
        on_it = np.abs(station / length - 0.5) <= 0.55
        centred = reach.mean(axis=1, keepdims=True) + np.array([-length, length]) / 2
        whole = np.where(on_it, whole, centred)
        reach = np.column_stack([np.minimum(reach, whole)[:, 0], np.maximum(reach, whole)[:, 1]])
    return centre[:, None] + reach[..., None] * direction[:, None]


def row_points(
    batch: Batch, member: Member, row: Row, pose: Pose, projected: float | None = None
) -> Floats:
    """What a table's row says of the median feature: an axis's two ends if it can, else a point."""
    found = survey(batch, member)
    end, axis = far_end(member, row), found.direction if member.shape is Shape.CYLINDER else None
    if axis is not None and (member.length or projected):
        half = np.zeros(len(batch)) if end is None else norm(end - found.centre)
        return axis_ends(
            member, found.centre, axis, np.column_stack([-half, half]), pose, projected
        )
    if end is not None:
        return np.stack([completed(member, row.point), end], axis=1)
    if found.direction is not None:
        why = f"the direction of {member.name} is over 5° off, with no extent to count over"
        require(np.abs(pose.turn(found.direction) @ member.direction) > np.cos(np.radians(5)), why)
    return found.centre[:, None]


def shows_tilt(batch: Batch, member: Member, pose: Pose) -> bool:
    """Whether a boundary on these measurements would stop the feature from tilting."""
    data = batch.of(member)
    if isinstance(data, Row):
        return member.shape is Shape.CYLINDER and row_points(batch, member, data, pose).shape[1] > 1
    if survey(batch, member).shows != "full":
        return False
    if member.shape is Shape.CYLINDER and member.outward and uniform(surrounded(batch, member)):
        return holds_tilt(batch, member, around=member.outward > 0)
    return True


def taken_as(batch: Batch, member: Member, pose: Pose) -> str:
    """The assumption that a table's row needs."""
    straight = shows_tilt(batch, member, pose) or not member.tilts
    return f"taken as perfect in form{'' if straight else ' and orientation'}"
