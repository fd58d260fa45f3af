"""Conversions that do not depend on the edition."""

import math
from collections.abc import Sequence
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal

from attrs import evolve

from fcfc.convert.decisions import NAME_THE_DATUMS
from fcfc.convert.draft import (
    Draft,
    Steps,
    changed,
    datum_marked,
    decision,
    same,
    zone_marked,
)
from fcfc.model.resolved import Feature, Shape
from fcfc.model.settings import cites_iso_2768
from fcfc.model.sizes import deviation_limits
from fcfc.standards import iso2768
from fcfc.standards.characteristics import LOCATION, PROFILE, Characteristic
from fcfc.standards.editions import ISO_2021
from fcfc.syntax import tree
from fcfc.syntax.wording import trimmed

_DIAGONAL = Context(prec=4, rounding=ROUND_UP)  # so that the zone still holds the corners
_INCH_STEP = Decimal("0.00001")


def plus_minus_locations(draft: Draft) -> Steps:
    for feature in draft.spec.features:
        node = feature.node
        points = [*node.at, *([node.circle.centre] if node.circle and node.circle.centre else [])]
        if not any(c.tolerance for point in points for c in point.coordinates):
            continue
        boxes = [_widths(point) for point in points]
        if obstacle := _obstacle(feature, boxes):
            yield decision(node, f"this ± location is left as it is, since {obstacle}")
            continue
        sides = [list(box.values()) for box in boxes]
        if draft.options.circumscribed and len(sides[0]) > 1:
            size = _DIAGONAL.plus(Decimal(max(sum(w * w for w in box) for box in sides)).sqrt())
        else:
            size = min(map(min, sides))
        frame = _locating(feature, size, len(sides[0]), draft)
        at = tuple(_centred(point, draft) for point in node.at)
        reason = (
            f"{NAME_THE_DATUMS} ± location was measured from: until then this frame locates "
            f"nothing. {_compared(size, sides)}"
        )
        if _nominals(at) != _nominals(node.at):
            reason += "; the nominal is moved to the middle of its limits"
        proposal = evolve(draft[node], at=at, frames=(frame, *draft[node].frames))
        yield decision(node, reason, proposal)


def _widths(point: tree.Point) -> dict[int, Decimal]:
    """The full width of each ± coordinate, by its axis."""
    limits = {
        axis: deviation_limits(coordinate.number.value, coordinate.tolerance)
        for axis, coordinate in enumerate(point.coordinates)
        if coordinate.tolerance
    }
    return {axis: upper - lower for axis, (lower, upper) in limits.items()}


def _obstacle(feature: Feature, boxes: Sequence[dict[int, Decimal]]) -> str | None:
    if feature.node.circle:
        return "it is the centre of a bolt circle: give the pattern a position frame"
    if any(frame.characteristic in LOCATION | PROFILE for frame in feature.node.frames):
        return "a frame locates the feature too: keep one of the two"
    if not all(width for box in boxes for width in box.values()):
        return "a tolerance of zero leaves no zone"
    along = {axis for axis, component in enumerate(feature.direction or ()) if component}
    if feature.shape is Shape.SPHERE:
        bounded = {0, 1, 2}
    elif feature.shape in (Shape.WIDTH, Shape.PLANE):
        bounded = along or set(boxes[0])
        bounded = bounded if len(bounded) == 1 else set()
    else:
        bounded = {0, 1, 2} - (along or {2}) if len(along) < 2 else set()
    if not bounded or any(set(box) != bounded for box in boxes):
        return "no one zone bounds just the coordinates that have a tolerance: write the frames"
    return None


def _locating(feature: Feature, size: Decimal, axes: int, draft: Draft) -> tree.Frame:
    """A ± location had no bonus and held each member on its own."""
    apart = feature.count > 1 and draft.target == ISO_2021
    zone = tree.Zone(
        ("", "⌀", "S⌀")[axes - 1], draft.number(size), marks=(tree.Mark("SZ"),) * apart
    )
    surface = draft.target.asme and feature.shape is Shape.PLANE
    characteristic = Characteristic.SURFACE_PROFILE if surface else Characteristic.POSITION
    return tree.Frame(characteristic, (tree.Row(zone),))


