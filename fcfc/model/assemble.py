"""A spec's `part`, `mate` and `gap` statements to an assembly."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from difflib import get_close_matches
from pathlib import PurePath
from typing import NamedTuple

from fcfc.model.assembly import Assembly, Gap, Link, Mate, Named, Part
from fcfc.model.nominal import point_of
from fcfc.model.resolved import Problem, Shape, Spec
from fcfc.model.settings import resolve_settings
from fcfc.model.sizes import deviation_limits, resolve_length
from fcfc.syntax import tree
from fcfc.syntax.printer import print_size
from fcfc.syntax.wording import listed
from fcfc.vectors import Vector


class Opened(NamedTuple):
    """A part's spec."""

    spec: Spec
    file: str
    text: str


def assemble(own: Opened, opened: Mapping[str, Opened]) -> tuple[Assembly, list[Problem]]:
    """`opened` is by the file's name as written. What rests on a part not in it is left out."""
    resolver = _Resolver(own, opened)
    statements = own.spec.tree.statements
    mates = [resolver.mate(each) for each in statements if isinstance(each, tree.Mate)]
    gaps = [resolver.gap(*each) for each in list(resolver.chains())]
    parts = [resolver.alone] if resolver.alone else resolver.parts.values()
    found = (tuple(filter(None, parts)), tuple(filter(None, mates)), tuple(filter(None, gaps)))
    return Assembly(own.file, own.spec.units, *found), resolver.settings.problems


def mate_name(node: tree.Mate) -> str:
    return node.name or "-".join(end.name for end in node.ends)


