"""The outcome of a dimension that is more than one feature's own size: a distance, an angle, a
± coordinate, a depth, or a cone's diameter at a place."""

from collections.abc import Callable

import numpy as np

from fcfc.check import thresholds
from fcfc.check.association.declared import declared_datums
from fcfc.check.association.system import Setup
from fcfc.check.batch import Batch, Cloud, Row
from fcfc.check.branching import Undecidable, require
from fcfc.check.evaluation.coverage import on_arcs, whichever_side
from fcfc.check.evaluation.limits import judged
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.extraction import distances
from fcfc.check.extraction.cautions import cautions
from fcfc.check.extraction.elements import element, probe_growth
from fcfc.check.extraction.mouths import faces_at, mouth
from fcfc.check.nominal import Member, is_countersink, moves_along
from fcfc.check.notes import Note
from fcfc.check.partition.points.cones import slope_of
from fcfc.geometry.arrays import Floats, dot, norm, unit
from fcfc.model.resolved import Size


def between(batch: Batch, member: Member, size: Size) -> Outcome:
    first, second = (batch.end(end) for end in member.feature.between or ())
    along = member.direction if member.feature.direction else None
    if along is not None:  # a slot has a place along its length too
        first, second = (end.across(along) for end in (first, second))

    def evaluate(batch: Batch) -> Outcome:
        notes = [note for end in (first, second) for note in _cautions(batch, end)]
        if member.angular:
            readings = distances.angle(batch, first, second, member.nominal_size or 0.0)
            return judged(batch, member, size, readings, notes)
        readings = _distance(batch, member, first, second, along, notes)
        outcome = judged(batch, member, size, readings, notes)
        if min(size.lower or 0, size.upper or 0) < 0:
            why = "the limits have a sign, and a distance has none: give its value"
            outcome.or_else(judged(batch, member, size, -readings, []), why)
        if size.envelope:
            outcome.cannot_pass("a distance's envelope is not evaluated: write a `tab` or a `slot`")
        outcome.uncertainties = [batch.of(end).uncertainty for end in (first, second)]
        return outcome

    return _settled(batch, evaluate, first, second)


def _cautions(batch: Batch, member: Member) -> list[Note]:
    return cautions(batch, member) if isinstance(batch.of(member), Cloud) else []


def _settled(batch: Batch, evaluate: Callable[[Batch], Outcome], *members: Member) -> Outcome:
    outcome = evaluate(batch)
    whichever_side(batch, {None: outcome}, lambda rival: {None: evaluate(rival)})
    on_arcs(batch, outcome, members)
    return outcome


def _distance(
    batch: Batch,
    member: Member,
    first: Member,
    second: Member,
    along: Floats | None,
    notes: list[Note],
) -> Floats:
    spans, counted = (
        distances.separation(batch, first, second),
        distances.counted_directions(first, second),
    )
    if along is not None and norm(counted @ along) < thresholds.PARALLEL:
        raise Undecidable(f"{first.name} and {second.name} have no distance in that direction")
    if along is None or len(counted) == 1:
        return norm(spans)
    setup = declared_datums(batch, member)
    turns = np.array(setup.open.rotations).reshape(-1, 3)
    drawn = (second.origin - first.origin) @ counted.T @ counted
    why = "no datum says where `along` points on the part: declare one"
    if not setup.members and first.located and second.located:
        # The machine's alignment says it only for a part that lies in it.
        aside = norm(spans - drawn).max(axis=1) * member.millimetres
        require(aside < thresholds.NEAR_DISTANCE, why)
    if np.abs(np.cross(turns, along) @ counted.T).max(initial=0) > thresholds.FOLLOWED:
        if abs(unit(drawn) @ along) < thresholds.PARALLEL:
            raise Undecidable(why)
        return norm(spans)
    notes += setup.notes
    return np.abs(setup.pose.turn(spans) @ along)


def _placed(batch: Batch, member: Member, way: Floats, what: str) -> Setup:
    setup = declared_datums(batch, member)
    if moves_along(setup.open, member, way):
        raise Undecidable(f"the datums do not fix {what}: declare one that does")
    return setup


