"""What lies beyond the points: the rest of a cylinder's `length`, and of a face's `extent`."""

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, remembered
from fcfc.check.branching import uniform
from fcfc.check.extraction.axes import whole_span
from fcfc.check.extraction.elements import element, face_sides, own_points
from fcfc.check.extraction.evidence import Aspect, shows
from fcfc.check.extraction.sections import carried, measured, probed_span, taper
from fcfc.check.nominal import FLAT_SHAPES, FREE, Member, all_locks
from fcfc.check.partition.points.clouds import sampled
from fcfc.check.partition.points.registration import registration
from fcfc.geometry.arrays import (
    Floats,
    dot,
    fitted_values,
    nearest_of,
    norm,
    principal_axes,
    triad,
    unit,
)
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape

_RIM = np.exp(2j * np.pi * np.arange(24) / 24)
_CORNERS = np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])


def continued(batch: Batch, member: Member) -> Cloud:
    """The cloud, and its straight continuation over what was not probed."""
    if member.shape is Shape.CYLINDER:
        beyond = _unprobed_ends(batch, member)
        assert beyond is not None
        rings = carried(batch, member, probed_span(batch, member) + beyond * (-1, 1))[1]
        more = rings.reshape(len(batch), -1, 3)
    else:
        outline = _unprobed_outline(batch, member)
        assert outline is not None
        more = _continued_faces(batch, member, outline)
    local = np.hstack([own_points(batch, member), more])
    return batch.cloud(member)._replace(points=measured(batch, member, local))


def unprobed(batch: Batch, member: Member) -> tuple[Floats, Floats] | None:
    """How far the feature runs on in all, and the slope that its own form keeps there; (parts,).
    None where the points cover it, or the spec does not say how far it runs."""
    if not isinstance(batch.of(member), Cloud) or not (member.length or member.feature.extent):
        return None
    straight = member.shape in (Shape.CYLINDER, *FLAT_SHAPES)
    if not (straight and shows(batch, member, Aspect.DIRECTION)):
        return None
    local = own_points(batch, member)
    if member.shape is Shape.CYLINDER:
        beyond = _unprobed_ends(batch, member) if member.length else None
        return None if beyond is None else (beyond.sum(axis=1), np.abs(taper(local)))
    if not member.feature.extent or (outline := _unprobed_outline(batch, member)) is None:
        return None
    nearest = np.take_along_axis(local[..., :2], nearest_of(local[..., :2], outline)[..., None], 1)
    half = np.abs(local[..., 2])  # of a width, so that a wedge shows as a slope
    wedge = np.ptp(half, axis=1) / norm(local[..., :2]).std(axis=1).clip(member.millimetres**-1)
    return 2 * norm(outline - nearest).max(axis=1), wedge * (member.shape is Shape.WIDTH)


@remembered
def _unprobed_ends(batch: Batch, member: Member) -> Floats | None:
    """How far a cylinder runs on beyond its points at each end, (parts, 2), where that is more than
    the edge that a probe keeps off; None where it nowhere is."""
    assert member.length
    span, edge = probed_span(batch, member), thresholds.EDGE * member.length
    if (np.ptp(span, axis=1) >= member.length - edge).all():
        return None
    whole = whole_span(member, element(batch, member), span, registration(batch).pose)
    beyond = np.abs(whole - span) * (np.abs(whole - span) > edge)
    return beyond if beyond.any() else None


@remembered
def _unprobed_outline(batch: Batch, member: Member) -> Floats | None:
    """Places (parts, places, 2) on the outline, in the element's own coordinates; None if the
    points reach all of it but the edge that a probe keeps off."""
    extent, places = member.feature.extent, own_points(batch, member)[..., :2]
    assert extent
    halves, shape = np.array(extent.sides, float) / 2, _RIM if extent.round else _CORNERS
    middle, axes = _placed_outline(batch, member, places, halves)
    scaled = (places - middle[:, None]) @ axes.swapaxes(1, 2) / halves
    outline = np.column_stack([shape.real, shape.imag])
    ways = outline / dot(outline, outline)[:, None]
    reach = (scaled @ ways.T).max(axis=1).min(axis=1)
    if uniform(reach >= thresholds.REACHED):
        return None
    return np.asarray(middle[:, None] + (outline * halves) @ axes)


