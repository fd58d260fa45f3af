"""Which datums a frame cites, and whether they exist."""

from fcfc.lint.facts import datums_span, shown, written_references
from fcfc.lint.registry import (
    ERROR,
    INFERRED,
    MATERIAL,
    NOTE,
    READ,
    SECOND_HAND,
    WARNING,
    Finding,
    Findings,
    rule,
)
from fcfc.lint.wording import characteristic, symbol
from fcfc.model.graph import datum_cycles, datum_dependencies
from fcfc.model.resolved import Frame, Spec
from fcfc.standards.characteristics import COMPOSITE, FORM, Characteristic
from fcfc.syntax import tree

_MODIFIERS = ("M", "L", "R", "S")
_ALTERNATIVES = {
    Characteristic.FLATNESS: "PAR, PERP or PROF",
    Characteristic.STRAIGHTNESS: "PAR or PERP",
    Characteristic.ROUNDNESS: "RUNOUT",
    Characteristic.CYLINDRICITY: "TRUNOUT",
}


@rule("datum-forbidden", ERROR, SECOND_HAND, "ISO 1101", on=FORM)
def datum_forbidden(frame: Frame, spec: Spec) -> Findings:
    """Form compares a feature with its own perfect shape, so it takes no datum.

    Wrong: FLAT 0.1 A
    Right: PAR 0.1 A
    """
    if frame.datums:
        help = f"remove it; to relate the feature to it use {_ALTERNATIVES[frame.characteristic]}"
        yield Finding(datums_span(frame), f"{characteristic(frame)} takes no datum", help)


def _lone_position(frame: Frame) -> bool:
    """Position of one feature, with neither datums nor other features to be held to."""
    if frame.datums or frame.characteristic is not Characteristic.POSITION or frame.row_index:
        return False
    alone = frame.feature.count == 1 and shown(frame.feature)
    return alone and not (frame.combination or frame.indications)


@rule("datum-required", ERROR, SECOND_HAND, "ISO 1101")
def datum_required(frame: Frame, spec: Spec) -> Findings:
    """Orientation, coaxiality, symmetry and run-out are relative to a datum.

    So is position, except among the members of a pattern.

    Wrong: PERP 0.1
    Right: PERP 0.1 A
    """
    if frame.datums or frame.characteristic in FORM:
        return
    if frame.characteristic not in COMPOSITE or (not spec.fragment and _lone_position(frame)):
        yield Finding(frame.span, f"{characteristic(frame)} needs a datum", "add its letter")


@rule("position-without-datum", WARNING, SECOND_HAND, "ISO 1101")
def position_without_datum(frame: Frame, spec: Spec) -> Findings:
    """With neither datum nor pattern, a position zone follows its feature anywhere.

    This is for fragments. Where a spec defines its datums, the frame draws `datum-required`.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0.1
    Right: 2x hole ⌀8 +0.1/0; POS ⌀0.1 CZ
    """
    if spec.fragment and _lone_position(frame):
        message = "with no datum and no pattern, this position is met wherever the feature lies"
        yield Finding(frame.span, message, "add datums, or the pattern's count")


@rule("too-many-datums", ERROR, SECOND_HAND, "ISO 1101")
def too_many_datums(frame: Frame, spec: Spec) -> Findings:
    """A frame has at most three datum compartments.

    Wrong: POS ⌀0.1 A B C D
    Right: POS ⌀0.1 A B C-D
    """
    if len(frame.datums) > 3:
        yield Finding(
            frame.datums[3].node.span.to(frame.datums[-1].node.span),
            f"{len(frame.datums)} datums, where three is the most",
            "features that make one datum together share a compartment, as in `C-D`",
        )


@rule("datum-repeated", ERROR, INFERRED, "ISO 5459")
def datum_repeated(frame: Frame, spec: Spec) -> Findings:
    """A datum has one place in a frame's order of precedence.

    `A-A`, the common datum of a pattern, is one place, and `A[PT] A[SL]` are different datums.

    Wrong: POS ⌀0.1 A B A
    Right: POS ⌀0.1 A B C
    """
    labels = [member.label for member in frame.datum_features]
    if len(set(labels)) == len(labels):
        return
    seen = set()
    for datum in frame.row.datums:
        of_pattern = len(datum.members) == 2 and datum.members[0].label == datum.members[1].label
        for member in datum.members[of_pattern:]:
            situations = (m.name for m in member.marks if m.name in ("[PT]", "[SL]", "[PL]", "><"))
            if (key := (member.label, *situations)) in seen:
                yield Finding(member.span, f"datum {member.label} is already in this frame")
            seen.add(key)


@rule("datum-undefined", ERROR)
def datum_undefined(spec: Spec) -> Findings:
    """A spec that defines any datum defines every one that it cites.

    A text with no `datum` statement is a fragment, whose letters refer to things outside it.

    Wrong: datum A: plane
           hole ⌀8 +0.1/0; POS ⌀0.1 A B
    Right: datum A: plane
           datum B: hole ⌀20 H7
           hole ⌀8 +0.1/0; POS ⌀0.1 A B
    """
    if spec.fragment:
        return
    names = {feature.name for feature in spec.features}
    for reference in written_references(spec):
        if (label := reference.label) in spec.datums:
            continue
        help = f"add a line such as `datum {label}: plane`"
        if label in names:
            help = f"`{label}:` only names a feature: write `datum {label}:`"
        elif label in _MODIFIERS:
            help += f"; for the modifier write ({label})"
        yield Finding(reference.span, f"datum {label} is not defined", help)


