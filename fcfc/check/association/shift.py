"""The boundaries of a datum that has a modifier, within which the part may shift."""

from functools import reduce
from typing import NamedTuple

import numpy as np
from attrs import evolve

from fcfc.check.association.boundaries import encloses, virtual_condition, within
from fcfc.check.batch import Batch, Cloud, Row
from fcfc.check.branching import Undecidable, uniform
from fcfc.check.extraction.axes import row_points
from fcfc.check.nominal import Member, twists_of, zone_offset
from fcfc.check.notes import Note
from fcfc.check.partition.given_sizes import given_sizes
from fcfc.geometry.arrays import cross, norm
from fcfc.geometry.boundaries import Boundary, Keep
from fcfc.geometry.poses import Pose
from fcfc.model.datums import Labels, labels
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import DatumFeature, Frame, Shape
from fcfc.standards.characteristics import Characteristic

_CONTACT = 1e-6  # mm


class Hold(NamedTuple):
    """A boundary that a datum feature must not cross."""

    name: str
    boundary: Boundary
    spare: float = 0.0  # how much more clearance an unmeasured size might give


def of_size(
    batch: Batch, reference: DatumFeature, member: Member, pose: Pose, notes: list[Note]
) -> list[Hold]:
    assert reference.material and reference.virtual_size is not None
    around, virtual = encloses(member, reference.material), float(reference.virtual_size)
    data, spare = batch.of(member), 0.0
    if not isinstance(data, Row):
        own = virtual_condition(batch, member, batch.constant(virtual), around, pose)
        return [Hold(member.name, evolve(boundary, hard=True)) for boundary in own]
    size = reduce(np.fmax if around else np.fmin, given_sizes(batch, member, member.quantity).all)
    limits = member.feature.limits
    if member.feature.diameter not in (None, "pitch"):
        raise Undecidable(f"datum {member.name} is a pitch cylinder, and that was not measured")
    if uniform(np.isnan(size)):
        if (limit := limits.at(reference.material)) is None or limits.tolerance is None:
            raise Undecidable(f"the size of datum {member.name} was not measured")
        size, spare = batch.constant(float(limit)), float(limits.tolerance)
        notes.append(Note(f"the size of datum {member.name} was not measured: least shift used"))
    clearance = (virtual - size) * (1 if around else -1)
    boundary = within(member, row_points(batch, member, data, pose), clearance)
    return [Hold(member.name, evolve(boundary, hard=True), spare)]


def locating_frame(batch: Batch, member: Member, before: Labels) -> Frame | None:
    """The frame that gives a plane its boundaries: the one that locates it to the datums before."""
    kinds = (Characteristic.SURFACE_PROFILE, Characteristic.POSITION)
    found = [
        frame
        for frame in batch.spec.frames_of(member.feature)
        if frame.characteristic in kinds
        and not (frame.row_index or frame.tolerance is None or frame.zone.mark("OZ"))
        and before
        and labels(frame.datums) == before
    ]
    probed = member.shape is Shape.PLANE and isinstance(batch.of(member), Cloud)
    return min(found, key=lambda frame: frame.tolerance or 0) if found and probed else None


def of_plane(
    batch: Batch, member: Member, frame: Frame, material: str, pose: Pose, open_: Freedoms
) -> list[Hold]:
    """The face keeps behind its boundary, with its outermost point inside its zone; before 2018,
    on the boundary. At the least material limit, the same holds from within the material."""
    cloud, width = batch.cloud(member), float(frame.tolerance or 0)
    outward = member.direction * (1 if material == "M" else -1)
    middle = member.origin + (cloud.probe + zone_offset(frame))[:, None, None] * member.direction
    origin, normal = middle + width / 2 * outward, outward[None, None]
    wall = Boundary(cloud.points, Keep.BEHIND, origin, normal, batch.constant(0), hard=True)
    play = 2 * width if batch.spec.edition.year >= 2018 else _CONTACT / member.millimetres
    # The point that keeps within the zone for longest, as the part turns away.
    twists, placed = twists_of(open_, member.millimetres), pose.carry(cloud.points)
    levers = norm(cross(placed, outward) @ twists[:, :3].T + twists[:, 3:] @ outward)
    room = play - wall.margins(pose, np.zeros((len(batch), 0)))
    nearest = (room / (levers + 1e-9)).argmax(axis=1)
    touching = wall.select(np.arange(len(batch)), nearest[:, None]).eased(play)
    return [Hold(member.name, wall), Hold(member.name, evolve(touching, axes=-normal))]
