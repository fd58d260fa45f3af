"""Gives each point of a registered cloud to its face, to an edge, or to the strays."""

import numpy as np
from scipy.spatial import KDTree

from fcfc.geometry.arrays import Floats, Ints, Mask
from fcfc.scan import thresholds
from fcfc.scan.built import Built, as_built
from fcfc.scan.mesh import by_place
from fcfc.scan.solid import Solid, groups, inside
from fcfc.scan.strays import bodies_of, noise_of, roughness, strays_of

_CHUNK = 500_000  # points at a time, to keep memory down


class Partition:
    """In millimetres, in the model's coordinates. Each array has an entry for every point."""

    def __init__(self, solid: Solid, points: Floats, spacing: float, reach: float) -> None:
        self.solid, self.points, self.reach = solid, points, reach
        least, most = (share * solid.diagonal for share in thresholds.BANDS)
        self.band = min(max(thresholds.BAND * spacing, least), most, thresholds.WIDEST_BAND)
        self._widest = max(3 * spacing, 2 * float(np.sqrt(solid.area / len(points))))
        self.spacings = np.full(len(solid.faces), spacing)  # by sheet
        self._locate()
        self.on_edges: Mask = ~self.clear & (self.distances < self.band)
        self._fit()
        self._widen_edges()
        #: Surfaces where the model has none, such as the fixture's; -1 for the other points.
        self.bodies = self._bodies()
        self.kept: Mask = self._claimed & ~self.on_edges & (self.bodies < 0) & ~self._strays

    def _locate(self) -> None:
        solid, count = self.solid, len(self.points)
        edges = KDTree(solid.edges(self.band / 2), balanced_tree=False)
        bands = np.clip(thresholds.NARROW * solid.widths, self.band / 3, self.band)
        self.faces, self.distances = np.empty(count, np.intp), np.empty(count)
        self.heights = np.empty(count)
        #: Whether the nearest place on the model is well inside a face.
        self.clear: Mask = np.empty(count, bool)
        for start in range(0, count, _CHUNK):
            some = start + by_place(self.points[start : start + _CHUNK], solid.low, solid.high)
            points = self.points[some]
            self.distances[some], triangles, feet = solid.nearest(points)
            faces = self.faces[some] = solid.owners[triangles]
            self.clear[some] = edges.query(feet, distance_upper_bound=self.band)[0] > bands[faces]
            self.heights[some] = solid.heights(points, faces)[0]
        self.sheets = solid.sheets[self.faces]

    def _fit(self) -> None:
        """A face claims what is within reach, and whatever is in its material or on it as built."""
        self._claimed = self.clear & (self.heights < self.reach)
        self._residuals = self.heights.copy()
        self._built: dict[int, Built] = {}
        feet: list[tuple[Ints, KDTree, Floats]] = []
        for sheet, own in groups(np.where(self.clear, self.sheets, -1)):
            face = self.solid.faces[sheet]
            fitted = own if face.hollow else own[self._claimed[own]]
            built = self._built[sheet] = as_built(face, self.points[fitted])
            self._residuals[own], normals = built.residuals(self.points[own])
            if face.hollow:
                self._claimed[own] |= np.abs(self._residuals[own]) < self.band
            own, normals = own[self._claimed[own]], normals[self._claimed[own]]
            if len(own) > thresholds.AROUND:
                pressed = self.points[own] - self._residuals[own, None] * normals
                tree: KDTree = KDTree(pressed, balanced_tree=False)
                differences, spacing = roughness(tree, self._residuals[own])
                self.spacings[sheet] = min(spacing, self._widest)
                feet.append((own, tree, differences))
        self.noise = noise_of([differences for _, _, differences in feet])
        self._strays = np.zeros(len(self.points), bool)
        for own, tree, differences in feet:
            noise = np.clip(noise_of([differences]), self.noise, 3 * self.noise)
            self._strays[own] = strays_of(tree, self._residuals[own], noise)
        self._off = np.abs(self._residuals) > thresholds.STANDS_OUT * self.noise

    def _widen_edges(self) -> None:
        """A face that is out of place takes its edges along, and comes nearer to other faces."""
        odd = np.flatnonzero(~self.on_edges & (self._off | ~self.clear))
        tree = KDTree(self.points[odd], balanced_tree=False)
        for sheet, built in self._built.items():
            if built.offset < self.band / 4:
                continue
            slack = built.offset + self.band
            low, high = self.solid.box(sheet, slack)
            near = odd[tree.query_ball_point((low + high) / 2, (high - low).max() / 2, p=np.inf)]
            near = near[inside(self.points[near], low, high)]
            points = self.points[near]
            on_it = (np.abs(built.residuals(points)[0]) < self.band) & (self.sheets[near] != sheet)
            by_it = np.abs(built.face.heights(points)[0]) < slack
            self.on_edges[near] |= (self.distances[near] < slack) & np.where(
                self.clear[near], on_it, by_it
            )

    def _bodies(self) -> Ints:
        """What goes beyond every face's claim is no face's, even where it comes within reach."""
        risen = (self._residuals > self.band / 2) & self._off
        loose = np.flatnonzero(~self.on_edges & (~self._claimed | risen))
        spacings = np.maximum(self.spacings[self.sheets[loose]], np.median(self.spacings))
        found = bodies_of(self.points[loose], spacings)
        beyond = np.bincount(
            found + 1, ~self._claimed[loose] & (self.distances[loose] > self.reach)
        )
        within = np.bincount(found + 1, self._claimed[loose])
        foreign = (beyond >= thresholds.AGREE) | (within == 0)
        bodies = np.full(len(self.points), -1)
        bodies[loose] = np.where(foreign[found + 1], found, -1)
        return bodies
