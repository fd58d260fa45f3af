"""A first look at a member's measurements: where it is, and whether they can tell at all."""

from typing import Literal, NamedTuple

import numpy as np

from fcfc.check.batch import Batch, Cloud, Row, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.nominal import Member
from fcfc.geometry import fits
from fcfc.geometry.arrays import Floats, Ints, dot, norm, sample, solve_normal, triad, unit
from fcfc.geometry.fits import Element
from fcfc.geometry.pieces import clusters, widest_gap
from fcfc.model.resolved import Shape
from fcfc.syntax.wording import counted

_SAMPLE = 2048  # a larger cloud is surveyed on this many of its points
SHORTEST_ARC = np.radians(90)


class Survey(NamedTuple):
    """A least-squares element in measured coordinates, and how much of it the data shows.

    `full`: its place and direction. `section`: one circle, or two faces at one depth, which show
    the direction only roughly. `line`: points of a plane along one line, which `direction` then
    is. `point`: no direction at all.
    """

    centre: Floats
    direction: Floats | None
    size: Floats  # of the points themselves, so with no allowance for the probe
    shows: Literal["full", "section", "line", "point"]


@remembered
def survey(batch: Batch, member: Member) -> Survey:
    data = batch.of(member)
    if member.shape not in _SURVEYORS:
        what = "say what kind of feature it is" if member.shape is Shape.UNKNOWN else None
        raise Undecidable(f"{member.name}: {what or f'a {member.shape} cannot be evaluated here'}")
    if isinstance(data, Row):
        return _row(member, data)
    points = data.points[:, sample(data.points.shape[1], _SAMPLE)]
    expected = None
    if member.nominal_size is not None:
        expected = member.nominal_size + 2 * (member.outward or 0) * data.probe
    found = _SURVEYORS[member.shape](member, data, points, expected)
    lone = not any(other.feature.node.label for other in batch.measured if other is not member)
    if member.shape is Shape.WIDTH and found.shows == "section" and lone:
        assert found.direction is not None
        require(np.abs(found.direction @ member.direction) > 0.99, _one_side(member))
    return found


def distinct(points: Floats, member: Member) -> Ints:
    """How many of each set (sets, points, dimensions) are not repeats, out of at most 64."""
    some = points[:, sample(points.shape[1], 64)]
    same = norm(some[:, :, None] - some[:, None]) * member.millimetres < 0.01
    return np.asarray((~np.tril(same, -1).any(axis=2)).sum(axis=1))


def need_points(member: Member, cloud: Cloud, least: int, purpose: str) -> None:
    counts = distinct(cloud.points, member)
    if uniform(counts >= least):
        return
    uniform(counts == (count := int(counts[0])))
    if len(counts) <= 50:  # take a few parts one by one, to name each one's row
        uniform(cloud.first_row == cloud.first_row[0])
    row = f" (from row {cloud.first_row[0]})" if len(counts) == 1 else ""
    has = counted(count, "point" if count == cloud.points.shape[1] else "distinct point")
    raise Undecidable(f"too few points: {member.name} has {has}{row}; {purpose} needs {least}")


def probe_growth(member: Member, cloud: Cloud) -> Floats:
    """By how much the ball centres' size exceeds the surface's."""
    if member.outward is None:
        why = f"the probe radius needs to know whether {member.name} is internal or external"
        require(cloud.probe == 0, why)
    return 2 * (member.outward or 0) * cloud.probe


def completed(member: Member, point: Floats) -> Floats:
    """A row's point, with nominal values for the coordinates that do not matter."""
    for axis in np.flatnonzero(np.isnan(point).any(axis=0)):
        if member.projector[axis, axis] > 1e-12:
            require(~np.isnan(point[:, axis]), f"{member.name} has no {'xyz'[axis]}")
    return np.where(np.isnan(point), member.origin, point)


def far_end(member: Member, row: Row) -> Floats | None:
    """The second end of the axis, where the row gives both."""
    if row.other_end is None or uniform(np.isnan(row.other_end).all(axis=1)):
        return None
    end = completed(member, row.other_end)
    if uniform(np.isnan(row.other_end).any(axis=1)):  # it lies a nominal length along the axis
        if member.length is None:
            raise Undecidable(f"the axis ends of {member.name} need x, y and z, or a `length`")
        return end + member.length * member.direction * np.isnan(row.other_end)
    return end


def _row(member: Member, row: Row) -> Survey:
    if not member.oriented:
        raise Undecidable(direction_missing(member))
    centre, direction = completed(member, row.point), None
    if (end := far_end(member, row)) is not None:
        if member.shape is Shape.CYLINDER and uniform(norm(end - centre) > 0):
            direction = unit(end - centre)
        centre = (centre + end) / 2
    elif row.direction is not None and not uniform(np.isnan(row.direction).all(axis=1)):
        require(norm(row.direction) > 0, f"the direction of {member.name} is incomplete or zero")
        direction = None if member.shape is Shape.SPHERE else unit(row.direction)
    return Survey(centre, direction, row.size, "point" if direction is None else "full")


def direction_missing(member: Member) -> str:
    keyword = "normal +z" if member.shape is Shape.PLANE else "across x"
    return f"the spec does not say which way {member.name} faces: add, say, `{keyword}`"


def _plane(member: Member, cloud: Cloud, points: Floats, expected: Floats | None) -> Survey:
    centroid, axes, spread = fits.principal_axes(points)
    none = np.zeros(len(points))
    if uniform(spread[:, 0] * member.millimetres < 0.01):
        return Survey(centroid, None, none, "point")
    if uniform(spread[:, 1] < 0.05 * spread[:, 0]) and _one_track(member, points, centroid, axes):
        return Survey(centroid, axes[:, 0], none, "line")
    require(spread[:, 2] < 0.3 * spread[:, 1], f"the points of {member.name} are not on one plane")
    return Survey(centroid, axes[:, 2], none, "full")


