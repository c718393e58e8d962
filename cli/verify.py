"""`slidesq verify`."""

from textwrap import indent
from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.support.messages import approval
from slidesq.verify.verdict import Failure

_SIGNS = {
    "*": "A * is another {noun} that moves in the same step.",
    "@": "An @ is a fixed {noun}.",
}


@click.command("verify")
@click.argument("file", type=option.FILE)
@option.source
@option.file("--target", "T", "Also check that the moves end at the configuration in the file T.")
@option.flag("--cover", "Allow T to have fewer squares, and check that the moves fill it.")
@option.align
@option.flag(
    "--in-place", "Check that at most one square at a time leaves the boxes of source and target."
)
@option.number("--max-moves", "K", "Check that there are at most K moves.")
@option.flag("--reference", "Use the plain, slow checkers.")
@option.time_limit("Give up after S seconds.")
@option.memory_limit("Give up on a proof that needs more memory.  [default: all available]")
@option.as_json
def command(file: str, as_json: bool, **options: Any) -> int:
    """Check the moves in FILE, and its other claims.

    The other claims are the target, the budget, fixed squares, parallel steps and a lower bound.
    The exit code is 0 if the moves are legal and all claims hold, and otherwise 1.

    \b
    Example:
      slidesq verify examples/moves.json --source examples/row.txt --in-place
    """
    verdict = slidesq.check(file, **options)
    text = _rejection(verdict.error, verdict.dimension) if verdict.error else approval(verdict)
    answer(verdict.to_json(), text, as_json)
    return 0 if verdict.valid else 1


def _rejection(error: Failure, dimension: int) -> str:
    noun = "cube" if dimension == 3 else "square"
    lines = [f"INVALID ({error.reason}): {error.message}"]
    if error.picture:
        lines += ["", indent(error.picture, "  "), ""]
        lines += [
            "  The move starts at A or a, and ends at B or b.",
            f"  Capital letters and # are {noun}s; small letters and dots are empty cells.",
        ]
        if error.reason == "collision":
            lines.append(
                "  The other move goes from c to d. A cell that both use has the first move's letter."
            )
        lines += [
            f"  {words.format(noun=noun)}"
            for sign, words in _SIGNS.items()
            if sign in error.picture
        ]
    return "\n".join(lines)
