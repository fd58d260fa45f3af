"""Q-DAS (AQDEF): a DFQ, or the descriptions in a DFD with the values in a DFX.

Keys in K1… describe a part, in K2… a characteristic, and in K00… a value. Those read here:

    K2001, K2002  number and name       K2101         nominal        K0001  value
    K2004         type                  K2110, K2111  limits         K0002  its attribute
    K2008         kind of group         K2112, K2113  deviations     K0014  serial number
    K2009         measured quantity     K2120, K2121  kind of limit  K0020  pieces counted
    K2142         unit                                               K0021  defects
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from attrs import define, evolve, field

from fcfc.errors import ReadError
from fcfc.readers.grids.file import File
from fcfc.readers.reports.cells import Cells, not_understood, number, real
from fcfc.readers.reports.joining import NO_NOMINAL, doubted_beyond
from fcfc.readers.reports.neutral import Inspection
from fcfc.readers.reports.words import balloons_in, kind_of, unit_of
from fcfc.records import Kind, Record
from fcfc.standards.characteristics import Characteristic as C

_KEY = re.compile(r"(K\d{4})(?:/(\d{1,6}))?((?:/\d{1,6})*)(?:\s(.*))?", re.S)
_PADDING = " \t\x1a"
#: Of a characteristic: classes, catalogues, statistics, gauges, texts and control charts.
#: Of a value: when, where and by whom it was taken.
_HARMLESS = re.compile(
    r"K20(?!7[1-5])\d\d|K21(0[02-5]|1[4-7]|[3-9]\d)|K2[2-9]\d\d|K[38]\d{3}|K00(0[4-9]|[15-9]\d)"
).fullmatch
_NEUTRAL = {"K2071": 0, "K2072": 1, "K2073": 0, "K2074": 0, "K2075": 1}  # offsets and factors
#: The keys of the fields in a line of values, for a measured and for a counted characteristic.
_VARIABLE = tuple(f"K{number:04}" for number in (1, 2, 4, 5, 6, 7, 8, 10, 11, 12))
_COUNTED = ("K0020", "K0021", "K0019", *_VARIABLE[1:])
_NO_VALUE = ("255", "256")  # by K0002
_KINDS: dict[str, Kind] = {  # by K2009
    **{"100": C.STRAIGHTNESS, "101": C.FLATNESS, "102": C.ROUNDNESS, "103": C.CYLINDRICITY},
    **{"104": C.LINE_PROFILE, "105": C.SURFACE_PROFILE, "106": C.ANGULARITY},
    **{"107": C.PERPENDICULARITY, "108": C.PARALLELISM, "109": C.POSITION, "110": C.COAXIALITY},
    **{"111": C.SYMMETRY, "112": C.RUNOUT, "113": C.TOTAL_RUNOUT},
    **{"120": "x", "121": "y", "122": "z", "200": "size", "201": "radius", "202": "diameter"},
    **{"203": "angle"},
}
_CONFIRMED = ("100", "102", "109")  # the other codes of frames must agree with the name
_AXES = {"2": 2, "10": 3}  # by K2008: how many coordinates follow a position
_AT_MMC = ("12", "13")  # by K2008
_ABOUT = {"K1001": "part number", "K1002": "part name", "K1004": "revision", "K1222": "inspector"}
_ABOUT |= {"K1202": "equipment", "K1204": "date"}


@define
class _Characteristic:
    of_part: int = 1  # a file may describe several kinds of part
    place: str = ""
    keys: dict[str, str] = field(factory=dict)
    values: list[dict[str, str]] = field(factory=list)


@define
class _Content:
    characteristics: dict[int, _Characteristic] = field(
        factory=lambda: defaultdict(_Characteristic)
    )
    unread: list[tuple[str, str]] = field(factory=list)
    about: dict[str, str] = field(factory=dict)
    part: int = 1
    count: str = ""

    def read_line(self, place: str, line: str) -> None:
        """A key for one characteristic (`K2001/3`), a key for each in turn, or a part's values."""
        if not (found := _KEY.fullmatch(line.strip(_PADDING))):
            self._read_values(place, line)
            return
        key, index, further, text = found.groups("")
        if further and not _HARMLESS(key):
            self.unread.append((place, not_understood(line)))
        elif index:
            self._read_key(place, key, int(index), text.strip())
        else:
            for n, each in enumerate(text.split("\x0f"), 1):
                self._read_key(place, key, n, each.strip())

    def _read_key(self, place: str, key: str, index: int, text: str) -> None:
        if key == "K0100":
            self.count = text
        elif key[1] == "1":
            self.part = index or self.part
            if key in _ABOUT and text:
                self.about[_ABOUT[key]] = text
        elif key[1] in "238":
            own = self.characteristics[index]
            if not own.place:
                own.of_part, own.place = self.part, place
            if own.keys.setdefault(key, text) != text and not _HARMLESS(key):
                own.keys[f"a second {key},"] = text
        elif key.startswith("K00"):
            chosen = [self.characteristics[index]] if index else self.characteristics.values()
            for own in chosen:
                if key in ("K0001", "K0020"):
                    own.values.append({})
                if own.values:
                    own.values[-1][key] = text
        elif key[1] not in "45" and key not in ("K0101", "K0999"):  # catalogues and groups
            self.unread.append((place, not_understood(key, text)))

    def _read_values(self, place: str, line: str) -> None:
        for index, text in enumerate(line.rstrip("\x0f").split("\x0f"), 1):
            if (own := self.characteristics.get(index)) is None or not own.keys:
                self.unread.append((place, "values of a characteristic that is not described"))
                return
            keys = _COUNTED if own.keys.get("K2004") == "1" else _VARIABLE
            own.values.append(dict(zip(keys, map(str.strip, text.split("\x14")), strict=False)))


