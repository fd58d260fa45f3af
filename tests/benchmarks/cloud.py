"""One shaft's Ⓜ straightness gauge on a scanned cloud, against SLSQP on all its points."""

import tracemalloc

import numpy as np
from scipy.optimize import minimize

import fcfc
from tests.benchmarks.timing import best_of


def shaft(count):
    rng = np.random.default_rng(0)
    angle, z = rng.uniform(0, 2 * np.pi, count), rng.uniform(0, 60, count)
    radius = 17.47 + 0.004 * np.cos(3 * angle) + rng.normal(0, 0.001, count)
    bend = 0.03 * np.sin(np.pi * z / 60) + 0.002 * z
    return np.column_stack([radius * np.cos(angle) + bend, radius * np.sin(angle) - 0.05, z])


def by_slsqp(points):
    """Unknowns: the axis's place (2) and slope (2), and the diameter. Its derivatives are given."""

    def spokes(x):
        axis = np.array([x[2] / 60, x[3] / 60, 1])
        axis /= np.linalg.norm(axis)
        relative = points - (x[0], x[1], 0)
        along = relative @ axis
        spoke = relative - along[:, None] * axis
        return spoke, np.linalg.norm(spoke, axis=1), along

    def slopes(x):
        spoke, radius, along = spokes(x)
        outward = 2 * spoke[:, :2] / radius[:, None]
        return np.column_stack([outward, outward * along[:, None] / 60, np.ones(len(points))])

    inside = {"type": "ineq", "fun": lambda x: x[4] - 2 * spokes(x)[1], "jac": slopes}
    start, last = [0, 0, 0, 0, 36], np.eye(5)[4]
    return (
        35.05
        - minimize(lambda x: x[4], start, jac=lambda x: last, constraints=inside, tol=1e-10).fun
    )


def run(scale, folder):
    points = shaft(int(1_000_000 * scale))
    checker = fcfc.compile("pin: shaft ⌀35 0/-0.1 at (0, 0, 0) length 60; STR ⌀0.05 M")
    straightness = checker.evaluators[-1]
    baseline, expected = best_of(1, lambda: by_slsqp(points))
    yield f"baseline: SLSQP, {baseline:.2f} s for {len(points):,} points"
    for name, judge in (("the gauge", straightness), ("with the two-point size", checker)):
        seconds, report = best_of(3, lambda judge=judge: judge.check(points))
        tracemalloc.start()
        judge.check(points)
        megabytes = (tracemalloc.get_traced_memory()[1] + points.nbytes) / 2**20
        tracemalloc.stop()
        error = abs(report.parts[0].results[-1].margin - expected)
        yield (
            f"{name}: {seconds:.3f} s, {baseline / seconds:.0f}× faster, "
            f"{megabytes:.0f} MB of arrays, margin within {error:.0e} mm"
        )
