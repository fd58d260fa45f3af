"""Sizes whose limits are missing, unclear or impossible."""

from fcfc.lint.registry import (
    ERROR,
    INFERRED,
    NOTE,
    READ,
    SECOND_HAND,
    WARNING,
    Finding,
    Findings,
    problems,
    rule,
)
from fcfc.lint.wording import kind
from fcfc.model.resolved import Feature, Shape, Spec
from fcfc.model.settings import cites_iso_2768
from fcfc.syntax import tree
from fcfc.syntax.wording import counted, trimmed


@rule("size-needs-tolerance", WARNING, INFERRED, "ISO 2768-1")
def size_needs_tolerance(feature: Feature, spec: Spec) -> Findings:
    """A size with no tolerance of its own needs a general one, or nothing can be checked.

    A title block that goes by the decimals written may have no class for this size.

    Wrong: step: linear 42
    Right: general ISO 2768-m
           step: linear 42
    """
    for size in feature.sizes:
        if size.source != "none" or size.node is None or size.node.tolerance or spec.general:
            continue
        if any(frame.feature is feature for frame in spec.general_frames):
            continue
        lack, add = "there is no `general` line", "`general ISO 2768-m`"
        if any(line.keyword == "general" for line in spec.tree.settings):
            name, example = _class_of(size.node.nominal, size.angular)
            lack, add = f"the title block has none for {name}", f"`general {example}`"
        yield Finding(
            size.node.span,
            f"this size has no tolerance, and {lack}",
            f"add one such as ±0.1 or {add}; (42) is auxiliary and [42] exact",
        )


def _class_of(number: tree.Number, angular: bool) -> tuple[str, str]:
    """The title block's entry that a number looks for, and how one is written."""
    if angular:
        return "angles", "angles ±…°"
    if "/" in number.text:
        return "fractions", "fractions ±…"
    if places := len(number.text.partition(".")[2]):
        return counted(places, "decimal"), f".{'X' * places} ±…"
    return "whole numbers", "X ±…"


@rule("size-limits-unclear", ERROR, essential=True)
def size_limits_unclear(spec: Spec) -> Findings:
    """A size must read in only one way: as two limits, a deviation or a fraction.

    `R5 DIA` and `Ra 1.6.3` have no one reading either.

    Wrong: shaft ⌀12-0.2
    Right: shaft ⌀12 0/-0.2
    """
    return problems(spec, "size-limits-unclear")


@rule("size-not-for-kind", ERROR, essential=True)
def size_not_for_kind(feature: Feature, spec: Spec) -> Findings:
    """A size must be one that the feature has: a slot has no diameter, and a plane no size.

    Wrong: slot ⌀10 +0.1/0
    Right: slot 10 +0.1/0
    """
    for size in feature.node.sizes:
        if message := _misfit(size, feature):
            yield Finding(size.span, message)


_FOREIGN_PREFIXES = {
    Shape.CYLINDER: ("S⌀", "SR", "□"),
    Shape.WIDTH: ("⌀", "S⌀"),
    Shape.SPHERE: ("□",),
}


def _misfit(size: tree.Size, feature: Feature) -> str | None:
    node, tolerance, angular = feature.node, size.tolerance, size.nominal.angular
    if tolerance and size.role == "exact":
        return "a theoretically exact dimension, in brackets, has no tolerance"
    if angular and (size.prefix not in ("", "X") or (tolerance and tolerance.form == "fit")):
        return "an angle takes neither a symbol of length nor a fit"
    an_angle = angular or node.kind == "angle" or size.prefix == "X"
    if tolerance and not an_angle and any(number.angular for number in tolerance.numbers):
        return "a length cannot have a tolerance in degrees"
    if size.prefix.endswith("DIA") and not node.thread:
        return f"only a thread has a {size.prefix}"
    if not node.kind:
        return None
    if feature.shape is Shape.PLANE and not size.role:
        return "a plane has no size: two opposite planes are a `slot` or a `tab`"
    if node.kind == "angle" and size.prefix not in ("", "X"):
        return f"an angle has no {size.prefix}"
    if angular and node.kind in ("linear", "edge") and size is node.sizes[0]:
        return f"{kind(feature)} is a length: for degrees write `angle`"
    if size.prefix in _FOREIGN_PREFIXES.get(feature.shape, ()):
        return f"{kind(feature)} has no {size.prefix} size"
    return None


