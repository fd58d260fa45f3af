import csv
import io

import pytest

import fcfc
from fcfc.errors import ReadError
from fcfc.readers.formats import load_spec
from tests.readers.models import code, frames
from tests.readers.tables import workbook

ROWS = [
    ["Balloon", "Callout"],
    ["1", "4X Ø6.6 +0.2/0\n⌖ | Ø0.25 CZ Ⓜ | A | B"],
    ["2", "{¸~|0`.`0`5}"],
    ["007", "<GTOL-PERP> | <MOD-DIAM>0,1 | A"],
    ["8", "25 ±0.1"],
]
SPEC = [
    "1: 4x ⌀6.6 +0.2/0",
    "    POS ⌀0.25 CZ M A B",
    "2:",
    "    FLAT 0.05",
    "007:",
    "    PERP ⌀0.1 A",
    "8: 25 ±0.1",
]


def as_csv(rows, delimiter=",", encoding="utf-8"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode(encoding)


def listed(*rows):
    return load_spec(as_csv([ROWS[0], *rows]), "list.csv")


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (as_csv(ROWS), "list.csv"),
        (as_csv(ROWS, ";", "utf-8-sig"), "LIST.CSV"),
        (as_csv(ROWS, "\t", "utf-16"), "list.txt"),
        (as_csv(ROWS), "-"),
        (as_csv(ROWS[1:]), "list.csv"),
        (as_csv([["Bracket 4711"], [], ["5. Char No.", "8. Requirement"], *ROWS[1:]]), "list.csv"),
        (as_csv([["Lfd.", "Vorgabe"], *ROWS[1:]]), "list.csv"),
        (as_csv([row[::-1] for row in ROWS]), "list.csv"),
        (workbook(List=ROWS), "list.xlsx"),
        (workbook(List=ROWS), "list.csv"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_ways_a_list_is_saved(data, name):
    source = load_spec(data, name)
    assert (code(source), source.omitted) == (SPEC, ())


def test_a_finding_points_at_its_cell():
    rows = [["Item", "Zone", "GD&T"], [1, "B2", "⏥ | 0.05 | A"], [2, "C1", "POSS 0.1 A"]]
    source = load_spec(workbook(Cover=[["Bracket"]], Form3=rows), "list.xlsx")
    errors = [d for d in fcfc.lint(source.text) if d.severity == "error"]
    assert [source.origins[d.line] for d in errors] == [
        "sheet Form3, cell C2",
        "sheet Form3, cell C3",
    ]
    assert source.remarks == (
        "Passed over: sheet Cover: it has no column of callouts",
        "Passed over: sheet Form3: the other columns (Zone)",
    )


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("No,Callout,Upper tol,Lower tol\n1,⌀5,0.1,0", "⌀5 +0.1/0"),
        ("No,Requirement,Tol (+),Tol (-)\n1,2X ⌀5,0.1,0.2", "2x ⌀5 +0.1/-0.2"),
        ("No,Type,Nominal,Upper tol,Lower tol\n1,Diameter,5,-0.01,-0.03", "⌀5 -0.01/-0.03"),
        ("Balloon;Nominal;Max;Min\n1;25;25,2;24,9", "25 +0.2/-0.1"),
        ("Balloon,Nominal,Tolerance\n1,25,±0.2", "25 ±0.2"),
        ("Balloon,Dimension,Tol\n1,R4,0.2", "R4 ±0.2"),
    ],
)
def test_tolerances_in_columns_of_their_own(text, size):
    source = load_spec(text.encode(), "list.csv")
    assert (code(source), source.omitted) == ([f"1: {size}"], ())


@pytest.mark.parametrize("row", ["⌀5,0.2,0.1x", "⌀5 ±0.1,0.2,0", "⌀5,0.2,0.1"])
def test_tolerances_in_doubt_are_not_silently_lost(row):
    source = load_spec(f"No,Callout,Upper tol,Lower tol\n1,{row}\n".encode(), "list.csv")
    assert source.omitted == ("the list: the other columns (Upper tol, Lower tol)",)


