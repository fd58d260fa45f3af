"""A requirement in a row of its own, where the rest of its line is not there to explain it."""

from attrs import evolve

from fcfc.check.results import VERDICTS, Result, Subject
from fcfc.syntax import tree
from fcfc.syntax.printer import Style, as_drawn, print_frame, print_size


def drawn(subject: Subject) -> tuple[tree.Frame, int] | None:
    """Its frame and row. One that a class of ISO 2768-2 implies has no value to draw."""
    if (frame := subject.frame) is None:
        return None
    if any(node is frame.node for node in frame.feature.node.frames):
        return frame.node, frame.row_index
    row = evolve(frame.row, adjacent=(*frame.row.adjacent, tree.Note("general")))
    return (evolve(frame.node, rows=(row,)), 0) if frame.zone.value else None


def in_symbols(subject: Subject) -> str:
    """As a drawing would have it."""
    if found := drawn(subject):
        node, row = found
        text = as_drawn(print_frame(node, Style.SYMBOLS))
        return text + f" (row {row + 1})" * (len(node.rows) > 1)
    return _size(subject, Style.SYMBOLS) or subject.requirement


def in_keywords(subject: Subject) -> str:
    frame, found = subject.frame, drawn(subject)
    if frame and found and found[0] is not frame.node:
        return print_frame(found[0])
    return _size(subject, Style.KEYWORDS) or as_drawn(subject.requirement)


def _size(subject: Subject, style: Style) -> str | None:
    size, owner = subject.size, subject.owner
    if size is None or size.node is None:
        return None
    written = print_size(size.node, style)
    if size.node.prefix == "X":
        written = f"{size.quantity} {print_size(evolve(size.node, prefix=''), style)}"
    if owner.kind == "chamfer":
        written = f"chamfer {written}"
    if ends := owner.node.between:
        written += f" between {ends[0].name} and {ends[1].name}"
    return written if subject.characteristic == "size" else f"{written}, {subject.characteristic}"


def worst_first(result: Result) -> tuple[int, float]:
    """A key to sort its members' results by: the verdict, and then the margin."""
    return -VERDICTS.index(result.verdict), result.margin or 0.0


def answer(characteristic: str, verdict: str) -> str:
    """What stands in place of a figure, where an inspector answered."""
    answered = characteristic in ("attribute", "texture")
    return {"pass": "OK", "fail": "NOK"}.get(verdict, "") if answered else ""
