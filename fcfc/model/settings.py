"""The `standard`, `units`, `general` and `drawing` lines."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from fcfc.errors import NotTabulated
from fcfc.model.resolved import Problem
from fcfc.standards import editions, iso2768, title_block
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax import tree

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
    title: title_block.Tolerances
    frames: tuple[tree.Frame, ...]  # ISO 22081's
    drawing: dict[str, str]


def resolve_settings(spec: tree.Spec, standard: str | None) -> Settings:
    """Each setting holds for the whole text, wherever its line stands."""
    problems: list[Problem] = []

    def setting(keyword: str, read: Callable[[tree.Setting], dict[str, Any]]) -> dict[str, Any]:
        """Several lines may each say a part, but no part two ways."""
        chosen: dict[str, Any] = {}
        for line in (line for line in spec.settings if line.keyword == keyword):
            try:
                said = read(line)
            except NotTabulated as error:
                problems.append(Problem("unknown-setting", line.span, str(error)))
                continue
            if any(chosen.setdefault(part, value) != value for part, value in said.items()):
                message = f"an earlier `{keyword}` line says otherwise; a spec can have only one"
                problems.append(Problem("setting-conflict", line.span, message))
        return chosen

    fallback = editions.edition(standard) if standard else None
    stated = setting("standard", lambda line: {"edition": editions.edition(line.value)})
    edition = stated.get("edition", fallback)
    units = setting("units", lambda line: {"units": _units(line.value)}).get("units", "mm")
    general = setting("general", lambda line: _general(line, units))
    classes, frames = general.pop("ISO 2768", None), general.pop("ISO 22081", ())
    return Settings(
        edition or editions.ISO_2021,
        edition is not None,
        units,
        classes,
        problems,
        general,
        frames,
        setting("drawing", lambda line: _drawing(line.value)),
    )


def cites_iso_2768(line: tree.Setting) -> bool:
    return line.keyword == "general" and bool(re.search(r"(?i)ISO\s*2768", line.value))


def _general(line: tree.Setting, units: str) -> dict[str, Any]:
    if line.sizes is None:
        if "±" in line.value or "+" in line.value.partition("2768")[0] or "%%" in line.value:
            return dict(title_block.parse(line.value, units))
        return {"ISO 2768": iso2768.parse(line.value)}
    kinds = [frame.characteristic for frame in line.frames]
    if kinds != [Characteristic.SURFACE_PROFILE] and (kinds or not line.sizes):
        raise NotTabulated(
            "ISO 22081 has no values of its own: give one surface profile, a size tolerance or "
            "both, as in `general ISO 22081 PROF 0.5 A B C ±0.2`"
        )
    sizes = title_block.parse(line.sizes, units) if line.sizes else {}
    return {**sizes, "ISO 22081": line.frames} if line.frames else dict(sizes)


def _drawing(text: str) -> dict[str, str]:
    found = re.fullmatch(r'(?i)("[^"]+"|[^\s",]+)(?:,? rev(?:ision)?\.? ([^\s"]+))?', text)
    if not found:
        raise NotTabulated(
            "give the part number and its revision as in `drawing 4711-02 rev C`; "
            "a number with spaces goes in quotes"
        )
    return {"part number": found[1].strip('"')} | ({"revision": found[2]} if found[2] else {})


def _units(text: str) -> str:
    if text.lower() not in _UNITS:
        raise NotTabulated(f"unknown units '{text}': say mm or in")
    return _UNITS[text.lower()]
