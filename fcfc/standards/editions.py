"""The editions that a spec can be written to, and the defaults in which they differ."""

import re
from typing import Literal, NamedTuple

from fcfc.errors import NotTabulated


class Edition(NamedTuple):
    name: str
    family: Literal["ISO", "ASME"]
    year: int

    @property
    def rigid_patterns(self) -> bool:
        """Several features under one location frame are a pattern with no symbol to say so."""
        return self.family == "ASME" or self.year < 2021

    @property
    def implied_mmc(self) -> bool:
        """Position, and its datum features of size, are at MMC unless marked otherwise."""
        return self.year < 1982

    @property
    def asme(self) -> bool:
        """Rule #1, simultaneous requirements and the datum boundaries MMB and LMB apply."""
        return self.family == "ASME"


ISO_2021 = Edition("ISO 2692:2021", "ISO", 2021)
ISO_2014 = Edition("ISO 2692:2014", "ISO", 2014)
ISO_2006 = Edition("ISO 2692:2006", "ISO", 2006)
ASME_2018 = Edition("ASME Y14.5-2018", "ASME", 2018)
ASME_2009 = Edition("ASME Y14.5-2009", "ASME", 2009)
ASME_1994 = Edition("ASME Y14.5-1994", "ASME", 1994)
ASME_1982 = Edition("ASME Y14.5-1982", "ASME", 1982)
ASME_1973 = Edition("ASME Y14.5-1973", "ASME", 1973)

#: Each family, newest first.
ISO = (ISO_2021, ISO_2014, ISO_2006)
ASME = (ASME_2018, ASME_2009, ASME_1994, ASME_1982, ASME_1973)
ALL = ISO + ASME

_YEAR = r"(?:[-: ]*(?P<year>\d{4})(?:-\d\d)?)?(?: ?\(R ?\d{4}\))?"
_TITLES = (
    (ISO, rf"(?:[A-Z]{{2,5}}[ -])*ISO(?:[ -]?2692{_YEAR})?"),
    (ISO, r"(?:[A-Z]{2,5}[ -])*ISO[ -]?(?:GPS|8015(?::2011)?|1101(?::2017)?)"),
    (ASME, rf"(?:(?:ASME|ANSI)[ /-]?)*Y ?14[.,]5 ?M?{_YEAR}|ASME"),
)


def edition(title: str) -> Edition:
    """The edition that a title block names; the family's newest if it gives no year."""
    words = " ".join(title.upper().split())
    for family, pattern in _TITLES:
        if match := re.fullmatch(pattern, words):
            year = match.groupdict().get("year")
            national = family is ISO and not words.startswith("ISO")  # adopted up to a year later
            for candidate in family:
                if year is None or 0 <= int(year) - candidate.year <= national:
                    return candidate
    known = ", ".join(candidate.name for candidate in ALL)
    raise NotTabulated(f"unknown standard '{title}'; fcfc knows {known}")
