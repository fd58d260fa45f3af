"""The words that reports have for kinds, units, verdicts, datums and their own particulars."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from fcfc.readers.measurements.answers import answer_of
from fcfc.readers.measurements.vocabulary import DEGREES, unit_named
from fcfc.records import Kind, Material, Verdict
from fcfc.standards.characteristics import Characteristic as C

#: Sought in this order, in small letters with spaces between words.
_KINDS: dict[Kind, str] = {
    C.TOTAL_RUNOUT: r"total (\w+ )?run ?out|gesamt\w*lauf|全跳动",
    C.RUNOUT: r"run ?out|rundlauf|planlauf|跳动",
    C.LINE_PROFILE: r"line prof|prof\w* (of )?(a )?line|curve ?form|linienform|线轮廓",
    C.SURFACE_PROFILE: r"profile|\bprof\b|flächenform|轮廓",
    C.STRAIGHTNESS: r"straightness|geradheit|直线度",
    C.FLATNESS: r"flatness|ebenheit|平面度",
    C.CYLINDRICITY: r"cylindricity|zylinderform|圆柱度",
    C.ROUNDNESS: r"roundness|circularity|rundheit|圆度",
    C.PARALLELISM: r"parallelism|parallelität|平行度",
    C.PERPENDICULARITY: r"perpendicularity|squareness|rechtwinkligkeit|垂直度",
    C.ANGULARITY: r"angularity|neigung|倾斜度",
    C.COAXIALITY: r"concentricity|coaxiality|konzentrizität|koaxialität|同心度|同轴度",
    C.SYMMETRY: r"symmetr|对称度",
    "angle": r"\bangle|winkel|角度|夹角",
    "size": r"distance|length|width|distanz|abstand|距离",
    **{axis: rf"^(?:\w+ )?{axis}(?: axis| value| coord\w*)?$" for axis in ("x", "y", "z")},
    C.POSITION: r"position|true pos|^tp$|位置度",
    "diameter": r"diameter|\bdia\b|durchmesser|直径|[⌀ø]",
    "radius": r"radius|半径",
}
#: What reports have besides the answers that any table may hold.
_VERDICTS: dict[Verdict, str] = {
    "pass": r"acceptable|conform(s|ing)?|complies|yes",
    "fail": r"non-?conform\w*|no",
}
_MARKS: dict[Verdict, str] = {"pass": "✓", "fail": "✕"}  # which may stand before the word
MODIFIERS: dict[str, Material] = {
    **dict.fromkeys(("Ⓜ", "(M)", "MMC"), "M"),
    **dict.fromkeys(("Ⓛ", "(L)", "LMC"), "L"),
}
_ABOUT = {
    "part number": r"part ?(number|no|#)|p/n|teilenummer|零件号",
    "part name": r"part name|teilename|零件名",
    "revision": r"(part |drawing )?rev(ision)?( number| level)?|修订号",
    "serial": r"ser(ial)? ?(number|no|#)?|s/n|seriennummer|序列号",
    "inspector": r"inspected by|inspector|operator|prepared by|prüfer",
    "equipment": r"equipment|machine|device|cmm",
    "date": r"(inspection )?date|datum|日期",
    "units": r"(length )?units?( of measure)?|单位",
}


@lru_cache(maxsize=4096)
def kind_of(text: str) -> Kind | None:
    """The kind that a name or description mentions. Digits are ignored, as in `FLATNESS1`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    words = " ".join(re.sub(r"[\d_.-]", " ", parted).lower().split())
    return next((kind for kind, pattern in _KINDS.items() if re.search(pattern, words)), None)


def unit_of(text: str) -> str:
    """The short name of a unit. One that is not known stays as it is."""
    word = text.strip(" ()[].").lower()
    return "deg" if word in DEGREES else unit_named(word) or text.strip()


def verdict_of(text: str) -> Verdict | None:
    said = text.strip(" .").lower()
    for verdict, pattern in _VERDICTS.items():
        word = said.removeprefix(_MARKS[verdict]).strip() or said
        if answer_of(word) == (verdict == "pass") or re.fullmatch(pattern, word):
            return verdict
    return None


def datums_in(text: str) -> tuple[str, ...]:
    """`A|BⓂ|C` as `A`, `B(M)`, `C`. Empty if any word is no datum letter."""
    text = re.sub(r" ?(Ⓜ|\(M\)|\bMM[CB]\b)", "(M)", re.sub(r" ?(Ⓛ|\bLM[CB]\b)", "(L)", text))
    found = tuple(text.replace("|", " ").split())
    letters = all(re.fullmatch(r"[A-Z](\([ML]\))?(-[A-Z](\([ML]\))?)?", each) for each in found)
    return found if letters else ()


def balloons_in(name: str) -> tuple[str, ...]:
    """The numbers that a name starts with, as in `#17,20LOC1`. `67A` is of balloon 67 as well."""
    one = r"\d{1,5}(?:\.\d{1,3})?(?:[A-Za-z](?![A-Za-z]))?"
    found = re.match(rf"#? ?({one}(?:[,&] ?#?{one})*)(?![\d#])", name[:200])
    own = re.findall(one, found[1]) if found and not re.match(r"[23]D\b", name) else []
    return tuple(dict.fromkeys([*own, *(re.sub("[A-Za-z]", "", each) for each in own)]))


def particular(label: str) -> str | None:
    """Which of a report's particulars, such as `serial`, a label in its heading stands for."""
    words = " ".join(re.sub(r"^\d+\w?\.|['.:=_]", " ", label[:60].lower()).split())
    return next((key for key, pattern in _ABOUT.items() if re.fullmatch(pattern, words)), None)


def particulars(cells: Sequence[str]) -> dict[str, str]:
    """From `Label: value` in a cell, or a label with its value in the next filled cell."""
    filled = [part.strip() for cell in cells for part in re.split("[:=]", cell, maxsplit=1)]
    filled = [part for part in filled if part]
    return {
        key: value
        for label, value in pairwise(filled)
        if (key := particular(label))
        and not particular(value)
        and not re.match(r"\d+\w?\. \w|(?i:time|signature)$", value)
    }
