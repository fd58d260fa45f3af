"""Sizes, distances and angles as QIF's dimensional characteristics."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fcfc.check.nominal import Member
from fcfc.model.resolved import Size, Spec
from fcfc.report.qif.elements import flag, leaf, node, numbers
from fcfc.report.qif.features import THREAD, WIDTH, kind_of

_DETERMINATIONS = ("LP", "LS", "GG", "GX", "GN", "CC", "CA", "CV")
_RANKS = ("SX", "SN", "SA", "SM", "SD", "SR")
#: THRU and the sides say where a feature is, and ask nothing of its size.
MARKS = (
    *("E", "I", "F", "ST", "CF", "CT", "THRU", "NEAR SIDE", "FAR SIDE", "BOTH SIDES"),
    *_DETERMINATIONS,
    *_RANKS,
)
OF_FEATURE = {
    "Cylinder": "Diameter",
    "Sphere": "SphericalDiameter",
    WIDTH: "Width",
    THREAD: "Diameter",
}
_BY_PREFIX = {
    **{"R": "Radius", "CR": "Radius", "SR": "SphericalRadius", "↧": "Depth", "□": "Square"},
    **{"⌀": "Diameter", "S⌀": "SphericalDiameter"},
}


def kind_of_size(size: Size, member: Member) -> str:
    prefix = size.node.prefix if size.node else ""
    if member.feature.between:
        return "AngleBetween" if size.angular else "DistanceBetween"
    if size.angular:
        return "Angle"
    if size.quantity in ("x", "y", "z"):
        return "LinearCoordinate"
    if size.quantity in ("depth", "length"):
        return size.quantity.title()
    return _BY_PREFIX.get(prefix) or OF_FEATURE.get(kind_of(member), "UserDefinedLinear")


def definition(kind: str, size: Size, member: Member, spec: Spec) -> Iterator[Element | None]:
    """Its children, in the schema's order. A fit or a general tolerance becomes its limits."""
    marks = [mark.name for mark in size.node.marks] if size.node else []
    yield from (flag("FreeState", "F" in marks), flag("StatisticalCharacteristic", "ST" in marks))
    yield flag("CommonTolerance", "CT" in marks)
    yield flag("EnvelopeRequirement", "E" in marks or (size.envelope and not spec.edition.asme))
    yield flag("Independency", "I" in marks)
    yield flag("UnitedOrContinuousFeature", "CF" in marks)
    tags = {"DeterminationModifier": _DETERMINATIONS, "SignificanceModifier": _RANKS}
    modifiers = [leaf(tag, mark) for tag, names in tags.items() for mark in marks if mark in names]
    yield node("DimensionModifiers", *modifiers) if modifiers else None
    upper, lower, as_limits = size.upper, size.lower, True
    if size.nominal is not None and upper is not None and lower is not None:
        upper, lower, as_limits = upper - size.nominal, lower - size.nominal, False
    yield node(
        "Tolerance",
        leaf("MaxValue", upper),
        leaf("MinValue", lower),
        leaf("DefinedAsLimit", str(as_limits).lower()),
    )
    yield flag("ControlledRadius", size.node and size.node.prefix == "CR")
    yield leaf("WhatToMeasure", member.name if kind == "UserDefinedLinear" else None)


def nominal(kind: str, size: Size, member: Member) -> Iterator[Element | None]:
    yield leaf("TargetValue", size.nominal)
    if kind == "LinearCoordinate":
        yield leaf("Direction", f"{size.quantity.upper()}AXIS")
    elif kind == "DistanceBetween" and member.feature.direction:
        yield numbers("AnalysisVector", member.direction)
        yield leaf("AnalysisMode", "ONEDIMENSIONAL")
    elif kind.endswith("Between"):
        yield leaf("AnalysisMode", "THREEDIMENSIONAL")
