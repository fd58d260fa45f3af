"""The fourteen geometrical characteristics."""

from enum import StrEnum


class Characteristic(StrEnum):
    STRAIGHTNESS = "straightness"
    FLATNESS = "flatness"
    ROUNDNESS = "roundness"
    CYLINDRICITY = "cylindricity"
    PARALLELISM = "parallelism"
    PERPENDICULARITY = "perpendicularity"
    ANGULARITY = "angularity"
    POSITION = "position"
    COAXIALITY = "coaxiality"
    SYMMETRY = "symmetry"
    LINE_PROFILE = "line-profile"
    SURFACE_PROFILE = "surface-profile"
    RUNOUT = "runout"
    TOTAL_RUNOUT = "total-runout"


_C = Characteristic

FORM = frozenset({_C.STRAIGHTNESS, _C.FLATNESS, _C.ROUNDNESS, _C.CYLINDRICITY})
ORIENTATION = frozenset({_C.PARALLELISM, _C.PERPENDICULARITY, _C.ANGULARITY})
LOCATION = frozenset({_C.POSITION, _C.COAXIALITY, _C.SYMMETRY})
PROFILE = frozenset({_C.LINE_PROFILE, _C.SURFACE_PROFILE})
RUNOUT = frozenset({_C.RUNOUT, _C.TOTAL_RUNOUT})

#: Those that can apply to a median line or surface, and so take Ⓜ or Ⓛ.
TAKES_MATERIAL = ORIENTATION | LOCATION | {_C.STRAIGHTNESS, _C.FLATNESS}
#: Those that can have a composite frame, and that ASME makes simultaneous by default.
COMPOSITE = PROFILE | {_C.POSITION}

#: Keyword and drawing symbol.
SPELLING = {
    _C.STRAIGHTNESS: ("STR", "⏤"),
    _C.FLATNESS: ("FLAT", "⏥"),
    _C.ROUNDNESS: ("ROUND", "○"),
    _C.CYLINDRICITY: ("CYL", "⌭"),
    _C.PARALLELISM: ("PAR", "∥"),
    _C.PERPENDICULARITY: ("PERP", "⟂"),
    _C.ANGULARITY: ("ANG", "∠"),
    _C.POSITION: ("POS", "⌖"),
    _C.COAXIALITY: ("COAX", "◎"),
    _C.SYMMETRY: ("SYM", "⌯"),
    _C.LINE_PROFILE: ("LPROF", "⌒"),
    _C.SURFACE_PROFILE: ("PROF", "⌓"),
    _C.RUNOUT: ("RUNOUT", "↗"),
    _C.TOTAL_RUNOUT: ("TRUNOUT", "⌰"),
}
