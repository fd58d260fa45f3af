"""What a batch shows that one part cannot: its capability, and its parts side by side."""

from collections.abc import Iterator, Sequence

from fcfc.check.results import Series
from fcfc.report.documents.blocks import Block, Cell, Column, Heading, Prose, Row, Table
from fcfc.report.documents.outline.part import actual_of, requirement_cell, used_bar
from fcfc.report.drawing.bars import range_bar
from fcfc.report.drawing.histograms import histogram
from fcfc.report.drawing.scene import Figure
from fcfc.report.inspection.capability import ENOUGH, FEWEST, Capability, capability
from fcfc.report.inspection.coordinates import coordinates
from fcfc.report.inspection.summary import Inspection, Requirement
from fcfc.report.wording import fixed, unit_name
from fcfc.syntax.wording import counted

_ABREAST = 4  # parts
_COLUMNS = (
    *(Column("No.", 34), Column("Feature", 80), Column("From", 66), Column("Parts", 34, "number")),
    *(Column(title, 46, "number") for title in ("Mean", "Std. dev.")),
    *(Column(title, 32, "number") for title in ("Pp", "Ppk")),
    *(Column("Ppk, 95 % within", 74, "number"), Column("Range", 66)),
)


def capabilities(inspection: Inspection) -> Iterator[Block]:
    found = [
        (each, series, own)
        for each in inspection.requirements
        for series in each.series
        if (own := capability(series))
    ]
    yield Heading("Capability")
    if not found:
        yield Prose(f"Too few parts to tell: Pp and Ppk need figures from {FEWEST} at least.")
        return
    if few := [len(own.values) for _, _, own in found if own.too_few]:
        which = "" if len(few) == len(found) else f" for {counted(len(few), 'result')}"
        yield Prose(
            f"Too few parts to tell{which}: {max(few)}, where {ENOUGH} or more are needed. "
            "The intervals show how little is known.",
            "warning",
        )
    yield Table(_COLUMNS, [_indices(*each) for each in found], dense=True)
    yield Prose(
        "Where there is a bonus, Ppk is of the margin, against zero. Pp needs two limits. "
        "Both take the process as stable and normal; position and form seldom are normal."
    )


def in_words(own: Capability) -> str:
    """`Pp 1.52, Ppk 1.20.`"""
    if own.ppk is None:
        return "No Ppk: the values are all the same."
    pp = "" if own.pp is None else f"Pp {_index(own.pp)}, "
    source = " from the margin" if own.of_margin else ""
    doubt = "; too few parts to tell" if own.too_few else ""
    return f"{pp}Ppk {_index(own.ppk)}{source}{doubt}."


def _index(value: float | None) -> str:
    return "" if value is None else fixed(value, 2)


def _indices(requirement: Requirement, series: Series, own: Capability) -> Row:
    subject, values = series.subject, own.values
    bar: Cell = ""
    if own.lower is not None and own.upper is not None:
        bar = range_bar(float(values.min()), float(values.max()), own.lower, own.upper)
    cells = [
        requirement.label(series),
        subject.feature,
        "margin" if own.of_margin else subject.characteristic,
        f"{len(values):,}",
        requirement.show(own.mean),
        requirement.show(own.spread),
        _index(own.pp),
        _index(own.ppk),
        " to ".join(map(_index, own.interval or ())) or "no spread",
        bar,
    ]
    unseen = f"not counted: {counted(own.unseen, 'failing part')} with no figure"
    return Row(cells, [unseen] * bool(own.unseen))


def distribution(requirement: Requirement) -> Figure | None:
    """The histogram of its least capable member."""
    found = [(series, own) for series in requirement.series if (own := capability(series))]
    if not found:
        return None
    series, own = min(found, key=lambda pair: (pair[1].ppk is None, pair[1].ppk or 0))
    subject = series.subject
    what = f"{'margin' if own.of_margin else subject.characteristic}, {unit_name(requirement.unit)}"
    title = f"No. {requirement.label(series)}: {subject.feature}, {subject.characteristic}"
    scene = histogram(own.values, own.lower, own.upper, what, normal=True)
    member = " Its worst member." * (len(requirement.series) > 1)
    return Figure(title, scene, in_words(own) + member)


def side_by_side(inspection: Inspection, parts: Sequence[int]) -> Iterator[Block]:
    yield Prose(
        "Each result, with the tolerance used. Beneath it: what was allowed, with the bonus; "
        "and each coordinate as measured, with its deviation before any datum shift."
    )
    for first in range(0, len(parts), _ABREAST):
        own = parts[first : first + _ABREAST]
        names = [inspection.report.names[part] for part in own] + [""] * (_ABREAST - len(own))
        columns = [Column("No.", 26), Column("Feature", 48), Column("Requirement", 92)]
        for name in names:
            columns += [Column(name, 42, "number"), Column("", 47)]
        rows = [
            row
            for each in inspection.requirements
            for series in each.series
            for row in _abreast(inspection, each, series, own)
        ]
        yield Table(columns, rows, dense=True)


def _abreast(
    inspection: Inspection, requirement: Requirement, series: Series, parts: Sequence[int]
) -> Iterator[Row]:
    results, show = [series.details.result(part) for part in parts], requirement.show
    lines: dict[str, dict[int, tuple[Cell, Cell]]] = {"": {}}
    notes: dict[str, list[str]] = {}
    for place, (part, result) in enumerate(zip(parts, results, strict=True)):
        lines[""][place] = actual_of(requirement, result), used_bar(result, 41)
        if requirement.gives_bonus:
            pair = show(result.allowed), show(result.bonus, signed=True)
            lines.setdefault("allowed, bonus", {})[place] = pair
        for each in coordinates(series, part, result):
            label = each.axis + f", nominal {show(each.nominal)}" * (each.nominal is not None)
            pair = show(each.measured), show(each.deviation, signed=True)
            lines.setdefault(label, {})[place] = pair
        disputed = ["fcfc DISAGREES with the measuring software"] * (result.agrees is False)
        for note in inspection.notes_on(result)[0] + disputed:
            notes.setdefault(note, []).append(inspection.report.names[part])
    frame = requirement_cell(requirement) if series is requirement.series[0] else ""
    first = [requirement.label(series), series.subject.feature, frame]
    said = [f"{', '.join(names)}: {note}" for note, names in notes.items()]
    for label, pairs in lines.items():
        head = ["", "", label] if label else first
        cells = [cell for place in range(_ABREAST) for cell in pairs.get(place, ("", ""))]
        yield Row([*head, *cells], said if label == list(lines)[-1] else (), continues=bool(label))
