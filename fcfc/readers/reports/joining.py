"""Puts together what a report gives apart: limits from tolerances, and a frame with its feature."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from attrs import evolve

from fcfc.records import Record
from fcfc.standards.characteristics import PROFILE, Characteristic

NO_NOMINAL = "it has tolerances and no nominal: give one, even if 0"
NOT_APPLIED = "it lies beyond a limit that the file gives and does not apply"


def toleranced(record: Record, minus: Decimal | None, plus: Decimal | None) -> Record:
    """With limits from signed deviations. Of a frame, `plus` is the tolerance; but a profile or
    a nonzero nominal with a negative deviation is a signed length."""
    if isinstance(record.kind, Characteristic):
        signed = minus and minus < 0 and (record.kind in PROFILE or record.nominal)
        if not signed:
            return evolve(record, nominal=None, upper=plus)
        record = evolve(record, kind="size")
    lower, upper = (None if x is None else (record.nominal or 0) + x for x in (minus, plus))
    return evolve(record, lower=lower, upper=upper)


def passes_beyond(record: Record, lower: Decimal | None, upper: Decimal | None) -> bool:
    """Whether a value that passes by its own limits lies beyond these."""
    beyond = evolve(record, lower=lower, upper=upper, verdict=None, bonus=None).failing
    return beyond and not (record.failing or evolve(record, verdict=None).failing)


def doubted_beyond(record: Record, lower: Decimal | None, upper: Decimal | None) -> Record:
    """Doubts a passing value beyond limits that the file gives and does not apply."""
    if record.doubt or not passes_beyond(record, lower, upper):
        return record
    return evolve(record, doubt=NOT_APPLIED)


def with_coordinates(position: Record, coordinates: Iterable[Record]) -> Record:
    known = {c.kind: c for c in coordinates if c.nominal is not None and c.value is not None}
    axes = (known.get("x"), known.get("y"), known.get("z"))
    if not any(axes):
        return position
    x0, y0, z0 = (float(each.nominal or 0) if each else None for each in axes)
    x, y, z = (each.value if each else None for each in axes)
    return evolve(position, nominal_place=(x0, y0, z0), measured_place=(x, y, z))


def join_by_feature(records: Sequence[Record]) -> list[Record]:
    """A frame under Ⓜ or Ⓛ takes its feature's one diameter, and a position its two coordinates."""
    features: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, record in enumerate(records):
        if record.feature:
            features[record.part, record.feature].append(index)
    found = dict(enumerate(records))
    for own in features.values():
        sizes = [n for n in own if records[n].kind == "diameter" and records[n].has_limits]
        axes = [records[n] for n in own if records[n].kind in ("x", "y", "z")]
        positions = [n for n in own if records[n].kind is Characteristic.POSITION]
        if len(positions) == 1 and len({each.kind for each in axes}) == 2:
            found[positions[0]] = with_coordinates(records[positions[0]], axes)
        for n in own:
            if len(sizes) == 1 and records[n].material and records[n].has_limits:
                found[n] = evolve(found[n], size=records[sizes[0]])
                found.pop(sizes[0], None)
    return list(found.values())
