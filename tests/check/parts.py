"""Synthetic parts, whose deviations are known by construction."""

import numpy as np
from scipy.spatial.transform import Rotation

import fcfc

ASME = "standard ASME Y14.5-2018\n"


def rings(diameter, levels, at=(0, 0), count=24, radial=None, centre=None):
    """Points on a cylinder along z. `radial(angle, z)` and `centre(z)` deform it."""
    angle = np.tile(np.arange(count) * 2 * np.pi / count, len(levels))
    z = np.repeat(np.array(levels, float), count)
    radius = diameter / 2 + (radial(angle, z) if radial else 0)
    dx, dy = centre(z) if centre else (0, 0)
    return np.column_stack(
        [at[0] + dx + radius * np.cos(angle), at[1] + dy + radius * np.sin(angle), z]
    )


def grid(level=0.0, height=None, xs=(-40, 40), ys=(-30, 30), count=(9, 7), axes="xyz"):
    """Points on a face. `axes` names its two in-plane directions, then its normal."""
    u, v = (a.ravel() for a in np.meshgrid(np.linspace(*xs, count[0]), np.linspace(*ys, count[1])))
    local = dict(zip(axes, (u, v, level + (height(u, v) if height else 0 * u)), strict=True))
    return np.column_stack([local[axis] for axis in "xyz"])


def faces(width, middle=None, at=0.0):
    """Both faces of a slot or tab across x, over y from -10 to 10 and z from 0 to 20."""
    sides = [
        grid(at + side * width / 2, middle, (-10, 10), (0, 20), (5, 5), "yzx") for side in (-1, 1)
    ]
    return np.concatenate(sides)


def ball(diameter, centre):
    directions = np.array([(x, y, z) for x in (-1, 0, 1) for y in (-1, 0, 1) for z in (-1, 0, 1)])
    directions = directions[directions.any(axis=1)]
    return centre + diameter / 2 * directions / np.linalg.norm(directions, axis=1)[:, None]


def moved(clouds, turn=(0.9, -2.1, 0.4), shift=(120, -45, 310)):
    rotation = Rotation.from_rotvec(turn)
    return {name: rotation.apply(points) + shift for name, points in clouds.items()}


def check(spec, data, **options):
    return fcfc.compile(spec).check(data, **options)


def results(spec, data, characteristic=None, **options):
    found = check(spec, data, **options).parts[0].results
    if characteristic:
        return [result for result in found if result.characteristic == characteristic]
    return found


def last(spec, data, **options):
    return results(spec, data, **options)[-1]


def least_margin(spec, data, characteristic, **options):
    return min(result.margin for result in results(spec, data, characteristic, **options))


def table(**rows):
    """Rows (x, y, size) by feature, with `bolts_1` for `bolts.1`."""
    return [
        {"feature": name.replace("_", "."), "x": x, "y": y, "size": size}
        for name, (x, y, size) in rows.items()
    ]
