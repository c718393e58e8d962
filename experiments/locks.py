"""One process at a time for a file that may be replaced meanwhile.

The lock is the system's, on a hidden file beside it, so it ends with its holder however that dies.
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
    """Wait, and say so, while another process has the file."""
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
                    with suppress(OSError):  # Windows keeps a file that is open
                        lock.unlink()
                return
        if not has_waited:
            warn(f"another batch is writing to {name}; this one waits, and then does what is left")
        has_waited = True
        report("waiting for another batch", 0)
        checkpoint()
        time.sleep(0.2)


def _take(stream: BinaryIO, name: str) -> bool:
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
    """Its last holder may have removed it since we opened it."""
    try:
        return os.path.samestat(os.fstat(stream.fileno()), lock.stat())
    except FileNotFoundError:
        return False
