"""Text to tree, a line at a time."""

import re
from collections.abc import Iterator

from attrs import evolve
from lark import UnexpectedInput

from fcfc.syntax.builders.features import build_feature
from fcfc.syntax.builders.frames import build_frames
from fcfc.syntax.builders.tokens import Line, Malformed, Parsed, subtrees, tokens_of
from fcfc.syntax.collector import collector_paused
from fcfc.syntax.grammar import parser
from fcfc.syntax.spellings import translate
from fcfc.syntax.tree import Comment, Feature, Invalid, Setting, Span, Spec, Statement

MAX_LINE = 500_000  # characters: room for the largest pattern, point by point

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
#: `#` starts a comment, except in parentheses or quotes and as the number of a screw thread.
_COMMENT = r"""(?ix) ( \([^()]*+\)
                     | \bthread\s++(?:"[^"]*+"|\#(?=[0-9]++\s*+-))
                     | (?:^|[;:])\s*+"[^"]*+"
                     | (?:[x×:,]|\b(?:thru|all|deep|dp|tap|holes)|↧\s*+[0-9.]++)[\s,]*+
                       \#(?=[0-9]++\s*+-\s*+[0-9]++\s*+(?:UN|THRU|TAP|↧|x\s|-[23][AB])) ) | \#"""
#: What a bad line defines, even where `datum` is misspelt or its letter is small.
_LABEL = r"\s*+(?:(?i:d[a-z]{2,5})\s++(?P<label>[A-Z]++\b|[a-z](?=:))|(?P<name>\w[\w.-]*+)\s*+:)"


@collector_paused()
def parse(text: str) -> Spec:
    """The tree of a spec. This never raises: lines that do not parse are in `errors`."""
    groups: list[list[Feature]] = []  # each feature, then its indented lines
    statements: list[Statement] = []
    comments, errors, pasted = [], [], set()
    above: Feature | None = None
    margin = 0  # the indentation of `above`
    for number, offset, written in lines(text):
        place, code = Line(number, offset, None), _without_comment(written)
        if comment := written[len(code) :].rstrip():
            comments.append(Comment(comment, span=place.between(len(code), len(written.rstrip()))))
        translated, sources = translate(code) if len(code) <= MAX_LINE else (code, None)
        if sources is not None:
            pasted.add(number)
        elif not translated.strip():
            continue
        indent = len(code) - len(code.lstrip())
        # Frames that stand alone, all at one margin, are a list and not one feature's.
        owner = above if indent > margin or (indent and not _only_frames(above)) else None
        try:
            statement = _statement(
                Line(number, offset, sources), translated, code, owner is not None
            )
            if owner and indent > margin and isinstance(statement, Feature):
                statement = _as_continuation(statement, owner)
        except Malformed as error:
            errors.append(Invalid(code.rstrip(), str(error), span=error.span))
            statement = _remains(place, code)
        if not isinstance(statement, Feature):
            statements.append(statement)
            above = None
        elif owner and _continues(statement):
            groups[-1].append(statement)
        else:
            groups.append([statement])
            above, margin = statement, indent
    statements += map(_joined, groups)
    statements.sort(key=lambda statement: statement.span.start)
    whole = Span(0, len(text), 1, 1)
    return Spec(tuple(statements), tuple(comments), tuple(errors), frozenset(pasted), span=whole)


def lines(text: str) -> Iterator[tuple[int, int, str]]:
    """Each line's number, offset and text, whichever line ends are used."""
    for number, match in enumerate(_LINE.finditer(text, text.startswith("\ufeff")), start=1):
        if match[0]:
            yield number, match.start(), match[1]


def _without_comment(line: str) -> str:
    if "#" in line:
        for match in re.finditer(_COMMENT, line):
            if not match[1]:
                return line[: match.start()]
    return line


def _statement(line: Line, text: str, written: str, indented: bool) -> Statement:
    if len(text) > MAX_LINE:
        raise Malformed(line.between(0, 1), f"a line may have at most {MAX_LINE:,} characters")
    if not (text := text.rstrip()):
        raise Malformed(line.between(0, 1), "the frame is empty")
    try:
        parsed = parser().parse(text)
    except UnexpectedInput as error:
        from fcfc.syntax.expected import explain_error

        start, end, message = explain_error(text, error)
        raise Malformed(line.between(start, end), message) from None
    if parsed.data == "setting":
        return _setting(line, text, parsed)
    if parsed.data == "feature":
        return build_feature(line, parsed, indented)
    from fcfc.syntax.builders.assemblies import BUILDERS

    return BUILDERS[parsed.data](line, parsed, written)


def _setting(line: Line, text: str, parsed: Parsed) -> Setting:
    keyword, first, *_ = tokens = tokens_of(parsed)
    value, sizes = " ".join(text[first.start_pos :].split()), None
    value = re.sub("(?<=[0-9])deg(?![A-Za-z])", "°", value.replace("+/-", "±"))
    if first.type == "ISO_22081":
        sizes = str(tokens[-1]) if tokens[-1].type == "GENERAL_SIZES" else ""
    runs = subtrees(parsed, "frames")
    frames = tuple(frame for run in runs for frame in build_frames(line, run, False))
    return Setting(keyword.lower(), value, frames, sizes, span=line.span(parsed))


def _remains(line: Line, code: str) -> Feature:
    """The name on a bad line, so that other lines which refer to it draw no false alarm."""
    span = line.between(len(code) - len(code.lstrip()), len(code.rstrip()))
    match = re.match(_LABEL, code)
    name, label = match.group("name", "label") if match else (None, None)
    if label and not re.match(r"(?i)\s*(?:datum\b|\w+\s+\w+\s*:)", code):
        label = None
    return Feature(name, label and label.upper(), broken=True, head=span, span=span)


def _only_frames(feature: Feature | None) -> bool:
    return feature is not None and feature.head.start == feature.head.end and not feature.sizes


def _as_continuation(line: Feature, above: Feature) -> Feature:
    """An indented line that was meant for the feature above must not pass as one of its own."""
    if line.name or line.label or line.kind or _only_frames(line) or above.broken:
        return line
    if line.frames and evolve(line, count=None, frames=()) == Feature():
        if line.count != (above.count or len(above.at) or 1):
            raise Malformed(line.head, "this count is not that of the feature above")
        first, *others = line.frames
        frames = (evolve(first, starts_line=True), *others)
        return Feature(frames=frames, head=line.head._replace(end=line.head.start), span=line.span)
    message = "an indented line holds only frames; sizes and geometry go on the feature's own line"
    raise Malformed(line.sizes[0].span if line.sizes else line.head, message)


def _continues(line: Feature) -> bool:
    """Whether an indented line is only frames, for the feature above it."""
    return not (line.name or line.label) if line.broken else _only_frames(line)


def _joined(group: list[Feature]) -> Feature:
    if len(group) == 1:
        return group[0]
    return evolve(
        group[0],
        frames=tuple(frame for line in group for frame in line.frames),
        demands=tuple(demand for line in group for demand in line.demands),
        broken=any(line.broken for line in group),
        span=group[0].span.to(group[-1].span),
    )
