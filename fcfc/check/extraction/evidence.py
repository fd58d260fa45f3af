"""What a member's measurements can show. This is the only place that says so."""

from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, Row, remembered
from fcfc.check.branching import uniform
from fcfc.check.extraction.axes import row_points
from fcfc.check.extraction.elements import face_sides, own_sample, settled_fit
from fcfc.check.extraction.pairs import two_point_sizes
from fcfc.check.extraction.sections import sections
from fcfc.check.extraction.trends import scaled, times
from fcfc.check.nominal import FIXED, Member, twists_of
from fcfc.check.partition.points.clouds import distinct, not_a_face, too_few
from fcfc.check.partition.points.registration import registration
from fcfc.geometry.arrays import Floats, Mask, angles_of, norm, principal_axes, sample, unit
from fcfc.geometry.closure import closes
from fcfc.geometry.pieces import widest_gap
from fcfc.geometry.poses import displacements
from fcfc.model.freedoms import Freedoms
from fcfc.model.freedoms import Row as Lock
from fcfc.model.resolved import Shape


class Aspect(Enum):
    """Something about a feature. Any measurement that can be surveyed shows its place."""

    SURFACE = auto()  # points on it, as against a row of a table
    SLOPE = auto()  # some tilt that the datums do not leave open
    DIRECTION = auto()  # both of its tilts
    SWING = auto()  # the tilt that goes with any open turn that would move its place
    PROJECTION = auto()  # where its axis is, outside the part
    LINE_FORM = auto()
    FORM = auto()  # of the whole surface
    SECTION_FORM = auto()
    MEDIAN_FORM = auto()  # of its axis or its median surface
    OPPOSED = auto()  # two-point sizes
    SURROUND = auto()  # points on all sides, which hold a gauge in place
    SEAT = auto()  # and which also keep it from tilting out between them
    BREADTH = auto()  # the whole of a face whose `extent` is given
    TURN = auto()  # every section, all the way round


@remembered
def lacking(batch: Batch, member: Member, aspect: Aspect, open_: Freedoms = FIXED) -> str | None:
    """None if the measurements show it; otherwise what to probe. `open_` is what datums leave."""
    if isinstance(data := batch.of(member), Row):
        return _from_row(batch, member, data, aspect)
    if aspect is Aspect.SLOPE and _held_slope(batch, member, open_):
        return None
    if aspect is Aspect.SWING and not (
        unmeasured_turns(batch, member, open_) and clocked_by_place(batch, member, open_)
    ):
        return None
    return _FROM_POINTS[aspect](batch, member)


def shows(batch: Batch, member: Member, aspect: Aspect) -> bool:
    return lacking(batch, member, aspect) is None


def _from_row(batch: Batch, member: Member, row: Row, aspect: Aspect) -> str | None:
    """A row is taken as perfect in form, and a turn that it cannot follow is not used."""
    if aspect in (Aspect.SWING, Aspect.BREADTH):
        return None
    tilts = (Aspect.SLOPE, Aspect.DIRECTION, Aspect.SEAT, Aspect.PROJECTION)
    if aspect not in tilts or member.shape is not Shape.CYLINDER:
        return f"a feature table cannot show this: measure points on {member.name}"
    pose, given = registration(batch).pose, settled_fit(batch, member).direction is not None
    if aspect is Aspect.PROJECTION:
        outside = (pose.carry(row.point) - member.origin) @ member.direction * member.millimetres
        if given or uniform(outside < -thresholds.AIR_SIDE):  # as a thread's gauge is probed
            return None
    elif (ends := row_points(batch, member, row, pose)).shape[1] > 1:
        apart = np.ptp(pose.carry(ends) @ member.direction, axis=1) * member.millimetres
        if uniform(apart > thresholds.SAME_POINT):
            return None
        return f"the axis ends of {member.name} are at one level, which shows no tilt"
    needs = "a `length`" if given else "its direction (i, j, k)"
    return f"the orientation of {member.name} needs {needs}, or both axis ends"


def line_turn(batch: Batch, member: Member) -> Floats | None:
    """The axis of the one tilt that a line of points shows, (parts, 3), as in the spec."""
    if (line := settled_fit(batch, member).line) is None:
        return None
    return unit(np.cross(registration(batch).pose.turn(line), member.direction))


def _held_slope(batch: Batch, member: Member, open_: Freedoms) -> bool:
    shown, turns = line_turn(batch, member), np.array(open_.rotations).reshape(-1, 3)
    held = shown is not None and uniform(norm(shown @ turns.T) < thresholds.FOLLOWED)
    return held and not _seems_broad(batch, member)


def _seems_broad(batch: Batch, member: Member) -> bool:
    """One line does for an edge. A face with no `extent` is no edge if a parallel one is broad."""
    return (member.shape is Shape.PLANE and not member.feature.extent) and any(
        other.shape is Shape.PLANE
        and isinstance(data, Cloud)
        and other.parallel_to(member)
        and settled_fit(batch, other).coverage == "full"
        for other, data in batch.measured.items()
    )


@remembered
def unmeasured_turns(batch: Batch, member: Member, open_: Freedoms) -> list[Lock]:
    """Locks against the open turns that would tilt a member without its points showing it."""
    if open_.holds(member.tilts) or shows(batch, member, Aspect.DIRECTION):
        return []
    turns = np.array(open_.rotations)
    _, strength, mixes = np.linalg.svd(np.cross(turns, member.direction).T)
    tilting = (mixes @ turns)[: (strength > 1e-4).sum()]
    shown = line_turn(batch, member)
    if shown is not None and uniform(norm(shown @ tilting.T) >= thresholds.FOLLOWED):
        tilting = (np.linalg.svd(shown[:1] @ tilting.T)[2] @ tilting)[1:]
    return [(*turn, 0.0, 0.0, 0.0) for turn in tilting.tolist()]


