import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fcfc import FcfcError, SpecError, lint, parse
from fcfc.lint.fixer import fix_text
from fcfc.lint.linter import checked_spec
from fcfc.lint.rules import RULES
from fcfc.model.resolve import resolve
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax.edits import apply_edits
from fcfc.syntax.printer import Style, print_spec
from tests.syntax import trees

EXAMPLES = st.sampled_from([text for rule in RULES.values() for text in (rule.wrong, rule.right)])
STANDARDS = st.sampled_from([None, "ASME Y14.5-2018", "ASME Y14.5-1994", "ASME Y14.5-1973"])
TWO_FAULTS = "FLAT 0.1 A\nPERP 0.1\nPOSS"


def found(text, **options):
    return [(each.line, each.rule) for each in lint(text, **options)]


def test_select_and_ignore_never_hide_a_syntax_error():
    assert found(TWO_FAULTS, select=["datum-required"]) == [(2, "datum-required"), (3, "syntax")]
    assert found(TWO_FAULTS, ignore=["datum-required"]) == [(1, "datum-forbidden"), (3, "syntax")]
    with pytest.raises(FcfcError, match="cannot be ignored"):
        lint(TWO_FAULTS, ignore=["syntax"])
    with pytest.raises(FcfcError, match="did you mean `datum-required`"):
        lint(TWO_FAULTS, select=["datum_requierd"])


def test_the_standard_line_wins_over_the_argument():
    text = "4x hole ⌀12 H11; POS ⌀0.15 M A B C"
    assert found(text, standard="ASME Y14.5-2018") == []
    assert found(f"standard ISO GPS\n{text}", standard="ASME") == [(2, "pattern-needs-cz-or-sz")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("FLAT 1 A  # fcfc: ignore[datum-forbidden]\nFLAT 1 A", [(2, "datum-forbidden")]),
        ("# fcfc: ignore[datum-forbidden]\nFLAT 1 A\nFLAT 1 A", [(3, "datum-forbidden")]),
        ("plane # agreed # fcfc: ignore[datum-forbidden, datum-required]\n FLAT 1 A\n PAR 2", []),
        ("plane; FLAT 1 A\n  PAR 2 A  # fcfc: ignore[datum-forbidden]", []),
        ("FLAT 1 A # fcfc: ignore", [(1, "datum-forbidden"), (1, "suppression-invalid")]),
        ("FLAT 1\n# fcfc: ignore[datum-forbidden]", [(2, "suppression-unused")]),
        ("POSS # fcfc: ignore[syntax]", [(1, "syntax"), (1, "suppression-invalid")]),
        (
            "shaft ⌀9 H7 # fcfc: ignore[side-conflict]",
            [(1, "side-conflict"), (1, "suppression-invalid")],
        ),
    ],
)
def test_suppression_comments(text, expected):
    assert found(text) == expected


def test_checked_spec_raises_with_every_finding_unless_lenient():
    text = "FLAT 0.1 A\nlinear 42"
    with pytest.raises(SpecError) as raised:
        checked_spec(text, file="a.fcf")
    spec, diagnostics = checked_spec(text, file="a.fcf", lenient=True)
    assert raised.value.diagnostics == diagnostics
    assert [each.rule for each in diagnostics] == ["datum-forbidden", "size-needs-tolerance"]
    assert len(spec.features) == 2


@settings(max_examples=300)
@given(st.text() | trees.mutated(EXAMPLES), STANDARDS)
def test_any_text_yields_diagnostics_that_point_into_it(text, standard):
    for each in lint(text, standard=standard):
        assert 0 <= each.span.start <= each.span.end <= len(text)
        assert each.span.start < each.span.end or each.rule == "spec-empty"


@given(trees.specs)
def test_narrowing_a_rule_to_some_frames_loses_no_finding(spec):
    text = print_spec(spec)
    resolved = resolve(parse(text))
    reported = {(each.rule, each.span) for each in lint(text)}
    for rule in RULES.values():
        if rule.on and not set(rule.on) & set(Characteristic) and resolved.edition in rule.editions:
            spans = {each.span for frame in resolved.frames for each in rule.check(frame, resolved)}
            assert spans == {span for name, span in reported if name == rule.name}


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("4x ⌖ | ⌀0,15Ⓜ | A | BⓂ | CZ  # keep\r\n", "4x ⌖ | ⌀0,15 CZ Ⓜ | A | BⓂ  # keep\r\n"),
        ("POS ⌀0.1 M (P)25 A CZ SIM1", "POS ⌀0.1 CZ (P)25 M A SIM1"),
        ("POS ⌀ M [7.9] A CZ", "POS ⌀ CZ M [7.9] A"),
        ("standard ASME Y14.5-2009\nPOS 1 (S) A BⓈ C", "standard ASME Y14.5-2009\nPOS 1 A B C"),
        ("POS ⌀0.1 M CZ A  # fcfc: ignore[zone-order]", None),
        ("standard ASME Y14.5-2009\nPOS ⌀0.1 (S) M A", None),
        ("standard ANSI Y14.5-1973\nPOS ⌀0.1 (S) A", None),
        ("4x hole ⌀12 H11; POS ⌀0.15 M A B", None),
    ],
)
def test_fixes(text, fixed):
    assert fix_text(text)[0] == (fixed or text)


def meaning(text, standard):
    spec = resolve(parse(text), standard)
    return [
        (
            *(frame.feature.title, frame.characteristic, frame.tolerance, frame.material),
            *(frame.virtual_size, frame.rigid, frame.reciprocity, frame.indications),
            [mark for mark in frame.zone.marks if mark.name != "S"],
            frame.datum_system,
        )
        for frame in spec.frames
    ], len(spec.tree.errors)


@settings(max_examples=150)
@given(
    st.lists(trees.one("M Ⓜ (L) R (S) RFS CZ SZ (P)25 [7.9] (F) UZ0.1 | A B(M) B(S)"), max_size=6),
    STANDARDS,
)
def test_fixing_keeps_the_meaning(words, standard):
    text = f"4x hole ⌀8 H7; POS ⌀0.1 {' '.join(words)}"
    fixed, _ = fix_text(text, standard=standard)
    assert meaning(fixed, standard) == meaning(text, standard)
    assert fix_text(fixed, standard=standard) == (fixed, 0)
    for each in lint(text, standard=standard):
        assert meaning(apply_edits(text, each.fix), standard) == meaning(text, standard)


@given(trees.specs)
def test_findings_do_not_depend_on_the_spelling(spec):
    errors = [
        sorted(each.rule for each in lint(print_spec(spec, style)) if each.severity == "error")
        for style in Style
    ]
    assert errors[0] == errors[1] == errors[2]


def test_linting_a_frame_loads_nothing_heavy(tmp_path):
    program = (
        "import sys; from fcfc.cli import command\n"
        "try: command(['lint', '-e', 'hole 12 +0.2; POS DIA 0.1 M A B(M)'])\n"
        "finally: print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path, check=True
    )
    assert "fcfc.lint.linter" in done.stdout.split()
    assert not {"numpy", "networkx", "rich", "json", "tomllib"} & {*done.stdout.split()}
