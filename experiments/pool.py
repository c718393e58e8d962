"""Performing a batch's runs in worker processes on this machine.

Each worker has its own pipes and performs one run at a time. If a worker dies, we therefore know which
run to blame. The standard library's pools cannot do this, because one dead worker breaks or hangs the
whole pool. Workers start as plain subprocesses, so they never import the caller's main module.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

import psutil

from slidesq.experiments.runs import Row, Run, perform

TICK = 0.2  # the seconds between two checks of running work


class Worker:
    """A worker process. It is started when it is first needed, and restarted after it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed = False
        self._owner: str | None = None  # the batch whose user's code the process has loaded

    def perform(self, run: Run, is_wanted: Callable[[], bool] = lambda: True) -> Row:
        """Perform the run in the worker process, and return its row.

        Kill the process if it exceeds the run's deadline or memory limit, or if `is_wanted` returns
        False.
        """
        is_used = run.owner is not None and self._owner not in (None, run.owner)
        self._owner = run.owner or self._owner
        if self._process is None or self._process.poll() is not None or is_used:
            self._stop()
            command = [sys.executable, "-P", "-m", __name__, str(os.getpid())]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        process = self._process
        assert process.stdin and process.stdout
        if self._is_closed:
            process.kill()
        start, is_over = time.monotonic(), threading.Event()
        verdict: list[Row] = []

        def watch() -> None:
            while not verdict and not is_over.wait(TICK):
                if run.deadline is not None and time.monotonic() - start > run.deadline:
                    verdict.append(run.row("time-out", f"killed after {run.deadline:g} s"))
                elif run.memory is not None and _memory_of(process.pid) > run.memory:
                    limit = f"{run.memory >> 20:,} MiB"
                    cause = f"the run exceeded the worker's memory limit of {limit}"
                    verdict.append(run.row("killed", cause))
                elif not is_wanted():
                    verdict.append(run.row("killed", "its batch has ended"))
            if verdict:
                process.kill()
                process.wait()

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            pickle.dump(run, process.stdin)
            process.stdin.flush()
            row: Row = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            cause = f"the worker ended with code {process.wait()}"
            return verdict[0] if verdict else run.row("killed", cause)
        finally:
            is_over.set()
            watcher.join()
        return row

    def kill(self) -> None:
        """Kill the process, and any process that is started later. Any thread may call this method."""
        self._is_closed = True
        if self._process is not None:
            self._process.kill()

    def _stop(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process:
                self._process.kill()

    def close(self) -> None:
        self.kill()
        self._stop()


def perform_locally(
    runs: Iterable[Run], jobs: int, tick: Callable[[], None] = lambda: None
) -> Iterator[Row]:
    """Perform `jobs` runs at a time, and yield each row when it is ready. Call `tick` while waiting."""
    workers, pending = [Worker() for _ in range(jobs)], iter(runs)
    idle, busy = list(workers), dict[Future[Row], Worker]()
    threads = ThreadPoolExecutor(jobs)
    try:
        while True:
            while idle and (run := next(pending, None)):
                worker = idle.pop()
                busy[threads.submit(worker.perform, run)] = worker
            if not busy:
                return
            tick()
            for future in wait(busy, TICK, return_when=FIRST_COMPLETED).done:
                idle.append(busy.pop(future))
                yield future.result()
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown()
        for worker in workers:
            worker.close()


def _memory_of(pid: int) -> int:
    try:
        return psutil.Process(pid).memory_info().rss
    except psutil.Error:  # the process has ended, and reading its pipe will report that
        return 0


def _exit_with(owner: psutil.Process) -> None:
    """Wait until the process `owner` ends, and then exit.

    Watching the parent's process id would not work, because on Windows an orphan keeps that id.
    """
    with suppress(psutil.NoSuchProcess):
        while owner.is_running() and owner.status() != psutil.STATUS_ZOMBIE:
            time.sleep(TICK)
    os._exit(0)


def _serve(owner: int) -> None:
    """Act as a worker: read pickled runs from standard input, and write their rows to standard output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the batch handles Ctrl-C, and kills its workers
    # A user's planner may print or read, even from native code, so hide the two pipes from it.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    # If a forked child kept the reply pipe open, the batch would not notice this process's death.
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=lambda: os.dup2(0, replies.fileno()))
    with suppress(EOFError, BrokenPipeError, psutil.NoSuchProcess):
        threading.Thread(target=_exit_with, args=[psutil.Process(owner)], daemon=True).start()
        while True:
            pickle.dump(perform(pickle.load(requests)), replies)
            replies.flush()


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
