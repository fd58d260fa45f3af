import pytest

from fcfc.model.freedoms import after_each
from tests.model.support import model

DATUMS = (
    "datum A: plane normal -z",
    "datum B: plane normal -x",
    "datum C: plane normal -y",
    "datum D: hole ⌀8 H7 at (10, 10)",
    "datum E: hole ⌀8 H7 at (60, 10)",
    "datum F: shaft ⌀20 h6 at (10, 10, 90)",
    "datum G: slot 6 H9 at (80, 10) across y",
    "datum H: 4x hole ⌀5 H12 on ⌀40",
    "datum J: sphere S⌀10 ±0.1 at (0, 0, 0)",
    "datum K: cone at (0, 0, 0)",
    "datum N: plane at (0, 0, 30) normal +z",
    "datum P: hole ⌀8 H7",
)


def steps(datums):
    return after_each(model(*DATUMS, f"POS ⌀0.1 {datums}").frames[0].datums, "mm")


@pytest.mark.parametrize(
    ("datums", "left"),
    [
        ("A B C", [3, 1, 0]),
        ("A D E", [3, 1, 0]),
        ("A D G", [3, 1, 0]),
        ("D A", [2, 1]),
        ("G", [3]),
        ("D-F", [2]),  # coaxial
        ("D-E", [1]),  # parallel
        ("A H", [3, 0]),
        ("J", [3]),
        ("K", [1]),
        ("A N", [3, 3]),
        ("A D F", [3, 1, 1]),
        ("A>< B>< C><", [4, 3, 3]),
        ("A B><", [3, 2]),
        ("A D(M)", [3, 1]),
    ],
)
def test_freedoms_left_after_each_datum(datums, left):
    assert [step.open for step in steps(datums)] == left


def test_directions_left():
    last = steps("A B")[-1]
    assert [tuple(map(abs, row)) for row in last.translations] == [pytest.approx((0, 1, 0))]
    assert last.rotations == []
    last = steps("A D")[-1]
    assert [tuple(map(abs, row)) for row in last.rotations] == [pytest.approx((0, 0, 1))]
    assert last.translations == []


def test_nothing_is_claimed_of_a_datum_with_no_place():
    assert steps("A P") is None
