"""The report for print. Its fonts are embedded, and it needs no browser or system library."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import pairwise
from threading import Lock
from typing import Any, Literal, assert_never

from attrs import evolve
from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Spacer

from fcfc.check.results import Verdict
from fcfc.report.documents import blocks
from fcfc.report.documents.pdf.scenes import Picture, draw_text
from fcfc.report.documents.pdf.text import BOLD, REGULAR, Typesetter
from fcfc.report.drawing.charts import WIDTH
from fcfc.report.drawing.fonts import text_width
from fcfc.report.drawing.scene import AMBER, INK, MUTED, RULE, WASH, Figure, Scene, Text
from fcfc.report.drawing.verdicts import COLOURS, TINTS, badge, sign
from fcfc.report.wording import visible
from fcfc.syntax.wording import shortened
from fcfc.version import __version__

_MARGIN = 38.0
_WIDTH = A4[0] - 2 * _MARGIN
_FRAME_PADDING = 6  # which SimpleDocTemplate adds within its margins
_TALLEST = 600  # a paragraph, if all its letters were the widest
_ONE_AT_A_TIME = Lock()  # ReportLab's fonts are global, and read from while subsetting

_Command = tuple[Any, ...]  # of a table's style
_ALL = ((0, 0), (-1, -1))


def _style(
    size: float, colour: str = INK, font: str = REGULAR, align: Literal[0, 2] = 0, **more: Any
) -> ParagraphStyle:
    shared = {"fontName": font, "bulletFontName": REGULAR, "textColor": HexColor(colour), **more}
    return ParagraphStyle("", fontSize=size, leading=size * 1.32, alignment=align, **shared)


_BODY, _SMALL = _style(8.5), _style(7.2, MUTED)
_CELLS = {"text": _style(8), "number": _style(8, align=2), "code": _style(7.2)}
_DENSE = _CELLS | {"text": _style(7), "number": _style(7, align=2)}


def typeset(document: blocks.Document) -> bytes:
    with _ONE_AT_A_TIME:
        return _Printer().print(document)


class _Printer:
    def __init__(self) -> None:
        self._type = Typesetter()

    def print(self, content: blocks.Document) -> bytes:
        name, verdict = content.name, content.verdict
        footer = (
            f"{shortened(name, 60)} · {verdict.upper()} · "
            f"{content.written:%Y-%m-%d %H:%M} UTC · fcfc {__version__}"
        )
        story = [self._text(content.title, _style(16, font=BOLD, spaceAfter=8))]
        story += self._all(content.blocks)
        if self._type.substituted:
            note = "A character that this file's fonts lack is given as its code point, [U+…]."
            story.append(self._text(note, _style(7.2, MUTED, spaceBefore=10)))
        side = _MARGIN - _FRAME_PADDING
        document = platypus.SimpleDocTemplate(
            file := BytesIO(),
            pagesize=A4,
            title=visible(f"{content.title}: {name}"),
            author="",
            subject=verdict.upper(),
            creator=f"fcfc {__version__}",
            initialFontName=REGULAR,
            lang="en",
            leftMargin=side,
            rightMargin=side,
            topMargin=side,
            bottomMargin=46,
        )
        document.build(story, canvasmaker=_with_footer(footer, self._type))
        return file.getvalue()

    def _text(
        self,
        text: str,
        style: ParagraphStyle = _BODY,
        width: float = 400,
        bullet: str | None = None,
    ) -> Flowable:
        """Cut short where it might fill a page at this width, since a cell cannot be divided."""
        limit = int(width * _TALLEST / (1.32 * style.fontSize**2))
        return Paragraph(self._type.markup(text, limit), style, bulletText=bullet)

    def _all(self, content: Sequence[blocks.Block]) -> list[Flowable]:
        """A title goes to the next page unless a fair part of what it heads can follow it."""
        story: list[Flowable] = []
        content = [b for b in content if not isinstance(b, blocks.Section) or b.printed]
        for index, block in enumerate(content):
            if isinstance(block, blocks.Heading | blocks.Section):
                ahead = (
                    b for b in content[index:] if not isinstance(b, blocks.Heading | blocks.Prose)
                )
                heading = 70 * isinstance(block, blocks.Heading)
                story.append(CondPageBreak(heading + _room_for(next(ahead, None))))
            story += self._block(block)
        return story

    def _block(self, block: blocks.Block) -> Iterator[Flowable]:
        match block:
            case blocks.Banner():
                yield from (self._banner(block), Spacer(0, 8))
            case blocks.Heading(text):
                yield self._text(text, _style(11, font=BOLD, spaceBefore=14, spaceAfter=5))
            case blocks.Prose(text, "warning"):
                tint = ("BACKGROUND", *_ALL, HexColor(TINTS[AMBER]))
                yield from (_grid([[self._text(text)]], [_WIDTH], [tint], 5), Spacer(0, 6))
            case blocks.Prose(text):
                yield self._text(text, _style(7.5, MUTED, spaceBefore=4, spaceAfter=4))
            case blocks.Facts(pairs):
                rows = [[self._text(k, _style(8.5, MUTED)), self._text(v)] for k, v in pairs]
                yield _grid(rows, [95, _WIDTH - 95], [("VALIGN", *_ALL, "TOP")], 1)
            case blocks.Table():
                yield from (self._table(block), Spacer(0, 5))
            case blocks.Figures(figures):
                for first in range(0, len(figures), 2):
                    yield from (Spacer(0, 8), self._figures(figures[first : first + 2]))
            case blocks.Bullets(texts):
                style = _style(8.5, leftIndent=10, spaceBefore=3, bulletFontSize=8.5)
                yield from (self._text(text, style, bullet="•") for text in texts)
            case blocks.Listing(lines):
                yield from self._listing(lines)
            case blocks.Signatures():
                yield self._signatures(block)
            case blocks.Section():
                yield from (Spacer(0, 10), self._title(block), Spacer(0, 2))
                yield from self._all(block.blocks)
            case _:
                assert_never(block)

    def _banner(self, banner: blocks.Banner) -> Flowable:
        colour, word = COLOURS[banner.verdict], banner.verdict.upper()
        cells = [
            Picture(badge(banner.verdict, 24), self._type),
            self._text(word, _style(19, colour, BOLD)),
            self._text(banner.text, _style(10), 100),
        ]
        width = text_width(word, 21) + 22
        frame = [("BACKGROUND", *_ALL, HexColor(TINTS[colour])), ("BOX", *_ALL, 0.8, colour)]
        return _grid([cells], [40, width, _WIDTH - 40 - width], frame, 8)

    def _title(self, section: blocks.Section) -> Flowable:
        cells = [self._text(section.title, _style(10, font=BOLD)), self._verdict(section.verdict)]
        width = min(text_width(section.title, 11) + 16, _WIDTH - 80)
        return _grid([cells], [width, _WIDTH - width], [], 2)

    def _verdict(self, verdict: Verdict) -> Flowable:
        word = Text((11, 7.8), verdict.upper(), 7.5, COLOURS[verdict])
        width = 11 + text_width(word.text, word.size)
        return Picture(Scene(width, 10, [*sign(verdict, (4, 5), 8), word], ""), self._type)

    def _cell(self, cell: blocks.Cell, column: blocks.Column, dense: bool) -> Flowable:
        if isinstance(cell, Verdict):
            return self._verdict(cell)
        if isinstance(cell, Scene):
            return Picture(cell, self._type)
        return self._text(
            cell if isinstance(cell, str) else cell.text,
            (_DENSE if dense else _CELLS)[column.kind],
            column.share * 0.8,
        )

    def _header(self, column: blocks.Column) -> Flowable:
        """It may be a part's name. It heads every page, so must leave room for the tallest row."""
        style = _style(7, MUTED, BOLD, 2 if column.kind == "number" else 0)
        return self._text(column.title, style, column.share * 0.2)

    def _table(self, table: blocks.Table) -> Flowable:
        columns = table.columns
        rows: list[list[Flowable | str]] = [[self._header(column) for column in columns]]
        commands: list[_Command] = [("BACKGROUND", (0, 0), (-1, 0), HexColor(WASH))]
        for row in table.rows:
            at = len(rows)
            rows.append(
                [self._cell(*pair, table.dense) for pair in zip(row.cells, columns, strict=True)]
            )
            if row.continues:
                commands.append(("TOPPADDING", (0, at), (-1, at), 0))
            else:
                commands.append(("LINEABOVE", (0, at), (-1, at), 0.4, HexColor(RULE)))
            for below, note in enumerate(row.notes, at + 1):
                rows.append(["", "", self._text(note, _SMALL), *[""] * (len(columns) - 3)])
                commands.append(("SPAN", (2, below), (-1, below)))
                commands.append(("TOPPADDING", (0, below), (-1, below), 0))
        for index, (left, right) in enumerate(pairwise(columns), 1):
            if left.kind == "number" and right.kind != "number":  # or they would touch
                commands.append(("LEFTPADDING", (index, 0), (index, -1), 5))
        commands.append(("LINEBELOW", (0, -1), (-1, -1), 0.4, HexColor(RULE)))
        total = sum(column.share for column in columns)
        widths = [_WIDTH * column.share / total for column in columns]
        return _grid(rows, widths, commands, 1.3 if table.dense else 2, header=1)

    def _figures(self, pair: Sequence[Figure]) -> Flowable:
        cells: list[Any] = [
            [
                self._text(figure.title, _style(8, font=BOLD, spaceAfter=4), 40),
                Picture(figure.scene, self._type),
                self._text(figure.caption, _SMALL),
            ]
            for figure in pair
        ]
        cells.insert(1, "")
        widths = [WIDTH, _WIDTH - 2 * WIDTH, WIDTH][: len(cells)]
        return _grid([cells], widths, [("VALIGN", *_ALL, "TOP")], 0)

    def _listing(self, lines: Sequence[str]) -> Iterator[Flowable]:
        for number, line in enumerate(lines, 1):
            indent = 26 + 3 * min(len(line) - len(line.lstrip()), 8)
            style = _style(8, leftIndent=indent, bulletFontSize=7, bulletColor=HexColor(MUTED))
            yield self._text(line.strip() or "\N{NO-BREAK SPACE}", style, bullet=str(number))

    def _signatures(self, block: blocks.Signatures) -> Flowable:
        lines = [self._text(block.statement, _style(9, font=BOLD, spaceBefore=18))]
        rules = [("LINEABOVE", (column, 0), (column, 0), 0.6, INK) for column in (0, 2, 4)]
        for role in block.roles:
            cells = [
                self._text(text, _SMALL) for text in (f"{role} by", "", "Signature", "", "Date")
            ]
            lines += [Spacer(0, 34), _grid([cells], [195, 14, 195, 14, _WIDTH - 418], rules, 1)]
        return platypus.KeepTogether(lines)


