"""Nominal and measured features."""

import math
import re
from collections import defaultdict
from contextlib import suppress
from statistics import fmean
from xml.etree.ElementTree import Element

from attrs import evolve, frozen

from fcfc.readers.reports.qif.annotations import (
    AXIS_POINT,
    EITHER_END,
    OPENS_AT,
    TWO_POINT,
    UNPLACED,
    annotated,
)
from fcfc.readers.reports.qif.dimensions import method_of
from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import (
    Malformed,
    Unread,
    direction,
    first,
    is_true,
    kind,
    pass_over,
    peek,
    place,
    text,
    unread,
    word,
)
from fcfc.readers.reports.qif.points import PointSets, Probed, Unusable
from fcfc.readers.specs.cad.members import Form, Member
from fcfc.vectors import Vector, along, cross, minus, norm, unit

_FORMS: dict[str, Form] = {
    **dict.fromkeys(("Circle", "CircularArc", "Cylinder", "CylindricalSegment"), "cylinder"),
    **dict.fromkeys(("OppositeParallelPlanes", "OppositeParallelLines"), "width"),
    **dict.fromkeys(("Sphere", "SphericalSegment"), "sphere"),
    **dict.fromkeys(("Cone", "ConicalSegment"), "cone"),
    **dict.fromkeys(("Line", "OtherCurve", "PointDefinedCurve"), "unknown"),
    "Threaded": "cylinder",
    "Plane": "plane",
}
POINTS = ("Point", "EdgePoint")
#: The kinds whose geometry is used. Of any other, only reported values count.
READ = (*(name for name, form in _FORMS.items() if form != "unknown"), *POINTS)
_LOCATIONS = ("Axis/AxisPoint", "Location", "CenterPlane/Point", "CenterLine/StartPoint")


@frozen
class Measured:
    """One feature of one part, as the measuring software fitted it, and the points behind that."""

    element: Element
    kind: str
    location: Vector | None
    direction: Vector | None
    size: float | None
    points: list[Probed]
    ball: float = 0.0  # the probe's radius, where a point's location is the ball's centre
    extremes: tuple[float, ...] = ()  # its least and greatest local size
    lengths: tuple[float, ...] = ()  # a slot's length, and its least and greatest
    doubts: tuple[Unread, ...] = ()


