"""A day's production through the whole command, against one cone solve for each part."""

import filecmp

import numpy as np
import polars as pl

from tests.benchmarks.timing import best_of, process
from tests.geometry.cone import best_margin, cone_problem, cone_solve
from tests.support import CASES

NAMES = ["B", "bolts.1", "bolts.2", "bolts.3", "bolts.4"]
NOMINAL = np.array([(0, 0), (50, 30), (-50, 30), (-50, -30), (50, -30)], float)
HARD = np.arange(5) == 0
SAMPLE = 5000  # parts that the baseline solves; its time is in proportion to their number


def run(scale, folder):
    count, rng = int(100_000 * scale), np.random.default_rng(0)
    centres = (
        NOMINAL + rng.normal(0, 0.07, (count, 5, 2)) * np.where(HARD, 0.2, 1)[:, None]
    ).round(4)
    sizes = (np.where(HARD, 20, 12) + rng.random((count, 5)) * np.where(HARD, 0.1, 0.2)).round(4)
    columns = {
        "part": "P" + pl.Series(np.repeat(np.arange(count), 5)).cast(pl.String),
        "feature": pl.Series(NAMES).gather(np.tile(np.arange(5), count)),
        "x": centres[..., 0].ravel(),
        "y": centres[..., 1].ravel(),
        "size": sizes.ravel(),
    }
    pl.DataFrame(columns).write_csv(folder / "parts.csv")
    allowed = sizes - np.where(HARD, 20, 11.85)
    problems = [
        cone_problem(c, NOMINAL, a, HARD) for c, a in zip(centres[:SAMPLE], allowed, strict=False)
    ]
    each = best_of(3, lambda: [cone_solve(problem) for problem in problems])[0] / len(problems)
    yield f"baseline: Clarabel, {each * 1e3:.3f} ms a part, {each * count:.1f} s for {count:,}"

    spec = CASES / "gauges" / "rule-f" / "spec.fcf"
    for jobs in (1, 2):
        command = [
            "-m",
            "fcfc",
            "check",
            spec,
            folder / "parts.csv",
            "--format=csv",
            f"--jobs={jobs}",
        ]
        seconds, megabytes = process(command, folder / f"{jobs}.csv", runs=3 if scale <= 1 else 1)
        ratio = each * count / seconds
        yield f"--jobs {jobs}: {seconds:.2f} s, {ratio:.1f}× faster, {megabytes:.0f} MB"
    assert filecmp.cmp(folder / "1.csv", folder / "2.csv", shallow=False)

    results = pl.read_csv(folder / "1.csv", n_rows=9 * SAMPLE).filter(characteristic="position")
    found = results["margin"].to_numpy().reshape(-1, 4).min(axis=1)[:SAMPLE]
    expected = [
        best_margin(c, NOMINAL, a, HARD) for c, a in zip(centres[:SAMPLE], allowed, strict=False)
    ]
    yield f"largest disagreement in {len(found):,} parts: {np.abs(found - expected).max():.1e} mm"
