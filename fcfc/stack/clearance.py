"""A mate's least clearance: the worst parts, placed as well as the mates before it allow.

For given parts, what stops a better place is a set of forces at the contacts that balance.
For given forces, the worst parts are one cone programme. The search tries the forces of
each contact alone and of pairs, and then takes the two steps in turn while the clearance falls.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fcfc.geometry.arrays import Floats, norm
from fcfc.stack.joints import Contact, Joint, Structure
from fcfc.stack.linear import ZERO, Source, Unknown, total, variable
from fcfc.stack.motions import row_space, unknowns
from fcfc.stack.programme import Bound, Optimum, Programme, Worst

_FOLLOWED, _RANDOM_STARTS, _MOST_TURNS = 3, 4, 12
_SETTLED = 1e-6  # mm


def _plainest(worst: Worst) -> tuple[float, float]:
    """Of cases that are as bad, the one nearest to nominal makes the best witness."""
    return round(worst.value, 5), sum(value**2 for value in worst.optimum.values.values())


class Clearance:
    def __init__(
        self, structure: Structure, joint: Joint, shortfalls: Mapping[Joint, float]
    ) -> None:
        """`shortfalls` are of the earlier mates that have a least: each is taken to go together."""
        before = structure.joints[: structure.joints.index(joint)]
        self.parts, joints = structure.loop(joint.parts, before)
        self.joints = joints
        self.bounds = [b for part in self.parts for b in structure.parts[part].bounds]
        self.bounds += [bound for each in joints for bound in each.bounds]
        playing = [each for each in joints if each in shortfalls and not each.mate.press]
        self.own = len(joint.contacts)
        self.contacts: list[Contact] = [*joint.contacts]
        for each in playing:
            self.contacts += [
                c._replace(clearance=c.clearance + shortfalls[each]) for c in each.contacts
            ]
        self.rooms = [c.clearance - c.proud * 2 for c in self.contacts]
        stops = {each: each.closed for each in joints}
        if not joint.mate.press:
            self.bounds += joint.bounds
            stops[joint] = joint.closed
        self.rates = self._rates(
            structure, structure.freedoms(self.parts, stops), [joint, *playing]
        )

    def _rates(self, structure: Structure, free: Floats, joints: Sequence[Joint]) -> Floats:
        """How each open motion and each loose bolt moves each contact, (contacts, 3, motions)."""
        poses = [next(iter(e.terms)) for part in self.parts for e in structure.parts[part].pose]
        bolts = [unknown for joint in joints for unknown in joint.loose]
        shares = np.zeros((len(self.contacts), 3, len(poses) + len(bolts)))
        for number, contact in enumerate(self.contacts):
            for row, off in enumerate(contact.off):
                shares[number, row] = [off.terms.get(term, 0.0) for term in (*poses, *bolts)]
        moved = shares[..., : len(poses)] @ free.reshape(len(free), -1).T
        rates = np.concatenate([moved, shares[..., len(poses) :]], axis=2)
        return np.asarray(rates @ row_space(np.concatenate(rates)).T)

    def least(self, widths: Mapping[Source, float] = {}) -> Worst:
        programme = Programme(self.bounds, True, widths)
        tried = [self._worst_parts(programme, *forces) for forces in self._starts(programme)]
        ranked = sorted(tried, key=_plainest)
        best = ranked[0]
        for worst in (*ranked[:_FOLLOWED], *tried[:_RANDOM_STARTS]) if best.bounded else ():
            for _ in range(_MOST_TURNS):
                again = self._worst_parts(programme, *self._forces(worst.optimum))
                if again.value > worst.value - _SETTLED:
                    break
                worst = again
                if not worst.bounded:
                    return worst
            best = min(best, worst, key=_plainest)
        return best

    def greatest(self, widths: Mapping[Source, float] = {}) -> Worst:
        """That of the tightest contact, when all are as loose as they can be."""
        tightest = variable(Unknown("the clearance"))
        caps = [Bound((), [(c.clearance - tightest, None)]) for c in self.contacts[: self.own]]
        optimum = Programme([*self.bounds, *caps], False, widths).least(-tightest).optimum
        return Worst(optimum(tightest), -self.contacts[0].clearance, optimum)

    def _worst_parts(self, programme: Programme, weights: Floats, forces: Floats) -> Worst:
        pushed = (
            total(c.off, force[: len(c.off)])
            for c, force in zip(self.contacts, forces, strict=True)
        )
        return programme.least(total(self.rooms, weights) - total(pushed) * 2)

    def _forces(self, parts: Optimum) -> tuple[Floats, Floats]:
        """What blocks these parts at their best place: a weight and a force for each contact."""
        steps = unknowns("a motion", self.rates.shape[2])
        gained, bounds = variable(Unknown("the clearance")), []
        for number, contact in enumerate(self.contacts):
            rates = zip(contact.off, self.rates[number], strict=False)
            moved = [total(steps, rate) + parts(off) for off, rate in rates]
            room = ZERO + parts(self.rooms[number]) - gained * (number < self.own)
            # Parts on the very limit of an earlier mate must not seem to miss it by rounding.
            ease = [] if number < self.own else [(ZERO + 1e-6, None)]
            bounds.append(Bound(moved, [(room / 2, None), *ease]))
        optimum = Programme(bounds).least(-gained).optimum
        prices = np.array([np.pad(price, (0, 4 - len(price))) for _, price in optimum.prices])
        return self._balanced(-prices[:, 1:], range(len(prices)), prices[:, 0])

    def _balanced(
        self, forces: Floats, among: Sequence[int], weights: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The nearest forces on some contacts that no open motion yields to, with their weights."""
        rates, found = np.concatenate(self.rates[among]), np.zeros_like(forces)
        wanted = forces[among].ravel()
        if rates.size:
            wanted = wanted - rates @ np.linalg.lstsq(rates, wanted, rcond=1e-7)[0]
        found[among] = wanted.reshape(-1, 3)
        weights = np.maximum(norm(found), 0 if weights is None else weights)
        share = weights[: self.own].sum()
        if share < 1e-6:  # nothing stops it from being centred, so only its size counts
            return np.eye(len(forces))[among[0]], np.zeros_like(forces)
        return weights / share, found / share

    def _starts(self, programme: Programme) -> Iterator[tuple[Floats, Floats]]:
        every, rng = range(len(self.contacts)), np.random.default_rng(0)
        counted = np.array([np.arange(3) < len(contact.off) for contact in self.contacts])
        for _ in range(_RANDOM_STARTS):  # these find whatever nothing bounds
            yield self._balanced(rng.normal(size=counted.shape) * counted, every)
        yield self._forces(programme.least(ZERO).optimum)
        places, seen = np.array([contact.place for contact in self.contacts]), set()
        for number in range(self.own):
            far = norm(places - places[number])
            others = [n for n in np.argsort(-far) if n != number]
            partners = [[], *([n] for n in others[:4] + others[-3:]), every[self.own :]]
            for among in ([number, *partner] for partner in partners):
                for push in (*np.eye(3), *-np.eye(3)):
                    forces = np.zeros(counted.shape)
                    forces[number] = push * counted[number]
                    weights, forces = self._balanced(forces, among)
                    key = (np.round(np.column_stack([weights, forces]), 3) + 0.0).tobytes()
                    if key not in seen:
                        seen.add(key)
                        yield weights, forces
