"""`slidesq verify`."""

from textwrap import indent
from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    FILE,
    align_option,
    answer,
    json_option,
    memory_limit_option,
    source_option,
    time_limit_option,
)
from slidesq.support.messages import approval
from slidesq.verify.verdict import Failure

_SIGNS = {
    "*": "A * moves in the same step.",
    "@": "An @ is fixed.",
}


@click.command("verify")
@click.argument("file", type=FILE)
@source_option
@click.option(
    "--target", type=FILE, metavar="T", help="The moves must also end at this configuration."
)
@click.option("--cover", is_flag=True, help="T may have fewer squares; the moves must fill it.")
@align_option
@click.option("--in-place", is_flag=True, help="The moves must be in place.")
@click.option("--max-moves", type=click.IntRange(0), metavar="K", help="At most K moves.")
@click.option("--reference", is_flag=True, help="Use the plain, slow checkers.")
@time_limit_option("Give up after S seconds.")
@memory_limit_option("Give up on a proof that needs more.  [default: what is at hand]")
@json_option
def command(file: str, as_json: bool, **options: Any) -> int:
    """Judge every move and every claim in FILE.

    \b
    Example:
      slidesq verify examples/moves.json --source examples/row.txt --in-place
    """
    verdict = slidesq.check(file, **options)
    text = _rejection(verdict.error) if verdict.error else approval(verdict)
    answer(verdict.to_json(), text, as_json)
    return 0 if verdict.valid else 1


def _rejection(error: Failure) -> str:
    lines = [f"INVALID ({error.reason}): {error.message}"]
    if error.picture:
        lines += ["", indent(error.picture, "  "), ""]
        lines += ["  The move goes from a to b. A capital letter is a full cell, like #."]
        if error.reason == "collision":
            lines.append(
                "  The other goes from c to d; a cell of both has the first move's letter."
            )
        lines += [f"  {words}" for sign, words in _SIGNS.items() if sign in error.picture]
    return "\n".join(lines)
