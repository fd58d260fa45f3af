"""Whether a model's distance, angle or radius means what the language's form would.

Files seldom say from where to where a dimension runs. So a form is written only if, worked out on
the nominal features, it gives the value that the file states.
"""

import math

from fcfc.readers.specs.cad.members import Member
from fcfc.vectors import Vector, along, cross, dot, minus, norm, parallel

_ROUNDING = 1e-3  # between a stated value and the model's, in the spec's unit or in degrees
_FLAT = ("plane", "width")
_CENTRED = ("cylinder", "sphere")

#: A dimension's nominal and limits, such as it has.
Stated = tuple[float, ...]


def _admits(stated: Stated, value: float | None) -> bool:
    return value is not None and min(stated) - _ROUNDING <= value <= max(stated) + _ROUNDING


def is_distance(stated: Stated, a: Member, b: Member, direction: Vector | None) -> bool:
    """Between centres and faces, in the given direction or else the shortest way."""
    if a is b or not (a.at and b.at) or not {a.form, b.form} <= {*_FLAT, *_CENTRED}:
        return False
    step = minus(b.at, a.at)
    normals = [m.direction for m in (a, b) if m.form in _FLAT and m.direction]
    axes = [m.direction for m in (a, b) if m.form == "cylinder" and m.direction]
    if way := direction or next(iter(normals), None):
        square = all(abs(dot(way, axis)) < 1e-6 for axis in axes)
        facing = all(parallel(way, normal) for normal in normals)
        return square and facing and _admits(stated, abs(dot(step, way)))
    if axes:
        step = along(step, axes[0], -dot(step, axes[0]))
    # Where one coordinate of the step would do as well, the file may mean that.
    partial = any(_admits(stated, abs(x)) and norm(step) - abs(x) > _ROUNDING for x in step)
    aligned = all(parallel(axes[0], axis) for axis in axes)
    return aligned and not partial and _admits(stated, norm(step))


def is_angle(stated: Stated, a: Member, b: Member, seen_along: Vector | None = None) -> bool:
    """Between faces or axes. An angle in a view counts only if the view shows it true."""
    forms = {a.form, b.form}
    if a is b or not (a.direction and b.direction) or not forms <= {*_FLAT, "cylinder", "cone"}:
        return False
    if seen_along and any(abs(dot(seen_along, d)) > 1e-6 for d in (a.direction, b.direction)):
        return False
    sine, cosine = norm(cross(a.direction, b.direction)), abs(dot(a.direction, b.direction))
    acute = math.degrees(math.atan2(sine, cosine))
    acute = acute if (a.form in _FLAT) == (b.form in _FLAT) else 90 - acute
    return _admits(stated, acute) or _admits(stated, 180 - acute)


def is_radius(stated: Stated, prefix: str, members: tuple[Member, ...]) -> bool:
    form = {"R": "cylinder", "SR": "sphere"}.get(prefix)
    return bool(members) and all(
        m.form == form and m.side and not m.thread and _admits(stated, (m.size or math.inf) / 2)
        for m in members
    )


def is_included_angle(stated: Stated, members: tuple[Member, ...]) -> bool:
    return bool(members) and all(m.form == "cone" and _admits(stated, m.angle) for m in members)
