"""Limits of size: as stated, or from a fit, a general tolerance or a thread's class."""

from collections.abc import Sequence
from decimal import Decimal

from fcfc.errors import NotTabulated
from fcfc.model.resolved import MILLIMETRES, OF_SIZE, Limits, Problem, Shape, Side, Size, Source
from fcfc.model.settings import Settings
from fcfc.standards import iso2768, title_block
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax import tree

Pair = tuple[Decimal | None, Decimal | None]

_QUANTITIES = {
    **{"↧": "depth", "X": "angle", "R": "radius", "SR": "radius", "CR": "radius"},
    **{"PITCH DIA": "pitch", "MINOR DIA": "minor", "MAJOR DIA": "major"},
}
_NOT_METHODS = frozenset(
    {"E", "I", "F", "ST", "CF", "CT", "ACS", "THRU", "NEAR SIDE", "FAR SIDE", "BOTH SIDES"}
)
_SHARPEST_SINK = 30  # degrees; the usual countersinks have 60 to 120


def resolve_sizes(node: tree.Feature, shape: Shape, settings: Settings) -> tuple[Size, ...]:
    sizes = [_size(size, node, shape, settings) for size in node.sizes]
    if node.thread:
        sizes += _thread_sizes(node, {size.quantity for size in sizes}, settings)
    return tuple(sizes)


def outermost(sizes: tuple[Size, ...], quantity: str, side: Side | None) -> Limits:
    """The smallest lower and the largest upper limit of several specifications."""
    lowers = [s.lower for s in sizes if s.quantity == quantity and s.lower is not None]
    uppers = [s.upper for s in sizes if s.quantity == quantity and s.upper is not None]
    return Limits(min(lowers, default=None), max(uppers, default=None), side)


def deviation_limits(nominal: Decimal, tolerance: tree.Tolerance) -> tuple[Decimal, Decimal]:
    """Limits from ± or from deviations. A single deviation pairs with zero."""
    values = [number.value for number in tolerance.numbers]
    if len(values) == 1:
        values.append(-values[0] if tolerance.form == "±" else Decimal(0))
    return nominal + min(values), nominal + max(values)


def resolve_length(size: tree.Size, settings: Settings) -> Size:
    """A length that belongs to no feature."""
    return _size(size, tree.Feature(kind="linear", sizes=(size,)), Shape.DIMENSION, settings)


def countersink_angle(sizes: Sequence[tree.Size]) -> tree.Size | None:
    """Where no size has a degree sign, `X 90` is still the angle, but `X 3` is a depth."""
    for size in sizes:
        deviations = size.tolerance.numbers if size.tolerance else ()
        if any(number.angular for number in (size.nominal, *deviations)):
            return size
    return next((s for s in sizes if s.prefix == "X" and s.nominal.value >= _SHARPEST_SINK), None)


def _quantity(size: tree.Size, node: tree.Feature, shape: Shape) -> str:
    if shape is Shape.DIMENSION and size is node.sizes[0]:
        return "size"
    if size.prefix != "X" or size.nominal.angular:
        return _QUANTITIES.get(size.prefix, "angle" if size.nominal.angular else "size")
    if node.sizes[0].recess == "⌵":
        return "angle" if size is countersink_angle(node.sizes) else "depth"
    if node.kind == "cone":
        return "angle"
    return "depth" if _sunk(node) and shape is Shape.CYLINDER else "length"


def _size(size: tree.Size, node: tree.Feature, shape: Shape, settings: Settings) -> Size:
    quantity = _quantity(size, node, shape)
    source: Source = "none"
    lower = upper = None
    _require_the_specs_unit(size, settings)
    if size.stray_dia:
        message = f"this size is marked both {size.prefix} and DIA: drop one of the two"
        settings.problems.append(Problem("size-limits-unclear", size.span, message))
    angular = size.nominal.angular or "angle" in (node.kind, quantity)
    titled = title_block.deviation(settings.title, size.nominal.text, angular)
    try:
        if size.role:
            source = size.role
        elif size.tolerance and size.tolerance.form == "fit":
            source, (lower, upper) = "fit", _fit(size.nominal.value, size.tolerance.text, settings)
        elif size.tolerance:
            source, (lower, upper) = "stated", _stated(size, size.tolerance, node, settings)
        elif titled is not None:
            source, lower, upper = "title", size.nominal.value - titled, size.nominal.value + titled
        elif settings.general:
            lower, upper = _general(size, angular, node, settings.general.linear, settings)
            source = "general"
    except NotTabulated as error:
        rule = "fit-undefined" if size.tolerance else "general-tolerance-out-of-range"
        settings.problems.append(Problem(rule, size.span, str(error)))
    method = next((mark.name for mark in size.marks if mark.name not in _NOT_METHODS), None)
    envelope = quantity == "size" and (
        size.mark("E") is not None
        or (shape in OF_SIZE and not method and _envelope_by_default(size, node, shape, settings))
    )
    nominal = None if size.tolerance and size.tolerance.form == "range" else size.nominal.value
    return Size(quantity, nominal, lower, upper, source, size, method, envelope, angular)


