"""Imports flow one way, the light commands stay light, and the API stays small."""

import ast
import subprocess
import sys

import networkx
import pytest

from tests.support import ROOT

COMMON = {"errors", "version", "files"}
LANGUAGE = {"standards", "syntax", "model", "diagnostics"}
PASSES = LANGUAGE | {"measurements", "readers", "lint", "explain", "convert", "check"}
#: What each place may import, beside itself and COMMON. `fcfc` is the public API.
MAY_IMPORT = {
    **{name: set() for name in (*COMMON, "standards", "geometry", "measurements")},
    "syntax": {"standards"},
    "diagnostics": {"syntax"},
    "model": {"standards", "syntax"},
    "readers": {"standards", "syntax", "measurements"},
    "lint": LANGUAGE,
    "explain": LANGUAGE,
    "convert": LANGUAGE | {"lint"},
    "check": LANGUAGE | {"lint", "geometry", "measurements", "readers"},
    "report": PASSES,
    "api": PASSES,
    "fcfc": PASSES | {"api"},
    "web": PASSES | {"fcfc", "report"},
    "cli": PASSES | {"fcfc", "report", "web"},
    "__main__": {"cli"},
}


@pytest.fixture(scope="module")
def imports():
    """Every import between the project's modules, wherever in a file it stands."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "fcfc").rglob("*.py")
    }
    graph = networkx.DiGraph()
    for module, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                full = (f"{node.module}.{alias.name}" for alias in node.names)
                names = [name if name in files else node.module for name in full]
            else:
                continue
            graph.add_edges_from((module, name) for name in names if name in files)
    return graph


def place(module):
    return module.split(".")[:2][-1]


def test_each_place_imports_only_what_comes_before_it(imports):
    assert len(imports) > 100
    assert [
        (module, other)
        for module, other in imports.edges
        if place(other) not in MAY_IMPORT[place(module)] | COMMON | {place(module)}
    ] == []


def test_no_modules_import_each_other(imports):
    knots = networkx.strongly_connected_components(imports)
    assert [knot for knot in knots if len(knot) > 1] == []


@pytest.mark.parametrize("command", ["lint", "fmt", "explain", "convert"])
def test_the_language_commands_load_nothing_heavy(command):
    arguments = ["-X", "importtime", "-m", "fcfc", command, "-e", "hole ⌀12 H7; POS ⌀0.1 M A B"]
    ran = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert ran.returncode == 0
    assert loaded & {"lark", "numpy", "networkx", "scipy", "polars", "rich"} == {"lark"}


def test_the_public_names():
    import fcfc.convert.converter
    import fcfc.lint.linter

    functions = ["compile", "convert", "lint", "parse", "read_measurements", "read_spec"]
    classes = ["DataError", "Diagnostic", "FcfcError", "ReadError", "SpecError"]
    assert sorted(fcfc.__all__) == [*classes, "__version__", *functions]
    assert all(callable(getattr(fcfc, name)) for name in functions)
