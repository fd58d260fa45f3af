"""From ISO to ASME: its defaults make some marks needless, and must be switched off elsewhere."""

from collections import defaultdict
from decimal import Decimal
from itertools import count, pairwise

from attrs import evolve

from fcfc.convert.draft import (
    Draft,
    Steps,
    datums_without,
    decision,
    indicated,
    marked,
    same,
    zone_marked,
)
from fcfc.convert.rewrites.crossing import without_counterpart
from fcfc.model.freedoms import after_each
from fcfc.model.graph import sim_labels, simultaneous_groups
from fcfc.model.resolved import Frame, Shape
from fcfc.model.sizes import on_median
from fcfc.standards.characteristics import COMPOSITE, LOCATION, PROFILE, Characteristic
from fcfc.syntax import tree

_POSITION = Characteristic.POSITION
_IN_A_NOTE = "say it in a note"
_ISO_ONLY = {
    "R": "a zero tolerance, with the limit of size moved to the virtual size, means the same",
    "><": "only the lower row of a composite frame orients without locating",
    "UZ": "Ⓤ cannot put the whole zone off the nominal surface",
    "OZ": "the dynamic profile modifier is near",
    "E": "Rule #1 does not reach this size, but a form tolerance of zero at Ⓜ would",
    **dict.fromkeys(("VA", "FILTER", "UF", "ACS", "SCS", "CT", *"ACGNX"), _IN_A_NOTE),
    **dict.fromkeys(("[CF]", "[DV]", "[PT]", "[SL]", "[PL]", "[ACS]", "[ALS]"), _IN_A_NOTE),
}


def envelopes(draft: Draft) -> Steps:
    for feature in draft.spec.features:
        lifted = any(on_median(frame, feature.shape) for frame in feature.node.frames)
        by_default = feature.of_size and not (lifted or feature.node.thread)
        for size in feature.sizes:
            node = size.node
            if node is None or not size.limited:
                continue
            if size.method:
                reason = f"ASME has no form for the size modifier {size.method}: {_IN_A_NOTE}"
                yield decision(node, reason)
            elif size.quantity != "size" or node.mark("I", "F"):
                continue
            elif by_default and node.mark("E"):
                reason = "Ⓔ is not needed: Rule #1 asks for the same"
                yield same(node, marked(draft[node], less=("E",)), reason)
            elif by_default and not size.envelope:
                reason = "in ISO this size did not limit form; Ⓘ keeps Rule #1 from doing so"
                yield same(node, marked(draft[node], "I"), reason)
            elif size.envelope and not (by_default or node.mark("E")):
                reason = f"the envelope that {draft.spec.general} gave is lost, as a form frame"
                yield decision(node, f"{reason} lifts Rule #1: make that frame zero at Ⓜ")


