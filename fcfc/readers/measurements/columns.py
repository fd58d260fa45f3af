"""What each column's header means by itself."""

import re
from collections.abc import Mapping, Sequence

from attrs import evolve, frozen

from fcfc.errors import DataError
from fcfc.measurements import LENGTHS, NUMBERS, RELATIVE
from fcfc.readers.measurements.vocabulary import (
    ABOUT,
    ACTUAL,
    CHARACTERISTICS,
    DEVIATION,
    LONGEST,
    NAMES,
    NOMINAL,
    WEAK_NAMES,
    fold,
    split_unit,
    words_of,
)

LABELS = ("part", "feature", "characteristic", "unit")
#: The columns that are read as text. Only the spec can tell what an `open` one is.
_WORDS = (*LABELS, "conforms", "axis", "balloon", "key", "open")
#: A column's field while reading; `radius`, `x1` and `i0` become others on the way to a table.
_MEASURED = (
    *("x", "y", "z", "x1", "y1", "z1", "x2", "y2", "z2", "size", "radius", "value"),
    *("polar_radius", *RELATIVE),
)
_UNSPECIFIC = ("value", "deviation", "conforms")
_SEPARATORS = " _.:/-"


@frozen
class Column:
    index: int
    header: str
    field: str
    unit: str | None = None
    feature: str | None = None  # named in the header: `bolts.1 x`
    characteristic: str | None = None  # likewise: `top flatness`
    weak: bool = False

    @property
    def numeric(self) -> bool:
        return self.field not in _WORDS

    @property
    def measured(self) -> bool:
        return self.field in (*_MEASURED, "conforms")

    @property
    def length(self) -> bool:
        return self.field in (*LENGTHS, *_MEASURED, "nominal", "size0")


def names_header(key: str, index: int, header: str) -> bool:
    """Whether a key of the user's column mapping means this column: by header, or by number."""
    if key.strip() == str(index + 1):
        return True
    return len(header) <= LONGEST and fold(key) in (fold(header), fold(split_unit(header)[0]))


def recognise(headers: Sequence[str], mapping: Mapping[str, str]) -> list[Column]:
    """The columns that have a meaning, before any conflict among them is settled."""
    found = []
    for index, header in enumerate(headers):
        target = next((to for key, to in mapping.items() if names_header(key, index, header)), None)
        if target is None:
            column = _column(index, header)
        elif not target.strip():
            continue
        elif column := _column(index, target):
            column = evolve(column, header=header, unit=column.unit or split_unit(header)[1])
        else:
            raise DataError(
                f"column {header!r} is mapped to {target!r}, which is none of fcfc's columns: "
                f"{', '.join((*LABELS, *NUMBERS, 'radius'))}, or a feature's, such as 'bore x'"
            )
        if column:
            found.append(column)
    # `bolts.1 x` is a feature's column only where the rows do not name features themselves.
    if any(c.field == "feature" and not c.weak for c in found) or any(
        c.measured and not c.feature and c.field not in _UNSPECIFIC for c in found
    ):
        return [column for column in found if not column.feature]
    if any(column.feature for column in found):
        return [c for c in found if c.feature or c.field not in ("value", "deviation", "feature")]
    return found


def _column(index: int, header: str) -> Column | None:
    if len(header) > LONGEST:
        return None
    name, unit = split_unit(header)
    if weak := WEAK_NAMES.get("".join(words_of(re.sub(r"(?i)^(char\w*|)\W*#$", r"\1 no", name)))):
        return Column(index, header, weak, unit, weak=True)
    if field := _field(name):
        return Column(index, header, field, unit)
    # The longest ending that is a field leaves the feature's name: `bolts.1` + `nominal x`.
    for cut in re.finditer(f"[{_SEPARATORS}]+|(?=[(\\[Ø⌀])", name):
        feature, ending = name[: cut.start()], name[cut.end() :]
        words = set(words_of(feature))
        if not words or words <= ABOUT | NOMINAL | ACTUAL or fold(feature).split()[-1] in ABOUT:
            continue
        if re.fullmatch(CHARACTERISTICS, ending.lower()):
            return Column(index, header, "value", unit, feature, ending.lower())
        if (field := _field(ending)) and field not in (*_WORDS, *_UNSPECIFIC, "nominal"):
            unmeasured = words & (NOMINAL | DEVIATION)
            return None if unmeasured else Column(index, header, field, unit, feature)
    return None


def _field(name: str) -> str | None:
    words = words_of(name)
    if field := "axis" if words == ["ax"] else NAMES.get("".join(words)):
        return field
    core = [word for word in words if word not in ACTUAL | NOMINAL | DEVIATION]
    fields = {NAMES.get(word) for word in core}  # `Diameter Ø` says one thing twice
    field = NAMES.get("".join(core)) or ("size" if fields == {"size"} else None)
    if core == ["d"]:  # `Meas D`
        field = "size"
    if not field or field in _WORDS:
        return None
    if DEVIATION.intersection(words):
        return f"d{field}" if f"d{field}" in RELATIVE else None
    if NOMINAL.intersection(words):
        return f"{field}0" if field in ("x", "y", "z", "i", "j", "k", "size") else None
    return field
