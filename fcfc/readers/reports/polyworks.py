"""A PolyWorks feature table: a row for each control of each feature."""

import re

from attrs import evolve

from fcfc.readers.grids.file import File
from fcfc.readers.grids.sheets import Row
from fcfc.readers.reports.cells import (
    Cells,
    deviations,
    heading,
    not_understood,
    number,
    real,
    rows_of,
)
from fcfc.readers.reports.joining import join_by_feature, toleranced
from fcfc.readers.reports.neutral import Inspection
from fcfc.readers.reports.words import (
    MODIFIERS,
    balloons_in,
    datums_in,
    kind_of,
    particulars,
    verdict_of,
)
from fcfc.records import Record
from fcfc.standards.characteristics import Characteristic

_HARMLESS = frozenset({"out tol"})
#: A zone or datums after a control's words. X, Y and Z are axes, and belong to the words.
_AFTER_KIND = re.compile(r"(?<=\w{5}) (?![A-Z][a-z])[A-W⌀Ø\d].*(?<![a-z])$")
#: The kind in words, the zone, its modifier, and what must be datums.
_FRAME = re.compile(
    r"[^\W\d]{2,}+(?: (?:a|(?![ML]MC)[^\W\d]{2,}+))*+(?: ?S?[⌀Ø]? ?[\d.,]++)?"
    r" ?(Ⓜ|Ⓛ|\([ML]\)|[ML]MC)? ?(.*)"
)


def read_polyworks(file: File) -> Inspection:
    found = Inspection()
    name, serials = "", set[str]()
    header: list[str] = []
    for place, row in rows_of(file):
        cells = Cells(header, row.cells, _HARMLESS)
        figures, about = cells.text("meas", "tol", "nom", "test"), particulars(row.cells)
        if {"control", "meas"} <= set(headings := [heading(cell) for cell in row.cells]):
            header = headings
        elif cells.text("control") and figures:
            name = cells.text("name", "object name") or name or place
            record = _record(place, cells, name, found.unit)
            found.records.append(evolve(record, part=found.about.get("serial", "")))
        elif (figures and not about) or (header and _may_be_result(row, cells)):
            found.unread.append((place, not_understood(*row.cells)))
        else:
            found.about |= about
            serials.add(found.about.get("serial", ""))
    return evolve(found, records=join_by_feature(_of_parts(found.records, serials - {""})))


def _may_be_result(row: Row, cells: Cells) -> bool:
    return sum(map(bool, row.cells)) > 2 or bool(kind_of(cells.text("control")))


def _of_parts(records: list[Record], serials: set[str]) -> list[Record]:
    """Several serial numbers must each head their own table. A lone one may stand anywhere."""
    if len(serials) == 1:
        return [evolve(record, part=min(serials)) for record in records]
    if not serials or all(record.part for record in records):
        return records
    why = "the file does not show which serial number it belongs to: give each report a file"
    return [evolve(record, doubt=record.doubt or why) for record in records]


def _record(place: str, cells: Cells, name: str, unit: str) -> Record:
    control, tolerance = cells.text("control")[:200], cells.text("tol")
    kind = kind_of(_AFTER_KIND.sub("", control)) or "size"
    value, nominal, deviation = map(cells.number, ("meas", "nom", "dev"))
    if nominal is None and value is not None and deviation is not None:
        nominal = value - deviation
    record = Record(
        place=place,
        name=name,
        kind=kind,
        feature=name,
        balloons=tuple(filter(None, [cells.text("char no")])) + balloons_in(name),
        unit=unit,
        value=cells.measured("meas"),
        verdict=verdict_of(test := cells.text("test")),
        nominal=nominal,
    )
    if test and not record.verdict:
        cells.distrust(f"its test is {not_understood(test)}")
    if isinstance(kind, Characteristic) and not re.search("[±/]", tolerance):
        record, minus, plus = _as_frame(record, cells, control), None, number(tolerance)
    else:
        minus, plus = deviations(tolerance)
    if tolerance and plus is None:
        cells.distrust(f"its tolerance is {not_understood(tolerance)}")
    if nominal is None and not isinstance(kind, Characteristic) and tolerance:
        minus = plus = None
        cells.distrust("it has a tolerance, and neither a nominal nor a deviation")
    return evolve(toleranced(record, minus, plus), doubt=cells.doubt())


def _as_frame(record: Record, cells: Cells, control: str) -> Record:
    frame = _FRAME.fullmatch(control)
    modifier, rest = frame.groups("") if frame else ("", control)
    if rest and not datums_in(rest):
        cells.distrust(f"its control has {not_understood(rest)}")
    bonus = real(cells.number("bonus"))
    return evolve(record, material=MODIFIERS.get(modifier), datums=datums_in(rest), bonus=bonus)
