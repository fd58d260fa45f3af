"""One requirement's margin, part by part."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fcfc.check.results import FAIL, INCONCLUSIVE, PASS, VERDICTS, Floats
from fcfc.report.drawing import charts
from fcfc.report.drawing.charts import FOOT, LEFT, RIGHT, TOP
from fcfc.report.drawing.scene import BLUE, INK, RED, Figure, Item, Lines, Pen, Scene, box, solid
from fcfc.report.drawing.verdicts import TINTS, sign
from fcfc.report.wording import unit_name
from fcfc.syntax.wording import counted, shortened

_COLUMNS = 100  # with more parts, a column stands for a run of them
_NAMED = 10


def margin_plot(
    title: str, margins: Floats, verdicts: NDArray[np.int8], names: Sequence[str], unit: str
) -> Figure:
    """`margins` and `verdicts` are each part's worst over the members. One margin must be known."""
    known = np.isfinite(margins)
    count = len(margins)
    x = charts.Scale(0.5, count + 0.5, LEFT, RIGHT)
    y = charts.Scale.around(np.append(margins[known], 0.0), FOOT, TOP)
    (zero,) = y([0.0])
    items: list[Item] = [box(LEFT, zero, RIGHT, FOOT, solid(TINTS[RED]))]
    if count <= _NAMED and max(map(len, names)) * count <= 44:
        labels = [(index + 1.0, name) for index, name in enumerate(names)]
        items += charts.axes(x, y, labels, "part")
    else:
        labels = [(tick, f"{tick:,.0f}") for tick in x.ticks(least_step=1)]
        items += charts.axes(x, y, labels, "parts in the order measured")
    items.append(Lines([[(LEFT, zero), (RIGHT, zero)]], Pen(INK, 0.7)))

    starts = np.unique(np.linspace(0, count, _COLUMNS, endpoint=False).astype(np.intp))
    least, most = np.fmin.reduceat(margins, starts), np.fmax.reduceat(margins, starts)
    worst = np.maximum.reduceat(np.where(known, verdicts, PASS), starts)
    middles = (starts + 1 + np.append(starts[1:], count)) / 2
    shown = np.isfinite(least)
    across, low, high = x(middles[shown]), y(least[shown]), y(most[shown])
    caption = f"Margin in {unit_name(unit)}; below the line is out of tolerance."
    if count > _COLUMNS:
        bars = [[(at, a), (at, b)] for at, a, b in zip(across, low, high, strict=True)]
        items.append(Lines(bars, Pen(BLUE, 1.2)))
        caption += f" Each bar spans the margins of up to {math.ceil(count / _COLUMNS):,} parts."
    for at, level, verdict in zip(across, low, worst[shown], strict=True):
        if count <= _COLUMNS or verdict in (FAIL, INCONCLUSIVE):
            items += sign(VERDICTS[verdict], (at, level), 7 if count <= 25 else 4)
    if missing := count - int(known.sum()):
        caption += f" Not drawn: {counted(missing, 'part')} with no figure for it."
    scene = Scene(charts.WIDTH, FOOT + 24, items, f"Margin of {shortened(title, 80)}, by part")
    return Figure(title, scene, caption)
