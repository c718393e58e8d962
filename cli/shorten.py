"""`slidesq shorten`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import conclude
from slidesq.model.document import Document
from slidesq.support.messages import counted


@click.command("shorten")
@click.argument("file", type=option.FILE)
@option.source
@option.keep_in_place
@option.time_limit("Return the best plan found in S seconds.")
@option.output
@option.as_json
def command(file: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Shorten the legal moves in FILE, keeping start and end.

    \b
    Example:
      slidesq shorten examples/moves.json --source examples/row.txt -o shorter.json
    """
    conclude(lambda: slidesq.shorten(file, **options), _describe, output, as_json)


def _describe(result: Document) -> tuple[Document, dict[str, Any], str]:
    moves, before = len(result.moves or ()), result.meta["shortened_from"]
    bound = result.lower_bound and result.lower_bound["value"]
    is_in_place = bool(result.lower_bound and result.lower_bound.get("in_place"))
    fields = {"moves": moves, "before": before, "lower_bound": bound}
    fields |= {"in_place_bound": bound} if is_in_place else {}
    text = f"{counted(moves, 'move')} instead of {before:,}, checked"
    if bound is not None:
        text += f"\ncertified lower bound {bound:,}" + " for in-place plans only" * is_in_place
    return result, fields, text
