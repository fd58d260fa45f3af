"""What a drawing asks beside sizes and frames: texture, and what only an inspector can answer."""

import re
from decimal import Decimal

from attrs import evolve

from fcfc.model.resolved import Demand, Problem, Size
from fcfc.model.settings import Settings
from fcfc.syntax import notes, tree

_MICROINCH = Decimal("0.0254")  # in µm


def with_noted(node: tree.Feature, problems: list[Problem]) -> tree.Feature:
    """The feature with the counts and requirements that stand in its notes and its frames'."""
    beside = (each for frame in node.frames for row in frame.rows for each in row.adjacent)
    for note in (*node.notes, *(each for each in beside if isinstance(each, tree.Note))):
        if count := notes.count_in(note):
            if (own := node.count or len(node.at) or count) != count:
                message = f"this says {count}, but the feature has {own}"
                problems.append(Problem("count-mismatch", note.span, message))
            node = evolve(node, count=own)
            if len(note.words.split()) < 3 or "TYP" in note.words:
                continue
        if notes.is_typical(note):
            node = evolve(node, typical=True)
        elif demand := notes.demand_in(note):
            node = evolve(node, demands=(*node.demands, demand))
    return node


def uncounted(node: tree.Feature) -> bool:
    """Whether `TYP` leaves open how many there are."""
    return node.typical and not node.count and len(node.at) < 2


def demands_of(
    node: tree.Feature, sizes: tuple[Size, ...], settings: Settings
) -> tuple[Demand, ...]:
    demands = [
        _texture(each, settings) if each.texture else _attribute(each.text, each.span)
        for each in node.demands
    ]
    diameters = (size for size in sizes if size.quantity in ("pitch", "minor", "major"))
    if node.thread and not any(size.limited for size in diameters):
        demands.append(_attribute(node.thread, node.head))
    if uncounted(node):
        demands.append(_attribute("TYP: all the others like it conform too", node.head))
    return tuple(demands)


def _attribute(text: str, span: tree.Span) -> Demand:
    return Demand(
        text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text, None, None, None, span
    )


def _texture(node: tree.Demand, settings: Settings) -> Demand:
    """One value is an upper limit unless MIN follows it. A bare √ is Ra."""
    if garbled := re.search("[0-9]*(?:[.,][0-9]*){2,}", node.text):
        message = f"{garbled[0]} is not a number: write one limit, or two as in `Ra 0.8-1.6`"
        settings.problems.append(Problem("size-limits-unclear", node.span, message))
        return _attribute(node.text, node.span)
    inches = settings.units == "in"
    text = re.sub("(?i)^(?:surface )?(?:finish|roughness)", "", node.text)
    named = re.search("RMS|Rmax|R[aAzZqt]", text)
    parameter = named[0].replace("RMS", "Rq").capitalize() if named else "Ra"
    numbers = re.findall("[0-9]*[.,]?[0-9]+", text)
    values = sorted(Decimal(number.replace(",", ".")) for number in numbers)
    if (unit := re.search("[µμu](m|in)", text)) and (unit[1] == "in") != inches:
        values = [each / _MICROINCH if inches else each * _MICROINCH for each in values]
    if len(values) > 1:
        return Demand(node.text, parameter, values[0], values[-1], node.span)
    if "min" in text.lower():
        return Demand(node.text, parameter, values[0], None, node.span)
    return Demand(node.text, parameter, None, values[0], node.span)
