"""Tables whose values step with size, as nearly all of ISO's do."""

from decimal import Decimal
from typing import NamedTuple


class Step(NamedTuple):
    """A value that holds above `over`, up to and including `up_to` (None: without end)."""

    over: Decimal
    up_to: Decimal | None
    value: Decimal


Steps = tuple[Step, ...]


def columns(table: str, start: str = "0") -> dict[str, Steps]:
    """Read a table whose rows begin with a range's upper end. `-` is no value, or no end."""
    header, *rows = (line.split() for line in table.strip().splitlines())
    ends = [None if row[0] == "-" else Decimal(row[0]) for row in rows]
    starts = [Decimal(start), *(end for end in ends if end is not None)]
    return {
        name: tuple(
            Step(over, up_to, Decimal(row[index]))
            for over, up_to, row in zip(starts, ends, rows, strict=False)
            if row[index] != "-"
        )
        for index, name in enumerate(header)
        if index
    }


def value_at(steps: Steps, size: Decimal) -> Decimal | None:
    for step in steps:
        if step.over < size and (step.up_to is None or size <= step.up_to):
            return step.value
    return None


def extent(steps: Steps) -> str:
    """The sizes that have a value, in words: "over 24 mm up to 3150 mm"."""
    over, up_to = steps[0].over, steps[-1].up_to
    ends = (("over", over), ("up to", up_to))
    return " ".join(f"{word} {size} mm" for word, size in ends if size)
