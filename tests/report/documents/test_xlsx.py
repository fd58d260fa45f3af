from io import BytesIO

import openpyxl
import pytest

import fcfc
from fcfc.report.documents.xlsx import results as xlsx_results
from fcfc.report.documents.xlsx.sheets import cell_text
from tests.report.documents.support import holes, rendered, workbook


def records(sheet, first):
    """The table under the header that begins with `first`."""
    rows = iter(sheet.values)
    header = next(row for row in rows if row[0] == first)
    return [dict(zip(header, row, strict=True)) for row in rows if row[1]]


def test_form_3_for_one_part():
    content = rendered("xlsx", holes(0.1), origins={1: "cell C7"})
    size, position = records(workbook(content)["First article"], "Char. No.")
    assert list(size) == [
        *("Char. No.", "Reference Location", "Characteristic Designator", "Requirement", "Results"),
        *("Designed / Qualified Tooling", "Nonconformance Number", "Additional Data / Comments"),
    ]
    assert list(size.values())[:5] == ["1", "bore, cell C7", None, "⌀12 +0.2/0 (12 to 12.2)", 12.1]
    assert (position["Requirement"], position["Results"]) == ("⌖ | ⌀0.15 Ⓜ | A | B | C", 0.2)
    assert position["Additional Data / Comments"].startswith(
        "✓ PASS. Bonus 0.1000. Allowed 0.2500. Margin 0.0500."
    )


def test_form_3_does_not_let_the_first_part_speak_for_the_others():
    sheet = workbook(rendered("xlsx", holes(0.05, 0.2, 0.1)))["First article"]
    _, position = records(sheet, "Char. No.")
    assert position["Results"] == "0.1000 to 0.4000"
    assert position["Additional Data / Comments"].startswith("✕ FAIL. 3 parts: 1 fail, 2 pass.")
    assert "Failing: P2." in position["Additional Data / Comments"]


def test_results_are_numbers_and_names_are_not():
    sheet = workbook(rendered("xlsx", holes(0.1, 0.2, names=["007", " 1e3"])))["Results"]
    keys = ("part", "part verdict", "characteristic", "verdict", "actual", "upper", "margin", "dx")
    assert [tuple(row[key] for key in keys) for row in records(sheet, "part")] == [
        ("007", "pass", "size", "pass", 12.1, 12.2, 0.1, None),
        ("007", "pass", "position", "pass", 0.2, None, 0.05, 0.1),
        (" 1e3", "fail", "size", "pass", 12.1, 12.2, 0.1, None),
        (" 1e3", "fail", "position", "fail", 0.4, None, -0.15, 0.2),
    ]


def test_rows_beyond_a_sheets_limit_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(xlsx_results, "SHEET_ROWS", 5)
    monkeypatch.setattr(xlsx_results, "_CHUNK", 3)
    content = rendered("xlsx", holes(0, 0, 0, 0, 0))
    book = openpyxl.load_workbook(BytesIO(content), read_only=True)  # which trusts stated extents
    assert book.sheetnames == ["First article", "Results", "Results 2", "Results 3", "Record"]
    assert [[row[0] for row in sheet.values] for sheet in book.worksheets[1:4]] == [
        ["part", "P1", "P1", "P2", "P2"],
        ["part", "P3", "P3", "P4", "P4"],
        ["part", "P5", "P5"],
    ]


@pytest.mark.parametrize(
    ("text", "unit"), [("angle 30° ±1°", "°"), ("units in\nlinear 30 ±1", "in")]
)
def test_each_result_has_its_unit(text, unit):
    report = fcfc.compile(text).check({"size": 30.5})
    (row,) = records(workbook(rendered("xlsx", report))["Results"], "part")
    assert (row["actual"], row["unit"]) == (30.5, unit)


def test_what_excel_would_read_as_an_escape_is_escaped():
    assert cell_text("a_x0041_b_x") == "a_x005F_x0041_b_x"
