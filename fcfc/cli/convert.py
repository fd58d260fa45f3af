"""`fcfc convert`."""

import os
import shutil
import sys

import click

from fcfc.cli import COULD_NOT_RUN, common
from fcfc.convert.changes import Meaning
from fcfc.convert.converter import Conversion, convert_text
from fcfc.diagnostics import SpecError
from fcfc.errors import FcfcError
from fcfc.readers.source import Source
from fcfc.report import changes, diffs
from fcfc.report.findings import tally
from fcfc.standards.editions import edition
from fcfc.syntax.wording import counted


@click.command("convert", short_help="Bring specs to current practice.")
@click.argument("specs", metavar="SPEC...", nargs=-1)
@common.expression_option
@click.option(
    "--from",
    "--standard",
    "from_",
    metavar="NAME",
    help="The edition of a text with no `standard` line.",
)
@click.option("--to", metavar="NAME", help="By default, the newest edition of the same family.")
@click.option("--diff", is_flag=True, help="Show a unified diff in place of the text.")
@click.option("--write", is_flag=True, help="Replace each file, atomically.")
@click.option(
    "--circumscribed",
    is_flag=True,
    help="A ± location gets the zone around it, not the one inside.",
)
@click.option("--explicit-limits", is_flag=True, help="Write general tolerances out as limits.")
@click.option("--direct-virtual-sizes", is_flag=True, help="Write virtual sizes out in brackets.")
@common.format_option()
def command(
    specs: tuple[str, ...],
    expression: str | None,
    from_: str | None,
    to: str | None,
    diff: bool,
    write: bool,
    output_format: str,
    **options: bool,
) -> None:
    """Convert SPEC to another edition, on standard output, and label each change on standard
    error: same, changed or needs-decision.

    An open decision leaves a `# needs-decision:` comment on its line, and the exit status is 3
    until the comment is deleted. Several files, or a directory, need --write, --diff or JSON.
    """
    from_, to = (title and edition(title).name for title in (from_, to))
    many = len(specs) + (expression is not None) > 1 or any(map(os.path.isdir, specs))
    as_text = output_format == "text"
    if many and as_text and not (write or diff):
        raise click.UsageError("several SPECs need --write, --diff or --format json")
    if write and (expression is not None or "-" in specs):
        raise click.UsageError("--write needs files")
    sources = common.Sources(specs, expression)
    done: list[tuple[Source, Conversion]] = []
    for source in sources:
        with sources.carrying_on():
            conversion = _converted(source, from_, to, options)
            if write and conversion.text != source.text:
                common.rewrite(source, conversion.text)
            done.append((source, conversion))
            if as_text:
                _show(source, conversion, diff, write)
    if not as_text:
        documents = [changes.conversion_json(*each) for each in done]
        for document in [{"files": documents}] if many else documents:
            common.echo_json(document)
    if done:
        altered = sum(conversion.text != source.text for source, conversion in done)
        files = f"{counted(altered, 'file')} {'' if write else 'would be '}rewritten, "
        files += f"{len(done) - altered:,} unchanged: "
        common.tell(f"{files * (write or many)}{changes.summary(c for _, c in done)}.")
    undecided = any(c.counts[Meaning.NEEDS_DECISION] or s.omitted for s, c in done)
    sys.exit(COULD_NOT_RUN if sources.failures else common.MUST_LOOK if undecided else 0)


def _converted(
    source: Source, from_: str | None, to: str | None, options: dict[str, bool]
) -> Conversion:
    try:
        conversion = convert_text(source.text, to=to, from_=from_, file=source.name, **options)
    except SpecError as error:
        common.show_findings(source, error.diagnostics)
        raise FcfcError(f"{source.name}: not converted: {tally(error.diagnostics)}") from None
    except FcfcError as error:
        raise FcfcError(f"{source.name}: not converted: {error}") from None
    if from_ and from_ != conversion.source:
        common.tell(f"{source.name}: read as {conversion.source}, which its `standard` line names")
    return conversion


def _show(source: Source, conversion: Conversion, diff: bool, write: bool) -> None:
    colour = False if os.environ.get("NO_COLOR") else None
    end = "\n" if source.name == common.TEXT and not source.text.endswith("\n") else ""
    if diff:
        common.echo_text(diffs.diff(source.name, source.text + end, conversion.text + end))
    elif not write:
        common.echo_text(conversion.text + end)
    sys.stdout.flush()
    for block in changes.changes_text(source, conversion, shutil.get_terminal_size().columns):
        click.echo(block, err=True, color=colour)