def read_qdas(file: File) -> Inspection:
    content, files = _Content(), _files(file)
    for each in files:
        for at, line in enumerate(re.split(r"\r\n?|\n", each.decoded.text), 1):
            place = f"line {at}" + f" of {each.path.name}" * (each is not files[0])
            if line.strip(_PADDING):
                content.read_line(place, line)
    shared = content.characteristics.pop(0, _Characteristic()).keys  # index 0 is for all
    every = {
        n: evolve(own, keys=shared | own.keys)
        for n, own in sorted(content.characteristics.items())
        if own.values or any(key < "K3" for key in own.keys)
    }
    if (count := number(content.count)) and count > len(every):
        content.unread.append(("K0100", f"it counts {count} characteristics, of {len(every)} here"))
    dates = (value.get("K0004") for own in every.values() for value in own.values)
    if date := next(filter(None, dates), None):
        content.about.setdefault("date", date)
    records = list(_records(every))
    return Inspection(records, content.unread, about=content.about, source=files[0].name)


def _files(file: File) -> list[File]:
    suffix = file.path.suffix.lower()
    if suffix not in (".dfd", ".dfx"):
        return [file]
    wanted = file.path.with_suffix(".dfx" if suffix == ".dfd" else ".dfd").name
    if other := file.beside(wanted):
        return [file, other] if suffix == ".dfd" else [other, file]
    if suffix == ".dfx":
        why = f"has values only; its descriptions, {wanted}, must be with it"
        raise ReadError(f"{file.name}: {why}")
    return [file]


def _records(every: dict[int, _Characteristic]) -> Iterator[Record]:
    """The nth value of every characteristic is of the nth part."""
    serials = {
        (own.of_part, n): value["K0014"]
        for own in every.values()
        for n, value in enumerate(own.values)
        if value.get("K0014")
    }
    uses, kinds = Counter(serials.values()), {own.of_part for own in every.values()}
    single = len(kinds) == 1 and all(len(own.values) < 2 for own in every.values())
    ballooned = any(balloons_in(own.keys.get("K2002", "")) for own in every.values())
    for index, own in every.items():
        described = _described(own, index, ballooned)
        if described.kind is C.POSITION:
            following = range(index + 1, index + 1 + _AXES.get(own.keys.get("K2008", ""), 0))
            axes = [every[n] for n in following if n in every]
            described = _as_position(described, own, axes)
        natural, deviated = _limits(own, natural=True), _limits(own, by_deviations=True)
        for n, value in enumerate(own.values or [{}]):
            part = serials.get((own.of_part, n), "")
            if not single and uses[part] != 1:
                part = f"{own.of_part}." * (len(kinds) > 1) + f"{n + 1} {part}".strip()
            record = _measured(evolve(described, part=part), value)
            yield doubted_beyond(_doubted_between(record, *deviated), *natural)


def _doubted_between(record: Record, lower: Decimal | None, upper: Decimal | None) -> Record:
    """Doubts a value that has another verdict by the limits that its deviations give."""
    if not record.has_limits or evolve(record, lower=lower, upper=upper).failing == record.failing:
        return record
    return evolve(record, doubt_of_limits="its limits and its deviations give different verdicts")


