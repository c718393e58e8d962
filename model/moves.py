"""Move sequences."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Self, overload

from slidesq.model import cells
from slidesq.model.errors import InputError
from slidesq.model.lattice import Cell, lattice_of
from slidesq.model.limits import MAX_MOVES
from slidesq.model.validation import as_cubes, coordinates_of, pack_rows

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Move = tuple[int, ...]  # the coordinates of the start, and then those of the end


class Moves:
    """A sequence of moves (x1, y1, x2, y2), or (x1, y1, z1, x2, y2, z2) for cubes.

    Whether the moves are legal is for the checker to say.

    >>> moves = Moves([(2, 0, 1, 1), (1, 1, 0, 1)])
    >>> moves.undone()[0]
    (0, 1, 1, 1)
    """

    def __init__(self, moves: Iterable[Iterable[int]] = ()) -> None:
        self._table = pack_rows(moves, 2, "move", MAX_MOVES)

    @classmethod
    def from_table(cls, table: bytes) -> Self:
        """For use within slidesq: make the sequence from a table with two keys for each move."""
        moves = cls.__new__(cls)
        moves._table = table
        return moves

    @property
    def table(self) -> bytes:
        """For use within slidesq: the keys of the start and the end of each move."""
        return self._table

    def as_cubes(self, z: int = 0) -> "Moves":
        """For use within slidesq: return moves of squares as moves of cubes at this z."""
        return Moves.from_table(as_cubes(self._table, z))

    def undone(self) -> "Moves":
        """Return the moves that lead back from the end of this sequence to its start."""
        return Moves.from_table(cells.reversed_table(self._table))

    def to_numpy(self) -> "NDArray[np.int64]":
        """Return an array with a row of coordinates for each move. The constructor accepts it."""
        return coordinates_of(self._table, 2)

    def __len__(self) -> int:
        return cells.key_count(self._table) // 2

    @overload
    def __getitem__(self, index: int) -> Move: ...
    @overload
    def __getitem__(self, index: slice) -> "Moves": ...
    def __getitem__(self, index: int | slice) -> "Move | Moves":
        if isinstance(index, slice):
            span = range(len(self))[index]
            if span.step == 1:
                return Moves.from_table(self._table[16 * span.start : 16 * span.stop])
            return Moves(self[at] for at in span)
        at = 2 * range(len(self))[index]
        return cells.move_of(cells.key_at(self._table, at), cells.key_at(self._table, at + 1))

    def __iter__(self) -> Iterator[Move]:
        return (self[at] for at in range(len(self)))

    def __add__(self, other: "Moves") -> "Moves":
        if self and other and lattice_of(self._table) is not lattice_of(other._table):
            raise InputError("moves of squares and moves of cubes cannot be joined")
        return Moves.from_table(self._table + other._table)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Moves) and self._table == other._table

    def __hash__(self) -> int:
        return hash(self._table)

    def __repr__(self) -> str:
        return f"Moves({list(self)})" if len(self) <= 8 else f"<{len(self):,} Moves>"


def ends_of(move: Move) -> tuple[Cell, Cell]:
    """Return the cell where a move starts, and the cell where it ends."""
    return move[: len(move) // 2], move[len(move) // 2 :]


def passes_the_limit(moves: Moves | None) -> bool:
    """Return whether a move takes a module beyond the largest coordinate."""
    if not moves:
        return False
    return max(map(abs, cells.extent(moves.table))) > lattice_of(moves.table).max_coordinate
