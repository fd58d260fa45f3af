"""Associates ideal features to one datum compartment, under the datums before it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from fcfc.check import thresholds
from fcfc.check.association.boundaries import encloses, within
from fcfc.check.association.envelopes import envelope_freedoms, simulators
from fcfc.check.association.fitting import NOT_CONVERGED, best_fit
from fcfc.check.association.planes import ideal_planes
from fcfc.check.batch import Batch, Cloud, Row, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.extraction.elements import landmarks_of, one_section, settled_fit
from fcfc.check.extraction.evidence import Aspect, clocked_by_place, shows, unmeasured_turns
from fcfc.check.nominal import FIXED, Member, on_one_axis
from fcfc.check.partition.points.landmarks import Landmark, align_landmarks
from fcfc.check.partition.points.registration import registration
from fcfc.geometry.arrays import Floats, norm
from fcfc.geometry.boundaries import Boundary
from fcfc.geometry.fits import Element
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.freedoms import Row as Lock
from fcfc.model.resolved import Material, Shape
from fcfc.standards.associations import Criteria


class Compartment(NamedTuple):
    members: tuple[Member, ...]
    material: Material
    criteria: Criteria
    open: Freedoms  # what the datums before it have left


class Associated(NamedTuple):
    pose: Pose  # aligned to the datum
    landmarks: list[Landmark]  # its ideal features
    tilts: list[Lock]  # those that their directions fixed


def at_nominal(batch: Batch, members: Sequence[Member]) -> list[Landmark]:
    """A datum with no rows is where the machine's alignment put it."""
    each = (len(batch), 1)
    return [
        Landmark(
            m, np.tile(m.origin, each), np.tile(m.direction, each) if m.tilts else None, m.origin
        )
        for m in members
    ]


@remembered
def associate(batch: Batch, datum: Compartment, pose: Pose) -> Associated:
    for member in datum.members:
        _require_usable(batch, member, datum.open)
    landmarks = [s for m in datum.members for s in landmarks_of(batch, m)]
    rough, tilts = _orienting(batch, datum, landmarks)
    if not datum.open.holds(tilts) and not any(landmark.firm for landmark in rough):
        _require_direction(batch, datum.members[0])
    start = Associated(seated(pose, datum.open, rough, tilts), rough, tilts)
    if batch.options.datums == "least-squares":
        return start
    clouds = [m for m in datum.members if isinstance(batch.of(m), Cloud)]
    planes = [m for m in clouds if m.shape is Shape.PLANE]
    ideal: dict[Member, Element] = {}
    if planes:
        turning = datum.open.orientation_only()
        found = ideal_planes(batch, planes, turning, start.pose, datum.criteria.plane)
        ideal |= zip(planes, found, strict=True)
    # An arc that cannot hold an envelope keeps its least-squares axis.
    sized = [m for m in clouds if m not in planes and shows(batch, m, Aspect.SURROUND)]
    if sized:
        basic = len(sized) == len(datum.members) and _on_basic_places(datum, rough)
        found = (_all_basic if basic else _each_free)(batch, datum, sized, start)
        ideal |= zip(sized, found, strict=True)
    exact = [
        s._replace(centre=e.centre, direction=None if s.direction is None else e.direction)
        if (e := ideal.get(s.member))
        else s
        for s in rough
    ]
    pose = seated(start.pose, datum.open, exact, tilts) if ideal else start.pose
    return Associated(_pattern_fit(batch, datum, Associated(pose, exact, tilts)), exact, tilts)


def _each_free(
    batch: Batch, datum: Compartment, members: Sequence[Member], start: Associated
) -> list[Element]:
    """Each envelope finds its own place. Several keep the direction that they have together."""
    turning = (FIXED if datum.members[1:] else datum.open).orientation_only()
    return [
        simulators(
            batch,
            {s.member: encloses(s.member, datum.material)},
            envelope_freedoms(batch, [s.member], turning),
            start.pose.shifted(-s.offset(start.pose)),
        )[0]
        for s in start.landmarks
        if s.member in members
    ]


def _all_basic(
    batch: Batch, datum: Compartment, members: Sequence[Member], start: Associated
) -> list[Element]:
    """The simulators stand where the earlier datums put them, and use only what those left open."""
    free = envelope_freedoms(batch, members, datum.open) if start.tilts else datum.open
    return simulators(batch, {m: encloses(m, datum.material) for m in members}, free, start.pose)


def _on_basic_places(datum: Compartment, landmarks: Sequence[Landmark]) -> bool:
    """Whether the standard wants the simulators there, and the spec says where that is."""
    criteria, several = datum.criteria, len(datum.members) > 1
    wanted = criteria.pattern == "simulators" if several else criteria.later_datum == "basic"
    placed = all(m.located and not m.conical for m in datum.members)
    return wanted and placed and not _along_one_axis(landmarks)


