"""Cutting each part's points into sections, lines or windows that are then judged one by one."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from fcfc.geometry.arrays import Floats, Ints, Mask, sample

_EVERY_POINT = 2000  # up to here windows are tried at every point, and beyond it on a grid


@frozen(eq=False)
class Pieces:
    """Sets of points, padded to one length by repeats, which no least margin minds."""

    part: Ints  # (pieces,), ascending; every part has at least one
    index: Ints  # (pieces, points), into that part's points
    count: Ints  # (pieces,), before padding

    @classmethod
    def from_labels(cls, labels: Ints) -> "Pieces":
        """One piece for each distinct label of each part; labels is (parts, points)."""
        order = labels.argsort(axis=1, kind="stable")
        opens = np.diff(np.take_along_axis(labels, order, axis=1), axis=1, prepend=-1) != 0
        starts = np.flatnonzero(opens)
        count = np.diff(starts, append=labels.size)
        places = starts[:, None] + np.arange(count.max()) % count[:, None]
        return cls(starts // labels.shape[1], order.ravel()[places], count)

    @classmethod
    def from_lists(cls, by_part: Sequence[Sequence[Sequence[int]]]) -> "Pieces":
        lists = [points for pieces in by_part for points in pieces]
        count = np.array([len(points) for points in lists])
        part = np.repeat(np.arange(len(by_part)), [len(pieces) for pieces in by_part])
        return cls(part, np.stack([np.resize(points, count.max()) for points in lists]), count)

    @property
    def used(self) -> Mask:
        """False for the padding."""
        return np.asarray(np.arange(self.index.shape[1]) < self.count[:, None])

    @property
    def per_part(self) -> Ints:
        return np.bincount(self.part)

    @property
    def table(self) -> Ints:
        """Each part's pieces as a row, (parts, most pieces), padded by repeats."""
        counts = self.per_part
        return np.asarray(
            (counts.cumsum() - counts)[:, None] + np.arange(counts.max()) % counts[:, None]
        )

    def of(self, values: Floats) -> Floats:
        """From (parts, points, …) to (pieces, points, …)."""
        return values[self.part[:, None], self.index]


def clusters(values: Floats, scale: Floats) -> tuple[Ints, Mask]:
    """Labels for values (parts, points) that bunch at distinct levels, and where they do.

    The finest split is taken whose bunches have three points each and are thin beside the gaps
    between them. `scale` (parts,) is the size of the feature.
    """
    order = values.argsort(axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    gaps = np.diff(ordered, axis=1, prepend=-np.inf)
    places = np.arange(values.shape[1])
    labels, found = np.zeros(values.shape, np.intp), np.zeros(len(values), bool)
    for fraction in (1e-4, 1e-3, 4e-3, 0.016, 0.06, 0.25):
        opens = gaps > fraction * scale[:, None]
        first = np.maximum.accumulate(np.where(opens, places, 0), axis=1)
        closes = np.roll(opens, -1, axis=1)
        thickness = (ordered - np.take_along_axis(ordered, first, axis=1)).max(axis=1)
        good = ~found & (opens.sum(axis=1) > 1) & ~(closes & (places - first < 2)).any(axis=1)
        good &= np.where(opens, gaps, np.inf).min(axis=1) > 3 * thickness
        labels[np.flatnonzero(good)[:, None], order[good]] = opens[good].cumsum(axis=1)
        found |= good
        if found.all():
            break
    return labels, found


def slices(stations: Floats, angles: Floats) -> Ints:
    """Labels for runs of equal count along an axis: the most that each still go round it.

    A helix thus gets a slice for each turn. Both arrays are (parts, points).
    """
    # Count from the end that the points' skew picks, since the axis's sign is an accident.
    relative = stations - stations.mean(axis=1, keepdims=True)
    skew = np.einsum("nm,nm,nm->n", relative, relative, relative)
    count, order = (
        stations.shape[1],
        (np.where(skew < 0, -1, 1)[:, None] * stations).argsort(axis=1),
    )
    angles = np.take_along_axis(angles, order, axis=1)
    unavoidable = widest_gap(angles) + np.radians(20)
    runs, chosen = max(1, min(count // 12, int(np.sqrt(count / 3)))), np.ones(len(order), np.intp)
    while runs > 1 and (chosen == 1).any():
        starts = -(-np.arange(runs) * count // runs)
        gaps = widest_gap(angles[:, starts[:, None] + np.arange(count // runs)]).max(axis=1)
        by_chance = min(np.radians(150), 2 * np.pi * (np.log(count) + 1) * runs / count)
        chosen[(chosen == 1) & (gaps <= np.maximum(unavoidable, by_chance))] = runs
        runs -= 1 + runs // 16
    labels = order.argsort(axis=1) * chosen[:, None] // count
    return np.asarray(np.where(skew[:, None] < 0, chosen[:, None] - 1 - labels, labels))


def widest_gap(angles: Floats) -> Floats:
    """The largest arc with no point in it, along the last axis."""
    ordered = np.sort(angles, axis=-1)
    return np.asarray(np.diff(ordered, append=ordered[..., :1] + 2 * np.pi).max(axis=-1))


def stretches(stations: Floats, length: float) -> Pieces:
    """Every longest run of points that fits in a length; stations is (parts, points)."""
    by_part = []
    for values in stations:
        order = values.argsort()
        ordered = values[order]
        starts = np.arange(len(values))
        if len(values) > _EVERY_POINT:
            starts = np.unique(ordered.searchsorted(np.arange(ordered[0], ordered[-1], length / 8)))
        ends = ordered.searchsorted(ordered[starts] + length * (1 + 1e-4), side="right")
        ends, first = np.unique(ends, return_index=True)
        by_part.append([order[a:b].tolist() for a, b in zip(starts[first], ends, strict=True)])
    return Pieces.from_lists(by_part)


def patches(places: Floats, sides: tuple[float, float], circular: bool) -> Pieces:
    """Rectangles or circles centred on points, and with points at their corners or rims.

    `places` is (parts, points, 2). A dense cloud has centred patches a third of one apart.
    """
    from scipy.spatial import KDTree

    corners = (
        [(1, 0), (0, 1), (-1, 0), (0, -1)] if circular else [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    )
    by_part = []
    for scaled in places / (np.array(sides) / 2):
        if len(scaled) > _EVERY_POINT:
            centres = scaled[np.unique(np.round(scaled * 1.5), axis=0, return_index=True)[1]]
        else:
            anchors = scaled[sample(len(scaled), _EVERY_POINT), None]
            centres = (anchors + np.array([(0, 0), *corners])).reshape(-1, 2)
        low, high = scaled.min(axis=0), scaled.max(axis=0)
        if not circular:  # one that overhangs holds only part of what its neighbour does
            middle = (low + high) / 2
            centres = centres.clip(np.minimum(low + 1, middle), np.maximum(high - 1, middle))
        found = KDTree(scaled).query_ball_point(centres, 1 + 1e-4, p=2 if circular else np.inf)
        distinct = sorted({tuple(sorted(points)) for points in found if points})
        by_part.append([own if _spans_area(scaled[list(own)]) else own[:1] for own in distinct])
    return Pieces.from_lists(by_part)


def _spans_area(places: Floats) -> bool:
    """A plane through points on one line can tip over, so they show no flatness."""
    spread = np.linalg.svd(places - places.mean(axis=0), compute_uv=False)
    return len(places) > 2 and bool(spread[1] > 0.05 * spread[0])
