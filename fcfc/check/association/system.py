"""Establishes a datum system on a batch: a pose, the freedoms left, and the datums' boundaries."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import asdict, astuple, define, evolve, field

from fcfc.check.association import shift
from fcfc.check.association.datums import Compartment, associate, at_nominal, seated
from fcfc.check.association.shift import Hold
from fcfc.check.association.targets import on_targets
from fcfc.check.batch import Batch, Cloud, Row
from fcfc.check.branching import Undecidable
from fcfc.check.extraction.cautions import cautions, taken_as
from fcfc.check.extraction.evidence import Aspect, shows, unmeasured_turns
from fcfc.check.nominal import FIXED, FLAT_SHAPES, FREE, Member, twists_of
from fcfc.check.notes import Note
from fcfc.check.partition.points.landmarks import Landmark
from fcfc.check.partition.points.registration import registration
from fcfc.geometry.arrays import Floats
from fcfc.geometry.boundaries import Boundary, Keep
from fcfc.geometry.poses import Pose, displacements
from fcfc.model.datums import Labels, labels
from fcfc.model.freedoms import Freedoms
from fcfc.model.freedoms import Row as Lock
from fcfc.model.resolved import OF_SIZE, Datum, Shape
from fcfc.standards.associations import CRITERIA

NO_TURNING = FIXED.orientation_only().locks


@define(eq=False)
class Setup:
    pose: Pose
    open: Freedoms = FREE  # what the datums leave open
    free: Freedoms = FREE  # and with that, what their boundaries permit as shift
    perhaps_free: Freedoms | None = None  # what undefined datums might leave open
    members: list[Member] = field(factory=list)  # of the datums so far
    holds: list[Hold] = field(factory=list)
    shifting: Floats | None = None  # the measured centre of the first datum that permits shift
    translating: bool = False  # some datums only orient, so their boundaries slide
    untilted: Member | None = None  # a datum whose tilt was not measured, and so is assumed
    unplaced: Member | None = None  # a datum cone that the spec gives no place on its axis
    letters: Labels = field(factory=list)  # of the datums so far
    notes: list[Note] = field(factory=list)
    doubts: list[str] = field(factory=list)  # why a failure may not be the last word

    def lock(self, locks: Sequence[Lock]) -> None:
        self.open, self.free = self.open.locked_by(locks), self.free.locked_by(locks)


def establish(
    batch: Batch, datums: Sequence[Datum], orient_only: bool, individual: Member | None = None
) -> Setup:
    """`orient_only` is for an orientation frame, whose datums never locate. For an `individual`
    member, a pattern among the datums stands for the one of its members that goes with it."""
    # Many frames cite the same datums. Each gets its own copy, to change as it goes.
    written = [
        (d.node, d.orient_only, *(astuple(m, recurse=False) for m in d.members)) for d in datums
    ]
    if (key := (establish, orient_only, individual, *written)) not in batch.memo:
        batch.memo[key] = _established(batch, datums, orient_only, individual)
    setup: Setup = batch.memo[key]
    lists: dict[str, Any] = {
        name: value[:]
        for name, value in asdict(setup, recurse=False).items()
        if isinstance(value, list)
    }
    return evolve(setup, **lists)


def _established(
    batch: Batch, datums: Sequence[Datum], orient_only: bool, individual: Member | None
) -> Setup:
    locating = [] if orient_only else [datum for datum in datums if not datum.orient_only]
    if batch.spec.fragment and not any(m.feature for datum in datums for m in datum.members):
        free = FIXED if locating else FIXED.orientation_only()
        text = "no datum is defined: the measurements are taken as in the datum system"
        setup = Setup(Pose.identity(len(batch)), free, free, notes=[Note(text)])
        if 0 < len(locating) < len(datums):
            setup.doubts.append("define the datums, so that `><` can be told what it frees")
        return setup

    groups = {datum: _members(batch, datum) for datum in datums}
    if individual:
        groups = _partners(groups, individual)
    measured = any(member in batch.measured for member in groups[datums[0]])
    setup = Setup(registration(batch).pose if measured else Pose.identity(len(batch)))
    landmarks = {datum: _add(batch, setup, datum, members) for datum, members in groups.items()}
    if any(not _known(member) for members in groups.values() for member in members):
        setup.open = FIXED
        setup.free = setup.free if setup.holds else FIXED
    if len(locating) < len(datums):
        _let_translate(setup, [(groups[datum], landmarks[datum]) for datum in locating])
    return setup


def _members(batch: Batch, datum: Datum) -> list[Member]:
    for reference in datum.members:
        if reference.feature is None:
            raise Undecidable(f"datum {reference.label} is not defined")
        for mark in (*reference.node.marks, *datum.node.marks):
            if mark.name not in ("M", "L", "S", "><", "[]", "F", "[TRANSLATE]", "[ACS]"):
                raise Undecidable(f"{mark.name} on datum {reference.label} is not evaluated")
    return [
        m
        for reference in datum.members
        if reference.feature
        for m in batch.members[reference.feature]
    ]


def _partners(groups: dict[Datum, list[Member]], member: Member) -> dict[Datum, list[Member]]:
    count = member.feature.count
    if count > 1 and not any(m.feature.count == count for own in groups.values() for m in own):
        raise Undecidable(f"INDIVIDUALLY needs a datum of {count} members, one for each")
    return {
        datum: [m for m in own if m.feature.count != count or m.index == member.index]
        for datum, own in groups.items()
    }


def _known(member: Member) -> bool:
    return bool(member.feature.targets) or (
        member.oriented and member.shape not in (Shape.SURFACE, Shape.UNKNOWN, Shape.DIMENSION)
    )


def _add(batch: Batch, setup: Setup, datum: Datum, members: list[Member]) -> list[Landmark]:
    """Aligns to one compartment, and spends the freedoms that it locks."""
    before, shifts = setup.open, False
    if not any(member in batch.measured for member in members):
        setup.notes.append(Note(f"datum {datum.label} not measured: at nominal, with no shift"))
        if not all(map(_known, members)):
            setup.lock(NO_TURNING)
            return []
        landmarks = at_nominal(batch, members)
        held = [lock for member in members for lock in member.tilts]
        if any(other in batch.measured for other in setup.members):  # or the pose has not moved
            setup.pose = seated(setup.pose, before, landmarks, held)
    elif any(member.feature.targets for member in members):
        _on_targets(batch, setup, datum, members)
        landmarks, held = _standing(setup, members), []
    else:
        compartment = _compartment(batch, datum, members, before)
        setup.pose, landmarks, held = associate(batch, compartment, setup.pose)
        shifts = _hold(batch, setup, datum, members)
        probed = all(isinstance(batch.of(member), Cloud) for member in members)
        if probed and held and all(unmeasured_turns(batch, member, before) for member in members):
            setup.notes.append(Note(f"caution: datum {datum.label} shows no direction of its own"))
            setup.untilted = members[0]
    unplaced = [m for m in members if not m.located and m.shape not in FLAT_SHAPES]
    if any(not isinstance(batch.measured.get(member), Cloud) for member in unplaced):
        setup.lock(NO_TURNING)  # deviations from an unknown place give no lever to turn by
    locks = [lock for member in members for lock in member.datum_locks]
    setup.letters += labels([datum])
    setup.unplaced = next((m for m in members if m.conical and not m.twin), setup.unplaced)
    setup.open, setup.members = setup.open.locked_by(locks), setup.members + members
    if shifts:
        setup.shifting = landmarks[0].centre if setup.shifting is None else setup.shifting
        if not all(m.shape is Shape.PLANE or shows(batch, m, Aspect.SEAT) for m in members):
            setup.free = setup.free.locked_by(_newly(held, before))
    elif setup.shifting is None or len(members) > 1:
        setup.free = setup.free.locked_by(locks)
    else:
        _pin(setup, landmarks[0], before, held)
    return landmarks


def _on_targets(batch: Batch, setup: Setup, datum: Datum, members: list[Member]) -> None:
    if len(members) > 1:
        raise Undecidable("a common datum on targets is not evaluated: give one datum them all")
    if datum.members[0].material:
        setup.doubts.append(f"datum {datum.label} is set up on its targets: no shift used")
    setup.pose = on_targets(batch, members[0], setup.open, setup.pose)
    setup.notes.append(Note(f"datum {datum.label} is set up on its targets"))


def _standing(setup: Setup, members: list[Member]) -> list[Landmark]:
    """The members' nominal elements, where the pose so far puts them on the part."""
    back, each = setup.pose.inverse(), (len(setup.pose), 1)
    return [
        Landmark(
            m, back.carry(np.tile(m.origin, each)), back.turn(np.tile(m.direction, each)), m.origin
        )
        for m in members
    ]


