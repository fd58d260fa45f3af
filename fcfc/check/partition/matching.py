"""Finds the requirement of a spec that a report's record is about, by name or by balloon."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fcfc.check.nominal import Member
from fcfc.check.partition.names import Names
from fcfc.check.results import Subject
from fcfc.measurements import MILLIMETRES, Filed
from fcfc.records import Record
from fcfc.standards.characteristics import Characteristic

AXES = ("x", "y", "z")
SAME_PLACE = 0.002  # mm. Nominals are printed to a micrometre, or to a ten-thousandth of an inch
_LIKE = 0.2  # a coordinate whose nominal is further from a size's than this share is not of it
_SAME = 1e-4  # as a share: converted units are rounded


class Match(NamedTuple):
    member: Member
    subject: Subject | None  # None for a coordinate that only places the member
    scale: float  # from the record's numbers to the subject's; negative for a signed coordinate
    off: float = 0.0  # how unlike their nominals or tolerances are, as a share


class Matcher:
    def __init__(self, names: Names, units: str) -> None:
        self._names, self._units = names, units
        self._known: dict[object, list[Match]] = {}

    def match(self, records: Sequence[Filed]) -> list[Match | None]:
        """One part's. Those that agree with a requirement choose first, and repeated names go to
        successive members. A requirement is shared only by records that state the same."""
        options = [self._options(filed) for filed in records]
        for own in _of_one_feature([filed.record for filed in records]):
            if there := self._drawn_there([(records[n].record, options[n]) for n in own]):
                for n in own:
                    options[n] = [e for e in options[n] if e.member in there] or options[n]
        found: list[Match | None] = [None] * len(records)
        taken: dict[object, object] = {}
        for n in sorted(range(len(records)), key=lambda n: options[n][0].off if options[n] else 0):
            record = records[n].record
            stated = (record.kind, record.nominal, record.upper)
            slots = [(each.subject or (each.member, record.kind), each) for each in options[n]]
            free = [(slot, each) for slot, each in slots if slot not in taken]
            again = [(s, e) for s, e in slots if s in taken and (taken[s] == stated or not e.off)]
            if best := min(free + again, key=lambda pair: pair[1].off, default=None):
                taken.setdefault(best[0], stated)
                found[n] = best[1]
        return found

    def _drawn_there(self, own: Sequence[tuple[Record, list[Match]]]) -> set[Member]:
        """The members of patterns that lie at every nominal coordinate of one measured feature.
        By itself, an x would go to any member of its column, and a diameter to any at all."""
        coordinates = [record for record, _ in own if _is_coordinate(record)]

        def lies_at(member: Member, record: Record) -> bool:
            axis = AXES.index(record.kind)
            off = float(record.nominal or 0) * self._scale(member, record) - member.origin[axis]
            counted = off * member.projector[axis, axis]  # a hole may be measured at any depth
            return bool(abs(counted) * member.millimetres < SAME_PLACE)

        members = {each.member for _, options in own for each in options}
        in_patterns = (m for m in members if m.located and m.feature.count > 1)
        return {m for m in in_patterns if all(lies_at(m, record) for record in coordinates)}

    def _options(self, filed: Filed) -> list[Match]:
        record = filed.record
        key = (filed.keys, record.kind, record.unit, record.nominal, record.lower, record.upper)
        if (known := self._known.get((key, record.nominal_place))) is None:
            own, *others = filed.keys
            exact = [m for m in self._names.family(own) if m.feature.title == own]
            every = (m for name in others for m in self._names.family(name))
            known = [each for m in exact for each in self.candidates(m, record)]
            if not known or known[0].off:
                known += [each for m in dict.fromkeys(every) for each in self.candidates(m, record)]
            known.sort(key=lambda each: each.off)
            self._known[key, record.nominal_place] = known
        return known

    def _scale(self, member: Member, record: Record) -> float:
        if record.unit not in MILLIMETRES or keeps_unit(member):
            return 1.0
        return MILLIMETRES[record.unit] / MILLIMETRES[self._units]

    def candidates(self, member: Member, record: Record) -> Iterator[Match]:
        own, scale = self._names.subjects(member), self._scale(member, record)
        texture = record.kind == "size" and (not member.feature.sizes or record.nominal is None)
        for subject in own:
            if record.kind == "attribute":
                if subject.demand or len(own) == 1:
                    yield Match(member, subject, 1.0)
            elif subject.frame:
                yield from _as_frame(member, subject, record, scale)
            elif subject.size:
                yield from _as_size(member, subject, record, scale)
            elif subject.demand and subject.demand.parameter and texture:
                yield Match(member, subject, 1.0)
        if _is_coordinate(record) and member.located:
            off = abs(float(record.nominal or 0) * scale - member.origin[AXES.index(record.kind)])
            if not any(s.size and s.size.quantity == record.kind for s in own):
                yield Match(member, None, scale, _share(off, 1 / member.millimetres))


def _is_coordinate(record: Record) -> bool:
    return record.kind in AXES and record.nominal is not None


def _of_one_feature(records: Sequence[Record]) -> Iterator[list[int]]:
    """The indices of each set of records that give one feature's coordinates, once. They share
    its name; or, where that stands for several places, their own."""
    by_feature, by_name = defaultdict(list), defaultdict(list)
    for n, record in enumerate(records):
        by_feature[record.feature or record.name].append(n)
        by_name[record.feature, record.name].append(n)
    for own in (*by_feature.values(), *by_name.values()):
        axes = [records[n].kind for n in own if _is_coordinate(records[n])]
        if len(axes) == len(set(axes)) > 1:
            yield own


def keeps_unit(member: Member) -> bool:
    """A report's own spec keeps numbers of another unit as they are, and notes that."""
    node = member.feature.node
    notes = [*node.notes, *(a for f in node.frames for row in f.rows for a in row.adjacent)]
    return any(note.words.startswith("UNIT ") for note in notes)


