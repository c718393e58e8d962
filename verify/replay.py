"""The fast checker. It gives the answers of `reference`, in about log n steps a move.

All rules but connectivity concern the eight cells around the moving square, its *ring*. So does
connectivity, if the square's neighbours hold together within the ring. If they do not, the move
is made on credit, and becomes a question that `connectivity` answers with the rest of its batch.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.model.cells import EAST, NORTH, key_at, key_count, table_of, x_of, y_of
from slidesq.model.configuration import Box
from slidesq.model.progress import report
from slidesq.verify.board import NOBODY, RING, Board
from slidesq.verify.connectivity import ContactLog


def replay(source: bytes, moves: bytes, batch: int = 1 << 19) -> tuple[int, str | None, bytes]:
    """How many moves are legal, why the next one is not, and the squares after the legal ones."""
    state = _Replay(source, batch)
    total = key_count(moves) // 2
    done: i64 = 0
    reason: str | None = None
    while done < total and not state.batch_failed():
        if done & 0xFFFF == 0:
            report("checking", int(done), int(total))
        reason = state.attempt(i32(done), key_at(moves, 2 * done), key_at(moves, 2 * done + 1))
        if reason is not None:
            break
        done += 1
    state.settle()
    board = state.board
    if state.first_cut >= 0:
        reason = "disconnects"
        while done > state.first_cut:
            done -= 1
            board.move(board.square_at(key_at(moves, 2 * done + 1)), key_at(moves, 2 * done))
    return int(done), reason, table_of(board.cells)


@final
class _Replay:
    """Moment k is the time during move k, counted from 0, while its square is lifted."""

    def __init__(self, source: bytes, batch: i64) -> None:
        squares = key_count(source)
        self.board = Board(source)
        self.ring = vec[i64]([NOBODY] * 8)  # the squares around the one that moves
        self.full: i64 = 0  # a bit for each place of the ring
        self.log = ContactLog()
        self.arrival = vec[i32]([0] * squares)  # the first moment of each square on its cell
        self.last_question: i32 = -1  # of this batch
        self.batch_size = (
            batch + 4 * squares
        )  # pays for the pass over all squares that ends a batch
        self.first_cut: i64 = -1  # the first move that is known to disconnect

    def attempt(self, moment: i32, a: i64, b: i64) -> str | None:
        """Make a move, or name the rule other than connectivity that it breaks."""
        square = self.board.square_at(a)
        if square == NOBODY:
            return "no-square"
        heading: i64 = -1
        self.board.read_ring(a, self.ring)
        self.full = 0
        for place in range(i64(8)):
            self.full |= (1 + (self.ring[place] >> 63)) << place  # 0 for NOBODY, else 1
            heading = place if a + RING[place] == b else heading
        reason = self._why_illegal(heading)
        if reason is None:
            # If this square made the move before, the others are as they were then.
            if moment == 0 or self.arrival[square] != moment:
                self._lift(square, moment)
            self.arrival[square] = moment + 1
            self.board.move(square, b)
        return reason

    def _full(self, place: i64) -> bool:
        return (self.full >> (place & 7)) & 1 != 0

    def _why_illegal(self, heading: i64) -> str | None:
        if heading < 0:
            return "not-a-move"
        if self._full(heading):
            return "occupied"
        left, right = self._full(heading + 1), self._full(heading - 1)
        if heading & 1 == 0:
            supported = (left and self._full(heading + 2)) or (right and self._full(heading - 2))
            return None if supported else "unsupported-slide"
        if left == right:
            return "blocked-corner" if left else "no-pivot"
        return None

    def _lift(self, square: i64, moment: i32) -> None:
        """End the square's contacts, and ask whether its neighbours are connected without it.

        The ring sorts them into groups, each of which ends at an empty cell.
        """
        for place in range(0, i64(8), 2):
            self._end_contact(square, self.ring[place])
        first: i64 = NOBODY
        for place in range(0, i64(8), 2):
            if self._full(place) and not (self._full(place + 1) and self._full(place + 2)):
                if first == NOBODY:
                    first = self.ring[place]
                else:
                    self.log.ask(first, self.ring[place], moment)
                    self.last_question = moment

    def _end_contact(self, square: i64, neighbour: i64) -> None:
        if neighbour != NOBODY:
            start = max(self.arrival[square], self.arrival[neighbour])
            if start <= self.last_question:  # or else no question concerns it
                self.log.ended(square, neighbour, start)

    def batch_failed(self) -> bool:
        """End the batch if it is full, and say whether a move is known to disconnect."""
        if self.log.size() >= self.batch_size:
            self.settle()
        return self.first_cut >= 0

    def settle(self) -> None:
        """Answer the open questions, and start a new batch."""
        if self.last_question >= 0:
            for square in range(len(self.arrival)):
                cell = self.board.cells[square]
                self._end_contact(square, self.board.square_at(cell + EAST))
                self._end_contact(square, self.board.square_at(cell + NORTH))
            self.first_cut = self.log.first_no(len(self.arrival))
            self.last_question = -1


@final
class _Area:
    def __init__(self, box: Box) -> None:
        self.west, self.east = i64(box.x), i64(box.x + box.width - 1)
        self.south, self.north = i64(box.y), i64(box.y + box.height - 1)

    def distance(self, cell: i64) -> i64:
        """0 inside the box, 1 in its ring, and more beyond."""
        x, y = x_of(cell), y_of(cell)
        return max(max(self.west - x, x - self.east), max(max(self.south - y, y - self.north), 0))


def moves_in_place(moves: bytes, boxes: tuple[Box, Box]) -> int:
    """How many moves leave at most one square outside the boxes, and that one in their ring."""
    one, other = _Area(boxes[0]), _Area(boxes[1])
    outside: i64 = 0
    for index in range(key_count(moves) // 2):
        a, b = key_at(moves, 2 * index), key_at(moves, 2 * index + 1)
        landing = min(one.distance(b), other.distance(b))
        outside += landing - min(one.distance(a), other.distance(a))
        if outside > 1 or landing > 1:
            return int(index)
    return int(key_count(moves) // 2)
