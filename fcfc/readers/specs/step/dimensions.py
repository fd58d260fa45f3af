"""Dimensions: the value of each, with its tolerance and modifiers."""

from attrs import frozen

from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.nominals import Stated
from fcfc.readers.specs.step.part21 import Entity
from fcfc.readers.specs.step.patches import direction_of
from fcfc.readers.specs.step.units import Units, is_angle, qualifiers_of
from fcfc.vectors import Vector

_MODIFIERS = {
    "two point size": "(LP)",
    "local size defined by a sphere": "(LS)",
    "least square association criteria": "(GG)",
    "least squares association criteria": "(GG)",
    "maximum inscribed association criteria": "(GX)",
    "minimum circumscribed association criteria": "(GN)",
    "circumference diameter calculated size": "(CC)",
    "area diameter calculated size": "(CA)",
    "volume diameter calculated size": "(CV)",
    "maximum rank order size": "(SX)",
    "minimum rank order size": "(SN)",
    "average rank order size": "(SA)",
    "median rank order size": "(SM)",
    "mid range rank order size": "(SD)",
    "range rank order size": "(SR)",
    "any cross section": "ACS",
    "specific fixed cross section": "SCS",
    "common tolerance": "CT",
    "free state condition": "(F)",
    "statistical": "<ST>",
    "statistical tolerance": "<ST>",
    "continuous feature": "<CF>",
    "envelope requirement": "(E)",
    "independency": "(I)",
}
_PREFIXES = {
    **{"diameter": "⌀", "spherical diameter": "S⌀"},
    **{"radius": "R", "spherical radius": "SR"},
}
_VALUES = ("nominal value", "lower limit", "upper limit")
_X: Vector = (1.0, 0.0, 0.0)
_BRACKETS = {"theoretical": "[{}]", "auxiliary": "({})"}


@frozen
class Measure:
    text: str  # such as `⌀12 ±0.1 (E)`
    prefix: str
    nominal: float
    angular: bool
    lost: tuple[str, ...]
    stated: Stated
    direction: Vector | None  # in which a distance is taken, where the file says


def measure_of(dimension: Entity, units: Units) -> Measure | None:
    """None for a dimension that has no value: it only anchors a frame or a datum symbol."""
    links = dimension.users("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", "dimension")
    representations = [link.one("representation") for link in links]
    items = [item for representation in representations for item in representation.all("items")]
    measures = {item.text("name").lower(): item for item in items if item.has("unit")}
    if not measures:
        return None
    words = [r.text("name") for r in representations if r.text("name") in _MODIFIERS]
    words += [part.text("description") for item in items for part in (item, *item.all("elements"))]
    words = [word.lower() for word in words if word]
    angular = any(map(is_angle, measures.values()))
    values = {name: units.value(item) for name, item in measures.items()}
    nominal = values.get("nominal value", next(iter(values.values())))
    qualifiers = [word for measure in measures.values() for word in qualifiers_of(measure)]
    words += (word for word in qualifiers if word not in ("minimum", "maximum"))
    limits = values.get("lower limit"), values.get("upper limit")
    if limits == (None, None):
        limits = (
            nominal if "minimum" in qualifiers else None,
            nominal if "maximum" in qualifiers else None,
        )
    lost = [f"the value '{name}'" for name in values if len(values) > 1 and name not in _VALUES]
    deviations, fits = _tolerances(dimension, units, lost)

    suffix = "°" if angular else ""
    stated = [nominal, *(limit for limit in limits if limit is not None)]
    # Limits or deviations beside a class only spell it out.
    if deviations:
        below, above = deviations[-1]
        text = notation.deviations(nominal, below, above, suffix)
        spelt = nominal + below, nominal + above
        stated += spelt
        if len(deviations) > 1 or not all(map(_agrees, limits, spelt)):
            lost.append("one of its several tolerances")
    elif limits != (None, None):
        text = notation.limits(*limits, suffix)
    else:
        text = " ".join([notation.amount(nominal) + suffix, *fits])

    prefix = _PREFIXES.get(dimension.text("measure").lower(), "")
    prefix = "CR" if "controlled radius" in words else "□" if "square" in words else prefix
    text = " ".join([prefix + text, *(_MODIFIERS[word] for word in words if word in _MODIFIERS)])
    for word in dict.fromkeys(words):
        if word in _BRACKETS:
            text = _BRACKETS[word].format(text)
        elif word not in (*_MODIFIERS, "controlled radius", "square"):
            lost.append(f"the note '{word}'")
    placements = (item for item in items if item.is_a("AXIS2_PLACEMENT_3D"))
    ways = (direction_of(p.one("reference")) if p.has("reference") else _X for p in placements)
    direction = next(ways, None)
    return Measure(text, prefix, nominal, angular, tuple(lost), tuple(stated), direction)


def _tolerances(
    dimension: Entity, units: Units, lost: list[str]
) -> tuple[list[list[float]], list[str]]:
    """Its pairs of deviations, the lower first, and its ISO 286 classes. Any other is `lost`."""
    deviations, fits = [], []
    for tolerance in dimension.users("PLUS_MINUS_TOLERANCE", "dimension"):
        bounds = tolerance.one("range")
        if bounds.is_a("TOLERANCE_VALUE"):
            deviations.append(sorted(units.value(bounds.one(end)) for end in ("lower", "upper")))
        elif fit := notation.fit(*map(bounds.text, ("form_variance", "grade", "zone_variance"))):
            fits.append(fit)
        else:
            lost.append(f"the tolerance {bounds}")
    return deviations, fits


def _agrees(limit: float | None, value: float) -> bool:
    return limit is None or notation.amount(limit) == notation.amount(value)
