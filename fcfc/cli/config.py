"""`fcfc.toml`, or `[tool.fcfc]` in `pyproject.toml`: the nearest one above a spec."""

import os
import re
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import click

from fcfc.cli.specs import is_file
from fcfc.errors import FcfcError
from fcfc.lint.wording import did_you_mean
from fcfc.readers.source import Source
from fcfc.syntax.printer import Style

_LISTS = ("select", "ignore", "exclude")
_KEYS = (*_LISTS, "style")
#: Most `pyproject.toml` files say nothing to fcfc, and need not be parsed or even be valid.
_MENTION = re.compile(rb"""(?m)tool["' ]*\.["' ]*fcfc|^[ \t]*fcfc *(?:\.|= *\{)""")

#: Passes `config_file: str | None`.
config_option = click.option(
    "--config",
    "config_file",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False),
    help="Use this configuration instead of the nearest fcfc.toml or pyproject.toml.",
)


class Config(NamedTuple):
    folder: str = ""
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    style: Style = Style.KEYWORDS


class Configs:
    """Finds each spec's configuration, reading each file once."""

    def __init__(self, chosen: str | None) -> None:
        self._chosen = (_read(os.path.abspath(chosen)) or Config()) if chosen else None
        self._by_folder: dict[str, Config] = {}

    def of(self, source: Source) -> Config:
        return self._in(os.path.dirname(source.name) if is_file(source) else "")

    def excludes(self, path: str) -> bool:
        """Whether a pattern matches the file or a folder of it, by name or by relative path."""
        config = self._in(os.path.dirname(path))
        parts = os.path.relpath(path, config.folder).split(os.sep) if config.exclude else []
        names = {*parts, *("/".join(parts[: depth + 1]) for depth in range(len(parts)))}
        return any(fnmatchcase(name, each.strip("/")) for each in config.exclude for name in names)

    def _in(self, folder: str) -> Config:
        if self._chosen:
            return self._chosen
        folder = os.path.abspath(folder)
        if folder not in self._by_folder:
            paths = (os.path.join(folder, name) for name in ("fcfc.toml", "pyproject.toml"))
            configs = (_read(path) for path in paths if os.path.isfile(path))
            own = next(filter(None, configs), None)
            parent = os.path.dirname(folder)
            self._by_folder[folder] = own or (Config() if parent == folder else self._in(parent))
        return self._by_folder[folder]


def _read(path: str) -> Config | None:
    """None for a `pyproject.toml` with no `[tool.fcfc]`."""
    is_pyproject = os.path.basename(path) == "pyproject.toml"
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise FcfcError(f"{path}: cannot be read: {error.strerror}") from None
    if is_pyproject and not _MENTION.search(data):
        return None
    import tomllib

    from fcfc.readers.grids.text import decode

    text = decode(data, path).text
    try:
        document = tomllib.loads(text)
        tool = document.get("tool")
        table = tool.get("fcfc") if isinstance(tool, dict) else None
        if not is_pyproject and (table is None or len(document) > 1):
            table = document
        return None if table is None else _config(table, os.path.dirname(path))
    except (tomllib.TOMLDecodeError, FcfcError) as error:
        raise FcfcError(f"{path}: {error}") from None


def _config(table: Any, folder: str) -> Config:
    from fcfc.lint.linter import chosen_rules

    if not isinstance(table, dict):
        raise FcfcError("`tool.fcfc` must be a table")
    for key, value in table.items():
        if key not in _KEYS:
            hint = did_you_mean(key, _KEYS) or f"the keys are {', '.join(_KEYS)}"
            if key in ("standard", "units", "general"):
                hint = "it decides what a spec means, so it is a line of the spec"
            raise FcfcError(f"unknown key `{key}`; {hint}")
        strings = isinstance(value, list) and all(isinstance(each, str) for each in value)
        if key in _LISTS and not strings:
            raise FcfcError(f'`{key}` must be a list of strings, as in {key} = ["…"]')
    style = table.get("style", Style.KEYWORDS)
    if style not in list(Style):
        raise FcfcError(f"`style` must be one of {', '.join(Style)}, not {style!r}")
    select, ignore, exclude = (tuple(table.get(key, ())) for key in _LISTS)
    chosen_rules(select, ignore)
    return Config(folder, select, ignore, exclude, Style(style))
