"""The text line by line: what each line becomes, and what is to be said of it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from fcfc.convert import decisions
from fcfc.convert.changes import Change, Meaning
from fcfc.convert.draft import Draft, Rewrite
from fcfc.convert.writer import code_lines, rewritten
from fcfc.model.resolved import Spec
from fcfc.syntax.edits import Edit, apply_edits
from fcfc.syntax.parser import lines

Entry = tuple[int, Meaning, str]


class Converted:
    def __init__(self, text: str, spec: Spec) -> None:
        self.text, self.spec = text, spec
        self._lines = list(lines(text))
        self._before = {n: code for n, (_, code) in code_lines(text, spec.tree).items()}
        self._after: Mapping[int, str] = {}
        self._heading = ""  # a `standard` line for a text that has none
        self._comments: defaultdict[int, str] = defaultdict(str)
        self._entries: list[Entry] = [
            (line, Meaning.NEEDS_DECISION, words) for line, words in decisions.standing(spec.tree)
        ]
        self._standing = {line for line, _, _ in self._entries}

    def write(self, draft: Draft, rewrites: Iterable[Rewrite]) -> None:
        source, touched, entries = self.spec.edition, set(), []
        for rewrite in rewrites:
            for step in rewrite(draft):
                draft.take(step)
                line = step.line or step.node.span.line
                if step.new is not None:
                    touched.add(line)
                elif source == draft.target and line in self._standing:
                    continue  # asked before
                entries.append((line, step.meaning, step.reason))
        self._after = rewritten(draft, touched)
        for entry in dict.fromkeys(entries):
            self._enter(entry)
        named = any(line.keyword == "standard" for line in self.spec.tree.settings)
        by_default = not self.spec.edition_stated and draft.target == source
        if self.spec.tree.statements and not (named or by_default):
            self._heading = f"standard {draft.target.name}"

    def undecided(self, line: int) -> bool:
        return line in self._standing or line in self._comments

    def ask(self, line: int, reason: str) -> None:
        self._enter((line, Meaning.NEEDS_DECISION, reason))

    def _enter(self, entry: Entry) -> None:
        line, meaning, reason = entry
        self._entries.append(entry)
        if meaning is Meaning.NEEDS_DECISION:
            self._comments[line] += decisions.comment(reason)

    def composed(self) -> tuple[str, list[int]]:
        """The new text, and for each of its lines the line that it came from."""
        edits, origins = [], []
        if self._heading:
            top, line_end = self._lines[0][1], re.search(r"\r\n?|\n", self.text)
            edits.append(Edit(top, top, self._heading + (line_end[0] if line_end else "\n")))
            origins.append(1)
        ends = [*(start for _, start, _ in self._lines[1:]), len(self.text)]
        for (number, start, line), end in zip(self._lines, ends, strict=False):
            before = self._before[number]
            new = self._after.get(number, before) + line[len(before) :]
            new += self._comments.get(number, "")
            if before and not new.strip():
                edits.append(Edit(start, end, ""))
                continue
            edits.append(Edit(start, start + len(line), new))
            origins.append(number)
        return apply_edits(self.text, edits), origins

    def changes(self) -> list[Change]:
        reason = "the text names its edition, so that it is never converted twice"
        found = [Change(1, "", self._heading, Meaning.SAME, reason)] if self._heading else []
        for line, meaning, reason in sorted(self._entries, key=lambda entry: entry[0]):
            before, after = self._before[line], self._after.get(line, self._before[line])
            found.append(Change(line, before.strip(), after.strip(), meaning, reason))
        return found
