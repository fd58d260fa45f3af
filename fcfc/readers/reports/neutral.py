"""From the records that any vendor's reader yields, to a spec and to measurements."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from attrs import define, evolve, field

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.reports.words import unit_of
from fcfc.readers.source import Source
from fcfc.readers.specs import pasted, title_block
from fcfc.readers.specs.listing import Listing, Names, figure, inert
from fcfc.records import Record
from fcfc.standards.characteristics import FORM, PROFILE, SPELLING, Characteristic
from fcfc.syntax.parser import parse
from fcfc.syntax.wording import listed

if TYPE_CHECKING:
    from fcfc.measurements import Measurements

_METRIC = ("um", "cm", "m")
#: How a statement begins, by whether its feature is internal.
_DIAMETERS = {True: "hole ⌀", False: "shaft ⌀", None: "⌀"}
_WIDTHS = {True: "slot ", False: "tab ", None: ""}


@define
class Inspection:
    """All that a report's reader gives."""

    records: list[Record] = field(factory=list)
    #: What the file holds that may be a result and was not understood, each as (place, what).
    unread: list[tuple[str, str]] = field(factory=list)
    remarks: list[str] = field(factory=list)
    about: dict[str, str] = field(factory=dict)  # part number, revision, inspector and so on
    source: str = ""  # of several files that belong together, the one that has the results
    #: Each as (text, place). They may hold general tolerances.
    texts: list[tuple[str, str]] = field(factory=list)

    @property
    def unit(self) -> str:
        """As far as the report's heading has stated it."""
        return unit_of(self.about.get("units", ""))


def as_spec(file: File, inspection: Inspection) -> Source:
    """One statement for each characteristic that has limits, as its first record gives them."""
    listing = Listing(file.name)
    for remark in inspection.remarks:
        listing.remark(remark)
    for place, what in inspection.unread:
        listing.omit(place, what)
    named: dict[str, list[Record]] = {}
    for name, record in _named(inspection.records):
        if record.is_requirement:
            named.setdefault(name, []).append(record)
        elif record.doubt:
            listing.omit(record.place, f"{record.name}: {record.doubt}")
    if not named:
        raise ReadError(f"{file.name}: gives no limits, so it is no spec; give the spec first")
    unit = _main_unit([own[0] for own in named.values()])
    if inspection.texts:
        title_block.write_settings(listing, inspection.texts, unit)
    else:
        listing.statement(f"units {unit or 'mm'}")
        if unit is None and not any(own[0].unit in _METRIC for own in named.values()):
            listing.remark("The file states no unit. Its numbers stand as they are, labelled mm.")
    for name, own in named.items():
        first = own[0]
        if first.balloons and first.balloons[0][:1].isdecimal():
            listing.balloons[name] = first.balloons[0]
        if first.callout:
            pasted.write_callout(listing, name, _callout_lines(own, unit or "mm"), first.place)
            continue
        about = "; ".join(dict.fromkeys(filter(None, (first.name, first.feature))))
        sides = set(map(_is_internal, own)) - {None}
        statement = _statement(first, unit or "mm", sides.pop() if len(sides) == 1 else None)
        listing.statement(f"{name}: {statement}", first.place, about)
    return evolve(listing.source(), holds_results=True)


def as_measurements(
    file: File, inspection: Inspection, units: str | None, renamed: Mapping[str, str]
) -> "Measurements":
    """`units` is for the records that state none; `renamed` maps names, features and balloons."""
    from fcfc.measurements import Filed, Measurements, Withheld

    if not inspection.records:
        raise ReadError(f"{file.name}: holds no results")
    source, filed = inspection.source or file.name, []
    for name, record in _named(inspection.records):
        keys = [name, record.name, *record.balloons, record.feature]
        if mapped := [renamed[key] for key in keys if key in renamed]:
            keys = [mapped[0], mapped[0]]  # to match exactly, or else loosely
        if keys[0]:
            filed.append(Filed(source, tuple(filter(None, keys)), _with_unit(record, units or "")))
    unread = (
        Withheld(f"{source}, {place}: {what}", source=source) for place, what in inspection.unread
    )
    remarks = [f"{source}: {remark}" for remark in inspection.remarks]
    free = {f"{r.name} {r.kind}": None for r in inspection.records if not r.is_requirement}
    if free:
        remarks.append(f"{source}: gives no limits for: {listed(list(free))}")
    return Measurements(
        remarks=tuple(remarks),
        records=tuple(filed),
        withheld=tuple(unread),
        about=tuple(inspection.about.items()),
    )


def _with_unit(record: Record, unit: str) -> Record:
    if record.unit or not unit:
        return record
    size = record.size and _with_unit(record.size, unit)
    datum_sizes = tuple(_with_unit(each, unit) for each in record.datum_sizes)
    return evolve(record, unit=unit, size=size, datum_sizes=datum_sizes)


