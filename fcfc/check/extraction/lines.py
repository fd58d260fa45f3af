"""The lines probed on a face or along a cylinder, each laid out as (station, 0, height)."""

from typing import NamedTuple

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.extraction.elements import nominal_direction, own_points, settled_fit
from fcfc.check.nominal import Member
from fcfc.check.notes import Note
from fcfc.check.partition.points.levels import levels, lines
from fcfc.check.partition.points.registration import registration
from fcfc.geometry import fits
from fcfc.geometry.arrays import (
    Floats,
    Ints,
    angles_of,
    dot,
    norm,
    principal_axes,
    sample,
    triad,
    unit,
)
from fcfc.geometry.pieces import Pieces


class Lines(NamedTuple):
    laid_out: Floats  # (parts, points, 3)
    labels: Ints
    both_ways: bool = False

    @property
    def pieces(self) -> Pieces:
        return Pieces.from_labels(self.labels)

    @property
    def note(self) -> Note:
        if self.both_ways:
            return Note("the points form lines both ways, and the worse way is judged")
        return Note("judged along each line that was probed")


def _laid_out(stations: Floats, heights: Floats) -> Floats:
    level = heights - heights.mean(axis=1, keepdims=True)
    return np.stack([stations, np.zeros_like(level), level], axis=2)


def one_line(batch: Batch, member: Member) -> tuple[Floats, bool]:
    """A face's only line as (station, sideways, height); and whether that is the true height,
    which it is only where the part lies so as to show which way the face looks."""
    points = batch.cloud(member).points
    line, normal = fits.line(points), nominal_direction(batch, member)
    slant = dot(normal, line.direction)
    height = (registration(batch).pose.carry(line.centre) - member.origin) @ member.direction
    in_place = np.abs(slant) < thresholds.NEAR_ANGLE / 2
    in_place &= np.abs(height) * member.millimetres < thresholds.NEAR_DISTANCE
    if not (member.oriented and uniform(in_place)):
        return np.roll(line.local(points), 1, axis=2), False
    normal = unit(normal - slant[:, None] * line.direction)
    axes = np.stack([line.direction, np.cross(normal, line.direction), normal], axis=2)
    return (points - line.centre[:, None]) @ axes, True


def face_lines(batch: Batch, member: Member) -> Lines | None:
    """The drawing's view says which way they run; a spec does not, so both ways are taken."""
    local = own_points(batch, member)
    places, extent = local[..., 0] + 1j * local[..., 1], 2 * norm(local).max(axis=1)
    widest = principal_axes(local)[1][:, 0]
    for first in (_grain(places), widest[:, 0] + 1j * widest[:, 1]):
        turned = places * first.conj()[:, None]
        ways: list[tuple[Floats, Ints]] = []
        for along, across in ((turned.real, turned.imag), (turned.imag, turned.real)):
            labels, found = lines(across, along, extent)
            if uniform(found):
                ways.append((_laid_out(along, local[..., 2]), labels + len(ways) * local.shape[1]))
        if ways:
            laid_out, labels = (np.concatenate(each, axis=1) for each in zip(*ways, strict=True))
            return Lines(laid_out, labels, len(ways) == 2)
    return None


def _grain(places: Floats) -> Floats:
    """The direction, up to right angles, in which points follow each other; as complex numbers."""
    steps = places[:, sample(places.shape[1], 64), None] - places[:, None]
    nearest = np.where(steps == 0, np.inf, np.abs(steps)).argmin(axis=2)
    steps = np.take_along_axis(steps, nearest[..., None], axis=2)[..., 0]
    return np.asarray(np.exp(1j * np.angle(np.exp(4j * np.angle(steps)).sum(axis=1)) / 4))


def generators(batch: Batch, member: Member) -> Lines:
    cloud = batch.cloud(member)
    spread = principal_axes(cloud.points)[2]
    flat = uniform(spread[:, 2] < thresholds.THIN_RING * spread[:, 0])
    if flat and not _shows_axis(batch, member):
        # One line or two show no cylinder of their own, so they are placed by the nominal axis.
        placed = registration(batch).pose.carry(cloud.points)
        local = (placed - member.origin) @ triad(member.direction).T
        expected = (member.nominal_size or np.nan) / 2
        why = f"the lines of {member.name} show no axis, and are not about its nominal one"
        gap = np.abs(norm(local[..., :2]).mean(axis=1) - expected) - cloud.probe
        require(gap < thresholds.LIKE_SIZE * expected, why)
    else:
        local = own_points(batch, member)
    angles = angles_of(local)
    ordered = np.sort(angles, axis=1)
    gaps = np.diff(ordered, append=ordered[:, :1] + 2 * np.pi)
    seam = np.take_along_axis(ordered + gaps / 2, gaps.argmax(axis=1)[:, None], axis=1)
    angles = (angles - seam) % (2 * np.pi)
    labels, found = levels(angles, batch.constant(1))
    pieces = Pieces.from_labels(labels)
    long = pieces.each_part(np.ptp(pieces.of(local[..., 2]), axis=1)).min(axis=1)
    found |= np.ptp(angles, axis=1) < thresholds.ONE_GENERATOR
    why = f"{member.name} was not probed along lines: probe some, three points or more to each"
    require(found & (long * member.millimetres > thresholds.SHORTEST_LINE), why)
    return Lines(_laid_out(local[..., 2], norm(local[..., :2])), labels)


def _shows_axis(batch: Batch, member: Member) -> bool:
    try:
        return settled_fit(batch, member).coverage == "full"
    except Undecidable:
        return False
