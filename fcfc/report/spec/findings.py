"""Findings for a terminal, with the source underlined, and as JSON."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from click import style

from fcfc.diagnostics import Diagnostic, Severity
from fcfc.readers.source import Source
from fcfc.report.terminal import display_width, printable
from fcfc.report.wording import lines_of
from fcfc.syntax.wording import counted

#: Each file with what was found in it.
Linted = Sequence[tuple[Source, Sequence[Diagnostic]]]

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.NOTE: "cyan"}
_CONTEXT = 100  # characters shown on either side of a finding, and of the finding itself


def as_text(source: Source, diagnostics: Iterable[Diagnostic]) -> Iterator[str]:
    """One block for each finding, coloured; `click.echo` drops the colour for a file or pipe."""
    for found in diagnostics:
        colour, gutter = _COLOURS[found.severity], " " * len(str(found.line))
        before, marked, after = _excerpt(source.text, found)
        origin = source.origins.get(found.line)
        place = f"{found.file}:{found.line}:{found.column}:"
        if source.imported:  # the lines are those of `fcfc import`, not the file's own
            place = f"{found.file}, {origin}:" if origin else f"{found.file}:"
        label = style(f"{found.severity}[{found.rule}]", fg=colour, bold=True)
        carets = style("^" * max(display_width(marked), 1), fg=colour, bold=True)
        lines = [
            f"{style(printable(place), bold=True)} {label}: {printable(found.message)}",
            f" {found.line} | {before}{marked}{after}".rstrip(),
            f" {gutter} | {' ' * display_width(before)}{carets}",
        ]
        remarks = {
            "help": found.help,
            "fix": found.fix and not source.imported and "`fcfc lint --fix` does this",
            "see": f"{found.reference}; `fcfc rules {found.rule}`",
        }
        lines += [f" {gutter} = {key}: {printable(str(v))}" for key, v in remarks.items() if v]
        yield "\n".join(lines) + "\n"


def in_full(source: Source, found: Diagnostic) -> str:
    """The message with its origin, its way out and its reference, for a format with one text."""
    origin = source.origins.get(found.line)
    message = f"{origin}: {found.message}" if origin else found.message
    lines = (message, found.help and f"help: {found.help}", f"see: {found.reference}")
    return "\n".join(printable(line) for line in lines if line)


def tally(diagnostics: Iterable[Diagnostic]) -> str:
    """`2 errors, 1 note`."""
    counts = Counter(found.severity for found in diagnostics)
    return ", ".join(counted(counts[each], each) for each in Severity if counts[each])


def as_json(linted: Linted) -> dict[str, object]:
    return {
        "diagnostics": [
            _diagnostic_json(source, found) for source, findings in linted for found in findings
        ],
        "omitted": [
            {"file": source.name, "what": what} for source, _ in linted for what in source.omitted
        ],
    }


def _diagnostic_json(source: Source, found: Diagnostic) -> dict[str, object]:
    end_line, end_column = end_of(source.text, found)
    return {
        "file": found.file,
        "line": found.line,
        "column": found.column,
        "end_line": end_line,
        "end_column": end_column,
        "origin": source.origins.get(found.line),
        "rule": found.rule,
        "severity": found.severity.value,
        "message": found.message,
        "help": found.help,
        "reference": found.reference,
        "fixable": bool(found.fix) and not source.imported,
    }


def end_of(text: str, found: Diagnostic) -> tuple[int, int]:
    """The line and column just past a finding."""
    *above, last = lines_of(text[found.span.start : found.span.end])
    return found.line + len(above), len(last) + (1 if above else found.column)


def _excerpt(text: str, found: Diagnostic) -> tuple[str, str, str]:
    """The finding's line: before it, itself and after it, each cut short where it is long."""
    start, end = found.span.start, found.span.end
    before = text[start - min(found.column - 1, _CONTEXT) : start]
    rest = lines_of(text[start : start + 2 * _CONTEXT + 1])[0]
    if found.column - 1 > _CONTEXT:
        before = "…" + before
    if len(rest) > 2 * _CONTEXT:
        rest = rest[:-1] + "…"
    return printable(before), printable(rest[: end - start]), printable(rest[end - start :])
