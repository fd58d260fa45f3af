"""Associates ideal features to one datum compartment, under the datums before it."""

from collections.abc import Sequence

import numpy as np

from fcfc.check.batch import Batch, Cloud, Row
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.envelopes import encloses, envelope, fitted, minimax_planes, within
from fcfc.check.features.registration import registration
from fcfc.check.features.seating import Sighting, seat, sight
from fcfc.check.features.survey import direction_missing, survey
from fcfc.check.nominal import FREE, Member, all_locks, twists_of
from fcfc.geometry.arrays import norm
from fcfc.geometry.poses import Pose, displacements
from fcfc.model.freedoms import Freedoms
from fcfc.model.freedoms import Row as Lock
from fcfc.model.resolved import Material, Shape

_TRANSLATIONS = FREE.locked_by(map(tuple, np.eye(6)[:3].tolist()))


def at_nominal(batch: Batch, members: Sequence[Member]) -> list[Sighting]:
    """A datum with no rows is where the machine's alignment put it."""
    each = (len(batch), 1)
    return [
        Sighting(
            m, np.tile(m.origin, each), np.tile(m.direction, each) if m.tilts else None, m.origin
        )
        for m in members
    ]


def associate(
    batch: Batch, members: Sequence[Member], material: Material, open_: Freedoms, pose: Pose
) -> tuple[Pose, list[Sighting], list[Lock]]:
    """The pose aligned to the datum, its associated features, and the tilts that it fixed."""
    for member in members:
        if not member.oriented:
            raise Undecidable(direction_missing(member))
        if member.shape is Shape.SURFACE:
            raise Undecidable(f"a surface cannot be evaluated as datum {member.name}")
        if member.feature.count > 1 and not member.located and member.shape is not Shape.PLANE:
            raise Undecidable(
                f"the spec does not say where the members of {member.feature.title} are"
            )
        _require_enough(batch, member, open_, pose)
    rough = [each for m in members for each in sight(batch, m, registration(batch).pose)]
    rough, held = _deciding(batch, rough, open_)
    if not open_.holds(held) and not any(sighting.firm for sighting in rough):
        _require_direction(batch, members[0])
    pose = seated(pose, open_, rough, held)
    clouds = [member for member in members if isinstance(batch.of(member), Cloud)]
    if batch.options.datums == "least-squares":
        return pose, rough, held
    if not clouds:
        return _evened(pose, open_.locked_by(held), rough), rough, held

    turning = open_.orientation_only()
    planes = [member for member in clouds if member.shape is Shape.PLANE]
    if any(plane.direction @ planes[0].direction < 0.999 for plane in planes):
        raise Undecidable("a common datum of planes that face different ways is not evaluated")
    ideal = (
        dict(zip(planes, minimax_planes(batch, planes, turning, pose), strict=True))
        if planes
        else {}
    )
    for sighting in (s for s in rough if s.member in clouds and s.member not in planes):
        member = sighting.member
        own = pose.shifted(-sighting.offset(pose))
        # Members of a pattern or a common axis keep the direction that they have together.
        free = turning if len(members) == 1 else _TRANSLATIONS
        ideal[member] = envelope(batch, member, encloses(member, material), free, own)
    exact = [
        s._replace(centre=e.centre, direction=None if s.direction is None else e.direction)
        if (e := ideal.get(s.member))
        else s
        for s in rough
    ]
    return _evened(seated(pose, open_, exact, held), open_.locked_by(held), exact), exact, held


def seated(
    pose: Pose, open_: Freedoms, sightings: Sequence[Sighting], held: Sequence[Lock]
) -> Pose:
    pose, settled = seat(pose, open_, sightings, held)
    require(settled, f"the part could not be aligned to datum {sightings[0].member.feature.title}")
    return pose


def _require_direction(batch: Batch, member: Member) -> None:
    """One section keeps the direction that the machine or another datum gives it, and never one
    borrowed from the features that it is meant to judge."""
    if survey(batch, member).shows != "section":
        return
    others = (other for other in batch.measured if other.feature.node.label and other.oriented)
    if not any(other.shape is Shape.PLANE for other in others):
        turned = registration(batch).pose.angle_to(Pose.identity(len(batch)))
        require(
            turned == 0, f"datum {member.name} was measured in one section, which shows no axis"
        )


def _require_enough(batch: Batch, member: Member, open_: Freedoms, pose: Pose) -> None:
    """Three points make a primary plane, two a secondary, and one a tertiary."""
    found = survey(batch, member)
    if (
        member.shape is not Shape.PLANE
        or found.shows == "full"
        or isinstance(batch.of(member), Row)
    ):
        return
    turns = np.array(open_.rotations).reshape(-1, 3)
    tilting = (
        np.linalg.matrix_rank(np.cross(turns, member.direction), tol=1e-4) if len(turns) else 0
    )
    why = f"too few points: those of datum {member.name} do not span enough to orient it"
    if tilting > (found.shows == "line"):
        raise Undecidable(why)
    if tilting and found.direction is not None:
        require(np.abs(pose.turn(found.direction) @ turns[0]) < 0.9, why)


def _deciding(
    batch: Batch, sightings: list[Sighting], open_: Freedoms
) -> tuple[list[Sighting], list[Lock]]:
    """Whether directions or locations turn the part. If directions do, their tilts come back."""
    first = sightings[0]
    if _along_one_axis(sightings) or (first.direction is None and _clocks(first.member, open_)):
        return [sighting._replace(direction=None) for sighting in sightings], []
    perfect = [
        s._replace(direction=at_nominal(batch, [s.member])[0].direction)
        if s.direction is None and isinstance(batch.of(s.member), Row)
        else s
        for s in sightings
    ]
    return perfect, [lock for sighting in sightings for lock in sighting.member.tilts]


def _along_one_axis(sightings: Sequence[Sighting]) -> bool:
    """Bearing seats apart from each other: their centres show the axis better than each does."""
    members = [sighting.member for sighting in sightings]
    if len(members) < 2 or any(member.shape is not Shape.CYLINDER for member in members):
        return False
    apart = norm(sightings[-1].centre - sightings[0].centre) * members[0].millimetres > 2
    return FREE.locked_by(all_locks(members)).open == 2 and uniform(apart)


def _clocks(member: Member, open_: Freedoms) -> bool:
    """Whether only a turn can bring a slot's centre to its place, as with a keyway."""
    if member.shape is not Shape.WIDTH:
        return False
    twists = twists_of(open_, member.millimetres)
    moves = np.abs(displacements(twists, member.origin[None])[:, 0] @ member.direction) > 1e-4
    return bool(moves.any() and twists[moves, :3].any(axis=1).all())


def _evened(pose: Pose, open_: Freedoms, sightings: Sequence[Sighting]) -> Pose:
    """A pattern's centres cannot all be met. Make the largest miss the least."""
    if len(sightings) < 2 or sightings[0].member.shape is Shape.PLANE:
        return pose
    if max(np.abs(sighting.offset(pose)).max() for sighting in sightings) < 1e-10:
        return pose
    zones = [within(s.member, s.centre[:, None], np.zeros(len(pose))) for s in sightings]
    return fitted(zones, open_, pose, sightings[0].member).pose
