"""What is derived from a cloud without a gauge: sections, their centres, and opposed points."""

from typing import NamedTuple

import numpy as np

from fcfc.check.batch import Batch, remembered
from fcfc.check.branching import Undecidable, require, uniform
from fcfc.check.features.registration import registration
from fcfc.check.features.survey import SHORTEST_ARC, circle_about, need_points, probe_growth, survey
from fcfc.check.nominal import Member
from fcfc.check.outcome import Note
from fcfc.geometry import fits, opposed
from fcfc.geometry.arrays import Floats, Ints, Mask, dot, norm, sample, solve_normal, triad, unit
from fcfc.geometry.fits import Element
from fcfc.geometry.pieces import Pieces, clusters, slices, widest_gap
from fcfc.geometry.poses import Pose
from fcfc.model.resolved import Shape

_SCAN = 100_000  # more points than this on one feature come from a scanner, and lie dense


@remembered
def element(batch: Batch, member: Member) -> Element:
    """The surveyed element. A single section is a circle square to the nominal axis."""
    cloud, found = batch.cloud(member), survey(batch, member)
    if found.shows == "section" and member.shape is Shape.CYLINDER:
        axis = member.direction @ registration(batch).pose.rotation
        if found.direction is not None and cloud.points.shape[1] != 5:
            why = f"the points of {member.name} lie in one plane that is not square to its axis"
            require(np.abs(dot(axis, found.direction)) > 0.9, why)
        square = circle_about(cloud.points, cloud.points.mean(axis=1), axis)
        if found.direction is None or cloud.points.shape[1] < 6:
            return square
        own = Element(found.centre, found.direction, found.size)
        return own if uniform(_lies_askew(cloud.points, square, own)) else square
    if found.shows == "section" and found.direction is not None:
        across = dot(member.direction @ registration(batch).pose.rotation, found.direction)
        require(np.abs(across) > 0.99, f"the points of {member.name} seem to lie on one face only")
    if member.shape is Shape.SPHERE:
        return Element(found.centre, np.tile(member.direction, (len(batch), 1)), found.size)
    if found.shows == "line" or found.direction is None:
        need_points(member, cloud, 3, "a plane")
        raise Undecidable(f"the points of {member.name} lie along one line")
    return Element(found.centre, found.direction, found.size)


def _lies_askew(points: Floats, square: Element, own: Element) -> Mask:
    """Whether a ring is plainly a circle in a plane of its own: the part is then tilted."""
    seen, flat = square.local(points), own.local(points)
    tilted = np.abs(dot(square.direction, own.direction)) < np.cos(0.02)
    planar = flat[..., 2].std(axis=1) < 0.1 * seen[..., 2].std(axis=1)
    rounder = norm(flat[..., :2]).std(axis=1) < norm(seen[..., :2]).std(axis=1)
    return np.asarray(tilted & planar & rounder)


def own_pose(batch: Batch, member: Member) -> Pose:
    """Lays the member's own least-squares element on its nominal one."""
    found = element(batch, member)
    return Pose.carrying(found.centre, found.direction, member.origin, member.direction)


@remembered
def least_squares(batch: Batch, member: Member) -> Element:
    """The element fitted to every point, where the survey took a sample."""
    points, found = batch.cloud(member).points, element(batch, member)
    if member.shape is Shape.SPHERE:
        centre, radius = fits.ball(points)
        return Element(centre, found.direction, 2 * radius)
    if one_section(batch, member):
        return found
    if member.shape is Shape.WIDTH:
        return fits.refit_faces(points, found.direction)[0]
    if member.shape is Shape.PLANE:
        return fits.plane(points)
    return fits.refined_cylinder(points, found)


def one_section(batch: Batch, member: Member) -> bool:
    return survey(batch, member).shows == "section"


def need_length(batch: Batch, member: Member) -> None:
    if one_section(batch, member):
        raise Undecidable(f"{member.name} was measured in one section, which shows no direction")


@remembered
def surrounded(batch: Batch, member: Member) -> Mask:
    """Whether the points close round the feature, so that nothing can slip out between them."""
    points = batch.cloud(member).points
    local = element(batch, member).local(points[:, sample(points.shape[1], 2048)])
    if member.shape is Shape.CYLINDER:
        return widest_gap(np.arctan2(local[..., 1], local[..., 0])) < np.pi - 0.01
    if member.shape is Shape.SPHERE:
        return np.array([_encloses_origin(spokes) for spokes in unit(local)])
    return np.ones(len(batch), bool)


def _encloses_origin(points: Floats) -> bool:
    from scipy.spatial import ConvexHull

    return bool(ConvexHull(points).equations[:, -1].max() < -0.01)


def cautions(batch: Batch, member: Member) -> list[Note]:
    """What a reader should know about how a cloud covers its feature."""
    notes = []
    if member.shape is Shape.CYLINDER and one_section(batch, member):
        notes.append(Note(f"{member.name} is one section: a circle square to the nominal axis"))
    elif member.shape is Shape.WIDTH and one_section(batch, member):
        notes.append(Note(f"{member.name} was probed at one depth, and is taken as untilted"))
    if member.shape in (Shape.CYLINDER, Shape.SPHERE):
        text = f"caution: the points cover half of {member.name} or less"
        notes.append(Note(text, ~surrounded(batch, member)))
    return notes


class Sections(NamedTuple):
    pieces: Pieces
    centres: Floats  # (parts, sections, 3), in measured coordinates
    spokes: Floats  # (pieces, points, 2), from each section's least-squares centre
    notes: list[Note]
    #: (parts,), for slices: how far taper and bow move the surface from one slice to the next.
    drift: Floats | None