class Features:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.remarks: list[str] = []
        self.nominal_points: dict[Member, tuple[Vector | None, Vector | None]] = {}
        self.doubts: dict[Member, list[Unread]] = {}  # about its nominal
        self._sources: dict[Member, list[Element]] = {}
        self._members: dict[Element, Member] = {}
        self._items: dict[Element, list[Element]] = defaultdict(list)
        for item in document.root.iterfind("Features/FeatureItems/*"):
            for nominal in document.each(item, "FeatureNominalId"):
                self._items[nominal].append(item)
        self.measured: dict[Element, Measured] = {}
        self._measurements: dict[Element, list[Measured]] = defaultdict(list)
        for results in document.parts:
            self._read_part(results)

    def members(self, cited: list[Element]) -> tuple[Member, ...]:
        """The single features that nominals, items or measurements stand for, groups opened."""
        members, seen, queue = [], set(), cited[::-1]
        while queue:
            if (element := queue.pop()) not in seen:
                seen.add(element)
                parts = self._parts(element)
                queue += parts[::-1]
                members += [] if parts else [self._member(element)]
        return tuple(members)

    def _parts(self, element: Element) -> list[Element]:
        if element.tag.endswith("FeatureMeasurement"):
            return self.document.each(element, "FeatureItemId")
        if element.tag.endswith("FeatureNominal") and self._items[element]:
            return self._items[element]
        nominals = self.document.each(element, "FeatureNominalId") or [element]
        return self.document.each(nominals[0], "FeatureNominalIds/Id")

    def method(self, member: Member, reports: list[Element]) -> str:
        """How its size was fitted to its points, if it has any. Least squares is the custom."""
        if any(peek(report, "SubstituteFeatureAlgorithm/*") == TWO_POINT for report in reports):
            return ""
        sources = self._sources[member]
        probed = [m.element for m in self._measurements[sources[0]] if m.points]
        return (method_of(*reports, *probed, *sources) or "(GG)") if probed else ""

    def misplaced(self, member: Member) -> str:
        """Why its nominal place cannot be used, if it cannot."""
        faults = [doubt.what for doubt in self.doubts.get(member, ()) if doubt.of_place]
        name = member.name or member.origin
        return f"the nominal {name} is garbled, with {faults[0]}" if faults else ""

    def touched(self, member: Member, measured: Measured) -> Vector | None:
        """A feature's location; for a point, on the surface rather than at the ball's centre."""
        if not measured.location or not measured.ball:
            return measured.location
        _, normal = self.nominal_points.get(member, (None, None))
        return along(measured.location, normal, -measured.ball) if normal else None

    def _member(self, element: Element) -> Member:
        if element not in self._members:
            if not element.tag.endswith(("FeatureNominal", "FeatureItem", "FeatureMeasurement")):
                raise Malformed(f"{place(element)} is cited as a feature and is not one")
            nominal = next(iter(self.document.each(element, "FeatureNominalId")), element)
            name = text(element, "FeatureName", "Name") or text(nominal, "Name")
            name = "" if re.fullmatch(r"Nominal \d+", name) else name  # an exporter's own numbering
            member = Member(_FORMS.get(kind(element), "surface"), name=name, origin=place(element))
            for definition in (definitions := self.document.each(nominal, "FeatureDefinitionId")):
                member = self._with_side(self._with_geometry(member, nominal, definition), element)
            if kind(element) in POINTS and nominal.tag.endswith("Nominal"):
                location = self.document.point(nominal, "Location")
                self.nominal_points[member] = location, direction(nominal, "Normal")
            self._sources[member] = [element, nominal, *definitions]
            if definitions and kind(element) in READ:
                self.doubts[member] = [u for e in self._sources[member] for u in unread(e)]
            self._members[element] = member
        return self._members[element]

    def _with_geometry(self, member: Member, nominal: Element, definition: Element) -> Member:
        side = word(definition, "InternalExternal", "INTERNAL", "EXTERNAL", "NOT_APPLICABLE")
        if member.form in ("surface", "unknown"):
            return member
        at = self.document.point(nominal, *_LOCATIONS)
        axis = _direction(nominal)
        at = None if annotated(nominal, UNPLACED) else at
        length = self.document.length(definition, "Length")
        thread = [
            " ".join(e.itertext()) for e in self.document.each(definition, "ThreadSpecificationId")
        ]
        opens = annotated(nominal, OPENS_AT)
        either = EITHER_END in opens and axis == (0, 0, 1)
        member = evolve(
            member,
            projects=either or AXIS_POINT in opens,
            sensed=not either,
            lengthwise=_lengthwise(nominal, definition),
            side="" if side == "NOT_APPLICABLE" else side.lower(),
            at=at if axis or member.form == "sphere" else None,
            direction=axis,
            length=length if member.form == "cylinder" and length and length > 0 else None,
            size=self._size(definition, member.form),
            thread=_designation(thread[0]) if thread else "",
        )
        return self._as_cone(member, definition) if member.form == "cone" else member

    def _as_cone(self, cone: Member, definition: Element) -> Member:
        """One that is located by its vertex is moved to its wide end, where it has a diameter."""
        half = self.document.angle(definition, "HalfAngle") or 0
        angle = self.document.angle(definition, "FullAngle") or 2 * half
        size = self.document.length(definition, "Diameter")
        if not (0 < angle < 180 and cone.at and cone.direction):
            return cone
        at = cone.at
        if size == 0 and (height := self.document.length(definition, "LargeEndDistance")):
            at = along(at, cone.direction, height)
            size = 2 * height * math.tan(math.radians(angle / 2))
        return evolve(cone, at=at, size=size if size and size > 0 else None, angle=angle)

    def _with_side(self, member: Member, element: Element) -> Member:
        """Ball centres lie a radius inside a hole and outside a shaft, and so tell which it is."""
        if member.side or member.form != "cylinder":
            return member
        for measured in self._measurements[element]:
            centre, axis = measured.location, measured.direction or member.direction
            if centre and axis and measured.size and (points := measured.points[:1000]):
                swept = fmean(norm(cross(minus(p.point, centre), axis)) for p in points)
                ball, offset = fmean(p.radius for p in points), swept - measured.size / 2
                if abs(abs(offset) - ball) < ball / 10:
                    side = "external" if offset > 0 else "internal"
                    return evolve(member, side=side, comment=f"{side}, as its probe path shows")
        return member

    def _size(self, element: Element, form: Form | None) -> float | None:
        if form == "width":
            return self.document.length(element, "Width")
        if form not in ("cylinder", "sphere"):
            return None
        radius = self.document.length(element, "Radius")
        return self.document.length(element, "Diameter") or (2 * radius if radius else None)

    def _read_part(self, results: Element) -> None:
        sets = PointSets(self.document, results)
        for element in results.iterfind("MeasuredFeatures//*[@id]"):
            if element.tag.endswith("FeatureMeasurement"):
                measured = self.measured[element] = self._measure(element, sets)
                for item in self.document.each(element, "FeatureItemId"):
                    self._measurements[item].append(measured)
        self.remarks += (remark.capitalize() + "." for remark in sets.partly_cited())

    def _measure(self, element: Element, sets: PointSets) -> Measured:
        name, points, ball = kind(element), [], 0.0
        # In a transformed system only its reported values count, as of a kind that is not read.
        if name not in READ or text(element, "ActualTransformId", "TransformId"):
            return Measured(element, name, None, None, None, [])
        self.document.each(element, "FeatureItemId")
        location = self.document.point(element, *_LOCATIONS)
        try:
            if name in POINTS and location:
                with suppress(Unusable):
                    points = sets.of(element)
                centres = (p for p in points if norm(minus(p.point, location)) < p.radius / 10)
                ball = next((centre.radius for centre in centres), 0.0)
                points, ball = [], ball or sets.radius_at(location)
            elif name in _FORMS and name != "OppositeParallelLines":  # which includes its ends
                points = sets.of(element)
        except Unusable as reason:
            self.remarks.append(f"The points of {place(element)} are not used: {reason}.")
            location = None if name in POINTS else location
            pass_over(element, "PointList")
        fitted = _FORMS.get(name) in ("cylinder", "sphere", "plane", "width") and name != "Threaded"
        if not fitted or len(points) < 3:
            points = []
        # A circle's normal is the plane it was projected into, not a measured direction.
        axis = None if name in ("Circle", "CircularArc") else _direction(element)
        size = self._size(element, _FORMS.get(name))
        extremes = self._lengths(element, "DiameterMin", "DiameterMax", "WidthMin", "WidthMax")
        extremes += tuple(2 * r for r in self._lengths(element, "RadiusMin", "RadiusMax"))
        lengths = self._lengths(element, "Length", "LengthMin", "LengthMax")
        if doubts := tuple(unread(element)):  # so that nothing else is built on it
            location, axis, points = None, None, []
            size = size if all(doubt.of_place for doubt in doubts) else None
        return Measured(
            element, name, location, axis, size, points, ball, extremes, lengths, doubts
        )

    def _lengths(self, element: Element, *tags: str) -> tuple[float, ...]:
        return tuple(x for tag in tags if (x := self.document.length(element, tag)) is not None)


def _direction(feature: Element) -> Vector | None:
    if kind(feature) != "OppositeParallelLines":
        return direction(feature, "Axis/Direction", "CenterPlane/Normal", "Normal")
    run, normal = direction(feature, "CenterLine/Vector"), direction(feature, "Normal")
    across = cross(run, normal) if run and normal else None
    return unit(across) if across and norm(across) > 0.99 else None


def _lengthwise(nominal: Element, definition: Element) -> Vector | None:
    """The direction of a slot or tab that has two plain ends, round or square."""
    plain = text(definition, "EndType/SlotEndEnum") in ("ROUND", "FLAT") or (
        peek(definition, "EndType/*") == "UNDEFINED" and first(definition, "Length") is not None
    )
    shaped = first(definition, "EndRadius1", "EndRadius2") is not None
    if not plain or shaped or is_true(definition, "SingleOpenEnd"):
        return None
    return direction(nominal, "LengthVector", "CenterLine/Vector")


def _designation(words: str) -> str:
    """A thread's specification, in quotes: QIF allows series that no table here holds."""
    return '"' + (" ".join(re.sub(r"[^\w.,/-]", " ", words).split())[:60] or "unnamed") + '"'
