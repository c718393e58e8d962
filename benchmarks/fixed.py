"""Measure plans for 500 free squares on a floor of fixed squares."""

import random
from pathlib import Path

from harness import command, row, scratch, table

import slidesq
from slidesq.model.configuration import Cells

_FREE = 500
# Each task gives the floor's length, then the first column and width of the source and of the target.
_TASKS = {
    "a block, 50 cells on": (80, (2, 25), (52, 25)),
    "a block, 175 cells on": (200, (0, 25), (175, 25)),
    "a block, spread out": (520, (0, 20), (10, 500)),
    "one layer, 100 cells on": (600, (0, 500), (100, 500)),
}


def measure(_: Path) -> None:
    table(
        "Plans on a fixed floor, whole process",
        "floor",
        "500 free squares",
        "moves",
        "ratio",
        "seconds",
    )
    rng = random.Random(1)
    floors = {
        "bumps of 0 to 3": [rng.randint(1, 4) for _ in range(600)],
        "spikes of 1 to 6": [1 + (x % 7 == 3) * rng.randint(1, 6) for x in range(600)],
    }
    for kind, heights in floors.items():
        for name, (length, *ends) in _TASKS.items():
            floor = [(x, y) for x in range(length) for y in range(heights[x])]
            source, target = (slidesq.Configuration(floor + _pile(heights, *end)) for end in ends)
            slidesq.write(slidesq.Document(source, target, fixed=Cells(floor)), scratch("pair"))
            run = command("plan", scratch("pair"))
            row(
                kind,
                name,
                f"{run.fields['moves']:,}",
                f"{run.fields['ratio']:.2f}",
                f"{run.seconds:.1f}",
            )


def _pile(heights: list[int], first: int, width: int) -> list[tuple[int, int]]:
    """Return the cells of the free squares, stacked on the floor in `width` columns from `first` on."""
    columns = (first + at % width for at in range(_FREE))
    return [(x, heights[x] + at // width) for at, x in enumerate(columns)]
