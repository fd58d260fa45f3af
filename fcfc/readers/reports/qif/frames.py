"""Geometric characteristics and their datum reference frames, as rows of frames."""

from xml.etree.ElementTree import Element

from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import (
    Malformed,
    first,
    is_true,
    peek,
    place,
    text,
    unread,
    use,
    word,
)
from fcfc.readers.specs.notation import Letters, Row, amount, signed

SEGMENTS = ("Second", "Third", "Fourth")

_MATERIAL = {"MAXIMUM": "(M)", "LEAST": "(L)", "MAXIMUM_RPR": "(M) (R)", "LEAST_RPR": "(L) (R)"}
_FLAGS = {
    "CommonZone": "CZ",
    "SeparateZone": "SZ",
    "OffsetZone": "OZ",
    "VariableAngle": "VA",
    "OrientationOnly": "><",
    "TangentPlane": "(T)",
    "FreeState": "(F)",
    "StatisticalCharacteristic": "<ST>",
}
_ADJACENT = {"UnitedOrContinuousFeature": "UF", "EachElement": "EACH ELEMENT"}
_EXTENTS = {"ALL_AROUND": ["ALL AROUND"], "ALL_OVER": ["ALL OVER"], "UNDEFINED": []}
_DATUM_FLAGS = {
    "ContactingFeature": "[CF]",
    "DistanceVariable": "[DV]",
    "ConstrainOrientation": "><",
}
_SHAPES = {
    "DiametricalZone": "⌀",
    "SphericalZone": "S⌀",
    "NonDiametricalZone": "",
    "PlanarZone": "",
}
_DATUM_WORDS = ("PD", "LD", "MD", "ACS", "ALS", "PT", "SL", "PL")
PRECEDENCE = ("PRIMARY", "SECONDARY", "TERTIARY", "QUATERNARY", "QUINARY", "SENARY")


def with_segments(element: Element) -> list[Element]:
    """A frame's definition or measurement, and then those of a composite frame's lower rows."""
    return [element, *(child for child in element if child.tag.startswith(SEGMENTS))]


