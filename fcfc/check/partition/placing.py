"""Where a report's coordinates put the spec's members, for the positions that need a gauge.

A reported position is judged as a value, since its software had more digits than it printed. Only
datum shift, or another nominal than the spec's, calls for the coordinates themselves.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fcfc.check.nominal import Member
from fcfc.check.partition import comparing
from fcfc.check.partition.matching import AXES, SAME_PLACE, Match, Matcher
from fcfc.check.partition.names import Names
from fcfc.check.results import Subject
from fcfc.model.resolved import Frame, Shape
from fcfc.records import Record

Places = dict[Member, dict[str, float]]

_SAME_SYSTEM = 1.0  # mm. A nominal this near the spec's is mistyped, and not from another origin


def in_place(record: Record, found: Match) -> bool:
    """Whether a coordinate is in the spec's own system."""
    member = found.member
    if record.nominal is None or not member.located or member.feature.node.label:
        return False
    if member.shape is Shape.SURFACE:  # it has no centre: a row of it would be a probed point
        return False
    off = float(record.nominal) * found.scale - member.origin[AXES.index(record.kind)]
    return bool(abs(off) * member.millimetres < _SAME_SYSTEM)


def furthest(member: Member, coordinates: Mapping[str, Sequence[float]]) -> dict[str, float]:
    """Of the places that a report gives for one member, the furthest from nominal. Its second x
    goes with its second y, and so on."""

    def distance(place: dict[str, float]) -> float:
        point = np.array([place.get(axis, member.origin[n]) for n, axis in enumerate(AXES)])
        return float(np.linalg.norm((point - member.origin) @ member.projector))

    places = [
        {axis: own[min(n, len(own) - 1)] for axis, own in coordinates.items()}
        for n in range(max(map(len, coordinates.values())))
    ]
    return max(places, key=distance)


def _apart(record: Record, found: Match) -> float:
    """In mm, between the report's nominal place and the spec's."""
    if not (record.nominal_place and found.member.located):
        return 0.0
    off = np.array(record.nominal_place, float) * found.scale - found.member.origin
    return float(np.nanmax(np.abs(off))) * found.member.millimetres


def elsewhere(record: Record, found: Match) -> str | None:
    if _apart(record, found) <= SAME_PLACE:
        return None
    place = zip(AXES, record.nominal_place or (), strict=True)
    theirs = ", ".join(f"{axis} {x * found.scale:g}" for axis, x in place if x is not None)
    return (
        f"the report measured it from another nominal ({theirs}); if only its axes differ, "
        "give the spec's `at` in them, or leave that out"
    )


def gauged(
    names: Names,
    matcher: Matcher,
    worst: Mapping[Subject, tuple[Record, Match]],
    places: Places,
    sizes: dict[Member, float],
) -> set[Subject]:
    """The positions to judge from `places`, to which their members and datums are added.

    A report's coordinates are in its datums' system: a datum with a modifier then lies at nominal,
    and its size gives the shift. Coordinates that have a shift in them already get no second one.
    """
    found = set()
    for subject, (record, match) in worst.items():
        position = comparing.recomputed(record)
        if not subject.frame or position is None or record.doubt:
            continue
        if "RADIAL" in subject.frame.indications or _apart(record, match) > _SAME_SYSTEM:
            continue
        if (record.value or 0) > position + comparing.rounding(record):
            continue  # the software saw more than this centre, such as an axis that leans
        fitted = any("(" in datum for datum in record.datums)
        shifting = {} if fitted else _shifting(names, matcher, subject.frame, record, sizes)
        if (shifting or _apart(record, match) > SAME_PLACE) and (place := _place(record, match)):
            found.add(subject)
            places[match.member] = place
            for member, size in shifting.items():
                sizes[member] = size
                places.setdefault(member, dict(zip(AXES, member.origin.tolist(), strict=True)))
    return found


def _shifting(
    names: Names, matcher: Matcher, frame: Frame, record: Record, sizes: Mapping[Member, float]
) -> dict[Member, float]:
    """The frame's datum features with a modifier whose sizes the report gives."""
    found = {}
    for datum in frame.datum_features:
        own = names.family(datum.feature.title) if datum.feature and datum.material else []
        if len(own) != 1 or not own[0].located:
            continue
        beside = [
            (each.value or 0) * match.scale
            for each in record.datum_sizes
            for match in matcher.candidates(own[0], each)
            if each.usable and match.subject and match.off < 0.001
        ]
        if own[0] in sizes or len(beside) == 1:
            found[own[0]] = sizes[own[0]] if own[0] in sizes else beside[0]
    return found


def _place(record: Record, found: Match) -> dict[str, float] | None:
    """Its coordinates, if the spec locates it and none that counts is missing."""
    member, measured = found.member, record.measured_place or ()
    place = {a: x * found.scale for a, x in zip(AXES, measured, strict=True) if x is not None}
    needed = (axis for n, axis in enumerate(AXES) if member.projector[n, n] > 1e-12)
    whole = member.located and member.oriented and all(axis in place for axis in needed)
    return place if whole and member.shape not in (Shape.PLANE, Shape.SURFACE) else None
