"""A gap as expressions: one for each place, and each direction, in which it could be least."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from fcfc.geometry.arrays import Floats, norm, unit
from fcfc.model.assembly import Gap
from fcfc.model.resolved import Shape
from fcfc.stack.elements import Element
from fcfc.stack.joints import Structure
from fcfc.stack.linear import Linear, Source, Unknown, minus, times, total, variable
from fcfc.stack.motions import moves
from fcfc.stack.pairs import Misfit, members
from fcfc.stack.places import TOUCHING, circle, shared_directions, shared_places
from fcfc.stack.programme import Bound

_ROUND = 8  # directions in which a wall all the way round is first tried
_CONTENDS = 5.0  # mm. A gap that is wider by less at nominal may still be the least


class Span(NamedTuple):
    """The gap between two members at one place, along a direction from the first to the second."""

    ends: tuple[Element, Element]
    way: Floats
    signs: tuple[int, int]  # with which half of each one's size counts
    nominal: float
    off: Sequence[Linear]  # of the second from the first, in the shared directions
    shared: Floats  # those directions
    nested: bool  # one lies within the other, so that there is a gap on every side

    @property
    def apart(self) -> Floats:
        """From the first to the second at nominal, in the shared directions."""
        return np.asarray((self.ends[1].origin - self.ends[0].origin) @ self.shared.T @ self.shared)

    @property
    def centred(self) -> bool:
        return bool(self.nested and norm(self.apart) < TOUCHING)

    def towards(self, way: Floats) -> "Span":
        return self._replace(way=way, nominal=self.nominal + float(self.apart @ (way - self.way)))

    def expression(self, sign: int) -> Linear:
        """The gap, with form that makes it less if `sign` is +1, and greater if it is -1."""
        gap = total(self.off, self.shared @ self.way) + float(self.apart @ self.way)
        for element, half, wall in self._sides():
            gap += element.size * (half / 2)
            gap -= (element.sunk + element.bowed if sign * wall > 0 else element.proud) * sign
        return gap

    def hollows(self) -> dict[Element, Floats]:
        """The side on which each member lacks material when the gap is least."""
        sides = zip(self._sides(), (1, -1), strict=True)
        return {own: -half * wall * side * self.way for (own, half, wall), side in sides}

    def _sides(self) -> Iterator[tuple[Element, int, int]]:
        """Each member, its sign, and +1 if more of its material widens the gap, as in a wall."""
        for element, half, side in zip(self.ends, self.signs, (1, -1), strict=True):
            away = -side * round(float(element.direction @ self.way))
            yield element, half, element.outward * half if half else away


def spans(structure: Structure, gap: Gap) -> tuple[list[Span], list[Span]]:
    """Those that are narrowest at nominal; and those of other members, or on other sides, that
    a lever or a lopsided tolerance may make narrower still."""
    assert gap.ends
    firsts, seconds = (members(structure.elements, end, gap.line) for end in gap.ends)
    pairs = [(a, b) for a, b in product(firsts, seconds) if a is not b]
    if not pairs:
        raise Misfit(gap.line, "a gap needs two different features")
    found = [span for pair in pairs for span in _spans(structure, gap, *pair)]
    least = min(span.nominal for span in found)
    return (
        [span for span in found if span.nominal < least + TOUCHING],
        [span for span in found if least + TOUCHING <= span.nominal < least + _CONTENDS],
    )


def _spans(structure: Structure, gap: Gap, first: Element, second: Element) -> Iterator[Span]:
    shared, names = shared_directions(first, second), f"{first.name} and {second.name}"
    if not len(shared):
        raise Misfit(gap.line, f"{names} do not face each other at nominal")
    for element in (first, second):
        thread = element.feature.node.thread
        if not element.outward and (thread or element.shape is not Shape.PLANE):
            raise Misfit(gap.line, f"{element.name} is not said to be internal or external")
        if thread:
            raise Misfit(gap.line, f"{element.name} is a thread, which has no one surface")
    apart = (second.origin - first.origin) @ shared.T @ shared
    distance, halves = float(norm(apart)), (first.nominal_size / 2, second.nominal_size / 2)
    way, signs, nested, centred = unit(apart), (-1, -1), False, distance < TOUCHING
    if first.shape is second.shape is Shape.PLANE:
        way = _across_faces(structure, gap, first, second, apart)
    elif nested := centred or distance < max(halves):
        signs = (1, -1) if (halves[0], -first.outward) > (halves[1], -second.outward) else (-1, 1)
        way = (shared[0] if centred else way) * -1
    signs = (signs[0] * first.feature.of_size, signs[1] * second.feature.of_size)
    nominal = float((apart + second.drawn - first.drawn) @ way + np.dot(signs, halves))
    if nominal < -TOUCHING and first.part is second.part:
        raise Misfit(gap.line, f"{names} cut into each other at nominal")
    for place in shared_places(first, second, way):
        off = times(moves(place, shared), minus(structure.motion(second), structure.motion(first)))
        span = Span((first, second), way, signs, nominal, off, shared, nested)
        if not span.centred:
            yield span
        if nested:
            yield from map(span.towards, _directions(shared))


def _directions(shared: Floats) -> list[Floats]:
    if len(shared) != 2:
        return [*shared, *-shared]
    return list(circle(_ROUND) @ shared)


def _across_faces(
    structure: Structure, gap: Gap, first: Element, second: Element, apart: Floats
) -> Floats:
    """Faces of two parts that have passed each other interfere, unless the limits ask a height."""
    rise = float(apart @ first.direction)
    opposed = first.direction @ second.direction < 0
    signed = gap.lower is not None and float(gap.lower) * structure.scale < -rise / 2
    interfere = opposed and first.part is not second.part and signed
    return first.direction * (-1 if rise < -TOUCHING and not interfere else 1)


def chain(structure: Structure, gap: Gap) -> tuple[float, Linear, list[Bound]]:
    """A chain's nominal, its sum, and what bounds that. Each of a count varies by itself."""
    scale, nominal, parts, bounds = structure.scale, 0.0, [], []
    for link, number in ((each, n + 1) for each in gap.chain for n in range(each.count)):
        known = [float(x) * scale for x in (link.lower, link.upper) if x is not None]
        middle = float(np.mean(known or [float(link.nominal or 0) * scale]))
        nominal += link.sign * (middle if link.nominal is None else float(link.nominal) * scale)
        off = variable(Unknown(f"the dimension on line {link.line}"))
        which = f"{number} of {link.count}" * (link.count > 1)
        file, width = structure.assembly.file, float(np.ptp(known or [0]))
        source = Source("tolerance", "", which, link.text, file, link.line, width)
        if len(known) == 2:
            bounds.append(Bound([off], [(variable(source) / 2, source)]))
        elif known:
            bounds.append(Bound((), [(off * (-1 if link.lower is None else 1), source)]))
        parts.append((off + middle) * link.sign)
    return nominal, total(parts), bounds
