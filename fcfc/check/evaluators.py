"""One evaluator for each requirement."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Unpack

import numpy as np
from attrs import field, frozen

from fcfc.check.batch import Batch, Cloud, remembered
from fcfc.check.branching import Undecidable, uniform
from fcfc.check.evaluation import answers, dimensions, frames, sizes
from fcfc.check.evaluation.assembly import Item
from fcfc.check.evaluation.filters import through_filters
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.extraction.continuation import side_length
from fcfc.check.general import BY_NO_LENGTH, Implied
from fcfc.check.nominal import Member, across
from fcfc.check.notes import Note
from fcfc.check.options import Keywords, Options
from fcfc.check.partition.given_sizes import bonus_size
from fcfc.check.partition.points.compounds import split_compounds
from fcfc.check.plan import Plan
from fcfc.check.results import Report, Subject
from fcfc.check.running import run
from fcfc.errors import NotTabulated
from fcfc.model.resolved import Demand, Frame, Size


@frozen(eq=False)
class Evaluator:
    """Judges one requirement on every member of its feature."""

    plan: Plan = field(repr=False)
    subjects: tuple[Subject, ...] = field(repr=False)

    @property
    def feature(self) -> str:
        return self.subjects[0].owner.title

    @property
    def characteristic(self) -> str:
        return self.subjects[0].characteristic

    @property
    def requirement(self) -> str:
        return self.subjects[0].requirement

    def check(self, data: object, **options: Unpack[Keywords]) -> Report:
        """Like `Checker.check`, for this requirement alone."""
        return run(self.plan, [self], data, Options(**options))

    __call__ = check

    def __repr__(self) -> str:
        return f"<evaluator of {self.feature}: {self.requirement}>"

    def evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        """An inspector's NOK outranks all, and a measured failure outranks an OK."""
        value = batch.values.get(subject)
        if not (value and uniform((value.conforms == 0) | (value.given & np.isnan(value.value)))):
            return self._measure(split_compounds(batch), subject)
        with suppress(Undecidable):
            if uniform(value.conforms > 0):
                measured = self._measure(split_compounds(batch), subject)
                if uniform(measured.ceiling < 0):
                    measured.notes.insert(0, Note("the inspector's OK contradicts the measurement"))
                    return measured
        return answers.from_answer(value)

    def gauge_items(self, batch: Batch, subject: Subject) -> tuple[Item, ...]:
        """The gauge that `evaluate` will ask for, where that is known beforehand."""
        return ()

    def _measure(self, batch: Batch, subject: Subject) -> Outcome:
        judge = partial(self._evaluate, subject=subject)
        if not (batch.options.gaussian or self.plan.filters) or batch.has_value(subject):
            outcome = judge(batch)
        else:
            outcome = through_filters(batch, *self._gauged(subject), judge)
        if why := self.plan.doubts.get(subject):
            outcome.cannot_pass(why)
        return outcome

    def _gauged(self, subject: Subject) -> tuple[Member, Iterable[Item]]:
        """The member that is judged, and the frames that share its gauge."""
        member = self.plan.member(subject)
        return member, [Item(subject.frame, member)] if subject.frame else []

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        raise NotImplementedError


@frozen(eq=False, repr=False)
class Unchecked(Evaluator):
    """A requirement that is known beforehand not to be decidable."""

    reason: str

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        raise Undecidable(self.reason)


@frozen(eq=False, repr=False)
class SizeEvaluator(Evaluator):
    size: Size

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        member = self.plan.member(subject)
        if batch.has_value(subject):
            return sizes.from_value(batch, member, self.size, batch.values[subject])
        if subject.characteristic == "coordinate":
            return dimensions.coordinate(batch, member, self.size)
        if member.feature.between and member not in batch.measured:
            return dimensions.between(batch, member, self.size)
        own = member.twin if member.twin and self.size.quantity == "length" else member
        if isinstance(batch.measured.get(own), Cloud) or (
            own not in batch.measured and own in batch.refused
        ):
            if self.size.quantity == "length" and own is member:
                raise Undecidable("points give the length only of a slot or a tab with a width")
            batch.cloud(own)
            if self.size.quantity == "depth":
                return dimensions.depth(batch, own, self.size)
            judge = dimensions.of_cone if member.conical else sizes.from_points
            return judge(batch, own, self.size)
        return sizes.from_table(batch, member, self.size, self.plan.subjects_of[member])


