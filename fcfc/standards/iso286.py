"""ISO 286 limits and fits: a class such as H7 or g6, from its grade and fundamental deviation."""

import re
from decimal import Decimal
from functools import cache

from fcfc.errors import NotTabulated
from fcfc.standards import iso286_tables
from fcfc.standards.ranges import Steps, columns, extent, value_at

_CLASS = re.compile(r"([A-Za-z]{1,2})([0-9]{1,2})")
_GRADES = ("01", *map(str, range(19)))
_CLEARANCE = ("a", "b", "c", "cd", "d", "e", "ef", "f", "fg", "g", "h")
_INTERFERENCE = ("p", "r", "s", "t", "u", "v", "x", "y", "z", "za", "zb", "zc")
_LETTERS = (*_CLEARANCE, "js", "j", "k", "m", "n", *_INTERFERENCE)
_ZERO = Decimal(0)


def deviations(nominal_mm: Decimal, fit: str) -> tuple[Decimal, Decimal]:
    """The lower and upper limit deviation, in mm. Capitals are holes, small letters shafts."""
    letter, grade = _split(fit)
    try:
        lower, upper = _limits(nominal_mm, letter, grade)
    except NotTabulated as reason:
        raise NotTabulated(f"ISO 286 has no {fit} at {nominal_mm:f} mm: {reason}") from None
    return lower / 1000 + 0, upper / 1000 + 0  # adding zero turns -0 into 0


def _split(fit: str) -> tuple[str, int]:
    """The letter and the grade, with IT01 as grade -1."""
    problem = f"{fit} is not an ISO 286 tolerance class"
    match = _CLASS.fullmatch(fit.strip())
    if not match:
        raise NotTabulated(f"{problem}: write a letter and a grade, such as H7 or g6")
    letter, grade = match[1].replace("Js", "JS"), match[2]
    if letter.lower() not in _LETTERS:
        raise NotTabulated(f"{problem}: there is no fundamental deviation {letter}")
    if not (letter.islower() or letter.isupper()):
        raise NotTabulated(f"{problem}: use capitals for a hole, small letters for a shaft")
    if grade not in _GRADES:
        raise NotTabulated(f"{problem}: the grades are 01, 0 and 1 to 18")
    return letter, _GRADES.index(grade) - 1


def _limits(size: Decimal, letter: str, grade: int) -> tuple[Decimal, Decimal]:
    if not 0 < size <= 3150:
        raise NotTabulated("its sizes run from above 0 to 3150 mm")
    if size <= 1 and letter.lower() in ("a", "b"):
        raise NotTabulated(f"{letter} is not used up to 1 mm")
    width = _tolerance(size, grade)
    if letter.lower() == "js":
        return -width / 2, width / 2
    if letter.lower() in _CLEARANCE:
        gap = _ZERO if letter.lower() == "h" else _fundamental(size, letter)
        return (gap, gap + width) if letter.isupper() else (-gap - width, -gap)
    if letter.isupper():
        upper = _hole_upper(size, letter, grade)
        return upper - width, upper
    lower = _shaft_lower(size, letter, grade)
    return lower, lower + width


def _shaft_lower(size: Decimal, letter: str, grade: int) -> Decimal:
    if letter == "j":
        if not 5 <= grade <= 8:
            raise NotTabulated("j comes only in grades 5 to 8; js is the symmetric class")
        return -_lookup(f"j{grade}", size)
    if letter == "k" and not 4 <= grade <= 7:
        return _ZERO
    return _fundamental(size, letter)


def _hole_upper(size: Decimal, letter: str, grade: int) -> Decimal:
    if letter == "J":
        if not 6 <= grade <= 8:
            raise NotTabulated("J comes only in grades 6 to 8; JS is the symmetric class")
        return _lookup(f"J{grade}", size)
    if grade > 8 and letter == "K" and size > 3:
        raise NotTabulated("above grade 8, K is defined only up to 3 mm")
    if grade > 8 and letter == "N" and size <= 1:
        raise NotTabulated("above grade 8, N is not used up to 1 mm")
    mirrored = -_fundamental(size, letter)
    if not 3 < size <= 500:
        return mirrored
    if grade > 8 and letter == "N":
        return _ZERO
    if grade > (7 if letter.lower() in _INTERFERENCE else 8):
        return mirrored
    if grade < 3:
        raise NotTabulated(f"over 3 mm, {letter} starts at grade 3")
    if (letter, grade) == ("M", 6) and 250 < size <= 315:
        return Decimal(-9)  # the standard's one exception to the rule below
    # Δ makes a shaft-basis fit, such as P7/h6, the same fit as its hole-basis twin, H7/p6.
    return mirrored + _tolerance(size, grade) - _tolerance(size, grade - 1)


def _tolerance(size: Decimal, grade: int) -> Decimal:
    if grade < 14:
        return _lookup(f"IT{_GRADES[grade + 1]}", size)
    if size <= 1:
        raise NotTabulated("grades 14 to 18 are not used up to 1 mm")
    return 10 * _tolerance(size, grade - 5)


def _fundamental(size: Decimal, letter: str) -> Decimal:
    return _lookup(letter.lower(), size, shown=letter)


def _lookup(column: str, size: Decimal, shown: str | None = None) -> Decimal:
    steps = _table()[column]
    value = value_at(steps, size)
    if value is None:
        raise NotTabulated(f"{shown or column} is defined only {extent(steps)}")
    return value


@cache
def _table() -> dict[str, Steps]:
    grades = {f"IT{grade}": steps for grade, steps in columns(iso286_tables.GRADES).items()}
    return grades | columns(iso286_tables.MAIN_RANGES) | columns(iso286_tables.FINE_RANGES)
