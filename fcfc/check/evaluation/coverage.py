"""Holds what a requirement needs against what the measurements show. Nothing else may pass it."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

import numpy as np
from attrs import evolve

from fcfc.check.batch import Batch, in_pieces, pick
from fcfc.check.branching import Undecidable
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.extraction.cautions import arc_noise
from fcfc.check.extraction.continuation import continued, unprobed
from fcfc.check.extraction.elements import element
from fcfc.check.extraction.evidence import lacking
from fcfc.check.nominal import FIXED, Member
from fcfc.check.partition.points.registration import registration
from fcfc.check.zones.needs import Needs
from fcfc.geometry.arrays import Floats, cross, norm
from fcfc.model.freedoms import Freedoms

Key = TypeVar("Key")


def gaps(batch: Batch, member: Member, needs: Needs, open_: Freedoms = FIXED) -> list[str]:
    """What to probe before it can pass; `Undecidable` if it cannot be judged at all."""
    for aspect in needs.to_judge:
        if why := lacking(batch, member, aspect, open_):
            raise Undecidable(why)
    return [why for aspect in needs.to_pass if (why := lacking(batch, member, aspect, open_))]


def over_whole_feature(
    batch: Batch,
    outcomes: Mapping[Key, tuple[Member, Outcome]],
    evaluate: Callable[[Batch], Mapping[Key, Outcome]],
) -> None:
    """Lowers each floor to what it would be if its member ran straight on to its ends or edges.

    A cheap bound clears most parts. The others are evaluated again, with the continuation.
    """
    risks = {key: _risk(batch, *own) for key, own in outcomes.items()}
    short = {key: risk for key, risk in risks.items() if risk is not None}
    if not short:
        return
    floors = {key: outcomes[key][1].floor for key in short}
    close = np.any([(floors[k] >= 0) & (floors[k] < 2 * risk) for k, risk in short.items()], axis=0)
    if close.any():
        longer = {outcomes[key][0]: continued(batch, outcomes[key][0]) for key in short}
        again = evolve(
            batch,
            parts=np.flatnonzero(close),
            measured={m: pick(data, close) for m, data in {**batch.measured, **longer}.items()},
            values={subject: pick(value, close) for subject, value in batch.values.items()},
            assumed_pose=registration(batch).pose[close],
        )
        for piece, found in in_pieces(again, evaluate):
            if isinstance(found, Undecidable):
                continue
            for key, risk in short.items():
                lost = floors[key][piece.parts].clip(-1e9) - found[key].floor
                risk[piece.parts] = np.where(np.isfinite(lost), lost.clip(0), risk[piece.parts])
    for key, risk in short.items():
        member, outcome = outcomes[key]
        whole, where = ("length", "ends") if member.length else ("extent", "edges")
        why = f"carried straight on over its `{whole}`, {member.name} would not pass"
        outcome.may_be_less(risk, f"{why}: probe nearer its {where}")


def _risk(batch: Batch, member: Member, outcome: Outcome) -> Floats | None:
    """The most that taper and tilt can cost over the stretch that was not probed."""
    if (rest := unprobed(batch, member)) is None:
        return None
    beyond, slope = rest
    if outcome.proof:
        leaning = outcome.proof.fit.pose.turn(element(batch, member).direction)
        slope = slope + norm(cross(leaning, member.direction))
    return np.asarray(2 * beyond * slope)


def whichever_side(
    batch: Batch,
    outcomes: Mapping[Key, Outcome],
    evaluate: Callable[[Batch], Mapping[Key, Outcome]],
) -> None:
    """Widens each outcome by those of the other ways in which the part may lie."""
    why = (
        "the points do not show which side of a plane is material, and it matters: "
        "give each face an `at`, or measure the part in the spec's alignment"
    )
    for rival in registration(batch).rivals:
        others = evaluate(evolve(batch, assumed_pose=rival))
        for key, outcome in outcomes.items():
            outcome.or_else(others[key], why)


def on_arcs(batch: Batch, outcome: Outcome, members: Iterable[Member]) -> None:
    """Enters the short arcs among the members whose centres it rests on, unless (GG) asks so."""
    for member in members:
        asked = any(size.method == "GG" for size in member.feature.sizes)
        if (
            not (asked or member.feature.targets)
            and (noise := arc_noise(batch, member)) is not None
        ):
            outcome.arcs[member] = noise
