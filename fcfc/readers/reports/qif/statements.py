"""Characteristics that are no frames, as sizes of features or statements of their own."""

from attrs import evolve

from fcfc.readers.reports.qif.demands import Demand, demand_of
from fcfc.readers.reports.qif.dimensions import ANGLES, PREFIXES, Measure, measure_of, method_of
from fcfc.readers.reports.qif.entries import Entry, Subject
from fcfc.readers.reports.qif.features import Features
from fcfc.readers.reports.qif.relations import ends_of, narrowing, pairs_of
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad import nominals
from fcfc.readers.specs.cad.members import Member, alike, family_name
from fcfc.readers.specs.cad.pmi import Callout, Dimension, Pmi
from fcfc.readers.specs.listing import Listing

#: The forms of which each characteristic is the size.
_SIZES = {
    "Diameter": ("cylinder", "sphere"),
    "SphericalDiameter": ("sphere",),
    "Width": ("width",),
    "Thickness": ("width",),
}
_CALLED_OUT = {
    ("cylinder", "Depth"): ("↧", "depth"),
    ("cone", "Diameter"): ("", "size"),
    ("cone", "Angle"): ("X ", "angle"),
}
#: What share of a feature's size each characteristic is.
SHARES = {**dict.fromkeys(_SIZES, 1.0), "Radius": 0.5, "SphericalRadius": 0.5}


class Statements:
    def __init__(self, features: Features, pmi: Pmi, listing: Listing) -> None:
        self.features, self.document = features, features.document
        self.parts = self.document.parts
        self._pmi, self._listing = pmi, listing
        self._lengths: set[Member] = set()

    def write(self, others: list[Entry]) -> None:
        for entry in others:
            entry.demand = demand_of(self.document, entry.definition, entry.nominal)
            entry.measure = None if entry.demand else self._measure(entry)
        # Toleranced sizes come first, so that a feature's first size is one to be judged.
        for entry in sorted(others, key=lambda e: not (e.measure and e.measure.toleranced)):
            if entry.measure:
                self._dimension(entry, entry.measure)
            elif entry.demand:
                self._demand(entry, entry.demand)
            if entry.judged:  # what is unread of any other cannot sway a verdict
                for what in entry.account(self.features):
                    self._listing.omit(entry.origin, what)
                if entry.measure and entry.kind in SHARES:
                    self._hold_to_model(entry, entry.measure)

    def _hold_to_model(self, entry: Entry, measure: Measure) -> None:
        """Notes each feature whose nominal size the limits rule out."""
        forms = _SIZES.get(entry.kind, ("cylinder", "sphere"))
        for member in entry.members:
            modelled = (member.size or 0) * SHARES[entry.kind]
            sized = modelled and member.form in forms and not member.thread
            if sized and measure.rules_out(modelled):
                entry.contradictions[member] = why = (
                    f"the file contradicts itself: it holds {member.name or member.origin}, "
                    f"whose nominal {entry.kind.lower()} is {notation.amount(modelled)}, "
                    f"to {measure.text}"
                )
                if not self.parts:  # in results, that one result is withheld
                    self._listing.omit(entry.origin, why)

    def _measure(self, entry: Entry) -> Measure | None:
        if entry.kind not in PREFIXES and entry.kind not in ANGLES:
            self._listing.omit(entry.origin, f"a characteristic of kind {entry.kind or 'unknown'}")
            return None
        modelled = entry.members[0].size if _is_size(entry) else None
        if measure := measure_of(self.document, entry.definition, entry.nominal, modelled):
            for what in measure.lost:
                self._listing.omit(entry.origin, what)
        else:
            self._listing.omit(entry.origin, "a dimension that has no value in the file")
        return measure

    def _demand(self, entry: Entry, demand: Demand) -> None:
        """One statement for each feature, so that each needs its own reading or answer."""
        narrowing(entry.nominal)  # its readings are given, wherever they were to be taken
        for what in demand.lost:
            self._listing.omit(entry.origin, what)
        subjects = entry.measured_subjects + entry.unmeasured_subjects
        for subject in subjects or [()]:
            names = [member.name or member.origin for member in subject[:4]]
            name = "_".join([entry.name, *names[: len(subjects) > 1]])
            comment = f"of {', '.join(names)}" if names else ""
            entry.dimensions[subject] = Dimension(demand.text, entry.origin, name, comment)
            self._pmi.dimension(entry.dimensions[subject])

    def _dimension(self, entry: Entry, measure: Measure) -> None:
        members, asked = entry.members, method_of(entry.element, entry.nominal)
        has_direction = entry.kind.endswith(("Between", "From", "Coordinate"))
        narrowed = [] if has_direction else narrowing(entry.nominal)
        entry.narrowed = bool(narrowed)
        if _is_size(entry):
            for what in narrowed if not self.parts else ():  # in results, the reported value stands
                self._listing.omit(entry.origin, what)
            for group in self._groups(members):
                method = asked or self.features.method(group[0], entry.reports)
                plain = measure.names_method or not measure.toleranced
                written = measure.text if plain else f"{measure.text} {method}".rstrip()
                self._call_out(entry, Callout(written, entry.origin, group))
        elif own := _in_callout(entry, measure):
            for group in self._groups(members):
                self._call_out(entry, Callout(own[0], entry.origin, group, own[1]))
        elif self._is_length(entry, measure):
            for group in self._groups(members):
                self._call_out(entry, Callout(f"X {measure.text}", entry.origin, group, "length"))
            self._lengths.update(members)
        else:
            self._own_statements(entry, measure)

    def _call_out(self, entry: Entry, callout: Callout) -> None:
        self._pmi.size(callout)
        entry.callouts |= dict.fromkeys(callout.members, callout)

    def _own_statements(self, entry: Entry, measure: Measure) -> None:
        """Of a dimension that is no part of a feature's callout."""
        between, subjects = entry.kind.endswith(("Between", "From")), entry.measured_subjects
        if self.parts and not between:
            subjects += entry.unmeasured_subjects
        noun = "angle" if measure.angular else "" if PREFIXES[entry.kind] else "linear"
        for subject in subjects or pairs_of(self.features, entry.nominal) or [entry.declared]:
            names = [member.name or member.origin for member in subject[:4]]
            comment = entry.kind + (f" of {', '.join(names)}" if names else "")
            if measure.sign < 0:
                comment += "; the file's values are negative, and these their opposites"
            name = "_".join([entry.name, *names[: 2 * (len(subjects) > 1)]])
            count = f"{len(subject)}x" if len(subject) > 1 and not (between or self.parts) else ""
            dimension = Dimension(f"{count} {noun} {measure.text}", entry.origin, name, comment)
            if between:
                ends = ends_of(self.features, entry.nominal, subject, measure.stated)
                dimension = evolve(dimension, ends=ends)
            elif not self.parts and _is_their_own(entry, measure, subject):
                dimension = evolve(dimension, text=measure.text, members=subject)
            entry.dimensions[subject] = dimension
            self._pmi.dimension(dimension)

    def _groups(self, members: Subject) -> list[Subject]:
        """Measured features keep their own names."""
        apart = self.parts and not family_name(members)
        return [(member,) for member in members] if apart else [members]

    def _is_length(self, entry: Entry, measure: Measure) -> bool:
        """Whether it is the length, from end to end, of slots or tabs that have none yet."""
        members = entry.members
        slots = all(m.form == "width" and m.side and m.size and m.lengthwise for m in members)
        free = members and measure.toleranced and self._lengths.isdisjoint(members)
        return bool(entry.kind == "Length" and slots and free)


