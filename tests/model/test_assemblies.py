from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fcfc
from fcfc.explain.explainer import explain_spec
from fcfc.lint.linter import checked_assembly
from fcfc.readers.source import Source
from fcfc.syntax.formatter import format_text
from tests.syntax import trees

PLATE = "datum A: plane at (0, 0, 0) normal -z\ntaps: 2x hole ⌀8 H7 at (0, 0) (20, 0)\n"
TEXT = """\
general ISO 2768-m
part a: "plate.fcf"
part b: "plate.fcf" at (1, 2) turned x 90° z 90°  # stood up
mate a.A b.A
mate bolt: a.taps.2 b.taps.1 with ⌀7
gap air: between a.A b.taps.1 -0.2 to 0.8
gap play: 0.1 ±0.3
    plus housing: 30
    minus 3x 10 h9
    minus [2]
    plus 1.4-1.6
"""


def assembled(text, lenient=False):
    return checked_assembly(text, lenient=lenient, opener=lambda path: Source(path, PLATE))


def test_what_the_statements_mean():
    _, assembly, findings = assembled(TEXT)
    (a, b), (faces, bolt), (air, play) = assembly.parts, assembly.mates, assembly.gaps
    assert findings == []
    assert a.spec is b.spec
    # x stays and then goes to y; y goes to z and stays; z goes to -y and then to x.
    assert (b.at, b.rotation) == ((1, 2, 0), ((0, 0, 1), (1, 0, 0), (0, 1, 0)))
    assert (faces.name, bolt.bolt) == ("a.A-b.A", 7)
    assert [(end.part, end.member) for end in bolt.ends] == [(a, 1), (b, 0)]
    limits = [air.lower, air.upper, play.lower, play.upper]
    assert limits == list(map(Decimal, ["-0.2", "0.8", "-0.2", "0.4"]))
    assert [(k.sign * k.count, float(k.lower), float(k.upper)) for k in play.chain] == [
        (1, 29.8, 30.2),
        (-3, 9.964, 10),
        (-1, 2, 2),
        (1, 1.4, 1.6),
    ]


def test_formatting_and_converting_lose_nothing():
    assert format_text(TEXT) == TEXT
    assert fcfc.convert(TEXT, to="ASME Y14.5-2018").text == "standard ASME Y14.5-2018\n" + TEXT
    own = "hole ⌀8 H7; POS ⌀0.1 M A\ngap g: 0 MIN\n  plus 2 ±0.1\n"
    assert fcfc.convert(own, to="ASME Y14.5-2018").text.endswith("gap g: 0 MIN\n  plus 2 ±0.1\n")


@pytest.mark.parametrize("word", "part mate gap plus minus with press turned to".split())  # noqa: SIM905
def test_no_word_is_reserved(word):
    spec = fcfc.parse(f"{word}: plane\n{word} : plane\nd: 5 ±0.1 between {word} {word}")
    assert [feature.name for feature in spec.features] == [word, word, "d"]
    assert not (spec.errors or spec.assembly)


@pytest.mark.parametrize(
    "text",
    [
        "part must be clean",
        'part marking: "REV 1.2"',
        "gap must not exceed 0.5",
        "mate and weld",
        "plus coating 0.02",
        "shaft ⌀8 h7 at (0, 0) turned and polished",
    ],
)
def test_demands_stay_demands(text):
    assert len(fcfc.parse(text).features[0].demands) == 1


PARTS = 'part a: "plate.fcf"\npart b: "plate.fcf"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PARTS + 'part a: "plate.fcf"', "`a` is defined on line 1 and on line 3"),
        (PARTS + "mate m: a.A b.A\ngap m: between a.A b.A", "`m` is defined on line 3"),
        (PARTS + "mate a.A c.A", "no part `c`"),
        (PARTS + "mate a.A b.tap", "did you mean `taps`?"),
        (PARTS + "mate a.taps.3 b.taps.1", "there are taps.1, taps.2"),
        (PARTS + "mate a.A a.taps", "two parts"),
        (PARTS + "mate a b", "mate name: base.A cover.A"),
        (PARTS + "mate a.A b.A with ⌀0", "bolt's diameter"),
        (PARTS + "mate a.A b.A with ⌀5 press", "mate name: base.A cover.A"),
        (PARTS + "mate a.A b.A with ⌀5", "two faces"),
        (PARTS + "mate a.A b.A press", "two faces"),
        (PARTS + "gap g: between a b.A", "as in `a.A`"),
        (PARTS + "pin: shaft ⌀8 g6", "its part's own file"),
        (PARTS + "gap g: between a.A b.A\n  plus 1 ±0.1", "cannot also be a chain"),
        (PARTS + "gap g: between a.A b.A 0.8-0.2", "lower limit first"),
        (PARTS + "gap g: between a.A b.A 0.8", "limits"),
        (PARTS + "plus 1 ±0.1", "below a `gap`"),
        ("part a: plate.fcf", 'part cover: "cover.fcf"'),
        ('part a.b: "plate.fcf"', "no dot"),
        ('part a: "plate.fcf" at (1 ±0.1, 2)', "nominal"),
        ("gap g: 0 MIN", "`plus` and `minus`"),
        ("gap g: 0 MIN\n  plus 30° ±1°", "adds lengths"),
        ("gap g: 0 MIN\n  plus 0x 3 ±0.1", "count"),
        ("gap g: 0 MIN\n  plus 3 Q7", "Q"),
        (PLATE + "gap g: between A bore", "no feature `bore`"),
    ],
)
def test_a_fault_draws_one_error_on_its_line(text, words):
    (found,) = [each for each in assembled(text, lenient=True)[2] if each.severity == "error"]
    assert found.line == text.count("\n") + 1
    assert words in found.message


@given(trees.mutated(st.just(TEXT)) | trees.mutated(st.just(PLATE + TEXT[TEXT.index("gap p") :])))
def test_any_text_resolves_and_is_explained(text):
    spec, assembly, findings = assembled(text, lenient=True)
    asked = [node for node in spec.tree.assembly if not hasattr(node, "sense")]
    assert len(explain_spec(spec, findings, assembly).assembly) == len(asked)
    if not any(found.severity == "error" for found in findings):
        assert len(assembly.mates + assembly.gaps) == len(asked) - len(spec.tree.parts)
