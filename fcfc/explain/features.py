"""What a feature's line says beyond its sizes: its ends, outline, targets, texture and notes."""

from collections.abc import Iterator

from fcfc.explain.words import (
    direction,
    length_range,
    number,
    point,
    ranged,
    texture_unit,
)
from fcfc.model.resolved import Demand, End, Feature, Shape, Side, Spec, is_angle
from fcfc.model.sizes import deviation_limits
from fcfc.syntax.wording import counted, joined, listed, trimmed

_MIDDLES = {
    Shape.CYLINDER: "axis",
    Shape.CONE: "axis",
    Shape.WIDTH: "median plane",
    Shape.SPHERE: "centre",
    Shape.PLANE: "surface",
}
_STEPS = {
    **{"⌴": "counterbore", "⌵": "countersink", "SF": "spotface"},
    **{"cone": "countersink", "thread": "thread", "chamfer": "chamfer", "hole": "bore"},
}
_REACHES = {
    "THRU": "it goes right through, so it has no depth",
    "NEAR SIDE": "it is on the near side",
    "FAR SIDE": "it is on the far side",
    "BOTH SIDES": "there is one on each side",
}


def topics(feature: Feature, spec: Spec) -> dict[str, Iterator[str]]:
    return {
        "Reach": _reach(feature),
        "Between": _between(feature, spec),
        "Place": _place(feature, spec),
        "Extent": _extent(feature, spec),
        "Targets": _targets(feature, spec),
        "Texture": _texture(feature, spec),
        "Inspect": _attributes(feature),
    }


def end_name(end: End, spec: Spec) -> str:
    return spec.titled[end.title].members[end.member]


def step_of(feature: Feature, first: Feature) -> Iterator[str]:
    """How a feature stands to the first one that its line makes."""
    if feature.side is Side.EXTERNAL and first.side is Side.INTERNAL:
        yield f"a pair of fits is two features: this is the shaft that mates with {first.title}"
    else:
        recess = next((size.recess for size in feature.node.sizes if size.recess), "")
        what = _STEPS.get(recess) or _STEPS.get(feature.kind or "", "further step")
        each = "each of " * (first.count > 1)
        axis = "" if feature.shape is Shape.DIMENSION else ", on the same axis"
        yield f"a {what} of {each}{first.title}{axis}"
    yield f"measurements call it {feature.title}"


def _reach(feature: Feature) -> Iterator[str]:
    node = feature.node
    names = {m.name for m in (*node.thread_marks, *(m for size in node.sizes for m in size.marks))}
    yield from (words for name, words in _REACHES.items() if name in names)


def _between(feature: Feature, spec: Spec) -> Iterator[str]:
    if feature.between is None:
        return
    first, second = (
        f"the {_MIDDLES.get(spec.titled[end.title].shape, 'middle')} of {end_name(end, spec)}"
        for end in feature.between
    )
    if is_angle(feature):
        yield f"the angle between {first} and {second}"
        yield "of the two supplements, the one nearer the nominal counts"
    else:
        along = f", along {direction(feature.direction)}" if feature.direction else ""
        yield f"the distance from {first} to {second}{along}"


def _place(feature: Feature, spec: Spec) -> Iterator[str]:
    if (circle := feature.node.circle) and circle.dimensioned:
        diameter = number(circle.diameter.value, spec)
        yield f"{feature.count} equally spaced on a circle of ⌀{diameter}, which is exact"
    places = []
    for name, at in zip(feature.members, feature.node.at, strict=False):
        limits = [
            f"{axis} {length_range(*deviation_limits(each.number.value, each.tolerance), spec)}"
            for axis, each in zip("xyz", at.coordinates, strict=False)
            if each.tolerance
        ]
        if limits:
            subject = f"member {name}" if feature.count > 1 else "it"
            places.append(f"{subject} must lie at {joined(limits)}")
    yield from places
    if places and spec.datums:
        yield f"these are measured from the declared datums in order: {joined(spec.datums)}"
    elif places:
        yield "no datum is declared, so these are the coordinates as measured"


def _extent(feature: Feature, spec: Spec) -> Iterator[str]:
    if (extent := feature.extent) is None:
        return
    first, second = (number(side, spec) for side in extent.sides)
    outline = f"{first} along {direction(extent.along)} by {second}"
    whose = "each face is" if feature.shape is Shape.WIDTH else "the face is"
    centred = (
        f", centred on {point(feature.locations[0], spec)}" if len(feature.locations) == 1 else ""
    )
    yield f"{whose} {f'a disc of ⌀{first}' if extent.round else outline}{centred}"
    yield "this outline has no tolerance: it says where the face must be probed"


def _targets(feature: Feature, spec: Spec) -> Iterator[str]:
    if not feature.targets:
        return
    each = [
        f"{feature.node.label}{index} is "
        + (f"an area of ⌀{number(target.diameter, spec)}" if target.diameter else "a point")
        + f" at {point(target.point, spec)}"
        + (f" facing {direction(target.normal, signed=True)}" if target.normal else "")
        for index, target in enumerate(feature.targets, 1)
    ]
    yield f"the datum is set up on {counted(len(each), 'target')} alone: {listed(each, 12)}"
    if spec.frames_of(feature):
        yield "its own frames apply to the whole feature"


def _texture(feature: Feature, spec: Spec) -> Iterator[str]:
    demands = [demand for demand in feature.demands if demand.parameter]
    unit = texture_unit(spec.units)
    yield from (f"{demand.text}: {_roughness(demand, unit)}" for demand in demands)
    if demands:
        yield "texture is judged from a reported value, never from points"


def _roughness(demand: Demand, unit: str) -> str:
    return f"{demand.parameter} must be {ranged(demand.lower, demand.upper, trimmed)} {unit}"


def _attributes(feature: Feature) -> Iterator[str]:
    texts = [demand.text for demand in feature.demands if not demand.parameter]
    if (feature.node.thread or "").strip('"') in texts:
        yield "the thread has no limits to measure against, so it is tried with a gauge"
    if texts:
        yield f"an inspector answers OK or NOK to {joined(f'“{text}”' for text in texts)}"
        yield "until then the part is incomplete"
