"""What a filter asks for. ISO 1101 gives its index no unit: the feature says which it has."""

import re
from typing import NamedTuple

from fcfc.errors import FcfcError
from fcfc.model.boundaries import moves_feature
from fcfc.model.resolved import Frame, Shape
from fcfc.standards.characteristics import RUNOUT, Characteristic

_INDEX = r"([0-9]{1,9}(?:\.[0-9]{0,9})?|\.[0-9]{1,9})"
_LONG_WAVE = rf"G{_INDEX}-(?:xG?{_INDEX}-)?"
_ROUND = (Shape.CYLINDER, Shape.CONE, Shape.SPHERE)
_OF_CIRCLES = (Characteristic.ROUNDNESS, Characteristic.CYLINDRICITY, *RUNOUT)
#: The usual cut-offs in undulations per revolution. No usual cut-off length is among them.
_USUAL = (15, 50, 150, 500, 1500, 5000)


class Gaussian(NamedTuple):
    """A long-wave pass."""

    length: float | None = None  # mm, whatever the spec's unit
    undulations: float | None = None  # per revolution
    by_line: bool = False  # along each line, and not over the area

    def __str__(self) -> str:
        cutoffs = [f"{self.length:g} mm"] if self.length else []
        cutoffs += [f"{self.undulations:g} undulations per revolution"] if self.undulations else []
        return " and ".join(cutoffs)


class Unclear(NamedTuple):
    """A filter that is not evaluated."""

    why: str
    wrong: bool = False  # it cannot be meant as it is written


def filter_of(frame: Frame, shape: Shape) -> Gaussian | Unclear | None:
    if (mark := frame.zone.mark("FILTER")) is None:
        return None
    text, kind = mark.text, frame.characteristic
    if "-" not in text and text[0] not in "FH":
        return Unclear(f"{text} does not say which waves to keep: {text}- keeps the long", True)
    if not (found := re.fullmatch(_LONG_WAVE, text)):
        return Unclear(f"the filter {text} is not evaluated: only a Gaussian long-wave pass is")
    first, second = float(found[1]), float(found[2] or found[1])
    if not (first and second):
        return Unclear("a filter's cut-off must be greater than zero", True)
    straight = kind is Characteristic.STRAIGHTNESS
    lines = (straight and not moves_feature(frame)) or "EACH ELEMENT" in frame.indications
    if found[2] and (lines or kind in (Characteristic.ROUNDNESS, Characteristic.RUNOUT)):
        return Unclear(f"{text} filters in two directions, and a line has only one", True)
    if lines:
        return Gaussian(first, by_line=True)
    if shape not in _ROUND and (found[2] or kind not in _OF_CIRCLES):
        if first != second and kind is not Characteristic.CYLINDRICITY:
            return Unclear(f"the filter {text} is not evaluated: nothing says which way each runs")
        if first == second and (shape is not Shape.UNKNOWN or kind is Characteristic.FLATNESS):
            return Gaussian(first)
        return Unclear(f"say what kind of feature it is, to give the cut-off of {text} its unit")
    if second % 1 or second < 2:
        why = f"round a feature, {text} counts undulations per revolution: a whole number from 2"
        return Unclear(why, True)
    if not found[2] and (straight or (second < _USUAL[0] and kind is not Characteristic.ROUNDNESS)):
        return Unclear(f"{text} may be meant along the feature or round it: write both, as G8-x50-")
    return Gaussian(first if found[2] else None, second)


def default_filter(text: str) -> Gaussian:
    """One for features of every shape, so its unit must be plain from the text alone."""
    plain = "".join(text.split()).upper().translate(str.maketrans("X×,", "xx."))
    unit = next((each for each in ("MM", "UPR") if plain.endswith(each)), "")
    found = re.fullmatch(_LONG_WAVE, plain.removesuffix(unit))
    if not found or not float(found[1]) or (found[2] and unit):
        raise FcfcError(
            f"the filter must be a Gaussian long-wave pass, not {text!r}: G2.5- is 2.5 mm, "
            "G50- is 50 undulations per revolution, and G2.5-x50- is both"
        )
    first = float(found[1])
    if found[2]:
        wanted = Gaussian(first, float(found[2]))
    elif unit == "UPR" or (not unit and first in _USUAL):
        wanted = Gaussian(undulations=first)
    elif unit or first % 1 or first <= 8:
        wanted = Gaussian(first)
    else:
        raise FcfcError(f"say which the filter is: {plain}mm, or {plain}UPR for undulations")
    if wanted.undulations is not None and (wanted.undulations % 1 or wanted.undulations < 2):
        raise FcfcError(f"undulations per revolution are a whole number from 2, not as in {text!r}")
    return wanted
