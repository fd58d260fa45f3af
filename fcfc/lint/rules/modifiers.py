"""Modifiers: which go together, where each belongs, and in what order."""

from itertools import pairwise

from fcfc.lint import fixes
from fcfc.lint.facts import written_rows
from fcfc.lint.registry import ERROR, NOTE, SECOND_HAND, WARNING, Finding, Findings, rule
from fcfc.lint.wording import characteristic, symbol
from fcfc.model.features import indications
from fcfc.model.resolved import Frame, Spec
from fcfc.standards.characteristics import FORM, LOCATION, ORIENTATION, PROFILE, RUNOUT
from fcfc.standards.characteristics import Characteristic as C
from fcfc.standards.editions import ISO
from fcfc.syntax import tree

#: Of each group, one zone, datum or size takes at most one.
_EXCLUSIVE = {
    name: group
    for group in ("M L S", "CZ SZ CZR", "UZ U", "C G N T X", "E I", "LP LS GG GX GN GC CC CA CV")
    for name in group.split()
}
_OPPOSED = (
    ("SEP REQT", "SIM"),
    (("MINOR DIA", "LD"), ("MAJOR DIA", "MD", "PITCH DIA", "PD")),
    (("MAJOR DIA", "MD"), ("PITCH DIA", "PD")),
)


@rule("modifier-conflict", ERROR, essential=True)
def modifier_conflict(spec: Spec) -> Findings:
    """Modifiers that exclude each other cannot stand together, nor can one stand twice.

    Wrong: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ SZ M A B
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B
    """
    for feature in spec.features:
        for size in feature.node.sizes:
            yield from _clashes(size.marks)
    for row in written_rows(spec):
        yield from _clashes(row.zone.marks)
        for datum in row.datums:
            for member in datum.members:
                if member.marks or datum.marks:
                    yield from _clashes(member.marks + datum.marks)
        if row.adjacent:
            yield from _opposed(row)


def _clashes(marks: tuple[tree.Mark, ...]) -> Findings:
    seen: dict[str, tree.Mark] = {}
    for mark in sorted(marks, key=lambda mark: mark.span) if len(marks) > 1 else ():
        first = seen.setdefault(_EXCLUSIVE.get(mark.name, mark.name), mark)
        if first is not mark:
            how = "is given twice" if first == mark else f"contradicts {symbol(first)}"
            yield Finding(mark.span, f"{symbol(mark)} {how}", "keep one")


def _opposed(row: tree.Row) -> Findings:
    words, span = sorted(indications(row)), row.adjacent[-1].span
    if row.zone.mark("SZ") and "COMMON ZONE" in words:
        yield Finding(span, "COMMON ZONE contradicts SZ", "keep one")
    for one, other in _OPPOSED:
        first, second = ([word for word in words if word.startswith(s)] for s in (one, other))
        if first and second:
            yield Finding(span, f"{second[0]} contradicts {first[0]}", "keep one")
            return


_NOT_ON_DATUMS = ("A", "C", "G", "N", "T", "X", "U")
_ONLY_WITH = {
    "U": (PROFILE, "a profile"),
    "UZ": (PROFILE | {C.POSITION}, "a profile, or the position of a plane"),
    "P": (ORIENTATION | LOCATION, "orientation or location"),
    "T": (frozenset(C) - FORM, "frames other than form"),
    **dict.fromkeys(("OZ", "VA", "><"), (frozenset(C) - FORM - RUNOUT, "profile or location")),
}


@rule(
    "modifier-misplaced",
    ERROR,
    SECOND_HAND,
    "ISO 1101",
    essential=True,
    on=[*_ONLY_WITH, *_NOT_ON_DATUMS],
)
def modifier_misplaced(frame: Frame, spec: Spec) -> Findings:
    """Each modifier has its place: Ⓤ on a profile, Ⓟ on orientation or location, Ⓣ on no datum.

    Wrong: FLAT 0.1 (P)25
    Right: PERP ⌀0.1 (P)25 A
    """
    for mark in frame.zone.marks:
        if mark.name in _ONLY_WITH and frame.characteristic not in _ONLY_WITH[mark.name][0]:
            message = f"{symbol(mark.name)} has no meaning for {characteristic(frame)}"
            yield Finding(mark.span, message, f"it goes with {_ONLY_WITH[mark.name][1]}")
    for mark in frame.row.datum_marks:
        if mark.name in _NOT_ON_DATUMS:
            message = f"{symbol(mark.name)} has no meaning on a datum"
            yield Finding(mark.span, message, "it belongs in the zone section")


