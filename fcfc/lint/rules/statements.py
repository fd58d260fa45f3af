"""Lines that cannot be read, settings, names and notes."""

import re

from fcfc.lint.facts import shown
from fcfc.lint.registry import ERROR, NOTE, WARNING, Finding, Findings, problems, rule
from fcfc.model.resolved import Feature, Frame, Spec
from fcfc.syntax import tree


@rule("syntax", ERROR, essential=True)
def syntax(spec: Spec) -> Findings:
    """Every line is a setting, a feature, frames, a statement of an assembly or a comment.

    A line that does not parse hides nothing on the other lines.

    Wrong: POS ⌀0.1 M A B SIM 1
    Right: POS ⌀0.1 M A B SIM1
    """
    for error in spec.tree.errors:
        yield Finding(error.span, error.message)


@rule("spec-empty", NOTE)
def spec_empty(spec: Spec) -> Findings:
    """A text with no statement has no faults, but is more likely a failed export than a spec.

    Wrong: # Pump flange
    Right: FLAT 0.1  # Pump flange
    """
    if not spec.tree.statements:
        yield Finding(tree.Span(0, 0, 1, 1), "there is nothing here to lint")


@rule("unknown-setting", ERROR, essential=True)
def unknown_setting(spec: Spec) -> Findings:
    """`standard`, `units`, `general` and `drawing` take the values that fcfc knows.

    Wrong: units cm
    Right: units mm
    """
    return problems(spec, "unknown-setting")


@rule("setting-conflict", ERROR, essential=True)
def setting_conflict(spec: Spec) -> Findings:
    """A setting holds for the whole file, so it has one value.

    Wrong: units mm
           units in
    Right: units mm
    """
    return problems(spec, "setting-conflict", "remove one, or split the file")


@rule("datum-defined-twice", ERROR, essential=True)
def datum_defined_twice(feature: Feature, spec: Spec) -> Findings:
    """A letter stands for one datum feature.

    Wrong: datum A: plane normal -z
           datum A: plane normal -x; FLAT 0.1
           top: plane; PAR 0.1 A
    Right: datum A: plane normal -z
           datum B: plane normal -x; FLAT 0.1
           top: plane; PAR 0.1 A B
    """
    label = feature.node.label
    if label and (first := spec.datums[label]) is not feature:
        yield Finding(
            feature.node.head,
            f"datum {label} is already defined on line {first.node.span.line}",
            "give each feature its own letter; two that make one datum are cited as `A-B`",
        )


@rule("name-defined-twice", ERROR, essential=True)
def name_defined_twice(spec: Spec) -> Findings:
    """Measurements find their feature by name, so no two features or members share one.

    A datum's letter is its feature's name, and the members of `bolts` are `bolts.1`, `bolts.2`.
    In an assembly no two parts share a name, and no two mates or gaps.

    Wrong: bore: hole ⌀8 H7
           bore: hole ⌀12 H7
    Right: small: hole ⌀8 H7
           large: hole ⌀12 H7
    """
    yield from problems(spec, "name-defined-twice", "rename one of them")
    taken: dict[str, Feature] = {}
    for feature in spec.features:
        first = taken.setdefault(feature.title, feature)
        if first is not feature and not (first.node.label and feature.node.label):
            yield _taken(feature, f"the name of the feature on line {first.node.span.line}")
    for name, feature in taken.items():
        stem, _, number = name.rpartition(".")
        pattern = taken.get(stem)
        if pattern and pattern.count > 1 and number.isdigit() and name in pattern.members:
            yield _taken(feature, f"a member of `{stem}` on line {pattern.node.span.line}")


def _taken(feature: Feature, what: str) -> Finding:
    return Finding(feature.node.head, f"`{feature.title}` is already {what}", "rename one of them")


