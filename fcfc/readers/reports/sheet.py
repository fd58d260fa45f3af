"""A filled first-article or inspection sheet: a row for each characteristic, with its results."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from attrs import evolve

from fcfc.errors import ReadError
from fcfc.readers import limits
from fcfc.readers.grids.file import File
from fcfc.readers.grids.sheets import Row, Sheet
from fcfc.readers.measurements.vocabulary import LOOKALIKES
from fcfc.readers.reports.cells import Cells, not_understood, number, place_of
from fcfc.readers.reports.joining import join_by_feature
from fcfc.readers.reports.limit_columns import LIMIT_ROLES, signed_heading
from fcfc.readers.reports.neutral import Inspection
from fcfc.readers.reports.sheet_rows import records_of
from fcfc.readers.reports.words import particular, particulars, unit_of, verdict_of
from fcfc.records import Record
from fcfc.syntax.wording import joined

_ROLES = {
    "key": r"(balloon|bubble|char|item|dim) ?(no|nr|num(ber)?|id|#)?|no|nr|#|features"
    r"|characteristic (no|number|id|#)",
    "requirement": r"(drawing |design )?(requirements?|spec(ification)?s?|call ?outs?)|anforderung",
    "description": r"description|characteristics?|dimensions?|merkmal|type|feature",
    **LIMIT_ROLES,
    "result": r"((inspection|measure(d|ment)|actual|supplier|test) )*(results?|actuals?|measured"
    r"|meas|measurements?|readings?|values?|ist(wert)?)( ?#? ?\d+)?",
    "sample": r"(part|sample|piece|pc|cavity|s/?n|serial) ?(no ?|#)?[a-z-]{0,4}\d[\w-]*",
    "verdict": r"pass ?/ ?fail|ok ?/ ?n(ot )?ok|ok|status|verdict"
    r"|accept(ed| ?/ ?reject)?|conforms?",
    "bonus": r"bonus( tol\w*)?",
    "unit": r"units?( of measure)?|uom",
    "count": r"qty|quantity|places",
    "serial": r"serial( no| number)?|s/?n|part",
    "nonconformance": r"non-? ?conformance.*|ncr?( no| number|#)?",
}
_HARMLESS = re.compile(
    r".*(location|designator|tool|comment|remark|note|method|ga(u)?ge|equipment|instrument).*"
    r"|zone|sheet|page|ref\w*|class\w*|inspect(or|ed by)|date|initials|dev(iation)?|description"
    r"|mean|average|range|[cp]pk?|operation"
).fullmatch
_OF_TABLES = frozenset({"feature", "x", "y", "z", "axis"})
_SIGNED_OFF = re.compile(r"(?i)signature|(prepared|approved|inspected|reviewed) by")
_REQUIRING = ("requirement", *LIMIT_ROLES)
_NAMING = ("key", "serial")
_HEADED_UNIT = re.compile(r"(?i)[(\[](mm|in|inch|inches|[uµμ]m|microns?|thou|mils?|%)[)\]]")


class _Layout(NamedTuple):
    start: int  # the header's index among the rows
    header: list[str]  # each column's role
    parts: dict[str, str]  # by the role of each column of results, the part that it names


def is_filled(file: File) -> bool:
    """Whether it has both requirements and results, unlike a list or a table of measurements."""
    try:
        sheets = file.sheets
    except ReadError:
        return False
    return any(
        cell and column in layout.parts
        for sheet in sheets
        if (layout := _layout(sheet))
        for row in sheet.rows[layout.start + 1 :]
        if not _is_foot(row, layout)
        for column, cell in zip(layout.header, row.cells, strict=False)
    )


def _role(name: str) -> str:
    return next((role for role, each in _ROLES.items() if re.fullmatch(each, name)), name)


def _layout(sheet: Sheet) -> _Layout | None:
    for start, row in enumerate(sheet.rows[: limits.TITLE_ROWS]):
        names = [signed_heading(cell) for cell in row.cells]
        roles = [_role(name) for name in names]
        if "key" not in roles and "description" in roles and "requirement" in roles:
            roles[roles.index("description")] = "key" if "feature" not in names else "description"
        required = {"requirement", "plus", "upper", "tolerance"} & set(roles)
        tabular = _OF_TABLES & set(names) and not ("requirement" in roles and "x" not in names)
        if "key" not in roles or not required or tabular:
            continue
        if parts := _result_columns(row.cells, names, roles):
            return _Layout(start, roles, parts)
    return None


def _result_columns(cells: Sequence[str], names: list[str], roles: list[str]) -> dict[str, str]:
    """Gives each column of results a role of its own in `roles`, and finds its part's name."""
    columns = [
        n for n, role in enumerate(roles) if role in ("result", "sample") or role.isdecimal()
    ]
    verdicts = [n for n in columns if names[n] in ("result", "results")]
    if len(columns) > 1 and verdicts and "verdict" not in roles:  # `Measured`, and then `Result`
        roles[verdicts[-1]] = "verdict"
        columns.remove(verdicts[-1])
    parts = {}
    for n in columns:
        named = len(columns) > 1 or roles[n] == "sample"
        roles[n] = f"result {n}"
        parts[roles[n]] = re.sub(r"(?i)^part\s+", "", cells[n]) if named else ""
    if len(set(parts.values())) < len(parts):
        return {role: str(n) for n, role in enumerate(parts, 1)}
    return parts


