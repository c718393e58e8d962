"""`slidesq decode`."""

import click

import slidesq
from slidesq.cli.console import FILE, answer, json_option


@click.command("decode")
@click.argument("file", type=FILE)
@click.option("--source", type=FILE, metavar="S", help="The instance, if FILE has the moves alone.")
@json_option
def command(file: str, source: str | None, as_json: bool) -> None:
    """Read a satisfying assignment off the moves of a hardness instance.

    \b
    Example:
      slidesq reduce examples/formula.cnf --witness -o hard.json
      slidesq decode hard.json
    """
    assignment = slidesq.decode(file, source=source)
    answer({"assignment": assignment}, " ".join(map(str, assignment)), as_json)
