"""The edits that rules offer. Each moves or removes the user's own characters, and no others."""

from collections.abc import Iterator, Sequence

from fcfc.lint.registry import Fix
from fcfc.model.resolved import Frame
from fcfc.syntax.edits import Edit
from fcfc.syntax.tree import Mark, Marked, Span


def editable(frame: Frame) -> bool:
    """Whether no word of the frame would read differently beside a new neighbour."""
    row = frame.row
    doubtful = any(member.label in ("M", "L", "R") for member in frame.datum_features)
    materials = [mark.name for mark in _materials(row.zone)]
    lone_r = row.zone.mark("R") and materials not in (["M"], ["L"])
    before_slash = not row.datums and row is not frame.node.rows[-1]
    return not (doubtful or lone_r or before_slash or row.datums_first or materials[1:])


def removable_rfs(frame: Frame) -> list[Mark]:
    """Each Ⓢ that is the only material modifier of its zone or datum."""
    groups = [[*_materials(frame.zone)]]
    groups += [[*_materials(d), *_materials(m)] for d in frame.row.datums for m in d.members]
    sole = all(len(group) < 2 for group in groups) and editable(frame)
    return [mark for group in groups if sole for mark in group if mark.name == "S"]


def _materials(node: Marked) -> Iterator[Mark]:
    return (mark for mark in node.marks if mark.name in ("M", "L", "S"))


def remove(span: Span) -> Fix:
    return lambda text: [_removal(text, span)]


def move(span: Span, zone: Span, offset: int) -> Fix:
    """Take a word away, with the bar or spaces before it, and put it at `offset` in a zone."""

    def edits(text: str) -> Iterator[Edit]:
        if _has_bar(text[zone.start : offset]):
            return
        before, after = ("" if text[at].isspace() else " " for at in (offset - 1, offset))
        yield Edit(offset, offset, before + text[span.start : span.end] + after)
        yield _removal(text, span, " \t|│")

    return edits


def reorder(spans: Sequence[Span]) -> Fix:
    """Fill the places of these words with the words in the order given."""

    def edits(text: str) -> Iterator[Edit]:
        if _has_bar(text[min(spans).start : max(spans).end]):
            return
        for place, word in zip(sorted(spans), spans, strict=True):
            before = "" if text[place.start - 1].isspace() else " "
            after = " " if text[place.end : place.end + 1].isalnum() else ""
            touching = any(place.end == other.start for other in spans)
            new = before + text[word.start : word.end] + ("" if touching else after)
            yield Edit(place.start, place.end, new)

    return edits


def _has_bar(text: str) -> bool:
    """Not every modifier may follow a bar, so none is moved past one."""
    return any(bar in text for bar in "|│｜")


def _removal(text: str, span: Span, leading: str = " \t") -> Edit:
    if text[span.end : span.end + 1].isalnum():  # the word kept its neighbours apart
        return Edit(span.start, span.end, "" if text[span.start - 1].isspace() else " ")
    start = span.start
    while text[start - 1] in leading:
        start -= 1
    return Edit(start, span.end, "")