def _compartment(batch: Batch, datum: Datum, members: list[Member], open_: Freedoms) -> Compartment:
    criteria = CRITERIA[batch.spec.edition.family]
    if any(map(datum.translates, datum.members)):
        criteria = criteria._replace(later_datum="free")
    material = next((each.material for each in datum.members if each.material), None)
    return Compartment(tuple(members), material or "M", criteria, open_)


def _newly(tilts: Sequence[Lock], before: Freedoms) -> list[Lock]:
    """Of some tilts, the share that earlier datums had left open."""
    turns = np.array(before.rotations).reshape(-1, 3)
    return [(*(np.array(tilt[:3]) @ turns.T @ turns).tolist(), 0.0, 0.0, 0.0) for tilt in tilts]


def _pin(setup: Setup, landmark: Landmark, before: Freedoms, held: Sequence[Lock]) -> None:
    """A datum without a modifier, after one with: it holds only what was left to it."""
    setup.free = setup.free.locked_by(_newly(held, before))
    member = landmark.member
    twists = twists_of(before.locked_by(held), member.millimetres)
    if len(twists):
        moves = displacements(twists, member.origin[None])[:, 0] @ member.projector
        _, strength, directions = np.linalg.svd(moves, full_matrices=False)
        if len(axes := directions[strength > 1e-4]):
            place = setup.pose.carry(landmark.centre)[:, None]
            none = np.zeros(len(place))
            pin = Boundary(landmark.centre[:, None], Keep.WITHIN, place, axes, none, hard=True)
            setup.holds.append(Hold(member.name, pin))


