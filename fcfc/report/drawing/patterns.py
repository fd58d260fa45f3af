"""Where a pattern's members lie in their zones."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from fcfc.check.results import Contact, Floats, Result
from fcfc.model.resolved import MILLIMETRES, Frame, Shape
from fcfc.report.drawing import charts
from fcfc.report.drawing.fonts import text_width
from fcfc.report.drawing.scene import (
    BLUE,
    FAINT_BLUE,
    INK,
    MUTED,
    PALE_BLUE,
    PAPER,
    POINT_MM,
    RED,
    Circle,
    Figure,
    Item,
    Lines,
    Pen,
    Point,
    Scene,
    Text,
    placed,
)
from fcfc.report.drawing.verdicts import sign
from fcfc.report.inspection.requirements import worst_first
from fcfc.report.wording import plain
from fcfc.standards.characteristics import LOCATION
from fcfc.syntax.wording import shortened

_MEMBERS = 36  # at most, in one plot
_HEIGHT = 215.0  # at most, without the legend
_LARGEST, _SMALLEST = 80.0, 13.0  # a member's radius on the page
_LABEL = 12.0  # the height of a member's name
_STATED = Pen(BLUE, 0.7, PALE_BLUE)
_BONUS = Pen(BLUE, 0.7, FAINT_BLUE, dash=(2.2, 1.8))
_CENTRE: list[Item] = [Circle((0, 0), 2.1, Pen(PAPER, 0.5, INK))]
_UNSHIFTED: list[Item] = [Circle((0, 0), 1.9, Pen(MUTED, 0.7, PAPER))]
_NOMINAL: list[Item] = [Lines([[(-3.5, 0), (3.5, 0)], [(0, -3.5), (0, 3.5)]], Pen(BLUE, 0.5))]
_BLOCKING: list[Item] = [Lines([[(0, -4), (4, 0), (0, 4), (-4, 0)]], Pen(RED, 1.0), closed=True)]


@frozen(eq=False)
class _Member:
    """Vectors (2,) are in the plane of the plot, in the spec's unit."""

    result: Result
    nominal: Floats
    before: Floats  # from nominal
    after: Floats
    contacts: list[Floats]  # from nominal

    @property
    def reach(self) -> float:
        offsets = (float(np.linalg.norm(offset)) for offset in (self.before, self.after))
        return max(*offsets, (self.result.allowed or 0.0) / 2)


@frozen
class _Layout:
    centres: list[Point]
    radius: float  # that each member may fill
    height: float
    points_per_unit: float | None  # None where the members stand side by side


def pattern_plot(
    title: str, frame: Frame, results: Sequence[tuple[int, Result]], unit: str
) -> Figure | None:
    """`results` are one part's, each with its member's index."""
    located = [(index, result) for index, result in results if result.offset is not None]
    if frame.characteristic not in LOCATION or not located:
        return None
    tightest = sorted(located, key=lambda member: worst_first(member[1]))
    chosen = sorted(tightest[:_MEMBERS], key=lambda member: member[0])
    plane, across = _view(frame, [result for _, result in chosen])
    members = [_member(frame, index, result, plane, across) for index, result in chosen]
    layout = _to_scale(members) or _side_by_side(len(members))
    stated = 0.0 if frame.direct is not None else float(frame.tolerance or 0)
    if frame.tolerance is None and not frame.material:  # a general one, by the feature's length
        stated = max(member.result.allowed or 0.0 for member in members)
    reach = max(*(member.reach for member in members), stated / 2, 1e-6)
    reference = layout.points_per_unit or float(MILLIMETRES[unit]) / POINT_MM
    times = charts.magnification((layout.radius - 2) / reach / reference)
    scale = times * reference

    items: list[Item] = []
    keys: dict[str, Sequence[Item]] = {"nominal": _NOMINAL}
    for member, centre in zip(members, layout.centres, strict=True):
        drawn = list(_zones(member, stated, scale, across, layout.radius, keys))
        drawn += _marks(member, scale, layout.radius, keys)
        items += placed(drawn + _label(member.result, layout.radius), centre)
    foot = layout.height + 15
    items += charts.compass((6, foot), plane)
    items += charts.scale_bar(charts.WIDTH - 6, foot, scale, unit)
    key, height = charts.legend(((m, words) for words, m in keys.items()), foot + 6)

    against = "against the layout" if layout.points_per_unit else "at printed size"
    caption = f"Zones and deviations are magnified ×{plain(times)} {against}."
    if len(members) > 1 and not layout.points_per_unit:
        caption += " Members stand side by side, not where they are on the part."
    if len(members) < len(results):
        caption += f" Shown: {len(members)} of {len(results)} members, the tightest measured."
    if any(_more_than_offset(member, across) for member in members):
        caption += " The result is not the centre's offset alone: tilt, form or depth count too."
    scene = Scene(charts.WIDTH, height, items + key, f"Zones and measured centres of {title}")
    return Figure(title, scene, caption)


