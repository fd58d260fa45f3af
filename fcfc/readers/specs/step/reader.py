"""A STEP AP242 model as a spec."""

import math
import re
from collections import defaultdict

from attrs import evolve

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.source import Source
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.members import Member, Target
from fcfc.readers.specs.cad.pmi import Callout, Dimension, Pmi
from fcfc.readers.specs.listing import Listing, Names
from fcfc.readers.specs.step.annotations import list_annotations, shown_for, standard_of
from fcfc.readers.specs.step.attachments import affected_planes, ends_of, owners_of, zone_direction
from fcfc.readers.specs.step.dimensions import Measure, measure_of
from fcfc.readers.specs.step.frames import Frames, labels
from fcfc.readers.specs.step.groups import Groups, characteristic_of
from fcfc.readers.specs.step.part21 import Entity, Exchange, Malformed
from fcfc.readers.specs.step.shapes import Shapes
from fcfc.readers.specs.step.targets import target_of
from fcfc.readers.specs.step.units import Units
from fcfc.readers.specs.step.unread import Unread
from fcfc.standards.characteristics import LOCATION, ORIENTATION, PROFILE, Characteristic
from fcfc.vectors import Vector, dot

_THREAD = re.compile(
    r"\bM\d+(?:\.\d+)?(?: ?[xX×] ?\d*\.?\d+)? ?- ?(?:\d[A-Ha-h]){1,2}\b"
    r"|(?:\d+/\d+|\d*\.\d+|\d+) ?- ?\d+ ?UN[A-Z]{0,2} ?- ?\d[AB]\b",
    re.A,
)
_DIRECTED = ORIENTATION | {Characteristic.POSITION}
_OF_LINES = (Characteristic.STRAIGHTNESS, Characteristic.LINE_PROFILE)
_GRAPHICS = r"DRAUGHTING_CALLOUT|\w*ANNOTATION_\w*(OCCURRENCE|PLANE)"


def read_step(file: File) -> Source:
    try:
        return _Model(Exchange(file.decoded.text), Listing(file.name)).source()
    except Malformed as error:
        raise ReadError(f"{file.name}: {error}") from None


