"""The outcome of a size specification."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import evolve

from fcfc.check.association.envelopes import envelope_notes, mating_size, minimax_feature
from fcfc.check.batch import Batch, Value
from fcfc.check.branching import Undecidable, require
from fcfc.check.evaluation.coverage import gaps, over_whole_feature
from fcfc.check.evaluation.limits import judged
from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.extraction.cautions import arc_noise, cautions
from fcfc.check.extraction.elements import least_squares, own_points, probe_growth
from fcfc.check.extraction.evidence import Aspect, shows
from fcfc.check.extraction.pairs import scanned, two_point_sizes
from fcfc.check.extraction.sections import sections
from fcfc.check.nominal import Member, is_radius
from fcfc.check.notes import AS_REPORTED, Note
from fcfc.check.partition.given_sizes import SPREADS, given_sizes
from fcfc.check.results import Subject
from fcfc.check.zones.needs import RANK_ORDER, TWO_POINT, of_size
from fcfc.geometry.arrays import Floats, norm
from fcfc.model.resolved import OF_SIZE, Shape, Size

#: ISO 14405-1's sizes that are one number for the whole feature.
_GLOBAL: dict[str, Callable[[Batch, Member], Floats]] = {
    "GG": lambda b, m: least_squares(b, m).size - probe_growth(m, b.cloud(m)),
    "GX": lambda b, m: mating_size(b, m, False),
    "GN": lambda b, m: mating_size(b, m, True),
    "GC": lambda b, m: minimax_feature(b, m).size,
    "SX": lambda b, m: np.nanmax(two_point_sizes(b, m), axis=1),
    "SN": lambda b, m: np.nanmin(two_point_sizes(b, m), axis=1),
    "SA": lambda b, m: np.nanmean(two_point_sizes(b, m), axis=1),
    "AVG": lambda b, m: np.nanmean(two_point_sizes(b, m), axis=1),
    "SM": lambda b, m: np.nanmedian(two_point_sizes(b, m), axis=1),
}
#: The modifiers that say how a size is taken, or where.
_WAYS = {*_GLOBAL, "LP", "LS", "CC", "CA", "CV", "SD", *SPREADS, "ACS", "SCS"}
#: A measured size this many times its nominal is more likely a slip than a part.
_SLIPS = {
    1 / 25.4: "inches read as millimetres",
    25.4: "millimetres read as inches",
    0.5: "a radius read as a diameter",
    2.0: "a diameter read as a radius",
    1e-3: "metres read as millimetres",
    1e3: "micrometres read as millimetres",
}


def from_value(batch: Batch, member: Member, size: Size, value: Value) -> Outcome:
    outcome = _from_readings(batch, member, size, [value.value, value.greatest])
    outcome.notes.insert(0, Note(AS_REPORTED))
    alike = sum(each.quantity == size.quantity for each in member.feature.sizes)
    if alike == 1 and size.method not in SPREADS:
        # The others may be mating sizes, which these limits need not hold.
        every = np.column_stack(given_sizes(batch, member, size.quantity).all)
        why = "another size that is given for it lies outside the limits"
        outcome.or_else(judged(batch, member, size, every, []), why)
    return outcome


def from_table(batch: Batch, member: Member, size: Size, subjects: Sequence[Subject]) -> Outcome:
    """A size with no value of its own. `subjects` are all of the member's."""
    if size.method in SPREADS:
        raise Undecidable(f"one size of {member.name} shows no ({size.method}): give its value")
    sole = len(subjects) == 1 and member.may_be_called_size(size)
    given = given_sizes(batch, member, member.quantity if sole else size.quantity)
    outcome = _from_readings(batch, member, size, given.row + given.beside)
    _judged_alone(outcome, size)
    values = (batch.values[subject] for subject in subjects if subject in batch.values)
    outcome.uncertainties = [np.where(np.isnan(v.size), np.nan, v.uncertainty) for v in values]
    return outcome


def _from_readings(batch: Batch, member: Member, size: Size, given: list[Floats]) -> Outcome:
    """Sizes measured elsewhere, with NaN for none."""
    readings = np.column_stack(given)
    require(~np.isnan(readings).all(axis=1), _not_measured(batch, member, size))
    signed = member.feature.kind == "linear" or size.quantity in ("x", "y", "z")
    if not (signed or size.angular or min(size.lower or 0, size.upper or 0) < 0):
        why = f"the {size.quantity} is negative, which that of {member.name} cannot be"
        require(~(readings < 0).any(axis=1), why)
    notes = []
    if size.envelope:
        notes.append(Note("the envelope is not measured: taken as perfect in form"))
    outcome = judged(batch, member, size, readings, notes)
    outcome.notes += _slips(size, outcome.figures["actual"])
    return outcome


def _not_measured(batch: Batch, member: Member, size: Size) -> str:
    if member not in batch.measured and not batch.values:
        return f"{member.name} has no measurements"
    what = size.quantity + " diameter" * (size.quantity in ("pitch", "minor", "major"))
    return f"the {what} of {member.name} was not measured"


