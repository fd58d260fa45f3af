"""Least-squares (Gaussian) fits. Points are (parts, points, 3), or (…, 2) for circles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import (
    TINY,
    Floats,
    Ints,
    Mask,
    dot,
    norm,
    sample,
    solve_normal,
    triad,
    unit,
)


class Element(NamedTuple):
    """A fitted line, plane, sphere, cylinder or pair of planes."""

    centre: Floats  # (parts, 3): the point of it nearest the points' centroid
    direction: Floats  # (parts, 3): axis or normal, of either sign
    size: Floats  # (parts,): diameter or width; zero for a line or a plane

    def local(self, points: Floats) -> Floats:
        """Points in the element's own coordinates, with z along its direction."""
        return (points - self.centre[:, None]) @ triad(self.direction).swapaxes(1, 2)


def principal_axes(points: Floats) -> tuple[Floats, Floats, Floats]:
    """The centroid; the axes as rows, widest first; and the RMS spread along each."""
    centroid = points.mean(axis=1)
    relative = points - centroid[:, None]
    variances, axes = np.linalg.eigh(relative.swapaxes(1, 2) @ relative / points.shape[1])
    return centroid, axes.swapaxes(1, 2)[:, ::-1], np.sqrt(variances.clip(0))[:, ::-1]


def line(points: Floats) -> Element:
    centroid, axes, _ = principal_axes(points)
    return Element(centroid, axes[:, 0], np.zeros(len(points)))


def plane(points: Floats) -> Element:
    centroid, axes, _ = principal_axes(points)
    return Element(centroid, axes[:, 2], np.zeros(len(points)))


def ball(points: Floats, used: Mask | None = None) -> tuple[Floats, Floats]:
    """The centre and radius of a circle or a sphere, over the points that are `used`."""
    weights = np.ones(points.shape[:2]) if used is None else used.astype(float)
    centroid = np.einsum("nm,nmi->ni", weights, points) / weights.sum(axis=1)[:, None]
    relative = points - centroid[:, None]

    def linearised(state: Floats, parts: Ints) -> tuple[Floats, Floats]:
        spokes, weight = relative[parts] - state[:, None, :-1], weights[parts]
        distance = norm(spokes)[..., None]
        jacobian = -np.concatenate([spokes / (distance + TINY), np.ones_like(distance)], axis=2)
        return (distance[..., 0] - state[:, -1:]) * weight, jacobian * weight[..., None]

    state, _ = _gauss_newton(_algebraic_ball(relative, weights), linearised, np.add)
    return centroid + state[:, :-1], state[:, -1]


def _algebraic_ball(points: Floats, weights: Floats) -> Floats:
    """Centre and radius in one row, from |p|² = 2 c·p + k: linear, so it needs no start."""
    design = np.concatenate([2 * points, np.ones_like(points[..., :1])], axis=-1)
    state = solve_normal(design * weights[..., None], dot(points, points) * weights)
    state[..., -1] = np.sqrt((state[..., -1] + dot(state[..., :-1], state[..., :-1])).clip(0))
    return state


def cylinder(
    points: Floats, hint: Floats | None = None, size: Floats | None = None
) -> tuple[Element, Mask]:
    """A cylinder at any pose. `hint` is a likely axis, and `size` (parts,) a likely diameter.

    The axis may be the points' longest, shortest or no principal direction, and there are false
    optima, so several starts compete. A few regular points can lie exactly on more than one
    cylinder: the hints then choose, and the mask is false where they cannot.
    """
    few = points[:, sample(points.shape[1], 160)]
    centroid, axes, spread = principal_axes(few)
    few = few - centroid[:, None]
    scan = _scan(few, _ring_error)
    starts = _starts(axes, scan, hint)
    flat = (few[:, None] @ triad(starts).swapaxes(2, 3))[..., :2]
    circles = _algebraic_ball(flat, np.ones(flat.shape[:3]))
    centres = np.einsum("nsi,nsij->nsj", circles[..., :2], triad(starts)[:, :, :2])
    state = np.concatenate([centres, starts, circles[..., 2:]], axis=2).reshape(-1, 7)
    state, error = _refine_cylinder(np.repeat(few, starts.shape[1], axis=0), state, most=12)
    tried, errors = state.reshape(len(few), -1, 7), error.reshape(len(few), -1)
    chosen, sure = _choose(errors, tried[..., 3:6], 2 * tried[..., 6], spread[:, 0], hint, size)
    state = tried[np.arange(len(few)), chosen]
    return refined_cylinder(
        points, Element(centroid + state[:, :3], state[:, 3:6], 2 * state[:, 6])
    ), sure


