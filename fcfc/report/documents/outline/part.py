"""One part's results, as a table and plots."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from attrs import evolve

from fcfc.check.results import Result, Verdict
from fcfc.report.documents.blocks import Block, Cell, Column, Figures, Prose, Row, Table
from fcfc.report.documents.outline.scans import scan_blocks
from fcfc.report.drawing.bars import share_bar
from fcfc.report.drawing.forms import form_plot
from fcfc.report.drawing.frames import draw_frame
from fcfc.report.drawing.patterns import pattern_plot
from fcfc.report.drawing.scene import Figure
from fcfc.report.drawing.verdicts import COLOURS
from fcfc.report.inspection.coordinates import coordinates
from fcfc.report.inspection.requirements import answer, drawn, worst_first
from fcfc.report.inspection.summary import Inspection, Requirement
from fcfc.report.wording import fixed
from fcfc.syntax.wording import listed

_PLOTS_ALONE, _PLOTS_AMONG_OTHERS = 60, 8  # for a part
_COLUMNS = (
    *(Column("No.", 30), Column("Verdict", 62), Column("Feature", 62)),
    Column("Requirement", 116),
    *(Column("Actual", 46, "number"), Column("Bonus", 40, "number")),
    *(Column("Allowed", 62, "number"), Column("Margin", 44, "number"), Column("Used", 57)),
)
_COORDINATES = (
    *(Column("No.", 30), Column("Feature", 110), Column("Axis", 30)),
    *(Column(title, 70, "number") for title in ("Nominal", "Measured", "Deviation")),
    Column("After datum shift or fit", 110, "number"),
)


def part_blocks(inspection: Inspection, part: int) -> Iterator[Block]:
    found = [
        (each, [series.details.result(part) for series in each.series])
        for each in inspection.requirements
    ]
    yield Table(_COLUMNS, [row for pair in found for row in _rows(inspection, *pair)])
    yield from _coordinates(found, part)
    yield from scan_blocks(inspection, part)
    found.sort(key=lambda pair: -pair[0].verdicts[part])
    plots = (plot for each, results in found for plot in figures(each, results, part))
    limit = _PLOTS_ALONE if inspection.count == 1 else _PLOTS_AMONG_OTHERS
    if shown := list(islice(plots, limit)):
        owner = f"Part {inspection.report.names[part]}, " * (inspection.count > 1)
        yield Figures([evolve(plot, title=owner + plot.title) for plot in shown])
    if next(plots, None):
        yield Prose(f"Only the first {limit} plots are shown, those of the worst verdicts first.")


def requirement_cell(requirement: Requirement) -> Cell:
    frame = drawn(requirement.subject)
    return draw_frame(*frame) if frame else requirement.text


def actual_of(requirement: Requirement, result: Result) -> str:
    shown = requirement.show(result.actual, result.margin)
    return shown or answer(result.characteristic, result.verdict)


def used_bar(result: Result, width: float = 50) -> Cell:
    """None can be drawn for a lower limit alone, which leaves a tolerance with no end."""
    whole = result.upper if result.allowed is None else result.allowed
    if result.lower is not None:
        whole = None if result.upper is None else (result.upper - result.lower) / 2
    if whole is None or result.margin is None:
        return ""
    share = 1 - result.margin / whole if whole > 0 else 1.0 if result.margin >= 0 else math.inf
    return share_bar(share, COLOURS[result.verdict], width)


def _coordinates(found: Sequence[tuple[Requirement, list[Result]]], part: int) -> Iterator[Block]:
    rows = []
    for requirement, results in found:
        for series, result in zip(requirement.series, results, strict=True):
            for index, each in enumerate(coordinates(series, part, result)):
                cells = ["", ""] if index else [requirement.label(series), result.feature]
                cells += [each.axis, *map(requirement.show, (each.nominal, each.measured))]
                cells += [requirement.show(x, signed=True) for x in (each.deviation, each.shifted)]
                rows.append(Row(cells, continues=index > 0))
    if rows:
        shown = len(_COORDINATES) - (not any(row.cells[-1] for row in rows))
        rows = [evolve(row, cells=row.cells[:shown]) for row in rows]
        yield Table(_COORDINATES[:shown], rows, dense=True)


def _rows(
    inspection: Inspection, requirement: Requirement, results: Sequence[Result]
) -> Iterator[Row]:
    """What every member would say is said once, beneath the last."""
    remarks = [remarks_on(inspection, requirement, result) for result in results]
    common = [remark for remark in remarks[0] if all(remark in others for others in remarks)]
    for index, (series, result) in enumerate(zip(requirement.series, results, strict=True)):
        notes = ["; ".join(remark for remark in remarks[index] if remark not in common)]
        if common and index == len(results) - 1:
            notes.append(f"all {len(results)} members: " * (index > 0) + "; ".join(common))
        margin, bonus = result.margin, result.bonus if requirement.gives_bonus else None
        cells = [
            requirement.label(series),
            result.verdict,
            result.feature,
            "" if index else requirement_cell(requirement),
            actual_of(requirement, result),
            requirement.show(bonus, margin),
            requirement.range or requirement.show(result.allowed, margin),
            requirement.show(margin, margin),
            used_bar(result),
        ]
        yield Row(cells, [note for note in notes if note], continues=index > 0)


def remarks_on(inspection: Inspection, requirement: Requirement, result: Result) -> list[str]:
    """All that a result holds beyond its four figures."""
    own, labels = inspection.notes_on(result)
    references = [f"see {', '.join(labels)}"] if labels else []
    return [*own, *_particulars(requirement, result), *references]


def _particulars(requirement: Requirement, result: Result) -> Iterator[str]:
    def show(value: float | None) -> str:
        return requirement.show(value, result.margin)

    if result.uncertainty:
        yield f"uncertainty {show(result.uncertainty)}"
    if shift := result.datum_shift:
        moves = [requirement.show(value) for value in shift.translation]
        turn = fixed(shift.rotation, 4)
        if any(figure.strip("0.") for figure in (*moves, turn)):
            yield f"datum shift ({', '.join(moves)}), rotation {turn}°"
    if any(contact.feature != result.feature for contact in result.blocking):
        yield "blocked by " + listed(list(dict.fromkeys(c.feature for c in result.blocking)))
    if result.reported is not None or result.reported_verdict:
        reported = ", ".join(filter(None, (show(result.reported), result.reported_verdict)))
        agreement = {True: ": fcfc agrees", False: ": fcfc DISAGREES", None: ""}[result.agrees]
        yield f"the measuring software reported {reported}{agreement}"


def figures(requirement: Requirement, results: Sequence[Result], part: int) -> Iterator[Figure]:
    """The pattern's plot, and the points of its tightest member."""
    frame, unit = requirement.subject.frame, requirement.unit
    if frame is None:
        return
    pairs = list(zip(requirement.series, results, strict=True))
    members = [(series.subject.member, result) for series, result in pairs]
    if plot := pattern_plot(requirement.title, frame, members, unit):
        yield plot
    series, result = min(pairs, key=lambda pair: worst_first(pair[1]))
    if result.verdict is Verdict.UNCHECKED or not (trace := series.details.trace(part)):
        return
    title = f"No. {requirement.label(series)}: {result.feature}, {result.characteristic}"
    if plot := form_plot(title, series.subject, result, trace, unit):
        which = " This is the tightest member." if len(pairs) > 1 else ""
        yield evolve(plot, caption=plot.caption + which)
