"""A gauge is a motion of its own, which its datums hold: exactly, or within their boundaries."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import define, field

from fcfc.geometry.arrays import Floats
from fcfc.model.boundaries import greatest_tolerance
from fcfc.model.resolved import Datum, DatumFeature, Shape
from fcfc.stack.elements import Element, Elements
from fcfc.stack.linear import ZERO, Linear, Unknown, Vector, minus, times, variable
from fcfc.stack.motions import Seating, joined, moves, null_space, row_space, seated, unknowns
from fcfc.stack.programme import Bound
from fcfc.stack.zones import at_least_zero, material_bounds, over
from fcfc.standards.characteristics import LOCATION


@define(eq=False)
class Gauge:
    name: str
    elements: Elements
    motion: Vector = field()
    open: Floats = field(factory=lambda: np.eye(6))
    bounds: list[Bound] = field(factory=list)
    locating: list[Floats] = field(factory=lambda: [np.zeros((0, 3))])  # the directions held

    @motion.default
    def _unknown(self) -> Vector:
        return unknowns(self.name, 6)

    def hold(self, datum: Datum, locates: bool, individual: Element | None = None) -> None:
        used = [(r, e) for r in datum.members if r.feature for e in self.elements[r.feature]]
        if individual:
            count, index = individual.feature.count, individual.index
            used = [(r, e) for r, e in used if e.feature.count != count or e.index == index]
        members, before = [element for _, element in used], self.open
        shifts = all(r.material and r.virtual_size is not None and e.outward for r, e in used)
        coaxial = len(members) > 1 and all(e.shape is Shape.CYLINDER for e in members)
        coaxial = coaxial and len(null_space(joined(self._seatings(members, False)).rows)) == 2
        if not (coaxial and np.ptp([e.middle for e in members], axis=0).any()):
            self._constrain(self._seatings(members, True), not (shifts and members[0].tilts))
        loose = len(members) > 1 and not coaxial and members[0].shape is not Shape.PLANE
        touching = [self._touching(element, primary=len(before) == 6) for element in members]
        self._constrain(touching, not (shifts or loose))
        for reference, element in used:
            if shifts:
                axes = element.axes
                if datum.translates(reference):  # its simulator slides where it stops nothing
                    axes = row_space(before @ moves(element.middle, axes).T) @ axes
                self.bounds += _shift(reference, element, axes, self.motion, self.name)
            elif loose:
                self.bounds += _in_pattern(element, self.motion)
        if locates and not datum.orient_only:
            self.locating += [element.axes for element in members]

    def _seatings(self, members: Sequence[Element], by_direction: bool) -> list[Seating]:
        return [element.seating(self.motion, by_direction) for element in members]

    def _touching(self, element: Element, primary: bool) -> Seating:
        """A face that leans from its simulator touches that with its highest corner."""
        seating = element.seating(self.motion, by_direction=False)
        if not element.most_lift:
            return seating
        lift, (middle,) = variable(Unknown(element.name)), seating.misses
        for corner in element.corners():
            (height,) = times(moves(corner, element.axes), minus(element.motion, self.motion))
            self.bounds.append(at_least_zero(lift - (height - middle)))
        self.bounds.append(cap_lift(element, lift))
        if not primary:  # a corner that stops a mating part stops the simulator too
            self.bounds.append(at_least_zero(lift - element.lift))
        return Seating(seating.rows, [middle + lift])

    def _constrain(self, seatings: Sequence[Seating], exactly: bool) -> None:
        bounds, _, self.open = seated(self.open, joined(seatings))
        if exactly:
            self.bounds += bounds

    def zones(self) -> Vector:
        """The motion of its zones, which slide where the datums only orient them."""
        free = null_space(np.vstack(self.locating))
        slid = times(free.T, unknowns(self.name, len(free))) if len(free) else [ZERO] * 3
        return [*self.motion[:3], *(a + b for a, b in zip(self.motion[3:], slid, strict=True))]


def cap_lift(face: Element, lift: Linear) -> Bound:
    source = face.source("form", "lean from the face that it meets")
    return Bound((), [(ZERO + face.most_lift, source), (-lift, None)])


def _shift(
    reference: DatumFeature, element: Element, axes: Floats, gauge: Vector, name: str
) -> Iterator[Bound]:
    assert reference.material and reference.virtual_size is not None
    sign = element.outward * (1 if reference.material == "M" else -1)
    play = (-element.size + element.millimetres(reference.virtual_size)) * (sign / 2)
    source = element.source("datum shift", f"{reference.label}({reference.material}) in {name}")
    off = minus(element.motion, gauge)
    return material_bounds(element, reference.material, off, axes, [(play, source)])


def _in_pattern(element: Element, gauge: Vector) -> Iterator[Bound]:
    """A pattern with no modifier is fitted at least as well as its own frame's gauge fits it."""
    spec = element.part.spec
    own = [
        greatest_tolerance(f)
        for f in spec.frames_of(element.feature)
        if f.characteristic in LOCATION and f.rigid
    ]
    miss = min((element.millimetres(each) for each in own if each is not None), default=0.0)
    miss += element.size_source.width * spec.edition.asme  # its simulators bind in the tightest
    source = element.source("datum shift", "its share in the pattern's fit")
    off = minus(element.motion, gauge)
    return over(element, off, element.axes, [(ZERO + miss / 2, source)], [element.middle])
