"""Straightness of the lines of a surface. Each line is laid out flat, as (station, 0, height)."""

import numpy as np
from attrs import evolve

from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.extraction import element
from fcfc.check.features.registration import registration
from fcfc.check.features.survey import need_points, survey
from fcfc.check.nominal import FIXED, FREE
from fcfc.check.outcome import Note
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.term import Request, Term, by_labels
from fcfc.geometry import fits
from fcfc.geometry.arrays import Floats, Ints, dot, norm, triad, unit
from fcfc.geometry.boundaries import Boundary, Keep
from fcfc.geometry.pieces import Pieces, clusters
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Shape

#: Rising, and tilting along the line.
_IN_PLANE = Freedoms(tuple(FIXED.locks[i] for i in (0, 2, 3, 4)))
_UP = np.array([[0.0, 0.0, 1.0]])


def line_elements(request: Request) -> Term:
    batch, _, member = request[:3]
    cloud = batch.cloud(member)
    need_points(member, cloud, 3, "straightness")
    if member.shape is Shape.CYLINDER:
        return _generators(request)
    if member.shape is not Shape.PLANE:
        raise request.refusal()
    if survey(batch, member).shows == "full":
        return _rows(request)
    return _one_line(request)


def _lines(request: Request, laid_out: Floats, labels: Ints | None, note: str) -> Term:
    term = evolve(_whole(request, laid_out, _UP), notes=[Note(note)], free=_IN_PLANE)
    if labels is not None:
        term.cuts.append(by_labels(labels))
    return term


def _laid_out(stations: Floats, heights: Floats) -> Floats:
    level = heights - heights.mean(axis=1, keepdims=True)
    return np.stack([stations, np.zeros_like(level), level], axis=2)


def _one_line(request: Request) -> Term:
    batch, _, member = request[:3]
    points = batch.cloud(member).points
    line = fits.line(points)
    local = line.local(points)
    require(np.ptp(local[..., 2], axis=1) > 0, f"the points of {member.name} coincide")
    pose = registration(batch).pose
    normal = member.direction @ pose.rotation
    slant = dot(normal, line.direction)
    height = (pose.carry(line.centre) - member.origin) @ member.direction
    in_place = (np.abs(slant) < 0.05) & (np.abs(height) * member.millimetres < 5)
    if member.oriented and uniform(in_place):
        normal = unit(normal - slant[:, None] * line.direction)
        heights, beside = (
            dot(points, d[:, None]) for d in (normal, np.cross(normal, line.direction))
        )
        laid_out = _laid_out(local[..., 2], heights)
        term = _lines(request, laid_out, None, "one line, judged along the nominal normal")
        text = "caution: the line strays sideways by more than the tolerance, which does not count"
        term.notes.append(Note(text, np.ptp(beside, axis=1) > request.tolerance))
        return term
    spread = fits.principal_axes(points)[2]
    term = _whole(request, np.roll(local, 1, axis=2), np.eye(3)[1:])
    if points.shape[1] < 4 or not uniform(spread[:, 2] < 0.01 * spread[:, 1]):
        term.stricter = "which way the surface faces is unknown, so every direction is judged"
    return term


def _whole(request: Request, local: Floats, axes: Floats) -> Term:
    """One zone about all the points, free to move."""
    zone = Boundary(local, Keep.WITHIN, np.zeros((1, 1, 3)), axes, request.tolerance)
    return Term([zone], Allowance(request.tolerance), free=FREE, unrolled=True)


def _rows(request: Request) -> Term:
    """A face probed along lines. The drawing's view says which way they run; a spec does not."""
    batch, _, member = request[:3]
    points, plane = batch.cloud(member).points, element(batch, member)
    relative = points - plane.centre[:, None]
    heights, extent = dot(relative, plane.direction[:, None]), 2 * norm(relative).max(axis=1)
    machine = triad(plane.direction)[:, 0]
    for first in (machine, fits.principal_axes(points)[1][:, 0]):
        u, v = (dot(relative, d[:, None]) for d in (first, np.cross(plane.direction, first)))
        ways: list[tuple[Floats, Ints]] = []
        for along, across in ((u, v), (v, u)):
            labels, found = clusters(across, extent)
            if uniform(found):
                ways.append((_laid_out(along, heights), labels + len(ways) * points.shape[1]))
        if ways:
            laid_out, labels = (
                np.concatenate(arrays, axis=1) for arrays in zip(*ways, strict=True)
            )
            term = _lines(request, laid_out, labels, "judged along each line that was probed")
            if len(ways) == 2:
                term.notes = [Note("the points form lines both ways, and the worse way is judged")]
            return term
    need_points(member, batch.cloud(member), 4, "straightness over a face")
    stricter = "the face was not probed along lines, so its flatness is judged"
    return evolve(_whole(request, plane.local(points), _UP), stricter=stricter)


def _generators(request: Request) -> Term:
    batch, _, member = request[:3]
    points = batch.cloud(member).points
    spread = fits.principal_axes(points)[2]
    if uniform(spread[:, 2] < 0.025 * spread[:, 0]) and not _fits(request):
        # One line or two show no cylinder of their own, so they are placed by the nominal axis.
        local = (registration(batch).pose.carry(points) - member.origin) @ triad(member.direction).T
        expected = (member.nominal_size or np.nan) / 2
        why = f"the lines of {member.name} show no axis, and are not about its nominal one"
        gap = np.abs(norm(local[..., :2]).mean(axis=1) - expected) - batch.cloud(member).probe
        require(gap < 0.1 * expected, why)
    else:
        local = element(batch, member).local(points)
    angles = np.arctan2(local[..., 1], local[..., 0])
    ordered = np.sort(angles, axis=1)
    gaps = np.diff(ordered, append=ordered[:, :1] + 2 * np.pi)
    seam = np.take_along_axis(ordered + gaps / 2, gaps.argmax(axis=1)[:, None], axis=1)
    angles = (angles - seam) % (2 * np.pi)
    labels, found = clusters(angles, batch.constant(1))
    pieces = Pieces.from_labels(labels)
    long = np.ptp(pieces.of(local[..., 2]), axis=1)[pieces.table].min(axis=1)
    if not uniform((found | (np.ptp(angles, axis=1) < 0.05)) & (long * member.millimetres > 0.5)):
        raise Undecidable(f"{member.name} was not probed along lines, three points or more to each")
    laid_out = _laid_out(local[..., 2], norm(local[..., :2]))
    return _lines(request, laid_out, labels, "judged along each line that was probed")


def _fits(request: Request) -> bool:
    try:
        return survey(request.batch, request.member).shows == "full"
    except Undecidable:
        return False
