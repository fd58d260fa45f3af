"""A member's points with their short waves taken out. Each moves only along the normal."""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, remembered
from fcfc.check.branching import Undecidable
from fcfc.check.extraction.elements import (
    element,
    face_sides,
    nominal_direction,
    one_section,
    own_points,
    settled_fit,
)
from fcfc.check.extraction.lines import face_lines, generators, one_line
from fcfc.check.extraction.sections import face_circles, measured, sections
from fcfc.check.nominal import FLAT_SHAPES, Member
from fcfc.geometry import fits, gaussian
from fcfc.geometry.arrays import Floats, Ints, Mask, angles_of, dot, norm, unit
from fcfc.model.filters import Gaussian
from fcfc.model.resolved import Shape


class Filtered(NamedTuple):
    points: Floats
    missed: Mask  # (parts,): some or all of the points are as they were measured,
    why: str  # for this reason
    form: Floats  # (parts,): the range of the heights, which bounds what a filter could do


class _Unrolled(NamedTuple):
    """A surface laid flat, in cut-offs. The points of each label are filtered on their own."""

    places: Floats  # (parts, points, 1 or 2)
    heights: Floats
    normals: Floats  # as measured
    labels: Ints | None = None
    turn: Floats | None = None  # (parts,): after this the first coordinate repeats


@remembered
def with_filters(batch: Batch, wanted: frozenset[tuple[Member, Gaussian]]) -> Batch:
    clouds = {m: batch.cloud(m)._replace(points=filtered(batch, m, f).points) for m, f in wanted}
    return evolve(batch, measured={**batch.measured, **clouds}) if clouds else batch


def reaches(batch: Batch, member: Member, wanted: Gaussian) -> bool:
    """Whether a default has a say: it is for points, and undulations are for what is round."""
    shapes = (Shape.CYLINDER, *(FLAT_SHAPES if wanted.length else ()))
    return isinstance(batch.measured.get(member), Cloud) and member.shape in shapes


@remembered
def filtered(batch: Batch, member: Member, wanted: Gaussian) -> Filtered:
    points = batch.cloud(member).points
    try:
        flat = _unrolled(batch, member, wanted)
    except Undecidable as bar:
        return Filtered(points, np.ones(len(batch), bool), str(bar), batch.constant(np.inf))
    change, missed = np.zeros(points.shape[:2]), np.zeros(len(batch), bool)
    for part, labels in enumerate(change.astype(np.intp) if flat.labels is None else flat.labels):
        order = labels.argsort(kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
            places, heights = flat.places[part, own], flat.heights[part, own]
            index = np.arange(len(own))
            if flat.turn is not None:
                places, index = gaussian.closed(places, flat.turn[part])
            if gaussian.spacing(places) > 1.05 / thresholds.PER_CUTOFF:
                missed[part] = True
            else:
                change[part, own] = gaussian.smoothed(places, heights[index])[: len(own)] - heights
    why = f"its points are too sparse: measure {thresholds.PER_CUTOFF} or more to each cut-off"
    moved = points + change[..., None] * flat.normals
    return Filtered(moved, missed, why, np.ptp(flat.heights, axis=1))


def _unrolled(batch: Batch, member: Member, wanted: Gaussian) -> _Unrolled:
    length = wanted.length and wanted.length / member.millimetres
    if member.shape is Shape.CYLINDER:
        return _cylinder(batch, member, wanted, length)
    if member.shape not in FLAT_SHAPES:
        raise Undecidable(f"a {member.shape} is not filtered")
    if member.shape is Shape.PLANE and length and settled_fit(batch, member).coverage != "full":
        return _line(batch, member, length)
    local, normals = own_points(batch, member), element(batch, member).direction[:, None]
    if not length:
        assert wanted.undulations
        local = local - np.pad(fits.ball(local[..., :2])[0], ((0, 0), (0, 1)))[:, None]
        if (cut := face_circles(local)).blur is not None:
            raise Undecidable("undulations are counted on circles: probe the face in circles")
        turn, labels = batch.constant(wanted.undulations), cut.pieces.labels(local.shape[1])
        return _Unrolled(_round(local, turn), local[..., 2], normals, labels, turn)
    if member.shape is Shape.WIDTH:
        side = face_sides(batch, member)
        heights = local[..., 2] - side * element(batch, member).size[:, None] / 2
        return _Unrolled(local[..., :2] / length, heights, normals, side.astype(np.intp))
    if wanted.by_line and (lines := face_lines(batch, member)) and not lines.both_ways:
        return _Unrolled(lines.laid_out[..., :1] / length, local[..., 2], normals, lines.labels)
    return _Unrolled(local[..., :2] / length, local[..., 2], normals)


def _line(batch: Batch, member: Member, length: float) -> _Unrolled:
    """A face's only line."""
    points, (local, upright) = batch.cloud(member).points, one_line(batch, member)
    if not upright:
        raise Undecidable("one line does not show which way the face looks: give its `normal`")
    nominal, along = nominal_direction(batch, member), fits.line(points).direction
    normals = unit(nominal - dot(nominal, along)[:, None] * along)
    return _Unrolled(local[..., :1] / length, local[..., 2], normals[:, None])


def _cylinder(batch: Batch, member: Member, wanted: Gaussian, length: float | None) -> _Unrolled:
    local, axis = own_points(batch, member), element(batch, member)
    radii = norm(local[..., :2])

    def outward(spokes: Floats) -> Floats:
        return measured(batch, member, unit(spokes * (1, 1, 0))) - axis.centre[:, None]

    if length and wanted.by_line:
        labels = generators(batch, member).labels
        return _Unrolled(local[..., 2:] / length, radii, outward(local), labels)
    turn = _turn(batch, axis.size, wanted, length)
    if length and not one_section(batch, member):
        places = np.concatenate([_round(local, turn), local[..., 2:] / length], axis=2)
        return _Unrolled(places, radii, outward(local), turn=turn)
    cut = sections(batch, member)
    labels = cut.circles.pieces.labels(local.shape[1])
    spokes = cut.circles.local - cut.middles[labels]  # so that no section's centre moves
    return _Unrolled(_round(spokes, turn), norm(spokes[..., :2]), outward(spokes), labels, turn)


def _turn(batch: Batch, size: Floats, wanted: Gaussian, length: float | None) -> Floats:
    """Cut-offs in a revolution. A length alone is measured round the circumference too."""
    if wanted.undulations or not length:
        return batch.constant(wanted.undulations or 0)
    return (np.pi * size / length).clip(thresholds.LEAST_UNDULATIONS)


def _round(spokes: Floats, turn: Floats) -> Floats:
    """Each point's place round the axis in cut-offs, (parts, points, 1)."""
    return np.asarray(angles_of(spokes) / (2 * np.pi) * turn[:, None])[..., None]
