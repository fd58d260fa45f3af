"""The `standard`, `units` and `general` lines."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from fcfc.errors import NotTabulated
from fcfc.model.resolved import Problem
from fcfc.standards import editions, iso2768
from fcfc.syntax import tree

T = TypeVar("T")

_UNITS = {
    **dict.fromkeys(("mm", "millimetre", "millimetres", "millimeter", "millimeters"), "mm"),
    **dict.fromkeys(("in", "inch", "inches"), "in"),
}


class Settings(NamedTuple):
    edition: editions.Edition
    edition_stated: bool
    units: str
    general: iso2768.General | None
    problems: list[Problem]  # every later step adds its own


def resolve_settings(spec: tree.Spec, standard: str | None) -> Settings:
    """Each setting holds for the whole text, wherever its line stands."""
    problems: list[Problem] = []
    lines = spec.settings

    def setting(keyword: str, read: Callable[[str], T]) -> T | None:
        chosen = None
        for line in (line for line in lines if line.keyword == keyword):
            try:
                value = read(line.value)
            except NotTabulated as error:
                problems.append(Problem("unknown-setting", line.span, str(error)))
                continue
            if chosen is None:
                chosen = value
            elif value != chosen:
                message = f"an earlier `{keyword}` line says otherwise; a spec can have only one"
                problems.append(Problem("setting-conflict", line.span, message))
        return chosen

    fallback = editions.edition(standard) if standard else None
    edition = setting("standard", editions.edition) or fallback
    return Settings(
        edition or editions.ISO_2021,
        edition is not None,
        setting("units", _units) or "mm",
        setting("general", iso2768.parse),
        problems,
    )


def _units(text: str) -> str:
    if text.lower() not in _UNITS:
        raise NotTabulated(f"unknown units '{text}': say mm or in")
    return _UNITS[text.lower()]
