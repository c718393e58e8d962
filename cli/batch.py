"""`slidesq batch`."""

from collections import Counter
from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    FILE,
    Function,
    Integers,
    align_option,
    answer,
    checked_output,
    json_option,
    note,
    time_limit_option,
)
from slidesq.cli.exit_codes import FAULT
from slidesq.cli.generate import family_options, given
from slidesq.commands.batch.tasks import TASKS
from slidesq.commands.generate import FAMILIES
from slidesq.experiments.runs import UNFINISHED
from slidesq.support.messages import counted


def worker_options(function: Function) -> Function:
    jobs = click.option(
        "--jobs", type=click.IntRange(1, 4096), help="Processes.  [default: all cores]"
    )
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
    return jobs(scheduler(function))


@click.command("batch")
@click.argument("files", nargs=-1, type=FILE)
@click.option(
    "--task",
    "tasks",
    metavar="TASK",
    shell_complete=lambda _, __, start: [task for task in TASKS if task.startswith(start)],
    multiple=True,
    default=("auto",),
    show_default=True,
    help=f"One of {', '.join(TASKS)}; or your own planner, as MODULE:FUNCTION. Repeat it for several.",
)
@click.option("--family", type=click.Choice([name for name in FAMILIES if name != "formula"]))
@click.option(
    "--sizes", "--size", type=Integers(), metavar="10,32,…", help="Of the family's members."
)
@click.option("--count", type=click.IntRange(1), help="Members of each size, by successive seeds.")
@family_options
@click.option("--cover", is_flag=True, help="Our planners fill targets that have fewer squares.")
@align_option
@time_limit_option("For each run.")
@click.option(
    "--retry",
    is_flag=True,
    help="Run again what was killed or timed out, also under another --time-limit.",
)
@worker_options
@click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="FILE",
    callback=checked_output,
    help="CSV, or JSON Lines for .jsonl.",
)
@json_option
def command(files: tuple[str, ...], output: str | None, as_json: bool, **options: Any) -> int:
    """Run tasks over FILES, folders or a family, with one row for each run.

    Rows are appended as they finish; the same command resumes an interrupted batch. A failed run
    costs its own row and does not change the exit code, unless it is a fault of the program.

    \b
    Example:
      slidesq batch --family random --sizes 8,10 --count 2 --pair --task direct --task bound -o runs.csv
    """
    output = output or (None if as_json else "-")
    rows = slidesq.batch(files, output=output, **given(options))
    statuses = dict(sorted(Counter(row["status"] for row in rows).items()))
    text = f"{counted(len(rows), 'run')}: " + ", ".join(
        f"{n:,} {name}" for name, n in statuses.items()
    )
    fields = {"runs": len(rows), "statuses": statuses} | ({} if output else {"rows": rows})
    answer(fields, text, as_json, output)
    if output not in (None, "-") and (left := sum(statuses.get(name, 0) for name in UNFINISHED)):
        note(
            f"{counted(left, 'run')} killed or timed out: the same command with --retry, "
            "and a longer --time-limit if need be, runs just those again"
        )
    return FAULT if "fault" in statuses else 0
