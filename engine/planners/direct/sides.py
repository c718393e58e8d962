"""One of the two shapes that the direct planner changes."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.containers import Stack
from slidesq.engine.grid.shape import Shape
from slidesq.model.limits import require_room_for_moves


@final
class Side:
    """A changing shape, with the moves that it has made."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.log = Stack()  # the start and the end cell of each move

    def count(self) -> i64:
        return self.log.size // 2

    def note(self, square: i64, cell: i64) -> None:
        """Record a move without changing the shape."""
        self.log.push(square)
        self.log.push(cell)
        if self.log.size & 0x1FFFFF == 0:
            require_room_for_moves(int(self.count()))

    def walk(self, path: vec[i64]) -> None:
        """Move one square along a path."""
        for at in range(1, len(path)):
            self.note(path[at - 1], path[at])
        self.shape.shift(path[0], path[len(path) - 1])

    def rewind(self, count: i64) -> None:
        """Undo all but the first `count` moves."""
        while self.count() > count:
            cell = self.log.pop()
            self.shape.shift(cell, self.log.pop())
