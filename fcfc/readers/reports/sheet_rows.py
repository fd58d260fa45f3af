"""One row of a filled sheet: what its cells require, and what was written as the result."""

import re
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from attrs import evolve

from fcfc.readers.reports.cells import Cells, not_understood, number, real
from fcfc.readers.reports.joining import toleranced
from fcfc.readers.reports.limit_columns import (
    Bounds,
    bounded,
    doubted_by_other_columns,
    doubted_for_blanks,
    signed_tolerance,
)
from fcfc.readers.reports.words import kind_of, verdict_of
from fcfc.readers.specs import pasted, title_block
from fcfc.records import Kind, Material, Record, Verdict
from fcfc.standards.characteristics import PROFILE, Characteristic
from fcfc.syntax import tree

_MAX_CELL = 2000
_MAX_COUNT = 1000
_PREFIXES: dict[str, Kind] = {"⌀": "diameter", "S⌀": "diameter", "R": "radius", "SR": "radius"}
_MATERIALS: tuple[Material, ...] = ("M", "L")
_RANGE = re.compile(r"(?<=[\d°])\s*(?:-|–|~|to|\.\.\.?)\s*(?=[-+⌀Øø]?[\d.])")


def records_of(base: Record, cells: Cells, parts: Mapping[str, str]) -> list[Record]:
    """`parts` has the part of each column of results."""
    written = cells.text("requirement")[:_MAX_CELL]
    results = {column: cells.text(column)[:_MAX_CELL] for column in parts}
    verdict, bonus = _verdict(cells), real(cells.number("bonus"))
    at_stake = any(number(text) or verdict_of(text) == "fail" for text in results.values())
    if title_block.is_general(written) and not (at_stake or verdict == "fail"):
        return []
    bounds = _bounds(cells, written, results.values())
    count, wanted = _required(base, cells, written, bounds)
    words = f"{base.name} {cells.text('description')} {written}"
    doubt = cells.doubt()
    alone = len(parts) == count == len(wanted) == 1
    records = []
    for column, text in results.items():
        for record in _answered(wanted, count, text):
            record = evolve(record, part=parts[column], doubt=doubt or record.doubt, bonus=bonus)
            if verdict and record.verdict != "fail" and (alone or (verdict == "pass" and text)):
                record = evolve(record, verdict=verdict)
            if len(wanted) == 1:
                record = doubted_by_other_columns(record, cells)
            records.append(doubted_for_blanks(record, bounds, words))
    if verdict == "fail" and not any(record.failing for record in records):
        return [_rejected(record) for record in records]
    return records


def _verdict(cells: Cells) -> Verdict | None:
    """The inspector's, on the whole row. A nonconformance number is a rejection."""
    if (said := cells.text("verdict")) and not verdict_of(said):
        cells.distrust(f"its verdict is {not_understood(said)}")
    raised = cells.text("nonconformance").strip("-–/ ").lower() not in ("", "n/a", "na", "none")
    return "fail" if raised else verdict_of(said)


def _rejected(record: Record) -> Record:
    """One of a rejected row's results, none of which shows why."""
    if record.value is not None:
        return evolve(record, verdict="fail")
    if record.verdict:
        return evolve(record, doubt=record.doubt or "it is marked OK, and its row is rejected")
    return record


def _bounds(cells: Cells, written: str, results: Collection[str]) -> Bounds:
    """Beside a tolerance, `Min` and `Max` may only be the least and the greatest result."""
    bounds, tolerances = Bounds.of(cells), Bounds.tolerances(cells)
    readings = [x for x in map(number, results) if x is not None]
    if not readings or bounds != Bounds(min(readings), max(readings), True):
        return bounds
    _, features = _callouts(written)
    toleranced_too = tolerances.given or cells.text("tolerance") or _is_toleranced(features)
    return tolerances if toleranced_too else bounds


def _required(base: Record, cells: Cells, written: str, bounds: Bounds) -> tuple[int, list[Record]]:
    """How many features, and what each must meet: by a callout, or else by columns."""
    kinds = filter(None, map(kind_of, (cells.text("description"), written, base.name)))
    places = min(max(int(cells.number("count") or 1), 1), _MAX_COUNT)
    tolerance, figure = cells.text("tolerance"), cells.text("nominal")
    nominal = number((figure or written).lstrip("⌀ØøR"))
    lines, features = _callouts(written)
    if not _is_toleranced(features):
        record = evolve(base, kind=next(kinds, "size"), nominal=nominal)
        if isinstance(record.kind, Characteristic):
            if not _is_length(record, bounds, tolerance):
                return places, [_frame_by_columns(record, cells, bounds)]
            record = evolve(record, kind="size", nominal=nominal or Decimal(0))
        if bounds.given:
            if not figure and len(features) == 1 and len(sizes := features[0].sizes) == 1:
                record = evolve(record, nominal=sizes[0].nominal.value)  # as in `4X ⌀5 THRU`
                places = min(features[0].count or places, _MAX_COUNT)
            return places, [_size_by_columns(record, cells, bounds)]
        if figure or tolerance:
            lines, features = _callouts(f"{figure or written} {signed_tolerance(tolerance)}")
    if not any(map(pasted.is_callout, lines)):
        return 1, [evolve(base, kind="attribute", feature=written[:80])]
    counted = features[0].count if features else None
    if places > 1 and not counted:
        lines[0] = f"{places}x {lines[0]}"
    base = evolve(base, callout="\n".join(lines))
    wanted = [each for feature in features for each in _of_callout(base, feature)]
    if bounds.given and len(wanted) == 1 and wanted[0].has_limits and nominal is not None:
        other = bounded(evolve(wanted[0], nominal=nominal), bounds)
        if other.doubt_of_limits:
            cells.distrust(other.doubt_of_limits)
        if other.upper not in (None, wanted[0].upper):
            cells.distrust("its requirement and its columns of limits differ")
    return min(counted or places, _MAX_COUNT), wanted or [evolve(base, kind="attribute")]


