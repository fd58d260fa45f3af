"""Limits of unified inch threads, by the formulas of ASME B1.1. Lengths are in inches."""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from fcfc.errors import NotTabulated
from fcfc.standards.iso965 import Limits

#: The graded series: diameter and threads per inch.
_GRADED = {
    "UNC": """.073:64 .086:56 .099:48 .112:40 .125:40 .138:32 .164:32 .19:24 .216:24 .25:20 .3125:18
        .375:16 .4375:14 .5:13 .5625:12 .625:11 .75:10 .875:9 1:8 1.125:7 1.25:7 1.375:6 1.5:6
        1.75:5 2:4.5 2.25:4.5 2.5:4 2.75:4 3:4 3.25:4 3.5:4 3.75:4 4:4""",
    "UNF": """.06:80 .073:72 .086:64 .099:56 .112:48 .125:44 .138:40 .164:36 .19:32 .216:28 .25:28
        .3125:24 .375:24 .4375:20 .5:20 .5625:18 .625:18 .75:16 .875:14 1:12 1.125:12 1.25:12
        1.375:12 1.5:12""",
    "UNEF": """.216:32 .25:32 .3125:32 .375:32 .4375:28 .5:28 .5625:24 .625:24 .6875:24 .75:20
        .8125:20 .875:20 .9375:20 1:20 1.0625:18 1.125:18 1.1875:18 1.25:18 1.3125:18 1.375:18
        1.4375:18 1.5:18 1.5625:18 1.625:18 1.6875:18""",
}
_CONSTANT_PITCHES = (4, 6, 8, 12, 16, 20, 28, 32)

#: Each class's pitch-diameter tolerance, as a multiple of class 2A's.
_FACTORS = {"1A": "1.5", "2A": "1", "3A": "0.75", "1B": "1.95", "2B": "1.3", "3B": "0.975"}


def numbered(number: int) -> Decimal:
    """The diameter of a numbered size, #0 to #12."""
    return Decimal("0.060") + number * Decimal("0.013")


def standard_size(written: Decimal, places: int) -> Decimal:
    """The size that a shortened decimal stands for: .312 and .313 are both 5/16."""
    sizes = (*map(numbered, range(13)), _rounded(written * 16, 0) / 16)
    nearest = min(sizes, key=lambda size: abs(size - written))
    shortened = places >= 2 and 0 < 2 * abs(nearest - written) <= Decimal(10) ** -places
    return nearest if shortened else written


def limits(diameter: Decimal, per_inch: Decimal, series: str, cls: str) -> dict[str, Limits]:
    """`series` is UN, UNC, UNF, UNEF or UNS; `cls` is 1A to 3B."""
    if cls not in _FACTORS:
        raise NotTabulated(f"the unified classes are {', '.join(_FACTORS)}")
    engagement = _engagement(diameter, per_inch, series)
    pitch = _rounded(1 / per_inch, 8)
    # The standard carries six places through a tolerance and rounds only the limit.
    class_2a = (
        _rounded(Decimal("0.0015") * _cube_root(diameter), 6)
        + _rounded(Decimal("0.0015") * engagement.sqrt(), 6)
        + _rounded(Decimal("0.015") * _cube_root(pitch**2), 6)
    )
    flank = _rounded(Decimal(_FACTORS[cls]) * class_2a, 6)
    middle = _rounded(diameter - _rounded(Decimal("0.64951905") * pitch, 6), 4)
    minor = diameter - _rounded(Decimal("1.08253175") * pitch, 6)

    if cls.endswith("B"):
        places = 4 if diameter < numbered(6) else 3
        largest = minor + _rounded(_minor_tolerance(diameter, pitch, cls), 6)
        return {
            "pitch": (middle, _rounded(middle + flank, 4)),
            "minor": (_rounded(minor, places), _rounded(largest, 4 if cls == "3B" else places)),
            "major": (_rounded(diameter, 4), None),
        }
    allowance = Decimal(0) if cls == "3A" else _rounded(Decimal("0.3") * class_2a, 4)
    crest = _rounded(Decimal("0.09" if cls == "1A" else "0.06") * _cube_root(pitch**2), 6)
    major = _rounded(diameter - allowance, 4)
    return {
        "pitch": (_rounded(middle - allowance - flank, 4), middle - allowance),
        "minor": (None, _rounded(minor - allowance, 4)),
        "major": (_rounded(major - crest, 4), major),
    }


def _engagement(diameter: Decimal, per_inch: Decimal, series: str) -> Decimal:
    """The length of engagement that the series' tolerances are based on."""
    graded = next((name for name in _GRADED if _pitches(name).get(diameter) == per_inch), None)
    if series in _GRADED and series != graded:
        usual = _pitches(series).get(diameter)
        reason = f"{series} has {usual} threads per inch" if usual else f"there is no {series}"
        hint = f", and {per_inch} is {graded}" if graded else ""
        raise NotTabulated(f"at this diameter {reason}{hint}")
    if series == "UN" and not graded and per_inch not in _CONSTANT_PITCHES:
        raise NotTabulated(f"no UN series has {per_inch} threads per inch; a special is UNS")
    if not (numbered(0) <= diameter <= 6 and 4 <= per_inch <= 80 and diameter * per_inch >= 4):
        raise NotTabulated("the size and pitch are outside the range of ASME B1.1's tables")
    by_diameter = graded in ("UNC", "UNF") or (series == "UN" and per_inch <= 8)
    return diameter if by_diameter else 9 / per_inch


def _minor_tolerance(diameter: Decimal, pitch: Decimal, cls: str) -> Decimal:
    if cls != "3B":
        least = Decimal("0.25") * pitch - Decimal("0.4") * pitch**2
        if diameter >= Decimal("0.25"):
            return least
    elif pitch < Decimal("0.08"):  # 13 threads per inch and finer
        least = Decimal("0.23") * pitch - Decimal("1.5") * pitch**2
    else:
        least = Decimal("0.12") * pitch
    general = (
        Decimal("0.05") * _cube_root(pitch**2)
        + Decimal("0.03") * pitch / diameter
        - Decimal("0.002")
    )
    return max(least, min(general, Decimal("0.394") * pitch))


@cache
def _pitches(series: str) -> dict[Decimal, Decimal]:
    pairs = (pair.split(":") for pair in _GRADED[series].split())
    return {Decimal(diameter): Decimal(per_inch) for diameter, per_inch in pairs}


def _cube_root(value: Decimal) -> Decimal:
    return value ** (Decimal(1) / 3)


def _rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(10) ** -places, ROUND_HALF_UP)
