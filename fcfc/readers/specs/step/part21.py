"""ISO 10303-21 exchange files. An instance is parsed only when asked for: most never are."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, chain, count
from typing import TypeAlias

from fcfc.errors import ReadError
from fcfc.readers.ledger import Ledger
from fcfc.readers.specs.step.parser import GAP, Parser, Reference, Value
from fcfc.readers.specs.step.schema import ATTRIBUTES, HARMLESS, SUPERTYPES, lineage

Key: TypeAlias = tuple[int, str]  # an instance, and one of its attributes

_STATEMENT = re.compile(r"(?:[^';/]++|'[^']*+'|/\*.*?\*/|/(?!\*))*+;", re.S)
_INSTANCE = re.compile(rf"#(\d{{1,18}}){GAP.pattern}={GAP.pattern}(!?\w*)", re.S | re.A)
_KEYWORD = re.compile(r"\b[A-Za-z_]\w*+", re.A)
_MENTION = re.compile(r"#0*(\d+)", re.A)


class Malformed(ReadError):
    """An instance that is not what its place in the file calls for."""


class Entity:
    """One instance, simple or complex, with its attributes by their names in the schema."""

    def __init__(self, file: "Exchange", number: int, body: str) -> None:
        self.file, self.id, self.body = file, number, body

    def __str__(self) -> str:
        return f"#{self.id}"

    @cached_property
    def _records(self) -> dict[str, list[Value]]:
        try:
            return Parser(self.body).instance()
        except ValueError as error:
            raise Malformed(f"{self} {error}") from None

    @cached_property
    def types(self) -> frozenset[str]:
        return frozenset(name for record in self._records for name in lineage(record))

    @cached_property
    def _attributes(self) -> dict[str, Value]:
        simple = len(self._records) == 1
        attributes: dict[str, Value] = {}
        for record, values in self._records.items():
            owners = lineage(record) if simple else (record,)
            names = (name for owner in owners for name in ATTRIBUTES.get(owner, ()))
            further = (f"attribute {n}" for n in count(len(attributes) + 1))
            attributes.update(zip(chain(names, further), values, strict=False))
        return attributes

    @property
    def records(self) -> list[str]:
        """Its types as the file writes them."""
        return list(self._records)

    @property
    def given(self) -> list[str]:
        """The attributes that hold something."""
        return [name for name, value in self._attributes.items() if value not in (None, [], "")]

    def _read(self, attribute: str) -> Value:
        self.file.ledger.use((self.id, attribute))
        return self._attributes.get(attribute)

    def was_read(self, attribute: str) -> bool:
        return (self.id, attribute) in self.file.ledger

    def peek(self, attribute: str) -> list["Entity"]:
        """What an attribute refers to, without counting it as read."""
        values = _flatten(self._attributes.get(attribute))
        found = (self.file.instances.get(v.number) for v in values if isinstance(v, Reference))
        return [entity for entity in found if entity]

    def is_a(self, *types: str) -> bool:
        return not self.types.isdisjoint(types)

    def has(self, attribute: str) -> bool:
        return self._read(attribute) is not None

    def values(self, attribute: str) -> list[Value]:
        """An attribute as a flat list, whether it holds nothing, one value or an aggregate."""
        return list(_flatten(self._read(attribute)))

    def text(self, attribute: str) -> str:
        value = self._read(attribute)
        return value if isinstance(value, str) else ""

    def words(self, attribute: str) -> list[str]:
        return [value for value in self.values(attribute) if isinstance(value, str)]

    def numbers(self, attribute: str) -> list[float]:
        return [value for value in self.values(attribute) if isinstance(value, float)]

    def number(self, attribute: str) -> float:
        if len(numbers := self.numbers(attribute)) != 1:
            raise Malformed(f"{self} has no number for its {attribute}")
        return numbers[0]

    def bounded(self, value: float) -> float:
        """A value worked out from its own, unless that is too large to be meant."""
        if not abs(value) < 1e12:
            raise Malformed(f"{self} holds a value out of range")
        return value

    def all(self, attribute: str) -> list["Entity"]:
        numbers = [v.number for v in self.values(attribute) if isinstance(v, Reference)]
        for number in numbers:
            if number not in self.file.instances:
                raise Malformed(f"{self} refers to #{number}, which is not in the file")
        return [self.file.instances[number] for number in numbers]

    def one(self, attribute: str) -> "Entity":
        if len(entities := self.all(attribute)) != 1:
            raise Malformed(f"{self} has no {attribute.replace('_', ' ')}")
        return entities[0]

    def users(self, kind: str, attribute: str) -> list["Entity"]:
        """The instances of `kind` whose `attribute` refers to this one."""
        return self.file.index(kind, attribute).get(self.id, [])


class Exchange:
    """The instances of one file."""

    def __init__(self, text: str) -> None:
        self.instances: dict[int, Entity] = {}
        self.ledger = Ledger[Key](HARMLESS)
        self._by_keyword: dict[str, list[Entity]] = defaultdict(list)
        self._indexes: dict[tuple[str, str], dict[int, list[Entity]]] = {}
        for number, keyword, body in _instances(text):
            self._add(number, keyword, body)

    def _add(self, number: int, keyword: str, body: str) -> None:
        if number in self.instances:
            raise Malformed(f"#{number} is defined twice")
        entity = self.instances[number] = Entity(self, number, body)
        for word in [keyword] if keyword else set(_KEYWORD.findall(body)):
            self._by_keyword[word.upper()].append(entity)

    def named(self, pattern: str) -> list[Entity]:
        """Instances with a type that matches, whether or not the schema here knows that type."""
        return self._having([word for word in self._by_keyword if re.fullmatch(pattern, word)])

    def every(self, kind: str) -> list[Entity]:
        return self._having([word for word in SUPERTYPES if kind in lineage(word)])

    def _having(self, types: list[str]) -> list[Entity]:
        found = {entity for word in types for entity in self._by_keyword.get(word, ())}
        return sorted((entity for entity in found if entity.is_a(*types)), key=lambda e: e.id)

    def referrers(self, entity: Entity) -> list[Entity]:
        """The instances that refer to one, whether or not the schema here knows their type."""
        found = dict.fromkeys(self._mentions.get(str(entity.id), ()))
        return [e for e in found if any(entity in e.peek(name) for name in e.given)]

    @cached_property
    def _mentions(self) -> dict[str, list[Entity]]:
        mentions = defaultdict(list)
        for entity in self.instances.values():
            for number in _MENTION.findall(entity.body):
                mentions[number].append(entity)
        return mentions

    def index(self, kind: str, attribute: str) -> dict[int, list[Entity]]:
        if (kind, attribute) not in self._indexes:
            index = defaultdict(list)
            for entity in self.every(kind):
                for other in entity.peek(attribute):
                    index[other.id].append(entity)
            self._indexes[kind, attribute] = index
        return self._indexes[kind, attribute]


def _instances(written: str) -> Iterator[tuple[int, str, str]]:
    """The number, the keyword (none if it is complex) and the body of each."""
    # Line breaks mean nothing: a writer may put one inside a keyword, a number or a string.
    text, position = written.replace("\r", "").replace("\n", ""), 0
    while True:
        gap = GAP.match(text, position)
        start = gap.end() if gap else position
        if text.startswith("END-ISO-10303-21", start):
            return
        if not (statement := _STATEMENT.match(text, start)):
            line = _line(written, start)
            raise Malformed(f"the file is cut short at line {line}; export it again")
        position = statement.end()
        if head := _INSTANCE.match(text, start, position):
            yield int(head[1]), head[2], text[head.start(2) : position]
        elif not text[start].isalpha() and text[start] not in "<!":
            raise Malformed(f"line {_line(written, start)} is not a STEP instance")


def _line(written: str, position: int) -> int:
    """`position` does not count the line breaks."""
    ends = list(accumulate(map(len, written.replace("\r", "").split("\n"))))
    return bisect_right(ends[:-1], position) + 1


def _flatten(value: Value) -> Iterator[Value]:
    if isinstance(value, list):
        for item in value:
            yield from _flatten(item)
    elif value is not None:
        yield value
