"""Zones that hold the points of a surface itself: form, faces, run-out and profile."""

import numpy as np
from attrs import evolve

from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.envelopes import band, minimax_planes, within
from fcfc.check.features.extraction import (
    cautions,
    element,
    least_squares,
    need_length,
    one_section,
    sections,
)
from fcfc.check.features.freeform import nominal_surface
from fcfc.check.features.survey import distinct, need_points, probe_growth, survey
from fcfc.check.nominal import FIXED, FREE, Member, all_locks
from fcfc.check.outcome import Note
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.term import Request, Term, by_labels
from fcfc.geometry.arrays import Floats, Ints, dot, norm
from fcfc.geometry.boundaries import Boundary, Keep, Slide
from fcfc.geometry.pieces import clusters
from fcfc.model.resolved import Shape
from fcfc.standards.characteristics import ORIENTATION, Characteristic


def face(request: Request) -> Term:
    """Two parallel planes about a face, or about the ideal plane that a mark such as Ⓣ asks for."""
    batch, frame, member, pose = request[:4]
    cloud = batch.cloud(member)
    if member.shape is not Shape.PLANE or frame.material:
        raise request.refusal()
    if not frame.datums:
        need_points(member, cloud, 4, str(frame.characteristic))
    notes, points, rise = [], cloud.points, cloud.probe
    if frame.characteristic in ORIENTATION or not frame.datums or frame.zone.mark("T", "C", "G"):
        element(batch, member)
    elif survey(batch, member).shows != "full":
        notes.append(Note(f"caution: the points of {member.name} do not span its face"))
    if frame.zone.mark("N", "X"):
        raise Undecidable("Ⓝ and Ⓧ apply to a feature of size")
    if mark := frame.zone.mark("T", "C", "G"):
        if mark.name == "G":
            ideal = least_squares(batch, member)
        else:
            (ideal,) = minimax_planes(batch, [member], FREE, pose, touching=mark.name == "T")
            rise = batch.constant(0)
        heights = dot(points - ideal.centre[:, None], ideal.direction[:, None])
        points = points - heights[..., None] * ideal.direction[:, None]
        name = {"T": "tangent", "C": "minimax", "G": "least-squares"}[mark.name]
        notes.append(Note(f"judged on the {name} plane"))
    origin = member.origin + (rise + _zone_offset(request))[:, None, None] * member.direction
    zone = evolve(within(member, points, request.tolerance), origin=origin)
    if frame.zone.mark("OZ"):
        zone = _floating(zone, member, request.slide())
    return Term([zone], Allowance(request.tolerance), notes, derived=bool(mark))


def _floating(slab: Boundary, member: Member, slide: int) -> Boundary:
    x, y, z = member.direction.tolist()
    return evolve(slab, slides=(Slide(slide, (x, y, z)),))


def _zone_offset(request: Request) -> float:
    """How far outside the material the middle of the zone lies."""
    frame = request.frame
    mark = frame.zone.mark("U", "UZ")
    if mark is None:
        return 0.0
    if mark.value is None or frame.tolerance is None:
        raise Undecidable("Ⓤ needs the amount that lies outside the material")
    return float(mark.value.value - (frame.tolerance / 2 if mark.name == "U" else 0))


def _free_band(request: Request, about: Member) -> Term:
    batch, _, member = request[:3]
    if member.shape not in (Shape.CYLINDER, Shape.SPHERE):
        batch.of(member)
        raise request.refusal()
    points, size = batch.cloud(member).points, element(batch, member).size
    zone = band(about, points, size, request.tolerance, request.slide())
    return Term(zone, Allowance(request.tolerance), cautions(batch, member))


def _by_section(request: Request, term: Term, least: int) -> Term:
    cut = sections(request.batch, request.member)
    why = f"too few points: each section of {request.member.name} needs {least}"
    require(distinct(cut.spokes, request.member)[cut.pieces.table].min(axis=1) >= least, why)
    return evolve(term, notes=term.notes + cut.notes, cuts=[lambda *_: cut.pieces], blur=cut.drift)


def cylindricity(request: Request) -> Term:
    batch, _, member = request[:3]
    term = _free_band(request, member)
    if member.shape is not Shape.CYLINDER:
        raise request.refusal()
    need_points(member, batch.cloud(member), 7, "cylindricity")
    need_length(batch, member)
    return term


def roundness(request: Request) -> Term:
    batch, _, member = request[:3]
    term = _free_band(request, member)
    if member.shape is Shape.SPHERE:
        need_points(member, batch.cloud(member), 6, "the roundness of a sphere")
        return evolve(term, stricter="a sphere is judged whole, not section by section")
    return _by_section(request, evolve(term, free=FREE.locked_by(member.tilts)), 4)


