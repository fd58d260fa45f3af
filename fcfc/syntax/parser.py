"""Text to tree, a line at a time."""

import re
from collections.abc import Iterator

from attrs import evolve
from lark import UnexpectedInput

from fcfc.syntax.features import build_feature
from fcfc.syntax.grammar import parser
from fcfc.syntax.spellings import translate
from fcfc.syntax.tokens import Line, Malformed, tokens_of
from fcfc.syntax.tree import Comment, Feature, Invalid, Setting, Span, Spec

MAX_LINE = 500_000  # characters: room for the largest pattern, point by point

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
#: `#` starts a comment, except as the number of a screw thread.
_COMMENT = re.compile(r"(?i)(\bthread\s+(?=#[0-9]+\s*-)#)|#")
_LABEL = re.compile(r"\s*(?:(?i:datum)\s+(?P<label>[A-Z]+)\b|(?P<name>\w[\w.-]*)\s*:)")


def parse(text: str) -> Spec:
    """The tree of a spec. This never raises: lines that do not parse are in `errors`."""
    statements: list[Setting | Feature] = []
    comments, errors, pasted = [], [], set()
    for number, offset, written in lines(text):
        code = _without_comment(written)
        if len(code) < len(written):
            comment = written[len(code) :].rstrip()
            span = Line(number, offset, None).between(len(code), len(code) + len(comment))
            comments.append(Comment(comment, span=span))
        translated, sources = translate(code[: MAX_LINE + 1])
        if not code.strip() or not (translated.strip() or sources is not None):
            continue
        if sources is not None:
            pasted.add(number)
        line, indented = Line(number, offset, sources), code[0].isspace()
        try:
            statement = _statement(line, translated.rstrip(), indented)
        except Malformed as error:
            errors.append(Invalid(code.rstrip(), str(error), span=error.span))
            statement = _remains(Line(number, offset, None), code)
        above = statements[-1] if statements else None
        if indented and isinstance(above, Feature) and _continues(statement):
            assert isinstance(statement, Feature)
            statements[-1] = evolve(
                above,
                frames=above.frames + statement.frames,
                broken=above.broken or statement.broken,
                span=above.span.to(statement.span),
            )
        else:
            statements.append(statement)
    whole = Span(0, len(text), 1, 1)
    return Spec(tuple(statements), tuple(comments), tuple(errors), frozenset(pasted), span=whole)


def lines(text: str) -> Iterator[tuple[int, int, str]]:
    """Each line's number, offset and text, whichever line ends are used."""
    for number, match in enumerate(_LINE.finditer(text, text.startswith("\ufeff")), start=1):
        if match[0]:
            yield number, match.start(), match[1]


def _without_comment(line: str) -> str:
    if "#" in line:
        for match in _COMMENT.finditer(line):
            if not match[1]:
                return line[: match.start()]
    return line


def _statement(line: Line, text: str, indented: bool) -> Setting | Feature:
    if len(text) > MAX_LINE:
        raise Malformed(line.between(0, 1), f"a line may have at most {MAX_LINE:,} characters")
    if not text:
        raise Malformed(line.between(0, 1), "the frame is empty")
    try:
        parsed = parser().parse(text)
    except UnexpectedInput as error:
        from fcfc.syntax.expected import explain_error

        start, end, message = explain_error(text, error)
        raise Malformed(line.between(start, end), message) from None
    if parsed.data == "setting":
        keyword, value = tokens_of(parsed)
        return Setting(keyword.lower(), " ".join(value.split()), span=line.span(parsed))
    return build_feature(line, parsed, indented)


def _remains(line: Line, code: str) -> Feature:
    """The name on a bad line, so that other lines which refer to it draw no false alarm."""
    span = line.between(len(code) - len(code.lstrip()), len(code.rstrip()))
    match = _LABEL.match(code)
    name, label = match.group("name", "label") if match else (None, None)
    return Feature(name, label, broken=True, head=span, span=span)


def _continues(statement: Setting | Feature) -> bool:
    """Whether an indented line is only frames, for the feature above it."""
    if isinstance(statement, Setting):
        return False
    if statement.broken:
        return not (statement.name or statement.label)
    return bool(statement.frames) and statement.frames[0].starts_line and not statement.sizes
