"""Questions that several rules ask of a spec."""

from fcfc.model.resolved import OF_SIZE, DatumFeature, Feature, Frame, Shape, Spec
from fcfc.syntax import tree


def shown(feature: Feature) -> bool:
    """Whether the text describes a feature, and is not only frames or a name."""
    node = feature.node
    return bool(node.kind or node.sizes or node.at or node.circle or node.direction)


def stated_shape(feature: Feature) -> Shape:
    """The shape where the text says it. A bare `10 ±0.1` could be a width or a diameter."""
    node = feature.node
    said = node.kind or node.direction or (node.sizes and node.sizes[0].prefix in ("⌀", "S⌀"))
    return feature.shape if said else Shape.UNKNOWN


def takes_modifier(feature: Feature, spec: Spec) -> bool:
    """Whether Ⓜ or Ⓛ could apply to it. Of the features of size, ISO leaves out the sphere."""
    shape = stated_shape(feature)
    return (
        spec.edition.asme if shape is Shape.SPHERE else shape in OF_SIZE or shape is Shape.UNKNOWN
    )


def datums_span(frame: Frame) -> tree.Span:
    return frame.datums[0].node.span.to(frame.datums[-1].node.span)


def modifier_span(frame: Frame) -> tree.Span:
    """The frame's Ⓜ or Ⓛ, or its zone where the edition implies one."""
    return (frame.zone.mark("M", "L") or frame.zone).span


def modified_datums(frame: Frame) -> list[DatumFeature]:
    return [member for datum in frame.datums for member in datum.members if member.material]
