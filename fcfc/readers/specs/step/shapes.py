"""From a shape aspect to the nominal features it stands for: holes, shafts, slots, planes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from attrs import evolve

from fcfc.readers.specs.cad.members import Member
from fcfc.readers.specs.step.part21 import Entity, Exchange, Malformed
from fcfc.readers.specs.step.patches import Patch, patch_of
from fcfc.readers.specs.step.units import Units, degrees_in
from fcfc.vectors import Vector, along, dot, middle, minus, parallel, scaled

NEAR = 1e-4  # in the spec's unit: faces closer than this are one surface

_Key = tuple[float | str, ...]


class Shapes:
    """Recognises features, and gives the same Member whichever of its faces are cited."""

    def __init__(self, file: Exchange, units: Units) -> None:
        self._file, self._units = file, units
        self._patches: dict[int, Patch] = {}
        self._by_faces: dict[tuple[str, frozenset[int]], Member] = {}
        self._by_axis: dict[_Key, list[Member]] = defaultdict(list)
        self._scale, self._degrees = 1.0, 0.0  # the units of the representation last cited
        self._amended: dict[Member, Member] = {}

    def features(self, aspect: Entity, *, of_size: bool) -> tuple[Member, ...]:
        """What an aspect is as a datum, or under any frame but a profile.

        Two opposed planes are a slot or a tab only where a feature `of_size` is looked for.
        """
        patches = self.patches(aspect)
        members = self._recognise(patches, of_size)
        if members is None and of_size:  # several slots, each a part of the aspect
            parts = [self._recognise(self.patches(part), True) for part in _parts(aspect)]
            if parts and all(part and part[0].form == "width" for part in parts):
                members = [member for part in parts for member in part or ()]
        if members is None and _all(patches, "plane"):
            members = [self._plane(group) for group in _coplanar(patches)]
        found = dict.fromkeys(members or [self._surface(patches, aspect)])
        return tuple(map(self._latest, found))

    def mark_thread(self, member: Member, designation: str) -> None:
        if member.form == "cylinder" and not member.thread:
            self._amended[member] = evolve(member, thread=designation, comment="")

    def start_at(self, member: Member, end: Entity) -> None:
        """Turns a cylinder to run from a face or edge into the part."""
        if self.end_of(member, end) == "far":
            assert member.at and member.direction and member.length
            far = along(member.at, member.direction, member.length)
            self._amended[member] = evolve(member, at=far, direction=scaled(member.direction, -1))

    def end_of(self, member: Member, end: Entity) -> str | None:
        """Whether a face or edge is a cylinder's `near` or `far` end; None if that is not known."""
        if not (member.form == "cylinder" and member.at and member.direction and member.length):
            return None
        axis = member.direction
        ends = {
            "far" if 2 * dot(minus(patch.point, member.at), axis) > member.length else "near"
            for patch in self.patches(end)
            if (patch.form == "plane" or (patch.form == "cylinder" and not patch.is_face))
            and parallel(patch.direction, axis)
        }
        return ends.pop() if len(ends) == 1 else None

    def _latest(self, member: Member) -> Member:
        while member in self._amended:
            member = self._amended[member]
        return member

    def profiled(self, aspect: Entity) -> tuple[Member, ...]:
        """A profile is of planes that face one way, or else of a surface given point by point."""
        patches = self.patches(aspect)
        if _all(patches, "plane") and all(_facing(patches[0], p) > 0 for p in patches):
            return tuple(self._plane(group) for group in _coplanar(patches))
        return (self._surface(patches, aspect),)

    def patches(self, aspect: Entity) -> list[Patch]:
        """An aspect's faces; failing those, its circles; failing those, whatever it points at."""
        patches = list(dict.fromkeys(self._cited(aspect)))
        circles = [patch for patch in patches if patch.form == "cylinder"]
        return [patch for patch in patches if patch.is_face] or circles or patches

    def _cited(self, aspect: Entity) -> Iterator[Patch]:
        aspects, seen = [aspect], {aspect}
        for current in aspects:
            for usage in current.users("ITEM_IDENTIFIED_REPRESENTATION_USAGE", "definition"):
                yield from self._used_by(usage)
            aspects += [part for part in _parts(current) if part not in seen]
            seen.update(aspects[len(seen) :])

    def _used_by(self, usage: Entity) -> list[Patch]:
        if usage.is_a("DRAUGHTING_MODEL_ITEM_ASSOCIATION"):
            return []
        representation = usage.one("representation")
        self._scale, self._degrees = self._units.scale(representation), degrees_in(representation)
        return [self._patch(item) for item in usage.all("item")]

    def _patch(self, item: Entity) -> Patch:
        if item.id not in self._patches:
            self._patches[item.id] = patch_of(item, self._scale, self._degrees)
        return self._patches[item.id]

    def _recognise(self, patches: list[Patch], of_size: bool) -> list[Member] | None:
        if _all(patches, "cylinder"):
            return self._cylinders([self._face_beside(patch) for patch in patches])
        if _all(patches, "sphere") or _all(patches, "cone"):
            return self._revolved(patches)
        if of_size and _all(patches, "plane") and len(groups := _coplanar(patches)) == 2:
            return self._width(*groups)
        return None

    def _cylinders(self, patches: list[Patch]) -> list[Member]:
        runs: dict[_Key, list[Patch]] = defaultdict(list)
        for patch in patches:
            runs[(*_cylinder_key(patch), patch.side)].append(patch)
        return [self._cylinder(key, run) for key, alike in runs.items() for run in _runs(alike)]

    def _cylinder(self, key: _Key, patch: Patch) -> Member:
        for known in self._by_axis[key]:
            assert known.at and known.direction
            low, high = _span(patch, known.at, known.direction)
            if low < (known.length or 0) + NEAR and high > -NEAR:
                return known
        # Whatever else is cited of this cylinder will be the same member, so it must span that too.
        runs = _runs([patch, *self._cited_cylinders[key]])
        low, high = next(run.extent for run in runs if run.extent[1] > patch.extent[1] - NEAR)
        member = Member(
            "cylinder",
            patch.side,
            along(patch.point, patch.direction, low),
            patch.direction,
            high - low if high - low > NEAR else None,
            2 * patch.radius,
            origin=f"#{patch.id}",
            comment="" if patch.is_face else "from a circle of the model, not from a face",
        )
        self._by_axis[key].append(member)
        return member

    @cached_property
    def _cited_cylinders(self) -> dict[_Key, list[Patch]]:
        faces, units = defaultdict(list), (self._scale, self._degrees)
        for usage in self._file.every("ITEM_IDENTIFIED_REPRESENTATION_USAGE"):
            with suppress(Malformed):  # it is reported with the requirement that cites it
                for patch in self._used_by(usage):
                    if patch.form == "cylinder" and patch.is_face:
                        faces[(*_cylinder_key(patch), patch.side)].append(patch)
        self._scale, self._degrees = units
        return faces

    def _face_beside(self, patch: Patch) -> Patch:
        """The cylindrical face that a circular edge bounds, if there is one."""
        if not patch.is_face:
            for face in self._cylindrical_faces.get(_cylinder_key(patch), ()):
                low, high = _span(face, patch.point, patch.direction)
                if low < NEAR and high > -NEAR:
                    return face
        return patch

    @cached_property
    def _cylindrical_faces(self) -> dict[_Key, list[Patch]]:
        faces = defaultdict(list)
        for surface in self._file.every("CYLINDRICAL_SURFACE"):
            for patch in map(self._patch, surface.users("FACE_SURFACE", "surface")):
                faces[_cylinder_key(patch)].append(patch)
        return faces

    def _revolved(self, patches: list[Patch]) -> list[Member]:
        groups: dict[_Key, tuple[Member, list[Patch]]] = {}
        for patch in patches:
            if patch.form == "cone":
                member = _cone(patch)
            else:
                member = Member("sphere", patch.side, patch.point, size=2 * patch.radius)
            place = (*(member.at or ()), *(member.direction or ()), member.size or 0)
            groups.setdefault(tuple(map(_cell, place)), (member, []))[1].append(patch)
        return [self._known(member, group) for member, group in groups.values()]

    def _width(self, one: list[Patch], other: list[Patch]) -> list[Member] | None:
        if _facing(one[0], other[0]) >= 0:
            return None
        a, b, normal = _middle(one), _middle(other), one[0].direction
        gap = dot(minus(b, a), normal)  # positive where the faces look at each other
        side = "internal" if gap > 0 else "external"
        member = Member("width", side, middle([a, b]), normal, size=abs(gap))
        return [self._known(member, one + other)]

    def _plane(self, group: list[Patch]) -> Member:
        comment = f"{len(group)} coplanar faces, taken as one" if len(group) > 1 else ""
        member = Member("plane", "", _middle(group), group[0].direction, comment=comment)
        return self._known(member, group)

    def _surface(self, patches: list[Patch], aspect: Entity) -> Member:
        if not any(patch.is_face for patch in patches):
            return Member("unknown", origin=str(aspect), comment="linked to no face of the model")
        return self._known(Member("surface"), patches)

    def _known(self, member: Member, patches: list[Patch]) -> Member:
        ids = sorted(patch.id for patch in patches)
        origin = " ".join(f"#{number}" for number in ids[:6])
        member = evolve(member, origin=origin, faces=tuple(ids))
        return self._by_faces.setdefault((member.form, frozenset(ids)), member)


