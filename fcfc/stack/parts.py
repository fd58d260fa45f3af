"""Every conforming part, as bounds on how its members depart from nominal."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fcfc.model.assembly import Part
from fcfc.model.datums import plain_datum
from fcfc.model.graph import simultaneous_groups
from fcfc.model.resolved import OF_SIZE, Datum, Feature, Frame, Shape
from fcfc.stack import zones
from fcfc.stack.dimensions import coordinates, distance
from fcfc.stack.elements import Element, Elements
from fcfc.stack.gauges import Gauge
from fcfc.stack.linear import Source, Vector, times
from fcfc.stack.motions import null_space, unknowns
from fcfc.stack.programme import Bound
from fcfc.standards import iso2768
from fcfc.standards.characteristics import FORM, LOCATION, PROFILE, RUNOUT

_PIECEWISE = ("EACH ELEMENT", "ACS", "UF")
_DATUM_MARKS = ("M", "L", "S", "F", "><", "[]", "[PD]", "[TRANSLATE]")  # those that are modelled


class ConformingPart:
    """What is not modelled bounds nothing, so it can widen a range and never narrow one."""

    def __init__(self, part: Part, elements: Elements) -> None:
        self.part, self.spec, self.elements = part, part.spec, elements
        self.pose: Vector = unknowns(f"part {part.name}", 6)
        self.bounds: list[Bound] = []
        self.notes: dict[Element, list[str]] = {
            e: [] for own in self.elements.values() for e in own
        }
        self.located: set[Element] = set()  # by a frame or a dimension of their own
        self.gauges: dict[Element, Vector] = {}  # the first that holds each
        self._sources: dict[Element, dict[Frame, Source]] = {element: {} for element in self.notes}
        for frames in (*simultaneous_groups(self.spec), *([f] for f in self.spec.general_frames)):
            self._add_group([frame for frame in frames if self._usable(frame)])
        for feature in self.spec.features:
            self._add_distance(feature)
        for element in self.notes:
            if element.shape in (Shape.PLANE, *OF_SIZE):
                self._add_own(element)

    def ends(self, feature: Feature) -> list[Element]:
        """Of a distance or an angle."""
        ends = feature.between or ()
        return [self.elements[self.spec.titled[end.title]][end.member] for end in ends]

    def _usable(self, frame: Frame) -> bool:
        if why := self._not_modelled(frame):
            for element in self.elements[frame.feature]:
                self.notes[element].append(f"line {frame.span.line} is not counted, since {why}")
        return not why

    def _not_modelled(self, frame: Frame) -> str | None:
        said, references = " ".join(frame.indications), frame.datum_features
        if "NOT CARRIED OVER" in said:
            return "some of it was not carried over"
        if frame.characteristic in FORM:
            return "it holds only pieces of the feature" if frame.zone.mark("/") else None
        datums = [e for d in references if d.feature for e in self.elements[d.feature]]
        if any(datum.feature is None for datum in references):
            return "its datums are not defined"
        if any(element.feature.targets and not element.flat for element in datums):
            return "targets on a round datum are not modelled"
        if marks := [mark.name for mark in frame.row.datum_marks if mark.name not in _DATUM_MARKS]:
            return f"{marks[0]} on a datum is not modelled"
        if any(word in said for word in _PIECEWISE) or frame.zone.mark("/", "VA", "F"):
            return "it holds only pieces of the feature, or holds it loosely"
        if any(d.material and not (d.feature and d.feature.of_size) for d in references):
            return "a modifier on a datum with no size is not modelled"
        return next(
            (e.unplaced for e in (*self.elements[frame.feature], *datums) if e.unplaced), None
        )

    def _add_group(self, frames: Sequence[Frame]) -> None:
        """One gauge for them all; or one for each member, if nothing ties those together."""
        items = [(frame, element) for frame in frames for element in self.elements[frame.feature]]
        for frame, element in items:
            self._sources[element][frame] = zones.frame_source(element, frame)
        related = [
            (f, e)
            for f, e in items
            if (f.characteristic not in FORM or f.material or f.combination == "CZ")
            and not e.unplaced
        ]
        together = len(frames) > 1 or all(map(self._rigid, frames))
        shares = defaultdict[int | None, list[tuple[Frame, Element]]](list)
        for frame, element in related:
            alone = frame.individually or not together
            shares[element.index if alone else None].append((frame, element))
        for share in shares.values():
            frame, element = share[0]
            orients = all(f.orient_only for f, _ in share)
            orients |= frame.characteristic in RUNOUT and element.shape is Shape.PLANE
            individual = element if frame.individually else None
            gauge = self._gauge(
                f"the gauge of {element.name}", frame.datums, not orients, individual
            )
            slides = orients or any(datum.orient_only for datum in frame.datums)
            motion = gauge.zones() if slides else gauge.motion
            for frame, element in share:
                own = gauge.zones() if frame.combination == "CZR" else motion
                self.bounds += zones.zone(element, frame, own, self._sources[element][frame])
                self.gauges.setdefault(element, gauge.motion)
                if frame.characteristic in LOCATION | PROFILE | RUNOUT and not orients:
                    self.located.add(element)

    def _rigid(self, frame: Frame) -> bool:
        """An ISO pattern with neither CZ nor SZ may have been accepted hole by hole."""
        return frame.rigid and bool(frame.combination or self.spec.edition.rigid_patterns)

    def _gauge(
        self, name: str, datums: Sequence[Datum], locates: bool, individual: Element | None = None
    ) -> Gauge:
        gauge = Gauge(name, self.elements)
        for datum in datums:
            gauge.hold(datum, locates, individual)
        self.bounds += gauge.bounds
        return gauge

    def _declared(self, before: Feature) -> Gauge:
        """The datums in their order, from which ± coordinates and directions are taken."""
        features = list(self.spec.datums.values())
        features = features[: features.index(before)] if before in features else features
        known = [plain_datum(f) for f in features if not self.elements[f][0].unplaced]
        return self._gauge(f"the datums of {self.part.name}", known, True)

    def _add_own(self, element: Element) -> None:
        frames, feature = self._sources[element], element.feature
        if feature.of_size:
            self.bounds += zones.sizes(element, list(frames))
        self.bounds += zones.form(element, frames)
        if feature.shape is Shape.CYLINDER and self.spec.general and self.spec.general.geometric:
            most = min(
                float(iso2768.runout(self.spec.general.geometric)), element.size_source.width or 1e3
            )
            self.bounds.append(zones.at_least_zero(-element.lobed + most))
        if placed := list(coordinates(element, lambda: self._declared(feature).motion)):
            self.bounds += placed
            self.located.add(element)
        if feature.node.label and element not in self.located:
            self._take_as_perfect(element, [frame for frame in frames if frame.datums])
        if not element.tilts and element.shape is not Shape.SPHERE:
            self.notes[element].append("with no `length` or `extent`, these move and do not tilt")

    def _take_as_perfect(self, element: Element, related: Sequence[Frame]) -> None:
        """A datum that no frame places is where the others are measured from."""
        if any(f.datums for f in self.spec.frames_of(element.feature) if f not in related):
            return  # its own frame is not counted
        if not related:
            self.bounds.append(Bound([*element.offset, *(element.tilt if element.tilts else ())]))
            self.notes[element].append(
                "with no frame to place them, these datums are taken as perfect"
            )
            self.located.add(element)
            return
        datums = [d.feature for frame in related for d in frame.datum_features if d.feature]
        held = [each.axes for datum in datums for each in self.elements[datum]]
        if len(own := null_space(np.vstack(held) @ element.axes.T)) and element.index == 0:
            self.bounds.append(Bound(times(own, element.offset)))
            self.located.add(element)

    def _add_distance(self, feature: Feature) -> None:
        """An angle is not counted."""
        ends = self.ends(feature)
        if not (ends and feature.sizes) or feature.kind == "angle" or any(e.unplaced for e in ends):
            return
        if bounds := list(distance(self.elements[feature][0], *ends)):
            self.bounds += bounds
            later = max(ends, key=lambda end: self.spec.features.index(end.feature))
            self.located.update([end for end in ends if not end.feature.node.label] or [later])
