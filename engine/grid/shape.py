"""A changing configuration that knows in constant time which squares are stable.

The empty cells fall into *faces*: the outside and the holes, each connected through edges or
vertices. Between two of a square's neighbours that do not hold together within its ring lies a
*gap*. In the plane, a square is a cut square exactly if two of its gaps belong to one face.

So each empty cell beside a square carries its face. Lifting a square unites faces; placing one may
split a face, and then all parts but the one with the longest contour are labelled anew.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, SIDES, turn
from slidesq.engine.grid.containers import CellMap, Stack
from slidesq.model.cells import key_at, key_count, table_of
from slidesq.model.progress import report

_FULL: Final = -1


@final
class Shape:
    """A connected set of squares. Every change must leave it connected."""

    def __init__(self, table: bytes) -> None:
        self.cells = CellMap()  # _FULL, or a label; stale where no square is beside the cell
        self.size = key_count(table)
        self.merged_into = Stack()  # union-find over labels
        self.merged_into.push(0)
        self.outside: i64 = 0  # the face that is infinite
        self._tracers = vec[Contour]([Contour(self) for _ in range(4)])
        for index in range(self.size):
            self.cells.set(key_at(table, index), _FULL)
        for index in range(self.size):
            if index & 0xFFFF == 0xFFFF:
                report("finding holes", int(index), int(self.size))
            for side in SIDES:
                if self.cells.get(key_at(table, index) + side) == 0:
                    self._tracers[0].start(key_at(table, index), side, LEFT)
                    self._label_face(self._tracers[0])
        self.first_holes = self.merged_into.size - 2  # one label a face so far, and label 0

    def squares(self) -> vec[i64]:
        return self.cells.cells_with(_FULL)

    def table(self) -> bytes:
        return table_of(self.squares())

    def is_full(self, cell: i64) -> bool:
        return self.cells.get(cell) == _FULL

    def degree(self, cell: i64) -> i64:
        count: i64 = 0
        for side in SIDES:
            if self.is_full(cell + side):
                count += 1
        return count

    def allows(self, cell: i64, step: i64) -> bool:
        """Whether a square at `cell` has the room and the support for a move by `step`."""
        if self.is_full(cell + step):
            return False
        vertical = ((step + 1) & 3) - 1
        if vertical != 0 and vertical != step:
            return self.is_full(cell + vertical) != self.is_full(cell + step - vertical)
        left, right = cell + turn(step, LEFT), cell - turn(step, LEFT)
        return (self.is_full(left) and self.is_full(left + step)) or (
            self.is_full(right) and self.is_full(right + step)
        )

    def face(self, cell: i64) -> i64:
        """The face of an empty cell that shares an edge with a square."""
        label = self.cells.get(cell)
        while self.merged_into.items[label] != label:
            self.merged_into.items[label] = self.merged_into.items[self.merged_into.items[label]]
            label = self.merged_into.items[label]
        return label

    def gap(self, cell: i64, side: i64) -> i64:
        """The face between the neighbour on `side` and the next one to the left, or 0 if none."""
        if not self.is_full(cell + side):
            return 0
        left = cell + turn(side, LEFT)
        if not self.is_full(left + side):
            return self.face(left + side)
        return i64(0) if self.is_full(left) else self.face(left)

    def gap_count(self, cell: i64) -> i64:
        count: i64 = 0
        for side in SIDES:
            left = cell + turn(side, LEFT)
            if self.is_full(cell + side) and not (self.is_full(left) and self.is_full(left + side)):
                count += 1
        return count

    def outer_gap_count(self, square: i64) -> i64:
        """Into how many parts the outside alone separates the neighbours of a square."""
        count: i64 = 0
        for side in SIDES:
            if self.gap(square, side) == self.outside:
                count += 1
        return count

    def is_stable(self, square: i64) -> bool:
        """Whether the other squares are connected without this one."""
        a, b = self.gap(square, SIDES[0]), self.gap(square, SIDES[1])
        c, d = self.gap(square, SIDES[2]), self.gap(square, SIDES[3])
        return not (
            (a != 0 and (a == b or a == c or a == d))
            or (b != 0 and (b == c or b == d))
            or (c != 0 and c == d)
        )

    def lift(self, square: i64) -> None:
        """Take a stable square away."""
        face: i64 = 0
        for side in SIDES:
            other = self.gap(square, side)
            if face == 0:
                face = other
            elif other != 0:
                if other == self.outside or (face != self.outside and other < face):
                    face, other = other, face
                self.merged_into.items[other] = face
        self.cells.set(square, face if face != 0 else self._new_label())
        self.size -= 1

    def place(self, cell: i64) -> None:
        """Put a square on an empty cell that shares an edge with a square."""
        face = self.face(cell)
        self.cells.set(cell, _FULL)
        self.size += 1
        for side in SIDES:
            if not self.is_full(cell + side):
                self.cells.set(cell + side, face)
        if self.gap_count(cell) > 1:
            self._split(cell)

    def shift(self, square: i64, cell: i64) -> None:
        """Lift and place, in the order that spares a face from being opened and closed again."""
        if self.gap_count(square) <= 1:
            self.lift(square)
            self.place(cell)
        else:
            self.place(cell)
            self.lift(square)

    def _split(self, square: i64) -> None:
        """Each gap of the new square is now a face of its own. Relabel all but the longest."""
        tracers = self._tracers
        running: i64 = 0
        for side in SIDES:
            if self.gap(square, side) != 0:
                left = turn(side, LEFT)
                beside = square if self.is_full(square + side + left) else square + side
                tracers[running].start(beside, left, LEFT)
                running += 1
        at: i64 = 0
        while running > 1:  # in lockstep, so that the cost is that of the shorter ones
            tracer = tracers[at]
            tracer.advance()
            if tracer.is_round():
                self._label_face(tracer)
                running -= 1
                tracers[at], tracers[running] = tracers[running], tracer
            at = at + 1 if at + 1 < running else i64(0)

    def _label_face(self, contour: "Contour") -> None:
        label = self._new_label()
        turns: i64 = 0
        while True:
            self.cells.set(contour.square + contour.side, label)
            turns += contour.advance()
            if contour.is_round():
                break
        if turns > 0:  # only the outer contour has more convex corners than concave ones
            self.outside = label

    def _new_label(self) -> i64:
        self.merged_into.push(self.merged_into.size)
        return self.merged_into.size - 1


@final
class Contour:
    """A pointer that runs along the boundary of one face, from one bare side of a square on."""

    def __init__(self, shape: Shape) -> None:
        self.cells = shape.cells
        self.square: i64 = 0
        self.side: i64 = 0
        self.hand: i64 = LEFT
        self.first_square: i64 = 0
        self.first_side: i64 = 0

    def start(self, square: i64, side: i64, hand: i64) -> None:
        """Look out from `square` towards `side`, and set off to that `hand`."""
        self.square, self.side, self.hand = square, side, hand
        self.first_square, self.first_side = square, side

    def is_round(self) -> bool:
        """Whether it is back at its start."""
        return self.square == self.first_square and self.side == self.first_side

    def advance(self) -> i64:
        """Go to the next side: 1 round a convex corner, 0 straight on, -1 at a concave corner."""
        along = turn(self.side, self.hand)
        if self.cells.get(self.square + along) != _FULL:
            self.side = along
            return 1
        if self.cells.get(self.square + along + self.side) != _FULL:
            self.square += along
            return 0
        self.square += along + self.side
        self.side = -along
        return -1
