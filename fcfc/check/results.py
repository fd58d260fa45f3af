"""What checking found. It is held as arrays over the parts; objects are made only on demand."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Protocol, overload

import numpy as np
from attrs import field, frozen
from numpy.typing import NDArray

from fcfc.measurements import Scan
from fcfc.model.resolved import Demand, Feature, Frame, Shape, Size, Spec

Floats = NDArray[np.float64]
Triple = tuple[float, float, float]


class Verdict(StrEnum):
    PASS = "pass"
    UNCHECKED = "unchecked"  # of a result
    INCOMPLETE = "incomplete"  # of a part that has an unchecked result
    INCONCLUSIVE = "inconclusive"
    FAIL = "fail"


#: Arrays of verdicts hold indices into this.
VERDICTS = tuple(Verdict)
PASS, UNCHECKED, INCOMPLETE, INCONCLUSIVE, FAIL = range(len(VERDICTS))


@frozen(eq=False)
class Subject:
    """One requirement on one member of a feature. Every part has one result for each."""

    feature: str  # the member's name, such as `bolts.2`
    characteristic: str
    requirement: str  # the frame or the size, as `.fcf` text
    line: int
    owner: Feature
    member: int  # from 0
    frame: Frame | None = None
    size: Size | None = None
    demand: Demand | None = None
    general: bool = False  # from ISO 2768, so that exceeding it is not by itself a rejection


def limits_of(subject: Subject) -> tuple[float | None, float | None]:
    """The lower and the upper limit of a size or a texture. A frame has neither."""
    if (limited := subject.size or subject.demand) is None:
        return None, None
    lower, upper = (None if x is None else float(x) for x in (limited.lower, limited.upper))
    return lower, upper


@frozen
class GaugePose:
    """Carries a measured point p to `rotation @ p + translation`, in the spec's coordinates."""

    rotation: tuple[Triple, Triple, Triple]
    translation: Triple


@frozen
class Shift:
    """How the part moved from its alignment to the datums into the best pose."""

    translation: Triple  # at the first datum that permits it
    rotation: float  # degrees


@frozen
class Contact:
    feature: str
    point: Triple  # as measured; of a row of a feature table, its centre


@frozen
class Result:
    """Lengths are in the spec's unit, angles in degrees; what does not apply is None."""

    feature: str
    characteristic: str
    verdict: Verdict
    actual: float | None
    bonus: float | None
    allowed: float | None
    margin: float | None
    notes: list[str]
    requirement: str
    line: int
    size: float | None = None  # the mating size, from which the bonus came
    lower: float | None = None  # limits of size
    upper: float | None = None
    least: float | None = None  # two-point sizes
    greatest: float | None = None
    uncertainty: float | None = None
    offset: Triple | None = None  # of the centre from nominal, aligned to the datums
    fitted_offset: Triple | None = None  # the same at the best pose
    datum_shift: Shift | None = None
    pose: GaugePose | None = None
    blocking: list[Contact] = field(factory=list)  # what stops a failing gauge from going on
    reported: float | None = None  # by the measuring software
    reported_verdict: str | None = None
    agrees: bool | None = None


@frozen(eq=False)
class Trace:
    """The points that a result rests on, at its pose, for plotting."""

    points: Floats  # (points, 3), in the spec's coordinates
    margins: Floats  # (points,)
    origin: Floats  # (3,), a point of the ideal axis or plane
    direction: Floats | None  # (3,), that axis, or that plane's normal
    derived: bool  # centres or median points, not points of the surface


class Details(Protocol):
    """The rest of a subject's results, by the index of the part."""

    def result(self, part: int) -> Result: ...
    def trace(self, part: int) -> Trace | None: ...
    def places(self, part: int) -> dict[str, tuple[float, float]]:
        """By axis, the nominal and the measured coordinate that other software reported."""

    def notes(self) -> tuple[list[str], NDArray[np.intp]]:
        """Notes joined by `; `, and for every part the index of its own."""

    @property
    def audited(self) -> Collection[int]:
        """The parts for which other software reported a result."""

    def assumptions(self) -> list[str]:
        """The distinct notes that state an assumption or a method, not one part's figures."""


