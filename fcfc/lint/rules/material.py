"""Ⓜ, Ⓛ and Ⓡ: where they may stand, and the virtual sizes that they give."""

from decimal import Decimal

from fcfc.lint.facts import datum_marks, modified_datums, modifier_span, stated_shape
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
from fcfc.lint.wording import characteristic, figure, kind, symbol
from fcfc.model.resolved import Feature, Frame, Limits, Material, Shape, Spec
from fcfc.standards.characteristics import FORM, RUNOUT, TAKES_MATERIAL, Characteristic
from fcfc.standards.editions import ASME, ASME_1994, ASME_2009, ISO
from fcfc.syntax import tree

_SIZED = {
    "ISO": (Shape.UNKNOWN, Shape.CYLINDER, Shape.WIDTH),
    "ASME": (Shape.UNKNOWN, Shape.CYLINDER, Shape.WIDTH, Shape.SPHERE),
}
_SCOPE = {
    "ISO": "a cylinder or two opposite parallel planes",
    "ASME": "a feature of size",
}
_LIMIT = {"M": "maximum material size", "L": "least material size"}
_MEDIAN_POINTS = (Characteristic.COAXIALITY, Characteristic.SYMMETRY)


def _takes_modifier(feature: Feature, spec: Spec) -> bool:
    return stated_shape(feature) in _SIZED[spec.edition.family]


def _not_of_size(span: tree.Span, material: Material, feature: Feature, spec: Spec) -> Finding:
    message = f"{symbol(material)} needs {_SCOPE[spec.edition.family]}, not {kind(feature)}"
    help = "write `slot` or `tab`" if feature.kind == "linear" else "remove the modifier"
    return Finding(span, message, help)


@rule("modifier-needs-feature-of-size", ERROR, READ, "ISO 2692:2021, clause 1")
def modifier_needs_feature_of_size(frame: Frame, spec: Spec) -> Findings:
    """Ⓜ and Ⓛ apply to a cylinder or to two opposite parallel planes.

    ASME also allows a sphere, and an irregular surface under position.

    Wrong: top: plane; FLAT 0.1 M
    Right: tab 10 0/-0.1; FLAT 0.1 M
    """
    feature = frame.feature
    if frame.material and not _takes_modifier(feature, spec):
        irregular = (
            feature.shape is Shape.SURFACE and frame.characteristic is Characteristic.POSITION
        )
        if not (spec.edition.asme and irregular):
            yield _not_of_size(modifier_span(frame), frame.material, feature, spec)


@rule("datum-modifier-needs-feature-of-size", ERROR, READ, "ISO 2692:2021, 4.2.2")
def datum_modifier_needs_feature_of_size(frame: Frame, spec: Spec) -> Findings:
    """A datum takes Ⓜ or Ⓛ only if its feature has a size. ASME has allowed any since 2009.

    Wrong: datum A: plane
           hole ⌀8 +0.1/0; PERP ⌀0.1 M A(M)
    Right: datum A: plane
           hole ⌀8 +0.1/0; PERP ⌀0.1 M A
    """
    if spec.fragment or (spec.edition.asme and spec.edition.year >= 2009):
        return
    for member in modified_datums(frame):
        if member.material and member.feature and not _takes_modifier(member.feature, spec):
            yield _not_of_size(member.node.span, member.material, member.feature, spec)


@rule("modifier-not-for-characteristic", ERROR, SECOND_HAND, "ISO 2692; ASME Y14.5")
def modifier_not_for_characteristic(frame: Frame, spec: Spec) -> Findings:
    """Ⓜ and Ⓛ go with a median line or surface: not with roundness, profiles or run-outs.

    In ASME Y14.5-1994 and -2009, concentricity and symmetry take no modifier either.

    Wrong: shaft ⌀10 0/-0.1; CYL 0.02 M
    Right: shaft ⌀10 0/-0.1; STR ⌀0.02 M
    """
    if not frame.material:
        return
    message = f"{characteristic(frame)} takes no {symbol(frame.material)}"
    if frame.characteristic not in TAKES_MATERIAL:
        yield Finding(modifier_span(frame), f"{message}: it applies to the surface", "remove it")
    elif frame.characteristic in _MEDIAN_POINTS and spec.edition in (ASME_1994, ASME_2009):
        yield Finding(modifier_span(frame), f"{message} in {spec.edition.name}", "use POS")


