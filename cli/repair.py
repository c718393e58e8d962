"""`slidesq repair`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, save
from slidesq.support.messages import counted

_MOST_LISTED = 20
_WORDS = {
    "dropped-middle": "dropped {cell}, the middle of a convex transition",
    "dropped-unreachable": "dropped {cell}, which cannot be reached",
    "dropped-train": "dropped the closed train through {cell}, which changes nothing",
    "joined": "reached {cell} by a shortest legal walk of {moves}",
}


@click.command("repair")
@click.argument("file", type=option.FILE)
@option.source
@option.file(
    "--target", "T", "Check that the repaired moves end at the configuration in the file T."
)
@option.output
@option.as_json
def command(file: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Replace the illegal moves in FILE by legal ones.

    \b
    Example:
      slidesq repair examples/broken.json --source examples/row.txt -o repaired.json
    """
    result = slidesq.repair(file, **options)
    save(result, output)
    record, moves = result.meta["repair"], len(result.moves or ())
    changes = record["changes"]
    tally = counted(len(changes), "change")
    lines = [f"{counted(moves, 'legal move')} from {record['before']:,} given, with {tally}"]
    for change in changes[:_MOST_LISTED]:
        details = {"cell": tuple(change["cell"]), "moves": counted(change.get("moves", 0), "move")}
        lines.append(f"  move {change['move']:,}: " + _WORDS[change["change"]].format(**details))
    if len(changes) > _MOST_LISTED:
        lines.append(f"  and {len(changes) - _MOST_LISTED:,} more; --json lists them all")
    answer({"moves": moves, **record}, "\n".join(lines), as_json, output)