def _callouts(text: str) -> tuple[list[str], list[tree.Feature]]:
    """A cell's lines, and those of them that parse."""
    lines = pasted.lines_of(text)
    return lines, [feature for feature in map(pasted.reading, lines) if feature]


def _is_toleranced(features: list[tree.Feature]) -> bool:
    return any(f.frames or f.thread or any(s.tolerance for s in f.sizes) for f in features)


def _is_length(record: Record, bounds: Bounds, tolerance: str) -> bool:
    """Whether a row whose words name a frame has a lower limit, as `Hole position 50 ±0.1` has."""
    if bounds.headed_limits:
        return bool(bounds.low)
    if not (bounds.low or re.search("[±/]", tolerance)):
        return False
    if record.nominal:
        return abs(record.nominal) != abs(bounds.low or 0)
    return record.kind in PROFILE  # a signed deviation


def _frame_by_columns(record: Record, cells: Cells, bounds: Bounds) -> Record:
    text = cells.text("tolerance")
    if (tolerance := number(text.lstrip("±⌀Øø"))) is None and text:
        cells.distrust(f"its tolerance is {not_understood(text)}")
    return evolve(record, nominal=None, upper=bounds.high or tolerance or record.nominal or None)


def _size_by_columns(record: Record, cells: Cells, bounds: Bounds) -> Record:
    figure, tolerance = cells.text("nominal"), cells.text("tolerance")
    if figure and record.nominal is None:
        cells.distrust(f"its nominal is {not_understood(figure)}")
    if tolerance and len(bounds.given) == 1:
        cells.distrust(f"it has one limit, and also the tolerance {not_understood(tolerance)}")
    record = bounded(record, bounds)
    unplaced = record.nominal is None and not bounds.headed_limits and (record.lower or 0) < 0
    if unplaced and re.search(r"\d", written := cells.text("requirement")):
        cells.distrust(f"its nominal is {not_understood(written)}")
    return record


def _of_callout(base: Record, feature: tree.Feature) -> Iterator[Record]:
    for size in feature.sizes:
        kind = "angle" if size.nominal.angular else _PREFIXES.get(size.prefix, "size")
        nominal, form = size.nominal.value, size.tolerance and size.tolerance.form
        figures = [each.value for each in size.tolerance.numbers] if size.tolerance else []
        record = evolve(base, kind=kind, nominal=nominal)
        if form in ("±", "deviations"):
            if len(figures) == 1:
                figures.append(-figures[0] if form == "±" else Decimal(0))
            record = toleranced(record, min(figures), max(figures))
        elif form == "range":
            record = evolve(record, lower=min(nominal, *figures), upper=max(nominal, *figures))
        elif form == "MIN":
            record = evolve(record, lower=nominal)
        elif form == "MAX":
            record = evolve(record, upper=nominal)
        yield record
    for frame in feature.frames:
        for row in frame.rows:
            yield evolve(
                base,
                kind=frame.characteristic,
                upper=row.zone.value.value if row.zone.value else None,
                material=next((each for each in _MATERIALS if row.zone.mark(each)), None),
            )
    if feature.thread:
        yield evolve(base, kind="attribute")
    for demand in feature.demands:
        yield evolve(base, kind="size" if demand.texture else "attribute")


def _answered(wanted: list[Record], count: int, text: str) -> list[Record]:
    """A result is OK or NOK, a value for each requirement or each feature, or a range of them."""
    if not text or verdict_of(text):
        return [evolve(record, verdict=verdict_of(text)) for record in wanted] * count
    bare = re.sub(r"(?i)[⌀Øø]|^\d+ ?x |\b(S?R|Ra) ?(?=[\d.])|\b(min|max)\b[.:]?", "", text)
    unit = re.search(r'(?<=\d) ?(mm|in|")', bare)
    if unit and wanted[0].unit in ("", stated := "mm" if unit[1] == "mm" else "in"):
        bare, wanted = bare.replace(unit[0], ""), [evolve(each, unit=stated) for each in wanted]
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+", bare):
        bare = bare.replace(",", "")
    pieces = re.split(r"\s*[;/\n]\s*|,\s+|,(?=\d*\.)|\s+", _RANGE.sub(";", bare.strip()))
    values = [float(found) for found in map(number, pieces) if found is not None]
    sized = [record for record in wanted if record.kind != "attribute"]
    ranged = len(values) == 2 and len(sized) == 1 and (count > 2 or _RANGE.search(bare))
    together = ranged or count == len(sized) == 1
    signed = len(values) > 1 and min(values) < 0 and isinstance(wanted[0].kind, Characteristic)
    fraction = re.search(r"(?<![\d.,])\d\d?/\d\d?$", bare)
    if len(values) < len(pieces) or not sized or fraction:
        why = f"its result is {not_understood(text)}"
    elif together and signed:
        why = "its result has signed deviations: give the width of the zone that they need"
    elif together:
        return [evolve(sized[0], value=values[0], others=tuple(values[1:]))] * count
    elif len(sized) == 1 and len(values) <= count:
        unmeasured = [sized[0]] * (count - len(values))
        return [evolve(sized[0], value=value) for value in values] + unmeasured
    elif count == 1 and len(values) == len(sized):
        return [evolve(each, value=value) for each, value in zip(sized, values, strict=True)]
    else:
        why = "its results do not pair with its requirements: give each a row"
    return [evolve(record, doubt=why) for record in wanted] * count
