"""Ideal features of size on a cloud: mating envelopes, and simulators that grow until they bind."""

from collections.abc import Sequence

import numpy as np

from fcfc.check import thresholds
from fcfc.check.association.boundaries import band, surface_boundary
from fcfc.check.association.fitting import NOT_CONVERGED, best_fit, carried_back
from fcfc.check.batch import Batch, remembered
from fcfc.check.branching import Undecidable, require
from fcfc.check.extraction.elements import (
    element,
    face_sides,
    one_section,
    own_points,
    own_pose,
    probe_growth,
)
from fcfc.check.extraction.evidence import Aspect, shows
from fcfc.check.extraction.trends import powers, scaled, times, waves
from fcfc.check.nominal import FREE, Member, twists_of
from fcfc.check.notes import Note
from fcfc.geometry import steady
from fcfc.geometry.arrays import Floats, norm, unit
from fcfc.geometry.fits import Element
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms
from fcfc.model.resolved import Shape


def envelope_freedoms(batch: Batch, members: Sequence[Member], free: Freedoms) -> Freedoms:
    """The freedoms, less any tilt by which an envelope could slip out between the points."""
    tilts = [lock for member in members for lock in member.tilts]
    if free.holds(tilts) or any(shows(batch, member, Aspect.SEAT) for member in members):
        return free
    return free.locked_by(tilts)


def envelope_notes(batch: Batch, member: Member) -> list[Note]:
    if not member.tilts or one_section(batch, member) or shows(batch, member, Aspect.SEAT):
        return []
    text = f"caution: {member.name} has too few points to orient an envelope; least squares does"
    return [Note(text)]


@remembered
def mating_size(batch: Batch, member: Member, around: bool) -> Floats:
    """Of the smallest circumscribed or the largest inscribed feature."""
    growth, pose = probe_growth(member, batch.cloud(member)), own_pose(batch, member)
    start = element(batch, member).size - growth
    boundary = surface_boundary(batch, member, start, around, pose)
    free = envelope_freedoms(batch, [member], FREE.locked_by(member.spins))
    fit = best_fit([boundary], free, pose, member)
    # Where it rocks on a taper the search may not end, but any pose gives a size that does go on.
    size = start + (-1 if around else 1) * fit.margins[:, 0]
    # One that is tighter than every point is from least squares has found a gap between them.
    across = 2 * norm(own_points(batch, member)[..., _ACROSS[member.shape]]) - growth[:, None]
    return np.asarray(size.clip(across.min(axis=1), across.max(axis=1)))


_ACROSS = {Shape.CYLINDER: slice(2), Shape.WIDTH: slice(2, 3), Shape.SPHERE: slice(3)}


@remembered
def mating_envelope(batch: Batch, member: Member, around: bool) -> Element:
    """Where the envelope lies that no datum constrains."""
    free = envelope_freedoms(batch, [member], FREE.locked_by(member.spins))
    return simulators(batch, {member: around}, free, own_pose(batch, member))[0]


def simulators(
    batch: Batch, around: dict[Member, bool], free: Freedoms, pose: Pose
) -> list[Element]:
    """Perfect features at the members' nominal places, which close on the points by equal amounts
    until they bind. Those `around` their points shrink, and the others grow."""
    members, boundaries = list(around), []
    for member, shrinks in around.items():
        size = batch.constant(member.nominal_size or 0)
        boundaries.append(surface_boundary(batch, member, size, shrinks, pose))
    if len({boundary.keep for boundary in boundaries}) > 1:
        raise Undecidable("a common datum of unlike features of size is not evaluated")
    scale = members[0].millimetres
    boundaries = [boundary.scaled(scale) for boundary in boundaries]
    twists, form = twists_of(free, 1.0), _form(batch, members)
    seated, found = steady.tightest(boundaries, twists, pose.scaled(scale), form)
    require(found, NOT_CONVERGED)
    return [carried_back(batch, member, seated.scaled(1 / scale)) for member in members]


def _form(batch: Batch, members: Sequence[Member]) -> steady.Form:
    shapes = [_shapes(batch, member) for member in members]
    centred, moving = shapes[0]
    if len(members) > 1:  # among several, one's size or offset does move the seat
        own = [np.concatenate(both, axis=2) for both in shapes]
        moving = np.block(
            [[a if a is b else np.zeros((*a.shape[:2], b.shape[2])) for b in own] for a in own]
        )
        centred = np.ones_like(moving[..., :1])
    return steady.Form(centred, moving, thresholds.ALIKE_SEATS, thresholds.MOST_NOISE)


def _shapes(batch: Batch, member: Member) -> tuple[Floats, Floats]:
    """Size, taper, barrel and ovality leave a seat where it is. Tilt and bow move it."""
    local = own_points(batch, member)
    one = np.ones_like(local[..., :1])
    if member.shape is Shape.SPHERE:
        return one, unit(local)
    if member.shape is Shape.WIDTH:
        places = local[..., :2] / norm(local[..., :2]).max(axis=1)[:, None, None]
        plane = np.concatenate([one, places], axis=2)
        return plane, face_sides(batch, member)[..., None] * times(plane, plane)
    along = powers(scaled(local[..., 2]) * (not one_section(batch, member)), 2)
    along -= along.mean(axis=1, keepdims=True)
    offset = waves(local, 1)
    return np.concatenate([one, along, offset, waves(local, 2)], axis=2), times(along, offset)


def minimax_feature(batch: Batch, member: Member) -> Element:
    """The feature midway in the narrowest band that holds the points."""
    cloud, pose = batch.cloud(member), own_pose(batch, member)
    size, none = element(batch, member).size, batch.constant(0)
    if member.shape is Shape.WIDTH:
        raise Undecidable("a minimax pair of planes is not evaluated")
    free = FREE.locked_by(member.tilts if one_section(batch, member) else ())
    fit = best_fit(band(member, cloud.points, size, none, 0), free, pose, member, fine=True)
    require(fit.converged, NOT_CONVERGED)
    size = size + fit.slid[:, 0] - probe_growth(member, cloud)
    return carried_back(batch, member, fit.pose)._replace(size=size)
