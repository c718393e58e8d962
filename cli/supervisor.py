"""Keep the exit code correct under `ulimit -v` and `ulimit -d`.

A native library that runs out of memory may abort, crash or call exit(1), and 1 would mean "no". So
the command runs in a child process, and only an exit code that the child reports through a pipe
counts.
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
    """Run `command` in a child process. Return its code, or None if the process ends without one."""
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
