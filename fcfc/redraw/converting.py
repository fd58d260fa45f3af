"""Which of a conversion's changes a drawing can take.

A spec's `standard` line changes with its frames. A drawing's title block does not, so a frame must
not be left saying something else under the edition that the drawing still names.
"""

from collections.abc import Callable

from attrs import evolve

from fcfc.convert.changes import Meaning
from fcfc.convert.converter import Conversion
from fcfc.readers.grids.text import read_bytes
from fcfc.readers.source import Source
from fcfc.redraw.drawing import Redrawn, features, origins_of, redraw
from fcfc.redraw.frames import rows_of
from fcfc.standards.characteristics import LOCATION, PROFILE
from fcfc.standards.editions import edition
from fcfc.syntax.parser import parse


def redraw_converted(
    source: Source, conversion: Conversion, convert: Callable[[Source], Conversion]
) -> Redrawn:
    """`convert` is what gave `conversion`."""
    data, held = read_bytes(source.name), _undecided(source, conversion)
    redrawn = redraw(source, data, conversion.text, held)
    settings = {each.span.line: each.keyword for each in parse(source.text).settings}
    finished = not (redrawn.left or source.omitted or "standard" in settings.values())
    while redrawn.rewritten and conversion.source != conversion.target and not finished:
        again, wanted = convert(redrawn.source), features(conversion.text)
        doubted, twice = _undecided(redrawn.source, again), features(again.text)
        early = {
            origin: f"its new form is not for {conversion.source}; change it with the title block"
            for name, origin in origins_of(source).items()
            if origin in redrawn.rewritten and (origin in doubted or twice[name] != wanted[name])
        }
        if not early:
            break
        held |= early
        redrawn = redraw(source, data, conversion.text, held)
    notes = {
        source.origins.get(change.line, "the drawing"): (
            f"it names {conversion.source}; make it {conversion.target} when the rest is done"
            if settings[change.line] == "standard"
            else "it is a note, and only frames are rewritten"
        )
        for change in conversion.changes
        if change.line in settings and change.before and change.before != change.after
    }
    return evolve(redrawn, left=notes | dict(redrawn.left))


def perhaps_patterns(source: Source, conversion: Conversion) -> list[str]:
    """The frames that would need CZ or SZ if a count elsewhere on the drawing were theirs."""
    old, new = edition(conversion.source), edition(conversion.target)
    if new.rigid_patterns or not old.rigid_patterns:
        return []
    origins = origins_of(source)
    return [
        origins[name]
        for name, feature in features(conversion.text).items()
        if not (feature.count or feature.sizes or feature.thread)
        and any(
            (kind in LOCATION | PROFILE or row.zone.mark("M", "L"))
            and not row.zone.mark("CZ", "SZ", "CZR")
            for kind, row in rows_of(feature)
        )
    ]


def _undecided(source: Source, conversion: Conversion) -> dict[str, str]:
    return {
        source.origins.get(change.line, "the drawing"): "it needs a decision"
        for change in conversion.changes
        if change.meaning is Meaning.NEEDS_DECISION
    }
