"""Points, directions and lengths that contradict the feature or its frames."""

import math
from collections.abc import Iterator
from itertools import pairwise

from fcfc.lint.nominal import ANGLE, AXIAL, DISTANCE, heading, off_line, tilt
from fcfc.lint.registry import ERROR, INFERRED, NOTE, WARNING, Finding, Findings, problems, rule
from fcfc.lint.wording import characteristic, kind
from fcfc.model.nominal import parallel, unit
from fcfc.model.resolved import Feature, Frame, Shape, Spec, Vector
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax import tree
from fcfc.vectors import Coordinates, dot, minus

_KEYWORDS = {
    **dict.fromkeys(AXIAL, ("along", "its axis")),
    Shape.WIDTH: ("across", "the normal of its faces"),
    Shape.PLANE: ("normal", "the direction out of the material"),
}


@rule("count-mismatch", ERROR, essential=True)
def count_mismatch(spec: Spec) -> Findings:
    """`at` gives one point for each member, and a count in a note agrees with the feature's.

    Wrong: 4x hole ⌀8 H7 at (0, 0) (50, 0)
    Right: 2x hole ⌀8 H7 at (0, 0) (50, 0)
    """
    return problems(spec, "count-mismatch")


@rule("members-coincide", ERROR, essential=True)
def members_coincide(feature: Feature, spec: Spec) -> Findings:
    """No two members of a feature stand at the same point.

    Wrong: 2x hole ⌀8 H7 at (50, 30) (50, 30)
    Right: 2x hole ⌀8 H7 at (50, 30) (-50, 30)
    """
    seen: dict[Vector, int] = {}
    pairs = zip(feature.locations, feature.node.at, strict=False)
    for number, (location, point) in enumerate(pairs, start=1):
        if (first := seen.setdefault(location, number)) != number:
            yield Finding(point.span, f"members {first} and {number} are at the same point")


@rule("point-decimal-comma", WARNING)
def point_decimal_comma(feature: Feature, spec: Spec) -> Findings:
    """In a point, a comma parts coordinates unless a semicolon does.

    Wrong: hole ⌀8 H7 at (50,5, 30)
    Right: hole ⌀8 H7 at (50,5; 30)
    """
    for point in _points(feature.node):
        if len(point.coordinates) < 3:
            continue
        pairs = list(pairwise(point.coordinates))
        tight = [(a, b) for a, b in pairs if b.span.start - a.span.end == 1]
        if len(tight) == 1 and all(c.number.text.lstrip("+-").isdigit() for c in tight[0]):
            whole, fraction = (coordinate.number.text for coordinate in tight[0])
            if fraction.isdigit():
                yield Finding(
                    point.span,
                    f"`{whole},{fraction}` is read as two coordinates, {whole} and {fraction}",
                    f"write {whole}.{fraction}, or part the coordinates with semicolons",
                )


def _points(node: tree.Feature) -> Iterator[tree.Point]:
    yield from node.at
    yield from (target.point for target in node.targets)
    if node.circle and node.circle.centre:
        yield node.circle.centre
    directions = [node.direction, node.lengthwise, *(target.normal for target in node.targets)]
    directions += [row.across for frame in node.frames for row in frame.rows]
    yield from (each.vector for each in directions if each and isinstance(each.vector, tree.Point))


@rule("geometry-not-for-kind", ERROR, essential=True)
def geometry_not_for_kind(feature: Feature, spec: Spec) -> Findings:
    """An axis runs `along`, a width lies `across` and a plane has a `normal`.

    The words are not interchangeable: a slot that runs along x lies across y. Only an angle has a
    `side`, and only a member's point can carry a tolerance.

    Wrong: slot 10 +0.1/0 at (0, 0) along x
    Right: slot 10 +0.1/0 at (0, 0) across y
    """
    node = feature.node
    if node.direction and feature.shape in _KEYWORDS:
        keyword, meaning = _KEYWORDS[feature.shape]
        if node.direction.keyword != keyword:
            message = f"`{node.direction.keyword}` has no meaning for {kind(feature)}"
            yield Finding(node.direction.span, message, f"give {meaning} with `{keyword}`")
    if node.shorter_side and not (node.kind == "angle" or any(s.angular for s in feature.sizes)):
        yield Finding(node.shorter_side.span, "only an angle has a `side`", "use `length`")
    for point in list(_points(node))[len(node.at) :]:
        if any(coordinate.tolerance for coordinate in point.coordinates):
            yield Finding(point.span, "only a point after `at` can have a tolerance")


