import json
import subprocess
from shutil import which

import pytest

from tests.support import EXAMPLES, run

OLD = "standard ISO 2692:2014\r\n4x hole Ø12 ±0,1; POS Ø0,15 M A B C  # Maß\r\n"
NEW = OLD.replace("2014", "2021").replace("0,15 M", "0,15 CZ M")
UNDECIDED = "standard ASME Y14.5M-1994\nshaft Ø10 0/-0.1; COAX Ø0.05 A\n"


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.fcf"
    path.write_bytes(OLD.encode())
    return path


def test_the_text_goes_to_standard_output_and_the_changes_to_standard_error(old):
    result = run("convert", old)
    assert (result.exit_code, result.stdout_bytes) == (0, NEW.encode())
    assert result.stderr.endswith("2 same, 0 changed, 0 needs-decision.\n")
    assert old.read_bytes() == OLD.encode()


def test_json(old):
    document = json.loads(run("convert", old, "--format", "json").stdout)
    assert document["text"] == NEW
    assert document["changes"][1].keys() > {"line", "before", "after", "meaning", "reason"}
    assert (document["changes"][1]["line"], document["changes"][1]["meaning"]) == (2, "same")


@pytest.mark.skipif(not which("patch"), reason="needs patch")
def test_the_diff_applies(old):
    old.write_bytes(OLD.rstrip().encode())
    diff = run("convert", old, "--diff").stdout_bytes
    subprocess.run(["patch", "--binary", "--quiet", old], input=diff, check=True)
    assert old.read_bytes() == NEW.rstrip().encode()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_write_keeps_the_encoding(old, encoding):
    old.write_bytes(OLD.encode(encoding))
    result = run("convert", old, "--write")
    assert (result.exit_code, result.stdout, old.read_bytes()) == (0, "", NEW.encode(encoding))


def test_a_decision_fits_a_code_page_and_stays_open(old):
    old.write_bytes(UNDECIDED.encode("cp1252"))
    assert run("convert", old, "--write").exit_code == 3
    written = old.read_bytes()
    assert "# needs-decision: " in written.decode("cp1252")
    assert (run("convert", old, "--write").exit_code, old.read_bytes()) == (3, written)


def test_one_bad_file_is_left_alone_and_stops_no_other(old, tmp_path):
    bad = tmp_path / "bad.fcf"
    bad.write_text("standard ISO 2692:2014\nPOS |\n")
    result = run("convert", tmp_path, "--write")
    assert (result.exit_code, old.read_bytes()) == (2, NEW.encode())
    assert bad.read_text() == "standard ISO 2692:2014\nPOS |\n"
    assert "bad.fcf:2:" in result.stderr
    assert "1 file rewritten, 0 unchanged: 2 same" in result.stderr


def test_the_standard_line_wins_over_from_and_says_so(old):
    result = run("convert", old, "--from", "ANSI Y14.5-1973")
    assert result.stdout_bytes == NEW.encode()
    assert "read as ISO 2692:2014" in result.stderr


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["a.fcf", "b.fcf"], "need --write"),
        (["-", "--write"], "needs files"),
        (["-e", "FLAT 0.1", "--to", "ISO 9001"], "unknown standard"),
        (["-e", "FLAT 0.1", "--to", "ASME", "--direct-virtual-sizes"], "no direct virtual sizes"),
    ],
)
def test_usage(args, words):
    result = run("convert", *args)
    assert (result.exit_code, result.stdout, words in result.stderr) == (2, "", True)


def test_the_example_lints_clean_before_and_has_one_decision():
    assert run("lint", EXAMPLES / "legacy.fcf").exit_code == 0
    document = json.loads(run("convert", EXAMPLES / "legacy.fcf", "--format", "json").stdout)
    assert document["counts"]["needs-decision"] == 1


def test_changes_in_an_imported_file_name_their_place_in_it(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Balloon,Callout\n7,FLAT 0.1\n8,4X POS DIA 0.1 M A B C\n")
    arguments = ("convert", path, "--from", "ISO 2692:2014")
    origin = json.loads(run(*arguments, "--format", "json").stdout)["changes"][-1]["origin"]
    assert "line 3" in origin
    assert f"list.csv: {origin}\n" in run(*arguments).stderr
