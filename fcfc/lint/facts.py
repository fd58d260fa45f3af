"""Questions that several rules ask of a spec."""

from fcfc.model.resolved import OF_SIZE, DatumFeature, Feature, Frame, Shape, Spec
from fcfc.syntax import tree


def shown(feature: Feature) -> bool:
    """Whether the text describes a feature, and is not only frames or a name."""
    node = feature.node
    return bool(
        node.kind
        or node.sizes
        or node.at
        or node.circle
        or node.direction
        or node.outline
        or node.targets
    )


def stated_shape(feature: Feature) -> Shape:
    """The shape where the text says it. A bare `10 ±0.1` could be a width or a diameter."""
    node = feature.node
    said = node.kind or node.direction or (node.sizes and node.sizes[0].prefix in ("⌀", "S⌀"))
    return feature.shape if said else Shape.UNKNOWN


def takes_modifier(feature: Feature, spec: Spec) -> bool:
    """Whether Ⓜ or Ⓛ could apply to it. Of the features of size, ISO leaves out the sphere."""
    shape = stated_shape(feature)
    if shape is Shape.SPHERE:
        return spec.edition.asme
    return shape in OF_SIZE or shape is Shape.UNKNOWN


def written_frames(spec: Spec) -> tuple[Frame, ...]:
    """Every frame once: the general profile stands for itself on the first of its surfaces."""
    general = spec.general_frames
    return (*spec.frames, *(each for each in general if each.feature is general[0].feature))


def written_rows(spec: Spec) -> list[tree.Row]:
    """With those of a general profile, even where no surface is left to it."""
    general = (frame for line in spec.tree.settings for frame in line.frames)
    return [*(frame.row for frame in spec.frames), *(row for f in general for row in f.rows)]


def written_references(spec: Spec) -> list[tree.Reference]:
    """Every datum letter in every frame."""
    return [each for row in written_rows(spec) for datum in row.datums for each in datum.members]


def datums_span(frame: Frame) -> tree.Span:
    return frame.datums[0].node.span.to(frame.datums[-1].node.span)


def modifier_span(frame: Frame) -> tree.Span:
    """The frame's Ⓜ or Ⓛ, or its zone where the edition implies one."""
    return (frame.zone.mark("M", "L") or frame.zone).span


def modified_datums(frame: Frame) -> list[DatumFeature]:
    return [member for member in frame.datum_features if member.material]
