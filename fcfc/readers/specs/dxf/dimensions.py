"""DIMENSION entities as callouts. What the drawing shows counts, not what its geometry measures."""

import math
import re

from attrs import frozen
from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dimstyleoverride import DimStyleOverride

from fcfc.readers.specs import notation, pasted
from fcfc.readers.specs.dxf.texts import plain_text, unformatted
from fcfc.readers.specs.listing import Listing, starts_frame

_ANGULAR, _ORDINATE = (2, 5), 6
_SIGNS = {3: "⌀", 4: "R"}
_COUNT = r"(?:\d+ ?[xX×] (?!.*°))?"


@frozen
class Shown:
    text: str
    kind: str  # `linear`, `angle`, or none for a diameter or a radius
    exact: bool  # drawn in a box
    doubt: str = ""  # why the text cannot be taken as it stands


def shown_by(entity: Dimension, units: int) -> Shown:
    """`units` is the drawing's $INSUNITS."""
    style, typed = entity.override(), entity.dxf.get("text", "") or "<>"
    form = 0 if entity.dxftype() == "ARC_DIMENSION" else entity.dimtype
    angular = form in _ANGULAR
    drawn = (plain_text(each) for each in entity.get_geometry_block() or ())
    text = " ".join(filter(None, drawn))
    if not text and typed.strip():
        text = unformatted(typed.replace("<>", _composed(entity, style, form)), False)
    if style.get("dimalt"):
        text = re.sub(r"\[[^\]]*\]", "", text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    factor, doubt = _factor(entity, style), ""
    deviates = style.get("dimtp") or style.get("dimtm")
    toleranced = "<>" in typed and deviates and (style.get("dimtol") or style.get("dimlim"))
    if "<>" in text:
        doubt = "whose value the file does not give"
    elif toleranced and not re.search(r"[-±+/]|%%[pP]", text):
        doubt = "whose style has a tolerance that its text lacks"
    elif angular and style.get("dimaunit") not in (None, 0, 1):
        doubt = "which is not in degrees"
    elif not angular and ("'" in text or units not in (0, 1, 4)):
        doubt = "which is not in millimetres or inches"
    elif not angular and math.isclose(max(factor, 1 / factor), 25.4, rel_tol=0.01):
        doubt = "which is in another unit than the drawing"
    kind = "angle" if angular else "" if form in _SIGNS else "linear"
    return Shown(text.strip(), kind, (style.get("dimgap") or 0) < 0, doubt)


def _factor(entity: Dimension, style: DimStyleOverride) -> float:
    """By which lengths are multiplied. A negative one holds only in paper space."""
    factor, layout = style.get("dimlfac") or 1, entity.get_layout()
    return abs(factor) if factor > 0 or (layout is not None and layout.is_any_paperspace) else 1


def _composed(entity: Dimension, style: DimStyleOverride, form: int) -> str:
    """The text that a CAD system would draw, for a file that holds no picture of the dimension."""
    value = entity.dxf.get("actual_measurement", -1)
    if form in _ANGULAR:  # the points alone do not say which of the angles is meant
        value, places, suffix = math.degrees(value), style.get("dimadec") or 0, "°"
    else:
        if value < 0 and entity.dxftype() == "DIMENSION" and form != _ORDINATE:
            value = entity.get_measurement()
        value, places, suffix = value * _factor(entity, style), -1, ""
    if not 0 <= value < 1e12 or style.get("dimrnd"):
        return "<>"
    places = min(max(style.get("dimdec", 4) if places < 0 else places, 0), 8)
    text = f"{value:.{places}f}"
    if style.get("dimtol") or style.get("dimlim"):
        lower, upper = -(style.get("dimtm") or 0), style.get("dimtp") or 0
        text = notation.deviations(float(text), lower, upper, suffix)
    else:
        text += suffix
    around = "" if suffix else style.get("dimpost") or ""
    text = around.replace("<>", text) if "<>" in around else text + around
    return text if around.find("<>") > 0 else _SIGNS.get(form, "") + text


def write_dimension(listing: Listing, name: str, shown: Shown, origin: str) -> bool:
    """Tells whether the dimension carries a frame."""
    lines = pasted.lines_of(shown.text)
    frames = [line for line in lines if starts_frame(line)]
    if not lines or re.fullmatch(r"0(\.0*)?", shown.text):
        listing.pass_over(origin, "a dimension that shows no value, or an origin")
        return False
    first = lines[0]
    if shown.exact:
        first = re.sub(rf"^({_COUNT})(.+)", r"\1[\2]", first)
    feature = None if shown.doubt else pasted.reading(first)
    if not (feature and pasted.is_callout(first)):
        why = shown.doubt or "which fcfc cannot read"
        listing.omit(origin, f"the dimension '{' '.join(lines)}', {why}")
        lines = frames
    else:
        plain = len(feature.sizes) == 1 and not re.search(r"[A-WYZa-wyz⌀Øø∅□%]", first)
        kinded = re.sub(rf"^({_COUNT})", rf"\g<1>{shown.kind} ", first)
        if plain and not (frames or feature.frames or feature.kind) and pasted.reading(kinded):
            first = kinded.strip()
        lines = [first, *lines[1:]]
    if lines:
        pasted.write_callout(listing, name, lines, origin)
    return bool(frames)
