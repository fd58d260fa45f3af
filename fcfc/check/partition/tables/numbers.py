"""What only the spec can say of a table's numbers: deviations, radii, and bare values."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from fcfc.check.nominal import Member, is_radius
from fcfc.check.partition.names import Names, Unmatched, characteristic_named
from fcfc.check.partition.tables.columns import named
from fcfc.check.partition.tables.coordinates import AXES, gathered
from fcfc.check.partition.tables.hole_tables import placed
from fcfc.check.results import Subject
from fcfc.errors import DataError
from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.measurements import (
    MILLIMETRES,
    RELATIVE,
    UNSAID,
    Labels,
    Measurements,
    Table,
    Withheld,
    withheld_rows,
)
from fcfc.model.resolved import Size
from fcfc.standards.characteristics import PROFILE

_DIAMETERS, _RADII = ("d", "df", "dia", "diameter", "ø", "⌀"), ("r", "rad", "radius")


def interpreted(data: Measurements, names: Names, units: str) -> Measurements:
    """As plain feature tables, points and values."""
    data = named(placed(data, names, units), names)
    result = evolve(data, tables=())
    sized = {member for table in data.tables for member in _sized(table, names)}
    tables: list[Table] = []
    for table in data.tables:
        reading = _Reading(table, names, units, sized)
        tables += reading.tables()
        if reading.remarks or reading.withheld:
            result += Measurements(remarks=tuple(reading.remarks), withheld=tuple(reading.withheld))
    return evolve(result, tables=tuple(tables))


def _sized(table: Table, names: Names) -> Iterator[Member | None]:
    """The members that have a size, or points, in a table."""
    if "size" in table.numbers or "z" in table.numbers:
        given = ~np.isnan(table.numbers.get("size", table.numbers.get("z", np.empty(0))))
        codes = np.bincount(table.feature.codes, given) if table.feature else [given.any()]
        yield from (names.member_of(table.feature, int(code)) for code in np.flatnonzero(codes))


class _Reading:
    def __init__(self, table: Table, names: Names, units: str, sized: set[Member | None]) -> None:
        self._table, self._names, self._spec_unit, self._sized = table, names, units, sized
        self._numbers, self._units = dict(table.numbers), dict(table.units)
        self.remarks: list[str] = []
        self.withheld: list[Withheld] = []

    def tables(self) -> list[Table]:
        table, numbers = self._table, self._numbers
        relative = [name for name in RELATIVE if name in numbers]
        if table.extra_features or not (relative or table.diameters or table.characteristic):
            return [table]
        for name in relative:
            numbers[RELATIVE[name][0]] = np.full(len(table.rows), np.nan)
            self._units[RELATIVE[name][0]] = self._units.get(name, self._spec_unit)
        for name in numbers.keys() & {"size", "value", "conforms", "uncertainty"}:
            numbers[name] = numbers[name].copy()
        words: dict[str, int] = {}
        codes = np.zeros(len(table.rows), np.intp)
        for member, word, rows in self._groups():
            if member:
                self._complete_row(member, rows, relative)
                word = word and self._value(member, word, rows)
            codes[rows] = words.setdefault(word, len(words))
        for name in (*relative, "nominal", "size0"):
            numbers.pop(name, None)
        asked = table.characteristic and Labels(codes, tuple(words))
        table = evolve(table, numbers=numbers, units=self._units, characteristic=asked)
        return gathered(table, self._names, self._spec_unit, self.withheld) if asked else [table]

    def _groups(self) -> Iterator[tuple[Member | None, str, Ints]]:
        table = self._table
        asked = table.characteristic or Labels.constant("", len(table.rows))
        keys = (table.feature.codes if table.feature else 0) * len(asked.names) + asked.codes
        order = keys.argsort(kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            feature, word = divmod(int(keys[rows[0]]), len(asked.names))
            yield self._names.member_of(table.feature, feature), asked.names[word], rows

    def _error(self, rows: Ints, cause: str) -> DataError:
        return DataError(f"{self._table.source}, row {self._table.rows[rows[0]]}: {cause}")

    def _withhold(self, rows: Ints, why: str, *about: str) -> None:
        mask = np.zeros(len(self._table.rows), bool)
        mask[rows] = True
        self.withheld += withheld_rows(self._table, mask, why, *about)

    def _scale(self, source: str | None, target: str) -> float:
        """From a column's unit, or else the spec's, to another column's."""
        units = (self._units.get(name or "", self._spec_unit) for name in (source, target))
        return MILLIMETRES[next(units)] / MILLIMETRES[next(units)]

    def _add(self, name: str, rows: Ints, drawn: float | None, angle: bool = False) -> None:
        """A deviation is from the row's own nominal, or else from the spec's."""
        whole, base = RELATIVE[name]
        deviation = self._numbers[name][rows]
        nominal = np.full(len(rows), np.nan if drawn is None else drawn)
        nominal *= 1 if angle else self._scale(None, name)
        if base in self._numbers:
            own = self._numbers[base][rows] * (1 if angle else self._scale(base, name))
            nominal = np.where(np.isnan(own), nominal, own)
        if (lacking := np.isnan(nominal) & ~np.isnan(deviation)).any():
            raise self._error(
                rows[lacking], "has a deviation, and no nominal here or in the spec to add it to"
            )
        self._numbers[whole][rows] = (nominal + deviation).round(12)

    def _complete_row(self, member: Member, rows: Ints, relative: list[str]) -> None:
        for name in relative:
            if name == "dsize":
                own = [s.size for s in self._names.subjects(member) if s.size]
                drawn = next((_nominal(s) for s in own if s.quantity == member.quantity), None)
                self._add(name, rows, drawn, member.angular)
            elif name != "deviation":
                self._add(name, rows, _drawn_at(member, name[1]))
            elif not self._table.characteristic and member.nominal_size:
                size = self._numbers["size"][rows] * self._scale("size", "")
                off = np.abs(self._numbers[name][rows] * self._scale(name, "")) > 1e-3
                why = "the size is the nominal, yet has a deviation; name its column `nominal`"
                self._withhold(rows[off & (np.abs(size - member.nominal_size) < 1e-9)], why)
        if self._table.diameters and is_radius(member.feature):
            self._numbers["size"][rows] /= 2

    def _value(self, member: Member, word: str, rows: Ints) -> str:
        """Fills in the rows' values, and gives the characteristic that they are of."""
        numbers, short = self._numbers, word.lower()
        if short in AXES:
            if "deviation" in numbers:
                self._add("deviation", rows, _drawn_at(member, short), AXES[short] == "pa")
            return word
        factor = 1.0
        if word == UNSAID:
            word = self._names.label(member, self._meant(member, rows))
        elif short in _DIAMETERS:
            word, factor = "size", 0.5 if is_radius(member.feature) else 1.0
        elif short in _RADII:
            word = "radius"
            has_radius = any(size.quantity == "radius" for size in member.feature.sizes)
            if not (has_radius or is_radius(member.feature)) and member.feature.of_size:
                word, factor = "size", 2.0
        try:
            subjects, chosen = self._names.requirements(member, word)
        except Unmatched:
            return word
        subject = subjects[chosen or 0]
        if "deviation" in numbers and (size := subject.size):
            drawn = _nominal(size) if chosen is not None or len(subjects) == 1 else None
            drawn = drawn and drawn / factor
            self._add("deviation", rows, drawn, size.angular)
        elif "deviation" in numbers:
            numbers["value"][rows] = self._zone(subject, word, rows)
        elif subject.characteristic in PROFILE and (negative := numbers["value"][rows] < 0).any():
            why = "a negative profile shows that the column is signed; name it `deviation`"
            share = numbers["value"][rows] * self._scale("value", "") / _tolerance(subject)
            self._withhold(rows[negative | ((share > 0.5) & (share <= 1))], why, member.name, word)
        if factor != 1:
            for name in numbers.keys() & {"value", "uncertainty"}:
                numbers[name][rows] *= factor
        gauged = subject.size and subject.size.quantity == member.quantity
        if gauged and "conforms" in numbers and member in self._sized:  # an OK must not hide a size
            unsized = np.isnan(numbers["size"][rows]) if "size" in numbers else True
            numbers["conforms"][rows[(numbers["conforms"][rows] == 1) & unsized]] = np.nan
        return word

    def _meant(self, member: Member, rows: Ints) -> Subject:
        """The requirement that a value or an answer is about, when it names only the feature."""
        own = self._names.subjects(member)
        own = [subject for subject in own if not (subject.general and subject.frame)] or own
        if len(own) == 1:
            return own[0]
        main = (
            "pitch" if any(s.size and s.size.quantity == "pitch" for s in own) else member.quantity
        )
        sizes = [subject for subject in own if subject.size and subject.size.quantity == main]
        values = self._numbers["value"][rows] * self._scale("value", "")
        if "deviation" in self._numbers and "nominal" in self._numbers:
            values = self._numbers["nominal"][rows] * self._scale("nominal", "")
        given = values[~np.isnan(values)]
        if len(sizes) == 1 and (size := sizes[0].size):
            drawn = float(size.nominal or size.upper or size.lower or 0)
            near = len(given) and abs(np.median(given) - drawn) < drawn / 10
            if (near and main != "pitch") or not (len(given) or "deviation" in self._numbers):
                self.remarks.append(
                    f"{self._table.source}: what is given for {member.name} is taken as its {main}"
                    + " diameter" * (main == "pitch")
                )
                return sizes[0]
        has = ", ".join(dict.fromkeys(subject.characteristic for subject in own)) or "none"
        raise self._error(
            rows,
            f"does not say what was measured on {member.name}, which has {has}; "
            "add a 'characteristic' column, or name it in the header",
        )

    def _zone(self, subject: Subject, word: str, rows: Ints) -> Floats:
        """The zone that deviations need. A profile's may be signed, and so only half of it."""
        found = self._numbers["deviation"][rows]

        def withhold(where: Mask, why: str) -> None:
            self._withhold(rows[where], why, subject.feature, word)

        if "nominal" in self._numbers:
            offset = np.nan_to_num(self._numbers["nominal"][rows]) != 0
            withhold(
                offset, "a deviation from a nominal that is not 0 is no zone; give the `value`"
            )
        if not (frame := subject.frame) or frame.characteristic not in PROFILE:
            return found
        if (found < 0).any() or self._signed():
            if frame.zone.mark("U", "UZ", "OZ"):
                withhold(
                    ~np.isnan(found),
                    "a signed deviation does not place it in an unequal zone; give the `value`",
                )
            self.remarks.append(
                f"{self._table.source}: a signed profile deviation needs a zone of twice its size"
            )
            return 2 * np.abs(found)
        share = found * self._scale("deviation", "") / _tolerance(subject)
        why = "this deviation fits if it is the zone's width, and not if it is from the nominal"
        withhold(
            (share > 0.5 + 1e-9) & (share <= 1 + 1e-9),
            f"{why}; name the column `value` if it is the width",
        )
        return found

    def _signed(self) -> bool:
        asked = self._table.characteristic or Labels.constant("", len(self._table.rows))
        profile = [characteristic_named(name) in PROFILE for name in asked.names]
        return bool((self._numbers["deviation"][np.array(profile)[asked.codes]] < 0).any())


def _tolerance(subject: Subject) -> float:
    return float((subject.frame and subject.frame.tolerance) or np.inf)


def _nominal(size: Size) -> float | None:
    """A `MAX` or a `MIN` has none."""
    if size.nominal is None or size.lower is None or size.upper is None:
        return None
    return float(size.nominal)


def _drawn_at(member: Member, axis: str) -> float | None:
    return float(member.origin["xyz".index(axis)]) if member.located and axis in "xyz" else None