def coordinate(batch: Batch, member: Member, size: Size) -> Outcome:
    if batch.values and member not in batch.measured and member not in batch.refused:
        raise Undecidable(f"{member.name} has no {size.quantity}")
    axis, data = "xyz".index(size.quantity), batch.of(member)
    if isinstance(data, Row):
        require(~np.isnan(data.point[:, axis]), f"{member.name} has no {size.quantity}")
        place = data.point[:, axis]
        if data.other_end is not None and member.projector[axis, axis] > thresholds.PARALLEL:
            place = np.nanmean([place, data.other_end[:, axis]], axis=0)  # the centre, as of points
        note = Note("± coordinates are taken as measured")
        return judged(batch, member, size, place[:, None], [note])
    way = np.eye(3)[axis]
    own = member.across(way)
    if not own.oriented or norm(own.axes @ way) < thresholds.PARALLEL:
        raise Undecidable(f"the points of {member.name} do not show its place in {size.quantity}")

    def evaluate(batch: Batch) -> Outcome:
        setup = _placed(batch, own, way, size.quantity)
        readings = setup.pose.carry(distances.places(batch, own))[..., axis]
        return judged(batch, member, size, readings, setup.notes + cautions(batch, own))

    return _settled(batch, evaluate, own)


def of_cone(batch: Batch, member: Member, size: Size) -> Outcome:
    """Its included angle; or its diameter at `at`, which only a datum can place along it."""
    cloud = batch.cloud(member)
    if cloud.draft is None or (slope := slope_of(cloud)) is None:
        raise Undecidable(f"one circle shows no angle: probe a second on {member.name}")
    notes = cautions(batch, member)
    if size.quantity == "angle":
        outcome = judged(batch, member, size, np.degrees(2 * np.arctan(slope))[:, None], notes)
    elif size.quantity != "size":
        raise Undecidable(f"points do not give the {size.quantity} of {member.name}")
    else:
        pivot, draft = cloud.draft.swapaxes(0, 1)
        place, more = _gauge_place(batch, member, draft)
        middle = element(batch, member).size - probe_growth(member, cloud)
        diameter = middle + 2 * dot(place - pivot, draft)
        outcome = judged(batch, member, size, diameter[:, None], notes + more)
    on_arcs(batch, outcome, [member])
    return outcome


def _gauge_place(batch: Batch, member: Member, draft: Floats) -> tuple[Floats, list[Note]]:
    """Where `at` lies on the cone's own axis: on the face that it opens on, or by the datums."""
    axis, sunk = element(batch, member), is_countersink(member.feature)
    if face := mouth(batch, member, draft) if sunk else next(iter(faces_at(batch, member)), None):
        rise = distances.separation_along(batch, face, axis)
        return axis.centre + rise[:, None] * axis.direction, [Note(f"taken at {face.name}")]
    if sunk:
        raise Undecidable(_no_mouth(member))
    if not member.located:
        raise Undecidable(f"the spec does not say where {member.name} has that diameter: add `at`")
    setup = _placed(batch, member, member.direction, "where along it `at` lies")
    away, way = member.origin - setup.pose.carry(axis.centre), setup.pose.turn(axis.direction)
    if not setup.members:
        there = norm(away @ member.projector) * member.millimetres < thresholds.NEAR_DISTANCE
        there &= np.abs(way @ member.direction) > thresholds.PARALLEL
        require(there, f"nothing says where along {member.name} `at` lies: declare a datum face")
    rise = (away @ member.direction) / (way @ member.direction)
    return axis.centre + rise[:, None] * axis.direction, setup.notes


def _no_mouth(member: Member) -> str:
    return f"{member.name} is measured from the face it opens on: probe that, and put `at` on it"


def depth(batch: Batch, member: Member, size: Size) -> Outcome:
    """Every point of its floor is a reading, from the least-squares plane of its mouth."""
    cloud = batch.cloud(member)
    if (floor := cloud.floor) is None:
        how = f"probe its floor too, as {member.name}" if member.blind else "give its value"
        raise Undecidable(
            f"points do not give the depth of {member.name}: {how}, or write it `between` two faces"
        )

    def evaluate(batch: Batch) -> Outcome:
        axis = element(batch, member).direction
        outward = dot(cloud.points.mean(axis=1) - floor.mean(axis=1), axis)[:, None] * axis
        if (face := mouth(batch, member, outward)) is None:
            raise Undecidable(_no_mouth(member))
        readings = distances.below(batch, face, floor) + cloud.probe[:, None]
        notes = [Note(f"from {face.name} to its floor, taken as flat"), *_cautions(batch, face)]
        return judged(batch, member, size, readings, notes)

    return _settled(batch, evaluate)
