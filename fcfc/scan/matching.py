"""Finds the faces of a spec's features, by their nominal geometry."""

from collections.abc import Mapping, Sequence

import numpy as np

from fcfc.check.nominal import Member, nominal_of
from fcfc.geometry.arrays import Floats, Ints, norm
from fcfc.model.resolved import Shape
from fcfc.scan import thresholds
from fcfc.scan.solid import Face, Solid, inside
from fcfc.scan.surfaces import Cone, Plane, Sphere, split

_NEAR = thresholds.SAME_PLACE


class Unmatched(Exception):
    """Why a member has no faces."""


class Matcher:
    """`cited` are the entities that the model's own PMI links to each name."""

    def __init__(
        self, solid: Solid, members: Sequence[Member], cited: Mapping[str, Sequence[int]]
    ) -> None:
        self._solid, self._members, self._cited = solid, members, cited

    def faces(self, member: Member) -> list[Ints]:
        """In groups, each of which must be seen: a width has two."""
        numbers = self._cited.get(member.name, ())
        cited = [i for i, face in enumerate(self._solid.faces) if face.number in numbers]
        shape = member.feature.shape if member.feature.shape is Shape.CONE else member.shape
        if shape is Shape.SURFACE:
            found = [cited or self._surface(member)]
        elif not member.located:
            found = [cited] if cited and shape is not Shape.WIDTH else [self._only(member, shape)]
        elif shape is Shape.PLANE:
            found = [self._plane(member, cited)]
        elif shape is Shape.WIDTH:
            found = self._width(member, cited)
        elif shape in (Shape.CYLINDER, Shape.CONE, Shape.SPHERE):
            found = [self._round(member, shape)]
        else:
            raise Unmatched(f"say what kind of feature {member.name} is")
        if not all(found):
            raise Unmatched(f"the model has no such face where the spec puts {member.name}")
        extra = self._floor(member, found[0]) if member.blind else self._ends(member)
        return [np.array(group) for group in (*found, *filter(None, extra))]

    def _surface(self, member: Member) -> list[int]:
        if not member.located:
            raise Unmatched(f"say which face {member.name} is: give it an `at` on that face")
        nearest = self._solid.nearest(_origin(member)[None])
        if nearest.distance[0] > _NEAR + 2 * thresholds.CHORD * self._solid.diagonal:
            return []
        sheets = self._solid.sheets
        return list(np.flatnonzero(sheets == sheets[self._solid.owners[nearest.triangle[0]]]))

    def _only(self, member: Member, shape: Shape) -> list[int]:
        """With no `at`, its size or its normal must leave just one face."""
        found = [
            index
            for index, face in enumerate(self._solid.faces)
            if (
                member.oriented and _faces_along(face, member.direction)
                if shape is Shape.PLANE
                else _like(member, face, shape)
            )
        ]
        if member.feature.count > 1 or len(set(self._solid.sheets[found])) != 1:
            raise Unmatched(f"say where {member.name} is on the model: give it an `at`")
        return found

    def _level(self, origin: Floats, normal: Floats | None, within: float = _NEAR) -> list[int]:
        return [
            index
            for index, face in enumerate(self._solid.faces)
            if isinstance(face.surface, Plane)
            and (normal is None or _faces_along(face, normal))
            and abs(face.heights(origin[None])[0][0]) <= within
        ]

    def _gap(self, face: int, point: Floats) -> float:
        low, high = self._solid.box(self._solid.sheets[face])
        return float(norm(point - point.clip(low, high)))

    def _plane(self, member: Member, cited: list[int]) -> list[int]:
        """Every face in its plane, but for those outside its `extent` or nearer another's `at`."""
        origin = _origin(member)
        level = self._level(origin, member.direction if member.oriented else None)
        if member.feature.targets and not member.level_targets:
            raise Unmatched(f"the targets of {member.name} are not in one plane: probe them")
        if cited and set(cited) <= set(level):
            return cited
        if not member.oriented and len(set(self._solid.sheets[level])) > 1:
            raise Unmatched(member.direction_missing)
        if member.feature.extent:
            corner = float(norm(np.array(member.feature.extent.sides, float))) / 2
            level = [
                face for face in level if self._gap(face, origin) < corner * member.millimetres
            ]
        others = [
            _origin(other)
            for other in self._members
            if other.flat_face and other.located and other.direction @ member.direction > 0.999
            if abs((_origin(other) - origin) @ member.direction) < _NEAR
        ]
        return [
            face
            for face in level
            if all(self._gap(face, origin) <= self._gap(face, at) + _NEAR for at in others)
        ]

    def _width(self, member: Member, cited: list[int]) -> list[list[int]]:
        if not (member.oriented and member.nominal_size and member.outward):
            raise Unmatched(f"give {member.name} its size, its kind and its `across`")
        origin, sides = _origin(member), []
        half = member.nominal_size * member.millimetres / 2
        for way in (member.direction, -member.direction):
            level = self._level(origin + half * way, member.outward * way, _leeway(member))
            if chosen := [face for face in level if face in cited]:
                sides.append(chosen)
                continue
            gaps = np.array([self._gap(face, origin + half * way) for face in level])
            sides.append(np.array(level)[gaps <= gaps.min(initial=np.inf) + _NEAR].tolist())
        return sides

    def _ends(self, member: Member) -> list[list[int]]:
        """Of a slot that has a length: flat, or round."""
        if member.shape is not Shape.WIDTH or not (ends := member.twin):
            return []
        if all(flat := self._width(ends, [])):
            return flat
        width, length = (member.millimetres * (each.nominal_size or 0) for each in (member, ends))
        return [
            [
                index
                for index, face in enumerate(self._solid.faces)
                if isinstance(arc := face.surface, Cone)
                and abs(2 * arc.radius - width) < 2 * _leeway(member)
                and norm(split(centre - arc.origin, arc.axis)[1]) < _leeway(member) + _leeway(ends)
                and self._gap(index, centre) < width
            ]
            for sign in (1, -1)
            for centre in [_origin(member) + sign * (length - width) / 2 * ends.direction]
        ]

    def _round(self, member: Member, shape: Shape) -> list[int]:
        origin, faces = _origin(member), self._solid.faces
        length, found = (member.length or 0) * member.millimetres, []
        for index, face in enumerate(faces):
            surface = face.surface
            if not _like(member, face, shape):
                continue
            if isinstance(surface, Sphere) and norm(surface.origin - origin) < _NEAR:
                found.append((0.0, index))
            elif isinstance(surface, Cone) and _parallel(surface.axis, member.direction):
                along = (face.vertices - origin) @ member.direction
                gap = max(along.min() - length, -along.max())
                in_line = norm(split(origin - surface.origin, surface.axis)[1]) < _NEAR
                if in_line and (gap < -_NEAR or not length):
                    found.append((max(float(gap), 0), index))
        found.sort()
        coaxial = np.array([index for _, index in found], int)
        if not length:  # of several in line, such as the bores of two lugs, the one at `at`
            sheets = self._solid.sheets[coaxial]
            at = [sheet for (gap, _), sheet in zip(found, sheets, strict=True) if gap < _NEAR]
            coaxial = coaxial[np.isin(sheets, at)] if at else coaxial
        if any(
            np.abs(faces[coaxial[0]].heights(faces[i].vertices)[0]).max() > _NEAR for i in coaxial
        ):
            nearest = self._solid.sheets[coaxial[0]]
            if shape is not Shape.CONE:
                raise Unmatched(f"several faces could be {member.name}: give its size and `length`")
            coaxial = coaxial[self._solid.sheets[coaxial] == nearest]
        return list(coaxial)

    def _floor(self, member: Member, wall: list[int]) -> list[list[int]]:
        low, high = self._solid.box(self._solid.sheets[wall[0]], _NEAR)
        return [
            [
                index
                for index, face in enumerate(self._solid.faces)
                if isinstance(face.surface, Plane) and inside(face.vertices, low, high).all()
            ]
        ]


