"""Resolved spec to explanation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from attrs import evolve

from fcfc.diagnostics import Diagnostic, errors_among
from fcfc.explain import datums, features, material, zones
from fcfc.explain.explanation import (
    ExplainedDemand,
    ExplainedExtent,
    ExplainedFeature,
    ExplainedFrame,
    ExplainedSize,
    ExplainedTarget,
    Explanation,
    Paragraph,
)
from fcfc.explain.gauges import gauge
from fcfc.explain.sizes import size_paragraphs
from fcfc.explain.words import across, drawn_datum, length_unit, own_general_lines, sentences
from fcfc.model.boundaries import inner_and_outer
from fcfc.model.graph import simultaneous_groups
from fcfc.model.resolved import Feature, Frame, Limits, Spec
from fcfc.standards.characteristics import SPELLING
from fcfc.syntax import tree
from fcfc.syntax.printer import Style, print_adjacent, print_head, print_zone

if TYPE_CHECKING:
    from fcfc.model.assembly import Assembly

Faults = Mapping[Feature | Frame | None, list[str]]


def explain_spec(
    spec: Spec, diagnostics: Iterable[Diagnostic] = (), assembly: "Assembly | None" = None
) -> Explanation:
    """Where one of the diagnostics is an error, its frame or feature is only said to be faulty."""
    faults, frames = _faults(spec, diagnostics), governing_frames(spec)
    groups = {frame: group for group in simultaneous_groups(spec) for frame in group}
    firsts = {feature.node.span: feature for feature in reversed(spec.features)}
    explained = (
        evolve(
            _feature(feature, firsts[feature.node.span], faults[feature], spec),
            frames=tuple(_frame(f, groups.get(f, (f,)), faults, spec) for f in frames[feature]),
        )
        for feature in spec.features
    )
    preamble = Paragraph("Standard", sentences(_preamble(spec)))
    explanation = Explanation(
        spec.edition.name, spec.units, (preamble,), tuple(explained), tuple(faults[None])
    )
    if not spec.tree.assembly:
        return explanation
    from fcfc.explain.assemblies import explain_assembly

    return evolve(explanation, assembly=tuple(explain_assembly(spec, assembly)))


def governing_frames(spec: Spec) -> dict[Feature, tuple[Frame, ...]]:
    """Each feature's own frames, or else the general profile."""
    frames = {feature: spec.frames_of(feature) for feature in spec.features}
    for frame in spec.general_frames:
        frames[frame.feature] += (frame,)
    return frames


def _preamble(spec: Spec) -> Iterator[str]:
    default = "" if spec.edition_stated else ", the default"
    unit = length_unit(spec.units)
    if spec.tree.parts:
        yield f"an assembly, in {unit}; each part has its own standard and unit"
    else:
        yield f"{spec.edition.name}{default}, in {unit}"
    if lines := own_general_lines(spec):
        yield f"what has no tolerance of its own follows the title block: {'; '.join(lines)}"
        yield "exceeding it is a failure"
    if spec.general:
        yield f"{'other ' * bool(lines)}sizes with no tolerance of their own follow {spec.general}"
    if spec.general and spec.general.geometric:
        yield f"its class {spec.general.geometric} limits the geometry that no frame does"


def _faults(spec: Spec, diagnostics: Iterable[Diagnostic]) -> Faults:
    """Each error, under the frame or else the features on whose text it lies."""
    owners: defaultdict[int, list[Feature]] = defaultdict(list)
    for feature in spec.features:
        for line in {feature.node.span.line, *(frame.span.line for frame in feature.node.frames)}:
            owners[line].append(feature)
    found: defaultdict[Feature | Frame | None, list[str]] = defaultdict(list)
    for error in errors_among(diagnostics):
        own = owners[error.line]
        frames = (frame for feature in own for frame in spec.frames_of(feature))
        at_fault: Sequence[Feature | Frame | None] = (
            [f for f in frames if f.span.start <= error.span.start < f.span.end]
            or own
            or [None, *(f for f in spec.general_frames if f.span.line == error.line)]
        )
        for each in at_fault:
            found[each].append(f"line {error.line}: {error.message} [{error.rule}]")
    return found


