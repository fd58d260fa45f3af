"""The syntax tree. Nodes compare by what they say, not by where or how it was spelt."""

import re
from decimal import Decimal
from typing import Literal, NamedTuple

from attrs import field, frozen

from fcfc.standards.characteristics import Characteristic


class Span(NamedTuple):
    """`text[start:end]`, which begins at this line and column (both from 1)."""

    start: int
    end: int
    line: int
    column: int

    def to(self, last: "Span") -> "Span":
        return Span(self.start, last.end, self.line, self.column)


NOWHERE = Span(0, 0, 0, 0)


@frozen
class Node:
    span: Span = field(default=NOWHERE, eq=False, repr=False, kw_only=True)


@frozen
class Number(Node):
    """Digits as written, with their sign and a decimal point. An angle keeps its °, ' and ".

    A fraction is `3/8` or `1 1/2`.
    """

    text: str

    @property
    def angular(self) -> bool:
        return self.text[-1] in "°'\""

    @property
    def value(self) -> Decimal:
        if "/" in self.text:
            *whole, top, bottom = map(Decimal, re.findall("[0-9]+", self.text))
            return sum(whole, top / bottom) * (-1 if self.text[0] == "-" else 1)
        if not self.angular:
            return Decimal(self.text)
        parts = re.findall(r"([0-9.]+)(.)", self.text)
        degrees = sum((Decimal(n) / {"°": 1, "'": 60, '"': 3600}[u] for n, u in parts), Decimal(0))
        return -degrees if self.text[0] == "-" else degrees


#: Marks in the order of the zone section. `/` is a unit basis and `[]` a bracketed size.
MARK_ORDER = (
    ("/",),
    ("CZ", "SZ", "CZR"),
    ("UZ", "U"),
    ("OZ", "VA", "><"),
    ("FILTER",),
    ("C", "G", "N", "T", "X"),
    ("A", "P"),
    ("M", "L", "S"),
    ("R",),
    ("[]",),
    ("MAX",),
    ("F",),
    ("ST",),
)
_RANKS = {name: rank for rank, names in enumerate(MARK_ORDER) for name in names}


@frozen
class Mark(Node):
    """A modifier in a zone section, on a datum or on a size; `name` has no circle or brackets."""

    name: str
    value: Number | None = None
    shape: str = ""  # "⌀" in `[⌀11.85]`, `⌀0.3 MAX` and `/⌀25`
    by: Number | None = None  # the second side of `/25x25`
    text: str = ""  # all of a filter: `G50-`

    @property
    def rank(self) -> int:
        return _RANKS.get(self.name, len(MARK_ORDER))