def from_points(batch: Batch, member: Member, size: Size) -> Outcome:
    if member.shape in OF_SIZE and is_radius(member.feature) and size is member.feature.sizes[0]:
        return _of_arc(batch, member, size, share=0.5)
    if member.shape not in OF_SIZE or size.quantity not in ("size", "length", member.crest):
        raise Undecidable(f"points do not give this: {_not_measured(batch, member, size)}")
    size = evolve(size, method=_method(size))
    gaps(batch, member, of_size(size))
    outcome = _probed(batch, member, size)
    outcome.notes += _slips(size, outcome.figures["actual"])
    _judged_alone(outcome, size)
    if size.node and size.node.prefix == "□":
        outcome.cannot_pass("the points show one width of a square: give each width a line")
    over_whole_feature(batch, {size: (member, outcome)}, lambda b: {size: _probed(b, member, size)})
    return outcome


def _judged_alone(outcome: Outcome, size: Size) -> None:
    if size.node and size.node.mark("CT", "CF"):
        outcome.cannot_pass("a size common to several features is judged on each alone")


def _method(size: Size) -> str | None:
    """Of several modifiers, only a rank order of two-point sizes is evaluated."""
    marks = [mark.name for mark in size.node.marks] if size.node else []
    ways = [name for name in marks if name in _WAYS]
    if "LP" in ways and set(ways) & set(RANK_ORDER):
        ways.remove("LP")
    if set(ways) <= {"LP", "ACS", "SCS"}:
        return size.method
    if len(ways) > 1:
        raise Undecidable(f"the size modifiers {' and '.join(ways)} are not evaluated together")
    return ways[0]


def _of_arc(batch: Batch, member: Member, size: Size, share: float = 1.0) -> Outcome:
    """The least-squares diameter, or a `share` of it. Each point must be within limits too."""
    notes = [
        *cautions(batch, member),
        Note(f"judged on the least-squares {member.shape}"),
    ]
    radii = norm(own_points(batch, member)[..., : len(member.axes)])
    every = 2 * radii - probe_growth(member, batch.cloud(member))[:, None]
    outcome = judged(batch, member, size, share * _GLOBAL["GG"](batch, member)[:, None], notes)
    spare = outcome.margin - judged(batch, member, size, share * every, []).margin
    outcome.may_be_less(
        spare, "some points lie beyond the limits' radii: it is too far from round to tell"
    )
    if (noise := arc_noise(batch, member)) is not None:
        outcome.arcs[member] = noise
    return outcome


def _probed(batch: Batch, member: Member, size: Size) -> Outcome:
    notes = cautions(batch, member)
    figures = {}
    if size.method in TWO_POINT and not shows(batch, member, Aspect.OPPOSED):
        return _of_arc(batch, member, size)
    if size.method in TWO_POINT:
        sizes = two_point_sizes(batch, member)
        figures = {"least": np.nanmin(sizes, axis=1), "greatest": np.nanmax(sizes, axis=1)}
        readings = list(figures.values())
        notes.append(Note("two-point sizes run from {} to {}", None, tuple(readings), advice=True))
        if member.shape is Shape.CYLINDER and scanned(batch, member):
            notes.append(
                Note("in a dense scan, a few neighbours' mean stands for the opposite point")
            )
        elif member.shape is Shape.CYLINDER:
            notes += sections(batch, member).notes
    elif size.method in _GLOBAL:
        readings = [_GLOBAL[size.method](batch, member)]
    else:
        raise Undecidable(f"the size modifier ({size.method}) is not evaluated")
    if size.method in ("GX", "GN"):
        notes += envelope_notes(batch, member)
    judge = _with_envelope if size.envelope else judged
    outcome = judge(batch, member, size, np.column_stack(readings), notes)
    outcome.figures |= figures
    return outcome


def _with_envelope(
    batch: Batch, member: Member, size: Size, readings: Floats, notes: list[Note]
) -> Outcome:
    """Where the side is unknown, both envelopes are tried: only a pass by both is sure."""
    plain, envelopes = judged(batch, member, size, readings, notes), {}
    try:
        for sign in (member.outward,) if member.outward else (-1, 1):
            envelopes[sign] = mating_size(batch, member, sign > 0)
            notes.append(Note("the mating envelope is {}", None, (envelopes[sign],), advice=True))
            notes += envelope_notes(batch, member)
    except Undecidable as why:
        plain.cannot_pass(f"the envelope is not known: {why}")
        return plain
    outcome = judged(batch, member, size, readings, notes, envelopes)
    if not member.outward:
        outcome.ceiling = plain.margin
        outcome.notes.append(Note("neither `internal` nor `external` is said: both are tried"))
    return outcome


def _slips(size: Size, actual: Floats) -> list[Note]:
    expected = float((size.lower or size.upper or 0) if size.nominal is None else size.nominal)
    if expected <= 0 or (size.lower or 0) < 0 or (np.abs(actual / expected - 1) < 0.4).all():
        return []
    return [
        Note(f"caution: this looks like {slip}", np.abs(actual / (ratio * expected) - 1) < 0.06)
        for ratio, slip in _SLIPS.items()
    ]
