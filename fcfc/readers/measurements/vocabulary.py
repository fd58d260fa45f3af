"""The words that headers are made of, and the units that follow them."""

import re
import unicodedata
from collections.abc import Mapping

from fcfc.errors import DataError

LONGEST = 200  # characters in a header
#: Translates full-width ASCII, and drops characters of no width.
LOOKALIKES = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)} | dict.fromkeys(
    map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"), ""
)


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _index(spellings: Mapping[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


UNITS = _index(
    {
        "mm": "mm millimetre millimetres millimeter millimeters 毫米",
        "in": 'in inch inches zoll " ′′ 英寸',
        "um": "um µm μm micron microns micrometre micrometres micrometer micrometers",
        "cm": "cm centimetre centimetres centimeter centimeters",
        "m": "m metre metres meter meters",
    }
)
_OTHER_UNITS = ("ft", "feet", "mil", "mils", "thou", "nm", "dm", "μin", "uin", "%")
DEGREES = ("deg", "degree", "degrees", "°", "grad", "度")
RADIANS = ("rad", "radian", "radians")

# Spelled without spaces or punctuation.
NAMES = _index(
    {
        "part": "part partid serial serialno serialnr serialnum serialnumber sn serno partserial "
        "partserialno partserialnumber workpiece teil bauteil seriennummer seriennr werkstück",
        "feature": "feature featurename featureid featurelabel feat element elementname",
        "characteristic": "characteristic characteristicname characteristictype char merkmal",
        "axis": "axis achse",
        "polar_radius": "polarradius polarr prad pr polarrad rho ρ",
        "polar_angle": "polarangle polara pang pa polarwinkel theta θ azimuth",
        "nominal": "nominal nom nominalvalue target sollwert soll nennmass nennmaß",
        "deviation": "deviation dev abweichung abw",
        "unit": "unit units uom einheit",
        "conforms": "conforms result results status verdict oknok passfail gonogo "
        "acceptreject ergebnis bewertung gaugeresult gageresult gonogogauge gonogogage",
        "size": "size diameter dia diam ø width durchmesser diamètre diámetro diametro",
        "radius": "radius",
        "value": "value measured actual meas measurement measuredvalue actualvalue istwert "
        "messwert wert ist reading istmass istmaß",
        "uncertainty": "uncertainty expandeduncertainty measurementuncertainty u95 unc "
        "messunsicherheit",
        "probe_radius": "proberadius tipradius stylusradius tasterradius",
        "i": "i nx normalx xnormal directionx dirx axisi normali directioni vectori",
        "j": "j ny normaly ynormal directiony diry axisj normalj directionj vectorj",
        "k": "k nz normalz znormal directionz dirz axisk normalk directionk vectork",
    }
    | {axis: f"{axis} {axis}axis" for axis in "xyz"}
    | {f"{axis}0": f"{axis}0" for axis in "xyz"}
    | {f"{axis}1": f"{axis}1 {axis}start start{axis}" for axis in "xyz"}
    | {f"{axis}2": f"{axis}2 {axis}end end{axis}" for axis in "xyz"}
)
#: Headers of answers under which 1 and 0, or yes and no, are answers too.
QUESTIONS = ("conforms", "conforming", "ok", "pass", "passed", "accepted", "intolerance", "inspec")
NAMES |= dict.fromkeys(QUESTIONS, "conforms")
# These often mean something else, so they give way to any name above.
WEAK_NAMES = _index(
    {
        "part": "partno partnr partnum partnumber partname pn sample sampleno sampleid piece "
        "pièce pieza specimen teilenummer teilenr",
        "feature": "name label featureno hole",
        "size": "d",
        "balloon": "balloon balloonno balloonnr balloonnumber balloonid bubble bubbleno charno "
        "charnr charnumber characteristicno characteristicnumber dim dimno dimension",
        "key": "id no nr number item itemno",
    }
)
ACTUAL = {"measured", "meas", "actual", "act", "ist", "value", "coordinate", "coord", "koordinate"}
ACTUAL |= {"centre", "center", "position", "pos", "location", "loc", "point"}
NOMINAL = {"nominal", "nom", "theo", "theoretical", "target", "soll", "basic"}
DEVIATION = {"dev", "deviation", "delta", "diff", "err", "error", "abweichung", "abw"}
# Words that make `tol x` a column about x, and no feature's x.
ABOUT = {"tol", "tolerance", "dev", "deviation", "delta", "diff", "error", "min", "max", "mean"}
ABOUT |= {"avg", "upper", "lower", "limit", "usl", "lsl", "bonus", "probe", "tip", "stylus"}
CHARACTERISTICS = (
    "straightness|flatness|circularity|roundness|cylindricity|parallelism|perpendicularity|"
    "angularity|position|concentricity|coaxiality|symmetry"
)

# A row of limits is labelled with these words alone.
# A side may name a part, and a filler says nothing.
_LIMITS = word_set(
    "nominal nominals usl lsl utl ltl ucl lcl tol tolerance tolerances uppertol lowertol otol utol "
    "limit limits lim spec specs specification requirement sollwert sollmaß sollmass nennmaß "
    "nennmass toleranz otg utg osg usg ogw ugw abmaß abmass grenze grenzwert toleranzgrenze "
    "obergrenze untergrenze höchstmaß mindestmaß tolérance limite límite tolerancia tolleranza "
    "nominale"
)
_SIDES = NOMINAL | {"upper", "lower", "min", "max", "minimum", "maximum", "high", "low"}
_SIDES |= {"plus", "minus", "obere", "untere"}
_FILLERS = word_set(
    "value size deviation dev dimension allowed drawing print hi lo + - ± oberes unteres oberer "
    "unterer oben unten sup inf superior inferior supérieure inférieure superiore inferiore mini "
    "maxi"
)

# Columns that cannot change a verdict: those with any of the first words, or only of the second.
_TELLING = word_set(
    "date time timestamp datetime operator inspector comment comments remark remarks note notes "
    "temp temperature temperatur humidity lot batch cavity shift program programme revision "
    "uhrzeit prüfer bemerkung kommentar tol tolerance tolerances toleranz usl lsl utl ltl uppertol "
    "lowertol otol utol outtol oot limit limits bonus nominal nom theo theoretical soll sollwert "
    "spec specification requirement cp cpk ppk intensity colour color"
)
_EVERYDAY = word_set(
    "index idx id no nr num number n count counter row line seq sequence step run unnamed point "
    "points pt pnt hit machine maschine cmm gauge gage instrument equipment device tool fixture "
    "pallet station spindle nest mould mold order job work wo po op operation charge auftrag "
    "customer supplier vendor plant site material heat drawing dwg rev sheet page zone view ref "
    "reference description desc type kind class category method name label code user by inspected "
    "checked approved signature day week month year datum part serial sample subgroup group item "
    "balloon weight mass pressure duration speed feed r g b red green blue alpha rgb upper lower "
    "target basic plus minus high low hi lo + - ± % of the file version scan probe tip stylus "
    "sensor feature critical key"
)


def is_harmless(header: str) -> bool:
    words = words_of(split_unit(header)[0])
    if _TELLING & set(words):
        return True
    # `Machine 2` is an everyday column, but `2` or `R2` may be a dimension.
    named = [word for word in words if not word.isdigit()]
    return bool(named or not words) and set(named) <= _EVERYDAY


def may_answer(header: str) -> bool:
    """Whether a harmless column may hold OK and NOK instead: `Gauge`, `In tolerance`."""
    return bool(re.search("gau?ge|tol|spec|limit|check|approv|result|status", fold(header)))


def is_limit(label: str, surely: bool = False) -> bool:
    """Whether a row so labelled holds nominals or limits. A bare `upper` is not `surely` one."""
    words = frozenset(words_of(split_unit(label)[0])) - _FILLERS
    return words <= _LIMITS | _SIDES and bool(words & _LIMITS if surely else words)


def unit_named(text: str) -> str | None:
    return UNITS.get(fold(text).strip("[]() ").removesuffix("."))


def require_unit(text: str, place: str) -> str:
    unit = unit_named(text)
    if unit is None:
        raise DataError(f"{place}: {text!r} is not a unit that fcfc reads: mm, in, um, cm or m")
    return unit


def split_unit(header: str) -> tuple[str, str | None]:
    """The name, and the unit that follows it. A unit that fcfc lacks is returned as written."""
    header = " ".join(unicodedata.normalize("NFC", header[:LONGEST]).split())
    match = re.fullmatch(r"(.+?) ?[\[({] ?(?:in )?([^\[({]*?) ?[\])}]", header) or re.fullmatch(
        r"(.+?)(?: in |[ _/,.-]+)([^ _/,.-]+)", header
    )
    if match and (unit := unit_named(match[2])):
        return match[1], unit
    if match and fold(match[2]) in (*_OTHER_UNITS, *DEGREES, *RADIANS):
        return match[1], match[2]
    return header, None


def words_of(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[XYZ])(?=[A-Z]?[a-z]{3})", " ", name)
    # A sign stays a word, so that `x+` or `±x` is not taken for x.
    return re.findall(r"[^\W_]+|[+±%]|-$|^-", re.sub("[⌀∅φø]", " ø ", fold(spaced)))


def fold(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())
