"""The zone: its value, its shape, and whether the feature can have it."""

from fcfc.lint.facts import stated_shape
from fcfc.lint.registry import ERROR, INFERRED, SECOND_HAND, WARNING, Finding, Findings, rule
from fcfc.lint.wording import characteristic, kind
from fcfc.model.resolved import Frame, Shape, Spec
from fcfc.standards.characteristics import ORIENTATION
from fcfc.standards.characteristics import Characteristic as C
from fcfc.standards.editions import ASME


@rule("negative-tolerance", ERROR, SECOND_HAND, "ISO 1101", essential=True)
def negative_tolerance(frame: Frame, spec: Spec) -> Findings:
    """A tolerance is the width of a zone, so it has no sign.

    Wrong: PERP -0.13 A
    Right: PERP 0.13 A
    """
    if frame.tolerance is not None and frame.tolerance < 0 and frame.zone.value:
        yield Finding(frame.zone.value.span, "a tolerance zone cannot have a negative width")


@rule("zero-tolerance-needs-modifier", ERROR, SECOND_HAND, "ISO 1101")
def zero_tolerance_needs_modifier(frame: Frame, spec: Spec) -> Findings:
    """A tolerance of zero can be met only where Ⓜ or Ⓛ lets the size supply some.

    Wrong: hole ⌀8 +0.1/0; POS ⌀0 A B C
    Right: hole ⌀8 +0.1/0; POS ⌀0 M A B C
    """
    if frame.tolerance == 0 and not frame.material:
        help = "give a tolerance, or add Ⓜ or Ⓛ on a feature of size"
        yield Finding(frame.zone.span, "no real feature lies in a zone of width zero", help)


_SHAPED = {
    "⌀": ORIENTATION | {C.STRAIGHTNESS, C.POSITION, C.COAXIALITY, C.LINE_PROFILE},
    "S⌀": frozenset({C.POSITION, C.COAXIALITY}),
}


@rule("zone-shape", ERROR, SECOND_HAND, "ISO 1101")
def zone_shape(frame: Frame, spec: Spec) -> Findings:
    """A ⌀ zone holds a line or a point, and an S⌀ zone a point. Neither holds a surface.

    Wrong: top: plane; FLAT ⌀0.1
    Right: top: plane; FLAT 0.1
    """
    if not (shape := frame.zone.shape):
        return
    if frame.characteristic not in _SHAPED[shape]:
        message = f"{characteristic(frame)} has no {shape} zone"
        yield Finding(frame.zone.span, message, f"remove the {shape}")
    elif stated_shape(frame.feature) in (Shape.PLANE, Shape.WIDTH):
        message = f"the zone for {kind(frame.feature)} lies between two planes"
        yield Finding(frame.zone.span, message, f"remove the {shape}")
    elif shape == "S⌀" and stated_shape(frame.feature) is Shape.CYLINDER:
        yield Finding(frame.zone.span, "an axis does not fit in a spherical zone", "write ⌀")


@rule("diameter-missing", WARNING, SECOND_HAND, "ISO 1101")
def diameter_missing(frame: Frame, spec: Spec) -> Findings:
    """Without ⌀, the zone for an axis is two planes, and limits it in one direction only.

    Wrong: hole ⌀8 +0.1/0; POS 0.1 A B C
    Right: hole ⌀8 +0.1/0; POS ⌀0.1 A B C
    """
    if frame.zone.shape or frame.zone.value is None or frame.across:
        return
    of_axis = frame.characteristic is C.STRAIGHTNESS and frame.material
    locates = frame.characteristic in (C.POSITION, C.COAXIALITY)
    shape = stated_shape(frame.feature)
    if (of_axis or locates) and shape in (Shape.CYLINDER, Shape.SPHERE):
        wanted = "S⌀" if shape is Shape.SPHERE else "⌀"
        yield Finding(
            frame.zone.span,
            f"without {wanted} the zone is two planes, and nothing says which way they lie",
            f"for the same limit in every direction write {wanted}{frame.zone.value.text}; "
            "for one direction, add `across x` or the like",
        )


_IMPOSSIBLE = {
    Shape.PLANE: {C.ROUNDNESS, C.CYLINDRICITY, C.COAXIALITY, C.SYMMETRY},
    Shape.WIDTH: {C.ROUNDNESS, C.CYLINDRICITY, C.COAXIALITY},
    Shape.CYLINDER: {C.FLATNESS},
    Shape.CONE: {C.FLATNESS, C.CYLINDRICITY},
    Shape.SPHERE: {C.STRAIGHTNESS, C.FLATNESS, C.CYLINDRICITY, *ORIENTATION},
}


@rule("characteristic-not-for-feature", ERROR, INFERRED, "ISO 1101", essential=True)
def characteristic_not_for_feature(frame: Frame, spec: Spec) -> Findings:
    """A feature must be able to have the characteristic: a hole is not flat, nor a plane round.

    Wrong: hole ⌀8 H7; FLAT 0.01
    Right: hole ⌀8 H7; CYL 0.01
    """
    impossible = _IMPOSSIBLE.get(stated_shape(frame.feature), ())
    if not frame.row_index and frame.characteristic in impossible:
        message = f"{kind(frame.feature)} has no {characteristic(frame)}"
        yield Finding(frame.node.symbol, message)


@rule("position-on-surface", WARNING, INFERRED, "ASME Y14.5", editions=ASME)
def position_on_surface(frame: Frame, spec: Spec) -> Findings:
    """ASME locates a feature of size with position, and a surface with profile.

    Wrong: standard ASME Y14.5-2018
           top: plane; POS 0.2 A
    Right: standard ASME Y14.5-2018
           top: plane; PROF 0.2 A
    """
    if frame.characteristic is C.POSITION and frame.feature.shape is Shape.PLANE:
        yield Finding(frame.node.symbol, "a plane is not a feature of size", "use PROF")