def refined_cylinder(points: Floats, start: Element) -> Element:
    centroid = points.mean(axis=1)
    state = np.column_stack([start.centre - centroid, start.direction, start.size / 2])
    state, _ = _refine_cylinder(points - centroid[:, None], state)
    centre, direction = state[:, :3], state[:, 3:6]
    centre = centre - dot(centre, direction)[:, None] * direction
    return Element(centroid + centre, direction, 2 * state[:, 6])


def _refine_cylinder(points: Floats, state: Floats, most: int = 100) -> tuple[Floats, Floats]:
    """A state is centre, direction and radius. Each step is taken in the axis's own frame."""

    def linearised(state: Floats, parts: Ints) -> tuple[Floats, Floats]:
        own = points if len(parts) == len(points) else points[parts]
        x, y, z = np.moveaxis(Element(state[:, :3], state[:, 3:6], state[:, 6]).local(own), 2, 0)
        distance = np.hypot(x, y)
        x, y = -x / (distance + TINY), -y / (distance + TINY)
        return distance - state[:, 6:], np.stack([x, y, x * z, y * z, -np.ones_like(x)], axis=2)

    def advanced(state: Floats, step: Floats) -> Floats:
        across = triad(state[:, 3:6])[:, :2]
        centre = state[:, :3] + np.einsum("ni,nij->nj", step[:, :2], across)
        direction = unit(state[:, 3:6] + np.einsum("ni,nij->nj", step[:, 2:4], across))
        return np.column_stack([centre, direction, state[:, 6] + step[:, 4]])

    return _gauss_newton(state, linearised, advanced, most)


def parallel_planes(
    points: Floats, hint: Floats | None = None, size: Floats | None = None
) -> tuple[Element, Mask]:
    """Likewise two parallel planes, through points that do not say which face they are on."""
    few = points[:, sample(points.shape[1], 160)]
    _, axes, spread = principal_axes(few)
    starts = _starts(axes, _scan(few, _two_face_error), hint)
    repeated, normal = np.repeat(few, starts.shape[1], axis=0), starts.reshape(-1, 3)
    for _ in range(4):
        element, error = refit_faces(repeated, normal)
        normal = element.direction
    normals, sizes = normal.reshape(starts.shape), element.size.reshape(len(few), -1)
    chosen, sure = _choose(error.reshape(sizes.shape), normals, sizes, spread[:, 0], hint, size)
    return refit_faces(points, normals[np.arange(len(few)), chosen])[0], sure


def _upper_face(heights: Floats) -> Mask:
    return np.asarray(heights > ((heights.min(axis=-1) + heights.max(axis=-1)) / 2)[..., None])


def refit_faces(points: Floats, normal: Floats) -> tuple[Element, Floats]:
    upper = _upper_face(dot(points, normal[:, None]))[..., None]
    top, bottom = ((points * f).sum(axis=1) / f.sum(axis=1).clip(1) for f in (upper, ~upper))
    _, axes, spread = principal_axes(points - np.where(upper, top[:, None], bottom[:, None]))
    normal = axes[:, 2]
    return Element((top + bottom) / 2, normal, np.abs(dot(top - bottom, normal))), spread[:, 2]


