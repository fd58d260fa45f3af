"""The outcome of a frame on one member: from its gauge, or from a value measured elsewhere."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from fcfc.check.batch import Batch, Cloud, Value, remembered
from fcfc.check.branching import Undecidable, require
from fcfc.check.features.freeform import tangent_error
from fcfc.check.features.registration import registration
from fcfc.check.nominal import Member
from fcfc.check.outcome import Note, Outcome, Proof, Traced
from fcfc.check.outcomes.advice import advise
from fcfc.check.outcomes.assembly import Gauge, Item, assemble, solve
from fcfc.check.zones.allowance import Allowance, allowance
from fcfc.geometry.arrays import Floats
from fcfc.geometry.boundaries import Boundary
from fcfc.geometry.gauge import Fit
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Frame, Shape
from fcfc.standards.characteristics import LOCATION


def from_value(batch: Batch, frame: Frame, value: Value, size: Floats) -> Outcome:
    require(value.value >= 0, "the value is negative, and a deviation's zone cannot be")
    allowed = allowance(batch, frame, np.where(np.isnan(value.size), size, value.size))
    notes = [Note("taken as reported, not recomputed"), *allowed.notes]
    if any(datum.material for datum in frame.datum_features):
        notes.append(Note("no datum shift is added to a reported value"))
    outcome = _outcome(frame, allowed.allowed - value.value, allowed, notes)
    outcome.ceiling = outcome.margin + (allowed.spare or 0)
    advise(outcome, frame, allowed)
    return outcome


@remembered
def from_gauge(batch: Batch, items: tuple[Item, ...]) -> dict[Item, Outcome]:
    outcomes = _evaluate(batch, items)
    involved = [item.member for item in items]
    for datum in items[0].frame.datum_features:
        involved += batch.members[datum.feature] if datum.feature else ()
    faces = [m for m in involved if m.shape is Shape.PLANE and m in batch.measured]
    if faces and items[0].frame.datums and not batch.spec.fragment:
        for rival in registration(batch).rivals:
            for item, other in _evaluate(evolve(batch, assumed_pose=rival), items).items():
                why = "the points do not show which side of a plane is material, and it matters"
                require(np.isclose(other.margin, outcomes[item].margin, 0, 1e-6, True), why)
    return outcomes


def _evaluate(batch: Batch, items: Sequence[Item]) -> dict[Item, Outcome]:
    if len({item.frame.datum_system for item in items}) > 1:
        raise Undecidable("frames that share a gauge must share their datums")
    if len(items) == 1 and items[0].frame.characteristic in LOCATION and not items[0].frame.datums:
        raise Undecidable("with no datum and no pattern, the frame locates nothing")
    built = assemble(batch, items)
    outcomes = {i: Outcome.unchecked(len(batch), Note(why)) for i, why in built.refused.items()}
    if not built.terms:
        return outcomes
    fit, boundaries = solve(batch, built, built.boundaries)
    generous = _generous(batch, built)
    owners = [item.member.name for item, term in built.terms.items() for _ in term.boundaries]
    owners += [hold.name for hold in built.setup.holds]
    first = 0
    for item, term in built.terms.items():
        own = slice(first, first := first + len(term.boundaries))
        margin = fit.margins[:, own].min(axis=1)
        allowed = term.allowance or _as_mating_size(item.frame, margin)
        outcome = _outcome(item.frame, margin, allowed, term.notes + built.setup.notes)
        if not term.unrolled:
            alone = len(built.terms) > 1 and not built.moves(item)
            setup = built.setup
            outcome.proof = Proof(fit, owners, boundaries[own], alone, setup.pose, setup.shifting)
            _locate(batch, outcome, built, item, fit, boundaries[own])
        _bound(outcome, built, item, fit, None if generous is None else _margin(generous, own))
        advise(outcome, item.frame, allowed)
        outcomes[item] = outcome
    return outcomes


def _as_mating_size(frame: Frame, margin: Floats) -> Allowance:
    """A free gauge on one member is its mating envelope."""
    assert frame.material and frame.limits.side and frame.virtual_size is not None
    outward = frame.limits.side.outward(frame.material)
    return Allowance(margin, float(frame.virtual_size) - outward * margin)


def _outcome(frame: Frame, margin: Floats, allowed: Allowance, notes: list[Note]) -> Outcome:
    figures = {"allowed": allowed.allowed, "actual": (allowed.allowed - margin).clip(0)}
    if frame.direct is None and frame.tolerance is not None:
        figures["bonus"] = allowed.allowed - float(frame.tolerance)
    if allowed.size is not None:
        figures["size"] = allowed.size
    zone = np.full(len(margin), float(frame.tolerance)) if frame.tolerance else allowed.allowed
    return Outcome(margin, notes, figures, tolerance=zone)


def _margin(fit: Fit, own: slice) -> Floats:
    """Where the datums' gauge does not go on, its own shortfall stands for the margin."""
    return np.where(fit.clearance < 0, fit.clearance, fit.margins[:, own].min(axis=1))


