"""Reports to test with, and their text as other software reads it."""

import shutil
import subprocess
from html.parser import HTMLParser
from io import BytesIO

import numpy as np
import openpyxl
import pytest
from attrs import evolve

import fcfc
from fcfc.readers.source import Source
from fcfc.report.documents import render_report

HOLE = "bore: hole ⌀12 +0.2/0 at (0, 0); POS ⌀0.15 M A B C"
DIGEST = "0123456789abcdef" * 4


def holes(*xs, names=None, text=HOLE, **options):
    """Parts of size 12.1, so that the margin of position is 0.25 - 2x."""
    count = len(xs)
    data = {"x": np.array(xs), "y": np.zeros(count), "size": np.full(count, 12.1)}
    data["part"] = [f"P{number}" for number in range(1, count + 1)]
    report = fcfc.compile(text).check(data, **options)
    return evolve(report, names=names) if names else report


def rendered(form, report, **source):
    source = Source(**{"name": "bore.fcf", "text": HOLE} | source)
    return render_report(form, report, {"parts.csv": DIGEST}, source)


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.attributes, self.pieces = [], [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        if self.lasttag not in ("style", "title"):
            self.pieces.append(data)


def workbook(content):
    return openpyxl.load_workbook(BytesIO(content))


def text_of(form, content):
    if form == "html":
        pieces = Page(content).pieces
    elif form == "xlsx":
        pieces = [str(v) for s in workbook(content) for row in s.values for v in row if v]
    elif shutil.which("pdftotext"):
        command = ["pdftotext", "-raw", "-enc", "UTF-8", "-", "-"]
        read = subprocess.run(command, input=content, capture_output=True, check=True)
        assert not read.stderr
        pieces = [read.stdout.decode()]
    else:
        pytest.skip("pdftotext (poppler) is not installed, so the PDF's text cannot be read")
    return " ".join(" ".join(pieces).split())
