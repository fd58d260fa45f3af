"""What is not converted stays byte for byte, and what is new is spelt like its neighbours."""

import pytest

import fcfc


@pytest.mark.parametrize(
    ("source", "target", "before", "after"),
    [
        (
            "ISO 2692:2014",
            None,
            "4× hole Ø12,00  +0,2/0 ;  tp  Ø0,150 mmc  A   B  #x",
            "4× hole Ø12,00  +0,2/0 ;  tp  Ø0,150 CZ mmc  A   B  #x",
        ),
        ("ISO 2692:2014", None, "2X |⊕|∅0.1Ⓜ|A|B|", "2X |⊕|∅0.1 CZ Ⓜ|A|B|"),
        (
            "ISO 2692:2014",
            None,
            "2X POS ⌀1 M A; PERP ⌀0.2 (P)5 A ; STR ⌀0.1/25",
            "2X POS ⌀1 CZ M A; PERP ⌀0.2 (P)5 A ; STR ⌀0.1/25",
        ),
        (
            "ISO 2692:2014",
            None,
            "2x pin ⌀8 h6\n\t# why\n\tPOS ⌀1 M A \n\tPERP ⌀.1 A",
            "2x pin ⌀8 h6\n\t# why\n\tPOS ⌀1 CZ M A \n\tPERP ⌀.1 A",
        ),
        (
            "ISO 2692:2014",
            None,
            "2x hole; POS ⌀1 M A; ⌀8 H7; PERP ⌀0.1 A",
            "2x hole ⌀8 H7; POS ⌀1 CZ M A; PERP ⌀0.1 A",
        ),
        (
            "ISO 2692:2014",
            None,
            r"2X {\Fgdt;j}%%v{\Fgdt;n}0.10{\Fgdt;m}%%vA # cad",
            "2x POS ⌀0.10 CZ M A # cad",
        ),
        ("ISO 2692:2014", None, "2X {¿~|Ø~.`0`0`5`Ì~|A~|B}", "2x POS ⌀.005 CZ M A B"),
        ("Y14.5-1973", None, "⌖ | A(S) | ,010 DIA", "⌖ | ⌀,010 M | A"),
        ("Y14.5-1973", None, "pin Ø1,0 h6; ⌖ | AⓈ | 0,010 DIA", "pin Ø1,0 h6; ⌖ | Ø0,010 Ⓜ | A"),
        ("ASME", "ISO", "⌓ | 0,50 Ⓤ0,1 | A / 0,2 | A", "⌓ | 0,50 UZ-0,15 | A; ⌓ | 0,2 | A><"),
        (
            "ISO",
            "ASME",
            "2x surface\n  | ⌓ | 1 CZ | A | B |\n  | ⌓ | 0.2 CZ | A>< |\n# end",
            "2x surface\n  | ⌓ | 1 | A | B / 0.2 | A |\n# end",
        ),
        (
            "ISO",
            "ASME",
            "surface; PROF 1 A B\n  PROF 0.2 A><  # form",
            "surface; PROF 1 A B / 0.2 A\n  # form",
        ),
    ],
)
def test_spelling_is_kept(source, target, before, after):
    text = fcfc.convert(before, from_=source, to=target).text
    assert text.split("\n", 1)[1] == after


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends_and_the_byte_order_mark_are_kept(end):
    lines = ["# plate", "", "2X POS ⌀1 M A", " ", ""]
    text = fcfc.convert("\ufeff" + end.join(lines), from_="ISO 2692:2014").text
    lines[2] = "2X POS ⌀1 CZ M A"
    assert text == "\ufeff" + end.join(["standard ISO 2692:2021", *lines])


def test_a_change_has_the_line_of_the_text_given():
    _, change = fcfc.convert("# a\n2X POS ⌀1 M A  # b", from_="ISO 2692:2014").changes
    assert (change.line, change.before, change.after) == (2, "2X POS ⌀1 M A", "2X POS ⌀1 CZ M A")
