"""The tasks that a batch can run on an instance, and the rows that they fill in."""

import reprlib
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import slidesq
from slidesq.commands.batch.instances import Maker
from slidesq.commands.batch.own_planner import loadable, run_planner
from slidesq.experiments.runs import Row
from slidesq.experiments.shipping import Shipment, by_name, by_value
from slidesq.model.document import Document
from slidesq.model.errors import InputError, TimeLimitError
from slidesq.model.moves import Moves

TASKS = (
    "auto",
    "direct",
    "gather-compact",
    "boundary-walk",
    "verify",
    "bound",
    "optimum",
    "schedule",
)

Task = str | Shipment  # one of `TASKS`, or a user's planner


class Settings(NamedTuple):
    """The options that all runs of a batch share."""

    align: str = "given"
    time_limit: float | None = None
    cover: bool = False

    def __str__(self) -> str:
        limit = "" if self.time_limit is None else f" time-limit={self.time_limit:g}"
        return f"align={self.align}{limit}{' cover' * self.cover}"


def tasks_of(given: Iterable[object]) -> list[Task]:
    """Check the tasks: keep the names of built-in tasks, and test that each user's planner loads."""
    tasks: list[Task] = []
    for task in given:
        if task in TASKS:
            tasks.append(str(task))
            continue
        if not callable(task) and not (isinstance(task, str) and ":" in task):
            raise InputError(
                f"a task is one of {', '.join(TASKS)}, or your own planner as MODULE:FUNCTION, "
                f"and not {reprlib.repr(task)}"
            )
        planner = loadable(by_value(task) if callable(task) else by_name(task))
        for other in (each for each in tasks if isinstance(each, Shipment)):
            for module in sorted(other.sources.keys() & planner.sources.keys()):
                if other.sources[module] != planner.sources[module]:
                    raise InputError(
                        f"{other.name} and {planner.name} use two modules of the name {module}, "
                        "which one process cannot import: rename one, or run two batches"
                    )
        # Two lambdas, or two partials of one function, have the same name.
        others = [
            each for each in tasks if isinstance(each, Shipment) and each.stamp != planner.stamp
        ]
        if twins := sum(each.name.partition(" #")[0] == planner.name for each in others):
            planner = replace(planner, name=f"{planner.name} #{twins + 1}")
        tasks.append(planner)
    return tasks


def fill_in(make: Maker, task: Task, settings: Settings, row: Row) -> None:
    """Run one task on one instance, and put the results into the row. This runs in a worker."""
    document, (align, time_limit, cover) = make(), settings
    if isinstance(document, Moves):
        raise InputError("the file holds moves alone; `convert --source` makes it a document")
    row["squares"] = len(document.source)
    if document.dimension == 2:
        ends = (document.source, document.target)
        row["perimeter"] = max(end.rectangle.perimeter for end in ends if end)
    if isinstance(task, Shipment):
        run_planner(task, document, align, time_limit is not None, row)
    elif task == "verify":
        verdict = slidesq.check(document, align=align)
        row.update(moves=verdict.moves, steps=verdict.steps, lower_bound=verdict.lower_bound)
        if verdict.error is not None:
            row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    elif task == "optimum":
        best = slidesq.optimum(document, align=align, time_limit=time_limit)
        status = {"optimal": "ok", "exceeds": "impossible"}.get(best.status, best.status)
        if isinstance(best.stopped_by, TimeLimitError):
            status = "time-out"
        notes = filter(None, [best.reason, None if best.proved else "the bound is not proved"])
        _note(best.document, row)
        row.update(status=status, lower_bound=best.lower_bound, message="; ".join(notes) or None)
    elif task == "bound":
        pair = replace(document, moves=None, steps=None, budget=None, lower_bound=None)
        _note(slidesq.bound(pair, align=align), row)
    elif task != "schedule":
        _note(slidesq.plan(document, planner=task, align=align, cover=cover), row)
    elif document.moves is None:
        _note(slidesq.schedule(slidesq.plan(document, align=align, cover=cover)), row)
    elif (verdict := slidesq.check(document, align=align)).error is not None:
        row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    else:
        _note(slidesq.schedule(replace(document, target=None, lower_bound=None)), row)
        row["lower_bound"] = verdict.lower_bound


def _note(made: Document, row: Row) -> None:
    """Put a result's moves, steps and bound into the row. Without parallel steps, each move is a step."""
    if made.moves is not None:
        row.update(moves=len(made.moves), steps=len(made.steps or made.moves))
    row["lower_bound"] = made.lower_bound and made.lower_bound["value"]
