"""Wait for a library that has no checkpoints, and still obey the limits and Ctrl-C."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Result = TypeVar("Result")


def in_background(
    stage: str,
    work: Callable[[], Result],
    *,
    memory: Callable[[], int] = lambda: 0,
    interrupt: Callable[[], None] | None = None,
) -> Result:
    """Run `work` on another thread, while this thread passes checkpoints.

    `memory` measures the bytes that the work uses. If a checkpoint raises an exception, `interrupt`
    is called until the work has stopped.
    """
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    try:
        while not wait([outcome], timeout=0.05).done:
            report(stage, 0)
            checkpoint(memory())
    finally:
        while interrupt is not None and not outcome.done():
            interrupt()
            wait([outcome], timeout=0.01)
    return outcome.result()
