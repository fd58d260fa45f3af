"""QIF results as measurements: geometry to recompute from, and what the software reported."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element

from attrs import evolve

from fcfc.errors import DataError
from fcfc.measurements import MICROMETRES, Measurements, Reported, TableBuilder, Withheld
from fcfc.readers.grids.file import File
from fcfc.readers.reports.qif.claims import Claim, claims_of, doubts_of_part
from fcfc.readers.reports.qif.elements import Malformed, first, text
from fcfc.readers.reports.qif.features import Measured
from fcfc.readers.reports.qif.particulars import particulars
from fcfc.readers.reports.qif.plan import Plan
from fcfc.readers.reports.qif.recomputing import dimension_of
from fcfc.readers.reports.qif.statements import SHARES
from fcfc.readers.specs.cad.members import Member
from fcfc.syntax.wording import listed
from fcfc.vectors import Vector

_CENTRINGS = ("Coaxiality", "Concentricity", "Symmetry")
_ORIENTATIONS = ("Perpendicularity", "Parallelism", "Angularity")
_POINT_PROFILES = (
    "A point profile is reported as a signed deviation; it is shown here as the width of zone "
    "that it needs."
)


def read_results(
    file: File, units: str | None = None, features: Mapping[str, str] | None = None
) -> Measurements:
    """`units` counts only where the file states none; `features` renames the file's features."""
    plan = Plan(file.data, name := file.name)
    if not plan.parts:
        raise DataError(f"{name}: this QIF file is a model or a plan, and holds no results")
    unit = units if units and not plan.document.states_units else plan.document.unit
    try:
        return _Results(plan, unit, features or {}).measurements()
    except Malformed as error:
        raise DataError(f"{name}: {error}") from None