def _ring_error(local: Floats) -> Floats:
    circles = _algebraic_ball(local[..., :2], np.ones(local.shape[:-1]))
    return np.asarray(norm(local[..., :2] - circles[..., None, :2]).std(axis=-1))


def _two_face_error(local: Floats) -> Floats:
    heights = local[..., 2] - local[..., 2].min(axis=-1, keepdims=True)
    span = heights.max(axis=-1, keepdims=True) + TINY
    return np.asarray((np.minimum(heights, span - heights) / span).mean(axis=-1))


def _scan(points: Floats, error_of: Callable[[Floats], Floats]) -> Floats:
    """The two best of a spiral of directions over the hemisphere, (parts, 2, 3)."""
    height = (np.arange(96) + 0.5) / 96
    turn = np.arange(96) * np.pi * (3 - np.sqrt(5))
    ring = np.sqrt(1 - height**2)
    directions = np.column_stack([ring * np.cos(turn), ring * np.sin(turn), height])
    some = points[:, None, sample(points.shape[1], 40)]
    return np.asarray(
        directions[error_of(some @ triad(directions).swapaxes(1, 2)).argsort()[:, :2]]
    )


def _starts(axes: Floats, scan: Floats, hint: Floats | None) -> Floats:
    hinted = [] if hint is None else [np.broadcast_to(hint, (len(axes), 1, 3))]
    return np.concatenate([*hinted, axes, scan], axis=1)


def _choose(
    error: Floats,
    directions: Floats,
    sizes: Floats,
    extent: Floats,
    hint: Floats | None,
    size: Floats | None,
) -> tuple[Ints, Mask]:
    """Which of each part's candidates to believe, and whether that is the only one credible."""
    parts = np.arange(len(error))
    error = np.nan_to_num(error, nan=np.inf)
    misfit = error if size is None else error + 0.05 * np.abs(sizes - size[:, None])
    best = np.nan_to_num(misfit, nan=np.inf).argmin(axis=1)
    rivals = error <= 3 * error[parts, best, None] + 1e-4 * extent[:, None]
    rivals &= np.abs(sizes - sizes[parts, best, None]) <= 0.05 * sizes[parts, best, None]
    hinted = np.zeros(error.shape, bool)
    if hint is not None:  # a form error of its own does not rule out the expected direction
        hinted = (np.abs(directions @ hint) > 0.98) & (
            error <= (3 * error[parts, best] + 2e-3 * extent)[:, None]
        )
        hinted &= (
            True
            if size is None
            else misfit <= (misfit[parts, best] + 0.005 * np.abs(size))[:, None]
        )
    chosen = np.where(hinted.any(axis=1), np.where(hinted, error, np.inf).argmin(axis=1), best)
    others = rivals & (np.abs(dot(directions, directions[parts, chosen, None])) < 0.9)
    return chosen, np.asarray(hinted.any(axis=1) | ~others.any(axis=1))


def _gauss_newton(
    state: Floats,
    linearised: Callable[[Floats, Ints], tuple[Floats, Floats]],
    advanced: Callable[[Floats, Floats], Floats],
    most: int = 100,
) -> tuple[Floats, Floats]:
    """The state and RMS residual. It stops on the step, since near the end the sum is flat."""
    state, live = state.copy(), np.arange(len(state))
    residuals, jacobian = linearised(state, live)
    cost, step = (residuals**2).mean(axis=1), -solve_normal(jacobian, residuals)
    for _ in range(most):
        live = live[np.abs(step[live]).max(axis=1) > 1e-12 * (1 + np.abs(state[live, -1]))]
        if not live.size:
            break
        trial = advanced(state[live], step[live])
        residuals, jacobian = linearised(trial, live)
        trial_cost = (residuals**2).mean(axis=1)
        good = trial_cost <= cost[live] * (1 + 1e-9) + 1e-26
        state[live[good]], cost[live[good]] = trial[good], trial_cost[good]
        step[live] = np.where(good[:, None], -solve_normal(jacobian, residuals), step[live] / 4)
    return state, np.sqrt(cost)
