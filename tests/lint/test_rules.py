import pytest

from fcfc import lint
from fcfc.lint.rules import RULES
from tests.support import CASES, cases, public


def drawn(text, severity=None, **options):
    return {d.rule for d in lint(text, **options) if severity in (None, d.severity)}


@pytest.mark.parametrize("case", cases("lint"), ids=lambda case: case["text"])
def test_reference_cases(case):
    assert drawn(case["text"], "error") == set(case.get("errors", []))
    assert drawn(case["text"], "warning") == set(case.get("warnings", []))


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_examples(rule):
    also = {"diameter-missing"} if rule.name == "suppression-invalid" else set()
    assert drawn(rule.wrong) == {rule.name} | also
    assert drawn(rule.right) == set()
    assert any(found.fix for found in lint(rule.wrong)) == rule.fixable


def test_specs_of_the_other_cases_have_no_error():
    texts = [case["text"] for name in ("check", "explain", "convert") for case in cases(name)]
    texts += [path.read_text(encoding="utf-8") for path in CASES.glob("gauges/*/spec.fcf")]
    assert [text for text in texts if drawn(text, "error")] == []


def test_public_specs_draw_nothing():
    paths = list(public("cmm").glob("*/spec.fcf"))
    assert [drawn(path.read_text(encoding="utf-8")) for path in paths] == [set()] * 3


ASME = "standard ASME Y14.5-2018\n"
ISO = "standard ISO 2692:2021\n"
A = "datum A: plane at (0, 0, 0) normal -z\n"
SHAFT = "datum A: shaft ⌀40 h7 at (0, 0)\n"


@pytest.mark.parametrize(
    "text",
    [
        # Fragments: nothing about what is not shown.
        "POS ⌀0.1 M A B(M) SIM1",
        "POS ⌀0.1",
        "POS ⌀0.1 CZ",
        "hole; POS ⌀0.1 M A",
        "POS ⌀0.1 | M | A",
        "POS .03 [0.76] A",
        # Editions.
        "standard ISO 2692:2014\n4x hole ⌀12 H11; POS ⌀0.15 M A B",
        "standard ISO 2692:2014\n4x hole ⌀12 H11; POS ⌀0.15 SZ M A B",
        ASME + "thread M10x1.5-6H; POS ⌀0.3 M (P)20 A B C",
        ASME + "sphere external S⌀10 ±0.1; POS S⌀0.2 M A B C",
        ASME + "units in\nhole ⌀.25 ±.01; POS ⌀.03 M [0.76] A B C",
        ASME + A + "datum B: plane normal x; PROF 0.2 A\nhole ⌀8 H7; POS ⌀0.1 M A B(M)",
        ASME + A + "a: hole ⌀8 H7 at (0, 0); POS ⌀0.1 A\nb: hole ⌀6 H7 at (9, 0); POS ⌀0.1 A",
        "standard ANSI Y14.5-1973\nhole ⌀10 +0.1/0; POS A B C 0 DIA",
        # Sound drawings that look like faulty ones.
        "2x hole ⌀8 H7; POS ⌀0.1 CZ",
        "PROF 0.2",
        "POS ⌀0.1 A-A B",
        "POS ⌀0.1 A B-B(M)",
        "standard DIN EN ISO 2692:2015-12\n4x hole ⌀12 H11; POS ⌀0.15 M A B",
        "standard DIN EN ISO 2692:2007-04\n4x hole ⌀12 H11; POS ⌀0.15 M A B",
        "POS ⌀0.1 A[PT] A[SL]",
        "10 ±0.1; ROUND 0.01",
        "ROUND 0.1 (G)",
        "hole ⌀8 H7 at (50,5,30) along (0,0,1)",
        "hole ⌀8 H7; PERP 0.1 A",
        "hole ⌀8 +0.2/0; POS ⌀0.1 M A B C; PERP ⌀0.2 A",
        "hole ⌀8 +0.2/0; POS ⌀0.1 A B C; PERP ⌀0.2 D",
        "hole ⌀8 +0.2/0; POS ⌀0.1 A B C; CYL 0.15",
        "hole ⌀8 +0.2/0; POS ⌀0.1 A B C; PERP ⌀0.2 (P)30 A",
        "hole ⌀12 H7 (+0.018/0)",
        "PROF 0.5 A (see note 3) / 2 SURFACES",
        "FLAT 0.1 / 0.05/25",
        A + "4x hole ⌀8 H7 on ⌀80; POS ⌀0.1 CZ M A",
        A + "hole ⌀8 H7; PAR 0.1 A",
        A + "datum B: hole ⌀20 H7 at (0, 0); POS ⌀0.1 A\nhole ⌀8 H7 at (30, 0); POS ⌀0.1 A B",
        A + "datum B: shaft ⌀40 h7 at (0, 0)\nshaft ⌀9 h7 at (0, 0, 50); RUNOUT 0.1 A B",
        SHAFT + "shaft ⌀9 h7 at (0, 0, 50) along -z; COAX ⌀0.1 A",
        "datum A: shaft ⌀40 h7 (E); CYL 0.01\nshaft ⌀9 h7; COAX ⌀0.1 M A(M)",
    ],
)
def test_no_false_alarm(text):
    assert lint(text) == []


