"""Zones that hold the points of a surface itself: the form of round features, and faces."""

import numpy as np
from attrs import evolve

from fcfc.check.association.boundaries import band, within
from fcfc.check.association.planes import ideal_planes
from fcfc.check.branching import Undecidable
from fcfc.check.extraction.cautions import cautions
from fcfc.check.extraction.elements import element, least_squares
from fcfc.check.extraction.evidence import Aspect, shows
from fcfc.check.extraction.lines import face_lines
from fcfc.check.extraction.sections import filled_sections, measured, sections
from fcfc.check.nominal import FIXED, FREE, Member, zone_offset
from fcfc.check.notes import Note
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.term import Request, Term, cut_into, sliced
from fcfc.geometry.arrays import Floats, dot
from fcfc.geometry.boundaries import Boundary, Slide
from fcfc.model.resolved import Shape
from fcfc.standards.associations import CRITERIA
from fcfc.standards.characteristics import ORIENTATION


def face(request: Request) -> Term:
    """Two parallel planes about a face, or about the ideal plane that a mark such as Ⓣ asks for."""
    batch, frame, member, pose = request[:4]
    cloud = batch.cloud(member)
    if member.shape is not Shape.PLANE or frame.material:
        raise request.refusal()
    notes, points, rise = cautions(batch, member), cloud.points, cloud.probe
    if frame.zone.mark("N", "X"):
        raise Undecidable("Ⓝ and Ⓧ apply to a feature of size")
    if mark := frame.zone.mark("T", "C", "G"):
        if mark.name == "G":
            ideal = least_squares(batch, member)
        else:
            touching = mark.name == "T"
            criterion = CRITERIA[batch.spec.edition.family].plane if touching else "minimax"
            (ideal,) = ideal_planes(batch, [member], FREE, pose, criterion, touching)
            rise = batch.constant(0)
        heights = dot(points - ideal.centre[:, None], ideal.direction[:, None])
        points = points - heights[..., None] * ideal.direction[:, None]
        name = {"T": "tangent", "C": "minimax", "G": "least-squares"}[mark.name]
        notes.append(Note(f"judged on the {name} plane"))
    origin = member.origin + (rise + zone_offset(frame))[:, None, None] * member.direction
    zone = evolve(within(member, points, request.tolerance), origin=origin)
    if frame.zone.mark("OZ"):
        zone = floating(zone, member, request.slide())
    term = Term([zone], Allowance(request.tolerance), notes, derived=bool(mark))
    by_line = "EACH ELEMENT" in frame.indications and frame.characteristic in ORIENTATION
    return _each_element(request, term) if by_line else term


def _each_element(request: Request, term: Term) -> Term:
    """Each probed line has a zone of its own. The drawing's view says which way they run."""
    batch, _, member = request[:3]
    if not shows(batch, member, Aspect.DIRECTION):
        return term
    if not (request.alone and (found := face_lines(batch, member))):
        return evolve(term, stricter="the face was not probed along lines, so it is judged whole")
    (zone,) = term.boundaries
    term.boundaries = [evolve(zone, points=np.tile(zone.points, (1, 1 + found.both_ways, 1)))]
    term.notes.append(found.note)
    return evolve(term, cuts=[cut_into(found.pieces)], free=FIXED.orientation_only())


def floating(slab: Boundary, member: Member, slide: int) -> Boundary:
    x, y, z = member.direction.tolist()
    return evolve(slab, slides=(Slide(slide, (x, y, z)),))


def free_band(request: Request, about: Member, points: Floats) -> Term:
    batch, _, member = request[:3]
    zone = band(about, points, element(batch, member).size, request.tolerance, request.slide())
    return Term(zone, Allowance(request.tolerance), cautions(batch, member))


def by_section(request: Request, term: Term, filled: bool = False) -> Term:
    """The same boundaries on each section, levelled if it is a slice, and `filled` if sparse."""
    batch, _, member = request[:3]
    cut = sections(batch, member)
    points, pieces = batch.cloud(member).points, cut.circles.pieces
    if filled and (whole := filled_sections(batch, member)):
        points, pieces = whole
    elif cut.circles.blur is not None:
        points = measured(batch, member, cut.circles.local)
    return evolve(
        term,
        boundaries=[evolve(boundary, points=points) for boundary in term.boundaries],
        notes=term.notes + cut.notes,
        cuts=[cut_into(pieces)],
        blur=sliced(cut.circles.blur),
    )


def cylindricity(request: Request) -> Term:
    batch, _, member = request[:3]
    if member.shape is not Shape.CYLINDER or member.conical:
        raise request.refusal()
    return free_band(request, member, batch.cloud(member).points)


def roundness(request: Request) -> Term:
    batch, _, member = request[:3]
    if member.shape not in (Shape.CYLINDER, Shape.SPHERE):
        raise request.refusal()
    term = free_band(request, member, batch.cloud(member).points)
    if member.shape is Shape.SPHERE:
        return evolve(term, stricter="a sphere is judged whole, not section by section")
    return by_section(request, evolve(term, free=FREE.locked_by(member.tilts)))
