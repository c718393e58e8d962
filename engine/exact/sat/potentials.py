"""Potentials on the whole plane that all prove the matching bound.

Each one changes by at most 1 with a king's step, so each limits the waste of a plan on its own.
Where many matchings tie, any single one calls many useless moves free; several together do not.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from slidesq.engine.bounds.matching import Matching
from slidesq.model.cells import cell_of

Potential = Callable[[int], int]

_MOST_POTENTIALS = 12
_MOST_CELLS = 100  # the search for extremes is cubic


def potentials(matching: Matching) -> list[Potential]:
    """The extreme ones: as high as possible everywhere, given the value at one cell, or as low."""
    keys = list(matching.potential)
    cells = np.array([cell_of(key) for key in keys])

    def extension(sign: int, values: tuple[int, ...]) -> Potential:
        signed = sign * np.array(values)

        @cache
        def value(key: int) -> int:
            return sign * int((signed + np.abs(cells - cell_of(key)).max(axis=1)).min())

        return value

    if len(keys) > _MOST_CELLS:
        return [extension(sign, tuple(matching.potential.values())) for sign in (1, -1)]
    # rise[i, j] is the most by which the value at j can exceed that at i, with matched pairs tight.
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
    return [extension(*extreme) for extreme in list(extremes)[:_MOST_POTENTIALS]]


def waste(potential: Potential, a: int, b: int) -> int:
    return 1 - potential(a) + potential(b)
