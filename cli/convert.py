"""`slidesq convert`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import FILE, answer, json_option, output_option, source_option
from slidesq.formats.writers import FORMATS


@click.command("convert")
@click.argument("file", type=FILE)
@click.option(
    "--to",
    type=click.Choice(FORMATS),
    help="The format. By default the extension .txt, .csv or .scen chooses it, or else it is slidesq.",
)
@source_option
@click.option("--target", type=FILE, metavar="T", help="Put this target into the document.")
@click.option(
    "--part", type=click.Choice(("source", "target")), help="Write only this configuration."
)
@output_option
@json_option
def command(file: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Write FILE in another format, to -o or to standard output.

    \b
    Examples:
      slidesq convert examples/moves.json --source examples/row.txt -o moves.scen
      slidesq convert examples/comb.txt --to pathfinder -o comb.json
    """
    if output is None and as_json:
        raise click.UsageError("--json needs -o, as both would want standard output")
    written = slidesq.convert(file, output or "-", **options)
    if output not in (None, "-"):
        answer(
            {"format": written, "output": output}, f"wrote {output} as {written}", as_json, output
        )