@rule("datum-looks-like-modifier", NOTE)
def datum_looks_like_modifier(frame: Frame, spec: Spec) -> Findings:
    """A bare M, L, R or S among the datums is a datum. Bars say that this is meant.

    Wrong: POS ⌀0.1 M A B M
    Right: POS ⌀0.1 M A B(M)
    """
    if frame.row.barred or not spec.fragment:
        return
    for datum in frame.row.datums:
        label = datum.members[0].label
        if label in _MODIFIERS and len(datum.members) == 1 and not datum.members[0].marks:
            help = f"for {symbol(label)} write ({label}); for the datum put `|` before it"
            yield Finding(datum.span, f"{label} is read as a datum here, not as a modifier", help)


@rule("datum-unused", NOTE)
def datum_unused(spec: Spec) -> Findings:
    """A datum that no frame or dimension cites is left over, or a frame has the wrong letter.

    Wrong: datum A: plane
           datum B: plane
           top: plane; PAR 0.1 A
    Right: datum A: plane
           top: plane; PAR 0.1 A
    """
    if spec.fragment or spec.tree.errors:
        return
    coordinates = (c for node in spec.tree.features for at in node.at for c in at.coordinates)
    if any(coordinate.tolerance for coordinate in coordinates):
        return  # a ± location is measured from them all
    used = {reference.label for reference in written_references(spec)}
    used |= {end.title for feature in spec.features for end in feature.between or ()}
    for label, feature in spec.datums.items():
        if label not in used:
            yield Finding(feature.node.head, f"no frame cites datum {label}")


@rule("datum-letter-discouraged", WARNING, SECOND_HAND, "ISO 5459")
def datum_letter_discouraged(spec: Spec) -> Findings:
    """I, O, Q and X are easily misread, so they are avoided as datum letters. ASME allows X.

    Wrong: PERP 0.1 O
    Right: PERP 0.1 P
    """
    first: dict[str, tree.Span] = {label: f.node.head for label, f in spec.datums.items()}
    if spec.fragment:
        for reference in written_references(spec):
            first.setdefault(reference.label, reference.span)
    for label, span in first.items():
        if label[0] in ("IOQ" if spec.edition.asme else "IOQX"):
            yield Finding(span, f"{label} is easily misread as a datum letter", "choose another")


@rule("datum-self-reference", ERROR, SECOND_HAND, "ISO 5459")
def datum_self_reference(frame: Frame, spec: Spec) -> Findings:
    """A feature cannot be toleranced to the datum that it alone establishes.

    A member of a common datum may be toleranced to that datum, as bearing seats are to `A-B`.

    Wrong: datum A: plane; PAR 0.1 A
    Right: datum A: shaft ⌀20 k6; RUNOUT 0.02 A-B
           datum B: shaft ⌀20 k6; RUNOUT 0.02 A-B
    """
    if label := frame.feature.node.label:
        for datum in frame.row.datums:
            if datum.label == label:
                message = f"datum {label} is established from this very feature"
                yield Finding(datum.span, message, "cite another datum, or tolerance its form")


@rule("datum-cycle", WARNING, INFERRED, "ISO 5459")
def datum_cycle(spec: Spec) -> Findings:
    """Datums that are toleranced to each other leave no order in which to make or inspect them.

    Wrong: datum A: plane normal -z; PERP 0.1 B
           datum B: plane normal -x; PERP 0.1 A
    Right: datum A: plane normal -z; FLAT 0.1
           datum B: plane normal -x; PERP 0.1 A
           top: plane normal +z; PROF 0.2 A B
    """
    cycles = datum_cycles(spec)
    frames = {(a, b): frame for a, b, frame in datum_dependencies(spec)} if cycles else {}
    for cycle in cycles:
        yield Finding(
            datums_span(frames[cycle[0], cycle[1]]),
            f"these datums depend on each other: {' → '.join([*cycle, cycle[0]])}",
            "give the first a form tolerance only, and relate the others to it",
        )


@rule("common-datum-modifier", NOTE, READ, "ISO 2692:2021, 4.2.2", on=MATERIAL)
def common_datum_modifier(frame: Frame, spec: Spec) -> Findings:
    """In `A-B(M)` the modifier covers B alone. `(A-B)(M)` covers both.

    Wrong: shaft ⌀10 h7; COAX ⌀0.1 M A-B(M)
    Right: shaft ⌀10 h7; COAX ⌀0.1 M (A-B)(M)
    """
    for datum in frame.datums:
        *others, last = datum.members
        bare = [member for member in others if not member.material and member.label != last.label]
        if last.material and bare and len(bare) == len(others):
            message = f"{symbol(last.material)} applies to {last.label} only"
            help = f"for all of them write ({datum.label}){symbol(last.material)}"
            yield Finding(datum.node.span, message, help)
