"""The worst-case boundaries that a size and a frame allow together, for stack-ups."""

from decimal import Decimal

from fcfc.model.resolved import Frame, Material, Side
from fcfc.model.sizes import on_median
from fcfc.standards.characteristics import FORM, TAKES_MATERIAL


def moves_feature(frame: Frame) -> bool:
    """Whether the frame bounds a median line or surface, and so adds to the size."""
    if frame.characteristic in FORM:
        return on_median(frame.node, frame.feature.shape)
    return frame.characteristic in TAKES_MATERIAL


def greatest_tolerance(frame: Frame) -> Decimal | None:
    """The tolerance with all the bonus that the size limits can give."""
    if frame.material is None:
        return frame.tolerance
    virtual, other = frame.virtual_size, frame.limits.at("L" if frame.material == "M" else "M")
    if virtual is None or other is None:
        return None
    cap = frame.value_of("MAX")
    return abs(virtual - other) if cap is None else min(cap, abs(virtual - other))


def boundary(frame: Frame, material: Material) -> Decimal | None:
    """The boundary on the maximum- or least-material side. A thread centres itself: no bonus."""
    if not (frame.feature.of_size and moves_feature(frame)):
        return None
    if frame.material is None or frame.feature.node.thread:
        return frame.limits.passed_by(material, frame.tolerance)
    if frame.material == material:
        return frame.virtual_size
    return frame.limits.passed_by(material, greatest_tolerance(frame))


def inner_and_outer(frame: Frame) -> tuple[Decimal | None, Decimal | None]:
    most, least = boundary(frame, "M"), boundary(frame, "L")
    if frame.limits.side is None and frame.material is None and moves_feature(frame):
        lower, upper, tolerance = frame.limits.lower, frame.limits.upper, frame.tolerance
        if frame.feature.of_size and not (lower is None or upper is None or tolerance is None):
            return lower - tolerance, upper + tolerance
    return (least, most) if frame.limits.side is Side.EXTERNAL else (most, least)
