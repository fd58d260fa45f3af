"""The outcome of a frame on one member: from its gauge, or from a value measured elsewhere."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial

import numpy as np

from fcfc.check import thresholds
from fcfc.check.association.fitting import NOT_CONVERGED
from fcfc.check.batch import Batch, Cloud, Value, remembered
from fcfc.check.branching import Mixed, Undecidable, require, uniform
from fcfc.check.evaluation.advice import advise
from fcfc.check.evaluation.assembly import Gauge, Item, assemble
from fcfc.check.evaluation.coverage import on_arcs, over_whole_feature, whichever_side
from fcfc.check.evaluation.outcome import Outcome, Proof, Traced
from fcfc.check.evaluation.solving import Solution, solve
from fcfc.check.extraction.elements import settled_fit
from fcfc.check.extraction.evidence import Aspect, lacking
from fcfc.check.nominal import Member, moves_along
from fcfc.check.notes import AS_REPORTED, Note
from fcfc.check.zones.allowance import Allowance, allowance
from fcfc.geometry.arrays import Floats, norm
from fcfc.geometry.gauge import Fit
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Frame, Shape
from fcfc.standards.characteristics import LOCATION, ORIENTATION, PROFILE, RUNOUT, Characteristic


def from_value(batch: Batch, frame: Frame, value: Value, size: Floats) -> Outcome:
    require(value.value >= 0, "the value is negative, and a deviation's zone cannot be")
    allowed = allowance(batch, frame, size)
    if allowed.spare is not None and uniform(value.bonus >= 0):
        bonus = value.bonus.clip(max=allowed.spare)
        allowed = Allowance(allowed.allowed + bonus, notes=(Note("the bonus is as reported"),))
    notes = [Note(AS_REPORTED), *allowed.notes]
    if any(datum.material for datum in frame.datum_features):
        notes.append(Note("no datum shift is added to a reported value"))
    outcome = _outcome(frame, allowed.allowed - value.value, allowed, notes)
    outcome.ceiling = outcome.margin + (allowed.spare or 0)
    advise(outcome, frame, allowed)
    return outcome


@remembered
def from_gauge(
    batch: Batch, items: tuple[Item, ...], reported: tuple[Item, ...] = ()
) -> dict[Item, Outcome]:
    """Those `reported` belong in the same gauge, but have only a value, which cannot be fitted."""
    evaluate = partial(_evaluate, items=items, reported=reported)
    outcomes = evaluate(batch)
    judged = {item: outcome for item, outcome in outcomes.items() if "actual" in outcome.figures}
    datums = [
        m for d in items[0].frame.datum_features if d.feature for m in batch.members[d.feature]
    ]
    involved = [item.member for item in judged] + datums
    faces = [m for m in involved if m.shape is Shape.PLANE and m in batch.measured]
    if judged and faces and datums:
        whichever_side(batch, judged, evaluate)
    surfaces = {
        item: (item.member, outcome)
        for item, outcome in judged.items()
        if outcome.traced
        and not (outcome.traced.derived and item.member.shape is Shape.CYLINDER)
        and item.frame.characteristic is not Characteristic.ROUNDNESS
    }
    over_whole_feature(batch, surfaces, evaluate)
    for item, outcome in judged.items():
        by_centre = outcome.traced and outcome.traced.derived
        on_arcs(batch, outcome, [item.member] * bool(by_centre) + datums)
    return outcomes


def solve_ahead(batch: Batch, groups: Iterable[tuple[Item, ...]]) -> None:
    """Solves many gauges at once, for `from_gauge` to find. One that cannot be assembled for the
    whole batch is left to it."""
    gauges = {}
    for items in groups:
        with suppress(Mixed, Undecidable):
            gauges[items] = assemble(batch, items)
    for items, solution in zip(gauges, solve(batch, list(gauges.values())), strict=True):
        batch.memo[Solution, items] = solution


def _evaluate(
    batch: Batch, items: tuple[Item, ...], reported: tuple[Item, ...]
) -> dict[Item, Outcome]:
    ahead: Solution | None = batch.memo.get((Solution, items))
    built, found, generous = ahead or solve(batch, [assemble(batch, items)])[0]
    outcomes = {i: Outcome.unchecked(len(batch), Note(why)) for i, why in built.refused.items()}
    if found is None:
        return outcomes
    fit, boundaries = found
    require(fit.converged & (generous is None or generous.fit.converged), NOT_CONVERGED)
    owners = [item.member.name for item, term in built.terms.items() for _ in term.boundaries]
    owners += [hold.name for hold in built.setup.holds]
    unfitted = next((other.member.name for other in reported if built.moves(other)), None)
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
            _locate(batch, outcome, built, item, fit)
        _bound(batch, outcome, built, item, fit, generous and _margin(generous.fit, own))
        if unfitted and built.moves(item):
            outcome.cannot_pass(f"it shares a gauge with {unfitted}, which has only a value")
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


def _locate(batch: Batch, outcome: Outcome, built: Gauge, item: Item, fit: Fit) -> None:
    """Adds where the member lies, for reports and for the machinist."""
    frame, member = item
    if (
        frame.characteristic in LOCATION
        and member.shape is not Shape.SURFACE
        and built.sightings[item]
    ):
        sighting = built.sightings[item][0]
        if len(built.terms) == 1 and not frame.row_index and _unlocated(member, built.setup.open):
            outcome.notes.append(Note("caution: the datums do not locate it, but only orient it"))
        outcome.figures["offset"] = sighting.offset(built.setup.pose)
        outcome.figures["fitted_offset"] = sighting.offset(fit.pose)
    if isinstance(cloud := batch.of(member), Cloud):
        direction = member.direction if member.shape not in (Shape.SPHERE, Shape.SURFACE) else None
        outcome.traced = Traced(
            member.origin,
            direction,
            built.terms[item].derived,
            radial=member.shape is Shape.CYLINDER,
            beyond=cloud.probe * (1 if member.shape is Shape.PLANE else member.outward or 0),
            two_sided=member.shape is Shape.WIDTH,
        )


def _unlocated(member: Member, open_: Freedoms) -> bool:
    sliding = np.array(open_.translations).reshape(-1, 3) @ member.axes.T
    return len(sliding) > 0 and int(np.linalg.matrix_rank(sliding, tol=1e-4)) == len(member.axes)


def _bound(
    batch: Batch, outcome: Outcome, built: Gauge, item: Item, fit: Fit, generous: Floats | None
) -> None:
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
    term = built.terms[item]
    if term.blur:
        outcome.may_be_more(*term.blur)
    if term.hidden:
        outcome.may_be_less(term.hidden[0](fit.pose), term.hidden[1])
    cone = built.setup.unplaced
    if cone and item.frame.characteristic in LOCATION | PROFILE and _slides_with(built, item, cone):
        outcome.cannot_pass(
            f"give datum {cone.name} its diameter and `at`, to place it on its axis"
        )
    for why in term.unshown:
        outcome.cannot_pass(why)
    if (datum := built.setup.untilted) and _rests_on_tilt(batch, item, datum, built.setup.pose):
        why = f"it rests on the tilt of its datum, and {lacking(batch, datum, Aspect.DIRECTION)}"
        outcome.cannot_pass(why)
        outcome.cannot_fail(why)
    coupled = len(built.terms) + len(built.refused) > 1 and built.moves(item)
    doubts = [t.stricter for i, t in built.terms.items() if t.stricter and (coupled or i == item)]
    for why in dict.fromkeys(doubts + built.setup.doubts):
        outcome.cannot_fail(why)
    absent = [other.member.name for other in built.refused if built.moves(other)]
    if absent and coupled:
        outcome.cannot_pass(f"it shares a gauge with {absent[0]}, which could not be checked")


def _rests_on_tilt(batch: Batch, item: Item, datum: Member, pose: Pose) -> bool:
    """As an orientation does; and a place further along the datum's axis than its radius."""
    frame, member = item
    if frame.characteristic in ORIENTATION or member.shape is not Shape.CYLINDER:
        return frame.characteristic in ORIENTATION | RUNOUT
    ring, own = settled_fit(batch, datum), batch.of(member)
    if datum.shape is not Shape.CYLINDER or not isinstance(own, Cloud):
        return False
    lever = pose.turn(own.points - ring.centre[:, None]) @ datum.direction
    return uniform(np.abs(lever).max(axis=1) > ring.size / 2)


def _slides_with(built: Gauge, item: Item, cone: Member) -> bool:
    placed = norm(item.member.axes @ cone.direction) > thresholds.FOLLOWED
    return bool(placed) and moves_along(built.setup.open, item.member, cone.direction)
