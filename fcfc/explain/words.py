"""Numbers, sizes and lists as a drawing office says them."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from fcfc.model.nominal import Given, unit
from fcfc.model.resolved import Feature, Frame, Material, Shape, Side, Spec
from fcfc.model.settings import cites_iso_2768
from fcfc.syntax import tree
from fcfc.syntax.printer import Style, as_drawn, print_datum, print_point
from fcfc.syntax.wording import numeral, trimmed

CIRCLED = {"M": "Ⓜ", "L": "Ⓛ"}
MATERIAL: dict[Material, str] = {"M": "maximum material", "L": "least material"}

NAMED = 5  # the most frames of a group that a sentence names

_PREFIXES = {Shape.CYLINDER: "⌀", Shape.CONE: "⌀", Shape.SPHERE: "S⌀"}


def number(value: Decimal, spec: Spec) -> str:
    return in_units(value, spec.units)


def ranged(lower: Decimal | None, upper: Decimal | None, show: Callable[[Decimal], str]) -> str:
    if lower is None:
        return "without limits" if upper is None else f"at most {show(upper)}"
    return f"at least {show(lower)}" if upper is None else f"from {show(lower)} to {show(upper)}"


def in_units(value: Decimal, units: str) -> str:
    """Inches given to four places, as a thread's are, keep all four."""
    return numeral(value, units, inch_places=4 if decimals(value) == 4 else 3)


def decimals(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2])


def degrees(value: Decimal) -> str:
    minutes, seconds = divmod(round(abs(value) * 3600), 60)
    text = f"{'-' if value < 0 else ''}{minutes // 60}°{minutes % 60}′{seconds}″"
    return text if seconds else text.removesuffix("0″").replace("°0′", "°")


def texture_unit(units: str) -> str:
    return "µin" if units == "in" else "µm"


def length_unit(units: str) -> str:
    return "inches" if units == "in" else "millimetres"


def length_range(lower: Decimal | None, upper: Decimal | None, spec: Spec) -> str:
    return ranged(lower, upper, lambda value: number(value, spec))


def point(coordinates: Iterable[Decimal], spec: Spec) -> str:
    return f"({', '.join(number(each, spec) if each else '0' for each in coordinates)})"


def direction(vector: Given, signed: bool = False) -> str:
    """An axis by its letter, and any other as a unit vector."""
    components = unit(vector)
    for axis, component in zip("xyz", components, strict=True):
        if abs(component) > 1 - 1e-9:
            return "+-"[component < 0] * signed + axis
    return f"({', '.join(trimmed(component, 3) for component in components)})"


def across(row: tree.Row) -> list[str]:
    """A zone's direction as it stands beside the frame, if it has one."""
    if row.across is None:
        return []
    vector = row.across.vector
    return [f"across {vector.lstrip('+') if isinstance(vector, str) else print_point(vector)}"]


def drawn_datum(datum: tree.Datum) -> str:
    return as_drawn(print_datum(datum, Style.SYMBOLS))


def own_general_lines(spec: Spec) -> list[str]:
    """The general tolerances that give their own values, as written."""
    lines = (line for line in spec.tree.settings if line.keyword == "general")
    return list(dict.fromkeys(line.value for line in lines if not cites_iso_2768(line)))


def sized(value: Decimal, feature: Feature | None, spec: Spec) -> str:
    """A size with the ⌀ that its feature calls for."""
    return (_PREFIXES.get(feature.shape, "") if feature else "") + number(value, spec)


def bounded(value: Decimal, frame: Frame, spec: Spec) -> str:
    """The size of a frame's boundary, which is a width where its zone lies across a direction."""
    if frame.across:
        return f"{number(value, spec)} across {direction(frame.across)}"
    return sized(value, frame.feature, spec)


def limit_name(material: Material, spec: Spec) -> str:
    return f"{material}MC" if spec.edition.asme else f"{material}MS"


def arithmetic(limit: Decimal, result: Decimal, material: Material, spec: Spec) -> str:
    """`MMS 12 − 0.15 = 11.85`."""
    step = f"{'−' if result < limit else '+'} {number(abs(result - limit), spec)}"
    return f"{limit_name(material, spec)} {number(limit, spec)} {step} = {number(result, spec)}"


def counterpart(feature: Feature) -> str:
    """The gauge element that mates with a feature of size."""
    if feature.node.thread:
        return "thread plug" if feature.side is Side.INTERNAL else "thread ring"
    inside, outside = {Shape.WIDTH: ("key", "gap"), Shape.SPHERE: ("ball", "socket")}.get(
        feature.shape, ("pin", "ring")
    )
    return inside if feature.side is Side.INTERNAL else outside


def sentences(parts: Iterable[str]) -> str:
    return " ".join(part[0].upper() + part[1:] + "." for part in parts)
