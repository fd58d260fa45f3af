"""What the linter says of a spec."""

from collections.abc import Iterable
from enum import StrEnum

from attrs import field, frozen

from fcfc.errors import FcfcError
from fcfc.syntax.edits import Edit
from fcfc.syntax.tree import Span


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@frozen
class Diagnostic:
    file: str
    span: Span
    rule: str
    severity: Severity
    message: str
    reference: str
    help: str | None = None  # the way out
    fix: tuple[Edit, ...] = field(default=(), repr=False)  # only where it keeps the meaning

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column

    def __str__(self) -> str:
        return (
            f"{self.file}:{self.line}:{self.column}: {self.severity}[{self.rule}]: {self.message}"
        )


def errors_among(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    return [each for each in diagnostics if each.severity is Severity.ERROR]


class SpecError(FcfcError):
    """A spec has errors, so nothing can be worked out from it."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    @property
    def errors(self) -> list[Diagnostic]:
        return errors_among(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))
