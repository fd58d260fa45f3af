"""What is legal, and reads as something that its writer probably did not mean."""

import re
from collections.abc import Iterator

from fcfc.lint.registry import WARNING, Finding, Findings, rule
from fcfc.model.resolved import Spec
from fcfc.syntax import tree

#: `#10-32 UNF-2B`, `#4-40 TAP` and `#6-32`, but not `#1-3 are dowels`.
_NUMBERED_THREAD = (
    r"#\s?(?:[0-68]|1[02])\s*-\s*(?:2[48]|3[26]|4[048]|56|64|72|80)"
    r"(?=\s*(?:$|[;,(↧]|-\s*[123][AB]|(?i:UN[A-Z]{0,3}\b|N[CF]\b|TAP|THR|THD|DEEP|X\s*[0-9.])))"
)
_UNIFIED = r"(?i)[0-9]\s*UN"


@rule("thread-read-as-comment", WARNING)
def thread_read_as_comment(spec: Spec) -> Findings:
    """`#` starts a comment, unless a name, a count or the word `thread` leads up to a thread.

    Wrong: units in
           #10-32 UNF-2B
    Right: units in
           thread #10-32 UNF-2B
    """
    for comment in spec.tree.comments:
        if found := re.match(_NUMBERED_THREAD, comment.text):
            yield Finding(
                comment.span,
                f"`{found[0]}` is read as a comment, so this thread is not inspected",
                f"write `thread #{found[0][1:].lstrip()} …` on a line of its own",
            )


@rule("inches-without-units", WARNING)
def inches_without_units(spec: Spec) -> Findings:
    """With no `units` line a spec is in millimetres, even under an ASME standard.

    The signs of inches are a size or tolerance with no zero before its point, a fraction, and a
    unified thread where nothing is metric.

    Wrong: hole ⌀.250 ±.005
    Right: units in
           hole ⌀.250 ±.005
    """
    if any(line.keyword == "units" for line in spec.tree.settings):
        return
    if habit := min(_inch_habits(spec), default=None):
        message = f"{habit[1]} looks like inches, but with no `units` line the spec is in mm"
        yield Finding(habit[0], message, "add `units in`, or `units mm` if that is meant")


def _inch_habits(spec: Spec) -> Iterator[tuple[tree.Span, str]]:
    numbers = [number for node in spec.tree.features for number in _lengths(node)]
    for number in numbers:
        if re.match(r"[+-]?\.[0-9]{2}", number.text) or "/" in number.text:
            yield number.span, f"`{number.text}`"
    for line in spec.tree.settings:
        if line.keyword == "general" and (
            found := re.search(r"(?:±|\+/?-)\s*\.[0-9]+", line.value)
        ):
            yield line.span, f"`{found[0]}`"
    threads = [node for node in spec.tree.features if node.thread]
    unified = [node for node in threads if re.search(_UNIFIED, node.thread or "")]
    if unified and unified == threads and not _metric(spec, numbers):
        yield unified[0].head, f"`{unified[0].thread}`"


def _lengths(node: tree.Feature) -> Iterator[tree.Number]:
    for size in node.sizes:
        numbers = (size.nominal, *(size.tolerance.numbers if size.tolerance else ()))
        yield from (number for number in numbers if not number.angular)


def _metric(spec: Spec, numbers: list[tree.Number]) -> bool:
    """Inch drawings have no ISO tables, and no zero before a point."""
    zones = [frame.zone.value for frame in spec.frames if frame.zone.value]
    fits = any(size.source == "fit" for feature in spec.features for size in feature.sizes)
    zeros = any(re.match(r"[+-]?0\.", number.text) for number in (*numbers, *zones))
    return bool(spec.general or fits or zeros)