class _Model:
    def __init__(self, file: Exchange, listing: Listing) -> None:
        self.file, self.listing, self.pmi = file, listing, Pmi(listing)
        self.tolerances = [
            entity
            for entity in file.named(r"\w+_TOLERANCE(_WITH_\w+)?")
            if not entity.is_a("PLUS_MINUS_TOLERANCE")
        ]
        self.dimensions = file.every("DIMENSIONAL_SIZE") + file.every("DIMENSIONAL_LOCATION")
        self.datums = [d for d in file.every("DATUM") if not d.is_a("COMMON_DATUM")]
        self.projected: set[Entity] = set()
        self.units = Units(file)
        self.shapes = Shapes(file, self.units)
        self.letters = notation.Letters(labels(datum)[0] for datum in self.datums)
        self.standard = standard_of(file, listing)
        self.unread = Unread(file)

    def source(self) -> Source:
        self._require_semantic_pmi_of_one_part()
        self._threads()
        self.projected = self._projections()
        by_label = defaultdict(list)
        for datum in self.datums:
            by_label[labels(datum)[0]].append(datum)
        for label, datums in by_label.items():
            self._datum(self.letters.of(label), datums)
        frames = Frames(self.units, self.letters, iso=(self.standard or "").startswith("ISO"))
        groups = Groups(self.file, self.listing)
        for rows in groups.composites(self.tolerances):
            self._frame(rows, frames, groups)
        for dimension in self.dimensions:
            try:
                self._dimension(dimension)
            except Malformed as error:
                self.unread.mark_listed(dimension)
                self.listing.omit(str(dimension), f"a dimension that cannot be read: {error}")
        list_annotations(self.file, {*self.tolerances, *self.dimensions}, self.listing)
        for entity, kind in self.unread.strays():
            self.listing.omit(str(entity), f"{kind}, which is not read")
        for label, letter in self.letters.renamed.items():
            self.listing.remark(f"The datum labelled '{label}' is called {letter} here.")
        names = self.pmi.write(self.units.name, self.standard).names
        faces = {name: member.faces for member, own in names.items() for name in own}
        return evolve(self.listing.source(), faces=faces)

    def _omit_unread(self, requirement: Entity) -> None:
        for what in self.unread.of(requirement):
            self.listing.omit(str(requirement), what)

    def _require_semantic_pmi_of_one_part(self) -> None:
        if not (self.tolerances or self.dimensions):
            what = (
                "only graphical PMI, drawn for the eye" if self.file.named(_GRAPHICS) else "no PMI"
            )
            raise Malformed(f"the model has {what}; export it as AP242 with semantic PMI")
        aspects = [*self.datums, *(a for t in self.tolerances for a in t.all("target"))]
        aspects += (a for dimension in self.dimensions for a in dimension.all("applies_to"))
        if len(parts := {part for aspect in aspects for part in aspect.all("of_shape")}) > 1:
            raise Malformed(f"{len(parts)} parts of an assembly have PMI; export each on its own")

    def _threads(self) -> None:
        """Exporters leave a thread as a plain diameter, and its designation in the text shown."""
        for dimension in self.dimensions:
            if dimension.text("measure").lower() != "diameter":
                continue
            if match := _THREAD.search(" ".join(shown_for(dimension))):
                for member in self.shapes.features(dimension, of_size=True):
                    self.shapes.mark_thread(member, match[0])

    def _projections(self) -> set[Entity]:
        """A projected zone stands on `at`. Gives the tolerances whose features start there."""
        ends = {
            tolerance: end
            for projection in self.file.every("PROJECTED_ZONE_DEFINITION")
            for tolerance in projection.one("zone").all("tolerances")
            for end in projection.all("end")[:1]
        }
        for tolerance, end in ends.items():
            for member in self.shapes.features(tolerance.one("target"), of_size=True):
                self.shapes.start_at(member, end)
        return {tolerance for tolerance, end in ends.items() if self._starts_at(tolerance, end)}

    def _starts_at(self, tolerance: Entity, end: Entity) -> bool:
        """Another frame may have turned its features back, and a pattern runs only one way."""
        members = self.shapes.features(tolerance.one("target"), of_size=True)
        ways = [member.direction for member in members if member.direction]
        one_way = all(dot(ways[0], way) > 0 for way in ways)
        return one_way and all(self.shapes.end_of(member, end) == "near" for member in members)

    def _datum(self, letter: str, datums: list[Entity]) -> None:
        """Some exporters write a datum anew for each frame that cites it."""
        origin, shapes = ", ".join(map(str, datums)), [self._shape(letter, d) for d in datums]
        members, targets = next(filter(any, shapes), shapes[0])
        if any((set(own), at) != (set(members), targets) for own, at in filter(any, shapes)):
            self.listing.omit(origin, f"the label {letter}, which is on datums that differ")
            members, targets = [Member("surface")], {}
        self.pmi.datum(letter, members, origin, targets)
        for datum in datums:
            self._omit_unread(datum)

    def _shape(self, letter: str, datum: Entity) -> tuple[list[Member], dict[str, Target | None]]:
        """A datum's features, and its targets by their labels."""
        members, targets = list[Member](), []
        for link in datum.users("SHAPE_ASPECT_RELATIONSHIP", "related"):
            if link.is_a("DIMENSIONAL_LOCATION") or (aspect := link.one("relating")).is_a("DATUM"):
                continue
            if aspect.is_a("DATUM_TARGET"):
                targets.append(aspect)
            else:
                members += self.shapes.features(aspect, of_size=True)
        if self.shapes.patches(datum) and all(member.form == "unknown" for member in members):
            members = list(self.shapes.features(datum, of_size=True))  # some exporters' habit
        members = [m for m in members or self._under(targets) if m.form != "unknown"]
        names = Names()
        placed = {names.claim(letter + t.text("target")): target_of(t, self.units) for t in targets}
        return members, placed

    def _under(self, targets: list[Entity]) -> list[Member]:
        """The features that datum targets lie on."""
        links = [
            link
            for target in targets
            for link in target.users("FEATURE_FOR_DATUM_TARGET_RELATIONSHIP", "related")
        ]
        aspects = [link.one("relating") for link in links] or targets
        return [m for aspect in aspects for m in self.shapes.features(aspect, of_size=False)]

    def _frame(self, tolerances: list[Entity], frames: Frames, groups: Groups) -> None:
        top, origin = tolerances[0], ", ".join(map(str, tolerances))
        if (characteristic := characteristic_of(top)) is None:
            self.listing.omit(origin, f"the tolerance '{top.text('name')}', of a kind not known")
            self.unread.mark_listed(top)
            return
        try:
            rows = [frames.row(tolerance) for tolerance in tolerances]
            for tolerance, row in zip(tolerances, rows, strict=True):
                if number := groups.simultaneous_number(tolerance):
                    row.adjacent.append(notation.simultaneous(number, self.standard))
                if row.is_projected and tolerance not in self.projected:
                    row.lost.append(notation.UNKNOWN_END)
            target = top.one("target")
            if target.is_a("ALL_AROUND_SHAPE_ASPECT"):
                rows[0].adjacent.append("ALL AROUND")
            of_size = characteristic in LOCATION or rows[0].has_material or _is_sized(target)
            members = self._toleranced(target, characteristic, of_size)
            for lower, row in zip(tolerances[1:], rows[1:], strict=True):
                for own in filter(self.shapes.patches, lower.all("target")):
                    if set(self._toleranced(own, characteristic, of_size)) != set(members):
                        row.lost.append("a lower row on other features than the upper")
            across = _across(characteristic, tolerances, rows, members)
            for tolerance, row in zip(tolerances, rows, strict=True):
                row.lost += self.unread.of(tolerance)
        except Malformed as error:
            # Left in the text without a value, it draws an error and can never pass.
            self.listing.omit(origin, f"a tolerance that cannot be read: {error}")
            rows, members = [notation.Row(None)], (Member("unknown"),)
            across = None
        for what in (what for row in rows for what in row.lost):
            self.listing.omit(origin, what)
        text = notation.frame(characteristic, rows, across)
        self.pmi.frame(Callout(text, origin, members, characteristic, len(rows)))

    def _toleranced(
        self, target: Entity, characteristic: Characteristic, of_size: bool
    ) -> tuple[Member, ...]:
        if target.is_a("PRODUCT_DEFINITION_SHAPE"):
            return (Member("surface", comment="the whole part"),)
        if characteristic in PROFILE:
            return self.shapes.profiled(target)
        return self.shapes.features(target, of_size=of_size)

    def _dimension(self, dimension: Entity) -> None:
        origin = str(dimension)
        if (measure := measure_of(dimension, self.units)) is None:
            if shown := next((text for text in shown_for(dimension) if re.search(r"\d", text)), ""):
                self.listing.omit(origin, f"the dimension shown as {shown}, which is only text")
            elif dimension.users("PLUS_MINUS_TOLERANCE", "dimension"):
                self.listing.omit(origin, "a dimension that has a tolerance and no nominal value")
                self.unread.mark_listed(dimension)
                return
            else:
                self.listing.pass_over(origin, "a dimension that has no value in the file")
            self._omit_unread(dimension)
            return
        for what in measure.lost:
            self.listing.omit(origin, what)
        self._omit_unread(dimension)
        members = () if measure.angular else self.shapes.features(dimension, of_size=True)
        if members and members[0].thread:
            self.listing.remark(f"{origin}: the thread {members[0].thread} is read from its text.")
            if measure.text == f"⌀{notation.amount(measure.nominal)}":
                return
        # Some exporters give a slot's width as the distance between its faces.
        sized = dimension.is_a("DIMENSIONAL_SIZE") or self.pmi.is_framed(members)
        if sized and members and not dimension.has("path") and _is_size_of(measure, members):
            self.pmi.size(Callout(measure.text, origin, members))
        else:
            kind = "angle" if measure.angular else "" if measure.prefix else "linear"
            shown = next(iter(shown_for(dimension)), "")
            count = match[0] if (match := re.match(r"[1-9][0-9]{0,2}X ", shown)) else ""
            comment = shown and f"shown as {shown}"
            if own := owners_of(self.shapes, dimension, measure, int(count[:-2] or 0)):
                self.pmi.dimension(Dimension(measure.text, origin, "", comment, members=own))
            else:
                ends = None if count else ends_of(self.shapes, dimension, measure)
                text = f"{count}{kind} {measure.text}"
                self.pmi.dimension(Dimension(text, origin, "", comment, ends))


