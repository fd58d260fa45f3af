"""Circles: the cross-sections of a cylinder, and those of a face about an axis."""

from typing import NamedTuple

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, remembered
from fcfc.check.branching import uniform
from fcfc.check.extraction.elements import element, one_section, own_points
from fcfc.check.extraction.trends import levelling, scaled
from fcfc.check.nominal import Member
from fcfc.check.notes import Note
from fcfc.check.partition.points.levels import circles, slices
from fcfc.geometry import fits
from fcfc.geometry.arrays import Floats, angles_of, dot, norm, principal_axes, triad, unit
from fcfc.geometry.pieces import Pieces, widest_gap
from fcfc.model.resolved import Shape


class Circles(NamedTuple):
    """As probed; or else slices of the cloud, each levelled by the surface's smooth trend."""

    pieces: Pieces
    local: Floats  # (parts, points, 3), about the axis, after levelling
    blur: Floats | None = None  # of slices, (parts,): the most that levelling may have missed

    @property
    def gap(self) -> Floats:
        """The widest arc that any circle of a part leaves unprobed, (parts,)."""
        gaps = widest_gap(self.pieces.of(angles_of(self.local)))
        return np.asarray(self.pieces.each_part(gaps).max(axis=1))


class Sections(NamedTuple):
    circles: Circles
    middles: Floats  # (pieces, 3): least-squares centres, in the element's coordinates
    spokes: Floats  # (pieces, points, 2), from those
    notes: list[Note]


@remembered
def sections(batch: Batch, member: Member) -> Sections:
    cut = _cross_sections(batch, member)
    middles, _ = fits.ball(cut.pieces.of(cut.local[..., :2]), cut.pieces.used)
    spokes = cut.pieces.of(cut.local[..., :2]) - middles[:, None]
    text = f"caution: {member.name} was not probed in sections, so its cloud is sliced"
    middles = np.column_stack([middles, cut.pieces.mean(cut.local[..., 2])])
    return Sections(cut, middles, spokes, [] if cut.blur is None else [Note(text)])


def _cross_sections(batch: Batch, member: Member) -> Circles:
    local, size = own_points(batch, member), element(batch, member).size
    if one_section(batch, member):
        return Circles(Pieces.from_labels(np.zeros(local.shape[:2], np.intp)), local)
    labels, probed = circles(local[..., 2], angles_of(local), size)
    if not uniform(probed):  # on a thin rim, the rings' own plane tells them apart better
        thinnest = principal_axes(local)[1][:, None, 2]
        labels, probed = circles(dot(local, thinnest), angles_of(local), size)
        probed &= np.abs(thinnest[:, 0, 2]) > thresholds.ALONG
    if uniform(probed):
        return Circles(Pieces.from_labels(labels), local)
    pieces, rise, blur = _sliced(local, local[..., 2], norm(local[..., :2]), bends=True)
    return Circles(pieces, local + rise[..., None] * unit(local * (1, 1, 0)), blur)


def face_circles(local: Floats) -> Circles:
    """Of a face whose points are given about the z axis."""
    radii = norm(local[..., :2])
    labels, probed = circles(radii, angles_of(local), radii.max(axis=1))
    if uniform(probed | (np.ptp(radii, axis=1) < thresholds.ONE_CIRCLE * radii.max(axis=1))):
        return Circles(Pieces.from_labels(labels), local)
    pieces, rise, blur = _sliced(local, radii, local[..., 2], bends=False)
    return Circles(pieces, local + rise[..., None] * (0, 0, 1), blur)


def _sliced(
    local: Floats, stations: Floats, values: Floats, bends: bool
) -> tuple[Pieces, Floats, Floats]:
    """The slices, what levels each point's value to its slice's middle, and the blur."""
    pieces, count = Pieces.from_labels(slices(stations, angles_of(local))), local.shape[1]
    if count < 9:  # too few for a trend
        return pieces, np.zeros(values.shape), np.full(len(local), np.inf)
    along = scaled(stations)
    rise, rest = levelling(local, values, along, pieces.mean(along)[pieces.labels(count)], bends)
    steps = np.abs(np.diff(pieces.each_part(pieces.mean(rest)), axis=1)) * (
        np.arange(1, pieces.per_part.max()) < pieces.per_part[:, None]
    )
    blur = np.where(pieces.per_part > 2, 2 * steps.max(axis=1, initial=0), np.ptp(rest, axis=1))
    return pieces, rise, blur


def measured(batch: Batch, member: Member, local: Floats) -> Floats:
    """From the element's own coordinates back to the measured ones."""
    axis = element(batch, member)
    return axis.centre[:, None] + local @ triad(axis.direction)