@rule("modifier-on-thread", ERROR, READ, "ISO 2692:2021, 4.1.1", editions=ISO)
def modifier_on_thread(frame: Frame, spec: Spec) -> Findings:
    """ISO allows neither Ⓜ nor Ⓛ on a thread, as toleranced feature or as datum. ASME does.

    Wrong: thread M10x1.5-6H; POS ⌀0.3 M A B C
    Right: thread M10x1.5-6H; POS ⌀0.3 (P)20 A B C
    """
    if frame.material and frame.feature.node.thread:
        help = "remove it; Ⓟ moves the zone out to where the screw stands"
        yield Finding(modifier_span(frame), f"a thread takes no {symbol(frame.material)}", help)
    for member in modified_datums(frame):
        if member.feature and member.feature.node.thread:
            message = f"datum {member.label} is a thread, which takes no modifier"
            yield Finding(member.node.span, message, "remove the modifier")


@rule("zero-at-mmc-on-thread", WARNING, SECOND_HAND, "ASME Y14.5", editions=ASME)
def zero_at_mmc_on_thread(frame: Frame, spec: Spec) -> Findings:
    """Zero at MMC on a thread is legal but unwise: all its tolerance is bonus, seldom measured.

    Wrong: standard ASME Y14.5-2018
           thread M10x1.5-6H; POS ⌀0 M A B C
    Right: standard ASME Y14.5-2018
           thread M10x1.5-6H; POS ⌀0.2 M A B C
    """
    if frame.material == "M" and frame.tolerance == 0 and frame.feature.node.thread:
        message = f"all the tolerance must come from the {frame.diameter} diameter, as bonus"
        yield Finding(frame.zone.span, message, "state a tolerance: a thread centres itself")


def _lacking(limits: Limits, material: Material) -> bool:
    if limits.side is None:
        return limits.lower is None and limits.upper is None
    return limits.at(material) is None


def _size_is_wanting(feature: Feature, limits: Limits, material: Material, spec: Spec) -> bool:
    """A size that could not be resolved has its own rule, and a thread's has too."""
    node = feature.node
    excused = node.broken or node.thread or not _takes_modifier(feature, spec)
    if excused or not _lacking(limits, material):
        return False
    if any(size.source == "stated" and size.quantity == "size" for size in feature.sizes):
        return True  # MIN or MAX, on the wrong side
    unresolved = any(
        size.source == "none" and size.node and (size.node.tolerance or spec.general)
        for size in feature.sizes
    )
    return not (spec.fragment or unresolved)


@rule("virtual-size-needs-size", ERROR, READ, "ISO 2692:2021, 4.1.1")
def virtual_size_needs_size(frame: Frame, spec: Spec) -> Findings:
    """A virtual size is worked out from a limit of size, unless it is given in brackets.

    Wrong: datum A: plane
           bore: hole; PERP ⌀0.1 M A
    Right: datum A: plane
           bore: hole ⌀20 H7; PERP ⌀0.1 M A
    """
    help = "give the feature limits of size, or state the virtual size in brackets"
    material = frame.material
    wanted = material and frame.virtual_size is None and frame.characteristic in TAKES_MATERIAL
    if material and wanted and _size_is_wanting(frame.feature, frame.limits, material, spec):
        message = f"{symbol(material)} needs the feature's {_LIMIT[material]}, which is not given"
        yield Finding(modifier_span(frame), message, help)
    for member in modified_datums(frame):
        feature, material = member.feature, member.material
        if feature and material and member.virtual_size is None:
            if _size_is_wanting(feature, feature.limits, material, spec):
                message = f"the {_LIMIT[material]} of datum {member.label} is not given"
                yield Finding(member.node.span, message, help)