@rule("frame-needs-feature", WARNING)
def frame_needs_feature(feature: Feature, spec: Spec) -> Findings:
    """In a spec that defines its datums, every frame stands on a feature.

    A frame on a line of its own belongs to the feature above only if the line is indented.

    Wrong: datum A: plane
           top: plane
           PAR 0.1 A
    Right: datum A: plane
           top: plane; PAR 0.1 A
    """
    node = feature.node
    if not (spec.fragment or feature.name or node.broken or shown(feature)) and node.frames:
        help = "indent the line to give it to the feature above"
        yield Finding(node.frames[0].span, "this frame belongs to no feature", help)


#: Words that change a verdict, and how a note that was meant as one of them begins.
_INDICATIONS = {
    r"SIM\W*(?:[0-9]+\W*)?$": "SIM1",
    r"SIM\w*\W*(?:R[EQ]|$)": "SIM REQT",
    r"SEP\w*\W*(?:R[EQ]|$)": "SEP REQT",
    r"MIN(?:OR|ER|R)?\W*(?:DIA|⌀)|MINOR$": "MINOR DIA",
    r"MAJ\w*\W*(?:DIA|⌀|$)": "MAJOR DIA",
    r"C+Z+R?\b|COM+\w*\W*ZONE": "CZ",
    r"S+Z+\b|SEP\w*\W*ZONE": "SZ",
    r"(?:AT )?MM[CB]\b|MAX\w*\W*MAT": "Ⓜ",
    r"(?:AT )?LM[CB]\b|LEAST\W*MAT": "Ⓛ",
}
_UNDERSTOOD = r"SIM[0-9]*|SIM REQT(?: [0-9]+)?|SEP REQT|M(?:IN|AJ)OR DIA|COMMON ZONE|[CS]Z"
_LIKE_A_FRAME = r"(?:\S+\W+)?(?:⌀|Ø|∅|DIA\s*)?[0-9]*[.,][0-9]+(?:\W*[A-Z]\b)*\W*"
_LIKE_A_TOLERANCE = (
    r"(?:[A-Z]|JS|[a-z]|js)[0-9]{1,2}|[-+±][-+0-9.,/ ]*[0-9]|(?i:envelope|min\.?|max\.?)"
)


@rule("note-hides-requirement", WARNING)
def note_hides_requirement(frame: Frame, spec: Spec) -> Findings:
    """A note is kept as text and decides nothing, so a mistyped indication or frame is lost.

    Wrong: POS ⌀0.2 A B C / PREP ⌀0.1 A
    Right: POS ⌀0.2 A B C / PERP ⌀0.1 A
    """
    for note in frame.row.adjacent:
        words = note.words[:200]
        if not isinstance(note, tree.Note) or re.fullmatch(_UNDERSTOOD, words):
            continue
        meant = [word for start, word in _INDICATIONS.items() if re.match(start, words)]
        if meant:
            word = "SIM" + re.sub("[^0-9]", "", words) if meant[0] == "SIM1" else meant[0]
            yield _only_a_note(note, f"did you mean `{word}`?")
        elif re.fullmatch(_LIKE_A_FRAME, words):
            yield _only_a_note(note, "if it is a frame, write it after `;` and check its keyword")


@rule("note-hides-tolerance", WARNING)
def note_hides_tolerance(feature: Feature, spec: Spec) -> Findings:
    """A fit, a deviation, MIN or MAX in parentheses is a note, and sets no limit.

    Wrong: general ISO 2768-m
           hole ⌀12 (H7)
    Right: general ISO 2768-m
           hole ⌀12 H7
    """
    for note in feature.node.notes:
        envelope = note.text.lower() == "envelope"
        bare = any(size.tolerance is None and not size.role for size in feature.node.sizes)
        if (bare or envelope) and re.fullmatch(_LIKE_A_TOLERANCE, note.text[:200]):
            yield _only_a_note(note, "write Ⓔ or (E)" if envelope else "drop the parentheses")


def _only_a_note(note: tree.Note, help: str) -> Finding:
    return Finding(note.span, f"`{note.text[:40]}` is read as a note, and has no effect", help)
