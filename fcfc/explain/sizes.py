"""A feature's limits of size, and where they came from."""

from collections.abc import Iterator
from decimal import Decimal

from fcfc.explain.explanation import Paragraph
from fcfc.explain.words import (
    MATERIAL,
    counterpart,
    decimals,
    degrees,
    direction,
    limit_name,
    number,
    point,
    ranged,
    sentences,
    sized,
)
from fcfc.model.resolved import Feature, Shape, Side, Size, Spec
from fcfc.model.sizes import on_median
from fcfc.syntax.wording import numeral

_METHODS = {
    "LP": "two-point",
    "LS": "local spherical",
    "GG": "least-squares",
    "GX": "largest inscribed",
    "GN": "smallest circumscribed",
    "GC": "minimax",
}
_TOPICS = {"pitch": "Pitch ⌀", "minor": "Minor ⌀", "major": "Major ⌀"}


def size_paragraphs(feature: Feature, spec: Spec) -> Iterator[Paragraph]:
    for size in feature.sizes:
        topic = _TOPICS.get(size.quantity, size.quantity.capitalize())
        text = sentences([*_meaning(size, feature, spec), *_limits(size, feature, spec)])
        yield Paragraph(topic, text)
    if feature.of_size and (text := sentences(_material_limits(feature, spec))):
        yield Paragraph("Material", text)
    if feature.of_size and (text := sentences(_form(feature, spec))):
        yield Paragraph("Form", text)


def _limits(size: Size, feature: Feature, spec: Spec) -> Iterator[str]:
    def show(value: Decimal) -> str:
        if size.angular:
            return degrees(value)
        if size.source == "title":  # the digits chose the tolerance, so none are added
            return numeral(value, spec.units, inch_places=min(max(decimals(value), 1), 6))
        return number(value, spec)

    if size.source == "auxiliary":
        yield "auxiliary: for information, and not inspected"
    elif size.source == "exact":
        yield "theoretically exact: it places a zone, and has no tolerance of its own"
    elif not size.limited:
        yield "no limits: none are stated, and no table gives any"
    else:
        extent = ranged(size.lower, size.upper, show)
        if size.source == "general" and size.upper is not None and size.nominal is not None:
            yield f"{extent}: {spec.general} gives ±{show(size.upper - size.nominal)} at this size"
            if size is next(each for each in feature.sizes if each.source == "general"):
                yield "exceeding a general tolerance is not by itself a rejection"
        elif size.source == "title" and size.node and size.upper is not None:
            plus, written = show(size.upper - size.node.nominal.value), size.node.nominal.text
            yield f"{extent}: the title block gives ±{plus} to a value written as {written}"
        elif size.source == "fit" and size.node and size.node.tolerance:
            yield f"{extent}, from ISO 286 class {size.node.tolerance.text}"
        elif size.source == "thread":
            yield f"{extent}, from the class of {feature.node.thread}"
        else:
            yield f"{extent}, as stated"
        if size.method:
            yield f"the limits apply to the {_METHODS.get(size.method, f'({size.method})')} size"


def _meaning(size: Size, feature: Feature, spec: Spec) -> Iterator[str]:
    """What is measured, where the topic does not say."""
    if feature.kind == "chamfer":
        leg = "leg" if size.quantity == "size" else "other leg"
        yield f"the chamfer's {'angle' if size.angular else leg}"
    elif feature.node.sizes and feature.node.sizes[0].recess == "⌵" and size.quantity == "size":
        yield "the countersink's diameter at the surface"
    elif feature.shape is Shape.CONE and size.quantity == "size":
        where = point(feature.locations[0], spec) if len(feature.locations) == 1 else "its `at`"
        widens = f", and it widens towards {direction(feature.direction or (0, 0, 1), True)}"
        yield f"the cone's diameter at {where}{widens}"
    elif feature.shape is Shape.CONE and size.quantity == "angle":
        yield "the included angle, twice that between the surface and the axis"
    elif size.quantity == "length" and feature.shape is Shape.WIDTH:
        along = f", along {direction(feature.lengthwise)}" if feature.lengthwise else ""
        yield f"the whole length from end to end{along}"


def _material_limits(feature: Feature, spec: Spec) -> Iterator[str]:
    limits = feature.limits
    if not limits.limited:
        return
    if limits.side is None:
        yield "it is not said to be internal or external, so its material limits are unknown"
        return
    sizes = [
        f"{name} ({limit_name(material, spec)}) at {sized(limit, feature, spec)}"
        for material, name in MATERIAL.items()
        if (limit := limits.at(material)) is not None
    ]
    subject = f"its {feature.diameter} cylinder" if feature.diameter else "it"
    yield f"{limits.side}, so {subject} has {' and '.join(sizes)}"
    if sum(size.quantity == "size" for size in feature.sizes) > 1:
        yield "these are the outermost limits of its size specifications"


def _form(feature: Feature, spec: Spec) -> Iterator[str]:
    sizes = [size for size in feature.sizes if size.quantity == "size" and size.limited]
    for size in (size for size in sizes if size.envelope):
        if size.node and size.node.mark("E"):
            why = "Ⓔ"
        else:
            why = "Rule #1" if spec.edition.asme else f"the E of {spec.general}"
        limit = size.lower if feature.side is Side.INTERNAL else size.upper
        if feature.side is None or limit is None:
            yield f"by {why}, it may not cross a perfect envelope at its limit of most material"
        else:
            yield (
                f"by {why}, it may not cross a perfect envelope of {sized(limit, feature, spec)}: "
                f"a full-length {counterpart(feature)} of that size must fit"
            )
    if sizes and not any(size.envelope or size.method for size in sizes):
        lifted = spec.edition.asme and any(on_median(f, feature.shape) for f in feature.node.frames)
        if lifted:
            yield "the form frame on its median line or surface lifts Rule #1"
        yield "the limits hold for two-point sizes, and do not limit how bent it may be"
