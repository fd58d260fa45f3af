"""What the plots share: round numbers, axes, markers, legends and the plane to draw in."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from attrs import frozen

from fcfc.check.results import Floats
from fcfc.report.drawing.fonts import text_width
from fcfc.report.drawing.scene import INK, MUTED, RED, RULE, Item, Lines, Pen, Point, Text, placed
from fcfc.report.wording import plain

WIDTH = 250.0  # two stand side by side on A4 or Letter
SMALL = 7.0  # lettering
#: The area of a margin plot, and of the histogram that stands beside it.
LEFT, RIGHT, TOP, FOOT = 38.0, WIDTH - 15, 5.0, 85.0

Key = tuple[Sequence[Item], str]  # a marker about (0, 0), and what it means


def round_down(value: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """The greatest of … 0.5, 1, 2, 5, 10 … that does not exceed a positive value."""
    power = 10.0 ** math.floor(math.log10(value))
    return max((step for step in steps if step * power <= value), default=1) * power


def magnification(room: float) -> float:
    return round_down(room, (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))


def dots(points: Iterable[Point], colour: str, size: float = 2.6) -> Lines:
    return Lines([[point] for point in points], Pen(colour, size))


def crosses(points: Iterable[Point]) -> Lines:
    reach = 1.9
    strokes = [
        [(x - reach, y - lean), (x + reach, y + lean)]
        for x, y in points
        for lean in (reach, -reach)
    ]
    return Lines(strokes, Pen(RED, 0.9))


def dash(pen: Pen) -> list[Item]:
    return [Lines([[(-4, 0), (4, 0)]], pen)]


def legend(keys: Iterable[Key], top: float) -> tuple[list[Item], float]:
    """Keys in as many lines as they need, and where they end."""
    items: list[Item] = []
    x, y = 4.0, top + 6
    for marker, meaning in keys:
        length = text_width(meaning, SMALL)
        if x + 12 + length > WIDTH - 2:
            x, y = 4.0, y + 11
        items += placed(marker, (x + 4.5, y))
        items.append(Text((x + 12, y + 2.5), meaning, SMALL, MUTED, width=length))
        x += 21 + length
    return items, y + 7


def scale_bar(right: float, y: float, points_per_unit: float, unit: str) -> list[Item]:
    length = round_down(60 / points_per_unit)
    left = right - length * points_per_unit
    return [
        Lines([[(left, y - 2.5), (left, y), (right, y), (right, y - 2.5)]], Pen(INK, 0.8)),
        Text((left - 4, y + 1), f"{plain(length)} {unit}", SMALL, INK, "end"),
    ]


def basis(normal: Floats) -> Floats:
    """Two unit vectors (2, 3) square to `normal`: x and y, y and z, or z and x if possible."""
    main = max((2, 0, 1), key=lambda axis: abs(normal[axis]))
    unit = normal / math.copysign(float(np.linalg.norm(normal)), normal[main])
    first = np.eye(3)[(main + 1) % 3]
    first -= unit * (first @ unit)
    first /= np.linalg.norm(first)
    return np.array([first, np.cross(unit, first)])


def axis_name(direction: Floats) -> str:
    main = int(np.abs(direction).argmax())
    if abs(direction[main]) > 0.9999:
        return "−" * bool(direction[main] < 0) + "xyz"[main]
    return "(" + ", ".join(plain(round(float(value), 2)) for value in direction) + ")"


def compass(corner: Point, plane: Floats) -> list[Item]:
    """Which way the page's right and up point."""
    x, y = corner
    arrows = [
        [(x, y - 13), (x, y), (x + 13, y)],
        [(x - 1.6, y - 10), (x, y - 13), (x + 1.6, y - 10)],
        [(x + 10, y - 1.6), (x + 13, y), (x + 10, y + 1.6)],
    ]
    return [
        Lines(arrows, Pen(MUTED, 0.6)),
        Text((x + 16, y + 2), axis_name(plane[0]), SMALL, MUTED),
        Text((x + 4, y - 10), axis_name(plane[1]), SMALL, MUTED),
    ]


@frozen
class Scale:
    """Carries values from `low` to `high` onto the page from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def around(cls, values: Floats, start: float, end: float) -> "Scale":
        low, high = float(values.min()), float(values.max())
        spare = max((high - low) * 0.06, 1e-5, abs(high) * 1e-9)
        return cls(low - spare, high + spare, start, end)

    @property
    def points_per_unit(self) -> float:
        return abs(self.end - self.start) / (self.high - self.low)

    def __call__(self, values: Floats | Sequence[float]) -> list[float]:
        shares = (np.asarray(values) - self.low) / (self.high - self.low)
        return list((self.start + shares * (self.end - self.start)).tolist())

    def ticks(self, least_step: float = 0.0) -> list[float]:
        step = max(round_down((self.high - self.low) / 2.8), least_step)
        counts = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [count * step for count in counts]


def axes(x: Scale, y: Scale, labels: Iterable[tuple[float, str]], x_title: str) -> list[Item]:
    """Grid lines with their values, and `labels` along the foot."""
    levels = list(zip(y.ticks(), y(y.ticks()), strict=True))
    items: list[Item] = [Lines([[(x.start, at), (x.end, at)] for _, at in levels], Pen(RULE, 0.4))]
    items += [Text((x.start - 3, at + 2.4), plain(v), SMALL, MUTED, "end") for v, at in levels]
    items.append(Lines([[(x.start, y.end), (x.start, y.start), (x.end, y.start)]], Pen(MUTED, 0.5)))
    for value, label in labels:
        (at,) = x([value])
        items.append(Lines([[(at, y.start), (at, y.start + 2)]], Pen(MUTED, 0.5)))
        items.append(Text((at, y.start + 10), label, SMALL, MUTED, "middle"))
    items.append(Text(((x.start + x.end) / 2, y.start + 20), x_title, SMALL, MUTED, "middle"))
    return items
