"""Runs on a Dask cluster. When a worker dies, Dask gives its runs to another."""

import threading
from collections.abc import Iterable, Iterator
from itertools import islice

from slidesq.experiments.pool import Worker
from slidesq.experiments.runs import Row, Run
from slidesq.model.errors import InputError, LimitError

_CONNECT_SECONDS = 10
_QUEUED = 1000  # runs at the scheduler at one time

_local = threading.local()


def perform_apart(run: Run) -> Row:
    """On a Dask worker, in a process of its own: compiled loops would starve the worker's heartbeat."""
    if not hasattr(_local, "worker"):
        _local.worker = Worker()
    row: Row = _local.worker.perform(run)
    return row


def perform_on_cluster(runs: Iterable[Run], address: str) -> Iterator[Row]:
    """The rows, as they finish."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask: install slidesq with its extra, [dask]") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    pending, submitted = iter(runs), {}
    with client:
        finishing = as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for run in islice(pending, count):
                future = client.submit(perform_apart, run, pure=False)
                submitted[future.key] = run
                finishing.add(future)

        submit(_QUEUED)
        for future in finishing:
            run = submitted.pop(future.key)
            if future.cancelled():
                raise LimitError(
                    f"the scheduler at {address} is gone; the same command resumes the batch"
                )
            fault = future.exception()
            if fault is None:
                yield future.result()
            else:
                yield run.row("killed" if isinstance(fault, KilledWorker) else "fault", repr(fault))
            submit(1)
