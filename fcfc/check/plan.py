"""What the compiler hands to a run."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from attrs import frozen

from fcfc.check.batch import Batch
from fcfc.check.evaluation.assembly import Item
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.nominal import Member
from fcfc.check.results import Subject
from fcfc.model.resolved import Feature, Spec


@frozen(eq=False)
class Plan:
    """What all the evaluators of one spec share."""

    spec: Spec
    members: Mapping[Feature, tuple[Member, ...]]
    subjects_of: Mapping[Member, Sequence[Subject]]
    remarks: tuple[str, ...]
    filters: bool  # some frame asks for one
    doubts: Mapping[Subject, str]  # why the spec may ask more of these than was understood

    def member(self, subject: Subject) -> Member:
        return self.members[subject.owner][subject.member]


class Evaluates(Protocol):
    @property
    def subjects(self) -> tuple[Subject, ...]: ...
    def evaluate(self, batch: Batch, subject: Subject) -> Outcome: ...
    def gauge_items(self, batch: Batch, subject: Subject) -> tuple[Item, ...]: ...
