"""Dimensional characteristics: sizes, distances, angles and coordinates."""

import re
from xml.etree.ElementTree import Element

from attrs import frozen

from fcfc.readers.reports.qif.annotations import TWO_POINT
from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import attribute, is_true, kind, text, word
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.nominals import Stated

PREFIXES = {
    **{"Diameter": "⌀", "SphericalDiameter": "S⌀", "Radius": "R", "SphericalRadius": "SR"},
    "Square": "□",
    **dict.fromkeys(
        ("Width", "Length", "Height", "Depth", "Thickness", "Chord", "CurveLength"), ""
    ),
    **dict.fromkeys(("DistanceBetween", "DistanceFrom", "LinearCoordinate"), ""),
    "UserDefinedLinear": "",
}
ANGLES = ("Angle", "AngleBetween", "AngleFrom", "AngularCoordinate", "UserDefinedAngular")

_FLAGS = {
    **{"EnvelopeRequirement": "(E)", "Independency": "(I)", "FreeState": "(F)"},
    **{"StatisticalCharacteristic": "<ST>", "UnitedOrContinuousFeature": "<CF>"},
    "CommonTolerance": "CT",
}
_MODIFIERS = re.compile(r"L[PS]|G[GXN]|C[CAV]|S[XNAMDR]")
_METHODS = {"LEASTSQUARES": "(GG)", "MAXINSCRIBED": "(GX)", "MINCIRCUMSCRIBED": "(GN)"}


@frozen
class Measure:
    text: str  # such as `⌀12 ±0.1 (E)`
    angular: bool
    toleranced: bool
    lower: float | None
    upper: float | None
    sign: int  # -1 where the file's values are negative and the spec's their opposites
    lost: tuple[str, ...]
    names_method: bool
    stated: Stated

    def excess(self, value: float) -> float:
        """How far it lies beyond the limits; negative within them, and 0 if there are none."""
        limits = ((-1, self.lower), (1, self.upper))
        return max((way * (value - x) for way, x in limits if x is not None), default=0)

    def rules_out(self, modelled: float) -> bool:
        """Whether it cannot be meant for a feature of that size. A fit may lie just beside it."""
        least, most = min(self.stated), max(self.stated)
        slack = max(most - least, 0.03 * modelled)
        return self.excess(modelled) > 0 and not least - slack <= modelled <= most + slack


def method_of(*owners: Element) -> str:
    """The modifier of a size, for the fit that the first of them to name one asks for."""
    path = "SubstituteFeatureAlgorithm/SubstituteFeatureAlgorithmEnum"
    for owner in owners:
        word(owner, "SubstituteFeatureAlgorithm/OtherSubstituteFeatureAlgorithm", TWO_POINT)
    named = [word(owner, path, *_METHODS, "DEFAULT", "UNDEFINED") for owner in owners]
    return next((_METHODS[name] for name in named if name in _METHODS), "")


def measure_of(
    document: Document, definition: Element, nominal: Element, modelled: float | None
) -> Measure | None:
    """None where the file gives no value. A size with no target has that of its feature."""
    angular = kind(definition) in ANGLES
    target = document.pmi(nominal, "TargetValue", angular=angular)
    target = modelled if target is None else target
    lower, upper, as_limits = _bounds(document, definition, angular)
    if not as_limits and (lower is not None or upper is not None):
        if target is None:
            return None
        lower, upper = (None if bound is None else target + bound for bound in (lower, upper))
    stated = [bound for bound in (lower, upper) if bound is not None]
    reference = target if target is not None and not as_limits else max(stated, default=target)
    if reference is None:
        return None
    sign = -1 if reference < 0 else 1
    if sign < 0:
        lower, upper = (None if bound is None else -bound for bound in (upper, lower))

    suffix, fit = "°" if angular else "", _fit(definition)
    if lower is not None and upper is not None and not as_limits:
        size = abs(reference)
        value = notation.deviations(size, round(lower - size, 10), round(upper - size, 10), suffix)
    elif stated:
        value = notation.limits(lower, upper, suffix)
    else:
        value = f"{notation.amount(abs(reference))}{suffix} {fit}".rstrip()

    words = [text(element, ".") for element in definition.iterfind("DimensionModifiers/*")]
    methods = [f"({each})" for each in words if _MODIFIERS.fullmatch(each)]
    lost = [each for each in words if not _MODIFIERS.fullmatch(each)]
    if definition.find("LimitsAndFitsSpecification") is not None and not (fit or stated):
        lost.append("a fit that is no ISO 286 class")
    flags = (mark for tag, mark in _FLAGS.items() if is_true(definition, tag))
    prefix = "CR" if is_true(definition, "ControlledRadius") else PREFIXES.get(kind(definition), "")
    written = " ".join([prefix + value, *methods, *flags])

    roles = [text(definition, tag) for tag in ("DimensionType", "NonTolerance")]  # both are read
    role = roles[0] or roles[1]
    toleranced = bool(stated or fit) and not role.startswith(("BASIC", "REFERENCE"))
    if not toleranced:
        written = f"[{written}]" if role.startswith(("BASIC", "SET")) else f"({written})"
    values = tuple(abs(value) for value in (reference, *stated))
    return Measure(
        written, angular, toleranced, lower, upper, sign, tuple(lost), bool(methods), values
    )


def _bounds(
    document: Document, definition: Element, angular: bool
) -> tuple[float | None, float | None, bool]:
    if (tolerance := definition.find("Tolerance")) is None:
        return None, None, False
    holder = next(iter(document.each(tolerance, "DefinitionId")), tolerance)
    lower, upper = (document.pmi(holder, tag, angular=angular) for tag in ("MinValue", "MaxValue"))
    return lower, upper, is_true(tolerance, "DefinedAsLimit")


def _fit(definition: Element) -> str:
    if (stated := definition.find("LimitsAndFitsSpecification")) is None:
        return ""
    letter, grade = text(stated, "FormVariance"), text(stated, "Grade")
    return notation.fit(letter, grade, attribute(stated, "zoneVariance") or "") or ""
