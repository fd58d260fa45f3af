"""XML elements that keep account of being read. Nothing is expanded, nothing fetched.

Every function here that takes a value from an element notes it in the file's ledger. Finding an
element, or testing for one, does not.
"""

import io
import math
from collections.abc import Iterator
from typing import IO, NamedTuple, cast
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, iterparse

from fcfc.errors import ReadError
from fcfc.readers.grids.text import decode
from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.reports.qif.harmless import is_harmless
from fcfc.vectors import Vector, norm, unit

MAX_NESTING = 64

#: QIF 2 names, and what QIF 3 calls them.
_RENAMED = {"MeasurementsResults": "Results", "FeatureActualIds": "FeatureMeasurementIds"}
_UNIT_LENGTH = 0.02  # how far from 1 a direction that is rounded to two places may be
_SOUND = ("REPORTED", "DERIVED")
#: Flags that are not read, and are off when written as 0.
_FLAGS = ("NotConvex", "EachRadialElement", "DatumFixed", "ConstrainSubsequent", "MedianFeature")


class Malformed(ReadError):
    """An element that is not what its place in the file calls for."""


class _Node(Element):
    ledger: Ledger[tuple[Element, str]]  # by element, and attribute if any
    parent: "_Node | None"
    fault = ""  # why it was read and refused


class Unread(NamedTuple):
    what: str
    of_place: bool  # it spoils a location or a direction, and no size


def use(element: Element) -> Element:
    """Notes it as read, and the elements around it as opened."""
    node: _Node | None = cast(_Node, element)
    while node is not None:
        node.ledger.use((node, ""))
        node = node.parent
    return element


def pass_over(element: Element, path: str) -> None:
    """For what the caller has dealt with as a whole."""
    for inner in (inner for found in element.iterfind(path) for inner in found.iter()):
        for name in use(inner).attrib:
            attribute(inner, name)


def attribute(element: Element, name: str) -> str | None:
    cast(_Node, element).ledger.use((element, name))
    return element.get(name)


def unread(owner: Element) -> list[Unread]:
    """What it holds that was neither read nor is harmless. Inner owners answer for themselves."""
    return list(dict.fromkeys(_unread(cast(_Node, owner), owner.tag)))


def _unread(node: _Node, owner: str) -> Iterator[Unread]:
    if node.fault:
        yield Unread(node.fault, True)
    element: Element = node
    given = (Entry((element, k), f"{owner}/@{k}", v.strip()) for k, v in node.attrib.items())
    for (_, name), _, said in node.ledger.unread(given):
        validity = name.lower().endswith("validity")
        if not (said in _SOUND if validity else name.endswith("Error") and not said.strip("0.")):
            yield Unread(f"{name} {said[:20]} on {node.tag}", validity)
    for child in cast(list[_Node], list(node)):
        name = f"{owner}/{child.tag}"
        if is_harmless(name) or (owner == "MeasurementResults" and is_measurement(child)):
            continue
        if not node.ledger.unread([Entry((child, ""), name)]):
            yield from _unread(child, owner)
        elif any(_unread(child, owner)) if len(child) else not _says_nothing(child):
            yield Unread(child.tag, False)


def is_measurement(element: Element) -> bool:
    return element.tag.endswith(("FeatureMeasurement", "CharacteristicMeasurement"))


def _says_nothing(leaf: Element) -> bool:
    """A flag that is off, or an empty list."""
    said = (leaf.text or "").strip()
    if not said:
        return leaf.tag.endswith("s")
    return said == "false" or (said == "0" and leaf.tag in _FLAGS)


def place(element: Element) -> str:
    return f"id {element.attrib['id'][:20]}" if "id" in element.attrib else f"<{element.tag}>"


def kind(element: Element) -> str:
    """`Position` for any of PositionCharacteristicDefinition, …Nominal, …Item and …Measurement."""
    before, found, _ = element.tag.rpartition("Characteristic")
    return before if found else element.tag.rpartition("Feature")[0]


def first(element: Element, *paths: str) -> Element | None:
    return next((found for path in paths if (found := element.find(path)) is not None), None)


def peek(element: Element, *paths: str) -> str:
    """The first text there is, which is not noted as read: the caller may not know the word."""
    return next(filter(None, (element.findtext(path, "").strip() for path in paths)), "")


def text(element: Element, *paths: str) -> str:
    found = (use(each) for path in paths if (each := element.find(path)) is not None)
    return next(filter(None, (peek(each, ".") for each in found)), "")


def word(element: Element, path: str, *known: str) -> str:
    """One of the known words. Any other stays unread."""
    return text(element, path) if peek(element, path) in known else ""


def is_true(element: Element, path: str = ".") -> bool:
    return word(element, path, "true", "1", "false", "0") in ("true", "1")


def numbers(element: Element) -> list[float]:
    try:
        values = [float(each) for each in text(element, ".").split()]
    except ValueError:
        values = [math.nan]
    if not all(abs(value) < 1e12 for value in values):
        raise Malformed(f"<{element.tag}> holds {peek(element, '.')[:40]!r}, not numbers in range")
    return values


def number(element: Element) -> float:
    if len(values := numbers(element)) != 1:
        raise Malformed(f"<{element.tag}> holds {peek(element, '.')[:40]!r}, not one number")
    return values[0]


def vector(element: Element) -> Vector:
    if len(values := numbers(element)) != 3:
        raise Malformed(f"<{element.tag}> holds {peek(element, '.')[:40]!r}, not three numbers")
    return values[0], values[1], values[2]


def direction(feature: Element, *paths: str) -> Vector | None:
    if (value := first(feature, *paths)) is None:
        return None
    attribute(value, "linearUnit")  # which scales no direction
    if abs((length := norm(given := vector(value))) - 1) > _UNIT_LENGTH:
        cast(_Node, value).fault = f"a {value.tag} of length {length:.4g} (no unit vector)"
        return None
    return unit(given)


def parse(data: bytes, name: str) -> Element:
    try:
        try:
            return _tree(io.BytesIO(data))
        except DefusedXmlException:
            raise
        except (ParseError, ValueError, LookupError):  # perhaps not saved as its first line says
            return _tree(io.StringIO(decode(data, name).text.lstrip()))
    except DefusedXmlException:
        raise Malformed("the XML has a DOCTYPE or entities, which QIF has no use for") from None
    except (ParseError, ValueError) as error:
        raise Malformed(f"the XML is damaged or cut short ({error})") from None


def _tree(stream: IO[bytes] | IO[str]) -> Element:
    parser = DefusedXMLParser(target=TreeBuilder(element_factory=_Node), forbid_dtd=True)
    events: Iterator[tuple[str, _Node]] = iterparse(stream, ("start", "end"), parser)
    ledger: Ledger[tuple[Element, str]] = Ledger(is_harmless)
    around: list[_Node] = []
    for event, node in events:
        if event == "start":
            node.ledger, node.parent = ledger, around[-1] if around else None
            around.append(node)
            if len(around) > MAX_NESTING:
                raise Malformed(f"the XML nests elements more than {MAX_NESTING} deep")
        else:
            tag = around.pop().tag.rpartition("}")[2]
            tag = tag.removesuffix("Actual") + "Measurement" if tag.endswith("Actual") else tag
            node.tag = _RENAMED.get(tag, tag)
    return node  # the last to end is the root