def _as_position(record: Record, position: _Characteristic, axes: list[_Characteristic]) -> Record:
    """Q-DAS itself writes the distance from the true position; others write twice that."""
    centres = []
    for axis in axes:
        limits = [x for x in _limits(axis) if x is not None]
        nominal = number(axis.keys.get("K2101", ""))
        if nominal is None and len(limits) < 2:
            why = "its coordinates have no nominal to show whether it is a radius or a diameter"
            return evolve(record, doubt=record.doubt or why)
        centres.append(float(sum(limits) / 2 if nominal is None else nominal))
    stated = distance = 0.0
    for values in zip(position.values, *(axis.values for axis in axes), strict=False):
        valid = (each for each in values if not each.get("K0002", "").strip("0"))
        given = [float(x) for each in valid if (x := number(each.get("K0001", ""))) is not None]
        if len(given) == len(values):
            stated, distance = stated + given[0], distance + math.dist(given[1:], centres)
    return evolve(record, radial=stated < 1.5 * distance)


def _limits(
    own: _Characteristic, natural: bool = False, by_deviations: bool = False
) -> list[Decimal | None]:
    """Lower and upper: those of the specification, or else the natural ones. A limit outranks
    its deviation, unless `by_deviations`."""
    limits: list[Decimal | None] = []
    for side in range(2):
        keys = ("K2101", f"K211{side}", f"K211{side + 2}")
        nominal, limit, allowance = (number(own.keys.get(key, "")) for key in keys)
        if allowance is not None and (limit is None or (by_deviations and nominal is not None)):
            limit = (nominal or 0) + allowance
        limits.append(limit if (own.keys.get(f"K212{side}") == "2") == natural else None)
    return limits


def _described(own: _Characteristic, index: int, ballooned: bool) -> Record:
    keys = {key: text for key, text in own.keys.items() if _NEUTRAL.get(key, "") != number(text)}
    cells = Cells(list(keys), list(keys.values()), _HARMLESS)
    balloon, name, nominal = cells.text("K2001"), cells.text("K2002"), cells.number("K2101")
    for key in ("K2110", "K2111", "K2112", "K2113", "K2120", "K2121"):
        cells.number(key)  # `_limits` reads them, and this doubts one that is no number
    limits = _limits(own)
    lower, upper = (None, None) if limits[0] == limits[1] else limits
    code, named = cells.text("K2009"), kind_of(name.rpartition(" - ")[2])
    kind = _KINDS.get(code) or named or "size"
    if isinstance(kind, C) and isinstance(named, C) and kind != named and code not in _CONFIRMED:
        cells.distrust(f"its name says {named}, and its K2009 is {code}, taken for {kind}")
    if (type_ := cells.text("K2004")) not in ("", "0", "1", "2"):
        cells.distrust(f"its type is {type_[:20]}, so its values are classes and no measurements")
    if isinstance(kind, C) and (lower or nominal or upper is None):
        kind = "size"
    sides = zip((lower, upper), ("K2110", "K2111"), strict=True)
    about_zero = nominal is None and any(x is not None and not cells.text(k) for x, k in sides)
    counter = ballooned and balloon == str(index)  # the names have the balloons
    return Record(
        place=own.place,
        name=name or balloon or str(index),
        kind="attribute" if cells.text("K2004") == "1" else kind,
        balloons=(balloon,) * bool(balloon and not counter) + balloons_in(name),
        unit=unit_of(cells.text("K2142")),
        nominal=nominal,
        lower=None if isinstance(kind, C) else lower,
        upper=upper,
        material="M" if isinstance(kind, C) and cells.text("K2008") in _AT_MMC else None,
        doubt=cells.doubt(),
        doubt_of_limits=NO_NOMINAL if about_zero and not isinstance(kind, C) else None,
    )


def _measured(record: Record, value: dict[str, str]) -> Record:
    cells = Cells(list(value), list(value.values()), _HARMLESS)
    if (attribute := cells.text("K0002")) in _NO_VALUE:
        return record
    if attribute.strip("0"):
        cells.distrust(f"its attribute is {attribute}, and only 0 marks a valid value")
    if record.kind != "attribute":
        record = evolve(record, value=real(cells.number("K0001")))
    elif cells.number("K0020") and (defects := cells.number("K0021")) is not None:
        record = evolve(record, verdict="fail" if defects else "pass")
    return evolve(record, doubt=record.doubt or cells.doubt())