def as_position(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        if frame.characteristic in LOCATION - {_POSITION} and not frame.row_index:
            reason = f"ISO's {frame.characteristic} is a case of position, which ASME uses for it"
            yield same(frame.node, evolve(draft[frame.node], characteristic=_POSITION), reason)
        surface = frame.feature.shape in (Shape.PLANE, Shape.SURFACE)
        if frame.characteristic is _POSITION and surface:
            yield decision(frame.row, "ASME has no position of a surface: use surface profile")


def virtual_sizes(draft: Draft) -> Steps:
    shared = draft.shared()
    for frame in draft.spec.frames:
        if frame.direct is None or frame.material is None:
            continue
        if frame in shared:
            reason = "ASME has no virtual size in brackets, and each step of this callout would"
            yield decision(frame.row, f"{reason} need another tolerance: give each its own line")
            continue
        side, limit = frame.limits.side, frame.limits.at(frame.material)
        gap = side.outward(frame.material) * (frame.direct - limit) if side and limit else None
        if gap is None or gap < 0:
            reason = (
                "ASME has no virtual size in brackets, and no tolerance on these limits of size"
            )
            yield decision(frame.row, f"{reason} gives this one: state limits that do")
            continue
        row = zone_marked(draft[frame.row], less=("[]",))
        if gap != frame.tolerance:
            row = evolve(row, zone=evolve(row.zone, value=draft.number(gap)))
        reason = f"a tolerance of {draft.number(gap).text} gives the size that stood in brackets"
        yield same(frame.row, row, reason)


def unequal_zones(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        offset, width = frame.value_of("UZ"), frame.tolerance
        if offset is not None and width is not None and abs(offset) <= width / 2:
            outside = tree.Mark("U", draft.number(width / 2 + offset))
            reason = (
                "UZ gave the offset of the zone's middle; Ⓤ gives its part outside the material"
            )
            yield same(frame.row, zone_marked(draft[frame.row], outside, less=("UZ",)), reason)


def patterns(draft: Draft) -> Steps:
    for frame in draft.spec.frames:
        rigid = frame.characteristic in LOCATION | PROFILE  # in ASME, with no symbol
        several = frame.feature.count > 1 or frame.combination
        agrees = frame.rigid == rigid or not several or (rigid and _held_fast(frame, draft))
        if frame.combination == "CZR":
            yield decision(frame.row, f"ASME has no form for CZR: {_IN_A_NOTE}")
        elif agrees and frame.combination:
            row = zone_marked(draft[frame.row], less=("CZ", "SZ"))
            why = "it is ASME's default" if frame.rigid == rigid else "the datums fix every zone"
            yield same(frame.row, row, f"{frame.combination} is not needed, since {why}")
        elif not agrees and rigid:
            yield decision(
                frame.row,
                "each of these features was judged on its own, and ASME makes them one pattern: "
                "accept that, or write a frame for each with SEP REQT",
            )
        elif not agrees:
            yield decision(
                frame.row,
                "these features shared one zone or pose, which ASME gives only to position and "
                "profile: use one of those, or accept that each is judged on its own",
            )


def _held_fast(frame: Frame, draft: Draft) -> bool:
    """Whether the datums leave one pose only, so that together and apart come to the same."""
    if frame.zone.mark("><") or any(member.material for member in frame.datum_features):
        return False
    steps = after_each(frame.datums, draft.spec.units)
    return bool(steps and not steps[-1].open)


def composite_frames(draft: Draft) -> Steps:
    for feature in draft.spec.features:
        frames = draft.spec.frames_of(feature)
        for upper, lower in pairwise(frames):
            if not _refines(lower, upper):
                continue
            row = datums_without(zone_marked(draft[lower.row], less=("><",)), "><")
            yield same(lower.row, row, "the datums of a lower row only orient, with no ><")
            node = draft[feature.node]
            joined: list[tree.Frame] = []
            for frame in node.frames:
                if frame is lower.node:
                    above = joined.pop()
                    frame = evolve(above, rows=above.rows + frame.rows)
                joined.append(frame)
            reason = "a frame that orients what the one above locates becomes its lower row"
            yield same(feature.node, evolve(node, frames=tuple(joined)), reason, lower.span.line)


def _refines(lower: Frame, upper: Frame) -> bool:
    if lower.characteristic is not upper.characteristic or lower.characteristic not in COMPOSITE:
        return False
    if len(lower.node.rows) > 1 or not lower.datums or upper.zone.mark("><"):
        return False
    orients = lower.zone.mark("><") or all(datum.orient_only for datum in lower.datums)
    labels = [datum.label for datum in lower.datums]
    repeats = labels == [datum.label for datum in upper.datums][: len(labels)]
    tighter = (lower.tolerance or Decimal(0)) <= (upper.tolerance or Decimal(0))
    alike = (lower.diameter, lower.across) == (upper.diameter, upper.across)
    return bool(orients and repeats and tighter and alike)


def simultaneous_requirements(draft: Draft) -> Steps:
    """Must run after the datums have their sizes, since ASME groups frames by their datums."""
    landed, numbers = draft.landed(), count(1)
    by_default: defaultdict[object, set[Frame]] = defaultdict(set)
    for frame, new in landed.items():
        if new.characteristic in COMPOSITE and new.datums and not new.row_index:
            by_default[new.datum_system].add(frame)
    for group in simultaneous_groups(draft.spec):
        first = group[0]
        company = by_default[landed[first].datum_system]
        together = len(group) > 1 or (draft.spec.fragment and bool(sim_labels(first)))
        if company == set(group) or (company >= set(group) and _held_fast(first, draft)):
            added, reason = [], "frames with the same datums are simultaneous by ASME's default"
        elif together:
            added = [f"SIM REQT {next(numbers)}"]
            reason = f"{added[0]} ties the frames that SIM did, and no others"
        elif first in company:
            added = ["SEP REQT"]
            reason = "ASME would tie this frame to the others with the same datums, and ISO did not"
        else:
            added, reason = [], "no other frame is simultaneous with this one"
        for frame in group:
            row = draft[frame.row]
            if (new_row := indicated(row, *added, less=sim_labels(frame).__contains__)) != row:
                yield same(frame.row, new_row, reason)


def marks_that_asme_lacks(draft: Draft) -> Steps:
    return without_counterpart(draft, _ISO_ONLY)
