"""Opens the parts of an assembly, and says which of them cannot be used."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Protocol

from attrs import evolve

from fcfc.diagnostics import Diagnostic, errors_among
from fcfc.errors import FcfcError
from fcfc.model.assemble import Opened, assemble
from fcfc.model.assembly import Assembly
from fcfc.model.resolved import Problem, Spec
from fcfc.syntax import tree
from fcfc.syntax.parser import parse
from fcfc.syntax.wording import counted


class Read(Protocol):
    @property
    def text(self) -> str: ...
    @property
    def omitted(self) -> tuple[str, ...]: ...
    @property
    def remarks(self) -> tuple[str, ...]: ...


#: Reads a spec by its path. Without one, no file is touched.
Opener = Callable[[str], Read]
#: The resolved spec and the findings of a text, given with its file's name.
Linter = Callable[[str, str], tuple[Spec, list[Diagnostic]]]


def assembled(own: Opened, opener: Opener | None, lint: Linter) -> tuple[Assembly, list[Problem]]:
    """Each file is read once, however many parts it serves."""
    if opener is None:
        return assemble(own, {})
    opened, problems = {}, []
    notes: list[str] = []
    firsts = {node.file: node for node in reversed(own.spec.tree.parts)}
    for node in sorted(firsts.values(), key=lambda node: node.span):
        path = _beside(own.file, node)
        try:
            read = opener(path)
            opened[node.file] = part = _usable(path, read.text, own.file, opener, lint)
        except FcfcError as error:
            problems.append(Problem("part-unusable", node.span, str(error)))
        else:
            notes += _notes(part, read, own.spec)
    assembly, unresolved = assemble(own, opened)
    return evolve(assembly, notes=tuple(notes)), problems + unresolved


def _beside(file: str, node: tree.Part) -> str:
    return os.path.join(os.path.dirname(file), node.file)


def _usable(path: str, text: str, including: str, opener: Opener, lint: Linter) -> Opened:
    spec, diagnostics = lint(text, path)
    if spec.tree.parts:
        if os.path.realpath(path) == os.path.realpath(including):
            raise FcfcError(f"{path} includes itself")
        if os.path.realpath(including) in _included(path, opener):
            raise FcfcError(f"{including} includes itself, through {path}")
        raise FcfcError(f"{path} is an assembly, which cannot be a part; list its parts here")
    if errors := errors_among(diagnostics):
        first = f"line {errors[0].line}: {errors[0].message} [{errors[0].rule}]"
        raise FcfcError(f"{path} has {counted(len(errors), 'error')}; {first}")
    return Opened(spec, path, text)


def _included(path: str, opener: Opener) -> set[str]:
    """Every file that this one includes, at any depth."""
    seen, waiting = set(), [path]
    while waiting:
        if (real := os.path.realpath(file := waiting.pop().replace("\0", ""))) not in seen:
            seen.add(real)
            with suppress(FcfcError):
                waiting += [_beside(file, node) for node in parse(opener(file).text).parts]
    return seen


def _notes(part: Opened, read: Read, assembly: Spec) -> Iterator[str]:
    yield from (r if r.startswith(part.file) else f"{part.file}: {r}" for r in read.remarks)
    yield from (f"{part.file}: not carried over: {what}" for what in read.omitted)
    if part.spec.tree.assembly:
        yield f"the gaps of {part.file} are left out; `fcfc stack` on that file works them out"
    if assembly.edition_stated and not part.spec.edition_stated:
        yield f"{part.file} has no `standard` line, so it is read by {part.spec.edition.name}"
    stated = any(line.keyword == "units" for line in assembly.tree.settings)
    if part.spec.units != assembly.units and not stated:
        yield (
            f"{part.file} is in inches, but the assembly has no `units` line, "
            "so its places, bolts, limits and results are in millimetres"
        )
