"""What one row of a feature table says of where its member is."""

import numpy as np

from fcfc.check.batch import Row
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.nominal import Member
from fcfc.geometry.arrays import Floats, norm, unit
from fcfc.model.resolved import Shape


def completed(member: Member, point: Floats) -> Floats:
    """A row's point, with nominal values for the coordinates that do not matter."""
    for axis in np.flatnonzero(np.isnan(point).any(axis=0)):
        if member.projector[axis, axis] > 1e-12:
            require(~np.isnan(point[:, axis]), f"{member.name} has no {'xyz'[axis]}")
    return np.where(np.isnan(point), member.origin, point)


def far_end(member: Member, row: Row) -> Floats | None:
    """The second end of the axis, where the row gives both."""
    if row.other_end is None or uniform(np.isnan(row.other_end).all(axis=1)):
        return None
    end = completed(member, row.other_end)
    if uniform(np.isnan(row.other_end).any(axis=1)):  # it lies a nominal length along the axis
        if member.length is None:
            raise Undecidable(f"the axis ends of {member.name} need x, y and z, or a `length`")
        return end + member.length * member.direction * np.isnan(row.other_end)
    return end


def place_of(member: Member, row: Row) -> tuple[Floats, Floats | None]:
    """Its centre, and its direction where it gives one."""
    if not member.oriented:
        raise Undecidable(member.direction_missing)
    centre, direction = completed(member, row.point), None
    if (end := far_end(member, row)) is not None:
        if member.shape is Shape.CYLINDER and uniform(norm(end - centre) > 0):
            direction = unit(end - centre)
        centre = (centre + end) / 2
    elif row.direction is not None and not uniform(np.isnan(row.direction).all(axis=1)):
        require(norm(row.direction) > 0, f"the direction of {member.name} is incomplete or zero")
        direction = None if member.shape is Shape.SPHERE else unit(row.direction)
    return centre, direction
