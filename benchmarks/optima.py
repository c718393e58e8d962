"""Exact optima of random pairs, with 60 seconds for each."""

from math import isqrt
from pathlib import Path
from statistics import median

from harness import command, row, scratch, table

import slidesq
from slidesq.experiments.erosion import eroded_grid

PAIRS = 5


def _pair(squares: int, seed: int) -> Path:
    """Two eroded grids, of the smallest side that leaves 30 % of the cells empty."""
    side = isqrt(squares * 10 // 7 - 1) + 1
    source, target = (eroded_grid(side, side, squares, 2 * seed + end) for end in (0, 1))
    slidesq.write(slidesq.Document(source, target), scratch("pair"))
    return scratch("pair")


def measure(data: Path) -> None:
    header = "solved", "median moves", "median s", "most s", "states a second", "bytes a state"
    table("A* on random pairs, whole process", "squares", *header)
    for squares in (12, 16, 20, 24, 28, 32, 40):
        runs = [
            command("optimum", _pair(squares, seed), "--time-limit", 60) for seed in range(PAIRS)
        ]
        largest = max(runs, key=lambda run: run.fields["states"])
        states = largest.fields["states"]
        is_long = largest.seconds > 1  # or start-up would be all that is measured
        row(
            squares,
            f"{sum(run.code == 0 for run in runs)} of {PAIRS}",
            median(run.fields["moves"] for run in runs),
            f"{median(run.seconds for run in runs):.2f}",
            f"{max(run.seconds for run in runs):.1f}",
            f"{states / largest.seconds:,.0f}" if is_long else "",
            f"{largest.fields['bytes'] / states:.0f}" if is_long else "",
        )
