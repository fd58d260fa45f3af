"""From an older edition to a newer one of the same family."""

from collections import defaultdict

from attrs import evolve

from fcfc.convert.decisions import NAME_THE_DATUMS, asking
from fcfc.convert.draft import (
    Draft,
    Steps,
    datum_marked,
    datums_without,
    decision,
    indicated,
    same,
    zone_marked,
)
from fcfc.convert.spelling import TRAILING_DIA
from fcfc.model.freedoms import after_each, locks
from fcfc.model.graph import sim_labels
from fcfc.model.resolved import DatumFeature, Frame, Shape
from fcfc.standards.characteristics import LOCATION, Characteristic
from fcfc.syntax.printer import print_datum, print_frame

_COMBINING_WORDS = ("COMMON ZONE", "CZ", "SZ")


def standard_lines(draft: Draft) -> Steps:
    for line in draft.spec.tree.settings:
        if line.keyword == "standard":
            reason = "the edition's name; each difference that it makes is listed on its own"
            yield same(line, evolve(line, value=draft.target.name), reason)


def notation_of_1973(draft: Draft) -> Steps:
    """Writing a node anew is what puts it in today's order."""
    dia_first = "⌀ before the value replaces DIA after it"
    for feature in draft.spec.features:
        for size in feature.node.sizes:
            if TRAILING_DIA.search(draft.text, size.nominal.span.start, size.span.end):
                yield same(size, evolve(draft[size]), dia_first)
    for frame in draft.spec.frames:
        if frame.row.datums_first:
            yield same(frame.row, evolve(draft[frame.row]), "the datums now follow the tolerance")
        if frame.zone.trailing_dia:
            yield same(frame.row, evolve(draft[frame.row]), dia_first)


def implied_mmc(draft: Draft) -> Steps:
    # A frame written from a ± location, before the edition was named, never had a bonus.
    ours = asking(draft.spec.tree, NAME_THE_DATUMS)
    for frame in draft.spec.frames:
        if frame.span.line in ours and frame.node is frame.feature.node.frames[0]:
            continue
        if frame.implied:
            reason = "position with no modifier meant MMC before 1982, so Ⓜ is written out"
            yield same(frame.row, zone_marked(draft[frame.row], "M"), reason)
        for member in frame.datum_features:
            if member.implied:
                reason = f"datum {member.label} is a feature of size, so it was at MMC by default"
                yield same(frame.row, datum_marked(draft[frame.row], member.label, "M"), reason)
        unknown = [
            member.label
            for member in _unmarked_datums(frame)
            if member.feature is None or member.feature.shape is Shape.UNKNOWN
        ]
        if unknown:
            yield decision(
                frame.row,
                "a datum feature of size was at MMC by default, and the text does not say which "
                f"of {', '.join(unknown)} is one: add Ⓜ to each that is",
            )


def modifier_required(draft: Draft) -> Steps:
    """In 1982 there was no default, and the editions on either side have opposite ones."""
    for frame in draft.spec.frames:
        bare = [m.label for m in _unmarked_datums(frame) if m.feature and m.feature.of_size]
        if bare:
            yield decision(
                frame.row,
                f"datum {', '.join(bare)} needed a modifier in 1982 and has none; it now reads as "
                "regardless of size: add Ⓜ if MMC was meant",
            )


def _unmarked_datums(frame: Frame) -> list[DatumFeature]:
    if frame.characteristic is not Characteristic.POSITION:
        return []
    return [
        member
        for datum in frame.datums
        for member in datum.members
        if not (member.node.mark("M", "L", "S") or datum.node.mark("M", "L", "S"))
    ]


def regardless_of_size(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        row = draft[frame.row]
        if (new := datums_without(zone_marked(row, less=("S",)), "S")) != row:
            yield same(frame.row, new, "Ⓢ is gone: no modifier now means regardless of size")


def median_plane_straightness(draft: Draft) -> Steps:
    """Only on a slot or a tab: a bare size could be a diameter. A unit length is not an area."""
    for frame in draft.spec.frames if draft.spec.edition.year < 2009 else ():
        straight = frame.characteristic is Characteristic.STRAIGHTNESS
        plain = len(frame.node.rows) == 1 and not (frame.zone.shape or frame.zone.mark("/"))
        if straight and plain and frame.feature.kind in ("slot", "tab"):
            flatness = evolve(draft[frame.node], characteristic=Characteristic.FLATNESS)
            reason = "straightness of a median plane has been called flatness since 2009"
            yield same(frame.node, flatness, reason)


def concentricity_and_symmetry(draft: Draft) -> Steps:
    """The frame stays, so that the spec cannot be used to check parts until someone chooses."""
    names = {Characteristic.COAXIALITY: "concentricity", Characteristic.SYMMETRY: "symmetry"}
    for frame in draft.spec.frames:
        if frame.characteristic in names:
            rows = (draft[frame.row],)
            proposal = evolve(frame.node, characteristic=Characteristic.POSITION, rows=rows)
            runout = "; run-out is the stricter choice" * bool(frame.zone.shape == "⌀")
            yield decision(
                frame.row,
                f"{draft.target.name} has no {names[frame.characteristic]}. Proposed: "
                f"{print_frame(proposal)}, which bounds the mating envelope and not the median "
                f"points, so a lopsided feature that failed may pass{runout}",
            )


def common_zone(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        if frame.combination and not frame.zone.mark("CZ", "SZ", "CZR"):
            row = indicated(draft[frame.row], less=_COMBINING_WORDS.__contains__)
            reason = f"{frame.combination} in the zone section replaces the words beside the frame"
            yield same(frame.row, zone_marked(row, frame.combination), reason)


def zone_order(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        starts = [mark.span.start for mark in frame.zone.marks]
        if starts != sorted(starts) or max(starts, default=0) > frame.zone.span.end:
            reason = "the zone section's modifiers are put in the order of ISO 1101"
            yield same(frame.row, evolve(draft[frame.row]), reason)


def perhaps_simultaneous(draft: Draft) -> Steps:
    """Older ISO had no SIM, so the text cannot say whether one gauge was meant."""
    sharing: defaultdict[object, list[Frame]] = defaultdict(list)
    for frame in draft.spec.frames:
        if not sim_labels(frame) and _could_move(frame, draft):
            sharing[frame.datum_system].append(frame)
    for frames in sharing.values():
        if len({frame.feature for frame in frames}) > 1:
            for frame in frames:
                datums = " ".join(print_datum(datum.node) for datum in frame.datums)
                yield decision(
                    frame.row,
                    f"{len(frames)} frames share the datums {datums}, and each is judged at its "
                    "own best pose; if one gauge was meant for them all, mark each SIM",
                )


def _could_move(frame: Frame, draft: Draft) -> bool:
    """By a datum's shift, or by a freedom that is known to be open."""
    if any(member.material for member in frame.datum_features):
        return True
    if not (frame.material and frame.characteristic in LOCATION):
        return False
    steps, own = after_each(frame.datums, draft.spec.units), locks(frame.feature, draft.spec.units)
    return bool(steps and own and not steps[-1].holds(own))
