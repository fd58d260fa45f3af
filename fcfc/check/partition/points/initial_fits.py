"""The least-squares fit of each member by itself, before it is known how the part lies."""

from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, Row, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.nominal import Member
from fcfc.check.partition.points.candidates import like_sized, ranked, remaining
from fcfc.check.partition.points.clouds import expected_size, require_points, require_shape, sampled
from fcfc.check.partition.points.levels import is_one_depth, is_one_ring, is_one_track
from fcfc.check.partition.points.table_rows import place_of
from fcfc.check.partition.points.widths import one_face, sides
from fcfc.geometry import faces, fits
from fcfc.geometry.arrays import Floats, angles_of, dot, norm, principal_axes, triad, unit
from fcfc.geometry.fits import Candidates, Element
from fcfc.geometry.pieces import widest_gap
from fcfc.model.resolved import Shape


class InitialFit(NamedTuple):
    """A least-squares element in measured coordinates, and how much of it the points cover.

    `full`: enough to show its direction. `section`: one circle, or two faces at one depth.
    `line`: one line of a plane. `point`: they show no direction at all.
    """

    centre: Floats
    direction: Floats | None
    size: Floats  # of the points themselves, so with no allowance for the probe
    coverage: Literal["full", "section", "line", "point"]
    line: Floats | None = None  # of a `line`, or along the faces of a width's `section`
    candidates: Candidates | None = None  # where the points fit more than one element

    @property
    def element(self) -> Element:
        assert self.direction is not None
        return Element(self.centre, self.direction, self.size)


@remembered
def initial_fit(batch: Batch, member: Member) -> InitialFit:
    data = batch.of(member)
    if member.shape is Shape.UNKNOWN:
        raise Undecidable(f"{member.name}: say what kind of feature it is")
    if member.shape not in _BY_SHAPE:
        raise Undecidable(f"{member.name}: a {member.shape} cannot be evaluated here")
    if isinstance(data, Row):
        centre, direction = place_of(member, data)
        return InitialFit(centre, direction, data.size, "point" if direction is None else "full")
    return _BY_SHAPE[member.shape](member, data, sampled(data))


def borrowed_axis(batch: Batch, member: Member) -> Floats | None:
    """The measured direction of a face square to it or a cylinder along it, of either sign."""
    for other in batch.measured:
        plain = other.feature.shape in (Shape.PLANE, Shape.CYLINDER) and not other.blind
        if plain and other.parallel_to(member) and other.oriented and other.level_targets:
            with suppress(Undecidable):
                if (found := initial_fit(batch, other)).coverage == "full":
                    return found.direction
    return None


def _plane(member: Member, cloud: Cloud, points: Floats) -> InitialFit:
    centroid, axes, spread = principal_axes(points)
    no_size = np.zeros(len(points))
    if uniform(spread[:, 0] * member.millimetres < thresholds.SAME_POINT):
        return InitialFit(centroid, None, no_size, "point")
    narrow = uniform(spread[:, 1] < thresholds.NARROW * spread[:, 0])
    if narrow and is_one_track(member, (points - centroid[:, None]) @ axes.swapaxes(1, 2)):
        return InitialFit(centroid, None, no_size, "line", axes[:, 0])
    flat = spread[:, 2] < thresholds.OFF_PLANE * spread[:, 1]
    require(flat, f"the points of {member.name} are not on one plane")
    return InitialFit(centroid, axes[:, 2], no_size, "full")


def _sphere(member: Member, cloud: Cloud, points: Floats) -> InitialFit:
    require_points(member, cloud, 4, "a sphere")
    spread = principal_axes(points)[2]
    why = f"the points of {member.name} lie on too flat a cap: probe nearer its equator"
    require(spread[:, 2] > thresholds.FLAT_CAP * spread[:, 0], why)
    centre, radius = fits.ball(points)
    require_shape(member, norm(points - centre[:, None]).std(axis=1), 2 * radius, "one sphere")
    return InitialFit(centre, None, 2 * radius, "point")


def _cylinder(member: Member, cloud: Cloud, points: Floats) -> InitialFit:
    require_points(member, cloud, 3, "a circle")
    _, axes, spread = principal_axes(points)
    size = expected_size(member, cloud)
    girth = np.inf if size is None else thresholds.GIRTH * np.abs(size)
    wide = spread[:, 1] > np.minimum(thresholds.SLENDER * spread[:, 0], girth)
    require(wide, f"the points of {member.name} lie along one line: probe round it")
    if not is_one_ring(member, points, axes, spread):
        return _likeliest(member, cloud, fits.cylinders(points, member.direction), spread)
    ring = circle_about(points, axes[:, 2])
    if points.shape[1] >= thresholds.AXIS_POINTS:
        around = np.sort(angles_of(ring.local(points)), axis=1)
        gaps = np.sort(np.diff(around, append=around[:, :1] + 2 * np.pi), axis=1)
        why = f"the points of {member.name} lie in two bunches: probe further round it"
        require(gaps[:, -2] < thresholds.BUNCHED, why)
    _require_round(member, points, ring)
    return InitialFit(*ring, "section")


