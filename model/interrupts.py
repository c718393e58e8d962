"""Ctrl-C: keeping the best result, and waiting for foreign code without going deaf to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from slidesq.model.errors import LimitError
from slidesq.model.progress import report

Result = TypeVar("Result")


@contextmanager
def salvaging(best: Callable[[], object]) -> Iterator[None]:
    """On Ctrl-C, hand on the `best` result so far as the `result` of the KeyboardInterrupt."""
    try:
        yield
    except KeyboardInterrupt as stop:
        vars(stop)["result"] = None
        with suppress(LimitError):
            vars(stop)["result"] = best()
        raise


@contextmanager
def finishing(finish: Callable[[Any], object]) -> Iterator[None]:
    """On Ctrl-C, pass the `result` that the block has salvaged, if there is one, through `finish`."""
    try:
        yield
    except KeyboardInterrupt as stop:
        if (best := vars(stop).pop("result", None)) is not None:
            vars(stop)["result"] = finish(best)
        raise


def in_background(
    stage: str,
    work: Callable[[], Result],
    *,
    watch: Callable[[], None] = lambda: None,
    interrupt: Callable[[], None] | None = None,
) -> Result:
    """Run `work` on another thread, and call `watch` meanwhile.

    If waiting ends in an exception, `interrupt` is called until the work has stopped.
    """
    from concurrent.futures import Future, wait
    from threading import Thread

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
            watch()
    finally:
        while interrupt is not None and not outcome.done():
            interrupt()
            wait([outcome], timeout=0.01)
    return outcome.result()
