"""Tree to resolved spec."""

from collections import Counter

from fcfc.model.datums import DatumSizes
from fcfc.model.features import kind_of, resolve_feature
from fcfc.model.frames import resolve_frames
from fcfc.model.resolved import Feature, Spec
from fcfc.model.settings import resolve_settings
from fcfc.syntax import tree


def resolve(parsed: tree.Spec, standard: str | None = None) -> Spec:
    """Work out what a tree means. `standard` stands in for a missing `standard` line.

    Any tree resolves: what cannot be worked out is None, with the cause in `problems`.
    """
    settings = resolve_settings(parsed, standard)
    nodes = parsed.features
    features = [
        resolve_feature(node, title, settings)
        for node, title in zip(nodes, _titles(nodes), strict=True)
    ]
    datums: dict[str, Feature] = {}
    for feature in features:
        if feature.node.label:
            datums.setdefault(feature.node.label, feature)
    unsized = {feature: tuple(resolve_frames(feature, datums, settings)) for feature in features}
    sizes = DatumSizes(unsized, settings.edition)
    frames_of = {feature: tuple(map(sizes.fill, frames)) for feature, frames in unsized.items()}
    return Spec(
        parsed,
        settings.edition,
        settings.edition_stated,
        settings.units,
        settings.general,
        tuple(features),
        tuple(frame for frames in frames_of.values() for frame in frames),
        datums,
        tuple(settings.problems),
        frames_of,
    )


def _titles(nodes: tuple[tree.Feature, ...]) -> list[str]:
    """A feature with no name goes by its kind, and by its line too where that is not enough."""
    words = [node.name or node.label or kind_of(node) or "feature" for node in nodes]
    uses = Counter(words)
    return [
        word if node.name or node.label or uses[word] == 1 else f"{word}@{node.span.line}"
        for node, word in zip(nodes, words, strict=True)
    ]
