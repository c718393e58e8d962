"""The runs of a batch. A run performs one task on one instance, and always produces a row."""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from slidesq.model.context import setting
from slidesq.model.errors import ImpossibleError, InputError, LimitError, TimeLimitError
from slidesq.model.limits import memory_share
from slidesq.model.stopping import Limits, enforcing

Row = dict[str, Any]
Key = tuple[str, str, str]

COLUMNS = (
    *("instance", "task", "settings", "status"),
    *("squares", "perimeter", "moves", "lower_bound", "seconds", "message", "steps"),
)
UNFINISHED = ("killed", "time-out")
_STATUSES = (
    (InputError, "bad-input"),
    (ImpossibleError, "impossible"),
    (TimeLimitError, "time-out"),
    (LimitError | MemoryError, "gave-up"),
)


def key_of(row: Row) -> Key:
    instance, task, settings = (str(row[name]) for name in COLUMNS[:3])
    return instance, task, settings


@dataclass(frozen=True)
class Run:
    """One task on one instance, ready to be sent to a worker.

    `key` holds the row's first three columns, and `work` fills in the other columns as it learns them.
    A run must be picklable. It must also contain its instance, because a worker may not see our files.
    """

    key: Key
    work: Callable[[Row], None] = field(repr=False)
    time_limit: float | None = None
    grace: float = 0.0  # extra seconds after the limit, for the work to return its best result
    memory: int | None = None  # the memory limit of the worker process, in bytes
    # This identifies the batch, if the work loads a user's code into the worker.
    owner: str | None = None
    # This function is called before the run's clock starts.
    prepare: Callable[[], object] | None = field(default=None, repr=False)

    def row(self, status: str, message: str | None = None) -> Row:
        known = dict(zip(COLUMNS, (*self.key, status), strict=False))
        return dict.fromkeys(COLUMNS) | known | {"message": message}

    @property
    def deadline(self) -> float | None:
        """The number of seconds after which the run is killed, if it has not stopped by itself."""
        return None if self.time_limit is None else 1.5 * self.time_limit + 10


def perform(run: Run) -> Row:
    """Perform the run in this process, and return its row, which records any error or warning."""
    if run.prepare is not None:
        with suppress(BaseException):  # the work will meet the same error, and report it
            run.prepare()
    row, start = run.row("ok"), time.perf_counter()
    limits = Limits(None if run.time_limit is None else run.time_limit + run.grace)
    with warnings.catch_warnings(record=True, action="always") as remarks:
        try:
            with enforcing(limits), setting(memory_share, run.memory):
                run.work(row)
        except Exception as error:
            row["status"], row["message"] = _failure(error)
    messages = [row["message"], *(str(remark.message) for remark in remarks)]
    row["message"] = "; ".join(filter(None, messages)) or None
    return row | {"seconds": round(time.perf_counter() - start, 3)}


def _failure(error: Exception) -> tuple[str, str]:
    """Return the status and the message of a run that has raised this error."""
    for kind, status in _STATUSES:
        if isinstance(error, kind):
            return status, str(error) or "out of memory"
    return "fault", repr(error)
