"""The report of a stack-up, from top to bottom."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import groupby, pairwise

import numpy as np

from fcfc.check.results import Verdict
from fcfc.model.assembly import Assembly, Gap, Link
from fcfc.readers.source import Source
from fcfc.report.documents import blocks
from fcfc.report.documents.blocks import Block, Column, Heading, Prose, Row, Table
from fcfc.report.drawing.bars import share_bar
from fcfc.report.drawing.histograms import histogram
from fcfc.report.drawing.loops import MOST_STEPS, chain_loop, feature_loop
from fcfc.report.drawing.scene import BLUE, INK, Figure
from fcfc.report.drawing.verdicts import COLOURS
from fcfc.report.stack.words import Item, Words, has_spread, title_of
from fcfc.report.wording import evaluated, lines_of
from fcfc.stack.results import GapResult, Stack

_ROWS = 40  # the smaller contributors beyond these are summed
_METHOD = (
    "The worst case is over every set of parts that conforms to its specification.",
    "Displacements are taken as small, mated faces as touching on their high points, and a screw "
    "at its nominal major diameter.",
    "A mate's least clearance is found by a search from many starts; it is not proved.",
    "RSS and Monte Carlo are worked on the linear model, at the sensitivities of the worst case, "
    "with each contributor normal and its limits at ±3σ.",
)


def stack_document(stack: Stack, assembly: Assembly, source: Source, seed: int) -> blocks.Document:
    written = datetime.now(UTC)
    facts = [("File", source.name)]
    if stack.gaps:
        facts.append(("Monte Carlo", f"{stack.trials:,} trials, seed {seed}"))
    facts.append(("Evaluated", evaluated(written)))
    banner, *rest = stack_findings(stack, assembly)
    content = [banner, blocks.Facts(facts), *rest, Heading("Method"), blocks.Bullets(_METHOD)]
    texts = {source.name: source.text} | {p.file: p.text for p in assembly.parts if p.line}
    for name, text in texts.items():
        content += [Heading(name), blocks.Listing(lines_of(text.rstrip()))]
    return blocks.Document("Stack-up report", source.name, _verdict(stack), written, content)


def stack_findings(stack: Stack, assembly: Assembly) -> Iterator[Block]:
    """The verdicts, the stack of each mate and gap with failures first, and the notes."""
    words, gaps = Words(stack), {gap.name: gap for gap in assembly.gaps}
    yield blocks.Banner(_verdict(stack), words.summary())
    yield Heading("Results")
    columns = [Column("Verdict", 60), Column("Item", 140)]
    columns += [Column(title, 70, "number") for title in ("Least", "Greatest", "Must be")]
    rows = [
        Row([Verdict(item.verdict) if item.verdict else "no limits", *words.headline(item)[1:]])
        for item in words.items
    ]
    yield Table([*columns, Column("", 85)], rows)
    for item in sorted(words.items, key=lambda item: item.verdict != "fail"):
        figures: list[Figure] = []
        if isinstance(item, GapResult) or item.contributors:
            yield Heading(_heading(item))
        if isinstance(item, GapResult):
            yield blocks.Facts([(_capital(k), v) for k, v in words.ranges(item)])
            figures += [*_loop(item, gaps[item.name], assembly), *_spread(item, stack)]
        if item.contributors:
            yield Prose("Contributors to the worst case; × is the sensitivity.")
            yield _contributors(item, words)
        for sentence in words.conclusions(item):
            yield Prose(sentence.replace("`", ""), "warning" if item.verdict == "fail" else "aside")
        if figures:
            yield blocks.Figures(figures)
    if notes := [note.replace("`", "") for note in words.notes()]:
        yield Heading("Notes")
        yield blocks.Bullets([_capital(note) for note in notes])


def _verdict(stack: Stack) -> Verdict:
    """Where nothing has limits, nothing has passed."""
    judged = stack.mates or any(gap.verdict for gap in stack.gaps)
    return Verdict(stack.verdict) if judged else Verdict.UNCHECKED


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _heading(item: Item) -> str:
    return _capital(title_of(item)) + (f": {item.verdict.upper()}" if item.verdict else "")


def _contributors(item: Item, words: Words) -> Table:
    columns = [Column("Feature", 85), Column("Requirement", 125), Column("From", 55)]
    columns += [Column("At", 68), Column("Width", 40, "number"), Column("×", 32, "number")]
    columns += [Column("±" if isinstance(item, GapResult) else "Effect", 42, "number")]
    shown, rest = item.contributors[:_ROWS], item.contributors[_ROWS:]
    rows = [
        Row([*words.contribution(row), share_bar(round(row.share, 2), BLUE, 75)]) for row in shown
    ]
    for title, own in ((f"{len(rest):,} more", rest), ("Total", item.contributors)):
        if own:
            rows.append(Row([title, *[""] * 5, words.effect(own), ""]))
    return Table([*columns, Column("Share", 83)], rows)


def _loop(result: GapResult, gap: Gap, assembly: Assembly) -> Iterator[Figure]:
    colour = COLOURS[Verdict(result.verdict)] if result.verdict else INK
    if gap.chain:
        links = [(link.text, link.sign * link.count * _length(link)) for link in gap.chain]
        if rest := links[MOST_STEPS:]:
            links[MOST_STEPS:] = [(f"{len(rest):,} more", sum(length for _, length in rest))]
        scene = chain_loop(links, title_of(result), colour)
        yield Figure("Loop", scene, "To scale. What adds to the gap runs to the right.")
    elif result.loop:
        parts = {part.name for part in assembly.parts}
        names = (name.partition(".") for name, _ in groupby(result.loop))
        stops = [(a, c) if a in parts and c else ("", a + b + c) for a, b, c in names]
        if len(stops) > MOST_STEPS:
            half = MOST_STEPS // 2
            stops[half:-half] = [("", f"{len(stops) - 2 * half:,} more")]
        caption = "Each band is a part, and an arrow from band to band is a mate."
        yield Figure("Loop", feature_loop(stops, title_of(result), colour), caption)


def _length(link: Link) -> float:
    if link.nominal is not None:
        return float(link.nominal)
    return float(np.mean([float(x) for x in (link.lower, link.upper) if x is not None] or 0))


def _spread(gap: GapResult, stack: Stack) -> Iterator[Figure]:
    """The trials of each bin are spread evenly over it, since only their count is kept."""
    if gap.histogram and has_spread(gap):
        edges, counts = gap.histogram
        bins = zip(pairwise(edges), counts, strict=True)
        values = np.concatenate([np.linspace(a, b, 2 * n + 1)[1::2] for (a, b), n in bins])
        scene = histogram(values, gap.lower, gap.upper, f"{title_of(gap)}, {stack.units}")
        shaded = "" if gap.verdict is None else " What is shaded lies outside the limits."
        yield Figure("Distribution", scene, f"{stack.trials:,} trials.{shaded}")
