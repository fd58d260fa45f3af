"""Each member's nominal geometry, as arrays."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np
from attrs import frozen

from fcfc.check.branching import Undecidable
from fcfc.check.thresholds import PARALLEL, SAME_POINT
from fcfc.geometry.arrays import Floats, triad, unit
from fcfc.geometry.poses import displacements
from fcfc.model.freedoms import REACH, Freedoms, Row, element_locks
from fcfc.model.resolved import Feature, Frame, Shape, Size, is_angle
from fcfc.model.sizes import outermost

FREE = Freedoms()
FIXED = FREE.locked_by(map(tuple, np.eye(6).tolist()))
FLAT_SHAPES = (Shape.PLANE, Shape.WIDTH)


@frozen(eq=False, slots=False)
class Member:
    name: str
    feature: Feature
    index: int
    shape: Shape
    origin: Floats  # zero where there is no `at`
    direction: Floats  # unit; +z where the spec gives none
    oriented: bool  # whether it gives one, or a default stands for it
    nominal_size: float | None
    millimetres: float  # in one of the spec's units
    #: A slot's ends, as a width along its length; or the plane in which a cone has its diameter.
    twin: "Member | None" = None

    @property
    def located(self) -> bool:
        return bool(self.feature.locations)

    @property
    def length(self) -> float | None:
        return float(self.feature.length) if self.feature.length else None

    @property
    def angular(self) -> bool:
        """Whether its size is in degrees."""
        return is_angle(self.feature)

    @property
    def outward(self) -> int | None:
        """+1 for an external feature, -1 for an internal one."""
        return self.feature.side.outward("M") if self.feature.side else None

    @property
    def crest(self) -> str:
        """Of a thread: the only diameter that a probe can reach."""
        return "minor" if self.outward == -1 else "major"

    def out_of_reach(self, frame: Frame) -> bool:
        """Whether the frame is on a cylinder of a thread that a probe cannot touch."""
        return bool(self.feature.node.thread) and frame.diameter != self.crest

    @property
    def conical(self) -> bool:
        """A cone is a cylinder here, with the draft taken out of its points."""
        return self.shape is Shape.CYLINDER and self.feature.shape is Shape.CONE

    @property
    def flat_face(self) -> bool:
        return self.shape is Shape.PLANE and self.feature.shape is not Shape.CONE

    @property
    def blind(self) -> bool:
        """Whether it is a plain hole with a floor at its depth."""
        depths = sum(size.quantity == "depth" for size in self.feature.sizes)
        plain = self.feature.shape is Shape.CYLINDER and not self.feature.node.thread
        return plain and self.outward == -1 and depths == 1

    def parallel_to(self, other: "Member") -> bool:
        """Whether their nominal axes or normals are, in either sense."""
        return bool(abs(other.direction @ self.direction) > PARALLEL)

    def square_to(self, face: "Member") -> bool:
        """Whether its axis stands square on a flat face."""
        return face.flat_face and face.oriented and self.parallel_to(face)

    @property
    def nominal_slope(self) -> float | None:
        """Of a cone: by how much its radius grows along its direction."""
        angle = nominal_of(self.feature, "angle")
        return None if angle is None else math.tan(math.radians(angle / 2))

    @property
    def quantity(self) -> str:
        """Which of its sizes a measured `size` stands for."""
        given = {size.quantity for size in self.feature.sizes}
        own = self.feature.quantity
        return "radius" if "radius" in given and own not in given else own

    def may_be_called_size(self, size: Size) -> bool:
        """Whether a measured `size` can stand for this one, where no other is asked. A depth
        cannot, beside a diameter that has no limits."""
        others = all(each.quantity != self.quantity for each in self.feature.sizes)
        return others or size.quantity in (self.quantity, "angle")

    @property
    def longest(self) -> float | None:
        extent = self.feature.extent
        return float(max(extent.sides)) if extent else self.length

    def across(self, way: Floats | None) -> "Member":
        """Of a slot and its ends, the one that has a place in this direction."""
        ends = self.twin if self.shape is Shape.WIDTH and self.twin and self.twin.oriented else None
        return ends if ends and way is not None and abs(ends.direction @ way) > PARALLEL else self

    @cached_property
    def targets(self) -> tuple[Floats, Floats]:
        """Their points and their normals, (targets, 3)."""
        points = np.array([target.point for target in self.feature.targets], float).reshape(-1, 3)
        normals = [
            self._normal_at(point) if target.normal is None else np.array(target.normal, float)
            for target, point in zip(self.feature.targets, points, strict=True)
        ]
        return points, unit(np.reshape(normals, (-1, 3)))

    def _normal_at(self, point: Floats) -> Floats:
        if self.shape is Shape.PLANE:
            return self.direction
        return (self.outward or 1) * (point - self.origin) @ self.projector

    @property
    def level_targets(self) -> bool:
        """Whether its targets, if it has any, all lie in its own plane."""
        if not self.feature.targets:
            return True
        points, normals = self.targets
        level = np.abs((points - self.origin) @ self.direction) * self.millimetres < SAME_POINT
        return bool((level & (normals @ self.direction > PARALLEL)).all())

    @cached_property
    def datum_locks(self) -> tuple[Row, ...]:
        """What it locks as a datum."""
        if not self.feature.targets or (self.shape is Shape.PLANE and self.level_targets):
            return self.locks
        points, normals = self.targets
        rows = np.hstack([np.cross(points * self.millimetres / REACH, normals), normals])
        return FREE.locked_by(map(tuple, rows.tolist())).locks

    @property
    def direction_missing(self) -> str:
        keyword = "normal +z" if self.shape is Shape.PLANE else "across x"
        return f"the spec does not say which way {self.name} faces: add, say, `{keyword}`"

    @cached_property
    def axes(self) -> Floats:
        """The directions in which a point can stray from the ideal element, as rows."""
        if self.shape is Shape.CYLINDER:
            return np.array(_square_to(*self.direction.tolist()))
        return self.direction[None] if self.shape in FLAT_SHAPES else np.eye(3)

    @cached_property
    def projector(self) -> Floats:
        return self.axes.T @ self.axes

    @cached_property
    def locks(self) -> tuple[Row, ...]:
        point = tuple((self.origin * self.millimetres).tolist())
        shape = Shape.CONE if self.conical and self.twin else self.shape
        return element_locks(shape, [point], tuple(self.direction.tolist())) or FIXED.locks

    @cached_property
    def spins(self) -> tuple[Row, ...]:
        """The locks against the motions that only carry it along itself."""
        idle, point = FREE.locked_by(self.locks), self.origin * self.millimetres / REACH
        turns = [(*turn, 0.0, 0.0, 0.0) for turn in idle.rotations]
        slides = [(*np.cross(point, way).tolist(), *way) for way in idle.translations]
        return (*turns, *slides)

    @cached_property
    def tilts(self) -> tuple[Row, ...]:
        """The locks that keep its direction."""
        if self.shape is Shape.SPHERE:
            return ()
        return tuple((*across, 0.0, 0.0, 0.0) for across in _square_to(*self.direction.tolist()))


@lru_cache(maxsize=256)  # many members share few directions
def _square_to(*direction: float) -> tuple[Row, ...]:
    return tuple(map(tuple, triad(np.array(direction))[:2].tolist()))


def nominal_of(feature: Feature, quantity: str) -> float | None:
    """As written; or else the middle of its limits."""
    sizes = [size for size in feature.sizes if size.quantity == quantity]
    nominal = next((size.nominal for size in sizes if size.nominal is not None), None)
    outer = outermost(feature.sizes, quantity, None)
    limits = [x for x in (outer.lower, outer.upper) if x is not None]
    middle = float(sum(limits)) / len(limits) if limits else None
    return middle if nominal is None else float(nominal)


def is_radius(feature: Feature) -> bool:
    """Whether its first size is a radius."""
    return any(size.node and size.node.prefix.endswith("R") for size in feature.sizes[:1])


def is_countersink(feature: Feature) -> bool:
    return feature.shape is Shape.CONE and any(size.recess for size in feature.node.sizes)


@lru_cache(maxsize=1024)
def twists_of(freedoms: Freedoms, millimetres: float) -> Floats:
    """The open freedoms as rows (ω, v), in the spec's unit."""
    twists = np.array(freedoms.twists).reshape(-1, 6)
    twists[np.abs(twists) < 1e-14] = 0
    return np.asarray(twists * np.repeat([millimetres / REACH, 1.0], 3))


def all_locks(members: Iterable[Member]) -> list[Row]:
    return [row for member in members for row in member.locks]


def moves_along(freedoms: Freedoms, member: Member, way: Floats) -> bool:
    """Whether an open freedom changes the member's place in some direction."""
    moves = displacements(twists_of(freedoms, member.millimetres), member.origin[None])[:, 0]
    return bool((np.abs(moves @ way) > 1e-4).any())


def on_one_axis(members: Iterable[Member]) -> bool:
    members = list(members)
    round_ = all(member.shape is Shape.CYLINDER for member in members)
    return round_ and len(FREE.locked_by(all_locks(members)).rotations) == 1


def zone_offset(frame: Frame) -> float:
    """How far outside the material the middle of the zone lies."""
    if frame.offset is None:
        raise Undecidable("Ⓤ needs the amount that lies outside the material")
    return float(frame.offset)


def across(frame: Frame) -> Floats | None:
    return None if frame.across is None else unit(np.array(frame.across, float))
