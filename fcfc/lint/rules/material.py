"""Where Ⓜ, Ⓛ and Ⓡ may stand."""

from fcfc.lint.facts import modified_datums, modifier_span, takes_modifier
from fcfc.lint.registry import (
    ERROR,
    INFERRED,
    MATERIAL,
    READ,
    SECOND_HAND,
    WARNING,
    Finding,
    Findings,
    rule,
)
from fcfc.lint.wording import characteristic, kind, symbol
from fcfc.model.resolved import Feature, Frame, Material, Shape, Spec
from fcfc.standards.characteristics import RUNOUT, TAKES_MATERIAL, Characteristic
from fcfc.standards.editions import ASME, ASME_1994, ASME_2009, ISO
from fcfc.syntax import tree

_SCOPE = {
    "ISO": "a cylinder or two opposite parallel planes",
    "ASME": "a feature of size",
}
_MEDIAN_POINTS = (Characteristic.COAXIALITY, Characteristic.SYMMETRY)


def _not_of_size(span: tree.Span, material: Material, feature: Feature, spec: Spec) -> Finding:
    message = f"{symbol(material)} needs {_SCOPE[spec.edition.family]}, not {kind(feature)}"
    help = "write `slot` or `tab`" if feature.kind == "linear" else "remove the modifier"
    return Finding(span, message, help)


@rule("modifier-needs-feature-of-size", ERROR, READ, "ISO 2692:2021, clause 1", on=MATERIAL)
def modifier_needs_feature_of_size(frame: Frame, spec: Spec) -> Findings:
    """Ⓜ and Ⓛ apply to a cylinder or to two opposite parallel planes.

    ASME also allows a sphere, and an irregular surface under position.

    Wrong: top: plane; FLAT 0.1 M
    Right: tab 10 0/-0.1; FLAT 0.1 M
    """
    feature = frame.feature
    if frame.material and not takes_modifier(feature, spec):
        irregular = (
            feature.shape is Shape.SURFACE and frame.characteristic is Characteristic.POSITION
        )
        if not (spec.edition.asme and irregular):
            yield _not_of_size(modifier_span(frame), frame.material, feature, spec)


@rule("datum-modifier-needs-feature-of-size", ERROR, READ, "ISO 2692:2021, 4.2.2", on=MATERIAL)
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
        if member.material and member.feature and not takes_modifier(member.feature, spec):
            yield _not_of_size(member.node.span, member.material, member.feature, spec)


@rule("modifier-not-for-characteristic", ERROR, SECOND_HAND, "ISO 2692; ASME Y14.5", on=MATERIAL)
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


@rule("modifier-on-thread", ERROR, READ, "ISO 2692:2021, 4.1.1", editions=ISO, on=MATERIAL)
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


@rule("zero-at-mmc-on-thread", WARNING, SECOND_HAND, "ASME Y14.5", editions=ASME, on=MATERIAL)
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


@rule("reciprocity-needs-modifier", ERROR, SECOND_HAND, "ISO 2692", on=["R"])
def reciprocity_needs_modifier(frame: Frame, spec: Spec) -> Findings:
    """Ⓡ adds to Ⓜ or Ⓛ, and cannot stand alone.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0.1 (R) A B C
    Right: hole ⌀8 +0.1/0; POS ⌀0.1 M R A B C
    """
    if not frame.material and (mark := frame.zone.mark("R")):
        yield Finding(mark.span, "Ⓡ stands only after Ⓜ or Ⓛ", "write Ⓜ Ⓡ or Ⓛ Ⓡ, or remove it")


@rule("reciprocity-on-datum", ERROR, INFERRED, "ISO 2692", on=["R"])
def reciprocity_on_datum(frame: Frame, spec: Spec) -> Findings:
    """Ⓡ widens the size tolerance of the toleranced feature, and is not for datums.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0.1 M A B(M)(R)
    Right: hole ⌀8 +0.1/0; POS ⌀0.1 M R A B(M)
    """
    for mark in frame.row.datum_marks:
        if mark.name == "R":
            yield Finding(
                mark.span, "a datum takes no Ⓡ", "put it in the datum feature's own frame"
            )


@rule("modifier-meaning-unsettled", WARNING, INFERRED, "ISO 2692", on=MATERIAL)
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
