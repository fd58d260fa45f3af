import pytest

from fcfc.model.boundaries import inner_and_outer
from tests.model.support import model, numbers


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("⌀12 +0.2/-0", "12", "12.2"),
        ("⌀12 -0/+0.2", "12", "12.2"),
        ("⌀12 +0.3/+0.1", "12.1", "12.3"),
        ("⌀12.2/12.0", "12", "12.2"),
        ("⌀.500 MIN", ".5", None),
        ("⌀12 +0.1/0 (GG), ⌀12 ±0.05", "11.95", "12.1"),
        ("hole ⌀12 +0.2/0 ↧20 ±1", "12", "12.2"),
        ("general ISO 2768-m\nedge 2", "1.8", "2.2"),
        ("general ISO 2768-m\nlinear (42)", None, None),
        ("general ISO 2768-m\nlinear [42]", None, None),
        ("thread M10x1.5-6H; POS ⌀0.2 A MINOR DIA", "8.376", "8.676"),
    ],
)
def test_limits(text, lower, upper):
    limits = model(text).features[0].limits
    assert (limits.lower, limits.upper) == numbers(lower, upper)


@pytest.mark.parametrize(
    ("text", "side"),
    [
        ("⌀12 +0.2/0; POS ⌀0.1 M A", None),
        ("⌀12 0/-0.2; POS ⌀0.1 M A", None),
        ("⌀12 js6", "external"),
        ("⌀12 +0.2/0; POS ⌀ M [12.3] A", "external"),
        ("⌀12 +0.2/0; POS ⌀ L [12.3] A", "internal"),
        ("⌀12 +0.2/0; POS ⌀ M [12.1] A", None),
        ("thread M10x1.5-6g", "external"),
    ],
)
def test_the_side_is_never_guessed(text, side):
    assert model(text).features[0].side == side


@pytest.mark.parametrize(
    ("text", "inner", "outer"),
    [
        ("hole ⌀10 +0.2/0; POS ⌀0.3 M A", "9.7", "10.7"),
        ("hole ⌀10 +0.2/0; POS ⌀0.3 L A", "9.5", "10.5"),
        ("hole ⌀10 +0.2/0; POS ⌀0.3 A", "9.7", "10.5"),
        ("shaft ⌀10 0/-0.2; POS ⌀0.3 M A", "9.3", "10.3"),
        ("shaft ⌀10 0/-0.2; POS ⌀0.3 L A", "9.5", "10.5"),
        ("hole ⌀10 +0.2/0; POS ⌀0.3 M ⌀0.4 MAX A", "9.7", "10.6"),
        ("shaft ⌀10 0/-0.2; CYL 0.05", None, None),
    ],
)
def test_boundaries(text, inner, outer):
    assert inner_and_outer(model(text).frames[0]) == numbers(inner, outer)


def test_a_bolt_circle_runs_counter_clockwise():
    (feature,) = model("4x hole ⌀5 H12 on ⌀20 at (1, 2) from 90°").features
    assert feature.locations == ((1, 12, 0), (-9, 2, 0), (1, -8, 0), (11, 2, 0))
