"""`slidesq batch`."""

from collections import Counter
from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, note
from slidesq.cli.exit_codes import FAULT
from slidesq.cli.generate import family_options, given
from slidesq.commands.batch.tasks import TASKS
from slidesq.commands.generate import FAMILIES
from slidesq.experiments.runs import UNFINISHED
from slidesq.support.messages import counted


def worker_options(function: option.Function) -> option.Function:
    jobs = option.value(
        "--jobs",
        None,
        "Use this many processes.  [default: one per core]",
        type=click.IntRange(1, 4096),
    )
    scheduler = option.value(
        "--scheduler", "ADDRESS", "Run on the Dask cluster whose scheduler has this address."
    )
    return jobs(scheduler(function))


@click.command("batch")
@click.argument("files", nargs=-1, type=option.FILE)
@option.value(
    "--task tasks",
    "TASK",
    f"One of {', '.join(TASKS)}, or your own planner as MODULE:FUNCTION. It may be repeated.",
    shell_complete=lambda _, __, start: [task for task in TASKS if task.startswith(start)],
    multiple=True,
    default=("auto",),
)
@option.choice(
    "--family",
    [name for name in FAMILIES if name != "formula"],
    "Generate instances from this family.",
)
@option.numbers("--sizes --size", "10,32,…", "Generate instances of these sizes.")
@option.number("--count", None, "Generate this many of each size, with successive seeds.", least=1)
@family_options
@option.flag("--cover", "Let the built-in planners fill targets that have fewer squares.")
@option.align
@option.time_limit("Stop each run after S seconds.")
@option.flag(
    "--retry", "Repeat only the runs that were killed or timed out, even with another --time-limit."
)
@worker_options
@option.written(
    "-o --output", "FILE", "Append the rows to FILE, as CSV, or as JSON Lines if it ends in .jsonl."
)
@option.as_json
def command(files: tuple[str, ...], output: str | None, as_json: bool, **options: Any) -> int:
    """Run tasks on many instances, and write one row for each run.

    The instances come from FILES, from folders, or from a family. Rows are appended as they finish,
    and the same command resumes an interrupted batch. A failed run affects only its own row. It
    changes the exit code only if it shows a fault of slidesq.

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
            f"{counted(left, 'run')} killed or timed out: to repeat only those, run the same command "
            "with --retry, and perhaps a longer --time-limit"
        )
    return FAULT if "fault" in statuses else 0
