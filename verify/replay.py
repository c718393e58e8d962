"""The fast checker of moves and steps. It gives the answers of `reference` and `steps_reference`.

The eight cells around a square are its *ring*. Every rule of a move except connectivity depends only on
the ring. The ring also settles connectivity if the square's neighbours are connected within it.
Otherwise the move is made provisionally, and the checker logs a *question*: were these neighbours
connected without the moving square? `connectivity` answers a whole batch of questions at once. If an
answer is no, the moves are undone back to that point. The time is about log n per move, for n squares.

In a parallel step, the local rules come first, and they show that each moving square touches the
backbone (the squares that do not move). So the backbone is connected exactly if the moving squares can
be lifted one after the other without ever disconnecting the rest.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.model.cells import EAST, NORTH, difference, key_at, key_count, table_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.verify.board import NOBODY, RING, Board
from slidesq.verify.collisions import SLIDE, Collisions, mark_of
from slidesq.verify.connectivity import ContactLog
from slidesq.verify.verdict import Fault


def replay(
    source: bytes,
    moves: bytes,
    fixed: bytes = b"",
    steps: tuple[int, ...] = (),
    batch: int = 1 << 19,
) -> tuple[Fault | None, bytes]:
    """Return the first fault, or None, and the squares after the legal steps before it.

    Cells and moves are tables of keys (see `slidesq.model.cells`). Without `steps`, each move is a step.
    `batch` sets how long the log grows before its questions are answered.
    """
    state = _Replay(source, moves, fixed, max(steps) if steps else 0, batch)
    total, is_in_turn = key_count(moves) // 2, len(steps) == 0
    done = step = i64(0)
    fault: Fault | None = None
    while done < total and not state.batch_failed():
        count = i64(1) if is_in_turn else i64(steps[step])
        if (done - 1) >> 16 != (done + count - 1) >> 16:
            report("checking", int(done), int(total))
            checkpoint()
        fault = state.attempt(done) if count == 1 else state.attempt_step(done, count)
        if fault is not None:
            break
        done, step = done + count, step + 1
    state.settle()
    if state.first_cut >= 0:
        fault = Fault("disconnects", int(state.first_cut))
        while done > state.first_cut:
            step -= 1
            count = i64(1) if is_in_turn else i64(steps[step])
            done -= count
            state.undo(done, count)
    return fault, table_of(state.board.cells)


@final
class _Replay:
    """The state of a replay: the board, and the log of contacts and open questions.

    *Moment* k is the time at which the square of move k is lifted, counted from 0. The fixed squares
    have the lowest numbers, below `self.fixed`. No step has more than `most` moves.
    """

    def __init__(self, source: bytes, moves: bytes, fixed: bytes, most: i64, batch: i64) -> None:
        squares = key_count(source)
        self.board = Board(fixed + difference(source, fixed) if fixed else source)
        self.moves, self.fixed = moves, key_count(fixed)
        self.ring = vec[i64]([NOBODY] * 8)  # the squares around the one that moves
        self.full: i64 = 0  # one bit per place of the ring, set if the cell is full
        self.movers = vec[i64]([NOBODY] * max(most, i64(1)))  # the squares of a step's moves
        self.walker: i64 = NOBODY  # the square that moved last, if it moved alone
        self.collisions = Collisions(self.board, moves, most)
        self.log = ContactLog()
        self.arrival = vec[i32]([0] * squares)  # each square's first moment on its cell
        self.last_question: i32 = -1  # the moment of the batch's latest question
        # A batch ends with a pass over all squares, so it must be long enough to amortise that pass.
        self.batch_size = batch + 4 * squares
        self.first_cut: i64 = -1  # the first move that is known to disconnect

    def attempt(self, move: i64) -> Fault | None:
        """Make a move, or return its fault. Connectivity is only logged, and is decided later."""
        a, b = self._start(move), self._end(move)
        square = self.board.square_at(a)
        reason = self._why_illegal(square, self._look(a, b))
        if reason is not None:
            return Fault(reason, int(move))
        if square != self.walker:  # if the same square moves again, the others have not changed
            self._lift(square, i32(move))
        self.arrival[square], self.walker = i32(move + 1), square
        self.board.move(square, b)
        return None

    def attempt_step(self, first: i64, count: i64) -> Fault | None:
        """Make `count` moves as one step, or return its fault. Connectivity is decided later."""
        board, movers = self.board, self.movers
        for at in range(count):
            movers[at] = max(board.square_at(self._start(first + at)), i64(NOBODY))
            if movers[at] != NOBODY:
                board.mark(self._start(first + at), mark_of(at))
        fault = self._why_step_illegal(first, count)
        for at in range(count):
            if movers[at] != NOBODY:
                board.put(movers[at], self._start(first + at))
        if fault is None:
            for at in range(count):
                self._look(self._start(first + at), self._end(first + at))
                self._lift(movers[at], i32(first + at))
                board.lift(movers[at])
            for at in range(count):
                self.arrival[movers[at]] = i32(first + count)
                board.put(movers[at], self._end(first + at))
            self.walker = NOBODY
        return fault

    def _why_step_illegal(self, first: i64, count: i64) -> Fault | None:
        """Check all rules but connectivity. The board must hold the backbone, and mark each start."""
        collisions = self.collisions
        for at in range(count):
            a = self._start(first + at)
            heading = self._look(a, self._end(first + at))
            reason = self._why_illegal(self.movers[at], heading)
            if reason is not None:
                return Fault(reason, int(first + at))
            bare = heading - 1 if self._full(heading + 1) else heading + 1
            collisions.middles[at] = a + RING[bare & 7] if heading & 1 != 0 else i64(SLIDE)
        if collisions.find(first, count):
            return Fault(
                "collision", int(first + collisions.later), int(first + collisions.earlier)
            )
        return None

    def undo(self, first: i64, count: i64) -> None:
        """Undo the latest step, which has `count` moves from the index `first` on."""
        for at in range(count):
            self.movers[at] = self.board.square_at(self._end(first + at))
            self.board.lift(self.movers[at])
        for at in range(count):
            self.board.put(self.movers[at], self._start(first + at))

    def _start(self, move: i64) -> i64:
        return key_at(self.moves, 2 * move)

    def _end(self, move: i64) -> i64:
        return key_at(self.moves, 2 * move + 1)

    def _look(self, a: i64, b: i64) -> i64:
        """Read the ring around `a`, and return the place of `b` in the ring, or -1."""
        heading: i64 = -1
        self.board.read_ring(a, self.ring)
        self.full = 0
        for place in range(i64(8)):
            self.full |= (1 + (self.ring[place] >> 63)) << place  # 1 for a square, else 0
            heading = place if a + RING[place] == b else heading
        return heading

    def _full(self, place: i64) -> bool:
        return (self.full >> (place & 7)) & 1 != 0

    def _why_illegal(self, square: i64, heading: i64) -> str | None:
        if square < self.fixed:
            return "no-square" if square == NOBODY else "fixed-square"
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
        """End the square's contacts, and log the question whether its neighbours stay connected.

        The neighbours form groups that are connected within the ring. The loop finds the last neighbour
        of each group, and asks whether that neighbour is connected to the first group.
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
            if start <= self.last_question:  # a later contact cannot affect any question
                self.log.ended(square, neighbour, start)

    def batch_failed(self) -> bool:
        """End the batch if it is full, and return whether a move is known to disconnect."""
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
