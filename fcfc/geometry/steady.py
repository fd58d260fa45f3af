"""Seats: the pose of an ideal feature on points, where the pose is the answer, as a datum's is.

The tightest fit often says little about the pose: a sleeve on a tapered journal rocks at almost
no cost in size, and a plane rocks on a ridge. So of the poses that the points cannot tell from the
tightest, the one nearest least squares is taken. The margins are linear in the pose here, so that
the seat is unique, moves little when the points do, and never slips into a gap between them.
Lengths are in millimetres.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import Floats, Mask, norm, sample
from fcfc.geometry.boundaries import Boundary
from fcfc.geometry.exchange import Problem, maximise
from fcfc.geometry.linearise import Rows, balanced
from fcfc.geometry.nearest import nearest
from fcfc.geometry.poses import Pose

_IDLE = 1e-6  # of a freedom's squared effect on the margins: less is a turn about the own axis
_LEVEL = 1e-4  # a fit that gains less than this for each unit of travel is on level ground
_ROUNDING = 1e-9
_SETTLED = 1e-3  # after a step this small, the linear model is exact to rounding
_LINEAR = 1e-4  # what the linear model leaves unexplained, and is no noise
_SAMPLE = 2048  # points enough to tell form from noise
_DAMPING = 0.01  # keeps a form that the points hardly show from standing in for a motion


class Form(NamedTuple):
    """Smooth shapes that a surface may have, as columns over its points: (parts, points, k)."""

    centred: Floats  # those that by their symmetry leave a seat where it is
    moving: Floats  # the others
    deviations: float  # fits within this many standard deviations of the noise are alike
    most: float  # but never further apart than this: more is form, whatever its shape


class _Model(NamedTuple):
    """The margins after a step x are `margins + rates·x`, and |x| is their RMS change."""

    pose: Pose
    margins: Floats  # (parts, points)
    rates: Floats  # (parts, points, k)
    twists: Floats  # (parts, k, 6)

    def after(self, x: Floats) -> Floats:
        return np.asarray(self.margins + (self.rates @ x[..., None])[..., 0])

    def moved(self, x: Floats) -> Pose:
        return self.pose.moved(np.einsum("nk,nki->ni", x, self.twists))


def tightest(
    boundaries: Sequence[Boundary], twists: Floats, start: Pose, form: Form | None = None
) -> tuple[Pose, Mask]:
    """The seat at which the least margin is largest; and where it was found.

    The boundaries keep alike. With no `form`, the points are taken as exact.
    """
    if not len(twists):
        return start, np.ones(len(start), bool)
    model = _least_squares(boundaries, twists, start, form and form.centred)
    best, found = _best(model.rates, model.margins)
    least, travel = model.after(best).min(axis=1), norm(best)

    def within(slack: Floats | float) -> Floats:
        x, solved = nearest(model.rates, (least - slack - _ROUNDING)[:, None] - model.margins)
        return np.where(solved[:, None], x, best)

    slack = np.zeros(len(start)) if form is None else _indistinct(model, form)
    x = within(slack + _LEVEL * travel)
    if (sharp := (slack < _LEVEL * travel) & (norm(x - best) < travel / 10)).any():
        x = np.where(sharp[:, None], within(0.0), x)
    return model.moved(x), found


def resting(boundaries: Sequence[Boundary], twists: Floats, start: Pose) -> tuple[Pose, Mask]:
    """The seat with the least sum of squared margins, none of them negative."""
    model = _least_squares(boundaries, twists, start, None)
    x, found = nearest(model.rates, -model.margins)
    return model.moved(x), found


def _least_squares(
    boundaries: Sequence[Boundary], twists: Floats, pose: Pose, beside: Floats | None
) -> _Model:
    """The model about the least-squares pose, with the shapes `beside` fitted as well."""
    (twists,) = balanced(twists[None], boundaries, pose)
    rows = Rows.of(boundaries, twists[None], 0)
    for _ in range(8):
        seen = rows.at(pose, np.zeros((len(pose), 0)))
        rates, count = rows.model(seen).rates(), len(rows.soft)
        strength, mixes = np.linalg.eigh(rates.swapaxes(1, 2) @ rates / count)
        mixes *= ((strength > _IDLE) / np.sqrt(strength.clip(_IDLE)))[:, None]
        model = _Model(pose, seen.margins.T, rates @ mixes, mixes.swapaxes(1, 2) @ twists)
        columns = model.rates if beside is None else np.concatenate([model.rates, beside], axis=2)
        damping = np.where(np.arange(columns.shape[2]) > len(twists), _DAMPING, 1e-12)
        normal = columns.swapaxes(1, 2) @ columns / count + np.diag(damping)
        pulls = columns.swapaxes(1, 2) @ model.margins[..., None] / count
        x = -np.linalg.solve(normal, pulls)[:, : len(twists), 0]
        pose = model.moved(x)
        if np.abs(x).max() < _SETTLED:
            break
    return model._replace(pose=pose, margins=model.after(x))


def _best(rates: Floats, margins: Floats) -> tuple[Floats, Mask]:
    """The step that makes the least margin largest."""
    parts, count, k = rates.shape
    none = np.zeros((k, 1, 0, parts))
    problem = Problem(
        none[0], none, np.ascontiguousarray(-rates.T), margins.T.copy(), np.ones(count)
    )
    reach = 4 * np.ptp(margins, axis=1) + _ROUNDING  # further is an escape between the points
    optimum = maximise(problem, reach, np.full(parts, 1e-12))
    return optimum.x.T, optimum.solved


def _indistinct(model: _Model, form: Form) -> Floats:
    """By how much a fit may seem tighter than another without being so, (parts,).

    Noise is one cause: what no smooth shape explains, the worst point aside, which may be a dent.
    The gaps are the other: on a shape that is centred, whatever a fit gains it owes to them.
    """
    some = sample(model.margins.shape[1], _SAMPLE)
    margins = model.margins[:, some]
    shapes = np.concatenate([form.centred, form.moving], axis=2)[:, some]
    left, strength, right = np.linalg.svd(shapes, full_matrices=False)
    shown = strength > _DAMPING * strength[:, :1]
    left = left * shown[:, None]
    amounts = np.einsum("nmk,nm->nk", left, margins)
    rest = margins - np.einsum("nmk,nk->nm", left, amounts)
    worst = (rest**2 / (1 - (left**2).sum(axis=2)).clip(1e-6)).max(axis=1)
    spare = len(some) - shown.sum(axis=1) - 1
    noise = np.sqrt(((rest**2).sum(axis=1) - worst).clip(0) / spare.clip(1))
    by_noise = np.where(spare < 4, form.most, np.minimum(form.deviations * noise, form.most))

    sizes = np.einsum("nks,nk->ns", right, amounts / np.where(shown, strength, 1))
    centred = np.einsum("nms,ns->nm", form.centred, sizes[:, : form.centred.shape[2]])
    smooth = model._replace(margins=centred)
    by_gaps = smooth.after(_best(model.rates, centred)[0]).min(axis=1) - centred.min(axis=1)
    return np.asarray(by_noise + by_gaps - _LINEAR).clip(0)
