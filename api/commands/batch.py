"""`slidesq batch`."""

import os
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from slidesq.commands import tasks as known
from slidesq.commands.arguments import allowance_of
from slidesq.experiments.ledger import Ledger, printable
from slidesq.experiments.pool import perform_locally
from slidesq.experiments.runs import COLUMNS, Key, Row, Run
from slidesq.formats.streams import FilePath, require_writable
from slidesq.model import rows
from slidesq.model.document import ALIGNMENTS
from slidesq.model.errors import InputError
from slidesq.model.progress import report


def batch(
    files: Iterable[FilePath] = (),
    *,
    tasks: str | Iterable[str] = ("auto",),
    family: str | None = None,
    sizes: int | Iterable[int] = (),
    count: int = 1,
    output: FilePath | None = None,
    align: str = "given",
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Run each task on each instance, and return a row for each run, in that order.

    The instances are `files` and folders, and `count` members of a `family` for each of its `sizes`,
    with its `options`. Rows are appended to `output` as they finish, and those that are there already
    are not run again. `time_limit` is for one run. They go to `jobs` processes, or a Dask `scheduler`.
    """
    files = [files] if isinstance(files, str | os.PathLike) else list(files)
    tasks = [tasks] if isinstance(tasks, str) else list(tasks)
    sizes = list(sizes) if isinstance(sizes, Iterable) else [sizes]
    if bool(family) != bool(sizes) or (options and not family):
        raise InputError("a family needs its sizes, and sizes and options need a family")
    if not files and not family:
        raise InputError("a batch needs files or a family")

    def instances() -> Iterator[known.Instance]:
        yield from known.from_files(files, output)
        if family:
            yield from known.from_family(family, sizes, rows.count(count, "count"), options)

    work = ((instance, task) for instance in instances() for task in tasks)
    for task in tasks:
        rows.choice(task, "a task", known.TASKS)
    return run_all(work, output, align, time_limit, jobs, scheduler)


def run_all(
    work: Iterable[tuple[known.Instance, str]],
    output: FilePath | None,
    align: str = "given",
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> list[Row]:
    rows.choice(align, "align", ALIGNMENTS)
    allowance_of(time_limit)
    if output is not None:
        require_writable(output)
    ledger = None if output is None else Ledger(output)
    finished = {_key(row): row for row in ledger.earlier} if ledger else {}
    settings = f"align={align}" + ("" if time_limit is None else f" time-limit={time_limit:g}")
    order: dict[Key, None] = {}

    def runs() -> Iterator[Run]:
        for (name, make, stamp), task in work:
            key = printable(name), task, f"{settings} {stamp}".strip()
            is_new, order[key] = key not in order, None
            if is_new and key not in finished:
                yield Run(key, partial(known.work, make, task, align, time_limit), time_limit)

    with closing(_performed(runs(), jobs, scheduler)) as results:
        for row in results:
            row["message"] = row["message"] and printable(row["message"])
            finished[_key(row)] = row
            if ledger:
                ledger.append(row)
            report("runs finished", len(finished))
    return [finished[key] for key in order]


def _performed(
    runs: Iterator[Run], jobs: int | None, scheduler: str | None
) -> Generator[Row, None, None]:
    if scheduler is not None:
        from slidesq.experiments.cluster import perform_on_cluster

        yield from perform_on_cluster(runs, scheduler)
    else:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        yield from perform_locally(runs, rows.count(jobs or cores or 1, "jobs"))


def _key(row: Row) -> Key:
    instance, task, settings = (str(row[name]) for name in COLUMNS[:3])
    return instance, task, settings