@pytest.mark.parametrize(
    ("text", "rule", "marked"),
    [
        ("2x b: hole", "syntax", "b"),
        ("b: 2x hole\nb.2: hole", "name-defined-twice", "b.2: hole"),
        ("datum A: plane\nA: plane; PAR 0.1 A", "name-defined-twice", "A: plane"),
        ("POS ⌀0.1 A (SIM 1)", "note-hides-requirement", "(SIM 1)"),
        (ASME + "POS ⌀0.1 A / SEP RQT", "note-hides-requirement", "SEP RQT"),
        ("PAR 0.1 A; FLAT 0.2", "refinement-too-loose", "0.2"),
        ("plane 10 ±0.1", "size-not-for-kind", "10 ±0.1"),
        ("linear [42 ±0.1]", "size-not-for-kind", "[42 ±0.1]"),
        ("hole ⌀10 ±1°", "size-not-for-kind", "⌀10 ±1°"),
        ("hole ⌀10 H7 ⌀16 H7", "size-cannot-be-met", "⌀16 H7"),
        ("hole ⌀0 +0.1", "length-not-positive", "0"),
        ("4x hole on ⌀0", "length-not-positive", "0"),
        ("plane along z", "geometry-not-for-kind", "along z"),
        ("hole length 5 side 3", "geometry-not-for-kind", "3"),
        ("hole on ⌀80 at (1 ±1, 2)", "geometry-not-for-kind", "(1 ±1, 2)"),
        ("hole at (50, 30,5)", "point-decimal-comma", "(50, 30,5)"),
        (A + "plane normal x; PAR 0.1 A", "geometry-contradicts-frame", "PAR 0.1 A"),
        (SHAFT + "hole at (1, 0); COAX ⌀0.1 A", "geometry-contradicts-frame", "COAX ⌀0.1 A"),
        (
            "datum A: tab at (0, 0) across x\nslot at (2, 9) across x; SYM 0.1 A",
            "geometry-contradicts-frame",
            "SYM 0.1 A",
        ),
        ("slot 10 H7; POS ⌀0.1 A", "zone-shape", "⌀0.1"),
        ("hole ⌀10 H7; POS S⌀0.1 A", "zone-shape", "S⌀0.1"),
        ("POS ⌀0.1 M (L) A", "modifier-conflict", "(L)"),
        ("POS ⌀0.1 (A(M)-B)(L)", "modifier-conflict", "(L)"),
        ("hole ⌀8 H7 (GG) (GX)", "modifier-conflict", "(GX)"),
        (ASME + "POS ⌀0.1 A MINOR DIA MAJOR DIA", "modifier-conflict", "MAJOR DIA"),
        ("POS ⌀0.1 A(T)", "modifier-misplaced", "(T)"),
        (ASME + "POS ⌀0.2 M ⌀0.1 MAX A", "modifier-value", "⌀0.1 MAX"),
        (ASME + "PROF 0.2 (U) A", "modifier-value", "(U)"),
        (ASME + "POS ⌀0.2 ⌀0.3 MAX A", "bound-needs-modifier", "⌀0.3 MAX"),
        ("POS ⌀0.2 A B[19.9]", "bound-needs-modifier", "B[19.9]"),
        ("sphere external S⌀9 ±0.1; POS S⌀0.2 M A", "modifier-needs-feature-of-size", "M"),
        ("datum A: thread M8-6H\nhole ⌀4 H7; COAX ⌀0.1 A(M)", "modifier-on-thread", "A(M)"),
        (
            "standard ASME Y14.5-1994\n" + A + "hole ⌀4 H7; PERP ⌀0.1 A(M)",
            "datum-modifier-needs-feature-of-size",
            "A(M)",
        ),
        ("standard ASME Y14.5-2009\nCOAX ⌀0.1 M A", "modifier-not-for-characteristic", "M"),
        ("hole ⌀8 MAX; POS ⌀0.1 M A", "virtual-size-needs-size", "M"),
        ("datum A: hole\nhole ⌀4 H7; COAX ⌀0.1 A(M)", "virtual-size-needs-size", "A(M)"),
        ("datum A: ⌀9 ±0.1\nhole ⌀4 H7; COAX ⌀0.1 A(M)", "side-unknown", "A(M)"),
        ("hole ⌀12 H7; POS ⌀ M [12.1] A", "virtual-size-conflict", "[12.1]"),
        (SHAFT + "hole ⌀4 H7; COAX ⌀0.1 A(M)[39.9]", "virtual-size-conflict", "A(M)[39.9]"),
        ("POS ⌀0.1 A A-B", "datum-repeated", "A"),
        (A + "hole ⌀4 H7; POS ⌀0.1\nplane; PAR 1 A", "datum-required", "POS ⌀0.1"),
        ("POS ⌀0.1 A B(M) SIM1\nPOS ⌀0.1 A B SIM1", "sim-datums-differ", "A B"),
        ("plane; PAR 0.1 A; FLAT 0.2", "refinement-too-loose", "0.2"),
        ("hole ⌀8 +0.1; POS ⌀0.1 M A B; PERP ⌀0.2 A", "refinement-too-loose", "⌀0.2"),
        (ASME + "POS ⌀0.1 CZ A", "not-in-standard", "CZ"),
        (ASME + "hole ⌀8 H7; POS ⌀0.1 M R A", "not-in-standard", "R"),
        (ISO + "PROF 0.5 (U)0.1 A", "not-in-standard", "(U)0.1"),
        ("standard ISO 2692:2014\nPOS ⌀ M [7.9] A", "not-in-standard", "[7.9]"),
        ("standard ISO 2692:2014\nPOS ⌀0.1 A SIM1", "not-in-standard", "SIM1"),
    ],
)
def test_one_fault_draws_one_finding_at_its_place(text, rule, marked):
    assert [(d.rule, text[d.span.start : d.span.end]) for d in lint(text)] == [(rule, marked)]


def test_the_designer_is_shown_both_cz_and_sz():
    (found,) = lint("4x hole ⌀12 H11; POS ⌀0.15 M A B")
    assert "`⌀0.15 CZ M`" in found.help
    assert "`⌀0.15 SZ M`" in found.help
    assert not found.fix


def test_a_bad_line_neither_hides_findings_nor_causes_them():
    text = (
        "datum A: plnae\n"
        "datun B: hole ⌀20 H7\n"
        "datum C: plane\n"
        "a: hole ⌀8 H7; POS ⌀0.1 M A B(M) SIM1\n"
        "b: hole ⌀6 H7; POS ⌀0.1 M A B(M) C SIM 1\n"
        "    PERP ⌀0.1 M A\n"
        "top: plane; FLAT 0.1 A\n"
    )
    assert [(d.line, d.rule) for d in lint(text)] == [
        (1, "syntax"),
        (2, "syntax"),
        (5, "syntax"),
        (7, "datum-forbidden"),
    ]


def test_an_unknown_standard_is_not_linted_as_the_default():
    text = "standard ASME Y14.5-2081\n4x hole ⌀8 H7; POS ⌀0.1 M ⌀0.2 MAX A"
    assert drawn(text) == {"unknown-setting"}
