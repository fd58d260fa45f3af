"""Puts a changed spec into its drawing, and proves that the drawing then says it."""

import re
from collections.abc import Mapping

from attrs import evolve, frozen

from fcfc.errors import FcfcError
from fcfc.readers import formats
from fcfc.readers.source import Source
from fcfc.redraw.frames import compartments, drawn_rows, redraw_frames, rows_of
from fcfc.redraw.lettering import Lettering
from fcfc.redraw.tags import Tags, Unwritable
from fcfc.syntax.parser import parse
from fcfc.syntax.tree import Feature

_WRITTEN = ("TOLERANCE", "MTEXT", "TEXT", "ATTRIB", "ATTDEF")


@frozen
class Redrawn:
    data: bytes
    source: Source  # as `data` reads
    rewritten: tuple[str, ...]  # origins
    left: Mapping[str, str]  # origin -> why it stays as it was


def redraw(source: Source, data: bytes, text: str, held: Mapping[str, str]) -> Redrawn:
    """`source` was read from `data`, and has become `text`. Entities that are `held` stay."""
    old, new = features(source.text), features(text)
    origins = origins_of(source)
    left, texts, tags = dict(held), {}, Tags(data)
    for name, feature in old.items():
        if _wording(feature) != _wording(new.get(name)) and origins[name] not in left:
            try:
                texts[name] = _text(tags, origins[name], feature, new.get(name), text)
            except Unwritable as why:
                left[origins[name]] = str(why)
    while texts:
        by_handle = {_handle(origins[name]): each for name, each in texts.items()}
        written = tags.with_texts(by_handle)
        read = formats.load_spec(written, source.name)
        now = features(read.text)
        if wrong := [name for name in texts if _wording(now.get(name)) != _wording(new[name])]:
            for name in wrong:
                left[origins[name]] = "rewritten in place, it would not read as it should"
                del texts[name]
            continue
        if (
            Tags(written).all_but(by_handle) != tags.all_but(by_handle)
            or now != old | {name: new[name] for name in texts}
            or (parse(read.text).settings, read.omitted)
            != (parse(source.text).settings, source.omitted)
        ):
            raise FcfcError(f"{source.name}: not rewritten, as more than its frames would change")
        return Redrawn(written, read, tuple(origins[name] for name in texts), left)
    return Redrawn(data, source, (), left)


def features(text: str) -> dict[str, Feature]:
    """A drawing's statements are named after their entities."""
    return {feature.name: feature for feature in parse(text).features if feature.name}


def origins_of(source: Source) -> dict[str, str]:
    return {name: source.origins[each.span.line] for name, each in features(source.text).items()}


def _handle(origin: str) -> str:
    return origin.split()[1]


def _wording(feature: Feature | None) -> object:
    """What a feature says, and in what order: trees that differ only in that are equal."""
    return feature and (
        feature,
        [
            (
                compartments(row),
                sorted(row.zone.marks, key=lambda mark: mark.span.start),
                [mark.span.start < row.zone.span.end for mark in row.zone.marks],
                row.zone.trailing_dia,
            )
            for _, row in rows_of(feature)
        ],
    )


def _text(tags: Tags, origin: str, old: Feature, new: Feature | None, text: str) -> str:
    kind = tags.kind(_handle(origin))
    if kind not in _WRITTEN:
        raise Unwritable(f"a {kind} has a picture that only a CAD system can draw again")
    if re.search(r" in block \*", origin):
        raise Unwritable("a CAD system makes this block anew, from a table or a dynamic block")
    if not new or evolve(old, frames=()) != evolve(new, frames=()):
        raise Unwritable("its size changes, and only frames are rewritten")
    if old.broken:
        raise Unwritable("one of its rows does not parse")
    boxed, content = kind == "TOLERANCE", tags.text(_handle(origin))
    font = r"\Fgdt;" if boxed and content.isascii() and "\\U+" not in content else ""
    # Whether its style has the symbol font shows in which reading finds the frames.
    readings = (Lettering(content, symbolic, tags.encoding, font) for symbolic in (False, True))
    lettering = max(readings, key=lambda each: len(list(drawn_rows(each.shown))))
    redraw_frames(lettering, old, new, text, boxed)
    try:
        return lettering.stored()
    except ValueError:
        raise Unwritable("two of its changes fall on the same code") from None
