"""Linting, against what Python and Lark cost by themselves."""

import os

import fcfc
from fcfc.syntax.grammar import parser
from tests.benchmarks.timing import best_of, process

FRAME = "⌀12 +0.2/0; POS ⌀0.15 M [11.85] A B(M) CZ SIM1"
DATUMS = [
    "datum A: plane at (0, 0, 0) normal -z; FLAT 0.05",
    "datum B: hole ⌀20 H7 at (0, 0) length 12; PERP ⌀0.02 M A",
    "datum C: slot 8 +0.1/0 at (70, 0) across y; POS 0.1 M A B(M)",
]
STATEMENTS = [
    "f{0}: 2x hole ⌀12 +0.2/0 at ({0}, 30) (-50, {0}); POS ⌀0.15 CZ M A B(M) C(M)",
    "f{0}: shaft ⌀8 h7 at ({0}, 45) length 10; ⌖ | ⌀0,1 Ⓜ | A | B | C; CYL 0.01",
    "f{0}: plane at (0, 0, {0}) normal +z; PAR 0.1 A",
    "f{0}: linear 42 ±0.1",
]


def startup(scale, folder):
    rounds = [
        [
            process(arguments, os.devnull)[0]
            for arguments in (["-c", "import lark, attrs"], ["-m", "fcfc", "lint", "-e", FRAME])
        ]
        for _ in range(20)
    ]
    baseline, seconds = map(min, zip(*rounds, strict=True))
    yield f"{seconds:.3f} s, {seconds / baseline:.2f}× the {baseline:.3f} s of the imports alone"


def statements(scale, folder):
    lines = DATUMS + [STATEMENTS[n % 4].format(n + 1) for n in range(int(10_000 * scale) - 3)]
    text, lark = "\n".join(lines), parser()
    assert fcfc.lint("\n".join(lines[:100])) == []
    works = (lambda: sum(1 for line in lines if lark.parse(line)), lambda: fcfc.lint(text))
    rounds = [[best_of(1, work)[0] for work in works] for _ in range(6 if scale <= 1 else 1)]
    baseline, seconds = map(min, zip(*rounds, strict=True))
    yield f"{seconds:.2f} s for {len(lines):,}, {seconds / baseline:.2f}× Lark's {baseline:.2f} s"
