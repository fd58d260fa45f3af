"""Numbers, sizes and lists as a drawing office says them."""

from collections.abc import Iterable
from decimal import Decimal

from fcfc.model.resolved import Feature, Material, Shape, Side, Spec
from fcfc.syntax.wording import numeral

CIRCLED = {"M": "Ⓜ", "L": "Ⓛ"}
MATERIAL: dict[Material, str] = {"M": "maximum material", "L": "least material"}

NAMED = 5  # the most frames of a group that a sentence names

_PREFIXES = {Shape.CYLINDER: "⌀", Shape.SPHERE: "S⌀"}


def number(value: Decimal, spec: Spec) -> str:
    return in_units(value, spec.units)


def in_units(value: Decimal, units: str) -> str:
    """Inches given to four places, as a thread's are, keep all four."""
    return numeral(value, units, inch_places=4 if decimals(value) == 4 else 3)


def decimals(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2])


def degrees(value: Decimal) -> str:
    minutes, seconds = divmod(round(abs(value) * 3600), 60)
    text = f"{'-' if value < 0 else ''}{minutes // 60}°{minutes % 60}′{seconds}″"
    return text if seconds else text.removesuffix("0″").replace("°0′", "°")


def sized(value: Decimal, feature: Feature | None, spec: Spec) -> str:
    """A size with the ⌀ that its feature calls for."""
    return (_PREFIXES.get(feature.shape, "") if feature else "") + number(value, spec)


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
