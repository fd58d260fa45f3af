"""Pairs what other software reported, and what a reader withheld, with fcfc's own requirements."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from fcfc.check.partition.comparing import NO_VALUE_OTHER_LIMITS, other_limits
from fcfc.check.partition.names import Names, Unmatched
from fcfc.check.partition.tables.rows import Rows
from fcfc.check.results import PASS, Series, Subject
from fcfc.geometry.arrays import Mask
from fcfc.measurements import MICROMETRES, MILLIMETRES, Measurements, Reported, Withheld
from fcfc.syntax.wording import listed, trimmed

_ROUNDED = 0.001  # mm, by which a converted offset may differ
_OTHER_ZONE = "the report's zone lies otherwise about the surface than the spec's"


class Audit(NamedTuple):
    reported: dict[Subject, dict[int, Reported]]  # by part, in the spec's unit
    withheld: dict[Subject, list[tuple[Mask, Withheld]]]  # the parts whose results are unchecked
    doubted: Mask  # the parts that cannot pass, for a cause that is no one requirement's


def audit(data: Measurements, names: Names, rows: Rows, units: str, remarks: list[str]) -> Audit:
    """Adds to `remarks` the limits that differ, and the doubts that are no one requirement's."""
    found = Audit({}, {}, np.zeros(len(rows.part_names), bool))
    if not (data.reported or data.withheld):
        return found
    index = {name: number for number, name in enumerate(rows.part_names)}
    withheld = list(data.withheld)
    differences: dict[str, None] = {}
    for each in (each for each in data.reported if each.part in index):
        try:
            member = names.member(each.feature)
            subjects, chosen = names.requirements(member, each.characteristic)
        except Unmatched:
            if each.verdict == "fail":
                why = f"the {each.characteristic} of {each.feature} is reported to fail"
                withheld.append(Withheld(f"{why}, and is not in the spec", each.part))
            continue
        subject = subjects[chosen or 0]
        angular = subject.size and subject.size.angular
        sizes = MICROMETRES if subject.demand else MILLIMETRES
        scale = sizes[each.unit] / sizes[units] if each.unit in sizes and not angular else 1
        notes = tuple(other_limits(subject, each.limits, scale, units)) if each.limits else ()
        differences |= {f"{subject.feature}: {note}": None for note in notes}
        each = evolve(each, value=each.value and each.value * scale, notes=each.notes + notes)
        objections = []
        if notes and each.value is None:
            objections.append(NO_VALUE_OTHER_LIMITS)
        if subject.frame and each.offset is not None:
            moved = abs(float(subject.frame.offset or 0) - each.offset * scale)
            if moved > _ROUNDED / MILLIMETRES[units]:
                objections.append(_OTHER_ZONE)
        if not each.recomputed:
            withheld += (
                Withheld(o, each.part, each.feature, each.characteristic) for o in objections
            )
        found.reported.setdefault(subject, {}).setdefault(index[each.part], each)
    remarks += differences
    for doubt in withheld:
        mask = _parts_of(doubt, rows, index)
        for subject in (subjects := _subjects_of(doubt, names)):
            found.withheld.setdefault(subject, []).append((mask, doubt))
        if not subjects and mask.any():
            found.doubted[mask] = True
            remarks.append(f"part {doubt.part}: {doubt.why}" if doubt.part else doubt.why)
    return found


def _parts_of(doubt: Withheld, rows: Rows, index: dict[str, int]) -> Mask:
    mask = np.zeros(len(rows.part_names), bool)
    if doubt.part in index:
        mask[index[doubt.part or ""]] = True
        return mask
    own = rows.each_row([table.source.startswith(doubt.source or "") for table in rows.tables])
    mask[rows.part[own > 0] if own.any() else slice(None)] = True
    return mask


def _subjects_of(doubt: Withheld, names: Names) -> list[Subject]:
    """Empty where it is the whole part's: a doubt about a datum feature, or an unknown one."""
    members = names.family(doubt.feature) if doubt.feature else []
    if doubt.as_datum:
        features = {member.feature for member in members}
        return [
            subject
            for member in names.members
            for subject in names.subjects(member)
            if member in members
            or (subject.frame and any(d.feature in features for d in subject.frame.datum_features))
        ]
    if doubt.characteristic is None:
        if any(member.feature.node.label for member in members) and not doubt.may_fail:
            return []
        return [subject for member in members for subject in names.subjects(member)]
    try:
        each = [names.requirements(member, doubt.characteristic) for member in members]
    except Unmatched:
        return []
    return [s for own, chosen in each for s in (own if chosen is None else [own[chosen]])]


def overturned(series: Sequence[Series], found: Audit, parts: Sequence[str]) -> Iterator[str]:
    """A remark for each requirement that a report rejects and fcfc passes, with the cause."""
    for each in series:
        reported = found.reported.get(each.subject, {})
        rejected = [part for part, said in reported.items() if said.verdict == "fail"]
        if not (good := [part for part in rejected if each.verdicts[part] == PASS]):
            continue
        result, causes = each.details.result(good[0]), []
        if result.bonus and (result.margin or 0) < result.bonus:
            causes.append(f"a bonus of {trimmed(result.bonus, 4)}")
        if (shift := result.datum_shift) and (any(shift.translation) or shift.rotation):
            causes.append("datum shift")
        how = f"with {' and '.join(causes)}" if causes else "to the spec"
        what = f"{each.subject.feature} {each.subject.requirement}"
        which = listed([parts[part] for part in good])
        yield f"part {which}: the report rejects {what}, which is good {how}"
