"""`slidesq edit` as a process of its own, on a free port."""

import signal
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def editor(*arguments, folder):
    """The process, with the page's `address`. It has to stop at Ctrl-C, without a traceback."""
    line = [sys.executable, "-m", "slidesq", "edit", "--no-browser", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(line, cwd=folder, preexec_fn=restore, **pipes) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
    assert process.returncode == 0 and "Traceback" not in errors, errors
