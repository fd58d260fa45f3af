import pytest

from fcfc import lint
from fcfc.syntax.formatter import format_text
from fcfc.syntax.printer import Style
from tests.model.support import model


def drawn(text, rule):
    return [text[d.span.start : d.span.end] for d in lint(text) if d.rule == rule]


@pytest.mark.parametrize(
    "comment", ["#10-32 UNF-2B", "#4-40 UNC", "#6-32", "# 8-32 TAP THRU", "#0-80 X .25 DEEP"]
)
@pytest.mark.parametrize("before", ["", "hole ⌀4 ±0.1\n", "hole ⌀4 ±0.1 "])
def test_a_numbered_thread_in_a_comment(before, comment):
    assert drawn(before + comment, "thread-read-as-comment") == [comment]


@pytest.mark.parametrize(
    "text", ["#1-3 are dowels", "# 10-32 parts a batch", "# 12-24-2020", "4X #10-32 UNF-2B"]
)
def test_other_comments(text):
    assert drawn(text, "thread-read-as-comment") == []


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("hole ⌀.250 ±.005\nhole ⌀.5 ±.01", ".250"),
        ("linear 1.250 ±.005", ".005"),
        ("1/4-20 UNC-2B", "1/4-20 UNC-2B"),
    ],
)
def test_inch_habits_draw_one_warning(text, first):
    assert drawn(text, "inches-without-units") == [first]
    assert drawn(f"units mm\n{text}", "inches-without-units") == []


@pytest.mark.parametrize(
    "text", ["hole ⌀8 H7\n1/4-20 UNC-2B", "linear 9 ±0.1\n1/4-20 UNC-2B", "linear 20 ±.5"]
)
def test_metric_drawings_with_an_inch_touch(text):
    assert drawn(text, "inches-without-units") == []


@pytest.mark.parametrize(
    "slip",
    [
        *("Ra 1.6.3", "Ra 1.6,3.2", "Ra 1..6", "Rz .8-1.6.3", "1.6.3 Ra", "√1,6,3"),
        *("R5 DIA", "R5 DIA ±0.1", "SR5 ±0.1 DIA", "□5 DIA", "↧10 DIA"),
    ],
)
@pytest.mark.parametrize("style", Style)
def test_what_has_no_one_reading_is_an_error_that_fmt_keeps(slip, style):
    assert drawn(f"h: {slip}", "size-limits-unclear") == [slip]
    assert len(drawn(format_text(f"h: {slip}", style), "size-limits-unclear")) == 1


def test_a_garbled_texture_has_no_limits():
    (demand,) = model("plane (Ra 1.6.3)").features[0].demands
    assert (demand.parameter, demand.lower, demand.upper) == (None, None, None)


@pytest.mark.parametrize(
    "text",
    [
        "slot 10 X 30 across y along {}",
        "plane extent 10 x 30 along {}",
        "hole ⌀8 H7; POS 0.1 A across {}",
        "datum A: plane targets (0, 0, 0) normal {} (0, 9, 0) normal x",
    ],
)
def test_no_direction_takes_a_tolerance(text):
    assert drawn(text.format("(1 ±0.1, 0, 0)"), "geometry-not-for-kind") == ["(1 ±0.1, 0, 0)"]
    assert drawn(text.format("(1, 0, 0)"), "geometry-not-for-kind") == []


@pytest.mark.parametrize(
    ("frame", "rule", "found"),
    [
        ("PROF 0.5 UZ+0.1 UZ-0.1 A", "modifier-conflict", "UZ-0.1"),
        ("PROF 0.5 A B(M)(L)", "modifier-conflict", "(L)"),
        ("PROF 0.5 A O", "datum-letter-discouraged", "O"),
    ],
)
@pytest.mark.parametrize("surfaces", ["", "top: plane\nside: plane"])
def test_a_general_profile_is_linted_once(frame, rule, found, surfaces):
    assert drawn(f"general ISO 22081 {frame}\n{surfaces}", rule) == [found]


def test_2768_in_a_tolerance_is_not_the_standard():
    text = "general .XXXX ±.2768\ngeneral ISO  2768-mK"
    assert drawn(text, "general-geometry-withdrawn") == ["general ISO  2768-mK"]
