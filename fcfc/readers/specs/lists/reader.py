"""Characteristic lists: a spreadsheet with a balloon number and a callout on each row."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.grids.sheets import Numeric, Row, column_letters
from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.reports.limit_columns import columns_of_limits, with_limits
from fcfc.readers.reports.words import unit_of
from fcfc.readers.source import Source
from fcfc.readers.specs import pasted, title_block
from fcfc.readers.specs.listing import Listing, Names, starts_frame
from fcfc.readers.specs.lists.layout import MAX_CELL, Layout, cell_of, is_evidence, layout_of
from fcfc.readers.specs.lists.split_callouts import join_callout

MAX_ROWS = 100_000
_COUNT = r"qty|quantity|count|places"
_UNITS = r"units?( of measure)?|uom"
_DATUMS = r"datums?( ref(erence)?s?)?|drf"
#: Columns that say where, how, by whom and with what result a requirement is inspected.
_HARMLESS = re.compile(
    r"(?i)zone|sheet|page|view|locat|grid|\bref|\brev|name|feature|descr|charac|merkmal|type|class"
    r"|designat|critical|\bkey|method|gau?ge|tool|equip|instrum|freq|sampl|operat|process|inspect"
    r"|date|sign|result|actual|measur|\bpart|serial|status|pass|\bok\b|accept|conform|remark"
    r"|comment|note|balloon|bubble|item|\b(no|nr|id)\b|#"
)
_LIMITS = re.compile(r"(?i)\btol|limit|upper|lower|\b(min|max|fit|[ul][st]l)\b|[+±]")
_DEMANDING = re.compile(rf"[±ⓂⓁⒺ{pasted.SYMBOLS}]|\+/-|\b[ML]MC\b|\+[\d.,]+/[-+0]|\b0/-[\d.,]")
_GAUGE = re.compile(r"(?i)gau?ge|equip|instrum")
_ROUGHNESS_UNITS = {"mm": ("um",), "in": ("µin", "μin", "uin")}  # by the spec's unit
_OTHER_LENGTHS = ("um", "µin", "μin", "uin", "nm", "cm", "m", "mil", "mils", "thou", "ft")
_UNIT_IN_TITLE = re.compile(r"(?i)\bunits?\W+(\w+)\W*$")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]")
_Place = tuple[int, int]  # a row and a column


class _Callout(NamedTuple):
    row: int
    origin: str
    balloon: str
    lines: list[str]
    quantity: str  # as its column has it


def read_list(file: File) -> Source:
    name = file.name
    listing, layouts = Listing(name), []
    for sheet in file.sheets:
        if len(sheet.rows) > MAX_ROWS:
            raise ReadError(f"{sheet.source}: a characteristic list may have {MAX_ROWS:,} rows")
        for remark in sheet.remarks:
            listing.remark(remark)
        if (layout := layout_of(sheet)) and sheet.hidden:
            listing.omit(f"sheet {sheet.name}", "the whole sheet, which is hidden")
        elif layout:
            layouts.append(layout)
        elif sheet.rows:
            listing.pass_over(f"sheet {sheet.name}", "it has no column of callouts")
    if not layouts:
        raise ReadError(
            f"{name}: has no column of callouts, so it is not a characteristic list; "
            "if it holds measurements, give the spec first"
        )
    texts = [
        (separator.join(row.cells), layout.origin(row))
        for layout in layouts
        for rows, separator in ((layout.titles, " "), (layout.rows, "\n"))
        for row in rows
    ]
    units = _units(layouts, name)
    by_decimals = title_block.write_settings(listing, texts, units)
    names = Names()
    for layout in layouts:
        _omit_titles(listing, layout)
        _write(listing, names, _callouts(listing, layout, units or "mm", by_decimals))
    if not names:
        raise ReadError(f"{name}: its column of callouts holds no size and no frame")
    return listing.source()


def _units(layouts: list[Layout], name: str) -> str | None:
    """The one unit that titles, headers and rows name."""
    words: list[str] = []
    for layout in layouts:
        titles = (" ".join(row.cells) for row in layout.titles)
        stated = [word for title in titles for word in _UNIT_IN_TITLE.findall(title)]
        for column in (layout.callout, *columns_of_limits(layout.header).values()):
            stated += _BRACKETED.findall(layout.heading(column))
        if other := next(filter(_is_other_length, stated), None):
            raise ReadError(f"{layout.sheet.source}: is in {other}; convert it to mm or inches")
        words += stated + _BRACKETED.findall(" ".join(layout.header))
        own = layout.column(_UNITS)
        words += (cell_of(row, own) for row in layout.rows)
    units = set(map(unit_of, set(words))) & {"mm", "in"}
    if len(units) > 1:
        raise ReadError(f"{name}: mixes millimetres and inches, and a spec has one unit")
    return next(iter(units), None)


def _is_other_length(unit: str) -> bool:
    return unit_of(unit).lower() in _OTHER_LENGTHS


def _is_foreign(unit: str, lines: list[str], units: str) -> bool:
    """Whether a row's unit is not that in which the spec would take its callout."""
    if all(re.search(rf"\d ?{re.escape(unit)}$", line) for line in lines):  # it says so itself
        return False
    if unit_of(unit).lower() not in _ROUGHNESS_UNITS[units]:
        return _is_other_length(unit)
    features = map(pasted.reading, lines)
    return not all(each and each.demands and not (each.sizes or each.frames) for each in features)


