"""Says in a drafter's words what the parser expected, and what a near miss may have meant."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from lark import UnexpectedInput, UnexpectedToken

from fcfc.standards.characteristics import SPELLING

#: What to call a group of terminals, most telling first, and the words that they match.
_GROUPS: tuple[tuple[str, str, str], ...] = (
    ("SETTING", "`standard`, `units`, `general`", "standard units general"),
    ("DATUM", "`datum`", "datum"),
    (
        "KIND",
        "a feature such as `hole` or `plane`",
        "hole shaft pin boss slot tab plane sphere cone surface thread linear angle edge",
    ),
    (
        "POSITION",
        "a characteristic such as POS or ⌖",
        " ".join(f"{keyword} {name}" for name, (keyword, _) in SPELLING.items())
        + " circularity concentricity profile",
    ),
    ("THREAD", "a thread such as M10x1.5-6H or .500-13 UNC-2B", ""),
    ("REST", "its value", ""),
    ("FIT", "a tolerance such as ±0.1, +0.2/0 or H7", "MIN MAX"),
    ("NUMBER DOT_NUMBER", "a number", "DIA"),
    ("MATERIAL", "a modifier such as Ⓜ", "MMC LMC RFS"),
    ("COMBINATION", "CZ or SZ", "CZ SZ CZR"),
    ("LETTER", "a datum letter", ""),
    ("INDICATION", "an indication such as SIM1", "SIM SEP BOUNDARY MINOR MAJOR"),
    ("AXIS", "a direction such as +z or (0, 0, 1)", ""),
    ("OPEN", "a point such as (50, 30)", ""),
    ("DIRECTION", "geometry such as `at` or `along`", "at on along across normal length side"),
    ("NOTE", "a note in parentheses", ""),
    ("COMMA", "a comma", ""),
    ("CLOSE", "`)`", ""),
    ("CLOSE_BRACKET", "`]`", ""),
    ("SEMICOLON", "`;`", ""),
)
_WORD = re.compile(r"\([^()\s]{1,3}\)|[^\W_][\w.]*|\S")


def explain_error(text: str, error: UnexpectedInput) -> tuple[int, int, str]:
    """The columns of the offending text (from 0), and the message."""
    if isinstance(error, UnexpectedToken):
        accepted: Collection[str] = error.accepts or error.expected
        start = len(text.rstrip()) if error.token.type == "$END" else error.token.start_pos or 0
    else:
        accepted, start = getattr(error, "allowed", ()), error.pos_in_stream or 0
    groups = [group for group in _GROUPS if any(name in accepted for name in group[0].split())]
    if "SEMICOLON" in accepted or "KIND" in accepted:  # a number could follow, but seldom does
        groups = [group for group in groups if group[1] != "a number"]
    if "KIND" in accepted:
        groups = [group for group in groups if group[0] not in ("THREAD", "DIRECTION")]
    elif "SEMICOLON" not in accepted and "BARE_MATERIAL" in accepted:
        groups = [("", "a tolerance value such as ⌀0.1", "DIA")]
    *others, last = [phrase for _, phrase, _ in groups][:6] or ["the end of the line"]
    expected = f"expected {', '.join(others)}{' or ' if others else ''}{last}"
    if not (found := _WORD.match(text, start)):
        return max(start - 1, 0), start, f"the line ends too soon: {expected}"
    word = found[0]
    vocabulary = [known for _, _, known_words in groups for known in known_words.split()]
    hint = _hint(word, text[:start], accepted, vocabulary)
    shown = word[:40] if word.isprintable() else ascii(word[:40])
    return start, found.end(), f"unexpected `{shown}`: {expected}{f'; {hint}' if hint else ''}"


def _hint(word: str, before: str, accepted: Collection[str], vocabulary: list[str]) -> str:
    if word.isdigit() and before.upper().rstrip().endswith("SIM"):
        return f"did you mean `SIM{word}`, without the space?"
    if "LETTER" in accepted and len(word) == 1 and "a" <= word <= "z":
        return f"did you mean `{word.upper()}`? A datum is a capital letter"
    keywords = {keyword for pair in SPELLING.values() for keyword in pair}
    if word.upper() in keywords and "SEMICOLON" in accepted:
        return f"did you mean `; {word}`? A frame starts after a semicolon"
    by_case = {known.lower(): known for known in vocabulary}
    for close in get_close_matches(word.lower()[:40], by_case, n=1, cutoff=0.65):
        if close != word.lower():
            return f"did you mean `{by_case[close]}`?"
    if "LETTER" in accepted and re.fullmatch("[A-Z]{2,3}", word):
        return f"did you mean `{' '.join(word)}`?"
    return ""
