"""An instance, described in the terms of the proof. Rows are counted from the axis of the variables."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from slidesq.model.cells import BIAS, EAST, cell_of, key_of
from slidesq.model.document import Document
from slidesq.model.lattice import Cell
from slidesq.reduction.gadgets import Gadgets

Keys = NDArray[np.int64]
NOBODY = -1


@dataclass(frozen=True)
class Run:
    """A variable, whose traveller must go from `start` to `goal`.

    `periods` holds the first column of each period.
    """

    start: Cell
    goal: Cell
    periods: range


@dataclass(frozen=True)
class Prong:
    """The prong of the period at `column`, above (`side` 1) or below (−1) the run with index `run`."""

    run: int
    column: int
    side: int


@dataclass(frozen=True)
class Group:
    """A clause, with its prongs from west to east. Its corner must move from `gone` to `new`."""

    prongs: tuple[Prong, ...]
    gone: Cell
    new: Cell


@dataclass(frozen=True, eq=False)
class Arrangement:
    """An instance whose gadgets have been recognised.

    `source` holds the sorted keys of the source's squares. For each key, `owners` holds the index of
    its group, or `NOBODY`. The target is the source with each traveller at its goal and each corner in
    its new cell.
    """

    document: Document
    gadgets: Gadgets
    source: Keys
    owners: Keys
    runs: tuple[Run, ...]
    groups: tuple[Group, ...]

    def clauses(self) -> tuple[tuple[int, ...], ...]:
        """Return the formula that the cells encode, with its variables numbered from west to east."""
        return tuple(
            tuple(dict.fromkeys(prong.side * (prong.run + 1) for prong in group.prongs))
            for group in self.groups
        )

    def squares_among(self, cells: Iterable[Cell]) -> set[Cell]:
        keys = keys_of(cells)
        return set(cells_of(keys[among(keys, self.source)]))

    def columns(self, west: int, east: int) -> Keys:
        """Return the keys of the source's squares in the columns `west` to `east`, inclusive."""
        first, last = self.source.searchsorted(keys_of([(west, -BIAS), (east + 1, -BIAS)]))
        return self.source[first:last]


def rows_of(keys: Keys) -> Keys:
    return (keys & (EAST - 1)) - BIAS


def keys_of(cells: Iterable[Cell]) -> Keys:
    return np.array([key_of(*cell) for cell in cells], dtype=np.int64)


def cells_of(keys: Keys) -> list[Cell]:
    return list(map(cell_of, keys.tolist()))


def among(keys: Keys, sorted_keys: Keys) -> NDArray[np.bool_]:
    """Return a mask that says which of `keys` occur in `sorted_keys`."""
    places = np.searchsorted(sorted_keys, keys).clip(max=len(sorted_keys) - 1)
    found: NDArray[np.bool_] = sorted_keys[places] == keys
    return found
