"""The edits that rules offer. Each moves or removes the user's own characters, and no others."""

from collections.abc import Iterator, Sequence

from fcfc.lint.registry import Fix
from fcfc.syntax.edits import Edit
from fcfc.syntax.tree import Span


def remove(span: Span) -> Fix:
    return lambda text: [_removal(text, span)]


def move(span: Span, offset: int) -> Fix:
    """Take a word away, with the bar or spaces before it, and put it after `offset`."""

    def edits(text: str) -> Iterator[Edit]:
        apart = "" if text[offset].isspace() else " "
        yield Edit(offset, offset, f" {text[span.start : span.end]}{apart}")
        yield _removal(text, span, " \t|│")

    return edits


def reorder(spans: Sequence[Span]) -> Fix:
    """Fill the places of these words with the words in the order given."""

    def edits(text: str) -> Iterator[Edit]:
        for place, word in zip(sorted(spans), spans, strict=True):
            apart = "" if text[place.start - 1].isspace() else " "
            yield Edit(place.start, place.end, apart + text[word.start : word.end])

    return edits


def _removal(text: str, span: Span, leading: str = " \t") -> Edit:
    if text[span.end : span.end + 1].isalnum():  # the word kept its neighbours apart
        return Edit(span.start, span.end, "" if text[span.start - 1].isspace() else " ")
    start = span.start
    while text[start - 1] in leading:
        start -= 1
    return Edit(start, span.end, "")