def _callouts(
    listing: Listing, layout: Layout, units: str, by_decimals: bool
) -> Iterator[_Callout]:
    """Each row's, from however many cells it is spread over. All else is listed."""
    counts, own_units, datums = map(layout.column, (_COUNT, _UNITS, _DATUMS))
    read = (layout.callout, layout.balloon, counts, own_units)
    limits = columns_of_limits(layout.header)
    ledger, entries = Ledger[_Place](_is_harmless), list[Entry[_Place]]()
    for row in layout.rows:
        if tuple(row.cells) == tuple(layout.header):  # repeated at the top of a printed page
            continue
        _require_sound(layout, row)
        origin, cell = layout.origin(row), cell_of(row, layout.callout)
        others = {n: text for n, text in enumerate(row.cells) if text and n not in read}
        entries += (_entry(layout, row, column) for column in others)
        whole, named = join_callout(cell, others, re.sub("[,;]", " ", cell_of(row, datums)))
        said = {role: others[n] for role, n in limits.items() if n in others}
        whole, roles = with_limits(whole, said) if whole else (whole, [])
        balloon, lines = cell_of(row, layout.balloon), pasted.lines_of(whole or "")
        framed = named is not None and any(map(starts_frame, lines))
        for column in (named, datums if framed else None, *map(limits.get, roles)):
            if column is not None:
                ledger.use((row.number, column))
        if lines and all(title_block.is_general(x) or title_block.only_cites(x) for x in lines):
            continue
        if whole is None:
            what = f"{cell} for '{cell_of(row, named)}', which may be a size or a zone"
            listing.omit(origin, f"{what}; write the whole callout in one cell")
        elif by_decimals and isinstance(cell, Numeric) and not (framed or roles):
            why = "its decimals set its tolerance, so store it as text"
            listing.omit(origin, f"{cell}, stored as a number: {why}")
        elif not any(map(pasted.is_callout, lines)):
            what = f"'{cell}', which is no size or frame" if cell else "a row with no callout"
            listing.omit(origin + (f", balloon {balloon}" if balloon else ""), what)
        elif _is_foreign(unit := cell_of(row, own_units), lines, units):
            listing.omit(origin, f"'{cell}', which is in {unit}, where the spec is in {units}")
        else:
            yield _Callout(row.number, origin, balloon, lines, cell_of(row, counts))
    _list_other_columns(listing, layout, ledger, entries)


