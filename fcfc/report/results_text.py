"""Results for a terminal: what an inspector wants at a glance, the worst first."""

import math
from collections.abc import Iterator

import numpy as np

from fcfc.check.results import PASS, VERDICTS, Part, Report, Result, Subject, Triple, Verdict
from fcfc.report.inspection.requirements import answer, in_keywords
from fcfc.report.terminal import aligned, printable, with_verdict_coloured, wrapped
from fcfc.report.wording import is_urgent
from fcfc.syntax.wording import counted, listed, shortened

_SHOWN_PARTS = 10  # beyond these, a summary stands for the parts
_WORDS = 36  # characters of a note for the inspector, which would crowd out every figure


def results_text(report: Report, width: int, everything: bool = False) -> Iterator[str]:
    """One part in full. Of several, only what does not pass, unless `everything` is asked."""
    page = _Page(report, width)
    order = np.argsort(-report.verdicts, kind="stable")
    audited = any(series.details.audited for series in report.series)
    in_full = everything or len(order) == 1 or (audited and len(order) <= _SHOWN_PARTS)
    notable = order if in_full else order[report.verdicts[order] != PASS]
    for index in notable if everything else notable[:_SHOWN_PARTS]:
        yield from page.part(report.parts[int(index)], in_full)
        yield ""
    if not everything and len(notable) > _SHOWN_PARTS:
        more = counted(len(notable) - _SHOWN_PARTS, "more part")
        yield from page.wrapped(f"… and {more} not passing: --all or --format csv lists all.")
        yield ""
    if len(order) > 1:
        yield from page.summary()
    if audited:
        yield from page.audit()
    yield from page.assumptions()
    yield from page.scans()
    yield from page.totals()


def _has_fifth_place(report: Report) -> bool:
    """Readings in tenths of a thousandth are not shown as if they were finer."""
    figures = (each for series in report.series for each in (series.actual, series.margin))
    return any((np.abs(each - each.round(4)) > 5e-6).any() for each in figures)


