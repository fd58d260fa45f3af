"""Ideal features fitted to a cloud by the gauge: mating envelopes and contacting planes."""

from collections.abc import Sequence

import numpy as np

from fcfc.check.batch import Batch, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.extraction import element, one_section, own_pose, surrounded
from fcfc.check.features.survey import probe_growth
from fcfc.check.nominal import FREE, Member, twists_of
from fcfc.check.outcome import Note
from fcfc.geometry import gauge
from fcfc.geometry.arrays import Floats, Mask, dot, norm
from fcfc.geometry.boundaries import Boundary, Keep, Slide
from fcfc.geometry.fits import Element
from fcfc.geometry.gauge import Fit
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Material, Shape

NOT_CONVERGED = "the gauge's fit did not converge"
_DENSE = 500  # points enough that no envelope slips between them


def within(member: Member, points: Floats, width: Floats, axes: Floats | None = None) -> Boundary:
    """A zone about the member's nominal axis, plane or centre."""
    axes = member.axes if axes is None else axes
    return Boundary(points, Keep.WITHIN, member.origin[None, None], axes, width)


def band(
    member: Member, points: Floats, size: Floats, width: Floats, slide: int | None
) -> list[Boundary]:
    """Two concentric boundaries, `width` apart radially. With a slide, their size is free."""
    origin = member.origin[None, None]
    grow, shrink = (() if slide is None else (Slide(slide, gain=gain),) for gain in (1.0, -1.0))
    return [
        Boundary(points, Keep.WITHIN, origin, member.axes, size + width, slides=grow),
        Boundary(points, Keep.BEYOND, origin, member.axes, size - width, slides=shrink),
    ]


def encloses(member: Member, material: Material) -> bool:
    """Whether the boundary at this material limit goes round the points, or they round it."""
    if member.feature.side is None:
        raise Undecidable(f"say whether {member.name} is internal or external")
    return member.feature.side.outward(material) > 0


def surface_boundary(
    batch: Batch, member: Member, size: Floats, around: bool, pose: Pose
) -> Boundary:
    """A perfect feature that the surface must not cross. `pose` tells a slot's faces apart."""
    cloud = batch.cloud(member)
    why = f"the points cover half of {member.name} or less, so they cannot hold a gauge"
    require(surrounded(batch, member), why)
    size = size + probe_growth(member, cloud)
    origin = member.origin[None, None]
    if around:
        return Boundary(cloud.points, Keep.WITHIN, origin, member.axes, size)
    if member.shape is not Shape.WIDTH:
        return Boundary(cloud.points, Keep.BEYOND, origin, member.axes, size)
    # Each face keeps to its own side: a gauge that has left the slot altogether is not in it.
    middle = element(batch, member)
    side = np.sign(dot(cloud.points - middle.centre[:, None], middle.direction[:, None]))
    side *= np.sign(pose.turn(middle.direction) @ member.direction)[:, None]
    return Boundary(cloud.points, Keep.BEHIND, origin, -side[..., None] * member.direction, -size)


def virtual_condition(
    batch: Batch, member: Member, size: Floats, around: bool, pose: Pose
) -> list[Boundary]:
    """The same, for a gauge in which other members or the datums have a say in the pose.

    A pin must then be kept inside the points: in solid metal it would be clear of them too. So
    the feature's own axis is tethered to it, loosely; and a feature that is far from its pin is
    judged by that alone, as perfect at its smallest radius.
    """
    surface = surface_boundary(batch, member, size, around, pose)
    if surface.keep is not Keep.BEYOND:
        return [surface]
    own = element(batch, member)
    local = own.local(surface.points)
    reach = np.column_stack([local[..., 2].min(axis=1), local[..., 2].max(axis=1)])
    ends = own.centre[:, None] + reach[..., None] * own.direction[:, None] * (len(member.axes) == 2)
    clearance = 2 * norm(local[..., : len(member.axes)]).min(axis=1) - surface.width
    away = norm((pose.carry(ends) - member.origin) @ member.projector).max(axis=1)
    if uniform(away > own.size / 8):
        return [within(member, ends, clearance)]
    return [surface, within(member, ends, clearance + surface.width.clip(0, own.size / 4))]


def best_fit(
    boundaries: Sequence[Boundary], free: Freedoms, pose: Pose, member: Member, fine: bool = False
) -> Fit:
    """The gauge solver, in the member's unit."""
    scale = member.millimetres
    return gauge.solve(boundaries, twists_of(free, scale), pose, scale, fine)