class Frames:
    def __init__(self, document: Document) -> None:
        self.document = document
        definitions = document.root.iterfind("DatumDefinitions/*")
        self.letters = Letters(text(definition, "DatumLabel") for definition in definitions)
        #: Each letter that a frame cites, and its definition or (if it has no label) its feature.
        self.cited: dict[str, Element] = {}
        self.spells_regardless = False  # in the editions where no symbol may mean Ⓜ

    def rows(self, definition: Element) -> list[Row]:
        """A frame's rows, from the top."""
        return [self._row(element) for element in with_segments(definition)]

    def per_unit(self, definition: Element, top: Row) -> Row | None:
        """The tolerance for each unit of length or area, which may stand beside the total."""
        zone = first(definition, "ToleranceZonePerUnitLength", "ToleranceZonePerUnitArea")
        if zone is None:
            return None
        tolerance = self.document.pmi(zone, "ToleranceValuePerUnit")
        row = Row(tolerance, top.shape, marks=top.marks, datums=top.datums, lost=list(top.lost))
        sides = ("UnitLength", "*/RectangularUnitAreaLength", "*/RectangularUnitAreaWidth")
        lengths = (self.document.pmi(zone, path) for path in sides)
        row.basis = "x".join(amount(length) for length in lengths if length)
        if diameter := self.document.pmi(zone, "*/CircularUnitAreaDiameter"):
            row.basis = f"⌀{amount(diameter)}"
        if not row.basis:
            row.lost.append("the unit area")
        return row

    def _row(self, element: Element) -> Row:
        row = Row(self.document.pmi(element, "ToleranceValue"))
        for child in element:
            self._read(child, row)
        return row

    def _read(self, child: Element, row: Row) -> None:
        said = peek(child, ".", "*")
        match child.tag:
            case "DatumReferenceFrameId":
                row.datums = self._datums(self.document.find(child), row)
            case "MaterialCondition":
                row.marks += self._material(text(child, "."), row)
            case "ZoneShape":
                _zone(child, row)
            case "MaximumToleranceValue":
                row.maximum = self.document.pmi(child, ".")
            case "ProjectedToleranceZoneValue" | "ProjectedToleranceZone":
                row.marks.append(f"(P){self._amount(child)}")
            case "OuterDisposition":
                outer = self.document.pmi(child, ".") or 0
                row.offset = outer - (row.tolerance or 0) / 2
                touches = 0 <= outer <= (row.tolerance or 0)  # or else Ⓤ cannot say it
                row.marks.append(f"(U){amount(outer)}" if touches else f"UZ{signed(row.offset)}")
            case "UnequallyDisposedZone":
                row.offset = self.document.pmi(child, ".") or 0
                row.marks.append(f"UZ{signed(row.offset)}")
            case "AssociatedTolerancedFeatureSpecificationElement" if said in tuple("CGNTX"):
                row.marks.append(f"({text(child, '.')})")
            case "Extent" if said in _EXTENTS:
                row.adjacent += _EXTENTS[text(child, ".", "*")]
            case tag if tag in _FLAGS:
                row.marks += [_FLAGS[tag]] * is_true(child)
            case tag if tag in _ADJACENT:
                row.adjacent += [_ADJACENT[tag]] * is_true(child)

    def _amount(self, element: Element) -> str:
        return amount(abs(self.document.pmi(element, ".") or 0))

    def _datums(self, frame: Element, row: Row) -> list[str]:
        def precedence(datum: Element) -> int:
            if (rank := text(datum, "Precedence/PrecedenceEnum")) not in PRECEDENCE:
                raise Malformed(f"a datum of {place(frame)} has no precedence that fcfc knows")
            return PRECEDENCE.index(rank)

        if frame.tag != "DatumReferenceFrame":
            raise Malformed(f"{place(frame)} is cited as a datum reference frame and is not one")
        given = frame.findall("Datums/Datum") + frame.findall("Datum")  # the latter in QIF 2.0
        datums = [self._compartment(datum, row) for datum in sorted(given, key=precedence)]
        row.lost += (f"{each.what} on a datum" for each in unread(frame))
        return datums

    def _compartment(self, datum: Element, row: Row) -> str:
        references = [e for e in datum.iter() if e.tag.endswith(("SimpleDatum", "DatumFeature"))]
        if not references:
            raise Malformed("a datum reference frame has a compartment with no datum")
        for order in datum.iterfind("CompoundDatum//SequenceNumber"):
            use(order)  # the members of a common datum rank alike
        return "-".join(self._reference(reference, row) for reference in references)

    def _reference(self, reference: Element, row: Row) -> str:
        link = first(reference, "DatumDefinitionId", "FeatureNominalId", "FeatureItemId")
        if link is None:
            raise Malformed(f"a <{reference.tag}> names no datum")
        target = self.document.find(link)
        letter = self.letters.of(text(target, "DatumLabel") or place(target))
        self.cited[letter] = target
        marks = (
            mark for child in reference if child is not link for mark in self._marks(child, row)
        )
        return letter + "".join(marks)

    def _marks(self, child: Element, row: Row) -> list[str]:
        if child.tag == "MaterialModifier":
            return self._material(text(child, "."), row)
        if child.tag in _DATUM_FLAGS:
            return [_DATUM_FLAGS[child.tag]] * is_true(child)
        if child.tag == "DatumTranslation":
            return ["▷"] * is_true(child, "DatumTranslationAllowed")
        if child.tag == "ProjectedDatum":
            return [f"(P){self._amount(child)}"]
        if child.tag == "DatumFeatureSimulatorModifier" and len(child):
            shape = {"DiametricalSize": "⌀", "LinearSize": ""}.get(use(child[0]).tag)
            return ["[BSC]" if shape is None else f"[{shape}{self._amount(child[0])}]"]
        said = word(child, ".", *_DATUM_WORDS)
        return [f"[{said}]"] if said else []

    def _material(self, said: str, row: Row) -> list[str]:
        if said not in (*_MATERIAL, "NONE", "REGARDLESS"):
            row.lost.append(f"the material condition {said}")
        if said == "REGARDLESS" and self.spells_regardless:
            return ["(S)"]
        return [_MATERIAL[said]] if said in _MATERIAL else []


def _zone(zone: Element, row: Row) -> None:
    for shape in (shape for shape in zone if shape.tag in _SHAPES):
        row.shape = _SHAPES[use(shape).tag]
        row.adjacent += ["BOUNDARY"] * is_true(shape, "BoundaryZone")
        row.lost += ["ElongatedZone"] * is_true(shape, "ElongatedZone")
