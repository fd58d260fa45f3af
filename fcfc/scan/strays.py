"""A stray is a point that its neighbours do not bear out. Points that agree are a surface."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, Ints, Mask, sample
from fcfc.scan import thresholds

_SIGMAS = 1.4826  # standard deviations in a median absolute one


def spacing_of(reaches: Floats) -> float:
    """From how far some points are from their sixth neighbours: six share a circle that large."""
    return float(np.median(reaches) * np.sqrt(np.pi / 6))


def roughness(feet: KDTree, residuals: Floats) -> tuple[Floats, float]:
    """How some points of a face differ from the next ones; and how far apart they all are."""
    some = sample(feet.n, 300)
    apart, around = (np.asarray(each) for each in feet.query(feet.data[some], [2, 7]))
    return residuals[some] - residuals[around[:, 0]], spacing_of(apart[:, 1])


def noise_of(differences: Sequence[Floats]) -> float:
    pooled = np.abs(np.concatenate([*differences, [0.0]]))
    return max(_SIGMAS * float(np.median(pooled)) / 2**0.5, thresholds.LEAST_NOISE)


def strays_of(feet: KDTree, residuals: Floats, noise: float) -> Mask:
    """Of one face. `feet` are the points as pressed onto it, so a high one has neighbours too."""
    limit, strays = thresholds.STANDS_OUT * noise, np.zeros(feet.n, bool)
    suspects = np.flatnonzero(np.abs(residuals) > limit)
    if not len(suspects):
        return strays
    around = np.asarray(feet.query(feet.data[suspects], thresholds.AROUND + 1)[1])[:, 1:]
    level = np.median(residuals[around], axis=1, keepdims=True)
    theirs, own = residuals[around] - level, residuals[suspects, None] - level
    slope = (np.median(np.abs(theirs), axis=1) - 1.5 * noise).clip(0)
    out = np.abs(own[:, 0]) > limit + 6 * slope
    suspects, around, theirs, own = suspects[out], around[out], theirs[out], own[out]
    alike = (theirs / own > 0.4) & (theirs / own < 2) & (np.abs(theirs) > 0.8 * limit)
    # Fewer will do if they are level with it, as along a scratch.
    level_with = alike & (np.abs(theirs - own) < 1.5 * limit + 0.05 * np.abs(own))
    while True:
        sound = ~strays[around]
        agree, closely = (alike & sound).sum(axis=1), (level_with & sound).sum(axis=1)
        alone = (agree < thresholds.AGREE) & (closely < 2)
        if strays[suspects[alone]].all():
            return strays
        strays[suspects[alone]] = True


def bodies_of(points: Floats, spacings: Floats) -> Ints:
    """Joins points that lie as close as those of a surface do. -1 is for one that stands alone."""
    if len(points) <= thresholds.AROUND:
        return np.full(len(points), -1)
    apart, around = (np.asarray(each) for each in KDTree(points).query(points, thresholds.AROUND))
    near = apart < thresholds.GAP * spacings[:, None]
    links = np.nonzero(near)[0], around[near]
    graph = coo_array((np.ones(len(links[0]), bool), links), shape=(len(points), len(points)))
    bodies = connected_components(graph.tocsr(), directed=False)[1].astype(np.intp)
    return np.where(np.bincount(bodies)[bodies] >= thresholds.PATCH, bodies, -1)
