import json

import pytest

from tests.support import run

LOOSE = "HOLE Ø8 H7;pos Ø0,10 (M) A  # Maß\n"
TIDY = "hole ⌀8 H7; POS ⌀0.10 M A  # Maß\n"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "a.fcf"
    path.write_bytes(LOOSE.encode())
    return path


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_keeps_its_encoding_and_line_ends(path, encoding, end):
    path.write_bytes(LOOSE.replace("\n", end).encode(encoding))
    assert run("fmt", path).exit_code == 0
    expected = TIDY.replace("⌀", "Ø") if encoding == "cp1252" else TIDY
    assert path.read_bytes() == expected.replace("\n", end).encode(encoding)
    assert run("fmt", "--check", path).exit_code == 0


def test_check_and_diff_write_nothing(path):
    assert run("fmt", "--check", path).exit_code == 1
    result = run("fmt", "--diff", path.parent)
    assert result.exit_code == 1
    assert result.stdout.endswith(f"-{LOOSE}+{TIDY}")
    assert path.read_bytes() == LOOSE.encode()


def test_piped_text_goes_to_standard_output():
    assert run("fmt", "-", stdin=LOOSE).stdout == TIDY
    assert run("fmt", "--ascii", "-e", "⌖ ⌀1Ⓜ A").stdout == "POS DIA 1 M A\n"
    assert run("fmt", "--check", "-e", "FLAT 0.1").exit_code == 0
    assert json.loads(run("fmt", "--format=json", "-e", LOOSE).stdout) == {
        "files": [{"file": "<text>", "changed": True, "text": TIDY}]
    }


def test_a_flag_wins_over_the_configured_style(path):
    (path.parent / "fcfc.toml").write_text('style = "symbols"')
    run("fmt", path)
    assert path.read_text(encoding="utf-8") == "hole ⌀8 H7; ⌖ | ⌀0.10 Ⓜ | A  # Maß\n"
    run("fmt", path, "--keywords")
    assert path.read_text(encoding="utf-8") == TIDY
    assert run("fmt", path, "--ascii", "--symbols").exit_code == 2


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        ((LOOSE + "hoel\n").encode(), [], "did you mean `hole`"),
        (LOOSE.encode("cp1252"), ["--symbols"], "save it as UTF-8"),
    ],
)
def test_what_cannot_be_formatted_is_left_alone(path, content, flags, cause):
    path.write_bytes(content)
    result = run("fmt", path, *flags)
    assert (result.exit_code, path.read_bytes()) == (2, content)
    assert cause in result.stderr


def test_an_imported_file_is_never_rewritten(tmp_path):
    path = tmp_path / "list.csv"
    path.write_bytes(b"Name,Callout\ntop,flat 0.1\n")
    assert "⏥ | 0.1" in run("fmt", "--symbols", path).stdout
    assert path.read_bytes() == b"Name,Callout\ntop,flat 0.1\n"