def circle_about(points: Floats, axis: Floats) -> Element:
    """The least-squares circle of the points as seen along an axis."""
    centroid, across = points.mean(axis=1), triad(axis)[:, :2]
    centre, radius = fits.ball((points - centroid[:, None]) @ across.swapaxes(1, 2))
    return Element(centroid + np.einsum("ni,nij->nj", centre, across), axis, 2 * radius)


def _require_round(member: Member, points: Floats, element: Element) -> None:
    local = element.local(points)
    require_shape(member, norm(local[..., :2]).std(axis=1), element.size, "one cylinder")
    arc = 2 * np.pi - widest_gap(angles_of(local))
    least = np.degrees(thresholds.SHORTEST_ARC)
    why = f"the points of {member.name} cover less than {least:.0f}° of it: probe further round"
    require(arc >= thresholds.SHORTEST_ARC, why)


def _width(member: Member, cloud: Cloud, points: Floats) -> InitialFit:
    require_points(member, cloud, 4, "a pair of faces")
    centroid, axes, spread = principal_axes(points)
    if is_one_depth(member, spread):
        return _flat_width(member, cloud, points, axes[:, 2] * spread[:, :1])
    found = faces.pairs_of_planes(points, member.direction if member.oriented else None)
    thin = spread[:, 2] < thresholds.SHEET * spread[:, 1]
    if points.shape[1] >= thresholds.BOW_POINTS and uniform(thin):
        upper, error = faces.bowed_faces(Element(centroid, axes[:, 2], spread[:, 2]).local(points))
        sheet = Candidates.of(faces.planes_through(points, upper)[0], error, len(points))
        found = Candidates(*map(np.hstack, zip(found, sheet, strict=True)))
    return _likeliest(member, cloud, found, spread)


def _flat_width(member: Member, cloud: Cloud, points: Floats, lift: Floats) -> InitialFit:
    """Points in one plane are one face; or both at one depth, which only the nominal can tell.

    They are doubled, a `lift` to each side of their plane, so that the faces stand square to it.
    """
    size = expected_size(member, cloud)
    if size is None or not member.oriented:
        raise Undecidable(one_face(member))
    walls = np.hstack([points - lift[:, None], points + lift[:, None]])
    found = faces.pairs_of_planes(walls, member.direction)
    upright = np.abs(dot(found.direction, unit(lift)[:, None])) < 1 - thresholds.ALONG
    found = ranked(found._replace(error=np.where(upright, found.error, np.inf)), norm(lift), size)
    alike = remaining(found) & (np.abs(found.size / size[:, None] - 1) < thresholds.ONE_DEPTH_SIZE)
    require(alike.any(axis=1), one_face(member))
    first = at_one_depth(member, points, found.element(alike.argmax(axis=1)))
    if uniform(alike.sum(axis=1) > 1):
        return first._replace(direction=None, line=None, candidates=found)
    return first


def at_one_depth(member: Member, points: Floats, chosen: Element) -> InitialFit:
    """The fit of a width that was probed at one depth, once its candidate is chosen."""
    sides(member, chosen.local(points))  # refuses points that are not on both faces
    line = unit(np.cross(fits.plane(points).direction, chosen.direction))
    return InitialFit(*chosen, "section", line)


def _likeliest(member: Member, cloud: Cloud, found: Candidates, spread: Floats) -> InitialFit:
    """It has no direction where the size cannot choose: the rest of the part must then."""
    found = ranked(found, spread[:, 0], expected_size(member, cloud))
    several = found if (remaining(found).sum(axis=1) > 1).any() else None
    if several and uniform(like_sized(member, cloud, found).sum(axis=1) > 1):
        return InitialFit(found.centre[:, 0], None, found.size[:, 0], "point", candidates=several)
    first = found.element(np.zeros(len(spread), np.intp))
    return refined(member, sampled(cloud), first)._replace(candidates=several)


def refined(member: Member, points: Floats, chosen: Element) -> InitialFit:
    """The fit of a cylinder or a width, once its candidate is chosen."""
    if member.shape is Shape.CYLINDER:
        element = fits.refined_cylinder(points, chosen)
        _require_round(member, points, element)
    else:
        element, _ = faces.planes_through(points, sides(member, chosen.local(points)) > 0)
    return InitialFit(*element, "full")


_BY_SHAPE = {
    Shape.PLANE: _plane,
    Shape.CYLINDER: _cylinder,
    Shape.SPHERE: _sphere,
    Shape.WIDTH: _width,
}
