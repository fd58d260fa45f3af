"""Read or listed, never dropped: the account that every reader keeps of what it consumed.

A reader notes each thing as it uses it. Afterwards it shows the ledger all that the file holds
for a requirement or a result. What was neither used nor is known to be harmless comes back, and
the reader hands it on: for a spec to `Listing.omit`, and for a result as a `Withheld` or a `doubt`.
"""

from collections.abc import Callable, Container, Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

from fcfc.syntax.wording import listed

Key = TypeVar("Key", bound=Hashable)


class Entry(NamedTuple, Generic[Key]):
    """An element, an attribute, an entity, a column or a row."""

    key: Key  # what tells it from all others in the file
    name: str  # what the format calls it
    said: str = ""  # its value, where that helps a reader of the message


class Ledger(Generic[Key]):
    def __init__(self, harmless: Container[str] | Callable[[str], object] = ()) -> None:
        """`harmless` is the format's table of names that cannot change a verdict."""
        self._harmless = harmless if callable(harmless) else harmless.__contains__
        self._used: set[Key] = set()

    def use(self, key: Key) -> None:
        self._used.add(key)

    def __contains__(self, key: Key) -> bool:
        return key in self._used

    def unread(self, entries: Iterable[Entry[Key]]) -> list[Entry[Key]]:
        return [e for e in entries if e.key not in self._used and not self._harmless(e.name)]

    def doubt(self, entries: Iterable[Entry[Key]]) -> str | None:
        """The same in words; None if all is accounted for."""
        names = dict.fromkeys(f"{e.name} {e.said}".strip() for e in self.unread(entries))
        return f"the file also gives {listed(list(names))}, which is not read" if names else None
