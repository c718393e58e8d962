"""`slidesq schedule`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, save
from slidesq.support.messages import counted


@click.command("schedule")
@click.argument("file", type=option.FILE)
@option.source
@option.keep_in_place
@option.output
@option.as_json
def command(file: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Group the legal moves in FILE into few parallel steps.

    \b
    Example:
      slidesq plan examples/spiral.txt examples/comb.txt -o plan.json
      slidesq schedule plan.json -o steps.json
    """
    result = slidesq.schedule(file, **options)
    save(result, output)
    moves, steps = len(result.moves or ()), result.steps or ()
    fields = {"moves": moves, "steps": len(steps), "widest": max(steps, default=0)}
    text = f"{counted(moves, 'move')} in {counted(len(steps), 'step')}, checked"
    if steps:
        text += f"; the largest step has {counted(max(steps), 'move')}"
    answer(fields, text, as_json, output)
