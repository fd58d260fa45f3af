"""Array types and the small vector algebra that the other modules share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

TINY = 1e-300  # added to a divisor that is zero only when the dividend is too


def dot(a: Floats, b: Floats) -> Floats:
    """Along the last axis, broadcasting over the others."""
    return np.asarray(np.einsum("...i,...i->...", a, b))


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / (norm(vectors)[..., None] + TINY)


def triad(direction: Floats) -> Floats:
    """Right-handed rows (u, v, direction), shape (..., 3, 3). For +z they are x, y and z."""
    following = (np.abs(direction).argmax(axis=-1) + 1) % 3
    seed = np.eye(3)[following]
    u = unit(seed - dot(seed, direction)[..., None] * direction)
    return np.stack([u, np.cross(direction, u), direction], axis=-2)


def sample(count: int, most: int) -> Ints:
    """Indices spread over a range. A fixed stride could pick the same angle in every section."""
    if count <= most:
        return np.arange(count)
    golden = (np.sqrt(5) - 1) / 2
    return np.unique((np.arange(most) * golden % 1 * count).astype(np.intp))


def solve_normal(jacobian: Floats, residuals: Floats) -> Floats:
    """Least squares for stacks (..., rows, unknowns), with a trace of damping against rank loss."""
    transposed = jacobian.swapaxes(-1, -2)
    normal = transposed @ jacobian
    diagonal = np.einsum("...ii->...i", normal)
    diagonal += 1e-14 * diagonal + 1e-24
    return np.asarray(np.linalg.solve(normal, transposed @ residuals[..., None])[..., 0])
