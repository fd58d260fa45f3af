"""How the mates hold the parts to each other, in the order written."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, cast

import networkx
import numpy as np
from attrs import define, field

from fcfc.errors import NotTabulated
from fcfc.geometry.arrays import Floats
from fcfc.model.assembly import Assembly, Mate, Part
from fcfc.model.resolved import MILLIMETRES, Shape
from fcfc.stack.elements import Element, elements_of
from fcfc.stack.gauges import cap_lift
from fcfc.stack.linear import ZERO, Linear, Source, Unknown, Vector, minus, times, total, variable
from fcfc.stack.motions import (
    Seating,
    joined,
    moves,
    null_space,
    row_space,
    seated,
    turns,
    unknowns,
)
from fcfc.stack.pairs import Misfit, Pair, line_up, partners
from fcfc.stack.parts import ConformingPart
from fcfc.stack.places import overlap, shared_places
from fcfc.stack.programme import Bound
from fcfc.stack.zones import at_least_zero
from fcfc.standards import threads


class Contact(NamedTuple):
    """One place where a pin, a key or a bolt stands in its hole."""

    place: Floats
    off: Vector  # of the pin from the hole's middle
    clearance: Linear  # as a diameter, if both were perfect and centred
    proud: Linear  # what their form takes from each side
    source: Source


@define(eq=False)
class Joint:
    mate: Mate
    members: list[Element] = field(factory=list)
    bounds: list[Bound] = field(factory=list)  # what it closes
    contacts: list[Contact] = field(factory=list)  # and where it leaves play
    closed: Floats = field(factory=lambda: np.zeros((0, 6)))  # the relative motions that it stops
    held: Floats = field(factory=lambda: np.zeros((0, 6)))  # those, and the ones it leaves as play
    loose: list[Unknown] = field(factory=list)  # the places of its loose bolts

    @property
    def parts(self) -> tuple[Part, Part]:
        return self.mate.ends[0].part, self.mate.ends[1].part

    def play(self, eased: float) -> Iterator[Bound]:
        """`eased` is what it may lack to go together, which a gap must not rely on."""
        for contact in self.contacts if not self.mate.press else ():
            yield Bound(contact.off, [(contact.clearance / 2 + eased / 2, contact.source)])


class Structure:
    """The conforming parts of an assembly, and its joints."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.scale = assembly, float(MILLIMETRES[assembly.units])
        self.elements = {part: elements_of(part, self.scale) for part in assembly.parts}
        pairs = {mate: list(partners(self.elements, mate, self.scale)) for mate in assembly.mates}
        line_up([pair for own in pairs.values() for pair in own])
        self.parts = {part: ConformingPart(part, own) for part, own in self.elements.items()}
        self.joints: list[Joint] = []
        self._graph: networkx.Graph[Part] = networkx.Graph()
        self._graph.add_nodes_from(assembly.parts)
        for mate in assembly.mates:
            self.joints.append(self._joint(mate, pairs[mate]))

    def motion(self, element: Element) -> Vector:
        """In the assembly, from its `origin`."""
        drawn = [0.0, 0.0, 0.0, *element.drawn.tolist()]
        own = zip(element.motion, self.parts[element.part].pose, drawn, strict=True)
        return [within + part + offset for within, part, offset in own]

    def loop(self, ends: Iterable[Part], joints: Sequence[Joint]) -> tuple[list[Part], list[Joint]]:
        """The parts and joints on any path between two parts. No others bear on how those lie."""
        first, second = ends
        graph = networkx.Graph([joint.parts for joint in joints] + [(first, second)])
        block = {first}
        if first is not second:
            blocks = cast(Iterable[set[Part]], networkx.biconnected_components(graph))
            block = next(each for each in blocks if {first, second} <= each)
        parts = [part for part in self.assembly.parts if part in block]
        return parts, [joint for joint in joints if set(joint.parts) <= block]

    def freedoms(self, parts: Sequence[Part], stops: Mapping[Joint, Floats]) -> Floats:
        """The motions (k, parts, 6) that some joints' stops leave."""
        rows = [np.zeros((0, len(parts), 6))]
        for joint, stopped in stops.items():
            rows.append(np.zeros((len(stopped), len(parts), 6)))
            for sign, part in zip((1, -1), joint.parts, strict=True):
                rows[-1][:, parts.index(part)] = sign * stopped
        free = null_space(np.concatenate(rows).reshape(-1, 6 * len(parts)))
        return free.reshape(-1, len(parts), 6)

    def _open_between(self, first: Part, second: Part) -> Floats:
        connected = networkx.has_path(self._graph, first, second)
        self._graph.add_edge(first, second)
        if not connected:
            return np.eye(6)
        parts, joints = self.loop((first, second), self.joints)
        free = self.freedoms(parts, {joint: joint.held for joint in joints})
        return row_space(free[:, parts.index(first)] - free[:, parts.index(second)])

    def _joint(self, mate: Mate, pairs: Sequence[Pair]) -> Joint:
        joint = Joint(mate, [element for pair in pairs for element in pair])
        faces = pairs[0][0].shape is Shape.PLANE
        if not faces:
            for first, second in pairs:
                joint.contacts += self._contacts(joint, first, second)
        exact, before = faces or mate.press, self._open_between(*joint.parts)
        guided = all(element.tilts for element in joint.members) and not exact and mate.bolt is None
        by_direction = [self._seating(a, b, turns(a.hinges)) for a, b in pairs]
        open_ = self._constrain(joint, before, by_direction, not guided)
        places = [self._seating(a, b, moves(_shared_middle(a, b), a.axes)) for a, b in pairs]
        if faces and len(before) < 6:
            places = [
                self._touching(joint, a, b, seating)
                for (a, b), seating in zip(pairs, places, strict=True)
            ]
        after = self._constrain(joint, open_, places, exact)
        if faces and len(after) == len(open_):
            cause = "the mates before it already hold these faces apart, so they cannot close"
            raise Misfit(mate.line, f"{cause}; ask for the `gap` between them instead")
        return joint

    def _seating(self, first: Element, second: Element, rows: Floats) -> Seating:
        return Seating(rows, times(rows, minus(self.motion(first), self.motion(second))))

    def _touching(self, joint: Joint, first: Element, second: Element, seating: Seating) -> Seating:
        """Faces that lean from each other touch at a corner, which lifts their middles apart."""
        if not (leaning := [face for face in (first, second) if face.most_lift]):
            return seating
        (middle,) = seating.misses
        if joint.bounds:  # it turns the parts too, so the lift is at least each corner's rise
            lifts = [variable(Unknown(face.name)) for face in leaning]
            for place in shared_places(first, second, first.direction):
                (height,) = self._seating(first, second, moves(place, first.axes)).misses
                joint.bounds.append(at_least_zero(total(lifts) - (height - middle)))
        else:
            lifts = [face.lift for face in leaning]
        for face, lift in zip(leaning, lifts, strict=True):
            joint.bounds += [at_least_zero(lift), cap_lift(face, lift)]
        return Seating(seating.rows, [middle + total(lifts)])

    @staticmethod
    def _constrain(
        joint: Joint, open_: Floats, seatings: Sequence[Seating], exactly: bool
    ) -> Floats:
        bounds, held, left = seated(open_, joined(seatings))
        joint.held = np.vstack([joint.held, held])
        if exactly:
            joint.bounds, joint.closed = joint.bounds + bounds, np.vstack([joint.closed, held])
        return left

    def _contacts(self, joint: Joint, first: Element, second: Element) -> list[Contact]:
        mate = joint.mate
        source = Source(
            "play", "", mate.name, f"{first.name} in {second.name}", self.assembly.file, mate.line
        )
        if mate.bolt is not None:
            if (first.outward, second.outward) != (-1, -1):
                raise Misfit(mate.line, "a loose bolt goes through two holes or slots")
            bolt = unknowns(f"the bolt of {mate.name}", len(first.axes))
            shank = float(mate.bolt) * self.scale
            joint.loose += [
                term for each in bolt for term in each.terms if isinstance(term, Unknown)
            ]
            # It stays square to the first part, and takes the place that suits both holes.
            shift = times(np.hstack([np.zeros_like(first.axes), first.axes]).T, bolt)
            motion = [a + b for a, b in zip(self.parts[first.part].pose, shift, strict=True)]
            return [
                self._contact(hole, motion, place, hole.size - shank, hole.proud, source)
                for hole in (first, second)
                for place in shared_places(hole, hole, first.axes[0])
            ]
        screwed = [e for e in (first, second) if e.feature.node.thread]
        hole, pin = sorted((first, second), key=lambda e: (e in screwed, e.outward))
        if hole.outward != -1 or len(screwed) > 1 or not (screwed or pin.outward == 1):
            need = "a hole and a pin, a slot and a tab, or a hole and a thread"
            raise Misfit(mate.line, f"a mate needs {need}; for two holes add `with ⌀…`")
        size = ZERO + self._screw(pin, mate.line) if screwed else pin.size
        if not (screwed or overlap(hole, pin)):
            raise Misfit(mate.line, f"{pin.name} does not reach into {hole.name} at nominal")
        places = shared_places(hole, hole if screwed and hole.tilts else pin, hole.axes[0])
        proud = hole.proud + pin.proud
        return [
            self._contact(hole, self.motion(pin), place, hole.size - size, proud, source)
            for place in places
        ]

    def _screw(self, tapped: Element, line: int) -> float:
        """A screw has its nominal major diameter."""
        try:
            thread = threads.nominal((tapped.feature.node.thread or "").strip('"'))
        except NotTabulated:
            raise Misfit(line, f"{tapped.name} is neither a metric nor a unified thread") from None
        return float(thread.nominal * MILLIMETRES[thread.unit])

    def _contact(
        self,
        hole: Element,
        motion: Vector,
        place: Floats,
        clearance: Linear,
        proud: Linear,
        source: Source,
    ) -> Contact:
        off = times(moves(place, hole.axes), minus(motion, self.motion(hole)))
        return Contact(place, off, clearance, proud, source)


def _shared_middle(first: Element, second: Element) -> Floats:
    return np.asarray(np.mean(shared_places(first, second, first.axes[0]), axis=0))
