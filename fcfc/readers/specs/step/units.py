"""Every STEP measure names its own unit, and PMI in inches on geometry in millimetres is common."""

import math

from fcfc.readers.specs.step.part21 import Entity, Exchange, Malformed

_PREFIXES = {"": 1.0, "KILO": 1e3, "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6}
_BASES = {"METRE": 1000.0, "RADIAN": 180 / math.pi}  # in millimetres and degrees
_MAX_CONVERSIONS = 8


class Units:
    """Converts to the spec's unit: inches if that is what most tolerances are in."""

    def __init__(self, file: Exchange) -> None:
        measures = [
            *(m for t in file.every("GEOMETRIC_TOLERANCE") for m in t.all("magnitude")),
            *(m for r in file.every("SHAPE_DIMENSION_REPRESENTATION") for m in r.all("items")),
        ]
        sizes = [_size(m.one("unit")) for m in measures if m.has("unit") and not is_angle(m)]
        inches = sum(math.isclose(size, 25.4, rel_tol=1e-6) for size in sizes)
        self.name, self._millimetres = ("in", 25.4) if 2 * inches > len(sizes) else ("mm", 1.0)

    def value(self, measure: Entity) -> float:
        """A length in the spec's unit, or an angle in degrees."""
        size = _size(measure.one("unit"))
        factor = size if is_angle(measure) else size / self._millimetres
        return measure.bounded(measure.number("value") * factor)

    def scale(self, representation: Entity) -> float:
        """The length, in the spec's unit, of one unit of a representation's coordinates."""
        for unit in representation.one("context").all("units"):
            if unit.is_a("LENGTH_UNIT"):
                return _size(unit) / self._millimetres
        raise Malformed(f"{representation} does not say what unit its geometry is in")


def degrees_in(representation: Entity) -> float:
    """One unit of a representation's angles; 0 if it does not say."""
    units = representation.one("context").all("units")
    return next((_size(unit) for unit in units if unit.is_a("PLANE_ANGLE_UNIT")), 0.0)


def is_angle(measure: Entity) -> bool:
    return measure.one("unit").is_a("PLANE_ANGLE_UNIT")


def qualifiers_of(measure: Entity) -> list[str]:
    """Words such as `maximum`. Other qualifiers only say how many digits are shown."""
    owners = (measure, *measure.users("MEASURE_QUALIFICATION", "qualified"))
    found = (qualifier for owner in owners for qualifier in owner.all("qualifiers"))
    return [word for each in found if (word := each.text("name").lower()) not in ("", "designed")]


def _size(unit: Entity) -> float:
    factor, first = 1.0, unit
    for _ in range(_MAX_CONVERSIONS):
        if not unit.is_a("CONVERSION_BASED_UNIT"):
            break
        conversion = unit.one("factor")
        factor, unit = factor * conversion.number("value"), conversion.one("unit")
    size = factor * _PREFIXES.get(unit.text("prefix"), 0) * _BASES.get(unit.text("name"), 0)
    if not 1e-9 < size < 1e9:
        raise Malformed(f"{first} is not a unit of length or angle that fcfc knows")
    return size
