"""Results as CSV, one row each. Columns are written whole, with no object for a result."""

import io
from collections.abc import Sequence
from typing import IO, Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from fcfc.check.results import VERDICTS, Report

_NUMBERS = ("actual", "bonus", "allowed", "margin")
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_ROWS_AT_ONCE = 160_000


def write_results_csv(report: Report, into: IO[bytes], header: bool = True) -> None:
    series, count = report.series, len(report.series)
    names, verdicts = as_text(report.names), pl.Series([str(verdict) for verdict in VERDICTS])
    features = as_text([each.subject.feature for each in series])
    characteristics = as_text([each.subject.characteristic for each in series])
    requirements = as_text([each.subject.requirement for each in series])
    worded = [each.details.notes() for each in series]
    notes = as_text([text or None for texts, _ in worded for text in texts])
    firsts = np.cumsum([0] + [len(texts) for texts, _ in worded])
    noted = [first + codes for first, (_, codes) in zip(firsts, worded, strict=False)]
    step = max(1, _ROWS_AT_ONCE // count)
    for start in range(0, len(names), step):
        own = slice(start, start + step)
        parts = np.arange(len(names), dtype=np.uint32)[own]
        subject = pl.Series(np.tile(np.arange(count, dtype=np.uint32), len(parts)))
        numbers = {name: _by_part([getattr(s, name) for s in series], own) for name in _NUMBERS}
        columns = {
            "part": names[parts.repeat(count)],
            "feature": features[subject],
            "characteristic": characteristics[subject],
            "verdict": verdicts[_by_part([each.verdicts for each in series], own)],
            **{name: pl.Series(values, nan_to_null=True) for name, values in numbers.items()},
            "requirement": requirements[subject],
            "notes": notes[_by_part(noted, own)],
        }
        _write(pl.DataFrame(columns), into, header and not start)


def _by_part(of_subjects: Sequence[NDArray[Any]], parts: slice) -> NDArray[Any]:
    """One column, with each part's results together."""
    return np.stack([each[parts] for each in of_subjects], axis=1).ravel()


def _write(frame: pl.DataFrame, into: IO[bytes], header: bool) -> None:
    """Straight into a file. A pipe gets a copy, since polars is deaf to Ctrl-C while it waits."""
    if into.seekable():
        frame.write_csv(into, include_header=header)
    else:
        frame.write_csv(copy := io.BytesIO(), include_header=header)
        into.write(copy.getbuffer())


def as_text(values: Sequence[str | None]) -> pl.Series:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    texts = pl.Series(values, dtype=pl.String)
    return texts.str.replace(_FORMULA, "'${1}") if texts.str.contains(_FORMULA).any() else texts
