"""The best pose near a starting one: convex models, solved in turn within a trust region.

Every margin that leaves here was evaluated at an exact rigid pose, so it is one that the part
really has. The models serve only to find that pose and to show that none nearby is better.
"""

import numpy as np
from attrs import define

from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.geometry.exchange import maximise
from fcfc.geometry.linearise import Rows
from fcfc.geometry.poses import Pose

#: By how much a hard row may seem crossed, from rounding alone.
FEASIBLE = 2e-9
FIRST_BOX = 1.0
_LARGEST_BOX = 256.0
_MOST_MODELS = 80
_ACCURACY = 1e-7  # mm
_CLOSE_CALL = 1e-5  # a margin this near zero decides a verdict, so it is solved more finely


@define(eq=False)
class Best:
    """For each part, the best pose found at which the hard rows hold."""

    pose: Pose
    slid: Floats  # (parts, slides)
    margin: Floats  # -inf where there is none
    converged: Mask
    rows: Ints  # (parts, k + 1): the rows that block anything better; negative for none

    def adopt(self, parts: Ints, other: "Best", theirs: Ints) -> None:
        self.pose = self.pose.replaced(parts, other.pose[theirs])
        self.slid[parts], self.margin[parts] = other.slid[theirs], other.margin[theirs]
        self.converged[parts], self.rows[parts] = other.converged[theirs], other.rows[theirs]


def descend(rows: Rows, pose: Pose, slid: Floats, fine: bool) -> Best:
    """`fine` is for when the pose matters as much as the margin, as a datum's does."""
    parts, k = len(pose), len(rows.twists)
    seen = rows.at(pose, slid)
    margin, crossed = least(rows, seen.margins)
    start = np.where(crossed <= FEASIBLE, margin, -np.inf)
    contacts = np.full((parts, k + slid.shape[1] + 1), -1)
    best = Best(pose, slid.copy(), start, np.zeros(parts, bool), contacts)
    live, box = np.arange(parts), np.full(parts, FIRST_BOX)
    careful = np.full(parts, fine)
    for _ in range(_MOST_MODELS):
        model = rows.model(seen)
        # Hard rows must hold more exactly than a margin need be known, so they weigh more.
        weights = np.where((rows.soft[:, None] == 0) & ~careful, 32.0, 1.0)
        step = maximise(model.weighted(weights), box, np.where(careful, 1e-12, 3e-8))
        x = step.x * step.solved
        pose, slid = rows.stepped(pose, slid, x.T)
        seen = rows.at(pose, slid)
        reached, now_crossed = least(rows, seen.margins)
        error = np.abs(model.room(x)[0] - seen.margins).max(axis=0)

        better = (now_crossed <= FEASIBLE) & (reached > best.margin[live] + 1e-12)
        better &= (step.t - margin > 1e-10) | (crossed > FEASIBLE)  # no wandering on level ground
        best.pose = best.pose.replaced(live[better], pose[better])
        best.slid[live[better]], best.margin[live[better]] = slid[better], reached[better]
        best.rows[live[step.solved]] = step.rows.T[step.solved]

        close_call = np.abs(step.t) < _CLOSE_CALL
        tolerance = np.where(careful, 1e-10, _ACCURACY)
        stride = np.abs(x).max(axis=0)
        at_edge = stride > 0.99 * box
        nothing_to_gain = step.t - margin <= tolerance * np.minimum(1, 0.01 + 100 * box)
        model_exact = ~at_edge & (error <= tolerance) & (now_crossed <= FEASIBLE)
        settled = (nothing_to_gain & (crossed <= FEASIBLE)) | model_exact
        settled &= step.solved & (careful | ~close_call)
        best.converged[live] = settled
        careful = careful | close_call

        # The region shrinks where the model's error rivals the gain that it promised.
        miss = np.maximum(step.t - reached, now_crossed)
        promised = np.maximum(step.t - margin, 0)
        poor, good = miss > 0.5 * (promised + np.maximum(crossed, 0)), miss < 0.1 * promised
        box = np.where(poor & step.solved, np.maximum(stride / 4, 1e-9), box)
        box = np.where((good & at_edge) | ~step.solved, np.minimum(2.5 * box, _LARGEST_BOX), box)

        margin, crossed = reached, now_crossed
        if settled.all():
            break
        if settled.any():
            rest = np.flatnonzero(~settled)
            rows, pose, slid, live = rows.select(rest), pose[rest], slid[rest], live[rest]
            box, careful, margin, crossed = box[rest], careful[rest], margin[rest], crossed[rest]
            seen = rows.at(pose, slid)
    return best


def least(rows: Rows, margins: Floats) -> tuple[Floats, Floats]:
    """The least soft margin, and by how much the hard rows are crossed."""
    soft = rows.soft > 0
    return margins[soft].min(axis=0), -margins[~soft].min(axis=0, initial=np.inf)
