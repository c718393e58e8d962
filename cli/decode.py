"""`slidesq decode`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer


@click.command("decode")
@click.argument("file", type=option.FILE)
@option.file("--source", "S", "Read the instance from the file S, if FILE holds only the moves.")
@option.formula
@option.as_json
def command(file: str, formula: str | None, as_json: bool, **options: Any) -> None:
    """Read an assignment from a solved hardness instance.

    The answer is checked against the formula F. Without --formula it is checked only against the
    formula that FILE itself records.

    \b
    Example:
      slidesq reduce examples/formula.cnf --witness -o hard.json
      slidesq decode hard.json --formula examples/formula.cnf
    """
    assignment = slidesq.decode(file, formula=formula, **options)
    fields = {"assignment": assignment, "formula": "recorded" if formula is None else "given"}
    answer(fields, " ".join(map(str, assignment)), as_json)
