"""Bars small enough for a table's cell."""

import math

from fcfc.report.drawing.scene import (
    BLUE,
    INK,
    MUTED,
    RULE,
    WASH,
    Item,
    Lines,
    Pen,
    Scene,
    Text,
    box,
    solid,
)
from fcfc.report.wording import plain

_HEIGHT, _TOP, _FOOT = 9.0, 2.0, 7.0
_OVER = 0.15  # how far a bar may run past a limit, as a share of the tolerance
_FIGURE = 22.0  # room for the percentage
_RANGE = 58.0  # the width of a range's bar
_TRACK = Pen(RULE, 0.4, WASH)


def _percent(share: float) -> str:
    """Rounded up, so that 100 % is never out of tolerance."""
    return ">999 %" if share > 9.99 else f"{max(0, math.ceil(round(100 * share, 7)))} %"


def share_bar(share: float, colour: str, width: float) -> Scene:
    """How much of a whole is taken, with a mark at the whole and the percentage beside it."""
    whole = (width - _FIGURE) / (1 + _OVER)
    items = _bar(0, whole * min(max(share, 0), 1 + _OVER), (0, whole), [whole], colour)
    items.append(Text((width, 7), _percent(share), 6.5, MUTED, "end"))
    return Scene(width, _HEIGHT, items, _percent(share))


def range_bar(least: float, greatest: float, lower: float, upper: float) -> Scene:
    """Where a value, or a range of them, lies between two limits."""

    def at(value: float) -> float:
        share = (value - lower) / max(upper - lower, 1e-12)
        return 1 + (_RANGE - 2) * (min(max(share, -_OVER), 1 + _OVER) + _OVER) / (1 + 2 * _OVER)

    limits = (at(lower), at(upper))
    items = _bar(at(least) - 1, at(greatest) + 1, limits, list(limits), BLUE)
    found = " to ".join(dict.fromkeys(map(plain, (least, greatest))))
    return Scene(_RANGE, _HEIGHT, items, f"{found}, with limits {plain(lower)} to {plain(upper)}")


def _bar(
    left: float, right: float, track: tuple[float, float], marks: list[float], colour: str
) -> list[Item]:
    return [
        box(track[0], _TOP, track[1], _FOOT, _TRACK),
        box(left, _TOP, right, _FOOT, solid(colour)),
        Lines([[(x, 0.5), (x, _HEIGHT - 0.5)] for x in marks], Pen(INK, 0.6)),
    ]
