"""Binds measurements to a spec, has them judged, and gathers the report."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np
from attrs import frozen

from fcfc.check.ambiguous_scans import undecided
from fcfc.check.audit import audit, overturned
from fcfc.check.batch import Batch
from fcfc.check.details import series_of
from fcfc.check.evaluation.verdicts import decision_rule
from fcfc.check.judging import Findings, Judge, Progress
from fcfc.check.options import Options
from fcfc.check.partition.names import Names
from fcfc.check.partition.records import records_as_tables
from fcfc.check.partition.tables.layout import Layout
from fcfc.check.partition.tables.numbers import interpreted
from fcfc.check.partition.tables.rows import gather
from fcfc.check.partition.tables.values import values_of
from fcfc.check.plan import Evaluates, Plan
from fcfc.check.results import INCOMPLETE, UNCHECKED, Report, Series
from fcfc.geometry.arrays import Ints, Mask
from fcfc.measurements import Measurements
from fcfc.readers.measurements.arrays import as_measurements


@frozen(eq=False)
class Basis:
    """What a report was made from, for a format that holds the measurements too."""

    plan: Plan
    evaluators: Sequence[Evaluates]
    layout: Layout
    options: Options
    doubted: Mask  # the parts that cannot pass, whatever their results

    def batches(self) -> Iterator[Batch]:
        for parts in self.layout.batches():
            measured = self.layout.measured(parts)
            yield Batch(self.plan.spec, self.plan.members, self.options, parts, measured, {})


def run(
    plan: Plan,
    evaluators: Sequence[Evaluates],
    data: object,
    options: Options,
    progress: Progress | None = None,
) -> Report:
    (report,) = reports(plan, evaluators, data, options, progress)
    return report


def reports(
    plan: Plan,
    evaluators: Sequence[Evaluates],
    data: object,
    options: Options,
    progress: Progress | None = None,
    at_once: int | None = None,
) -> Iterator[Report]:
    """One report of all the parts; or one after another, each of about `at_once` of them."""
    names = Names(plan.members, [s for own in plan.subjects_of.values() for s in own])
    reported, given = partial(_reports, plan, evaluators, names, options), as_measurements(data)
    if not given.scans:
        return reported(given, progress, at_once)
    (report,) = reported(given, progress)
    if doubts := tuple(undecided(report, names, lambda rival: next(reported(rival)))):
        return reported(given + Measurements(withheld=doubts), progress)
    return iter([report])


def _reports(
    plan: Plan,
    evaluators: Sequence[Evaluates],
    names: Names,
    options: Options,
    given: Measurements,
    progress: Progress | None = None,
    at_once: int | None = None,
) -> Iterator[Report]:
    spec = plan.spec
    read = interpreted(given, names, spec.units)
    measurements = records_as_tables(read, names, spec)
    remarks = [*measurements.remarks, *plan.remarks]
    rows = gather(measurements.tables, names, spec.units, remarks)
    layout, values = Layout(rows, names, options.probe_radius), values_of(rows, names, remarks)
    by_subject = {subject: each for each in evaluators for subject in each.subjects}
    subjects = [s for own in plan.subjects_of.values() for s in own if s in by_subject]

    audited = audit(measurements, names, rows, spec.units, remarks)
    tasks = [(by_subject[each], each) for each in subjects]
    judge = Judge(plan, tasks, layout, values, options, audited.withheld)
    total, batches = len(rows.part_names), list(layout.batches())
    if at_once is None or at_once >= total or audited.reported:  # an audit is of the whole
        at_once = total
    else:
        for parts in batches:
            layout.measured(parts)  # faulty data is refused before any result is out
        batches.sort(key=lambda parts: parts[0])
    uncertain = options.uncertainty is not None or "uncertainty" in rows.numbers
    rule = decision_rule(options, uncertain or bool(options.point_uncertainty))
    about = tuple(dict.fromkeys(given.about))
    basis = Basis(plan, evaluators, layout, options, audited.doubted)
    named = any(table.part for table in read.tables) or any(f.record.part for f in read.records)
    named &= ("serial", "") not in about
    for stretch, pieces in _in_order(batches, judge.over(batches, progress), at_once):
        series = tuple(
            series_of(subject, own, stretch, spec.units, audited.reported.get(subject, {}))
            for subject, own in zip(subjects, pieces, strict=True)
        )
        at = slice(stretch.start, stretch.stop)
        verdicts, doubted = np.max([each.verdicts for each in series], axis=0), audited.doubted[at]
        verdicts[doubted] = np.maximum(verdicts[doubted], INCOMPLETE)
        verdicts[verdicts == UNCHECKED] = INCOMPLETE
        remarks += _remarks(series, options, layout.has_points)
        remarks += overturned(series, audited, rows.part_names)
        said = tuple(dict.fromkeys(remarks))
        yield Report(
            spec,
            rows.part_names[at],
            verdicts,
            series,
            rule,
            said,
            named,
            about,
            basis=basis,
            scans=given.scans,
        )


def _in_order(
    batches: Sequence[Ints], outcomes: Iterable[Findings], least: int
) -> Iterator[tuple[range, Findings]]:
    """Consecutive parts, `least` or more but for the last, as soon as all of them are judged.

    A batch is let go once its last part is given out. That is soonest if the batches come in the
    order of their first parts.
    """
    ends = [sum(map(len, batches))]  # after each batch, the first part that is still to be judged
    for later in batches[:0:-1]:
        ends.append(min(ends[-1], int(later[0])))
    start = 0
    held: Findings = []
    for end, found in zip(reversed(ends), outcomes, strict=True):
        held = held or [[] for _ in found]
        for into, more in zip(held, found, strict=True):
            into += more
        if end - start >= least or end == ends[0]:
            yield range(start, end), held
            start, held = end, [[each for each in own if each.parts[-1] >= end] for own in held]


def _remarks(series: Sequence[Series], options: Options, has_points: bool) -> Iterator[str]:
    if options.probe_radius:
        used = f"points are the centres of a probe of radius {options.probe_radius:g}"
        yield used if has_points else "the probe radius is not used: there are no points"
    if options.point_uncertainty:
        yield (
            f"each uncertainty is simulated from a noise of {options.point_uncertainty:g} on every "
            "coordinate; it covers that noise, and not the machine's systematic errors"
        )
    if wanted := options.gaussian:
        which = "faces, cylinders and cones" if wanted.length else "cylinders and cones"
        used = f"{which} pass a Gaussian filter cut off at {wanted}, unless a frame names its own"
        yield used if has_points else "the filter is not used: there are no points"
    if options.datums != "standard":
        yield "datums are fitted by least squares, which is not the standard's default"
    if options.method:
        yield f"frames with Ⓜ or Ⓛ are judged by the {options.method} method where they can be"
    for each in series:
        for note in each.details.assumptions():
            if note.startswith("caution: this looks like"):
                yield note.replace("caution: this", f"the size of {each.subject.owner.title}")
