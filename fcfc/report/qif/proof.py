"""Reads a file of results back and judges it, to find what it does not say."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from fcfc.check.compiler import compile_text
from fcfc.check.results import Report, Result, Series, Verdict
from fcfc.readers.grids.file import File
from fcfc.readers.reports.qif.claims import claims_of
from fcfc.readers.reports.qif.plan import Plan
from fcfc.readers.reports.qif.results import read_results
from fcfc.report.qif.results import Measurement

_SAME = 1e-6  # margins, in the spec's unit
_OWN_WORDS = ("length", "depth", "angle", "pitch", "minor", "major")
_NAME = "results.qif"


def altered(
    content: bytes, measurements: Sequence[Measurement]
) -> Iterator[tuple[Measurement, Result, bool]]:
    """Each verdict that does not come back with its margin, and whether it still fails."""
    plan = Plan(content, _NAME)
    checker = compile_text(plan.source.text, standard=None, file=_NAME, lenient=True)
    series = _by_label(checker.check(read_results(File(content, _NAME))))
    back: dict[str, list[Series | None]] = defaultdict(list)
    for claim in (claim for part in plan.parts for claim in claims_of(plan, part)):
        back[claim.element.attrib["id"]].append(series.get((claim.feature, claim.characteristic)))
    for measurement in measurements:
        found = back[measurement.element.attrib["id"]]
        for row, ours in enumerate(measurement.results):
            own = found[row] if row < len(found) else None
            theirs = own.details.result(measurement.part) if own else None
            if ours.verdict in (Verdict.PASS, Verdict.FAIL) and not _same(ours, theirs):
                fails = theirs is not None and theirs.verdict is ours.verdict is Verdict.FAIL
                yield measurement, ours, fails


def _same(ours: Result, theirs: Result | None) -> bool:
    if theirs is None or theirs.verdict is not ours.verdict:
        return False
    if ours.margin is None or theirs.margin is None:
        return ours.margin is theirs.margin
    return abs(ours.margin - theirs.margin) <= _SAME


def _by_label(report: Report) -> dict[tuple[str, str], Series]:
    """As the reader names requirements: `position`, and `position.2` for a feature's second."""
    found, seen = {}, Counter[tuple[str, str]]()
    for series in report.series:
        subject = series.subject
        word = subject.size.quantity if subject.size else ""
        feature, label = subject.feature, word if word in _OWN_WORDS else subject.characteristic
        seen[feature, label] += 1
        if (number := seen[feature, label]) > 1:
            label += f".{number}"
        found[feature, label] = series
    return found