def _sunk(node: tree.Feature) -> bool:
    if node.thread and not node.side:
        from fcfc.standards import threads

        return bool(threads.internal(node.thread))
    return node.kind == "hole" or node.side == "internal" or bool(node.sizes[0].recess)


def _require_the_specs_unit(size: tree.Size, settings: Settings) -> None:
    if size.unit and size.unit != settings.units:
        message = f"this size needs `units {size.unit}`, but the spec has `units {settings.units}`"
        settings.problems.append(Problem("unit-conflict", size.span, message))
    elif settings.units == "mm" and not size.tolerance and "/" in size.nominal.text:
        message = (
            f"is {size.nominal.text} a fraction or two limits? In millimetres write it with "
            "decimals; for inches add `units in`"
        )
        if size.prefix == "R":
            message += f'; for a pipe thread write `thread "R{size.nominal.text}"`'
        settings.problems.append(Problem("size-limits-unclear", size.span, message))


def _stated(
    size: tree.Size, tolerance: tree.Tolerance, node: tree.Feature, settings: Settings
) -> Pair:
    nominal = size.nominal.value
    if tolerance.form in ("MIN", "MAX"):
        return (nominal, None) if tolerance.form == "MIN" else (None, nominal)
    if tolerance.form == "range":
        other = tolerance.numbers[0].value
        lower, upper = sorted((nominal, other))
        doubt = _doubtful_range(size.nominal, tolerance.numbers[0], tolerance.text)
    else:
        lower, upper = deviation_limits(nominal, tolerance)
        signed = size.nominal.angular or (node.kind == "linear" and not size.prefix)
        lone = tolerance.form != "±" and len(tolerance.numbers) == 1  # `12 -12.2` may be a range
        negative = lower < 0 < nominal and (not signed or (lone and not size.nominal.angular))
        doubt = f"the lower limit would be {lower}" if negative else None
    if doubt:
        settings.problems.append(Problem("size-limits-unclear", size.span, doubt))
    return lower, upper


def _doubtful_range(first: tree.Number, second: tree.Number, separator: str) -> str | None:
    written = f"{first.text}{separator}{second.text}"
    if separator == "/" and second.text in ("2", "4", "8", "16", "32", "64"):
        if first.text.isdigit() and first.value < second.value:
            return f"is {written} a fraction or two limits? Write it with decimals"
    elif second.value * 2 < first.value and not first.angular and second.value:
        return f"{written} reads as two limits; for a deviation write {first.text} 0/-{second.text}"
    return None


def _fit(nominal: Decimal, fit: str, settings: Settings) -> Pair:
    from fcfc.standards import iso286

    scale = MILLIMETRES[settings.units]
    lower, upper = iso286.deviations(nominal * scale, fit)
    return nominal + lower / scale, nominal + upper / scale


def _general(
    size: tree.Size, angular: bool, node: tree.Feature, cls: str, settings: Settings
) -> Pair:
    nominal, scale = size.nominal.value, MILLIMETRES[settings.units]
    if angular:
        side = node.sizes[0].nominal if node.kind == "chamfer" else node.shorter_side
        if side is None:
            message = "a general tolerance on an angle depends on its shorter side: add `side 45`"
            settings.problems.append(Problem("angle-needs-side", size.span, message))
            return None, None
        deviation = iso2768.angular(cls, side.value * scale)
    else:
        table = iso2768.edge if node.kind in ("edge", "chamfer") else iso2768.linear
        deviation = table(cls, nominal * scale) / scale
    return nominal - deviation, nominal + deviation


def _envelope_by_default(
    size: tree.Size, node: tree.Feature, shape: Shape, settings: Settings
) -> bool:
    if size.mark("I", "F") or node.thread:
        return False
    if settings.edition.asme:
        return not any(on_median(frame, shape) for frame in node.frames)
    return bool(settings.general and settings.general.envelope)


def on_median(frame: tree.Frame, shape: Shape) -> bool:
    """Whether a form frame applies to the median line or surface, which lifts Rule #1."""
    zone = frame.rows[0].zone
    if frame.characteristic is Characteristic.STRAIGHTNESS:
        return bool(zone.shape or zone.mark("M", "L") or shape is Shape.WIDTH)
    return frame.characteristic is Characteristic.FLATNESS and shape is Shape.WIDTH


def _thread_sizes(node: tree.Feature, stated: set[str], settings: Settings) -> list[Size]:
    from fcfc.standards import threads

    try:
        thread = threads.lookup((node.thread or "").strip('"'))
    except NotTabulated as error:
        if not (stated & {"pitch", "minor", "major"} or threads.gauged(node.thread or "")):
            message = f"{error}; state its limits, as in `internal PITCH DIA 9.026-9.206`"
            settings.problems.append(Problem("thread-limits-unknown", node.head, message))
        return []

    def scaled(limit: Decimal | None) -> Decimal | None:
        if limit is None or thread.unit == settings.units:
            return limit
        return limit * MILLIMETRES[thread.unit] / MILLIMETRES[settings.units]

    return [
        Size(name, None, scaled(lower), scaled(upper), "thread", None)
        for name, (lower, upper) in thread.diameters.items()
        if name not in stated
    ]