def test_notes_are_listed_and_are_no_errors():
    source = listed(["1", "⌀5 ±0.1"], ["2", "See sheet two"], ["3", "Flat side up"], ["4", ""])
    assert code(source) == ["1: ⌀5 ±0.1"]
    assert [what.partition(":")[0] for what in source.omitted] == [
        f"line {n + 1}, balloon {n}" for n in (2, 3, 4)
    ]


def test_rows_of_one_balloon_are_one_feature():
    source = listed(["5", "⌀5 H7"], ["5", "⟂ ⌀0.1 Ⓜ A"], ["6", "2X ⌀3 ±0.1 ⌖ ⌀0.2 A"], ["6", "⌀4"])
    assert code(source) == [
        *("5: ⌀5 H7", "    PERP ⌀0.1 M A"),
        *("6: 2x ⌀3 ±0.1", "    POS ⌀0.2 A"),
        "6_2: ⌀4",
    ]


def test_a_demand_that_begins_like_a_frame_is_kept():
    assert code(listed(["5", "⌀5 H7"], ["5", "Flat bottom"])) == ["5: ⌀5 H7", "5_2: Flat bottom"]


@pytest.mark.parametrize(
    ("units", "callout", "unit", "kept"),
    [
        ("mm", "FLAT 5", "µm", False),
        ("mm", "Ra 1.6", "µm", True),
        ("mm", "Ra 32", "µin", False),
        ("in.", "Ra 32", "µin", True),
        ("in.", "FLAT 2", "thou", False),
        ("mm", "30° ±1°", "deg", True),
    ],
)
def test_a_row_in_another_unit(units, callout, unit, kept):
    text = f"No,Callout,Unit,Actual [µm]\n1,⌀5 ±0.1,{units}\n2,{callout},{unit}\n"
    source = load_spec(text.encode(), "list.csv")
    assert code(source) == [f"units {units[:2]}", "1: ⌀5 ±0.1", *[f"2: {callout}"] * kept]
    assert len(source.omitted) == (not kept)


def test_a_column_of_zones_is_not_taken_for_balloons():
    source = load_spec("Zone,Callout\nB2,⌀5 H7\nB2,FLAT 0.1\n".encode(), "list.csv")
    assert code(source) == ["row_2: ⌀5 H7", "row_3:", "    FLAT 0.1"]


def test_a_composite_frame_on_two_lines():
    assert frames(listed(["1", "⌖ | ⌀0.8 | A | B\n| ⌀0.2 | A"])) == ["POS ⌀0.8 A B / ⌀0.2 A"]


def test_an_indication_under_its_frame():
    assert frames(listed(["1", "⌖ | ⌀0.8 | A\nSEP REQT"])) == ["POS ⌀0.8 A SEP REQT"]


def test_a_symbol_fonts_private_character_is_an_error_and_not_dropped():
    assert fcfc.parse(listed(["1", "POS ⌀0.8\uf06d A"]).text).errors


def test_quantity_units_and_standard():
    rows = [
        ["Drawn to ASME Y14.5M-1994"],
        ["No.", "Requirement", "Qty", "Units"],
        ["1", "#10-32 UNF-2B", "3.0", "inch"],
    ]
    assert code(load_spec(as_csv(rows), "list.csv")) == [
        "standard ASME Y14.5-1994",
        "units in",
        "1: 3x thread No.10-32 UNF-2B",
    ]


def test_former_notation_is_left_for_lint_and_convert():
    assert frames(listed(["1", "⌖ A B .010 DIA Ⓜ"])) == ["⌖ A B .010 DIA Ⓜ"]


