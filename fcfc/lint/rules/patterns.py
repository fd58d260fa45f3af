"""Several zones at once: CZ and SZ, SIM groups, and the rows of a composite frame."""

from collections.abc import Iterator
from itertools import pairwise

from fcfc.lint.facts import datums_span, modified_datums, shown
from fcfc.lint.registry import (
    ERROR,
    INFERRED,
    NOTE,
    READ,
    SECOND_HAND,
    WARNING,
    Finding,
    Findings,
    rule,
)
from fcfc.lint.wording import characteristic, symbol
from fcfc.model.datums import labels
from fcfc.model.graph import sim_labels
from fcfc.model.resolved import Frame, Spec
from fcfc.standards.characteristics import COMPOSITE, Characteristic
from fcfc.standards.editions import ISO, ISO_2021
from fcfc.syntax import tree
from fcfc.syntax.printer import print_datum, print_zone


def _unstated(frame: Frame) -> bool:
    """A composite frame's lower row is a pattern by its nature."""
    return frame.feature.count > 1 and not (frame.combination or frame.row_index)


def _both_ways(zone: tree.Zone) -> str:
    locked, apart = (
        print_zone(tree.Zone(zone.shape, zone.value, marks=(*zone.marks, tree.Mark(name))))
        for name in ("CZ", "SZ")
    )
    return f"write `{locked}` for one rigid pattern, or `{apart}` for each on its own"


@rule("pattern-needs-cz-or-sz", ERROR, READ, "ISO 2692:2021, 4.1.4", editions=[ISO_2021])
def pattern_needs_cz_or_sz(frame: Frame, spec: Spec) -> Findings:
    """Several features under Ⓜ or Ⓛ are either one rigid pattern or separate.

    The two accept different parts, so the designer must choose. Earlier editions and ASME lock a
    pattern with no symbol, and `fcfc convert` writes the CZ for them.

    Wrong: 4x hole ⌀12 +0.2/0; POS ⌀0.15 M A B C
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B C
    """
    if frame.material and _unstated(frame):
        message = f"{frame.feature.count} features under {symbol(frame.material)} need CZ or SZ"
        older = (
            "" if spec.edition_stated else "; if ASME or an older ISO applies, name the standard"
        )
        yield Finding(frame.zone.span, message, _both_ways(frame.zone) + older)


@rule("pattern-unstated", NOTE, INFERRED, "ISO 5458", editions=[ISO_2021])
def pattern_unstated(frame: Frame, spec: Spec) -> Findings:
    """Position on several features, with datums that leave some freedom, should say CZ or SZ.

    Without either, fcfc takes the stricter reading: one rigid pattern.

    Wrong: 4x hole ⌀12 +0.2/0; POS ⌀0.15 A
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ A
    """
    if frame.material or frame.characteristic is not Characteristic.POSITION:
        return
    if _unstated(frame) and (len(frame.datums) < 3 or modified_datums(frame)):
        message = "with neither CZ nor SZ, these features are taken as one rigid pattern"
        yield Finding(frame.zone.span, message, _both_ways(frame.zone))


@rule("combination-on-one-feature", NOTE, INFERRED, "ISO 5458")
def combination_on_one_feature(frame: Frame, spec: Spec) -> Findings:
    """CZ and SZ say how several zones relate, so on one feature they suggest a missing count.

    Wrong: hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B C
    Right: 4x hole ⌀12 +0.2/0; POS ⌀0.15 CZ M A B C
    """
    if frame.combination and frame.feature.count == 1 and shown(frame.feature):
        span = (frame.zone.mark("CZ", "SZ", "CZR") or frame.row).span
        message = f"{frame.combination} has no effect on a single feature"
        yield Finding(span, message, "if there are several, give the count, as in `4x`")


def _groups(spec: Spec) -> dict[str, list[Frame]]:
    groups: dict[str, list[Frame]] = {}
    for frame in spec.frames:
        if frame.indications:
            numbered = [word for word in frame.indications if word.startswith("SIM REQT ")]
            for label in sim_labels(frame) + sorted(numbered):
                groups.setdefault(label, []).append(frame)
    return groups


def _indication(frame: Frame, label: str) -> tree.Span:
    return next(each.span for each in frame.row.adjacent if each.words == label)


def _written(frame: Frame) -> str:
    return f"`{' '.join(map(print_datum, frame.row.datums))}`" if frame.datums else "no datums"


@rule("sim-datums-differ", ERROR, READ, "ISO 2692:2021, 4.1.5", essential=True)
def sim_datums_differ(spec: Spec) -> Findings:
    """The frames of a SIM group make one gauge, so they have the same datums and modifiers.

    Wrong: a: hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M) SIM1
           b: hole ⌀6 +0.1/0; POS ⌀0.1 M A C(M) SIM1
    Right: a: hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M) SIM1
           b: hole ⌀6 +0.1/0; POS ⌀0.1 M A B(M) SIM1
    """
    for label, (first, *others) in _groups(spec).items():
        system = first.datum_system
        for frame in others:
            if frame.datum_system != system:
                yield Finding(
                    datums_span(frame) if frame.datums else frame.span,
                    f"{label} has {_written(frame)} here, but {_written(first)} on line "
                    f"{first.span.line}",
                    "use the same datums, or give this frame another SIM number",
                )


