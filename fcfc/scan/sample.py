"""What a cloud shows by itself: which of its points lie on a surface, and how that faces."""

import numpy as np
from attrs import evolve, frozen
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, Ints, principal_axes
from fcfc.scan import thresholds
from fcfc.scan.strays import spacing_of


@frozen(eq=False)
class Sample:
    """Points with neighbours close by, in random order, so that the first few stand for all."""

    points: Floats
    tree: KDTree  # of these and the strays
    spacing: float  # between neighbours here

    @staticmethod
    def of(cloud: Floats) -> "Sample":
        count = min(len(cloud), thresholds.THINNED)
        points = cloud[np.random.default_rng(0).choice(len(cloud), count, replace=False)]
        tree, reach = KDTree(points), np.empty(count)
        # In the tree's own order, which keeps neighbours together and so is faster.
        reach[tree.indices] = np.ravel(tree.query(points[tree.indices], [7])[0])
        dense = reach <= thresholds.SPARSE * np.median(reach)
        return Sample(points[dense], tree, spacing_of(reach))

    def scaled(self, factor: float) -> "Sample":
        tree = KDTree(self.tree.data * factor)
        return evolve(self, points=self.points * factor, tree=tree, spacing=self.spacing * factor)

    def oriented(self, count: int) -> tuple[Floats, Floats]:
        """Points where the surface is smooth, and their normals, which may point either way."""
        points = self.points[:count]
        around: Ints = np.asarray(self.tree.query(points, thresholds.NEIGHBOURS)[1])
        _, axes, spread = principal_axes(self.tree.data[around])
        thickness = spread[:, 2] / (spread[:, 1] + 1e-12)
        flat = thickness <= max(thresholds.FLAT, np.quantile(thickness, 0.3))
        return points[flat], axes[flat, 2]
