"""The paper's random instances: a full grid from which random stable squares are removed."""

import random

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellMap, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.model.cells import key_of, table_of
from slidesq.model.configuration import Configuration
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def eroded_grid(width: int, height: int, squares: int, seed: int) -> Configuration:
    """Remove squares until `squares` are left, each time a stable one, all equally likely.

    A cut square that is drawn is set aside until a square beside it goes. It cannot become stable
    before: each part that it holds on must vanish, and the last square of that part touches it.
    """
    keys = vec[i64]([key_of(x, y) for x in range(width) for y in range(height)])
    shape, candidates, aside = Shape(table_of(keys)), Stack(), CellMap()
    for key in keys:
        candidates.push(key)
    draw = random.Random(seed).random  # the one method whose stream Python keeps unchanged
    while shape.size > squares:
        place = i64(int(draw() * int(candidates.size)))
        square = candidates.items[place]
        candidates.items[place] = candidates.items[candidates.size - 1]
        candidates.pop()
        if not shape.is_stable(square):
            aside.set(square, 1)
            continue
        shape.lift(square)
        if shape.size & 0xFFFF == 0:
            report("removing squares", len(keys) - int(shape.size), len(keys) - squares)
            checkpoint()
        for step in AROUND:
            if aside.get(square + step) == 1:
                aside.set(square + step, 0)
                candidates.push(square + step)
    return Configuration.from_table(shape.table())
