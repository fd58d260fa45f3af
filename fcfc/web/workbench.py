"""A spec in an editor: its findings, explanation and conversion, and its report on measurements."""

import difflib
from collections.abc import Iterator
from io import BytesIO
from pathlib import PurePosixPath

from flask import Blueprint, Response, abort, jsonify, render_template, send_file

import fcfc
from fcfc.explain.explainer import explain_spec, governing_frames
from fcfc.explain.words import in_units
from fcfc.lint.fixer import fix_text
from fcfc.lint.linter import checked_spec
from fcfc.report.documents import FORMATS_WITH_QIF, render_report
from fcfc.report.documents.html import fragment
from fcfc.report.documents.outline.inspection import findings, record
from fcfc.report.drawing.frames import draw_frame
from fcfc.report.drawing.symbols import icon
from fcfc.report.inspection.summary import inspect
from fcfc.report.spec.findings import tally
from fcfc.standards.characteristics import SPELLING
from fcfc.syntax.tree import Span
from fcfc.web import fields, uploads

views = Blueprint("workbench", __name__, url_prefix="/workbench")

_SHOWN = 200  # findings, and features, that are kept up with the typing
_PALETTE = {
    **{symbol: str(characteristic) for characteristic, (_, symbol) in SPELLING.items()},
    **{"⌀": "diameter", "±": "plus or minus", "°": "degrees", "|": "compartment bar"},
    **{"Ⓜ": "maximum material", "Ⓛ": "least material", "Ⓡ": "reciprocity", "Ⓔ": "envelope"},
    **{"Ⓟ": "projected zone", "Ⓕ": "free state", "Ⓣ": "tangent plane", "Ⓤ": "unequal profile"},
    **{"▷": "translating datum", "⌴": "counterbore", "⌵": "countersink", "↧": "depth"},
}


@views.get("")
def page() -> str:
    return render_template("workbench.html", palette=_PALETTE, icon=icon, editions=uploads.EDITIONS)


@views.post("/open")
def open_spec() -> Response:
    source, measured = uploads.open_spec()
    return jsonify(
        text=fields.universal_newlines(source.text),
        measured=measured,
        html=render_template("opened.html", source=source),
    )


@views.post("/review")
def review() -> Response:
    text = fields.text("text")
    spec, diagnostics = checked_spec(text, standard=uploads.standard(), lenient=True)
    explanation = explain_spec(spec, diagnostics)

    def selection(span: Span) -> tuple[int, ...]:
        """In UTF-16 units, which is how a browser counts."""
        return tuple(len(text[:end].encode("utf-16-le")) // 2 for end in (span.start, span.end))

    return jsonify(
        findings=render_template(
            "findings.html",
            diagnostics=diagnostics,
            tally=tally(diagnostics),
            selection=selection,
            shown=_SHOWN,
            empty=not (spec.features or spec.tree.assembly),
        ),
        html=render_template(
            "explanation.html",
            explanation=explanation,
            spec=spec,
            governing=governing_frames(spec),
            draw_frame=draw_frame,
            in_units=in_units,
            shown=_SHOWN,
        ),
    )


@views.post("/fix")
def fix() -> Response:
    return jsonify(text=fix_text(fields.text("text"), standard=uploads.standard())[0])


@views.post("/convert")
def convert() -> Response:
    text = fields.text("text")
    target = fields.optional_choice("to", uploads.EDITIONS)
    with uploads.naming_lines():
        conversion = fcfc.convert(text, to=target, from_=uploads.standard())
    diff = list(_diff(text, conversion.text))
    html = render_template("conversion.html", conversion=conversion, diff=diff)
    return jsonify(html=html, text=conversion.text)


def _diff(before: str, after: str) -> Iterator[tuple[str, str]]:
    """Lines, each with its sign: `-`, `+`, a space, or `@` between hunks."""
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=1, lineterm="")
    return ((line[0], line[1:]) for line in list(lines)[3:])


@views.post("/check")
def check() -> Response:
    inspection = inspect(*uploads.checked())
    return jsonify(html=fragment([*findings(inspection), *record(inspection)]))


@views.post("/report.<form>")
def download(form: str) -> Response:
    if form not in FORMATS_WITH_QIF:
        abort(404)
    report, inputs, source = uploads.checked()
    content = BytesIO(render_report(form, report, inputs, source))
    name = f"{PurePosixPath(source.name).stem}-report.{form}"
    return send_file(content, as_attachment=True, download_name=name)
