"""What a size and a frame allow one member: its offset, its tilt, its size and its form."""

from collections.abc import Iterator, Sequence

from fcfc.geometry.arrays import Floats, norm, unit
from fcfc.model.resolved import Frame, Material, Shape
from fcfc.model.sizes import on_median
from fcfc.stack.elements import Element
from fcfc.stack.linear import ZERO, Linear, Source, Unknown, Vector, minus, times, variable
from fcfc.stack.motions import REACH, moves, turns
from fcfc.stack.programme import Bound
from fcfc.standards.characteristics import FORM, ORIENTATION, PROFILE, RUNOUT
from fcfc.standards.characteristics import Characteristic as C
from fcfc.syntax.printer import print_frame

Rooms = Sequence[tuple[Linear, Source | None]]

#: Sizes that hold at every place, and those that hold for each cross-section as a whole.
_LOCAL, _SECTIONAL = (None, "LP", "LS", "SCS"), ("AVG", "CC", "CA")

#: Taken off every room. It is zero, but for a witness, which must pass in spite of rounding.
EASE = Source("tolerance", "", "", "", "", 0)


def within(vector: Vector, *rooms: tuple[Linear, Source | None]) -> Bound:
    return Bound(vector, [*rooms, (-variable(EASE), None)])


def at_least_zero(expression: Linear) -> Bound:
    return Bound((), [(expression, None)])


def over(
    element: Element, off: Vector, axes: Floats, rooms: Rooms, places: Sequence[Floats] = ()
) -> Iterator[Bound]:
    """All of a member keeps within the rooms of its true place; `off` is its motion from there."""
    for place in places or element.corners():
        vector = times(moves(place, axes), off)
        if not element.round:
            yield within(vector, *rooms)
            continue
        rim = times(turns(element.hinges) * norm(element.halves[0]) / REACH, off)
        for sign in (-1, 1):
            yield within(rim, *rooms, (vector[0] * sign, None))


def frame_source(element: Element, frame: Frame) -> Source:
    text = print_frame(type(frame.node)(frame.characteristic, (frame.row,)))
    return element.source(
        "tolerance", text, frame.span.line, element.millimetres(frame.tolerance or 0)
    )


def sizes(element: Element, frames: Sequence[Frame]) -> Iterator[Bound]:
    """Ⓡ lifts a limit to the virtual size, which the frame's own bound then keeps."""
    for sign in (-1, 1):
        material = "M" if sign == element.outward else "L"
        own = [frame for frame in frames if frame.material == material]
        lifted = bool(own) and all(frame.reciprocity for frame in own)
        if (limit := element.limit(sign)) is not None and not lifted:
            yield _keep_size(element, (limit - element.size) * sign)


def _keep_size(element: Element, spare: Linear) -> Bound:
    """A size with no tolerance has no room to be eased."""
    return within((), (spare, None)) if element.size_source.width else at_least_zero(spare)


def material_bounds(
    element: Element, material: Material, off: Vector, axes: Floats, rooms: Rooms
) -> Iterator[Bound]:
    """A virtual condition bounds the real surface on its own side. Through the two-point size it
    bounds the other side too. `rooms` add up to half the ideal feature's clearance in it."""
    sign = element.outward * (1 if material == "M" else -1)
    sunk = element.sunk + element.bowed
    near, far = (element.proud, sunk) if material == "M" else (sunk, element.proud)
    yield from over(element, off, axes, [*rooms, (-near, None)])
    if (other := element.limit(-sign)) is not None:
        yield from over(element, off, axes, [*rooms, ((element.size - other) * sign - far, None)])


def zone(element: Element, frame: Frame, gauge: Vector, source: Source) -> Iterator[Bound]:
    """One frame on one member, in a gauge that has moved so."""
    off, half = minus(element.motion, gauge), (variable(source) / 2, source)
    if element.shape is Shape.PLANE:
        yield from _face(element, frame, off, source)
    elif frame.characteristic in PROFILE | RUNOUT and element.shape is not Shape.WIDTH:
        yield from _round_surface(element, frame, off, source)
    elif frame.material and not element.feature.node.thread and element.outward:
        yield from _with_bonus(element, frame, off, source)
    elif not frame.material or element.feature.node.thread:  # a thread centres itself: no bonus
        associated = element.part.spec.edition.asme or frame.zone.mark("P", "G", "C", "N", "X")
        bow = [] if associated else [(-element.bowed, None)]
        for axes in _directions(element, frame):
            yield from over(element, off, axes, [half, *bow], _projection(element, frame))


def _directions(element: Element, frame: Frame) -> list[Floats]:
    """A zone with no ⌀ and no direction passes only what a round one would."""
    if frame.across is None:
        return [element.axes if frame.zone.shape or element.flat else _held(element, frame)]
    way = unit(element.turned(frame.across))
    return [way[None]] if norm(element.axes @ way) > 0.999 else []


def _held(element: Element, frame: Frame) -> Floats:
    """The one direction in which a lone flat datum holds an axis; otherwise all."""
    features = [datum.feature for datum in frame.datum_features]
    first = features[0] if features else None
    if not (first and first.direction) or element.shape is not Shape.CYLINDER:
        return element.axes
    way = element.turned(first.direction) @ element.axes.T @ element.axes
    alone = len(features) == 1 or frame.characteristic in ORIENTATION
    return unit(way)[None] if alone and norm(way) > 1e-3 else element.axes


