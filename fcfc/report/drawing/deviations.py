"""A scanned part, coloured by its deviation from the model."""

import math
from io import BytesIO

import numpy as np
import PIL.Image
from numpy.typing import NDArray

from fcfc.check.results import Floats
from fcfc.measurements import Scan
from fcfc.report.drawing.charts import SMALL, WIDTH, dots, legend
from fcfc.report.drawing.raster import Ints, nearest_triangles
from fcfc.report.drawing.scene import (
    INK,
    MUTED,
    PAPER,
    Figure,
    Image,
    Item,
    Lines,
    Pen,
    Scene,
    Text,
    box,
    solid,
)
from fcfc.report.wording import plain, unit_name

#: From most material missing to most in excess. None is near the grey of what was not seen.
COLOURS = (
    *("#2b3a9c", "#2f6fd0", "#4aa8e8", "#8fdcea", "#8fd68a"),
    *("#f5e663", "#f8b245", "#ec6f2d", "#b3261e"),
)
UNSEEN, _STRAY = "#b4b8be", "#b01fb0"
#: From the corners of a tetrahedron, every face looks towards one of the eyes.
_EYES = {
    "from above, front right": (1, -1, 1),
    "from above, back left": (-1, 1, 1),
    "from below, front left": (-1, -1, -1),
    "from below, back right": (1, 1, -1),
}
_HEIGHT, _MARGIN = 170.0, 12.0
_PIXELS = 2.4  # to a point
_CREASE, _CLIFF = math.cos(math.radians(35)), 8.0  # a cosine, and pixels of depth
_STEPS = (1, 2, 2.5, 5, 10)


def deviation_views(scan: Scan, units: str) -> list[Figure]:
    step = band_width(scan.deviations)
    bands = np.rint(scan.deviations / step) + len(COLOURS) // 2
    bands = np.nan_to_num(bands.clip(0, len(COLOURS) - 1), nan=len(COLOURS)).astype(np.intp)
    key, bottom = _key(step, unit_name(units))
    figures = []
    for name, eye in _EYES.items():
        items = _view(scan, bands, np.array(eye) / math.sqrt(3))
        title = f"Deviation {name}"
        figures.append(Figure(title, Scene(WIDTH, bottom, items + key, title)))
    return figures


def band_width(deviations: Floats) -> float:
    """A round step at which the colours reach the largest deviation, so that no dent is cut off."""
    least = max(float(np.nan_to_num(np.abs(deviations)).max(initial=0)) * 2 / len(COLOURS), 1e-5)
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * step for step in _STEPS if decade * step >= least * (1 - 1e-9))


def _edges(corners: Floats, front: Ints, nearness: Floats) -> NDArray[np.bool_]:
    """The pixels at which the surface folds, or falls away."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-30)
    facing = np.vstack([normals, (0, 0, 0)])[front]
    edges = np.zeros(front.shape, bool)
    for axis in (0, 1):
        folds = np.vecdot(facing, np.roll(facing, 1, axis)) < _CREASE
        falls = np.abs(nearness - np.roll(nearness, 1, axis)) > _CLIFF
        edges |= (front != np.roll(front, 1, axis)) & (folds | falls)
    return edges


def _view(scan: Scan, bands: Ints, eye: Floats) -> list[Item]:
    right = np.cross((0, 0, 1), eye) / math.hypot(*eye[:2])
    axes = np.array([right, np.cross(right, eye), eye])  # a page's y runs down
    seen = scan.vertices @ axes.T
    page, low, high = np.array([WIDTH, _HEIGHT]), seen.min(axis=0), seen.max(axis=0)
    scale = ((page - 2 * _MARGIN) / (high - low)[:2].clip(1e-9)).min()
    shift = np.append(page / 2, 0) - scale * (low + high) / 2
    corners = ((scale * seen + shift) * _PIXELS)[scan.triangles]
    front, nearness = nearest_triangles(
        corners, *(round(side * _PIXELS) for side in (WIDTH, _HEIGHT))
    )
    pixels = np.append(bands, len(COLOURS) + 1)[front]
    pixels[_edges(corners, front, nearness)] = len(COLOURS) + 2
    picture, png = PIL.Image.fromarray(pixels.astype(np.uint8)), BytesIO()
    picture.putpalette(bytes.fromhex("".join(c[1:] for c in (*COLOURS, UNSEEN, PAPER, INK))))
    picture.save(png, "PNG")
    strays = (scale * scan.strays @ axes.T + shift)[:, :2]
    strays = strays[((strays > 1) & (strays < page - 1)).all(axis=1)]
    marks = [dots(map(tuple, strays.tolist()), _STRAY, 1.3)] if len(strays) else []
    return [Image((0, 0), WIDTH, _HEIGHT, png.getvalue()), *marks, *_compass(axes)]


def _compass(axes: Floats) -> list[Item]:
    x, y = 19.0, _HEIGHT - 13
    items: list[Item] = []
    for name, (across, down) in zip("xyz", axes[:2].T.tolist(), strict=True):
        items.append(Lines([[(x, y), (x + 13 * across, y + 13 * down)]], Pen(MUTED, 0.6)))
        items.append(Text((x + 19 * across, y + 19 * down + 2), name, SMALL, MUTED, "middle"))
    return items


def _key(step: float, units: str) -> tuple[list[Item], float]:
    top, cell = _HEIGHT + 4, (WIDTH - 26) / len(COLOURS)
    items: list[Item] = [Text((WIDTH - 2, top + 15), units, SMALL, MUTED, "end")]
    for index, colour in enumerate(COLOURS):
        left, steps = 4 + cell * index, index - len(COLOURS) // 2
        items.append(box(left, top, left + cell, top + 7, solid(colour)))
        if steps % 2 == 0:
            label = "+" * (steps > 0) + plain(steps * step)
            items.append(Text((left + cell / 2, top + 15), label, SMALL, INK, "middle"))
    keys: list[tuple[list[Item], str]] = [
        ([box(-3, -3, 3, 3, solid(UNSEEN))], "not seen"),
        ([dots([(0, 0)], _STRAY, 2)], "set aside"),
    ]
    marks, bottom = legend(keys, top + 20)
    return items + marks, bottom
