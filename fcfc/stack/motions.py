"""Small rigid motions, as six linear expressions: a turn (as a length at `REACH`) and a shift."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import Floats, cross
from fcfc.stack.linear import Linear, Unknown, times, variable
from fcfc.stack.programme import Bound

REACH = 100.0  # mm, as everything in this pass is
_NEGLIGIBLE = 1e-4


def unknowns(owner: str, count: int) -> list[Linear]:
    return [variable(Unknown(owner)) for _ in range(count)]


def moves(point: Floats, directions: Floats) -> Floats:
    """How far a motion carries a point in each of some directions, (directions, 6)."""
    return np.hstack([cross(point / REACH, directions), directions])


def turns(axes: Floats) -> Floats:
    return np.hstack([axes, np.zeros_like(axes)])


def null_space(rows: Floats) -> Floats:
    """Orthonormal rows that span what the given ones leave open."""
    if not rows.size:
        return np.eye(rows.shape[1])
    _, strength, directions = np.linalg.svd(rows)
    return np.asarray(directions[(strength > _NEGLIGIBLE).sum() :])


def row_space(rows: Floats) -> Floats:
    """Orthonormal rows that span what the given ones do."""
    return null_space(null_space(rows))


class Seating(NamedTuple):
    """What a datum or a mate holds: functions of a motion, and how far each is off."""

    rows: Floats  # (n, 6)
    misses: Sequence[Linear]


def joined(seatings: Sequence[Seating]) -> Seating:
    misses = [miss for seating in seatings for miss in seating.misses]
    return Seating(np.vstack([seating.rows for seating in seatings]), misses)


class Seated(NamedTuple):
    bounds: list[Bound]  # which cancel the misses
    held: Floats  # the functions of a motion that those bounds fix, (n, 6)
    left: Floats  # the freedoms still open, (k, 6)


def seated(open_: Floats, seating: Seating) -> Seated:
    """Spends open freedoms (k, 6) to cancel the misses as far as they can.

    This is how datums and mates act in order: each takes only what the earlier ones left.
    """
    if not (len(open_) and len(seating.rows)):
        return Seated([], np.zeros((0, 6)), open_)
    left, strength, right = np.linalg.svd(seating.rows @ open_.T)
    rank = int((strength > _NEGLIGIBLE).sum())
    mixes = left.T[:rank]
    bounds = [Bound(times(mixes, seating.misses))] if rank else []
    return Seated(bounds, mixes @ seating.rows, right[rank:] @ open_)
