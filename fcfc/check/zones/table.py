"""Which boundaries each characteristic asks for. To add a characteristic, add a row here."""

from collections.abc import Callable

import numpy as np

from fcfc.check.batch import Cloud, Row
from fcfc.check.branching import Undecidable, require
from fcfc.check.nominal import FREE
from fcfc.check.notes import Note
from fcfc.check.thresholds import PARALLEL, SLICE
from fcfc.check.zones.lines import line_elements
from fcfc.check.zones.median import median_zone
from fcfc.check.zones.median_features import any_cross_section
from fcfc.check.zones.needs import is_line_straightness
from fcfc.check.zones.profile import line_profile, profile
from fcfc.check.zones.runout import runout
from fcfc.check.zones.surface import cylindricity, face, roundness
from fcfc.check.zones.term import Cut, Request, Term
from fcfc.geometry.arrays import Floats, Ints, triad
from fcfc.geometry.pieces import Pieces, patches, stretches
from fcfc.model.resolved import OF_SIZE, Shape
from fcfc.standards.characteristics import LOCATION, ORIENTATION
from fcfc.standards.characteristics import Characteristic as C
from fcfc.syntax.tree import Mark


def _straightness(request: Request) -> Term:
    if is_line_straightness(request.frame, request.member.shape):
        return line_elements(request)
    if request.member.shape not in OF_SIZE:
        raise request.refusal()
    return median_zone(request)


def _flatness(request: Request) -> Term:
    return median_zone(request) if request.member.shape is Shape.WIDTH else face(request)


def _placement(request: Request) -> Term:
    """Orientation and location: of the median feature if there is one, else of the surface."""
    batch, frame, member = request[:3]
    if member.shape in OF_SIZE or isinstance(batch.of(member), Row):
        return median_zone(request)
    if member.shape is Shape.SURFACE and frame.characteristic is C.POSITION:
        return profile(request)
    return face(request)


_ZONES: dict[C, Callable[[Request], Term]] = {
    C.STRAIGHTNESS: _straightness,
    C.FLATNESS: _flatness,
    C.ROUNDNESS: roundness,
    C.CYLINDRICITY: cylindricity,
    **dict.fromkeys(ORIENTATION | LOCATION, _placement),
    C.LINE_PROFILE: line_profile,
    C.SURFACE_PROFILE: profile,
    C.RUNOUT: runout,
    C.TOTAL_RUNOUT: runout,
}

#: The marks that each builder reads. Any other changes the requirement in a way not evaluated.
_ANYWHERE = {"CZ", "SZ", "CZR", "S", "F", "ST", "/", "[]", "><", "FILTER"}
_READ: dict[Callable[[Request], Term], set[str]] = {
    _straightness: {"M", "L", "R", "MAX", "A"},
    _flatness: {"M", "L", "R", "MAX", "A"},
    _placement: {"M", "L", "R", "MAX", "A", "P", "T", "C", "G", "N", "X"},
    profile: {"U", "UZ", "OZ", "T", "C", "G"},
    line_profile: {"U", "UZ", "OZ"},
}
_REMARKS = {
    "F": "Ⓕ: the part is taken to have been measured in its free state",
    "ST": "the statistical tolerance is judged as a plain one",
    "ALL AROUND": "ALL AROUND is judged on the points measured",
    "ALL OVER": "ALL OVER is judged on the points measured",
}


def term_of(request: Request) -> Term:
    frame, member = request.frame, request.member
    build = _ZONES[frame.characteristic]
    read = _marks_read(build, member.shape)
    for mark in frame.zone.marks:
        if mark.name not in read:
            raise Undecidable(
                f"the modifier {mark.name} is not evaluated on {frame.characteristic}"
            )
    for word in sorted(frame.indications):
        if word == "UF" or "NOT CARRIED OVER" in word:
            raise Undecidable(f"`{word}` is not evaluated")
    _require_read(request, build)
    term = build(request)
    if member.twin and member.shape is Shape.WIDTH and frame.zone.shape:
        term.unshown.append("a slot has no round zone: give it one frame `across` each way")
    if member.out_of_reach(frame) and isinstance(request.batch.of(member), Cloud):
        text = f"caution: a probe reaches only the {member.crest} diameter, which is judged instead"
        term.notes.append(Note(text))
    said = frame.indications | {mark.name for mark in frame.zone.marks}
    term.notes += [Note(remark) for word, remark in _REMARKS.items() if word in said]
    if basis := frame.zone.mark("/"):
        term.cuts.append(_per_unit(request, basis, term))
    return term


