"""Turns a report's records into table rows of the spec's features, and what was reported."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import PurePath

from attrs import evolve

from fcfc.check.nominal import Member
from fcfc.check.partition import comparing, placing
from fcfc.check.partition.matching import AXES, Match, Matcher
from fcfc.check.partition.names import Names
from fcfc.check.results import Subject
from fcfc.errors import DataError
from fcfc.measurements import Filed, Measurements, Reported, TableBuilder, Withheld
from fcfc.model.resolved import Spec
from fcfc.records import Record
from fcfc.syntax.wording import listed

Pair = tuple[Record, Match]


def records_as_tables(data: Measurements, names: Names, spec: Spec) -> Measurements:
    """The same measurements, with their records turned into tables."""
    if not data.records:
        return data
    parts: dict[tuple[str, str], list[Filed]] = defaultdict(list)
    for filed in dict.fromkeys(data.records):  # files that belong together each give all of theirs
        parts[filed.source, filed.record.part].append(filed)
    tables, seen = _Tables(names, spec), Counter[str]()
    several, serials = len({source for source, _ in parts}) > 1, Counter(s for _, s in parts)
    for (source, serial), records in parts.items():
        part = serial or "1"
        if several and (not serial or serials[serial] > 1):
            part = f"{PurePath(source).stem} {serial}".strip()
        seen[part] += 1
        tables.add_part(source, part + f" ({seen[part]})" * (seen[part] > 1), records)
    return evolve(data, records=()) + tables.measurements()


class _Tables:
    def __init__(self, names: Names, spec: Spec) -> None:
        self._names, self._units = names, spec.units
        self._matcher = Matcher(names, spec.units)
        self._requirements = [(m, subject) for m in names.members for subject in names.subjects(m)]
        self._tables: dict[str, TableBuilder] = defaultdict(TableBuilder)
        self._reported: list[Reported] = []
        self._withheld: list[Withheld] = []
        self._remarks: dict[str, None] = {}
        self._unmatched: dict[str, None] = {}
        self._covered: set[Subject] = set()
        self._matched = False

    def measurements(self) -> Measurements:
        theirs = listed(list(self._unmatched))
        if not self._matched:
            raise DataError(
                f"nothing in the report matches the spec by name or balloon, and kind: it has "
                f"{theirs}, and the spec has {listed([m.name for m in self._names.members])}; "
                "map them with --feature THEIRS=OURS"
            )
        remarks = list(self._remarks)
        if self._unmatched:
            remarks.append(f"in the report, and not in the spec: {theirs}")
        every = (subject for _, subject in self._requirements)
        if left := [f"{s.feature} {s.requirement}" for s in every if s not in self._covered]:
            remarks.append(f"the report gives no value for {listed(left)}")
        tables = tuple(rows.table(source) for source, rows in self._tables.items())
        return Measurements(
            tables, tuple(remarks), tuple(self._reported), (), tuple(self._withheld)
        )

    def add_part(self, source: str, part: str, records: Sequence[Filed]) -> None:
        coordinates: dict[Member, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        by_subject: dict[Subject, list[Pair]] = defaultdict(list)
        strays: list[Record] = []
        for filed, found in self._matches(records):
            record = filed.record
            if found is None:
                strays.append(record)
                continue
            self._matched = True
            record = self._doubted(record, found)
            if record.kind in AXES and record.usable and placing.in_place(record, found):
                coordinates[found.member][record.kind].append((record.value or 0) * found.scale)
            if found.subject:
                by_subject[found.subject] += _readings(found.subject, record, found)
            elif record.failing:
                strays.append(record)
        self._not_in_spec(part, strays)
        places = {member: placing.furthest(member, own) for member, own in coordinates.items()}
        worst = {subject: _worst(subject, own) for subject, own in by_subject.items()}
        sizes: dict[Member, float] = {
            found.member: (record.value or 0) * found.scale
            for subject, (record, found) in worst.items()
            if subject.size and subject.size.quantity == found.member.quantity and record.usable
        }
        for subject, (_, found) in worst.items():  # the sizes say whose bonus will count
            if subject.frame and (subject.frame.virtual_size is None or found.member not in sizes):
                worst[subject] = _worst(subject, by_subject[subject], with_bonus=True)
        gauged = placing.gauged(self._names, self._matcher, worst, places, sizes)
        rows = self._tables[source]
        rows.name_part(part)
        for member, place in places.items():
            rows.add(0, part, member.name, **place, size=sizes.get(member))
            own = self._names.subjects(member)
            self._covered |= {each for each in own if each.characteristic == "position"}
        for subject, own_pairs in by_subject.items():
            self._add(rows, part, subject, own_pairs, worst[subject], subject in gauged)
        if not rows:  # a file that gives nothing must still count as a part
            for member, subject in self._requirements[:1]:
                rows.add(0, part, member.name, self._names.label(member, subject), value=math.nan)

    def _doubted(self, record: Record, found: Match) -> Record:
        """A doubt of its limits is one of its result, where the spec has those same limits."""
        if record.doubt or not (record.doubt_of_limits and found.subject):
            return record
        scale = _scale(found.subject, record, found)
        settled = any(comparing.other_limits(found.subject, record, scale, self._units))
        return record if settled else evolve(record, doubt=record.doubt_of_limits)

    def _matches(self, records: Sequence[Filed]) -> list[tuple[Filed, Match | None]]:
        """A frame's size is its member's; where that has none, it is sought by its own names."""
        pairs: list[tuple[Filed, Match | None]] = []
        apart = []
        for filed, found in zip(records, self._matcher.match(records), strict=True):
            pairs.append((filed, found))
            if size := filed.record.size:
                own = self._matcher.candidates(found.member, size) if found else ()
                best = min(own, key=lambda each: each.off, default=None)
                keys = (*filed.keys, size.name, *size.balloons)
                if best:
                    pairs.append((evolve(filed, record=size), best))
                else:
                    apart.append(Filed(filed.source, keys, size))
        return pairs + list(zip(apart, self._matcher.match(apart), strict=True))

    def _not_in_spec(self, part: str, records: Sequence[Record]) -> None:
        named = [(r.name + f" {r.kind.upper()}" * (r.kind in AXES), r) for r in records]
        self._unmatched |= {name: None for name, r in named if r.is_requirement}
        if failing := list({name: None for name, record in named if record.failing}):
            why = f"the report fails what is not in the spec: {listed(failing)}"
            self._withheld.append(Withheld(why, part))

    def _add(
        self,
        rows: TableBuilder,
        part: str,
        subject: Subject,
        pairs: Sequence[Pair],
        worst: Pair,
        gauged: bool,
    ) -> None:
        """One requirement, by its worst record. If `gauged`, its coordinates are judged instead."""
        record, found = worst
        member, label = found.member, self._names.label(found.member, subject)
        scale = _scale(subject, record, found)
        notes = list(comparing.other_limits(subject, record, scale, self._units))
        self._remarks |= {f"{member.feature.title}: {note}": None for note in notes}
        why = record.doubt or comparing.objection(subject, record, found)
        if notes and record.value is None and record.verdict:
            why = why or comparing.NO_VALUE_OTHER_LIMITS
        if why := why or (None if gauged else placing.elsewhere(record, found)):
            self._withheld.append(Withheld(why, part, member.name, label))
        value = comparing.judged_value(record)
        readings = [(each.value or 0) * match.scale for each, match in pairs if each.usable]
        row = (0, part, member.name, label)
        if value is None or record.kind == "attribute":
            if record.verdict:
                rows.add(*row, conforms=float(record.verdict == "pass"))
        elif subject.size and readings and not gauged:
            rows.add_readings(*row, readings)
        elif not gauged:
            bonus = comparing.bonus(subject, record)
            rows.add(*row, value=value * scale, bonus=bonus and bonus * scale)
        if value is not None or record.verdict or why:
            self._covered.add(subject)
        if _in_radii(subject):
            notes.append("the value and its tolerance are radii")
        faults = list(comparing.contradictions(record, scale))
        recomputed = comparing.recomputed(record) is not None
        self._reported.append(
            Reported(
                part=part,
                feature=member.name,
                characteristic=label,
                value=None if record.value is None else record.value * scale,
                verdict=record.verdict,
                unit=self._units,
                notes=(*notes, *faults),
                places=_places(record, found.scale),
                recomputed=recomputed,
                confirmed=not faults if faults or recomputed else None,
            )
        )


def _in_radii(subject: Subject) -> bool:
    return subject.frame is not None and "RADIAL" in subject.frame.indications


def _scale(subject: Subject, record: Record, found: Match) -> float:
    """From the record's value to the subject's: a radial position is doubled."""
    return found.scale * (2 if record.radial and not _in_radii(subject) else 1)


def _readings(subject: Subject, record: Record, found: Match) -> list[Pair]:
    """A record once for each of its values."""
    others = list(record.others)
    if record.extreme is not None and _excess(subject, record.extreme * found.scale) > 0:
        others.append(record.extreme)
    return [(record, found), *((evolve(record, value=value), found) for value in others)]


def _places(record: Record, scale: float) -> tuple[tuple[str, float, float], ...]:
    axes = zip(AXES, record.nominal_place or (), record.measured_place or (), strict=False)
    return tuple((x, a * scale, b * scale) for x, a, b in axes if a is not None and b is not None)


def _excess(subject: Subject, value: float) -> float:
    """How far a size lies beyond its limits; of anything else, the value itself."""
    lower, upper = (subject.size.lower, subject.size.upper) if subject.size else (None, 0)
    limits = ((-1, lower), (1, upper))
    return max((sign * (value - float(x)) for sign, x in limits if x is not None), default=0)


def _worst(subject: Subject, pairs: Sequence[Pair], with_bonus: bool = False) -> Pair:
    """Of several reports of one requirement, by the values that would be judged. They count
    `with_bonus` of their own where the spec cannot work out one for them all."""

    def badness(pair: Pair) -> tuple[bool, bool, float]:
        record, found = pair
        if (value := comparing.judged_value(record)) is None:
            return bool(record.doubt), record.verdict == "fail", math.inf
        if with_bonus:
            value -= comparing.bonus(subject, record) or 0
        return bool(record.doubt), True, _excess(subject, value * _scale(subject, record, found))

    return max(pairs, key=badness)