def _is_foot(row: Row, layout: _Layout) -> bool:
    """Where the sheet is signed. A characteristic's row may also say who inspected it."""
    if not any(map(_SIGNED_OFF.search, row.cells)) or number(row.cells[0]) is not None:
        return False
    first, own = next(filter(None, row.cells)), zip(layout.header, row.cells, strict=False)
    if _SIGNED_OFF.search(first) or particular(first) or first.endswith(":"):
        return True
    return not any(cell and role in _REQUIRING for role, cell in own)


def read_sheet(file: File) -> Inspection:
    found = Inspection()
    for sheet in file.sheets:
        if not (layout := _layout(sheet)):
            for row in sheet.rows[: limits.TITLE_ROWS]:
                found.about = particulars(row.cells) | found.about
        elif sheet.hidden:
            found.unread.append((f"sheet {sheet.name}", "the whole sheet, which is hidden"))
        else:
            _read_rows(sheet, layout, found)
    filled = {r.part for r in found.records if r.value is not None or r.verdict or r.doubt}
    records = [record for record in found.records if record.part in filled or not filled]
    return evolve(found, records=join_by_feature(records))


def _read_rows(sheet: Sheet, layout: _Layout, found: Inspection) -> None:
    head, key = sheet.rows[layout.start].cells, ""
    units = [unit_of(each[1]) if (each := _HEADED_UNIT.search(cell)) else "" for cell in head]
    stated = next((unit for unit in units if unit in ("mm", "in")), "")
    for index, row in enumerate(sheet.rows):
        place = place_of(sheet, row)
        if index < layout.start or _is_foot(row, layout):
            below = sheet.rows[index + 1].cells if index + 1 < layout.start else ()
            found.about |= _particulars(row.cells, below)
            found.texts.append((" ".join(row.cells), place))
            continue
        if row.cells == head:
            continue
        found.texts.append(("\n".join(row.cells), place))
        cells = _cells(row, layout)
        if not any(map(cells.text, ("requirement", "nominal", "upper", "plus", *layout.parts))):
            if sum(map(bool, row.cells)) > 1 or verdict_of(cells.text("verdict")) == "fail":
                found.unread.append((place, not_understood(*row.cells)))
            continue
        key = cells.text("key") or key or place
        headed = _common_unit(cells, row, layout, units) or stated
        unit = unit_of(cells.text("unit")) or headed or found.unit
        base = Record(place=place, name=key, feature=key, unit=unit)
        serial = cells.text("serial") or found.about.get("serial", "")
        parts = {column: part or serial for column, part in layout.parts.items()}
        found.records += records_of(base, cells, parts)


def _cells(row: Row, layout: _Layout) -> Cells:
    """With full-width figures as plain ones. Names stay as they were typed."""
    names = [column for column, role in enumerate(layout.header) if role in _NAMING]
    plain = [cell if n in names else cell.translate(LOOKALIKES) for n, cell in enumerate(row.cells)]
    return Cells(layout.header, plain, _HARMLESS)


def _common_unit(cells: Cells, row: Row, layout: _Layout, units: Sequence[str]) -> str:
    """The unit that heads all of a row's figures. A bare heading may go with mm or inches."""
    columns = zip(layout.header, row.cells, units, strict=False)
    used = {unit for role, cell, unit in columns if cell and role in (*_REQUIRING, *layout.parts)}
    if len(used) == 1:
        return used.pop()
    if used not in ({"", "mm"}, {"", "in"}):
        named = joined(sorted(unit or "none" for unit in used))
        cells.distrust(f"its columns are headed with different units: {named}")
    return ""


def _particulars(cells: Sequence[str], below: Sequence[str]) -> dict[str, str]:
    """A form has its values under their labels, or beside them."""
    numbered = sum(bool(re.match(r"\d+\w?\. \D+$", cell)) for cell in cells)
    if numbered < 2 or numbered < sum(map(bool, cells)):
        return particulars(cells)
    return {k: v for pair in zip(cells, below, strict=False) for k, v in particulars(pair).items()}
