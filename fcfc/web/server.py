"""Serves the application on the loopback interface, and nowhere else."""

import errno
import os
import socket

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from fcfc.errors import FcfcError
from fcfc.web.app import create_app

LOOPBACK = "127.0.0.1"


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Every keystroke is a request, so none is logged."""


def listen(port: int) -> BaseWSGIServer:
    """A server that has yet to be told to `serve_forever`. Port 0 is any free one."""
    try:  # bound here, because Werkzeug would print its own message and exit with 1
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or errno.EINVAL).lower()
        raise FcfcError(
            f"cannot listen on port {port}: {cause}; `--port 0` picks a free one"
        ) from None
    with listener:
        return make_server(
            LOOPBACK,
            listener.getsockname()[1],
            create_app(),
            threaded=True,
            request_handler=_Quiet,
            fd=listener.fileno(),
        )