@rule("sim-alone", WARNING, INFERRED, "ISO 2692:2021, 4.1.5")
def sim_alone(spec: Spec) -> Findings:
    """SIM ties frames together, so one on its own has lost its partner.

    Wrong: datum A: shaft ⌀40 h7
           hole ⌀8 +0.1/0; POS ⌀0.1 M A(M) SIM1
    Right: datum A: shaft ⌀40 h7
           hole ⌀8 +0.1/0; POS ⌀0.1 M A(M) SIM1
           slot 6 +0.1/0; POS 0.1 M A(M) SIM1
    """
    if spec.fragment or spec.tree.errors:
        return
    for label, (frame, *others) in _groups(spec).items():
        if not others:
            help = "put it on the frames that go with this one, or remove it"
            yield Finding(_indication(frame, label), f"no other frame has {label}", help)


@rule("row-not-for-characteristic", ERROR, SECOND_HAND, "ASME Y14.5", essential=True)
def row_not_for_characteristic(frame: Frame, spec: Spec) -> Findings:
    """Only position and profile have composite frames. Elsewhere a second row has a unit basis.

    Wrong: FLAT 0.1 / 0.05
    Right: FLAT 0.1 / 0.05/25
    """
    if not frame.row_index or frame.characteristic in COMPOSITE or frame.zone.mark("/"):
        return
    if not all(row.zone.mark("/") for row in frame.node.rows[: frame.row_index]):
        yield Finding(
            frame.span,
            f"{characteristic(frame)} has no composite frame",
            "repeat the symbol for a second frame, or give a unit basis as in 0.05/25",
        )


def _rows(spec: Spec) -> Iterator[tuple[Frame, Frame]]:
    """Each lower row of a composite frame, with the row above it."""
    for above, frame in pairwise(spec.frames):
        if frame.row_index and frame.characteristic in COMPOSITE:
            yield above, frame


@rule("composite-datums-differ", ERROR, SECOND_HAND, "ASME Y14.5")
def composite_datums_differ(spec: Spec) -> Findings:
    """A lower row repeats the upper row's datums in their order, or only the first of them.

    Wrong: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.8 M A B C / ⌀0.25 M B
    Right: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.8 M A B C / ⌀0.25 M A
    """
    for _, frame in _rows(spec):
        top = frame.node.rows[0].datums
        wanted = [frozenset(member.label for member in datum.members) for datum in top]
        if labels(frame.datums) != wanted[: len(frame.datums)]:
            yield Finding(
                datums_span(frame),
                "a lower row must take its datums from the upper row, in the same order",
                "for other datums, repeat the symbol to make a frame of its own",
            )


@rule("composite-modifiers-differ", WARNING, INFERRED, "ASME Y14.5")
def composite_modifiers_differ(spec: Spec) -> Findings:
    """A datum that a lower row repeats keeps its modifier.

    Wrong: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.8 M A B(M) / ⌀0.25 M A B
    Right: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.8 M A B(M) / ⌀0.25 M A B(M)
    """
    for above, frame in _rows(spec):
        materials = {member.label: member.material for member in above.datum_features}
        for member in frame.datum_features:
            if materials.get(member.label, member.material) != member.material:
                message = f"datum {member.label} has another modifier in the row above"
                yield Finding(member.node.span, message, "use the same in both")


@rule("composite-row-too-loose", WARNING, SECOND_HAND, "ASME Y14.5")
def composite_row_too_loose(spec: Spec) -> Findings:
    """A lower row refines the row above, so its tolerance is smaller.

    Wrong: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.25 M A B C / ⌀0.8 M A
    Right: standard ASME Y14.5-2018
           4x hole ⌀8 +0.1/0; POS ⌀0.8 M A B C / ⌀0.25 M A
    """
    for above, frame in _rows(spec):
        if above.tolerance is None or frame.tolerance is None or above.zone.mark("/"):
            continue
        if frame.tolerance >= above.tolerance and above.material in (frame.material, None):
            message = f"{frame.tolerance} does not refine the {above.tolerance} of the row above"
            yield Finding(frame.zone.span, message, "make it smaller, or remove the row")


@rule("composite-under-iso", NOTE, SECOND_HAND, "ISO 5458", editions=ISO)
def composite_under_iso(spec: Spec) -> Findings:
    """Composite frames are ASME's. fcfc reads one under ISO as ASME does: lower datums only orient.

    ISO says the same with a second frame, whose datums carry `><`.

    Wrong: 4x hole ⌀8 +0.1/0; POS ⌀0.8 CZ M A B C / ⌀0.25 CZ M A B
    Right: 4x hole ⌀8 +0.1/0; POS ⌀0.8 CZ M A B C; POS ⌀0.25 CZ M A>< B><
    """
    for _, frame in _rows(spec):
        if not frame.zone.mark("/"):
            help = "write a second frame with `><` after its datums, or say `standard ASME`"
            yield Finding(frame.span, "ISO has no composite frames", help)
