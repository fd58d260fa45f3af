"""What the measuring software reported, and whether it can be taken at its word."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from attrs import evolve, frozen

from fcfc.readers.reports.qif.annotations import UNSAID, annotated
from fcfc.readers.reports.qif.demands import roughness
from fcfc.readers.reports.qif.dimensions import method_of
from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import first, is_true, place, text, unread
from fcfc.readers.reports.qif.entries import Entry, Subject
from fcfc.readers.reports.qif.frames import SEGMENTS, with_segments
from fcfc.readers.reports.qif.plan import Plan
from fcfc.readers.specs import notation
from fcfc.readers.specs.cad.members import Member
from fcfc.records import Record
from fcfc.syntax.wording import listed

_VERDICTS = {"PASS": "pass", "FAIL": "fail", "REWORK": "fail"}
#: Statuses that say nothing against a value.
_NEUTRAL = ("", "BASIC", "BASIC_OR_TED", "UNDEFINED")
_NEUTRAL_OF_PART = ("", "PASS", "UNKNOWN", "NOT_CALCULATED", "UNDEFINED")
_VALUES = ("Value", "MinValue", "MaxValue")


@frozen
class Claim:
    """A reported value and status, under the names that the spec gives its requirement."""

    element: Element
    entry: Entry
    subject: Subject
    member: Member | None  # None for a dimension that is a statement of its own
    feature: str
    characteristic: str
    value: float | None
    verdict: str | None
    row: notation.Row | None = None
    doubt: str = ""
    spread: bool = False  # it is an extreme or a mating size, which a fitted feature cannot give
    readings: tuple[float, ...] = ()  # of a dimension: all its values, in every report of it

    @property
    def tolerance(self) -> float | None:
        """Of a frame or a texture."""
        if self.row:
            return self.row.tolerance
        return self.entry.demand.limit if self.entry.demand else None

    @property
    def excess(self) -> float | None:
        """How far its value lies beyond the file's own limits, with no bonus."""
        if self.value is None:
            return None
        if self.entry.measure:
            return self.entry.measure.excess(self.value)
        return abs(self.value) - (self.tolerance or 0)

    @property
    def limits(self) -> Record | None:
        """Those that the software judged it by."""
        measure, row = self.entry.measure, self.row
        if not self.entry.judged:
            return None
        bounds = (measure.lower, measure.upper) if measure else (None, self.tolerance)
        lower, upper = (None if x is None else Decimal(notation.amount(x)) for x in bounds)
        record = Record(place=place(self.element), name=self.feature, lower=lower, upper=upper)
        if row and row.has_material:
            return evolve(record, material="M" if any("(M)" in m for m in row.marks) else "L")
        return record


class _RowValue(NamedTuple):
    number: int  # of the frame's row, from 0
    source: Element
    row: notation.Row | None
    value: float | None
    per_unit: bool = False


def claims_of(plan: Plan, results: Element) -> list[Claim]:
    """One for each requirement. Of several reports of the same one, the worst counts."""
    claims: dict[tuple[str, str], Claim] = {}
    for element, entry, features in plan.measurements(results):
        own = list(_claims(plan, element, entry, plan.features.members(features)))
        doubt = _not_read(element, *entry.unread)
        beyond = any((claim.excess or 0) > 0 for claim in own)
        for claim in own:
            if beyond and claim.verdict == "fail" and (claim.excess or 0) < 0:
                claim = evolve(claim, verdict=None)  # the status is another row's
            key = claim.feature, claim.characteristic
            other = claims.get(key, claim)
            worst = max(
                other,
                claim,
                key=lambda c: (c.excess is not None, c.excess or 0, c.verdict == "fail"),
            )
            failed = "fail" in (claim.verdict, other.verdict)
            claims[key] = evolve(
                worst,
                verdict="fail" if failed else worst.verdict,
                doubt=other.doubt or claim.doubt or doubt,
                spread=other.spread or claim.spread,
                readings=tuple({*other.readings, *claim.readings}),
            )
    return list(claims.values())