def fitted(boundaries: Sequence[Boundary], free: Freedoms, pose: Pose, member: Member) -> Fit:
    """A gauge solved for its pose as much as for its margin."""
    fit = best_fit(boundaries, free, pose, member, fine=True)
    require(fit.converged, NOT_CONVERGED)
    return fit


def carried_back(batch: Batch, member: Member, pose: Pose, size: Floats) -> Element:
    """The nominal element where a pose has put it on the part, in measured coordinates."""
    points = batch.cloud(member).points
    centroid = pose.carry(np.einsum("nmi->ni", points) / points.shape[1])
    foot = centroid - (centroid - member.origin) @ member.projector
    return Element(pose.inverse().carry(foot), member.direction @ pose.rotation, size)


def _tightest(
    batch: Batch, member: Member, around: bool, free: Freedoms, pose: Pose
) -> tuple[Element, Mask]:
    """The envelope, and where its fit converged."""
    start = element(batch, member).size - probe_growth(member, batch.cloud(member))
    boundary = surface_boundary(batch, member, start, around, pose)
    fit = best_fit([boundary], free, pose, member, fine=True)
    size = start + (-1 if around else 1) * fit.margins[:, 0]
    return carried_back(batch, member, fit.pose, size), fit.converged


@remembered
def _unconstrained(batch: Batch, member: Member, around: bool) -> tuple[Element, Mask]:
    return _tightest(batch, member, around, FREE, own_pose(batch, member))


@remembered
def holds_tilt(batch: Batch, member: Member, around: bool) -> bool:
    """Whether the points stop an envelope from tilting out between them.

    One that has escaped is larger, or smaller, than any point is from the least-squares feature.
    """
    cloud = batch.cloud(member)
    if one_section(batch, member) or member.shape is Shape.SPHERE:
        return False
    if cloud.points.shape[1] >= _DENSE:
        return True
    local = element(batch, member).local(cloud.points)
    sizes = 2 * norm(local[..., :2] if member.shape is Shape.CYLINDER else local[..., 2:])
    sizes -= probe_growth(member, cloud)[:, None]
    found, converged = _unconstrained(batch, member, around)
    beyond = sizes.min(axis=1) - found.size if around else found.size - sizes.max(axis=1)
    return uniform(converged & (beyond * member.millimetres < 1e-5))


def envelope_notes(batch: Batch, member: Member, around: bool) -> list[Note]:
    if (
        member.shape is Shape.SPHERE
        or one_section(batch, member)
        or holds_tilt(batch, member, around)
    ):
        return []
    return [
        Note(f"caution: {member.name} has too few points to orient an envelope; least squares does")
    ]


def envelope(batch: Batch, member: Member, around: bool, free: Freedoms, pose: Pose) -> Element:
    """The smallest circumscribed or largest inscribed feature that the freedoms allow."""
    if not (free.holds(member.tilts) or holds_tilt(batch, member, around)):
        free = free.locked_by(member.tilts)
    found, converged = _tightest(batch, member, around, free, pose)
    require(converged, NOT_CONVERGED)
    return found


@remembered
def mating_envelope(batch: Batch, member: Member, around: bool) -> Element:
    """The envelope that no datum constrains."""
    if not holds_tilt(batch, member, around):
        return envelope(batch, member, around, FREE, own_pose(batch, member))
    found, converged = _unconstrained(batch, member, around)
    require(converged, NOT_CONVERGED)
    return found


def minimax_feature(batch: Batch, member: Member) -> Element:
    """The feature midway in the narrowest band that holds the points."""
    cloud, pose = batch.cloud(member), own_pose(batch, member)
    size, none = element(batch, member).size, batch.constant(0)
    if member.shape is Shape.WIDTH:
        raise Undecidable("a minimax pair of planes is not evaluated")
    free = FREE.locked_by(member.tilts if one_section(batch, member) else ())
    fit = fitted(band(member, cloud.points, size, none, 0), free, pose, member)
    return carried_back(
        batch, member, fit.pose, size + fit.slid[:, 0] - probe_growth(member, cloud)
    )


def minimax_planes(
    batch: Batch, members: Sequence[Member], free: Freedoms, pose: Pose, touching: bool = True
) -> list[Element]:
    """The planes midway in the narrowest common zone, or moved to touch from outside."""
    slabs = [within(member, batch.cloud(member).points, batch.constant(0)) for member in members]
    fit = fitted(slabs, free, pose, members[0])
    planes = []
    for member in members:
        plane = carried_back(batch, member, fit.pose, batch.constant(0))
        height = -fit.margins.min(axis=1) / 2 * touching - batch.cloud(member).probe
        planes.append(plane._replace(centre=plane.centre + height[:, None] * plane.direction))
    return planes
