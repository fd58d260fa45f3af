"""How features lie to each other, by their nominal geometry."""

import math

from fcfc.model.nominal import Given, unit
from fcfc.model.resolved import Feature, Shape
from fcfc.vectors import Coordinates, cross, dot

#: Exported geometry is rounded, so only what exceeds these counts as a contradiction.
ANGLE, DISTANCE = 0.1, 0.002  # degrees; the spec's unit
AXIAL, PLANAR = (Shape.CYLINDER, Shape.CONE), (Shape.PLANE, Shape.WIDTH)


def acute(a: Given, b: Given) -> float:
    """The angle between two lines, in degrees."""
    return math.degrees(math.acos(min(abs(dot(unit(a), unit(b))), 1)))


def off_line(offset: Coordinates, direction: Given) -> float:
    return math.hypot(*cross(offset, unit(direction)))


def heading(feature: Feature) -> Coordinates | None:
    """Its axis or normal, where the text gives one: the default counts only beside a location."""
    oriented = feature.shape in (*AXIAL, *PLANAR) and (feature.node.direction or feature.locations)
    return unit(feature.direction) if oriented and feature.direction else None


def tilt(first: Feature, second: Feature) -> float | None:
    """The acute angle between two features, each an axis or a plane."""
    a, b = heading(first), heading(second)
    if a is None or b is None:
        return None
    return acute(a, b) if (first.shape in AXIAL) == (second.shape in AXIAL) else 90 - acute(a, b)
