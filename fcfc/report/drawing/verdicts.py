"""A shape and a colour for each verdict, so that none depends on colour alone."""

from fcfc.check.results import Verdict
from fcfc.report.drawing.scene import (
    AMBER,
    GREEN,
    MUTED,
    PAPER,
    RED,
    Circle,
    Item,
    Lines,
    Pen,
    Point,
    Scene,
    box,
    placed,
    solid,
)

COLOURS = {
    Verdict.PASS: GREEN,
    Verdict.FAIL: RED,
    Verdict.INCONCLUSIVE: AMBER,
    Verdict.INCOMPLETE: MUTED,
    Verdict.UNCHECKED: MUTED,
}
TINTS = {GREEN: "#e6f4ea", RED: "#fdebe9", AMBER: "#fff3d6", MUTED: "#eceff3"}
#: The nearest characters, for where nothing can be drawn.
SIGNS = {
    Verdict.PASS: "✓",
    Verdict.FAIL: "✕",
    Verdict.INCONCLUSIVE: "▲",
    Verdict.INCOMPLETE: "○",
    Verdict.UNCHECKED: "○",
}

_WHITE = Pen(PAPER, 1.3)
_OPEN: list[Item] = [
    Circle((0, 0), 4.4, Pen(MUTED, 1.1)),
    Lines([[(-2, 0), (2, 0)]], Pen(MUTED, 1.2)),
]
_SHAPES: dict[Verdict, list[Item]] = {
    Verdict.PASS: [
        Circle((0, 0), 5, solid(GREEN)),
        Lines([[(-2.4, 0.2), (-0.7, 2), (2.4, -1.8)]], _WHITE),
    ],
    Verdict.FAIL: [
        box(-4.6, -4.6, 4.6, 4.6, solid(RED)),
        Lines([[(-2, -2), (2, 2)], [(-2, 2), (2, -2)]], _WHITE),
    ],
    Verdict.INCONCLUSIVE: [
        Lines([[(0, -5), (5, 4.6), (-5, 4.6)]], solid(AMBER), closed=True),
        Lines([[(0, -1.5), (0, 1)], [(0, 3.1)]], _WHITE),
    ],
    Verdict.INCOMPLETE: _OPEN,
    Verdict.UNCHECKED: _OPEN,
}


def sign(verdict: Verdict, centre: Point, size: float) -> list[Item]:
    return placed(_SHAPES[verdict], centre, size / 10)


def badge(verdict: Verdict, size: float = 9.0) -> Scene:
    """The shape alone, to stand beside the verdict's word."""
    return Scene(size, size, sign(verdict, (size / 2, size / 2), 0.94 * size), "")
