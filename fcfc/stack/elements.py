"""Each member of each part: its nominal place in the assembly, and how it may depart from that."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np
from attrs import field, frozen

from fcfc.geometry.arrays import Floats, cross, triad, unit
from fcfc.model.assembly import Part
from fcfc.model.resolved import MILLIMETRES, OF_SIZE, Feature, Shape
from fcfc.stack.linear import ZERO, Cause, Linear, Source, Unknown, Vector, minus, times, variable
from fcfc.stack.motions import REACH, Seating, moves, turns, unknowns
from fcfc.standards.characteristics import LOCATION, ORIENTATION, PROFILE
from fcfc.syntax.printer import print_size

_ORIENTING = ORIENTATION | LOCATION | PROFILE


@frozen(eq=False, slots=False)
class Element:
    part: Part
    feature: Feature
    index: int
    placement: Floats  # the part's origin in the assembly
    #: From `origin`, which lies on its partner's axis, to where the spec puts it.
    drawn: Floats = field(factory=lambda: np.zeros(3))

    @property
    def name(self) -> str:
        own = self.feature.members[self.index]
        return f"{self.part.name}.{own}" if self.part.line else own

    @property
    def pattern(self) -> str:
        return self.name.rpartition(".")[0] if self.feature.count > 1 else self.name

    @property
    def shape(self) -> Shape:
        return self.feature.shape

    @property
    def flat(self) -> bool:
        return self.shape in (Shape.PLANE, Shape.WIDTH)

    @property
    def unplaced(self) -> str | None:
        """What the spec must still say before a stack can use it."""
        if self.shape not in (Shape.PLANE, *OF_SIZE):
            return f"{self.name} is not a plane, a cylinder, a width or a sphere"
        if self.flat and not self.feature.direction:
            return f"the spec does not say which way {self.name} faces"
        return None if self.feature.locations else f"the spec gives {self.name} no `at`"

    @property
    def outward(self) -> int:
        """+1 for an external feature, -1 for an internal one, and 0 if that is not said."""
        return self.feature.side.outward("M") if self.feature.side else 0

    def millimetres(self, length: Decimal | int) -> float:
        return float(length * MILLIMETRES[self.part.spec.units])

    def turned(self, vector: object) -> Floats:
        return np.asarray(np.array(self.part.rotation) @ np.array(vector, float))

    @cached_property
    def _at(self) -> Floats:
        at = self.feature.locations[self.index] if self.feature.locations else (0, 0, 0)
        return self.turned(at) * self.millimetres(1) + self.placement

    @property
    def origin(self) -> Floats:
        return self._at - self.drawn

    @cached_property
    def direction(self) -> Floats:
        return unit(self.turned(self.feature.direction or (0, 0, 1)))

    @cached_property
    def axes(self) -> Floats:
        """The directions in which it has a place, as rows."""
        if self.shape is Shape.CYLINDER:
            return triad(self.direction)[:2]
        return self.direction[None] if self.flat else np.eye(3)

    @cached_property
    def hinges(self) -> Floats:
        """The axes about which it can tilt."""
        return np.zeros((0, 3)) if self.shape is Shape.SPHERE else triad(self.direction)[:2]

    @property
    def length(self) -> float:
        axial = self.shape is Shape.CYLINDER and self.feature.length
        return self.millimetres(axial) if axial else 0.0

    @cached_property
    def halves(self) -> Floats:
        """From the middle of its `extent` to two sides, (2, 3); zero if it has none."""
        if not (extent := self.feature.extent):
            return np.zeros((2, 3))
        first, sides = self.turned(extent.along), [self.millimetres(s) / 2 for s in extent.sides]
        return np.array([first * sides[0], cross(self.direction, first) * sides[1]])

    @property
    def round(self) -> bool:
        return bool(self.feature.extent and self.feature.extent.round)

    @property
    def tilts(self) -> bool:
        return bool(self.length or self.feature.extent)

    @property
    def middle(self) -> Floats:
        return self.origin + self.length / 2 * self.direction

    def corners(self) -> list[Floats]:
        """The places that bound it: an axis's ends, a rectangle's corners, or else its `at`."""
        if self.length:
            return [self.origin, self.origin + self.length * self.direction]
        if not self.tilts or self.round:
            return [self.origin]
        return [self.origin + np.array([a, b]) @ self.halves for a in (-1, 1) for b in (-1, 1)]

    @cached_property
    def offset(self) -> list[Linear]:
        return unknowns(self.name, len(self.axes))

    @cached_property
    def tilt(self) -> list[Linear]:
        return unknowns(self.name, len(self.hinges)) if self.tilts else [ZERO] * len(self.hinges)

    @cached_property
    def motion(self) -> list[Linear]:
        """From its nominal place, within its part."""
        turn = np.hstack([self.hinges, cross(self.middle / REACH, self.hinges)])
        shift = np.hstack([np.zeros_like(self.axes), self.axes])
        return times(np.vstack([turn, shift]).T, [*self.tilt, *self.offset])

    def seating(self, other: Vector, by_direction: bool) -> Seating:
        """How its direction, or else its middle, lies from where another motion would put it."""
        rows = turns(self.hinges) if by_direction else moves(self.middle, self.axes)
        return Seating(rows, times(rows, minus(self.motion, other)))

    @cached_property
    def most_lift(self) -> float:
        """How far a face's frames let its highest corner stand above its middle."""
        leans = [
            frame.tolerance
            for frame in self.part.spec.frames_of(self.feature)
            if frame.tolerance and frame.datums and frame.characteristic in _ORIENTING
        ]
        leaning = self.shape is Shape.PLANE and self.tilts and leans
        return self.millimetres(min(leans)) / 2 if leaning else 0.0

    @cached_property
    def lift(self) -> Linear:
        """How far that corner does stand, in a part that something else holds upright."""
        return variable(Unknown(self.name))

    @cached_property
    def limits(self) -> tuple[float | None, float | None]:
        lower, upper = self.feature.limits.lower, self.feature.limits.upper
        return (
            None if lower is None else self.millimetres(lower),
            None if upper is None else self.millimetres(upper),
        )

    @cached_property
    def nominal_size(self) -> float:
        """As written, or else the middle of its limits; zero for a plane."""
        written = (s.nominal for s in self.feature.sizes if s.quantity == self.feature.quantity)
        nominal = next((each for each in written if each is not None), None)
        return self.middle_size if nominal is None else self.millimetres(nominal)

    @cached_property
    def middle_size(self) -> float:
        known = [limit for limit in self.limits if limit is not None]
        exact = [self.millimetres(s.nominal) for s in self.feature.sizes[:1] if s.nominal]
        return float(np.mean(known or exact or [0.0]))

    @cached_property
    def oversize(self) -> Unknown:
        """Where size and bonus cancel, it rests on the limit that gives no bonus."""
        least = any(frame.material == "L" for frame in self.part.spec.frames_of(self.feature))
        lean = self.outward * (-1 if least else 1) * bool(self.size_source.width)
        return Unknown(f"the size of {self.name}", lean=lean, source=self.size_source)

    @cached_property
    def size(self) -> Linear:
        return variable(self.oversize) + self.middle_size if self.shape in OF_SIZE else ZERO

    @cached_property
    def size_source(self) -> Source:
        written = next((s.node for s in self.feature.sizes if s.node), None)
        lower, upper = self.limits
        width = 0.0 if lower is None or upper is None else upper - lower
        return self.source("size", print_size(written) if written else "size", width=width)

    def limit(self, sign: int) -> Linear | None:
        """The lower or the upper limit of size. A tighter tolerance keeps their middle."""
        if (own := self.limits[sign > 0]) is None:
            return None
        return (variable(self.size_source) - self.size_source.width) * (sign / 2) + own

    @cached_property
    def sunk(self) -> Linear:
        """How far its real surface may lie inside the material from the ideal one."""
        return self._form_error()

    @cached_property
    def lobed(self) -> Linear:
        """How far lobes may stand out of the material."""
        return self._form_error()

    @cached_property
    def bowed(self) -> Linear:
        """How far its axis or median plane may bow, to either side."""
        return self._form_error()

    def _form_error(self) -> Linear:
        return variable(Unknown(f"the form of {self.name}", form=True, lean=-1))

    @property
    def proud(self) -> Linear:
        return self.lobed + self.bowed

    def source(self, cause: Cause, text: str, line: int = 0, width: float = 0.0) -> Source:
        own, line = self.feature.members[self.index], line or self.feature.node.span.line
        return Source(cause, self.part.name, own, text, self.part.file, line, width)


Elements = Mapping[Feature, Sequence[Element]]


def elements_of(part: Part, millimetres: float) -> Elements:
    """`millimetres` are in one of the assembly's units."""
    placement = np.array(part.at, float) * millimetres
    return {
        feature: [Element(part, feature, index, placement) for index in range(feature.count)]
        for feature in part.spec.features
    }
