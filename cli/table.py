"""`slidesq table`."""

from typing import Any

import click

import slidesq
from slidesq.cli.batch import worker_options
from slidesq.cli.console import FILE, Integers, answer, json_option
from slidesq.cli.generate import given
from slidesq.experiments.table import PUBLISHED, Entry, as_markdown


@click.command("table")
@click.option(
    "--instances",
    type=FILE,
    metavar="FOLDER",
    help="Use the paper's own instances from FOLDER, instead of generated ones.",
)
@click.option(
    "--planner",
    "planners",
    type=click.Choice(tuple(PUBLISHED)),
    multiple=True,
    default=tuple(PUBLISHED),
    help="Run only this planner.",
)
@click.option(
    "--sizes",
    type=Integers(),
    metavar="10,32,…",
    help="Use grids of these sizes.  [default: the paper's five]",
)
@click.option(
    "--count",
    type=click.IntRange(1),
    default=10,
    show_default=True,
    help="Use this many instances of each size and density.",
)
@worker_options
@click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="FOLDER",
    help="Write the table, the plots and all runs here.",
)
@json_option
def command(as_json: bool, **options: Any) -> None:
    """Rebuild the paper's Table 1, beside the published figures.

    \b
    Example:
      slidesq table --sizes 10 --count 3 -o results
    """
    entries = slidesq.table(**given(options))
    answer({"entries": entries}, as_markdown([Entry(**entry) for entry in entries]), as_json)