def _named(records: Sequence[Record]) -> Iterator[tuple[str, Record]]:
    """Each record, with the name of its statement in the report's own spec.

    A name that one part has several times is several characteristics, in their order; but the
    records of one callout share a statement. Records are numbered, so that no two are equal.
    """
    kinds = Counter(name for name, _ in {(each.name, each.kind) for each in records})
    seen: Counter[tuple[str, str, str]] = Counter()
    names: dict[tuple[str, str, int], str] = {}
    taken = Names()
    for index, record in enumerate(sorted(records, key=lambda each: not each.is_requirement)):
        what = record.callout or str(record.kind)
        seen[record.part, record.name, what] += 1
        key = (record.name, what, 0 if record.callout else seen[record.part, record.name, what])
        if key not in names:
            name = record.name.replace(" - ", "-")
            if kinds[record.name] > 1 and not record.callout:
                name += f"-{what.upper() if what in ('x', 'y', 'z') else what}"
            names[key] = taken.claim(name)
        unit = "deg" if record.kind == "angle" else record.unit
        yield names[key], evolve(record, index=index, unit=unit)


def _main_unit(records: Sequence[Record]) -> str | None:
    units = Counter(record.unit for record in records)
    return "in" if units["in"] > units["mm"] else "mm" if units["mm"] else None


def _unit_note(record: Record, unit: str) -> str:
    """A number in a unit that is not the spec's stays as it is, with that unit as a note."""
    if record.unit in ("", "deg", unit):
        return ""
    return f" (unit {''.join(filter(str.isalnum, inert(record.unit))) or 'other'})"


def _callout_lines(own: Sequence[Record], unit: str) -> list[str]:
    """A fit or a general tolerance is looked up in the spec's unit, and so takes no other."""
    lines, measured = own[0].callout.splitlines(), [r for r in own if r.kind != "attribute"]
    stated = measured and all(record.has_limits for record in measured)
    if not stated or measured[0].unit not in ("mm", "in", *_METRIC):
        return lines
    note = _unit_note(measured[0], unit)
    return [line + note if note and pasted.reading(line + note) else line for line in lines]


def _statement(record: Record, unit: str, internal: bool | None) -> str:
    note = _unit_note(record, unit)
    if record.kind == "attribute":
        return '"answered OK or NOK"'
    if not isinstance(record.kind, Characteristic):
        if record.unit == "deg":
            return f"angle {_limits(record, '°')}"
        positive = min(x for x in (record.nominal, record.lower, record.upper) if x is not None) > 0
        sign = {"diameter": "⌀", "radius": "R"}.get(record.kind, "") * positive
        return f"linear {sign}{_limits(record)}{note}"
    round_ = record.kind is Characteristic.POSITION and record.axis_count != 1
    head = ""
    if (size := record.size) and size.has_limits:
        diameter = round_ or (
            size.kind == "diameter" and record.kind is not Characteristic.FLATNESS
        )
        head = (_DIAMETERS if diameter else _WIDTHS)[internal] + _limits(size)
    frame = _frame(record, "S⌀" if record.axis_count == 3 and not head else "⌀" * round_)
    return f"{head}{note}; {frame}" if head else f"{frame}{note}"


def _frame(record: Record, shape: str) -> str:
    """Where a report does not name a frame's datums, `A` stands for them."""
    assert isinstance(record.kind, Characteristic)
    zone = f"{SPELLING[record.kind][0]} {shape}{record.upper or 0:f}"
    zone += f" ({record.material})" if record.material else ""
    named = f"{zone} | {' '.join(record.datums)}"
    if record.kind in FORM:
        return zone
    if not record.datums or parse(named).errors:
        named = zone if record.kind in PROFILE else f"{zone} | A (datums not reported)"
    return named + " (radial)" * record.radial + " (shifted)" * record.shifted


def _is_internal(record: Record) -> bool | None:
    """Whether a toleranced feature is internal: as said, or as its reported bonus shows.

    A radial tolerance keeps its reported bonus, so it has no side to work one out by.
    """
    if record.size is None or record.radial:
        return None
    hole, shaft = record.bonus_from_size(True), record.bonus_from_size(False)
    if record.size.internal is not None or record.bonus is None or hole is None or shaft is None:
        return record.size.internal
    near, far = sorted(abs(each - record.bonus) for each in (hole, shaft))
    return abs(hole - record.bonus) == near if near < far / 4 else None


def _limits(record: Record, suffix: str = "") -> str:
    lower, upper = record.lower, record.upper
    if lower is None or upper is None:
        limit = upper if lower is None else lower
        return f"{limit:f}{suffix} {'MAX' if lower is None else 'MIN'}"
    nominal = (
        Decimal(figure(float(lower + upper) / 2)) if record.nominal is None else record.nominal
    )
    if upper - nominal == nominal - lower > 0:
        return f"{nominal:f}{suffix} ±{upper - nominal:f}{suffix}"
    return f"{nominal:f}{suffix} {upper - nominal:+f}{suffix}/{lower - nominal:+f}{suffix}"
