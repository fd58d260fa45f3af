"""Zones for an axis, a median surface or a centre, and virtual conditions."""

import numpy as np

from fcfc.check.association.boundaries import encloses, surface_boundary, virtual_condition, within
from fcfc.check.association.envelopes import envelope_notes, mating_size
from fcfc.check.batch import Row
from fcfc.check.branching import Undecidable
from fcfc.check.extraction.axes import row_points
from fcfc.check.extraction.cautions import cautions, taken_as
from fcfc.check.extraction.elements import one_section, settled_fit
from fcfc.check.extraction.pairs import two_point_sizes
from fcfc.check.notes import Note
from fcfc.check.partition.given_sizes import bonus_size
from fcfc.check.zones.allowance import Allowance, allowance, by_surface
from fcfc.check.zones.directions import zone_axes
from fcfc.check.zones.median_features import judged_points, projection
from fcfc.check.zones.term import Request, Term
from fcfc.geometry.arrays import Floats
from fcfc.model.resolved import Shape
from fcfc.standards.characteristics import FORM, LOCATION


def median_zone(request: Request) -> Term:
    """A frame on the median feature of a cylinder, a width or a sphere; or on a table's row."""
    batch, frame, member = request[:3]
    data = batch.of(member)
    if isinstance(data, Row):
        return _from_row(request, data)
    if frame.characteristic not in LOCATION and member.shape is Shape.SPHERE:
        raise request.refusal()
    if frame.material and by_surface(batch, frame, points=True):
        return _virtual_condition(request)
    return _from_points(request)


def _from_row(request: Request, row: Row) -> Term:
    batch, frame, member, pose = request[:4]
    points = row_points(batch, member, row, pose, projection(request))
    notes = [Note(taken_as(batch, member))]
    if settled_fit(batch, member).direction is not None and points.shape[1] < 2:
        notes = [Note("judged at the given point: with no extent, its direction cannot count")]
    if frame.zone.mark("P"):
        notes.append(_projected_note(request))
    size = bonus_size(batch, frame, member)
    return _zone(request, points, allowance(batch, frame, size), notes)


def _virtual_condition(request: Request) -> Term:
    batch, frame, member, pose = request[:4]
    assert frame.material
    around = encloses(member, frame.material)
    if frame.virtual_size is None:
        raise Undecidable(f"the spec gives no size for {member.name}, so no virtual size")
    virtual = batch.constant(float(frame.virtual_size))
    if frame.characteristic in FORM and request.alone:
        boundaries = [surface_boundary(batch, member, virtual, around, pose)]
    else:
        boundaries = virtual_condition(batch, member, virtual, around, pose)
        if frame.zone.mark("/"):
            raise Undecidable("a unit basis on a virtual condition with datums is not evaluated")
    notes = cautions(batch, member)
    if frame.characteristic in FORM:
        notes.append(Note("the mating size includes the form error, so `actual` is only the rest"))
        if request.alone and not frame.zone.mark("/"):
            return Term(boundaries, None, notes)
    size = mating_size(batch, member, around)
    notes += envelope_notes(batch, member)
    allowed = Allowance((virtual - size) * (1 if around else -1), size)
    far_off = boundaries[0].points.shape[1] < batch.cloud(member).points.shape[1]
    return Term(boundaries, allowed, notes, derived=far_off)


def _from_points(request: Request) -> Term:
    batch, frame, member = request[:3]
    notes, size = cautions(batch, member), batch.constant(np.nan)
    thread = member.feature.node.thread
    if frame.material and not member.out_of_reach(frame):
        around = encloses(member, frame.material)
        size = mating_size(batch, member, around)
        if frame.characteristic in FORM and not thread:  # its error would otherwise count twice
            size = (np.nanmax if around else np.nanmin)(two_point_sizes(batch, member), axis=1)
    points = judged_points(request, notes)
    term = _zone(request, points, allowance(batch, frame, size), notes)
    if frame.zone.mark("P"):
        term.notes.append(_projected_note(request))
        if one_section(batch, member):
            term.stricter = "one section does not show where the axis runs outside the part"
        elif points.shape[1] > 2:
            _either_end(request, term)
    return term


def _either_end(request: Request, term: Term) -> None:
    """A zone that was projected from both ends fails only if it does at each."""
    why = "the spec does not say at which end the zone is projected: add `along`"
    if not request.open.holds(request.member.locks):
        term.stricter = why
        return
    margins = term.boundaries[0].margins(request.pose, np.zeros((len(request.batch), 0)))
    term.blur = np.ptp(margins.reshape(-1, 2, 2).min(axis=2), axis=1), why


def _projected_note(request: Request) -> Note:
    height = request.frame.value_of("P")
    return Note(f"the projected zone stands {height} out of the material")


def _zone(request: Request, points: Floats, allowed: Allowance, notes: list[Note]) -> Term:
    axes, stricter = zone_axes(request)
    zone = within(request.member, points, allowed.allowed, axes)
    return Term([zone], allowed, [*notes, *allowed.notes], derived=True, stricter=stricter)
