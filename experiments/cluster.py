"""Performing a batch's runs on a Dask cluster. If a worker dies, Dask gives its runs to another."""

import asyncio
import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from slidesq.experiments.pool import TICK, Worker
from slidesq.experiments.runs import Row, Run
from slidesq.model.background import in_background
from slidesq.model.errors import InputError, LimitError, warn

_CONNECT_SECONDS = 10
_CHECK_SECONDS = 2  # the time between two checks of the workers
_QUEUED = 1000  # the most runs that are submitted to the scheduler at a time

# This code identifies the local slidesq by its version and a hash of its source. It is sent as text,
# so that a worker can receive it whichever slidesq it has, if any.
_BUILD = """
import hashlib, importlib.util, pathlib, slidesq
digest = hashlib.sha256()
for name in "commands support experiments formats engine verify model".split():
    spec = importlib.util.find_spec("slidesq." + name)
    folder = pathlib.Path(spec.origin if spec else slidesq.__file__).parent
    for file in sorted(folder.rglob("*.py"), key=lambda file: file.parts):
        digest.update(file.read_text("utf-8").encode())
build = f"slidesq {slidesq.__version__} ({digest.hexdigest()[:8]})"
"""
_ASK_FOR_BUILD = f"exec({_BUILD!r}, names := {{}}) or names['build']"

_local = threading.local()


def perform_apart(build: str, packed: bytes) -> Row:
    """Perform a pickled run on a Dask worker, in a separate process.

    In the worker's own process, compiled loops would block its heartbeat. Dask can neither stop the
    separate process nor see its memory, so this function does both.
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
    runs: Iterable[Run], address: str, tick: Callable[[], None]
) -> Iterator[Row]:
    """Perform the runs on the cluster, and yield each row when it is ready. Call `tick` while waiting."""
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
            client.close()  # this cancels the remaining runs


async def _require_scheduler(address: str) -> None:
    """Raise OSError or ValueError unless a Dask scheduler answers at `address`.

    Dask's own time limit ends once a port accepts the connection. If the port belongs to a web server,
    Dask would therefore wait for ever.
    """
    from distributed import Security, rpc
    from distributed.comm import get_address_host

    hint = "a scheduler prints its address when it starts, by default with port 8786"
    if address.startswith(("http://", "https://")):
        raise ValueError(f"this is the address of a web page, such as the dashboard; {hint}")
    get_address_host(address)  # raises ValueError if the address is malformed
    arguments = Security().get_connection_args("client")
    try:
        async with rpc(address, timeout=_CONNECT_SECONDS, connection_args=arguments) as remote:
            kind = (await asyncio.wait_for(remote.identity(), _CONNECT_SECONDS + 1))["type"]
    except Exception as error:  # a reply in another protocol can cause any error
        if isinstance(error, OSError) and not isinstance(error, TimeoutError):
            raise
        raise OSError(
            f"the port is open, but no scheduler answers there; it may be the dashboard's, and {hint}"
        ) from None
    if "Scheduler" not in kind:
        raise OSError(f"that is the address of a {kind}; {hint}")


@contextmanager
def _quiet() -> Iterator[None]:
    """Silence Dask's logs, which show tracebacks for a lost connection. We report that in one line."""
    with ExitStack() as restoring:
        for name in ("distributed", "distributed.client", "tornado", "asyncio"):
            logger = logging.getLogger(name)
            restoring.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield


class _Cluster:
    """A connection to a Dask scheduler, which submits runs and checks the workers' versions."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.build: str = eval(_ASK_FOR_BUILD, {})
        self._known: set[str] = set()  # the workers that are known to have the same slidesq
        self._is_empty, self._next_check = False, 0.0

    def rows(self, pending: Iterator[Run], tick: Callable[[], None]) -> Iterator[Row]:
        submitted: dict[Any, Run] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        while True:
            for run in islice(pending, _QUEUED - len(submitted)):
                self._check_workers_when_due()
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
                self._check_workers_when_due()
            else:
                yield self._row(future, submitted.pop(future))

    @contextmanager
    def _connected(self) -> Iterator[None]:
        """Turn any error that a lost scheduler causes into a LimitError."""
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
        self._check_workers()  # the cause may be a worker that has just joined
        return run.row("fault", repr(fault))

    def _check_workers_when_due(self) -> None:
        if time.monotonic() >= self._next_check:
            self._check_workers()

    def _check_workers(self) -> None:
        """Warn if there are no workers, and raise InputError if a worker has a different slidesq."""
        with self._connected():
            workers = set(self.client.nthreads())
            new = sorted(workers - self._known)
            ask: tuple[object, ...] = (eval, _ASK_FOR_BUILD, {})
            builds = self.client.run(*ask, workers=new, on_error="return") if new else {}
        if not workers and not self._is_empty:
            warn(f"the scheduler at {self.address} has no workers; the batch waits for one")
        self._is_empty, self._next_check = not workers, time.monotonic() + _CHECK_SECONDS
        for worker, build in builds.items():
            if build == self.build:
                self._known.add(worker)
            elif not isinstance(build, OSError):  # an OSError means that the worker has left
                theirs = build if isinstance(build, str) else f"no slidesq that loads ({build})"
                raise InputError(
                    f"the worker {worker} has {theirs}, and this is {self.build}: "
                    "install the same version everywhere"
                )
