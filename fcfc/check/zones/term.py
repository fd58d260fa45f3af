"""One member's share of a gauge."""

from collections.abc import Callable
from typing import NamedTuple

from attrs import define, field

from fcfc.check.batch import Batch
from fcfc.check.branching import Undecidable
from fcfc.check.nominal import Member, across
from fcfc.check.notes import Note
from fcfc.check.zones.allowance import Allowance
from fcfc.geometry.arrays import Floats, Ints
from fcfc.geometry.boundaries import Boundary, Keep, Slide
from fcfc.geometry.pieces import Pieces
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Frame, Shape


class Request(NamedTuple):
    """A frame on a member, to be turned into boundaries."""

    batch: Batch
    frame: Frame
    member: Member
    pose: Pose  # aligned to the datums, and the member near its zone
    open: Freedoms  # what those datums leave open
    alone: bool  # the only item of its gauge
    slide: Callable[[], int]  # numbers the one freedom that the frame's zone may have of its own

    @property
    def tolerance(self) -> Floats:
        if self.frame.tolerance is None:
            raise Undecidable("the frame has no tolerance value")
        return self.batch.constant(float(self.frame.tolerance))

    @property
    def across(self) -> Floats | None:
        return across(self.frame)

    def refusal(self) -> Undecidable:
        if self.member.shape is Shape.UNKNOWN:
            return Undecidable(f"{self.member.name}: say what kind of feature it is")
        kind = self.member.feature.kind or self.member.shape
        return Undecidable(f"{self.frame.characteristic} of a {kind} is not evaluated")


#: Cuts points (sets, points, 3), given in the gauge's coordinates, into pieces. It is also
#: told which part each set is of.
Cut = Callable[[Floats, Ints], Pieces]


def sliced(blur: Floats | None) -> tuple[Floats, str] | None:
    return None if blur is None else (blur, "form within a slice could explain this: probe circles")


def cut_into(pieces: Pieces) -> Cut:
    """For pieces that are known before the gauge is fitted."""
    return lambda points, parts: pieces


@define(eq=False)
class Term:
    boundaries: list[Boundary]
    allowance: Allowance | None  # None: the margin is the allowance, as for a lone form Ⓜ
    notes: list[Note] = field(factory=list)
    derived: bool = False  # the boundaries hold centres or median points
    stricter: str | None = None  # why these boundaries ask more than the frame does
    unshown: list[str] = field(factory=list)  # what to probe before it can pass
    #: By how much the boundaries may have overstated the deviation, and why.
    blur: tuple[Floats, str] | None = None
    #: By how much a pose may have understated the deviation, and why.
    hidden: tuple[Callable[[Pose], Floats], str] | None = None
    #: Each piece of the last cut is a gauge of its own, and the worst one counts.
    cuts: list[Cut] = field(factory=list)
    free: Freedoms | None = None  # in place of the datums' freedoms
    unrolled: bool = False  # the points are (station, 0, height), so no pose places the part


def either_side(
    request: Request,
    points: Floats,
    middle: Floats,
    normals: Floats,
    bend: Floats | None,
    slide: int | None,
) -> list[Boundary]:
    """The two walls of a zone about a surface that is given point by point."""
    return [
        Boundary(
            points,
            Keep.BEHIND,
            origin=middle,
            axes=sign * normals,
            width=request.tolerance,
            slides=() if slide is None else (Slide(slide, gain=sign),),
            bend=None if bend is None else sign * bend,
        )
        for sign in (1.0, -1.0)
    ]
