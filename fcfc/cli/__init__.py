"""The `fcfc` command: thin shells over the public API, one module each."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

import click

from fcfc.errors import FcfcError
from fcfc.version import __version__

#: Each module has a `command`, and is imported only when it runs.
_MODULES = {
    "lint": "lint",
    "fmt": "fmt",
    "explain": "explain",
    "check": "check",
    "stack": "stack",
    "convert": "convert",
    "import": "importing",
    "export": "export",
    "rules": "rules",
    "serve": "serve",
    "lsp": "lsp",
}
FAILED, COULD_NOT_RUN, MUST_LOOK = 1, 2, 3  # exit statuses, which `command` explains
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports those signals


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        found: click.Command = import_module(f"fcfc.cli.{_MODULES[cmd_name]}").command
        return found

    def invoke(self, ctx: click.Context) -> object:
        """Run a command. Left to click, Ctrl-C and a closed pipe would exit 1: "a part fails"."""
        if os.environ.get("NO_COLOR"):
            ctx.color = False
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(_PIPE_CLOSED)
        except (FcfcError, OSError) as error:
            click.echo(f"fcfc: {error}", err=True)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:
            if os.environ.get("FCFC_DEBUG"):
                raise
            click.echo(f"fcfc: internal error: {error!r}. FCFC_DEBUG=1 shows where.", err=True)
        ctx.exit(COULD_NOT_RUN)


@click.group(cls=_Commands, name="fcfc", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="fcfc %(version)s")
def command() -> None:
    """The feature control frame compiler: lint, convert and check GD&T.

    \b
    Exit status:
      0  no lint error; all parts pass; converted
      1  a lint error; a part, a mate or a gap fails; fmt --check would change something
      2  could not run
      3  nothing fails, but a person must look
    """


def main() -> None:
    # A command makes many objects and next to no cycles. Collecting is a quarter of a short run.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    # The matrices here are tiny, and threads that spin waiting for them only slow the rest.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # drawing symbols are in no legacy code page
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    command()
