"""The manual's examples run, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from glob import glob
from importlib.util import find_spec

import pytest

import fcfc
from fcfc.cli import command
from tests.support import EXAMPLES, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    fenced = rf"^```{language}(?: \S+)?\n(.*?)^```"
    return re.findall(fenced, page.read_text(encoding="utf-8"), re.M | re.S)


def files(page):
    """The blocks that name a file after their language, as (name, text)."""
    return re.findall(r"^```\w+ (\S+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def having(language):
    pages = [page for page in PAGES if blocks(page, language)]
    pages = [page for page in pages if page.name != "scans.md" or find_spec("OCP")]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def folder(page, tmp_path, monkeypatch):
    """Examples may write files, so they run beside a copy of examples/ and the page's own files."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for name, text in files(page):
        if not name.startswith("examples/"):
            (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)


def arguments(line):
    words = shlex.split(line, comments=True)
    return [each for word in words for each in (sorted(glob(word)) if "*" in word else [word])]


@having("console")
def test_commands_print_what_is_shown(page, folder):
    """A line of three dots stands for any lines."""
    for block in blocks(page, "console"):
        for line, shown in re.findall(r"^\$ fcfc (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            lines = ("(?:.*\n)*" if x == "..." else re.escape(x) + "\n" for x in shown.splitlines())
            output = run(*arguments(line)).output
            assert re.fullmatch("".join(lines), output), f"{line}\n{output}"


@having("sh")
def test_commands_end_as_is_said(page, folder):
    """With 0, or as a comment says: `# exit 1`. Those that would not end are only parsed."""
    script = "".join(blocks(page, "sh")).replace("\\\n", "")
    for line in re.findall(r"(?:^|&& )fcfc (.*)", script, re.M):
        name, *rest = arguments(line)
        if name in ("serve", "lsp"):
            command.get_command(None, name).make_context(name, rest)
        else:
            ran, said = run(name, *rest), re.search(r"#.*\bexit (\d)", line)
            assert ran.exit_code == (int(said[1]) if said else 0), f"{line}\n{ran.output}"


@having("python")
def test_python_runs(page, folder):
    script, env = "\n".join(blocks(page, "python")), os.environ | {"PYTHONPATH": str(ROOT)}
    ran = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


@having("toml")
def test_settings_parse(page):
    assert all(tomllib.loads(text) for text in blocks(page, "toml"))


@having("fcf")
def test_specs_are_right(page):
    """The catalogue's need only parse, since half of them are wrong on purpose."""
    for text in blocks(page, "fcf"):
        assert not fcfc.parse(text).errors, text
        if page.name != "rules.md":
            assert [found.rule for found in fcfc.lint(text) if found.severity == "error"] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_excerpts_are_from_their_files(page):
    for name, text in files(page):
        if name.startswith("examples/"):
            lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
            assert [line for line in text.splitlines() if line not in lines] == []


def test_conversions_are_as_tabulated():
    """The rows of two plain specs, in each table that is headed by two editions."""
    manual = (ROOT / "docs" / "migration.md").read_text(encoding="utf-8")
    tables = re.findall(
        r"^\| ([^|,]+\d{4})[^|]*\| ([^|]+) \| Label \|\n((?:\|.*\n)+)", manual, re.M
    )
    assert len(tables) == 3
    for source, target, table in tables:
        rows = re.findall(r"^\| `([^`]+)` \| `([^`]+)` \| same", table, re.M)
        assert rows
        for before, after in rows:
            assert fcfc.convert(before, from_=source, to=target).text.splitlines()[1:] == [after]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
