import pickle
from contextlib import suppress
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcfc.errors import NotTabulated
from fcfc.standards import threads


# Published limits: the pitch diameter, then the crest (minor if internal, major if external).
@pytest.mark.parametrize(
    ("designation", "limits"),
    [
        ("M3-6H", "2.675 2.775 2.459 2.599"),
        ("M10x1.5-6H", "9.026 9.206 8.376 8.676"),
        ("M12 x 1.75 - 6H", "10.863 11.063 10.106 10.441"),
        ("M24x2-6H", "22.701 22.925 21.835 22.210"),
        ("M10-6g", "8.862 8.994 9.732 9.968"),
        ("M10×1,5-5g6g", "8.888 8.994 9.732 9.968"),
        ("M8x1-6g-LH", "7.212 7.324 7.794 7.974"),
        ("M10-6G", "9.058 9.238 8.408 8.708"),
        ("0-80 UNF-2B", ".0519 .0542 .0465 .0514"),
        ("2-56 UNC-3B", ".0744 .0765 .0667 .0737"),
        ("2-56 UNC-3A", ".0728 .0744 .0819 .0860"),
        ("4-40 UNC-2B", ".0958 .0991 .0849 .0939"),
        ("#10-32 UNF-2B", ".1697 .1736 .156 .164"),
        ("1/4-20 UNC-2B", ".2175 .2224 .196 .207"),
        ("1/4-20 UNC-1B", ".2175 .2248 .196 .207"),
        ("1/4-20 UNC-3A", ".2147 .2175 .2419 .2500"),
        (".500-13 UNC-2B", ".4500 .4565 .417 .434"),
        (".500-13 UNC-3B", ".4500 .4548 .417 .4284"),
        ("1/2-13 UNC-2A", ".4435 .4485 .4876 .4985"),
        ("1/2-28 UNEF-2A", ".4720 .4757 .4924 .4989"),
        ("1-8 UNC-2A", ".9101 .9168 .9830 .9980"),
        ("1-14 UNS-2B", ".9536 .9605 .923 .938"),
        ("1 1/4-7 UNC-2B", "1.1572 1.1668 1.095 1.123"),
        ("2-4 1/2 UNC-2B", "1.8557 1.8681 1.759 1.795"),
    ],
)
def test_published_limits(designation, limits):
    thread = threads.lookup(designation)
    crest = thread.diameters["minor" if threads.internal(designation) else "major"]
    assert (*thread.diameters["pitch"], *crest) == tuple(map(D, limits.split()))
    assert pickle.loads(pickle.dumps(thread)) == thread


@pytest.mark.parametrize(
    "spellings",
    [
        ("#10-32 UNF-2B", "10-32 UNF-2B", ".190-32UNF-2B", "No. 10-32 unf 2b", "10-32-2B"),
        ("5/16-18 UNC-2A", ".312-18 UNC-2A", "0.313-18 UNC-2A", '5/16"-18 UNC – 2A LH'),
        ("1 1/4-7 UNC-3B", "1-1/4-7 UNC-3B", "1¼-7 UNC-3B", "1.250-7 UNC-3B"),
        ("M10-6H", "M10X1.5-6H", "M 10 × 1.50 6H", "M10-1.5-6H", "M10x1.5-LH-6H", "M10-6H-L"),
    ],
)
def test_spellings(spellings):
    first, *others = map(threads.lookup, spellings)
    assert others == [first] * len(others)


def test_roots_have_one_limit():
    assert threads.lookup("M10-6H").diameters["major"] == (10, None)
    assert threads.lookup("1/2-13 UNC-2A").diameters["minor"] == (None, D(".4152"))


def test_no_class_gives_no_side_and_no_limits():
    thread = threads.lookup("M10x1.5")
    assert (thread.nominal, thread.diameters["pitch"]) == (10, (None, None))
    assert threads.internal("M10x1.5") is None
    assert threads.lookup("4-4 UNC").nominal == 4


@pytest.mark.parametrize(
    ("designation", "side", "reason"),
    [
        ("M10x1.75-6H", True, "only the pitches 0.75, 1, 1.25, 1.5"),
        ("M1-6H", True, "no pitch-diameter grade 6"),
        ("M10-7g", False, "no crest-diameter grade 7"),
        ("M13-6g", False, "no coarse pitch"),
        ("M10-6E", True, "positions"),
        ("M10-6H/6g", None, "one class"),
        ("1/2-20 UNC-2B", True, "UNC has 13 threads per inch, and 20 is UNF"),
        ("1/2-0 UNS-2B", True, "outside the range"),
        ("1/2-13 UNC-4B", None, "classes are"),
        (".250-28 UNJF-3B", True, "the tables hold"),
        ("Tr20x4-7e", False, "the tables hold"),
        ("1/4-18 NPT", None, "the tables hold"),
    ],
)
def test_untabulated(designation, side, reason):
    assert threads.internal(designation) is side
    with pytest.raises(NotTabulated, match=reason):
        threads.lookup(designation)


@given(st.from_regex(r"M[0-9]{1,3}(x[0-6](\.[257]?5)?)?-[3-9][e-hGH]", fullmatch=True))
def test_metric_limits_are_ordered(designation):
    with suppress(NotTabulated):
        lower, upper = threads.lookup(designation).diameters["pitch"]
        assert 0 < lower < upper