def _projection(element: Element, frame: Frame) -> list[Floats]:
    if (height := frame.value_of("P")) is None or not element.length:
        return []
    return [element.origin, element.origin - element.millimetres(height) * element.direction]


def _with_bonus(element: Element, frame: Frame, off: Vector, source: Source) -> Iterator[Bound]:
    assert frame.material
    sign = element.outward * (1 if frame.material == "M" else -1)
    limit, bonus = element.limit(sign), element.source("bonus", source.requirement, source.line)
    if frame.direct is not None:
        rooms: Rooms = [((-element.size + element.millimetres(frame.direct)) * (sign / 2), source)]
    elif limit is None:
        return
    else:
        rooms = [(variable(source) / 2, source), ((limit - element.size) * (sign / 2), bonus)]
    places, cap = _projection(element, frame), frame.value_of("MAX")
    for axes in _directions(element, frame) if frame.across is not None else [element.axes]:
        if places or cap is not None or len(axes) < len(element.axes):  # by the axis method
            yield from over(element, off, axes, rooms, places)
        else:
            yield from material_bounds(element, frame.material, off, axes, rooms)
        if cap is not None:
            yield from over(
                element, off, axes, [(ZERO + element.millimetres(cap) / 2, source)], places
            )


def _outside(element: Element, frame: Frame) -> Linear:
    """How far outside the material the middle of a profile's zone lies."""
    if frame.zone.mark("OZ") or frame.offset is None:
        return variable(Unknown(element.name))
    return ZERO + element.millimetres(frame.offset)


def _face(element: Element, frame: Frame, off: Vector, source: Source) -> Iterator[Bound]:
    """The ideal face is the one that touches the real one from outside."""
    lift = _outside(element, frame) + (ZERO if frame.zone.mark("T") else element.sunk / 2)
    shifted = [
        *off[:3],
        *(shift - lift * n for shift, n in zip(off[3:], element.direction, strict=True)),
    ]
    dished = [] if frame.zone.mark("T") else [(element.sunk / -2, None)]
    yield from over(element, shifted, element.axes, [(variable(source) / 2, source), *dished])


def _round_surface(element: Element, frame: Frame, off: Vector, source: Source) -> Iterator[Bound]:
    half = (variable(source) / 2, source)
    if frame.characteristic in RUNOUT:
        yield from over(element, off, element.axes, [half, (-element.bowed, None)])
        return
    oversize = (element.size - element.nominal_size) * (element.outward or 1)
    grown = oversize / 2 - _outside(element, frame)
    for reach in (grown + element.proud, element.sunk + element.bowed - grown):
        yield from over(element, off, element.axes, [half, (-reach, None)])


def form(element: Element, sources: dict[Frame, Source]) -> Iterator[Bound]:
    """What bounds the real surface about the ideal one, beside the zones that hold both."""
    feature, shape = element.feature, element.shape
    yield from (at_least_zero(each) for each in (element.sunk, element.lobed, element.bowed))
    whole = {frame: source for frame, source in sources.items() if not frame.zone.mark("T")}
    if shape is Shape.PLANE or feature.node.thread:
        flat = [
            source
            for frame, source in whole.items()
            if shape is Shape.PLANE and frame.characteristic not in (C.STRAIGHTNESS, C.RUNOUT)
        ]
        yield at_least_zero(-element.proud)
        yield from (
            within((), (variable(source) - element.sunk, None)) for source in flat if source.width
        )
        # Where only its tangent plane is located, it may sink by any amount.
        tangent = any(frame.zone.mark("T") and not frame.orient_only for frame in sources)
        if not (flat or tangent):
            yield at_least_zero(-element.sunk)
        return
    methods = {size.method for size in feature.sizes if size.quantity == feature.quantity}
    local = not methods or not methods.isdisjoint(_LOCAL)
    mating = "GN" if element.outward > 0 else "GX"
    enveloped = mating in methods or any(size.envelope for size in feature.sizes)
    if enveloped:
        yield at_least_zero(-element.bowed)
    if enveloped or (local and (shape is Shape.WIDTH or element.part.spec.edition.asme)):
        yield at_least_zero(-element.lobed)
    if local and element.outward:
        yield from _two_point(element, any(frame.reciprocity for frame in sources))
    for frame, source in whole.items():
        kind, tolerance = frame.characteristic, variable(source)
        if kind in (C.CYLINDRICITY, C.TOTAL_RUNOUT):
            yield within((), (tolerance - element.sunk - element.lobed - element.bowed * 2, None))
        elif kind in (C.ROUNDNESS, C.RUNOUT):
            if local:
                yield within((), (tolerance - element.lobed, None))
            elif not methods.isdisjoint(_SECTIONAL):  # any other size leaves a taper free
                yield within((), (tolerance - element.sunk - element.lobed, None))
        elif kind in FORM and not frame.material:
            share = 2 if on_median(frame.node, shape) or shape is Shape.CYLINDER else 1
            yield within((), (tolerance - element.bowed * share, None))


def _two_point(element: Element, reciprocity: bool) -> Iterator[Bound]:
    """Where the surface sinks, the two-point size shrinks, unless a lobe stands opposite;
    and the other way round."""
    if (least := element.limit(-element.outward)) is not None:
        spare = (element.size - least) * element.outward
        yield _keep_size(element, spare + element.lobed - element.sunk)
    if (most := element.limit(element.outward)) is not None and not reciprocity:
        spare = (most - element.size) * element.outward
        yield _keep_size(element, spare + element.sunk - element.lobed)
