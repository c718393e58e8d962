"""Runs on a Dask cluster. When a worker dies, Dask gives its runs to another."""

import asyncio
import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from slidesq.experiments.pool import TICK, Worker
from slidesq.experiments.runs import Row, Run
from slidesq.model.background import in_background
from slidesq.model.errors import InputError, LimitError, warn

_CONNECT_SECONDS = 10
_LOOK_SECONDS = 2  # between two looks at the workers
_QUEUED = 1000  # runs at the scheduler at one time

# Names the version and the sources of the slidesq where it runs. As text it needs none to arrive.
_BUILD = """
import hashlib, importlib, pathlib, slidesq
digest = hashlib.sha256()
for name in "commands experiments formats engine verify model".split():
    folder = pathlib.Path(importlib.import_module("slidesq." + name).__file__).parent
    for file in sorted(folder.rglob("*.py"), key=lambda file: file.parts):
        digest.update(file.read_text("utf-8").encode())
build = f"slidesq {slidesq.__version__} ({digest.hexdigest()[:8]})"
"""
_ASK_FOR_BUILD = f"exec({_BUILD!r}, names := {{}}) or names['build']"

_local = threading.local()


def perform_apart(build: str, packed: bytes) -> Row:
    """On a Dask worker, in a process of its own: compiled loops would starve the worker's heartbeat.

    Dask can neither stop that process nor see its memory, so both are done here.
    """
    from distributed import get_worker

    if not hasattr(_local, "worker"):
        _local.worker, _local.build = Worker(), eval(_ASK_FOR_BUILD, {})
    if _local.build != build:
        raise InputError(f"a worker has {_local.build}")
    host = get_worker()
    task, limit = host.state.tasks[host.get_current_task()], host.memory_manager.memory_limit
    run = replace(pickle.loads(packed), memory=limit // host.state.nthreads if limit else None)
    row: Row = _local.worker.perform(
        run, lambda: task.state != "cancelled" and not host.status.name.startswith("clos")
    )
    return row


def perform_on_cluster(
    runs: Iterable[Run], address: str, tick: Callable[[], None] = lambda: None
) -> Iterator[Row]:
    """The rows, as they finish. `tick` is called meanwhile."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install slidesq with its extra, [dask]") from None
    with _quiet():
        try:
            in_background("connecting", lambda: asyncio.run(_require_scheduler(address)))
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        try:
            yield from _Cluster(client, address).rows(iter(runs), tick)
        finally:
            client.close()  # which cancels what is left


async def _require_scheduler(address: str) -> None:
    """Dask's own time limit ends once a port accepts, and so it would wait for ever at a web server."""
    from distributed import Security, rpc
    from distributed.comm import get_address_host

    hint = "a scheduler prints its address when it starts, by default with port 8786"
    if address.startswith(("http://", "https://")):
        raise ValueError(f"this is the address of a web page, such as the dashboard; {hint}")
    get_address_host(address)  # a ValueError says what is wrong with it
    arguments = Security().get_connection_args("client")
    try:
        async with rpc(address, timeout=_CONNECT_SECONDS, connection_args=arguments) as remote:
            kind = (await asyncio.wait_for(remote.identity(), _CONNECT_SECONDS + 1))["type"]
    except Exception as error:  # the bytes of another protocol can cause any error
        if isinstance(error, OSError) and not isinstance(error, TimeoutError):
            raise
        raise OSError(
            f"the port is open, but no scheduler answers there; it may be the dashboard's, and {hint}"
        ) from None
    if "Scheduler" not in kind:
        raise OSError(f"that is the address of a {kind}; {hint}")


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a lost connection with tracebacks. We tell of it in one line."""
    loggers = [logging.getLogger(name) for name in ("distributed", "tornado", "asyncio")]
    loggers.append(logging.getLogger("distributed.client"))
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.build: str = eval(_ASK_FOR_BUILD, {})
        self._known: set[str] = set()  # the workers whose slidesq is ours
        self._is_empty, self._next_look = False, 0.0

    def rows(self, pending: Iterator[Run], tick: Callable[[], None]) -> Iterator[Row]:
        submitted: dict[Any, Run] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        while True:
            for run in islice(pending, _QUEUED - len(submitted)):
                self._look_when_due()
                with self._connected():
                    packed = pickle.dumps(run)
                    future = self.client.submit(perform_apart, self.build, packed, pure=False)
                    future.add_done_callback(finished.put)
                submitted[future] = run
            if not submitted:
                return
            tick()
            try:
                future = finished.get(timeout=TICK)
            except Empty:
                self._look_when_due()
            else:
                yield self._row(future, submitted.pop(future))

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise LimitError(
                f"the scheduler at {self.address} is gone; the same command resumes the batch"
            ) from None

    def _row(self, future: Any, run: Run) -> Row:
        from distributed import KilledWorker

        with self._connected():
            if future.cancelled():
                raise CancelledError
            if (fault := future.exception()) is None:
                row: Row = future.result()
                return row
        if isinstance(fault, KilledWorker):
            return run.row("killed", repr(fault))
        self._look()  # the cause may be a worker that has just joined
        return run.row("fault", repr(fault))

    def _look_when_due(self) -> None:
        if time.monotonic() >= self._next_look:
            self._look()

    def _look(self) -> None:
        """Say if there are no workers, and refuse any that has another slidesq."""
        with self._connected():
            workers = set(self.client.nthreads())
            new = sorted(workers - self._known)
            ask: tuple[object, ...] = (eval, _ASK_FOR_BUILD, {})
            builds = self.client.run(*ask, workers=new, on_error="return") if new else {}
        if not workers and not self._is_empty:
            warn(f"the scheduler at {self.address} has no workers; the batch waits for one")
        self._is_empty, self._next_look = not workers, time.monotonic() + _LOOK_SECONDS
        for worker, build in builds.items():
            if build == self.build:
                self._known.add(worker)
            elif not isinstance(build, OSError):  # or it has left again
                theirs = build if isinstance(build, str) else f"no slidesq that loads ({build})"
                raise InputError(
                    f"the worker {worker} has {theirs}, and this is {self.build}: "
                    "install the same version everywhere"
                )
