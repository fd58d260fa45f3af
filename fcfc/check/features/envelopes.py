"""Ideal features fitted to a cloud by the gauge: mating envelopes and contacting planes."""

from collections.abc import Sequence

import numpy as np

from fcfc.check.batch import Batch, remembered
from fcfc.check.branching import Undecidable, require
from fcfc.check.features.extraction import element, one_section, own_pose, surrounded
from fcfc.check.features.survey import probe_growth
from fcfc.check.nominal import FREE, Member, twists_of
from fcfc.geometry import gauge
from fcfc.geometry.arrays import Floats, dot
from fcfc.geometry.boundaries import Boundary, Keep, Slide
from fcfc.geometry.fits import Element
from fcfc.geometry.gauge import Fit
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Material, Shape

NOT_CONVERGED = "the gauge's fit did not converge"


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


def fitted(boundaries: Sequence[Boundary], free: Freedoms, pose: Pose, member: Member) -> Fit:
    """A gauge solved for its pose as much as for its margin."""
    scale = member.millimetres
    fit = gauge.solve(boundaries, twists_of(free, scale), pose, scale, fine=True)
    require(fit.converged, NOT_CONVERGED)
    return fit


def carried_back(batch: Batch, member: Member, pose: Pose, size: Floats) -> Element:
    """The nominal element where a pose has put it on the part, in measured coordinates."""
    points = batch.cloud(member).points
    centroid = pose.carry(np.einsum("nmi->ni", points) / points.shape[1])
    foot = centroid - (centroid - member.origin) @ member.projector
    return Element(pose.inverse().carry(foot), member.direction @ pose.rotation, size)


def envelope(batch: Batch, member: Member, around: bool, free: Freedoms, pose: Pose) -> Element:
    """The smallest circumscribed or largest inscribed feature that the freedoms allow."""
    start = element(batch, member).size - probe_growth(member, batch.cloud(member))
    if one_section(batch, member):
        free = free.locked_by(member.tilts)
    fit = fitted([surface_boundary(batch, member, start, around, pose)], free, pose, member)
    return carried_back(batch, member, fit.pose, start + (-1 if around else 1) * fit.margins[:, 0])


@remembered
def mating_envelope(batch: Batch, member: Member, around: bool) -> Element:
    """The envelope that no datum constrains."""
    return envelope(batch, member, around, FREE, own_pose(batch, member))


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
