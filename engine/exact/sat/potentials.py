"""Several potentials on the whole plane, each of which proves the matching bound.

Each potential limits the waste of a plan (see `scope`) on its own. If many matchings are equally cheap,
a single potential gives many useless moves a waste of 0. Several potentials together rule out more of
these moves.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from slidesq.engine.bounds.matching import Matching
from slidesq.engine.exact import tuning
from slidesq.model.cells import cell_of

Potential = Callable[[int], int]


def potentials(matching: Matching) -> list[Potential]:
    """Return extreme potentials: each is as high or as low as possible, given its value at one cell.

    For a large matching, return only the highest and the lowest extension of the matching's own
    potential.
    """
    keys = list(matching.potential)
    cells = np.array([cell_of(key) for key in keys])

    def extension(sign: int, values: tuple[int, ...]) -> Potential:
        signed = sign * np.array(values)

        @cache
        def value(key: int) -> int:
            return sign * int((signed + np.abs(cells - cell_of(key)).max(axis=1)).min())

        return value

    if len(keys) > tuning.SAT_MOST_CELLS_FOR_EXTREMES:
        return [extension(sign, tuple(matching.potential.values())) for sign in (1, -1)]
    # rise[i, j] is the most by which the value at j can exceed the value at i, given that the potential
    # falls by the full distance along each matched pair. Floyd and Warshall's algorithm computes it.
    rise = np.abs(cells[:, None] - cells[None]).max(axis=2)
    for start, end in matching.pairs:
        rise[keys.index(start), keys.index(end)] *= -1
    for via in range(len(keys)):
        rise = np.minimum(rise, rise[:, [via]] + rise[[via], :])
    extremes = dict.fromkeys(
        (sign, tuple((values - values.min()).tolist()))
        for cell in range(len(keys))
        for sign, values in ((1, rise[cell]), (-1, -rise[:, cell]))
    )
    return [extension(*extreme) for extreme in list(extremes)[: tuning.SAT_MOST_POTENTIALS]]


def waste(potential: Potential, a: int, b: int) -> int:
    """Return 1 minus the fall of the potential along a move from `a` to `b`. This is 0, 1 or 2."""
    return 1 - potential(a) + potential(b)
