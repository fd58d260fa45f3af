"""Notation that one edition has and another lacks."""

from collections.abc import Collection, Iterator

from fcfc.lint import fixes
from fcfc.lint.facts import written_rows
from fcfc.lint.registry import ERROR, NOTE, SECOND_HAND, WARNING, Finding, Findings, rule
from fcfc.lint.wording import characteristic, symbol
from fcfc.model.resolved import Frame, Shape, Spec
from fcfc.standards.characteristics import Characteristic
from fcfc.standards.editions import (
    ALL,
    ASME,
    ASME_1973,
    ASME_1982,
    ASME_1994,
    ASME_2018,
    ISO,
    ISO_2021,
    Edition,
)
from fcfc.syntax import tree


def _asme(first: int, last: int = ASME_2018.year) -> tuple[Edition, ...]:
    return tuple(edition for edition in ASME if first <= edition.year <= last)


#: The editions that have each modifier. One that is not listed is in all.
_MARKS: dict[str, Collection[Edition]] = {
    **dict.fromkeys(("CZ", "SZ", "CZR", "UZ", "OZ", "VA", "><", "FILTER", *"ACEGNRX"), ISO),
    **dict.fromkeys(("[CF]", "[DV]", "[PT]", "[SL]", "[PL]", "[ACS]", "[ALS]"), ISO),
    **dict.fromkeys(("U", "I", "CF", "[BSC]", "[BASIC]", "[TRANSLATE]"), _asme(2009)),
    **dict.fromkeys("FT", ISO + _asme(1994)),
    "L": ISO + _asme(1982),
    "S": _asme(1973, 1994),
    "ST": _asme(1994),
    "MAX": ASME,
}
_BRACKETS = "virtual size in brackets"
_ZONE_BRACKETS, _DATUM_BRACKETS = (ISO_2021,), (ISO_2021, *_asme(2009))
_INSTEAD = {
    "S": "remove it: a frame with no modifier means the same",
    "E": "remove it: Rule #1 gives the envelope by default",
    "I": "remove it: ISO keeps size and form independent by default",
    "CZ": "remove it: a pattern is rigid by default",
    "U": "ISO offsets a zone with UZ",
    "UZ": "ASME offsets a zone with Ⓤ",
}

Notation = tuple[tree.Span, str, Collection[Edition], tree.Mark | None]


def _foreign(spec: Spec) -> Iterator[Notation]:
    """Whatever the edition lacks, with the editions that have it."""
    edition = spec.edition
    sized = (mark for f in spec.features for size in f.node.sizes for mark in size.marks)
    framed = (mark for row in written_rows(spec) for mark in (*row.zone.marks, *row.datum_marks))
    lacking = {name for name, editions in _MARKS.items() if edition not in editions}
    for mark in (*sized, *framed):
        if mark.name in lacking:
            name = mark.name if mark.name == "MAX" else symbol(mark.name)
            yield mark.span, name, _MARKS[mark.name], mark
    for frame in spec.frames:
        if frame.direct is not None and frame.material and edition not in _ZONE_BRACKETS:
            yield (frame.zone.mark("[]") or frame.zone).span, _BRACKETS, _ZONE_BRACKETS, None
        for mark in frame.row.datum_marks:
            if mark.name == "[]" and edition not in _DATUM_BRACKETS:
                yield mark.span, _BRACKETS, _DATUM_BRACKETS, None
        for each in frame.row.adjacent:
            if isinstance(each, tree.Indication) and each.text.startswith(("SIM", "SEP")):
                editions = ASME if "REQT" in each.text else (ISO_2021,)
                if edition not in editions:
                    yield each.span, each.text, editions, None


def _standard_not_shown(spec: Spec) -> bool:
    return spec.fragment and not spec.edition_stated


