"""Settles the pose of an optimum, for when the pose itself is the answer, as a datum's is.

Where fewer points touch than there are freedoms, the margin says little about the pose. Round
boundaries make it flat about its optimum: right to 1e-10, it leaves the pose 1e-4 out. Planes
make it level, so that they can rock on a row of points.
"""

import numpy as np

from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.geometry.descent import Best, least, stepped
from fcfc.geometry.exchange import Problem, maximise
from fcfc.geometry.linearise import Rows
from fcfc.geometry.poses import Pose

_STEP = 1e-4  # of the finite differences that give the curvature


def polish(rows: Rows, twists: Floats, best: Best, start: Pose) -> None:
    """Moves each pose to one that the points alone determine, unless that loses margin."""

    def adopt(pose: Pose, slid: Floats, loss: float, least_move: float = 0.0) -> None:
        before, after = rows.at(best.pose, best.slid), rows.at(pose, slid)
        margin, _ = least(rows, after.margins)
        moved = np.abs(after.offsets - before.offsets).max(axis=(0, 1)) >= least_move
        kept = np.flatnonzero(moved & (margin > best.margin - loss))
        best.adopt(kept, Best(pose, slid, margin, best.converged, best.rows), kept)

    if not rows.soft.all():
        return
    if len(rows.axes) > 1:
        adopt(*_balanced(rows, twists, best), loss=1e-10)
        return
    # A wide rock foreshortens the zone by a trace, which must not count as a better fit.
    adopt(*_steadied(rows, twists, best, start, 1e-7), loss=1e-6, least_move=1e-3)
    adopt(*_steadied(rows, twists, best, start, 1e-10), loss=1e-9)


def _steadied(
    rows: Rows, twists: Floats, best: Best, start: Pose, slack: float
) -> tuple[Pose, Floats]:
    """Of the poses that fit as well to within `slack`, the nearest to the least-squares `start`."""
    pose, slid = best.pose, best.slid
    wanted = rows.at(start, slid).offsets[0]
    for _ in range(2):
        seen = rows.at(pose, slid)
        rates = rows.model(seen, twists).rates()
        signs = np.where(np.arange(len(wanted))[:, None] < rows.behind, np.sign(seen.offsets[0]), 1)
        rises = rates * -signs.T[..., None] / 2  # of each point's height above its plane
        q, r = np.linalg.qr(rises / np.sqrt(len(wanted)))
        away = np.einsum("nmd,mn->dn", q, seen.offsets[0] - wanted) / np.sqrt(len(wanted))
        nearest = Problem(
            away[:, None],
            np.ascontiguousarray(r.T[:, :, None]),
            np.pad(-rates.T, ((0, 0), (1, 0), (0, 0))),
            np.pad(seen.margins - np.nan_to_num(best.margin, neginf=0) + slack, ((1, 0), (0, 0))),
            np.eye(1, 1 + len(wanted))[0],
        )
        step = maximise(nearest, np.ones(len(pose)), np.full(len(pose), 1e-12))
        pose, slid = stepped(pose, slid, twists, (step.x * step.solved).T)
        if np.abs(step.x).max() < 1e-6:
            break
    return pose, slid


def _balanced(rows: Rows, twists: Floats, best: Best) -> tuple[Pose, Floats]:
    """Newton's method on the optimality conditions."""
    contacts = np.sort(best.rows, axis=1)
    touching = (contacts >= 0) & (np.diff(contacts, axis=1, prepend=-1) != 0)
    pose, slid = best.pose, best.slid
    for _ in range(4):
        step = _newton(rows, twists, pose, slid, contacts.clip(0), touching)
        pose, slid = stepped(pose, slid, twists, step * (np.abs(step).max(axis=1) < 0.01)[:, None])
        if np.abs(step).max() < 1e-8:
            break
    return pose, slid


def _newton(
    rows: Rows, twists: Floats, pose: Pose, slid: Floats, contacts: Ints, touching: Mask
) -> Floats:
    """The contacts' margins are equal, and their rates cancel under weights that sum to one."""
    parts, k = np.arange(len(pose))[:, None], len(twists) + slid.shape[1]

    def at(x: Floats) -> tuple[Floats, Floats]:
        seen = rows.at(*stepped(pose, slid, twists, np.tile(x, (len(pose), 1))))
        rates = rows.model(seen, twists).rates()[parts, contacts] * touching[..., None]
        return seen.margins.T[parts, contacts] * touching, rates

    margins, rates = at(np.zeros(k))
    balance = np.concatenate([rates, touching[..., None].astype(float)], axis=2)
    weights = np.linalg.pinv(balance.swapaxes(1, 2), rcond=1e-10)[..., -1]
    changes = np.stack([at(step)[1] - rates for step in _STEP * np.eye(k)], axis=3) / _STEP
    size = k + 1 + contacts.shape[1]  # unknowns: the step, minus the margin, and the weights
    system, wanted = np.zeros((len(pose), size, size)), np.zeros((len(pose), size))
    system[:, :k, :k] = np.einsum("nc,ncij->nij", weights, changes)
    system[:, : k + 1, k + 1 :], system[:, k + 1 :, : k + 1] = balance.swapaxes(1, 2), balance
    wanted[:, k], wanted[:, k + 1 :] = 1, -margins
    return np.asarray(np.einsum("nij,nj->ni", np.linalg.pinv(system, rcond=1e-8), wanted)[:, :k])
