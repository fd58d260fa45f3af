"""One face, edge or curve of a model, as the piece of a simple surface that it is."""

from collections.abc import Iterator

from attrs import frozen

from fcfc.readers.specs.cad.members import Form
from fcfc.readers.specs.step.part21 import Entity, Malformed
from fcfc.vectors import Vector, along, dot, middle, minus, scaled, unit

_FORMS: dict[str, Form] = {
    "PLANE": "plane",
    "CYLINDRICAL_SURFACE": "cylinder",
    "CONICAL_SURFACE": "cone",
    "SPHERICAL_SURFACE": "sphere",
}
_Z: Vector = (0.0, 0.0, 1.0)


@frozen
class Patch:
    id: int
    form: Form
    is_face: bool = False
    side: str = ""
    point: Vector = (0.0, 0.0, 0.0)  # a plane's middle, a sphere's centre, a point of an axis
    direction: Vector = _Z  # an axis, or a plane's normal out of the material
    radius: float = 0.0
    extent: tuple[float, float] = (0.0, 0.0)  # along the axis, from `point`
    semi_angle: float = 0.0  # of a cone, in degrees; 0 if the file gives its angles no unit


def patch_of(item: Entity, scale: float, degrees: float) -> Patch:
    """`scale` and `degrees` are the file's units of length and of angle."""
    return _face(item, scale, degrees) if item.is_a("FACE_SURFACE") else _wire(item, scale)


def _face(face: Entity, scale: float, degrees: float) -> Patch:
    surface = face.one("surface")
    form = next((form for name, form in _FORMS.items() if surface.is_a(name)), None)
    if form is None:
        return Patch(face.id, "surface", True)
    origin, axis = _placement(surface, scale)
    # A surface of revolution's own normal points away from its axis; a face's, out of the material.
    outward = face.text("same_sense") == "T"
    corners = [point for edge in _edges(face) for point in _landmarks(edge, scale)] or [origin]
    if form == "plane":
        centre = middle(corners)
        centre = along(centre, axis, -dot(minus(centre, origin), axis))
        return Patch(face.id, form, True, "", centre, axis if outward else scaled(axis, -1))
    side = "external" if outward else "internal"
    radius = _length(surface, "radius", scale)
    semi_angle = surface.bounded(surface.number("semi_angle")) * degrees if form == "cone" else 0.0
    extent = _extent(corners, origin, axis)
    return Patch(face.id, form, True, side, origin, axis, radius, extent, semi_angle)


def _wire(item: Entity, scale: float) -> Patch:
    """A circle stands for a cylinder: a hole's edge, or the wire frame that depicts a thread."""
    curves = item.all("elements") if item.is_a("GEOMETRIC_SET") else [item]
    circle = next((basis for curve in curves if (basis := _basis(curve)).is_a("CIRCLE")), None)
    if circle is None:
        return Patch(item.id, "unknown")
    origin, axis = _placement(circle, scale)
    points = [point for curve in curves for point in _landmarks(curve, scale)] or [origin]
    radius = _length(circle, "radius", scale)
    return Patch(
        item.id, "cylinder", False, "", origin, axis, radius, _extent(points, origin, axis)
    )


def _extent(points: list[Vector], origin: Vector, axis: Vector) -> tuple[float, float]:
    heights = [dot(minus(point, origin), axis) for point in points]
    return min(heights), max(heights)


def _edges(face: Entity) -> Iterator[Entity]:
    for bound in face.all("bounds"):
        for edge in bound.one("loop").all("edges"):
            yield edge.one("edge")


def _basis(curve: Entity) -> Entity:
    for _ in range(3):  # an edge of a surface curve of a trimmed curve
        if curve.has("curve"):
            curve = curve.one("curve")
    return curve


def _landmarks(curve: Entity, scale: float) -> Iterator[Vector]:
    """Points that show where an edge or trimmed curve lies: its ends, or a full circle's centre."""
    basis = _basis(curve)
    if curve.is_a("EDGE_CURVE"):
        start, end = curve.one("start"), curve.one("end")
        if start is not end or not basis.is_a("CIRCLE"):
            yield from (_point(vertex.one("point"), scale) for vertex in (start, end))
            return
    if basis.is_a("CIRCLE"):
        yield _placement(basis, scale)[0]
    elif basis.is_a("LINE") and curve.is_a("TRIMMED_CURVE"):
        vector = basis.one("vector")
        step = scaled(direction_of(vector.one("direction")), _length(vector, "magnitude", scale))
        yield from (_point(point, scale) for point in curve.all("start") + curve.all("end"))
        for parameter in curve.numbers("start") + curve.numbers("end"):
            yield along(_point(basis.one("point"), scale), step, curve.bounded(parameter))


def _placement(entity: Entity, scale: float) -> tuple[Vector, Vector]:
    return placement(entity.one("position"), scale)


def placement(position: Entity, scale: float) -> tuple[Vector, Vector]:
    axis = direction_of(position.one("axis")) if position.has("axis") else _Z
    return _point(position.one("location"), scale), axis


def _point(entity: Entity, scale: float) -> Vector:
    if len(coordinates := entity.numbers("coordinates")) != 3:
        raise Malformed(f"{entity} does not have three coordinates")
    x, y, z = (entity.bounded(value * scale) for value in coordinates)
    return x, y, z


def direction_of(entity: Entity) -> Vector:
    if (direction := unit(_point(entity, 1.0))) is None:
        raise Malformed(f"{entity} is a direction of no length")
    return direction


def _length(entity: Entity, attribute: str, scale: float) -> float:
    return entity.bounded(abs(entity.number(attribute)) * scale)
