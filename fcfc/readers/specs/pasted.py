"""Callouts as people and CAD systems write them in a cell or a piece of text."""

import re

from fcfc.readers.specs.listing import Listing, one_line, starts_frame
from fcfc.readers.specs.title_block import is_general
from fcfc.syntax.parser import parse
from fcfc.syntax.spellings import translate
from fcfc.syntax.tree import Feature, Number, Size

SYMBOLS = "⏤⏥○⌭⌒⌓∠⟂∥⌖◎⌯↗⌰▱◯⊥⏊⊕"

_MARKS = re.compile(rf"[{SYMBOLS}⌀Øø∅±ⓂⓁ|]|\([ML]\)|\+/-|^[\d.,]+ ?[-+/] ?[\d.,]")
_ONLY_IN_SIZES = re.compile(r"(?:[⌀Øø∅⌴⌵↧]|%%[cC]|\bR[az]) ?[.,]?\d")
_TOLERANCED = re.compile(
    r"\d°? ?(?:±|%%[pP]|\+/-) ?[.,]?\d"
    r"|\d ?\+[\d.,]+ ?/ ?[-+]?[.,]?\d|\d -?[\d.,]+ ?/ ?[-+][.,]?\d"
)
#: A sheet or a zone (`2 B4`), or a steel (`100 Cr6`, `9 S20`), that only reads like a fit.
_NO_FIT = re.compile(r"[A-D][0-7]|(?!Js)[A-Z][a-z]\d+|\D+[2-9]\d")
#: An item's number, or bar stock.
_NO_FRAME = re.compile(r"(?i)pos(ition)? [1-9][\d.]*|(round|flat|profile) [1-9]\d[\d.,]*")
_NUMBERED = re.compile(r"[A-Za-z][A-Za-z_ -]*(?<! )\d+")  # FLATNESS1 is a name
_MISSPELT_FRAME = re.compile(r"\w+ [\d.,]+( [A-Z])+")


def lines_of(text: str) -> list[str]:
    """A callout's lines in the language's spelling, a composite frame's rows joined into one."""
    lines: list[str] = []
    for written in text.splitlines():
        for line in re.split(r";(?![^()]*\))", one_line(translate(one_line(written)).text)):
            line = line.strip().replace("#", "No.")
            under_frame = lines and starts_frame(lines[-1])
            if under_frame and _is_lower_row(line):
                lines[-1] += f" | / {line.strip('|/ ')}"
            elif (under_frame and _is_indication(line)) or (lines and _continues(lines[-1], line)):
                lines[-1] += f" {line}"
            elif line:
                lines.append(line)
    return lines


def _is_lower_row(line: str) -> bool:
    opens_with_value = re.match(r"[|/\s]*[⌀Øø∅]?\s*[\d.,]", line)
    return bool(opens_with_value and (line[0] in "|/" or "|" in line))


def _continues(above: str, line: str) -> bool:
    """A hole callout has its depth, each further step and its count on lines of their own."""
    if not line or starts_frame(above) or starts_frame(line) or is_general(line):
        return False
    first, joined, alone = reading(above), reading(f"{above} {line}"), reading(line)
    if not (first and joined and (first.sizes or first.thread)) or first.frames:
        return False
    size = next(iter(alone.sizes), None) if alone and not alone.thread else None
    return not size or bool(size.recess or size.prefix == "↧")


def _is_indication(line: str) -> bool:
    """Such as `SEP REQT` or `MINOR DIA`, which drawings put under the frame."""
    feature = reading(f"POS 1 | {line}")
    rows = [row for frame in feature.frames for row in frame.rows] if feature else []
    return len(rows) == 1 and bool(rows[0].adjacent) and not (rows[0].datums or line[0] == "(")


def reading(line: str) -> Feature | None:
    """The feature that a line describes, if it parses as one."""
    spec = parse(f"x: {line}")
    return None if spec.errors else spec.features[0]


