"""Where a characteristic runs: the ends of a distance or an angle, and a zone's direction."""

from xml.etree.ElementTree import Element

from fcfc.readers.reports.qif.elements import direction, first, kind, pass_over, peek, text
from fcfc.readers.reports.qif.features import Features
from fcfc.readers.specs.cad.members import Ends, Member
from fcfc.readers.specs.cad.nominals import Stated, is_angle, is_distance
from fcfc.vectors import Vector, dot, parallel

_NARROWING = (
    *("FeatureZoneIds", "ProfileCurveId", "DirectionCurveId", "ZoneDirection", "Vector"),
    *("CoordinateMethod", "MeasurementDirective", "AnalysisVector", "AnalysisMode"),
    "CoordinateSystemId",
)


def pairs_of(features: Features, nominal: Element) -> list[tuple[Member, ...]]:
    """The features between which a nominal says that it runs, where it has them in pairs."""
    each, members = features.document.each, features.members
    pairs = nominal.iterfind("FeatureNominalPairs/*")
    return [members(each(pair, "FirstFeature") + each(pair, "SecondFeature")) for pair in pairs]


def ends_of(
    features: Features, nominal: Element, subject: tuple[Member, ...], stated: Stated
) -> Ends | None:
    """None unless the language's `between` means the same."""
    if not is_between_centres(nominal):
        return None
    if kind(nominal).endswith("From"):
        origin = _origin(features, nominal)
        subject = tuple(dict.fromkeys(origin + subject)) if origin else ()
    if len(subject) != 2:
        return None
    one, other = subject
    mode, vector = text(nominal, "AnalysisMode"), direction(nominal, "AnalysisVector")
    if mode == "THREEDIMENSIONAL":
        vector = None
    elif not vector or nominal.find("CoordinateSystemId") is not None:
        return None
    if kind(nominal).startswith("Angle"):
        # Measuring software constructs such features wherever it is handy.
        placed = features.document.root.find("Results") is None
        return Ends(one, other, None, placed) if is_angle(stated, one, other, vector) else None
    if mode == "TWODIMENSIONAL" and vector:  # in a view, which must look along the axes
        if not all(
            m.form == "cylinder" and parallel(m.direction or vector, vector) for m in subject
        ):
            return None
        vector = None
    return Ends(one, other, vector) if is_distance(stated, one, other, vector) else None


def is_between_centres(nominal: Element) -> bool:
    """Not the least or greatest distance, nor one between parts of the features."""
    zones = ("FeatureZoneIds", "*/*/FirstFeatureZone", "*/*/SecondFeatureZone", "Vertex")
    whole = first(nominal, *zones) is None
    return whole and text(nominal, "MeasurementDirective/*") in ("", "AVERAGE", "UNDEFINED")


def _origin(features: Features, nominal: Element) -> tuple[Member, ...]:
    if text(nominal, "OriginReference/ReferencedComponent") == "NOMINAL":
        return ()
    each = features.document.each
    datums = each(nominal, "OriginReference/DatumDefinitionId")
    cited = [e for d in datums if d.find("DatumTargetIds") is None for e in each(d, "*/Id")]
    return features.members(cited + each(nominal, "OriginReference/FeatureNominalId"))


def zone_direction(row: Element, member: Member) -> Vector | bool:
    """Which way a zone of two planes is wide.

    True where that goes without saying, and False where the language cannot say it.
    """
    zone = first(row, "ZoneShape/NonDiametricalZone", "ZoneShape/PlanarZone")
    if zone is None:
        axis = direction(row, "ZoneShape/DiametricalZone/ZoneOrientationVector")
        return not (axis and member.direction) or parallel(axis, member.direction)
    said, vector = text(zone, "ZoneOrientationEnum"), direction(zone, "ZoneOrientationVector")
    in_other_system = text(zone, "CoordinateSystemId")
    if not vector and said in ("", "WIDTH"):
        return not said or member.form == "width"
    if not vector:
        return (said == "LENGTH" and member.lengthwise) or False
    if in_other_system or kind(row) == "Straightness":
        return False
    if member.form in ("plane", "width") and member.direction:
        lengthwise = member.lengthwise and parallel(vector, member.lengthwise)
        return vector if lengthwise else parallel(vector, member.direction)
    if member.form == "cylinder" and member.direction:
        return abs(dot(vector, member.direction)) < 1e-6 and vector
    return member.form == "sphere" and vector


def is_cut_square(nominal: Element, member: Member) -> bool:
    """Whether it is a line profile whose sections are square to a cylinder's axis."""
    if kind(nominal) != "LineProfile" or member.form != "cylinder" or not member.direction:
        return False
    vector = direction(nominal, "Vector")
    return bool(vector and parallel(vector, member.direction))


def narrowing(nominal: Element) -> list[str]:
    """What confines a requirement to a part, a section or a direction of its feature."""
    found = [child for child in nominal if child.tag in _NARROWING]
    for child in found:
        pass_over(child, ".")
    return [
        child.tag for child in found if peek(child, "*") not in ("AXIS", "AVERAGE", "UNDEFINED")
    ]
