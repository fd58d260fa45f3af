"""Numbers, notes and users' text, as they are shown."""

import re
from datetime import datetime

from fcfc.syntax.wording import trimmed
from fcfc.version import __version__

#: What no document can hold or show: controls, overrides of the text's direction, and the
#: surrogates that stand for undecodable bytes in a file's name.
_UNSHOWABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def visible(text: str) -> str:
    return _UNSHOWABLE.sub(lambda match: code_point(match[0]), text)


def lines_of(text: str) -> list[str]:
    """As the parser counts them. `str.splitlines` would also end one at a form feed."""
    return re.split(r"\r\n?|\n", text)


def is_urgent(note: str) -> bool:
    """Such a note stays beside its result, however many others share it."""
    return note.startswith(("warning", "caution"))


def evaluated(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M} UTC, by fcfc {__version__}"


def fixed(value: float, places: int, signed: bool = False) -> str:
    """With a true minus sign, and no sign on zero."""
    digits = f"{abs(value):.{places}f}"
    if not digits.strip("0."):
        return digits
    return ("−" if value < 0 else "+" * signed) + digits


def unit_name(unit: str) -> str:
    """As it reads in a sentence."""
    return {"in": "inches", "°": "degrees"}.get(unit, unit)


def plain(value: float) -> str:
    """Without trailing zeros."""
    return trimmed(value, 9).replace("-", "−")
