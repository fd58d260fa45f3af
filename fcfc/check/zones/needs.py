"""What a requirement needs shown of its member. This is the only place that says so."""

from typing import NamedTuple

from fcfc.check.extraction.evidence import Aspect
from fcfc.check.nominal import Member
from fcfc.model.resolved import OF_SIZE, Frame, Shape, Size
from fcfc.model.sizes import on_median
from fcfc.standards.characteristics import FORM, LOCATION, ORIENTATION, RUNOUT
from fcfc.standards.characteristics import Characteristic as C

#: ISO 14405-1's sizes that are made from two-point sizes, and those that are an envelope's.
TWO_POINT = (None, "LP", "SCS")
RANK_ORDER, _ENVELOPES = ("SX", "SN", "SA", "SM", "AVG"), ("GX", "GN")


class Needs(NamedTuple):
    to_judge: tuple[Aspect, ...] = ()  # without these there is no margin at all
    to_pass: tuple[Aspect, ...] = ()  # without these a failure stands, and a pass does not


def is_line_straightness(frame: Frame, shape: Shape) -> bool:
    return frame.characteristic is C.STRAIGHTNESS and not on_median(frame.node, shape)


def of_size(size: Size) -> Needs:
    """From points. A plain size does without opposed points: an arc has its least-squares size."""
    if size.method in _ENVELOPES:
        return Needs((Aspect.SURROUND,))
    return Needs((Aspect.OPPOSED,) if size.method in RANK_ORDER else ())


def of_frame(frame: Frame, member: Member, alone: bool) -> Needs:
    """`alone` is whether no other member shares its gauge."""
    kind, shape = frame.characteristic, member.shape
    if kind in FORM:
        return Needs(_form(frame, member, alone))
    if kind in RUNOUT:
        whole = kind is C.TOTAL_RUNOUT or shape is Shape.PLANE
        round_ = (Aspect.TURN,) if shape is Shape.CYLINDER else ()
        return Needs((Aspect.DIRECTION, Aspect.SURFACE) if whole else (Aspect.SURFACE,), round_)
    needs = [] if kind in LOCATION else [Aspect.SURFACE]
    if kind in ORIENTATION:
        needs = [Aspect.SLOPE]
    if shape is Shape.PLANE and alone and not frame.datums:
        needs += [Aspect.LINE_FORM if kind is C.LINE_PROFILE else Aspect.FORM]
    if shape is Shape.PLANE and frame.zone.mark("T", "C", "G"):
        needs += [Aspect.DIRECTION]
    if shape in OF_SIZE and kind in LOCATION and alone:
        needs += [Aspect.SWING]
    if frame.zone.mark("P"):
        return Needs(tuple(needs), (Aspect.PROJECTION,))
    return Needs(tuple(needs), () if kind is C.LINE_PROFILE else (Aspect.BREADTH,))


def _form(frame: Frame, member: Member, alone: bool) -> tuple[Aspect, ...]:
    if is_line_straightness(frame, member.shape):
        return (Aspect.LINE_FORM,)
    if frame.characteristic is C.ROUNDNESS and member.shape is not Shape.SPHERE:
        return (Aspect.SECTION_FORM,)
    if frame.characteristic in (C.STRAIGHTNESS, C.FLATNESS) and member.shape in OF_SIZE:
        gauged = (Aspect.SEAT if alone else Aspect.DIRECTION,) if frame.material else ()
        return (Aspect.SURFACE, *(gauged or (Aspect.MEDIAN_FORM,)))
    return (Aspect.FORM,)
