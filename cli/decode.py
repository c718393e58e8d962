"""`slidesq decode`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import FILE, answer, formula_option, json_option


@click.command("decode")
@click.argument("file", type=FILE)
@click.option(
    "--source",
    type=FILE,
    metavar="S",
    help="Read the instance from the file S, if FILE holds only the moves.",
)
@formula_option
@json_option
def command(
    file: str, source: str | None, formula: str | None, as_json: bool, **reading: Any
) -> None:
    """Read an assignment from a solved hardness instance.

    The answer is checked against the formula F. Without --formula it is checked only against the
    formula that FILE itself records.

    \b
    Example:
      slidesq reduce examples/formula.cnf --witness -o hard.json
      slidesq decode hard.json --formula examples/formula.cnf
    """
    assignment = slidesq.decode(file, source=source, formula=formula, **reading)
    fields = {"assignment": assignment, "formula": "recorded" if formula is None else "given"}
    answer(fields, " ".join(map(str, assignment)), as_json)
