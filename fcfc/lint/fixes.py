"""The edits that rules offer. Each moves or removes the user's own characters, and no others."""

from collections.abc import Iterator, Sequence

from fcfc.lint.registry import Fix
from fcfc.syntax.edits import Edit
from fcfc.syntax.tree import Span


def remove(span: Span) -> Fix:
    return lambda text: [_removal(text, span)]


def move(span: Span, offset: int) -> Fix:
    """Take a word away, with the bar or spaces before it, and put it at `offset`."""

    def edits(text: str) -> Iterator[Edit]:
        before, after = ("" if text[at].isspace() else " " for at in (offset - 1, offset))
        yield Edit(offset, offset, before + text[span.start : span.end] + after)
        yield _removal(text, span, " \t|│")

    return edits


def reorder(spans: Sequence[Span]) -> Fix:
    """Fill the places of these words with the words in the order given."""

    def edits(text: str) -> Iterator[Edit]:
        for place, word in zip(sorted(spans), spans, strict=True):
            before = "" if text[place.start - 1].isspace() else " "
            after = " " if text[place.end : place.end + 1].isalnum() else ""
            touching = any(place.end == other.start for other in spans)
            new = before + text[word.start : word.end] + ("" if touching else after)
            yield Edit(place.start, place.end, new)

    return edits


def _removal(text: str, span: Span, leading: str = " \t") -> Edit:
    if text[span.end : span.end + 1].isalnum():  # the word kept its neighbours apart
        return Edit(span.start, span.end, "" if text[span.start - 1].isspace() else " ")
    start = span.start
    while text[start - 1] in leading:
        start -= 1
    return Edit(start, span.end, "")
