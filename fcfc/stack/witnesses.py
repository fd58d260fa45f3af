"""The parts of a worst case, as measurement files."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from fcfc.geometry.arrays import Floats, cross, triad, unit
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape, Size
from fcfc.stack.elements import Element
from fcfc.stack.motions import REACH
from fcfc.stack.parts import ConformingPart
from fcfc.stack.places import circle
from fcfc.stack.programme import Optimum

_AROUND, _LEVELS = 24, np.linspace(-1, 1, 5)
_PATCH = 2.0  # mm: half the side of a face that has no `extent`
Row = tuple[str, str, str, str, str, str]


def measurement_files(
    parts: Iterable[ConformingPart], optimum: Optimum, facing: Mapping[Element, Floats]
) -> dict[str, str]:
    """`facing` is the direction in which a member's form is at its worst, where that matters."""
    return {part.part.name: _file(part, optimum, facing) for part in parts}


def _file(part: ConformingPart, optimum: Optimum, facing: Mapping[Element, Floats]) -> str:
    rows = [
        row
        for own in part.elements.values()
        for e in own
        for row in _rows(part, e, optimum, facing.get(e))
    ]
    width = 6 if any(row[4] for row in rows) else 4
    text = io.StringIO()
    header = ("feature", "x", "y", "z", "characteristic", "value")
    csv.writer(text, lineterminator="\n").writerows(row[:width] for row in (header, *rows))
    return text.getvalue()


def _rows(
    part: ConformingPart, element: Element, optimum: Optimum, facing: Floats | None
) -> Iterator[Row]:
    """What points cannot show is given as a value in the middle of its limits."""
    feature, name = element.feature, element.feature.members[element.index]
    probed = not element.unplaced and (element.shape is Shape.PLANE or element.middle_size > 0)
    if probed:
        placed = _points(part, element, optimum, facing) - element.placement
        local = placed @ np.array(element.part.rotation)
        for x, y, z in local / element.millimetres(1):
            yield name, f"{x:.9f}", f"{y:.9f}", f"{z:.9f}", "", ""
    frames = part.spec.frames_of(feature)
    gauged = {feature.diameter, *(frame.diameter for frame in frames)}
    shown = "size" if probed or _measurable(part, element) else None
    for size in feature.sizes:
        asked = size.quantity in gauged or (size.node and size.quantity != shown)
        if asked and (middle := _middle(size)) is not None:
            yield name, "", "", "", size.quantity, f"{middle:.9f}"
    for frame in () if probed else frames:
        yield name, "", "", "", str(frame.characteristic), "0"
    for demand in feature.demands:
        yield name, "", "", "", "texture" if demand.parameter else "attribute", "OK"


def _measurable(part: ConformingPart, element: Element) -> bool:
    ends = part.ends(element.feature)
    return bool(ends) and not any(end.unplaced for end in ends)


def _middle(size: Size) -> float | None:
    limits = [float(x) for x in (size.lower, size.upper) if x is not None]
    return float(np.mean(limits)) if limits else None


def _points(
    part: ConformingPart, element: Element, optimum: Optimum, facing: Floats | None
) -> Floats:
    """A member that does not tilt keeps the direction of its gauge."""
    motion = np.array([optimum(each) for each in element.motion])
    shift = cross(motion[:3] / REACH, element.middle) + motion[3:]
    turn = motion[:3] if element.tilts else np.zeros(3)
    if not element.tilts and element in part.gauges:
        turn = np.array([optimum(each) for each in part.gauges[element][:3]])
    turn = turn @ element.hinges.T @ element.hinges / REACH
    turned = Pose.identity(1).moved(np.concatenate([turn, np.zeros(3)])[None])
    spokes = (_flat if element.flat else _round)(part, element, optimum, facing)
    return np.asarray(element.middle + element.drawn + shift + turned.turn(spokes[None])[0])


def _flat(
    part: ConformingPart, element: Element, optimum: Optimum, facing: Floats | None
) -> Floats:
    halves = element.halves if element.tilts else _PATCH * triad(element.direction)[:2]
    grid = np.array([(u, v) for u in _LEVELS for v in _LEVELS])
    if element.round:
        grid = np.vstack([circle(_AROUND), [(0, 0)]])
    dish = np.asarray(~grid.any(axis=1) if element.round else 1 - np.abs(grid).max(1) ** 2, float)
    sunk, bowed = (optimum(each) for each in (element.sunk, element.bowed))
    if element.shape is Shape.PLANE:
        return np.asarray(grid @ halves - (sunk * dish)[:, None] * element.direction)
    side = 1.0 if facing is None else np.sign(facing @ element.direction)
    bow = side * element.outward * (sunk / 2 + bowed) * (2 * dish - 1) * (facing is not None)
    half = (optimum(element.size) - element.outward * sunk * (facing is not None)) / 2
    return np.vstack(
        [grid @ halves + (bow + sign * half)[:, None] * element.direction for sign in (-1, 1)]
    )


def _round(
    part: ConformingPart, element: Element, optimum: Optimum, facing: Floats | None
) -> Floats:
    """Three hollows, with three lobes opposite, leave the centre of each section where it was."""
    size = optimum(element.size)
    if element.shape is Shape.SPHERE:
        ways = np.array(
            [(x, y, z) for x in (-1, 0, 1) for y in (-1, 0, 1) for z in (-1, 0, 1) if x or y or z]
        )
        return np.asarray(size / 2 * unit(ways))
    if element.outward < 0 and (largest := element.limits[1]) is not None:
        # Seen along its true axis, a hole that leans is narrower than its size.
        lean = math.hypot(*(optimum(each) for each in element.tilt)) / REACH
        size = max(size, min(size / math.cos(lean), (size + largest) / 2))
    sunk, lobed, bowed = (
        optimum(e) * (facing is not None) for e in (element.sunk, element.lobed, element.bowed)
    )
    first = element.axes[0] if facing is None else facing
    turns = 2 * np.pi * np.arange(_AROUND) / _AROUND
    second = cross(element.direction, first)
    spokes = np.outer(np.cos(turns), first) + np.outer(np.sin(turns), second)
    waves = np.cos(3 * turns) ** 9  # narrow, so that an envelope rests on what lies between
    radii = size / 2 - element.outward * waves * np.where(waves > 0, sunk, lobed)
    stations = (
        _LEVELS * element.length / 2 if element.length else _into_material(part, element, size)
    )
    bows = -element.outward * bowed * (2 * _LEVELS**2 - 1)
    return np.vstack(
        [
            radii[:, None] * spokes + z * element.direction + bow * first
            for z, bow in zip(stations, bows, strict=True)
        ]
    )


def _into_material(part: ConformingPart, element: Element, size: float) -> Floats:
    """With no `length`, a short stretch from `at`: for a hole, below a face that it opens on."""
    for face, *_ in part.elements.values():
        if face.shape is not Shape.PLANE or face.unplaced:
            continue
        cosine = float(face.direction @ element.direction)
        if abs(cosine) > 0.999 and abs((face.origin - element.origin) @ face.direction) < 1e-6:
            return np.asarray((_LEVELS + 1) * size / 4 * cosine * (element.outward or 1))
    return np.asarray((_LEVELS + 1) * size / 4)