def _hold(batch: Batch, setup: Setup, datum: Datum, used: list[Member]) -> bool:
    """Adds the boundaries of the features that have a modifier; says whether all of them do."""
    shifts = True
    for reference in datum.members:
        members = [member for member in used if member.feature is reference.feature]
        if isinstance(batch.of(members[0]), Row):
            setup.notes.append(Note(f"datum {reference.label} {taken_as(batch, members[0])}"))
        elif members[0].shape in OF_SIZE:
            setup.notes += [note for member in members for note in cautions(batch, member)]
        if reference.material is None:
            shifts = False
        elif len(used) == 1 and (frame := shift.locating_frame(batch, used[0], setup.letters)):
            setup.holds += shift.of_plane(
                batch, used[0], frame, reference.material, setup.pose, setup.open
            )
        elif reference.virtual_size is None or not (
            members[0].feature.of_size and members[0].outward
        ):
            setup.doubts.append(
                f"the boundary of datum {reference.label} is unknown: no shift used"
            )
            shifts = False
        elif members[0].feature.node.thread and isinstance(batch.of(members[0]), Cloud):
            setup.doubts.append(
                f"a probe does not reach the pitch cylinder of {reference.label}: no shift used"
            )
            shifts = False
        else:
            for member in members:
                setup.holds += shift.of_size(batch, reference, member, setup.pose, setup.notes)
    if not shifts and len({reference.material for reference in datum.members}) > 1:
        setup.doubts.append(f"only part of datum {datum.label} has a modifier: no shift used")
    return shifts


def _let_translate(setup: Setup, locating: Sequence[tuple[list[Member], list[Landmark]]]) -> None:
    """Frees the translations that only orienting datums had locked, for the others to take."""
    loose = setup.open.orientation_only()
    sliding = FIXED.orientation_only()
    for members, landmarks in locating:
        if landmarks:
            setup.pose = seated(setup.pose, sliding, landmarks, ())
        known = all(map(_known, members))
        locks = [lock for m in members for lock in m.datum_locks] if known else FIXED.locks
        sliding, loose = sliding.locked_by(locks), loose.locked_by(locks)
    setup.open, setup.translating = loose, bool(loose.translations)
    setup.free = (
        loose if setup.shifting is None else setup.free.with_translations(loose.translations)
    )
