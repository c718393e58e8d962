"""`slidesq census`."""

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.formats.files import write_lines
from slidesq.support.messages import counted


@click.command("census")
@option.number("--size", "N", "The number of squares in each shape.", least=1, required=True)
@option.output
@option.as_json
def command(size: int, output: str | None, as_json: bool) -> None:
    """Find the fewest moves between every two polyominoes of one size.

    The target may lie at any translation. -o writes the pairs that need the most moves, as one
    document per line, each with a plan and its proof.

    \b
    Example:
      slidesq census --size 5 -o furthest.jsonl
    """
    found = slidesq.census(size)
    if output is not None:
        write_lines(found.furthest, output)
    mean = sum(distance * count for distance, count in enumerate(found.pairs)) / found.shapes**2
    lines = [
        f"{counted(found.shapes, 'shape')} of {counted(size, 'square')}: "
        f"a pair needs at most {found.diameter} moves (the diameter), and {mean:.2f} on average",
        f"{'moves':>8}{'ordered pairs':>18}",
        *(f"{distance:>8}{count:>18,}" for distance, count in enumerate(found.pairs)),
        f"{counted(len(found.furthest), 'pair')} at the diameter, each with a checked proof",
    ]
    answer(found.to_json(), "\n".join(lines), as_json, output)
