"""Zones for an axis, a median surface or a centre, and virtual conditions."""

import numpy as np

from fcfc.check.batch import Row
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.axes import axis_ends, row_points, taken_as
from fcfc.check.features.envelopes import (
    encloses,
    envelope_notes,
    holds_tilt,
    mating_envelope,
    minimax_feature,
    surface_boundary,
    virtual_condition,
    within,
)
from fcfc.check.features.extraction import (
    cautions,
    least_squares,
    median_points,
    need_length,
    one_section,
    sections,
    surrounded,
    two_point_sizes,
)
from fcfc.check.features.survey import need_points, survey
from fcfc.check.nominal import FLAT_SHAPES
from fcfc.check.outcome import Note
from fcfc.check.zones.allowance import Allowance, allowance, by_surface
from fcfc.check.zones.term import Request, Term
from fcfc.geometry.arrays import Floats, dot, norm, unit
from fcfc.geometry.fits import Element
from fcfc.model.resolved import Shape
from fcfc.standards.characteristics import FORM, LOCATION, ORIENTATION, Characteristic


def median_zone(request: Request) -> Term:
    """A frame on the median feature of a cylinder, a width or a sphere; or on a table's row."""
    batch, frame, member = request[:3]
    data = batch.of(member)
    if isinstance(data, Row):
        return _from_row(request, data)
    if frame.characteristic not in LOCATION:
        if member.shape is Shape.SPHERE:
            raise request.refusal()
        need_length(batch, member)
    if frame.material and by_surface(batch, frame, points=True):
        return _virtual_condition(request)
    return _from_points(request)


def _from_row(request: Request, row: Row) -> Term:
    batch, frame, member, pose = request[:4]
    if frame.characteristic in FORM:
        batch.cloud(member)
    points = row_points(batch, member, row, pose, _projection(request))
    if frame.characteristic in ORIENTATION and (points.shape[1] < 2 or member.shape in FLAT_SHAPES):
        if member.shape in FLAT_SHAPES:
            batch.cloud(member)
        needs = (
            "its direction (i, j, k)" if survey(batch, member).direction is None else "a `length`"
        )
        raise Undecidable(f"the orientation of {member.name} needs {needs}, or both axis ends")
    notes = [Note(taken_as(batch, member, pose))]
    if survey(batch, member).direction is not None and points.shape[1] < 2:
        notes = [Note("judged at the given point: with no extent, its direction cannot count")]
    if frame.zone.mark("P"):
        notes.append(_projected_note(request))
    thread_of_two = frame.diameter != member.feature.diameter
    size = batch.constant(np.nan) if thread_of_two else row.size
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
        if not holds_tilt(batch, member, around):
            raise Undecidable(
                f"too few points: a gauge can tilt out between those of {member.name}"
            )
    else:
        boundaries = virtual_condition(batch, member, virtual, around, pose)
        if frame.zone.mark("/"):
            raise Undecidable("a unit basis on a virtual condition with datums is not evaluated")
    notes = cautions(batch, member)
    if frame.characteristic in FORM:
        notes.append(Note("the mating size includes the form error, so `actual` is only the rest"))
        if request.alone and not frame.zone.mark("/"):
            return Term(boundaries, None, notes)
    size = mating_envelope(batch, member, around).size
    notes += envelope_notes(batch, member, around)
    allowed = Allowance((virtual - size) * (1 if around else -1), size)
    return Term(
        boundaries, allowed, notes, derived=boundaries[0].points is not batch.cloud(member).points
    )


def _from_points(request: Request) -> Term:
    batch, frame, member = request[:3]
    notes, size = cautions(batch, member), batch.constant(np.nan)
    if member.feature.node.thread:
        if frame.diameter != (crest := member.crest):
            notes.append(
                Note(f"caution: a probe reaches only the {crest} diameter, whose axis is used")
            )
        elif frame.material:
            size = mating_envelope(batch, member, encloses(member, frame.material)).size
    elif frame.material:
        size = mating_envelope(batch, member, encloses(member, frame.material)).size
        if frame.characteristic in FORM:  # the form error would otherwise count twice
            sizes = two_point_sizes(batch, member)
            size = (np.nanmax if encloses(member, frame.material) else np.nanmin)(sizes, axis=1)
    if associated := _associated(request):
        ideal, name, caveats = associated
        points = _straight(request, ideal, notes)
        notes += [Note(f"judged on the {name}"), *caveats]
    else:
        points = _extracted(request, notes)
    if frame.zone.mark("P"):
        notes.append(_projected_note(request))
    return _zone(request, points, allowance(batch, frame, size), notes)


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
    extracted = (Characteristic.COAXIALITY, Characteristic.SYMMETRY, *FORM)
    by_envelope = batch.spec.edition.asme and frame.characteristic not in extracted
    if frame.material and frame.characteristic not in FORM:
        by_envelope = True
    elif one_section(batch, member) or not (by_envelope or frame.zone.mark("P")):
        return None
    if not frame.material and not (member.outward and uniform(surrounded(batch, member))):
        return least_squares(batch, member), "least-squares feature, for want of an envelope", []
    around = encloses(member, frame.material or "M")
    name = "minimum-material envelope" if frame.material == "L" else "mating envelope"
    return mating_envelope(batch, member, around), name, envelope_notes(batch, member, around)


