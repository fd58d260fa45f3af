"""Runs the rules over a spec."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from attrs import evolve

from fcfc.diagnostics import Diagnostic, SpecError, errors_among
from fcfc.errors import FcfcError
from fcfc.lint.registry import Finding, Rule, index_frames
from fcfc.lint.rules import RULES, comments, find_rule
from fcfc.lint.suppression import suppressions
from fcfc.model.resolve import resolve
from fcfc.model.resolved import Spec
from fcfc.standards.editions import ALL
from fcfc.syntax.collector import collector_paused
from fcfc.syntax.parser import parse

if TYPE_CHECKING:
    from fcfc.lint.parts import Opener
    from fcfc.model.assembly import Assembly


@collector_paused()
def lint_text(
    text: str,
    *,
    standard: str | None = None,
    file: str = "<text>",
    select: Collection[str] = (),
    ignore: Collection[str] = (),
    opener: Opener | None = None,
) -> list[Diagnostic]:
    """The findings of the selected rules (by default all) less the ignored, in source order.

    An assembly's parts are looked into only where there is an opener.
    """
    rules = chosen_rules(select, ignore)
    return _diagnostics(_resolved(text, standard, file, opener)[0], text, file, rules)


def checked_spec(
    text: str, *, standard: str | None = None, file: str = "<text>", lenient: bool = False
) -> tuple[Spec, list[Diagnostic]]:
    """The resolved spec and all its findings; `SpecError` if one is an error, unless lenient."""
    spec, _, diagnostics = checked_assembly(text, standard=standard, file=file, lenient=lenient)
    return spec, diagnostics


@collector_paused()
def checked_assembly(
    text: str,
    *,
    standard: str | None = None,
    file: str = "<text>",
    lenient: bool = False,
    opener: Opener | None = None,
) -> tuple[Spec, Assembly | None, list[Diagnostic]]:
    """As `checked_spec`, with the assembly where the text has a part, a mate or a gap."""
    spec, assembly = _resolved(text, standard, file, opener)
    diagnostics = _diagnostics(spec, text, file, RULES.values())
    if not lenient and errors_among(diagnostics):
        raise SpecError(diagnostics)
    return spec, assembly, diagnostics


def _resolved(
    text: str, standard: str | None, file: str, opener: Opener | None
) -> tuple[Spec, Assembly | None]:
    spec = resolve(parse(text), standard)
    if not spec.tree.assembly:
        return spec, None
    from fcfc.lint.parts import assembled
    from fcfc.model.assemble import Opened

    def lint(text: str, file: str) -> tuple[Spec, list[Diagnostic]]:
        return checked_spec(text, standard=standard, file=file, lenient=True)

    assembly, problems = assembled(Opened(spec, file, text), opener, lint)
    return evolve(spec, problems=(*spec.problems, *problems)), assembly


def chosen_rules(select: Collection[str], ignore: Collection[str]) -> list[Rule]:
    """`syntax` always runs: no other rule sees a line that did not parse."""
    selected, ignored = (
        {find_rule(name).name for name in ([names] if isinstance(names, str) else names)}
        for names in (select, ignore)
    )
    if "syntax" in ignored:
        raise FcfcError("`syntax` cannot be ignored: no other rule sees a line that does not parse")
    wanted = (selected or RULES.keys()) - ignored | {"syntax"}
    return [rule for rule in RULES.values() if rule.name in wanted]


def _diagnostics(spec: Spec, text: str, file: str, rules: Iterable[Rule]) -> list[Diagnostic]:
    applicable = [rule for rule in rules if spec.edition in rule.editions]
    if not spec.edition_stated and any(line.keyword == "standard" for line in spec.tree.settings):
        # The line names no edition that we know, so the default's rules would be false alarms.
        applicable = [r for r in applicable if r.editions == ALL and r.topic != "editions"]
    frames = index_frames(spec)
    found = [(rule, finding) for rule in applicable for finding in rule.findings(spec, frames)]
    # The steps of a callout share their text, and so its faults.
    found = list({(r.name, f.span, f.message): (r, f) for r, f in found}.values())
    found = _unsuppressed(found, spec, applicable)
    found.sort(key=lambda pair: pair[1].span.start)
    # One code of a CAD spelling can hold several tokens, so it cannot be edited in parts.
    locked = spec.tree.pasted_lines | {
        finding.span.line for rule, finding in found if rule.essential
    }
    return [
        Diagnostic(
            file,
            finding.span,
            rule.name,
            rule.severity,
            finding.message,
            rule.reference,
            finding.help,
            tuple(finding.fix(text)) if finding.fix and finding.span.line not in locked else (),
        )
        for rule, finding in found
    ]


def _unsuppressed(
    found: list[tuple[Rule, Finding]], spec: Spec, ran: list[Rule]
) -> list[tuple[Rule, Finding]]:
    names = {rule.name for rule in ran if not rule.essential}
    asked = [each for each in suppressions(spec.tree) if each.rule in names]
    if not asked:
        return found
    silenced = {(each.rule, line) for each in asked for line in each.lines}
    drawn = {(rule.name, finding.span.line) for rule, finding in found}
    if (unused := RULES["suppression-unused"]) in ran:
        found = found + [
            (unused, comments.unused(each))
            for each in asked
            if each.rule != unused.name and not any((each.rule, n) in drawn for n in each.lines)
        ]
    return [pair for pair in found if (pair[0].name, pair[1].span.line) not in silenced]
