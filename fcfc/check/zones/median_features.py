"""Which median feature a frame judges, extracted or associated, as the points that bound it."""

import numpy as np

from fcfc.check import thresholds
from fcfc.check.association.boundaries import encloses
from fcfc.check.association.envelopes import envelope_notes, mating_envelope, minimax_feature
from fcfc.check.branching import Undecidable, require
from fcfc.check.extraction.axes import ends, extracted_axis, projected_spans, whole_span
from fcfc.check.extraction.elements import least_squares, one_section
from fcfc.check.extraction.evidence import Aspect, shows
from fcfc.check.extraction.pairs import median_points
from fcfc.check.extraction.sections import probed_span, sections
from fcfc.check.nominal import Member
from fcfc.check.notes import Note
from fcfc.check.zones.term import Request
from fcfc.geometry.arrays import Floats, dot
from fcfc.geometry.fits import Element
from fcfc.model.criteria import median_criterion
from fcfc.model.resolved import Frame, Shape
from fcfc.standards.characteristics import FORM, ORIENTATION


def any_cross_section(frame: Frame) -> bool:
    return "ACS" in frame.indications or any(m.name == "[ACS]" for m in frame.row.datum_marks)


def judged_points(request: Request, notes: list[Note]) -> Floats:
    if not (associated := _associated(request)):
        return _extracted(request, notes)
    ideal, name, caveats = associated
    points = _straight(request, ideal, notes)
    notes += [Note(f"judged on the {name}"), *caveats]
    return points


def _associated(request: Request) -> tuple[Element, str, list[Note]] | None:
    """The ideal feature whose median counts, with its name and notes; None for the extracted."""
    batch, frame, member = request[:3]
    if mark := frame.zone.mark("G", "C", "N", "X", "T"):
        if mark.name == "T":
            raise Undecidable("Ⓣ applies to a plane")
        if mark.name == "G":
            return least_squares(batch, member), "least-squares feature", []
        if mark.name == "C":
            return minimax_feature(batch, member), "minimax feature", []
        name = "smallest circumscribed" if mark.name == "N" else "largest inscribed"
        return mating_envelope(batch, member, mark.name == "N"), f"{name} feature", []
    criterion = median_criterion(frame.characteristic, batch.spec.edition)
    by_envelope = criterion == "envelope" and not (
        frame.characteristic in FORM or any_cross_section(frame)
    )
    if frame.material and frame.characteristic not in FORM:
        by_envelope = True
    elif one_section(batch, member) or not (by_envelope or frame.zone.mark("P")):
        return None
    if not frame.material and not (member.outward and shows(batch, member, Aspect.SURROUND)):
        return least_squares(batch, member), "least-squares feature, for want of an envelope", []
    around = encloses(member, frame.material or "M")
    name = "minimum-material envelope" if frame.material == "L" else "mating envelope"
    return mating_envelope(batch, member, around), name, envelope_notes(batch, member)


def _straight(request: Request, ideal: Element, notes: list[Note]) -> Floats:
    """Points that bound an ideal median feature over the extent of the real one, or over its
    projection."""
    batch, frame, member, pose = request[:4]
    points, height = batch.cloud(member).points, projection(request)
    along = dot(points - ideal.centre[:, None], ideal.direction[:, None])
    if member.shape is Shape.WIDTH:
        return points - along[..., None] * ideal.direction[:, None]
    if member.shape is Shape.SPHERE or one_section(batch, member):
        return ideal.centre[:, None]
    span = np.column_stack([along.min(axis=1), along.max(axis=1)])
    notes.append(_far_carried(member, np.ptp(span, axis=1)))
    if height is None:
        return ends(ideal, whole_span(member, ideal, span, pose))
    spans = projected_spans(batch, member, ideal, span, pose, height)
    return ends(ideal, spans[0] if frame.characteristic in ORIENTATION else np.hstack(spans))


def _far_carried(member: Member, probed: Floats) -> Note:
    text = "caution: the axis is carried over three times as far as it was probed"
    return Note(text, thresholds.FAR_CARRIED * probed < (member.length or 0))


def _extracted(request: Request, notes: list[Note]) -> Floats:
    batch, frame, member, pose = request[:4]
    if member.shape is Shape.SPHERE:
        return least_squares(batch, member).centre[:, None]
    if member.shape is Shape.WIDTH:
        return median_points(batch, member)
    cut = sections(batch, member)
    notes += cut.notes
    if any_cross_section(frame) and frame.datums:
        return _against_datum_sections(request, notes)
    if frame.characteristic in FORM:
        return extracted_axis(batch, member, None)
    if not one_section(batch, member):
        notes.append(_far_carried(member, np.ptp(probed_span(batch, member), axis=1)))
    axis = extracted_axis(batch, member, pose)
    if median_criterion(frame.characteristic, batch.spec.edition) != "opposed":
        return axis
    notes.append(Note("judged on the midpoints of opposed points"))
    return np.hstack([axis, median_points(batch, member)])


def _against_datum_sections(request: Request, notes: list[Note]) -> Floats:
    """ACS: each centre, less what the datum's own centre strays in the same cross-section."""
    batch, frame, member, pose = request[:4]
    feature = frame.datums[0].members[0].feature
    own = batch.members[feature] if feature and len(frame.datum_features) == 1 else ()
    if len(own) != 1 or own[0].shape is not Shape.CYLINDER:
        raise Undecidable("ACS needs one cylinder as its only datum")
    datum = own[0]
    centres, theirs = (
        pose.carry(extracted_axis(batch, m, None)) - datum.origin for m in (member, datum)
    )
    stations, known = centres @ datum.direction, theirs @ datum.direction
    beyond = np.maximum(
        known.min(axis=1)[:, None] - stations, stations - known.max(axis=1)[:, None]
    )
    why = f"ACS compares like sections: probe {datum.name} at the levels of {member.name}"
    require(beyond.max(axis=1) * member.millimetres < thresholds.SHORTEST_LINE, why)
    for part, order in enumerate(known.argsort(axis=1)):
        strays = (theirs[part, order] @ datum.projector).T
        centres[part] -= np.transpose(
            [np.interp(stations[part], known[part, order], s) for s in strays]
        )
    notes.append(Note(f"each section is judged against that of {datum.name} at its level"))
    return pose.inverse().carry(centres + datum.origin)


def projection(request: Request) -> float | None:
    if not request.frame.zone.mark("P"):
        return None
    height = request.frame.value_of("P")
    if height is None or request.member.shape is not Shape.CYLINDER:
        raise Undecidable("a projected zone needs an axis and its height, as in Ⓟ25")
    return float(height)