@rule(
    "modifier-value",
    ERROR,
    SECOND_HAND,
    "ISO 1101; ASME Y14.5",
    essential=True,
    on=["U", "MAX", "P", "/", "[]"],
)
def modifier_value(frame: Frame, spec: Spec) -> Findings:
    """The number after Ⓤ is a part of the tolerance, MAX is at least all of it, and no length is 0.

    Wrong: standard ASME Y14.5-2018
           PROF 0.5 (U)0.8 A B C
    Right: standard ASME Y14.5-2018
           PROF 0.5 (U)0.3 A B C
    """
    tolerance = frame.tolerance
    for mark in frame.zone.marks:
        if mark.value is None:
            if mark.name == "U":
                message = "Ⓤ needs the part of the tolerance that adds material"
                yield Finding(mark.span, message, "write it after the symbol, as in Ⓤ0.3")
        elif mark.name == "U" and tolerance is not None and mark.value.value > tolerance:
            yield Finding(mark.span, f"{symbol(mark)} is more than the whole tolerance")
        elif mark.name == "MAX" and tolerance is not None and mark.value.value < tolerance:
            yield Finding(mark.span, f"{symbol(mark)} is less than the tolerance that it caps")
        elif mark.name in ("P", "/", "[]") and 0 in (mark.value.value, mark.by and mark.by.value):
            yield Finding(mark.span, "this length must be greater than zero")


@rule("projection-needs-length", WARNING, SECOND_HAND, "ISO 1101", on=["P"])
def projection_needs_length(frame: Frame, spec: Spec) -> Findings:
    """A drawing may dimension a projected zone in a view; a spec has only the frame.

    Wrong: POS ⌀0.2 (P) A B C
    Right: POS ⌀0.2 (P)25 A B C
    """
    if (mark := frame.zone.mark("P")) and mark.value is None:
        yield Finding(mark.span, "the projected length is not given", "write it as in Ⓟ25")


@rule("zone-order", NOTE, SECOND_HAND, "ISO 1101", editions=ISO, fixable=True)
def zone_order(frame: Frame, spec: Spec) -> Findings:
    """The zone section has a fixed order: CZ or SZ, offsets, Ⓟ, then Ⓜ or Ⓛ, Ⓡ and Ⓕ.

    Wrong: 4x hole ⌀12 +0.2/0; POS ⌀0.15 M CZ A B
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B
    """
    zone = frame.zone
    if len(zone.marks) < 2:
        return
    marks = [m for m in zone.marks if m.name not in ("/", "[]") and m.span.end <= zone.span.end]
    for first, second in pairwise(marks):
        if first.span > second.span:
            message = f"{symbol(first)} comes before {symbol(second)}"
            help = f"write {' '.join(map(symbol, marks))}"
            fix = fixes.reorder([m.span for m in marks]) if fixes.editable(frame) else None
            yield Finding(first.span, message, help, fix)
            return


@rule(
    "combination-after-datums", NOTE, SECOND_HAND, "ISO 1101", fixable=True, on=["CZ", "SZ", "CZR"]
)
def combination_after_datums(frame: Frame, spec: Spec) -> Findings:
    """CZ and SZ belong in the zone section. After the datums they are understood all the same.

    Wrong: 4x hole ⌀12 +0.2/0; POS ⌀0.15 M A B CZ
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B
    """
    zone = frame.zone
    mark = frame.combination and zone.mark("CZ", "SZ", "CZR")
    if mark and mark.span.start >= zone.span.end:
        later = [each.span.start for each in zone.marks if each.rank > mark.rank]
        fix = fixes.move(mark.span, zone.span, min([*later, zone.span.end]))
        message = f"{mark.name} belongs in the zone section"
        yield Finding(mark.span, message, None, fix if fixes.editable(frame) else None)
