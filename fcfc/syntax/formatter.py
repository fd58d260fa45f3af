"""Canonical form, with proof that nothing was lost on the way."""

from itertools import zip_longest

from fcfc.errors import FcfcError
from fcfc.syntax.parser import parse
from fcfc.syntax.printer import Style, print_spec


class FormatError(FcfcError):
    """The canonical form would not say what the original says."""


def format_text(text: str, style: Style = Style.KEYWORDS) -> str:
    """The text in canonical form. A line that does not parse is left as it is."""
    before = parse(text)
    formatted = print_spec(before, style)
    after = parse(formatted)
    for old, new in (
        *zip_longest(before.statements, after.statements),
        *zip_longest(before.comments, after.comments),
        *zip_longest(before.errors, after.errors),
    ):
        if old != new:
            line = (old or new).span.line
            raise FormatError(f"line {line}: not formatted, as it would then read differently")
    return formatted
