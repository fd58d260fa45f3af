"""A feature's nominal geometry: where it lies, its outline, its targets, what it is between."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from fcfc.model.resolved import End, Extent, Feature, Problem, Shape, Target, Vector
from fcfc.syntax import tree
from fcfc.vectors import Coordinates, cross, dot

Given = Sequence[Decimal | float]

_ZERO, _ONE = Decimal(0), Decimal(1)
_AXES = ((1, 0, 0), (0, 1, 0), (0, 0, 1))


def point_of(point: tree.Point) -> Vector:
    x, y, z, *_ = (*(coordinate.number.value for coordinate in point.coordinates), _ZERO)
    return x, y, z


def direction_of(node: tree.Feature, shape: Shape) -> Vector | None:
    if node.direction is None:
        return (_ZERO, _ZERO, _ONE) if shape in (Shape.CYLINDER, Shape.CONE) else None
    return vector_of(node.direction)


def vector_of(direction: tree.Direction | None) -> Vector | None:
    if direction is None:
        return None
    vector = direction.vector
    if isinstance(vector, tree.Point):
        return point_of(vector)
    x, y, z = (Decimal(vector[0] + "1") if axis == vector[1] else _ZERO for axis in "xyz")
    return x, y, z


def bolt_circle(circle: tree.BoltCircle, count: int, axis: Vector | None) -> Iterator[Vector]:
    """Counter-clockwise in the plane square to the axis: x to y, y to z, or z to x.

    The sign of the axis does not matter, so `along -z` moves no hole.
    """
    normal = [float(value) for value in axis or (0, 0, 1)]
    main = max((2, 0, 1), key=lambda i: abs(normal[i]))
    size = math.copysign(math.hypot(*normal), normal[main])
    normal = [value / size for value in normal]
    first = (main + 1) % 3
    u = unit([(i == first) - normal[first] * normal[i] for i in range(3)])
    v = cross(normal, u)
    centre = point_of(circle.centre) if circle.centre else (_ZERO, _ZERO, _ZERO)
    start = float(circle.start.value) if circle.start else 0.0
    for member in range(count):
        angle = math.radians(start + 360 * member / count)
        radial = (round(math.cos(angle) * u[i] + math.sin(angle) * v[i], 15) for i in range(3))
        x, y, z = (
            origin + circle.diameter.value / 2 * Decimal(repr(along))
            for origin, along in zip(centre, radial, strict=True)
        )
        yield x, y, z


def unit(vector: Given) -> Coordinates:
    length = math.hypot(*vector) or 1
    return [float(value) / length for value in vector]


def parallel(first: Vector | None, second: Vector | None) -> bool:
    """Within a tenth of a degree or so, either way round."""
    return first is not None and second is not None and math.hypot(*_off(first, second)) < 2e-3


def _off(vector: Given, normal: Given) -> list[float]:
    """What is left of a unit vector in the plane with this normal."""
    v, n = unit(vector), unit(normal)
    share = dot(v, n)
    return [a - share * b for a, b in zip(v, n, strict=True)]


def extent_of(node: tree.Feature, shape: Shape, problems: list[Problem]) -> Extent | None:
    normal, along = vector_of(node.direction), vector_of(node.lengthwise)
    if node.lengthwise and parallel(along, normal):
        message = "`along` must lie in the face, and this is the face's normal"
        problems.append(Problem("geometry-misplaced", node.lengthwise.span, message))
        return None
    if node.outline is None:
        return None
    if shape not in (Shape.PLANE, Shape.WIDTH):
        message = "`extent` is the outline of a plane, or of the faces of a slot or tab"
        problems.append(Problem("geometry-misplaced", node.outline.span, message))
        return None
    candidates = [_off(each, normal or _AXES[2]) for each in ([along] if along else _AXES)]
    if along and not normal:
        candidates = [[float(c) for c in along]]
    x, y, z = unit(max(candidates, key=lambda each: round(math.hypot(*each), 9)))
    sides = node.outline.sides
    return Extent((sides[0].value, sides[-1].value), len(sides) == 1, (x, y, z))


def targets_of(node: tree.Feature, problems: list[Problem]) -> tuple[Target, ...]:
    if node.targets and not node.label:
        message = "only a datum has `targets`: begin the line with `datum A:`"
        problems.append(Problem("geometry-misplaced", node.targets[0].span, message))
    return tuple(
        Target(point_of(t.point), t.diameter.value if t.diameter else None, vector_of(t.normal))
        for t in node.targets
    )


def ends_of(
    feature: Feature, named: Mapping[str, Feature], problems: list[Problem]
) -> tuple[End, End] | None:
    """The two features or members that a distance or an angle is between."""
    if (members := feature.node.between) is None:
        return None
    span = members[0].span.to(members[1].span)
    if feature.shape is not Shape.DIMENSION or feature.kind in ("edge", "chamfer"):
        message = "`between` goes on a `linear` or an `angle`, as in `linear 60 between p q`"
        problems.append(Problem("geometry-misplaced", span, message))
        return None
    first, second = (_end(member, named, problems) for member in members)
    if first and first == second:
        problems.append(Problem("between-unresolved", span, "the two ends are the same"))
        return None
    return (first, second) if first and second else None


def _end(member: tree.Member, named: Mapping[str, Feature], problems: list[Problem]) -> End | None:
    name = member.name
    stem, _, number = name.rpartition(".")
    feature = named.get(name) or named.get(stem)
    if feature is None:
        message = f"no feature is called `{name}`"
    elif feature.shape is Shape.DIMENSION:
        message = f"`{name}` is a dimension, and has no surface or centre to measure from"
    elif name in named and feature.count == 1:
        return End(name, 0)
    elif name in feature.members:
        return End(stem, int(number) - 1)
    else:
        choice = " to ".join(dict.fromkeys(f"`{feature.members[i]}`" for i in (0, -1)))
        message = f"name one member of `{feature.title}`: {choice}"
    problems.append(Problem("between-unresolved", member.span, message))
    return None