def _room_for(block: blocks.Block | None) -> float:
    match block:
        case blocks.Figures(figures):
            return max(figure.scene.height for figure in figures[:2]) + 30
        case blocks.Section():
            return 110
    return 30


def _grid(
    rows: Sequence[list[Any]],
    widths: Sequence[float],
    commands: Sequence[_Command],
    padding: float,
    header: int = 0,
) -> Flowable:
    style: list[_Command] = [("VALIGN", *_ALL, "MIDDLE"), ("FONTNAME", *_ALL, REGULAR)]
    style += [(f"{side}PADDING", *_ALL, padding) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    style += [("LEADING", *_ALL, 1), *commands]
    return platypus.LongTable(rows, widths, style=style, repeatRows=header, hAlign="LEFT")


def _with_footer(words: str, typesetter: Typesetter) -> type[Canvas]:
    """A canvas whose pages refer to their footers, which are drawn once the total is known."""

    class Footed(Canvas):
        def showPage(self) -> None:
            self.doForm(f"footer{self.getPageNumber()}")
            super().showPage()

        def save(self) -> None:
            total = self.getPageNumber() - 1
            left = Text((_MARGIN, -28), words, 7, MUTED, width=_WIDTH - 70)
            for page in range(1, total + 1):
                right = evolve(left, at=(_MARGIN + _WIDTH, -28), anchor="end")
                self.beginForm(f"footer{page}")
                draw_text(self, left, typesetter)
                draw_text(self, evolve(right, text=f"Page {page} of {total}"), typesetter)
                self.endForm()
            super().save()

    return Footed
