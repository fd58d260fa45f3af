"""Sizes that were measured elsewhere: in a table's row, as a value, or beside another value."""

from collections import defaultdict
from functools import reduce
from typing import NamedTuple

import numpy as np

from fcfc.check.batch import Batch, Row, remembered
from fcfc.check.nominal import Member, across
from fcfc.geometry.arrays import Floats
from fcfc.model.resolved import Frame

#: ISO 14405-1's modifiers that give a range or a standard deviation of sizes, which is no size.
SPREADS = ("SR", "SQ")


class Given(NamedTuple):
    """The readings of one size of a member. Each is (parts,), and NaN where a part has none."""

    row: list[Floats]
    values: list[Floats]
    beside: list[Floats]  # in the `size` column of a value's row

    @property
    def all(self) -> list[Floats]:
        return self.row + self.values + self.beside


def given_sizes(batch: Batch, member: Member, quantity: str) -> Given:
    whole = batch.members[member.feature][member.index]  # a slot, and not its ends
    row = batch.measured.get(whole)
    own = quantity == whole.quantity
    size = row.size if own and isinstance(row, Row) else batch.constant(np.nan)
    return _among_values(batch)[whole, quantity]._replace(row=[size])


@remembered
def _among_values(batch: Batch) -> dict[tuple[Member, str], Given]:
    found: dict[tuple[Member, str], Given] = defaultdict(lambda: Given([], [], []))
    for subject, value in batch.values.items():
        member = batch.members[subject.owner][subject.member]
        if subject.frame:
            found[member, quantity_of(batch, subject.frame)].beside.append(value.size)
        elif subject.size and subject.size.method not in SPREADS:
            given = found[member, subject.size.quantity]
            given.values.extend([value.value, value.greatest])
            if subject.size.quantity == member.quantity:
                given.beside.append(value.size)
    return found


def quantity_of(batch: Batch, frame: Frame) -> str:
    """Which size of its feature a frame is on: along a slot, that is its length."""
    member = batch.members[frame.feature][0]
    lengthwise = member.across(across(frame)) is not member
    return "length" if lengthwise else frame.diameter or member.quantity


def bonus_size(batch: Batch, frame: Frame, member: Member, own: Floats | None = None) -> Floats:
    """The least favourable size given. The size beside the frame's `own` value is the one that it
    mates with, so that stands in for those beside other values."""
    if not (frame.material and (side := frame.limits.side)):
        return batch.constant(np.nan)
    worst = np.fmax if side.outward(frame.material) > 0 else np.fmin
    given = given_sizes(batch, member, quantity_of(batch, frame))
    size = reduce(worst, given.all)
    if own is None:
        return size
    return np.where(np.isnan(own), size, reduce(worst, given.row + given.values, own))