def _share(off: float, of: float) -> float:
    share = abs(off) / max(abs(of), 1e-9)
    return share if share > _SAME else 0.0


def _as_frame(member: Member, subject: Subject, record: Record, scale: float) -> Iterator[Match]:
    """A value of no stated kind that has only an upper limit may be any frame's."""
    assert subject.frame
    unnamed = record.kind == "size" and not (record.nominal or record.lower) and record.upper
    ours, theirs = float(subject.frame.tolerance or 0), float(record.upper or 0) * scale
    off = _share(ours - theirs, max(ours, theirs))
    if record.nominal_place and member.located and member.feature.count > 1:
        apart = np.array(record.nominal_place, float) * scale - member.origin
        off += round(float(np.sqrt(np.nansum(apart**2))) * member.millimetres, 2)
    alone = not member.feature.sizes and len(member.feature.node.frames) == 1
    if subject.characteristic == record.kind or (unnamed and (alone or not off)):
        yield Match(member, subject, scale, off)


def _as_size(member: Member, subject: Subject, record: Record, scale: float) -> Iterator[Match]:
    size = subject.size
    assert size
    prefix = size.node.prefix if size.node else "⌀"
    plain = size.quantity == "size" and not prefix and not member.feature.of_size
    unnamed = record.kind == "size" and not record.unit
    if isinstance(record.kind, Characteristic):
        return
    if size.angular != (record.kind == "angle" or record.unit == "deg") and not unnamed:
        return
    coordinate = record.kind in AXES or subject.characteristic == "coordinate"
    if coordinate and size.quantity != record.kind and not (plain or size.quantity == "depth"):
        return
    scale = 1.0 if size.angular else scale
    scale *= 2 if prefix.endswith("⌀") and record.kind == "radius" else 1
    scale /= 2 if prefix.endswith("R") and record.kind == "diameter" else 1
    ours = [float(x) for x in (size.nominal, size.lower, size.upper) if x is not None]
    theirs = [float(x) for x in (record.nominal, record.lower, record.upper) if x is not None]
    if not (ours and theirs):
        if not coordinate:
            yield Match(member, subject, scale, _LIKE)
        return
    if record.kind in AXES and size.quantity != record.kind and max(theirs) < 0 <= min(ours):
        scale = -scale  # a drawing gives the distance, whichever way the axis runs
    scaled = [x * scale for x in theirs]
    gap = max(min(scaled) - max(ours), min(ours) - max(scaled), 0)
    off = _share(gap, max(map(abs, ours)))
    alone = len(member.feature.sizes) == 1 and not coordinate and (plain or record.kind != "size")
    if off <= _LIKE or alone or len(member.feature.node.frames) + len(member.feature.sizes) == 1:
        unlike = _share(abs(scaled[0] - ours[0]) + abs(max(scaled) - max(ours)), ours[0] or 1)
        if off <= _LIKE or not coordinate:
            yield Match(member, subject, scale, off + min(unlike, 1) * _SAME)