@rule("side-unknown", WARNING, READ, "ISO 2692:2021, 3.4 to 3.7")
def side_unknown(frame: Frame, spec: Spec) -> Findings:
    """Which limit has the most material depends on whether the feature is internal or external.

    The side follows from a kind, a fit letter or a bracketed virtual size, and never from the
    signs of the deviations.

    Wrong: ⌀12 +0.2/0; POS ⌀0.15 M A B C
    Right: hole ⌀12 +0.2/0; POS ⌀0.15 M A B C
    """
    help = "say `hole`, `shaft`, `slot` or `tab`; after another kind, `internal` or `external`"
    if frame.material and _sideless(frame.feature, spec):
        message = f"{symbol(frame.material)} needs to know if the feature is internal or external"
        yield Finding(modifier_span(frame), message, help)
    for member in modified_datums(frame):
        if member.feature and _sideless(member.feature, spec):
            message = f"is datum {member.label} internal or external? Its modifier needs to know"
            yield Finding(member.node.span, message, help)


def _sideless(feature: Feature, spec: Spec) -> bool:
    return feature.side is None and bool(feature.sizes) and _takes_modifier(feature, spec)


@rule("virtual-size-not-positive", WARNING, INFERRED, "ISO 2692:2021, 4.1.2")
def virtual_size_not_positive(frame: Frame, spec: Spec) -> Findings:
    """A tolerance larger than the size leaves no virtual condition that a gauge could embody.

    Wrong: hole ⌀0.5 +0.1/0; POS ⌀0.8 M A B C
    Right: hole ⌀0.5 +0.1/0; POS ⌀0.2 M A B C
    """
    if (size := frame.virtual_size) is not None and size <= 0:
        help = "reduce the tolerance, or remove the modifier"
        yield Finding(frame.zone.span, f"the virtual size is {figure(size)}", help)


@rule("virtual-size-conflict", WARNING, READ, "ISO 2692:2021, 4.1.3")
def virtual_size_conflict(frame: Frame, spec: Spec) -> Findings:
    """A bracketed virtual size governs, so it should agree with the size and the tolerance.

    Wrong: hole ⌀12 +0.2/0; POS ⌀0.15 M [11.9] A B C
    Right: hole ⌀12 +0.2/0; POS ⌀0.15 M [11.85] A B C
    """
    if frame.material and frame.direct is not None and (bracket := frame.zone.mark("[]")):
        worked = frame.limits.passed_by(frame.material, frame.tolerance)
        if worked is not None and worked != frame.direct:
            message = f"the size and the tolerance give {figure(worked)}, not {frame.direct}"
            yield Finding(bracket.span, message, "the brackets govern; correct one, or drop one")
        else:
            yield from _cuts_into(bracket.span, frame.direct, frame.limits, frame.material)
    for member in modified_datums(frame):
        size, feature = member.virtual_size, member.feature
        if member.rule == "direct" and member.material and feature and size is not None:
            yield from _cuts_into(member.node.span, size, feature.limits, member.material)


def _cuts_into(span: tree.Span, size: Decimal, limits: Limits, material: Material) -> Findings:
    limit = limits.at(material)
    if limit is not None and limits.side and limits.side.outward(material) * (size - limit) < 0:
        message = f"a perfect feature at its {_LIMIT[material]}, {figure(limit)}, crosses {size}"
        yield Finding(span, message, "move the virtual size past that limit, or change the limit")


