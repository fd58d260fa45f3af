"""The files that commands write: where a new one may go, and rewriting a spec or a drawing."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fcfc.cli.output import tell
from fcfc.cli.specs import DRAWING
from fcfc.errors import FcfcError
from fcfc.files import replace_file
from fcfc.readers.source import Source
from fcfc.syntax.wording import joined

if TYPE_CHECKING:
    from fcfc.redraw.drawing import Redrawn


def format_named(path: str) -> str:
    """The extension, in small letters and without its dot."""
    extension = os.path.splitext(path)[1][1:].lower()
    return "html" if extension == "htm" else extension


def check_destination(
    path: str, noun: str, formats: Sequence[str], inputs: Iterable[str | None]
) -> None:
    """Refuse a file that could not or must not be written, before any work is done for it."""
    if format_named(path) not in formats:
        endings = joined((f".{each}" for each in formats), "or")
        raise FcfcError(f"{path}: a {noun}'s name must end in {endings}")
    if os.path.isdir(path):
        raise FcfcError(f"{path}: cannot write: it is a folder")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise FcfcError(f"{path}: cannot write: there is no folder {folder}")
    if any(other and is_same_file(path, other) for other in inputs):
        raise FcfcError(f"{path} is an input, so the {noun} will not replace it")


def is_same_file(path: str, other: str) -> bool:
    """Whatever the links between them, and also where names ignore case."""
    return os.path.exists(path) and os.path.exists(other) and os.path.samefile(path, other)


def rewrite(source: Source, text: str) -> None:
    """Replace a spec file atomically, in its own encoding and with its own line ends."""
    if source.imported:
        raise FcfcError(
            f"{source.name}: is not an .fcf file, so it is not rewritten; see `fcfc import`"
        )
    try:
        content = as_stored(source, text).encode(source.encoding)
    except UnicodeEncodeError as error:
        raise FcfcError(
            f"{source.name}: not rewritten, because its encoding, {source.encoding}, has no "
            f"`{error.object[error.start]}`; save it as UTF-8"
        ) from None
    replace_file(source.name, content)


def as_stored(source: Source, text: str) -> str:
    """`text` as this file would hold it: no code page has ⌀, but most have a look-alike."""
    signs = (sign for sign in "⌀Øφ" if sign.encode(source.encoding, "replace") != b"?")
    return _with_line_ends(text, source.text).replace("⌀", next(signs, "⌀"))


def _with_line_ends(text: str, like: str) -> str:
    """`text` with the line ends that most lines of `like` have, unless it has kept its own."""
    if "\r" in text or "\r" not in like:
        return text
    both = like.count("\r\n")
    counts = {"\r\n": both, "\n": like.count("\n") - both, "\r": like.count("\r") - both}
    return text.replace("\n", max(counts, key=counts.__getitem__))


def is_drawing(source: Source) -> bool:
    return source.imported and source.name.lower().endswith(DRAWING)


def rewrite_drawing(redrawn: Redrawn) -> None:
    if redrawn.rewritten:
        replace_file(redrawn.source.name, redrawn.data)


def tell_what_is_left(redrawn: Redrawn) -> None:
    for origin, why in redrawn.left.items():
        tell(f"{redrawn.source.name}: left as it is: {origin}: {why}")
