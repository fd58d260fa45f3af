"""What only the spec can say of a table's names: its `ID` column, and its unexplained headers."""

import re
from collections.abc import Iterator

import numpy as np
from attrs import evolve

from fcfc.check.partition.names import Names, Unmatched, characteristic_named
from fcfc.errors import DataError
from fcfc.measurements import UNSAID, Labels, Measurements, Table, Withheld
from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.measurements.vocabulary import is_harmless
from fcfc.syntax.wording import listed

_DEVIATION = re.compile(r"(?i)(?:^|[\s_.-]+)dev(?:iation)?$")
_SAYS_NOTHING = re.compile(r"(?i)|actual|measured|value|result|gauge|gage|\(?[⌀Ø]?[\d.,]+ ?±.*")


def named(data: Measurements, names: Names) -> Measurements:
    """With each key taken for what it is, and each open column bound or else withheld."""
    tables: list[Table] = []
    remarks: list[str] = []
    columns: dict[str, list[Entry[int]]] = {}
    harmless: set[int] = set()
    ledger = Ledger[int](lambda name: is_harmless(name) or _is_characteristic(name))
    for index, table in enumerate(data.tables):
        table = _keyed(table, names, remarks)
        if table.heading is None:
            tables.append(table)
        elif "size" in table.numbers:
            tables.append(_of_size(table, table.heading, names))
        else:
            columns.setdefault(table.source, []).append(Entry(index, table.heading))
            bound, whole = _bound(table, table.heading, names)
            tables += bound
            if whole:
                ledger.use(index)
            elif not bound and _is_characteristic(table.heading):
                remarks.append(f"{table.source}: the spec asks for no {table.heading!r}")
            elif not bound and table.heading and is_harmless(table.heading):
                harmless.add(index)
    withheld = []
    for source, entries in columns.items():
        if unused := [repr(each.name) for each in entries if each.key in harmless]:
            remarks.append(f"{source}: columns not used: {listed(unused)}")
        unread = listed([repr(entry.name) for entry in ledger.unread(entries)])
        if not any(table.source == source for table in tables):
            raise DataError(
                f"{source}: no measured column among {listed([repr(e.name) for e in entries])}; "
                f"the spec has {listed([member.name for member in names.members])}"
            )
        if unread:
            why = f"{source}: column {unread} may bear on the results, and is not understood"
            withheld.append(Withheld(f"{why}; map it to a column, or to nothing", source=source))
    return evolve(data, tables=tuple(tables)) + Measurements(
        remarks=tuple(remarks), withheld=tuple(withheld)
    )


def _is_characteristic(heading: str) -> bool:
    """One that the spec does not ask for is harmless."""
    return heading.replace(" ", "").isalpha() and characteristic_named(heading) is not None


def _of_size(table: Table, heading: str, names: Names) -> Table:
    """`Width` or `Radius` may be a feature's name, and then holds its size as drawn."""
    if table.feature or not names.family(heading):
        return table
    size = table.numbers["size"] / (2 if heading.lower() == "radius" else 1)
    return evolve(table, feature=_all(table, heading), numbers={"size": size}, diameters=False)


def _all(table: Table, name: str) -> Labels:
    return Labels.constant(name, len(table.rows))


def _keyed(table: Table, names: Names, remarks: list[str]) -> Table:
    if not (key := table.key):
        return table
    table, labels = evolve(table, key=None), key.labels
    fits = [bool(names.family(name)) for name in labels.names]
    # In a table with a column for each dimension, the rows are parts whatever their numbers.
    wide = table.heading is not None and any(_splits(table.heading, names))
    if table.feature:
        known = all(names.family(name) for name in table.feature.names)
        features = key.balloon and all(fits) and not known
    else:
        features = key.balloon or all(fits) or (any(fits) and len(names.members) > 1)
    if features and not wide:
        return evolve(table, feature=labels)
    points = "x" in table.numbers and not table.numbers.keys() & {"size", "value"}
    if table.part or key.balloon or points or not (wide or _repeats(table)):
        return table
    if "" in labels.names:
        row = table.rows[labels.codes == labels.names.index("")][0]
        raise DataError(f"{table.source}, row {row}: column {key.header!r} names no part")
    remarks.append(f"{table.source}: {key.header!r} is taken to name the part")
    return evolve(table, part=labels)


def _repeats(table: Table) -> bool:
    """Whether something is measured twice. If not, `ID` may only count the rows of one part."""
    columns = [labels.codes for labels in (table.feature, table.characteristic) if labels]
    distinct = np.unique(np.stack(columns), axis=1).shape[1] if columns else 1
    return distinct < len(table.rows)


def _splits(heading: str, names: Names) -> Iterator[tuple[str, str]]:
    """As a feature of the spec and what follows it, the longest name first."""
    cuts = [cut.span() for cut in re.finditer(r"[\s_.:/-]+|$", heading)]
    for start, end in reversed(cuts):
        if len(names.family(heading[:start])) == 1:
            yield heading[:start], heading[end:]


def _bound(table: Table, heading: str, names: Names) -> tuple[list[Table], bool]:
    """The rows of an open column that the spec explains, and whether that is all of them."""
    filled = ~np.isnan(table.numbers["value"]) | ~np.isnan(table.numbers["conforms"])
    if not names.family(heading) and (relative := _DEVIATION.search(heading)):
        heading = heading[: relative.start()]
        numbers = {"deviation": table.numbers["value"], "conforms": table.numbers["conforms"]}
        units = {"deviation": table.units["value"]} if table.units else {}
        table = evolve(table, numbers=numbers, units=units)
    table = evolve(table, heading=None)
    if table.feature:
        fits = np.array([_asks(names, name, heading) for name in table.feature.names])
        keep = fits[table.feature.codes] & filled
        found = evolve(table, characteristic=_all(table, heading)).where(keep)
        return [found] if keep.any() else [], bool((keep == filled).all())
    only = [(names.members[0].name, heading)] if len(names.members) == 1 else []
    for feature, rest in (*_splits(heading, names), *only):
        word = UNSAID if _SAYS_NOTHING.fullmatch(rest) else rest
        if word == UNSAID or _asks(names, feature, word):
            return [
                evolve(table, feature=_all(table, feature), characteristic=_all(table, word))
            ], True
    return [], False


def _asks(names: Names, feature: str, word: str) -> bool:
    """Strictly: a `length` or a `radius` beside a hole's diameter is not that diameter."""
    try:
        member = names.member(feature)
        subject = names.requirements(member, word)[0][0]
    except Unmatched:
        return False
    exact = not subject.size or subject.size.quantity == word.lower()
    return (
        exact or word.lower() in ("size", "diameter", "dia", "ø", "⌀") or not member.feature.of_size
    )