@rule("bound-needs-modifier", ERROR, READ, "ISO 2692:2021, 4.1.3", essential=True)
def bound_needs_modifier(frame: Frame, spec: Spec) -> Findings:
    """A bracketed virtual size, and a MAX that caps the bonus, need Ⓜ or Ⓛ to give them a side.

    Brackets that only repeat the tolerance in the other unit, as in `.03 [0.76]`, need none.

    Wrong: hole ⌀12 +0.2/0; POS ⌀0.15 [11.85] A B C
    Right: hole ⌀12 +0.2/0; POS ⌀0.15 M [11.85] A B C
    """
    help = "add Ⓜ or Ⓛ, or remove this"
    for mark in () if frame.material else frame.zone.marks:
        if mark.name == "MAX":
            yield Finding(mark.span, "MAX caps a bonus, and this frame gives none", help)
        elif mark.name == "[]" and frame.direct is not None:
            yield Finding(mark.span, "a virtual size in brackets needs a modifier", help)
    for datum in frame.datums:
        for member in datum.members:
            if not member.material and (member.node.mark("[]") or datum.node.mark("[]")):
                message = f"the size in brackets needs a modifier on datum {member.label}"
                yield Finding(datum.node.span, message, help)


@rule("reciprocity-needs-modifier", ERROR, SECOND_HAND, "ISO 2692")
def reciprocity_needs_modifier(frame: Frame, spec: Spec) -> Findings:
    """Ⓡ adds to Ⓜ or Ⓛ, and cannot stand alone.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0.1 (R) A B C
    Right: hole ⌀8 +0.1/0; POS ⌀0.1 M R A B C
    """
    if not frame.material and (mark := frame.zone.mark("R")):
        yield Finding(mark.span, "Ⓡ stands only after Ⓜ or Ⓛ", "write Ⓜ Ⓡ or Ⓛ Ⓡ, or remove it")


@rule("reciprocity-on-datum", ERROR, INFERRED, "ISO 2692")
def reciprocity_on_datum(frame: Frame, spec: Spec) -> Findings:
    """Ⓡ widens the size tolerance of the toleranced feature, and is not for datums.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M)(R)
    Right: hole ⌀8 +0.1/0; POS ⌀0.1 M R A B(M)
    """
    for mark in datum_marks(frame):
        if mark.name == "R":
            yield Finding(
                mark.span, "a datum takes no Ⓡ", "put it in the datum feature's own frame"
            )


@rule("modifier-meaning-unsettled", WARNING, INFERRED, "ISO 2692")
def modifier_meaning_unsettled(frame: Frame, spec: Spec) -> Findings:
    """For some combinations we know of no definition, so readers may differ.

    They are Ⓡ with a bracketed size, CZR with Ⓜ or Ⓛ, and a modifier on the datum of a run-out.

    Wrong: shaft ⌀10 h7; RUNOUT 0.05 A(M)
    Right: shaft ⌀10 h7; RUNOUT 0.05 A
    """
    help = "avoid it, or agree on its meaning with whoever inspects the part"
    if frame.material and frame.direct is not None and frame.reciprocity:
        yield Finding(frame.zone.span, "Ⓡ with a bracketed size has no settled meaning", help)
    if frame.material and frame.combination == "CZR":
        message = f"CZR with {symbol(frame.material)} has no settled meaning"
        yield Finding(frame.zone.span, message, help)
    for member in modified_datums(frame) if frame.characteristic in RUNOUT else ():
        message = "a run-out turns about a fixed axis: a modifier on it has no settled meaning"
        yield Finding(member.node.span, message, help)


@rule("envelope-superfluous", WARNING, READ, "ISO 2692:2021, 4.2.1", editions=ISO)
def envelope_superfluous(feature: Feature, spec: Spec) -> Findings:
    """Beside Ⓜ, Ⓔ can reject parts that would assemble.

    Wrong: hole ⌀12 +0.2/0 (E); POS ⌀0.15 M A B C
    Right: hole ⌀12 +0.2/0; POS ⌀0.15 M A B C
    """
    for size in feature.node.sizes:
        if (mark := size.mark("E")) and any(f.material == "M" for f in spec.frames_of(feature)):
            help = "remove Ⓔ, unless the feature must also fit a mating part on its own"
            yield Finding(mark.span, "Ⓜ already ensures assembly; Ⓔ constrains it further", help)


