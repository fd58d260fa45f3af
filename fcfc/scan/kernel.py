"""A STEP file's faces, through Open CASCADE. No other module knows that library."""

import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.Geom import Geom_RectangularTrimmedSurface
from OCP.GeomConvert import GeomConvert
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from fcfc.errors import ReadError
from fcfc.geometry.arrays import Floats, Ints, dot
from fcfc.readers.grids.file import File
from fcfc.scan import thresholds
from fcfc.scan.solid import Face, Solid
from fcfc.scan.surfaces import Cone, Plane, Sphere, Spline, Surface, Torus

_FACE = re.compile(rb"(#(\d+)\s*=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(\s*)'(?:[^']|'')*+'")


def read_solid(file: File) -> Solid:
    """In millimetres."""
    # The library forgets an entity's number but keeps its name, so the one is put in the other.
    data, count = _FACE.subn(rb"\1'\2'", file.data)
    _limit(file, count)
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    try:
        faces = list(_faces(file, data)) if count else []
    except Exception as error:
        if not type(error).__module__.startswith("OCP"):  # its errors have no common base
            raise
        raise ReadError(f"{file.name}: its geometry cannot be read: {error}") from None
    if not faces:
        raise ReadError(f"{file.name}: has no exact faces; export the part as a solid")
    return Solid(faces)


def _limit(file: File, count: int) -> None:
    if count > thresholds.FACES:
        raise ReadError(f"{file.name}: has {count:,} faces; the limit is {thresholds.FACES:,}")


def _faces(file: File, data: bytes) -> Iterator[Face]:
    reader = STEPControl_Reader()
    if reader.ReadStream("model", io.BytesIO(data)) != IFSelect_RetDone:
        raise ReadError(f"{file.name}: is damaged or cut short, so its faces cannot be read")
    if not reader.TransferRoots():
        return
    shape, faces = reader.OneShape(), []
    explorer = TopExp_Explorer(shape, TopAbs_FACE)
    while explorer.More():
        faces.append(TopoDS.Face(explorer.Current()))
        explorer.Next()
    _limit(file, len(faces))
    BRepMesh_IncrementalMesh(shape, 0.1, True, 1.0, False)
    if not (rough := [mesh[0] for face in faces if (mesh := _mesh(face))]):
        return
    diagonal = float(np.linalg.norm(np.ptp(np.concatenate(rough), axis=0)))
    BRepTools.Clean_s(shape)
    BRepMesh_IncrementalMesh(shape, thresholds.CHORD * diagonal, False, thresholds.CHORD_ANGLE)
    origins = reader.WS().TransferReader()
    for face in faces:
        entity = origins.EntityFromShapeResult(face.Located(TopLoc_Location()), 1)
        name = entity.Name().ToCString() if hasattr(entity, "Name") else ""
        if mesh := _mesh(face):
            surface = _surface(face, mesh[0])
            yield Face(int(name) if name.isdigit() else 0, surface, _side(surface, *mesh), *mesh)
        elif not _area(face) < (thresholds.SLIVER * diagonal) ** 2:
            which = f"the face #{name}" if name.isdigit() else "a face"
            raise ReadError(f"{file.name}: {which} cannot be meshed; repair it, and export again")


def _area(face: Any) -> float:
    BRepGProp.SurfaceProperties_s(face, properties := GProp_GProps())
    return abs(float(properties.Mass()))


def _mesh(face: Any) -> tuple[Floats, Ints] | None:
    place = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, place)
    if mesh is None or not mesh.NbTriangles():
        return None
    move = place.Transformation()
    nodes = [mesh.Node(i + 1).Transformed(move).Coord() for i in range(mesh.NbNodes())]
    triangles = np.array([mesh.Triangle(i + 1).Get() for i in range(mesh.NbTriangles())]) - 1
    return np.array(nodes), triangles[:, :: -1 if face.Orientation() == TopAbs_REVERSED else 1]


def _side(surface: Surface, vertices: Floats, triangles: Ints) -> int:
    a, b, c = vertices[triangles].swapaxes(0, 1)
    return 1 if dot(np.cross(b - a, c - a), surface.heights((a + b + c) / 3)[1]).sum() > 0 else -1


def _surface(face: Any, vertices: Floats) -> Surface:
    def placed(of: Any) -> tuple[Floats, Floats]:
        return np.array(of.Location().Coord()), np.array(of.Position().Direction().Coord())

    def nearer(*sheets: Surface) -> Surface:
        return min(sheets, key=lambda sheet: np.abs(sheet.heights(vertices)[0]).mean())

    adaptor = BRepAdaptor_Surface(face)
    match adaptor.GetType().name.removeprefix("GeomAbs_"):
        case "Plane":
            return Plane(*placed(adaptor.Plane()))
        case "Cylinder":
            return Cone(*placed(adaptor.Cylinder()), adaptor.Cylinder().Radius())
        case "Cone":
            radius, angle = adaptor.Cone().RefRadius(), adaptor.Cone().SemiAngle()
            return nearer(*(Cone(*placed(adaptor.Cone()), s * radius, s * angle) for s in (1, -1)))
        case "Sphere":
            return Sphere(placed(adaptor.Sphere())[0], adaptor.Sphere().Radius())
        case "Torus":
            major, minor = adaptor.Torus().MajorRadius(), adaptor.Torus().MinorRadius()
            return nearer(*(Torus(*placed(adaptor.Torus()), s * major, minor) for s in (1, -1)))
    whole = BRep_Tool.Surface_s(face)
    bounds = np.reshape(BRepTools.UVBounds_s(face), (2, 2))
    for way, periodic in enumerate((whole.IsUPeriodic(), whole.IsVPeriodic())):
        if not periodic:
            bounds[way] = bounds[way].clip(*whole.Bounds()[2 * way : 2 * way + 2])
    trimmed = Geom_RectangularTrimmedSurface(whole, *bounds.ravel().tolist())
    return _spline(GeomConvert.SurfaceToBSplineSurface_s(trimmed))


def _spline(of: Any) -> Spline:
    of.SetUNotPeriodic()
    of.SetVNotPeriodic()
    u = [of.UKnot(i) for i in range(1, of.NbUKnots() + 1) for _ in range(of.UMultiplicity(i))]
    v = [of.VKnot(i) for i in range(1, of.NbVKnots() + 1) for _ in range(of.VMultiplicity(i))]
    poles = np.array(
        [
            [(*of.Pole(i, j).Coord(), of.Weight(i, j)) for j in range(1, of.NbVPoles() + 1)]
            for i in range(1, of.NbUPoles() + 1)
        ]
    )
    poles[..., :3] *= poles[..., 3:]
    return Spline((np.array(u), np.array(v)), poles, (of.UDegree(), of.VDegree()))
