"""Resolved spec to evaluators."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from attrs import evolve

from fcfc.check.checker import Checker
from fcfc.check.evaluation.assembly import Item
from fcfc.check.evaluators import (
    DemandEvaluator,
    Evaluator,
    FrameEvaluator,
    Group,
    ImpliedEvaluator,
    SizeEvaluator,
    Unchecked,
)
from fcfc.check.general import Implied, implied_frames
from fcfc.check.members import members_of
from fcfc.check.nominal import Member, across
from fcfc.check.plan import Plan
from fcfc.check.results import Subject
from fcfc.diagnostics import Diagnostic, SpecError, errors_among
from fcfc.errors import FcfcError
from fcfc.lint.linter import checked_spec
from fcfc.model.graph import simultaneous_groups
from fcfc.model.resolved import Demand, Feature, Frame, Size, Spec
from fcfc.model.sizes import deviation_limits
from fcfc.standards.characteristics import PROFILE, SPELLING, Characteristic
from fcfc.syntax.printer import print_frame, print_size
from fcfc.syntax.tree import Span


class Asked(NamedTuple):
    """A demand, and whose it is: the steps of a callout may share their words."""

    demand: Demand
    feature: Feature


#: What the spec asks; or a feature, for whatever its unreadable line may have asked.
Requirement = Size | Frame | Implied | Asked | Feature
#: Each section has a zone of its own, so a common zone adds nothing to it.
_BY_SECTION = (Characteristic.RUNOUT,)


def compile_text(text: str, *, standard: str | None, file: str, lenient: bool) -> Checker:
    spec, diagnostics = checked_spec(text, standard=standard, file=file, lenient=lenient)
    if spec.tree.parts or (spec.tree.assembly and not spec.features):
        raise FcfcError(
            f"{file}: is an assembly or a chain, with nothing to measure; use `fcfc stack` on it, "
            "and `fcfc check` on a part's own spec"
        )
    errors = errors_among(diagnostics)
    if any(_error_in(setting.span, errors) for setting in spec.tree.settings):
        raise SpecError(diagnostics)
    members = members_of(spec)
    implied = list(implied_frames(spec, members))
    subjects = {
        requirement: tuple(_subject(spec, requirement, member) for member in members[feature])
        for feature in spec.features
        for requirement in _requirements(spec, feature, implied)
    }
    for member in (member for own in members.values() for member in own):
        subjects |= {
            subject.size: (subject,) for subject in _coordinates(spec, member) if subject.size
        }
    if not subjects:
        raise FcfcError(f"{file}: the spec has no size and no frame to check")
    subjects_of: dict[Member, list[Subject]] = {m: [] for own in members.values() for m in own}
    for subject in (subject for own in subjects.values() for subject in own):
        subjects_of[members[subject.owner][subject.member]].append(subject)
    filters = any(frame.zone.mark("FILTER") for frame in (*spec.frames, *spec.general_frames))
    doubts = dict(_doubts(subjects, diagnostics))
    plan = Plan(spec, members, subjects_of, tuple(_remarks(spec)), filters, doubts)
    return Checker(plan, tuple(_evaluators(plan, subjects, errors)), tuple(diagnostics))


def _requirements(
    spec: Spec, feature: Feature, implied: Sequence[Implied]
) -> Iterator[Requirement]:
    frames = (*spec.frames_of(feature), *(f for f in spec.general_frames if f.feature is feature))
    profiled = any(frame.characteristic in PROFILE for frame in frames)
    diameters = {feature.diameter, *(frame.diameter for frame in frames)}
    thread = (feature.node.thread or "").strip('"')
    gauged = any(demand.text == thread for demand in feature.demands)
    for size in feature.sizes:
        basic = size.source in ("auxiliary", "exact") or (size.source == "none" and profiled)
        if not basic and (size.node or (size.quantity in diameters and not gauged)):
            yield size
    unknown = all(size.quantity != feature.diameter for size in feature.sizes)
    if feature.diameter and unknown and not gauged:
        yield Size(feature.diameter, None, None, None, "none", None)
    yield from frames
    yield from (each for each in implied if each.frame.feature is feature)
    yield from (Asked(demand, feature) for demand in feature.demands)
    if feature.node.broken:
        yield feature


def _subject(spec: Spec, requirement: Requirement, member: Member) -> Subject:
    feature = member.feature
    common = Subject(member.name, "unknown", "?", feature.node.span.line, feature, member.index)
    if isinstance(requirement, Size):
        node, quantity = requirement.node, requirement.quantity
        text = print_size(node) if node else f"{feature.node.thread} {quantity.upper()} DIA"
        general = requirement.source == "general"
        return evolve(
            common, characteristic="size", requirement=text, size=requirement, general=general
        )
    if isinstance(requirement, Asked):
        demand = requirement.demand
        kind = "texture" if demand.parameter else "attribute"
        return evolve(common, characteristic=kind, requirement=demand.text, demand=demand)
    if isinstance(requirement, Implied):
        frame = requirement.frame
        to = "".join(f" to {datum.label}" for datum in frame.datums)
        text = f"{SPELLING[frame.characteristic][0]}{to} ({spec.general})"
        kind = str(frame.characteristic)
        return evolve(common, characteristic=kind, requirement=text, frame=frame, general=True)
    if isinstance(requirement, Frame):
        text = print_frame(evolve(requirement.node, rows=(requirement.row,)))
        return evolve(
            common,
            characteristic=str(requirement.characteristic),
            requirement=f"{text} (lower row)" if requirement.row_index else text,
            line=requirement.span.line,
            frame=requirement,
        )
    return common


def _coordinates(spec: Spec, member: Member) -> Iterator[Subject]:
    """The ± coordinates of a legacy location, each judged like a size."""
    points = member.feature.node.at[member.index :][:1]
    for axis, given in zip("xyz", points[0].coordinates if points else (), strict=False):
        if given.tolerance:
            limits = deviation_limits(given.number.value, given.tolerance)
            yield evolve(
                _subject(spec, member.feature, member),
                characteristic="coordinate",
                requirement=f"{axis} from {limits[0]} to {limits[1]}",
                size=Size(axis, given.number.value, *limits, "stated", None),
            )


def _evaluators(
    plan: Plan, subjects: Mapping[Requirement, tuple[Subject, ...]], errors: Sequence[Diagnostic]
) -> Iterator[Evaluator]:
    faults = {each: _fault(each, own[0].owner, errors) for each, own in subjects.items()}
    groups: dict[Frame, Group] = {}
    for frames in (*simultaneous_groups(plan.spec), *((f,) for f in plan.spec.general_frames)):
        sound = [frame for frame in frames if not faults[frame]]
        items = {
            Item(frame, plan.member(subject).across(across(frame))): subject
            for frame in sound
            if not (frame.individually or frame.characteristic in _BY_SECTION)
            for subject in subjects[frame]
        }
        groups |= dict.fromkeys(sound, Group(items, len(sound) < len(frames)))
    for requirement, own in subjects.items():
        if isinstance(requirement, Frame) and requirement in groups:
            yield FrameEvaluator(plan, own, requirement, groups[requirement])
        elif isinstance(requirement, Size) and not faults[requirement]:
            yield SizeEvaluator(plan, own, requirement)
        elif isinstance(requirement, Implied) and not faults[requirement]:
            yield ImpliedEvaluator(plan, own, requirement)
        elif isinstance(requirement, Asked):
            yield DemandEvaluator(plan, own, requirement.demand)
        else:
            yield Unchecked(plan, own, f"the spec has an error here: {faults[requirement]}")


def _fault(requirement: Requirement, feature: Feature, errors: Sequence[Diagnostic]) -> str | None:
    """The error, if any, in what a requirement rests on."""
    spans = [feature.node.head]
    if isinstance(requirement, Feature):
        spans = [feature.node.span._replace(end=feature.node.span.end + 1)]
    elif isinstance(requirement, Frame):
        spans += [requirement.span, requirement.node.symbol]
        for datum in requirement.datum_features:
            spans += [datum.feature.node.head] if datum.feature else []
            spans += [datum.source.span] if datum.source else []
    found = next(filter(None, (_error_in(span, errors) for span in spans)), None)
    return found or ("a line does not parse" if isinstance(requirement, Feature) else None)


def _doubts(
    subjects: Mapping[Requirement, tuple[Subject, ...]], diagnostics: Sequence[Diagnostic]
) -> Iterator[tuple[Subject, str]]:
    """A note that looks like part of a size or a frame, as in `⌀12 (H7)`, keeps it from passing."""
    of_sizes = [each for each in diagnostics if each.rule == "note-hides-tolerance"]
    of_frames = [each for each in diagnostics if each.rule == "note-hides-requirement"]
    for requirement, own in subjects.items():
        why = None
        if isinstance(requirement, Size):
            why = _error_in(own[0].owner.node.span, of_sizes)
        elif isinstance(requirement, Frame):
            why = _error_in(requirement.node.span, of_frames)
        if why:
            yield from ((subject, f"{why}: see `fcfc lint`") for subject in own)


def _error_in(span: Span, errors: Sequence[Diagnostic]) -> str | None:
    return next((e.message for e in errors if span.start <= e.span.start < span.end), None)


def _remarks(spec: Spec) -> Iterator[str]:
    for comment in spec.tree.comments:
        if "needs-decision:" in comment.text:
            yield f"line {comment.span.line} of the spec has a decision left open by its conversion"
