"""Joins the batches' outcomes into a series, and makes one part's result when it is asked for."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from fcfc.check.evaluation.answers import ANSWERED
from fcfc.check.evaluation.outcome import Proof
from fcfc.check.judging import Decided
from fcfc.check.notes import AS_REPORTED, Note, wordings
from fcfc.check.results import (
    FAIL,
    VERDICTS,
    Contact,
    GaugePose,
    Result,
    Series,
    Shift,
    Subject,
    Trace,
    Triple,
    limits_of,
)
from fcfc.geometry.arrays import Floats, Ints
from fcfc.measurements import Reported

#: Arithmetic leaves dust such as 0.04999999999999716. Twelve places clear it and keep the rest.
_PLACES = 12


def series_of(
    subject: Subject,
    pieces: Sequence[Decided],
    stretch: range,
    units: str,
    reported: Mapping[int, Reported],
) -> Series:
    """Of the parts in `stretch`, which are counted from its start."""
    parts = len(stretch)
    piece, place = np.empty(parts, np.int32), np.empty(parts, np.int32)
    verdicts = np.empty(parts, np.int8)
    columns = {name: np.full(parts, np.nan) for name in ("actual", "bonus", "allowed", "margin")}
    if any("offset" in each.outcome.figures for each in pieces):
        columns["offset"] = np.full((parts, 3), np.nan)
    for number, each in enumerate(pieces):
        at, outcome = each.among(stretch), each.outcome
        own = each.parts[at] - stretch.start
        piece[own], place[own] = number, np.arange(at.start, at.stop)
        verdicts[own] = each.verdicts[at]
        for name, column in columns.items():
            found = outcome.margin if name == "margin" else outcome.figures.get(name)
            if found is not None:
                column[own] = found[at].round(_PLACES) + 0.0
    details = _Details(subject, tuple(pieces), stretch, piece, place, units, reported)
    return Series(subject, verdicts, offset=columns.pop("offset", None), details=details, **columns)


@frozen(eq=False)
class _Details:
    subject: Subject
    pieces: tuple[Decided, ...]
    stretch: range
    piece: NDArray[np.int32]  # for each part, which piece holds it
    place: NDArray[np.int32]  # and where in that piece
    units: str
    reported: Mapping[int, Reported]

    def result(self, part: int) -> Result:
        _, outcome, verdicts = self.pieces[self.piece[part]]
        at, subject = int(self.place[part]), self.subject
        fields: dict[str, Any] = dict.fromkeys(("actual", "bonus", "allowed"))
        fields |= {name: _plain(values[at]) for name, values in outcome.figures.items()}
        fields["lower"], fields["upper"] = limits_of(subject)
        notes = [note.words(at, self.units) for note in outcome.notes if note.is_about(at)]
        if outcome.proof:
            fields |= _proof_fields(outcome.proof, subject.feature, at, verdicts[at] == FAIL)
        if theirs := self.reported.get(part):
            fields |= {"reported": theirs.value, "reported_verdict": theirs.verdict}
            notes = [note for note in notes if not _is_untrue(note, theirs)]
            fields["agrees"] = _agrees(theirs, fields["actual"], VERDICTS[verdicts[at]], notes)
            notes += theirs.notes
        return Result(
            feature=subject.feature,
            characteristic=subject.characteristic,
            verdict=VERDICTS[verdicts[at]],
            margin=_plain(outcome.margin[at]),
            notes=list(dict.fromkeys(notes)),
            requirement=subject.requirement,
            line=subject.line,
            **fields,
        )

    def trace(self, part: int) -> Trace | None:
        outcome, at = self.pieces[self.piece[part]].outcome, int(self.place[part])
        if outcome.traced is None or outcome.proof is None:
            return None
        points, margins = outcome.proof.margins(at)
        placed = outcome.proof.fit.pose[at : at + 1].carry_cloud(points)
        traced = outcome.traced
        placed = traced.on_surface(placed, at)
        return Trace(placed, margins, traced.origin, traced.direction, traced.derived)

    def places(self, part: int) -> dict[str, tuple[float, float]]:
        theirs = self.reported.get(part)
        return {axis: (at, found) for axis, at, found in theirs.places} if theirs else {}

    def notes(self) -> tuple[list[str], Ints]:
        # Parts share one string for as long as their notes read the same.
        texts, which, seen = [""], np.zeros(len(self.piece), np.intp), set()
        for text, chosen, values in self._notes_across_pieces():
            words, wording = wordings(text, values, self.units)
            pairs, new = np.unique(which[chosen] * len(words) + wording, return_inverse=True)
            which[chosen] = len(texts) + new
            so_far, added = (each.tolist() for each in np.divmod(pairs, len(words)))
            again = text in seen
            texts += [
                texts[a]
                if again and f"; {words[b]}; " in f"{texts[a]}; "
                else f"{texts[a]}; {words[b]}"
                for a, b in zip(so_far, added, strict=True)
            ]
            seen.add(text)
        used = np.bincount(which) > 0
        return [texts[each][2:] for each in np.flatnonzero(used).tolist()], used.cumsum()[which] - 1

    def _notes_across_pieces(self) -> Iterator[tuple[str, Ints, list[Floats]]]:
        """Each note's text, the parts that it is about, and its values for them."""
        gathered: dict[tuple[int, str], list[list[NDArray[Any]]]] = {}
        for order, note, columns in self._notes_of_pieces():
            gathered.setdefault((order, note.text), []).append(columns)
        for (_, text), pieces in sorted(gathered.items()):
            chosen, *values = map(np.concatenate, zip(*pieces, strict=True))
            yield text, chosen, values
        theirs: dict[tuple[int, str], list[int]] = {}
        for part, each in self.reported.items():
            for order, text in enumerate(each.notes):
                theirs.setdefault((order, text), []).append(part)
        yield from ((text, np.array(parts), []) for (_, text), parts in sorted(theirs.items()))

    def _notes_of_pieces(self) -> Iterator[tuple[int, Note, list[NDArray[Any]]]]:
        """Each note that is about some part: its place in order, and its parts and their values."""

        @cache
        def untrue_of(text: str) -> list[int]:
            return [part for part, theirs in self.reported.items() if _is_untrue(text, theirs)]

        for piece in self.pieces:
            at = piece.among(self.stretch)
            parts = piece.parts[at] - self.stretch.start
            for order, note in enumerate(piece.outcome.notes):
                about = np.ones(len(parts), bool) if note.where is None else note.where[at]
                if untrue := untrue_of(note.text):
                    about = about & ~np.isin(parts, untrue)
                if len(own := np.flatnonzero(about)):
                    yield order, note, [parts[own], *(column[at][own] for column in note.values)]

    @property
    def audited(self) -> Collection[int]:
        return self.reported.keys()

    def assumptions(self) -> list[str]:
        notes = (note for _, note, _ in self._notes_of_pieces())
        return list(dict.fromkeys(note.text for note in notes if not note.advice))


