"""A scanner's files: the vertices of PLY and STL, and bare rows of coordinates."""

import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcfc.errors import DataError
from fcfc.readers import limits
from fcfc.readers.grids.file import File

#: The points, and their unit if the file states one.
Cloud = tuple[NDArray[np.float64], str | None]


def read_ply(file: File) -> Cloud:
    from trimesh.exchange.ply import load_ply

    if not (stated := re.search(rb"element\s+vertex\s+(\d{1,18})\s", file.start)):
        raise DataError(f"{file.name}: its header declares no vertices")
    _limit(file, count := int(stated[1]))
    points = _vertices(file, lambda data: load_ply(data, fix_texture=False, skip_materials=True))
    if len(points) != count:
        raise DataError(f"{file.name}: declares {count:,} vertices, and holds {len(points):,}")
    return _measured(file, points), None


def read_stl(file: File) -> Cloud:
    """Only the vertices were measured."""
    from trimesh.exchange.stl import load_stl

    return _measured(file, _vertices(file, load_stl)), None


def read_xyz(file: File) -> Cloud:
    from fcfc.readers.measurements.table import read_table

    table, *more = read_table(file, units=None, columns=None, features=None).tables
    units = {table.units.get(axis) for axis in "xyz"}
    if more or table.feature or table.part or len(units) > 1 or {*"xyz"} - {*table.numbers}:
        raise DataError(
            f"{file.name}: a scan must be rows of x, y and z in one unit, with no names"
        )
    _limit(file, len(table.rows))
    return _measured(file, np.column_stack([table.numbers[axis] for axis in "xyz"])), units.pop()


def _vertices(file: File, load: Callable[[io.BytesIO], Any]) -> NDArray[np.float64]:
    try:
        with np.errstate(all="ignore"):
            loaded = load(io.BytesIO(file.data))
            meshes = loaded["geometry"].values() if "geometry" in loaded else [loaded]
            return np.concatenate([np.reshape(m["vertices"], (-1, 3)) for m in meshes], dtype=float)
    except Exception:  # the library raises whatever a damaged file leads it to
        raise DataError(f"{file.name}: is damaged or cut short, or has no x, y and z") from None


def _limit(file: File, count: int) -> None:
    if count > limits.CLOUD_POINTS:
        raise DataError(
            f"{file.name}: has {count:,} points; the limit is {limits.CLOUD_POINTS:,}, so thin it"
        )


def _measured(file: File, points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each point once. Scanners write NaN for a pixel that saw nothing."""
    points = points[~np.isnan(points).any(axis=1)] if np.isnan(points).any() else points
    if (wild := (np.abs(points) > limits.MAGNITUDE).any(axis=1)).any():
        raise DataError(f"{file.name}: point {wild.argmax() + 1} has a coordinate out of range")
    return _without_repeats(points)


def _without_repeats(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """A mesh may give a vertex once for each facet, and a stray would then bear itself out."""
    x, y, z = points.T
    keys = x + np.pi * y + np.e * z  # sorting these is far faster than sorting rows
    order = keys.argsort(kind="stable")
    ties = np.flatnonzero(np.diff(keys[order]) == 0)
    first, second = order[ties], order[ties + 1]
    return np.delete(points, second[(points[first] == points[second]).all(axis=1)], axis=0)
