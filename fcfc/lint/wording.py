"""Small pieces of the linter's messages."""

from collections.abc import Iterable

from fcfc.model.resolved import Feature, Frame
from fcfc.syntax.printer import Style, print_mark
from fcfc.syntax.tree import Mark


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    close = get_close_matches(word[:80].lower().replace("_", "-"), list(known), n=1)
    return f"did you mean `{close[0]}`?" if close else None


def symbol(mark: Mark | str) -> str:
    """A modifier as a drawing shows it."""
    return print_mark(Mark(mark) if isinstance(mark, str) else mark, Style.SYMBOLS)


def characteristic(frame: Frame) -> str:
    return frame.characteristic.replace("-", " ").replace("runout", "run-out")


def kind(feature: Feature) -> str:
    """`a hole`, `an edge`."""
    word = feature.node.kind or feature.shape.value
    word = "linear dimension" if word == "linear" else word
    return f"{'an' if word[0] in 'aeiou' else 'a'} {word}"
