"""Reading a form's fields."""

import re
from collections.abc import Collection, Iterable

from flask import request

from fcfc.errors import FcfcError
from fcfc.readers.limits import MAGNITUDE

_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,15}\.?[0-9]{0,15}|\.[0-9]{1,15})")


class FieldError(FcfcError):
    """The page marks the field of this name."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def text(name: str) -> str:
    """With the line ends that the editor has, and not those that a form is sent with."""
    return universal_newlines(request.form.get(name, ""))


def universal_newlines(lines: str) -> str:
    return re.sub(r"\r\n?", "\n", lines)


def choice(name: str, choices: Collection[str]) -> str:
    """The first choice is the default."""
    value = request.form.get(name, next(iter(choices)))
    if value not in choices:
        raise FieldError(name, f"{name} must be one of: {', '.join(filter(None, choices))}.")
    return value


def optional_choice(name: str, choices: Iterable[str]) -> str | None:
    return choice(name, ["", *choices]) or None


def number(name: str, label: str, *, default: str | None = None, signed: bool = True) -> str:
    """The digits as typed, but with a decimal point for a comma."""
    typed = text(name).strip().replace(",", ".").replace("−", "-")
    if not typed:
        if default is None:
            raise FieldError(name, f"Enter the {label}.")
        return default
    if not _DECIMAL.fullmatch(typed) or abs(float(typed)) > MAGNITUDE:
        raise FieldError(name, f"The {label} must be a number, such as 0.15.")
    if not signed and float(typed) < 0:
        raise FieldError(name, f"The {label} cannot be negative.")
    return typed.lstrip("+" if signed else "+-").removesuffix(".")