class _Results:
    def __init__(self, plan: Plan, unit: str, renamed: Mapping[str, str]) -> None:
        self.plan, self.document, self.unit, self.renamed = plan, plan.document, unit, renamed
        self.fitted, self.points, self.surfaces, self.values = (TableBuilder() for _ in range(4))
        self.reported: list[Reported] = []
        self.withheld: list[Withheld] = []
        self.remarks = dict.fromkeys(plan.features.remarks)

    def measurements(self) -> Measurements:
        seen: Counter[str] = Counter()
        about = list(particulars(self.document))
        kinds = (self.fitted, self.points, self.surfaces, self.values)
        for number, results in enumerate(self.plan.parts, 1):
            components = self.document.each(results, "ActualComponentIds/Id")
            part = "+".join(filter(None, (text(c, "SerialNumber") for c in components)))
            about += [("serial", "")] * (not part)
            seen[part := part or str(number)] += 1
            part += f" ({seen[part]})" if seen[part] > 1 else ""  # measured once more
            found = self._geometry(part, results)
            for claim in (claims := claims_of(self.plan, results)):
                self._add_claim(part, claim, found)
            self.withheld += (
                Withheld(why, part) for why in doubts_of_part(self.plan, results, claims)
            )
            for rows in kinds:
                rows.name_part(part)  # one with nothing to judge is incomplete, not absent
        name = self.plan.source.name
        if not any(kinds):
            why = f" ({self.withheld[0].why})" if self.withheld else ""
            raise Malformed(f"its results hold no measured feature and no value{why}")
        texture = MICROMETRES.get(self.unit)
        tables = tuple(
            evolve(rows.table(name, self.unit), texture=texture) for rows in kinds if rows
        )
        return Measurements(
            tables,
            tuple(self.remarks),
            tuple(self.reported),
            withheld=tuple(self.withheld),
            about=tuple(about),
        )

    def _names(self, member: Member) -> list[str]:
        if member.name in self.renamed:
            return [self.renamed[member.name]]
        layout = self.plan.layout
        if member not in layout.names:  # it has no requirement here, but may in another spec
            layout.names[member].append(layout.taken.claim(member.name or member.origin))
        return [self.renamed.get(name, name) for name in layout.names[member]]

    def _geometry(self, part: str, results: Element) -> dict[Member, Measured]:
        """Adds each feature's points or, failing those, its fitted geometry."""
        features, fits = self.plan.features, defaultdict(list)
        for element in results.iterfind("MeasuredFeatures//*[@id]"):
            if element in features.measured and len(members := features.members([element])) == 1:
                fits[members[0]].append(features.measured[element])
        found = {member: measured[0] for member, measured in fits.items() if len(measured) == 1}
        for member in (member for member in fits if member not in found):
            remark = f"{member.origin} is measured twice on one part; its values count as reported."
            self.remarks[remark] = None
        for member, measured in found.items():
            if why := features.misplaced(member):
                self.remarks[f"As {why}, its position counts as reported."] = None
                measured = evolve(measured, location=None, points=[])
            for name in self._names(member):
                self._add_geometry(part, name, member, measured)
        return found

    def _add_geometry(self, part: str, name: str, member: Member, measured: Measured) -> None:
        source = measured.element
        if self._has_points(member, measured):
            for probed in measured.points:
                at = _columns("xyz", probed.point)
                self.points.add(_number(source), part, name, **at, probe_radius=probed.radius)
        elif self._has_surface_point(member, measured):
            location, normal = self.plan.features.nominal_points[member]
            at = _columns("xyz", self.plan.features.touched(member, measured))
            nominal = _columns(("x0", "y0", "z0"), location) | _columns("ijk", normal)
            self.surfaces.add(_number(source), part, name, **at, **nominal)
        elif member.form not in ("surface", "unknown"):
            at = _columns("xyz", measured.location)
            axis = _columns("ijk", measured.direction if measured.location else None)
            self.fitted.add(_number(source), part, name, **at, **axis, size=measured.size)

    def _has_points(self, member: Member, measured: Measured) -> bool:
        side_known = member.side or member.form == "plane"
        compensable = side_known or not any(probed.radius for probed in measured.points)
        return bool(measured.points and member.at and compensable)

    def _has_surface_point(self, member: Member, measured: Measured) -> bool:
        nominal = self.plan.features.nominal_points.get(member, (None, None))
        return bool(measured.location and all(nominal))

    def _add_claim(self, part: str, claim: Claim, found: dict[Member, Measured]) -> None:
        """Notes what was reported, and passes it on as a value where it cannot be recomputed."""
        entry, member, label = claim.entry, claim.member, claim.characteristic
        feature = self.renamed.get(claim.feature, claim.feature)
        feature = self.renamed.get(member.name, feature) if member else feature
        measured = found.get(member) if member else None
        row, readings = (_number(claim.element), part, feature), _readings(claim, found)
        value = (
            max(readings, key=entry.measure.excess) if readings and entry.measure else claim.value
        )
        lengths = measured.lengths if measured and entry.kind == "Length" else ()
        if claim.verdict == "fail" and value is None and len(claim.subject) == 1:
            recomputed = False  # a gauge has rejected it, whatever its fitted geometry says
        elif len(lengths) == 1 and not (claim.spread or entry.narrowed):
            recomputed = True  # though a feature table has no column for it
            self.values.add(*row, label, value=lengths[0])
        elif member:
            recomputed = bool(measured and self._follows_from_geometry(claim, member, measured))
        else:
            size = None if claim.spread else dimension_of(self.plan, entry, claim.subject, found)
            recomputed = size is not None
            self.fitted.add(*row, size=size)
        status_only = False
        if entry.judged and not recomputed:
            if readings:
                self.values.add_readings(*row, label, readings)
            elif value is not None:
                widthwise = not (entry.directed and member and member.form == "width")
                size = measured.size if measured and entry.rows and widthwise else None
                self.values.add(*row, label, value=value, size=size)
            elif claim.verdict:  # as from a hard gauge
                self.values.add(*row, label, conforms=claim.verdict == "pass")
                status_only = entry.kind != "UserDefinedAttribute"
        if entry.judged:
            doubts = list(_doubts(claim, found, recomputed, value))
            if member and entry.rows and value is None:
                doubts += filter(None, [self.plan.features.misplaced(member)])
            self.withheld += (Withheld(why, part, feature, label) for why in doubts)
        self._add_reported(part, feature, claim, recomputed, status_only)

    def _add_reported(
        self, part: str, feature: str, claim: Claim, recomputed: bool, status_only: bool
    ) -> None:
        entry = claim.entry
        # One value for several features is the worst of them, and not each one's own.
        shared = recomputed and claim.member and len(claim.subject) > 1
        self.reported.append(
            Reported(
                part,
                feature,
                claim.characteristic,
                None if shared else claim.value,
                claim.verdict,
                self.unit,
                notes=(_status_note(claim),) if status_only else (),
                limits=claim.limits,
                recomputed=recomputed,
                status_only=status_only,
                offset=claim.row.offset if claim.row and "Profile" in entry.kind else None,
            )
        )
        if entry.kind == "PointProfile":
            self.remarks[_POINT_PROFILES] = None
        if claim.verdict == "fail" and not entry.judged:
            self.remarks[f"{entry.origin}, which fcfc cannot judge, is reported as failed."] = None

    def _follows_from_geometry(self, claim: Claim, member: Member, measured: Measured) -> bool:
        entry, has_points = claim.entry, self._has_points(member, measured)
        if entry.narrowed or (claim.spread and not has_points):
            return False
        if not entry.rows:
            whole = measured.size is not None and not measured.extremes
            return entry.kind not in ("Length", "Depth") and (has_points or whole)
        if entry.directed or self.plan.features.misplaced(member):
            return False
        if entry.unit_row and not has_points:
            return False
        if first(claim.element, "DRFTransformActualId") is not None and not self.plan.has_datums:
            return False  # judged in a datum system that the file does not let us rebuild
        if entry.projects_unknown:
            return False
        if has_points:
            return True
        if self._has_surface_point(member, measured):
            return entry.kind.endswith("Profile")
        if not (measured.location and member.at):
            return False
        if entry.kind in _ORIENTATIONS:
            own = first(claim.element, "ReferenceLength") is None  # not over some other length
            return bool(self.plan.has_datums and measured.direction and member.length and own)
        if entry.kind == "Position" or (entry.kind in _CENTRINGS and self.plan.has_datums):
            shapes = {"cylinder": "⌀", "sphere": "S⌀", "width": ""}
            return shapes.get(member.form) == entry.rows[0].shape
        return False


