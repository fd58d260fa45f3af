"""The report as a workbook: a first-article sheet, every result as numbers, and the record."""

from collections.abc import Iterator, Sequence
from io import BytesIO

import numpy as np
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fcfc.check.results import FAIL, VERDICTS, Series, Verdict
from fcfc.check.running import Basis
from fcfc.readers.reports.fcfc_workbook import DOUBTED, OMITTED
from fcfc.report.documents.outline.batch import in_words
from fcfc.report.documents.outline.part import remarks_on
from fcfc.report.documents.xlsx.results import Results
from fcfc.report.documents.xlsx.sheets import (
    Value,
    add_table,
    fit_height,
    new_workbook,
    put_header,
    put_row,
)
from fcfc.report.drawing.verdicts import COLOURS, SIGNS, TINTS
from fcfc.report.inspection.capability import capability
from fcfc.report.inspection.coordinates import coordinates
from fcfc.report.inspection.requirements import answer
from fcfc.report.inspection.summary import Inspection, Requirement, places_for, tally
from fcfc.syntax.wording import listed

#: The columns of AS9102 Form 3, and their widths in characters.
FORM_3 = {
    "Char. No.": 9,
    "Reference Location": 22,
    "Characteristic Designator": 15,
    "Requirement": 38,
    "Results": 20,
    "Designed / Qualified Tooling": 16,
    "Nonconformance Number": 17,
    "Additional Data / Comments": 62,
}
_RECORD = {"Item": 24, "Statement": 100, "Applies to": 30}


def inspection_workbook(inspection: Inspection) -> bytes:
    book = new_workbook()
    _first_article(book.create_sheet("First article"), inspection)
    results = Results(inspection)
    for number, rows in enumerate(results.sheets, 1):
        sheet = book.create_sheet(f"Results {number}" if number > 1 else "Results")
        put_header(sheet, 1, results.columns)
        sheet.freeze_panes = "B2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(results.columns))}{len(rows) + 1}"
    add_table(book, "Record", _RECORD, _record(inspection))
    book.save(file := BytesIO())
    return results.fill(file, first_sheet=2)


def _signed(verdict: Verdict) -> str:
    return f"{SIGNS[verdict]} {verdict.upper()}"


def _first_article(sheet: Worksheet, inspection: Inspection) -> None:
    verdict = inspection.verdict
    put_row(sheet, 1, ["First article inspection: characteristic accountability"])
    sheet["A1"].font = Font(name="Calibri", size=14, bold=True)
    put_row(sheet, 2, [f"{_signed(verdict)}. {inspection.summary}"])
    put_row(sheet, 3, [" ".join(inspection.caveats)])
    sheet["A2"].font = Font(name="Calibri", size=12, bold=True, color=COLOURS[verdict][1:])
    sheet.row_dimensions[1].height = sheet.row_dimensions[2].height = 22
    sheet.merge_cells("A3:H3")
    sheet["A3"].alignment = Alignment(vertical="top", wrap_text=True)
    fit_height(sheet, 3, [sum(FORM_3.values())])
    facts = dict(inspection.particulars)
    for blank in ("Part name", "FAIR number"):
        facts.setdefault(blank, "")
    row = 4
    for name, value in [*facts.items(), *inspection.facts]:
        put_row(sheet, row, [name, None, value])
        row += 1
    put_header(sheet, row := row + 1, FORM_3)
    for requirement in inspection.requirements:
        for series in requirement.series:
            _characteristic(sheet, row := row + 1, inspection, requirement, series)
    for offset, role in ((2, "Prepared by"), (4, "Approved by")):
        put_row(sheet, row + offset, [role, None, None, "Signature", None, "Date"])


def _characteristic(
    sheet: Worksheet, row: int, inspection: Inspection, requirement: Requirement, series: Series
) -> None:
    """The designator, the tooling and the nonconformance number are the inspector's to give."""
    verdict, margin = VERDICTS[series.verdicts.max()], float(np.fmin.reduce(series.margin))
    least, greatest = float(np.fmin.reduce(series.actual)), float(np.fmax.reduce(series.actual))
    measured: Value = least
    if np.isnan(least):
        measured = answer(series.subject.characteristic, verdict) or verdict.upper()
    elif least != greatest:
        measured = f"{requirement.show(least, margin)} to {requirement.show(greatest, margin)}"
    values = [
        requirement.label(series),
        f"{series.subject.feature}, {inspection.place(series.subject)}",
        None,
        f"{requirement.text} ({requirement.range})" if requirement.range else requirement.text,
        measured,
        None,
        None,
        " ".join([f"{_signed(verdict)}.", *_comments(inspection, requirement, series, margin)]),
    ]
    put_row(sheet, row, values, ruled=True)
    fit_height(sheet, row, FORM_3.values())
    result = sheet.cell(row, 5)
    result.number_format = "0." + "0" * places_for(margin, requirement.unit)
    result.alignment = Alignment(horizontal="right", vertical="top", wrap_text=True)
    result.fill = PatternFill("solid", fgColor=TINTS[COLOURS[verdict]][1:])


def _comments(
    inspection: Inspection, requirement: Requirement, series: Series, margin: float
) -> Iterator[str]:
    if inspection.count == 1:
        result = series.details.result(0)
        bonus = result.bonus if requirement.gives_bonus else None
        for name, value in (("Bonus", bonus), ("Allowed", result.allowed), ("Margin", margin)):
            if shown := requirement.show(value, margin):
                yield f"{name} {shown}."
        for each in coordinates(series, 0, result):
            nominal, measured = map(requirement.show, (each.nominal, each.measured))
            places = f" nominal {nominal}, measured {measured}," * bool(nominal)
            yield f"{each.axis}:{places} deviation {requirement.show(each.deviation, signed=True)}."
        if remarks := remarks_on(inspection, requirement, result):
            yield f"Notes: {'; '.join(remarks)}."
        return
    yield tally(series.verdicts, "part") + "."
    if shown := requirement.show(margin, margin):
        yield f"Least margin {shown}."
    if own := capability(series):
        yield in_words(own)
    if failing := np.flatnonzero(series.verdicts == FAIL).tolist():
        yield f"Failing: {listed([inspection.report.names[part] for part in failing])}."
    if labels := [inspection.assumptions[note].label for note in series.details.assumptions()]:
        yield f"See {', '.join(labels)}."


def _record(inspection: Inspection) -> list[list[Value]]:
    basis = inspection.report.basis
    doubted = isinstance(basis, Basis) and basis.doubted.tolist() == [True]
    rows: list[Sequence[Value]] = [
        ("Verdict", f"{_signed(inspection.verdict)}. {inspection.summary}"),
        *(("Caution", caveat) for caveat in inspection.caveats),
        *[(DOUBTED, "See the remarks; no answer in the form can pass the part.")] * doubted,
        *inspection.facts,
        *(("SHA-256", digest, name) for name, digest in inspection.inputs.items()),
        *((OMITTED, each) for each in inspection.source.omitted),
        *((each.label, each.text, each.applies_to) for each in inspection.assumptions.values()),
        *(("Remark", remark) for remark in inspection.remarks),
    ]
    return [[*values, None][: len(_RECORD)] for values in rows]
