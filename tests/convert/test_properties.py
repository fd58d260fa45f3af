"""What holds of every conversion, of sound drawings and of anything that parses."""

from hypothesis import assume, given
from hypothesis import strategies as st

import fcfc
from fcfc.standards.editions import ALL
from fcfc.syntax import tree
from fcfc.syntax.printer import Style, print_spec
from tests.convert.drawings import conversions
from tests.syntax import trees


@st.composite
def anything(draw):
    features = draw(st.lists(trees.features(), min_size=1, max_size=3))
    text = print_spec(tree.Spec(tuple(features)), draw(st.sampled_from(Style)))
    keywords = {
        "from_": draw(st.sampled_from([None, *(edition.name for edition in ALL)])),
        "to": draw(st.sampled_from([None, "ISO", "ASME"])),
        "circumscribed": draw(st.booleans()),
        "explicit_limits": draw(st.booleans()),
    }
    return draw(st.sampled_from(["", "general ISO 2768-m\n"])) + text, keywords


@given(conversions() | anything())
def test_every_conversion(case):
    text, keywords = case
    assume(not fcfc.parse(text).errors)
    first = fcfc.convert(text, **keywords)
    second = fcfc.convert(first.text, **keywords)
    assert second.text == first.text
    assert second.counts["needs-decision"] == first.counts["needs-decision"]
    assert second.counts["same"] == second.counts["changed"] == 0
    if not first.counts["needs-decision"]:
        assert [found for found in fcfc.lint(first.text) if found.severity == "error"] == []
    listed = {change.line for change in first.changes}
    kept = [line for number, line in enumerate(text.splitlines(), 1) if number not in listed]
    lines = iter(first.text.splitlines())
    assert all(line in lines for line in kept)
