"""Reading a form's fields."""

import re
from collections.abc import Collection
from typing import TypeVar

from attrs import evolve
from flask import abort, request

import fcfc
from fcfc.diagnostics import Diagnostic, errors_among
from fcfc.errors import FcfcError
from fcfc.readers.limits import MAGNITUDE
from fcfc.report.wording import lines_of
from fcfc.standards.editions import ASME_2018, ISO_2021
from fcfc.syntax import tree
from fcfc.web.guards import TEXT_BYTES

Choice = TypeVar("Choice", bound=str)

STANDARDS, UNITS = (ISO_2021.name, ASME_2018.name), ("mm", "in")

_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,15}\.?[0-9]{0,15}|\.[0-9]{1,15})")


class FieldError(FcfcError):
    """The page marks the field of this name."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def text(name: str) -> str:
    """With the line ends that the editor has, and not those that a form is sent with."""
    if len(typed := request.form.get(name, "")) > TEXT_BYTES:
        abort(413)
    return universal_newlines(typed)


def renaming(name: str) -> dict[str, str]:
    """`theirs=ours; theirs=`, as the command's --column and --feature take them."""
    pairs = [pair.rpartition("=") for pair in text(name).split(";") if pair.strip()]
    if not all(sign for _, sign, _ in pairs):
        raise FieldError(name, f"Write the {name} as theirs=ours, with a semicolon between pairs.")
    return {theirs.strip(): ours.strip() for theirs, _, ours in pairs}


def universal_newlines(lines: str) -> str:
    return "\n".join(lines_of(lines))


def choice(name: str, choices: Collection[Choice]) -> Choice:
    """The first choice is the default."""
    return optional_choice(name, choices) or next(iter(choices))


def optional_choice(name: str, choices: Collection[Choice]) -> Choice | None:
    value = request.form.get(name)
    found = next((each for each in choices if each == value), None)
    if value and not found:
        raise FieldError(name, f"{name} must be one of: {', '.join(choices)}.")
    return found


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


def length(name: str, label: str) -> str:
    if not float(typed := number(name, label, signed=False)):
        raise FieldError(name, f"The {label} must be more than 0.")
    return typed


def size(name: str) -> tree.Size:
    """Parsed, so that the field can bring nothing but a size into the spec."""
    match _lone_feature("hole " + text(name).strip()):
        case tree.Feature(sizes=[size]) as feature if (
            feature == tree.Feature(kind="hole", sizes=(size,))
            and size.tolerance
            and size.prefix in ("", "⌀")
            and not (size.role or size.recess or size.nominal.angular)
        ):
            return evolve(size, prefix="⌀")
    message = "Write the size and its limits as 12 +0.2/0, 12 ±0.1, 12.0-12.2 or 12 H7."
    raise FieldError(name, message)


def thread(name: str) -> str:
    """As a feature's text. Parsed, so that the field can bring nothing else into the spec."""
    line = "thread " + " ".join(text(name).split())
    feature = None if ";" in line else _lone_feature(line)
    found = feature and feature.thread
    if feature and found and feature == tree.Feature(kind=feature.kind, thread=found):
        return line
    raise FieldError(name, "Write the thread as M10x1.5-6H or 1/4-20 UNC-2B.")


def _lone_feature(line: str) -> tree.Feature | None:
    parsed = fcfc.parse(line)
    match parsed.statements:
        case [tree.Feature() as feature] if not (parsed.errors or parsed.comments):
            return feature
    return None


def linted(spec: str, feature_field: str, frame_field: str) -> list[Diagnostic]:
    """The findings in a spec made from fields, which ends in a position frame.

    An error is raised instead, against the field that gave its part of the text.
    """
    findings = fcfc.lint(spec)
    for error in errors_among(findings):
        field = frame_field if error.span.start >= spec.rindex("POS") else feature_field
        raise FieldError(field, "; ".join(filter(None, (error.message, error.help))))
    return findings
