"""A cone programme: bounds on the unknowns, and the least that an expression can then be."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import clarabel
import numpy as np
from attrs import frozen
from scipy import sparse

from fcfc.errors import FcfcError
from fcfc.geometry.arrays import Floats
from fcfc.stack.linear import Linear, Source, Term, Unknown, Vector

#: A faint pull towards nominal. What nothing else moves then stays there, and what nothing bounds
#: runs out to `_RUNAWAY` or beyond, which shows what it is.
_PULL, _RUNAWAY = 1e-6, 200.0
_ROOM = 10.0  # mm. Where a bound leaves more, the pull is fainter and a runaway further, in step
_LEAN = 1e-4  # the cost that breaks a tie
ROUNDING = 2e-6  # mm. Figures are no better, so one that misses by less lies on its limit
_SOLVED = ("Solved", "AlmostSolved")


class Contradiction(FcfcError):
    """No parts that meet the bounds were found."""


class Bound(NamedTuple):
    """The vector's length is at most the sum of the rooms; with no rooms, it is zero."""

    vector: Vector
    rooms: Sequence[tuple[Linear, Source | None]] = ()


@frozen(eq=False)
class Optimum:
    values: Mapping[Term, float]
    bounds: Sequence[Bound]
    duals: Floats
    runaway: float  # mm. An unknown beyond this has no bound

    @property
    def prices(self) -> Iterator[tuple[Bound, Floats]]:
        """What one more unit of room in each bound would gain, and the pull on its vector."""
        first = 0
        for bound in self.bounds:
            own = self.duals[first : (first := first + len(bound.vector) + bool(bound.rooms))]
            if bound.rooms:
                yield bound, own

    def __call__(self, expression: Linear) -> float:
        return sum(self.values.get(t, _width(t)) * share for t, share in expression.terms.items())

    @property
    def has_form(self) -> bool:
        own = (x for term, x in self.values.items() if isinstance(term, Unknown) and term.form)
        return max(own, default=0.0) > _LEAN

    @cached_property
    def runaways(self) -> list[Unknown]:
        """The unknowns that nothing bounds, furthest first."""
        far = [
            t for t, x in self.values.items() if abs(x) > self.runaway and isinstance(t, Unknown)
        ]
        return sorted(far, key=lambda term: -round(abs(self.values[term])))


class Worst(NamedTuple):
    value: float
    expression: Linear  # which that is the least of
    optimum: Optimum

    @property
    def bounded(self) -> bool:
        return not self.optimum.runaways

    def figure(self, unit: float) -> float | None:
        return round(self.value / unit, 6) + 0.0 if self.bounded else None


def _width(term: Term) -> float:
    return 1.0 if term is None else term.width if isinstance(term, Source) else 0.0


class Programme:
    def __init__(
        self, bounds: Iterable[Bound], form: bool = True, widths: Mapping[Source, float] = {}
    ) -> None:
        """`widths` stand in for some tolerances. Without `form`, those unknowns are zero."""
        self._form, self._known = form, dict[Term, float](widths.items())
        self._columns: dict[Unknown, int] = {}
        self._bounds = sorted(bounds, key=lambda bound: bool(bound.rooms))
        self._entries: list[tuple[dict[int, float], float]] = []
        self._cones: list[object] = []
        for vector, rooms in self._bounds:
            self._entries += [self._split(*(room for room, _ in rooms))] if rooms else []
            self._entries += map(self._split, vector)
            cone = clarabel.SecondOrderConeT if vector else clarabel.NonnegativeConeT
            self._cones.append(cone(len(vector) + 1) if rooms else clarabel.ZeroConeT(len(vector)))
        self._scale = max([_ROOM, *(abs(rest) for _, rest in self._entries)]) / _ROOM
        self._solver: clarabel.DefaultSolver | None = None

    def _split(self, *expressions: Linear) -> tuple[dict[int, float], float]:
        """Their sum's shares of the unknowns by column, and the rest as a number."""
        shares, rest = dict[int, float](), 0.0
        for term, share in (item for each in expressions for item in each.terms.items()):
            if not isinstance(term, Unknown):
                rest += share * self._known.get(term, _width(term))
            elif self._form or not term.form:
                column = self._columns.setdefault(term, len(self._columns))
                shares[column] = shares.get(column, 0.0) + share
        return shares, rest

    def least(self, expression: Linear) -> Worst:
        known = len(self._columns)
        shares, _ = self._split(expression)
        costs = np.zeros(max(1, len(self._columns)))
        costs[list(shares)] = list(shares.values())
        costs[: len(self._columns)] -= [_LEAN * unknown.lean for unknown in self._columns]
        if self._solver is None or known != len(self._columns):
            self._solver = self._built(costs)
        else:
            self._solver.update(q=costs)
        found = self._solver.solve()
        if str(found.status) not in _SOLVED:
            impossible = "Infeasible" in str(found.status)
            raise Contradiction(
                "no parts meet all their tolerances and go together"
                if impossible
                else f"the solver did not settle ({found.status})"
            )
        values = self._known | dict[Term, float](zip(self._columns, found.x, strict=False))
        optimum = Optimum(values, self._bounds, np.array(found.z), _RUNAWAY * self._scale)
        return Worst(optimum(expression), expression, optimum)

    def _built(self, costs: Floats) -> clarabel.DefaultSolver:
        cells = [(r, c, -x) for r, (own, _) in enumerate(self._entries) for c, x in own.items()]
        rows, columns, shares = np.array(cells).reshape(-1, 3).T
        places, shape = (rows.astype(int), columns.astype(int)), (len(self._entries), len(costs))
        settings = clarabel.DefaultSettings()
        settings.verbose = settings.presolve_enable = False
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-9
        return clarabel.DefaultSolver(
            sparse.identity(len(costs), format="csc") * _PULL / self._scale,
            costs,
            sparse.csc_matrix((shares, places), shape),
            np.array([rest for _, rest in self._entries]),
            self._cones,
            settings,
        )
