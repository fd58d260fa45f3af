"""What measuring software said of one characteristic of one part, in no vendor's terms."""

from decimal import Decimal
from typing import Literal

from attrs import frozen

from fcfc.standards.characteristics import Characteristic

#: `size` is any length that is none of the others; `x`, `y` and `z` are coordinates.
Kind = Characteristic | Literal["size", "diameter", "radius", "angle", "x", "y", "z", "attribute"]
Verdict = Literal["pass", "fail"]
Material = Literal["M", "L"]
Place = tuple[float | None, float | None, float | None]


@frozen(kw_only=True)
class Record:
    """One characteristic's limits and result. Numbers are as the file has them, in `unit`."""

    place: str  # in the file, for messages
    index: int = 0  # among the file's records; not for a reader to give
    name: str
    kind: Kind = "size"
    part: str = ""  # the serial number, if the file gives one
    feature: str = ""  # what was measured; the records of one feature share it
    balloons: tuple[str, ...] = ()
    unit: str = ""  # mm, in, um, cm, m, deg, or whatever else the file says
    value: float | None = None  # of a geometrical tolerance, the width of the zone that it needs
    others: tuple[float, ...] = ()  # further readings, such as a range's other end
    extreme: float | None = None  # a further reading that counts only if beyond the limits
    verdict: Verdict | None = None  # the software's own
    nominal: Decimal | None = None
    lower: Decimal | None = None  # limits, not deviations
    upper: Decimal | None = None  # of a geometrical tolerance, the tolerance without its bonus
    #: Why the value cannot be trusted, or what the file says of it that was not understood.
    doubt: str | None = None
    #: Why its limits may not be the ones meant. A spec that has other limits settles that.
    doubt_of_limits: str | None = None
    callout: str = ""  # the requirement in the language, where the file has it as a drawing does

    # Of a diameter or a width:
    internal: bool | None = None

    # Of a geometrical tolerance:
    material: Material | None = None
    bonus: float | None = None
    datums: tuple[str, ...] = ()  # as in a frame: `A`, `B(M)`
    size: "Record | None" = None  # that of its feature, which is not given separately as well
    #: Of a position, with None for an axis that does not count.
    nominal_place: Place | None = None
    measured_place: Place | None = None
    radial: bool = False  # the value and its tolerance are radii, not diameters
    shifted: bool = False  # the place already has a datum shift or a best fit in it
    datum_sizes: tuple["Record", ...] = ()  # they are no results

    @property
    def has_limits(self) -> bool:
        return self.lower is not None or self.upper is not None or self.kind == "attribute"

    @property
    def is_requirement(self) -> bool:
        """A callout may leave its limits to a fit or to the general tolerances."""
        return self.has_limits or bool(self.callout)

    @property
    def usable(self) -> bool:
        return self.value is not None and not self.doubt

    @property
    def failing(self) -> bool:
        """By the software's verdict or, where it gives none, by the record's own limits."""
        if self.verdict or self.value is None:
            return self.verdict == "fail"
        low = self.lower is not None and min((self.value, *self.others)) < float(self.lower)
        most = max((self.value, *self.others)) - (self.bonus or 0)
        return low or (self.upper is not None and most > float(self.upper))

    @property
    def axis_count(self) -> int:
        """How many of a position's coordinates are given."""
        return sum(value is not None for value in self.nominal_place or ())

    def bonus_from_size(self, internal: bool) -> float | None:
        """The bonus that its size gives, if its feature is a hole or if it is a shaft."""
        size = self.size
        if not (self.material and size) or size.value is None:
            return None
        if size.lower is None or size.upper is None:
            return None
        lower, upper = float(size.lower), float(size.upper)
        bonus = size.value - lower if internal == (self.material == "M") else upper - size.value
        return min(max(bonus, 0.0), upper - lower) / (2 if self.radial else 1)