def _centred(point: tree.Point, draft: Draft) -> tree.Point:
    def middle(coordinate: tree.Coordinate) -> tree.Coordinate:
        number = coordinate.number
        if coordinate.tolerance:
            value = sum(deviation_limits(number.value, coordinate.tolerance)) / Decimal(2)
            number = number if value == number.value else draft.number(value)
        return evolve(coordinate, number=number, tolerance=None)

    return evolve(point, coordinates=tuple(map(middle, point.coordinates)))


def _nominals(points: Sequence[tree.Point]) -> list[tree.Number]:
    return [coordinate.number for point in points for coordinate in point.coordinates]


def _compared(size: Decimal, boxes: Sequence[Sequence[Decimal]]) -> str:
    axes = len(boxes[0])
    measure, content = {1: ("width", 1), 2: ("area", math.pi / 4), 3: ("volume", math.pi / 6)}[axes]
    ratios = [content * float(size**axes / math.prod(box)) for box in boxes]
    up_to = "up to " * (min(ratios) != max(ratios))
    if min(ratios) < 1:
        return (
            f"The zone is inscribed in the old one and loses {up_to}{1 - min(ratios):.0%} of its "
            f"{measure}, so a part that passed may now fail"
        )
    if max(ratios) > 1:
        return (
            f"The zone is circumscribed about the old one and gains {up_to}{max(ratios) - 1:.0%} "
            f"in {measure}, so a part that failed may now pass"
        )
    return "The zone is as wide as the old one"


def withdrawn_general_geometry(draft: Draft) -> Steps:
    general = draft.spec.general
    if general is None or (cls := general.geometric) is None:
        return
    tables = {
        "straightness and flatness": iso2768.FLATNESS,
        "perpendicularity": iso2768.PERPENDICULARITY,
        "symmetry": iso2768.SYMMETRY,
    }
    implied = "; ".join(
        f"{name} " + ", ".join(f"{step.value} up to {step.up_to}" for step in table[cls])
        for name, table in tables.items()
    )
    yield decision(
        next(filter(cites_iso_2768, draft.spec.tree.settings)),
        f"ISO 2768-2 is withdrawn, and ISO 22081 has no classes: write frames for what matters, "
        f"then drop the {cls}. By length in mm it implied {implied}; run-out {iso2768.runout(cls)}",
    )


def explicit_limits(draft: Draft) -> Steps:
    if not draft.options.explicit_limits:
        return
    for feature in draft.spec.features:
        for size in feature.sizes:
            if size.source not in ("general", "title") or size.node is None or size.upper is None:
                continue
            deviation = size.upper - size.node.nominal.value
            if size.angular:
                number = _angle(deviation)
            elif size.source == "general":
                number = draft.number(deviation.quantize(_INCH_STEP, ROUND_DOWN))
            else:
                number = draft.number(deviation)
            stated = evolve(draft[size.node], tolerance=tree.Tolerance("±", (number,)))
            if size.source == "title":
                yield same(size.node, stated, f"the title block gave ±{number.text}")
            else:
                yield changed(
                    size.node,
                    stated,
                    f"{draft.spec.general} gave ±{number.text}; outside stated limits a part "
                    "fails, where outside general ones it was left to judgement",
                )


def _angle(degrees: Decimal) -> tree.Number:
    whole, minutes = divmod(round(degrees * 60, 9), 60)
    if minutes % 1:
        return tree.Number(f"{trimmed(degrees, 12)}°")
    return tree.Number(f"{whole:.0f}°" + f"{minutes:.0f}'" * bool(minutes))


def direct_virtual_sizes(draft: Draft) -> Steps:
    """Runs last, on what the frames mean by then. One bracket cannot serve a callout's steps."""
    if not draft.options.direct_virtual_sizes:
        return
    shared = draft.shared()
    for frame, landed in draft.landed().items():
        size = None if frame in shared else landed.virtual_size
        if size and size > 0 and landed.direct is None and not frame.feature.node.thread:
            bracket = draft.bracket(size, frame.feature.shape is Shape.CYLINDER)
            reason = "the virtual size is stated, and will no longer follow the limits of size"
            yield same(frame.row, zone_marked(draft[frame.row], bracket), reason)
        for member in landed.datum_features:
            size, feature = member.virtual_size, member.feature
            if size and size > 0 and member.rule != "direct" and feature:
                bracket = draft.bracket(size, feature.shape is Shape.CYLINDER)
                reason = f"the size that rule {member.rule} gives datum {member.label} is stated"
                yield same(frame.row, datum_marked(draft[frame.row], member.label, bracket), reason)