@remembered
def sections(batch: Batch, member: Member) -> Sections:
    """A cylinder's cross-sections: as probed, or else slices of the cloud."""
    axis = element(batch, member)
    local = axis.local(batch.cloud(member).points)
    labels, notes, sliced = np.zeros(local.shape[:2], np.intp), [], False
    if not one_section(batch, member):
        labels, probed = clusters(local[..., 2], axis.size)
        if not uniform(probed):  # on a thin rim, the rings' own plane tells them apart better
            thinnest = fits.principal_axes(local)[1][:, None, 2]
            labels, probed = clusters(dot(local, thinnest), axis.size)
            probed &= np.abs(thinnest[:, 0, 2]) > 0.99
        if sliced := not uniform(probed):
            labels = slices(local[..., 2], np.arctan2(local[..., 1], local[..., 0]))
            text = f"caution: {member.name} was not probed in sections, so its cloud is sliced"
            notes.append(Note(text))
    pieces = Pieces.from_labels(labels)
    rings, used = pieces.of(local), pieces.used
    arcs = 2 * np.pi - widest_gap(np.arctan2(rings[..., 1], rings[..., 0]))
    shortest = arcs[pieces.table].min(axis=1)
    require(shortest >= SHORTEST_ARC, f"a section of {member.name} covers less than 90° of it")
    text = f"caution: a section covers half of {member.name} or less"
    notes.append(Note(text, (shortest <= np.pi) & surrounded(batch, member)))
    middle, _ = fits.ball(rings[..., :2], used)
    stations = (rings[..., 2] * used).sum(axis=1) / pieces.count
    centres = np.column_stack([middle, stations])[pieces.table]
    drift = None
    if sliced:
        drift = _drift(local, pieces.per_part)
        centres = _to_the_ends(centres, pieces.per_part, local[..., 2])
    centres = axis.centre[:, None] + centres @ triad(axis.direction)
    return Sections(pieces, centres, rings[..., :2] - middle[:, None], notes, drift)


def _drift(local: Floats, slices_: Ints) -> Floats:
    """From the trend of radius and centre along the whole axis: single slices are too noisy."""
    if local.shape[1] < 24:
        return np.full(len(local), np.inf)
    local = local[:, sample(local.shape[1], 4096)]
    radii, z = norm(local[..., :2]), local[..., 2]
    along = 2 * (z - z.min(axis=1, keepdims=True)) / np.ptp(z, axis=1, keepdims=True) - 1
    around = np.concatenate([np.ones_like(local[..., :1]), unit(local[..., :2])], axis=2)
    terms = np.concatenate([around * along[..., None] ** power for power in range(3)], axis=2)
    trend = np.abs(solve_normal(terms, radii)).reshape(-1, 3, 3)
    steepest = trend[:, 1] + 2 * trend[:, 2]
    return np.asarray((steepest[:, 0] + norm(steepest[:, 1:])) * 2 / slices_)


def _to_the_ends(centres: Floats, counts: Ints, stations: Floats) -> Floats:
    """A slice's centre stops half a slice short of the end: carry the axis on to the last point."""
    parts, ends = np.arange(len(centres)), []
    for outer, inner, station in (
        (0 * counts, np.minimum(1, counts - 1), stations.min(axis=1)),
        (counts - 1, np.maximum(0, counts - 2), stations.max(axis=1)),
    ):
        last, step = centres[parts, outer], centres[parts, outer] - centres[parts, inner]
        slope = step[:, :2] / np.where(step[:, 2:] == 0, 1, step[:, 2:]) * (counts > 2)[:, None]
        ends.append(
            np.column_stack([last[:, :2] + slope * (station - last[:, 2])[:, None], station])
        )
    return np.concatenate([centres, np.stack(ends, axis=1)], axis=1)


@remembered
def _faces(batch: Batch, member: Member) -> tuple[Floats, Floats]:
    """A width's points in its own coordinates, and the other face's height opposite each."""
    local = element(batch, member).local(batch.cloud(member).points)
    return local, opposed.opposite_heights(local, local[..., 2] > 0)


def median_points(batch: Batch, member: Member) -> Floats:
    """The extracted median surface of a width, in measured coordinates."""
    local, opposite = _faces(batch, member)
    found = element(batch, member)
    halfway = (opposite - local[..., 2]) / 2
    return batch.cloud(member).points + halfway[..., None] * found.direction[:, None]


def scanned(batch: Batch, member: Member) -> bool:
    return batch.cloud(member).points.shape[1] > _SCAN and not one_section(batch, member)


@remembered
def two_point_sizes(batch: Batch, member: Member) -> Floats:
    """(parts, readings), with NaN where a point has nothing opposite."""
    cloud = batch.cloud(member)
    if member.shape is Shape.WIDTH:
        local, opposite = _faces(batch, member)
        sizes = np.abs(local[..., 2] - opposite)
    elif member.shape is Shape.SPHERE:
        sizes = opposed.across_sphere(cloud.points - element(batch, member).centre[:, None])
    elif scanned(batch, member):
        axis = element(batch, member)
        frames = zip(triad(axis.direction), axis.centre, cloud.points, strict=True)
        sizes = np.stack([opposed.across_scan(f @ p.T - (f @ c)[:, None]) for f, c, p in frames])
    else:
        cut = sections(batch, member)
        across = np.where(cut.pieces.used, opposed.across_sections(cut.spokes), np.nan)
        sizes = across[cut.pieces.table]
        sizes[np.arange(sizes.shape[1]) >= cut.pieces.per_part[:, None]] = np.nan
        sizes = sizes.reshape(len(batch), -1)
    why = f"no two points of {member.name} lie opposite each other; (GG) would need none"
    require(~np.isnan(sizes).all(axis=1), why)
    return sizes - probe_growth(member, cloud)[:, None]
