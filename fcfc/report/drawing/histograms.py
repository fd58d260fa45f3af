"""A distribution against its limits."""

import math

import numpy as np

from fcfc.check.results import Floats
from fcfc.report.drawing import charts
from fcfc.report.drawing.charts import FOOT, LEFT, RIGHT, TOP
from fcfc.report.drawing.scene import (
    BLUE,
    INK,
    PALE_BLUE,
    RED,
    Item,
    Lines,
    Pen,
    Scene,
    box,
    solid,
)
from fcfc.report.drawing.verdicts import TINTS
from fcfc.report.wording import plain

_BINS = 40  # at most


def histogram(
    values: Floats, lower: float | None, upper: float | None, title: str, normal: bool = False
) -> Scene:
    """Of one finite value or more. `normal` adds the normal curve of their mean and spread."""
    limits = [limit for limit in (lower, upper) if limit is not None]
    extent = np.array([values.min(), values.max(), *limits])
    bins = min(math.ceil(math.sqrt(len(values))) + 1, _BINS)
    step = max(float(np.ptp(values)) / bins, float(np.ptp(extent)) / 80, 1e-6)
    # An edge lies on the nearer limit, and a value at that limit counts as within it.
    edge = min(limits, key=lambda limit: abs(limit - values.mean()), default=float(values.min()))
    inward = -1 if edge == upper else 1
    places, counts = np.unique(np.floor(inward * (values - edge) / step + 1e-6), return_counts=True)
    starts, ends = edge + inward * step * places, edge + inward * step * (places + 1)
    x = charts.Scale.around(np.concatenate([extent, starts, ends]), LEFT, RIGHT)
    along, curve = np.linspace(x.low, x.high, 120), np.zeros(0)
    if normal and (spread := float(values.std(ddof=1))) > step / 4:
        peak = len(values) * step / (spread * math.sqrt(2 * math.pi))
        curve = peak * np.exp(-(((along - values.mean()) / spread) ** 2) / 2)
    y = charts.Scale(0, max(1.08 * np.append(counts, curve).max(), 3), FOOT, TOP)
    items: list[Item] = [
        box(x([limit])[0], TOP, side, FOOT, solid(TINTS[RED]))
        for limit, side in ((lower, LEFT), (upper, RIGHT))
        if limit is not None
    ]
    items += charts.axes(x, y, ((tick, plain(tick)) for tick in x.ticks()), title)
    for left, right, top in zip(x(starts), x(ends), y(counts.astype(float)), strict=True):
        items.append(box(left, top, right, FOOT, Pen(BLUE, 0.5, PALE_BLUE)))
    if len(curve):
        items.append(Lines([list(zip(x(along), y(curve), strict=True))], Pen(BLUE, 0.8)))
    if limits:
        items.append(Lines([[(at, TOP), (at, FOOT)] for at in x(limits)], Pen(INK, 0.7)))
    return Scene(charts.WIDTH, FOOT + 24, items, f"Histogram of {title}")
