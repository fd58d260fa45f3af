"""What a CAD model says, regrouped into the statements of a spec.

A model hangs each size, frame and datum on its own set of faces. A spec has features, each with
one name, that carry all three. This module finds those features; STEP and QIF both feed it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from attrs import define, field, frozen

from fcfc.readers import notation
from fcfc.readers.listing import Listing, Names, figure
from fcfc.readers.vectors import Vector, along, dot, parallel
from fcfc.standards.characteristics import LOCATION

Form = Literal["cylinder", "width", "plane", "sphere", "cone", "surface", "unknown"]

_KINDS = {
    ("cylinder", "internal"): "hole",
    ("cylinder", "external"): "shaft",
    ("width", "internal"): "slot",
    ("width", "external"): "tab",
}
_DIRECTION_WORDS = {"cylinder": "along", "width": "across", "plane": "normal", "cone": "along"}
_DIAMETER_SIGNS = {"cylinder": "⌀", "sphere": "S⌀", "width": ""}


@frozen(eq=False)
class Member:
    """One nominal feature of the part, in the spec's unit. Each is one object, however cited."""

    form: Form
    side: str = ""  # internal, external, or not known
    at: Vector | None = None  # of a cylinder with a length: the end from which it runs
    direction: Vector | None = None
    length: float | None = None
    size: float | None = None
    name: str = ""
    origin: str = ""
    comment: str = ""
    thread: str = ""


@frozen(eq=False)
class Callout:
    """A size or a frame, and the members that it applies to."""

    text: str
    origin: str
    members: tuple[Member, ...]
    characteristic: str = "size"  # its name in results
    rows: int = 1


@frozen(eq=False)
class Dimension:
    """A distance, angle or radius: a statement of its own."""

    text: str
    origin: str
    name: str = ""
    comment: str = ""


@frozen
class Place:
    """Where results find a requirement."""

    feature: str  # such as `bolts.2`
    characteristic: str
    earlier: int = 0  # requirements of this characteristic that come before it on the feature

    def label(self, row: int = 0) -> str:
        """`position`, or `position.2` for a feature's second frame or a composite's lower row."""
        number = self.earlier + row + 1
        return f"{self.characteristic}.{number}" if number > 1 else str(self.characteristic)


@define(eq=False)
class _Feature:
    members: tuple[Member, ...]
    letter: str = ""
    origins: list[str] = field(factory=list)
    sizes: list[str] = field(factory=list)
    frames: list[Callout] = field(factory=list)


@define
class Layout:
    """What everything came to be called. A member that two features share has two names."""

    names: dict[Member, list[str]] = field(factory=lambda: defaultdict(list))
    places: dict[tuple[Callout, Member], list[Place]] = field(factory=lambda: defaultdict(list))
    dimensions: dict[Dimension, str] = field(factory=dict)
    taken: Names = field(factory=Names)


class Drawing:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self._standard = ""
        self._features: list[_Feature] = []
        self._by_members: dict[frozenset[Member], _Feature] = {}
        self._sizes: list[Callout] = []
        self._sizes_of: dict[Member, list[Callout]] = defaultdict(list)
        self._dimensions: list[Dimension] = []

    def datum(self, letter: str, members: Sequence[Member], origin: str) -> None:
        if len(alike(members)) != 1:
            what = "is made of unlike features" if members else "is linked to no geometry"
            self.listing.omit(origin, f"the shape of datum {letter}, which {what}")
            members = [Member("surface")]
        feature = _Feature(tuple(dict.fromkeys(members)), letter, [origin])
        self._features.append(feature)
        self._by_members.setdefault(frozenset(members), feature)

    def frame(self, callout: Callout) -> None:
        groups = alike(callout.members)
        if len(groups) > 1 and (callout.characteristic in LOCATION or " CZ " in callout.text):
            self.listing.omit(
                callout.origin,
                f"the pattern: its members differ in kind, size or direction, so the frame is "
                f"written on {len(groups)} features, which are not locked to each other",
            )
        for group in groups:
            self._feature(group).frames.append(callout)

    def size(self, callout: Callout) -> None:
        self._sizes.append(callout)
        for member in callout.members:
            self._sizes_of[member].append(callout)

    def is_framed(self, members: Sequence[Member]) -> bool:
        """Whether these very members are a datum, or carry a frame."""
        return frozenset(members) in self._by_members

    def dimension(self, dimension: Dimension) -> None:
        self._dimensions.append(dimension)

    def write(self, units: str, standard: str | None) -> Layout:
        self._standard = standard or ""
        self._share_out_sizes()
        if standard:
            self.listing.statement(f"standard {standard}")
        else:
            self.listing.remark(
                "The file names no standard: ISO applies unless --standard is given."
            )
        self.listing.statement(f"units {units}")
        self.listing.blank()
        layout = Layout()
        names = layout.taken
        for feature in sorted(self._features, key=lambda f: (not f.letter, f.letter)):
            self._write_feature(feature, _name(feature, names), layout)
        self.listing.blank()
        for dimension in self._dimensions:
            name = names.claim(dimension.name) if dimension.name else names.numbered("dimension")
            layout.dimensions[dimension] = name
            self.listing.statement(f"{name}: {dimension.text}", dimension.origin, dimension.comment)
        return layout

    def _feature(self, members: Sequence[Member]) -> _Feature:
        key = frozenset(members)
        if key not in self._by_members:
            self._by_members[key] = _Feature(tuple(members))
            self._features.append(self._by_members[key])
        return self._by_members[key]

    def _share_out_sizes(self) -> None:
        """A feature takes the sizes that all its members have; the rest make features anew."""
        stated: set[tuple[Member, str]] = set()

        def give(feature: _Feature) -> None:
            texts = [{size.text for size in self._sizes_of[m]} for m in feature.members]
            common = set.intersection(*texts)
            sizes = [s for m in feature.members for s in self._sizes_of[m] if s.text in common]
            feature.sizes = list(dict.fromkeys(size.text for size in sizes))
            feature.origins += (size.origin for size in sizes)
            stated.update((member, text) for member in feature.members for text in common)

        for feature in self._features:
            give(feature)
        for size in self._sizes:
            for group in alike(m for m in size.members if (m, size.text) not in stated):
                give(self._feature(group))

    def _write_feature(self, feature: _Feature, name: str, layout: Layout) -> None:
        members = feature.members
        comments = [members[0].comment] if members[0].comment else []
        if shared := [layout.names[m][0] for m in members if m in layout.names]:
            comments.append(f"includes {', '.join(shared)}")
        origins = [*feature.origins, *(member.origin for member in members)]
        self.listing.statement(
            f"{'datum ' if feature.letter else ''}{name}: {_describe(members, feature.sizes)}",
            ", ".join(list(dict.fromkeys(filter(None, origins)))[:8]),
            "; ".join(comments),
        )
        for callout in feature.frames:
            # Before 2009 a drawing showed an unequal zone by phantom lines. Here only Ⓤ can.
            drawn = "(U)" in callout.text and "Y14.5-19" in self._standard
            ignore = "not-in-standard" if drawn else ""
            self.listing.frame(callout.text, callout.origin, ignore=ignore)
        for number, member in enumerate(members, 1):
            member_name = f"{name}.{number}" if len(members) > 1 else name
            layout.names[member].append(member_name)
            for callout, earlier in self._ranks(feature, member):
                place = Place(member_name, callout.characteristic, earlier)
                layout.places[callout, member].append(place)

    def _ranks(self, feature: _Feature, member: Member) -> Iterator[tuple[Callout, int]]:
        for size in self._sizes_of[member]:
            if size.text in feature.sizes:
                yield size, feature.sizes.index(size.text)
        seen: Counter[str] = Counter()
        for callout in feature.frames:
            yield callout, seen[callout.characteristic]
            seen[callout.characteristic] += callout.rows