def _cone(patch: Patch) -> Member:
    """Placed at its narrow end or, where that is a point, at its wide one."""
    low, high = patch.extent
    half = patch.semi_angle
    if not 0 < half < 90:
        return Member("cone", patch.side, along(patch.point, patch.direction, low), patch.direction)
    slope = math.tan(math.radians(half))
    height = low if patch.radius + low * slope > NEAR else high
    at, size = along(patch.point, patch.direction, height), 2 * (patch.radius + height * slope)
    return Member("cone", patch.side, at, patch.direction, None, max(size, 0), angle=2 * half)


def _parts(aspect: Entity) -> list[Entity]:
    """The aspects that one is composed of, derived from, or (a dimension) measured between."""
    if aspect.is_a("DIMENSIONAL_LOCATION"):
        return [aspect.one("relating"), aspect.one("related")]
    parts = aspect.all("applies_to")
    for link in aspect.users("SHAPE_ASPECT_RELATIONSHIP", "relating"):
        if not link.is_a("DIMENSIONAL_LOCATION"):
            parts += link.all("related")
    return [p for p in dict.fromkeys(parts) if p is not aspect and not p.is_a("DATUM")]


def _all(patches: Sequence[Patch], form: str) -> bool:
    return bool(patches) and all(patch.form == form for patch in patches)