def seated(
    pose: Pose, open_: Freedoms, landmarks: Sequence[Landmark], held: Sequence[Lock]
) -> Pose:
    pose, settled = align_landmarks(pose, open_, landmarks, held)
    require(settled, f"the part could not be aligned to datum {landmarks[0].member.feature.title}")
    return pose


def _require_usable(batch: Batch, member: Member, open_: Freedoms) -> None:
    if not member.oriented:
        raise Undecidable(member.direction_missing)
    if member.shape is Shape.SURFACE:
        raise Undecidable(f"a surface cannot be evaluated as datum {member.name}")
    if member.feature.count > 1 and not member.located and member.shape is not Shape.PLANE:
        raise Undecidable(f"the spec does not say where the members of {member.feature.title} are")
    if member.conical and member.twin:
        batch.of(member.twin)
    face = member.shape is Shape.PLANE and isinstance(batch.of(member), Cloud)
    if face and unmeasured_turns(batch, member, open_):
        why = f"too few points: those of datum {member.name} do not span enough to orient it"
        raise Undecidable(f"{why}; a primary plane needs 3, and a secondary 2 along its length")


def _require_direction(batch: Batch, member: Member) -> None:
    """One section keeps the direction that the machine or another datum gives it, and never one
    borrowed from the features that it is meant to judge."""
    others = (other for other in batch.measured if other.feature.node.label and other.oriented)
    if one_section(batch, member) and not any(other.shape is Shape.PLANE for other in others):
        turned = registration(batch).pose.angle_to(Pose.identity(len(batch)))
        why = f"datum {member.name} was measured in one section, which shows no axis"
        require(turned == 0, f"{why}: probe a second")


def _orienting(
    batch: Batch, datum: Compartment, landmarks: list[Landmark]
) -> tuple[list[Landmark], list[Lock]]:
    """Whether directions or locations turn the part. If directions do, their tilts come back."""
    first = landmarks[0].member
    by_place = clocked_by_place(batch, first, datum.open) and (
        (datum.criteria.later_datum == "basic" and first.located)
        or settled_fit(batch, first).direction is None
        or (isinstance(batch.of(first), Cloud) and unmeasured_turns(batch, first, datum.open))
    )
    if _along_one_axis(landmarks) or (by_place and first.shape is not Shape.PLANE):
        return [landmark._replace(direction=None) for landmark in landmarks], []
    perfect = [
        s._replace(direction=at_nominal(batch, [s.member])[0].direction)
        if s.direction is None and isinstance(batch.of(s.member), Row)
        else s
        for s in landmarks
    ]
    return perfect, [lock for landmark in landmarks for lock in landmark.member.tilts]


def _along_one_axis(landmarks: Sequence[Landmark]) -> bool:
    """Bearing seats apart from each other: their centres show the axis better than each does."""
    members = [landmark.member for landmark in landmarks]
    if len(members) < 2 or not on_one_axis(members):
        return False
    apart = norm(landmarks[-1].centre - landmarks[0].centre) * members[0].millimetres
    return uniform(apart > thresholds.APART)


def _pattern_fit(batch: Batch, datum: Compartment, found: Associated) -> Pose:
    """A pattern's centres cannot all be met. Make the largest miss the least; but first, where
    simulators grow in a table's features, let them bind."""
    pose, landmarks, tilts = found
    members, free = datum.members, datum.open.locked_by(tilts)
    if len(members) < 2 or members[0].shape is Shape.PLANE:
        return pose
    if max(np.abs(landmark.offset(pose)).max() for landmark in landmarks) < 1e-10:
        return pose

    def fitted(zones: list[Boundary], start: Pose) -> tuple[Pose, Floats]:
        fit = best_fit(zones, free, start, members[0], fine=True)
        require(fit.converged, NOT_CONVERGED)
        return fit.pose, fit.margins.min(axis=1)

    zones = [within(s.member, s.centre[:, None], batch.constant(0)) for s in landmarks]
    rooms = [_room(batch, s.member, datum.material) for s in landmarks]
    if datum.criteria.pattern == "simulators" and uniform(~np.isnan(rooms).any(axis=0)):
        pins = [zone.eased(room) for zone, room in zip(zones, rooms, strict=True)]
        pose, grown = fitted(pins, pose)
        zones += [evolve(pin.eased(1e-7 - grown), hard=True) for pin in pins]
    return fitted(zones, pose)[0]


def _room(batch: Batch, member: Member, material: Material) -> Floats:
    """How much more play than a nominal one a table's feature leaves its simulator."""
    row = batch.of(member)
    if not isinstance(row, Row) or member.nominal_size is None or member.outward is None:
        return batch.constant(np.nan)
    return (member.nominal_size - row.size) * (1 if encloses(member, material) else -1)
