"""`slidesq shorten`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    answer,
    counted,
    json_option,
    output_option,
    save,
    source_option,
    time_limit_option,
)


@click.command("shorten")
@click.argument("file")
@source_option
@click.option("--in-place", is_flag=True, help="Keep a sequence that is in place so.")
@time_limit_option("Go on improving until S seconds have passed.")
@output_option
@json_option
def command(file: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Find a sequence with the same ends as the legal one in FILE that is no longer.

    \b
    Example:
      slidesq shorten examples/moves.json --source examples/row.txt -o shorter.json
    """
    result = slidesq.shorten(file, **options)
    save(result, output)
    moves, before = len(result.moves or ()), result.meta["shortened_from"]
    bound = result.lower_bound and result.lower_bound["value"]
    text = f"{counted(moves, 'move')} in place of {before:,}, checked"
    if bound is not None:
        text += f"\ncertified lower bound {bound:,}"
    answer({"moves": moves, "before": before, "lower_bound": bound}, text, as_json, output)
