"""Find the cut vertices of a configuration by Hopcroft and Tarjan's depth-first search."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from slidesq.engine.grid.rings import lowest_bit


@final
class CutFinder:
    """A search over `count` modules, which are numbered from 0. Its memory serves any number of runs.

    Before each run, the caller gives each module a bit in `sides` for each place at which it has a
    neighbour. The place opposite to p must be p ^ 4. Afterwards, `is_cut` is 1 for each module without
    which the others fall apart.
    """

    def __init__(self, count: i64) -> None:
        self.sides, self.is_cut = vec[i64]([0] * count), vec[u8]([0] * count)
        self._entered, self._low = vec[i64]([0] * count), vec[i64]([0] * count)
        self._parents = vec[i64]([0] * count)

    def run(self, cells: vec[i64], around: vec[i32], modules: vec[i32], shift: i64) -> None:
        """Fill `is_cut`, and use up `sides`.

        Module m is on the cell number `cells[m]`, and `modules` is the inverse of that list. The cell at
        place p of cell c has the number `around[2^shift × c + p]`.
        """
        entered, low, parents = self._entered, self._low, self._parents
        untried, is_cut, count = self.sides, self.is_cut, len(self.sides)
        for module in range(count):
            entered[module], is_cut[module] = 0, 0
        entered[0] = low[0] = clock = i64(1)
        module = 0
        while module != 0 or untried[0] != 0:
            sides = untried[module]
            if sides != 0:
                untried[module], place = sides & (sides - 1), lowest_bit(sides)
                other = i64(modules[i64(around[(cells[module] << shift) + place])])
                if entered[other] != 0:
                    low[module] = min(low[module], entered[other])
                else:
                    clock += 1
                    entered[other] = low[other] = clock
                    untried[other] ^= i64(1) << (place ^ 4)
                    parents[other], module = module, other
            else:
                parent = parents[module]
                low[parent] = min(low[parent], low[module])
                if low[module] >= entered[parent] and (parent != 0 or clock < count):
                    is_cut[parent] = 1
                module = parent
