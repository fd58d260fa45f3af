"""Parts that were measured alike, as dense arrays in the spec's unit."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np
from attrs import evolve, field, frozen

from fcfc.check.branching import Mixed, Undecidable, uniform
from fcfc.check.nominal import Member
from fcfc.check.options import Options
from fcfc.check.results import Subject
from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import End, Feature, Spec

P = ParamSpec("P")
T = TypeVar("T")


class Row(NamedTuple):
    """One row of a feature table for each part. NaN is an empty cell."""

    point: Floats  # (parts, 3)
    size: Floats
    direction: Floats | None  # (parts, 3)
    other_end: Floats | None  # (parts, 3)
    uncertainty: Floats


class Cloud(NamedTuple):
    """Points on a surface."""

    points: Floats  # (parts, points, 3)
    probe: Floats  # (parts,): the radius of the ball whose centres they are
    nominal: Floats | None  # like `points`, for a `surface`
    normals: Floats | None
    uncertainty: Floats
    first_row: Ints
    #: Of a cone, (parts, 2, 3): a point of its axis, and the draft that was taken out about it.
    draft: Floats | None = None
    floor: Floats | None = None  # of a blind hole: the points that are not on its wall


class Value(NamedTuple):
    """A deviation or a size that was measured elsewhere. NaN where a part has none."""

    value: Floats
    size: Floats
    uncertainty: Floats
    conforms: Floats  # an inspector's answer: 1 or 0
    bonus: Floats  # as other software worked it out
    greatest: Floats  # of a size with several readings, whose least is then the `value`

    @property
    def given(self) -> Mask:
        return ~(np.isnan(self.value) & np.isnan(self.conforms))


@frozen(eq=False)
class Batch:
    spec: Spec
    members: Mapping[Feature, tuple[Member, ...]]
    options: Options
    parts: Ints  # each one's index in the report
    measured: Mapping[Member, Row | Cloud]
    values: Mapping[Subject, Value]
    assumed_pose: Pose | None = None  # in place of the registration, to see whether that matters
    refused: Mapping[Member, str] = field(factory=dict)  # why some members have no measurements
    memo: dict[Hashable, Any] = field(factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.parts)

    def of(self, member: Member) -> Row | Cloud:
        if member not in self.measured:
            raise Undecidable(self.refused.get(member, f"{member.name} has no measurements"))
        return self.measured[member]

    def cloud(self, member: Member) -> Cloud:
        if not isinstance(found := self.of(member), Cloud):
            raise Undecidable(f"a feature table cannot show this: measure points on {member.name}")
        return found

    def has_value(self, subject: Subject) -> bool:
        return subject in self.values and uniform(~np.isnan(self.values[subject].value))

    def end(self, end: End) -> Member:
        return next(own[end.member] for f, own in self.members.items() if f.title == end.title)

    def constant(self, value: float) -> Floats:
        return np.full(len(self), value)

    def where(self, mask: Mask) -> "Batch":
        """Some of the parts. Asking twice gives the same batch, with all that it remembers."""
        key = mask.tobytes()
        if key not in self.memo:
            self.memo[key] = evolve(
                self,
                parts=self.parts[mask],
                measured={member: pick(data, mask) for member, data in self.measured.items()},
                values={subject: pick(data, mask) for subject, data in self.values.items()},
                assumed_pose=self.assumed_pose and self.assumed_pose[mask],
            )
        return cast(Batch, self.memo[key])

    def forget(self) -> None:
        """What it remembers leads back to it, and would wait for the garbage collector."""
        known = list(self.memo.values())
        self.memo.clear()
        for each in known:
            if isinstance(each, Batch):
                each.forget()


Data = TypeVar("Data", bound=Row | Cloud | Value)


def pick(data: Data, parts: Mask | Ints) -> Data:
    return cast(
        Data, type(data)._make(None if column is None else column[parts] for column in data)
    )


def chosen_points(points: Floats, chosen: Mask) -> Floats:
    """Some of each part's points. Parts that have more or fewer such are taken apart."""
    uniform(chosen.sum(axis=1) == chosen[0].sum())
    return points[chosen].reshape(len(points), int(chosen[0].sum()), 3)


def in_pieces(whole: Batch, work: Callable[[Batch], T]) -> Iterator[tuple[Batch, T | Undecidable]]:
    """Does the work on each set of parts that it treats alike."""
    pending = [whole]
    while pending:
        batch = pending.pop()
        try:
            found: T | Undecidable = work(batch)
        except Mixed as mixed:
            pending += [batch.where(mixed.mask), batch.where(~mixed.mask)]
            continue
        except Undecidable as why:
            found = why
        yield batch, found


def remembered(
    function: Callable[Concatenate[Batch, P], T],
) -> Callable[Concatenate[Batch, P], T]:
    """Work a thing out once for each batch, however many evaluators ask for it."""

    @wraps(function)
    def lookup(batch: Batch, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args, tuple(kwargs.items()))
        if key not in batch.memo:
            batch.memo[key] = function(batch, *args, **kwargs)
        return cast(T, batch.memo[key])

    return lookup
