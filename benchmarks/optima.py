"""Measure the search for the optimum of random pairs, and the size and checking of its proofs."""

import json
from math import isqrt
from pathlib import Path
from statistics import median

from harness import command, row, scratch, table

import slidesq
from slidesq.experiments.erosion import eroded_grid

PAIRS = 5


def _pair(squares: int, seed: int) -> Path:
    """Write a pair of random grids, with the smallest side that leaves 30 % of the cells empty."""
    side = isqrt(squares * 10 // 7 - 1) + 1
    source, target = (eroded_grid(side, side, squares, 2 * seed + end) for end in (0, 1))
    slidesq.write(slidesq.Document(source, target), scratch("pair"))
    return scratch("pair")


def _size(squares: int) -> list[object]:
    """Return the table's figures for pairs of this size.

    The search gets 60 seconds per pair. Each solved pair is solved again with a proof, which is then
    verified.
    """
    searches, wholes, sizes, times, memories = [], [], [], [], []
    for seed in range(PAIRS):
        pair = _pair(squares, seed)
        searches.append(search := command("optimum", pair, "--no-proof", "--time-limit", 60))
        if search.code == 0:
            wholes.append(command("optimum", pair, "--time-limit", 180, "-o", scratch("best")))
            check = command("verify", scratch("best"))
            bound = json.loads(scratch("best").read_text())["lower_bound"]
            sizes.append(len(json.dumps(bound, separators=(",", ":"))) / 1024)
            times.append(check.seconds / search.seconds)
            memories.append(check.mebibytes / search.mebibytes)
    return [
        *(len(wholes), sum(run.fields["proved"] for run in wholes)),
        f"{median(run.seconds for run in searches):.2f}",
        f"{max(run.seconds for run in searches if run.code == 0):.1f}",
        f"{max(run.seconds for run in wholes):.1f}",
        *(f"{max(values):.1f}" for values in (sizes, times, memories)),
    ]


def measure(data: Path) -> None:
    header = "solved of 5", "proved", "search, median s", "most s", "with proof, most s"
    ratios = "check / search, time", "memory"
    table("Optima of random pairs, whole process", "squares", *header, "proof, KiB", *ratios)
    for squares in (16, 20, 24, 28, 32, 40):
        row(squares, *_size(squares))
