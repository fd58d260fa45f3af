"""A conversion's changes as terminal text and as JSON."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from attrs import asdict
from click import style

from fcfc.convert.changes import Change, Meaning
from fcfc.convert.converter import Conversion
from fcfc.readers.source import Source
from fcfc.report.terminal import printable, wrapped

_COLOURS = {Meaning.SAME: "green", Meaning.CHANGED: "yellow", Meaning.NEEDS_DECISION: "red"}


def conversion_json(source: Source, conversion: Conversion) -> dict[str, object]:
    changes = [asdict(each) | {"origin": _origin(source, each)} for each in conversion.changes]
    more = {"changes": changes, "counts": conversion.counts, "omitted": source.omitted}
    return {"file": source.name, **asdict(conversion, recurse=False), **more}


def _origin(source: Source, change: Change) -> str | None:
    """The place in an imported file; an added line has none."""
    return source.origins.get(change.line) if change.before else None


def changes_text(source: Source, conversion: Conversion, width: int) -> Iterator[str]:
    """One block for each line that has changes, coloured; `click.echo` can drop the colour."""
    for (line, origin, before, after), changes in groupby(
        conversion.changes, key=lambda c: (c.line, _origin(source, c), c.before, c.after)
    ):
        shown = {" ": before} if before == after else {"-": before, "+": after}
        place = f"{source.name}: {origin or ''}" if source.imported else f"{source.name}:{line}:"
        block = [style(printable(place.rstrip()), bold=True)]
        block += [f"  {sign} {printable(text)}" for sign, text in shown.items() if text]
        for change in changes:
            first, *rest = wrapped(f"{change.meaning}: {change.reason}", max(width, 30), "  ", "  ")
            coloured = style(change.meaning, _COLOURS[change.meaning])
            block += [first.replace(change.meaning, coloured, 1), *rest]
        yield "\n".join(block)


def summary(conversions: Iterable[Conversion]) -> str:
    """`3 same, 0 changed, 1 needs-decision`."""
    counts = Counter(change.meaning for each in conversions for change in each.changes)
    return ", ".join(f"{counts[meaning]:,} {meaning}" for meaning in Meaning)