def _origin(member: Member) -> Floats:
    return member.origin * member.millimetres


def _parallel(one: Floats, other: Floats) -> bool:
    return bool(norm(np.cross(one, other)) < thresholds.SAME_DIRECTION)


def _faces_along(face: Face, normal: Floats) -> bool:
    plane = face.surface
    if not isinstance(plane, Plane):
        return False
    return _parallel(plane.axis, normal) and bool(face.side * plane.axis @ normal > 0)


def _leeway(member: Member) -> float:
    """A model may be drawn at the nominal size, or anywhere between the limits."""
    size, limits = member.nominal_size or 0, member.feature.limits
    if member.feature.node.thread:
        return thresholds.THREAD * size * member.millimetres
    off = (abs(float(limit) - size) for limit in (limits.lower, limits.upper) if limit is not None)
    return max(off, default=0) * member.millimetres + _NEAR


def _like(member: Member, face: Face, shape: Shape) -> bool:
    """In shape, side and size."""
    surface = face.surface
    if not isinstance(surface, Sphere if shape is Shape.SPHERE else Cone):
        return False
    assert isinstance(surface, Sphere | Cone)
    if member.outward and member.outward != face.side:
        return False
    angle = np.degrees(2 * abs(surface.angle)) if isinstance(surface, Cone) else 0
    if shape is Shape.CONE:
        return bool(angle and abs(angle - (nominal_of(member.feature, "angle") or angle)) < 2)
    size = (member.nominal_size or 0) * member.millimetres
    fits = not size or abs(2 * surface.radius - size) <= _leeway(member)
    return fits and not angle and shape in (Shape.CYLINDER, Shape.SPHERE)
