"""Rigid motions, one for each part."""

import numpy as np
from attrs import frozen

from fcfc.geometry.arrays import Floats, Ints, Mask, cross, triad


@frozen(eq=False)
class Pose:
    """Carries a point p to `rotation @ p + translation`.

    Where it can, it keeps the parts next to each other in memory: NumPy then loops over them,
    and not over three numbers at a time.
    """

    rotation: Floats  # (parts, 3, 3)
    translation: Floats  # (parts, 3)

    @classmethod
    def identity(cls, parts: int) -> "Pose":
        return cls(
            np.repeat(np.eye(3)[..., None], parts, 2).transpose(2, 0, 1), np.zeros((3, parts)).T
        )

    @classmethod
    def turning(cls, rotation: Floats, point: Floats, to: Floats) -> "Pose":
        """With these rotations, and taking each part's point (parts, 3) onto `to`."""
        return cls(rotation, to - np.einsum("nij,nj->ni", rotation, point))

    @classmethod
    def carrying(cls, point: Floats, direction: Floats, to: Floats, along: Floats) -> "Pose":
        """Takes each part's point and direction, (parts, 3), onto one target of each, (3,)."""
        return cls.turning(triad(along).T @ triad(direction), point, to)

    def __len__(self) -> int:
        return len(self.translation)

    def __getitem__(self, parts: Ints | Mask | slice) -> "Pose":
        return Pose(self.rotation[parts], self.translation[parts])

    @property
    def parts_last(self) -> Floats:
        """The rotations as (3, 3, parts)."""
        return np.ascontiguousarray(self.rotation.transpose(1, 2, 0))

    def turn(self, vectors: Floats) -> Floats:
        """Rotates (parts, 3) or (parts, points, 3)."""
        if vectors.ndim == 2:
            return np.asarray(np.einsum("nij,nj->ni", self.rotation, vectors))
        if len(vectors) > 50 * vectors.shape[1]:  # many small products are slow, one by one
            return np.asarray(np.einsum("ijn,jmn->imn", self.parts_last, vectors.T.copy()).T)
        return vectors @ self.rotation.swapaxes(1, 2).copy()  # contiguous is several times faster

    def turned_back(self, direction: Floats) -> Floats:
        """A nominal direction (3,) as it lies in each part's measurements, (parts, 3)."""
        return np.asarray(np.einsum("i,nij->nj", direction, self.rotation))

    def carry(self, points: Floats) -> Floats:
        return self.turn(points) + (
            self.translation if points.ndim == 2 else self.translation[:, None]
        )

    def carry_cloud(self, points: Floats) -> Floats:
        """Carries (points, 3) by the pose of a single part."""
        return np.asarray(points @ self.rotation[0].T + self.translation[0])

    def then(self, second: "Pose") -> "Pose":
        return Pose(second.rotation @ self.rotation, second.carry(self.translation))

    def inverse(self) -> "Pose":
        back = Pose(self.rotation.swapaxes(1, 2), self.translation)
        return Pose(back.rotation, -back.turn(self.translation))

    def shifted(self, by: Floats) -> "Pose":
        return Pose(self.rotation, self.translation + by)

    def scaled(self, factor: float) -> "Pose":
        """The same motion in another unit of length."""
        return Pose(self.rotation, self.translation * factor)

    def moved(self, twist: Floats) -> "Pose":
        """This pose followed by a twist (ω, v), shape (parts, 6).

        The Cayley map makes an exact rotation without trigonometry, and keeps a turn about a
        fixed axis on that axis. It moves p to p' = p + ω × (p + p')/2 + v.
        """
        if not twist[:, :3].any():
            return self.shifted(twist[:, 3:])
        half, midway = twist.T.reshape(2, 3, -1).copy() / 2
        square = np.einsum("in,in->n", half, half)
        turn = 2 * half[:, None] * half
        for i in range(3):
            turn[i, i] += 1 - square
            turn[i - 1, i - 2] += 2 * half[i]
            turn[i - 2, i - 1] -= 2 * half[i]
        turn /= 1 + square
        translation = np.einsum("ijn,jn->in", turn, midway + self.translation.T) + midway
        rotation = np.einsum("ijn,jkn->ikn", turn, self.parts_last)
        return Pose(rotation.transpose(2, 0, 1), translation.T)

    def replaced(self, parts: Ints | Mask, by: "Pose") -> "Pose":
        rotation, translation = self.rotation.copy("K"), self.translation.copy("K")
        rotation[parts], translation[parts] = by.rotation, by.translation
        return Pose(rotation, translation)

    def angle_to(self, other: "Pose") -> Floats:
        """In radians. From the chord, which stays accurate for the smallest angles."""
        chord = np.sqrt(((self.rotation - other.rotation) ** 2).sum(axis=(1, 2)) / 8)
        return np.asarray(2 * np.arcsin(np.minimum(chord, 1)))


def displacements(twists: Floats, points: Floats) -> Floats:
    """How each twist (..., k, 6) moves each point (..., m, 3): shape (..., k, m, 3)."""
    return cross(twists[..., None, :3], points[..., None, :, :]) + twists[..., None, 3:]
