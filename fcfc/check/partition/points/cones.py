"""A cone is judged as a cylinder and a draft. The draft is taken out of its points, so that its
axis and sections are found as a cylinder's are; its gauge plane places it along that axis."""

import numpy as np

from fcfc.check import thresholds
from fcfc.check.batch import Batch, Cloud, Row
from fcfc.check.branching import require, uniform
from fcfc.check.nominal import Member
from fcfc.check.partition.points.clouds import ambiguous_direction, require_shape
from fcfc.check.partition.points.initial_fits import borrowed_axis
from fcfc.check.partition.points.levels import is_one_ring
from fcfc.geometry.arrays import Floats, dot, norm, principal_axes
from fcfc.geometry.cones import cones, drafted
from fcfc.geometry.fits import Element


def straightened(batch: Batch, member: Member, cloud: Cloud) -> dict[Member, Row | Cloud]:
    """The cone as a cylinder, and its gauge plane. One circle shows no draft, and is left as is."""
    _, axes, spread = principal_axes(cloud.points)
    if is_one_ring(member, cloud.points, axes, spread):
        return {member: cloud}
    cone, slope = _fitted(batch, member, cloud.points, spread)
    draft, probe = slope[:, None] * cone.direction, cloud.probe * np.hypot(1, slope)
    points = drafted(cloud.points, cone.centre, -draft)
    found: dict[Member, Row | Cloud] = {
        member: cloud._replace(points=points, probe=probe, draft=np.stack([cone.centre, draft], 1))
    }
    if member.twin and uniform(slope > thresholds.LEAST_DRAFT):
        growth = (member.twin.nominal_size or 0) - cone.size + 2 * (member.outward or 0) * probe
        gauge = cone.centre + (growth / (2 * slope))[:, None] * cone.direction
        no_size = batch.constant(np.nan)
        found[member.twin] = Row(gauge, no_size, cone.direction, None, cloud.uncertainty)
    return found


def _fitted(batch: Batch, member: Member, points: Floats, spread: Floats) -> tuple[Element, Floats]:
    """The cone and its slope. Of those that fit alike, it is the one nearest the nominal angle, and
    then the one along the nominal axis."""
    borrowed = borrowed_axis(batch, member)
    hint = member.direction if borrowed is None else borrowed[:, None]
    found, slopes = cones(points, hint)
    form = thresholds.FORM_ERROR * spread[:, :1]
    good = found.error <= thresholds.AS_GOOD * found.error.min(axis=1, keepdims=True) + form
    if member.nominal_slope is not None:
        off = np.where(good, np.abs(np.arctan(slopes) - np.arctan(member.nominal_slope)), np.inf)
        good &= off <= off.min(axis=1, keepdims=True) + thresholds.NEAR_ANGLE
    hinted = good & (np.abs(dot(found.direction, hint)) > thresholds.ALONG)
    good = np.where(hinted.any(axis=1, keepdims=True), hinted, good)
    best = np.where(good, found.error, np.inf).argmin(axis=1)
    cone, at = found.element(best), (np.arange(len(best)), best)
    others = good & (np.abs(dot(found.direction, cone.direction[:, None])) < thresholds.ASKEW)
    require(~others.any(axis=1), ambiguous_direction(member))
    require_shape(member, found.error[at], cone.size, "one cone")
    return cone, slopes[at]


def as_probed(cloud: Cloud) -> Floats:
    """A straightened cone's points, with its draft put back."""
    return (
        cloud.points if cloud.draft is None else drafted(cloud.points, *cloud.draft.swapaxes(0, 1))
    )


def slope_of(cloud: Cloud) -> Floats | None:
    return None if cloud.draft is None else norm(cloud.draft[:, 1])
