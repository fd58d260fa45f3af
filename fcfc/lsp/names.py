"""Where each datum letter and name of a feature or a part is defined and used, and renaming one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from fcfc.errors import FcfcError
from fcfc.syntax import tree
from fcfc.syntax.edits import Edit, apply_edits
from fcfc.syntax.parser import parse


class Mention(NamedTuple):
    start: int
    end: int
    name: str
    defines: bool
    datum: bool


def mentions(text: str, spec: tree.Spec) -> list[Mention]:
    """In the order written."""
    defined = {each.label or each.name: bool(each.label) for each in spec.features}
    defined |= {part.name: False for part in spec.parts}
    found = set()
    for node in _nodes(spec):
        if isinstance(node, tree.Feature) and (name := node.label or node.name):
            pattern = r"\s*(?i:[a-z]+\s+)?" if node.label else r"\s*"
            defines, datum = True, bool(node.label)
        elif isinstance(node, tree.Part):
            name, pattern, defines, datum = node.name, r"\w+\s+", True, False
        elif isinstance(node, tree.Reference):
            name, pattern, defines, datum = node.label, "", False, True
        elif isinstance(node, tree.Member):
            name = node.name
            while name not in defined and "." in name:  # `bolts.2` is a mention of `bolts`
                name = name.rpartition(".")[0]
            pattern, defines, datum = "", False, defined.get(name, False)
        else:
            continue
        # In a CAD spelling a letter may stand inside a font code, where it ends a cell.
        for before in (pattern, r".*?(?:%%[vV]|;)"):
            written = re.compile(rf"{before}({re.escape(name)})(?!\w)")
            if match := written.match(text, node.span.start, node.span.end):
                found.add(Mention(*match.span(1), name, defines, datum))
                break
    return sorted(found)


def _nodes(item: object) -> Iterator[tree.Node]:
    if isinstance(item, tree.Node):
        yield item
        item = attrs.astuple(item, recurse=False)
    if type(item) is tuple:
        for each in item:
            yield from _nodes(each)


def rename(text: str, old: Mention, new: str) -> list[Edit]:
    """Refused wherever the spec would then say something else."""
    spec = parse(text)
    found = mentions(text, spec)
    if old.datum and not re.fullmatch(r"([A-Z])\1*", new):
        raise FcfcError("a datum is one capital letter, or the same one repeated")
    if not re.fullmatch(r"\w[\w.-]*", new):
        raise FcfcError("a name is letters, digits, `_`, `.` and `-`")
    if new != old.name and any(each.name == new for each in found):
        raise FcfcError(f"`{new}` is in use")
    for error in spec.errors:
        if re.search(rf"(?:(?<!\w)|%%[vV]){re.escape(old.name)}(?!\w)", error.text):
            raise FcfcError(f"line {error.span.line} does not parse, and may name `{old.name}`")
    edits = [Edit(each.start, each.end, new) for each in found if each.name == old.name]
    wanted = [new if name == old.name else name for name in _names(spec, found)]
    renamed = apply_edits(text, edits)
    after = parse(renamed)
    if _names(after, mentions(renamed, after)) != wanted or after.errors != spec.errors:
        raise FcfcError(
            f"`{new}` would be read as something else, such as a modifier; "
            "part the compartments of its frames with `|` first"
        )
    return edits


def _names(spec: tree.Spec, found: list[Mention]) -> list[str]:
    """The letters in the tree count too, lest one whose place was not found be left behind."""
    letters = [node.label for node in _nodes(spec) if isinstance(node, tree.Reference)]
    return [*(each.name for each in found), *letters]
