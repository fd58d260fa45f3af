"""What an evaluator finds for one subject over a batch, before any decision rule."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import define, field, frozen

from fcfc.check.nominal import Member
from fcfc.check.notes import Note
from fcfc.geometry.arrays import Floats, Mask, unit
from fcfc.geometry.boundaries import Boundary
from fcfc.geometry.gauge import Fit
from fcfc.geometry.poses import Pose


@frozen(eq=False)
class Proof:
    """The solved gauge that a result rests on."""

    fit: Fit
    owners: Sequence[str]  # for each boundary, the member whose points it holds
    own: Sequence[Boundary]  # those of this result
    independent: bool  # nothing that the other members do bears on it
    aligned: Pose  # the pose before the gauge was fitted
    shifting: Floats | None  # (parts, 3): the measured centre of the first datum that permits shift

    def margins(self, part: int) -> tuple[Floats, Floats]:
        """One part's own points, as measured, and the margin of each."""
        at = np.array([part])
        shape, fit = self.own[0].points.shape, self.fit[at]
        own = [boundary.select(at) for boundary in self.own if boundary.points.shape == shape]
        margins = np.min([boundary.margins(fit.pose, fit.slid)[0] for boundary in own], axis=0)
        return own[0].points[0], margins


class Traced(NamedTuple):
    origin: Floats
    direction: Floats | None
    derived: bool
    radial: bool  # it is round
    beyond: Floats  # (parts,): how much further from it than the surface a probe's centre lies
    two_sided: bool

    def on_surface(self, points: Floats, part: int) -> Floats:
        """Where the ball touched, from the places of its centre."""
        if self.derived or self.direction is None:
            return points
        away = points - self.origin
        along = np.outer(away @ self.direction, self.direction)
        way = (
            unit(away - along) if self.radial else unit(along) if self.two_sided else self.direction
        )
        return np.asarray(points - self.beyond[part] * way)


@define(eq=False)
class Outcome:
    margin: Floats
    notes: list[Note] = field(factory=list)
    #: Other numbers of a result, under their names in `Result`.
    figures: dict[str, Floats] = field(factory=dict)
    #: The true margin lies between these. They part where the data leaves something open.
    floor: Floats = field()
    ceiling: Floats = field()
    tolerance: Floats | None = None  # the whole zone, to compare an uncertainty with
    far_margin: Floats | None = None  # to the other limit of a size
    readings: tuple[Floats, Floats] | None = None  # of a size: the least and the greatest
    clearance: Floats | None = None  # of the datums in their own gauge
    #: Those given in other rows that it is read from. They count where its own have none.
    uncertainties: list[Floats] = field(factory=list)
    proof: Proof | None = None
    traced: Traced | None = None
    #: The short arcs whose least-squares fits it rests on, each with the noise of its points.
    arcs: dict[Member, Floats] = field(factory=dict)

    @floor.default
    @ceiling.default
    def _margin(self) -> Floats:
        return self.margin

    @classmethod
    def unchecked(cls, parts: int, *notes: Note) -> "Outcome":
        nothing, unbounded = np.full(parts, np.nan), np.full(parts, np.inf)
        return cls(nothing, list(notes), floor=-unbounded, ceiling=unbounded)

    def cannot_pass(self, why: str) -> None:
        """A failure stands, but a pass would rest on something that was not measured."""
        self.notes.append(Note(why, self.margin >= 0))
        self.floor = np.full(len(self.margin), -np.inf)

    def may_be_less(self, by: Floats, why: str) -> None:
        """What was not probed could take this much off the margin."""
        self.notes.append(Note(why, (self.floor >= 0) & (self.floor < by)))
        self.floor = self.floor - by

    def may_be_more(self, by: Floats, why: str) -> None:
        self.notes.append(Note(why, (self.ceiling < 0) & (self.ceiling >= -by)))
        self.ceiling = self.ceiling + by

    def withhold(self, parts: Mask, why: str, may_fail: bool = False) -> None:
        """What it rests on cannot be trusted either way; or with `may_fail`, for a pass."""
        parts = parts & (self.ceiling >= 0) if may_fail else parts
        self.notes.insert(0, Note(why, parts))
        self.floor = np.where(parts, -np.inf, self.floor)
        self.ceiling = np.where(parts, np.inf, self.ceiling)

    def or_else(self, other: "Outcome", why: str) -> None:
        """Either may be the true outcome."""
        differs = ((self.floor >= 0) & (other.floor < 0)) | (
            (self.ceiling < 0) & (other.ceiling >= 0)
        )
        self.notes.append(Note(why, differs))
        self.floor = np.minimum(self.floor, other.floor)
        self.ceiling = np.maximum(self.ceiling, other.ceiling)

    def cannot_fail(self, why: str) -> None:
        """A pass stands, but the requirement is looser than what was evaluated."""
        self.notes.append(Note(why))
        self.ceiling = np.full(len(self.margin), np.inf)
