"""Process performance, Pp and Ppk, of one result over a batch. It takes the values as normal."""

import math

import numpy as np
from attrs import frozen

from fcfc.check.results import FAIL, UNCHECKED, Floats, Series, limits_of

FEWEST = 5  # parts, for an index to be given at all
ENOUGH = 30  # parts, for it to be relied on
_Z = 1.96  # for 95 % confidence
_NO_SPREAD = 1e-9


@frozen(eq=False)
class Capability:
    values: Floats
    lower: float | None
    upper: float | None
    of_margin: bool  # since a bonus gives each part a limit of its own
    unseen: int  # failing parts that have no figure

    @property
    def too_few(self) -> bool:
        return len(self.values) < ENOUGH

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def spread(self) -> float:
        """The sample's standard deviation."""
        return float(self.values.std(ddof=1))

    @property
    def pp(self) -> float | None:
        if self.lower is None or self.upper is None or self.spread < _NO_SPREAD:
            return None
        return (self.upper - self.lower) / (6 * self.spread)

    @property
    def ppk(self) -> float | None:
        if (spread := self.spread) < _NO_SPREAD:
            return None
        limits = ((1, self.lower), (-1, self.upper))
        return min(sign * (self.mean - x) for sign, x in limits if x is not None) / (3 * spread)

    @property
    def interval(self) -> tuple[float, float] | None:
        """Of Ppk, by Bissell's approximation."""
        if (ppk := self.ppk) is None:
            return None
        count = len(self.values)
        reach = _Z * math.sqrt(1 / (9 * count) + ppk**2 / (2 * (count - 1)))
        return ppk - reach, ppk + reach


def capability(series: Series) -> Capability | None:
    """None with no limit, or with fewer than FEWEST results that were judged by a figure."""
    lower, upper = limits_of(series.subject)
    values, of_margin = series.actual, False
    if frame := series.subject.frame:
        upper = float(frame.tolerance or 0)
        allowed = series.allowed[np.isfinite(series.allowed)]
        of_margin = bool(frame.material or not upper or not np.allclose(allowed, upper))
    if of_margin:
        values, lower, upper = series.margin, 0.0, None
    known = np.isfinite(values) & (series.verdicts != UNCHECKED)
    if known.sum() < FEWEST or (lower is None and upper is None):
        return None
    unseen = int((~known & (series.verdicts == FAIL)).sum())
    return Capability(values[known], lower, upper, of_margin, unseen)
