"""The resolved spec. Every length is in the spec's unit; None is unknown or not applicable."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

from attrs import field, frozen

from fcfc.standards.characteristics import ORIENTATION, Characteristic
from fcfc.standards.editions import Edition
from fcfc.standards.iso2768 import General
from fcfc.syntax import tree

Material = Literal["M", "L"]
Vector = tuple[Decimal, Decimal, Decimal]

MILLIMETRES = {"mm": Decimal(1), "in": Decimal("25.4")}


class Side(StrEnum):
    INTERNAL = "internal"
    EXTERNAL = "external"

    def outward(self, material: Material) -> int:
        """The sign by which a size moves as it passes this material limit."""
        return 1 if (self is Side.EXTERNAL) == (material == "M") else -1


class Shape(StrEnum):
    CYLINDER = "cylinder"
    WIDTH = "width"  # two opposite parallel planes
    PLANE = "plane"
    SPHERE = "sphere"
    CONE = "cone"
    SURFACE = "surface"
    DIMENSION = "dimension"  # linear, angle, edge or chamfer
    UNKNOWN = "unknown"


OF_SIZE = frozenset({Shape.CYLINDER, Shape.WIDTH, Shape.SPHERE})


class Problem(NamedTuple):
    """Something that could not be resolved, under the name of the lint rule that reports it."""

    rule: str
    span: tree.Span
    message: str


class Limits(NamedTuple):
    lower: Decimal | None = None
    upper: Decimal | None = None
    side: Side | None = None

    def at(self, material: Material) -> Decimal | None:
        if self.side is None:
            return None
        return self.upper if self.side.outward(material) > 0 else self.lower

    @property
    def limited(self) -> bool:
        return self.lower is not None or self.upper is not None

    @property
    def mms(self) -> Decimal | None:
        return self.at("M")

    @property
    def lms(self) -> Decimal | None:
        return self.at("L")

    @property
    def tolerance(self) -> Decimal | None:
        return None if self.lower is None or self.upper is None else self.upper - self.lower

    def passed_by(self, material: Material, amount: Decimal | None) -> Decimal | None:
        """MMS or LMS, passed by an amount: with a frame's tolerance, the virtual size."""
        limit = self.at(material)
        if limit is None or amount is None or self.side is None:
            return None
        return limit + self.side.outward(material) * amount


class End(NamedTuple):
    """One end of a distance or an angle."""

    title: str
    member: int  # from 0


class Extent(NamedTuple):
    """A face's outline, centred on its location."""

    sides: tuple[Decimal, Decimal]  # of a round one, the diameter twice
    round: bool
    along: tuple[float, float, float]  # the first side's direction: unit, and in the face


class Target(NamedTuple):
    point: Vector
    diameter: Decimal | None
    normal: Vector | None


class Demand(NamedTuple):
    """Surface texture, or with no `parameter` something that an inspector answers OK or NOK."""

    text: str
    parameter: str | None  # Ra, Rz …
    lower: Decimal | None  # in µm, or µin in an inch spec
    upper: Decimal | None
    span: tree.Span


Source = Literal["stated", "fit", "general", "title", "thread", "auxiliary", "exact", "none"]


@frozen(eq=False)
class Size:
    """One size specification."""

    #: `size`; beside one, `depth`, `length`, `angle` or `radius`; of a thread, `pitch`, `minor`
    #: or `major`; of a ± location, `x`, `y` or `z`.
    quantity: str
    nominal: Decimal | None
    lower: Decimal | None
    upper: Decimal | None
    source: Source  # `general` is ISO 2768, and `title` any other general tolerance
    node: tree.Size | None  # None for a thread's tabulated diameters
    method: str | None = None  # an ISO 14405-1 modifier such as GG; None is two-point
    envelope: bool = False  # by Ⓔ, by ISO 2768's -E, or by ASME's Rule #1
    angular: bool = False  # in degrees, whether or not ° is written

    @property
    def limited(self) -> bool:
        return self.lower is not None or self.upper is not None


@frozen(eq=False)
class Feature:
    node: tree.Feature
    title: str  # its name, or one made up for reports
    kind: str | None  # with `pin` and `boss` as `shaft`
    shape: Shape
    count: int
    sizes: tuple[Size, ...]
    limits: Limits  # the outermost; of a thread, those of `diameter`
    diameter: str | None  # of a thread: the cylinder that its frames apply to
    locations: tuple[Vector, ...]  # one for each member, or none
    direction: Vector | None  # axis or normal, not normalised
    length: Decimal | None
    between: tuple[End, End] | None = None
    extent: Extent | None = None
    lengthwise: Vector | None = None  # of a slot or tab
    targets: tuple[Target, ...] = ()
    demands: tuple[Demand, ...] = ()

    @property
    def name(self) -> str | None:
        return self.node.name or self.node.label

    @property
    def side(self) -> Side | None:
        return self.limits.side

    @property
    def quantity(self) -> str:
        """Which of its sizes `limits` are of, and a measured `size` stands for."""
        return self.diameter or "size"

    @property
    def of_size(self) -> bool:
        return self.shape in OF_SIZE

    @property
    def members(self) -> tuple[str, ...]:
        if self.count == 1:
            return (self.title,)
        return tuple(f"{self.title}.{number}" for number in range(1, self.count + 1))