def _view(frame: Frame, results: Sequence[Result]) -> tuple[Floats, Floats | None]:
    """The plane of the plot (2, 3); and, for a zone between two planes, their normal in it."""
    feature = frame.feature
    direction = np.array(feature.direction or (0, 0, 1), dtype=float)
    if feature.shape not in (Shape.WIDTH, Shape.PLANE):
        plane = charts.basis(direction)
        if frame.across is None:
            return plane, None
        normal = plane @ np.array(frame.across, dtype=float)
        if (length := np.linalg.norm(normal)) > 0.999 * math.hypot(*frame.across):
            return plane, normal / length
    if frame.across:
        direction = np.array(frame.across, dtype=float)
    elif feature.direction is None:
        offsets = np.array([result.offset for result in results])
        direction = np.eye(3)[np.abs(offsets).max(axis=0).argmax()]
    direction /= np.linalg.norm(direction)
    sight = np.eye(3)[min((2, 0, 1), key=lambda axis: abs(direction[axis]))]
    plane = charts.basis(sight - direction * (sight @ direction))
    return plane, plane @ direction


def _member(
    frame: Frame, index: int, result: Result, plane: Floats, across: Floats | None
) -> _Member:
    locations = frame.feature.locations
    nominal = np.array(locations[index] if locations else (0, 0, 0), dtype=float)
    before = np.nan_to_num(np.array(result.offset))
    fitted = result.fitted_offset if result.pose else None  # with no pose, no gauge went on
    after = np.nan_to_num(np.array(fitted or result.offset))

    def posed(contact: Contact) -> Floats:
        point = np.array(contact.point)
        if result.pose:
            point = np.array(result.pose.rotation) @ point + result.pose.translation
        seen = plane @ np.nan_to_num(point - nominal)
        return np.asarray(seen if across is None else across * (seen @ across))

    contacts = [posed(c) for c in result.blocking if c.feature == result.feature]
    return _Member(result, plane @ nominal, plane @ before, plane @ after, contacts)


def _to_scale(members: Sequence[_Member]) -> _Layout | None:
    """The members where they are on the part, as large as they can be without touching."""
    places = np.array([member.nominal for member in members]) * (1, -1)
    apart = np.abs(places[:, None] - places[None])[np.triu_indices(len(places), 1)]
    if not len(apart) or apart.max(axis=1).min() < 1e-9:
        return None
    places -= (places.min(axis=0) + places.max(axis=0)) / 2
    extent = np.ptp(places, axis=0)
    for radius in np.arange(56.0, _SMALLEST, -1.0).tolist():
        cell = np.array([2 * radius + 6, 2 * radius + _LABEL + 4])
        room = np.array([charts.WIDTH, _HEIGHT]) - cell
        scale = float((room / np.maximum(extent, 1e-12)).min())
        if (apart * scale >= cell).any(axis=1).all():
            height = extent[1] * scale + cell[1]
            centres = places * scale + (charts.WIDTH / 2, (height - _LABEL) / 2)
            return _Layout([(x, y) for x, y in centres.tolist()], radius, height, scale)
    return None


