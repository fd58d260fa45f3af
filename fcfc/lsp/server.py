"""The requests that the server answers."""

import asyncio
from collections.abc import Callable

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from fcfc.errors import FcfcError
from fcfc.lsp import findings, names
from fcfc.lsp.completion import completions
from fcfc.lsp.document import Document, Settings
from fcfc.lsp.hover import hover
from fcfc.syntax.formatter import format_text
from fcfc.version import __version__

_PAUSE = 0.05  # seconds without a keystroke before a spec is linted
_Place = types.DefinitionParams | types.ReferenceParams


class Server(LanguageServer):
    def __init__(self, settings: Callable[[str], Settings], fallback: Settings) -> None:
        """`settings` gives those of a path; `fallback` serves where they cannot be read."""
        super().__init__("fcfc", __version__, types.TextDocumentSyncKind.Full)
        self._settings, self._fallback = settings, fallback
        self._complaints: set[str] = set()
        self.documents: dict[str, Document] = {}

    def read(self, uri: str) -> Document:
        """Take the editor's text, and the configuration as it now is."""
        held = self.workspace.get_text_document(uri)
        try:
            settings = self._settings(held.path)
        except FcfcError as error:
            settings = self._fallback
            if str(error) not in self._complaints:
                self._complaints.add(str(error))
                self.warn(str(error))
        self.documents[uri] = Document(held.source, held.path, settings, held.position_codec)
        return self.documents[uri]

    def document(self, named: types.TextDocumentIdentifier) -> Document:
        if named.uri not in self.documents:
            raise _refusal(f"{named.uri} is not open")
        return self.documents[named.uri]

    def publish(self, uri: str) -> None:
        document, version = self.documents[uri], self.workspace.get_text_document(uri).version
        found = [findings.diagnostic(document, each) for each in document.findings]
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))

    def warn(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def report_server_error(self, error: Exception, source: object) -> None:
        if not isinstance(error, JsonRpcException):  # that went back as the answer
            self.warn(f"fcfc: internal error: {error!r}")


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)


def _opened(ls: Server, params: types.DidOpenTextDocumentParams) -> None:
    ls.read(params.text_document.uri)
    ls.publish(params.text_document.uri)


def _changed(ls: Server, params: types.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    document = ls.read(uri)
    asyncio.get_running_loop().call_later(
        _PAUSE, lambda: ls.publish(uri) if ls.documents.get(uri) is document else None
    )


def _closed(ls: Server, params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    ls.documents.pop(uri, None)
    ls.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def _actions(ls: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    return list(findings.actions(ls.document(params.text_document), params))


def _hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    document, able = ls.document(params.text_document), ls.client_capabilities.text_document
    formats = (able.hover.content_format or ()) if able and able.hover else ()
    return hover(document, document.offset(params.position), types.MarkupKind.Markdown in formats)


def _format(ls: Server, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    """As `fcfc fmt`, it leaves alone a spec with a line that does not parse."""
    document = ls.document(params.text_document)
    try:
        if not document.tree.errors:
            return document.becoming(format_text(document.text, document.settings.style))
    except FcfcError as error:
        ls.warn(str(error))
    return []


def _complete(ls: Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    document = ls.document(params.text_document)
    return completions(document, document.offset(params.position))


def _locations(ls: Server, params: _Place, definitions: bool, uses: bool) -> list[types.Location]:
    document = ls.document(params.text_document)
    under = document.mention_at(params.position)
    return [
        types.Location(params.text_document.uri, document.range(each.start, each.end))
        for each in document.mentions
        if under and each.name == under.name and (definitions if each.defines else uses)
    ]


def _definition(ls: Server, params: types.DefinitionParams) -> list[types.Location] | None:
    return _locations(ls, params, definitions=True, uses=False) or None


def _references(ls: Server, params: types.ReferenceParams) -> list[types.Location]:
    return _locations(ls, params, definitions=params.context.include_declaration, uses=True)


def _renamable(ls: Server, params: types.PrepareRenameParams) -> types.Range | None:
    document = ls.document(params.text_document)
    under = document.mention_at(params.position)
    return document.range(under.start, under.end) if under else None


def _rename(ls: Server, params: types.RenameParams) -> types.WorkspaceEdit | None:
    document = ls.document(params.text_document)
    if not (under := document.mention_at(params.position)):
        return None
    try:
        edits = names.rename(document.text, under, params.new_name)
    except FcfcError as error:
        raise _refusal(f"not renamed: {error}") from None
    return types.WorkspaceEdit({params.text_document.uri: document.edits(edits)})


def language_server(settings: Callable[[str], Settings], fallback: Settings) -> Server:
    server = Server(settings, fallback)
    kinds = types.CodeActionOptions([findings.QUICK_FIX, findings.FIX_ALL])
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, kinds)(_actions)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(_format)
    server.feature(types.TEXT_DOCUMENT_COMPLETION)(_complete)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(types.TEXT_DOCUMENT_REFERENCES)(_references)
    server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)(_renamable)
    server.feature(types.TEXT_DOCUMENT_RENAME)(_rename)
    return server
