"""An inspector's answers, OK or NOK, however they are spelled."""

import re

from fcfc.readers.measurements.vocabulary import QUESTIONS, word_set

# Spelled without spaces, points or hyphens.
_OK = word_set("ok okay pass passed go io accept accepted good gut intol intolerance ✓ ✔")
_NOK = word_set(
    "nok notok fail failed nogo ng nio reject rejected bad scrap oot outoftol outoftolerance ✗ ✘"
)
_ANSWERS = dict.fromkeys(_OK, True) | dict.fromkeys(_NOK, False)
#: These answer only a header that is a question. Under `Status`, 0 may mean that all is in order.
_TRUTHS = {"1": True, "true": True, "yes": True, "y": True}
_TRUTHS |= {"0": False, "false": False, "no": False, "n": False}


def is_answer(cell: str) -> bool:
    return _folded(cell) in _ANSWERS


def answer_of(cell: str, header: str = "") -> bool | None:
    """True for OK, False for NOK, and None for anything else."""
    if (word := _folded(cell)) in _TRUTHS and _folded(header).removesuffix("?") in QUESTIONS:
        return _TRUTHS[word]
    return _ANSWERS.get(word)


def _folded(cell: str) -> str:
    return re.sub(r"(?<=\D)[ ._-]", "", cell[:40].strip().lower())
