"""Results as CSV, one row each. Columns are written whole, with no object for a result."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from fcfc.check.results import VERDICTS, Report

_NUMBERS = ("actual", "bonus", "allowed", "margin")
_ROWS_AT_ONCE = 200_000


def results_csv(report: Report) -> Iterator[str]:
    subjects, count = [series.subject for series in report.series], len(report.series)
    names, verdicts = _text(report.names), pl.Series([str(verdict) for verdict in VERDICTS])
    features = _text([subject.feature for subject in subjects])
    characteristics = _text([subject.characteristic for subject in subjects])
    requirements = _text([subject.requirement for subject in subjects])
    step = max(1, _ROWS_AT_ONCE // count)
    worded = [series.details.notes() for series in report.series]
    notes = _text([text for texts, _ in worded for text in texts]).replace("", None)
    firsts = np.cumsum([0] + [len(texts) for texts, _ in worded])
    for start in range(0, len(report.names), step):
        own = slice(start, start + step)
        parts = np.arange(len(report.names))[own]
        part, subject = np.repeat(parts, count), np.tile(np.arange(count), len(parts))
        which = [first + codes[own] for first, (_, codes) in zip(firsts, worded, strict=False)]
        columns = {
            "part": names.gather(part),
            "feature": features.gather(subject),
            "characteristic": characteristics.gather(subject),
            "verdict": verdicts.gather(
                np.stack([s.verdicts[own] for s in report.series], 1).ravel()
            ),
            **{
                name: pl.Series(
                    np.stack([getattr(s, name)[own] for s in report.series], 1).ravel(),
                    nan_to_null=True,
                )
                for name in _NUMBERS
            },
            "requirement": requirements.gather(subject),
            "notes": notes.gather(np.stack(which, 1).ravel()),
        }
        yield pl.DataFrame(columns).write_csv(include_header=not start, float_scientific=False)


def _text(values: Sequence[str]) -> pl.Series:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return pl.Series(values, dtype=pl.String).str.replace(r"^(\s*[=+\-@]|[\t\r])", "'${1}")
