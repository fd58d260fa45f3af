"""A general solver for a bolt pattern with a floating datum: Clarabel, on second-order cones."""

import clarabel
import numpy as np
from scipy import sparse

SETTINGS = clarabel.DefaultSettings()
SETTINGS.verbose = False
NO_QUADRATIC = sparse.csc_matrix((4, 4))
MAXIMISE_LAST = np.array([0, 0, 0, -1.0])


def cone_problem(centres, nominal, allowed, hard):
    """Over (x, y, turn, margin), for each member: 2·|centre + move - at| ≤ allowed - margin."""
    rows, right = [], []
    for (x, y), target, room, is_hard in zip(centres, nominal, allowed, hard, strict=True):
        rows += [[0, 0, 0, 0 if is_hard else 1], [-2, 0, 2 * y, 0], [0, -2, -2 * x, 0]]
        right += [room, 2 * (x - target[0]), 2 * (y - target[1])]
    cones = [clarabel.SecondOrderConeT(3)] * len(centres)
    return (
        NO_QUADRATIC,
        MAXIMISE_LAST,
        sparse.csc_matrix(np.array(rows, float)),
        np.array(right),
        cones,
    )


def cone_solve(problem):
    return clarabel.DefaultSolver(*problem, SETTINGS).solve()


def best_margin(centres, nominal, allowed, hard):
    """Solved again after each exact rotation. None where the hard members cannot all fit."""
    for _ in range(8):
        solution = cone_solve(cone_problem(centres, nominal, allowed, hard))
        if "Infeasible" in str(solution.status):
            return None
        x, y, turn, margin = solution.x
        if abs(turn) < 1e-5:
            break
        c, s = np.cos(turn), np.sin(turn)
        centres = centres @ np.array([[c, s], [-s, c]]) + (x, y)
    return margin
