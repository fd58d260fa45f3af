"""XML elements as QIF spells them: ids, counted lists, and numbers with no exponent."""

import re
from collections.abc import Iterable
from decimal import Decimal
from xml.etree.ElementTree import Element

from fcfc.report.wording import code_point

Number = float | Decimal
Content = Element | str | Number | None

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def node(tag: str, /, *children: Element | None, **attributes: str) -> Element:
    element = Element(tag, {name: _clean(value) for name, value in attributes.items()})
    element.extend(child for child in children if child is not None)
    return element


def leaf(tag: str, content: Content) -> Element | None:
    """None for no content. An element as content is referred to, by its id."""
    if content is None:
        return None
    element = Element(tag)
    if isinstance(content, Element):
        element.text = content.attrib["id"]
    else:
        element.text = _clean(content) if isinstance(content, str) else _figure(content)
    return element


def flag(tag: str, on: object) -> Element | None:
    return leaf(tag, "true" if on else None)


def numbers(tag: str, values: Iterable[Number]) -> Element | None:
    return leaf(tag, " ".join(map(_figure, values)))


def counted(tag: str, children: Iterable[Element | None]) -> Element | None:
    """QIF has no empty lists."""
    element = node(tag, *children)
    element.set("n", str(len(element)))
    return element if len(element) else None


def ids(tag: str, targets: Iterable[Element]) -> Element | None:
    return counted(tag, (leaf("Id", target) for target in targets))


def attributes(*pairs: tuple[str, str]) -> Element | None:
    """QIF's place for what it has no element for. Empty values are left out."""
    return counted("Attributes", (node("AttributeStr", name=n, value=v) for n, v in pairs if v))


class Ids:
    """Makes the elements that others can refer to."""

    def __init__(self) -> None:
        self.last = 0

    def __call__(self, tag: str, /, *children: Element | None, **attributes: str) -> Element:
        self.last += 1
        return node(tag, *children, id=str(self.last), **attributes)


def _figure(value: Number) -> str:
    return f"{value if isinstance(value, Decimal) else Decimal(repr(float(value) + 0.0)):f}"


def _clean(text: str) -> str:
    return _NOT_XML.sub(lambda found: code_point(found[0]), text)
