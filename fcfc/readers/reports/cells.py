"""What every vendor's reader needs: numbers, and rows under a header that keep their own ledger."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest

from fcfc.readers.grids.file import File
from fcfc.readers.grids.sheets import Row, Sheet, column_letters
from fcfc.readers.ledger import Entry, Ledger
from fcfc.readers.measurements.vocabulary import LOOKALIKES
from fcfc.syntax.wording import shortened

_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,12}[.,]?|[0-9]{0,12}[.,][0-9]{1,30})(?:[eE][-+]?0*[12]?\d)?")
_DEGREES = re.compile(r"""([-+]?)(\d{1,3})[^\d\s.,'"]\s?(\d\d?)'(?:\s?(\d\d?(?:\.\d{1,6})?)")?""")


def number(text: str) -> Decimal | None:
    """With a decimal point or comma; or an angle in degrees, minutes and seconds."""
    text = text.translate(LOOKALIKES).strip().replace("−", "-").removesuffix("°")
    if _NUMBER.fullmatch(text):
        found = Decimal(text.replace(",", "."))
        return Decimal(f"{found:.13g}") if len(found.as_tuple().digits) > 13 else found
    if angle := _DEGREES.fullmatch(text):
        degrees = int(angle[2]) + Decimal(angle[3]) / 60 + Decimal(angle[4] or 0) / 3600
        return round(-degrees if angle[1] == "-" else degrees, 9).normalize() + 0
    return None


def deviations(tolerance: str) -> tuple[Decimal, Decimal] | tuple[None, None]:
    """Lower and upper, of `±0.1` or `+0.2/0`."""
    both = re.fullmatch(r"(?:±|\+/-)(.*)", tolerance)
    if both and (half := number(both[1])) is not None:
        return -half, half
    one, other = map(number, tolerance.partition("/")[::2])
    return (None, None) if one is None or other is None else (min(one, other), max(one, other))


def real(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def heading(text: str) -> str:
    """In small letters, without a form's field number, a remark in brackets or punctuation."""
    text = re.sub(r"^\d+\w?\.\s|(?<=.)[(\[].*", "", " ".join(text[:120].lower().split()))
    return " ".join(re.sub(r"[._:]", " ", text).split())


def not_understood(*cells: str) -> str:
    """The cells in quotation marks, for a message."""
    return f"'{shortened(' '.join(' '.join(cells)[:400].split()), 80)}', which is not understood"


def rows_of(file: File) -> Iterator[tuple[str, Row]]:
    """The rows of all sheets, each with its place."""
    for sheet in file.sheets:
        for row in sheet.rows:
            yield place_of(sheet, row), row


def place_of(sheet: Sheet, row: Row) -> str:
    return sheet.place(row.number).removeprefix(f"{sheet.file}, ")


class Cells:
    """One row, read by its headings. A filled cell that is never read is a doubt about the row's
    result, unless its heading is `harmless`."""

    def __init__(
        self,
        header: Sequence[str],
        cells: Sequence[str],
        harmless: Container[str] | Callable[[str], object] = (),
    ) -> None:
        self._filled = [
            Entry(column, name or f"column {column_letters(column)}", text)
            for column, (name, text) in enumerate(zip_longest(header, cells, fillvalue=""))
            if text
        ]
        self._by_name = {entry.name: entry for entry in reversed(self._filled)}
        self._ledger = Ledger[int](harmless)
        self._doubts: list[str] = []

    def text(self, *names: str) -> str:
        """The first of these cells that is filled."""
        for entry in filter(None, map(self._by_name.get, names)):
            self._ledger.use(entry.key)
            return entry.said
        return ""

    def number(self, *names: str) -> Decimal | None:
        found = number(text := self.text(*names))
        if text and found is None:
            self.distrust(f"its {names[0]}, '{shortened(text, 40)}', is no number")
        return found

    def measured(self, name: str) -> float | None:
        """The measured value. Measuring software always writes one, so its lack is a doubt."""
        if not self.text(name):
            self.distrust("it has no measured value")
        return real(self.number(name))

    def distrust(self, why: str) -> None:
        """Notes a reason not to trust the row's result."""
        self._doubts.append(why)

    def doubt(self) -> str | None:
        """All such reasons, and the unread cells. Ask last, when the row has been read."""
        unread = self._ledger.doubt(e._replace(said=shortened(e.said, 40)) for e in self._filled)
        return "; ".join(dict.fromkeys(filter(None, (*self._doubts, unread)))) or None
