"""A lock that lets only one process at a time write a batch's output file.

The output file may be replaced while it is locked, so the lock is taken on a hidden file beside it. It
is an operating system lock, so it is released however its process ends.

The library `filelock` is not used, because it leaves its lock file in the user's folder. This module
deletes the lock file when it releases the lock, except on Windows.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from slidesq.formats.streams.io import refusing
from slidesq.model.errors import warn
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@contextmanager
def locked(name: str) -> Iterator[None]:
    """Hold the lock for the file `name`. If another process holds it, warn once and wait."""
    file = Path(os.path.realpath(name))
    lock, has_waited = file.with_name(f".{file.name}.lock"), False
    while True:
        with refusing(f"cannot write beside {name}"):
            stream = lock.open("ab")
        with stream:
            if _take(stream, name) and _is_still_named(stream, lock):
                try:
                    yield
                finally:
                    with suppress(OSError):  # Windows cannot delete an open file
                        lock.unlink()
                return
        if not has_waited:
            warn(f"another batch is writing to {name}; this one waits, and then does what is left")
        has_waited = True
        report("waiting for another batch", 0)
        checkpoint()
        time.sleep(0.2)


def _take(stream: BinaryIO, name: str) -> bool:
    """Try to take the lock, and return False if another process holds it.

    If the file system does not support locks, warn and return True.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return False
        warn(f"{name} cannot be locked ({error.strerror}): start only one batch on it at a time")
    return True


def _is_still_named(stream: BinaryIO, lock: Path) -> bool:
    """Return whether `stream` is still the file at `lock`. The previous holder may have deleted it."""
    try:
        return os.path.samestat(os.fstat(stream.fileno()), lock.stat())
    except FileNotFoundError:
        return False
