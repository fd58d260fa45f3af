"""Matches the names in measurements to the spec's members and requirements."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from fcfc.check.nominal import Member
from fcfc.check.results import Subject
from fcfc.measurements import Labels
from fcfc.model.resolved import Feature, Shape
from fcfc.standards.characteristics import Characteristic
from fcfc.syntax.parser import parse
from fcfc.syntax.wording import listed

_SIZE_WORDS = frozenset({"size", "diameter", "dia", "⌀", "ø", "width", "length", "distance"})
_QUANTITIES = frozenset({"depth", "angle", "radius", "pitch", "minor", "major", *"xyz"})


class Unmatched(Exception):
    """A name that fits nothing in the spec. The caller knows the row."""


class Names:
    def __init__(
        self, members: Mapping[Feature, tuple[Member, ...]], subjects: Sequence[Subject]
    ) -> None:
        self.members = [member for own in members.values() for member in own]
        self._by_name = {f"{m.name}.1": m for m in self.members if m.feature.count == 1}
        self._by_name |= {member.name: member for member in self.members}
        self._families: dict[str, list[Member]] = {f.title: list(own) for f, own in members.items()}
        self._families |= {
            name: [member] for name, member in self._by_name.items() if name not in self._families
        }
        self._loosely: dict[str, list[str]] = {}
        for name in (
            *(f.title for f in members),
            *(m.name for m in self.members if m.feature.count > 1),
        ):
            self._loosely.setdefault(_loose(name), []).append(name)
        self._subjects: dict[str, list[Subject]] = {}
        for subject in subjects:
            self._subjects.setdefault(subject.feature, []).append(subject)

    def family(self, name: str) -> list[Member]:
        """The members that a name stands for. One that differs only in case, spacing or leading
        zeros stands for what it matches, if that is just one thing."""
        if name not in self._families and len(alike := self._loosely.get(_loose(name), [])) == 1:
            name = alike[0]
        return self._families.get(name, [])

    def subjects(self, member: Member) -> list[Subject]:
        return self._subjects.get(member.name, [])

    def label(self, member: Member, subject: Subject) -> str:
        """The characteristic by which a row names just this requirement."""
        word = word_for(subject)
        return f"{word}.{self.requirements(member, word)[0].index(subject) + 1}"

    def member(self, name: str) -> Member:
        if len(own := self.family(name)) == 1:
            return own[0]
        if not name:
            raise Unmatched("the feature's name is empty")
        if count := len(own):
            raise Unmatched(f"{name} has {count} members: name them {name}.1 to {name}.{count}")
        known = {member.name.lower(): member.name for member in self.members}
        if close := get_close_matches(name.lower(), known, n=1):
            hint = f"did you mean {known[close[0]]!r}?"
        else:
            hint = f"it has {listed(list(known.values()))}"
        raise Unmatched(f"the spec has no feature {name!r}; {hint}")

    def only_member(self, single_row: bool) -> Member:
        """The one that rows without a feature's name are about."""
        candidates = [m for m in self.members if not m.feature.node.label] or self.members
        first = candidates[0]
        alike = single_row and not first.located and len(candidates) == first.feature.count
        if len(candidates) > 1 and not alike:
            names = listed([member.name for member in candidates])
            raise Unmatched(f"say which feature was measured: {names}")
        return first

    def member_of(self, features: Labels | None, code: int) -> Member | None:
        """That of a table's row. None for a name that `gather` will refuse or pass over."""
        try:
            return self.member(features.names[code]) if features else self.only_member(True)
        except Unmatched:
            return None

    def requirements(self, member: Member, characteristic: str) -> tuple[list[Subject], int | None]:
        """A member's requirements of one characteristic, and the one that `position.2` picks."""
        match = re.fullmatch(r"(.*?)(?:\.([1-9][0-9]{0,3}))?", characteristic.strip(), re.DOTALL)
        word, number = (match[1].lower(), match[2]) if match else ("", None)
        own = self.subjects(member)
        if demanded := [subject for subject in own if word in _names_of(subject)]:
            found = demanded
        elif word in _SIZE_WORDS or word in _QUANTITIES:
            sizes = [(subject, subject.size) for subject in own if subject.size]
            found = [subject for subject, size in sizes if size.quantity == word]
            if not found and _may_mean_its_size(word, member.feature):
                main = member.quantity
                found = [subject for subject, size in sizes if number or size.quantity == main]
                if len(sizes) == 1 and member.may_be_called_size(sizes[0][1]):
                    found = [sizes[0][0]]
        else:
            found = [s for s in own if s.characteristic in (word, characteristic_named(word))]
        if found and number and int(number) > len(found):
            raise Unmatched(
                f"{member.name} has only {len(found)} of {word!r}, so no number {number}"
            )
        if not found:
            has = ", ".join(dict.fromkeys(map(word_for, own))) or "none"
            raise Unmatched(f"{member.name} has no requirement {characteristic!r}; it has {has}")
        return found, int(number) - 1 if number else None


def characteristic_named(word: str) -> Characteristic | None:
    """By any of the spellings that a spec allows."""
    word = {"round": "roundness", "tp": "position"}.get(word.lower(), word.lower())
    frames = [frame for feature in parse(f"{word} 1").features for frame in feature.frames]
    return frames[0].characteristic if frames else None


def word_for(subject: Subject) -> str:
    """What a row calls it."""
    return subject.size.quantity if subject.size else subject.characteristic


def _may_mean_its_size(word: str, feature: Feature) -> bool:
    if word in ("length", "distance"):
        return feature.shape not in (Shape.CYLINDER, Shape.SPHERE)
    return word in _SIZE_WORDS or not (word in "xyz" or feature.of_size)


def _names_of(subject: Subject) -> set[str]:
    """What a row may call a texture, or something that an inspector answers."""
    if not (demand := subject.demand):
        return set()
    others = [demand.parameter, "roughness"] if demand.parameter else []
    return {name.lower() for name in (subject.characteristic, demand.text, *others)}


def _loose(name: str) -> str:
    """Words and numbers, whatever stands between them: `Hole 01` is `hole1`, and `1.2` not `12`."""
    joined = re.sub(r"(?<=[^\W\d_])[\s_-]+(?=[^\W\d_])", "", name.casefold())
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"[^\W\d_]+|\d+", joined))
