"""A QIF file's elements, by id and in the spec's unit."""

import math
from xml.etree.ElementTree import Element

from fcfc.readers.measurements.vocabulary import DEGREES, RADIANS, UNITS
from fcfc.readers.reports.qif.elements import (
    Malformed,
    attribute,
    first,
    number,
    parse,
    place,
    text,
    vector,
)
from fcfc.vectors import Vector, scaled

_MILLIMETRES = {"mm": 1.0, "in": 25.4, "um": 0.001, "cm": 10.0, "m": 1000.0}
_LINEAR = {word: _MILLIMETRES[unit] for word, unit in UNITS.items()}
_RADIAN = 180 / math.pi
#: `grad` is a degree in German, and a 400th of a turn in English. Only its factor can tell.
_ANGULAR = {word: 1.0 for word in DEGREES if word != "grad"} | dict.fromkeys(RADIANS, _RADIAN)


class Document:
    def __init__(self, data: bytes, name: str) -> None:
        self.root = parse(data, name)
        if self.root.tag != "QIFDocument":
            raise Malformed(f"this is XML but not QIF: its root element is <{self.root.tag[:60]}>")
        self._by_id: dict[str, Element] = {}
        for section in self.root:
            if section.tag != "Product":  # the solid model, which is most of a file
                for element in section.iterfind(".//*[@id]"):
                    if self._by_id.setdefault(element.attrib["id"], element) is not element:
                        raise Malformed(f"{place(element)} is defined twice")
        self._read_units()
        # QIF 2.0 has no set around them.
        self.parts = self.root.findall("Results/MeasurementResults")
        self.parts += self.root.findall("Results/MeasurementResultsSet/*")

    def _read_units(self) -> None:
        self._linear, self._angular = dict(_LINEAR), dict(_ANGULAR)
        for element in self.root.iterfind("FileUnits/*/*"):
            if element.tag.endswith("LinearUnit"):
                self._linear[text(element, "UnitName")] = _size(element, _LINEAR, 1000.0)
            elif element.tag.endswith("AngularUnit"):
                size = _size(element, _ANGULAR, _RADIAN)
                self._angular[text(element, "UnitName")] = size

        def primary(tag: str, sizes: dict[str, float], default: float) -> float:
            stated = self.root.find(f"FileUnits/PrimaryUnits/{tag}")
            return default if stated is None else sizes[text(stated, "UnitName")]

        self.states_units = self.root.find("FileUnits/PrimaryUnits/LinearUnit") is not None
        self._geometry = primary("LinearUnit", self._linear, 1.0)
        self._pmi = primary("PMILinearUnit", self._linear, self._geometry)
        # SI is QIF's default, but software that states no unit at all writes mm and degrees.
        self._turn = primary("AngularUnit", self._angular, _RADIAN if self.states_units else 1.0)
        self._degrees = primary("PMIAngularUnit", self._angular, self._turn)
        self.unit = "in" if math.isclose(self._pmi, 25.4) else "mm"
        self._millimetres: float = _MILLIMETRES[self.unit]
        scale = self.root.find("Product/Header/ScaleCoefficient")
        self._nominal_scale = 1.0 if scale is None else number(scale)
        if not 1e-9 < self._nominal_scale < 1e9:
            raise Malformed("the model's ScaleCoefficient is out of range")

    def find(self, reference: Element) -> Element:
        """The element that an `…Id` element refers to."""
        key = text(reference, ".")
        if "xId" in reference.attrib:
            raise Malformed(
                f"<{reference.tag}> refers into another QIF document, which fcfc does not open; "
                "export the results and their plan as one file"
            )
        if key not in self._by_id:
            raise Malformed(f"<{reference.tag}> refers to id {key[:20]}, which is not in the file")
        return self._by_id[key]

    def follow(self, element: Element, path: str) -> Element:
        if (reference := element.find(path)) is None:
            raise Malformed(f"{place(element)} has no <{path}>")
        return self.find(reference)

    def each(self, element: Element, path: str) -> list[Element]:
        return [self.find(reference) for reference in element.iterfind(path)]

    def pmi(self, element: Element, path: str, *, angular: bool = False) -> float | None:
        """A characteristic's length in the spec's unit, or its angle in degrees."""
        if (value := element.find(path)) is None:
            return None
        if angular:
            return number(value) * _unit_of(value, "angularUnit", self._angular, self._degrees)
        return number(value) * self._scale(value, self._pmi)

    def angle(self, feature: Element, path: str) -> float | None:
        """An angle of a feature, in degrees."""
        if (value := feature.find(path)) is None:
            return None
        return number(value) * _unit_of(value, "angularUnit", self._angular, self._turn)

    def length(self, feature: Element, path: str) -> float | None:
        """A length of a nominal or measured feature."""
        value = feature.find(path)
        return None if value is None else number(value) * self.scale(feature, value)

    def point(self, feature: Element, *paths: str) -> Vector | None:
        value = first(feature, *paths)
        return None if value is None else scaled(vector(value), self.scale(feature, value))

    def scale(self, feature: Element, value: Element) -> float:
        nominal = feature.tag.endswith(("Definition", "Nominal")) or "Zone" in feature.tag
        stated = _unit_of(feature, "linearUnit", self._linear, self._geometry)  # of a point set
        return self._scale(value, stated) / (self._nominal_scale if nominal else 1)

    def _scale(self, value: Element, default: float) -> float:
        return _unit_of(value, "linearUnit", self._linear, default) / self._millimetres


def _size(unit: Element, known: dict[str, float], si: float) -> float:
    factor, name = unit.find("UnitConversion/Factor"), text(unit, "UnitName")
    usual = known.get(name.lower())
    size = usual if factor is None else number(factor) * si
    if size is None or not 1e-12 < size < 1e12:
        raise Malformed(f"the unit '{name[:20]}' has no usable factor")
    if usual and not math.isclose(size, usual, rel_tol=1e-3):
        raise Malformed(f"the unit '{name[:20]}' has a factor that contradicts its name")
    return usual or float(f"{size:.12g}")


def _unit_of(value: Element, which: str, sizes: dict[str, float], default: float) -> float:
    if (name := attribute(value, which)) is not None and name not in sizes:
        raise Malformed(f"<{value.tag}> is in '{name[:20]}', a unit that the file does not define")
    return default if name is None else sizes[name]
