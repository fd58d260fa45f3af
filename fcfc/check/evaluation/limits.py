"""Readings against the limits of a dimension."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from fcfc.check.batch import Batch
from fcfc.check.branching import Undecidable
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.nominal import Member
from fcfc.check.notes import Note
from fcfc.check.partition.given_sizes import quantity_of
from fcfc.geometry.arrays import Floats
from fcfc.model.resolved import Material, Size

_MATERIALS: tuple[Material, ...] = ("M", "L")


def _lifted(batch: Batch, member: Member, size: Size, material: Material) -> list[Decimal]:
    """The virtual sizes that stand in for a material limit: Ⓡ lifts it if no frame keeps it."""
    own = [
        frame
        for frame in batch.spec.frames_of(member.feature)
        if frame.material == material and quantity_of(batch, frame) == size.quantity
    ]
    sizes = [frame.virtual_size for frame in own if frame.reciprocity]
    return [size for size in sizes if size is not None] if len(sizes) == len(own) else []


def judged(
    batch: Batch,
    member: Member,
    size: Size,
    readings: Floats,
    notes: list[Note],
    envelopes: Mapping[int, Floats] | None = None,
) -> Outcome:
    limits: dict[int, Decimal | None] = {-1: size.lower, 1: size.upper}
    if not size.limited:
        raise Undecidable("the spec gives this size no limits")
    extremes: dict[int, Floats] = {
        -1: np.fmin.reduce(readings, axis=1),
        1: np.fmax.reduce(readings, axis=1),
    }
    side = member.feature.side
    for sign, envelope in (envelopes or {}).items():
        extremes[sign] = sign * np.maximum(sign * extremes[sign], sign * envelope)
    for material in _MATERIALS if size.quantity in ("size", "length") else ():
        if side and (virtual := _lifted(batch, member, size, material)):
            sign = side.outward(material)
            limits[sign] = sign * min(sign * each for each in virtual)
            notes = [*notes, Note(f"Ⓡ lifts the {material}MS limit to the virtual size")]
    margins = {s: s * (float(x) - extremes[s]) for s, x in limits.items() if x is not None}
    low, high = (margins.get(sign, batch.constant(np.inf)) for sign in (-1, 1))
    actual = np.where(low < high, extremes[-1], extremes[1])
    outcome = Outcome(np.minimum(low, high), list(notes), {"actual": actual})
    outcome.readings = extremes[-1], extremes[1]
    if size.lower is not None and size.upper is not None:
        outcome.tolerance = batch.constant(float(size.upper - size.lower))
    if len(margins) == 2:
        outcome.far_margin = np.maximum(low, high)
    return outcome
