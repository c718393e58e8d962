"""A real Dask cluster on loopback."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.1)
    raise AssertionError("it never happened")


@contextmanager
def running_cluster(tmp_path):
    """A scheduler on loopback, to which `add` adds a worker."""
    distributed = pytest.importorskip("distributed")
    file, workers = tmp_path / "scheduler.json", []
    with ExitStack() as stack:

        def start(*arguments, **options):
            command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", file]
            command += ["--host", "127.0.0.1", "--no-dashboard"]
            command += ["--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path, **options)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        def add(*arguments, **options):
            workers.append(start("worker", "--nthreads", "1", "--no-nanny", *arguments, **options))
            with distributed.Client(address, set_as_default=False) as client:
                client.wait_for_workers(len(workers), timeout=120)
            return workers[-1]

        scheduler = start("scheduler", "--port", "0")
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        yield SimpleNamespace(address=address, scheduler=scheduler, add=add)
