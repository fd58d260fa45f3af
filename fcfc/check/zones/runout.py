"""Run-out: what an indicator reads as the part turns on its datum axis."""

import numpy as np
from attrs import evolve

from fcfc.check.association.boundaries import band, within
from fcfc.check.branching import Undecidable
from fcfc.check.extraction.elements import element, probe_growth
from fcfc.check.extraction.evidence import half_turn
from fcfc.check.extraction.sections import face_circles, whole_surface
from fcfc.check.nominal import FIXED, Member, on_one_axis
from fcfc.check.notes import Note
from fcfc.check.partition.points.cones import as_probed
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.surface import by_section, floating, free_band
from fcfc.check.zones.term import Request, Term, cut_into, either_side, sliced
from fcfc.geometry.arrays import dot, norm, solve_normal, triad, unit
from fcfc.model.resolved import Shape
from fcfc.standards.characteristics import Characteristic


def runout(request: Request) -> Term:
    """The part turns on the datum axis, so nothing else is free: only the indicator's zero."""
    batch, frame, member = request[:3]
    axis, total = _turning_axis(request), frame.characteristic is Characteristic.TOTAL_RUNOUT
    if not axis.parallel_to(member) or member.shape not in (Shape.CYLINDER, Shape.PLANE):
        why = "run-out is evaluated on a cylinder or a cone along the axis, or a face square to it"
        raise Undecidable(why)
    if member.shape is Shape.PLANE:
        return _axial_runout(request, axis, total)
    if batch.cloud(member).draft is not None:
        return _conical_runout(request, axis, total)
    points = whole_surface(batch, member)
    term = evolve(free_band(request, axis, points), free=FIXED)
    if not request.alone:  # one zone for all, so each keeps its nominal size to the others
        if member.nominal_size is None:
            raise Undecidable(f"a common zone needs the nominal size of {member.name}")
        size = member.nominal_size + probe_growth(member, batch.cloud(member))
        term.boundaries = band(axis, points, size, request.tolerance, request.slide())
    if member.conical:
        term.stricter = "one circle shows no angle, so it is judged square to the axis"
    return term if total else by_section(request, term, filled=True)


def _axial_runout(request: Request, axis: Member, total: bool) -> Term:
    batch, _, member, pose = request[:4]
    points, axes = batch.cloud(member).points, triad(axis.direction)
    # A fragment does not say where its datum axis is: it may pass through `at` or the origin.
    centres = (axis.origin, np.zeros(3))[: 1 + batch.spec.fragment]
    cuts = [face_circles((pose.carry(points) - centre) @ axes.T) for centre in centres]
    cut = next((each for each in cuts if each.blur is None), cuts[0])
    placed = (pose.carry(points) - axis.origin) @ axis.direction
    if not total and cut.blur is not None:
        levelling = cut.local[..., 2] - placed
        points = points + levelling[..., None] * pose.turned_back(axis.direction)[:, None]
    level = axis.origin + placed.mean(axis=1)[:, None, None] * axis.direction
    if not request.alone:
        level = member.origin + batch.cloud(member).probe[:, None, None] * member.direction
    slab = evolve(within(member, points, request.tolerance, axis.direction[None]), origin=level)
    term = Term([floating(slab, axis, request.slide())], Allowance(request.tolerance), free=FIXED)
    term.unshown += filter(None, [half_turn(member, cut.gap)])
    leaning = pose.turn(element(batch, member).direction) @ axes[:2].T
    wobble = 2 * norm(leaning) * norm(cut.local[..., :2]).max(axis=1)
    missed = wobble - np.ptp(dot(cut.local[..., :2], leaning[:, None]), axis=1)
    term.hidden = (lambda _: missed), "the face's tilt peaks between the hits: probe more round it"
    if total:
        return term
    if cut.blur is not None:
        term.notes.append(Note("caution: the face was not probed in circles, so it is sliced"))
    return evolve(term, cuts=[cut_into(cut.pieces)], blur=sliced(cut.blur))


def _conical_runout(request: Request, axis: Member, total: bool) -> Term:
    """Square to the surface. Total run-out holds the nominal angle, if there is one."""
    batch, _, member, pose = request[:4]
    cloud = batch.cloud(member)
    assert cloud.draft is not None
    points, slope = as_probed(cloud), pose.turn(cloud.draft[:, 1]) @ axis.direction
    if total and member.nominal_slope is not None:
        slope = np.sign(slope) * member.nominal_slope
    placed = pose.carry(points)
    local = (placed - axis.origin) @ triad(axis.direction).T
    radii, stations, slope = norm(local[..., :2]), local[..., 2], slope[:, None]
    heights = (radii - slope * stations) / np.hypot(1, slope)
    heights -= heights.mean(axis=1, keepdims=True)
    # Opened out flat, as a face is, its circles are found in the same way.
    along = (stations + slope * radii) / np.hypot(1, slope)
    along += radii.mean(axis=1, keepdims=True) / 4 - along.min(axis=1, keepdims=True)
    spokes = unit(local[..., :2])
    cut = face_circles(np.concatenate([along[..., None] * spokes, heights[..., None]], axis=2))
    outward = unit((placed - axis.origin) @ axis.projector)
    normals = unit(outward - slope[..., None] * axis.direction)
    middle = placed - (heights if total else cut.local[..., 2])[..., None] * normals
    walls = either_side(request, points, middle, normals, None, request.slide())
    term = Term(walls, Allowance(request.tolerance), free=FIXED)
    term.unshown += filter(None, [half_turn(member, cut.gap)])
    if not request.alone:
        term.unshown.append("a zone that cones have in common is not evaluated")
    terms = np.concatenate([spokes, along[..., None] ** np.arange(2)], axis=2)
    offset = solve_normal(terms, heights)[:, :2]
    missed = 2 * norm(offset) - np.ptp(dot(spokes, offset[:, None]), axis=1)
    term.hidden = (lambda _: missed), "its offset peaks between the hits: probe more round it"
    return term if total else evolve(term, cuts=[cut_into(cut.pieces)], blur=sliced(cut.blur))


def _turning_axis(request: Request) -> Member:
    batch, frame, member = request[:3]
    if not any(datum.feature for datum in frame.datum_features) and batch.spec.fragment:
        return evolve(member, shape=Shape.CYLINDER)
    for datum in frame.datum_features:
        own = batch.members[datum.feature] if datum.feature else ()
        if frame.individually and len(own) == member.feature.count:
            own = own[member.index :][:1]
        if own and on_one_axis(own):
            return own[0]
    raise Undecidable("run-out needs a datum axis to turn about")
