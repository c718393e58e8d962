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
    """Remove random stable squares from a full grid until `squares` are left, and return the result.

    In each removal, all stable squares are equally likely. If a cut square is picked, it is set aside
    until a neighbouring square is removed. It cannot become stable earlier: a component that depends on
    it must vanish first, and the last square of that component touches it.
    """
    keys = vec[i64]([key_of(x, y) for x in range(width) for y in range(height)])
    shape, candidates, aside = Shape(table_of(keys)), Stack(), CellMap()
    for key in keys:
        candidates.push(key)
    draw = random.Random(seed).random  # only this method is stable across Python versions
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
