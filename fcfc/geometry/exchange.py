"""The convex core of the gauge solver, for many small problems at once.

For each part, over x in a box:

    maximise t,  where for every row  |offset + slope·x| + gradient·x + soft·t ≤ bound

The method is the dual simplex (exchange) method, with each norm taken as the infinitely many
planes that touch it: keep the few planes that pin the optimum, find the most violated row, and
swap its tangent plane in. It needs no derivative of a norm, so a member exactly on its nominal
axis is no special case. Throughout, t is an upper bound on the optimum, so stopping when nothing
is violated proves it optimal, and the planes kept are the contacts that block anything better.

Parts are the last axis of every array, so that each NumPy call runs over all of them.
"""

from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import TINY, Floats, Ints, Mask

_MOST_SWAPS = 600
_LEAST_PIVOT = 1e-9
#: An unknown stays at zero until moving it gains this much, so idle freedoms do not wander.
_INERTIA = 1e-11
_IDLE, _BOX = -2, -1  # in place of a row's index


class Problem(NamedTuple):
    """The rows with a norm come first. k unknowns, d dimensions under the norm."""

    offset: Floats  # (d, norm rows, parts)
    slope: Floats  # (k, d, norm rows, parts)
    gradient: Floats | None  # (k, rows, parts)
    bound: Floats  # (rows, parts)
    soft: Floats  # (rows,), 1 or 0

    def of(self, parts: Ints) -> "Problem":
        gradient = None if self.gradient is None else self.gradient.take(parts, -1)
        offset, slope, bound = (a.take(parts, -1) for a in (self.offset, self.slope, self.bound))
        return Problem(offset, slope, gradient, bound, self.soft)

    def weighted(self, by: Floats) -> "Problem":
        """The same problem, with rows (rows, parts) that have no t in them scaled."""
        norms = by[: self.offset.shape[1]]
        gradient = None if self.gradient is None else self.gradient * by
        return Problem(
            self.offset * norms, self.slope * norms, gradient, self.bound * by, self.soft
        )

    def room(self, x: Floats) -> tuple[Floats, Floats]:
        """Each row's bound less its left side without t; and the vectors under the norms."""
        vectors = np.einsum("kdmn,kn->dmn", self.slope, x)
        vectors += self.offset
        room = self.bound.copy()
        room[: vectors.shape[1]] -= np.sqrt(np.einsum("dmn,dmn->mn", vectors, vectors))
        if self.gradient is not None:
            room -= np.einsum("kmn,kn->mn", self.gradient, x)
        return room, vectors

    def rates(self) -> Floats:
        """(parts, rows, k): how fast each row's room grows with each unknown, at x = 0."""
        outward = self.offset / (np.sqrt((self.offset**2).sum(axis=0)) + TINY)
        rates = np.zeros((len(self.slope), *self.bound.shape))
        rates[:, : outward.shape[1]] = np.einsum("kdmn,dmn->kmn", self.slope, outward)
        return -(rates if self.gradient is None else rates + self.gradient).T


class Optimum(NamedTuple):
    x: Floats  # (k, parts)
    t: Floats
    solved: Mask  # false where the hard rows cannot all hold, or the swaps ran out
    rows: Ints  # (k + 1, parts): those that pin the optimum; negative for none