class _Resolver:
    def __init__(self, own: Opened, opened: Mapping[str, Opened]) -> None:
        self.tree = parsed = own.spec.tree
        self.settings = resolve_settings(parsed, own.spec.edition.name)._replace(problems=[])
        self.parts: dict[str, Part | None] = {}
        self.alone = None
        self._lines: dict[tuple[bool, str], int] = {}
        for node in parsed.parts:
            self._claim(node.name, node)
            self.parts.setdefault(node.name, _placed(node, opened.get(node.file)))
        if not self.parts:
            stem = PurePath(own.file).stem.strip("<>")
            self.alone = Part(stem, own.spec, own.file, text=own.text)
            return
        for feature in parsed.features:
            if not feature.broken:
                message = "this is no part, mate or gap; a feature belongs in its part's own file"
                self._problem("part-unusable", feature, message)

    def _problem(self, rule: str, node: tree.Node, message: str) -> None:
        self.settings.problems.append(Problem(rule, node.span, message))

    def _claim(self, name: str, node: tree.Node) -> None:
        """Mates and gaps share their names, since results go by them."""
        line = self._lines.setdefault((isinstance(node, tree.Part), name), node.span.line)
        if line != node.span.line:
            first, last = sorted((line, node.span.line))
            message = f"`{name}` is defined on line {first} and on line {last}"
            self._problem("name-defined-twice", node, message)

    def mate(self, node: tree.Mate) -> Mate | None:
        self._claim(mate_name(node), node)
        first, second = (end.name.partition(".")[0] for end in node.ends)
        if self.alone or first == second:
            if not (self.alone and self.tree.errors):
                message = "a mate joins features of two parts, each named by a `part` line"
                self._problem("mate-unclear", node, message)
            return None
        ends = self._ends(node.ends, "mate-unclear")
        bolt = node.bolt.value if node.bolt else None
        if ends and (bolt or node.press) and all(e.feature.shape is Shape.PLANE for e in ends):
            needs = "a bolt goes through two holes" if bolt else "`press` is for a fit"
            self._problem("mate-unclear", node, f"{needs}, and these are two faces")
            return None
        return ends and Mate(mate_name(node), node.span.line, ends, bolt, node.press)

    def chains(self) -> Iterator[tuple[tree.Gap, list[tree.Link]]]:
        """Each gap, with a list that fills with its links. A bad line may have been either."""
        links: list[tree.Link] | None = None
        for each in self.tree.statements:
            if isinstance(each, tree.Gap):
                links = []
                yield each, links
            elif isinstance(each, tree.Feature) and each.broken:
                links = []
            elif not isinstance(each, tree.Link):
                links = None
            elif links is None:
                self._problem("gap-unclear", each, f"`{each.sense}` must stand below a `gap` line")
            else:
                links.append(each)

    def gap(self, node: tree.Gap, links: list[tree.Link]) -> Gap | None:
        self._claim(node.name, node)
        chain, limits = tuple(map(self._link, links)), self._limits(node.limits)
        if node.ends and links:
            message = f"`{node.name}` is between two features, so it cannot also be a chain"
            self._problem("gap-unclear", links[0], message)
        elif not (node.ends or links or self.tree.errors):
            message = "give `between` and two features, or `plus` and `minus` lines below"
            self._problem("gap-unclear", node, message)
        ends = node.ends and self._ends(node.ends, "gap-unclear")
        return Gap(node.name, node.span.line, ends, chain, *limits) if ends or chain else None

    def _limits(self, size: tree.Size | None) -> tuple[Decimal | None, Decimal | None]:
        """Unlike a size's, they may be negative."""
        if size is None or size.tolerance is None:
            return None, None
        nominal, tolerance = size.nominal.value, size.tolerance
        if tolerance.form in ("±", "deviations"):
            return deviation_limits(nominal, tolerance)
        if tolerance.form != "range":
            return (nominal, None) if tolerance.form == "MIN" else (None, nominal)
        if (other := tolerance.numbers[0].value) < nominal:
            self._problem("gap-unclear", size, "write the lower limit first")
        return nominal, other

    def _link(self, node: tree.Link) -> Link:
        size = resolve_length(node.size, self.settings)
        limits = (size.nominal,) * 2 if size.source == "exact" else (size.lower, size.upper)
        text = f"{node.sense} " + f"{node.label}: " * bool(node.label) + print_size(node.size)
        sign = 1 if node.sense == "plus" else -1
        return Link(text, node.span.line, sign, node.count or 1, size.nominal, limits[0], limits[1])

    def _ends(self, ends: tuple[tree.Member, tree.Member], rule: str) -> tuple[Named, Named] | None:
        first, second = (self._named(end, rule) for end in ends)
        return (first, second) if first and second else None

    def _named(self, end: tree.Member, rule: str) -> Named | None:
        part, title = self.alone, end.name
        if not part:
            name, _, title = end.name.partition(".")
            if name not in self.parts and not self.tree.errors:
                self._problem(rule, end, f"there is no part `{name}`; {_hint(name, [*self.parts])}")
            elif name in self.parts and not title:
                self._problem(rule, end, f"name a feature of the part, as in `{name}.A`")
            if not (title and (part := self.parts.get(name))):
                return None
        features = part.spec.titled
        if title in features:
            return Named(part, features[title])
        pattern = features.get(title.rpartition(".")[0])
        if pattern and title in pattern.members:
            return Named(part, pattern, pattern.members.index(title))
        if not (self.alone and self.tree.errors):
            hint = _hint(title, list(pattern.members if pattern else features))
            owner = "the spec" if self.alone else f"`{part.name}`"
            self._problem(rule, end, f"{owner} has no feature `{title}`; {hint}")
        return None


def _hint(word: str, known: list[str]) -> str:
    if not word[-1].isdigit() and (close := get_close_matches(word[:80], known, n=1)):
        return f"did you mean `{close[0]}`?"
    return f"there {'is' if len(known) < 2 else 'are'} {listed(known) or 'none'}"


def _placed(node: tree.Part, opened: Opened | None) -> Part | None:
    if opened is None:
        return None
    x, y, z = map(float, point_of(node.at)) if node.at else (0.0, 0.0, 0.0)
    rotation = _rotation(node.turns)
    return Part(
        node.name, opened.spec, opened.file, node.span.line, rotation, (x, y, z), opened.text
    )


def _rotation(turns: tuple[tree.Turn, ...]) -> tuple[Vector, Vector, Vector]:
    """One after another, each right-handed about an axis of the assembly."""
    rows = [[float(i == j) for j in range(3)] for i in range(3)]
    for turn in turns:
        angle = math.radians(turn.angle.value % 360) * (-1 if turn.axis[0] == "-" else 1)
        cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
        axis = "xyz".index(turn.axis[1])
        pairs = list(zip(rows[axis - 2], rows[axis - 1], strict=True))
        rows[axis - 2] = [cos * u - sin * v for u, v in pairs]
        rows[axis - 1] = [sin * u + cos * v for u, v in pairs]
    first, second, third = ((x, y, z) for x, y, z in rows)
    return first, second, third
