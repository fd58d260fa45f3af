"""The dimensions that can be worked out again from measured features."""

from collections.abc import Mapping

from fcfc.readers.reports.qif.elements import direction, text
from fcfc.readers.reports.qif.entries import Entry, Subject
from fcfc.readers.reports.qif.features import POINTS, Measured
from fcfc.readers.reports.qif.plan import Plan
from fcfc.readers.reports.qif.relations import is_between_centres
from fcfc.readers.specs.cad.members import Member
from fcfc.vectors import dot, minus, norm

_AXES = {"XAXIS": 0, "YAXIS": 1, "ZAXIS": 2}
_CENTRED = (*POINTS, "Circle", "CircularArc", "Sphere")


def dimension_of(
    plan: Plan, entry: Entry, subject: Subject, found: Mapping[Member, Measured]
) -> float | None:
    """A radius, length, coordinate or distance from the measured features, where they settle it."""
    measured = [found[member] for member in subject if member in found]
    in_other_system = entry.nominal.find("CoordinateSystemId") is not None
    if not entry.measure or not measured or len(measured) < len(subject) or in_other_system:
        return None
    if entry.narrowed or not is_between_centres(entry.nominal):
        return None
    pairs = zip(subject, measured, strict=True)
    points = [p for m, f in pairs if f.kind in _CENTRED and (p := plan.features.touched(m, f))]
    match entry.kind, measured:
        case "Radius" | "SphericalRadius", [Measured(size=float(size), extremes=[])] if (
            subject[0].form != "width"
        ):
            return size / 2
        case "Length", [Measured(lengths=[length])] if subject[0].form == "width":
            return length
        case "LinearCoordinate", [_] if points:
            axis = _AXES.get(text(entry.nominal, "Direction"))
            return None if axis is None else entry.measure.sign * points[0][axis]
        case "DistanceBetween", [_, _] if len(points) == 2:
            mode = text(entry.nominal, "AnalysisMode")
            vector = direction(entry.nominal, "AnalysisVector")
            if mode == "THREEDIMENSIONAL":
                return norm(minus(*points))
            if mode == "ONEDIMENSIONAL" and vector:
                return abs(dot(minus(*points), vector))
    return None