def _straight(request: Request, ideal: Element, notes: list[Note]) -> Floats:
    """Points that bound an ideal median feature over the extent of the real one."""
    batch, _, member, pose = request[:4]
    points = batch.cloud(member).points
    along = dot(points - ideal.centre[:, None], ideal.direction[:, None])
    if member.shape is Shape.WIDTH:
        return points - along[..., None] * ideal.direction[:, None]
    if member.shape is Shape.SPHERE or one_section(batch, member):
        return ideal.centre[:, None]
    reach = np.column_stack([along.min(axis=1), along.max(axis=1)])
    text = "caution: the axis is carried over three times as far as it was probed"
    notes.append(Note(text, 3 * np.ptp(reach, axis=1) < (member.length or 0)))
    return axis_ends(member, ideal.centre, ideal.direction, reach, pose, _projection(request))


def _extracted(request: Request, notes: list[Note]) -> Floats:
    batch, frame, member = request[:3]
    if member.shape is Shape.SPHERE:
        return least_squares(batch, member).centre[:, None]
    if member.shape is Shape.WIDTH:
        need_points(
            member,
            batch.cloud(member),
            8 if frame.characteristic in FORM else 4,
            "a median surface",
        )
        return median_points(batch, member)
    cut = sections(batch, member)
    if frame.characteristic in FORM:
        why = f"the straightness of the axis of {member.name} needs 3 sections or more"
        require(cut.pieces.per_part >= 3, why)
    notes += cut.notes
    return cut.centres


def _projection(request: Request) -> float | None:
    if not request.frame.zone.mark("P"):
        return None
    height = request.frame.value_of("P")
    if height is None or request.member.shape is not Shape.CYLINDER:
        raise Undecidable("a projected zone needs an axis and its height, as in Ⓟ25")
    return float(height)


def _projected_note(request: Request) -> Note:
    height = request.frame.value_of("P")
    return Note(f"the projected zone runs {height} from `at`, away from the feature")


def _zone(request: Request, points: Floats, allowed: Allowance, notes: list[Note]) -> Term:
    axes, stricter = _zone_axes(request)
    zone = within(request.member, points, allowed.allowed, axes)
    return Term([zone], allowed, [*notes, *allowed.notes], derived=True, stricter=stricter)


def _zone_axes(request: Request) -> tuple[Floats, str | None]:
    """The directions in which the zone is bounded; and why, if those are more than it asks."""
    batch, frame, member = request[:3]
    if member.shape is not Shape.CYLINDER:
        round_zone = member.shape is not Shape.SPHERE or frame.zone.shape == "S⌀"
        return member.axes, None if round_zone else "the zone has no S⌀, and is judged as a sphere"
    if frame.zone.shape == "S⌀":
        if not isinstance(row := batch.of(member), Row):
            raise Undecidable("a spherical zone needs a point, and points on a cylinder give none")
        require(~np.isnan(row.point).any(axis=1), "a spherical zone needs x, y and z")
        return np.eye(3), None
    cylindrical = frame.zone.shape or frame.characteristic is Characteristic.COAXIALITY
    if cylindrical or (frame.material and by_surface(batch, frame, points=False)):
        return member.axes, None
    across = _two_plane_normal(request)
    if across is None:
        return member.axes, "the zone has no ⌀ and no direction, so the worst direction is judged"
    return across[None], None


def _two_plane_normal(request: Request) -> Floats | None:
    """The one direction in which the datums hold an axis, if there is only one."""
    _, frame, member = request[:3]
    if frame.characteristic in ORIENTATION:
        feature = frame.datums[0].members[0].feature if frame.datums else None
        if feature is None or feature.direction is None:
            return None
        held = member.projector @ unit(np.array(feature.direction, dtype=float))
        return unit(held) if norm(held) > 1e-3 else None
    sliding = np.array(request.open.translations).reshape(-1, 3) @ member.projector
    if not len(sliding) or np.linalg.matrix_rank(sliding, tol=1e-4) != 1:
        return None
    return unit(np.cross(member.direction, sliding[norm(sliding).argmax()]))
