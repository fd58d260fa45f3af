"""The points behind a result, with their departure from the ideal magnified."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from fcfc.check.results import Floats, Result, Subject, Trace
from fcfc.model.resolved import MILLIMETRES, Shape
from fcfc.report.drawing import charts
from fcfc.report.drawing.scene import (
    BLUE,
    INK,
    MUTED,
    POINT_MM,
    RULE,
    Circle,
    Figure,
    Item,
    Lines,
    Pen,
    Point,
    Scene,
)
from fcfc.report.wording import plain, unit_name

_POINTS = 600  # at most, in one plot
_NOISE, _AGREEMENT = 1e-9, 1e-7
_LIMIT = Pen(INK, 0.8, dash=(3, 2))
_BAND = Pen(MUTED, 0.4)
_INNER, _OUTER = 38.0, 78.0  # the radii between which a polar plot is drawn

_Plot = tuple[list[Item], list[charts.Key], float, str]  # items, keys, height, caption


def form_plot(
    title: str, subject: Subject, result: Result, trace: Trace, unit: str
) -> Figure | None:
    known = np.flatnonzero(np.isfinite(trace.margins) & np.isfinite(trace.points).all(axis=1))
    if len(known) < 3:
        return None
    points, margins = trace.points[known] - trace.origin, trace.margins[known]
    shape = subject.owner.shape
    one_way = shape is Shape.CYLINDER and subject.frame and subject.frame.across  # so not radial
    if (
        trace.direction is None
        or one_way
        or shape not in (Shape.CYLINDER, Shape.PLANE, Shape.WIDTH)
    ):
        plot = _margins(margins, unit)
    else:
        direction = trace.direction / np.linalg.norm(trace.direction)
        plane = charts.basis(direction)
        flat, heights = points @ plane.T, points @ direction
        if shape is Shape.CYLINDER and not trace.derived:
            virtual_size = subject.frame.virtual_size if subject.frame else None
            plot = _polar(flat, margins, plane, virtual_size, unit)
        elif shape is Shape.CYLINDER:
            titles = ("along the axis", "Distance of each centre from the ideal axis")
            plot = _side_view(heights, np.hypot(*flat.T), margins, titles, unit)
        else:
            longest = int(np.ptp(flat, axis=0).argmax())
            both_faces = shape is Shape.WIDTH and not trace.derived
            titles = (
                f"along {charts.axis_name(plane[longest])}",
                "Distance of each point from the median plane"
                if both_faces
                else "Height of each point above the ideal",
            )
            heights = np.abs(heights) if both_faces else heights
            plot = _side_view(flat[:, longest], heights, margins, titles, unit)
    items, keys, height, caption = plot
    keys.insert(0, ([charts.dots([(0, 0)], BLUE)], "centre" if trace.derived else "point"))
    if (margins < -_NOISE).any():
        keys.insert(1, ([charts.crosses([(0, 0)])], "out of tolerance"))
    key, height = charts.legend(keys, height)
    if len(known) > _POINTS:
        caption += f" Of {len(known):,} points, a sample with the extremes is drawn."
    scene = Scene(charts.WIDTH, height, items + key, f"Measured points of {result.feature}")
    return Figure(title, scene, caption)


def _polar(
    flat: Floats, margins: Floats, plane: Floats, virtual_size: Decimal | None, unit: str
) -> _Plot:
    radii, angles = np.hypot(*flat.T), np.arctan2(flat[:, 1], flat[:, 0])
    least, greatest = float(radii.min()), float(radii.max())
    limits = _limits(radii, margins)
    low, high = min([least, *limits]), max([greatest, *limits])
    true_size = float(MILLIMETRES[unit]) / POINT_MM
    times = charts.magnification((_OUTER - _INNER) / max(high - low, 1e-5) / true_size)
    scale, x, y = times * true_size, charts.WIDTH / 2, _OUTER + 4
    base = _OUTER - high * scale
    items: list[Item] = [
        Lines([[(x - _OUTER, y), (x + _OUTER, y)], [(x, 4), (x, y + _OUTER)]], Pen(RULE, 0.4)),
        *(Circle((x, y), base + radius * scale, _BAND) for radius in (least, greatest)),
    ]
    band = f"extremes, {plain(round(greatest - least, 5))} apart"
    keys: list[charts.Key] = [(charts.dash(_BAND), band)]
    if limits:
        items += [Circle((x, y), base + limit * scale, _LIMIT) for limit in limits]
        meaning = "limit"
        if virtual_size is not None and abs(2 * limits[0] - float(virtual_size)) < _AGREEMENT:
            meaning = f"virtual condition ⌀{plain(float(virtual_size))}"
        keys.append((charts.dash(_LIMIT), meaning))
    shown = _sample(margins, radii)
    reach = base + radii[shown] * scale
    across, down = x + reach * np.cos(angles[shown]), y - reach * np.sin(angles[shown])
    items += _marks(across.tolist(), down.tolist(), margins[shown])
    foot = y + _OUTER + 10
    items += charts.compass((6, foot), plane)
    items += charts.scale_bar(charts.WIDTH - 6, foot, scale, unit)
    caption = (
        f"Seen along the axis. Radial deviations are magnified ×{plain(times)} at printed size."
    )
    return items, keys, foot + 6, caption


def _side_view(
    along: Floats, heights: Floats, margins: Floats, titles: tuple[str, str], unit: str
) -> _Plot:
    limits = _limits(heights, margins)
    x = charts.Scale.around(along, 42, charts.WIDTH - 10)
    y = charts.Scale.around(np.append(heights, limits), 130, 6)
    items = charts.axes(x, y, ((t, plain(t)) for t in x.ticks()), f"{titles[0]}, {unit}")
    keys: list[charts.Key] = []
    if limits:
        items.append(Lines([[(x.start, at), (x.end, at)] for at in y(limits)], _LIMIT))
        keys.append((charts.dash(_LIMIT), "limit"))
    shown = _sample(margins, heights)
    items += _marks(x(along[shown]), y(heights[shown]), margins[shown])
    times = plain(float(f"{y.points_per_unit / x.points_per_unit:.2g}"))
    caption = f"{titles[1]}, in {unit_name(unit)}, magnified about ×{times} against the length."
    return items, keys, 154, caption


def _limits(values: Floats, margins: Floats) -> list[float]:
    """The values at which the margin is zero. A margin is twice the distance to the nearer limit,
    so a limit shows as the place that points of different values agree on."""
    limits = []
    for side in (1, -1):
        reach = side * values + margins / 2
        if np.ptp(values[reach > reach.max() - _AGREEMENT]) > 10 * _AGREEMENT:
            limits.append(side * float(reach.max()))
    return limits


def _margins(margins: Floats, unit: str) -> _Plot:
    x = charts.Scale(0.5, len(margins) + 0.5, 42, charts.WIDTH - 10)
    y = charts.Scale.around(np.append(margins, 0.0), 130, 6)
    labels = ((tick, plain(tick)) for tick in x.ticks(least_step=1))
    items = charts.axes(x, y, labels, "points in the order measured")
    (zero,) = y([0.0])
    shown = _sample(margins, margins)
    items.append(Lines([[(x.start, zero), (x.end, zero)]], _LIMIT))
    items += _marks(x((shown + 1).tolist()), y(margins[shown]), margins[shown])
    caption = f"Margin at each point, in {unit_name(unit)}."
    return items, [(charts.dash(_LIMIT), "limit")], 154, caption


def _sample(margins: Floats, values: Floats) -> NDArray[np.intp]:
    """Random, not at a stride, which could fall in step with the scan's own pattern."""
    if len(margins) <= _POINTS:
        return np.arange(len(margins))
    spread = np.random.default_rng(0).choice(len(margins), _POINTS - 32, replace=False)
    extremes = [*np.argpartition(margins, 30)[:30], values.argmin(), values.argmax()]
    return np.union1d(spread, extremes)


def _marks(across: list[float], down: list[float], margins: Floats) -> list[Item]:
    within: list[Point] = []
    outside: list[Point] = []
    for x, y, margin in zip(across, down, margins, strict=True):
        (outside if margin < -_NOISE else within).append((x, y))
    return [charts.dots(within, BLUE, 2.6 if len(margins) < 200 else 1.8), charts.crosses(outside)]
