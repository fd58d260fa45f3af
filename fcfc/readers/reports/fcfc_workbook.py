"""The workbook that fcfc writes. Its Results sheet has every part, and its form may add answers.

Whatever kept a part from passing when it was written still does so when it is read.
"""

import re
from collections.abc import Sequence

from attrs import evolve

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.reports.cells import Cells, heading, number, place_of, real
from fcfc.readers.reports.neutral import Inspection
from fcfc.readers.reports.words import datums_in, kind_of, particulars, verdict_of
from fcfc.records import Kind, Record
from fcfc.standards.characteristics import Characteristic

#: The item of the Record sheet for what an import left out.
OMITTED = "Not carried over from the specification"
#: And that for a lone part that cannot pass, whatever is typed into its form.
DOUBTED = "In doubt as a whole"

_HARMLESS = frozenset({"part verdict", "allowed", "margin", "dx", "dy", "dz", "notes"})
_HARMLESS |= {"reported", "reported verdict", "agrees", "uncertainty"}
_SAME = 1e-6  # figures nearer than this are one, but for rounding
_KINDS: dict[str, Kind] = {each.value: each for each in Characteristic}


def read_fcfc_workbook(file: File) -> Inspection:
    sheets = [s for s in file.sheets if s.rows and "part verdict" in s.rows[0].cells]
    if not sheets:
        raise ReadError(f"{file.name}: its Results sheet must begin with its header")
    form = [row for sheet in file.sheets[:1] if sheet is not sheets[0] for row in sheet.rows]
    about = {key: value for row in form for key, value in particulars(row.cells).items()}
    answers = {row.cells[0]: row.cells[4] for row in form if len(row.cells) > 4}
    rows = []
    for sheet in sheets:
        header = [heading(cell) for cell in sheet.rows[0].cells]
        rows += [(place_of(sheet, r), Cells(header, r.cells, _HARMLESS)) for r in sheet.rows[1:]]
    alone = len({cells.text("part") for _, cells in rows}) == 1
    _distrust_doubted_passes([cells for _, cells in rows], bool(_recorded(file, DOUBTED)))
    records = [_record(place, cells, answers if alone else {}) for place, cells in rows]
    about = {key: value for key, value in about.items() if not value.startswith("see the")}
    standards = [each for each in _recorded(file, "Standard") if "assumed" not in each[1]]
    texts = [(text, place) for place, text in standards]
    omitted = _recorded(file, OMITTED)
    return Inspection(_with_failures_standing(records), omitted, about=about, texts=texts)


def _recorded(file: File, item: str) -> list[tuple[str, str]]:
    """The Record sheet's statements of one item, each as (place, statement)."""
    return [
        (place_of(sheet, row), "".join(row.cells[1:2]))
        for sheet in file.sheets
        if sheet.name == "Record"
        for row in sheet.rows
        if row.cells[0] == item
    ]


def _distrust_doubted_passes(rows: Sequence[Cells], doubted: bool) -> None:
    """Those that were disputed, and those of a part that none of its own results held back."""
    explained = {cells.text("part") for cells in rows if cells.text("verdict") != "pass"}
    for cells in rows:
        unexplained = doubted or cells.text("part") not in explained
        if unexplained and (said := cells.text("part verdict")) != "pass":
            cells.distrust(f"its part was {said or 'not judged'}: see the Record sheet's remarks")
        if cells.text("verdict") == "pass" and cells.text("agrees") == "no":
            cells.distrust(f"the measuring software disagreed: {cells.text('notes')[:200]}")


def _record(place: str, cells: Cells, answers: dict[str, str]) -> Record:
    written, unit = cells.text("requirement"), cells.text("unit")
    word, balloon = cells.text("characteristic"), cells.text("no")
    plain: Kind = "radius" if written[:1] == "R" else "diameter" if "⌀" in written else "size"
    if word == "coordinate":
        plain = kind_of(written[:1]) or plain
    record = Record(
        place=place,
        name=cells.text("feature"),
        kind=_KINDS.get(word) or ("angle" if unit in ("deg", "°") else plain),
        part=cells.text("part"),
        balloons=(balloon,),
        unit=unit,
        value=real(cells.number("actual")),
        verdict=verdict_of(cells.text("verdict")),
        lower=cells.number("lower"),
        upper=cells.number("upper"),
        bonus=real(cells.number("bonus")),
    )
    if isinstance(record.kind, Characteristic):
        *_, zone, datums = f"{_own_row(written)}|".split("|", 2)
        allowed = cells.number("allowed")
        figure = number((re.findall(r"[\d.]+", zone) or [""])[0])
        record = evolve(
            record,
            upper=allowed if figure is None else figure,
            material="M" if "Ⓜ" in zone else "L" if "Ⓛ" in zone else None,
            datums=datums_in(datums),
        )
    elif not record.has_limits:
        record = evolve(record, kind="attribute")
    return _with_answer(record, cells, answers.get(balloon, ""))


def _own_row(written: str) -> str:
    """Of a composite frame, the row that a result is about, as a frame of its own."""
    if not (found := re.fullmatch(r"([^|]*\|)(.*) \(row (\d)\)", written)):
        return written
    rows = found[2].split(" / ")
    return found[1] + rows[min(int(found[3]), len(rows)) - 1]


def _with_answer(record: Record, cells: Cells, typed: str) -> Record:
    """What was typed into the form answers a result that fcfc had left open."""
    value, verdict = real(number(typed)), verdict_of(typed)
    retyped = value is not None and (record.value is None or abs(value - record.value) > _SAME)
    if record.verdict is None and (retyped or verdict):
        record = evolve(record, value=value, verdict=verdict)
    elif record.verdict is None:
        said = cells.text("verdict") or "not judged"
        cells.distrust(f"it was {said}: {cells.text('notes')[:200]}")
    elif retyped or verdict not in (None, record.verdict):
        shown = record.verdict if verdict else record.value
        cells.distrust(f"the form has {typed}, and the Results sheet {shown}")
    return evolve(record, doubt=cells.doubt())


def _with_failures_standing(records: Sequence[Record]) -> list[Record]:
    """A failure that the figures do not explain, as on a gauge, keeps only its verdict."""
    sizes = {(each.part, each.name): each for each in records[::-1] if each.lower is not None}

    def is_explained(record: Record) -> bool:
        """A bonus may be that of the mating size, which the workbook does not have."""
        if record.material:
            sized = evolve(record, size=sizes.get((record.part, record.name)))
            earned = (x for x in map(sized.bonus_from_size, (True, False)) if x is not None)
            if not any(abs(x - (record.bonus or 0)) < _SAME for x in earned):
                return False
        return evolve(record, verdict=None).failing

    return [
        evolve(each, value=None) if each.verdict == "fail" and not is_explained(each) else each
        for each in records
    ]
