"""`fcfc lint`."""

from collections.abc import Sequence

import click
from attrs import evolve

from fcfc.api import read_spec
from fcfc.cli import FAILED
from fcfc.cli.config import Configs, config_option
from fcfc.cli.options import expression_option, format_option, standard_option
from fcfc.cli.output import echo_json, echo_lines, echo_text, tell
from fcfc.cli.specs import Sources, is_file
from fcfc.cli.writing import is_drawing, rewrite, rewrite_drawing, tell_what_is_left
from fcfc.diagnostics import Diagnostic, Severity
from fcfc.lint.linter import chosen_rules, lint_text
from fcfc.readers.grids.text import read_bytes
from fcfc.readers.source import Source
from fcfc.report.spec import diffs, findings
from fcfc.syntax.wording import counted


def _names(ctx: click.Context, param: click.Parameter, lists: Sequence[str]) -> list[str]:
    return [name for names in lists for name in names.replace(",", " ").split()]


@click.command("lint", short_help="Find what is wrong with specs.")
@click.argument("specs", metavar="SPEC...", nargs=-1)
@expression_option
@standard_option
@format_option("sarif", "github")
@click.option("--fix", is_flag=True, help="Apply the fixes that keep the meaning.")
@click.option("--diff", is_flag=True, help="Show what --fix would change, and write nothing.")
@click.option("--select", metavar="RULES", multiple=True, callback=_names, help="Only these rules.")
@click.option("--ignore", metavar="RULES", multiple=True, callback=_names, help="Not these rules.")
@click.option("--strict", is_flag=True, help="Exit with 1 on a warning too.")
@config_option
def command(
    specs: tuple[str, ...],
    expression: str | None,
    standard: str | None,
    output_format: str,
    fix: bool,
    diff: bool,
    select: list[str],
    ignore: list[str],
    strict: bool,
    config_file: str | None,
) -> None:
    """Find what is wrong with each SPEC: a file, a directory, or - for standard input.

    \b
    fcfc lint flange.fcf
    fcfc lint -e "4x hole ⌀12 H11; POS ⌀0.15 M A B"

    Exits with 1 if there is an error. RULES are names from `fcfc rules`, parted by commas.
    With --fix or --diff, the frames of DXF drawings are mended too, in directories as well.
    """
    chosen_rules(select, ignore)
    if diff and output_format != "text":
        raise click.UsageError("--diff goes with --format text only")
    configs = Configs(config_file)
    sources = Sources(specs, expression, drawings=fix or diff, excluded=configs.excludes)
    linted: list[tuple[Source, list[Diagnostic]]] = []
    for source in sources:
        config = configs.of(source)
        selected = select or config.select
        ignored = [*ignore, *(name for name in config.ignore if name not in select)]
        if fix or diff:
            with sources.carrying_on():
                source = _fixed(source, standard, selected, ignored, diff)
        found = lint_text(
            source.text,
            standard=standard,
            file=source.name,
            select=selected,
            ignore=ignored,
            opener=read_spec,
        )
        linted.append((source, found))
    _report(linted, output_format, fix and not diff, diff, complete=not sources.failures)
    failing = (Severity.ERROR, Severity.WARNING) if strict else (Severity.ERROR,)
    failed = any(each.severity in failing for _, found in linted for each in found)
    sources.exit(FAILED if failed else 0)


def _fixed(
    source: Source, standard: str | None, select: Sequence[str], ignore: Sequence[str], diff: bool
) -> Source:
    """What is left to lint: with `diff`, the spec as it was."""
    from fcfc.lint.fixer import fix_text

    if source.imported and not is_drawing(source):
        tell(f"{source.name}: is not an .fcf file, so nothing is fixed in it")
        return source
    text, count = fix_text(source.text, standard=standard, select=select, ignore=ignore)
    if not count:
        return source
    fixed, what = evolve(source, text=text), counted(count, "finding")
    if source.imported:
        from fcfc.redraw.drawing import redraw

        redrawn = redraw(source, read_bytes(source.name), text, {})
        fixed, what = redrawn.source, f"the frames at {counted(len(redrawn.rewritten), 'handle')}"
        tell_what_is_left(redrawn)
        if not diff:
            rewrite_drawing(redrawn)
    elif is_file(source) and not diff:
        rewrite(source, text)
    if diff:
        echo_text(diffs.diff(source.name, source.text, fixed.text))
    tell(f"{source.name}: {'would fix' if diff else 'fixed'} {what}")
    return source if diff else fixed


def _report(
    linted: findings.Linted, output_format: str, fix: bool, diff: bool, complete: bool
) -> None:
    """With --fix, a spec that is in no file goes to standard output, ahead of its findings."""
    piped = [s.text for s, _ in linted if fix and not (is_file(s) or s.imported)]
    if output_format == "json":
        echo_json(findings.as_json(linted) | ({"text": "\n".join(piped)} if piped else {}))
    elif output_format == "sarif":
        from fcfc.report.spec.sarif import as_sarif

        echo_json(as_sarif(linted, complete))
    elif output_format == "github":
        from fcfc.report.spec.github import as_annotations

        echo_lines(as_annotations(linted))
    else:
        for text in piped:
            echo_text(text if text.endswith(("\n", "\r")) else text + "\n")
        blocks = [block for source, found in linted for block in findings.as_text(source, found)]
        if blocks:
            click.echo("\n".join(blocks), err=diff or bool(piped))
        if linted:
            tell(_summary(linted))


def _summary(linted: findings.Linted) -> str:
    tally = findings.tally(each for _, found in linted for each in found)
    where = f" in {counted(len(linted), 'file')}" if len(linted) > 1 else ""
    left = sum(len(source.omitted) for source, _ in linted)
    unseen = f"; {counted(left, 'item')} not carried over, so not linted" if left else ""
    outcome = f"Found {tally}" if tally else "No findings"
    return f"{outcome}{where}{unseen}."