def carried(batch: Batch, member: Member, stations: Floats) -> tuple[Floats, Floats]:
    """The two end sections, carried straight on to `stations` (parts, 2) with the feature's taper:
    their centres (parts, 2, 3) and points (parts, 2, points, 3), in the element's coordinates."""
    cut, local = sections(batch, member), own_points(batch, member)
    pieces = cut.circles.pieces
    order = pieces.each_part(cut.middles[:, 2])
    ends = np.column_stack([order.argmin(axis=1), order.argmax(axis=1)])
    ends = np.take_along_axis(pieces.table, ends, axis=1)
    centres, rings = cut.middles[ends], pieces.of(cut.circles.local)[ends]
    step = stations - centres[..., 2]
    if cut.circles.blur is not None:  # a slice's points stand for its middle
        rings[..., 2] = centres[..., None, 2]
    rings += (taper(local)[:, None] * step)[..., None, None] * unit(rings * (1, 1, 0))
    rings[..., 2] += step[..., None]
    centres[..., 2] = stations
    return centres, rings


def taper(local: Floats) -> Floats:
    """By how much the radius grows along the axis, (parts,)."""
    stations = local[..., 2] - local[..., 2].mean(axis=1, keepdims=True)
    return np.asarray(dot(stations, norm(local[..., :2])) / dot(stations, stations))


def probed_span(batch: Batch, member: Member) -> Floats:
    """The least and the greatest station, (parts, 2)."""
    stations = own_points(batch, member)[..., 2]
    return np.column_stack([stations.min(axis=1), stations.max(axis=1)])


@remembered
def filled_sections(batch: Batch, member: Member) -> tuple[Floats, Pieces] | None:
    """A sparsely probed cylinder with the gaps between its hits filled, and its sections; None
    for a dense one. A gauge would slip into those gaps, and the real surface has none."""
    count = batch.cloud(member).points.shape[1]
    if count > thresholds.SAMPLE:
        return None
    cut = sections(batch, member)
    pieces, sliced = cut.circles.pieces, cut.circles.blur is not None
    fewest = pieces.each_part(pieces.count).min(axis=1)
    if not sliced and uniform(fewest >= thresholds.DENSE_RING):
        return None
    rings = pieces.of(cut.circles.local)
    rings[..., 2] = cut.middles[:, None, 2] if sliced else rings[..., 2]
    middles, rings = cut.middles[pieces.table], rings[pieces.table]
    if sliced:
        centres, ends = carried(batch, member, probed_span(batch, member))
        middles, rings = np.hstack([middles, centres]), np.hstack([rings, ends])
    uniform(fewest == fewest[0])
    filled = _filled(rings, middles, -(-4 * thresholds.DENSE_RING // int(fewest[0])))
    labels = np.repeat(np.arange(filled.shape[1]), filled.shape[2])
    points = measured(batch, member, filled.reshape(len(batch), -1, 3))
    return points, Pieces.from_labels(np.tile(labels, (len(batch), 1)))


def whole_surface(batch: Batch, member: Member) -> Floats:
    """The points that a gauge must clear: those probed, and those that fill a cylinder's gaps."""
    points = batch.cloud(member).points
    filled = filled_sections(batch, member) if member.shape is Shape.CYLINDER else None
    return points if filled is None else np.hstack([points, filled[0]])


def _filled(rings: Floats, middles: Floats, steps: int) -> Floats:
    """Rings (…, points, 3), with each gap that is no interruption crossed in so many steps."""
    middles = middles[..., None, :]
    order = angles_of(rings - middles).argsort(axis=-1)
    spokes = np.take_along_axis(rings - middles, order[..., None], axis=-2)
    polar = np.stack([angles_of(spokes), norm(spokes[..., :2]), spokes[..., 2]], axis=-1)
    gaps = np.roll(polar, -1, axis=-2) - polar
    gaps[..., -1, 0] += 2 * np.pi
    arcs = np.sort(gaps[..., 0], axis=-1)
    repeats = (arcs < thresholds.OPPOSITE).sum(axis=-1, keepdims=True).clip(max=arcs.shape[-1] - 1)
    usual = np.take_along_axis(arcs, (repeats + arcs.shape[-1] - 1) // 2, axis=-1)
    bridged = gaps[..., 0] < np.minimum(thresholds.INTERRUPTED * usual, thresholds.BRIDGE)
    gaps *= bridged[..., None]
    between = polar[..., None, :] + gaps[..., None, :] * (np.arange(steps) / steps)[:, None]
    angle, radius, height = np.moveaxis(between.reshape(*rings.shape[:-2], -1, 3), -1, 0)
    spokes = np.stack([radius * np.cos(angle), radius * np.sin(angle), height], axis=-1)
    return np.asarray(middles + spokes)
