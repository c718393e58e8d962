"""The fast checker of moves and steps. It gives the answers of `reference` and `steps_reference`.

The eight cells around a square are its *ring*. Every rule of a move except connectivity depends only on
the ring. The ring also settles connectivity if the square's neighbours are connected within it.
Otherwise the move is made provisionally, and the checker logs a *question*: were these neighbours
connected without the moving square? `connectivity` answers a whole batch of questions at once. If an
answer is no, the moves are undone back to that point. The time is about log n per move, for n squares.

A cube has three rings, one in each coordinate plane. Its move is judged in the ring that contains the
move's end, by the rules for squares. The end of a slide lies in two rings, and either ring may support
the slide. For connectivity, all three rings are read.

In a parallel step, the local rules come first, and they show that each moving square touches the
backbone (the squares that do not move). So the backbone is connected exactly if the moving squares can
be lifted one after the other without ever disconnecting the rest.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.model.cells import (
    ALONG_X,
    ALONG_Y,
    ALONG_Z,
    EAST,
    NORTH,
    difference,
    key_at,
    key_count,
    table_of,
)
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.verify.board import CUBE_RINGS, NOBODY, RING, Board
from slidesq.verify.collisions import SLIDE, Collisions, mark_of
from slidesq.verify.connectivity import ContactLog
from slidesq.verify.verdict import Fault

# For each even place of a cube's rings, the face that it lies on. Face f has the place 4f.
_FACES: Final = vec[i64]([0, 2, 1, 3, 2, 4, 3, 5, 4, 0, 5, 1])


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
        self.first_place: i64 = 0  # for a cube, where that ring starts in `CUBE_RINGS`
        self.faces = vec[i64]([NOBODY] * 6)  # the cubes that share a face with the cube that moves
        self.groups = vec[i64]([0] * 6)  # for each face, a face that it is joined to, or itself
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
            bare = (heading - 1 if self._full(heading + 1) else heading + 1) & 7
            middle = a + (RING[bare] if a > 0 else CUBE_RINGS[self.first_place + bare])
            collisions.middles[at] = middle if heading & 1 != 0 else i64(SLIDE)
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
        if a < 0:
            return self._look_at_cube(a, b)
        heading: i64 = -1
        self.board.read_ring(a, self.ring)
        self.full = 0
        for place in range(i64(8)):
            self.full |= (1 + (self.ring[place] >> 63)) << place  # 1 for a square, else 0
            heading = place if a + RING[place] == b else heading
        return heading

    def _look_at_cube(self, a: i64, b: i64) -> i64:
        """Do what `_look` does, in a ring that contains `b`. Prefer a ring in which the move is legal."""
        heading, rings = i64(-1), CUBE_RINGS
        for place in range(i64(24)):
            if a + rings[place] == b:
                heading = place & 7
                self._read_cube_ring(a, place - heading)
                if heading & 1 != 0 or self._is_supported(heading):
                    break
        return heading

    def _read_cube_ring(self, centre: i64, first: i64) -> None:
        self.board.read_cube_ring(centre, first, self.ring)
        self.first_place, self.full = first, 0
        for place in range(i64(8)):
            self.full |= (1 + (self.ring[place] >> 63)) << place

    def _full(self, place: i64) -> bool:
        return (self.full >> (place & 7)) & 1 != 0

    def _why_illegal(self, square: i64, heading: i64) -> str | None:
        if square < self.fixed:
            return "no-square" if square == NOBODY else "fixed-square"
        if heading < 0:
            return "not-a-move"
        if self._full(heading):
            return "occupied"
        if heading & 1 == 0:
            return None if self._is_supported(heading) else "unsupported-slide"
        if self._full(heading + 1) == self._full(heading - 1):
            return "blocked-corner" if self._full(heading + 1) else "no-pivot"
        return None

    def _is_supported(self, slide: i64) -> bool:
        left = self._full(slide + 1) and self._full(slide + 2)
        return left or (self._full(slide - 1) and self._full(slide - 2))

    def _lift(self, square: i64, moment: i32) -> None:
        """End the square's contacts, and log the question whether its neighbours stay connected.

        The neighbours form groups that are connected within the ring. The loop finds the last neighbour
        of each group, and asks whether that neighbour is connected to the first group.
        """
        if self.board.cells[square] < 0:
            self._lift_cube(square, moment)
            return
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

    def _lift_cube(self, cube: i64, moment: i32) -> None:
        """Do what `_lift` does, with the groups of neighbours that the three rings connect."""
        board, faces, groups = self.board, self.faces, self.groups
        centre = board.cells[cube]
        for face in range(i64(6)):
            faces[face], groups[face] = board.square_at(centre + CUBE_RINGS[4 * face]), face
            self._end_contact(cube, faces[face])
        for place in range(1, i64(24), 2):  # the cell here touches two of the cube's neighbours
            one, other = _FACES[place >> 1], _FACES[(place >> 3) * 4 + ((place + 1) & 7) // 2]
            are_full = faces[one] != NOBODY and faces[other] != NOBODY
            if are_full and board.square_at(centre + CUBE_RINGS[place]) != NOBODY:
                groups[self._group(one)] = self._group(other)
        first: i64 = NOBODY
        for face in range(i64(6)):
            if faces[face] != NOBODY and groups[face] == face:
                if first == NOBODY:
                    first = faces[face]
                else:
                    self.log.ask(first, faces[face], moment)
                    self.last_question = moment

    def _group(self, face: i64) -> i64:
        while self.groups[face] != face:
            face = self.groups[face]
        return face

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
                if cell > 0:
                    self._end_contact(square, self.board.square_at(cell + EAST))
                    self._end_contact(square, self.board.square_at(cell + NORTH))
                else:
                    self._end_contact(square, self.board.square_at(cell + ALONG_X))
                    self._end_contact(square, self.board.square_at(cell + ALONG_Y))
                    self._end_contact(square, self.board.square_at(cell + ALONG_Z))
            self.first_cut = self.log.first_no(len(self.arrival))
            self.last_question = -1
