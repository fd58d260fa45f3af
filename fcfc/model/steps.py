"""A callout of several steps, as the coaxial features that it stands for."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve

from fcfc.model.resolved import Problem
from fcfc.model.sizes import countersink_angle
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax import tree

_RECESSES = {"⌴": "cbore", "⌵": "csk", "SF": "spotface"}
_KINDS = {"csk": "cone", "thread": "thread", "chamfer": "chamfer"}


class Step(NamedTuple):
    node: tree.Feature
    suffix: str  # what its title has after the line's; nothing for one step of each line


class _Part(NamedTuple):
    role: str  # a key of `_KINDS`, a value of `_RECESSES`, `drill` or `step`
    sizes: list[tree.Size]


def steps_of(node: tree.Feature, problems: list[Problem]) -> list[Step]:
    if not any(map(_is_pair, node.sizes)):
        return _steps(node)
    first, *shafts = _mates(node, problems)
    mating = (step for shaft in shafts for step in _steps(shaft))
    return [*_steps(first), *(_named(s.node, f"-shaft{s.suffix}", node) for s in mating)]


def _steps(node: tree.Feature) -> list[Step]:
    parts = _parts(node)
    if len(parts) < 2 and not any("BOTH SIDES" in _marks(node, part) for part in parts):
        return [Step(node, "")]
    framed = [part.role for part in parts].index("thread") if node.thread else 0
    main = framed if node.label else 0
    tapped = [part for part in parts if part.role in ("thread", "drill")]
    tapped_twice = any("BOTH SIDES" in _marks(node, part) for part in tapped)
    steps, uses = [], Counter[str]()
    for index, part in enumerate(parts):
        step = _step(node, part, parts[0], index == main)
        if index == framed:
            step = evolve(step, frames=node.frames)
        elif part.role == "cbore":
            located = (f for f in node.frames if f.characteristic is Characteristic.POSITION)
            step = evolve(step, frames=tuple(located))
        marks = _marks(node, part)
        if tapped_twice and part in tapped:  # a thread at both ends is drilled at both
            marks.add("BOTH SIDES")
        word = "" if index == main else f"-{part.role}" + "-far" * ("FAR SIDE" in marks)
        uses[word] += 1
        suffix = word + (str(uses[word]) if uses[word] > 1 else "")
        steps.append(_named(step, suffix, node))
        if "BOTH SIDES" in marks and "THRU" not in marks:
            steps.append(_named(evolve(step, label=None), f"{suffix}-far", node))
    return steps


def _named(step: tree.Feature, suffix: str, line: tree.Feature) -> Step:
    name = line.name or line.label
    return Step(evolve(step, name=name and name + suffix) if suffix else step, suffix)


def _marks(node: tree.Feature, part: _Part) -> set[str]:
    own = node.thread_marks if part.role == "thread" else ()
    return {mark.name for mark in (*own, *(mark for size in part.sizes for mark in size.marks))}


def _parts(node: tree.Feature) -> list[_Part]:
    parts: list[_Part] = []
    for index in range(len(node.sizes) + 1):
        if node.thread and index == node.thread_at:
            parts.append(_Part("thread", []))
        if index < len(node.sizes):
            if role := _begins(node, index, parts[-1] if parts else None):
                parts.append(_Part(role, []))
            parts[-1].sizes.append(node.sizes[index])
    return parts


def _begins(node: tree.Feature, index: int, part: _Part | None) -> str | None:
    """The step that a size begins; None if it is one more size of the step before."""
    size, *after = node.sizes[index : index + 2]
    if size.recess:
        again = part and part.sizes and _same(part.sizes[0], size) and not _ends(node, part)
        return None if again else _RECESSES[size.recess]
    if part is None:
        return "drill" if node.thread else "step"
    sloped = bool(after) and after[0].prefix == "X" and after[0].nominal.angular
    if size.prefix == "C" or (not size.prefix and sloped and not size.nominal.angular):
        return "chamfer"
    if size.prefix != "⌀" or (part.sizes and _same(part.sizes[0], size)):
        return None
    deep = size.mark("THRU") or (after and after[0].prefix == "↧")
    if part.role == "thread":
        return "drill" if deep or _ends(node, part) else None
    return ("csk" if sloped else "step") if _ends(node, part) else None


def _same(first: tree.Size, second: tree.Size) -> bool:
    return first.prefix == second.prefix and first.nominal.value == second.nominal.value


def _ends(node: tree.Feature, part: _Part) -> bool:
    """Whether a step has said how far it goes, or from which side."""
    marks = _marks(node, part)
    deep = any(size.prefix in ("↧", "X") for size in part.sizes)
    return deep or any(mark == "THRU" or "SIDE" in mark for mark in marks)


def _step(node: tree.Feature, part: _Part, first: _Part, main: bool) -> tree.Feature:
    threaded = part.role == "thread"
    kind: str | None = _KINDS.get(part.role, "hole")
    if kind == "hole" and node.kind in ("slot", "shaft", "pin", "boss"):
        kind = node.kind
    # Whatever is drilled or sunk is internal; a chamfer alone says nothing of what it is on.
    hollow = any(size.recess or size.prefix == "⌀" for size in node.sizes)
    side = node.side or ("internal" if hollow and part.role in ("thread", "csk") else None)
    if part is first and part.role == "step" and not any(size.recess for size in node.sizes):
        kind, side = node.kind, node.side
    own = tuple(part.sizes)
    if kind == "chamfer" and not main:
        return tree.Feature(
            count=node.count or len(node.at) or None,
            kind=kind,
            sizes=own,
            broken=node.broken,
            head=node.head,
            span=node.span,
        )
    step = evolve(
        node,
        kind=kind,
        side=side,
        sizes=own,
        thread=node.thread if threaded else None,
        thread_at=0,
        thread_marks=node.thread_marks if threaded else (),
        frames=(),
        shorter_side=node.shorter_side or (_flank(part, first) if part.role == "csk" else None),
    )
    if main:
        return step
    at = tuple(evolve(point, coordinates=tuple(_exact(point))) for point in node.at)
    return evolve(
        step, label=None, at=at, length=None, notes=(), demands=(), typical=False, targets=()
    )


def _exact(point: tree.Point) -> Iterator[tree.Coordinate]:
    return (evolve(each, tolerance=None) for each in point.coordinates)


def _flank(sink: _Part, hole: _Part) -> tree.Number | None:
    """The length of a countersink's side, by which ISO 2768 gives its angle a tolerance."""
    angle = size.nominal.value if (size := countersink_angle(sink.sizes)) else 0
    if not 0 < angle < 180 or sink.sizes[0].nominal.angular:
        return None
    drilled = hole is not sink and hole.sizes and hole.sizes[0].prefix == "⌀"
    rise = abs(sink.sizes[0].nominal.value - (hole.sizes[0].nominal.value if drilled else 0)) / 2
    return tree.Number(f"{float(rise) / math.sin(math.radians(angle / 2)):.6f}")


def _is_pair(size: tree.Size) -> bool:
    return (
        size.tolerance is not None and size.tolerance.form == "fit" and "/" in size.tolerance.text
    )


def _mates(node: tree.Feature, problems: list[Problem]) -> list[tree.Feature]:
    """`⌀20 H7/g6` is a hole and its shaft, or the one of them that the line says it is."""

    def mate(which: int) -> tree.Feature:
        sizes = (
            evolve(size, tolerance=evolve(fit, text=fit.text.split("/")[which]))
            if (fit := size.tolerance) and _is_pair(size)
            else size
            for size in node.sizes
        )
        return evolve(node, sizes=tuple(sizes))

    if node.kind in ("hole", "slot") or node.side == "internal":
        return [mate(0)]
    if node.kind in ("shaft", "pin", "boss", "tab") or node.side == "external":
        return [mate(1)]
    if node.frames or node.label or len(node.sizes) > 1:
        message = "a pair of fits is two features: say `hole` or `shaft` for the one that is meant"
        problems.append(Problem("size-limits-unclear", node.head, message))
        return [mate(0)]
    return [mate(0), mate(1)]
