"""`fcfc serve`."""

import click


@click.command("serve", short_help="Serve the calculator and the workbench on this machine.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8692,
    show_default=True,
    help="0 picks a free one.",
)
@click.option("--open", "browse", is_flag=True, help="Open the page in the default browser.")
def command(port: int, browse: bool) -> None:
    """Serve a position calculator and a workbench for specs and measurements, until Ctrl-C.

    The page can be reached from this machine only. Its address goes to standard output.
    """
    from fcfc.web.server import LOOPBACK, listen

    server = listen(port)
    url = f"http://{LOOPBACK}:{server.port}/"
    click.echo(url)
    click.echo("Open that address in a browser. Ctrl-C stops the server.", err=True)
    if browse:
        click.launch(url)
    server.serve_forever()
