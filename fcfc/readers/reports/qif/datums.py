"""Which features the datums are, and their targets."""

from xml.etree.ElementTree import Element

from fcfc.readers.reports.qif.document import Document
from fcfc.readers.reports.qif.elements import Malformed, direction, place, text
from fcfc.readers.reports.qif.entries import Subject
from fcfc.readers.reports.qif.features import Features
from fcfc.readers.reports.qif.frames import Frames
from fcfc.readers.specs.cad.members import Target
from fcfc.readers.specs.cad.pmi import Pmi
from fcfc.readers.specs.listing import Listing, Names


def declare(features: Features, frames: Frames, pmi: Pmi, listing: Listing) -> bool:
    """Declares the datums, unless the file does not say which features they are."""
    document = features.document
    datums = dict(frames.cited)
    for definition in document.root.iterfind("DatumDefinitions/*"):
        letter = frames.letters.of(text(definition, "DatumLabel") or place(definition))
        first = datums.setdefault(letter, definition)
        if _linked(features, first) != _linked(features, definition):
            raise Malformed(f"two different datums are labelled {letter}; export each part alone")
    linked = {letter: _linked(features, element) for letter, element in datums.items()}
    lacking = [letter for letter in frames.cited if not linked[letter]]
    if not any(linked.values()) or (document.parts and lacking):
        if lacking:
            listing.remark(
                f"The file links no feature to datum {', '.join(sorted(lacking))}, so frames "
                "are judged in the part's coordinates, with no datum shift."
            )
        return False
    for letter, element in datums.items():
        labels = Names()
        targets = {
            labels.claim(text(e, "DatumTargetLabel") or letter): _target(document, e)
            for e in document.each(element, "DatumTargetIds/Id")
        }
        for member in linked[letter]:
            for doubt in features.doubts.get(member, ()):
                listing.omit(member.origin, f"{doubt.what} in datum {letter}")
        pmi.datum(letter, linked[letter], place(element), targets)
    return True


def _linked(features: Features, datum: Element) -> Subject:
    document = features.document
    if datum.tag != "DatumDefinition":
        return features.members([datum])
    cited = document.each(datum, "FeatureNominalIds/Id")
    return features.members(cited or _features_under(document, datum))


def _target(document: Document, element: Element) -> Target | None:
    """A point or a round area. None for any other, and for a target that may move."""
    zone = next(iter(document.each(element, "TargetZoneId")), None)
    if zone is None or element.find("MovableDatumTarget") is not None:
        return None
    if zone.tag == "FeatureZonePoint" and (point := document.point(zone, "Point")):
        return Target(point)
    if zone.tag == "FeatureZoneAreaCircular":
        point = document.point(zone, "Circle/CenterPoint")
        if point and (diameter := document.length(zone, "Circle/Diameter")):
            return Target(point, diameter, direction(zone, "Circle/Normal"))
    return None


def _features_under(document: Document, datum: Element) -> list[Element]:
    targets = document.each(datum, "DatumTargetIds/Id")
    zones = [zone for target in targets for zone in document.each(target, "TargetZoneId")]
    cited = [e for target in targets for e in document.each(target, "FeatureNominalId")]
    return cited + [e for zone in zones for e in document.each(zone, "SurfaceFeatureNominalId")]
