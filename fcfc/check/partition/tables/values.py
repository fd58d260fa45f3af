"""The rows that give a characteristic's value, as measured elsewhere, for each requirement."""

import numpy as np

from fcfc.check.batch import Value
from fcfc.check.partition.names import Names, Unmatched
from fcfc.check.partition.tables.rows import Rows
from fcfc.check.results import Subject
from fcfc.geometry.arrays import Floats, Ints
from fcfc.measurements import MICROMETRES


def values_of(rows: Rows, names: Names, remarks: list[str]) -> dict[Subject, Value]:
    """The rows that give a characteristic's value, over all the parts."""
    values: dict[Subject, Value] = {}
    offset = 0
    for table in rows.tables:
        own = offset + np.flatnonzero(
            (rows.is_value & (rows.member >= 0))[offset:][: len(table.rows)]
        )
        if table.characteristic and len(own):
            labels = table.characteristic.names
            keys = rows.member[own] * len(labels) + table.characteristic.codes[own - offset]
            order = keys.argsort(kind="stable")
            for same in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
                member, label = divmod(int(keys[same[0]]), len(labels))
                try:
                    subjects, chosen = names.requirements(names.members[member], labels[label])
                except Unmatched as error:
                    if not table.extra_features:
                        raise rows.error(own[same[0]], str(error)) from None
                    remarks.append(f"{table.source}: passed over, since {error}")
                    continue
                subjects = subjects if chosen is None else [subjects[chosen]]
                columns = _columns(rows, own[same], subjects[0])
                _enter(values, rows, own[same], subjects, columns)
        offset += len(table.rows)
    return values


def _columns(rows: Rows, own: Ints, subject: Subject) -> list[Floats]:
    """Rows of one table. An angle or a roughness is no length, so is not converted as one."""
    if subject.demand or (subject.size and subject.size.angular):
        table, first = rows.locate(own[0])
        numbers, own = dict(table.numbers), own - own[0] + first
        if subject.demand and table.texture and "value" in numbers:
            numbers["value"] = numbers["value"] * (table.texture / MICROMETRES[rows.units])
    else:
        numbers = rows.numbers
    return [numbers[n][own] if n in numbers else np.full(len(own), np.nan) for n in Value._fields]


def _enter(
    values: dict[Subject, Value],
    rows: Rows,
    own: Ints,
    subjects: list[Subject],
    columns: list[Floats],
) -> None:
    """A part's first row is for the first such requirement, its second for the second."""
    if subjects[0].size:
        columns[0] = np.where(np.isnan(columns[0]), columns[1], columns[0])
    if (columns[2] < 0).any():
        raise rows.error(own[columns[2] < 0][0], "the uncertainty is negative")
    if subjects[0].characteristic == "coordinate":
        few = np.bincount(rows.part[own])[rows.part[own]] < len(subjects)
        if few.any():
            axes = " or ".join(each.size.quantity for each in subjects if each.size)
            raise rows.error(own[few][0], f"say which coordinate of {subjects[0].feature}: {axes}")
    left = np.arange(len(own))
    for subject in subjects:
        parts, first = np.unique(rows.part[own[left]], return_index=True)
        blank = (np.full(len(rows.part_names), np.nan) for _ in Value._fields)
        entered = values.setdefault(subject, Value(*blank))
        if entered.given[parts].any():
            left = left[first[entered.given[parts]]]
            break
        for into, column in zip(entered, columns, strict=True):
            into[parts] = column[left[first]]
        left = np.delete(left, first)
    if len(left):
        what = f"the {subjects[0].characteristic} of {subjects[0].feature}"
        raise rows.error(own[left[0]], f"{what} is given twice for one part")
