"""A row for each coordinate, as one row for each feature."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from fcfc.check.nominal import Member
from fcfc.check.partition.names import Names, characteristic_named, word_for
from fcfc.errors import DataError
from fcfc.geometry.arrays import Floats, Ints, Mask, norm
from fcfc.measurements import MILLIMETRES, Labels, Table, Withheld, withheld_rows
from fcfc.standards.characteristics import Characteristic

AXES = {
    "x": "x",
    "y": "y",
    "z": "z",
    "pr": "pr",
    "pa": "pa",
    "polar radius": "pr",
    "polar angle": "pa",
}
_ROUNDING = 0.005  # mm: by how much a position can differ from that of its printed coordinates


def gathered(table: Table, names: Names, units: str, withheld: list[Withheld]) -> list[Table]:
    """The feature table that rows of X, Y and Z make, and the values that are left."""
    asked = table.characteristic
    if not asked or "value" not in table.numbers or not any(n.lower() in AXES for n in asked.names):
        return [table]
    count, values = len(table.rows), table.numbers["value"]
    part, feature = (each or Labels.constant("", count) for each in (table.part, table.feature))
    word = np.array([AXES.get(name.lower(), name.lower()) for name in asked.names])[asked.codes]
    members = [names.member_of(table.feature, code) for code in range(len(feature.names))]
    subjects = [names.subjects(member) if member else [] for member in members]

    def asks(requirement: str) -> Mask:
        """For each row, whether its feature has this."""
        return np.array([requirement in map(word_for, own) for own in subjects])[feature.codes]

    placing = np.isin(word, list(AXES.values()))
    limited = np.any([(word == axis) & asks(axis) for axis in "xyz"], axis=0)  # by ±, as a value
    answers = table.numbers.get("conforms", np.full(count, np.nan))
    refused = placing & ~limited & (answers == 0)
    withheld += withheld_rows(table, refused, "a coordinate is marked NOK")

    _, pair = np.unique(part.codes * len(feature.names) + feature.codes, return_inverse=True)
    centres = _centres(table, word, pair)
    # One size goes into the row, for its bonus. A second is refused among the values.
    size, sizes = (word == "size") & ~np.isnan(values), np.full(len(centres), np.nan)
    sizes[pair[size]] = values[size]
    sized = np.array([bool(member and member.feature.sizes) for member in members])
    unsized = size & ~sized[feature.codes]

    # fcfc works a position out itself, if it has the coordinates. One that is marked NOK stands,
    # and so does one that is more than they account for, as that of an axis that leans.
    position = [characteristic_named(name) is Characteristic.POSITION for name in asked.names]
    placed = (~np.isnan(centres)).sum(axis=1) > 1
    restated = np.array(position)[asked.codes] & placed[pair] & (answers != 0)
    rows = np.flatnonzero(restated & asks("position"))
    scale = MILLIMETRES[table.units.get("value", units)]
    recomputed = _positions(centres[pair[rows]] * scale, members, feature.codes[rows])
    restated &= ~np.isin(pair, pair[rows[values[rows] * scale > recomputed + _ROUNDING]])
    # Of the others, only a size beside them is still wanted.
    beside = restated & asks("position") & ~np.isnan(table.numbers.get("size", np.nan))
    judged = table.numbers.keys() & {"value", "conforms"}
    blanked = {name: np.where(beside, np.nan, table.numbers[name]) for name in judged}
    left = evolve(table, numbers={**table.numbers, **blanked})
    return [
        _feature_table(table, placing, pair, np.column_stack([centres, sizes])),
        left.where(beside | ((limited | ~placing) & ~restated & ~unsized)),
    ]


def _centres(table: Table, word: NDArray[np.str_], pair: Ints) -> Floats:
    """(pairs, 3). `pair` numbers each row's part and feature, and `word` names its axis."""
    columns = {}
    for name in ("x", "y", "z", "pr", "pa"):
        rows = np.flatnonzero(word == name)
        if len(twice := np.delete(rows, np.unique(pair[rows], return_index=True)[1])):
            hint = "" if table.part else "; for several parts, add a `part` column"
            raise DataError(
                f"{table.source}, row {table.rows[twice[0]]}: "
                f"gives its feature's {name.upper()} again{hint}"
            )
        columns[name] = np.full(pair.max(initial=-1) + 1, np.nan)
        columns[name][pair[rows]] = table.numbers["value"][rows]
    radius, turn = columns.pop("pr"), np.radians(columns.pop("pa"))
    for name, polar in (("x", radius * np.cos(turn)), ("y", radius * np.sin(turn))):
        columns[name] = np.where(np.isnan(columns[name]), polar, columns[name])
    return np.column_stack(list(columns.values()))


def _positions(centres: Floats, members: Sequence[Member | None], codes: Ints) -> Floats:
    """Twice each centre's distance from its nominal place, in mm. `codes` index the `members`."""
    found = np.full(len(centres), np.nan)
    for code, member in enumerate(members):
        if member and (own := codes == code).any():
            away = np.nan_to_num(centres[own] - member.origin * member.millimetres)
            found[own] = 2 * norm(away @ member.projector)
    return found


def _feature_table(table: Table, placing: Mask, pair: Ints, cells: Floats) -> Table:
    """Each pair's x, y, z and size, in the first of its rows that is `placing` it."""
    first = np.zeros(len(pair), bool)
    first[np.flatnonzero(placing)[np.unique(pair[placing], return_index=True)[1]]] = True
    numbers = dict(zip(("x", "y", "z", "size"), cells[pair].T, strict=True))
    units = dict.fromkeys(numbers, table.units["value"]) if "value" in table.units else {}
    if "uncertainty" in table.numbers:
        largest = np.full(len(cells), np.nan)
        np.fmax.at(largest, pair, table.numbers["uncertainty"])
        numbers["uncertainty"] = largest[pair]
        units |= {name: unit for name, unit in table.units.items() if name == "uncertainty"}
    return evolve(table, numbers=numbers, units=units, characteristic=None).where(first)
