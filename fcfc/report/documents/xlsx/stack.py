"""A stack-up as a workbook, with every figure as a number."""

from io import BytesIO
from itertools import pairwise

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.formatting.rule import DataBarRule

from fcfc.report.documents import blocks
from fcfc.report.documents.xlsx.sheets import Value, add_table, new_workbook
from fcfc.report.drawing.scene import BLUE, RED
from fcfc.report.stack.words import Words, has_spread, title_of
from fcfc.report.wording import visible
from fcfc.stack.results import GapResult, Stack

#: Each column of Results, and the field of a mate or a gap that fills it.
_FIGURES = {
    **{"Lower limit": "lower", "Upper limit": "upper", "Nominal": "nominal"},
    **{"Least": "least", "Greatest": "greatest"},
    **{"Least with form": "least_with_form", "Greatest with form": "greatest_with_form"},
    **{"RSS least": "rss_least", "RSS greatest": "rss_greatest"},
    **{"Mean": "mean", "Sigma": "sigma", "Share outside": "outside"},
}


def stack_workbook(stack: Stack, document: blocks.Document) -> bytes:
    book, words = new_workbook(), Words(stack)
    _results(book, words)
    _contributors(book, words)
    if stack.gaps:
        steps = [(title_of(gap), name) for gap in stack.gaps for name in gap.loop]
        add_table(book, "Loops", {"Item": 24, "Runs through": 40}, steps)
        _distributions(book, stack)
    add_table(book, "Record", {"Item": 30, "Statement": 110}, _record(document))
    book.save(file := BytesIO())
    return file.getvalue()


def _number(value: float) -> float:
    return round(float(value), 6) + 0.0


def _results(book: Workbook, words: Words) -> None:
    rows: list[list[Value]] = []
    for item in words.items:
        headline = words.headline(item)
        row: list[Value] = [headline.title, headline.verdict, headline.must_be]
        for name in _FIGURES.values():
            if (value := getattr(item, name, None)) is not None:
                row.append(float(value) if name == "outside" else _number(value))
            else:
                worst = hasattr(item, name) and name.startswith(("least", "greatest"))
                row.append("unbounded" if worst else None)
        rows.append([*row, words.stack.units, " ".join(words.conclusions(item))])
    columns = {"Item": 24, "Verdict": 9, "Must be": 14} | dict.fromkeys(_FIGURES, 11)
    add_table(book, "Results", columns | {"Units": 7, "Comments": 60}, rows)


def _contributors(book: Workbook, words: Words) -> None:
    columns = {"Item": 24, "Feature": 22, "Requirement": 36, "From": 12, "At": 18}
    columns |= dict.fromkeys(("Width", "Sensitivity", "Effect", "Share", "Share of variance"), 14)
    rows: list[list[Value]] = [
        [
            title_of(item),
            *words.origin(row),
            *map(_number, (row.tolerance, row.sensitivity, row.effect, row.share, row.rss_share)),
        ]
        for item in words.items
        for row in item.contributors
    ]
    sheet = add_table(book, "Contributors", columns, rows)
    if rows:
        shares = f"I2:J{len(rows) + 1}"
        bars = DataBarRule("num", 0, "num", 1, BLUE[1:])  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(shares, bars)
        for line in sheet[shares]:
            for cell in line:
                cell.number_format = "0%"


def _distributions(book: Workbook, stack: Stack) -> None:
    """Each gap's bins, then two rows for each limit, from which its chart draws a line."""
    rows: list[list[Value]] = []
    charts: list[tuple[GapResult, list[tuple[int, int, str]]]] = []
    for gap in stack.gaps:
        if not (gap.histogram and has_spread(gap)):
            continue
        edges, counts = gap.histogram
        middles = [(left + right) / 2 for left, right in pairwise(edges)]
        lines = [("bin", BLUE, list(zip(middles, counts, strict=True)))]
        for what, limit in (("lower limit", gap.lower), ("upper limit", gap.upper)):
            lines += [] if limit is None else [(what, RED, [(limit, 0), (limit, max(counts))])]
        charts.append((gap, []))
        for what, colour, points in lines:
            charts[-1][1].append((len(rows) + 2, len(rows) + 1 + len(points), colour))
            rows += [[title_of(gap), what, _number(x), float(y)] for x, y in points]
    columns = {"Item": 24, "Point": 12, "Value": 12, "Trials": 12}
    sheet = add_table(book, "Distributions", columns, rows)
    for gap, spans in charts:
        chart = ScatterChart()
        chart.title, chart.legend = visible(title_of(gap)), None
        chart.x_axis.delete = chart.y_axis.delete = False
        for first, last, colour in spans:
            x, y = (Reference(sheet, column, first, column, last) for column in (3, 4))
            series = Series(y, x)
            series.graphicalProperties.line.solidFill, series.smooth = colour[1:], False
            series.marker.symbol = "none"
            chart.series.append(series)
        sheet.add_chart(chart, f"F{spans[0][0]}")


def _record(document: blocks.Document) -> list[tuple[str, str]]:
    """The verdict, the facts at the head, and the lists: notes, method and each file's text."""
    rows: list[tuple[str, str]] = []
    heading = ""
    for block in document.blocks:
        match block:
            case blocks.Banner(verdict, text):
                rows.append(("Verdict", f"{verdict.upper()}. {text}"))
            case blocks.Heading(text):
                heading = text
            case blocks.Facts(pairs) if not heading:
                rows += pairs
            case blocks.Bullets(texts) | blocks.Listing(texts):
                rows += [(heading, text) for text in texts]
    return rows
