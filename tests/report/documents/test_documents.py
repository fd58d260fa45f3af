"""What all three formats must do."""

import hashlib
import os
import re

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import fcfc
from fcfc.check.results import INCOMPLETE
from fcfc.readers.formats import load_measurements
from fcfc.report.documents import FORMATS
from tests.readers.models import Qif
from tests.report.documents.support import DIGEST, HOLE, Page, holes, rendered, text_of, workbook
from tests.support import CASES, EXAMPLES, public, run

every_format = pytest.mark.parametrize("form", FORMATS)
for_reading = pytest.mark.parametrize("form", ["html", "pdf"])


@every_format
def test_the_verdict_comes_first_and_the_record_is_whole(form):
    report = evolve(holes(0.1, 0.2, 0.123, uncertainty=0.01), remarks=("column t is not used",))
    text = text_of(form, rendered(form, report, omitted=("#12: a taper",), remarks=("in cp1252",)))
    assert re.search(r"FAIL\.? 3 parts: 1 fail, 1 inconclusive, 1 pass", text[:150])
    assert "does not cover 1 item" in text[:300]
    notes = {note for series in report.series for note in series.details.assumptions()}
    assert notes
    said = ["ISO 2692:2021 (assumed", "ISO 14253-1", f"fcfc {fcfc.__version__}", DIGEST, *notes]
    said += ["#12: a taper", "in cp1252", "column t is not used", "Uncertainty U 0.01"]
    assert [each for each in said if each not in text] == []


@every_format
def test_parts_that_pass_half_a_spec_are_no_clean_pass(form):
    assert "PASS" in text_of(form, rendered(form, holes(0, 0)))[:100]
    top = text_of(form, rendered(form, holes(0, 0), omitted=("#12: a taper",)))[:200]
    assert re.search(r"INCOMPLETE\.? 2 parts: 2 pass, but not all", top)
    assert "PASS" not in top


@every_format
def test_a_pass_that_the_measuring_software_disputes_is_inconclusive(form):
    qif = Qif()
    hole = qif.circle("HOLE", 0, 0, 8)
    size = qif.dimension("Diameter", [hole], 8, 0, 0.2)
    qif.reported(size, [qif.measured(hole, Location="0 0 0", Diameter=8.1)], 8.15)
    report = fcfc.compile(qif.source().text).check(load_measurements(qif.data(), "part.qif"))
    assert report.verdict == "pass"
    top = text_of(form, rendered(form, report))[:200]
    assert "INCONCLUSIVE" in top
    assert "PASS" not in top


@for_reading
def test_one_part_has_its_figures(form):
    text = text_of(form, rendered(form, holes(0.1)))
    assert "⌀12 +0.2/0 12.1000 12 to 12.2 0.1000" in text
    assert "0.2000 0.1000 0.2500 0.0500" in text


@every_format
def test_a_failing_margin_never_reads_as_zero(form):
    assert "−0.000002" in text_of(form, rendered(form, holes(0.125001)))


@every_format
def test_symbols_and_other_scripts_survive(form):
    names = ["Żółć-1", "Δοκίμιο-2", "Деталь-3"]
    text = text_of(form, rendered(form, holes(0, 0, 0, names=names), remarks=("⌖⌀1Ⓜ⌴↧⏥≥",)))
    assert [each for each in [*names, "⌖⌀1Ⓜ⌴↧⏥≥"] if each not in text] == []


def test_the_pdf_says_so_where_it_has_no_glyph_and_embeds_all_its_fonts():
    content = rendered("pdf", holes(0, names=["件1"]))
    text = text_of("pdf", content)
    assert "[U+4EF6]1" in text
    assert "given as its code point" in text
    assert content.count(b"/BaseFont") == content.count(b"/FontFile2") == 3
    assert re.findall(r"Page (\d) of (\d)", text)[-1] == (str(content.count(b"/Type /Page\n")),) * 2


@every_format
@pytest.mark.parametrize("name", ["<i>&amp;</i>", '"><img src=x>', "=1+1", "{{7*7}}", "#N/A"])
def test_names_stay_text(form, name):
    content = rendered(form, holes(0.2, 0, names=[name, "B"]), name=name, omitted=(name,))
    assert text_of(form, content).count(name) >= 3
    if form == "html":
        assert not {"i", "img"} & set(Page(content).tags)
    if form == "xlsx":
        kinds = {cell.data_type for sheet in workbook(content) for row in sheet for cell in row}
        assert not kinds & {"f", "e"}


@every_format
@settings(max_examples=8)
@given(name=st.text(st.characters(exclude_categories=()), min_size=1))
def test_any_name_makes_a_readable_file(form, name):
    name += "\x00\x1b\udc80\uffff"
    content = rendered(form, holes(0.2, 0, names=[name, "B"]), name=name, text=name)
    assert "[U+0000][U+001B][U+DC80][U+FFFF]" in text_of(form, content).replace(" ", "")


