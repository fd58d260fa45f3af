"""A stack-up for a terminal: the verdicts, then the rows of each stack that fails."""

from collections.abc import Iterator, Sequence

import click

from fcfc.report.stack.words import Item, Words, title_of
from fcfc.report.terminal import aligned, with_verdict_coloured, wrapped
from fcfc.stack.results import Contributor, GapResult, Stack

_ROWS = 20  # without --verbose, the smaller rows beyond these are summed
_INDENT = "  "


def stack_text(stack: Stack, width: int, verbose: bool) -> Iterator[str]:
    words, width = Words(stack), max(width, 40)
    titles = ["", "", "least", "greatest", "must be", ""]
    header, *lines = aligned([titles, *map(words.headline, words.items)], right=(2, 3))
    yield header
    for item, line in zip(words.items, lines, strict=True):
        yield with_verdict_coloured(line, item.verdict) if item.verdict else line
    for item in words.items:
        shown = verbose or item.verdict == "fail" or len(words.items) == 1
        if shown and (details := list(_details(item, words, width, verbose))):
            yield from ("", click.style(title_of(item), bold=True), *details)
    if notes := [line for note in words.notes() for line in wrapped(note, width, hang=_INDENT)]:
        yield from ("", *notes)
    yield from ("", words.summary())


def _details(item: Item, words: Words, width: int, verbose: bool) -> Iterator[str]:
    if isinstance(item, GapResult) and any(row.part for row in item.contributors):
        yield from wrapped(" → ".join(item.loop), width, _INDENT, _INDENT)
    if item.contributors:
        yield from (_INDENT + line for line in _contributors(item, words, verbose))
    if isinstance(item, GapResult):
        yield from (_INDENT + line for line in aligned(words.ranges(item)))
    for sentence in words.conclusions(item):
        yield from wrapped(sentence, width, _INDENT, _INDENT)


def _contributors(item: Item, words: Words, verbose: bool) -> list[str]:
    """A gap's rows add up to half its range; a mate's, to what its clearance loses."""
    cut = len(item.contributors) if verbose else _ROWS
    shown, rest = item.contributors[:cut], item.contributors[cut:]

    def summed(title: str, own: Sequence[Contributor]) -> list[str]:
        return [title, *[""] * 5, words.effect(own), f"{sum(row.share for row in own):.0%}"]

    effect = "±" if isinstance(item, GapResult) else "effect"
    rows = [["feature", "requirement", "from", "at", "width", "×", effect, "share"]]
    rows += [[*words.contribution(row), f"{row.share:.0%}"] for row in shown]
    if rest:
        rows.append(summed(f"{len(rest)} more (--verbose)", rest))
    return aligned([*rows, summed("total", item.contributors)], right=(4, 5, 6, 7))
