"""The gauge solver in a member's unit, and what its pose says of the part."""

from collections.abc import Sequence

import numpy as np

from fcfc.check.batch import Batch
from fcfc.check.nominal import Member, twists_of
from fcfc.geometry import gauge
from fcfc.geometry.boundaries import Boundary
from fcfc.geometry.fits import Element
from fcfc.geometry.gauge import Fit
from fcfc.geometry.poses import Pose
from fcfc.model.freedoms import Freedoms

NOT_CONVERGED = "the gauge's fit did not converge"


def best_fit(
    boundaries: Sequence[Boundary], free: Freedoms, pose: Pose, member: Member, fine: bool = False
) -> Fit:
    scale = member.millimetres
    return gauge.solve(boundaries, twists_of(free, scale), pose, scale, fine, wedging=False)


def carried_back(batch: Batch, member: Member, pose: Pose) -> Element:
    """The nominal element where a pose has put it on the part, in measured coordinates."""
    points = batch.cloud(member).points
    centroid = pose.carry(np.einsum("nmi->ni", points) / points.shape[1])
    foot = centroid - (centroid - member.origin) @ member.projector
    return Element(
        pose.inverse().carry(foot), pose.turned_back(member.direction), batch.constant(0)
    )
