"""The settings that a title block or a note names: its standard and its general tolerances."""

import re
from collections.abc import Iterable, Iterator

from fcfc.errors import NotTabulated
from fcfc.readers.specs.listing import Listing, one_line
from fcfc.readers.specs.notation import standard_named
from fcfc.standards import iso2768, title_block
from fcfc.syntax.parser import parse

#: With what may be its classes, which a person's initial and a scale (`M 1:1`) are not.
_ISO_2768 = re.compile(r"(?=(ISO\s*2768[\s-]*+(?![A-Z]\. ?[A-Z][a-z]|M ?\d+ ?:).{0,40}))")
_ISO_22081 = re.compile(r"ISO\s*22081.*", re.S)
#: A line of a title block says what its ± is for, where a dimension has a number of its own.
_ENTRY = re.compile(
    r"(?i)(?:(?<![\w.])X*[.,]X+°?|(?<![\w.])(?<!\d )X+\.?°?|\bPL(?:ACES?|CS?)?\.?|\bDEC(?:IMALS?)?"
    r"|\b(?:FRAC|ANG|TOLERANCE)[A-Z.]*|\b(?:MACH|LINEAR|SPECIFIED|STATED|NOTED|UOS))"
    r"[ :=]*(?:±|\+ ?/? ?-|%%P) ?[\d.,]"
)
_OPENING = re.compile(r"(?i)(?:GENERAL|DEFAULT) (?=TOL)")
_CITING = re.compile(
    r"(?i)\b(general|toleranc\w+|dimension\w*|interpret|drawing|standard|as|per|to|acc\w*|in|with"
    r"|and|unless|otherwise|specified|stated|allgemeintoleranz\w*|nach|DIN|EN|BS|ASME|ANSI)\b"
)
_STANDARD = re.compile(r"ISO ?(GPS|\d+(:\d{4})?)|Y ?14\.5M?\W*\d{4}")


def is_general(line: str) -> bool:
    """Whether a line gives general tolerances, and so is no callout."""
    return bool(_ISO_22081.search(line)) or _is_entry(line)


def only_cites(line: str) -> bool:
    """Whether a line names a standard or ISO 2768's classes, and asks for nothing else."""
    cited = [each.strip(" .,:/&") for each in re.split(r"(?=ISO|Y ?14)", _CITING.sub("", line))]
    return any(cited) and all(
        _general(each) or (_STANDARD.fullmatch(each) and standard_named(each))
        for each in filter(None, cited)
    )


def before_iso_22081(text: str) -> str:
    """All that follows that name in a note is the general profile and size tolerance."""
    return _ISO_22081.sub("", text)


def _is_entry(line: str) -> bool:
    return bool(_ENTRY.search(line)) and not re.match(r"[⌀Øø∅]|%%[cC]|\d+ ?[xX×] ", line)


def write_settings(listing: Listing, texts: Iterable[tuple[str, str]], units: str | None) -> bool:
    """Each text comes with its origin. Tells whether a number's decimals now set its tolerance."""
    found: dict[str, dict[str, str]] = {"standard": {}, "general": {}}
    entries: dict[str, str] = {}
    profiles: dict[str, str] = {}
    for text, origin in texts:
        if standard := standard_named(text):
            found["standard"].setdefault(standard, origin)
        for note in _ISO_2768.findall(text):
            if classes := _classes(note):
                found["general"].setdefault(str(classes), origin)
            elif re.search(r"\b[HKL]\b", note):
                listing.omit(origin, f"the class in '{note}': write both, as in ISO 2768-mK")
        if profile := _ISO_22081.search(text):
            profiles.setdefault(one_line(profile[0]), origin)
        entries = dict.fromkeys(_entries(listing, before_iso_22081(text), origin), origin) | entries
    if len(found["standard"]) > 1 and all(name.startswith("ISO") for name in found["standard"]):
        found["standard"].pop("ISO GPS", None)
    for keyword, values in found.items():
        for value, origin in values.items():
            if len(values) == 1:
                listing.statement(f"{keyword} {value}", origin)
            else:
                listing.omit(origin, f"{value}, since the file also names another")
    for text, origin in profiles.items():
        spec = parse(f"general {text}")
        if len(profiles) == 1 and not spec.errors and spec.settings[0].frames:
            listing.statement(f"general {text}", origin)
        else:
            listing.omit(origin, f"'{text}': write it as `general ISO 22081 PROF 0.5 A B C ±0.2`")
    whole, origins = " ".join(reversed(entries)), ", ".join(dict.fromkeys(entries.values()))
    tolerances = _tolerances(whole)
    if tolerances:
        listing.statement(f"general {whole}", origins)
    elif entries:
        listing.omit(origins, f"the general tolerances '{whole}', which disagree")
    if units:
        listing.statement(f"units {units}")
    listing.blank()
    return any(subject[0].isdigit() for subject in tolerances)


def _classes(note: str) -> iso2768.General | None:
    """Of as many of the note's first words as name classes."""
    openings = [note[: word.end()] for word in re.finditer(r"\w+|Ⓔ", note)]
    return next(filter(None, map(_general, reversed(openings))), None)


def _general(text: str) -> iso2768.General | None:
    try:
        return iso2768.parse(text)
    except NotTabulated:
        return None


def _entries(listing: Listing, text: str, origin: str) -> Iterator[str]:
    for line in filter(_is_entry, map(one_line, reversed(text.splitlines()))):
        if _tolerances(entry := _OPENING.sub("", line)):
            yield entry
        else:
            listing.omit(origin, f"the general tolerance '{line}', which fcfc cannot read")


def _tolerances(text: str) -> title_block.Tolerances:
    try:
        return title_block.parse(text)
    except NotTabulated:
        return {}
