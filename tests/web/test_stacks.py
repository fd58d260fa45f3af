"""The fastener and stack calculators, against the textbook's formulas."""

import re

import pytest

from tests.support import EXAMPLES

JOINT = {"limits": "11 +0.27/0", "tolerance": "0.5", "thickness": "12", "tolerance2": "0.4"}
FLOATING = JOINT | {"bolt": "10", "limits2": "10.8 +0.2/0", "thickness2": "12"}
FIXED = JOINT | {"kind": "fixed", "thread": "M10x1.5-6H", "depth": "16"}
INCH = {"units": "in", "limits": ".281 +.01/0", "tolerance": ".01", "tolerance2": ".014"}
INCH |= {"thread": "1/4-20 UNC-2B", "thickness": ".5", "depth": ".5", "projected": ".5"}


def outcome(answer):
    """The verdict, and the least figure of the first row."""
    assert answer.status_code == 200, answer.json
    page = answer.json["html"]
    least = re.search(r'<td class="number">(.*?)<', page)[1]
    return re.search("<strong>(.*?)<", page)[1], float(least)


@pytest.mark.parametrize("standard", ["ISO 2692:2021", "ASME Y14.5-2018"])
@pytest.mark.parametrize(
    ("form", "least"),
    [
        (FLOATING, min(11 - 10 - 0.5, 10.8 - 10 - 0.4)),
        (FLOATING | {"limits2": "11 +0.27/0", "tolerance": "1.2", "tolerance2": "1.2"}, -0.2),
        (FIXED | {"projected": "12"}, 11 - 10 - 0.5 - 0.4),
        (FIXED, 11 - 10 - 0.5 - 0.4 * (1 + 2 * 12 / 16)),
        (FIXED | INCH, 0.281 - 0.25 - 0.01 - 0.014),
    ],
)
def test_fasteners(client, standard, form, least):
    found = outcome(client.post("/fasteners", data=form | {"standard": standard}))
    assert found == ("PASS" if least >= 0 else "FAIL", pytest.approx(least, abs=1e-4))


@pytest.mark.parametrize(
    ("form", "field", "typed"),
    [
        (FLOATING, "bolt", "0"),
        (FLOATING, "limits2", "11"),
        (FLOATING, "tolerance", "-1"),
        (FIXED, "thread", "ten"),
        (FIXED, "thread", "M10; FLAT 0.1"),
        (FIXED, "thread", "M10 at (5, 5)"),
        (FIXED, "projected", "high"),
    ],
)
def test_a_bad_field_is_named(client, form, field, typed):
    answer = client.post("/fasteners", data=form | {field: typed})
    assert (answer.status_code, answer.json["field"]) == (422, field)


def test_the_chain_and_the_spec_that_the_page_shows(client):
    page = client.get("/stack").text
    chain, tube = re.findall(r"<(?:textarea|pre)[^>]*>(.*?)</", page, re.S)
    assert outcome(client.post("/stack", data={"text": chain})) == ("FAIL", 0.07)
    wall = (29.9 - 20.1 - 0.3) / 2
    assert outcome(client.post("/stack", data={"text": tube})) == ("PASS", pytest.approx(wall))


def test_typed_text_opens_no_file(client, monkeypatch):
    monkeypatch.chdir(EXAMPLES / "gearbox")
    text = (EXAMPLES / "gearbox" / "assembly.fcf").read_text(encoding="utf-8")
    answer = client.post("/stack", data={"text": text})
    assert answer.status_code == 422
    assert "typed text opens no file" in answer.json["error"]


@pytest.mark.parametrize("text", ["", "gap g: 1 MIN\n plus what", "hole ⌀3 ±0.1"])
def test_text_with_nothing_to_work_out_gets_a_message(client, text):
    assert client.post("/stack", data={"text": text}).status_code == 422


def test_both_in_a_browser(page):
    expect = pytest.importorskip("playwright.sync_api").expect
    verdict = page.locator(".banner strong")
    page.goto("/fasteners")
    expect(verdict).to_have_text("PASS")
    expect(page.get_by_label("Projected height")).to_be_hidden()
    page.get_by_label("Fixed screw").check()
    expect(verdict).to_have_text("FAIL")
    page.get_by_label("Projected height").fill("12")
    expect(verdict).to_have_text("PASS")

    page.get_by_role("link", name="Stack").click()
    expect(page.get_by_role("img", name="The loop of gap play")).to_be_visible()
    page.get_by_label("A chain").fill("gap g: 0 MIN\n plus 5 ±0.1\n minus 4 ±0.1")
    expect(verdict).to_have_text("PASS")


def test_the_workbench_explains_a_gap(client):
    answer = client.post("/workbench/review", data={"text": "gap g: 1 MIN\n plus 5 ±1"}).json
    assert "No findings" in answer["findings"]
    assert "gap g: 1 MIN" in answer["html"]
    assert "at least 1" in answer["html"]