@rule("size-cannot-be-met", WARNING, INFERRED, "ISO 14405-1")
def size_cannot_be_met(feature: Feature, spec: Spec) -> Findings:
    """No part can meet equal limits, or two size specifications that do not overlap.

    Wrong: hole ⌀12 +0.2/+0.2
    Right: hole ⌀12 +0.2/0
    """
    above = None
    for size in feature.sizes:
        if size.node is None or size.lower is None or size.upper is None:
            continue
        if size.lower == size.upper:
            yield Finding(size.node.span, f"both limits are {trimmed(size.lower)}")
        if size.quantity == "size":
            if above and (size.lower > above[1] or size.upper < above[0]):
                yield Finding(
                    size.node.span,
                    "no size lies within both these limits and those before them",
                    "a counterbore or a step is a feature of its own: give it a line",
                )
            above = (size.lower, size.upper)


@rule("fit-undefined", ERROR, SECOND_HAND, "ISO 286", essential=True)
def fit_undefined(spec: Spec) -> Findings:
    """A tolerance class must exist at the nominal size. fcfc never extrapolates one.

    Wrong: shaft ⌀10 t6
    Right: shaft ⌀30 t6
    """
    return problems(spec, "fit-undefined", "choose another class, or state the deviations")


@rule("side-conflict", ERROR, SECOND_HAND, "ISO 286", essential=True)
def side_conflict(spec: Spec) -> Findings:
    """A feature is internal or external. A capital fit letter is a hole's, a small one a shaft's.

    Wrong: shaft ⌀10 H7
    Right: shaft ⌀10 h7
    """
    return problems(spec, "side-conflict")


@rule("general-tolerance-out-of-range", ERROR, READ, "ISO 2768-1:1989")
def general_tolerance_out_of_range(spec: Spec) -> Findings:
    """A size for which the general class has no value needs a tolerance of its own.

    Wrong: general ISO 2768-f
           rail: linear 2500
    Right: general ISO 2768-f
           rail: linear 2500 ±1
    """
    return problems(spec, "general-tolerance-out-of-range", "give this size its own tolerance")


@rule("angle-needs-side", WARNING, READ, "ISO 2768-1:1989")
def angle_needs_side(spec: Spec) -> Findings:
    """An angle's general tolerance depends on the length of its shorter side.

    Wrong: general ISO 2768-m
           bevel: angle 30°
    Right: general ISO 2768-m
           bevel: angle 30° side 45
    """
    return problems(spec, "angle-needs-side")


@rule("general-geometry-withdrawn", NOTE, SECOND_HAND, "ISO 2768-2:1989")
def general_geometry_withdrawn(spec: Spec) -> Findings:
    """The classes H, K and L come from ISO 2768-2, which ISO 22081 replaced in 2021.

    They still hold on a drawing that cites them. ISO 22081 has no classes, so a new drawing needs
    values chosen by its designer.

    Wrong: general ISO 2768-mK
    Right: general ISO 2768-m
    """
    if spec.general and spec.general.geometric:
        line = next(filter(cites_iso_2768, spec.tree.settings))
        message = f"class {spec.general.geometric} is from ISO 2768-2, withdrawn in 2021"
        yield Finding(line.span, message, "on a new drawing, state general values to ISO 22081")


@rule("thread-limits-unknown", WARNING)
def thread_limits_unknown(spec: Spec) -> Findings:
    """A thread that is not in the tables needs its limits stated, or its size goes unchecked.

    Wrong: thread "Tr20x4-7H"
    Right: thread "Tr20x4-7H" internal PITCH DIA 18.000-18.355
    """
    return problems(spec, "thread-limits-unknown")


@rule("thread-needs-class", NOTE)
def thread_needs_class(feature: Feature, spec: Spec) -> Findings:
    """A thread's limits, and whether it is internal, come from its class.

    Wrong: thread M10x1.5
    Right: thread M10x1.5-6H
    """
    tabled = [size for size in feature.sizes if size.source == "thread"]
    if len(tabled) == 3 and not any(size.limited for size in tabled):
        message = "with no class this thread has no limits, so an inspector must answer for it"
        yield Finding(feature.node.head, message, "add one, such as -6H, -6g, -2B or -2A")