def _readings(claim: Claim, found: Mapping[Member, Measured]) -> list[float]:
    """A dimension's values, and the local sizes that its feature was found to have."""
    entry, values = claim.entry, list(claim.readings)
    members = [claim.member] if claim.member else claim.subject
    if not entry.measure or entry.narrowed:
        return values
    for measured in (found[member] for member in members if member in found):
        if entry.kind == "Length":
            values += measured.lengths * (len(measured.lengths) > 1)
        elif entry.kind in SHARES:
            values += (size * SHARES[entry.kind] for size in measured.extremes)
    return values


def _doubts(
    claim: Claim, found: Mapping[Member, Measured], recomputed: bool, value: float | None
) -> Iterator[str]:
    entry, members = claim.entry, [claim.member] if claim.member else claim.subject
    yield from filter(None, [claim.doubt, *map(entry.contradictions.get, members)])
    for member in (member for member in members if member in found):
        if left := [doubt.what for doubt in found[member].doubts if entry.minds(doubt)]:
            yield f"the file gives {listed(left)} for {member.name or member.origin} as measured"
    within = (evolve(claim, value=value).excess or 0) < 0
    if claim.verdict == "fail" and within and not recomputed:
        yield "the file contradicts itself: it fails a value that lies within its own limits"


def _status_note(claim: Claim) -> str:
    why = " ".join(text(claim.element, "Description").split())[:300]
    return "the file gives this status with no value" + (f", and says: {why}" if why else "")


def _columns(names: Sequence[str], vector: Vector | None) -> dict[str, float]:
    return dict(zip(names, vector, strict=True)) if vector else {}


def _number(element: Element) -> int:
    """Its id, which stands for a row's number in messages."""
    key = element.get("id", "")
    return int(key[:18]) if key.isdecimal() else 0