def is_callout(line: str) -> bool:
    """Whether a line is meant as a size or a frame, well written or not, rather than as a note."""
    if is_general(line) or (_NUMBERED.fullmatch(line) and starts_frame(line)):
        return False
    if feature := reading(line):
        return bool(feature.frames or feature.sizes or feature.thread or feature.demands)
    if _MARKS.search(line) or _MISSPELT_FRAME.fullmatch(line):
        return True
    return starts_frame(line) and bool(" " not in line or re.search(r"\d", line))


def is_surely_size(line: str) -> bool:
    """Of text among other text, where a bare number may be a zone, a scale or a part's number."""
    if _ONLY_IN_SIZES.search(line):
        return True
    if is_general(line):
        return False
    if _TOLERANCED.search(line):
        return True
    if not (feature := len(line) < 200 and re.search(r"\d", line) and reading(line)):
        return False
    threaded = feature.thread and not re.fullmatch(r"M ?\d+", line)
    return bool(threaded) or any(_has_sure_sign(s) or _has_sure_tolerance(s) for s in feature.sizes)


def _has_sure_sign(size: Size) -> bool:
    """`R01` may be a revision, and `C45` a zone or a steel."""
    if size.prefix == "C":
        return _has_decimals(size.nominal)
    signed = size.prefix in ("R", "SR", "CR", "□") or "°" in size.nominal.text
    return signed and not re.fullmatch(r"0\d*", size.nominal.text)


def _has_sure_tolerance(size: Size) -> bool:
    """`100-200` and `100-01/-02` may be a part's number, and `6061 T6` an alloy."""
    if not (tolerance := size.tolerance):
        return False
    if tolerance.form == "fit":
        return size.nominal.value < 1000 and not _NO_FIT.fullmatch(tolerance.text)
    if tolerance.form == "range":
        return _has_decimals(size.nominal) and _has_decimals(tolerance.numbers[0])
    if tolerance.form != "deviations" or any(map(_has_decimals, tolerance.numbers)):
        return True
    return len(tolerance.numbers) > 1 and not all(n.text[0] == "-" for n in tolerance.numbers)


def _has_decimals(number: Number) -> bool:
    return not number.text.lstrip("+-").isdecimal()


def is_surely_frame(line: str) -> bool:
    """Of text among other text, where `POS 1.2` may be an item's number, and `○ 1` a point."""
    zoned = re.search(r"[.,]\d|\d [A-Z]\b", line) and not _NO_FRAME.fullmatch(line)
    feature = reading(line) if zoned and len(line) < 200 else None
    return bool(feature and feature.frames)


def write_callout(listing: Listing, name: str | None, lines: list[str], origin: str) -> None:
    """A feature and its frames. With no name, all lines are frames of the feature above."""
    head, frames = [], []
    for line in lines:
        if is_frame(line):
            frames.append(line)
        elif not is_callout(line):
            listing.omit(origin, f"the note '{line}'")
        elif (split := _split(line)) and not frames:
            head.append(split[0])
            frames.append(split[1])
        else:
            head.append(line)
    if name:
        listing.statement(f"{name}: {'; '.join(head)}", origin)
    for frame in frames:
        listing.frame(frame, origin)


def is_frame(line: str) -> bool:
    """`Flat bottom` and `FLATNESS1` only begin like one."""
    if not starts_frame(line) or _NUMBERED.fullmatch(line):
        return False
    feature = reading(line)
    return not feature or bool(feature.frames)


def _split(line: str) -> tuple[str, str] | None:
    """`4X ⌀5 ±0.1 ⌖ ⌀0.2 A`, written with nothing between the feature and its frame."""
    for match in list(re.finditer(rf"(?:\|\s*)?[{SYMBOLS}]|(?<=\s)[A-Za-z]{{2,}}", line))[:20]:
        before, after = line[: match.start()].strip(), line[match.start() :]
        if before and starts_frame(after) and reading(before):
            return before, after
    return None