def runout(request: Request) -> Term:
    """The part turns on the datum axis, so nothing else is free: only the indicator's zero."""
    batch, frame, member, pose = request[:4]
    cloud, axis = batch.cloud(member), _turning_axis(request)
    total = frame.characteristic is Characteristic.TOTAL_RUNOUT
    if abs(axis.direction @ member.direction) < 0.9999 or member.shape is Shape.SPHERE:
        raise Undecidable(
            "run-out is evaluated on a cylinder along the axis or a face square to it"
        )
    if member.shape is not Shape.PLANE:
        term = evolve(_free_band(request, axis), free=FIXED)
        if total:
            need_length(batch, member)
        return term if total else _by_section(request, term, 3)
    element(batch, member)
    relative = pose.carry(cloud.points) - axis.origin
    level = axis.origin + (relative @ axis.direction).mean(axis=1)[:, None, None] * axis.direction
    slab = evolve(
        within(member, cloud.points, request.tolerance, axis.direction[None]), origin=level
    )
    zone = _floating(slab, axis, request.slide())
    term = Term([zone], Allowance(request.tolerance), free=FIXED)
    if total:
        return term
    # A fragment does not say where its datum axis is: it may pass through `at` or the origin.
    for centre in (axis.origin, np.zeros(3))[: 1 + batch.spec.fragment]:
        radii = norm((pose.carry(cloud.points) - centre) @ axis.projector)
        labels, in_rings = clusters(radii, radii.max(axis=1))
        if uniform(in_rings | (np.ptp(radii, axis=1) < 0.05 * radii.max(axis=1))):
            return evolve(term, cuts=[by_labels(labels)])
    return evolve(term, stricter="the face was not probed in circles, so total run-out is judged")


def _turning_axis(request: Request) -> Member:
    batch, frame, member = request[:3]
    if batch.spec.fragment:
        return evolve(member, shape=Shape.CYLINDER)
    for datum in frame.datum_features:
        own = batch.members[datum.feature] if datum.feature else ()
        if own and own[0].shape is Shape.CYLINDER and FREE.locked_by(all_locks(own)).open == 2:
            return own[0]
    raise Undecidable("run-out needs a datum axis to turn about")


def profile(request: Request) -> Term:
    batch, frame, member = request[:3]
    cloud, offset = batch.cloud(member), _zone_offset(request)
    if member.shape is Shape.PLANE:
        return face(request)
    if frame.material:
        raise request.refusal()
    slide = request.slide() if frame.zone.mark("OZ") else None
    if member.shape is Shape.SURFACE:
        nominal, normals = nominal_surface(member, cloud)
        need_points(member, cloud, 1 + request.open.open, "fitting a profile")
        middle = nominal + (cloud.probe + offset)[:, None, None] * normals
        walls = [
            Boundary(
                *(cloud.points, Keep.BEHIND, middle, sign * normals, request.tolerance),
                slides=() if slide is None else (Slide(slide, gain=sign),),
            )
            for sign in (1.0, -1.0)
        ]
        notes = [Note("each point is measured along the nominal normal given for it")]
        return Term(walls, Allowance(request.tolerance), notes)
    if member.shape not in (Shape.CYLINDER, Shape.SPHERE):
        raise request.refusal()
    if member.nominal_size is None or (offset and member.outward is None):
        raise Undecidable(f"the profile of {member.name} needs its nominal size and its side")
    size = member.nominal_size + 2 * offset * (member.outward or 0) + probe_growth(member, cloud)
    zone = band(member, cloud.points, size, request.tolerance, slide)
    notes = [*cautions(batch, member), Note(f"the true profile is ⌀{member.nominal_size:g}")]
    return Term(zone, Allowance(request.tolerance), notes)


def line_profile(request: Request) -> Term:
    """Each line has its own zone. That matters only where the datums leave it something to use."""
    batch, frame, member = request[:3]
    term = profile(request)
    held = request.open.holds(member.locks) and not frame.zone.mark("OZ")
    if held or (member.shape is Shape.CYLINDER and one_section(batch, member)):
        return term
    if not request.alone:
        return evolve(term, stricter="it shares a gauge, so its lines are judged as one surface")
    if member.shape is Shape.CYLINDER:
        return _by_section(request, evolve(term, free=request.open.locked_by(member.tilts)), 3)
    if member.shape is Shape.SURFACE:
        nominal, _ = nominal_surface(member, batch.cloud(member))
        if (cut := _plane_curves(nominal)) is not None:
            labels, across = cut
            in_plane = request.open.locked_by(
                evolve(member, shape=Shape.PLANE, direction=across).locks
            )
            return evolve(term, cuts=[by_labels(labels)], free=in_plane)
    if member.shape is Shape.PLANE and survey(batch, member).shows != "full":
        return term
    return evolve(
        term, stricter="the points form no separate lines, so the surface is judged whole"
    )


def _plane_curves(nominal: Floats) -> tuple[Ints, Floats] | None:
    """Labels for curves in planes square to x, y or z, and that direction: the fewest curves."""
    extent = np.ptp(nominal, axis=1).max(axis=1)
    found = []
    for across in np.eye(3):
        stations = nominal @ across
        labels, distinct = clusters(stations, extent)
        if uniform(distinct | (np.ptp(stations, axis=1) < 1e-6 * extent)):
            found.append((labels, across))
    return min(found, key=lambda cut: cut[0].max(), default=None)
