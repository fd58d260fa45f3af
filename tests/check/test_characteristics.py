"""Every characteristic from points, on parts whose deviation is known by construction."""

import numpy as np
import pytest

from tests.check.parts import ASME, ball, check, faces, grid, last, moved, rings

PLANE_A = "datum A: plane at (0, 0, 0) normal -z\n"
BLOCK = (
    PLANE_A + "datum B: plane at (0, -30, 0) normal -y\ndatum C: plane at (-40, 0, 0) normal -x\n"
)
AXIS_A = "datum A: shaft ⌀40 0/-0.1 at (0, 0, 0) length 30\n"
TAB_A = "datum A: tab 40 0/-0.1 at (0, 0, 10) across x\n"
HOLE = "f: hole ⌀10 ±0.2 at (20, 10, 0) length 20; "
SHAFT = "f: shaft ⌀20 ±0.2 at (0, 0, 40) length 20; "
TOP = "f: plane at (0, 0, 20) normal +z; "
SLOT = "f: slot 10 ±0.2 at (0, 0, 10) across x; "
LEVELS = (0, 5, 10, 15, 20)
NOSE = (40, 45, 50, 55, 60)

ON_A = {"A": grid()}
ON_BLOCK = ON_A | {
    "B": grid(-30, None, (-40, 40), (0, 20), axes="xzy"),
    "C": grid(-40, None, (-30, 30), (0, 20), axes="yzx"),
}
ON_AXIS = {"A": rings(39.95, (0, 15, 30))}
ON_TAB = {"A": faces(39.95)}


def dome(e):
    """Rises by e from the edges at x = ±40 to the middle."""
    return lambda x, y: e * (1 - (x / 40) ** 2)


def bow(e):
    return lambda z: (e * (1 - ((z - 10) / 10) ** 2), 0 * z)


def hole(**deformation):
    return rings(10, LEVELS, (20, 10), **deformation)


def annulus(level, height, radii=(12, 16, 20)):
    points = np.concatenate([rings(2 * radius, [level]) for radius in radii])
    points[:, 2] += height(points[:, 0], points[:, 1])
    return points


def incline(e):
    """A face at 30° to z = 0, 40 long up its slope, whose far edge stands e proud."""
    flat = grid(0, lambda u, v: e * (u + 20) / 40, (-20, 20), (-10, 10))
    c, s = np.cos(np.pi / 6), np.sin(np.pi / 6)
    return flat @ np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]]) + (0, 0, 20)


