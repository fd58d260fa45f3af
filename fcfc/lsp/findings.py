"""Findings as an editor's diagnostics, and their fixes as code actions."""

from collections.abc import Iterator

from lsprotocol import types

from fcfc.diagnostics import Diagnostic, Severity
from fcfc.lint.fixer import fix_text, keeps_meaning
from fcfc.lsp.document import Document

QUICK_FIX, FIX_ALL = types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.NOTE: types.DiagnosticSeverity.Information,
}


def diagnostic(document: Document, found: Diagnostic) -> types.Diagnostic:
    return types.Diagnostic(
        document.range(found.span.start, found.span.end),
        "\n".join(filter(None, [found.message, found.help])),
        _SEVERITIES[found.severity],
        code=found.rule,
        source="fcfc",
    )


def actions(document: Document, asked: types.CodeActionParams) -> Iterator[types.CodeAction]:
    """The fixes of the lines asked about. That of the whole file only where it is wanted."""

    def change(edits: list[types.TextEdit]) -> types.WorkspaceEdit:
        return types.WorkspaceEdit({asked.text_document.uri: edits})

    only, offered = asked.context.only, False
    fixable = document.findings if not only or QUICK_FIX in only else []
    for found in fixable:
        start, end = document.line_at(found.span.start)
        near = asked.range.start.line < found.line <= asked.range.end.line + 1
        if near and found.fix and keeps_meaning(found, start, document.text[start:end]):
            offered = True
            yield types.CodeAction(
                f"Fix {found.rule}: {found.help or found.message}",
                QUICK_FIX,
                [diagnostic(document, found)],
                is_preferred=True,
                edit=change(document.edits(found.fix)),
            )
    wanted = (FIX_ALL in only or types.CodeActionKind.Source in only) if only else offered
    if wanted:
        standard, select, ignore, _ = document.settings
        text, count = fix_text(document.text, standard=standard, select=select, ignore=ignore)
        if count:
            edit = change(document.becoming(text))
            yield types.CodeAction("Apply every fix in this file", FIX_ALL, edit=edit)
