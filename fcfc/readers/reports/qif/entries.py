"""One characteristic of a QIF file, and what became of it in the spec."""

from xml.etree.ElementTree import Element

from attrs import define, field

from fcfc.readers.reports.qif.demands import Demand
from fcfc.readers.reports.qif.dimensions import Measure
from fcfc.readers.reports.qif.elements import Unread, kind, peek, place, text, unread
from fcfc.readers.reports.qif.features import Features
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.members import Member
from fcfc.readers.specs.cad.pmi import Callout, Dimension

Subject = tuple[Member, ...]

_OWN_SIZES = ("Diameter", "SphericalDiameter", "Radius", "SphericalRadius", "Width", "Length")
_BALLOON = ("CharacteristicDesignator/Designator", "KeyCharacteristic/Designator")


@define(eq=False)
class Entry:
    """One characteristic item or, in a model that has no items, one nominal."""

    element: Element
    nominal: Element
    definition: Element
    declared: Subject
    measured: list[Subject] = field(factory=list)  # the features of each of its measurements
    reports: list[Element] = field(factory=list)  # those measurements
    rows: list[notation.Row] = field(factory=list)
    measure: Measure | None = None
    demand: Demand | None = None
    callouts: dict[Member, Callout] = field(factory=dict)
    unit_row: notation.Row | None = None  # its tolerance for each unit of length or area
    per_unit: dict[Member, Callout] = field(factory=dict)  # where that stands beside a total
    dimensions: dict[Subject, Dimension] = field(factory=dict)
    directed: bool = False  # its zone is wide in another way than its feature alone would say
    narrowed: bool = False  # it applies to less than its whole feature
    unread: list[str] = field(factory=list)
    contradictions: dict[Member, str] = field(factory=dict)

    @property
    def kind(self) -> str:
        return kind(self.definition)

    @property
    def label(self) -> str:
        return text(self.element, "Name", *_BALLOON) or text(self.nominal, "Name", *_BALLOON)

    @property
    def balloon(self) -> str:
        return peek(self.element, *_BALLOON) or peek(self.nominal, *_BALLOON)

    @property
    def name(self) -> str:
        label = self.label or self.element.get("id", "")
        return label if label[:1].isalpha() else f"{self.kind}_{label}"

    @property
    def origin(self) -> str:
        return place(self.element) + (f" ({self.label[:40]})" if self.label else "")

    @property
    def members(self) -> Subject:
        """Some software lists one feature in the item, and measures several under it."""
        return tuple(dict.fromkeys([*self.declared, *(m for s in self.measured for m in s)]))

    @property
    def measured_subjects(self) -> list[Subject]:
        return list(dict.fromkeys(filter(None, self.measured)))

    @property
    def unmeasured_subjects(self) -> list[Subject]:
        seen = {member for subject in self.measured for member in subject}
        return [(member,) for member in self.declared if member not in seen]

    @property
    def judged(self) -> bool:
        """Whether it is a requirement, as a basic or a reference dimension is not."""
        return bool(self.rows or self.demand or (self.measure and self.measure.toleranced))

    @property
    def projects_unknown(self) -> bool:
        """Whether it has a projected zone, and the file does not say from which end."""
        known = self.members and all(member.projects for member in self.members)
        return any(row.is_projected for row in self.rows) and not known

    def account(self, features: Features) -> list[str]:
        """Once it has been read: what is left of it, and of the features that it rests on."""
        owners = (self.definition, self.nominal, self.element)
        left = [each.what for owner in owners for each in unread(owner)]
        for member in self.members:
            doubts = (d for d in features.doubts.get(member, ()) if self.minds(d))
            # In results, a reported value stands without its feature's nominal place.
            doubts = (d for d in doubts if not (d.of_place and features.document.parts))
            left += (f"{doubt.what} in {member.name or member.origin}" for doubt in doubts)
        self.unread = list(dict.fromkeys(left))
        return self.unread

    def minds(self, doubt: Unread) -> bool:
        return not doubt.of_place or bool(self.rows) or self.kind not in _OWN_SIZES