def _in_callout(entry: Entry, measure: Measure) -> tuple[str, str] | None:
    """A depth, a thread's diameter, or a cone's size, named as its feature's: `bolts depth`.

    Its text, and its name in results. Under any other name it is a statement of its own.
    """
    members = entry.members
    if len(alike(members)) != 1 or not measure.toleranced:
        return None
    if not (members[0].size or members[0].thread):
        return None
    sign, word = _CALLED_OUT.get((members[0].form, entry.kind), ("", ""))
    last = entry.label.rpartition(" ")[2]
    if members[0].thread and entry.kind == "Diameter" and last in ("pitch", "minor", "major"):
        sign, word = f"{last.upper()} DIA ", last
        measure = evolve(measure, text=measure.text.removeprefix("⌀"))
    named = word and entry.label == f"{family_name(members) or members[0].name} {word}"
    return (sign + measure.text, word) if named else None


def _is_their_own(entry: Entry, measure: Measure, members: Subject) -> bool:
    """Whether it is the radius of like arcs, or the included angle of like cones."""
    if len(alike(members)) != 1:
        return False
    if entry.kind == "Angle":
        return nominals.is_included_angle(measure.stated, members)
    return nominals.is_radius(measure.stated, PREFIXES.get(entry.kind, ""), members)


def _is_size(entry: Entry) -> bool:
    forms = _SIZES.get(entry.kind, ())
    return bool(entry.members) and all(m.form in forms and not m.thread for m in entry.members)
