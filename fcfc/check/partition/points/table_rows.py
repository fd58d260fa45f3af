"""What one row of a feature table says of its member's place and size."""

from collections import defaultdict

import numpy as np

from fcfc.check.batch import Batch, Row, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.nominal import Member
from fcfc.geometry.arrays import Floats, norm, unit
from fcfc.model.resolved import Feature, Shape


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


def extreme_size(batch: Batch, member: Member, row: Row, largest: bool) -> Floats:
    """The row's size; or a further one that is given as a value, if that is more extreme."""
    size = row.size
    for other in _sizes_as_values(batch).get((member.feature, member.index), ()):
        size = np.where(other > size if largest else other < size, other, size)
    return size


@remembered
def _sizes_as_values(batch: Batch) -> dict[tuple[Feature, int], list[Floats]]:
    found = defaultdict(list)
    for subject, value in batch.values.items():
        member = batch.members[subject.owner][subject.member]
        if subject.frame:
            found[subject.owner, subject.member].append(value.size)
        elif subject.size and subject.size.quantity == member.quantity:
            found[subject.owner, subject.member] += [value.value, value.greatest]
    return found