def _is_untrue(note: str, theirs: Reported) -> bool:
    """A value that was held against its coordinates is not merely taken as reported; and a status
    that software gave is no inspector's answer."""
    return (note == AS_REPORTED and theirs.recomputed) or (note == ANSWERED and theirs.status_only)


def _plain(value: Floats) -> Any:
    """A float or a triple of them; None for NaN."""
    if value.ndim:
        return None if np.isnan(value[0]) else _triple(value)
    return None if np.isnan(value) else round(float(value), _PLACES) + 0.0


def _triple(vector: Floats, places: int = _PLACES) -> Triple:
    x, y, z = (round(value, places) + 0.0 for value in vector.tolist())
    return x, y, z


def _proof_fields(proof: Proof, name: str, at: int, failed: bool) -> dict[str, Any]:
    fit, one = proof.fit, slice(at, at + 1)
    fields: dict[str, Any] = {}
    if fit.clearance[at] >= 0:
        x, y, z = (_triple(row, 16) for row in fit.pose.rotation[at])
        fields["pose"] = GaugePose((x, y, z), _triple(fit.pose.translation[at]))
        if proof.shifting is not None:
            best, aligned, centre = fit.pose[one], proof.aligned[one], proof.shifting[one]
            moved = (best.carry(centre) - aligned.carry(centre))[0]
            fields["datum_shift"] = Shift(
                _triple(moved), _plain(np.degrees(best.angle_to(aligned))[0])
            )
    if failed and proof.independent and fit.clearance[at] >= 0:
        points, margins = proof.margins(at)
        fields["blocking"] = [Contact(name, _triple(points[margins.argmin()]))]
    elif failed:
        touching = zip(fit.contact_boundary[at], fit.contact_point[at], strict=True)
        contacts = (Contact(proof.owners[b], _triple(p)) for b, p in touching if b >= 0)
        fields["blocking"] = list(dict.fromkeys(contacts))
    return fields


def _agrees(theirs: Reported, actual: float | None, verdict: str, notes: list[str]) -> bool | None:
    """None where nothing was recomputed. A value agrees to the digits that it was given with."""
    decided = verdict in ("pass", "fail") and theirs.verdict is not None
    if decided and theirs.verdict != verdict:
        return False
    if theirs.confirmed is not None:
        return theirs.confirmed
    if actual is None or theirs.value is None or any("as reported" in note for note in notes):
        return None
    digits = next(
        n for n in range(3, 7) if n == 6 or abs(round(theirs.value, n) - theirs.value) < 1e-10
    )
    return abs(actual - theirs.value) <= max(1e-6, 0.51 * 10.0**-digits, theirs.within)
