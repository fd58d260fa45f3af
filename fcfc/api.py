"""The public functions. Each imports its pass on use, so that linting never loads NumPy."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fcfc.check.checker import Checker
    from fcfc.convert.converter import Conversion
    from fcfc.diagnostics import Diagnostic
    from fcfc.measurements import Measurements
    from fcfc.readers.source import Source


def lint(
    text: str,
    *,
    standard: str | None = None,
    file: str = "<text>",
    select: Collection[str] = (),
    ignore: Collection[str] = (),
) -> list[Diagnostic]:
    """Every finding, in source order. `standard` stands in for a missing `standard` line."""
    from fcfc.lint.linter import lint_text

    return lint_text(text, standard=standard, file=file, select=select, ignore=ignore)


def convert(
    text: str,
    *,
    to: str | None = None,
    from_: str | None = None,
    circumscribed: bool = False,
    explicit_limits: bool = False,
    direct_virtual_sizes: bool = False,
) -> Conversion:
    """The text in another edition, by default the newest of its family, and each change made."""
    from fcfc.convert.converter import convert_text

    return convert_text(
        text,
        to=to,
        from_=from_,
        circumscribed=circumscribed,
        explicit_limits=explicit_limits,
        direct_virtual_sizes=direct_virtual_sizes,
    )


def compile(
    text: str, *, standard: str | None = None, file: str = "<text>", lenient: bool = False
) -> Checker:
    """A checker for the spec; `SpecError` if the spec has errors.

    With `lenient`, meant for imported specs, an error leaves only its own requirement unchecked.
    """
    from fcfc.check.compiler import compile_text

    return compile_text(text, standard=standard, file=file, lenient=lenient)


def read_spec(path: str | os.PathLike[str]) -> Source:
    """A `.fcf`, QIF, STEP, DXF or spreadsheet file; its `text` is `.fcf` text."""
    from fcfc.readers import formats

    return formats.read_spec(path)


def read_measurements(
    path: str | os.PathLike[str],
    *,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    features: Mapping[str, str] | None = None,
) -> Measurements:
    """A CSV, TSV, xlsx, xyz or QIF file. `columns` and `features` map its names onto fcfc's."""
    from fcfc.readers import formats

    return formats.read_measurements(path, units=units, columns=columns, features=features)
