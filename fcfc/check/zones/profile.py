"""Profile: zones about a nominal surface, or about each of its lines."""

import numpy as np
from attrs import evolve

from fcfc.check.association.boundaries import band
from fcfc.check.branching import Undecidable, require
from fcfc.check.extraction.cautions import cautions
from fcfc.check.extraction.elements import one_section, probe_growth, settled_fit
from fcfc.check.extraction.sections import whole_surface
from fcfc.check.extraction.surfaces import curvature, plane_curves, slip_error
from fcfc.check.nominal import nominal_of, zone_offset
from fcfc.check.notes import Note
from fcfc.check.partition.points.clouds import nominal_surface, too_few
from fcfc.check.partition.points.cones import as_probed
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.surface import by_section, face
from fcfc.check.zones.term import Request, Term, cut_into, either_side
from fcfc.geometry.arrays import Floats, cross, dot, unit
from fcfc.geometry.pieces import Pieces
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape


def profile(request: Request) -> Term:
    batch, frame, member = request[:3]
    cloud, offset = batch.cloud(member), zone_offset(frame)
    if member.shape is Shape.PLANE:
        return face(request)
    if frame.material:
        raise request.refusal()
    slide = request.slide() if frame.zone.mark("OZ") else None
    if member.shape is Shape.SURFACE:
        return _free_form(request, *nominal_surface(member, cloud), offset, slide)
    if member.conical:
        return _cone(request, offset, slide)
    if member.shape not in (Shape.CYLINDER, Shape.SPHERE):
        raise request.refusal()
    if member.out_of_reach(frame):
        raise Undecidable(
            f"the profile is of the {frame.diameter} diameter, "
            f"and a probe reaches only the {member.crest}: give its value"
        )
    drawn = nominal_of(member.feature, frame.diameter) if frame.diameter else member.nominal_size
    if drawn is None or (offset and member.outward is None):
        raise Undecidable(f"the profile of {member.name} needs its nominal size and its side")
    size = drawn + 2 * offset * (member.outward or 0) + probe_growth(member, cloud)
    zone = band(member, whole_surface(batch, member), size, request.tolerance, slide)
    notes = [*cautions(batch, member), Note(f"the true profile is ⌀{drawn:g}")]
    return Term(zone, Allowance(request.tolerance), notes)


def _cone(request: Request, offset: float, slide: int | None) -> Term:
    """Each point's partner is the nominal cone's nearest, once the part is near its zone."""
    batch, _, member, pose = request[:4]
    cloud, slope = batch.cloud(member), member.nominal_slope
    if member.twin is None or slope is None:
        raise Undecidable(f"the profile of {member.name} needs its diameter, its angle and `at`")
    if not member.outward:
        raise Undecidable(f"say whether {member.name} is internal or external")
    batch.of(member.twin)
    points = as_probed(cloud)
    placed, secant = pose.carry(points) - member.origin, np.hypot(1, slope)
    outward = unit(placed @ member.projector)
    normals = (outward - slope * member.direction) / secant
    radii = (member.twin.nominal_size or 0) / 2 + slope * placed @ member.direction
    heights = (dot(placed, outward) - radii) / secant
    lift = member.outward * (cloud.probe / secant + offset)
    middle = placed + member.origin + (lift[:, None] - heights)[..., None] * normals
    around = cross(member.direction, outward)
    bend = (
        around[..., None] * around[..., None, :] / (dot(placed, outward) * secant)[..., None, None]
    )
    walls = either_side(request, points, middle, normals, bend, slide)
    return Term(walls, Allowance(request.tolerance), cautions(batch, member))


def _free_form(
    request: Request, nominal: Floats, normals: Floats, offset: float, slide: int | None
) -> Term:
    """Two walls about the nominal surface, each curved as that is near the point's partner."""
    batch, _, member = request[:3]
    cloud = batch.cloud(member)
    middle = nominal + (cloud.probe + offset)[:, None, None] * normals

    def slips(pose: Pose) -> Floats:
        away = pose.carry(cloud.points) - middle
        return away - dot(away, normals)[..., None] * normals

    shape = curvature(middle, normals, slips(request.pose))
    walls = either_side(request, cloud.points, middle, normals, shape.bend, slide)
    notes = [Note("the nominal surface is known only near its given points and normals")]
    term = Term(walls, Allowance(request.tolerance), notes)
    if request.alone and (
        few := too_few(member, cloud, 1 + request.open.open, "fitting a profile")
    ):
        raise Undecidable(few)

    why = "the points lie far beside their nominal ones: align the part better, or give more"
    return evolve(term, hidden=(lambda pose: 2 * slip_error(shape, slips(pose)), why))


def line_profile(request: Request) -> Term:
    """Each line has its own zone. That matters only where the datums leave it something to use."""
    batch, frame, member = request[:3]
    term = profile(request)
    held = request.open.holds(member.locks) and not frame.zone.mark("OZ")
    if held or (member.shape is Shape.CYLINDER and one_section(batch, member)):
        return term
    if not request.alone:
        return evolve(term, stricter="it shares a gauge, so its lines are judged as one surface")
    if member.shape is Shape.CYLINDER and not member.conical:
        return by_section(request, evolve(term, free=request.open.locked_by(member.tilts)))
    if member.shape is Shape.SURFACE and (
        cut := plane_curves(member, batch.cloud(member), request.across)
    ):
        labels, in_plane = cut
        free, pieces = request.open.locked_by(in_plane), Pieces.from_labels(labels)
        why = f"too few points: each section of {member.name} needs {1 + free.open}"
        require(pieces.each_part(pieces.count).min(axis=1) > free.open, why)
        return evolve(term, cuts=[cut_into(pieces)], free=free)
    if member.shape is Shape.PLANE and settled_fit(batch, member).coverage != "full":
        return term
    return evolve(
        term, stricter="the points form no separate lines, so the surface is judged whole"
    )
