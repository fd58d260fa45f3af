import json
from pathlib import Path

import pytest

from fcfc.lint.rules import RULES
from tests.support import ROOT, run

BAD = "units mm\ntop: plane; FLAT 0.1 A\n"
FIXABLE = "4x hole Ø8 H7; POS Ø0,1 M A B CZ  # Maß\r\nFLAT  0.1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def reported(*args):
    document = json.loads(run("lint", "--format", "json", *args).stdout)
    return [(each["file"], each["rule"]) for each in document["diagnostics"]]


def test_text_underlines_the_source():
    result = run("lint", write("a.fcf", BAD))
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:4] == [
        "a.fcf:2:22: error[datum-forbidden]: flatness takes no datum",
        " 2 | top: plane; FLAT 0.1 A",
        "   |                      ^",
        "   = help: remove it; to relate the feature to it use PAR, PERP or PROF",
    ]
    assert result.stderr == "Found 1 error.\n"


def test_the_underline_allows_for_wide_characters_and_no_control_reaches_the_terminal():
    lines = run("lint", "-e", "平面: plane; FLAT 1 A # \x1b[2J").stdout.splitlines()
    assert lines[1:3] == [" 1 | 平面: plane; FLAT 1 A # \ufffd[2J", "   | " + " " * 20 + "^"]


def test_exit_status():
    assert run("lint", "-e", "FLAT 0.1").exit_code == 0
    assert run("lint", "-e", "linear 42").exit_code == 0
    assert run("lint", "-e", "linear 42", "--strict").exit_code == 1
    assert run("lint", "-", stdin=BAD).exit_code == 1
    for usage in ([], ["-e", "", "--standard", "ISO 9001"], ["-e", "", "--select", "nonsense"]):
        assert run("lint", *usage).exit_code == 2


def test_an_unreadable_file_does_not_stop_the_others():
    result = run("lint", "missing.fcf", write("a.fcf", BAD))
    assert result.exit_code == 2
    assert "missing.fcf: no such file" in result.stderr
    assert "datum-forbidden" in result.stdout


def test_directories():
    for name in ("d/b.fcf", "d/sub/a.FCF", "d/.hidden/c.fcf", "d/notes.txt", "empty/x.txt"):
        write(name, BAD)
    assert [file for file, _ in reported("d", "d/b.fcf")] == ["d/b.fcf", "d/sub/a.FCF"]
    assert "holds no .fcf file" in run("lint", "empty").stderr


def test_json():
    (found,) = json.loads(run("lint", write("a.fcf", BAD), "--format=json").stdout)["diagnostics"]
    expected = {"file": "a.fcf", "line": 2, "column": 22, "end_column": 23, "severity": "error"}
    assert found.items() >= (expected | {"reference": "ISO 1101", "origin": None}).items()


def test_sarif():
    log = json.loads(run("lint", write("my part.fcf", BAD), "--format=sarif").stdout)
    (sarif,) = log["runs"]
    (result,) = sarif["results"]
    assert (log["version"], result["level"]) == ("2.1.0", "error")
    assert sarif["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == "datum-forbidden"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20part.fcf"},
        "region": {"startLine": 2, "startColumn": 22, "endLine": 2, "endColumn": 23},
    }


def test_github_escapes_its_separators():
    (line,) = run("lint", write("a,b%.fcf", BAD), "--format=github").stdout.splitlines()
    assert line.startswith(
        "::error file=a%2Cb%25.fcf,line=2,endLine=2,col=22,endColumn=23,"
        "title=fcfc (datum-forbidden)::flatness takes no datum%0Ahelp: "
    )


@pytest.mark.parametrize("output_format", ["text", "json", "sarif", "github"])
def test_findings_in_an_imported_file_name_their_place_in_it(output_format):
    path = write("list.csv", "Name,Callout\ntop,FLAT 0.1\nside,FLAT 0.1 A\n")
    result = run("lint", path, "--format", output_format, "--fix")
    assert result.exit_code == 1
    assert "line 3" in result.stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_fix_changes_nothing_else(encoding):
    path = write("a.fcf", FIXABLE, encoding)
    assert run("lint", path, "--fix").exit_code == 0
    assert path.read_bytes() == FIXABLE.replace("M A B CZ", "CZ M A B").encode(encoding)
    assert [each.name for each in Path().iterdir()] == ["a.fcf"]


def test_fix_writes_piped_text_to_standard_output():
    result = run("lint", "--fix", "-e", "POS ⌀0.1 M A CZ", "-e", "FLAT 1 A")
    assert result.stdout == "POS ⌀0.1 CZ M A\nFLAT 1 A\n"
    assert "datum-forbidden" in result.stderr


def test_the_nearest_configuration_applies():
    write("pyproject.toml", '[tool.fcfc]\nignore = ["datum-forbidden"]\nexclude = ["old"]')
    write("own/fcfc.toml", "", "utf-8-sig")
    write("other/pyproject.toml", "[not even toml")
    for name in ("a.fcf", "own/deep/b.fcf", "other/c.fcf", "old/d.fcf"):
        write(name, BAD + "PERP 1" * name.startswith("old"))
    assert reported(".") == [("own/deep/b.fcf", "datum-forbidden")]
    assert reported("old/d.fcf") == [("old/d.fcf", "datum-required")]
    assert reported("a.fcf", "--select", "datum-forbidden") == [("a.fcf", "datum-forbidden")]
    assert reported("a.fcf", "--config", "own/fcfc.toml") == [("a.fcf", "datum-forbidden")]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("ignroe = []", "unknown key `ignroe`; did you mean `ignore`?"),
        ('ignore = ["sim-alon"]', "did you mean `sim-alone`?"),
        ('select = "sim-alone"', "must be a list of strings"),
        ('style = "fancy"', "one of keywords, symbols, ascii"),
        ('standard = "ASME"', "a line of the spec"),
        ("ignore = [", "fcfc.toml: "),
    ],
)
def test_a_faulty_configuration_is_an_error(setting, message):
    write("fcfc.toml", setting)
    result = run("lint", "-e", "FLAT 0.1")
    assert result.exit_code == 2
    assert message in result.stderr


def test_rules():
    assert all(f" {name} " in run("rules").stdout for name in ("syntax", "sim-alone"))
    assert "    PAR 0.1 A\n" in run("rules", "datum-forbidden").stdout
    assert "did you mean `sim-alone`" in run("rules", "simalone").stderr
    listed = json.loads(run("rules", "--format=json", "--standard", "ASME").stdout)["rules"]
    assert {"syntax", "zero-at-mmc-on-thread"} < {rule["name"] for rule in listed} < {*RULES}


def test_the_manual_is_current():
    """To renew it: fcfc rules --format markdown > docs/rules.md"""
    manual = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    assert manual == run("rules", "--format", "markdown").stdout


def test_a_rule_in_the_manual_gives_its_severity_and_basis():
    def tags(name):
        return run("rules", name, "--format=markdown").stdout.split("\n\n")[1]

    assert tags("spec-empty") == "**Note**, fcfc's own."
    assert tags("angle-needs-side") == "**Warning**, ISO 2768-1:1989 (read)."


def test_sarif_doubles_braces(tmp_path):
    (spec := tmp_path / "{0}.csv").write_text("No,Callout\n1,8 +1/0\n2,see the note\n")
    assert "{{0}}.csv: not carried over" in run("lint", spec, "--format=sarif").stdout
