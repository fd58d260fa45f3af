import re
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fcfc
from fcfc.errors import ReadError
from fcfc.readers.formats import load_measurements, load_spec, read_spec
from tests.readers.models import drawing, dxf_bytes, qif_report, step_plate

SAMPLES = {
    "part.stp": step_plate().data(),
    "part.qif": qif_report().data(),
    "part.dxf": dxf_bytes(drawing(r"{\Fgdt;j}%%v{\Fgdt;n}0.1%%v%%vA^J%%v0.05%%vA^J10")),
    "list.csv": 'Balloon,Callout\n1,"4X ⌀6 ±0.1\n⌖|⌀0.2 CZ Ⓜ|A"\n2,FLAT 0.05\n'.encode(),
}
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"#1",
    b"$",
    b"(",
    b")",
    b"'",
    b"<",
    b"\n",
    b"\xff",
    b";",
    b"|",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_plain_spec_is_left_as_it_is(encoding, tmp_path):
    text = "# item, description\r\nbore: hole Ø12 ±0.1; PERP Ø0.05 A\r\n"
    (path := tmp_path / "part.fcf").write_bytes(text.encode(encoding))
    source = read_spec(path)
    assert (source.text, source.imported, source.origins) == (text, False, {})
    assert source.text.encode(source.encoding) == path.read_bytes()


def test_a_plain_spec_loads_no_heavy_library():
    script = (
        "import sys; from fcfc.readers.formats import load_spec; load_spec(b'FLAT 0.1', 'a.fcf');"
        "print([m for m in ('numpy', 'ezdxf', 'openpyxl', 'defusedxml') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("name", ["-", "part.txt", "part.csv"])
def test_content_decides_before_the_name(sample, name):
    own, other = (load_spec(SAMPLES[sample], n) for n in (sample, name))
    assert other.text.partition("\n")[2] == own.text.partition("\n")[2]


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_saved_again_by_an_editor(sample, encoding):
    data = SAMPLES[sample].decode().replace("\n", "\r\n").encode(encoding)
    assert load_spec(data, sample).text == load_spec(SAMPLES[sample], sample).text


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (b"AC1032\0\0\0\0\0\0\x03\xa0", "a.dwg", "export it as DXF"),
        (b"AC1018\0\0\0\0\0\0\x03\xa0", "a.dxf", "export it as DXF"),
        (b"%PDF-1.7\n", "a.fcf", "is a PDF"),
        (b"FLAT 0.1\n", "a.stp", "named as a STEP file, but does not begin as one"),
        (b"", "a.qif", "is empty"),
        (b"PK\x03\x04", "a.step", "zip archive"),
        (b"\x1f\x8b\x08", "a.stpz", "unpack it"),
        (b"<?xml version='1.0'?><svg/>", "a.xml", "not QIF"),
    ],
)
def test_files_that_are_not_what_they_should_be(data, name, message):
    for load in (load_spec, load_measurements):
        with pytest.raises(ReadError, match=f"^{name}: .*{message}"):
            load(data, name)


@pytest.mark.parametrize("name", ["part.stp", "part.dxf"])
def test_a_spec_given_as_measurements(name):
    with pytest.raises(ReadError, match="holds no measurements"):
        load_measurements(SAMPLES[name], name)


@pytest.mark.parametrize("name", ["part.stp", "part.qif", "part.dxf"])
@given(share=st.floats(0.01, 0.99))
def test_a_file_cut_short_anywhere_is_refused(name, share):
    with pytest.raises(ReadError, match=r"cut short|does not begin"):
        load_spec(SAMPLES[name][: int(share * len(SAMPLES[name]))], name)


@pytest.mark.parametrize("name", SAMPLES)
@given(data=st.data())
def test_a_damaged_file_gives_a_spec_or_a_read_error(name, data):
    pieces = re.split(rb"(\W)", SAMPLES[name])
    for _ in range(data.draw(st.integers(1, 3))):
        index = data.draw(st.integers(0, len(pieces) - 1))
        pieces[index] = data.draw(st.sampled_from(WORDS) | st.sampled_from(pieces))
    damaged = b"".join(pieces)
    with suppress(ReadError):
        source = load_spec(damaged, name)
        assert all(
            d.line in source.origins for d in fcfc.lint(source.text) if d.severity == "error"
        )
        if name == "part.qif":
            assert load_measurements(damaged, name).tables
