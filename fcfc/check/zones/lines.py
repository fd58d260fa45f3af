"""Straightness of the lines of a surface."""

import numpy as np
from attrs import evolve

from fcfc.check import thresholds
from fcfc.check.branching import uniform
from fcfc.check.extraction.elements import own_points, settled_fit
from fcfc.check.extraction.evidence import Aspect, lacking
from fcfc.check.extraction.lines import Lines, face_lines, generators, one_line
from fcfc.check.nominal import FIXED, FREE
from fcfc.check.notes import Note
from fcfc.check.zones.allowance import Allowance
from fcfc.check.zones.term import Request, Term, cut_into
from fcfc.geometry.arrays import Floats, principal_axes
from fcfc.geometry.boundaries import Boundary, Keep
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Shape

#: Rising, and tilting along the line.
_IN_PLANE = Freedoms(tuple(FIXED.locks[i] for i in (0, 2, 3, 4)))
_UP = np.array([[0.0, 0.0, 1.0]])


def line_elements(request: Request) -> Term:
    batch, _, member = request[:3]
    if member.shape is Shape.CYLINDER:
        return _lines(request, generators(batch, member))
    if member.shape is not Shape.PLANE:
        raise request.refusal()
    if settled_fit(batch, member).coverage != "full":
        return _one_line(request)
    if found := face_lines(batch, member):
        return _lines(request, found)
    stricter = "the face was not probed along lines, so its flatness is judged"
    term = evolve(_whole(request, own_points(batch, member), _UP), stricter=stricter)
    term.unshown += filter(None, [lacking(batch, member, Aspect.FORM)])
    return term


def _lines(request: Request, found: Lines) -> Term:
    term = _whole(request, found.laid_out, _UP)
    return evolve(term, notes=[found.note], free=_IN_PLANE, cuts=[cut_into(found.pieces)])


def _one_line(request: Request) -> Term:
    local, upright = one_line(request.batch, request.member)
    if upright:
        text = "caution: the line strays sideways by more than the tolerance, which does not count"
        strays = Note(text, np.ptp(local[..., 1], axis=1) > request.tolerance)
        notes = [Note("one line, judged along the nominal normal"), strays]
        return evolve(_whole(request, local * (1, 0, 1), _UP), notes=notes, free=_IN_PLANE)
    spread, term = principal_axes(local)[2], _whole(request, local, np.eye(3)[1:])
    if local.shape[1] < 4 or not uniform(spread[:, 2] < thresholds.SLENDER * spread[:, 1]):
        term.stricter = "which way the surface faces is unknown, so every direction is judged"
    return term


def _whole(request: Request, local: Floats, axes: Floats) -> Term:
    """One zone about all the points, free to move."""
    zone = Boundary(local, Keep.WITHIN, np.zeros((1, 1, 3)), axes, request.tolerance)
    return Term([zone], Allowance(request.tolerance), free=FREE, unrolled=True)
