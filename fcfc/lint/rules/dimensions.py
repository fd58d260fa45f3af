"""Distances and angles between features, and zones that lie across a direction."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fcfc.lint.facts import stated_shape
from fcfc.lint.nominal import ANGLE, AXIAL, DISTANCE, PLANAR, acute, heading, off_line, tilt
from fcfc.lint.registry import ERROR, INFERRED, WARNING, Finding, Findings, rule
from fcfc.lint.wording import characteristic, kind
from fcfc.model.nominal import unit
from fcfc.model.resolved import Feature, Frame, Shape, Size, Spec
from fcfc.standards.characteristics import ORIENTATION
from fcfc.standards.characteristics import Characteristic as C
from fcfc.syntax.wording import trimmed
from fcfc.vectors import cross, dot, minus


class _End(NamedTuple):
    feature: Feature
    member: int

    @property
    def name(self) -> str:
        return f"`{self.feature.members[self.member]}`"


def _dimensions(spec: Spec) -> Iterator[tuple[Feature, _End, _End]]:
    for feature in spec.features:
        if feature.between:
            first, second = (_End(spec.titled[end.title], end.member) for end in feature.between)
            yield feature, first, second


def _angular(dimension: Feature) -> bool:
    return dimension.kind == "angle" or any(size.angular for size in dimension.sizes)


def _obstacle(dimension: Feature, first: _End, second: _End) -> tuple[str, str] | None:
    """Why there is nothing to measure, and what to write."""
    angle = _angular(dimension)
    for end in (first, second):
        feature = end.feature
        if feature.shape is Shape.SURFACE:
            return f"{end.name} has no centre and no plane", "locate it with a profile frame"
        if angle and feature.shape is Shape.SPHERE:
            return f"{end.name} is a sphere, which has no direction", "name a face or an axis"
        axis = heading(feature) if feature.shape in AXIAL else None
        if not angle and axis and dimension.direction and acute(axis, dimension.direction) < ANGLE:
            message = f"the axis of {end.name} runs along this distance, so it has no place on it"
            return message, "name the face where it ends"
    between = tilt(first.feature, second.feature) or 0
    if not angle and between > ANGLE and {first.feature.shape, second.feature.shape} <= {*PLANAR}:
        message = f"{first.name} and {second.name} meet at {round(between, 1):g}°"
        return f"{message}, so they have no distance", "write `angle`, or name parallel faces"
    return None


@rule("between-has-no-measure", ERROR, INFERRED, "ISO 14405-2", essential=True)
def between_has_no_measure(spec: Spec) -> Findings:
    """A distance lies between two centres or parallel faces, an angle between faces or axes.

    Wrong: f: plane normal +z
           g: plane normal +x
           d: linear 20 ±0.1 between f g
    Right: f: plane normal +z
           g: plane normal +x
           a: angle 90° ±0.5° between f g
    """
    for dimension, first, second in _dimensions(spec):
        if found := _obstacle(dimension, first, second):
            yield Finding(dimension.node.head, *found)


def _distance(dimension: Feature, first: _End, second: _End) -> float | None:
    """As the nominal geometry has it, where that leaves no doubt."""
    ends = (first.feature, second.feature)
    if not all(end.locations for end in ends):
        return None
    offset = minus(first.feature.locations[first.member], second.feature.locations[second.member])
    normals, axes = (
        [heading(end) for end in ends if end.shape in kinds] for kinds in (PLANAR, AXIAL)
    )
    if None in normals or any(end.shape is Shape.UNKNOWN for end in ends):
        return None
    lines = [axis for axis in axes if axis]
    along = dimension.direction or (normals[0] if normals else None)
    if along:
        askew = [acute(along, n) for n in normals if n] + [90 - acute(along, a) for a in lines]
        return None if max(askew, default=0) > ANGLE else abs(dot(offset, unit(along)))
    if len(lines) == 2 and acute(lines[0], lines[1]) > ANGLE:
        return abs(dot(offset, unit(cross(lines[0], lines[1]))))
    return off_line(offset, lines[0]) if lines else math.hypot(*offset)


def _admits(size: Size, value: float, slack: float) -> bool:
    known = [float(each) for each in (size.nominal, size.lower, size.upper) if each is not None]
    if not known:  # an auxiliary or exact range has neither a nominal nor limits
        return True
    lower = -math.inf if size.lower is None and size.upper is not None else min(known)
    upper = math.inf if size.upper is None and size.lower is not None else max(known)
    return lower - slack <= value <= upper + slack


@rule("between-contradicts-geometry", WARNING, INFERRED, "ISO 14405-2")
def between_contradicts_geometry(spec: Spec) -> Findings:
    """A part made exactly to its nominal places meets the distances and angles between them.

    Wrong: p: hole ⌀8 H7 at (0, 0)
           q: hole ⌀8 H7 at (60, 25)
           d: linear 60 ±0.1 between p q
    Right: p: hole ⌀8 H7 at (0, 0)
           q: hole ⌀8 H7 at (60, 25)
           d: linear 60 ±0.1 between p q along x
    """
    for dimension, first, second in _dimensions(spec):
        if not dimension.sizes or _obstacle(dimension, first, second):
            continue
        size, help = dimension.sizes[0], "correct the dimension or the geometry"
        if _angular(dimension):
            found = tilt(first.feature, second.feature)
            if found is None or any(
                _admits(size, each, ANGLE)
                for each in (found, 180 - found, 180 + found, 360 - found)
            ):
                continue
            nominally = f"at {round(found, 2):g}° to each other"
        else:
            found = _distance(dimension, first, second)
            if found is None or _admits(size, found, DISTANCE):
                continue
            nominally = f"{trimmed(found, 4)} apart"
            if not (dimension.direction or {first.feature.shape, second.feature.shape} & {*PLANAR}):
                help += "; for one direction only, add `along x` or the like"
        message = f"{first.name} and {second.name} are nominally {nominally}"
        yield Finding(size.node.span if size.node else dimension.node.head, message, help)


_DIRECTED = ORIENTATION | {C.POSITION, C.SYMMETRY, C.COAXIALITY, C.STRAIGHTNESS}
_DROP = "remove `across`"


@rule("across-misplaced", ERROR, INFERRED, "ISO 1101", essential=True)
def across_misplaced(frame: Frame, spec: Spec) -> Findings:
    """`across` gives the normal of a zone of two planes, which must be able to hold the feature.

    So it stands square to an axis, and along the normal of a face or the length of a slot.
    On the line profile of a `surface` it is the normal of the sections.

    Wrong: hole ⌀8 H7 at (30, 20); POS 0.4 A B C across z
    Right: hole ⌀8 H7 at (30, 20); POS 0.4 A B C across x
    """
    if frame.across is None or frame.row.across is None:
        return
    feature, span = frame.feature, frame.row.across.span
    own = heading(feature)
    if frame.characteristic is C.LINE_PROFILE and feature.shape is Shape.SURFACE:
        return
    if frame.characteristic not in _DIRECTED:
        yield Finding(span, f"the zone of {characteristic(frame)} takes no direction", _DROP)
    elif shape := frame.zone.shape:
        yield Finding(
            span, f"a {shape} zone is the same every way", f"remove the {shape}, or `across`"
        )
    elif own and feature.shape in AXIAL:
        if (lean := 90 - acute(own, frame.across)) > ANGLE:
            message = (
                f"the axis runs at {round(lean, 1):g}° to these planes, so it would leave them"
            )
            yield Finding(span, message, "give a direction square to the axis")
    elif own and stated_shape(feature) in PLANAR and frame.characteristic is not C.STRAIGHTNESS:
        ways = (own, feature.lengthwise or own)
        if all(acute(way, frame.across) > ANGLE for way in ways):
            help = _DROP
            if feature.shape is Shape.WIDTH:
                help += "; to locate its ends, give its length, as in `10 X 30 across y along x`"
            yield Finding(span, f"{kind(feature)} has no faces across this direction", help)