def maximise(problem: Problem, box: Floats, tolerance: Floats) -> Optimum:
    """Solve until no row is violated by more than each part's tolerance."""
    k, parts = len(problem.slope), len(box)
    found = Optimum(
        np.zeros((k, parts)), np.zeros(parts), np.zeros(parts, bool), np.full((k + 1, parts), _BOX)
    )
    basis = _Basis(problem, box)
    live, stuck = np.arange(parts), np.zeros(parts, bool)
    for swap in range(_MOST_SWAPS):
        x, t = basis.point[:k], basis.point[k]
        room, vectors = problem.room(x)
        excess = np.concatenate([problem.soft[:, None] * t - room, np.abs(x) - box])
        violation = excess.max(axis=0)
        # Rounding can keep a very tight tolerance just out of reach.
        solved = violation <= (tolerance if swap < _MOST_SWAPS // 3 else tolerance + 1e-9)
        ended = solved | stuck
        if 4 * np.count_nonzero(ended) > len(ended) or swap == _MOST_SWAPS - 1:
            into = live[ended]
            found.x[:, into], found.t[into] = x[:, ended], t[ended]
            found.solved[into] = violation[ended] <= tolerance[ended] + 1e-9
            found.rows[:, into] = np.where(basis.weights > 1e-6, basis.rows, _BOX)[:, ended]
            if ended.all():
                break
            rest = np.flatnonzero(~ended)
            problem, box, tolerance = problem.of(rest), box[rest], tolerance[rest]
            live, violation, ended = live[rest], violation[rest], ended[rest]
            excess, vectors = excess.take(rest, -1), vectors.take(rest, -1)
            basis.keep(rest)
        row = _first(excess == violation)
        plane = _tangent(problem, vectors, basis.point[:k], row)
        row[row >= len(problem.soft)] = _BOX
        stuck = basis.swap_in(plane, row, violation, ended)
    return found


def _first(mask: Mask) -> Ints:
    """`argmax` down the rows. NumPy's own is slow across a short first axis."""
    if len(mask) > 32 or mask.shape[1] < 64:
        return np.asarray(mask.argmax(axis=0))
    countdown = np.arange(len(mask), 0, -1, dtype=np.uint8)[:, None]
    left = (mask * countdown).max(axis=0)
    return np.asarray((len(mask) - left) * (left > 0), np.intp)


def _tangent(problem: Problem, vectors: Floats, x: Floats, row: Ints) -> Floats:
    """The coefficients (k + 1, parts) of each part's row, or side of the box, at x."""
    k, dimensions, norms, parts = problem.slope.shape
    rows, columns = len(problem.soft), np.arange(parts)
    plane = np.zeros((k + 1, parts))
    if norms:
        at = np.minimum(row, norms - 1) * parts + columns
        normal = vectors.reshape(dimensions, -1).take(at, -1)
        normal *= (row < norms) / (np.sqrt(np.einsum("dn,dn->n", normal, normal)) + TINY)
        slope = problem.slope.reshape(k, dimensions, -1).take(at, -1)
        np.einsum("kdn,dn->kn", slope, normal, out=plane[:k])
    own = np.minimum(row, rows - 1)
    if problem.gradient is not None:
        plane[:k] += problem.gradient.reshape(k, -1).take(own * parts + columns, -1)
    plane[k] = problem.soft[own]
    if (boxed := np.flatnonzero(row >= rows)).size:
        unknown = row[boxed] - rows
        plane[:, boxed] = 0
        plane[unknown, boxed] = np.sign(x[unknown, boxed])
    return plane


class _Basis:
    """The k + 1 planes that meet at the current point, with their Lagrange multipliers."""

    def __init__(self, problem: Problem, box: Floats) -> None:
        k, parts = len(problem.slope), len(box)
        ceiling = problem.bound
        if problem.gradient is not None:
            ceiling = ceiling + np.abs(problem.gradient).sum(axis=0) * box
        self.point = np.zeros((k + 1, parts))
        self.point[k] = ceiling[problem.soft > 0].min(axis=0) + 1e-5
        self.inverse = np.repeat(np.eye(k + 1)[:, :, None], parts, axis=2)  # [unknown, plane]
        self.weights = np.zeros((k + 1, parts))
        self.weights[k] = 1
        self.rows = np.full((k + 1, parts), _IDLE)
        self.rows[k] = _BOX
        self._any_idle = True

    def keep(self, parts: Ints) -> None:
        self.point, self.inverse = self.point.take(parts, -1), self.inverse.take(parts, -1)
        self.weights, self.rows = self.weights.take(parts, -1), self.rows.take(parts, -1)

    def swap_in(self, plane: Floats, row: Ints, violation: Floats, ended: Mask) -> Mask:
        """One pivot. Returns where no plane can leave, which proves the rows inconsistent."""
        size, parts = plane.shape
        share = np.einsum("in,ijn->jn", plane, self.inverse, out=np.empty(plane.shape))
        # The plane whose multiplier runs out first leaves. Of equals, the steadiest pivot does.
        urgency = share / (np.maximum(self.weights, 0) + 1e-14)
        urgency *= share > _LEAST_PIVOT
        if self._any_idle:  # x = 0 is an equation, so it can leave to either side
            idle = np.flatnonzero(self.rows == _IDLE)
            self._any_idle, shares = len(idle) > 0, share.take(idle)
            slack = np.maximum(_INERTIA + np.sign(shares) * self.weights.take(idle), 0) + 1e-14
            urgency.ravel()[idle] = np.abs(shares) * (np.abs(shares) > 100 * _LEAST_PIVOT) / slack
        most = urgency.max(axis=0)
        stuck: Mask = most <= 0
        moving = ~(stuck | ended)
        at = _first(urgency == most) * parts + np.arange(parts)
        pivot = share.take(at)
        column = self.inverse.reshape(size, -1).take(at, -1)
        column *= moving / (pivot + ~moving * 1e150)
        step = moving / np.maximum(most, TINY)
        self.point -= violation * column
        self.weights -= step * share
        share.ravel()[at] = pivot - 1  # so that the update leaves `column` in its place
        for inverse, factor in zip(self.inverse, column, strict=True):
            inverse -= factor * share
        moved = at[moving]
        self.weights.ravel()[moved], self.rows.ravel()[moved] = step[moving], row[moving]
        return stuck
