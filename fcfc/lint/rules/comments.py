"""Suppression comments that do nothing."""

from fcfc.lint.registry import NOTE, REGISTRY, WARNING, Finding, Findings, rule
from fcfc.lint.suppression import Suppression, suppressions
from fcfc.lint.wording import did_you_mean
from fcfc.model.resolved import Spec


@rule("suppression-invalid", WARNING)
def suppression_invalid(spec: Spec) -> Findings:
    """A suppression comment names, in brackets, rules that exist and can be silenced.

    Wrong: hole ⌀8 +0.1/0; POS 0.1 A B C  # fcfc: ignore[diameter-mising]
    Right: hole ⌀8 +0.1/0; POS 0.1 A B C  # fcfc: ignore[diameter-missing]
    """
    for name, _, span in suppressions(spec.tree):
        if not name:
            yield Finding(span, "this comment names no rule", "write `# fcfc: ignore[rule-name]`")
        elif name not in REGISTRY:
            yield Finding(span, f"there is no rule `{name}`", did_you_mean(name, REGISTRY))
        elif REGISTRY[name].essential:
            message = f"`{name}` cannot be silenced: it means that the text was not understood"
            yield Finding(span, message, "mend the statement instead")


@rule("suppression-unused", NOTE)
def suppression_unused(spec: Spec) -> Findings:
    """A comment that silences nothing today would hide a new fault tomorrow.

    Wrong: FLAT 0.1  # fcfc: ignore[datum-forbidden]
    Right: FLAT 0.1
    """
    yield from ()  # known only once every other rule has run: the linter then calls `unused`


def unused(suppression: Suppression) -> Finding:
    return Finding(suppression.span, f"`{suppression.rule}` finds nothing here", "remove it")
