"""The fast test of whether legal moves are in place. `reference.first_out_of_place` specifies it."""

from typing import final

from mypy_extensions import i64

from slidesq.model.box import AnyBox, spans
from slidesq.model.cells import cube_x, cube_y, cube_z, key_at, key_count, x_of, y_of


@final
class _Area:
    def __init__(self, box: AnyBox) -> None:
        xs, ys, zs = [*spans(box), range(1)][:3]  # for squares, `zs` is never used
        self.west, self.south, self.low = i64(xs[0]), i64(ys[0]), i64(zs[0])
        self.east, self.north, self.high = i64(xs[-1]), i64(ys[-1]), i64(zs[-1])

    def distance(self, cell: i64) -> i64:
        """Return 0 for a cell in the box, 1 for a cell in the ring around it, and more beyond."""
        if cell > 0:
            return self._flat_distance(x_of(cell), y_of(cell))
        flat, z = self._flat_distance(cube_x(cell), cube_y(cell)), cube_z(cell)
        return max(flat, max(self.low - z, z - self.high))

    def _flat_distance(self, x: i64, y: i64) -> i64:
        return max(max(self.west - x, x - self.east), max(max(self.south - y, y - self.north), 0))


def first_out_of_place(
    moves: bytes, steps: tuple[int, ...], boxes: tuple[AnyBox, AnyBox]
) -> int | None:
    """Return the index of the first move that is not in place, or None.

    The moves must be legal. Without `steps`, each move is a step.
    """
    one, other, is_in_turn = _Area(boxes[0]), _Area(boxes[1]), len(steps) == 0
    outside = coming_in = step = stop = i64(0)
    for index in range(key_count(moves) // 2):
        if index == stop:
            outside, coming_in = outside - coming_in, 0
            stop, step = stop + (i64(1) if is_in_turn else i64(steps[step])), step + 1
        a, b = key_at(moves, 2 * index), key_at(moves, 2 * index + 1)
        landing = min(one.distance(b), other.distance(b))
        change = landing - min(one.distance(a), other.distance(a))
        outside, coming_in = outside + i64(change > 0), coming_in + i64(change < 0)
        if outside > 1 or landing > 1:
            return int(index)
    return None