def clocked_by_place(batch: Batch, member: Member, open_: Freedoms) -> bool:
    """Whether only a turn that tilts it can bring it to its place, as with a keyway."""
    if open_.holds(member.tilts):
        return False
    place = member.origin
    if isinstance(batch.of(member), Cloud):
        away = registration(batch).pose.carry(settled_fit(batch, member).centre)[0] - place
        place = place + away - away @ member.projector

    def reach(freedoms: Freedoms) -> int:
        moves = displacements(twists_of(freedoms, member.millimetres), place[None])[:, 0]
        least = thresholds.LEAST_LEVER / thresholds.LEVER
        return int((np.linalg.svd(moves @ member.axes.T, compute_uv=False) > least).sum())

    return reach(open_) > reach(open_.locked_by(member.tilts))


def _direction(batch: Batch, member: Member) -> str | None:
    if member.shape is Shape.SURFACE or (covered := settled_fit(batch, member).coverage) == "full":
        return None
    if member.shape is Shape.SPHERE:
        return f"{member.name} is a sphere, which has no direction"
    if covered == "section":
        more = "depth" if member.shape is Shape.WIDTH else "circle"
        return (
            f"{member.name} was measured in one section, which shows no tilt: probe a second {more}"
        )
    return not_a_face(member, batch.cloud(member))


def _line_form(batch: Batch, member: Member) -> str | None:
    return too_few(member, batch.cloud(member), 3, "a line's form")


_LEAST_FOR_FORM = {Shape.PLANE: 4, Shape.CYLINDER: 7, Shape.SPHERE: 6}


def _form(batch: Batch, member: Member) -> str | None:
    least = _LEAST_FOR_FORM.get(member.shape, 1)
    few = too_few(member, batch.cloud(member), least, f"the form of a {member.shape}")
    return few or (None if member.shape is Shape.SPHERE else _direction(batch, member))


def _section_form(batch: Batch, member: Member) -> str | None:
    cut = sections(batch, member)
    if uniform(cut.circles.pieces.each_part(distinct(cut.spokes, member)).min(axis=1) >= 4):
        return None
    return f"too few points: each section of {member.name} needs 4"


def _median_form(batch: Batch, member: Member) -> str | None:
    if member.shape is Shape.WIDTH:
        few = too_few(member, batch.cloud(member), 8, "the form of a median surface")
        return few or _direction(batch, member)
    if why := _direction(batch, member):
        return why
    if uniform(sections(batch, member).circles.pieces.per_part >= 3):
        return None
    return f"the straightness of the axis of {member.name} needs 3 sections or more"


def _opposed(batch: Batch, member: Member) -> str | None:
    if uniform(np.isnan(two_point_sizes(batch, member)).all(axis=1)):
        return f"no two points of {member.name} lie opposite each other: probe across it"
    return None


@remembered
def surrounded(batch: Batch, member: Member) -> Mask:
    if member.shape not in (Shape.CYLINDER, Shape.SPHERE):
        return np.ones(len(batch), bool)
    local = own_sample(batch, member)
    if member.shape is Shape.SPHERE:
        return closes(unit(local))
    return widest_gap(angles_of(local)) < thresholds.HALF_TURN


def _surround(batch: Batch, member: Member) -> str | None:
    if uniform(surrounded(batch, member)):
        return None
    return (
        f"the points cover half of {member.name} or less, so they cannot hold a gauge: "
        "probe further round"
    )


def _seat(batch: Batch, member: Member) -> str | None:
    if why := _surround(batch, member) or _direction(batch, member):
        return why
    local = own_sample(batch, member)
    if member.shape is Shape.CYLINDER:
        outward, levers = unit(local[..., :2]), scaled(local[..., 2])[..., None]
    else:
        side = face_sides(batch, member)
        outward = side[:, sample(side.shape[1], thresholds.SAMPLE), None]
        centroid, axes, spread = principal_axes(local[..., :2])
        levers = (local[..., :2] - centroid[:, None]) @ axes.swapaxes(1, 2) / spread[:, None]
    if uniform(closes(np.concatenate([outward, times(levers, outward)], axis=2))):
        return None
    return f"too few points: a gauge can tilt out between those of {member.name}; probe both ends"


def _turn(batch: Batch, member: Member) -> str | None:
    return half_turn(member, sections(batch, member).circles.gap)


def _breadth(batch: Batch, member: Member) -> str | None:
    extent = member.feature.extent
    broad = extent and float(min(extent.sides)) * member.millimetres > thresholds.THIN_EDGE
    return _direction(batch, member) if broad else None


def half_turn(member: Member, gap: Floats) -> str | None:
    if uniform(gap < thresholds.HALF_TURN):
        return None
    return f"a circle on {member.name} covers half a turn or less: probe all the way round"


_FROM_POINTS: dict[Aspect, Callable[[Batch, Member], str | None]] = {
    Aspect.SURFACE: lambda batch, member: None,
    **dict.fromkeys((Aspect.SLOPE, Aspect.SWING, Aspect.PROJECTION), _direction),
    Aspect.DIRECTION: _direction,
    Aspect.LINE_FORM: _line_form,
    Aspect.FORM: _form,
    Aspect.SECTION_FORM: _section_form,
    Aspect.MEDIAN_FORM: _median_form,
    Aspect.OPPOSED: _opposed,
    Aspect.SURROUND: _surround,
    Aspect.SEAT: _seat,
    Aspect.BREADTH: _breadth,
    Aspect.TURN: _turn,
}