def _side_by_side(count: int) -> _Layout:
    columns = math.ceil(math.sqrt(count))
    rows, pitch = math.ceil(count / columns), charts.WIDTH / columns
    radius = max(min(_LARGEST, pitch / 2 - 3, (_HEIGHT / rows - _LABEL - 4) / 2), _SMALLEST)
    step = 2 * radius + _LABEL + 4
    places = (divmod(index, columns) for index in range(count))
    centres = [((column + 0.5) * pitch, row * step + radius + 2) for row, column in places]
    return _Layout(centres, radius, rows * step, None)


def _zones(
    member: _Member,
    stated: float,
    scale: float,
    across: Floats | None,
    room: float,
    keys: dict[str, Sequence[Item]],
) -> Iterator[Item]:
    """The zone that applies is filled. Under a negative bonus the stated one is an outline."""
    allowed = stated if member.result.allowed is None else member.result.allowed
    if allowed > stated + 1e-9:
        layers = [(allowed, _BONUS, "zone with bonus" if stated else "zone from the size")]
        layers.append((stated, _STATED, "stated zone"))
    elif allowed < stated - 1e-9:
        layers = [(stated, Pen(MUTED, 0.5, dash=(0.6, 1.6)), "stated zone, not available")]
        layers.append((allowed, _BONUS, "zone left at this size"))
    else:
        layers = [(stated, _STATED, "zone")]
    for size, pen, meaning in layers:
        if size <= 0:
            continue
        keys[meaning] = [Circle((0, 0), 3.8, pen)]
        if across is None:
            yield Circle((0, 0), size / 2 * scale, pen)
        else:
            side = across * (1, -1) * size / 2 * scale
            drift = abs(float(member.after @ (across[::-1] * (1, -1)))) * scale
            along = across[::-1] * max(room * 0.7, drift + 4)  # the zone has no end that way
            corners = (side + along, side - along, -side - along, along - side)
            yield Lines([[(x, y) for x, y in corners]], pen, closed=True)


def _marks(
    member: _Member, scale: float, room: float, keys: dict[str, Sequence[Item]]
) -> list[Item]:
    def on_page(offset: Floats) -> Point:
        return float(offset[0] * scale), float(-offset[1] * scale)

    before, after = on_page(member.before), on_page(member.after)
    items = list(_NOMINAL)
    if math.dist(before, after) > 0.05:
        items += [Lines([[before, after]], Pen(MUTED, 0.6)), *placed(_UNSHIFTED, before)]
        keys.pop("measured centre", None)
        keys |= {"centre before datum shift or fit": _UNSHIFTED, "after": _CENTRE}
    elif "after" not in keys:
        keys["measured centre"] = _CENTRE
    for contact in member.contacts:
        distance = float(np.linalg.norm(contact)) * scale
        if distance > room:  # a point of the surface, which lies far outside at this scale
            keys["direction of a blocking contact"] = _BLOCKING
            contact = contact * (room - 3) / distance
        else:
            keys["blocking contact"] = _BLOCKING
        items += placed(_BLOCKING, on_page(contact))
    return items + placed(_CENTRE, after)


def _label(result: Result, room: float) -> list[Item]:
    name = result.feature
    if text_width(name, charts.SMALL) > 2 * room - 6:
        name = shortened(name.rpartition(".")[2], max(int(room / 2.5), 4))
    left = -(text_width(name, charts.SMALL) + 9) / 2
    words = Text((left + 9, room + 9.5), name, charts.SMALL)
    return [*sign(result.verdict, (left + 3.25, room + 7), 6.5), words]


def _more_than_offset(member: _Member, across: Floats | None) -> bool:
    offset = np.linalg.norm(member.after) if across is None else abs(member.after @ across)
    actual = member.result.actual
    return actual is not None and bool(abs(actual - 2 * offset) > 0.04 * member.reach)