@rule("length-not-positive", ERROR, essential=True)
def length_not_positive(feature: Feature, spec: Spec) -> Findings:
    """A diameter, a width, a length, a target area and a bolt circle are greater than zero.

    Wrong: hole ⌀8 H7 at (0, 0) length 0
    Right: hole ⌀8 H7 at (0, 0) length 12
    """
    node = feature.node
    lengths = [node.length, node.shorter_side, node.circle and node.circle.diameter]
    lengths += [target.diameter for target in node.targets]
    for number in lengths:
        if number and not number.value:
            yield Finding(number.span, "this length must be greater than zero")
    if not feature.of_size:
        return
    for size in feature.sizes:
        if size.node and size.quantity in ("size", "length") and size.nominal == 0:
            yield Finding(size.node.nominal.span, "a size must be greater than zero")


@rule("location-by-deviations", NOTE, INFERRED, "ISO 14405-2")
def location_by_deviations(feature: Feature, spec: Spec) -> Findings:
    """Coordinates with ± name no datums and give a square zone; position says what is meant.

    Wrong: hole ⌀10 +0.1/0 at (50 ±0.15, 30 ±0.15)
    Right: hole ⌀10 +0.1/0 at (50, 30); POS ⌀0.3 A B C
    """
    for point in feature.node.at:
        for coordinate in point.coordinates:
            if coordinate.tolerance:
                help = "`fcfc convert` proposes a position frame; keep only one of the two"
                yield Finding(point.span, "this location is toleranced by deviations", help)
                return


def _tilt(frame: Frame, datum: Feature) -> str | None:
    between = tilt(frame.feature, datum) or 0
    wanted = 90 if frame.characteristic is Characteristic.PERPENDICULARITY else 0
    return f"at {round(between, 1):g}° to it" if abs(between - wanted) > ANGLE else None


def _off_axis(frame: Frame, datum: Feature) -> str | None:
    if datum.shape not in AXIAL or frame.feature.shape not in AXIAL:
        return None
    offsets = _offsets(frame.feature, datum)
    distance = max((off_line(d, datum.direction or ()) for d in offsets), default=0)
    reach = max((math.hypot(*d) for d in offsets), default=0)
    off = distance > DISTANCE + reach * 1e-4
    return _tilt(frame, datum) or (f"{distance:.4g} off its axis" if off else None)


def _off_plane(frame: Frame, datum: Feature) -> str | None:
    if datum.shape is not Shape.WIDTH or frame.feature.count > 1:
        return None
    normal = unit(datum.direction or ())
    distance = max((abs(dot(d, normal)) for d in _offsets(frame.feature, datum)), default=0)
    off = distance > DISTANCE
    return _tilt(frame, datum) or (f"{distance:.4g} off its median plane" if off else None)


_COMPARISONS = {
    Characteristic.PARALLELISM: _tilt,
    Characteristic.PERPENDICULARITY: _tilt,
    Characteristic.COAXIALITY: _off_axis,
    Characteristic.SYMMETRY: _off_plane,
}


def _offsets(feature: Feature, datum: Feature) -> list[Coordinates]:
    return [minus(place, origin) for origin in datum.locations for place in feature.locations]


@rule("geometry-contradicts-frame", ERROR, INFERRED, "ISO 1101", essential=True, on=_COMPARISONS)
def geometry_contradicts_frame(frame: Frame, spec: Spec) -> Findings:
    """What is toleranced as parallel, perpendicular, coaxial or symmetric is nominally so.

    Wrong: datum A: plane normal -z
           hole ⌀8 H7 at (0, 0, 20) along x; PERP ⌀0.1 A
    Right: datum A: plane normal -z
           hole ⌀8 H7 at (0, 0, 20) along x; PAR 0.1 A
    """
    compare = _COMPARISONS[frame.characteristic]
    of_ends = parallel(frame.across, frame.feature.lengthwise)
    if of_ends or not (frame.datums and heading(frame.feature)):
        return
    member = frame.datums[0].members[0]
    datum = member.feature
    # Several features together make a datum of another kind than each of them.
    single = len(frame.datums[0].members) == 1 and datum and datum.count == 1
    if datum and single and heading(datum) and (found := compare(frame, datum)):
        default = not (frame.feature.node.direction and datum.node.direction)
        yield Finding(
            frame.span,
            f"{characteristic(frame)} to {member.label}, but the feature is nominally {found}",
            "correct the geometry or the characteristic"
            + ("; without `along`, an axis is along +z" if default else ""),
        )
