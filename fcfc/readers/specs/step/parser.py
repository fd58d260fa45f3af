"""The values of one instance of an exchange file."""

import math
import re
from typing import TypeAlias

from attrs import frozen

MAX_NESTING = 64

GAP = re.compile(r"(?:\s++|/\*.*?\*/)*+", re.S)
_TOKEN = re.compile(
    GAP.pattern
    + r"""(?: \#(?P<reference>\d{1,18}) | '(?P<string>(?:[^']++|'')*+)' | \.(?P<word>[A-Za-z_]\w*)\.
        | (?P<number>[-+]?(?:\d++\.?\d*+|\.\d++)(?:[Ee][-+]?\d++)?) | (?P<keyword>!?[A-Za-z_]\w*+)
        | (?P<unset>[$*]|"\w*+") | (?P<mark>[(),;]) )""",
    re.S | re.X | re.A,
)
_ESCAPE = re.compile(
    r"''|\\\\|\\X\\([0-9A-F]{2})|\\X2\\((?:[0-9A-F]{4})++)\\X0\\"
    r"|\\X4\\((?:[0-9A-F]{8})++)\\X0\\|\\S\\([ -~])"
)


@frozen
class Reference:
    number: int


#: Enumerations are read as strings, and a typed value such as `LENGTH_MEASURE(2.)` as its content.
Value: TypeAlias = "float | str | Reference | list[Value] | None"


class Parser:
    """What follows the `=` of one instance, without its line breaks."""

    def __init__(self, body: str) -> None:
        self.body = body
        self.position = 0
        self.kind = self.token = ""
        self.advance()

    def advance(self) -> str:
        passed = self.token
        match = _TOKEN.match(self.body, self.position)
        if not match or not match.lastgroup:
            raise ValueError(f"cannot be read at {self.body[self.position :][:20]!r}")
        self.kind, self.token, self.position = match.lastgroup, match[match.lastgroup], match.end()
        return passed

    def at(self, mark: str) -> bool:
        return (self.kind, self.token) == ("mark", mark)

    def expect(self, mark: str) -> None:
        if not self.at(mark):
            raise ValueError(f"has {self.token[:20]!r} where {mark!r} should be")
        if mark != ";":
            self.advance()

    def instance(self) -> dict[str, list[Value]]:
        if is_complex := self.at("("):
            self.advance()
        records = {}
        while self.kind == "keyword":
            keyword = self.advance().upper()
            records[keyword] = self.aggregate(0)
        if is_complex:
            self.expect(")")
        self.expect(";")
        return records

    def aggregate(self, depth: int) -> list[Value]:
        if depth > MAX_NESTING:
            raise ValueError(f"nests lists more than {MAX_NESTING} deep")
        self.expect("(")
        values: list[Value] = []
        while not self.at(")"):
            if values:
                self.expect(",")
            values.append(self.value(depth))
        self.advance()
        return values

    def value(self, depth: int) -> Value:
        if self.at("("):
            return self.aggregate(depth + 1)
        if (kind := self.kind) == "mark":
            raise ValueError(f"has {self.token!r} where a value should be")
        token = self.advance()
        match kind:
            case "reference":
                return Reference(int(token))
            case "number":
                if not math.isfinite(number := float(token)):
                    raise ValueError(f"holds a number out of range, {token[:20]}")
                return number
            case "string":
                return _ESCAPE.sub(_unescape, token)
            case "word":
                return token.upper()
            case "keyword":
                content = self.aggregate(depth + 1)
                return content[0] if len(content) == 1 else content
        return None


def _unescape(match: re.Match[str]) -> str:
    latin, two_bytes, four_bytes, shifted = match.groups()
    for digits, codec in ((latin, "latin-1"), (two_bytes, "utf-16-be"), (four_bytes, "utf-32-be")):
        if digits:
            return bytes.fromhex(digits).decode(codec, "replace")
    return chr(ord(shifted) + 128) if shifted else match[0][0]
