"""`fcfc check`."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import click

from fcfc import api
from fcfc.check.checker import in_stretches
from fcfc.check.results import Report
from fcfc.cli import results
from fcfc.cli.options import (
    Command,
    expression_option,
    format_option,
    report_option,
    standard_option,
)
from fcfc.cli.output import show_findings, tell
from fcfc.cli.progress import progress_bar
from fcfc.cli.specs import load_source, read_file, read_source, reporting_spec_errors
from fcfc.cli.writing import check_destination, format_named
from fcfc.diagnostics import errors_among
from fcfc.files import replace_file
from fcfc.inputs import Checksums, Model, model_in, read_data
from fcfc.measurements import Measurements
from fcfc.readers.formats import format_of
from fcfc.readers.grids.file import File
from fcfc.readers.measurements.arrays import parse_measured
from fcfc.readers.source import Source
from fcfc.report.documents import FORMATS_WITH_QIF, render_report
from fcfc.report.inspection.identity import identified

_IDENTITY = ("part_number", "revision", "serial", "inspector", "equipment")


def _pairs(ctx: click.Context, param: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} should be THEIRS=OURS, or THEIRS= to pass it over")
    return {theirs.strip(): ours.strip() for theirs, ours in (p.rsplit("=", 1) for p in given)}


def _renaming(name: str, passes: str, help: str) -> Callable[[Command], Command]:
    return click.option(
        name, passes, metavar="THEIRS=OURS", multiple=True, callback=_pairs, help=help
    )


def _choice(name: str, *choices: str, help: str) -> Callable[[Command], Command]:
    """The first choice is the default."""
    return click.option(
        name, type=click.Choice(choices), default=choices[0], show_default=True, help=help
    )


@click.command(short_help="Judge measured parts against a spec.")
@click.argument("files", metavar="SPEC DATA...", nargs=-1)
@expression_option
@standard_option
@format_option("csv")
@click.option(
    "--measured", metavar="TEXT", multiple=True, help='One row: "x=50.06 y=30.08 size=12.1".'
)
@report_option(".html, .pdf, .xlsx or .qif")
@click.option("--part-number", metavar="TEXT", help="For the reports, like the next four.")
@click.option("--revision", metavar="TEXT", help="Of the drawing.")
@click.option("--serial", metavar="TEXT", help="Of a lone part.")
@click.option("--inspector", metavar="TEXT", help="Who measured.")
@click.option("--equipment", metavar="TEXT", help="What it was measured with.")
@click.option(
    "--model", "model_path", metavar="FILE", help="The STEP model for a scan, if SPEC is not that."
)
@click.option("--save-points", metavar="FILE", help="Write a scan's labelled points as a .csv.")
@click.option("--all", "everything", is_flag=True, help="Show every result of every part.")
@click.option("--units", metavar="UNIT", help="Of data that does not say: mm, in, um, cm or m.")
@_renaming("--column", "columns", "Map a column.")
@_renaming("--feature", "features", "Map a feature's name.")
@click.option(
    "--probe-radius", type=float, default=0.0, help="The points are centres of this ball."
)
@click.option("--uncertainty", type=float, help="Expanded uncertainty U, in the spec's unit.")
@click.option(
    "--point-uncertainty",
    type=float,
    metavar="u",
    help="Standard uncertainty of each coordinate; each result's U is simulated from it.",
)
@click.option(
    "--filter",
    metavar="G2.5-",
    help="A default Gaussian filter: G2.5- in mm, G50- in undulations, or G2.5-x50-.",
)
@_choice("--decision", "guard-band", "probability", help="The ISO 14253-1 rule to apply U by.")
@click.option(
    "--method",
    type=click.Choice(["axis", "surface"]),
    help="For Ⓜ and Ⓛ; by default the standard's.",
)
@_choice("--datums", "standard", "least-squares", help="How datums are fitted to points.")
@_choice("--general-tolerances", "inconclusive", "reject", help="What exceeding one means.")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 256),
    default=min(4, os.cpu_count() or 1),
    help="Cores to use; by default up to four.",
)
def command(
    files: Sequence[str],
    expression: str | None,
    standard: str | None,
    output_format: str,
    measured: Sequence[str],
    reports: Sequence[str],
    model_path: str | None,
    save_points: str | None,
    everything: bool,
    units: str | None,
    columns: dict[str, str],
    features: dict[str, str],
    **options: Any,
) -> None:
    """Judge measured parts against SPEC.

    DATA is CSV, TSV, xlsx, xyz or QIF: a feature table, surface points, or values. It may also be a
    report of PC-DMIS, Calypso, Q-DAS, MODUS, PolyWorks or CheckMate, or a filled inspection sheet.
    A report alone is both spec and data, and is shown beside what its software reported.

    A scan (PLY, STL or XYZ) needs the part's STEP model, as SPEC or as --model.
    """
    if files.count("-") > 1:
        raise click.UsageError("standard input can be read only once")
    for path in reports:
        check_destination(path, "report", FORMATS_WITH_QIF, [*files, model_path])
    if save_points:
        check_destination(save_points, "points file", ["csv"], files)
    stated = {key.replace("_", " "): (options.pop(key) or "").strip() for key in _IDENTITY}

    checksums = Checksums()
    spec, source = _spec(files, expression, checksums)
    with reporting_spec_errors(source):
        checker = api.compile_source(source, standard)
    if source.imported:
        show_findings(source, errors_among(checker.diagnostics))

    given = _data_files(files[1:] if expression is None else files, measured, spec, source)
    model = Model(read_file(model_path)) if model_path else model_in(spec, source)
    data = sum((parse_measured(row, units) for row in measured), Measurements())
    with progress_bar("Reading") as progress:
        given = map(checksums.record, given) if reports else given
        data += read_data(
            given,
            checker,
            model,
            units=units,
            columns=columns,
            features=features,
            progress=progress,
        )
    if (model_path or save_points) and not data.scans:
        raise click.UsageError("--model and --save-points are for a scan: give a PLY, STL or XYZ")
    if reports and model and data.scans:
        checksums.record(model.file)

    with progress_bar("Checking parts") as progress:
        needs_all_results = reports or save_points or stated["serial"] or sys.stdout.isatty()
        if output_format == "csv" and not needs_all_results:
            worst = results.stream_csv(in_stretches(checker, data, progress, **options), stated)
            sys.exit(results.status(worst, source))
        report = identified(checker.check(data, progress=progress, **options), stated)
    results.tell_remarks(report)
    if save_points:
        from fcfc.report.points_csv import points_csv

        replace_file(save_points, points_csv(data, report))
    for path in reports:
        _write_report(path, report, checksums, source)
    results.show(report, source, output_format, everything)
    sys.exit(results.status(report, source))


def _spec(
    files: Sequence[str], expression: str | None, checksums: Checksums
) -> tuple[File, Source]:
    """The first file, or else the text of `-e`: as bytes, and as a spec."""
    if files and expression is None:
        file = checksums.record(read_file(files[0]))
        return file, load_source(file)
    source = read_source(None, expression)
    file = File(source.text.encode(errors="backslashreplace"), source.name)
    return checksums.record(file), source


def _data_files(
    paths: Sequence[str], measured: Sequence[str], spec: File, source: Source
) -> Iterable[File]:
    """An imported SPEC is data too if there is no other, or if it is one of several reports."""
    if not (paths or measured):
        if not source.imported:
            raise click.UsageError("give DATA files, or --measured")
        return [spec]
    if not source.holds_results:
        return map(read_file, paths)
    files = [read_file(path) for path in paths]
    all_reports = all(found and found.records for found in map(format_of, files))
    return [spec, *files] if all_reports else files


def _write_report(path: str, report: Report, checksums: Checksums, source: Source) -> None:
    unsaid: list[str] = []
    with progress_bar("Writing the report"):
        content = render_report(format_named(path), report, checksums, source, unsaid.extend)
        replace_file(path, content)
    for note in unsaid:
        tell(f"{path} does not say: {note}")
