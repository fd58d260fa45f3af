import json

import pytest
from attrs import evolve

import fcfc
from fcfc import api
from fcfc.cli.witnesses import write_witnesses
from tests.support import SHARED, run

FOLDERS = sorted(path.parent for path in (SHARED / "cases" / "stack").glob("*/expected.json"))
CLOSE = {"rss_least": {"abs": 1e-5}, "rss_greatest": {"abs": 1e-5}, "sigma": {"rel": 0.03}}

FACE = "datum A: plane at (0, 0, 0) normal {}z\n"
BORE = FACE.format("-") + "bore: hole ⌀20 H7 Ⓔ at (0, 0) length 10; PERP ⌀0 M A\n"
PIN = FACE.format("+") + "seat: shaft ⌀20 g6 Ⓔ at (0, 0) length 10; PERP ⌀0 M A\n"
FIT = 'part a: "parts/bore.fcf"\npart b: "parts/pin.fcf"\nmate a.A b.A\nmate fit: a.bore b.seat\n'
TUBE = """\
standard ASME Y14.5-2018
datum A: shaft ⌀30 ±0.1 at (0, 0, 0) length 40
bore: hole ⌀20 ±0.1 at (0, 0, 0) length 40; POS ⌀0.2 A
gap wall: between A bore
"""
CHAIN = "gap play: 0.1 MIN\n  plus housing: 30.3 ±0.1\n  minus 3x 10 ±0.04\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "parts").mkdir()
    files = {"parts/bore": BORE, "parts/pin": PIN, "fit": FIT, "tube": TUBE}
    for name, text in files.items():
        (tmp_path / f"{name}.fcf").write_text(text, encoding="utf-8")
    return tmp_path


def stacked(*args):
    return json.loads(run("stack", *args, "--format", "json").stdout)


@pytest.mark.parametrize("case", FOLDERS, ids=lambda path: path.name)
def test_reference_cases(case):
    expected = json.loads((case / "expected.json").read_text(encoding="utf-8"))
    ran = run("stack", case / "assembly.fcf", "--format", "json")
    found = json.loads(ran.stdout)
    assert ran.exit_code == (found["verdict"] == "fail")
    assert found["verdict"] == expected.get("verdict", found["verdict"])
    for kind in ("mates", "gaps"):
        named = {each["name"]: each for each in found[kind]}
        for name, figures in expected.get(kind, {}).items():
            for key, value in figures.items():
                assert named[name][key] == pytest.approx(value, **CLOSE.get(key, {"abs": 1e-3})), (
                    key
                )


def test_a_failing_chain_shows_its_rows_and_the_change_that_would_pass():
    ran = run("stack", "-e", CHAIN)
    lines = [" ".join(line.split()) for line in ran.stdout.splitlines()]
    assert ran.exit_code == 1
    assert "FAIL gap play 0.08 0.52 ≥ 0.1" in lines
    assert "plus housing: 30.3 ±0.1 tolerance <text>:2 0.2 1 0.1000 45%" in lines
    assert "from 0.08 to 0.06666" in " ".join(lines)  # 0.02 from three half tolerances


def test_what_passes_is_shown_in_full_only_alone_or_when_asked():
    two = CHAIN.replace("0.1 MIN", "0 MIN") + "gap other:\n  plus 1 ±0.1"
    assert run("stack", "-e", two).exit_code == 0
    assert "housing" not in run("stack", "-e", two).stdout
    assert "housing" in run("stack", "-e", two, "--verbose").stdout


def test_the_seed_decides_the_trials():
    sigmas = [stacked("-e", CHAIN, "--trials", 500, "--seed", s)["gaps"][0]["sigma"] for s in "112"]
    assert sigmas[0] == sigmas[1] != sigmas[2]


def test_python_and_mixed_units(folder):
    inches = "standard ASME Y14.5-2018\nunits in\n" + PIN.replace("⌀20 g6 Ⓔ", "⌀.75 0/-.001")
    (folder / "parts/pin.fcf").write_text(inches, encoding="utf-8")
    (mate,) = fcfc.stack(folder / "fit.fcf").mates
    assert mate.least == pytest.approx(20 - 0.75 * 25.4, abs=1e-4)
    assert any("no `units` line" in note for note in mate.notes)