def _generous(batch: Batch, built: Gauge) -> Fit | None:
    """The fit with all that is unknown at its most favourable, if that could change anything."""
    spares = [
        (term.allowance and term.allowance.spare) or 0.0
        for term in built.terms.values()
        for _ in term.boundaries
    ] + [hold.spare for hold in built.setup.holds]
    if built.setup.perhaps_free:
        built = evolve(built, setup=evolve(built.setup, free=built.setup.perhaps_free))
    elif not any(spares):
        return None
    widened = [
        boundary.eased(min(spare, 10.0))
        for boundary, spare in zip(built.boundaries, spares, strict=True)
    ]
    return solve(batch, built, widened)[0]


def _locate(
    batch: Batch, outcome: Outcome, built: Gauge, item: Item, fit: Fit, own: Sequence[Boundary]
) -> None:
    """Adds where the member lies, for reports and for the machinist."""
    frame, member = item
    if member.shape is Shape.SURFACE:
        _charge_for_slip(outcome, own[0], fit)
    elif frame.characteristic in LOCATION and built.sightings[item]:
        (sighting,) = built.sightings[item]
        if len(built.terms) == 1 and not frame.row_index and _unlocated(member, built.setup.open):
            outcome.notes.append(Note("caution: the datums do not locate it, but only orient it"))
        outcome.figures["offset"] = sighting.offset(built.setup.pose)
        outcome.figures["fitted_offset"] = sighting.offset(fit.pose)
    if isinstance(batch.of(member), Cloud):
        direction = member.direction if member.shape not in (Shape.SPHERE, Shape.SURFACE) else None
        outcome.traced = Traced(member.origin, direction, built.terms[item].derived)


def _charge_for_slip(outcome: Outcome, wall: Boundary, fit: Fit) -> None:
    doubt = 2 * tangent_error(wall.origin, wall.axes, fit.pose.carry(wall.points))
    outcome.floor = outcome.floor - doubt
    text = "caution: points lie beside their nominal ones, which leaves the margin unsure by {}"
    outcome.notes.append(
        Note(text, doubt > 0.02 * outcome.figures["allowed"], (doubt,), advice=True)
    )


def _unlocated(member: Member, open_: Freedoms) -> bool:
    sliding = np.array(open_.translations).reshape(-1, 3) @ member.axes.T
    return len(sliding) > 0 and int(np.linalg.matrix_rank(sliding, tol=1e-4)) == len(member.axes)


def _bound(outcome: Outcome, built: Gauge, item: Item, fit: Fit, generous: Floats | None) -> None:
    """Widens the bounds on the margin by all that the gauge had to leave open."""
    if (off := fit.clearance < 0).any():
        outcome.floor = np.where(off, fit.clearance, outcome.floor)
        outcome.ceiling = np.where(off, fit.clearance, outcome.ceiling)
        outcome.margin = np.where(off, np.nan, outcome.margin)
        outcome.figures["actual"] = np.where(off, np.nan, outcome.figures["actual"])
        text = "the datums' own gauge does not go on: it is {} too tight"
        outcome.notes.append(Note(text, off, (-fit.clearance,), advice=True))
    if built.holds and all(hold.width.any() for hold in built.holds):  # none is a mere contact
        outcome.clearance = fit.clearance
    if generous is not None:
        outcome.ceiling = np.maximum(outcome.ceiling, generous)
    if (blur := built.terms[item].blur) is not None:
        outcome.ceiling = outcome.ceiling + blur
        text = "taper or bow within a slice could explain this: probe in sections"
        outcome.notes.append(Note(text, (outcome.margin < 0) & (outcome.ceiling >= 0)))
    coupled = built.moves(item)
    doubts = [t.stricter for i, t in built.terms.items() if t.stricter and (coupled or i == item)]
    for why in dict.fromkeys(doubts + built.setup.doubts):
        outcome.cannot_fail(why)
    absent = [other.member.name for other in built.refused if built.moves(other)]
    if absent and coupled:
        outcome.cannot_pass(f"it shares a gauge with {absent[0]}, which could not be checked")
