"""A QIF file's characteristics as a spec, and which requirement each measurement belongs to."""

from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.reports.qif.annotations import DRAWN_AS, UNSAID, annotated
from fcfc.readers.reports.qif.datums import declare
from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import Malformed, place, text
from fcfc.readers.reports.qif.entries import Entry, Subject
from fcfc.readers.reports.qif.features import Features
from fcfc.readers.reports.qif.frames import SEGMENTS, Frames, with_segments
from fcfc.readers.reports.qif.harmless import CHARACTERISTICS
from fcfc.readers.reports.qif.relations import is_cut_square, narrowing, zone_direction
from fcfc.readers.reports.qif.statements import Statements
from fcfc.readers.source import Source
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.members import Member, alike, family_name
from fcfc.readers.specs.cad.pmi import Callout, Place, Pmi
from fcfc.readers.specs.listing import Listing
from fcfc.standards.characteristics import FORM, LOCATION, PROFILE, Characteristic
from fcfc.vectors import Vector

_PART_COORDINATES = "the part's coordinates"


class Plan:
    def __init__(self, data: bytes, name: str) -> None:
        try:
            self.document = Document(data, name)
            self.features, self._frames = Features(self.document), Frames(self.document)
            self.parts = self.document.parts
            self.entries = {entry.element: entry for entry in self._entries()}
            self._listing = Listing(name)
            self._listing.balloons = {e.origin: e.balloon for e in self.entries.values()}
            self._pmi = Pmi(self._listing)
            self._write()
        except Malformed as error:
            raise ReadError(f"{name}: {error}") from None
        self.source = self._listing.source()

    def measurements(self, part: Element) -> Iterator[tuple[Element, Entry, list[Element]]]:
        """Each characteristic measurement of a part, its entry, and its measured features."""
        for element in part.iterfind("MeasuredCharacteristics//*"):
            if element.tag.endswith("CharacteristicMeasurement"):
                item = self.document.follow(element, "CharacteristicItemId")
                if item not in self.entries:
                    raise Malformed(f"{place(item)} is cited as a characteristic and is not one")
                features = self.document.each(element, "FeatureMeasurementIds/Id")
                yield element, self.entries[item], features

    def places(
        self, entry: Entry, subject: Subject, per_unit: bool = False
    ) -> list[tuple[Member | None, Place]]:
        """Where a measurement of these features belongs in the spec."""
        if entry.dimensions:
            dimension = entry.dimensions.get(subject) or entry.dimensions.get(entry.declared)
            dimension = dimension or next(iter(entry.dimensions.values()))
            characteristic = entry.demand.characteristic if entry.demand else "size"
            return [(None, Place(self.layout.dimensions[dimension], characteristic))]
        callouts = entry.per_unit if per_unit else entry.callouts
        members = [member for member in subject or callouts if member in callouts]
        return [(m, at) for m in members for at in self.layout.places[callouts[m], m]]

    def _entries(self) -> Iterator[Entry]:
        document, items = self.document, defaultdict(list)
        for item in document.root.iterfind("Characteristics/CharacteristicItems/*"):
            items[document.follow(item, "CharacteristicNominalId")].append(item)
        for nominal in document.root.iterfind("Characteristics/CharacteristicNominals/*"):
            definition = document.follow(nominal, "CharacteristicDefinitionId")
            for element in items[nominal] or [nominal]:
                cited = document.each(element, "FeatureItemIds/Id")
                planned = document.each(nominal, "FeatureNominalIds/Id")
                yield Entry(element, nominal, definition, self.features.members(cited or planned))

    def _write(self) -> None:
        for part in self.parts:
            for element, entry, features in self.measurements(part):
                entry.reports.append(element)
                entry.measured.append(self.features.members(features))
        framed = [entry for entry in self.entries.values() if entry.kind in CHARACTERISTICS]
        standard = self._standard()
        self._frames.spells_regardless = (standard or "").endswith(("1973", "1982"))
        for entry in framed:
            entry.rows = self._rows(entry)
        for what in annotated(self.document.root, UNSAID):
            self._listing.omit("the file's own note", what)
        for entry in self.entries.values():
            for why in annotated(entry.definition, UNSAID):
                self._listing.omit(entry.origin, f"a requirement that is only in words: {why}")
        self._simultaneity(framed, standard)
        self.has_datums = declare(self.features, self._frames, self._pmi, self._listing)
        for entry in framed:
            self._frame(entry)
        others = [entry for entry in self.entries.values() if entry.kind not in CHARACTERISTICS]
        Statements(self.features, self._pmi, self._listing).write(others)
        for label, letter in self._frames.letters.renamed.items():
            if label != _PART_COORDINATES:
                self._listing.remark(f"The datum '{label}' is called {letter} here.")
        if not self.entries:
            self._listing.remark("The file holds no characteristics.")
        if not self.document.states_units:
            self._listing.remark(
                "The file states no units; its numbers are read as millimetres and degrees."
            )
        self.layout = self._pmi.write(self.document.unit, standard)

    def _standard(self) -> str | None:
        root = self.document.root
        cited = self.document.each(root, "Characteristics/FormalStandardId")
        cited += root.findall("Characteristics/FormalStandard")
        title = " ".join(" ".join(each for e in cited for each in e.itertext()).split())
        if (standard := notation.standard_named(title)) or not title:
            return standard
        if title in ("COMPANY", "UNDEFINED"):  # which name none
            return None
        if "Y14.5" not in title:
            self._listing.omit(place(cited[0]), f"the standard '{title}', which fcfc does not know")
            return None
        self._listing.remark("The file names ASME Y14.5 without a year; 2009 is assumed.")
        return "ASME Y14.5-2009"

    def _rows(self, entry: Entry) -> list[notation.Row]:
        try:
            return self._frames.rows(entry.definition)
        except Malformed as error:
            # Left in the text without a value, it draws an error and can never pass.
            self._listing.omit(entry.origin, f"a tolerance that cannot be read: {error}")
            return [notation.Row(None)]

    def _simultaneity(self, framed: list[Entry], standard: str | None) -> None:
        groups = self.document.root.iterfind("Characteristics/SimultaneousRequirementGroups/*")
        for number, group in enumerate(groups, 1):
            separate = text(group, "Requirement") == "SEP_REQ"
            said = "SEP REQT" if separate else notation.simultaneous(number, standard)
            level = text(group, "CompositeLevel").title()
            row = SEGMENTS.index(level) + 1 if level in SEGMENTS else 0
            nominals = self.document.each(group, "CharacteristicNominalIds/Id")
            for entry in framed:
                if entry.nominal in nominals and row < len(entry.rows):
                    entry.rows[row].adjacent.append(said)

    def _frame(self, entry: Entry) -> None:
        characteristic, top = CHARACTERISTICS[entry.kind], entry.rows[0]
        for drawn in annotated(entry.definition, DRAWN_AS):
            if entry.kind == "Position" and drawn in LOCATION:
                characteristic = Characteristic(drawn)
        if self.parts and not top.datums and self._is_in_part_coordinates(entry):
            top.datums = [letter := self._frames.letters.of(_PART_COORDINATES)]
            self._listing.remark(
                f"Datum {letter} is not in the file: it stands for the part's coordinates, "
                "in frames whose datum reference frame is empty."
            )
        if entry.projects_unknown and not self.parts:  # in results, the reported value stands
            top.lost.append(notation.UNKNOWN_END)
        per_unit = entry.unit_row = self._frames.per_unit(entry.definition, top)
        stacks = [entry.rows] if top.tolerance is not None or not per_unit else []
        stacks += [[per_unit]] if per_unit else []
        groups = {g: self._across(entry, g) for g in self._patterns(entry, characteristic)}
        entry.narrowed = bool(narrowed := narrowing(entry.nominal))
        if entry.members and all(is_cut_square(entry.nominal, m) for m in entry.members):
            narrowed = [what for what in narrowed if what != "Vector"]  # it goes without saying
        left = entry.account(self.features) + narrowed * (not self.parts)
        for row in (top, *filter(None, [per_unit])):
            row.lost += left
        for group, across in groups.items():
            for rows in stacks:
                for what in (what for row in rows for what in row.lost):
                    self._listing.omit(entry.origin, what)
                written = notation.frame(characteristic, rows, across)
                callout = Callout(written, entry.origin, group, characteristic, len(rows))
                self._pmi.frame(callout)
                entry.callouts = dict.fromkeys(group, callout) | entry.callouts
                if rows[0] is per_unit and len(stacks) > 1:
                    entry.per_unit |= dict.fromkeys(group, callout)

    def _across(self, entry: Entry, group: Subject) -> Vector | None:
        rows = with_segments(entry.definition)
        way, *others = {zone_direction(row, member) for row in rows for member in group}
        entry.directed |= bool(others) or way is not True
        if not others and not isinstance(way, bool):
            return way
        if (others or not way) and not self.parts:  # in results, the reported value stands
            entry.rows[0].lost.append("the direction of the zone")
        return None

    def _is_in_part_coordinates(self, entry: Entry) -> bool:
        located = entry.kind in ("Position", "PointProfile")
        empty = entry.definition.find("DatumReferenceFrameId") is not None
        is_form = CHARACTERISTICS[entry.kind] in FORM
        return not self.has_datums and not is_form and (located or empty)

    def _patterns(self, entry: Entry, characteristic: Characteristic) -> list[Subject]:
        """Measured features keep their own names, unless they must be judged as one pattern."""
        members, top = entry.members, entry.rows[0]
        if not members:
            return [(Member("unknown", name=entry.name, comment="linked to no feature"),)]
        if family_name(members):
            return [members]
        if self.parts:
            free = not top.datums and characteristic not in FORM
            if len(entry.rows) == 1 and not (free or "CZ" in top.marks or top.adjacent):
                return [(member,) for member in members]
        elif characteristic in PROFILE and len(alike(members)) > 1:
            return [(Member("surface", origin=", ".join(m.origin for m in members[:6])),)]
        return [members]


def read_plan(file: File) -> Source:
    return Plan(file.data, file.name).source
