"""Findings as a SARIF 2.1.0 log, for code scanning services and editors."""

from pathlib import Path
from urllib.parse import quote

from fcfc.diagnostics import Diagnostic
from fcfc.lint.registry import Rule
from fcfc.lint.rules import RULES
from fcfc.readers.source import Source
from fcfc.report.spec.catalogue import section
from fcfc.report.spec.findings import Linted, end_of, in_full
from fcfc.version import __version__

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


def as_sarif(linted: Linted, complete: bool) -> dict[str, object]:
    """`complete` is false where a file could not be read."""
    names = sorted({found.rule for _, findings in linted for found in findings})
    rules = [_descriptor(RULES[name]) for name in names]
    omissions = [
        {"level": "warning", "message": _message(f"{source.name}: not carried over: {what}")}
        for source, _ in linted
        for what in source.omitted
    ]
    run = {
        "tool": {"driver": {"name": "fcfc", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": complete, "toolExecutionNotifications": omissions}],
        "columnKind": "unicodeCodePoints",
        "results": [
            {
                "ruleId": found.rule,
                "ruleIndex": names.index(found.rule),
                "level": found.severity.value,
                "message": _message(in_full(source, found)),
                "locations": [_location(source, found)],
            }
            for source, findings in linted
            for found in findings
        ],
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _message(text: str, **other_forms: str) -> dict[str, str]:
    """SARIF reads `{0}` as a placeholder, so braces are doubled (3.11.5)."""
    forms = {"text": text, **other_forms}
    return {key: each.replace("{", "{{").replace("}", "}}") for key, each in forms.items()}


def _descriptor(rule: Rule) -> dict[str, object]:
    text = " ".join([rule.summary, *rule.explanation])
    return {
        "id": rule.name,
        "shortDescription": _message(rule.summary),
        "fullDescription": _message(text),
        "help": _message(f"{text} See {rule.reference}.", markdown=section(rule)),
        "defaultConfiguration": {"level": rule.severity.value},
        "properties": {"reference": rule.reference, "basis": rule.basis.value},
    }


def _location(source: Source, found: Diagnostic) -> dict[str, object]:
    """An imported file's lines are not its own, so the place is a handle, id or cell."""
    path = Path(found.file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    physical: dict[str, object] = {"artifactLocation": {"uri": uri}}
    if not source.imported:
        end_line, end_column = end_of(source.text, found)
        physical["region"] = {
            "startLine": found.line,
            "startColumn": found.column,
            "endLine": end_line,
            "endColumn": end_column,
        }
    origin = source.origins.get(found.line)
    logical = {"logicalLocations": [{"name": origin}]} if origin else {}
    return {"physicalLocation": physical, **logical}