@every_format
def test_very_long_text_is_no_obstacle(form):
    long = "W" * 4000
    report = holes(0.2, 0, names=[long, "B"], text=HOLE.replace("bore", long) + f" ({long})")
    assert "FAIL" in text_of(form, rendered(form, report, name=long, omitted=(long,)))


@for_reading
def test_thousands_of_parts_show_the_worst_and_say_what_is_left_out(form):
    xs = np.zeros(3000)
    xs[2000:2150] = np.linspace(0.13, 0.2, 150)
    content = rendered(form, holes(*xs))
    text = text_of(form, content)
    assert "3,000 parts: 150 fail, 2,850 pass" in text
    assert "Of the other 2,900, 50 did not pass" in text
    assert re.search(r"Part (P\d+)", text)[1] == "P2150"
    assert len(content) < 300_000


@every_format
def test_an_unchecked_result_gives_its_reason(form):
    report = holes(0, text=HOLE + "; ROUND 0.01")
    text = text_of(form, rendered(form, report))
    assert "INCOMPLETE" in text[:100]
    assert report.parts[0].results[-1].notes[0] in text


@every_format
def test_a_part_held_back_by_no_result_is_explained(form):
    report = evolve(holes(0, 0), verdicts=np.array([0, INCOMPLETE], np.int8))
    assert "1 part did not pass although" in text_of(form, rendered(form, report))


def test_the_html_needs_nothing_else():
    content = rendered("html", holes(0.1, 0.2))
    page = Page(content)
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    anchors = {f"#{value}" for name, value in page.attributes if name == "id"}
    assert {value for name, value in page.attributes if name in ("href", "src")} == anchors
    assert set(re.findall(rb"url\((\w+)", content)) == {b"data"}


@for_reading
@pytest.mark.parametrize("case", ["points-form", "points-slot", "points-stepped-shaft"])
def test_points_are_plotted(form, case):
    folder = CASES / "gauges" / case
    checker = fcfc.compile(fcfc.read_spec(folder / "spec.fcf").text)
    report = checker.check(fcfc.read_measurements(folder / "parts.csv"))
    text = text_of(form, rendered(form, report))
    assert re.search("(Radial deviations are magnified|magnified about) ×", text)


@every_format
def test_an_audit_is_shown(form, tmp_path):
    path = tmp_path / f"audit.{form}"
    run("check", public("qif", "QIF_PTS_SAMPLE.QIF"), "--report", path)
    text = text_of(form, path.read_bytes())
    assert "disagrees with the measuring software" in text[:200]
    assert "reported 0.3057, fail: fcfc agrees" in text


def test_the_command_records_the_checksums_of_its_inputs(tmp_path):
    inputs, path = [EXAMPLES / "flange.fcf", EXAMPLES / "flange.csv"], tmp_path / "REPORT.HTM"
    assert run("check", *inputs, "--report", path).exit_code == 0
    for each in inputs:
        assert hashlib.sha256(each.read_bytes()).hexdigest() in text_of("html", path.read_bytes())


def test_a_file_read_beside_an_input_has_its_checksum_too(tmp_path):
    (tmp_path / "a.dfd").write_text("K0100 1\nK2002/1 a\nK2110/1 1\nK2111/1 2\n")
    (tmp_path / "a.dfx").write_bytes(values := b"1.5\n")
    assert run("check", tmp_path / "a.dfd", "--report", tmp_path / "r.html").exit_code == 0
    assert hashlib.sha256(values).hexdigest() in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("r.docx", "must end in"),
        ("r", "must end in"),
        ("no/r.pdf", "no folder"),
        ("d.pdf", "a folder"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(tmp_path, name, cause):
    (tmp_path / "d.pdf").mkdir()
    ran = run("check", "-e", HOLE, "--measured", "size=12", "--report", tmp_path / name)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert cause in ran.stderr


def test_an_input_is_not_replaced_under_another_name(tmp_path):
    (data := tmp_path / "a.csv").write_text("size\n12\n")
    os.link(data, tmp_path / "b.html")
    assert "is an input" in run("check", "-e", HOLE, data, "--report", tmp_path / "b.html").stderr


def test_a_failed_write_leaves_the_old_report(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "r.html").write_text("signed")
    monkeypatch.setattr(os, "fsync", full)
    ran = run("check", "-e", HOLE, "--measured", "size=12", "--report", path)
    assert "No space left" in ran.stderr
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("r.html", "signed")]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_spec_is_listed_by_its_lines(line_end):
    text = f"units mm{line_end}linear 10 ±1{line_end}"
    page = rendered("html", fcfc.compile(text).check({"size": 10}), text=text).decode()
    assert re.findall("<li>(.*)</li>", page) == ["units mm", "linear 10 ±1"]


def test_long_names_fit_over_the_parts_that_stand_side_by_side():
    names = [letter * 4000 for letter in "WM件"]
    assert "2 passing parts" in text_of("pdf", rendered("pdf", holes(0, 0, 0, names=names)))
