"""Each member's least-squares element, once it is known how the part lies."""

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.nominal import Member
from fcfc.check.partition.points.candidates import along, like_sized, off_size
from fcfc.check.partition.points.clouds import (
    ambiguous_direction,
    expected_size,
    not_a_face,
    sampled,
)
from fcfc.check.partition.points.initial_fits import (
    InitialFit,
    at_one_depth,
    circle_about,
    initial_fit,
    refined,
)
from fcfc.check.partition.points.landmarks import Landmark, make_landmarks
from fcfc.check.partition.points.registration import registration
from fcfc.check.partition.points.widths import one_face, sides
from fcfc.geometry import faces, fits
from fcfc.geometry.arrays import TINY, Floats, Ints, Mask, dot, norm
from fcfc.geometry.fits import Candidates, Element
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape


@remembered
def settled_fit(batch: Batch, member: Member) -> InitialFit:
    """The initial fit, with the choice among its candidates settled by the rest of the part."""
    found = initial_fit(batch, member)
    if (among := found.candidates) is not None:
        points, choice = sampled(batch.cloud(member)), _choice(batch, member, among)
        if found.coverage == "section":
            found = at_one_depth(member, points, among.element(choice))
        elif choice.any() or found.direction is None:
            found = refined(member, points, among.element(choice))
    if member.shape is Shape.WIDTH and found.coverage == "section":
        lone = not any(other.feature.node.label for other in batch.measured if other is not member)
        expected = member.direction if lone else nominal_direction(batch, member)
        require(np.abs(dot(expected, found.element.direction)) > thresholds.ALONG, one_face(member))
    return found


def nominal_direction(batch: Batch, member: Member) -> Floats:
    """(parts, 3), in measured coordinates."""
    return registration(batch).pose.turned_back(member.direction)


def _choice(batch: Batch, member: Member, among: Candidates) -> Ints:
    """The candidate that runs as the nominal feature does; or else the only one of its size."""
    cloud = batch.cloud(member)
    size, like = expected_size(member, cloud), like_sized(member, cloud, among)
    as_drawn, found = along(among, nominal_direction(batch, member))
    found &= member.oriented
    if member.located:
        away = registration(batch).pose.carry(among.centre[:, 0]) - member.origin
        found &= norm(away @ member.projector) * member.millimetres < thresholds.NEAR_DISTANCE
    if size is not None:
        # A spacing of hits that is exactly nominal would pass. So where another is as near the
        # size, that one is judged: the choice can fail a part, but never pass one.
        programmed = off_size(among, size) * member.millimetres < thresholds.AS_PROGRAMMED
        like &= ~programmed | ~(like & ~programmed).any(axis=1, keepdims=True)
    require(found | (like.sum(axis=1) == 1), ambiguous_direction(member))
    return np.where(found, as_drawn, like.argmax(axis=1))


@remembered
def landmarks_of(batch: Batch, member: Member) -> list[Landmark]:
    """Its own; and of a cone, that of its gauge plane too."""
    found = None if member.shape is Shape.SURFACE else settled_fit(batch, member)
    own = make_landmarks(batch, member, found, registration(batch).pose)
    gauge = member.twin if member.conical and member.twin in batch.measured else None
    return own + (landmarks_of(batch, gauge) if gauge else [])


def one_section(batch: Batch, member: Member) -> bool:
    return settled_fit(batch, member).coverage == "section"


@remembered
def element(batch: Batch, member: Member) -> Element:
    """The fitted element. A single section is a circle square to the nominal axis."""
    cloud, found = batch.cloud(member), settled_fit(batch, member)
    if member.shape is Shape.SPHERE:
        return Element(found.centre, np.tile(member.direction, (len(batch), 1)), found.size)
    if found.direction is None:
        raise Undecidable(not_a_face(member, cloud))
    if found.coverage != "section" or member.shape is not Shape.CYLINDER:
        return found.element
    axis, count = nominal_direction(batch, member), cloud.points.shape[1]
    if count != thresholds.AXIS_POINTS - 1:  # five may be two levels, so need not lie flat
        why = f"the points of {member.name} lie in one plane that is not square to its axis"
        require(np.abs(dot(axis, found.direction)) > thresholds.ASKEW, why)
    square = circle_about(cloud.points, axis)
    if count < thresholds.AXIS_POINTS:
        return square
    return found.element if uniform(_lies_askew(cloud.points, square, found.element)) else square


def _lies_askew(points: Floats, square: Element, own: Element) -> Mask:
    """Whether a ring is plainly a circle in a plane of its own: the part is then tilted."""
    seen, flat = square.local(points), own.local(points)
    tilted = np.abs(dot(square.direction, own.direction)) < thresholds.TILTED_RING
    wander = flat[..., 2].std(axis=1) / (seen[..., 2].std(axis=1) + TINY)
    rounder = norm(flat[..., :2]).std(axis=1) < norm(seen[..., :2]).std(axis=1)
    level = wander < np.where(tilted, thresholds.WANDERING_RING, thresholds.FLATTER)
    return np.asarray(level & (rounder | ~tilted))


@remembered
def own_points(batch: Batch, member: Member) -> Floats:
    """The points in the element's own coordinates, with z along its direction."""
    return element(batch, member).local(batch.cloud(member).points)


def own_sample(batch: Batch, member: Member) -> Floats:
    """The same for a sample of them."""
    return element(batch, member).local(sampled(batch.cloud(member)))


@remembered
def face_sides(batch: Batch, member: Member) -> Floats:
    """±1 for each point of a width: whether it is on the face towards the element's direction."""
    return sides(member, own_points(batch, member))


def own_pose(batch: Batch, member: Member) -> Pose:
    """Lays the member's own least-squares element on its nominal one."""
    found = element(batch, member)
    return Pose.carrying(found.centre, found.direction, member.origin, member.direction)


@remembered
def least_squares(batch: Batch, member: Member) -> Element:
    """The element fitted to every point, where the initial fit took a sample."""
    points, found = batch.cloud(member).points, element(batch, member)
    if points.shape[1] <= thresholds.SAMPLE or one_section(batch, member):
        return found
    if member.shape is Shape.SPHERE:
        centre, radius = fits.ball(points)
        return Element(centre, found.direction, 2 * radius)
    if member.shape is Shape.WIDTH:
        return faces.planes_through(points, face_sides(batch, member) > 0)[0]
    if member.shape is Shape.PLANE:
        return fits.plane(points)
    return fits.refined_cylinder(points, found)


def probe_growth(member: Member, cloud: Cloud) -> Floats:
    """By how much the ball centres' size exceeds the surface's."""
    if member.outward is None:
        why = f"the probe radius needs to know whether {member.name} is internal or external"
        require(cloud.probe == 0, why)
    return 2 * (member.outward or 0) * cloud.probe