@frozen(eq=False)
class Group:
    """Frames that are simultaneous, and so share a gauge."""

    subjects: Mapping[Item, Subject]
    faulty: bool  # one of the frames has an error, and is left out


@frozen(eq=False, repr=False)
class FrameEvaluator(Evaluator):
    frame: Frame
    group: Group

    @property
    def faulty_partner(self) -> bool:
        """Whether it is simultaneous with a frame that has an error."""
        return self.group.faulty

    def _own(self, subject: Subject) -> tuple[Item, bool]:
        """Its item, and whether that is judged together with the group."""
        own = Item(self.frame, self.plan.member(subject).across(across(self.frame)))
        shared = self.group.subjects
        return own, own in shared and (self.frame.rigid or len(shared) > len(self.subjects))

    def _gauged(self, subject: Subject) -> tuple[Member, Iterable[Item]]:
        own, together = self._own(subject)
        return own.member, self.group.subjects if together else [own]

    def gauge_items(self, batch: Batch, subject: Subject) -> tuple[Item, ...]:
        own, together = self._own(subject)
        if own.member not in batch.measured or batch.has_value(subject):
            return ()
        return _unreported(batch, self.group) if together else (own,)

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        member = self.plan.member(subject)
        if batch.has_value(subject):
            value = batch.values[subject]
            size = bonus_size(batch, self.frame, member, value.size)
            outcome = frames.from_value(batch, self.frame, value, size)
            if mark := self.frame.zone.mark("FILTER"):
                outcome.notes.append(Note(f"the value is taken to have been filtered {mark.text}"))
            return outcome
        own, together = self._own(subject)
        batch.of(own.member)
        outcome = (
            _group_gauge(batch, self.group) if together else frames.from_gauge(batch, (own,))
        )[own]
        if self.faulty_partner:
            outcome.cannot_pass("it is simultaneous with a frame that has an error")
        return outcome


@frozen(eq=False, repr=False)
class ImpliedEvaluator(Evaluator):
    """A general geometrical tolerance. Where the spec gives no length for it, the points do."""

    implied: Implied

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        member = self.plan.member(subject)
        given = batch.has_value(subject)
        lengths = side_length(batch, member, self.implied.by_shorter_side, given)
        distinct, which = np.unique(lengths, return_inverse=True)
        try:
            candidates = [self.implied.at(length, member) for length in distinct]
        except NotTabulated as why:
            raise Undecidable(str(why)) from None
        frame = candidates[0]
        uniform(np.array([each.tolerance == frame.tolerance for each in candidates])[which])
        if given:
            outcome = frames.from_value(batch, frame, batch.values[subject], batch.constant(np.nan))
        else:
            item = Item(frame, member)
            outcome = frames.from_gauge(batch, (item,))[item]
        if self.implied.least(member) is None:
            outcome.cannot_fail(
                f"the distance from {member.name} to {frame.datums[0].label} may have a wider "
                "tolerance: give each an `at`, or a size `between` them"
            )
        if member.longest is None and frame.characteristic not in BY_NO_LENGTH:
            if given:
                outcome.cannot_fail(f"{member.name} has no `extent` or `length`: the least is used")
            outcome.notes.append(Note("the tolerance is for the length probed", lengths > 0))
        return outcome


@frozen(eq=False, repr=False)
class DemandEvaluator(Evaluator):
    demand: Demand

    def _evaluate(self, batch: Batch, subject: Subject) -> Outcome:
        return answers.from_demand(batch, self.demand, batch.values.get(subject))


@remembered
def _unreported(batch: Batch, group: Group) -> tuple[Item, ...]:
    """A group's items, less the members that have only a reported value."""
    return tuple(
        item
        for item, subject in group.subjects.items()
        if item.member in batch.measured
        or not (subject in batch.values and uniform(batch.values[subject].given))
    )


@remembered
def _group_gauge(batch: Batch, group: Group) -> dict[Item, Outcome]:
    items = _unreported(batch, group)
    reported = group.subjects.keys() - items
    return frames.from_gauge(batch, items, tuple(i for i in group.subjects if i in reported))
