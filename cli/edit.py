"""`slidesq edit`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, note


@click.command("edit")
@click.argument("file", type=option.FILE, required=False)
@option.value(
    "--port",
    "P",
    "Listen on this port; 0 is any free port.",
    type=click.IntRange(0, 65535),
    default=0,
)
@option.flag("--no-browser", "Print the page's address, and do not open a browser.")
@option.as_json
def command(file: str | None, as_json: bool, **options: Any) -> None:
    """Draw shapes, move squares and run the planners in your browser.

    FILE is opened if it exists, and the page can save to it. The editor runs until you press
    Ctrl-C.

    \b
    Example:
      slidesq edit examples/wall.txt
    """

    def announce(address: str) -> None:
        answer({"address": address}, address, as_json)
        note("the editor is at that address; Ctrl-C stops it")

    slidesq.edit(file, announce=announce, **options)
