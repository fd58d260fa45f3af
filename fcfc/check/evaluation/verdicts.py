"""Decision rules: from a margin and its uncertainty to a verdict."""

import numpy as np
from numpy.typing import NDArray

from fcfc.check.evaluation.outcome import Outcome
from fcfc.check.notes import Note
from fcfc.check.options import Options
from fcfc.check.results import FAIL, INCONCLUSIVE, PASS, UNCHECKED, Subject
from fcfc.geometry.arrays import Floats

#: A margin this near its threshold is on it: a nanometre's thousandth is arithmetic, not metal.
NOISE = 1e-9
_CONFIDENCE = 0.95
_ONE_SIDED = 1.6448536269514722  # the standard normal quantile at that confidence


def decision_rule(options: Options, uncertain: bool) -> str:
    if not uncertain:
        return "simple acceptance: no uncertainty is given, and a margin of zero or more passes"
    if options.decision == "probability":
        return (
            "ISO 14253-1:2017: pass at 95 % probability of conformance, fail at 95 % of "
            "nonconformance, otherwise inconclusive (normal distribution, u = U/2)"
        )
    return "ISO 14253-1: pass if margin ≥ U, fail if margin < -U, otherwise inconclusive"


def decide(
    outcome: Outcome, subject: Subject, given: Floats, simulated: Floats, options: Options
) -> NDArray[np.int8]:
    """The verdicts. `given` is the data's own uncertainty, and `simulated` that from the noise of
    its points; NaN is none. Notes go to the outcome."""
    guard = np.zeros(len(given))
    if outcome.uncertainties:
        given = np.where(np.isnan(given), np.fmax.reduce(outcome.uncertainties), given)
    uncertainty = (
        given if options.uncertainty is None else np.nan_to_num(given, nan=options.uncertainty)
    )
    if (unsteady := np.isinf(simulated)).any():
        why = "with the noise of its points this often has no value: probe more of them"
        outcome.may_be_less(np.where(unsteady, np.inf, 0), why)
    if (known := np.isfinite(simulated)).any():
        uncertainty = np.where(known, np.hypot(np.nan_to_num(uncertainty), simulated), uncertainty)
    if not np.isnan(uncertainty).all():
        outcome.figures["uncertainty"] = uncertainty
        guard = np.nan_to_num(uncertainty)
        _warn(outcome, guard)
        if options.decision == "probability":
            guard = guard * _ONE_SIDED / 2

    def rule(margin: Floats) -> NDArray[np.int8]:
        verdicts = np.full(len(margin), INCONCLUSIVE, np.int8)
        verdicts[margin >= guard - NOISE] = PASS
        verdicts[margin < -guard - NOISE] = FAIL
        return verdicts

    verdicts = rule(outcome.floor)
    if outcome.ceiling is not outcome.floor:
        at_best = rule(outcome.ceiling)
        undecided = (verdicts == FAIL) & (at_best == PASS)
        verdicts[verdicts != at_best] = INCONCLUSIVE
        verdicts[undecided] = UNCHECKED
    if options.decision == "probability" and outcome.far_margin is not None and guard.any():
        verdicts[(verdicts == PASS) & ~_likely(outcome, guard / _ONE_SIDED)] = INCONCLUSIVE
    if guard.any():
        text = "the margin is within the measurement uncertainty"
        outcome.notes.append(Note(text, verdicts == INCONCLUSIVE, advice=True))
    if subject.general and options.general_tolerances != "reject":
        text = "outside a general tolerance, which by itself is no rejection under ISO 2768"
        outcome.notes.append(Note(text, verdicts == FAIL))
        verdicts[verdicts == FAIL] = INCONCLUSIVE
    outcome.margin = np.where(np.abs(outcome.margin) <= NOISE, 0.0, outcome.margin)
    return verdicts


def _warn(outcome: Outcome, uncertainty: Floats) -> None:
    if outcome.clearance is not None:
        tight = (outcome.clearance >= 0) & (outcome.clearance < uncertainty)
        outcome.notes.append(Note("caution: the datums' gauge goes on by less than U", tight))
    if outcome.tolerance is not None:
        coarse = uncertainty > 0.25 * outcome.tolerance.clip(0) + NOISE
        outcome.notes.append(Note("warning: the uncertainty exceeds 25 % of the tolerance", coarse))


def _likely(outcome: Outcome, deviation: Floats) -> NDArray[np.bool_]:
    """Between two limits, the chances of being beyond each add up."""
    from scipy.special import ndtr

    assert outcome.far_margin is not None
    near, far = (margin / (deviation + 1e-30) for margin in (outcome.margin, outcome.far_margin))
    return np.asarray((deviation == 0) | (ndtr(near) - ndtr(-far) >= _CONFIDENCE - 1e-7))
