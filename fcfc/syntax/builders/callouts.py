"""Gathers a callout's count, kind, thread and sizes, whichever side of a size its words stand."""

import re
from typing import Any

from attrs import evolve
from lark import Token

from fcfc.syntax.builders.sizes import build_count, build_size
from fcfc.syntax.builders.tokens import Item, Line, Malformed, words
from fcfc.syntax.tree import NOWHERE, Mark, Number, Size, Span


class Callout:
    """Takes a line's sizes and words in order, and gives the fields of its `Feature`."""

    def __init__(self, line: Line) -> None:
        self.sizes: list[Size] = []
        self._line = line
        self._fields: dict[str, Any] = {}
        self._recesses: list[tuple[int, str, Span]] = []  # each after that many sizes
        self._chamfers: list[int] = []  # likewise, each CHAM
        self._pending: list[tuple[str, Span]] = []  # suffixes that stand before their size
        self._leg: Number | None = None  # the count, if written as in `2 X 45°` or `2x45°`
        self._spaced = False  # a space stands before the count's X
        self._machined = False  # the line says DRILL, REAM or TAP
        self._named_after = False  # the kind follows a size, as in `10 X 30 SLOT`
        self._thread_span = NOWHERE

    @property
    def toleranced(self) -> bool:
        return bool(self.sizes and self.sizes[-1].tolerance)

    def add(self, item: Item) -> None:
        line, span = self._line, self._line.span(item)
        if not isinstance(item, Token):
            self._size(build_size(line, item))
        elif item.type in ("COUNT", "PLACES"):
            self._count(item)
        elif item.type in ("THREAD", "QUOTED"):
            text = item if item.type == "QUOTED" else " ".join(item.replace("×", "x").split())
            numbered = re.match("(?:[2468]|10)-(?:56|40|32|24)(?:-[23][AB])?$", text)
            self._thread("#" * bool(numbered) + text, span)  # or `10-32` would be two limits
        elif item.type == "KIND" and item.lower().startswith("cham"):
            self._chamfers.append(len(self.sizes))
        elif item.type in ("KIND", "SIDE"):
            self._set(item.type.lower(), item.lower(), span)
            self._named_after = bool(self.sizes)
        elif item.type == "RECESS":
            self._recesses.append((len(self.sizes), _recess(item), span))
        elif item.type == "PROCESS":
            self._machined = True
        elif item.type == "SIZE_MODIFIER":
            self._mark(line.mark(item))
        elif item.type == "SUFFIX" and not self.sizes and "thread" not in self._fields:
            self._pending.append((words(item).lstrip("("), span))  # REF 50
        elif item.type == "SUFFIX":
            self._suffix(words(item).lstrip("("), span)

    def fields(self) -> dict[str, Any]:
        fields, sizes = self._fields, self.sizes
        for word, span in self._pending:
            self._suffix(word, span)
        self._take_count_as_leg()
        for place, recess, span in reversed(self._recesses):
            self._place_recess(place, recess, span)
        self._place_chamfers()
        if "thread" in fields and not fields["thread_at"]:
            kind, fields["kind"] = fields.get("kind", "thread"), "thread"
            if self._machined or kind == "hole":
                fields.setdefault("side", "internal")
            elif kind in ("shaft", "pin", "boss"):
                fields.setdefault("side", "external")
            elif kind != "thread":
                raise Malformed(self._thread_span, f"a thread cannot be a `{kind}`: drop that word")
        elif self._machined:
            fields.setdefault("kind", "hole")
        return fields | {"sizes": tuple(sizes)} if sizes else fields

    def _set(self, name: str, value: object, span: Span) -> None:
        if (first := self._fields.setdefault(name, value)) != value:
            message = f"the line already has the {name} {first}; give the other a line of its own"
            raise Malformed(span, message)

    def _count(self, token: Token) -> None:
        span, digits = self._line.span(token), re.sub("[^0-9]", "", token)
        count = build_count(self._line, token)
        if token.type == "COUNT" and token[-1] != "-":
            self._leg, self._spaced = Number(digits, span=span), token[-2].isspace()
        else:
            self._take_count_as_leg()
        self._set("count", count, span)

    def _thread(self, text: str, span: Span) -> None:
        if "thread" in self._fields:
            raise Malformed(span, "a callout has one thread; give the other a line of its own")
        self._fields |= {"thread": text, "thread_at": len(self.sizes)}
        self._thread_span = span

    def _size(self, size: Size) -> None:
        tolerance = size.tolerance
        if not (size.prefix == "↧" and tolerance and re.fullmatch("[MRC][0-9]+", tolerance.text)):
            self.sizes.append(size)
            return
        # After a depth, M6 is a thread, R1 a radius and C1 a chamfer: none is a fit.
        self.sizes.append(evolve(size, tolerance=None, marks=()))
        text, span = tolerance.text, tolerance.span
        if text[0] == "M":
            self._thread(text, span)
        else:
            self.sizes.append(Size(text[0], Number(text[1:], span=span), span=span))
        for mark in size.marks:
            self._mark(mark)

    def _mark(self, mark: Mark) -> None:
        fields = self._fields
        if fields.get("thread_at") == len(self.sizes):
            if mark.name != "THRU" and "SIDE" not in mark.name:
                raise Malformed(mark.span, "write this after the limits that it applies to")
            fields["thread_marks"] = (*fields.get("thread_marks", ()), mark)
        else:
            last = self._last(mark.span)
            self.sizes[-1] = evolve(last, marks=(*last.marks, mark))

    def _suffix(self, word: str, span: Span) -> None:
        last = self._last(span)
        if word.startswith("REF"):
            self.sizes[-1] = evolve(last, role="auxiliary")
        elif word.startswith(("BSC", "BASIC")):
            self.sizes[-1] = evolve(last, role="exact")
        elif last.prefix:
            raise Malformed(span, f"this size is already {last.prefix}: drop one of the two")
        else:
            self.sizes[-1] = evolve(last, prefix="□" if word[0] == "S" else "R")

    def _last(self, span: Span) -> Size:
        if self._fields.get("thread_at", 0) == len(self.sizes):
            raise Malformed(span, "write this after the size that it applies to")
        return self.sizes[-1]

    def _take_count_as_leg(self) -> None:
        """`2 X 45°` is a chamfer and `10 X 30 SLOT` a slot; `2X 45°` and `6 X 60°` are counts."""
        leg, sizes, kind = self._leg, self.sizes, self._fields.get("kind")
        self._leg = None
        if not leg or not sizes or sizes[0].prefix or "thread" in self._fields:
            return
        first = sizes[0]
        if not (self._spaced or leg.span.end == first.span.start) or first.role:
            return
        if len(sizes) > 1 and sizes[1].prefix == "X":
            return
        value, named = first.nominal.value, bool(self._chamfers and self._chamfers[0])
        if first.nominal.angular:
            two_sides = named or (not kind and value < 90 and value * leg.value != 360)
        else:
            two_sides = named or (kind == "slot" and self._named_after)
        if two_sides:
            del self._fields["count"]
            sizes[:1] = [Size("", leg, span=leg.span), evolve(first, prefix="X")]
            self._chamfers = [place + 1 for place in self._chamfers]

    def _place_recess(self, place: int, recess: str, span: Span) -> None:
        """Give a recess to the diameter after it, or else to the one before; that comes first."""
        sizes = self.sizes

        def free(index: int, *prefixes: str, angle: bool = False) -> bool:
            if not 0 <= index < len(sizes) or index < self._fields.get("thread_at", 0) <= place:
                return False
            size = sizes[index]
            return size.prefix in prefixes and size.nominal.angular == angle and not size.recess

        if free(place, "", "X", angle=True) and free(place + 1, "⌀", "X"):  # CSK 82° X ⌀.385
            start, turned = place, True
        elif free(place - 1, "", angle=True) and free(place, "⌀", "X", ""):  # 82° CSK ⌀.385
            start, turned = place - 1, True
        elif free(place, "⌀", "", "S⌀", "□", "R", "SR", "CR"):
            start, turned = place, False
        elif free(place - 1, "⌀", "") and not sizes[place - 1].mark("THRU"):  # ⌀11 CBORE
            start, turned = place - 1, False
        elif free(place - 1, "X", "↧", angle=recess == "⌵") and free(place - 2, "⌀"):
            start, turned = place - 2, False  # ⌀12 X 90° CSK
        elif free(place, "", "X", angle=True) or free(place, "↧", "PITCH DIA", "X"):
            start, turned = place, False
        else:
            raise Malformed(span, "give its diameter, as in `⌴⌀11 ↧6.5` or `⌵⌀12 X 90°`")
        if turned:
            angle, diameter = sizes[start : start + 2]
            sizes[start : start + 2] = evolve(diameter, prefix="⌀"), evolve(angle, prefix="X")
        sizes[start] = evolve(sizes[start], recess=recess)

    def _place_chamfers(self) -> None:
        """A chamfer alone is of the kind `chamfer`; as a step of a callout it has the prefix C."""
        sizes, fields = self.sizes, self._fields
        plain = (
            len(sizes) == 2 and not (sizes[0].prefix or sizes[0].recess) and sizes[1].prefix == "X"
        )
        alone = "kind" not in fields and "thread" not in fields
        if plain and alone and sizes[0].nominal.angular and not sizes[1].nominal.angular:
            sizes[:] = evolve(sizes[1], prefix=""), evolve(sizes[0], prefix="X")  # 45° X 2
        sloped = plain and sizes[1].nominal.angular > sizes[0].nominal.angular
        first = sizes[0].prefix if sizes else ""
        if alone and (
            first == "C"
            or (not first and self._chamfers)
            or (sloped and sizes[1].nominal.value < 90)
        ):
            fields["kind"] = "chamfer"
            return
        for place in self._chamfers:
            near = (index for index in (place, place - 1, place - 2) if 0 <= index < len(sizes))
            leg = next((index for index in near if sizes[index].prefix in ("", "C")), None)
            if leg is None or sizes[leg].nominal.angular:
                span = sizes[-1].span if sizes else self._line.between(0, 1)
                raise Malformed(span, "write a chamfer as `1 X 45°` or `C1`, or as `⌵⌀12 X 90°`")
            sizes[leg] = evolve(sizes[leg], prefix="C")


def _recess(token: Token) -> str:
    letters = re.sub("[^A-Z⌴⌵]", "", token.upper())
    if letters.endswith(("F", "FACE")):
        return "SF"
    return "⌴" if letters.endswith(("⌴", "BORE", "DRILL")) else "⌵"
