"""`slidesq convert`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.formats.writers import FORMATS


@click.command("convert")
@click.argument("file", type=option.FILE)
@option.choice(
    "--to",
    FORMATS,
    "The format. By default the extension .txt, .csv or .scen chooses it, or else it is slidesq.",
)
@option.source
@option.file("--target", "T", "Put this target into the document.")
@option.choice("--part", ("source", "target"), "Write only this configuration.")
@option.output
@option.as_json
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
            {"format": written, "output": output},
            f"wrote {output} in the format {written}",
            as_json,
            output,
        )
