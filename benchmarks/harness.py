"""Helpers that the benchmarks share, to time whole processes, find instances and print tables."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SCRATCH = tempfile.TemporaryDirectory()


@dataclass(frozen=True)
class Run:
    """One run of a command: its time, peak memory, exit code and JSON output."""

    seconds: float
    mebibytes: float
    code: int
    fields: dict[str, Any]


def scratch(name: str) -> Path:
    return Path(SCRATCH.name, name)


def command(*arguments: object, repeats: int = 1, codes: tuple[int, ...] = (0, 3)) -> Run:
    """Run `slidesq … --json` `repeats` times, and return the run with the median time.

    An exit code that is not in `codes` stops the benchmarks.
    """
    runs = sorted((_once(arguments, codes) for _ in range(repeats)), key=lambda run: run.seconds)
    return runs[repeats // 2]


# A child process inherits its parent's peak memory, so this small process starts the command.
_METER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status))
"""


def _once(arguments: Iterable[object], codes: tuple[int, ...]) -> Run:
    line = [sys.executable, "-m", "slidesq", *map(str, arguments), "--json"]
    output = subprocess.check_output(
        [sys.executable, "-S", "-c", _METER, *line], text=True, stderr=subprocess.DEVNULL
    )
    fields, meter = output.splitlines()
    seconds, mebibytes, code = meter.split()
    if int(code) not in codes:
        raise SystemExit(f"{line} ended with {code}: {fields}")
    return Run(float(seconds), float(mebibytes), int(code), json.loads(fields))


def fastest(function: Any, *arguments: Any, repeats: int = 5) -> float:
    """Call the function `repeats` times, and return the shortest time in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def instance(data: Path, side: int, density: int, index: int = 0) -> Path:
    """Return the file of the authors' instance if it is available, or else generate a similar one."""
    name = f"gridsize_{side}x{side}_filledpercentage_{density}_id_{index}.json"
    if (data / "instances" / name).exists():
        return data / "instances" / name
    if not scratch(name).exists():
        import slidesq
        from slidesq.experiments.erosion import eroded_grid

        slidesq.write(eroded_grid(side, side, side * side * density // 100, index), scratch(name))
    return scratch(name)


def table(title: str, *header: str) -> None:
    print(f"\n## {title}\n")
    row(*header)
    row(*["---"] * len(header))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
