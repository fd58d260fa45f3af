"""Limits in columns of their own, as a sheet has them, filled or not."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from attrs import evolve

from fcfc.readers.reports.cells import Cells, deviations, heading, number
from fcfc.readers.reports.joining import NO_NOMINAL, NOT_APPLIED, passes_beyond, toleranced
from fcfc.records import Record
from fcfc.standards.characteristics import Characteristic

LIMIT_ROLES = {
    "nominal": r"nom(inal)?( value| size)?|target|soll(wert)?",
    "plus": r"upper tol(erance)?|\+ ?tol(erance)?|tol(erance)? ?\+|plus( tol\w*)?",
    "minus": r"lower tol(erance)?|- ?tol(erance)?|tol(erance)? ?-|minus( tol\w*)?",
    "upper": r"(upper|high)( spec)?( limit)?|u[st]l|max(imum)?( limit)?",
    "lower": r"(lower|low)( spec)?( limit)?|l[st]l|min(imum)?( limit)?",
    "tolerance": r"tol(erance)?|±|\+/-( tol\w*)?",
}
BARE_SIZE = re.compile(r"((?:\d{1,4} ?[xX×] )?(?:S?[⌀Øø∅R] ?)?)(\d*[.,]?\d+)(°?)")
#: With no nominal, a result beyond this many times its tolerance is not plainly one about zero.
_NEAR_ZERO = 2
#: What has no nominal but zero, however large its result.
_OF_ZERO = re.compile(r"(?i)\bR[aqtz]\b|rough|finish|burr|flush|mismatch|warp|deviation")


def signed_heading(cell: str) -> str:
    """`Tol (+)` keeps its sign."""
    return heading(re.sub(r"\(([-+])\)", r"\1", cell))


def columns_of_limits(header: Sequence[str]) -> dict[str, int]:
    return {
        role: column
        for column, name in enumerate(map(signed_heading, header))
        for role, pattern in LIMIT_ROLES.items()
        if re.fullmatch(pattern, name)
    }


class Bounds(NamedTuple):
    """What a row has in its columns of limits or, failing those, of deviations."""

    low: Decimal | None
    high: Decimal | None
    headed_limits: bool

    @classmethod
    def of(cls, cells: Cells) -> "Bounds":
        tolerances, limits = cls.tolerances(cells), cls.limits(cells)
        return limits if limits.given else tolerances

    @classmethod
    def limits(cls, cells: Cells) -> "Bounds":
        return cls(cells.number("lower"), cells.number("upper"), True)

    @classmethod
    def tolerances(cls, cells: Cells) -> "Bounds":
        return cls(cells.number("minus"), cells.number("plus"), False)

    @property
    def given(self) -> list[Decimal]:
        return [x for x in (self.low, self.high) if x is not None]


def bounded(record: Record, bounds: Bounds) -> Record:
    """Sheets head deviations and limits alike, and often leave out a lower deviation's sign."""
    low, high, nominal = bounds.low, bounds.high, record.nominal
    if _are_limits(bounds, nominal):
        return evolve(record, lower=low, upper=high)
    doubt = None
    if low and high and 0 < low < high:
        doubt = f"its lower tolerance, {low}, has no sign: write -{low} or the limits"
    elif low != high and _could_be_limits(bounds, nominal):
        doubt = "its tolerances may be deviations or limits: head limits Min and Max"
    return evolve(toleranced(record, low and -abs(low), high), doubt_of_limits=doubt)


def _are_limits(bounds: Bounds, nominal: Decimal | None) -> bool:
    """As they are headed, unless the nominal shows otherwise."""
    low, high, headed_limits = bounds
    unsigned = low is not None and high is not None and low >= high  # as in +0.2 and 0.2
    if nominal is None:
        return headed_limits or not unsigned
    if not nominal:
        return headed_limits and not unsigned
    around = high is not None and (low or 0) <= nominal <= high
    if headed_limits:
        return around or _nearer(bounds, nominal)
    close = all(abs(x - nominal) <= abs(nominal) / 10 for x in bounds.given)
    return _nearer(bounds, nominal) and not unsigned and (close or (around and low is not None))


def _could_be_limits(bounds: Bounds, nominal: Decimal | None) -> bool:
    """Of those that are read as deviations: limits in the wrong order, or a far lower limit."""
    if nominal is None:
        return True
    lone_minimum = bounds.headed_limits and bounds.high is None and (bounds.low or 0) > 0
    return bool(nominal) and (lone_minimum or _nearer(bounds, nominal))


