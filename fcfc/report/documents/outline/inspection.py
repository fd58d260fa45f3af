"""The report from top to bottom. Its length is bounded, whatever the number of parts."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fcfc.check.results import PASS, VERDICTS, Verdict
from fcfc.report.documents import blocks
from fcfc.report.documents.blocks import Block, Column, Heading, Prose, Row, Table
from fcfc.report.documents.outline.batch import capabilities, distribution, side_by_side
from fcfc.report.documents.outline.part import part_blocks, requirement_cell
from fcfc.report.drawing.margins import margin_plot
from fcfc.report.inspection.coordinates import axes_of
from fcfc.report.inspection.summary import Inspection, Requirement
from fcfc.report.wording import lines_of, unit_name
from fcfc.syntax.wording import counted

_PARTS_LISTED = 100
_PARTS_IN_FULL = 30  # if there are no more than that; otherwise only the worst
_WORST_IN_FULL = 10
_RESULTS_IN_FULL = 600  # fewer parts are given in full where each has many results
_MARGIN_PLOTS = 12
_UNFOLDED = 3
_SPEC_LINES = 1000


def inspection_document(inspection: Inspection) -> blocks.Document:
    verdict = inspection.verdict.upper()
    statement = f"Verdict against {inspection.source.name}: {verdict}. {inspection.summary}"
    signatures = blocks.Signatures(statement, ("Inspected", "Approved"))
    body = [*findings(inspection), *record(inspection), signatures]
    return blocks.Document(
        "Inspection report", inspection.source.name, inspection.verdict, inspection.written, body
    )


def findings(inspection: Inspection) -> Iterator[Block]:
    yield blocks.Banner(inspection.verdict, inspection.summary)
    yield from (Prose(caveat, "warning") for caveat in inspection.caveats)
    particulars = [(label, value or "not given") for label, value in inspection.particulars]
    yield blocks.Facts(particulars + inspection.facts)
    if inspection.count == 1:
        yield Heading("Results")
        yield from part_blocks(inspection, 0)
        yield _terms(inspection)
    else:
        yield from _requirements(inspection)
        yield from capabilities(inspection)
        yield from _offsets(inspection)
        yield from _margins(inspection)
        yield from _parts(inspection)


def _terms(inspection: Inspection) -> Prose:
    textures = (each.unit for each in inspection.requirements if each.unit.startswith("µ"))
    texture = next((f", and surface texture in {unit}" for unit in textures), "")
    return Prose(
        f"Lengths are in {unit_name(inspection.unit)}{texture}. "
        "The margin is how much the tolerance could shrink "
        "with the part still conforming; it is negative out of tolerance. "
        "“Used” is the share of what is allowed; between two limits, of the way from their middle."
    )


def _requirements(inspection: Inspection) -> Iterator[Block]:
    used = {VERDICTS[code] for each in inspection.requirements for code in np.unique(each.verdicts)}
    rare = [verdict for verdict in (Verdict.INCONCLUSIVE, Verdict.UNCHECKED) if verdict in used]
    counted_verdicts = [Verdict.PASS, Verdict.FAIL, *rare]
    columns = [
        Column("No.", 26),
        Column("Verdict", 72),
        Column("Feature", 66),
        Column("Requirement", 175),
        *(Column(v.title(), 62 if v in rare else 42, "number") for v in counted_verdicts),
        Column("Least margin", 62, "number"),
    ]
    rows = []
    for each in inspection.requirements:
        counts = np.bincount(each.verdicts, minlength=len(VERDICTS))
        cells = [each.number, each.verdict, each.feature, requirement_cell(each)]
        cells += [f"{counts[VERDICTS.index(verdict)]:,}" for verdict in counted_verdicts]
        rows.append(Row([*cells, each.show(each.least_margin, each.least_margin)]))
    yield Heading("Requirements, over all parts")
    yield Table(columns, rows)
    yield _terms(inspection)


def _margins(inspection: Inspection) -> Iterator[Block]:
    measured = [each for each in inspection.requirements if np.isfinite(each.margins).any()]
    tightest = sorted(measured, key=lambda each: (-each.verdicts.max(), each.least_margin))
    shown, names = sorted(tightest[:_MARGIN_PLOTS], key=measured.index), inspection.report.names
    pairs = (
        (margin_plot(each.title, each.margins, each.verdicts, names, each.unit), distribution(each))
        for each in shown
    )
    if shown:
        yield Heading("Margins across parts")
        yield blocks.Figures([plot for pair in pairs for plot in pair if plot])
    if len(measured) > len(shown):
        yield Prose(f"Plotted: the tightest {len(shown)} of {len(measured):,} requirements.")


def _offsets(inspection: Inspection) -> Iterator[Block]:
    rows = [
        Row(
            [each.label(series), series.subject.feature, series.subject.characteristic]
            + [each.show(offset[a], signed=True) * (a in axes_of(series)) for a in range(3)]
        )
        for each in inspection.requirements
        for series in each.series
        if (offset := series.mean_offset) is not None
    ]
    if rows:
        columns = [Column("No.", 34), Column("Feature", 150), Column("Characteristic", 130)]
        yield Heading("Mean offsets from nominal")
        yield Table(
            [*columns, *(Column(f"Δ{axis}", 65, "number") for axis in "xyz")], rows, dense=True
        )
        yield Prose("Before any datum shift. The machine's correction is the opposite.")


def _parts(inspection: Inspection) -> Iterator[Block]:
    report, requirements, count = inspection.report, inspection.requirements, inspection.count
    tightest, margins = _tightest(requirements)
    worst_first = np.lexsort((margins, -report.verdicts)).tolist()
    wanted = count if count <= _PARTS_IN_FULL else _WORST_IN_FULL
    in_full = worst_first[: max(1, min(wanted, _RESULTS_IN_FULL // len(report.series)))]
    rows = []
    for part in worst_first[:_PARTS_LISTED]:
        name, each = report.names[part], requirements[tightest[part]]
        margin = float(each.margins[part])
        link = blocks.Link(name, f"part-{part + 1}") if part in in_full else name
        verdict = VERDICTS[report.verdicts[part]]
        if inspection.held_back[part]:
            rows.append(Row([link, verdict, "see the remarks", ""]))
        else:
            rows.append(Row([link, verdict, each.title, each.show(margin, margin)]))
    yield Heading("Parts, the worst first")
    if count > len(rows):
        rest = report.verdicts[worst_first[len(rows) :]]
        doubtful = int((rest != PASS).sum())
        yield Prose(
            f"Listed: {len(rows)} of {count:,} parts. Of the other {len(rest):,}, "
            + (f"{doubtful:,} did not pass." if doubtful else "all pass.")
            + " The .xlsx report and the CSV output hold every result.",
            "warning" if doubtful else "aside",
        )
    columns = [Column("Part", 150), Column("Verdict", 80), Column("Tightest requirement", 210)]
    yield Table([*columns, Column("Margin", 65, "number")], rows, dense=True)

    passing = sorted(part for part in in_full[1:] if report.verdicts[part] == PASS)
    yield Heading("Results, part by part")
    if count > len(in_full):
        yield Prose(
            f"Given in full: the worst {counted(len(in_full), 'part')} of {count:,}. "
            "The .xlsx report and the CSV output hold every result."
        )
    for rank, part in enumerate(in_full):
        verdict = VERDICTS[report.verdicts[part]]
        unfolded = rank == 0 or (rank < _UNFOLDED and verdict is not Verdict.PASS)
        content = list(part_blocks(inspection, part))
        title = f"Part {report.names[part]}"
        yield blocks.Section(
            title, verdict, f"part-{part + 1}", unfolded, content, part not in passing
        )
    if passing:
        content = list(side_by_side(inspection, passing))
        title = f"{counted(len(passing), 'passing part')}, side by side"
        yield blocks.Section(title, Verdict.PASS, "", False, content)


def _tightest(requirements: Sequence[Requirement]) -> tuple[list[int], NDArray[np.float64]]:
    """For each part, the requirement with the worst verdict and then the least margin; that margin.

    A failure with no margin, where the datums' gauge does not go on, comes before any with one;
    a pass with none, such as an inspector's OK, comes after.
    """
    verdicts = np.array([each.verdicts for each in requirements])
    margins = np.array([each.margins for each in requirements])
    margins = np.where(np.isnan(margins), np.where(verdicts == PASS, 1e300, -1e300), margins)
    margins[verdicts < verdicts.max(axis=0)] = np.inf
    return margins.argmin(axis=0).tolist(), margins.min(axis=0)


def record(inspection: Inspection) -> Iterator[Block]:
    """What the verdict rests on."""
    if inspection.source.omitted:
        yield Heading("Not carried over from the specification")
        yield blocks.Bullets(inspection.source.omitted)
    yield Heading("Assumptions and remarks")
    if assumptions := inspection.assumptions.values():
        yield Table(
            [Column("Ref.", 30), Column("Assumption", 390), Column("Applies to", 85)],
            [Row([each.label, each.text, each.applies_to]) for each in assumptions],
        )
    if inspection.remarks:
        yield blocks.Bullets(inspection.remarks)
    if not (assumptions or inspection.remarks):
        yield Prose("None beyond the standard and the decision rule.")
    if inspection.inputs:
        yield Heading("Inputs")
        yield Table(
            [Column("File", 185), Column("SHA-256", 320, "code")],
            [Row(entry) for entry in inspection.inputs.items()],
        )
    lines = lines_of(inspection.source.text.rstrip())
    yield Heading("Specification" + ", as translated" * inspection.source.imported)
    yield blocks.Listing(lines[:_SPEC_LINES])
    if len(lines) > _SPEC_LINES:
        yield Prose(f"Shown: the first {_SPEC_LINES:,} of {len(lines):,} lines.")