def test_typed_text_opens_no_file(folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setattr("fcfc.readers.formats.read_bytes", lambda path: pytest.fail(path))
    assert fcfc.lint(FIT) == []
    with pytest.raises(fcfc.FcfcError, match="<text>:1: typed text opens no file"):
        fcfc.stack(text=FIT)


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (None, "no such file"),
        ("hole ⌀8 H7; PERP 0.1", "has 1 error; line 1"),
        ('part x: "bore.fcf"', "is an assembly"),
        ('part x: "../fit.fcf"', "includes itself, through"),
    ],
)
@pytest.mark.parametrize(("command", "status"), [("stack", 2), ("explain", 2), ("lint", 1)])
def test_a_part_that_cannot_be_used_is_named_with_its_line(folder, part, words, command, status):
    (folder / "parts/pin.fcf").unlink()
    if part:
        (folder / "parts/pin.fcf").write_text(part, encoding="utf-8")
    ran = run(command, folder / "fit.fcf")
    assert ran.exit_code == status
    assert "fit.fcf:2:1: error[part-unusable]" in ran.output
    assert words in ran.output


def test_a_file_cannot_be_its_own_part(folder):
    (folder / "fit.fcf").write_text('part a: "./fit.fcf"')
    assert "fit.fcf includes itself" in run("stack", folder / "fit.fcf").stderr


def test_a_spec_with_nothing_to_work_out_does_not_pass(folder):
    ran = run("stack", folder / "parts/bore.fcf")
    assert (ran.exit_code, "no `mate` and no `gap`" in ran.stderr) == (2, True)


def test_check_points_to_stack(folder):
    ran = run("check", folder / "fit.fcf", "--measured", "size=20")
    assert (ran.exit_code, "fcfc stack" in ran.stderr) == (2, True)


def test_explain_says_what_each_statement_means(folder):
    found = json.loads(run("explain", folder / "fit.fcf", "--format", "json").stdout)["assembly"]
    assert [each["name"] for each in found] == ["a", "b", "a.A-b.A", "fit"]
    assert "faces" in found[2]["paragraphs"][0]["text"]
    assert "take form as perfect" in " ".join(run("explain", folder / "tube.fcf").stdout.split())


def test_check_passes_a_witness_and_passes_over_the_gap(folder):
    ran = run("stack", folder / "tube.fcf", "--witness", folder / "out")
    assert "wall: witness in" in ran.stderr
    assert run("check", folder / "tube.fcf", folder / "out/wall/tube.csv").exit_code == 0


@pytest.mark.parametrize(
    ("conforms", "words"),
    [(lambda ease, form: False, "no witness"), (lambda e, form: e and not form, "perfect form")],
)
def test_only_what_check_passes_is_written(folder, conforms, words):
    assembly = api.assembly_of(fcfc.read_spec(folder / "tube.fcf"), None, None)
    stack = api.stack_of(assembly, 100, 0)
    (gap,) = stack.gaps

    def witness(ease, form):
        rows = gap.witness(3e-4, False)["tube"] if conforms(ease, form) else "feature,size\nbore,21"
        return {"tube": rows}

    stack = evolve(stack, gaps=[evolve(gap, name="../wall", witness=witness)])
    (remark,) = write_witnesses(assembly, stack, str(folder / "out"), None)
    assert words in remark
    written = [path.relative_to(folder).as_posix() for path in folder.rglob("*.csv")]
    assert written == ["out/_._wall/tube.csv"] * (words != "no witness")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("gap g: 0.1 MIN\n plus 0.2 ±0.10004", "FAIL gap g 0.09996 0.30004 ≥ 0.1"),
        ("gap g: 20 MAX\n plus 15 ±5.00004", "FAIL gap g 9.99996 20.00004 ≤ 20"),
        ("gap g: 0.10004 MIN\n plus 0.2 ±0.1", "FAIL gap g 0.1 0.3 ≥ 0.10004"),
        ("units in\ngap g: 1-2\n plus 1.5 +.500004/-.5", "FAIL gap g 1 2.000004 1 to 2"),
    ],
)
def test_a_gap_that_fails_does_not_read_as_on_its_limit(text, expected):
    assert " ".join(run("stack", "-e", text).stdout.splitlines()[1].split()) == expected
