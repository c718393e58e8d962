"""Keep the exit code true under `ulimit -v` and `-d`.

Native libraries that find no memory there call exit(1), abort or crash, and 1 would mean "no". So
the command runs in a child process, and only a code that the child itself hands in counts.
"""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from slidesq.model.limits import address_caps
from slidesq.model.stopping import enforcing


def is_memory_capped() -> bool:
    return bool(address_caps())


def supervised(command: Callable[[], int]) -> int | None:
    """The code that `command` returns, or None if its process ends before that."""
    if sys.platform == "win32":
        return command()
    ours, theirs = os.pipe()
    parent, child = os.getpid(), os.fork()
    if child == 0:
        try:
            with enforcing(lambda: _leave_without(parent)):
                os.write(theirs, bytes([command()]))
        except SystemExit as stop:  # as at the end of a shell's completion
            sys.stdout.flush()
            os.write(theirs, bytes([bool(stop.code)]))
        finally:
            os._exit(0)
    os.close(theirs)

    def pass_on(number: int, _: object) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, pass_on)
    answer = os.read(ours, 1)
    os.waitpid(child, 0)
    return answer[0] if answer else None


def _leave_without(parent: int) -> None:
    if os.getppid() != parent:
        os._exit(0)
