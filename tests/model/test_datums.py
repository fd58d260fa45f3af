"""The size of a datum's boundary. Every figure is worked from the rule, not from the code."""

from decimal import Decimal

import pytest

from tests.model.support import model

PLANES = ("datum A: plane normal -z", "datum B: plane normal -x", "datum C: plane normal -y")


def boundary(feature, datums, standard=None):
    spec = model(*PLANES, f"datum D: {feature}", f"POS ⌀0.1 {datums}", standard=standard)
    (member,) = (m for m in spec.frames[-1].datum_features if m.label == "D")
    return member


@pytest.mark.parametrize(
    ("feature", "datums", "size", "rule"),
    [
        ("hole ⌀20 +0.1/0", "D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0", "D(L)", "20.1", "M"),
        ("shaft ⌀20 0/-0.1", "D(L)", "19.9", "M"),
        # A form frame counts only for a primary datum.
        ("hole ⌀20 +0.1/0; STR ⌀0.03 M", "D(M)", "19.97", "G"),
        ("hole ⌀20 +0.1/0; STR ⌀0.03 M", "A D(M)", "20", "F"),
        ("tab 20 0/-0.1; FLAT 0.03 M", "D(M)", "20.03", "G"),
        ("shaft ⌀20 0/-0.1; STR ⌀0.03 L", "D(L)", "19.87", "N"),
        # The modifier must be the same.
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 A", "A D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 L A", "A D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 M A", "A D(L)", "20.1", "M"),
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 L A", "A D(L)", "20.15", "N"),
        # So must the datums before it, and their order.
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 M A", "D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 M A", "A B D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0; POS ⌀0.2 M A B C", "A B D(M)", "20", "F"),
        ("hole ⌀20 +0.1/0; POS ⌀0.2 M A B", "A B D(M)", "19.8", "G"),
        ("hole ⌀20 +0.1/0; POS ⌀0.2 M A B", "B A D(M)", "20", "F"),
        # Brackets govern, on the datum and on its own frame.
        ("hole ⌀20 +0.1/0; PERP ⌀0.05 M A", "A D(M)[19.9]", "19.9", "direct"),
        ("hole; PERP ⌀ M [19.93] A", "A D(M)", "19.93", "G"),
        # Of several frames: a pattern's location, otherwise the smallest tolerance.
        ("hole ⌀20 +0.1/0; POS ⌀0.2 M A; PERP ⌀0.05 M A", "A D(M)", "19.95", "G"),
        ("2x hole ⌀20 +0.1/0; POS ⌀0.2 CZ M A; PERP ⌀0.05 SZ M A", "A D(M)", "19.8", "G"),
    ],
)
def test_iso_rules(feature, datums, size, rule):
    member = boundary(feature, datums)
    assert (member.virtual_size, member.rule) == (Decimal(size), rule)


STACKED = "shaft ⌀7 ±0.1; PERP ⌀0.2 M A; POS ⌀0.4 M A B C"


@pytest.mark.parametrize(
    ("feature", "datums", "size", "rule"),
    [
        (STACKED, "D(M)", "7.1", "MMB"),
        (STACKED, "A D(M)", "7.3", "MMB"),
        (STACKED, "A B D(M)", "7.5", "MMB"),
        ("shaft ⌀7 ±0.1; PERP ⌀0.2 A", "A D(M)", "7.3", "MMB"),
        ("shaft ⌀7 ±0.1; STR ⌀0.05", "D(M)", "7.15", "MMB"),
        ("shaft ⌀7 ±0.1; STR 0.05", "D(M)", "7.1", "MMB"),  # of the surface: inside Rule #1
        ("shaft ⌀7 ±0.1; PERP ⌀0.2 A", "A D(L)", "6.7", "LMB"),
        ("shaft ⌀7 ±0.1; PERP ⌀0.2 M A", "A D(L)", "6.5", "LMB"),  # at LMC, with all its bonus
        ("thread M10x1.5-6H; PERP ⌀0.1 A", "A D(M)", "8.926", "MMB"),  # pitch 9.026
    ],
)
def test_asme_boundaries(feature, datums, size, rule):
    member = boundary(feature, datums, "ASME Y14.5-2018")
    assert (member.virtual_size, member.rule) == (Decimal(size), rule)


def test_the_frame_that_counted_is_named():
    member = boundary("hole ⌀20 +0.1/0; POS ⌀0.2 M A; PERP ⌀0.05 M A", "A D(M)")
    assert (member.source.characteristic, member.rivals) == ("perpendicularity", 1)


@pytest.mark.parametrize(
    ("datum", "sizes"),
    [("(A-B)(M)", [20, 30]), ("A-B(M)", [None, 30]), ("A(M)-B(L)", [20, Decimal("29.9")])],
)
def test_a_common_datums_modifier(datum, sizes):
    spec = model("datum A: shaft ⌀20 0/-0.1", "datum B: shaft ⌀30 0/-0.1", f"COAX ⌀0.1 {datum}")
    assert [member.virtual_size for member in spec.frames[0].datum_features] == sizes


def test_an_undefined_datum_has_no_size():
    (frame,) = model("POS ⌀0.1 A B(M)").frames
    assert [(m.material, m.virtual_size, m.rule) for m in frame.datum_features] == [
        (None, None, None),
        ("M", None, None),
    ]
