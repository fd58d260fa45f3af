"""Holds one record of a report against itself, and against what the spec requires."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal

from fcfc.check.partition.matching import Match, keeps_unit
from fcfc.check.results import Subject
from fcfc.measurements import MILLIMETRES
from fcfc.records import Record
from fcfc.syntax.wording import trimmed

NO_VALUE_OTHER_LIMITS = "the report gives no value, and its verdict is by other limits"

_CONVERTED = {"mm": 0.0005, "in": 0.00005}  # by how much a converted limit may have been rounded
_OTHER_UNIT = 20  # limits of texture further apart than this factor are not in one unit

_Limits = tuple[float | None, float | None]  # lower and upper


def rounding(record: Record) -> float:
    """How far the rounding of its printed figures can move a recomputed position or bonus."""
    given = (record.value, record.bonus, *(record.measured_place or ()))
    figures = [x for x in given if x is not None]
    digits = next((n for n in range(2, 7) if all(abs(round(x, n) - x) < 1e-10 for x in figures)), 6)
    return 3.5 * 10.0**-digits  # half a digit of each of two nominals and two actuals, doubled


def recomputed(record: Record) -> float | None:
    """The position that its own coordinates give."""
    if not (record.nominal_place and record.measured_place) or record.shifted:
        return None
    pairs = zip(record.nominal_place, record.measured_place, strict=True)
    off = math.hypot(*(b - a for a, b in pairs if a is not None and b is not None))
    return off if record.radial else 2 * off


def judged_value(record: Record) -> float | None:
    """As reported, unless its coordinates give a larger position."""
    value, position = record.value, recomputed(record)
    if position is not None and (value is None or position > value + rounding(record)):
        return position
    return value


def contradictions(record: Record, scale: float) -> Iterator[str]:
    """Where its position or its bonus is not what its own coordinates and size give."""
    within, position = rounding(record), recomputed(record)
    if position is not None and record.value is not None and abs(position - record.value) > within:
        ours, theirs = (trimmed(x * scale, 5) for x in (position, record.value))
        yield f"its coordinates give {ours}, and the report says {theirs}; the larger is judged"
    if record.bonus is not None and (earned := _bonuses(record)):
        nearest = min(earned, key=lambda each: abs(each - (record.bonus or 0)))
        if abs(nearest - record.bonus) > within:
            ours = " or ".join(trimmed(each * scale, 5) for each in earned)
            theirs = trimmed(record.bonus * scale, 5)
            yield f"its size gives a bonus of {ours}, and the report says {theirs}"


def _bonuses(record: Record) -> list[float]:
    """What its size earns: as a hole and as a shaft, unless the file says which."""
    said = record.size.internal if record.size else None
    sides = (True, False) if said is None else (said,)
    return [each for each in map(record.bonus_from_size, sides) if each is not None]


def bonus(subject: Subject, record: Record) -> float | None:
    """For a spec that cannot work it out: as reported, but no more than its size earns.

    If none is reported, it is one that gives the verdict which a hole and a shaft would share.
    """
    material = subject.frame and subject.frame.material
    if not material or record.material not in (None, material):
        return None
    earned = _bonuses(record)
    if record.bonus is not None:
        return min(record.bonus, max(earned, default=math.inf) + rounding(record))
    needed = (record.value or 0) - float(record.upper or 0)
    if not earned or min(earned) < needed <= max(earned):
        return None
    return min(earned) if needed <= min(earned) else max(earned)


def _limits(subject: Subject, record: Record, scale: float) -> tuple[_Limits, _Limits]:
    """The spec's and the report's, in the spec's unit."""
    if subject.frame:
        return _scaled((None, subject.frame.tolerance), 1), _scaled((None, record.upper), scale)
    ours = subject.demand if subject.demand and subject.demand.parameter else subject.size
    if ours is None:
        return (None, None), (None, None)
    return _scaled((ours.lower, ours.upper), 1), _scaled((record.lower, record.upper), scale)


def _scaled(limits: Iterable[Decimal | None], scale: float) -> _Limits:
    lower, upper = (None if x is None else float(x) * scale for x in limits)
    return (lower, upper) if scale > 0 else (upper, lower)


def other_limits(subject: Subject, record: Record, scale: float, units: str) -> Iterator[str]:
    """Notes on where the report's limits or modifier are not the spec's."""
    if record.kind == "attribute" or not record.has_limits:
        return
    ours, theirs = _limits(subject, record, scale)
    slack = _CONVERTED.get(record.unit, 0) * abs(scale) * (record.unit != units) + 1e-7
    if any(
        ((a is None) != (b is None) and bool(a or b)) or abs((a or 0) - (b or 0)) > slack
        for a, b in zip(ours, theirs, strict=True)
    ):
        low, high = (None if x is None else trimmed(x, 6) for x in theirs)
        one = f"at least {low}" if low else f"at most {high}"
        used = f"{low} to {high}" if low and high else one
        yield f"the report used other limits than the spec's {subject.requirement}: {used}"
    if subject.frame and record.material != subject.frame.material:
        used = {"M": "Ⓜ", "L": "Ⓛ", None: "no modifier"}[record.material]
        yield f"the report used {used} where the spec has {subject.requirement}"


def objection(subject: Subject, record: Record, found: Match) -> str | None:
    """Why the report's value is not one of this requirement."""
    length = record.unit != "deg" and record.kind != "angle" and (subject.frame or subject.size)
    if length and record.unit not in ("", *MILLIMETRES) and not keeps_unit(found.member):
        return f"the report gives it in {record.unit[:20]}, which is no known length"
    (_, ours), (_, theirs) = _limits(subject, record, found.scale)
    ratio = abs(ours / theirs) if ours and theirs else 1
    if length and not record.unit and 0.75 < max(ratio, 1 / ratio) / MILLIMETRES["in"] < 1.35:
        return "the report states no unit, and seems not to be in the spec's: give --units"
    if subject.demand and max(ratio, 1 / ratio) > _OTHER_UNIT:
        return "the report's limit suggests another unit of texture than the spec's"
    if not (frame := subject.frame):
        return None
    wanted = [datum.label for datum in frame.datum_features]
    used = [each[0] for datum in record.datums for each in datum.split("-")]
    if used and wanted and used != wanted and "DATUMS NOT REPORTED" not in frame.indications:
        return f"the report measured it from {' '.join(record.datums)}, not the spec's datums"
    shifts = "SHIFTED" in frame.indications or any(d.material for d in frame.datum_features)
    movable = any("(" in datum for datum in record.datums)
    if (record.shifted or movable) and wanted and not shifts:
        return "the report's value has a datum shift or a best fit in it, and the spec allows none"
    if record.axis_count == 1 and frame.zone.shape:
        return "the report measured it along one axis, and the spec's zone is round"
    return None
