"""What every format says of a report: its requirements, its verdict in words, and its record."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from functools import cached_property

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from fcfc.check.results import (
    PASS,
    VERDICTS,
    Floats,
    Report,
    Result,
    Series,
    Subject,
    Verdict,
    limits_of,
)
from fcfc.explain.words import own_general_lines, texture_unit
from fcfc.readers.source import Source
from fcfc.report.inspection.identity import LABELS, conflicts, identity
from fcfc.report.inspection.numbering import numbers
from fcfc.report.inspection.requirements import in_symbols
from fcfc.report.wording import evaluated, fixed, is_urgent, plain
from fcfc.syntax.wording import counted, listed

_PLACES = {"mm": 4, "in": 5, "°": 4, "µm": 2, "µin": 1, "": 0}
_MOST_PLACES = 9


def places_for(margin: float | None, unit: str) -> int:
    """Decimals enough that a margin below zero does not read as zero."""
    places = _PLACES[unit]
    if margin is not None and margin <= -(10.0**-_MOST_PLACES):
        while round(margin, places) == 0:
            places += 1
    return places


@frozen(eq=False)
class Requirement:
    """A size or a frame, over all the members of its feature."""

    number: str
    series: tuple[Series, ...]
    unit: str

    @property
    def subject(self) -> Subject:
        return self.series[0].subject

    @property
    def feature(self) -> str:
        return self.subject.owner.title if len(self.series) > 1 else self.subject.feature

    @property
    def title(self) -> str:
        return f"No. {self.number}: {self.feature}, {self.subject.characteristic}"

    @property
    def text(self) -> str:
        return in_symbols(self.subject)

    @property
    def gives_bonus(self) -> bool:
        return bool(self.subject.frame and self.subject.frame.material)

    @cached_property
    def verdicts(self) -> NDArray[np.int8]:
        """For each part, the worst of its members'."""
        return np.asarray(np.maximum.reduce([series.verdicts for series in self.series]))

    @cached_property
    def margins(self) -> Floats:
        """For each part, the least of its members'."""
        return np.asarray(np.fmin.reduce([series.margin for series in self.series]))

    @property
    def verdict(self) -> Verdict:
        return VERDICTS[int(self.verdicts.max())]

    @property
    def least_margin(self) -> float:
        return float(np.fmin.reduce(self.margins))

    def label(self, series: Series) -> str:
        """A member's characteristic number: `3`, or `3.2` in a pattern."""
        member = f".{series.subject.member + 1}" if len(self.series) > 1 else ""
        return f"{self.number}{member}"

    def show(self, value: float | None, margin: float | None = None, signed: bool = False) -> str:
        """A figure, to as many decimals as the margin beside it needs."""
        if value is None or not np.isfinite(value):
            return ""
        return fixed(value, places_for(margin, self.unit), signed) + "°" * (self.unit == "°")

    @property
    def range(self) -> str:
        """Its limits in words; nothing for a frame."""
        low, high = ("" if v is None else plain(round(v, 6)) for v in limits_of(self.subject))
        degrees = "°" * (self.unit == "°")
        if low and high:
            return f"{low}{degrees} to {high}{degrees}"
        return f"{low}{degrees} min" if low else f"{high}{degrees} max" if high else ""


@frozen
class Assumption:
    label: str  # A1, A2, …
    text: str
    applies_to: str