def _facing(a: Patch, b: Patch) -> float:
    """1 if two planes face the same way, -1 if opposite ways, otherwise 0."""
    return round(dot(a.direction, b.direction)) if parallel(a.direction, b.direction) else 0


def _coplanar(patches: list[Patch]) -> list[list[Patch]]:
    groups: dict[_Key, list[Patch]] = defaultdict(list)
    for patch in patches:
        normal = (_cell(1000 * value) for value in patch.direction)
        groups[(*normal, _cell(dot(patch.point, patch.direction)))].append(patch)
    return list(groups.values())


def _middle(planes: list[Patch]) -> Vector:
    centre, first = middle([plane.point for plane in planes]), planes[0]
    return along(centre, first.direction, -dot(minus(centre, first.point), first.direction))


def _cell(value: float) -> float:
    """Rounded to NEAR, with the steps placed where no round dimension falls."""
    return round(value / NEAR + 0.123456)


def _cylinder_key(patch: Patch) -> _Key:
    """Its axis, whichever of its points and senses that is given by, and its radius."""
    direction = patch.direction
    if dot(direction, (0.31415, 0.57721, 0.75364)) < 0:
        direction = scaled(direction, -1)
    foot = along(patch.point, direction, -dot(patch.point, direction))
    return tuple(map(_cell, (*foot, *direction, patch.radius)))


def _span(patch: Patch, origin: Vector, direction: Vector) -> tuple[float, float]:
    ends = (along(patch.point, patch.direction, height) for height in patch.extent)
    low, high = sorted(dot(minus(end, origin), direction) for end in ends)
    return low, high


def _runs(coaxial: list[Patch]) -> Iterator[Patch]:
    """Faces of one cylinder joined where they touch: two halves are one hole, two lugs are two."""
    first = coaxial[0]
    spans = sorted((*_span(patch, first.point, first.direction), patch.id) for patch in coaxial)
    low, high, number = spans[0]
    for start, end, other in spans[1:]:
        if start > high + NEAR:
            yield evolve(first, id=number, extent=(low, high))
            low, number = start, other
        high = max(high, end)
    yield evolve(first, id=number, extent=(low, high))