@frozen(eq=False)
class Series:
    """One subject over all the parts. NaN is what does not apply."""

    subject: Subject
    verdicts: NDArray[np.int8]
    actual: Floats
    bonus: Floats
    allowed: Floats
    margin: Floats
    offset: Floats | None  # (parts, 3)
    details: Details

    @property
    def mean_offset(self) -> Floats | None:
        """Where the centre lies on average: the machinist's correction is its negative."""
        if self.offset is None or not (known := ~np.isnan(self.offset[:, 0])).any():
            return None
        return np.asarray(self.offset[known].mean(axis=0))


@frozen
class Part:
    part: str
    verdict: Verdict
    results: list[Result]


@frozen(eq=False)
class Report:
    spec: Spec = field(repr=False)
    names: Sequence[str] = field(repr=False)  # of the parts, in order of first appearance
    verdicts: NDArray[np.int8] = field(repr=False)  # of the parts
    series: tuple[Series, ...] = field(repr=False)
    decision_rule: str
    remarks: tuple[str, ...]  # about the data as a whole
    named: bool = field(default=True, repr=False)  # by the data; otherwise `names` are stand-ins
    #: What the data says of the part and its measuring, such as ("inspector", who).
    about: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    stated: Mapping[str, str] = field(factory=dict, repr=False)  # the same, as the user gave it
    basis: object = field(default=None, repr=False, kw_only=True)  # a `running.Basis`
    scans: tuple[Scan, ...] = field(default=(), repr=False)

    @property
    def verdict(self) -> Verdict:
        """The worst of the parts'."""
        return VERDICTS[int(self.verdicts.max())]

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many parts have each verdict."""
        tally = np.bincount(self.verdicts, minlength=len(VERDICTS))
        return {v: int(n) for v, n in zip(VERDICTS, tally, strict=True) if v != Verdict.UNCHECKED}

    @property
    def yield_(self) -> float:
        """The share of the parts that pass."""
        return float((self.verdicts == PASS).mean())

    @property
    def mean_offsets(self) -> dict[str, Floats]:
        """By member, for its first location frame and those across it from the same datums."""
        offsets: dict[str, Floats] = {}
        systems: dict[str, object] = {}
        for series in self.series:
            name, frame = series.subject.feature, series.subject.frame
            if frame is None or (offset := series.mean_offset) is None:
                continue
            known, feature = offsets.setdefault(name, offset), frame.feature
            across = frame.across or (feature.direction if feature.shape is Shape.WIDTH else None)
            if systems.setdefault(name, frame.datum_system) == frame.datum_system and across:
                way = np.array(across, float)
                offsets[name] = known + way * ((offset - known) @ way) / (way @ way)
        return offsets

    @property
    def audited(self) -> list[tuple[str, Result]]:
        """Each result that the measuring software reported too, with its part's name."""
        return [
            (self.names[part], series.details.result(part))
            for series in self.series
            for part in series.details.audited
        ]

    @property
    def disputed(self) -> list[tuple[str, Result]]:
        return [(part, result) for part, result in self.audited if result.agrees is False]

    @property
    def parts(self) -> Sequence[Part]:
        return _Parts(self)


class _Parts(Sequence[Part]):
    def __init__(self, report: Report) -> None:
        self._report = report

    def __len__(self) -> int:
        return len(self._report.names)

    def __iter__(self) -> Iterator[Part]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Part: ...
    @overload
    def __getitem__(self, index: slice) -> list[Part]: ...
    def __getitem__(self, index: int | slice) -> Part | list[Part]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        report = self._report
        results = [series.details.result(chosen) for series in report.series]
        return Part(report.names[chosen], VERDICTS[report.verdicts[chosen]], results)
