"""A thread's designation, as typed on a drawing, to the limits of its three diameters."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Literal

from attrs import frozen

from fcfc.errors import NotTabulated
from fcfc.standards import iso965, unified
from fcfc.standards.iso965 import Limits

_NUMBER = r"(?:[0-9]{1,4}(?:\.[0-9]{1,6})?|\.[0-9]{1,6})"
_FRACTION = r"(?:[0-9]{1,2}[ -])?[0-9]{1,2}/[1-9][0-9]?"
# The hand and the length-of-engagement group change no limit.
_METRIC = re.compile(
    rf"""[Mm]\ ?(?P<diameter>{_NUMBER})(?:[x-](?P<pitch>{_NUMBER}))?(?:[ -]?[LR]H)?
    (?:[ -](?P<grade>[0-9])(?P<position>[A-Za-z])(?:\ ?(?P<crest>[0-9])(?P=position))?)?
    (?:-[SNL])?(?:[ -]?[LR]H)?""",
    re.VERBOSE,
)
_UNIFIED = re.compile(
    rf"""(?:(?:\#|NO\.?)\ ?(?P<number>1[0-2]|[0-9])|(?P<size>{_FRACTION}|{_NUMBER})"?)
    [x-](?P<per_inch>{_FRACTION}|{_NUMBER})
    (?:[ -]?UN(?P<rounded>R)?(?P<series>C|F|EF|S)?)?(?:[ -]?[LR]H)?
    (?:[ -](?P<cls>[0-9][AB]))?(?:[ -]?[LR]H)?""",
    re.VERBOSE | re.IGNORECASE,
)
_METRIC_CLASS = re.compile(r"(?<=[ /-])(?:[3-9][A-Ha-h]){1,2}(?![A-Za-z0-9])")
_UNIFIED_CLASS = re.compile(r"(?<=[ /-])[1-3]([AB])G?(?![A-Z0-9])", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans(
    {"×": "x", "X": "x", ",": ".", "⁄": "/", "″": '"', "”": '"'}
    | dict.fromkeys("‐‑‒–—−", "-")
    | {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)


@frozen
class Thread:
    """`diameters` has the lower and upper limit of "pitch", "minor" and "major".

    A root diameter has one limit only. Without a class there are none.
    """

    unit: Literal["mm", "in"]
    nominal: Decimal
    diameters: Mapping[str, Limits]


def lookup(designation: str) -> Thread:
    text = _tidy(designation)
    try:
        if match := _METRIC.fullmatch(text):
            return _metric(match)
        if match := _UNIFIED.fullmatch(text):
            return _unified(match)
    except NotTabulated as reason:
        raise NotTabulated(f"no limits for thread {designation.strip()}: {reason}") from None
    raise NotTabulated(
        f"no limits for thread {designation.strip()}: the tables hold single-start metric and "
        "unified threads with one class, such as M10x1.5-6H and .500-13 UNC-2B"
    )


def internal(designation: str) -> bool | None:
    """Whether the class is an internal thread's. None without a class, or with one of each."""
    text = _tidy(designation)
    if re.match(r"(MJ?|TR) ?[0-9]", text, re.IGNORECASE):
        sides = {letter.isupper() for c in _METRIC_CLASS.findall(text) for letter in c[1::2]}
    else:
        sides = {letter in "Bb" for letter in _UNIFIED_CLASS.findall(text)}
    return sides.pop() if len(sides) == 1 else None


def nominal(designation: str) -> Thread:
    """Its size alone, which needs no class and no table."""
    return lookup(_UNIFIED_CLASS.sub("", _METRIC_CLASS.sub("", _tidy(designation))).strip(" /-"))


def gauged(designation: str) -> bool:
    """Whether this is a pipe thread, which drawings leave to a gauge and give no limits for."""
    return bool(re.search(r"(?i)NP[TS]|BSP|^(?:G|R[cp]) ?[0-9]", designation))


def _tidy(designation: str) -> str:
    return re.sub(" ?([x/-]) ?", r"\1", " ".join(designation.translate(_TYPOGRAPHY).split()))


def _metric(match: re.Match[str]) -> Thread:
    diameter = Decimal(match["diameter"])
    if not match["position"]:
        return _without_class("mm", diameter)
    pitch = Decimal(match["pitch"]) if match["pitch"] else iso965.coarse_pitch(diameter)
    grades = match["grade"], match["crest"] or match["grade"]
    limits = iso965.limits(diameter, pitch, match["position"], *grades)
    return Thread("mm", diameter, limits)


def _unified(match: re.Match[str]) -> Thread:
    per_inch = _value(match["per_inch"])
    diameter = _inch_diameter(match, per_inch)
    if not match["cls"]:
        return _without_class("in", diameter)
    cls = match["cls"].upper()
    limits = unified.limits(diameter, per_inch, f"UN{match['series'] or ''}".upper(), cls)
    if match["rounded"] and cls.endswith("A"):
        limits["minor"] = (None, None)  # a UNR root is set by its radius, not by a diameter
    return Thread("in", diameter, limits)


def _inch_diameter(match: re.Match[str], per_inch: Decimal) -> Decimal:
    if match["number"]:
        return unified.numbered(int(match["number"]))
    size = match["size"]
    if size.isdigit() and int(size) <= 12:
        # 4-40 is a numbered size and 4-4 is four inches: no thread has fewer than four pitches
        # to its diameter.
        small = unified.numbered(int(size))
        if small * per_inch >= 4:
            return small
    return unified.standard_size(_value(size), places=len(size.partition(".")[2]))


def _value(text: str) -> Decimal:
    if "/" not in text:
        return Decimal(text)
    *whole, numerator, denominator = map(Decimal, re.split("[ /-]", text))
    return sum(whole, numerator / denominator)


def _without_class(unit: Literal["mm", "in"], nominal: Decimal) -> Thread:
    return Thread(unit, nominal, dict.fromkeys(("pitch", "minor", "major"), (None, None)))
