import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcfc.errors import ReadError
from fcfc.readers.grids.text import decode, read_bytes

SPEC = "hole ⌀12 ±0.1\r\n  ⌖ ⌀0.15 Ⓜ A\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_written_back_byte_for_byte(codec, mark, tmp_path):
    data = (mark + SPEC).encode(codec)
    decoded = decode(data, "a.fcf")
    assert (decoded.text, decoded.remark) == (SPEC, None)
    assert decoded.text.encode(decoded.encoding) == data
    (tmp_path / "a").write_text(decoded.text, encoding=decoded.encoding, newline="")
    assert read_bytes(tmp_path / "a") == data


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        *[
            (codec, text)
            for codec in ("cp1252", "mac_roman", "cp850")
            for text in (
                "hole Ø12",
                "hole ø12 H7",
                "width 12 ±0.1",
                "angle 45°",
                "part;Ø [µm]",
                "Teil;Maß;Größe\n1;Bohrung außen",
                "pièce,élément,diamètre",
            )
        ],
        ("cp1252", "4× hole 12"),
        ("cp1252", "4xØ12±0,1"),
        ("cp1252", "hole 12\xa0+0.2/–0.1 # “tight”"),
        ("cp1252", "José,1"),
        ("cp1252", "Müller,1"),
        ("cp1252", "Søren,Ångström"),
        ("cp850", "4× hole 12"),
        ("cp1250", "díra 12 ±0.1 # průměr měřený"),
        ("cp1250", "część;otwór;średnica"),
        ("cp1251", "hole 12 ±0.1 # отверстие"),
        ("cp1251", "Деталь;x;y"),
        ("cp932", "hole φ12 ±0.1"),
        ("cp932", "部品,穴の直径"),
        ("gbk", "零件,直径"),
        ("cp949", "부품 번호,Ø"),
        ("cp1252", "P1,Faë Sélî-Leçgâvö"),
        ("cp1253", "# Η διάμετρος της οπής μετρήθηκε στο εργαστήριο ποιότητας"),
    ],
)
def test_code_pages(codec, text):
    decoded = decode(text.encode(codec), "a.fcf")
    assert decoded.text == text
    assert decoded.encoding in decoded.remark


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"%PDF-1.7", "a PDF"),
        (random.Random(1).randbytes(500), "binary"),
        (b"x,y\n1,2\n\0\0\0\0", "binary"),
        (SPEC.encode("utf-16")[:-1], "line 2.*cut short"),
        (SPEC.encode() + "Ø5".encode("cp1252"), "line 3.*mixes two encodings"),
    ],
)
def test_refusals(data, reason):
    with pytest.raises(ReadError, match=reason):
        decode(data, "a.fcf")


@given(st.binary(max_size=60))
def test_any_bytes_are_refused_or_round_trip(data):
    try:
        decoded = decode(data, "a")
    except ReadError:
        return
    assert decoded.text.encode(decoded.encoding) == data


def test_unreadable_paths(tmp_path, monkeypatch):
    monkeypatch.setattr("fcfc.readers.limits.FILE_BYTES", 4)
    (tmp_path / "big").write_bytes(b"12345")
    for name, reason in [("none", "no such file"), (".", "directory"), ("big", "limit")]:
        with pytest.raises(ReadError, match=reason):
            read_bytes(tmp_path / name)
