"""The line that shows progress on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from slidesq.model.progress import listening

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.5


class _Bar:
    """The line that shows progress on a terminal. A short run never shows it, or imports `rich`."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        is_terminal = sys.stderr and sys.stderr.isatty()
        self.due = self.start + (_QUIET_SECONDS if is_terminal else float("inf"))
        self.display: Progress | None = None

    def update(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self.due:
            return
        self.due = time.monotonic() + 0.1
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn

            self.display = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TextColumn("{task.fields[clock]}"),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.display.add_task("", total=None, clock="")
        task = self.display.tasks[0]
        task.description = f"{stage}: {done:,}" + (f" of {total:,}" if total else "")
        task.completed, task.total = done, total
        minutes, seconds = divmod(int(time.monotonic() - self.start), 60)
        task.fields["clock"] = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        self.display.start()
        self.display.refresh()

    def hide(self) -> None:
        if self.display is not None:
            self.display.stop()
            self.display = None


@contextmanager
def showing_progress() -> Iterator[None]:
    bar = _Bar()
    try:
        with listening(bar.update, bar.hide):
            yield
    finally:
        bar.hide()
