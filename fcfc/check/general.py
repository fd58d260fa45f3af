"""The frames that ISO 2768-2's classes imply, for what no frame of the spec's own bounds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial

import numpy as np
from attrs import evolve, frozen

from fcfc.check import thresholds
from fcfc.check.nominal import FLAT_SHAPES, Member
from fcfc.errors import NotTabulated
from fcfc.model.datums import plain_datum
from fcfc.model.resolved import End, Feature, Frame, Shape, Spec, is_angle
from fcfc.standards import iso2768
from fcfc.standards.characteristics import LOCATION, ORIENTATION, PROFILE, RUNOUT
from fcfc.standards.characteristics import Characteristic as C
from fcfc.syntax import tree

_RELATED = ORIENTATION | LOCATION | PROFILE | {C.TOTAL_RUNOUT}
BY_NO_LENGTH = (C.ROUNDNESS, C.RUNOUT)


def _no_least(member: Member) -> Decimal:
    return Decimal(0)


@frozen(eq=False)
class Implied:
    """A frame whose tolerance may depend on lengths that only the part shows."""

    frame: Frame  # with no tolerance
    by_length: Callable[[Decimal], Decimal]  # in mm, from a length in mm
    #: A member's least tolerance, or None where that is unknown. In the spec's unit, as is `most`.
    least: Callable[[Member], Decimal | None] = _no_least
    most: Decimal | None = None

    @property
    def by_shorter_side(self) -> bool:
        return self.frame.characteristic in (C.PERPENDICULARITY, C.SYMMETRY)

    def at(self, length: float, member: Member) -> Frame:
        tabulated = self.by_length(Decimal(f"{max(length * member.millimetres, 1):.1f}"))
        scale = Decimal(str(member.millimetres))
        tolerance = max(self.least(member) or Decimal(0), tabulated / scale)
        return evolve(self.frame, tolerance=min(tolerance, self.most or tolerance))


def implied_frames(spec: Spec, members: Mapping[Feature, Sequence[Member]]) -> Iterator[Implied]:
    if not (spec.general and (cls := spec.general.geometric)):
        return
    known = [own[0] for feature, own in members.items() if not feature.node.thread]
    for member in known:
        has = {frame.characteristic for frame in spec.frames_of(member.feature)}
        yield from _form(cls, member, has)
        if member.oriented and not has & _RELATED:
            yield from _relations(spec, cls, member, known, has)


def _frame(
    member: Member, characteristic: C, datum: Member | None = None, shape: str = ""
) -> Frame:
    feature, datums = member.feature, (plain_datum(datum.feature),) if datum else ()
    row = tree.Row(tree.Zone(shape, None), tuple(each.node for each in datums))
    node = tree.Frame(characteristic, (row,), symbol=feature.node.head)
    return Frame(
        feature,
        node,
        row_index=0,
        tolerance=None,
        material=None,
        implied=False,
        direct=None,
        limits=feature.limits,
        diameter=None,
        combination=None,
        rigid=False,
        indications=frozenset(),
        datums=datums,
    )


def _runout(cls: str, length: Decimal) -> Decimal:
    return iso2768.runout(cls)


def _form(cls: str, member: Member, has: set[C]) -> Iterator[Implied]:
    feature, flatness = member.feature, partial(iso2768.flatness, cls)
    enveloped = any(size.envelope for size in feature.sizes)
    bounded = enveloped or has & (_RELATED | {C.FLATNESS, C.CYLINDRICITY})
    if member.shape in FLAT_SHAPES and feature.kind != "linear" and not bounded:
        yield Implied(_frame(member, C.FLATNESS), flatness)
    if member.shape is not Shape.CYLINDER:
        return
    if not has & (RUNOUT | PROFILE | {C.ROUNDNESS, C.CYLINDRICITY}):
        most = feature.limits.tolerance
        yield Implied(_frame(member, C.ROUNDNESS), partial(_runout, cls), most=most)
    if not (bounded or C.STRAIGHTNESS in has):
        yield Implied(_frame(member, C.STRAIGHTNESS, shape="⌀"), flatness)


def _relations(
    spec: Spec, cls: str, member: Member, known: Sequence[Member], has: set[C]
) -> Iterator[Implied]:
    """Each to the longest feature that stands so to it; of equals, to a datum or the first."""

    def rank(each: Member) -> tuple[float, bool, int]:
        return each.longest or 0.0, each.feature.node.label is not None, -known.index(each)

    def reference(stands: Callable[[Member], bool]) -> Member | None:
        alike = (
            m for m in known if m.shape is member.shape and m.oriented and m.feature.count == 1
        )
        return max(
            (m for m in alike if rank(m) > rank(member) and stands(m)), key=rank, default=None
        )

    def is_square(other: Member) -> bool:
        return float(other.direction @ member.direction) ** 2 < 1 - thresholds.PARALLEL**2

    def coincides(other: Member) -> bool:
        away = np.abs((other.origin - member.origin) @ member.projector).max() * member.millimetres
        placed = other.located and member.located and member.feature.count == 1
        return bool(placed and away < thresholds.SAME_POINT and other.parallel_to(member))

    if member.shape is Shape.PLANE:
        if square := reference(is_square):
            frame = _frame(member, C.PERPENDICULARITY, square)
            yield Implied(frame, partial(iso2768.perpendicularity, cls))
        if level := reference(lambda m: m.parallel_to(member) and not coincides(m)):
            frame = _frame(member, C.PARALLELISM, level)
            least = partial(_size_tolerance, spec, level)
            yield Implied(frame, partial(iso2768.flatness, cls), least)
    elif member.shape is Shape.WIDTH and (middle := reference(coincides)):
        yield Implied(_frame(member, C.SYMMETRY, middle), partial(iso2768.symmetry, cls))
    elif member.shape is Shape.CYLINDER and not has & RUNOUT and (axis := reference(coincides)):
        yield Implied(_frame(member, C.RUNOUT, axis), partial(_runout, cls))


def _size_tolerance(spec: Spec, one: Member, other: Member) -> Decimal | None:
    """Of the distance between two faces: as stated, or else the general one, if there is one."""
    ends = {End(member.feature.title, member.index) for member in (one, other)}
    for feature in spec.features:
        joins = set(feature.between or ()) == ends and not is_angle(feature)
        if joins and feature.limits.tolerance:
            return feature.limits.tolerance
    if not (one.located and other.located):
        return None
    assert spec.general
    apart = abs(float((one.origin - other.origin) @ one.direction)) * one.millimetres
    try:
        either_way = iso2768.linear(spec.general.linear, Decimal(f"{apart:.4f}"))
    except NotTabulated:
        return None
    return 2 * either_way / Decimal(str(one.millimetres))
