import pytest

from fcfc.model.graph import datum_cycles, simultaneous_groups
from tests.model.support import model

ISO, ASME = "ISO 2692:2021", "ASME Y14.5-2018"


@pytest.mark.parametrize(
    ("standard", "frames", "groups"),
    [
        (ISO, ["POS ⌀1 M A B(M)", "POS ⌀1 M A B(M)"], [[0], [1]]),
        (ISO, ["POS ⌀1 A SIM1", "POS ⌀1 A SIM2", "PROF 1 A SIM1"], [[0, 2], [1]]),
        (ISO, ["POS ⌀1 A SIM", "POS ⌀1 A SIM1"], [[0], [1]]),
        (ISO, ["POS ⌀1 A SIM1", "POS ⌀1 A SIM1 SIM2", "POS ⌀1 A SIM2"], [[0, 1, 2]]),
        (ASME, ["POS ⌀1 M A B(M)", "PROF 1 A B(M)"], [[0, 1]]),
        (ASME, ["POS ⌀1 A B(M)", "POS ⌀1 A B"], [[0], [1]]),
        (ASME, ["POS ⌀1 A B", "POS ⌀1 B A"], [[0], [1]]),
        (ASME, ["POS ⌀1 A B", "POS ⌀1 A B SEP REQT", "POS ⌀1 A B"], [[0, 2], [1]]),
        (ASME, ["POS ⌀1 A B", "POS ⌀1 A B (SEP REQT)"], [[0], [1]]),
        (ASME, ["POS ⌀1 A", "PERP ⌀1 A"], [[0], [1]]),
        (ASME, ["PROF 1", "PROF 1"], [[0], [1]]),
        (ASME, ["POS ⌀1 A B / ⌀0.2 A", "POS ⌀1 A B / ⌀0.2 A"], [[0, 2], [1], [3]]),
        (ASME, ["POS ⌀1 A B / ⌀0.2 A SIM REQT"] * 2, [[0, 2], [1, 3]]),
        (ASME, ["POS ⌀1 A SIM REQT 1", "POS ⌀1 A", "POS ⌀1 A SIM REQT 1"], [[0, 2], [1]]),
    ],
)
def test_simultaneous_groups(standard, frames, groups):
    spec = model(*frames, standard=standard)
    assert [list(map(spec.frames.index, g)) for g in simultaneous_groups(spec)] == groups


def test_a_cycle_is_found_however_long():
    spec = model("datum A: plane; PERP 1 C", "datum B: plane; PERP 1 A", "datum C: plane; PERP 1 B")
    assert datum_cycles(spec) == [["A", "C", "B"]]


def test_neither_a_forward_reference_nor_a_common_datum_is_a_cycle():
    assert not datum_cycles(model("datum B: plane; PERP 1 A", "datum A: plane"))
    assert not datum_cycles(model(*(f"datum {x}: shaft ⌀9 k6; RUNOUT 0.1 A-B" for x in "AB")))
