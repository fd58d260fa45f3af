"""Each requirement as a characteristic's definition, nominal and item."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fcfc.check.nominal import is_radius
from fcfc.check.plan import Plan
from fcfc.check.results import Subject
from fcfc.model.graph import simultaneous_groups
from fcfc.model.resolved import Frame, Shape
from fcfc.readers.reports.qif.annotations import UNSAID
from fcfc.readers.reports.qif.frames import SEGMENTS
from fcfc.readers.source import Source
from fcfc.report.inspection.numbering import balloon_of
from fcfc.report.qif import frames, sizes
from fcfc.report.qif.elements import Ids, attributes, counted, ids, leaf, node, numbers
from fcfc.report.qif.features import THREAD, Features, kind_of
from fcfc.report.qif.unsaid import SIMULTANEOUS

ATTRIBUTE = "UserDefinedAttribute"
#: QIF gives roughness as any other length: this many µm are a millimetre, or µin an inch.
ROUGHNESS = {"mm": 1000, "in": 1000000}

Children = Iterable[Element | None]


class Written(NamedTuple):
    kind: str
    definition: Element
    nominal: Element
    item: Element
    subjects: Sequence[Sequence[Subject]]  # for each member, one for each row


class Characteristics:
    """What is `unsaid` becomes an attribute, in words, so that no reader can overlook it."""

    def __init__(
        self,
        plan: Plan,
        new: Ids,
        features: Features,
        unsaid: Mapping[Subject, str],
        source: Source,
    ) -> None:
        self._plan, self._new, self._features, self._unsaid = plan, new, features, unsaid
        self._source = source
        self._nominals: dict[Frame, Element] = {}
        gathered: dict[object, dict[int, list[Subject]]] = defaultdict(lambda: defaultdict(list))
        for subject in (subject for own in plan.subjects_of.values() for subject in own):
            gathered[self._key(subject)][subject.member].append(subject)
        self.written = [self._write(list(own.values())) for own in gathered.values()]

    def element(self, standard: Element) -> Element:
        return node(
            "Characteristics",
            leaf("FormalStandardId", standard),
            counted("CharacteristicDefinitions", (each.definition for each in self.written)),
            counted("CharacteristicNominals", (each.nominal for each in self.written)),
            counted("CharacteristicItems", (each.item for each in self.written)),
            counted("SimultaneousRequirementGroups", self._groups()),
        )

    def _key(self, subject: Subject) -> object:
        """The members of a pattern share their frames and their own sizes."""
        if subject in self._unsaid:
            return subject
        if subject.frame:
            return subject.owner, id(subject.frame.node)
        member = self._plan.member(subject)
        kind = subject.size and sizes.kind_of_size(subject.size, member)
        shape = kind_of(member)
        own = {sizes.OF_FEATURE.get(shape), "Length"}
        if shape == "Cone":
            own |= {"Diameter", "Angle"}
        if shape == THREAD or member.blind:
            own.add("Depth")
        return subject.size if kind and kind in own else subject

    def _write(self, subjects: Sequence[Sequence[Subject]]) -> Written:
        first = subjects[0][0]
        kind, defining, naming = self._parts(subjects[0])
        under = self._features.among(m for own in subjects for m in self._features.under(own[0]))
        definition = self._new(f"{kind}CharacteristicDefinition", *defining)
        nominal = self._new(
            f"{kind}CharacteristicNominal",
            leaf("CharacteristicDefinitionId", definition),
            ids("FeatureNominalIds", (each.nominal for each in under)),
            *naming,
        )
        balloon = balloon_of(first, self._source)
        item = self._new(
            f"{kind}CharacteristicItem",
            leaf("Name", self._name(first, len(subjects))),
            node("CharacteristicDesignator", leaf("Designator", balloon)) if balloon else None,
            ids("FeatureItemIds", (each.item for each in under)),
            leaf("CharacteristicNominalId", nominal),
        )
        if kind != ATTRIBUTE:
            self._nominals |= {each.frame: nominal for each in subjects[0] if each.frame}
        return Written(kind, definition, nominal, item, subjects)

    def _name(self, subject: Subject, members: int) -> str:
        name = subject.owner.title if members > 1 else subject.feature
        alone = len(self._plan.subjects_of[self._plan.member(subject)]) == 1
        what = subject.size.quantity if subject.size else subject.characteristic
        apart = subject.demand or subject.owner.shape is Shape.DIMENSION or is_radius(subject.owner)
        return name if alone and apart else f"{name} {what}"

    def _parts(self, rows: Sequence[Subject]) -> tuple[str, Children, Children]:
        first, spec = rows[0], self._plan.spec
        if why := self._unsaid.get(first):
            words = leaf("WhatToMeasure", f"{first.feature}: {first.requirement}")
            return ATTRIBUTE, [attributes((UNSAID, why)), words], []
        if first.frame:
            kind = frames.kind_of_frame(first.frame, spec)
            stack = [row.frame for row in rows if row.frame]
            axis = self._plan.member(first).direction  # to which a cylinder's sections are square
            naming = [numbers("Vector", axis)] * (kind == "LineProfile")
            return kind, frames.definition(kind, stack, self._features), naming
        if size := first.size:
            member = self._plan.member(first)
            kind = sizes.kind_of_size(size, member)
            return (
                kind,
                sizes.definition(kind, size, member, spec),
                sizes.nominal(kind, size, member),
            )
        if first.demand and first.demand.parameter:
            limit = (first.demand.upper or Decimal()) / ROUGHNESS[spec.units]
            return "SurfaceTexture", [leaf("RoughnessAverage", limit)], []
        return ATTRIBUTE, [leaf("WhatToMeasure", first.requirement.strip('"'))], []

    def _groups(self) -> Iterator[Element]:
        """Those that the spec asks for. What its standard implies stays implied."""
        for group in simultaneous_groups(self._plan.spec):
            if group[0] not in self._nominals:
                continue
            words = {word for frame in group for word in frame.indications}
            asked = ["SIM_REQ"] * any(map(SIMULTANEOUS.fullmatch, words))
            row = group[0].row_index
            for requirement in asked or ["SEP_REQ"] * ("SEP REQT" in words):
                yield node(
                    "SimultaneousRequirementGroup",
                    ids("CharacteristicNominalIds", (self._nominals[frame] for frame in group)),
                    leaf("Requirement", requirement),
                    leaf("CompositeLevel", SEGMENTS[row - 1].upper() if row else None),
                )
