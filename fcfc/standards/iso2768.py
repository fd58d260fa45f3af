"""ISO 2768 general tolerances: part 1 for sizes and angles, part 2 for geometry.

Each table maps a class to its steps by size in mm. Values are in mm, and ± in part 1.
"""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from fcfc.errors import NotTabulated
from fcfc.standards.ranges import Steps, columns, extent, value_at

#: Part 1 starts here, this size included.
SMALLEST = Decimal("0.5")

LINEAR = columns(
    """
    mm    f     m    c    v
    3     0.05  0.1  0.2  -
    6     0.05  0.1  0.3  0.5
    30    0.1   0.2  0.5  1
    120   0.15  0.3  0.8  1.5
    400   0.2   0.5  1.2  2.5
    1000  0.3   0.8  2    4
    2000  0.5   1.2  3    6
    4000  -     2    4    8
    """,
    start="0.5",
)
EDGE = columns(
    """
    mm  f    m    c    v
    3   0.2  0.2  0.4  0.4
    6   0.5  0.5  1    1
    -   1    1    2    2
    """,
    start="0.5",
)
#: In minutes of arc, by the length of the angle's shorter side.
ANGULAR_MINUTES = columns(
    """
    mm   f   m   c   v
    10   60  60  90  180
    50   30  30  60  120
    120  20  20  30  60
    400  10  10  15  30
    -    5   5   10  20
    """
)
#: Straightness too.
FLATNESS = columns(
    """
    mm    H     K     L
    10    0.02  0.05  0.1
    30    0.05  0.1   0.2
    100   0.1   0.2   0.4
    300   0.2   0.4   0.8
    1000  0.3   0.6   1.2
    3000  0.4   0.8   1.6
    """
)
PERPENDICULARITY = columns(
    """
    mm    H    K    L
    100   0.2  0.4  0.6
    300   0.3  0.6  1
    1000  0.4  0.8  1.5
    3000  0.5  1    2
    """
)
SYMMETRY = columns(
    """
    mm    H    K    L
    100   0.5  0.6  0.6
    300   0.5  0.6  1
    1000  0.5  0.8  1.5
    3000  0.5  1    2
    """
)
RUNOUT = {"H": Decimal("0.1"), "K": Decimal("0.2"), "L": Decimal("0.5")}

_NOTE = r"""(?x)
    (?:[A-Z]{2,4}[ -]){0,2}ISO\ ?2768           # DIN ISO, DIN EN ISO, SS-ISO
    (?:[ -]*(?:T|TEIL|PART)?\ ?[12](?:\ ?[/&+,]\ ?-?2)?)?  # the part
    (?:\ ?:\ ?[0-9]{4}(?:-[0-9]{2})?)?          # the year
    [ :,-]*(?:CLASS\ )?\(?
    (?P<linear>[FMCV]|FINE|MEDIUM|COARSE|VERY\ COARSE|FEIN|MITTEL)
    (?:[ /-]*(?P<geometric>[HKL]))?\)?
    (?:[ -]*(?P<envelope>E|Ⓔ))?"""


class General(NamedTuple):
    """The classes that a drawing cites."""

    linear: str
    geometric: str | None = None
    envelope: bool = False

    def __str__(self) -> str:
        return f"ISO 2768-{self.linear}{self.geometric or ''}{'-E' if self.envelope else ''}"


def parse(text: str) -> General:
    """Read a title block's note, such as `ISO 2768-mK-E` or `DIN ISO 2768-1 m`."""
    match = re.fullmatch(_NOTE, " ".join(re.sub("[‐-―−]", "-", text).upper().split()))
    if not match:
        raise NotTabulated(
            f"{text.strip()!r} is not a general tolerance that fcfc knows: write ISO 2768 with "
            "f, m, c or v, then H, K or L if wanted, as in ISO 2768-m or ISO 2768-mK; or "
            "a title block's own, as in ±0.1 or .XX ±.01 .XXX ±.005 angles ±1°"
        )
    return General(match["linear"][0].lower(), match["geometric"], bool(match["envelope"]))


def linear(cls: str, nominal_mm: Decimal) -> Decimal:
    """The ± tolerance of a linear dimension."""
    return _from_half_a_millimetre(LINEAR, cls, nominal_mm, "linear")


def edge(cls: str, nominal_mm: Decimal) -> Decimal:
    """The ± tolerance of an outside radius or a chamfer's height."""
    return _from_half_a_millimetre(EDGE, cls, nominal_mm, "broken-edge")


def angular(cls: str, shorter_side_mm: Decimal) -> Decimal:
    """The ± tolerance of an angle, in degrees."""
    return _lookup(ANGULAR_MINUTES, cls, shorter_side_mm, "angular") / 60


def flatness(cls: str, length_mm: Decimal) -> Decimal:
    """Flatness or straightness, by the longer side or the line's length."""
    return _lookup(FLATNESS, cls, length_mm, "flatness or straightness")


def perpendicularity(cls: str, length_mm: Decimal) -> Decimal:
    """By the shorter of the two sides."""
    return _lookup(PERPENDICULARITY, cls, length_mm, "perpendicularity")


def symmetry(cls: str, length_mm: Decimal) -> Decimal:
    """By the shorter of the two features."""
    return _lookup(SYMMETRY, cls, length_mm, "symmetry")


def runout(cls: str) -> Decimal:
    """Circular run-out, at any size."""
    _require_class(RUNOUT, cls, "run-out")
    return RUNOUT[cls]


def _from_half_a_millimetre(
    table: Mapping[str, Steps], cls: str, size: Decimal, kind: str
) -> Decimal:
    if size < SMALLEST:
        raise NotTabulated(f"ISO 2768 starts at 0.5 mm: give {size:f} mm its own tolerance")
    _require_class(table, cls, kind)
    if size == SMALLEST == table[cls][0].over:
        return table[cls][0].value
    return _lookup(table, cls, size, kind)


def _lookup(table: Mapping[str, Steps], cls: str, size: Decimal, kind: str) -> Decimal:
    _require_class(table, cls, kind)
    value = value_at(table[cls], size)
    if value is None:
        covered = extent(table[cls]).replace("over 0.5", "from 0.5") or "over 0 mm"
        raise NotTabulated(
            f"ISO 2768 class {cls} gives {kind} tolerances only {covered}: give {size:f} mm its own"
        )
    return value


def _require_class(table: Mapping[str, object], cls: str, kind: str) -> None:
    if cls not in table:
        raise NotTabulated(f"ISO 2768 has no {kind} class {cls}, only {', '.join(table)}")
