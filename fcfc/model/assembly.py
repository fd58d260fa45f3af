"""A resolved assembly: parts at their nominal places, their mates, and the gaps asked."""

from decimal import Decimal
from typing import NamedTuple

from attrs import frozen

from fcfc.model.resolved import Feature, Spec
from fcfc.vectors import Vector


@frozen(eq=False)
class Part:
    """Its point p lies at `rotation @ p + at`, once p is in the assembly's unit."""

    name: str
    spec: Spec
    file: str
    line: int = 0  # of its `part` statement; 0 where the file is the part's own spec
    rotation: tuple[Vector, Vector, Vector] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    at: Vector = (0, 0, 0)
    text: str = ""  # of its spec


class Named(NamedTuple):
    """A feature of a part, or one member of it (from 0)."""

    part: Part
    feature: Feature
    member: int | None = None


@frozen(eq=False)
class Mate:
    name: str
    line: int
    ends: tuple[Named, Named]
    bolt: Decimal | None = None  # the diameter of a loose bolt through both
    press: bool = False


@frozen(eq=False)
class Link:
    """One line of a chain typed by hand."""

    text: str
    line: int
    sign: int
    count: int
    nominal: Decimal | None  # None for a range
    lower: Decimal | None
    upper: Decimal | None


@frozen(eq=False)
class Gap:
    """Between two surfaces, or the sum of a chain."""

    name: str
    line: int
    ends: tuple[Named, Named] | None = None
    chain: tuple[Link, ...] = ()
    lower: Decimal | None = None
    upper: Decimal | None = None


@frozen(eq=False)
class Assembly:
    file: str
    units: str
    parts: tuple[Part, ...]
    mates: tuple[Mate, ...]
    gaps: tuple[Gap, ...]
    notes: tuple[str, ...] = ()  # what was left out or assumed in reading it
