"""A gap's range, with form and without; its verdict, its likely spread, and what to blame."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise

import networkx
import numpy as np

from fcfc.geometry.arrays import norm, unit
from fcfc.model.assembly import Gap
from fcfc.stack import notes
from fcfc.stack.changes import least_change
from fcfc.stack.contributors import contributors
from fcfc.stack.gaps import Span, chain, spans
from fcfc.stack.joints import Joint, Structure
from fcfc.stack.linear import Source
from fcfc.stack.programme import ROUNDING, Optimum, Programme, Worst
from fcfc.stack.results import GapResult
from fcfc.stack.statistics import monte_carlo
from fcfc.stack.witnesses import measurement_files
from fcfc.stack.zones import EASE

_MOST_TURNS = 12
#: By sign: +1 for the least of the gap, and -1 for the least of its opposite.
Extremes = Mapping[int, Worst]


class Range:
    def __init__(self, structure: Structure, gap: Gap, shortfalls: Mapping[Joint, float]) -> None:
        self.structure, self.gap, self.scale = structure, gap, structure.scale
        lower, upper = (None if each is None else float(each) for each in (gap.lower, gap.upper))
        self._limits = lower, upper
        self.spans: list[Span] = []
        self._contenders: list[Span] = []
        self.joints: list[Joint] = []
        self._span_of: dict[Optimum, Span] = {}
        if not gap.ends:
            self.nominal, self.sum, self.bounds = chain(structure, gap)
            return
        self.spans, self._contenders = spans(structure, gap)
        self.nominal = self.spans[0].nominal
        parts, self.joints = structure.loop((end.part for end in gap.ends), structure.joints)
        self.bounds = [bound for part in parts for bound in structure.parts[part].bounds]
        for joint in self.joints:
            self.bounds += [*joint.bounds, *joint.play(shortfalls.get(joint, 0.0))]

    def _worst(self, programme: Programme, sign: int) -> Worst:
        """A wall all the way round is thinnest towards its offset, so the search turns to that."""
        if not self.spans:
            return programme.least(self.sum * sign)
        among = self.spans + self._contenders if sign > 0 else self.spans
        tried = ((programme.least(span.expression(sign) * sign), span) for span in among)
        worst, span = min(tried, key=lambda pair: round(pair[0].value, 7))
        all_round = len(span.shared) > 1 and (span.nested if sign > 0 else span.centred)
        for _ in range(_MOST_TURNS if all_round and worst.bounded else 0):
            off = np.array([worst.optimum(each) for each in span.off]) @ span.shared + span.apart
            turned = span.towards(-sign * unit(off)) if norm(off) > ROUNDING else span
            again = programme.least(turned.expression(sign) * sign)
            if again.value > worst.value - 1e-8:
                break
            worst, span = again, turned
        self._span_of[worst.optimum] = span
        return worst

    def _extremes(self, form: bool, widths: Mapping[Source, float] = {}) -> Extremes:
        programme = Programme(self.bounds, form, widths)
        return {sign: self._worst(programme, sign) for sign in (1, -1)}

    def _shortfall(self, real: Extremes, widths: Mapping[Source, float]) -> tuple[float, Worst]:
        real = self._extremes(True, widths) if widths else real
        misses = [
            (sign * limit * self.scale - worst.value if worst.bounded else math.inf, worst)
            for (sign, worst), limit in zip(real.items(), self._limits, strict=True)
            if limit is not None
        ]
        return max(misses, key=lambda pair: pair[0])

    def result(self, trials: int, seed: int) -> GapResult:
        perfect, real, scale = self._extremes(False), self._extremes(True), self.scale
        least, greatest = perfect[1].figure(scale), perfect[-1].figure(-scale)
        shortfall, limited = partial(self._shortfall, real), self._limits != (None, None)
        bounded = least is not None and greatest is not None
        missing = shortfall({})[0] if limited else 0.0 if bounded else math.inf
        rows = contributors(list(perfect.values()), scale) if bounded else []
        likely, rss = None, 0.0
        if least is not None and greatest is not None:
            effects, mean = [row.effect for row in rows], (least + greatest) / 2
            likely = monte_carlo(self.gap.name, mean, effects, self._limits, trials, seed)
            rss = math.hypot(*effects)
        ends = self.spans[0].ends if self.spans else ()
        used = [*ends, *(element for joint in self.joints for element in joint.members)]
        worsts = (*perfect.values(), *real.values())
        causes = [c for each in worsts for c in notes.unbounded(self.structure, each.optimum, used)]
        del causes[1:]
        if likely and any(abs(real[s].value - perfect[s].value) > 10 * ROUNDING for s in real):
            causes.append("RSS and Monte Carlo take form as perfect")
        curable = ROUNDING < missing < math.inf
        witness = partial(self._witness, perfect[1], real[1])
        return GapResult(
            name=self.gap.name,
            line=self.gap.line,
            verdict="fail" if missing > ROUNDING else "pass" if limited else None,
            lower=self._limits[0],
            upper=self._limits[1],
            nominal=round(self.nominal / scale, 9),
            least=least,
            greatest=greatest,
            least_with_form=real[1].figure(scale),
            greatest_with_form=real[-1].figure(-scale),
            rss_least=round(likely.mean - rss, 7) if likely else None,
            rss_greatest=round(likely.mean + rss, 7) if likely else None,
            mean=likely.mean if likely else None,
            sigma=likely.sigma if likely else None,
            outside=likely.outside if likely else None,
            histogram=likely.histogram if likely else None,
            loop=list(self._loop()),
            contributors=rows,
            change=least_change(shortfall, self.bounds, scale) if curable else None,
            notes=causes + notes.assumptions(self.structure, used),
            witness=witness if ends and least is not None else None,
        )

    def _witness(self, perfect: Worst, real: Worst, ease: float, form: bool) -> dict[str, str]:
        form = form and real.bounded and real.value < perfect.value - ROUNDING
        worst = real if form else perfect
        span = self._span_of[worst.optimum]
        eased = Programme(self.bounds, form, {EASE: ease}).least(worst.expression)
        return measurement_files(self.structure.parts.values(), eased.optimum, span.hollows())

    def _loop(self) -> Iterator[str]:
        if not self.spans:
            yield from (link.text for link in self.gap.chain)
            return
        (first, second), way = self.spans[0].ends, self.spans[0].way
        graph = networkx.Graph([joint.parts for joint in self.joints])
        graph.add_nodes_from([first.part, second.part])
        yield first.name
        for near, far in pairwise(networkx.shortest_path(graph, first.part).get(second.part, ())):
            between = [joint for joint in self.joints if set(joint.parts) == {near, far}]
            joint = max(between, key=lambda j: round(float(norm(j.members[0].axes @ way)), 3))
            yield from (e.name for part in (near, far) for e in joint.members[:2] if e.part is part)
        yield second.name