# Each case: a spec whose tolerance is 0.1, the datums' points, and the feature's points for a
# given actual deviation e.
CASES = {
    "flatness": (TOP + "FLAT 0.1", {}, lambda e: grid(20, dome(e))),
    "flatness of a median surface": (
        SLOT + "FLAT 0.1", {}, lambda e: faces(10, lambda y, z: e * (1 - (y / 10) ** 2))),
    "flatness per area": (
        TOP + "FLAT 0.1/20x20", {}, lambda e: grid(20, lambda x, y: e * (x / 10) ** 2)),
    "straightness of an axis": (HOLE + "STR ⌀0.1", {}, lambda e: hole(centre=bow(e))),
    "straightness of an axis per length": (
        HOLE + "STR ⌀0.1/10", {}, lambda e: hole(centre=bow(4 * e))),
    "straightness of a cylinder's lines": (
        HOLE + "STR 0.1", {}, lambda e: hole(radial=lambda a, z: bow(e)(z)[0])),
    "straightness of a face's lines": (
        TOP + "STR 0.1", {}, lambda e: grid(20, dome(e), count=(9, 2))),
    "roundness": (
        HOLE + "ROUND 0.1", {},
        lambda e: hole(radial=lambda a, z: e / 2 * np.cos(3 * a) * (z == 10) + z / 200)),
    "cylindricity": (HOLE + "CYL 0.1", {}, lambda e: hole(radial=lambda a, z: e * z / 20)),
    "parallelism of a face": (
        PLANE_A + TOP + "PAR 0.1 A", ON_A, lambda e: grid(20.7, lambda x, y: e * x / 80)),
    "parallelism of a tangent plane": (
        PLANE_A + TOP + "PAR 0.1 (T) A", ON_A,
        lambda e: grid(20, lambda x, y: e * x / 80 - dome(0.3)(x, y))),
    "parallelism of an axis": (
        AXIS_A + "f: hole ⌀10 ±0.2 at (50, 0, 0) length 20; PAR ⌀0.1 A", ON_AXIS,
        lambda e: rings(10, LEVELS, (50.4, 0), centre=lambda z: (e * z / 20, 0 * z))),
    "perpendicularity of a face": (
        PLANE_A + "f: plane at (40, 0, 0) normal +x; PERP 0.1 A", ON_A,
        lambda e: grid(40, lambda y, z: e * z / 20, (-30, 30), (0, 20), axes="yzx")),
    "perpendicularity of an axis": (
        PLANE_A + HOLE + "PERP ⌀0.1 A", ON_A, lambda e: hole(centre=lambda z: (e * z / 20, 0 * z))),
    "perpendicularity of a face to an axis": (
        AXIS_A + "f: plane at (0, 0, 30) normal +z; PERP 0.1 A", ON_AXIS,
        lambda e: annulus(30, lambda x, y: e * x / 40)),
    "angularity of a face": (
        PLANE_A + "f: plane at (0, 0, 20) normal (-0.5, 0, 0.866025403784); ANG 0.1 A",
        ON_A, incline),
    "position of an extracted axis": (
        BLOCK + HOLE + "POS ⌀0.1 A B C", ON_BLOCK, lambda e: hole(centre=bow(e / 2))),
    "position of a mating envelope's axis": (
        ASME + BLOCK + HOLE + "POS ⌀0.1 A B C", ON_BLOCK,
        lambda e: hole(centre=lambda z: (0.3 * e + 0 * z, 0.4 * e + 0 * z))),
    "position in a projected zone": (
        BLOCK + HOLE + "POS ⌀0.1 (P)40 A B C", ON_BLOCK,
        lambda e: hole(centre=lambda z: (e * z / 80, 0 * z))),
    "position between two planes": (
        BLOCK + SLOT + "POS 0.1 A B C", ON_BLOCK, lambda e: faces(10, at=e / 2)),
    "position of a sphere": (
        BLOCK + "f: sphere internal S⌀10 ±0.2 at (5, 6, 12); POS S⌀0.1 A B C", ON_BLOCK,
        lambda e: ball(10, np.array([5, 6, 12]) + e / 14 * np.array([2, 3, 6]))),
    "position of a face": (PLANE_A + TOP + "POS 0.1 A", ON_A, lambda e: grid(20 - e / 2)),
    "coaxiality": (AXIS_A + SHAFT + "COAX ⌀0.1 A", ON_AXIS, lambda e: rings(20, NOSE, (0, e / 2))),
    "symmetry": (TAB_A + SLOT + "SYM 0.1 A", ON_TAB, lambda e: faces(10, at=-e / 2)),
    "circular run-out": (
        AXIS_A + SHAFT + "RUNOUT 0.1 A", ON_AXIS,
        lambda e: rings(20, NOSE, (e / 2, 0), radial=lambda a, z: (z - 50) / 100)),
    "total run-out": (
        AXIS_A + SHAFT + "TRUNOUT 0.1 A", ON_AXIS,
        lambda e: rings(20, NOSE, (e / 4, 0), radial=lambda a, z: e * z / 40)),
    "axial run-out": (
        AXIS_A + "f: plane at (0, 0, 30) normal +z; RUNOUT 0.1 A", ON_AXIS,
        lambda e: annulus(30, lambda x, y: e * x / 40 + np.hypot(x, y) / 50)),
    "total axial run-out": (
        AXIS_A + "f: plane at (0, 0, 30) normal +z; TRUNOUT 0.1 A", ON_AXIS,
        lambda e: annulus(30, lambda x, y: e * np.hypot(x, y) / 8)),
    "profile of a face": (PLANE_A + TOP + "PROF 0.1 A", ON_A, lambda e: grid(20, dome(e / 2))),
    "profile with no datum": (TOP + "PROF 0.1", {}, lambda e: grid(23, dome(e))),
    "profile with UZ": (
        PLANE_A + TOP + "PROF 0.1 UZ-0.2 A", ON_A, lambda e: grid(19.8, dome(e / 2))),
    "profile with Ⓤ": (
        ASME + PLANE_A + TOP + "PROF 0.1 (U)0.1 A", ON_A, lambda e: grid(20.05, dome(-e / 2))),
    "profile of a cylinder": (
        BLOCK + "f: hole [⌀10] at (20, 10, 0) length 20; PROF 0.1 A B C", ON_BLOCK,
        lambda e: rings(10 + e / 2, LEVELS, (20 + e / 4, 10))),
    "profile of a hole with UZ": (
        "f: hole [⌀10] at (0, 0, 0); PROF 0.1 UZ+0.1", {}, lambda e: rings(9.8 + e, LEVELS)),
    "line profile": (
        "f: hole [⌀10] at (20, 10, 0) length 20; LPROF 0.1", {},
        lambda e: hole(centre=bow(0.2), radial=lambda a, z: e / 2 + 0 * a)),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(
    ("deviation", "verdict", "place"), [(0.06, "pass", moved), (0.14, "fail", dict)]
)
def test_known_deviation(name, deviation, verdict, place):
    spec, datums, feature = CASES[name]
    if (
        name == "flatness per area"
    ):  # its squares lie along the spec's axes, which a lone face hides
        place = dict
    result = last(spec, place(datums | {"f": feature(deviation)}))
    assert (result.verdict, result.actual) == (verdict, pytest.approx(deviation, abs=2e-5)), result
    assert result.margin == pytest.approx(0.1 - result.actual)


@pytest.mark.parametrize("name", CASES)
def test_a_perfect_part_uses_none_of_the_tolerance(name):
    spec, datums, feature = CASES[name]
    result = last(spec, datums | {"f": feature(0.0)})
    assert (result.verdict, result.actual) == ("pass", pytest.approx(0, abs=2e-5)), result


def wave(deviation, shift=(0, 0, 0)):
    """A doubly curved surface, measured `deviation(x)` along its normals."""
    nominal = grid(20, lambda x, y: 6 * np.sin(x / 15) + y**2 / 90)
    x, y = nominal[:, 0], nominal[:, 1]
    normals = np.column_stack([-0.4 * np.cos(x / 15), -y / 45, np.ones_like(x)])
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    points = nominal + deviation(x)[:, None] * normals + shift
    columns = np.column_stack([points, nominal, normals]).T
    return dict(zip(["x", "y", "z", "x0", "y0", "z0", "i", "j", "k"], columns, strict=True))


@pytest.mark.parametrize(
    ("frame", "actual", "verdict"),
    [
        ("PROF 0.2 A B C", 0.16, "pass"),
        ("PROF 0.1 A B C", 0.16, "fail"),
        ("PROF 0.1 UZ+0.04 A B C", 0.08, "pass"),
        ("PROF 0.1 OZ A B C", 0.08, "pass"),
        ("LPROF 0.1 A B C", 0.16, "fail"),
    ],
)
def test_profile_of_points_with_nominal_normals(frame, actual, verdict):
    result = last(f"f: surface; {frame}", wave(lambda x: 0.04 + x / 1000))
    assert (result.actual, result.verdict) == (pytest.approx(actual), verdict)


def test_a_surface_with_no_datum_is_fitted_freely():
    data = wave(np.zeros_like)
    (points,) = moved({"f": np.column_stack([data[axis] for axis in "xyz"])}).values()
    result = last("f: surface; PROF 0.1", data | dict(zip("xyz", points.T, strict=True)))
    assert result.actual == pytest.approx(0, abs=1e-7)


def test_iso_judges_the_bent_axis_and_asme_the_envelope():
    bent = ON_BLOCK | {"f": hole(centre=lambda z: (bow(0.12)(z)[0] - 0.06, 0 * z))}
    spec = BLOCK + HOLE + "POS ⌀0.1 A B C"
    assert last(spec, bent).actual == pytest.approx(0.12)
    assert last(ASME + spec, bent).actual < 0.05


def test_a_common_zone_holds_two_faces_together():
    spec = "f: 2x plane at (-50, 0, 0) (50, 0, 0) normal +z; FLAT 0.1 {}"
    ridge = {"f.1": grid(0, dome(0), (-80, -40)), "f.2": grid(0, lambda x, y: y / 500, (40, 80))}
    assert last(spec.format("SZ"), ridge).actual == pytest.approx(0, abs=1e-9)
    assert last(spec.format("CZ"), moved(ridge)).actual == pytest.approx(0.06, abs=1e-5)


def test_max_caps_the_bonus_on_points():
    spec = ASME + BLOCK + HOLE + "POS ⌀0.1 M {} A B C"
    data = ON_BLOCK | {"f": rings(10.2, LEVELS, (20.2, 10))}
    assert last(spec.format(""), data).margin == pytest.approx(0.1)
    assert last(spec.format("⌀0.3 MAX"), data).margin == pytest.approx(-0.1)


@pytest.mark.parametrize(
    "name", ["position of a face", "position between two planes", "coaxiality"]
)
def test_probe_radius_is_compensated(name):
    probed = {
        "position of a face": {"A": grid(-1.5), "f": grid(21.47)},
        "position between two planes": {
            "A": grid(-1.5),
            "B": ON_BLOCK["B"] - (0, 1.5, 0),
            "C": ON_BLOCK["C"] - (1.5, 0, 0),
            "f": faces(7, at=0.03),
        },
        "coaxiality": {"A": rings(42.95, (0, 15, 30)), "f": rings(23, NOSE, (0, 0.03))},
    }[name]
    report = check(CASES[name][0], moved(probed), probe_radius=1.5)
    assert report.verdict == "pass"
    assert report.parts[0].results[-1].actual == pytest.approx(0.06)
