"""`slidesq batch`."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, nullcontext
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from slidesq.commands.batch import instances
from slidesq.commands.batch.tasks import Settings, Task, fill_in, tasks_of
from slidesq.experiments.ledger import opened, printable
from slidesq.experiments.pool import perform_locally
from slidesq.experiments.runs import UNFINISHED, Key, Row, Run, key_of
from slidesq.formats.files import Reading
from slidesq.formats.streams.io import FilePath, require_writable
from slidesq.model import validation
from slidesq.model.configuration import Cells
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.errors import InputError
from slidesq.model.progress import report, unreported
from slidesq.model.stopping import checkpoint
from slidesq.support.inputs import Given, limits_of

Item = TypeVar("Item")
Planner = Callable[[Document], object]


def batch(
    files: FilePath | Document | Iterable[Given] = (),
    *,
    tasks: str | Planner | Iterable[str | Planner] = ("auto",),
    family: str | None = None,
    sizes: int | Iterable[int] = (),
    count: int = 1,
    output: FilePath | None = None,
    align: str = "given",
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
    cover: bool = False,
    **options: Any,
) -> list[dict[str, Any]]:
    """Run each task on each instance, and return one row for each run, in that order.

    The instances come from `files`, which may also hold folders and documents, and from a `family`,
    which gives `count` members for each of its `sizes`, made with its `options`. A task is the name
    of a built-in task, or your own planner as a callable or as "module:function". Your planner gets
    a Document, and returns moves, a Document or a Simulation.

    The runs go to `jobs` processes, or to a Dask `scheduler`, and each has the `time_limit`. Rows
    are appended to `output` as they finish, and a row that is already there is not run again. With
    `retry`, earlier rows count whatever their time limit was, but rows that were killed or timed
    out are run again and replaced.
    """
    is_one = isinstance(files, str | os.PathLike | Cells) or not isinstance(files, Iterable)
    given: list[Any] = [files] if is_one else list(files)  # type: ignore[arg-type]
    sizes = list(sizes) if isinstance(sizes, Iterable) else [sizes]
    if bool(family) != bool(sizes) or (options and not family):
        raise InputError("a family needs its sizes, and sizes and options need a family")
    if not given and not family:
        raise InputError("a batch needs files or a family")
    members = (
        list(instances.members_of(family, sizes, validation.count(count, "count"), options))
        if family
        else []
    )
    reading = Reading(text_as, ignore_fixed, in_turn, cubes, to_be_judged=True, any_target=True)
    sources: list[Iterable[instances.Instance]] = []
    size = sum(map(instances.count_of, members))
    for number, each in enumerate(given, 1):
        if isinstance(each, str | os.PathLike):
            names = list(instances.files_in([each], output))
            sources += (instances.from_file(name, reading) for name in names)
            size += sum(instances.count_in_file(name, reading) for name in names)
        else:
            sources.append([instances.from_value(number, each, reading)])
            size += 1
    chosen = tasks_of(
        tasks if isinstance(tasks, Iterable) and not isinstance(tasks, str) else [tasks]
    )
    every = chain(*sources, *map(instances.from_member, members))
    work = ((instance, task) for instance in every for task in chosen)
    settings = Settings(align, time_limit, bool(cover))
    return run_all(work, size * len(chosen), output, settings, jobs, scheduler, retry)


def run_all(
    work: Iterable[tuple[instances.Instance, Task]],
    total: int,
    output: FilePath | None,
    settings: Settings,
    jobs: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
) -> list[Row]:
    """Do the work that `output` has no row for yet. `total` is its length, for reporting progress."""
    validation.choice(settings.align, "align", ALIGNMENTS)
    limits_of(settings.time_limit)
    if output is not None:
        require_writable(output)
    token = os.urandom(8).hex()
    with nullcontext() if output is None else opened(output) as ledger:
        earlier: dict[Key, list[Row]] = defaultdict(list)
        for key, row in ledger.rows.items() if ledger else ():
            earlier[_timeless(key) if retry else key].append(row)
        results: dict[Key, Row | None] = {}
        replaced: dict[Key, list[Key]] = {}
        done = 0

        def runs() -> Iterator[Run]:
            nonlocal done
            for (name, make, stamp), task in _without_reports(work):
                label, code = (
                    (task, "") if isinstance(task, str) else (task.name, f" code={task.stamp}")
                )
                key = printable(name), printable(label), f"{settings} {stamp}".strip() + code
                old = earlier.get(_timeless(key) if retry else key, [])
                kept = [row for row in old if not (retry and row["status"] in UNFINISHED)]
                if key in results or kept:
                    results.setdefault(key, kept[-1] if kept else None)
                    done += 1
                    tick()
                else:
                    results[key], replaced[key] = None, list(map(key_of, old))
                    run = Run(key, partial(fill_in, make, task, settings), settings.time_limit)
                    if (
                        task == "optimum"
                    ):  # it watches the limit itself, and returns its best so far
                        run = replace(run, grace=1.0)
                    yield (
                        run
                        if isinstance(task, str)
                        else replace(run, owner=token, prepare=task.load)
                    )

        def tick() -> None:
            report("runs finished", done, total)
            checkpoint()

        with closing(_performed(runs(), jobs, scheduler, tick)) as performed:
            for row in performed:
                row["message"] = row["message"] and printable(row["message"])
                results[key_of(row)], done = row, done + 1
                if ledger:
                    ledger.append(row, replaced.pop(key_of(row)))
                tick()
    return [row for row in results.values() if row is not None]


def _timeless(key: Key) -> Key:
    return key[0], key[1], re.sub(r" time-limit=\S+", "", key[2])


def _without_reports(items: Iterable[Item]) -> Iterator[Item]:
    """Yield the items, and hide the progress of reading them behind the progress of the batch."""
    iterator = iter(items)
    while True:
        with unreported():
            item = next(iterator, None)
        if item is None:
            return
        yield item


def _performed(
    runs: Iterator[Run], jobs: int | None, scheduler: str | None, tick: Callable[[], None]
) -> Generator[Row, None, None]:
    if scheduler is not None:
        from slidesq.experiments.cluster import perform_on_cluster

        yield from perform_on_cluster(runs, scheduler, tick)
    else:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        yield from perform_locally(runs, validation.count(jobs or cores or 1, "jobs"), tick)