def alike(members: Iterable[Member]) -> list[list[Member]]:
    """Members in groups that one statement can describe."""
    groups: list[list[Member]] = []
    for member in dict.fromkeys(members):
        if group := next((g for g in groups if _one_statement(g[0], member)), None):
            group.append(member)
        else:
            groups.append([member])
    return groups


def _one_statement(a: Member, b: Member) -> bool:
    if (a.form, a.side, a.thread, a.at is None) != (b.form, b.side, b.thread, b.at is None):
        return False
    if abs((a.size or 0) - (b.size or 0)) > 1e-6:
        return False
    if not a.direction or not b.direction:
        return a.direction == b.direction
    one_sense = a.form != "plane" or dot(a.direction, b.direction) > 0
    return one_sense and parallel(a.direction, b.direction)


def _kind(member: Member) -> str:
    if member.form in ("cylinder", "width", "unknown"):
        return _KINDS.get((member.form, member.side), "")
    return member.form


def _name(feature: _Feature, names: Names) -> str:
    first, count = feature.members[0], len(feature.members)
    if wanted := feature.letter or (first.name if count == 1 else ""):
        return names.claim(wanted, count)
    stem = "thread" if first.thread else _kind(first) or "feature"
    return names.numbered(stem + ("s" if count > 1 else ""), count)


def _describe(members: Sequence[Member], sizes: Sequence[str]) -> str:
    first = members[0]
    words = [f"{len(members)}x"] if len(members) > 1 else []
    words.append(f"thread {first.thread}" if first.thread else _kind(first))
    if first.form in ("sphere", "cone") or first.thread.startswith('"'):
        words.append(first.side)
    if sizes:
        words.append(", ".join(sizes))
    elif first.size and first.form in _DIAMETER_SIGNS and not first.thread:
        words.append(f"({_DIAMETER_SIGNS[first.form]}{notation.amount(round(first.size, 6))})")
    if first.at:
        words += ["at", *(_point(_start(member, first), 8) for member in members)]
        if first.direction and first.form in _DIRECTION_WORDS:
            words += [_DIRECTION_WORDS[first.form], _direction(first.direction)]
        # A pattern has one length. The longest is the strictest.
        if length := max(member.length or 0 for member in members):
            words += ["length", figure(length, 8)]
    return " ".join(filter(None, words))


def _start(member: Member, first: Member) -> Vector:
    """Where a member begins when it runs in the sense of its pattern's first."""
    assert member.at
    if member.direction and first.direction and dot(member.direction, first.direction) < 0:
        return along(member.at, member.direction, member.length or 0)
    return member.at


def _point(point: Vector, places: int) -> str:
    return f"({', '.join(figure(value, places) for value in point)})"


def _direction(direction: Vector) -> str:
    figures = [figure(value, 10) for value in direction]
    if figures.count("0") == 2:
        axis = next(n for n, text in enumerate(figures) if text != "0")
        return ("+" if direction[axis] > 0 else "-") + "xyz"[axis]
    return _point(direction, 10)
