"""The converted tree while it is being made. Conversions work on it and never touch text."""

from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple, TypeVar, cast

from attrs import define, evolve, field

from fcfc.convert.changes import Meaning
from fcfc.model.resolve import resolve
from fcfc.model.resolved import Frame, Spec
from fcfc.standards.editions import Edition
from fcfc.syntax import tree
from fcfc.syntax.wording import numeral

N = TypeVar("N", bound=tree.Node)
M = TypeVar("M", bound=tree.Marked)

#: Enough places that no measuring machine could tell a rounded value from the exact one.
_PLACES = 12


class Step(NamedTuple):
    """One change. `node` is of the source's tree; `new` takes its place, if anything does."""

    node: tree.Node
    new: tree.Node | None
    meaning: Meaning
    reason: str
    line: int | None = None  # where that is not the node's first


def same(node: N, new: N, reason: str, line: int | None = None) -> Step:
    return Step(node, new, Meaning.SAME, reason, line)


def changed(node: N, new: N | None, reason: str) -> Step:
    return Step(node, new, Meaning.CHANGED, reason)


def decision(node: N, reason: str, proposal: N | None = None) -> Step:
    return Step(node, proposal, Meaning.NEEDS_DECISION, reason)


class Options(NamedTuple):
    circumscribed: bool = False
    explicit_limits: bool = False
    direct_virtual_sizes: bool = False


@define
class Draft:
    """The source's tree, with replacements laid over it. A replacement keeps the span, and the
    children, of the node that it replaces; so changes to a node and to its parts add up.
    """

    text: str
    spec: Spec  # the source, read by its own edition
    target: Edition
    options: Options
    _replacements: dict[int, tree.Node] = field(factory=dict, init=False)
    _written: dict[tuple[type, tree.Span], tree.Node] = field(factory=dict, init=False)

    def __attrs_post_init__(self) -> None:
        for feature in self.spec.tree.features:
            self._written |= {(type(node), node.span): node for node in (feature, *feature.sizes)}

    def _source(self, node: tree.Node) -> tree.Node:
        """A step of a callout stands for its whole line, and one fit of a pair for the pair."""
        return self._written.get((type(node), node.span), node)

    def __getitem__(self, node: N) -> N:
        source = self._source(node)
        return cast(N, self._replacements.get(id(source), source))

    def take(self, step: Step) -> None:
        if step.new is not None:
            self._replacements[id(self._source(step.node))] = step.new

    def shared(self) -> set[Frame]:
        """The frames that are written once for several steps of a callout."""
        uses = Counter(id(frame.row) for frame in self.spec.frames)
        return {frame for frame in self.spec.frames if uses[id(frame.row)] > 1}

    def statement(self, node: tree.Setting | tree.Feature) -> tree.Setting | tree.Feature:
        new = self[node]
        if isinstance(new, tree.Setting):
            return new
        frames = (self[frame] for frame in new.frames)
        return evolve(
            new,
            sizes=tuple(self[size] for size in new.sizes),
            frames=tuple(evolve(f, rows=tuple(self[row] for row in f.rows)) for f in frames),
        )

    def landed(self) -> dict[Frame, Frame]:
        """For each frame of the source, what its draft means when read by the target edition."""
        statements = tuple(
            each if isinstance(each, tree.AssemblyStatement) else self.statement(each)
            for each in self.spec.tree.statements
        )
        spec = resolve(evolve(self.spec.tree, statements=statements), self.target.name)
        by_row = {(frame.feature.title, id(frame.row)): frame for frame in spec.frames}
        return {f: by_row[f.feature.title, id(self[f.row])] for f in self.spec.frames}

    def number(self, value: Decimal, signed: bool = False) -> tree.Number:
        return tree.Number("+" * (signed and value >= 0) + numeral(value, self.spec.units, _PLACES))

    def bracket(self, size: Decimal, round_: bool) -> tree.Mark:
        return tree.Mark("[]", self.number(size), "⌀" * round_)


Steps = Iterator[Step]
Rewrite = Callable[[Draft], Steps]


def marked(node: M, *added: tree.Mark | str, less: tuple[str, ...] = ()) -> M:
    """Marking twice is marking once, since the steps of a callout share their frames."""
    new = [tree.Mark(mark) if isinstance(mark, str) else mark for mark in added]
    kept = (mark for mark in node.marks if mark.name not in less and mark not in new)
    return evolve(node, marks=(*new, *kept))


def zone_marked(row: tree.Row, *added: tree.Mark | str, less: tuple[str, ...] = ()) -> tree.Row:
    return evolve(row, zone=marked(row.zone, *added, less=less))


def datum_marked(row: tree.Row, label: str, mark: tree.Mark | str) -> tree.Row:
    """With a mark on one datum letter."""

    def members(datum: tree.Datum) -> tuple[tree.Reference, ...]:
        return tuple(marked(m, mark) if m.label == label else m for m in datum.members)

    return evolve(row, datums=tuple(evolve(d, members=members(d)) for d in row.datums))


def datums_without(row: tree.Row, name: str) -> tree.Row:
    datums = (
        evolve(marked(d, less=(name,)), members=tuple(marked(m, less=(name,)) for m in d.members))
        for d in row.datums
    )
    return evolve(row, datums=tuple(datums))


def indicated(row: tree.Row, *added: str, less: Callable[[str], object] | None = None) -> tree.Row:
    """New words go first, since a note after a slash would swallow them."""
    kept = (e for e in row.adjacent if not (e.words in added or (less and less(e.words))))
    return evolve(row, adjacent=(*map(tree.Indication, added), *kept))
