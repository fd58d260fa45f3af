"""What the terminal and the reports both say of a stack-up."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fcfc.report.terminal import printable
from fcfc.stack.results import Change, Contributor, GapResult, MateResult, Stack
from fcfc.syntax.wording import counted, listed, trimmed

Item = MateResult | GapResult

_NOISE = 1e-8  # less than any gap fails by


class Headline(NamedTuple):
    """A mate's or a gap's verdict, with the figures that decide it."""

    verdict: str
    title: str
    least: str
    greatest: str
    must_be: str
    remark: str


def title_of(item: Item) -> str:
    return printable(f"{'mate' if isinstance(item, MateResult) else 'gap'} {item.name}")


def _place(row: Contributor | Change) -> str:
    return f"{os.path.basename(row.file)}:{row.line}" if row.line else ""


def has_spread(gap: GapResult) -> bool:
    return bool(gap.sigma and round(gap.sigma, 9))


def _places(stack: Stack) -> int:
    """Decimals enough that no gap which fails reads as lying on its limit."""
    places = 5 if stack.units == "in" else 4
    for gap in (gap for gap in stack.gaps if gap.verdict == "fail"):
        for low, high in ((gap.least_with_form, gap.lower), (gap.upper, gap.greatest_with_form)):
            if low is not None and high is not None and high - low > _NOISE:
                while round(low, places) == round(high, places):
                    places += 1
    return places


class Words:
    def __init__(self, stack: Stack) -> None:
        self.stack = stack
        self.items: list[Item] = [*stack.mates, *stack.gaps]
        self.places = _places(stack)

    def summary(self) -> str:
        stack, items = self.stack, self.items
        failing = sum(item.verdict == "fail" for item in items)
        kinds = [
            counted(len(own), w) for own, w in ((stack.mates, "mate"), (stack.gaps, "gap")) if own
        ]
        outcome = f"{failing or 'none'} {'fail' if failing > 1 else 'fails'}"
        unit = "inches" if stack.units == "in" else "millimetres"
        return f"{' and '.join(kinds)}, in {unit}: {outcome}."

    def notes(self) -> Iterator[str]:
        """Each once, naming the mates and gaps that it is about unless that is all of them."""
        noted: dict[str, list[str]] = {}
        for item in self.items:
            for note in item.notes:
                noted.setdefault(note, []).append(item.name)
        for note, names in noted.items():
            whose = "" if len(names) == len(self.items) else f" ({listed(names, 4)})"
            yield f"note{whose}: {note}"

    def conclusions(self, item: Item) -> Iterator[str]:
        if isinstance(item, MateResult) and item.contributors:
            yield self._sum(item)
        if item.change:
            yield self._change(item.change)
        elif item.verdict == "fail" and item.contributors and item.least is not None:
            yield "No change to one tolerance was found that would pass."

    def number(self, value: float | None) -> str:
        if value is None:
            return "unbounded"
        return trimmed(value, self.places if round(value, self.places) else max(self.places, 6))

    def range(self, least: float | None, greatest: float | None) -> str:
        if least is None and greatest is None:
            return "unbounded"
        return f"{self.number(least)} to {self.number(greatest)}"

    def headline(self, item: Item) -> Headline:
        if isinstance(item, MateResult):
            least, greatest = item.least, item.greatest
            must_be, remark = "≤ 0" if item.press else "≥ 0", "clearance"
        else:
            least, greatest = item.least_with_form, item.greatest_with_form
            must_be = self._limits(item)
            remark = "" if (least, greatest) == (item.least, item.greatest) else "with form error"
        verdict, figures = (item.verdict or "").upper(), (self.number(least), self.number(greatest))
        return Headline(verdict, title_of(item), *figures, must_be, remark)

    def _limits(self, gap: GapResult) -> str:
        if gap.lower is not None and gap.upper is not None:
            return self.range(gap.lower, gap.upper)
        if gap.lower is not None:
            return f"≥ {self.number(gap.lower)}"
        return "" if gap.upper is None else f"≤ {self.number(gap.upper)}"

    def _sum(self, mate: MateResult) -> str:
        taken = sum(row.effect for row in mate.contributors)
        if mate.press:
            end, start, verb = mate.greatest or 0, (mate.greatest or 0) - taken, "plus"
        else:
            end, start, verb = mate.least or 0, (mate.least or 0) + taken, "less"
        start, taken = round(start, self.places), round(taken, self.places)
        figures = f"{self.number(start)}, {verb} {self.number(taken)}"
        return f"A clearance of {figures}, leaves {self.number(end)}."

    def origin(self, row: Contributor) -> list[str]:
        """A contributor's feature, its requirement, its kind, and its file and line."""
        return [self._feature(row), row.requirement, row.kind, _place(row)]

    def contribution(self, row: Contributor) -> list[str]:
        """Its origin, then its width, its sensitivity and its effect."""
        figures = (self.number(row.tolerance), trimmed(row.sensitivity, 3), self.effect([row]))
        return [*self.origin(row), *figures]

    def effect(self, rows: Sequence[Contributor]) -> str:
        return f"{sum(row.effect for row in rows):z.{self.places}f}"

    def _feature(self, row: Contributor | Change) -> str:
        own = row.file == self.stack.file
        return row.feature if own else ".".join(filter(None, (row.part, row.feature)))

    def ranges(self, gap: GapResult) -> Iterator[list[str]]:
        """What each method gives, after its name."""
        perfect, real = (gap.least, gap.greatest), (gap.least_with_form, gap.greatest_with_form)
        yield ["nominal", self.number(gap.nominal)]
        yield ["worst case", self.range(*perfect) + ", of perfect form" * (perfect != real)]
        if perfect != real:
            yield ["with form error", self.range(*real)]
        if gap.rss_least is not None:
            yield ["RSS", self.range(gap.rss_least, gap.rss_greatest)]
        if gap.sigma is not None:
            spread = f"mean {self.number(gap.mean)}, σ {self.number(gap.sigma)}"
            if gap.outside is not None and (gap.lower, gap.upper) != (None, None):
                share = f"{trimmed(100 * gap.outside, 5)} %" if gap.outside else "none"
                spread += f"; {share} of {self.stack.trials:,} trials outside the limits"
            yield ["Monte Carlo", spread]

    def _change(self, change: Change) -> str:
        on = f" on {feature}" if (feature := self._feature(change)) else ""
        return (
            f"It would pass with the tolerance of `{change.requirement}`{on} ({_place(change)}) "
            f"cut from {trimmed(change.tolerance)} to {trimmed(change.to)} in all."
        )