class _Page:
    def __init__(self, report: Report, width: int) -> None:
        self.report, self.width = report, max(width, 30)
        self.places = 5 if report.spec.units == "in" and _has_fifth_place(report) else 4
        self.assumed: dict[str, list[str]] = {}  # each assumption, and the features it is made of
        for series in report.series:
            for note in series.details.assumptions():
                self.assumed.setdefault(note, []).append(series.subject.owner.title)
        self.said: set[str] = set()  # notes already shown under a result

    def number(self, value: float | None, sign: str = "") -> str:
        if value is None or math.isnan(value):
            return ""
        if value < 0 and not round(value, self.places):
            return f"{value:.0e}"  # a failure must not look like a zero
        return f"{value + 0.0:{sign}.{self.places}f}"

    def vector(self, values: Triple) -> str:
        return f"({', '.join(self.number(round(value, self.places)) for value in values)})"

    def reported(self, result: Result) -> str:
        return f"{self.number(result.reported)} {result.reported_verdict or ''}".strip()

    def wrapped(self, text: str, indent: str = "", hang: str = "  ") -> list[str]:
        return wrapped(text, self.width, indent, hang)

    def part(self, part: Part, in_full: bool) -> Iterator[str]:
        verdict = with_verdict_coloured(part.verdict.upper(), part.verdict)
        yield f"Part {printable(part.part)}: {verdict}"
        shown = [
            (result, series.subject)
            for result, series in zip(part.results, self.report.series, strict=True)
            if in_full or result.verdict != Verdict.PASS or result.agrees is False
        ]
        shown.sort(key=lambda pair: -VERDICTS.index(pair[0].verdict))
        audited = any(result.reported is not None for result, _ in shown)
        titles = ["", "feature", "requirement", "actual", "bonus", "allowed", "margin"]
        titles += ["reported"] if audited else []
        header, *rows = self.table(titles, [self.row(*pair)[: len(titles)] for pair in shown], 3)
        yield from header
        said: set[tuple[int, str]] = set()
        for (result, _), (first, *rest) in zip(shown, rows, strict=True):
            yield from (with_verdict_coloured(first, result.verdict), *rest)
            for line in self.remarks_on(result, said):
                yield from self.wrapped(line, " " * 6)

    def row(self, result: Result, subject: Subject) -> list[str]:
        actual = self.number(result.actual) or answer(result.characteristic, result.verdict)
        figures = map(self.number, (result.bonus, result.allowed, result.margin, result.reported))
        return [result.verdict.upper(), result.feature, _requirement(subject), actual, *figures]

    def remarks_on(self, result: Result, said: set[tuple[int, str]]) -> Iterator[str]:
        """Under a result, what is its own. What a gauge's members share is said once."""
        if result.agrees is False:
            yield f"DISAGREES with the measuring software, which reports {self.reported(result)}"
        passed = result.verdict == Verdict.PASS
        for note in result.notes:
            urgent = is_urgent(note) or result.verdict == Verdict.UNCHECKED
            if urgent or not (passed or note in self.assumed):
                self.said.add(note)
                yield note
        shared = []
        if (shift := result.datum_shift) and (any(shift.translation) or shift.rotation):
            shared.append(
                f"datum shift used: {self.vector(shift.translation)}, {shift.rotation:.4f}°"
            )
        names = list(dict.fromkeys(contact.feature for contact in result.blocking))
        if len(names) > 1 or (names and result.datum_shift):
            shared.append(f"blocked by {', '.join(names)}")
        for line in shared:
            if (result.line, line) not in said:
                said.add((result.line, line))
                yield line

    def table(self, titles: list[str], rows: list[list[str]], words: int) -> list[list[str]]:
        """The lines of the header and of each row, whose first `words` cells are not numbers.

        Where that would be too wide there is no header, and the numbers go beneath the words.
        """
        lines = ["  " + line for line in aligned([titles, *rows], range(words, len(titles)))]
        if len(lines[0]) <= self.width:
            return [[line] for line in lines]
        folded: list[list[str]] = [[]]
        for row in rows:
            pairs = zip(titles[words:], row[words:], strict=True)
            numbers = ", ".join(f"{title}={cell}" for title, cell in pairs if cell)
            above = self.wrapped(" ".join(row[:words]), "  ", "    ")
            folded.append(above + self.wrapped(numbers, " " * 6, ""))
        return folded

    def summary(self) -> Iterator[str]:
        report = self.report
        rows = []
        for series in sorted(report.series, key=lambda each: (each.verdicts == PASS).sum()):
            least = np.fmin.reduce(series.margin)
            passing = str((series.verdicts == PASS).sum())
            rows.append(
                [series.subject.feature, _requirement(series.subject), passing, self.number(least)]
            )
        yield f"Across {len(report.names):,} parts"
        for lines in self.table(["feature", "requirement", "pass", "least margin"], rows, 2):
            yield from lines
        if offsets := report.mean_offsets:
            yield ""
            yield from self.wrapped("Mean offset from nominal (correct by the opposite)")
            rows = [
                [name, *(self.number(value, "+") for value in offset.round(self.places))]
                for name, offset in offsets.items()
            ]
            for lines in self.table(["feature", "x", "y", "z"], rows, 1):
                yield from lines
        yield ""

    def audit(self) -> Iterator[str]:
        compared, differing = self.report.audited, self.report.disputed
        agreeing = sum(result.agrees is True for _, result in compared)
        rest = len(compared) - agreeing - len(differing)
        yield from self.wrapped(
            f"Against the measuring software: {agreeing} agree, {len(differing)} disagree, "
            f"{rest} could not be recomputed"
        )
        for name, r in differing[: 5 * _SHOWN_PARTS]:
            theirs, ours = self.reported(r), f"{self.number(r.actual)} {r.verdict}".strip()
            text = f"part {name}, {r.feature} {r.characteristic}: reported {theirs}, found {ours}"
            yield from self.wrapped(text, "  ")
        yield ""

    def assumptions(self) -> Iterator[str]:
        if unsaid := {note: names for note, names in self.assumed.items() if note not in self.said}:
            yield "Notes"
            for note, names in unsaid.items():
                whose = listed(list(dict.fromkeys(names)), 4)
                yield from self.wrapped(
                    note if note.startswith(f"{whose} ") else f"{whose}: {note}", "  "
                )
            yield ""

    def scans(self) -> Iterator[str]:
        for scan in self.report.scans:
            yield from self.wrapped(
                f"Scan {scan.part}: of {scan.points:,} points, {scan.used:,} were used, "
                f"{scan.elsewhere:,} lie on other faces, {scan.on_edges:,} are within "
                f"{scan.band:.2g} of an edge and {scan.set_aside:,} were set aside; "
                f"noise about {self.number(scan.noise)}."
            )

    def totals(self) -> Iterator[str]:
        report = self.report
        tally = ", ".join(f"{n:,} {verdict}" for verdict, n in report.counts.items() if n)
        percent = math.floor(1000 * report.yield_) / 10  # down, so that 100 % means every part
        share = f"; yield {percent:g} %" if len(report.names) > 1 else ""
        basis = f"{report.spec.edition.name}, {report.spec.units}"
        first, *rest = self.wrapped(f"{report.verdict.upper()}: {tally}{share} ({basis})")
        yield from (with_verdict_coloured(first, report.verdict), *rest)
        if not report.decision_rule.startswith("simple"):
            yield from self.wrapped(report.decision_rule)


def _requirement(subject: Subject) -> str:
    return shortened(subject.requirement, _WORDS) if subject.demand else in_keywords(subject)