@rule("not-in-standard", ERROR, SECOND_HAND, "the edition in force", fixable=True)
def not_in_standard(spec: Spec) -> Findings:
    """A spec uses only the notation of its own edition.

    ASME dropped Ⓢ in 2009, and concentricity and symmetry in 2018. CZ, SZ, UZ, Ⓔ and Ⓡ are ISO's
    alone; Ⓤ, Ⓘ, MAX and SEP REQT are ASME's. SIM and the bracketed virtual size came into ISO 2692
    in 2021. Only Ⓢ can be fixed, by removing it.

    Wrong: standard ASME Y14.5-2018
           hole ⌀8 +0.1/0; POS ⌀0.2 (S) A B C
    Right: standard ASME Y14.5-2018
           hole ⌀8 +0.1/0; POS ⌀0.2 A B C
    """
    if _standard_not_shown(spec):
        return
    name, foreign = spec.edition.name, list(_foreign(spec))
    rfs = {mark.span for frame in spec.frames if foreign for mark in fixes.removable_rfs(frame)}
    for span, what, editions, mark in foreign:
        help = _INSTEAD.get(mark.name) if mark else None
        fix = fixes.remove(span) if span in rfs else None
        other = f"{next(iter(editions)).name} has it"
        yield Finding(span, f"{name} has no {what}", f"{help}; {other}" if help else other, fix)
    for frame in spec.frames if spec.edition == ASME_2018 else ():
        if frame.characteristic in (Characteristic.COAXIALITY, Characteristic.SYMMETRY):
            help = "use position or run-out; neither means quite the same"
            yield Finding(frame.node.symbol, f"{name} has no {characteristic(frame)}", help)


@rule("standard-unstated", NOTE)
def standard_unstated(spec: Spec) -> Findings:
    """A fragment that names no standard is read as ISO 2692:2021, even in ASME's notation.

    Wrong: PROF 0.5 (U)0.2 A B C
    Right: standard ASME Y14.5-2018
           PROF 0.5 (U)0.2 A B C
    """
    if not _standard_not_shown(spec):
        return
    for span, what, editions, _ in _foreign(spec):
        message = f"{what} is ASME notation, but the text is read as {spec.edition.name}"
        yield Finding(span, message, f"add a line such as `standard {next(iter(editions)).name}`")


@rule("position-needs-modifier", ERROR, SECOND_HAND, "ANSI Y14.5M-1982", editions=[ASME_1982])
def position_needs_modifier(frame: Frame, spec: Spec) -> Findings:
    """The 1982 edition had no default for position: before it MMC, and after it RFS.

    Wrong: standard ANSI Y14.5M-1982
           hole ⌀8 +0.1/0; POS ⌀0.2 A B C
    Right: standard ANSI Y14.5M-1982
           hole ⌀8 +0.1/0; POS ⌀0.2 (S) A B C
    """
    sized = frame.feature.of_size or frame.feature.shape is Shape.UNKNOWN
    marked = frame.zone.mark("M", "L", "S")
    if frame.characteristic is Characteristic.POSITION and sized and not marked:
        yield Finding(frame.zone.span, "position needs Ⓜ, Ⓛ or Ⓢ in this edition")


@rule(
    "rfs-redundant",
    NOTE,
    SECOND_HAND,
    "ASME Y14.5M-1994",
    editions=[ASME_1994],
    fixable=True,
    on=["S"],
)
def rfs_redundant(frame: Frame, spec: Spec) -> Findings:
    """Since 1994 a frame with no modifier applies regardless of feature size, so Ⓢ adds nothing.

    Wrong: standard ASME Y14.5M-1994
           POS ⌀0.2 (S) A B C
    Right: standard ASME Y14.5M-1994
           POS ⌀0.2 A B C
    """
    for mark in (*frame.zone.marks, *frame.row.datum_marks):
        if mark.name == "S":
            fix = fixes.remove(mark.span) if fixes.removable_rfs(frame) else None
            yield Finding(mark.span, "Ⓢ is the default", "remove it", fix)


@rule(
    "datums-before-tolerance",
    WARNING,
    SECOND_HAND,
    "ANSI Y14.5-1973",
    editions=[edition for edition in ALL if edition != ASME_1973],
)
def datums_before_tolerance(frame: Frame, spec: Spec) -> Findings:
    """Datums before the value mark a drawing from before 1982, when position implied MMC.

    Wrong: POS A B C .010 DIA
    Right: standard ANSI Y14.5-1973
           POS A B C .010 DIA
    """
    if frame.row.datums_first:
        yield Finding(
            frame.span,
            f"this order is from before 1982, but the frame is read as {spec.edition.name}",
            "for an old drawing say `standard ANSI Y14.5-1973`; else put the datums last",
        )