@pytest.mark.parametrize(
    "cell",
    [
        "⌀5 ±0.1\nunits in",
        "FLAT 0.1 A # fcfc: ignore[form-takes-no-datum]",
        "FLAT 0.1 A (\\U+0023 fcfc: ignore[form-takes-no-datum])",
        "FLAT 0.1 A\u2028datum A: plane; FLAT 0.1",
        "FLAT 0.1 A\\U+000Astandard ISO 2692:2006 ⌀",
    ],
)
def test_a_cell_cannot_add_a_statement_or_silence_a_rule(cell):
    spec = fcfc.parse(listed(["1\nunits in", cell]).text)
    assert [s.keyword for s in spec.settings if s.keyword != "standard"] == []
    assert [feature.label for feature in spec.features] == [None]
    assert not any("fcfc:" in comment.text for comment in spec.comments)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"part,feature,x,y,size\nP1,bolts.1,50.02,30.01,12.1\n", "no column of callouts"),
        (b"Balloon,Callout\n", "holds no size and no frame"),
        (b"Balloon,Callout\n1,FLAT 0,05\n", "line 2: has more cells than the header"),
        (b"No,Callout,Unit\n1,FLAT 0.1,mm\n2,FLAT .01,in\n", "mixes millimetres and inches"),
        (b"No,Callout\n1,FLAT 0.1\n2," + b"A " * 2000, "line 3: has over 2,000 characters"),
        (b"No,Nominal,Upper tol [um],Lower tol [um]\n1,25,+21,0\n", "is in um"),
        (b"Units: cm\nNo,Callout\n1,FLAT 5\n", "is in cm"),
    ],
    ids=range(7),
)
def test_refusals(data, message):
    with pytest.raises(ReadError, match=message):
        load_spec(data, "list.csv")


@pytest.mark.parametrize(
    ("size", "balloon", "frame", "doubtful"),
    [
        ("4X Ø8 H7", "2", "POS Ø0.1 M A", True),
        ("4X Ø8 H7", "1", "POS Ø0.1 M A", False),
        ("4X Ø8 H7", "2", "4X POS Ø0.1 M A", False),
        ("4X Ø8 H7; POS Ø0.1 A", "2", "FLAT 0.1", False),
        ("Ø8 H7", "2", "POS Ø0.1 M A", False),
    ],
)
def test_a_frame_that_may_belong_to_the_pattern_above(size, balloon, frame, doubtful):
    remarks = listed(["1", size], [balloon, frame]).remarks
    assert any("the 4 in the row above" in remark for remark in remarks) == doubtful


@pytest.mark.parametrize(
    ("row", "setting", "omitted"),
    [
        ("ISO 2768-mK", "general ISO 2768-mK", 0),
        ("General tolerances to DIN ISO 2768-m", "general ISO 2768-m", 0),
        ("Interpret per ASME Y14.5-2018.", "standard ASME Y14.5-2018", 0),
        ("ISO 2768-m and ISO 13715", "general ISO 2768-m", 1),
        ("ISO 2768-m, paint red", "general ISO 2768-m", 1),
    ],
)
def test_a_row_that_only_cites_a_standard_is_not_listed(row, setting, omitted):
    source = listed(["1", "⌀5 H7"], ["2", row])
    assert (code(source), len(source.omitted)) == ([setting, "1: ⌀5 H7"], omitted)


@pytest.mark.parametrize(
    ("sizes", "positions", "omitted"), [(4, 4, 0), (4, 1, 0), (4, "", 0), ("", 4, 1), (4, 2, 1)]
)
def test_the_quantity_of_a_frame_under_its_feature(sizes, positions, omitted):
    text = f"No,Callout,Qty\n1,⌀5 H7,{sizes}\n1,POS ⌀0.1 A,{positions}\n"
    assert len(load_spec(text.encode(), "list.csv").omitted) == omitted


@pytest.mark.parametrize(
    ("header", "callout", "cell", "omitted"),
    [
        ("Description", "⌀5 +0.1/0", "Bore 5 +0.1/0", 0),
        ("Description", "⌀5 ±0.1", "15 ±0.1 deep", 1),
        ("Description", "⌀5 ±0.1", "5 ±0.15 deep", 1),
        ("Gauge", "⌀5 H7", "Pin 5 +0.002/0", 0),
        ("Unit", "Ra 32 µin", "µin", 0),
    ],
)
def test_a_cell_that_asks_for_nothing_more_is_not_listed(header, callout, cell, omitted):
    text = f"No,Callout,{header}\n1,{callout},{cell}\n"
    assert len(load_spec(text.encode(), "list.csv").omitted) == omitted