def _in_order(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
    return marks if len(marks) < 2 else tuple(sorted(marks, key=lambda mark: mark.rank))


@frozen
class Marked(Node):
    """A node with modifiers. They are held in standard order; their spans tell the written one."""

    marks: tuple[Mark, ...] = field(default=(), converter=_in_order, kw_only=True)

    def mark(self, *names: str) -> Mark | None:
        for mark in self.marks:
            if mark.name in names:
                return mark
        return None


@frozen
class Zone(Marked):
    shape: str  # "", "⌀" or "S⌀"
    value: Number | None
    trailing_dia: bool = field(default=False, eq=False)  # written `.010 DIA`


@frozen
class Reference(Marked):
    """One datum letter."""

    label: str


@frozen
class Datum(Marked):
    """One compartment. Its own marks are those after the parentheses of `(A-B)(M)`."""

    members: tuple[Reference, ...]

    @property
    def label(self) -> str:
        return "-".join([member.label for member in self.members])


@frozen
class Adjacent(Node):
    text: str

    @property
    def words(self) -> str:
        """In capitals and singly spaced, so that `(sep  reqt)` compares equal to `SEP REQT`."""
        return " ".join(self.text.upper().split())


@frozen
class Indication(Adjacent):
    """Standard words beside a frame, in capitals: `SIM1`, `SEP REQT`, `MINOR DIA`."""


@frozen
class Note(Adjacent):
    after_slash: bool = False


@frozen
class Row(Node):
    zone: Zone
    datums: tuple[Datum, ...] = ()
    adjacent: tuple[Indication | Note, ...] = ()
    datums_first: bool = field(default=False, eq=False)  # written `A B C .010 DIA`
    barred: bool = field(default=False, eq=False)  # has `|` between compartments
    across: "Direction | None" = None  # the normal of a zone of two planes

    @property
    def datum_marks(self) -> list[Mark]:
        return [mark for d in self.datums for node in (d, *d.members) for mark in node.marks]


@frozen
class Frame(Node):
    characteristic: Characteristic
    rows: tuple[Row, ...]  # more than one in a composite frame
    starts_line: bool = field(default=False, eq=False)  # stands on an indented line
    symbol: Span = field(default=NOWHERE, eq=False, repr=False)


@frozen
class Tolerance(Node):
    """What follows a nominal value.

    `±` has one number; `deviations` one or two, signed; `range` the other limit; `fit` a class
    in `text`; `MIN` and `MAX` nothing.
    """

    form: Literal["±", "deviations", "range", "fit", "MIN", "MAX"]
    numbers: tuple[Number, ...] = ()
    text: str = ""  # a fit class, or the `-` or `/` of a range


@frozen
class Size(Marked):
    #: "", ⌀, S⌀, R, SR, CR, □, ↧, C (chamfer), X (angle or length), or PITCH, MINOR or MAJOR DIA
    prefix: str
    nominal: Number
    tolerance: Tolerance | None = None
    role: Literal["", "auxiliary", "exact"] = ""
    recess: str = ""  # ⌴, ⌵ or SF
    unit: str = ""  # `mm` or `in`, where written
    stray_dia: bool = False  # DIA follows what is no diameter, as in `R5 DIA`


@frozen
class Coordinate(Node):
    number: Number
    tolerance: Tolerance | None = None


@frozen
class Point(Node):
    coordinates: tuple[Coordinate, ...]


@frozen
class BoltCircle(Node):
    diameter: Number
    centre: Point | None = None
    start: Number | None = None
    dimensioned: bool = field(default=False, eq=False)  # written with `B.C.` or `PCD`


@frozen
class Direction(Node):
    keyword: str  # along, across or normal
    vector: str | Point  # `+z` or `(i, j, k)`


@frozen
class Member(Node):
    """A feature's name, or a member's such as `bolts.2`."""

    name: str


@frozen
class Outline(Node):
    """`extent 40 x 20`; with one number, `extent ⌀80`."""

    sides: tuple[Number, ...]


@frozen
class Target(Node):
    point: Point
    diameter: Number | None = None
    normal: Direction | None = None


@frozen
class Demand(Node):
    """Surface texture, or words for an inspector; in quotes where they were so written."""

    text: str
    texture: bool = False


@frozen
class Feature(Node):
    """A feature statement, or frames that stand alone. Its span covers its frames too."""

    name: str | None = None
    label: str | None = None  # the letter of a `datum` statement
    count: int | None = None
    kind: str | None = None  # as written, so `pin` stays `pin`
    side: str | None = None  # `internal` or `external`, where stated
    thread: str | None = None  # the designation; in quotes where it was so written
    sizes: tuple[Size, ...] = ()
    notes: tuple[Note, ...] = ()
    at: tuple[Point, ...] = ()
    circle: BoltCircle | None = None
    direction: Direction | None = None
    length: Number | None = None
    shorter_side: Number | None = None
    frames: tuple[Frame, ...] = ()
    broken: bool = False  # one of its lines did not parse, so part of it is missing
    head: Span = field(default=NOWHERE, eq=False, repr=False)  # all before the frames
    lengthwise: Direction | None = None  # the `along` of a slot's length or of an outline
    between: tuple[Member, Member] | None = None
    outline: Outline | None = None
    targets: tuple[Target, ...] = ()
    thread_at: int = 0  # how many of the sizes stand before the thread, as a tap drill's do
    thread_marks: tuple[Mark, ...] = ()  # THRU, FAR SIDE …
    typical: bool = False  # TYP
    demands: tuple[Demand, ...] = ()


@frozen
class Setting(Node):
    keyword: str  # standard, units, general or drawing
    value: str
    #: Of `general ISO 22081`: the frames in `value`, and the text after them.
    frames: tuple[Frame, ...] = field(default=(), eq=False)
    sizes: str | None = field(default=None, eq=False)


@frozen
class Turn(Node):
    axis: str  # `+x`
    angle: Number


@frozen
class Part(Node):
    name: str
    file: str
    at: Point | None = None
    turns: tuple[Turn, ...] = ()


@frozen
class Mate(Node):
    name: str | None
    ends: tuple[Member, Member]
    bolt: Number | None = None
    press: bool = False


@frozen
class Gap(Node):
    """With no ends, it is the sum of the links that follow it."""

    name: str
    ends: tuple[Member, Member] | None = None
    limits: Size | None = None


@frozen
class Link(Node):
    """A line of a chain."""

    sense: str  # plus or minus
    size: Size
    count: int | None = None
    label: str | None = None


AssemblyStatement = Part | Mate | Gap | Link
Statement = Setting | Feature | AssemblyStatement


@frozen
class Comment(Node):
    text: str  # from the `#` on


@frozen
class Invalid(Node):
    """A line that did not parse. The span is that of the offending text."""

    text: str
    message: str = field(eq=False)


@frozen
class Spec(Node):
    statements: tuple[Statement, ...] = ()
    comments: tuple[Comment, ...] = ()
    errors: tuple[Invalid, ...] = ()
    pasted_lines: frozenset[int] = field(default=frozenset(), eq=False)  # in a CAD spelling

    @property
    def features(self) -> tuple[Feature, ...]:
        return tuple(s for s in self.statements if isinstance(s, Feature))

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(s for s in self.statements if isinstance(s, Part))

    @property
    def assembly(self) -> tuple[AssemblyStatement, ...]:
        return tuple(s for s in self.statements if isinstance(s, AssemblyStatement))

    @property
    def settings(self) -> tuple[Setting, ...]:
        return tuple(s for s in self.statements if isinstance(s, Setting))
