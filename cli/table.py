"""`slidesq table`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.batch import worker_options
from slidesq.cli.console import answer
from slidesq.cli.generate import given
from slidesq.experiments.table import PUBLISHED, Entry, as_markdown


@click.command("table")
@option.file(
    "--instances", "FOLDER", "Use the paper's own instances from FOLDER, instead of generated ones."
)
@option.choice(
    "--planner planners",
    PUBLISHED,
    "Run only this planner.",
    multiple=True,
    default=tuple(PUBLISHED),
)
@option.numbers("--sizes", "10,32,…", "Use grids of these sizes.  [default: the paper's five]")
@option.number(
    "--count", None, "Use this many instances of each size and density.", least=1, default=10
)
@worker_options
@option.file("-o --output", "FOLDER", "Write the table, the plots and all runs here.")
@option.as_json
def command(as_json: bool, **options: Any) -> None:
    """Rebuild the paper's Table 1, beside the published figures.

    \b
    Example:
      slidesq table --sizes 10 --count 3 -o results
    """
    entries = slidesq.table(**given(options))
    answer({"entries": entries}, as_markdown([Entry(**entry) for entry in entries]), as_json)
