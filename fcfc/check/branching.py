"""How code that is written for one part runs on many at once.

An evaluator asks `uniform` wherever it would branch on one part's data. If the parts disagree,
the batch is split and each half is evaluated afresh, so no array is ever ragged.
"""

import numpy as np

from fcfc.geometry.arrays import Mask


class Undecidable(Exception):
    """The data cannot decide a requirement, for any part of the batch. The message says why."""


class Mixed(Exception):
    """The parts of a batch need different treatment."""

    def __init__(self, mask: Mask) -> None:
        super().__init__()
        self.mask = mask


def uniform(mask: Mask | np.bool_) -> bool:
    if mask.all():
        return True
    if mask.any():
        raise Mixed(np.asarray(mask))
    return False


def require(mask: Mask | np.bool_, otherwise: str) -> None:
    if not uniform(mask):
        raise Undecidable(otherwise)