def _marks_read(build: Callable[[Request], Term], shape: Shape) -> set[str]:
    read = _ANYWHERE | _READ.get(build, set())
    if shape not in OF_SIZE:  # it has no median feature, to be judged or projected
        read -= {"A", "P"}
    if shape is Shape.SURFACE or (build is profile and shape is not Shape.PLANE):
        read -= {"T", "C", "G", "N", "X"}  # no ideal feature is associated to it
    return read


def _require_read(request: Request, build: Callable[[Request], Term]) -> None:
    """Words that only some zones read. Where the whole zone holds, so does each element's."""
    frame, member = request.frame, request.member
    medial = build is _placement and member.shape in OF_SIZE
    directed = medial or (build is line_profile and member.shape is Shape.SURFACE)
    square = (
        member.shape is Shape.PLANE
        and request.across is not None
        and abs(request.across @ member.direction) > PARALLEL
    )
    if frame.across is not None and not (directed or square):
        raise Undecidable(f"`across` is not evaluated on this {frame.characteristic}")
    if frame.across is not None and frame.direct is not None and member.shape is not Shape.WIDTH:
        raise Undecidable("a virtual size has no direction, so `across` cannot go with it")
    if any("EACH ELEMENT" in word for word in frame.indications) and (
        medial or "EACH ELEMENT" not in frame.indications
    ):
        raise Undecidable("`EACH ELEMENT` is not evaluated here: it applies to the lines of a face")
    sectioned = build in (roundness, line_profile) or frame.characteristic is C.RUNOUT
    plain = not frame.material and all(mark.name == "FILTER" for mark in frame.zone.marks)
    centred = medial and member.shape is Shape.CYLINDER and plain
    if any_cross_section(frame) and not (
        sectioned or (centred and frame.characteristic in LOCATION)
    ):
        raise Undecidable(f"`ACS` is not evaluated on this {frame.characteristic}")


def _per_unit(request: Request, basis: Mark, term: Term) -> Cut:
    """Windows of a unit length or area. They must hold enough points to show any deviation."""
    member = request.member
    length = float(basis.value.value) if basis.value else 0.0
    other = float(basis.by.value) if basis.by else length
    if min(length, other) <= 0 or member.shape in (Shape.SPHERE, Shape.SURFACE):
        raise Undecidable("this unit basis is not evaluated")
    along_line = term.unrolled and (term.free != FREE or len(term.boundaries[0].axes) > 1)
    over_area = not along_line and (term.unrolled or member.shape is not Shape.CYLINDER)
    if not over_area and (basis.by or basis.shape):
        raise Undecidable("a unit area applies to a face")
    frame_axes = np.eye(3) if term.unrolled else triad(member.direction)
    if over_area and not (basis.by or basis.shape):
        term.stricter = "a unit length has no direction on a face, so a circle of it is judged"
    elif basis.by:
        term.notes.append(
            Note("unit areas lie square to the spec's axes, or failing those the machine's")
        )
    least = 4 if over_area else 3 if term.derived or along_line else SLICE

    def cut(points: Floats, parts: Ints) -> Pieces:
        local = points @ frame_axes.T
        if over_area:
            pieces = patches(local[..., :2], (length, other), circular=not basis.by)
        else:
            pieces = stretches(local[..., 0 if along_line else 2], length)
        sparse = np.median(pieces.count[pieces.table], axis=1) < least
        why = f"too few points: most units of the basis hold fewer than {least}"
        require(np.bincount(parts, sparse) == 0, why)
        return pieces

    return cut