def _write(listing: Listing, names: Names, callouts: Iterable[_Callout]) -> None:
    """A feature for each, but for frames that share the balloon of the feature above."""
    above, count, unframed = None, 1, 1  # its balloon, its count, and that while it has no frame
    for number, origin, balloon, written, quantity in callouts:
        if balloon and balloon == above and all(map(pasted.is_frame, written)):
            if _number(quantity) not in (1, count):
                listing.omit(origin, f"the quantity '{quantity}', where its feature has {count}")
            pasted.write_callout(listing, None, written, origin)
            unframed = 1
            continue
        lines, count = _counted(listing, origin, written, quantity)
        name = names.claim(balloon or f"row_{number}", count)
        listing.balloons[name] = balloon
        pasted.write_callout(listing, name, lines, origin)
        if unframed > 1 and count == 1 and pasted.is_frame(lines[0]):
            listing.remark(
                f"{origin}: this frame is read as on one feature. If it is for the {unframed} "
                "in the row above, give it that count or that balloon number."
            )
        words = " ".join(lines).replace(";", " ").split()
        framed = count > 1 and any(map(starts_frame, words))
        above, unframed = balloon, 1 if framed else count


def _omit_titles(listing: Listing, layout: Layout) -> None:
    for row in layout.titles:
        for cell in () if title_block.is_general(" ".join(row.cells)) else row.cells:
            marked = re.search(f"[±⌀Øø∅{pasted.SYMBOLS}]", cell) or pasted.is_surely_frame(cell)
            if marked and is_evidence(cell):
                listing.omit(layout.origin(row), f"'{cell}', which stands above the header")


def _require_sound(layout: Layout, row: Row) -> None:
    place = f"{layout.sheet.file}, {layout.origin(row)}"
    if len(cell_of(row, layout.callout)) > MAX_CELL:
        raise ReadError(f"{place}: has over {MAX_CELL:,} characters")
    if layout.sheet.name is None and layout.header and any(row.cells[len(layout.header) :]):
        raise ReadError(
            f"{place}: has more cells than the header; "
            "put quotation marks around a callout that holds the file's delimiter"
        )


def _list_other_columns(
    listing: Listing, layout: Layout, ledger: Ledger[_Place], entries: list[Entry[_Place]]
) -> None:
    where = f"sheet {layout.sheet.name}" if layout.sheet.name else "the list"
    unread = {entry.key[1]: entry.said for entry in ledger.unread(entries)}
    rest = {e.key[1]: e.said for e in entries if e.key not in ledger and e.key[1] not in unread}
    for leave, columns in ((listing.omit, unread), (listing.pass_over, rest)):
        if columns:
            leave(where, f"the other columns ({', '.join(columns[n] for n in sorted(columns))})")


def _is_harmless(header: str) -> bool:
    return bool(_HARMLESS.search(header)) and not _LIMITS.search(header)


def _entry(layout: Layout, row: Row, column: int) -> Entry[_Place]:
    """A cell goes by its header, unless it holds a tolerance or a modifier of its own.

    A gauge's is not the part's, and a description may say the callout again.
    """
    header, callout = layout.heading(column), cell_of(row, layout.callout).lstrip("⌀Øø∅")
    cell = row.cells[column]
    if callout and callout in cell:
        cell = re.sub(rf"(?<![\d.,]){re.escape(callout)}(?![.,]?\d)", "", cell)
    name = "" if _DEMANDING.search(cell) and not _GAUGE.search(header) else header
    return Entry((row.number, column), name, header or column_letters(column))


def _counted(
    listing: Listing, origin: str, lines: list[str], quantity: str
) -> tuple[list[str], int]:
    """A callout with its count, which it either states itself or has in a column."""
    count = _number(quantity) or 1
    if own := _own_count(lines[0]):
        if count > own:
            listing.omit(origin, f"the quantity {count}, which is more than the callout's {own}")
        return lines, own
    if _number(quantity) is None:
        listing.omit(origin, f"the quantity '{quantity}', which is no count")
    return [f"{count}x {lines[0]}", *lines[1:]] if count > 1 else lines, count


def _number(quantity: str) -> int | None:
    """An empty cell is one."""
    number = re.fullmatch(r"([0-9]{1,4})(?:[.,]0*)? ?[xX×]?", quantity or "1")
    return int(number[1]) if number else None


def _own_count(line: str) -> int | None:
    if feature := pasted.reading(line):
        return feature.count
    return int(stated[1]) if (stated := re.match(r"([0-9]{1,4})\s*[xX×]", line)) else None
