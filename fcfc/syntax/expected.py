"""Says in a drafter's words what the parser expected, and what a near miss may have meant."""

import re
import unicodedata
from difflib import get_close_matches
from functools import cache, lru_cache

from lark import UnexpectedInput, UnexpectedToken

from fcfc.standards.characteristics import SPELLING
from fcfc.syntax.wording import joined

#: What to call a group of terminals, most telling first, and the words that they match.
_GROUPS: tuple[tuple[str, str, str], ...] = (
    ("SETTING", "`standard`, `units`, `general`", "standard units general drawing"),
    ("DATUM", "`datum`", "datum"),
    (
        "KIND",
        "a feature such as `hole` or `plane`",
        "hole shaft pin boss slot tab plane sphere cone surface thread linear angle edge chamfer",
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
    (
        "DIRECTION",
        "geometry such as `at` or `along`",
        "at on along across normal length side between extent targets",
    ),
    ("TO", "limits such as 0.2-0.8 or 0 MIN", ""),
    ("MEMBER", "the name of a feature", ""),
    ("BY", "a second side, as in 40 x 20", ""),
    ("GENERAL_SIZES", "a size tolerance such as ±0.2", ""),
    ("NOTE", "a note in parentheses", ""),
    ("COMMA", "a comma", ""),
    ("CLOSE", "`)`", ""),
    ("CLOSE_BRACKET", "`]`", ""),
    ("SEMICOLON", "`;`", ""),
)
_WORD = re.compile(r"\([^()\s]{1,3}\)|[^\W_][\w.]*|\S")
_PART = 'a part is written as `part cover: "cover.fcf" at (0, 0, 30) turned x 180°`'
_MATE = "a mate is written as `mate name: base.A cover.A`, and may end in `with ⌀10` or `press`"
_GAP = "a gap is written as `gap name: between a b`, and may end in limits: `0.2-0.8` or `0 MIN`"
_LINK = "a line of a chain is written as `plus 30 ±0.1` or `minus spacer: 3x 10 h9`"
#: Common slips: what the line holds up to the offending text, the text itself, and the advice.
_SLIPS = (
    (r"(?i)^\s*$", "(?i)part", _PART),
    (r"(?i)^\s*$", "(?i)mate", _MATE),
    (r"(?i)^\s*$", "(?i)gap", _GAP),
    (r"(?i)^\s*$", "(?i)plus|minus", _LINK),
    (r"(?i)^\s*part\s+[\w.-]+\s*:", ".*", _PART),
    (r"(?i)^\s*mate\s+\w", ".*", _MATE),
    (r"(?i)^\s*gap\s+[\w.-]+\s*:", ".*", _GAP),
    (r"(?i)\bSIM\s+$", r"[0-9]+", "did you mean `SIM{word}`, without the space?"),
    (r"", r"(?i)SEP\.?", "did you mean `SEP REQT`?"),
    (r"(?i)\bSIM\s+$", r"(?i)REQ.*", "did you mean `SIM REQT`?"),
    (r"(?i)^\s*(?:standard|units|general)\s*:", r".*", "a setting has no colon after it"),
    (r"(?i)^\s*datum\s+$", r"\w{2,}", "a datum is one capital letter, or the same one repeated"),
    (r"(?i)\bthread\s+$", r".*", 'put any other thread in quotes, as in `thread "Pg13.5"`'),
    (r"[0-9]\s*$", r'(?i)mm|in|inch|"', "numbers carry no unit; the `units` line gives it"),
    (r"[0-9]$", r"[eE][0-9]*", "write the number in full, with no exponent"),
    (r"^[^;]*M[0-9].*", "/", "part the steps of a hole with a comma: `M6 ↧12, ⌀5 ↧15`"),
    (r"[0-9]\s*[A-Za-z]{1,2}[0-9]{1,2}\s*$", "/", "a pair of fits is written as in H7/g6"),
    (r"(?i)\bon\b[^;]*[0-9]\s*$", "[±+]", "a bolt circle is exact: add a frame, `; POS ⌀0.2 A B`"),
    (r"[0-9]/[0-9]+\s*$", "[±+]", "write this fraction as a decimal"),
    (r"(?i)\btargets?\s+$", "[⌀Øø]", "an area's ⌀ follows its point: `targets (10, 10, 0) ⌀6`"),
    (
        r"(?i)(?:PCD|B\.?C)\.?\s*$",
        ".*",
        "write a bolt circle as `on ⌀50`, and a size as `⌀50 ±0.1`",
    ),
    (r"[A-Za-z][0-9]{1,2}\s*$", "[-+]", "write `H7/g6` for a pair of fits, or `H7 (+0.021/0)`"),
    (r"[0-9A-Z]\s+$", "R[az][0-9.]*", "did you mean `; {word}`? Texture starts after a semicolon"),
    (r"", "(?i)DEEP|DP", "write a depth after its diameter, as in `⌀8 ↧12 ±0.5`"),
    (r"^\s+$", "/", "a composite frame's rows stand on one line"),
)
_KEYWORDS = {keyword for pair in SPELLING.values() for keyword in pair}
_ACCEPTED: dict[tuple[int, ...], frozenset[str]] = {}  # by the parser's stack of states


def explain_error(text: str, error: UnexpectedInput) -> tuple[int, int, str]:
    """The columns of the offending text (from 0), and the message."""
    if isinstance(error, UnexpectedToken):
        start = len(text.rstrip()) if error.token.type == "$END" else error.token.start_pos or 0
    else:
        start = error.pos_in_stream or 0
    accepted = _accepted(error)
    expected, vocabulary = _expectation(accepted)
    if not (found := _WORD.match(text, start)):
        return max(start - 1, 0), start, f"the line ends too soon: {expected}"
    word = found[0][:40]
    hint = _slip(word, text[max(start - 80, 0) : start]) or _hint(word, accepted, vocabulary)
    if not hint and "QUOTED" in accepted and re.fullmatch(r"[^\W\d_]{2,}\.?", word):
        expected += '; put a requirement in words between quotes, as in "no tool marks"'
    shown = word if word.isprintable() else ascii(word)
    return start, found.end(), f"unexpected `{shown}`: {hint or expected}"


def _accepted(error: UnexpectedInput) -> frozenset[str]:
    if not isinstance(error, UnexpectedToken):
        return frozenset(getattr(error, "allowed", ()))
    # Lark finds these by trying every terminal on a copy of the parser, so do it once a state.
    state = tuple(error.state.state_stack)
    if state not in _ACCEPTED:
        _ACCEPTED[state] = frozenset(error.accepts or error.expected)
    return _ACCEPTED[state]


@cache
def _expectation(accepted: frozenset[str]) -> tuple[str, tuple[str, ...]]:
    """What could have come, as a phrase and as the words to compare a near miss with."""
    groups = [group for group in _GROUPS if any(name in accepted for name in group[0].split())]
    if "SEMICOLON" in accepted or "KIND" in accepted:  # a number could follow, but seldom does
        groups = [group for group in groups if group[1] != "a number"]
    if "FILLER" in accepted:  # after a size, a kind could follow, but seldom does
        groups = [group for group in groups if group[0] not in ("KIND", "THREAD")]
    elif "KIND" in accepted:
        groups = [group for group in groups if group[0] not in ("THREAD", "DIRECTION", "SEMICOLON")]
    elif "SEMICOLON" not in accepted and "BARE_MATERIAL" in accepted:
        groups = [("", "a tolerance value such as ⌀0.1", "DIA")]
    phrases = [phrase for _, phrase, _ in groups][:6] or ["the end of the line"]
    expected = f"expected {joined(phrases, 'or')}"
    return expected, tuple(known for _, _, words in groups for known in words.split())


def _slip(word: str, before: str) -> str | None:
    for context, offending, advice in _SLIPS:
        if re.fullmatch(offending, word) and re.search(context, before):
            return advice.format(word=word)
    return None


@lru_cache(maxsize=1024)
def _hint(word: str, accepted: frozenset[str], vocabulary: tuple[str, ...]) -> str | None:
    for character in word[:3]:
        if re.match("CYRILLIC|GREEK", name := unicodedata.name(character, "")):
            return f"`{character}` is the {name.lower()}, and fcfc's words are in Latin letters"
    datum = "LETTER" in accepted
    if datum and len(word) == 1 and "a" <= word <= "z":
        return f"did you mean `{word.upper()}`? A datum is a capital letter"
    if word.upper() in _KEYWORDS and "SEMICOLON" in accepted:
        return f"did you mean `; {word}`? A frame starts after a semicolon"
    by_case = {known.lower(): known for known in vocabulary}
    for close in get_close_matches(word.lower(), by_case, n=1, cutoff=0.65):
        if close != word.lower():
            return f"did you mean `{by_case[close]}`?"
    if datum and "SEMICOLON" in accepted and re.fullmatch("[A-Z]{2,3}", word):
        return f"did you mean `{' '.join(word)}`?"
    return None
