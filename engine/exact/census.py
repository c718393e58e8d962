"""The distances between all polyominoes of one size, up to translation.

The shapes and their moves form a graph. Breadth-first search runs on this graph from 62 shapes at a
time, with one bit of a word for each. Rotating or reflecting both shapes of a pair keeps their
distance. So the search starts from only one shape of each symmetry class, and multiplies its counts by
the size of the class.
"""

from collections import Counter
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.model.cells import key_of, keys_in, table_of, x_of, y_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_AT_ONCE: Final = 62


@final
class Census:
    """The graph of all polyominoes of one size, and the distances in it.

    `shapes` has a table of keys for each polyomino, with the origin of its bounding box at (0, 0).
    Their order has no meaning. The neighbours of shape i are `neighbours[first[i] : first[i + 1]]`.

    After `measure`, `pairs[d]` is the number of ordered pairs at distance d. `furthest` holds the pairs
    at the greatest distance, each in one order only.
    """

    def __init__(self, size: i64, expected: int) -> None:
        """Find all shapes that a row can become. The progress report uses `expected` as their number."""
        self.shapes = [table_of(vec[i64]([key_of(x, 0) for x in range(size)]))]
        self.numbers = {self.shapes[0]: 0}
        self.first, self.neighbours = vec[i64]([0]), vec[i32]()
        self.pairs: list[int] = []
        self.furthest: set[tuple[int, int]] = set()
        while len(self.first) <= len(self.shapes):
            if len(self.first) & 0xFF == 0:
                report("listing moves; shapes", len(self.first), expected)
                checkpoint()
            for number in sorted(self._onward(self.shapes[len(self.first) - 1])):
                self.neighbours = append(self.neighbours, i32(number))
            self.first = append(self.first, len(self.neighbours))

    def _onward(self, shape: bytes) -> set[int]:
        """Return the numbers of the shapes that are one move away. New shapes are added to `shapes`."""
        generator, found = MoveGenerator(shape), set[int]()
        generator.list_moves()
        for start, end in generator.moves():
            moved = _placed(vec[i64]([end if key == start else key for key in keys_in(shape)]))
            if moved not in self.numbers:
                self.numbers[moved] = len(self.shapes)
                self.shapes.append(moved)
            found.add(self.numbers[moved])
        return found

    def _images(self, shape: int) -> list[int]:
        """Return the numbers of a shape's eight rotations and reflections, always in the same order."""
        keys, images = keys_in(self.shapes[shape]), []
        for _turn in range(4):
            keys = vec[i64]([key_of(-y_of(key), x_of(key)) for key in keys])
            mirrored = vec[i64]([key_of(y_of(key), x_of(key)) for key in keys])
            images += [self.numbers[_placed(keys)], self.numbers[_placed(mirrored)]]
        return images

    def measure(self) -> None:
        classes: dict[int, list[int]] = {}  # one shape of each symmetry class, by class size
        seen: set[int] = set()
        for shape in range(len(self.shapes)):
            if shape not in seen:
                images = set(self._images(shape))
                seen |= images
                classes.setdefault(len(images), []).append(shape)
        counts: Counter[int] = Counter()
        far: list[tuple[int, int]] = []
        done = 0
        for weight, sources in classes.items():
            for at in range(0, len(sources), _AT_ONCE):
                report("measuring distances; shapes", done, len(self.shapes))
                checkpoint()
                batch = sources[at : at + _AT_ONCE]
                reached, last = self._spread(batch)
                if len(reached) >= len(counts):
                    far = (far if len(reached) == len(counts) else []) + last
                counts.update({distance: weight * count for distance, count in enumerate(reached)})
                done += weight * len(batch)
        self.pairs = [counts[distance] for distance in range(len(counts))]
        for one, other in far:
            for pair in zip(self._images(one), self._images(other), strict=True):
                self.furthest.add((min(pair), max(pair)))

    def _spread(self, sources: list[int]) -> tuple[list[int], list[tuple[int, int]]]:
        """Return the number of pairs of a source and a shape at each distance, and the furthest pairs."""
        count, first, neighbours = len(self.shapes), self.first, self.neighbours
        front, onward = vec[i64]([0] * count), vec[i64]([0] * count)
        unreached = vec[i64]([(1 << len(sources)) - 1] * count)
        for bit, source in enumerate(sources):
            front[source] = 1 << bit
            unreached[source] ^= 1 << bit
        reached = [len(sources)]
        while True:
            total: i64 = 0
            for shape in range(len(front)):
                bits: i64 = 0
                if unreached[shape] != 0:
                    for at in range(first[shape], first[shape + 1]):
                        bits |= front[i64(neighbours[at])]
                    bits &= unreached[shape]
                    unreached[shape] ^= bits
                onward[shape] = bits
                while bits != 0:
                    bits, total = bits & (bits - 1), total + 1
            if total == 0:
                break
            reached.append(int(total))
            front, onward = onward, front
        ends = [(end, int(front[end])) for end in range(count) if front[end] != 0]
        return reached, [
            (start, end)
            for end, mask in ends
            for place, start in enumerate(sources)
            if mask >> place & 1
        ]


def _placed(keys: vec[i64]) -> bytes:
    """Return the sorted table of the cells, translated so that their bounding box starts at (0, 0)."""
    west, south = x_of(keys[0]), y_of(keys[0])
    for key in keys:
        west, south = min(west, x_of(key)), min(south, y_of(key))
    shift = key_of(west, south) - key_of(0, 0)
    return table_of(vec[i64](sorted([key - shift for key in keys])))
