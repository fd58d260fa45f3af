"""Resolved spec to explanation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from attrs import evolve

from fcfc.diagnostics import Diagnostic, Severity
from fcfc.explain import datums, material, zones
from fcfc.explain.explanation import ExplainedFeature, ExplainedFrame, Explanation, Paragraph
from fcfc.explain.gauges import gauge
from fcfc.explain.sizes import size_paragraphs
from fcfc.explain.words import sentences
from fcfc.model.boundaries import inner_and_outer
from fcfc.model.graph import simultaneous_groups
from fcfc.model.resolved import Feature, Frame, Limits, Spec
from fcfc.standards.characteristics import SPELLING
from fcfc.syntax.printer import Style, print_adjacent, print_datum, print_head, print_zone

Faults = Mapping[Feature | Frame | None, list[str]]


def explain_spec(spec: Spec, diagnostics: Iterable[Diagnostic] = ()) -> Explanation:
    """Where one of the diagnostics is an error, its frame or feature is only said to be faulty."""
    faults = _faults(spec, diagnostics)
    groups = {frame: group for group in simultaneous_groups(spec) for frame in group}
    features = (_feature(feature, groups, faults, spec) for feature in spec.features)
    preamble = Paragraph("Standard", sentences(_preamble(spec)))
    return Explanation(
        spec.edition.name, spec.units, (preamble,), tuple(features), tuple(faults[None])
    )


def _preamble(spec: Spec) -> Iterator[str]:
    default = "" if spec.edition_stated else ", the default"
    yield f"{spec.edition.name}{default}, in {'inches' if spec.units == 'in' else 'millimetres'}"
    if spec.general:
        yield f"sizes with no tolerance of their own follow {spec.general}"


def _faults(spec: Spec, diagnostics: Iterable[Diagnostic]) -> Faults:
    """Each error, under the frame or else the feature on whose text it lies."""
    owners = {
        line: feature
        for feature in spec.features
        for line in (feature.node.span.line, *(frame.span.line for frame in feature.node.frames))
    }
    found: defaultdict[Feature | Frame | None, list[str]] = defaultdict(list)
    for error in diagnostics:
        if error.severity is Severity.ERROR:
            feature = owners.get(error.line)
            frames = spec.frames_of(feature) if feature else ()
            frame = next((f for f in frames if f.span.start <= error.span.start < f.span.end), None)
            found[frame or feature].append(f"line {error.line}: {error.message} [{error.rule}]")
    return found


def _feature(
    feature: Feature, groups: Mapping[Frame, tuple[Frame, ...]], faults: Faults, spec: Spec
) -> ExplainedFeature:
    limits = Limits() if faults[feature] else feature.limits
    return ExplainedFeature(
        feature.name,
        feature.kind,
        limits.side,
        feature.count,
        limits.lower,
        limits.upper,
        limits.mms,
        limits.lms,
        feature.node.span.line,
        print_head(feature.node, Style.SYMBOLS),
        () if faults[feature] else tuple(size_paragraphs(feature, spec)),
        tuple(_frame(frame, groups[frame], faults, spec) for frame in spec.frames_of(feature)),
        tuple(faults[feature]),
    )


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
            *(print_datum(datum.node, Style.SYMBOLS) for datum in frame.datums),
        ),
        " ".join(map(print_adjacent, frame.row.adjacent)),
        paragraphs=(),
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
    def written(topics: dict[str, Iterable[str]]) -> Iterator[Paragraph]:
        texts = {topic: sentences(parts) for topic, parts in topics.items()}
        return (Paragraph(topic, text) for topic, text in texts.items() if text)

    yield from written(
        {
            "Demand": zones.demand(frame, spec),
            "Together": zones.togetherness(frame, group, spec),
            "Virtual size": material.virtual_condition(frame, spec),
            "Bonus": material.bonus(frame, spec),
            "Boundaries": material.boundaries(frame, spec),
        }
    )
    yield from datums.datum_paragraphs(frame, spec)
    yield from written(
        {"Freedoms": datums.freedoms(frame, spec), "Gauge": gauge(frame, group, spec)}
    )
