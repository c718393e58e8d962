"""`slidesq optimum`."""

import os
from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import conclude
from slidesq.cli.exit_codes import GAVE_UP, NO
from slidesq.commands.optimum import DEFAULT_MEMORY, METHODS
from slidesq.support.messages import outcome

_EXIT_CODES = {"optimal": 0, "exceeds": NO, "gave-up": GAVE_UP}


@click.command("optimum")
@click.argument("source", type=option.FILE)
@click.argument("target", required=False, type=option.FILE)
@option.choice(
    "--method",
    METHODS,
    "How to search: by A*, breadth first, or with a SAT solver.",
    default="auto",
)
@option.align
@option.number("--max-moves", "K", "Look only for plans of at most K moves.")
@option.time_limit("Give up after S seconds.")
@option.memory_limit("Give up when the search needs more memory.", DEFAULT_MEMORY)
@option.flag("--in-place", "Count only plans that are in place.")
@option.flag("--no-proof", "Skip the proof, so that the lower bound is not checked.")
@option.flag("--cross-check", "Have every method that applies find the answer too.")
@option.written(
    "--dimacs", "FILE", "Also write a SAT formula that asks for a plan within --max-moves."
)
@option.output
@option.as_json
def command(
    source: str, target: str | None, output: str | None, as_json: bool, **options: Any
) -> int:
    """Find the fewest moves from SOURCE to TARGET, with a proof.

    The answer is "optimal" (exit code 0), "exceeds" if no plan is within --max-moves (1), or "gave
    up" at a limit (3). In each case -o writes the best plan found, if there is one, and the proof
    of the best lower bound. `slidesq verify` can check that file.

    \b
    Example:
      slidesq optimum examples/row.txt examples/column.txt --cross-check
    """
    dimacs = options["dimacs"]
    if output and dimacs and os.path.realpath(output) == os.path.realpath(dimacs):
        raise click.UsageError("-o and --dimacs name the same file")
    result = conclude(
        lambda: slidesq.optimum(source, target, **options),
        lambda found: (found.document, found.to_json(), outcome(found)),
        output,
        as_json,
        gives_way=dimacs == "-",
    )
    return GAVE_UP if "gave-up" in result.cross_check.values() else _EXIT_CODES[result.status]
