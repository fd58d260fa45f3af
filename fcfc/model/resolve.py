"""Tree to resolved spec."""

from collections import Counter

from attrs import evolve

from fcfc.model.datums import DatumSizes
from fcfc.model.demands import with_noted
from fcfc.model.features import kind_of, resolve_feature
from fcfc.model.frames import resolve_frames
from fcfc.model.nominal import ends_of
from fcfc.model.resolved import Feature, Shape, Spec, by_title
from fcfc.model.settings import resolve_settings
from fcfc.model.steps import Step, steps_of
from fcfc.syntax import tree


def resolve(parsed: tree.Spec, standard: str | None = None) -> Spec:
    """Work out what a tree means. `standard` stands in for a missing `standard` line.

    Any tree resolves: what cannot be worked out is None, with the cause in `problems`.
    """
    settings = resolve_settings(parsed, standard)
    problems = settings.problems
    lines = [steps_of(with_noted(node, problems), problems) for node in parsed.features]
    features = [
        resolve_feature(step.node, title + step.suffix, settings)
        for steps, title in zip(lines, _titles(lines), strict=True)
        for step in steps
    ]
    named = by_title(features)
    features = [
        evolve(each, between=ends_of(each, named, problems)) if each.node.between else each
        for each in features
    ]
    datums: dict[str, Feature] = {}
    for feature in features:
        if feature.node.label:
            datums.setdefault(feature.node.label, feature)
    unsized = {
        feature: tuple(resolve_frames(feature, feature.node.frames, datums, settings))
        for feature in features
    }
    sizes = DatumSizes(unsized, settings.edition)
    frames_of = {feature: tuple(map(sizes.fill, frames)) for feature, frames in unsized.items()}
    general_frames = [
        sizes.fill(frame)
        for feature in features
        if settings.frames and _left_to(settings.frames, feature)
        for frame in resolve_frames(feature, settings.frames, datums, settings)
    ]
    return Spec(
        parsed,
        settings.edition,
        settings.edition_stated,
        settings.units,
        settings.general,
        tuple(features),
        tuple(frame for frames in frames_of.values() for frame in frames),
        datums,
        tuple(problems),
        frames_of,
        tuple(general_frames),
        drawing=settings.drawing,
    )


def _left_to(general: tuple[tree.Frame, ...], feature: Feature) -> bool:
    """ISO 22081 passes over its own datums, and whatever has a frame or a toleranced size."""
    node = feature.node
    datums = (datum for frame in general for row in frame.rows for datum in row.datums)
    return not (
        node.frames
        or node.thread
        or feature.shape in (Shape.DIMENSION, Shape.UNKNOWN)
        or any(size.limited for size in feature.sizes)
        or any(member.label == node.label for datum in datums for member in datum.members)
    )


def _titles(lines: list[list[Step]]) -> list[str]:
    """A feature with no name goes by its kind, and by its line too where that is not enough."""
    nodes = [next(step.node for step in steps if not step.suffix) for steps in lines]
    words = [node.name or node.label or kind_of(node) or "feature" for node in nodes]
    uses = Counter(words)
    return [
        word if node.name or node.label or uses[word] == 1 else f"{word}@{node.span.line}"
        for node, word in zip(nodes, words, strict=True)
    ]
