"""Surface texture, and attributes that an inspector answers."""

import re
from xml.etree.ElementTree import Element

from attrs import frozen

from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import kind, text
from fcfc.readers.specs import notation


@frozen
class Demand:
    text: str
    characteristic: str
    lost: tuple[str, ...] = ()
    limit: float | None = None


def demand_of(document: Document, definition: Element, nominal: Element) -> Demand | None:
    if kind(definition) == "UserDefinedAttribute":
        words = " ".join(re.sub(r'["#;\\]', " ", text(definition, "WhatToMeasure")).split())
        return Demand(f'"{words[:200]}"', "attribute") if words else None
    limit = roughness(document, definition, "RoughnessAverage")
    if kind(definition) != "SurfaceTexture" or not limit or limit < 0:
        return None
    lost = ["Obtention"] * text(nominal, "Obtention").startswith("MACHINING")
    return Demand(f"Ra {notation.amount(limit)}", "texture", tuple(lost), limit)


def roughness(document: Document, element: Element, path: str) -> float | None:
    """QIF gives it as any other length; a spec has it in µm or µin."""
    value = document.pmi(element, path)
    return value and round(value * (1e6 if document.unit == "in" else 1e3), 9)
