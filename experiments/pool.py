"""Runs on the cores of this machine.

Each worker has a pipe of its own and one run at a time, so its death is pinned on that run. The
standard library's pools cannot do that: one dead worker breaks or hangs them all. Workers start as
plain subprocesses, so they never import the caller's main module.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from slidesq.experiments.runs import Row, Run, perform
from slidesq.model.progress import listening

_A_YEAR = 365 * 86400  # seconds


class Worker:
    """A process that is started when it is first needed, and again after it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed = False

    def perform(self, run: Run) -> Row:
        if self._process is None or self._process.poll() is not None:
            self._stop()
            command = [sys.executable, "-P", "-m", __name__]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        process = self._process
        assert process.stdin and process.stdout
        if self._is_closed:
            process.kill()
        is_overdue = threading.Event()

        def kill() -> None:
            is_overdue.set()
            process.kill()

        timer = threading.Timer(min(run.deadline or _A_YEAR, _A_YEAR), kill)
        timer.start()
        try:
            pickle.dump(run, process.stdin)
            process.stdin.flush()
            row: Row = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            code = process.wait()
            if is_overdue.is_set():
                return run.row("time-out", f"killed after {run.deadline:g} s")
            return run.row("killed", f"the worker ended with code {code}")
        finally:
            timer.cancel()
        return row

    def kill(self) -> None:
        """From any thread."""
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


def perform_locally(runs: Iterable[Run], jobs: int) -> Iterator[Row]:
    """The rows, as they finish."""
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
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                idle.append(busy.pop(future))
                yield future.result()
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown()
        for worker in workers:
            worker.close()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the batch, which then kills us
    requests, replies, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    parent = os.getppid()

    def leave_if_orphaned(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(0)

    with suppress(EOFError, BrokenPipeError), listening(leave_if_orphaned):
        while True:
            pickle.dump(perform(pickle.load(requests)), replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
