"""Finds the levels, circles or lines in which a member's points were probed."""

from collections.abc import Callable

import numpy as np

from fcfc.check import thresholds
from fcfc.check.branching import uniform
from fcfc.check.nominal import Member
from fcfc.geometry.arrays import Floats, Ints, Mask, dot, fitted_values
from fcfc.geometry.pieces import Pieces, widest_gap


def levels(
    values: Floats, scale: Floats, whole: Callable[[Pieces], Mask] | None = None
) -> tuple[Ints, Mask]:
    """Labels for values (parts, points) that bunch at distinct levels, and where they do.

    The finest split is taken whose bunches have three points each, are thin beside the gaps
    between them, and are each `whole`. `scale` (parts,) is the size of the feature.
    """
    order = values.argsort(axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    gaps = np.diff(ordered, axis=1, prepend=-np.inf)
    places, ranks = np.arange(values.shape[1]), order.argsort(axis=1)
    labels, found = np.zeros(values.shape, np.intp), np.zeros(len(values), bool)
    for share in thresholds.LEVEL_GAPS:
        opens = gaps > share * scale[:, None]
        first = np.maximum.accumulate(np.where(opens, places, 0), axis=1)
        closes = np.roll(opens, -1, axis=1)
        thickness = (ordered - np.take_along_axis(ordered, first, axis=1)).max(axis=1)
        good = ~found & (opens.sum(axis=1) > 1) & ~(closes & (places - first < 2)).any(axis=1)
        good &= np.where(opens, gaps, np.inf).min(axis=1) > thresholds.THIN_BUNCH * thickness
        tried = np.take_along_axis(opens.cumsum(axis=1), ranks, axis=1) * good[:, None]
        if whole and good.any():
            pieces = Pieces.from_labels(tried)
            good &= whole(pieces)[pieces.table].all(axis=1)
        labels[good] = tried[good]
        if (found := found | good).all():
            break
    return labels, found


def is_one_track(member: Member, local: Floats) -> bool:
    """Whether long, narrow points are one line, however bowed, and not a strip of a face.

    `local` is in their principal axes.
    """
    along, across = local[..., 0], local[..., 1] * member.millimetres
    if local.shape[1] < thresholds.CURVE_POINTS:
        return uniform(across.std(axis=1) < thresholds.SHORT_TRACK)
    powers = (along / np.abs(along).max(axis=1, keepdims=True))[..., None] ** np.arange(4)
    width = (across - fitted_values(powers, across)).std(axis=1)
    return uniform(width < thresholds.TRACK * np.maximum(1, across.std(axis=1)))


def is_one_ring(member: Member, points: Floats, axes: Floats, spread: Floats) -> bool:
    """Whether points on a round feature, with these principal axes and spreads, are one circle
    whose thickness is the probe's wander."""
    count = points.shape[1]
    if count < thresholds.AXIS_POINTS:
        return True
    thickness = spread[:, 2] * member.millimetres
    share = np.where(thickness < thresholds.WANDER, thresholds.WANDERING_RING, thresholds.THIN_RING)
    share = np.where(thickness < thresholds.LEVEL, thresholds.OFF_PLANE, share)
    if not uniform(spread[:, 2] < share * spread[:, 1]):
        return False
    _, bunched = levels(dot(points, axes[:, None, 2]), 100 * spread[:, 2])
    stepped = bunched & (thickness > thresholds.STEPPED_RIM)
    covered = (thickness > thresholds.COVERED_RIM) & (count > thresholds.RIM_POINTS)
    return not uniform(stepped | covered)


def is_one_depth(member: Member, spread: Floats) -> bool:
    """Whether the points of a width, with these principal spreads, lie in one plane."""
    wander = thresholds.DEPTH_WANDER / member.millimetres
    return uniform(spread[:, 2] < np.minimum(wander, thresholds.ONE_DEPTH * spread[:, 1]))


def circles(values: Floats, angles: Floats, scale: Floats) -> tuple[Ints, Mask]:
    """Levels that each go round. The lugs of one interrupted circle are not levels of their own."""
    allowed = np.maximum(widest_gap(angles) + thresholds.MORE_GAP, thresholds.HALF_TURN)
    return levels(values, scale, lambda cut: widest_gap(cut.of(angles)) < allowed[cut.part])


def lines(across: Floats, along: Floats, scale: Floats) -> tuple[Ints, Mask]:
    """Levels that run side by side. Stretches that follow each other are one interrupted line."""

    def beside_the_next(cut: Pieces) -> Mask:
        starts, ends = cut.of(along).min(axis=1), cut.of(along).max(axis=1)
        overlap = np.minimum(ends, np.roll(ends, -1)) - np.maximum(starts, np.roll(starts, -1))
        apart = np.roll(cut.mean(across), -1) - cut.mean(across)
        last = np.diff(cut.part, append=-1) != 0
        return np.asarray(last | (apart > -thresholds.NARROW * overlap))

    return levels(across, scale, beside_the_next)


def slices(stations: Floats, angles: Floats) -> Ints:
    """Labels for runs of equal count along an axis: the most that each still go round it.

    A helix thus gets a slice for each turn. Both arrays are (parts, points).
    """
    # Count from the end that the points' skew picks, since the axis's sign is an accident.
    relative = stations - stations.mean(axis=1, keepdims=True)
    skew = np.einsum("nm,nm,nm->n", relative, relative, relative)
    count = stations.shape[1]
    order = (np.where(skew < 0, -1, 1)[:, None] * stations).argsort(axis=1)
    angles = np.take_along_axis(angles, order, axis=1)
    unavoidable = widest_gap(angles) + thresholds.MORE_GAP
    runs = max(1, min(count // thresholds.SLICE, int(np.sqrt(count / 3))))
    chosen = np.ones(len(order), np.intp)
    while runs > 1 and (chosen == 1).any():
        starts = -(-np.arange(runs) * count // runs)
        gaps = widest_gap(angles[:, starts[:, None] + np.arange(count // runs)]).max(axis=1)
        by_chance = min(thresholds.BRIDGE, 2 * np.pi * (np.log(count) + 1) * runs / count)
        chosen[(chosen == 1) & (gaps <= np.maximum(unavoidable, by_chance))] = runs
        runs -= 1 + runs // 16
    labels = order.argsort(axis=1) * chosen[:, None] // count
    return np.asarray(np.where(skew[:, None] < 0, chosen[:, None] - 1 - labels, labels))