@frozen(eq=False)
class Inspection:
    report: Report
    inputs: Mapping[str, str]
    source: Source
    requirements: tuple[Requirement, ...]
    assumptions: Mapping[str, Assumption]  # by their text
    written: datetime

    @property
    def count(self) -> int:
        return len(self.report.names)

    @property
    def unit(self) -> str:
        return self.report.spec.units

    @cached_property
    def identity(self) -> dict[str, str]:
        return identity(self.report)

    @property
    def particulars(self) -> list[tuple[str, str]]:
        """The identity as a form has it, with a blank for what nobody gave."""
        several = self.count > 1 and self.report.named
        known = self.identity | ({"serial": "see the results"} if several else {})
        optional = ("part name", "date")
        return [(v, known.get(k, "")) for k, v in LABELS.items() if k in known or k not in optional]

    @property
    def verdict(self) -> Verdict:
        """Of the whole, which is no clean pass while something is disputed or was not read."""
        if self.report.verdict is not Verdict.PASS:
            return self.report.verdict
        if self.disputed:
            return Verdict.INCONCLUSIVE
        return Verdict.INCOMPLETE if self.source.omitted else Verdict.PASS

    @property
    def summary(self) -> str:
        """The verdict's sentence."""
        counts = tally(self.report.verdicts, "part")
        if self.count == 1:
            verdicts = np.array([series.verdicts[0] for series in self.report.series], np.int8)
            name = self.identity.get("serial")
            counts = (f"Part {name}, " if name else "") + tally(verdicts, "result")
        if self.verdict is self.report.verdict:
            return f"{counts}."
        doubt = (
            "the measuring software disagrees" if self.disputed else "not all of the spec was read"
        )
        return f"{counts}, but {doubt}."

    @cached_property
    def disputed(self) -> list[str]:
        """The results on which fcfc and the measuring software differ."""
        return [
            f"{result.feature} {result.characteristic}" + f" of part {part}" * (self.count > 1)
            for part, result in self.report.disputed
        ]

    @cached_property
    def held_back(self) -> NDArray[np.bool_]:
        """For each part, whether something other than its results keeps it from passing."""
        worst = np.maximum.reduce([each.verdicts for each in self.requirements])
        return np.asarray((worst == PASS) & (self.report.verdicts != PASS))

    @property
    def caveats(self) -> Iterator[str]:
        """What a reader of the verdict alone would miss."""
        yield from conflicts(self.report)
        if omitted := len(self.source.omitted):
            yield (
                f"The verdict does not cover {counted(omitted, 'item')} of {self.source.name} that "
                "could not be read. See “Not carried over from the specification”."
            )
        if disputed := self.disputed:
            yield (
                "fcfc disagrees with the measuring software on "
                f"{counted(len(disputed), 'result')}: {listed(disputed, 5)}."
            )
        if held := int(self.held_back.sum()):
            yield (
                f"{counted(held, 'part')} did not pass although no result here says so. "
                "See the remarks."
            )

    @property
    def facts(self) -> list[tuple[str, str]]:
        spec = self.report.spec
        assumed = "" if spec.edition_stated else " (assumed: the specification names none)"
        lines = own_general_lines(spec) + [str(spec.general)] * bool(spec.general)
        general = [("General tolerances", "; ".join(lines))] if lines else []
        return [
            ("Specification", self.source.name),
            ("Standard", spec.edition.name + assumed),
            *general,
            ("Units", spec.units),
            ("Decision rule", self.report.decision_rule),
            *self._uncertainty(),
            ("Evaluated", evaluated(self.written)),
        ]

    def _uncertainty(self) -> Iterator[tuple[str, str]]:
        """Of the first part alone, since a file can give each row its own."""
        results = (series.details.result(0) for series in self.report.series)
        if given := [result.uncertainty for result in results if result.uncertainty is not None]:
            extremes = dict.fromkeys(map(plain, (min(given), max(given))))
            yield "Uncertainty U", " to ".join(extremes) + " (first part)" * (self.count > 1)

    @property
    def remarks(self) -> list[str]:
        return list(dict.fromkeys((*self.source.remarks, *self.report.remarks)))

    def place(self, subject: Subject) -> str:
        """Where the requirement stands in the user's own file."""
        return self.source.origins.get(subject.line) or f"line {subject.line}"

    def notes_on(self, result: Result) -> tuple[list[str], list[str]]:
        """What is this result's own to say, and the labels of the assumptions that it shares."""
        if result.verdict not in (Verdict.PASS, Verdict.FAIL):  # then the notes are the reason
            return list(result.notes), []
        shared = [n for n in result.notes if n in self.assumptions and not is_urgent(n)]
        own = [note for note in result.notes if note not in shared]
        return own, [each.label for each in self.assumptions.values() if each.text in shared]


def tally(verdicts: NDArray[np.int8], noun: str) -> str:
    """`8 parts: 2 fail, 6 pass`, the worst first."""
    counts = np.bincount(verdicts, minlength=len(VERDICTS))
    each = [f"{counts[code]:,} {VERDICTS[code]}" for code in np.flatnonzero(counts)[::-1]]
    return f"{counted(len(verdicts), noun)}: {', '.join(each)}"


def inspect(report: Report, inputs: Mapping[str, str], source: Source) -> Inspection:
    groups: dict[tuple[object, ...], list[Series]] = {}
    for series in report.series:
        s = series.subject
        key = (s.owner, s.frame, id(s.size), s.characteristic, s.requirement)
        groups.setdefault(key, []).append(series)
    subjects = [group[0].subject for group in groups.values()]
    requirements = tuple(
        Requirement(number, tuple(group), _unit(group[0].subject, report.spec.units))
        for number, group in zip(numbers(subjects, source), groups.values(), strict=True)
    )
    users: dict[str, dict[str, None]] = {}
    for requirement in requirements:
        for series in requirement.series:
            for note in series.details.assumptions():
                users.setdefault(note, {})[requirement.number] = None
    assumptions = {
        note: Assumption(f"A{index}", note, "No. " + listed(list(own), len(own)))
        for index, (note, own) in enumerate(users.items(), 1)
    }
    return Inspection(report, inputs, source, requirements, assumptions, datetime.now(UTC))


def _unit(subject: Subject, units: str) -> str:
    if subject.characteristic == "texture":
        return texture_unit(units)
    if subject.characteristic == "attribute":
        return ""
    return "°" if subject.size and subject.size.angular else units
