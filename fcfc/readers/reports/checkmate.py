"""A CheckMate capability workbook: a row for each characteristic and a column for each part."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from attrs import evolve

from fcfc.readers.grids.file import File
from fcfc.readers.reports.cells import Cells, heading, number, real, rows_of
from fcfc.readers.reports.joining import NO_NOMINAL, join_by_feature, toleranced
from fcfc.readers.reports.neutral import Inspection
from fcfc.readers.reports.words import datums_in, kind_of, particulars
from fcfc.records import Record, Verdict
from fcfc.standards.characteristics import Characteristic

_STATISTICS = re.compile(
    r"x ?bar|max(imum)?|min(imum)?|[pc]p[kul]?|range|(std )?(dev|sigma)\w*|number of samples"
).fullmatch
_COLUMNS = {"features", "specification", "nominal", "samples in tol"}
_COLUMNS |= {"upper tolerance", "lower tolerance"}
_MMC = "é"  # in the symbol font


def read_checkmate(file: File) -> Inspection:
    found = Inspection()
    header: list[str] = []
    parts: dict[str, str] = {}
    accepted: dict[str, Decimal | None] = {}  # by a row's place, how many parts are in tolerance
    feature = ""
    for place, row in rows_of(file):
        if heading(row.cells[0]) == "features":
            header, parts = _header(row.cells)
        elif not header or (not row.cells[0] and not any(map(number, row.cells))):
            found.about |= particulars(row.cells)
            if date := re.search(r"\d{4}-\d\d-\d\d", " ".join(row.cells)):
                found.about["date"] = date[0]
        elif not any(row.cells[1:]):
            feature = row.cells[0]
        else:
            cells = Cells(header, row.cells, _STATISTICS)
            accepted[place] = cells.number("samples in tol")
            found.records += _records(place, cells, feature, parts, found.unit)
    rows: dict[str, list[Record]] = defaultdict(list)
    for record in join_by_feature(found.records):
        rows[record.place].append(record)
    found.records = []
    for place, own in rows.items():
        sided = _with_side(own, accepted[place], found.remarks)
        found.records += _with_verdicts(sided, accepted[place])
    return found


def _header(cells: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The headings, and by heading the part whose values a column holds."""
    header, parts = [heading(cell) for cell in cells], dict[str, str]()
    for column, name in enumerate(header):
        if name and name not in _COLUMNS and not _STATISTICS(name):
            header[column] = f"value {len(parts) + 1}"
            repeated = cells[column] in parts.values()
            parts[header[column]] = f"{cells[column]} ({column})" if repeated else cells[column]
    return header, parts


def _records(
    place: str, cells: Cells, feature: str, parts: dict[str, str], unit: str
) -> Iterator[Record]:
    name, written = cells.text("features"), cells.text("specification")
    kind = kind_of(name) or "size"
    record = Record(
        place=place,
        name=feature or name,
        kind=kind,
        feature=feature,
        balloons=(name,),
        unit=unit,
        nominal=cells.number("nominal"),
        internal=True if re.search("HOLE|BORE|SLOT", feature.upper()) else None,
    )
    if isinstance(kind, Characteristic):
        _, zone, *datums = (written.strip("[]") + "|").split("|")
        record = evolve(
            record,
            material="M" if _MMC in zone else None,
            datums=datums_in(" ".join(datums).replace(_MMC, "(M)")),
        )
    record = toleranced(record, cells.number("lower tolerance"), cells.number("upper tolerance"))
    if record.nominal is None and record.has_limits and not isinstance(kind, Characteristic):
        record = evolve(record, doubt_of_limits=NO_NOMINAL)
    texts = {part: cells.text(column) for column, part in parts.items()}
    doubt = cells.doubt()
    for part, text in texts.items():
        garbled = f"'{text[:40]}' is no number" if text and number(text) is None else None
        yield evolve(record, part=part, value=real(number(text)), doubt=doubt or garbled)


def _is_within(record: Record, internal: bool) -> bool:
    """Whether its value is in tolerance, if its feature is a hole or if it is a shaft."""
    with_bonus = evolve(record, bonus=record.bonus_from_size(internal))
    return record.value is not None and not with_bonus.failing


def _passing(row: list[Record], internal: bool) -> int:
    return sum(_is_within(record, internal) for record in row)


def _with_side(row: list[Record], accepted: Decimal | None, remarks: list[str]) -> list[Record]:
    """Whether a feature is a hole, if only one side's bonus gives the count in tolerance."""
    size = row[0].size
    sides = [internal for internal in (True, False) if _passing(row, internal) == accepted]
    if not size or size.internal is not None or len(sides) != 1:
        return row
    what = "a hole" if sides[0] else "a shaft"
    remarks.append(f"{size.name} is read as {what}: only so are {accepted} in tolerance")
    return [evolve(r, size=r.size and evolve(r.size, internal=sides[0])) for r in row]


def _with_verdicts(row: list[Record], accepted: Decimal | None) -> list[Record]:
    """The file only counts the parts in tolerance, which gives verdicts if it is all or none."""
    if accepted is None:
        return row
    if accepted not in (0, sum(record.value is not None for record in row)):
        return _held_to_count(row, accepted)
    verdict: Verdict = "pass" if accepted else "fail"
    return [r if r.value is None else evolve(r, verdict=verdict) for r in row]


def _held_to_count(row: list[Record], accepted: Decimal) -> list[Record]:
    """Too low a count puts every pass in doubt, and too high a one every failure."""
    size = row[0].size
    sides = [size.internal] if size and size.internal is not None else [True, False]
    counts = [_passing(row, side) for side in sides]
    if row[0].doubt_of_limits or min(counts) <= accepted <= max(counts):
        return row
    why = f"the file counts {accepted} in tolerance, and its values give {min(counts)}"
    too_low = accepted < min(counts)
    return [
        evolve(record, doubt=record.doubt or why)
        if any(_is_within(record, side) == too_low for side in sides)
        else record
        for record in row
    ]