def _nearer(bounds: Bounds, nominal: Decimal) -> bool:
    """Whether they lie nearer to the nominal than to zero."""
    return all(abs(x - nominal) < abs(x) for x in bounds.given)


def doubted_for_blanks(record: Record, bounds: Bounds, words: str) -> Record:
    """An empty nominal or deviation may be 0 or not. Doubts a result for which that matters."""
    by_columns = bounds.given and not (record.callout or isinstance(record.kind, Characteristic))
    if not by_columns or record.doubt_of_limits or record.value is None or record.verdict == "fail":
        return record
    nominal, lower, upper = record.nominal, record.lower, record.upper
    readings = (record.value, *record.others)
    if nominal is None:
        plainly_limits = bounds.headed_limits and (lower or 0) >= 0
        far = min(map(abs, readings)) > _NEAR_ZERO * float(max(map(abs, bounds.given)))
        if far and not plainly_limits and not _OF_ZERO.search(words):
            return evolve(record, doubt_of_limits=NO_NOMINAL)
    elif nominal and not _are_limits(bounds, nominal) and not record.failing:
        below = lower is None and min(readings) < float(nominal) < float(upper or 0)
        above = upper is None and max(readings) > float(nominal) > float(lower or 0)
        if below or above:
            side, word = ("lower", "MAX") if below else ("upper", "MIN")
            why = f"its {side} tolerance is empty: write 0, or the one limit with {word}"
            return evolve(record, doubt_of_limits=why)
    return record


def doubted_by_other_columns(record: Record, cells: Cells) -> Record:
    """A row may state its limits twice, and is judged by one statement. It must meet both."""
    if record.bonus or record.doubt_of_limits:
        return record
    beyond = any(passes_beyond(record, *limits) for limits in _stated_limits(record, cells))
    return evolve(record, doubt_of_limits=NOT_APPLIED) if beyond else record


def _stated_limits(record: Record, cells: Cells) -> Iterator[tuple[Decimal | None, Decimal | None]]:
    text, stated = cells.text("tolerance"), [Bounds.limits(cells), Bounds.tolerances(cells)]
    if isinstance(record.kind, Characteristic):
        for upper in filter(None, (*(each.high for each in stated), number(text.lstrip("⌀Øø")))):
            yield None, upper
        return
    nominal = number(cells.text("nominal"))
    if nominal is None and record.nominal not in (record.lower, record.upper):  # as a range's is
        nominal = record.nominal
    if number(text) != (record.upper or 0) - (record.lower or 0):  # or it is the limits' width
        minus, plus = deviations(signed_tolerance(text))
        stated.append(Bounds(minus, plus, False))
    for bounds in stated if nominal is not None else ():
        if not (other := bounded(evolve(record, nominal=nominal), bounds)).doubt_of_limits:
            yield other.lower, other.upper


def signed_tolerance(text: str) -> str:
    """A bare number under `Tolerance` goes both ways."""
    return f"±{text}" if number(text) is not None and text[0] not in "+-" else text


def with_limits(size: str, said: dict[str, str]) -> tuple[str, list[str]]:
    """A list's bare size with the tolerance that its row gives, and the roles of the cells used.

    Where they are in doubt, the size stays bare and none is used.
    """
    if not (bare := BARE_SIZE.fullmatch(size)) or not (nominal := number(bare[2])):
        return size, []
    cells = Cells(list(said), list(said.values()), harmless=LIMIT_ROLES)
    restated = ["nominal"] * (number(cells.text("nominal")) == nominal)
    if len((bounds := Bounds.of(cells)).given) == 2:
        found = bounded(Record(place="", name="", nominal=nominal), bounds)
        lower, upper = found.lower or 0, found.upper or 0
        if lower < upper and not (found.doubt_of_limits or cells.doubt()):
            offsets = (upper - nominal, lower - nominal)
            written = "/".join(f"{x:+f}{bare[3]}" if x else f"0{bare[3]}" for x in offsets)
            roles = ["lower", "upper"] if bounds.headed_limits else ["minus", "plus"]
            return f"{size} {written}", roles + restated
    tolerance = cells.text("tolerance")
    if re.fullmatch(r"(±|\+/-)? ?[\d.,]+°?|[-+]?[\d.,]+ ?/ ?[-+]?[\d.,]+", tolerance):
        return f"{size} {signed_tolerance(tolerance)}", ["tolerance", *restated]
    return size, []