def _one_track(member: Member, points: Floats, centroid: Floats, axes: Floats) -> bool:
    """Whether long, narrow points are one line, however bowed, and not a strip of a face."""
    along, across = (dot(points - centroid[:, None], axes[:, None, i]) for i in (0, 1))
    if points.shape[1] < 8:
        return uniform(across.std(axis=1) * member.millimetres < 0.5)
    powers = (along / along.std(axis=1, keepdims=True))[..., None] ** np.arange(4)
    width = (across - dot(powers, solve_normal(powers, across)[:, None])).std(axis=1)
    return uniform((width * member.millimetres < 0.2) | (width < 0.2 * across.std(axis=1)))


def _one_ring(member: Member, heights: Floats, spread: Floats) -> bool:
    """Whether heights along the thinnest direction are only the probe's wander."""
    thickness = spread[:, 2] * member.millimetres
    thin = (spread[:, 2] < np.where(thickness < 0.35, 0.08, 0.025) * spread[:, 1]) | (
        thickness < 0.05
    )
    if not uniform(thin & (spread[:, 2] < 0.2 * spread[:, 1])):
        return False
    # The rim of a large disc is thin too, but was probed at distinct levels, or all over.
    _, levels = clusters(heights, 100 * spread[:, 2])
    return not uniform(
        (levels & (thickness > 0.12)) | ((thickness > 0.4) & (heights.shape[1] > 30))
    )


def _cylinder(member: Member, cloud: Cloud, points: Floats, expected: Floats | None) -> Survey:
    need_points(member, cloud, 3, "a circle")
    centroid, axes, spread = fits.principal_axes(points)
    girth = np.inf if expected is None else 0.15 * np.abs(expected)
    wide = spread[:, 1] > np.minimum(0.01 * spread[:, 0], girth)
    require(wide, f"the points of {member.name} lie along one line")
    one_section = points.shape[1] < 6 or _one_ring(member, dot(points, axes[:, None, 2]), spread)
    if one_section:
        element = circle_about(points, centroid, axes[:, 2])
    else:
        element, sure = fits.cylinder(points, member.direction, expected)
        require(sure, _two_ways(member))
    local = element.local(points)
    _require_round(member, norm(local[..., :2]), element)
    arc = 2 * np.pi - widest_gap(np.arctan2(local[..., 1], local[..., 0]))
    require(arc >= SHORTEST_ARC, f"the points of {member.name} cover less than 90° of it")
    return Survey(*element, "section" if one_section else "full")


def circle_about(points: Floats, centroid: Floats, axis: Floats) -> Element:
    """The least-squares circle of the points as seen along an axis."""
    across = triad(axis)[:, :2]
    centre, radius = fits.ball((points - centroid[:, None]) @ across.swapaxes(1, 2))
    return Element(centroid + np.einsum("ni,nij->nj", centre, across), axis, 2 * radius)


def _sphere(member: Member, cloud: Cloud, points: Floats, expected: Floats | None) -> Survey:
    need_points(member, cloud, 4, "a sphere")
    spread = fits.principal_axes(points)[2]
    require(spread[:, 2] > 0.1 * spread[:, 0], f"the points of {member.name} lie on too flat a cap")
    centre, radius = fits.ball(points)
    _require_round(member, norm(points - centre[:, None]), Element(centre, centre, 2 * radius))
    return Survey(centre, None, 2 * radius, "point")


def _require_round(member: Member, radii: Floats, element: Element) -> None:
    why = f"the points of {member.name} are not on one {member.shape}"
    require(radii.std(axis=1) < 0.05 * element.size, why)


def _two_ways(member: Member) -> str:
    return f"the points of {member.name} fit it in more than one direction: probe a few more"


def _one_side(member: Member) -> str:
    return f"the points of {member.name} lie in one plane: probe both of its faces, at two depths"


def _width(member: Member, cloud: Cloud, points: Floats, expected: Floats | None) -> Survey:
    need_points(member, cloud, 4, "a pair of faces")
    one_side = _one_side(member)
    _, axes, spread = fits.principal_axes(points)
    flat = uniform(spread[:, 2] < np.minimum(0.1 / member.millimetres, 0.02 * spread[:, 1]))
    if flat:  # one face; or both at one depth, which only the nominal size and direction can tell
        lift = axes[:, None, 2] * spread[:, :1, None]
        points = np.concatenate([points - lift, points + lift], axis=1)
    element, sure = fits.parallel_planes(
        points, member.direction if member.oriented else None, expected
    )
    heights = dot(points - element.centre[:, None], element.direction[:, None])
    upper = (heights > 0).sum(axis=1)
    require(np.minimum(upper, points.shape[1] - upper) >= 2, one_side)
    if flat:
        alike = expected is not None and np.abs(element.size - expected) < 0.2 * expected
        require(np.asarray(alike) & member.oriented, one_side)
    why = f"the points of {member.name} are not on two parallel faces"
    require(np.abs(heights).std(axis=1) < 0.05 * element.size, why)
    require(sure, _two_ways(member))
    return Survey(*element, "section" if flat else "full")


_SURVEYORS = {
    Shape.PLANE: _plane,
    Shape.CYLINDER: _cylinder,
    Shape.SPHERE: _sphere,
    Shape.WIDTH: _width,
}