@frozen(eq=False)
class DatumFeature:
    """One letter of a datum compartment."""

    node: tree.Reference
    feature: Feature | None  # None where the spec does not define it
    material: Material | None
    implied: bool = False  # Ⓜ by the default of 1973
    virtual_size: Decimal | None = None
    rule: Literal["F", "G", "M", "N", "direct", "MMB", "LMB"] | None = None
    source: "Frame | None" = None  # the feature's own frame, whose tolerance counted
    rivals: int = 0  # how many other frames met the rule too

    @property
    def label(self) -> str:
        return self.node.label


@frozen(eq=False)
class Datum:
    """One compartment: a single datum, or a common one."""

    node: tree.Datum
    members: tuple[DatumFeature, ...]
    orient_only: bool  # by `><`, or in a composite frame's lower row

    @property
    def label(self) -> str:
        return self.node.label

    @property
    def signature(self) -> tuple[object, ...]:
        """Equal for compartments that ask the same of the same features."""
        members = frozenset((m.label, m.material, m.virtual_size) for m in self.members)
        return (members, self.orient_only, any(map(self.translates, self.members)))

    def translates(self, member: DatumFeature) -> bool:
        """Whether ▷, on the letter or on the whole compartment, frees it from its location."""
        return any(node.mark("[TRANSLATE]") for node in (self.node, member.node))


@frozen(eq=False)
class Frame:
    """One requirement: a frame, or one row of a composite frame."""

    feature: Feature
    node: tree.Frame
    row_index: int
    tolerance: Decimal | None
    material: Material | None
    implied: bool  # Ⓜ by the default of 1973
    direct: Decimal | None  # a bracketed virtual size
    limits: Limits  # the feature's; of a thread, those of `diameter`
    diameter: str | None
    combination: str | None  # CZ, SZ or CZR, where written
    rigid: bool  # the members' zones are locked together, whether written or by default
    indications: frozenset[str]  # adjacent words and notes, in capitals
    datums: tuple[Datum, ...]
    across: Vector | None = None  # the normal of a zone of two planes

    @property
    def characteristic(self) -> Characteristic:
        return self.node.characteristic

    @property
    def row(self) -> tree.Row:
        return self.node.rows[self.row_index]

    @property
    def zone(self) -> tree.Zone:
        return self.row.zone

    @property
    def span(self) -> tree.Span:
        return self.row.span if self.row_index else self.node.symbol.to(self.row.span)

    @property
    def reciprocity(self) -> bool:
        return self.material is not None and self.zone.mark("R") is not None

    @property
    def individually(self) -> bool:
        """Also as `4X INDIVIDUALLY`."""
        return any("INDIVIDUALLY" in word for word in self.indications)

    @property
    def orient_only(self) -> bool:
        """Whether its datums orient the zone and do not locate it."""
        return self.characteristic in ORIENTATION or self.zone.mark("><") is not None

    @property
    def virtual_size(self) -> Decimal | None:
        if self.material is None:
            return None
        if self.direct is not None:
            return self.direct
        return self.limits.passed_by(self.material, self.tolerance)

    @property
    def datum_features(self) -> list[DatumFeature]:
        return [member for datum in self.datums for member in datum.members]

    @property
    def datum_system(self) -> tuple[object, ...]:
        return tuple(datum.signature for datum in self.datums)

    @property
    def offset(self) -> Decimal | None:
        """How far outside the material the middle of the zone lies. None for Ⓤ with no amount."""
        if (mark := self.zone.mark("U", "UZ")) is None:
            return Decimal(0)
        if mark.value is None or self.tolerance is None:
            return None
        return mark.value.value - (self.tolerance / 2 if mark.name == "U" else 0)

    def value_of(self, mark: str) -> Decimal | None:
        """The number that goes with a mark such as MAX, P, U or UZ."""
        found = self.zone.mark(mark)
        return found.value.value if found and found.value else None


@frozen(eq=False)
class Spec:
    tree: tree.Spec
    edition: Edition
    edition_stated: bool  # by a `standard` line or by the caller
    units: str
    general: General | None
    features: tuple[Feature, ...]
    frames: tuple[Frame, ...]
    datums: Mapping[str, Feature]  # by letter; the first, where one is defined twice
    problems: tuple[Problem, ...]
    _frames_of: Mapping[Feature, tuple[Frame, ...]] = field(repr=False)
    general_frames: tuple[Frame, ...] = ()  # ISO 22081's, once for each surface that it governs
    drawing: Mapping[str, str] = field(factory=dict)  # `part number` and `revision`, where stated

    @property
    def fragment(self) -> bool:
        """With no `datum` statement, the datum letters refer to things outside the text."""
        return not self.datums

    @cached_property
    def titled(self) -> Mapping[str, Feature]:
        return by_title(self.features)

    def frames_of(self, feature: Feature) -> tuple[Frame, ...]:
        return self._frames_of[feature]


def is_angle(feature: Feature) -> bool:
    """Whether its own size is in degrees. A cone's is its diameter, if it has one."""
    own = [size for size in feature.sizes if size.quantity == "size"] or feature.sizes
    return feature.kind == "angle" or any(size.angular for size in own[:1])


def by_title(features: Sequence[Feature]) -> dict[str, Feature]:
    """The first, where a title is given twice."""
    titled: dict[str, Feature] = {}
    for feature in features:
        titled.setdefault(feature.title, feature)
    return titled
