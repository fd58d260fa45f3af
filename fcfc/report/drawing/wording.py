"""Numbers and users' names, as they are shown."""

import re
from collections.abc import Sequence

#: What no document can hold or show: controls, overrides of the text's direction, and the
#: surrogates that stand for undecodable bytes in a file's name.
_UNSHOWABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def visible(text: str) -> str:
    return _UNSHOWABLE.sub(lambda match: code_point(match[0]), text)


def shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Sequence[str], limit: int = 8) -> str:
    rest = len(names) - limit
    return ", ".join(names[:limit]) + (f" and {rest:,} more" if rest > 0 else "")


def fixed(value: float, places: int, signed: bool = False) -> str:
    """With a true minus sign, and no sign on zero."""
    digits = f"{abs(value):.{places}f}"
    if not digits.strip("0."):
        return digits
    return ("−" if value < 0 else "+" * signed) + digits


def plain(value: float) -> str:
    """Without trailing zeros."""
    return fixed(value, 9).rstrip("0").rstrip(".")