@rule("rule-f-not-assemblable", WARNING, READ, "ISO 2692:2021, 4.2.2", editions=ISO)
def rule_f_not_assemblable(frame: Frame, spec: Spec) -> Findings:
    """A datum feature with a tolerance that lacks Ⓜ can conform and still not take the gauge.

    Rule F makes the datum's virtual size its maximum material size, with no room for that
    tolerance. With Ⓜ on the datum feature's own frame, rule G gives the room.

    Wrong: datum A: plane
           datum B: hole ⌀20 H7; PERP ⌀0.05 A
           hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M)
    Right: datum A: plane
           datum B: hole ⌀20 H7; PERP ⌀0.05 M A
           hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M)
    """
    for member in modified_datums(frame):
        feature, size = member.feature, member.virtual_size
        if member.rule != "F" or feature is None or size is None or feature.node.broken:
            continue
        enveloped = any(each.envelope for each in feature.sizes)
        for own in spec.frames_of(feature):
            if own.material != "M" and not (enveloped and own.characteristic in FORM):
                yield Finding(
                    member.node.span,
                    f"datum {member.label} may meet its {characteristic(own)} on line "
                    f"{own.span.line} and still not take a gauge of size {figure(size)} (rule F)",
                    "tolerance it with Ⓜ to the datums before it, or give the size in brackets",
                )
                break


@rule("rule-g-modifiers-differ", WARNING, INFERRED, "ISO 2692:2021, 4.2.2", editions=ISO)
def rule_g_modifiers_differ(frame: Frame, spec: Spec) -> Findings:
    """Rule G is applied where the letters and their order match, even if the modifiers do not.

    Wrong: datum A: shaft ⌀40 h7
           datum B: slot 8 H9; POS 0.1 M A
           hole ⌀5 H11; POS ⌀0.2 M A(M) B(M)
    Right: datum A: shaft ⌀40 h7
           datum B: slot 8 H9; POS 0.1 M A(M)
           hole ⌀5 H11; POS ⌀0.2 M A(M) B(M)
    """
    for member in modified_datums(frame):
        if (source := member.source) is None:
            continue
        here = {(each.label, each.material) for each in frame.datum_features}
        if any((each.label, each.material) not in here for each in source.datum_features):
            yield Finding(
                member.node.span,
                f"rule {member.rule} takes the size of {member.label} from the frame on line "
                f"{source.span.line}, whose datums have other modifiers",
                "use the same modifiers in both frames, or give the size in brackets",
            )


@rule("rule-g-several-frames", NOTE, INFERRED, "ISO 2692:2021, 4.2.2", editions=ISO)
def rule_g_several_frames(frame: Frame, spec: Spec) -> Findings:
    """Where several frames meet rule G the standard is silent, and fcfc says which it took.

    It takes a pattern's location frame, and otherwise the smallest tolerance.

    Wrong: datum A: plane
           datum B: 2x hole ⌀8 H7; POS ⌀0.2 CZ M A; PERP ⌀0.1 SZ M A
           hole ⌀5 H11; POS ⌀0.2 M A B(M)
    Right: datum A: plane
           datum B: 2x hole ⌀8 H7; POS ⌀0.2 CZ M A; PERP ⌀0.1 SZ M A
           hole ⌀5 H11; POS ⌀0.2 M A B(M)[7.8]
    """
    for member in modified_datums(frame):
        if member.rivals and member.source and member.virtual_size is not None:
            yield Finding(
                member.node.span,
                f"{member.rivals + 1} frames of {member.label} meet rule {member.rule}; its "
                f"{characteristic(member.source)} gives {figure(member.virtual_size)}",
                "to leave no doubt, give the size in brackets",
            )