def _placed_outline(
    batch: Batch, member: Member, places: Floats, halves: Floats
) -> tuple[Floats, Floats]:
    """Its middle and its sides' directions: as the spec has them, where the part shows how it
    lies; else about the points, with its longer side along theirs."""
    assert member.feature.extent
    pose, ideal = registration(batch).pose, element(batch, member)
    left = FREE.locked_by(all_locks(m for m in batch.measured if m.located and m.oriented))
    as_set_up = pose.angle_to(Pose.identity(len(batch))) < thresholds.AS_SET_UP
    turned = pose.turned_back(np.array(member.feature.extent.along))
    first = unit(np.einsum("nij,nj->ni", triad(ideal.direction)[:, :2], turned))
    if left.rotations:
        own = principal_axes(places)[1][:, int(halves[1] > halves[0])]
        first = np.where(as_set_up[:, None], first, own)
    middle = ideal.local(pose.inverse().carry(np.tile(member.origin, (len(batch), 1, 1))))[:, 0, :2]
    axes = np.stack([first, first[:, ::-1] * (-1, 1)], axis=1)
    seen = places @ axes.swapaxes(1, 2)
    about = np.einsum("ni,nij->nj", (seen.min(axis=1) + seen.max(axis=1)) / 2, axes)
    reach = halves * (1 + thresholds.OVERRUN)
    off = np.abs((places - middle[:, None]) @ axes.swapaxes(1, 2)) > reach
    known = member.located & ~off.any(axis=(1, 2)) & (as_set_up | (not left.translations))
    return np.where(known[:, None], middle, about), axes


def _continued_faces(batch: Batch, member: Member, outline: Floats) -> Floats:
    """Points on the outline of each face: on its own plane, as far off as its nearest point is."""
    local, found = own_points(batch, member), []
    side = face_sides(batch, member) if member.shape is Shape.WIDTH else np.ones(local.shape[:2])
    scale = norm(local[..., :2]).max(axis=1)[:, None, None]

    def plane(places: Floats) -> Floats:
        return np.concatenate([np.ones_like(places[..., :1]), places / scale], axis=2)

    for face in (side == sign for sign in (1, -1)[: 1 + (member.shape is Shape.WIDTH)]):
        terms, heights = plane(local[..., :2]) * face[..., None], local[..., 2] * face
        rest = heights - fitted_values(terms, heights)
        nearest = nearest_of(np.where(face[..., None], local[..., :2], 1e9), outline)
        rise = fitted_values(terms, heights, plane(outline)) + np.take_along_axis(rest, nearest, 1)
        found.append(np.concatenate([outline, rise[..., None]], axis=2))
    return np.hstack(found)


def side_length(batch: Batch, member: Member, shorter: bool, reported: bool) -> Floats:
    """A feature's length, or a face's longer or `shorter` side: as given, or else as far as it
    was probed. It is zero where none is given for a `reported` value."""
    if extent := member.feature.extent:
        return batch.constant(float((min if shorter else max)(extent.sides)))
    if member.length or reported:
        return batch.constant(member.length or 0.0)
    points = sampled(batch.cloud(member))
    if member.shape is Shape.CYLINDER:
        return np.asarray(np.ptp(probed_span(batch, member), axis=1))
    if member.shape is Shape.WIDTH:
        places = element(batch, member).local(points)[..., :2]
    else:
        places = points @ principal_axes(points)[1][:, :2].swapaxes(1, 2)
    turns = np.radians(np.arange(0, 180, 0.5))
    widths = np.ptp(places @ np.array([np.cos(turns), np.sin(turns)]), axis=1)
    rectangles = widths.reshape(len(widths), 2, -1)  # each width with the one square to it
    sides = rectangles[np.arange(len(widths)), :, rectangles.prod(axis=1).argmin(axis=1)]
    return np.asarray(sides.min(axis=1) if shorter else sides.max(axis=1))
