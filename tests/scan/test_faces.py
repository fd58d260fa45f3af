"""A model's faces are exact, whatever their kind, and the spec's features find them."""

import re

import numpy as np
import pytest

pytest.importorskip("OCP", reason="needs the extra `scan`")

from OCP import BRepPrimAPI as make
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert
from trimesh import Trimesh
from trimesh.proximity import closest_point_naive
from trimesh.triangles import to_kwargs

import fcfc
from fcfc.readers.grids.file import File
from fcfc.scan.kernel import read_solid
from fcfc.scan.matching import Matcher, Unmatched
from tests.cmm.scanner import model, step_of

#: Each with the height of a point above it, from its distance r to the z axis and its z.
SHAPES = {
    "cylinder": (make.BRepPrimAPI_MakeCylinder, (10, 20), lambda r, z: r - 10),
    "cone": (make.BRepPrimAPI_MakeCone, (20, 5, 20), lambda r, z: 0.8 * (r - 20) + 0.6 * z),
    "sphere": (make.BRepPrimAPI_MakeSphere, (10,), lambda r, z: np.hypot(r, z) - 10),
    "torus": (make.BRepPrimAPI_MakeTorus, (20, 5), lambda r, z: np.hypot(r - 20, z) - 5),
}


@pytest.mark.parametrize("as_spline", [False, True])
@pytest.mark.parametrize("name", SHAPES)
def test_heights_are_from_the_exact_face(name, as_spline):
    maker, sizes, height = SHAPES[name]
    shape = maker(*sizes).Shape()
    shape = BRepBuilderAPI_NurbsConvert(shape).Shape() if as_spline else shape
    solid = read_solid(File(step_of(shape), "m.stp"))
    points, triangles = solid.scatter(500, face := int(solid.face_areas.argmax()))
    points += solid.normals[triangles] * np.linspace(-0.5, 0.5, 500)[:, None]
    expected = height(np.hypot(*points.T[:2]), points[:, 2])
    assert solid.faces[face].heights(points)[0] == pytest.approx(expected, abs=1e-5)


def areas_of(feature):
    solid = read_solid(File(model(), "m.stp"))
    members = fcfc.compile(f"f: {feature}").members
    return [solid.face_areas[own].sum() for own in Matcher(solid, members, {}).faces(members[0])]


@pytest.mark.parametrize(
    ("feature", "areas"),
    [
        ("hole ⌀4 +0.1/0", [np.pi * 4 * 8]),
        ("hole ⌀7.9-8.3 at (20, 0, 8) along -z", [np.pi * 8 * 8]),
        ("tab 40 ±0.1 at (0, 0, 4) across y", [480, 480]),
        ("plane normal +x; FLAT 0.1", [320]),
        ("surface at (30, 0, 4); PROF 0.1", [320]),
    ],
)
def test_a_feature_finds_its_faces(feature, areas):
    assert areas_of(feature) == pytest.approx(areas, rel=0.01)


@pytest.mark.parametrize(
    ("feature", "why"),
    [
        ("hole ⌀8 +0.1/0", "give it an `at`"),
        ("hole ⌀9 +0.1/0 at (20, 0)", "no such face"),
        ("shaft ⌀8 +0.1/0 at (20, 0)", "no such face"),
        ("plane at (0, 0, 8) normal -z; FLAT 0.1", "no such face"),
    ],
)
def test_a_face_is_never_guessed(feature, why):
    with pytest.raises(Unmatched, match=why):
        areas_of(feature)


@pytest.mark.parametrize("away", [0.01, 0.3, 20])
def test_the_nearest_triangle_is_that_of_a_search_through_all(away):
    """The sheet is thinner than the sites on it are apart."""
    solid = read_solid(File(model(height=0.1), "m.stp"))
    points = solid.scatter(300)[0] + np.random.default_rng(0).normal(0, away, (300, 3))
    _, expected, _ = closest_point_naive(Trimesh(**to_kwargs(solid.corners)), points)
    distance, _, foot = solid.nearest(points)
    assert distance == pytest.approx(expected, abs=0.015)
    assert np.linalg.norm(foot - points, axis=1) == pytest.approx(distance)


def test_a_face_that_cannot_be_meshed_is_named():
    face = re.search(rb"(#\d+) = ADVANCED_FACE\('',\(([^)]*)", data := model())
    endless = data[: face.start(2)] + data[face.end(2) :]
    with pytest.raises(fcfc.ReadError, match=f"the face {face[1].decode()} cannot be meshed"):
        read_solid(File(endless, "m.stp"))