def _across(
    characteristic: Characteristic,
    tolerances: list[Entity],
    rows: list[notation.Row],
    members: tuple[Member, ...],
) -> Vector | None:
    """Notes in a row an affected plane that matters, and that no direction can stand for."""
    ways = {zone_direction(tolerance, members) for tolerance in tolerances}
    directed = characteristic in _DIRECTED and not any(row.shape for row in rows)
    across = ways.pop() if directed and len(ways) == 1 else None
    if not across and (characteristic in _OF_LINES or (directed and members[0].form == "cylinder")):
        for tolerance, row in zip(tolerances, rows, strict=True):
            if affected_planes(tolerance) and not row.shape:
                row.lost.append("the plane in which the zone lies")
    return across


def _is_sized(target: Entity) -> bool:
    """Whether a frame is attached to a size, and so to the median plane rather than the faces."""
    sizes = target.users("DIMENSIONAL_SIZE", "applies_to")
    return bool(sizes) or target.is_a("DIMENSIONAL_SIZE", "CENTRE_OF_SYMMETRY")


def _is_size_of(measure: Measure, members: tuple[Member, ...]) -> bool:
    """Whether a dimension is the members' diameter or width, and not, say, their depth."""
    form = {"⌀": "cylinder", "S⌀": "sphere", "": "width"}.get(measure.prefix)
    return all(
        member.form == form
        and not member.thread
        and (form != "width" or math.isclose(member.size or 0, measure.nominal, rel_tol=0.2))
        for member in members
    )
