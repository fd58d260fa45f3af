"""A `surface` is known only by its nominal points and normals, so by their tangent planes.

Those hold only near each point. Slid far along them, a convex surface that is too large would
seem to fit. So a fit is denied the motions that do nothing else, and is charged for the rest.
"""

import numpy as np

from fcfc.check.batch import Cloud
from fcfc.check.branching import Undecidable, require
from fcfc.check.nominal import Member, twists_of
from fcfc.geometry.arrays import TINY, Floats, dot, norm, sample, unit
from fcfc.geometry.poses import displacements
from fcfc.model.freedoms import Freedoms, Row


def nominal_surface(member: Member, cloud: Cloud) -> tuple[Floats, Floats]:
    """The nominal points and unit normals that came with the measured points."""
    why = f"each point of {member.name} needs its nominal point (x0, y0, z0) and normal (i, j, k)"
    if cloud.nominal is None or cloud.normals is None:
        raise Undecidable(why)
    require(((norm(cloud.normals) > 0) & ~np.isnan(cloud.nominal).any(axis=2)).all(axis=1), why)
    return cloud.nominal, unit(cloud.normals)


def self_motions(member: Member, cloud: Cloud, open_: Freedoms) -> list[Row]:
    """Locks against the open motions that slide the surface along itself."""
    if not open_.open:
        return []
    some = sample(cloud.points.shape[1], 2048)
    points, normals = (array[0, some] for array in nominal_surface(member, cloud))
    rises = dot(displacements(twists_of(open_, member.millimetres), points), normals)
    strength, mixes = np.linalg.eigh(rises @ rises.T / len(some))
    return [tuple(row) for row in (mixes.T[strength < 1e-8] @ np.array(open_.twists)).tolist()]


def tangent_error(nominal: Floats, normals: Floats, placed: Floats) -> Floats:
    """(parts,): how far the true surface may curve away from the planes that points lie over."""
    from scipy.spatial import KDTree

    errors = np.zeros(len(placed))
    slips = norm(np.cross(placed - nominal, normals))
    for part in np.flatnonzero(slips.max(axis=1) > 1e-6):
        neighbours = min(5, placed.shape[1])
        apart, nearest = KDTree(nominal[part]).query(nominal[part], np.arange(1, neighbours + 1))
        turned = norm(normals[part][nearest] - normals[part][:, None]) * (apart > 0)
        errors[part] = ((turned / (apart + TINY)).max(axis=1) * slips[part] ** 2 / 2).max()
    return errors