def doubts_of_part(plan: Plan, results: Element, claims: list[Claim]) -> Iterator[str]:
    """What the file holds against a part as a whole, which none of its results would show."""
    owners = [results, *plan.document.each(results, "ActualComponentIds/Id")]
    paths = ("InspectionStatus/*", "Status/*", "*/CharacteristicGroupStatuses/*/Status/*")
    statuses = [text(e, ".") for owner in owners for path in paths for e in owner.iterfind(path)]
    explained = any(claim.verdict == "fail" and claim.entry.judged for claim in claims)
    for status in dict.fromkeys(statuses):
        if _VERDICTS.get(status) == "fail":
            if not explained:
                yield f"the file gives the part the status {status}, but fails none of its values"
        elif status not in _NEUTRAL_OF_PART + _NEUTRAL:
            yield f"the file gives the part the status {status[:40]}"
    yield from (f"the file says that {why[:200]}" for why in annotated(results, UNSAID))
    yield from filter(None, [_not_read(results)])


def _not_read(owner: Element, *more: str) -> str:
    left = [*(each.what for each in unread(owner)), *more]
    return f"the file also gives {listed(left)}, which is not read" if left else ""


def _claims(plan: Plan, element: Element, entry: Entry, subject: Subject) -> Iterator[Claim]:
    document, subject = plan.document, subject or entry.declared
    if not plan.places(entry, subject):
        name, verdict = entry.label or entry.origin, _VERDICTS.get(_status(element))
        yield Claim(element, entry, subject, None, name, entry.kind.lower(), None, verdict)
    fitted = method_of(element, entry.element, entry.nominal) in ("", "(GG)") or not entry.measure
    for number, source, row, value, per_unit in _row_values(document, element, entry):
        verdict = _VERDICTS.get(_status(source))
        spread = not fitted or first(source, *_VALUES[1:]) is not None
        doubt = _doubt(source) or _doubt(element)
        for member, at in plan.places(entry, subject, per_unit):
            names = at.feature, at.label(number)
            claim = Claim(element, entry, subject, member, *names, value, verdict, row, doubt)
            yield evolve(claim, spread=spread, readings=_readings(document, source, entry))


def _row_values(document: Document, element: Element, entry: Entry) -> list[_RowValue]:
    """A composite frame has a value for each row, and a tolerance per unit may have its own."""
    stated: list[notation.Row | None] = [*entry.rows] or [None]
    found = []
    for source in with_segments(element):
        lower = (n for n, name in enumerate(SEGMENTS, 1) if source.tag.startswith(name))
        if (number := next(lower, 0)) < len(stated):
            row = stated[number]
            found.append(_RowValue(number, source, row, _value(document, source, entry, row)))
    top, *others = found
    overall = document.pmi(element, f"Max{entry.kind}") if entry.rows else None
    # Where there is a tolerance per unit, the plain value is its value.
    if entry.per_unit:
        of_unit = top._replace(row=entry.unit_row, per_unit=True)
        return [top._replace(value=overall), *others, of_unit]
    if entry.unit_row:
        return [top._replace(row=entry.unit_row), *others]
    if overall is not None:
        return [top._replace(value=max(overall, top.value or 0)), *others]
    return found


def _status(element: Element) -> str:
    return text(element, "Status/*")


def _doubt(element: Element) -> str:
    if unsaid := annotated(element, UNSAID):
        return f"the file does not say all of it: {unsaid[0][:200]}"
    if (status := _status(element)) not in (*_VERDICTS, *_NEUTRAL):
        return f"the file gives it the status {status[:40]}, so it is no measurement"
    if element.find("DatumsOk") is not None and not is_true(element, "DatumsOk"):
        return "the file says that its datums are not in order (DatumsOk)"
    return ""


def _readings(document: Document, element: Element, entry: Entry) -> tuple[float, ...]:
    if not (measure := entry.measure):
        return ()
    given = (document.pmi(element, tag, angular=measure.angular) for tag in _VALUES)
    return tuple(measure.sign * value for value in given if value is not None)


def _value(
    document: Document, element: Element, entry: Entry, row: notation.Row | None
) -> float | None:
    """The worst that it gives."""
    if entry.demand:
        return roughness(document, element, "RoughnessAverageValue")
    if entry.measure:
        return max(_readings(document, element, entry), key=entry.measure.excess, default=None)
    values = [value for tag in _VALUES if (value := document.pmi(element, tag)) is not None]
    if "Profile" not in entry.kind or row is None:
        return max(values, key=abs, default=None)
    extremes = (document.pmi(element, f"Worst{s}Deviation") for s in ("Positive", "Negative"))
    deviations = [deviation for deviation in extremes if deviation is not None]
    if entry.kind == "PointProfile" or min(values, default=0) < 0:
        deviations += values
    widths = (2 * abs(deviation - row.offset) for deviation in deviations)
    return max(widths, default=max(values, default=None))