def _feature(feature: Feature, first: Feature, faults: list[str], spec: Spec) -> ExplainedFeature:
    limits = Limits() if faults else feature.limits
    written = ExplainedFeature(
        feature.name,
        feature.kind,
        limits.side,
        feature.count,
        limits.lower,
        limits.upper,
        limits.mms,
        limits.lms,
        feature.node.span.line,
        _heading(feature.node),
        paragraphs=(),
        frames=(),
        faults=tuple(faults),
        title=feature.title,
    )
    if faults:
        return written
    return evolve(
        written,
        paragraphs=(
            *_written({} if feature is first else {"Step": features.step_of(feature, first)}),
            *size_paragraphs(feature, spec),
            *_written(features.topics(feature, spec)),
        ),
        sizes=tuple(
            ExplainedSize(s.quantity, s.nominal, s.lower, s.upper, s.source) for s in feature.sizes
        ),
        between=tuple(features.end_name(end, spec) for end in feature.between or ()) or None,
        extent=ExplainedExtent(*feature.extent) if feature.extent else None,
        targets=tuple(ExplainedTarget(*target) for target in feature.targets),
        demands=tuple(
            ExplainedDemand(d.text, d.parameter, d.lower, d.upper) for d in feature.demands
        ),
    )


def _heading(node: tree.Feature) -> str:
    if node.shorter_side and node.shorter_side.span == tree.NOWHERE:  # worked out, not written
        node = evolve(node, shorter_side=None)
    head = print_head(node, Style.SYMBOLS)
    demands = [demand.text for demand in node.demands if demand.text not in head]
    return "; ".join(filter(None, [head, *demands])).replace(":;", ":", 1)


def _frame(frame: Frame, group: tuple[Frame, ...], faults: Faults, spec: Spec) -> ExplainedFrame:
    written = ExplainedFrame(
        frame.characteristic,
        frame.tolerance,
        frame.material,
        tuple(map(datums.explained_datum, frame.datums)),
        frame.span.line,
        frame.row_index,
        (
            SPELLING[frame.characteristic][1],
            print_zone(frame.zone, Style.SYMBOLS),
            *(drawn_datum(datum.node) for datum in frame.datums),
        ),
        " ".join([*across(frame.row), *map(print_adjacent, frame.row.adjacent)]),
        paragraphs=(),
        across=frame.across,
        general=frame not in spec.frames_of(frame.feature),
    )
    if own := faults[frame] or _inherited(frame, faults):
        return evolve(written, faults=tuple(own))
    inner, outer = inner_and_outer(frame)
    return evolve(
        written,
        paragraphs=tuple(_paragraphs(frame, group, spec)),
        virtual_size=frame.virtual_size,
        inner_boundary=inner,
        outer_boundary=outer,
        allowances=tuple(material.allowances(frame, spec)),
        freedoms=datums.open_freedoms(frame, spec),
    )


def _inherited(frame: Frame, faults: Faults) -> list[str]:
    """A frame is no sounder than the sizes that it is worked out from."""
    if faults[frame.feature]:
        return ["its feature is faulty"]
    return [
        f"the size of datum {member.label}'s boundary rests on a faulty line"
        for member in frame.datum_features
        if member.material and any(faults[x] for x in (member.feature, member.source) if x)
    ]


def _paragraphs(frame: Frame, group: tuple[Frame, ...], spec: Spec) -> Iterator[Paragraph]:
    if frame not in spec.frames_of(frame.feature):
        why = f"It has no tolerance of its own, so the profile on line {frame.span.line} applies."
        yield Paragraph("General", why)
    yield from _written(
        {
            "Demand": zones.demand(frame, spec),
            "Together": zones.togetherness(frame, group, spec),
            "Virtual size": material.virtual_condition(frame, spec),
            "Bonus": material.bonus(frame, spec),
            "Boundaries": material.boundaries(frame, spec),
        }
    )
    yield from datums.datum_paragraphs(frame, spec)
    yield from _written(
        {"Freedoms": datums.freedoms(frame, spec), "Gauge": gauge(frame, group, spec)}
    )


def _written(topics: Mapping[str, Iterable[str]]) -> Iterator[Paragraph]:
    texts = {topic: sentences(parts) for topic, parts in topics.items()}
    return (Paragraph(topic, text) for topic, text in texts.items() if text)
