"""A changing configuration that can tell in constant time whether a square is stable.

The empty cells form *faces*: the outside and the holes, each connected through edges or vertices. Go
round a square from one neighbour to the next. Unless the two are joined by a full corner cell between
them, the empty cells that you pass are a *gap*. A square is a cut square exactly if two of its gaps
belong to the same face.

So each empty cell beside a square has a label for its face. Lifting a square merges faces. Placing a
square may split a face, and then every part gets a new label, except the part with the longest contour.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, LEFT, SIDES, place_of, turn
from slidesq.engine.grid.containers import CellMap, Stack
from slidesq.engine.grid.rings import ALLOWED, GAPS
from slidesq.model.cells import key_at, key_count, table_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_FULL: Final = -1
_STRIDE: Final = 16  # sides of squares that a tracer passes in one turn


@final
class Shape:
    """A connected set of squares. The caller must keep it connected, and must not move a fixed square."""

    def __init__(self, table: bytes, fixed: bytes = b"") -> None:
        self._fixed: CellMap | None = CellMap() if fixed else None
        if self._fixed is not None:
            for index in range(key_count(fixed)):
                self._fixed.set(key_at(fixed, index), 1)
        self.cells = CellMap()  # _FULL, or a face's label, which is valid only beside a square
        self.rings = CellMap()  # the ring of every cell, as the module `rings` defines it
        self.size = key_count(table)
        self.merged_into = Stack()  # union-find over labels
        self.merged_into.push(0)
        self.outside: i64 = 0  # the face that is infinite
        self._tracers = vec[_Tracer]([_Tracer(self.rings) for _ in range(4)])
        # The work done on this shape, in units of about 30 ns. Callers add their own work to it.
        self.effort: i64 = 0
        for index in range(self.size):
            self.cells.set(key_at(table, index), _FULL)
            self.rings.flip_around(key_at(table, index))
        for index in range(self.size):
            if index & 0xFFFF == 0xFFFF:
                report("finding holes", int(index), int(self.size))
                checkpoint()
            for place in range(0, i64(8), 2):
                if self.cells.get(key_at(table, index) + AROUND[place]) == 0:
                    self._tracers[0].start(key_at(table, index), place)
                    while not self._tracers[0].closes_within(_STRIDE):
                        pass
                    self._label_face(self._tracers[0])
        # The number of holes at the start. Each label so far is a hole, except 0 and the outside.
        self.first_holes = self.merged_into.size - 2

    def labels(self) -> i64:
        """Return the number of face labels so far. Labels are never reused."""
        return self.merged_into.size

    def become(self, other: "Shape") -> None:
        """Copy the other shape, except for which squares are fixed. `copy_effort` gives the cost."""
        self.cells.become(other.cells)
        self.rings.become(other.rings)
        self.merged_into.become(other.merged_into)
        self.size, self.outside = other.size, other.outside

    def copy_effort(self) -> i64:
        return 20 + (len(self.cells.values) + self.labels()) // 64

    def squares(self) -> vec[i64]:
        return self.cells.cells_with(_FULL)

    def table(self) -> bytes:
        return table_of(self.squares())

    def is_full(self, cell: i64) -> bool:
        return self.cells.get(cell) == _FULL

    def degree(self, cell: i64) -> i64:
        ring = self.rings.get(cell)
        return (ring & 1) + (ring >> 2 & 1) + (ring >> 4 & 1) + (ring >> 6 & 1)

    def steps(self, cell: i64) -> i64:
        """Return a bit for each place in `AROUND` to which a square at `cell` has room and support."""
        return ALLOWED[self.rings.get(cell)]

    def allows(self, cell: i64, step: i64) -> bool:
        """Return whether a square at `cell` has the room and the support to move by the offset `step`."""
        return self.steps(cell) >> place_of(step) & 1 != 0

    def face(self, cell: i64) -> i64:
        """Return the face of an empty cell that shares an edge with a square."""
        label = self.cells.get(cell)
        while self.merged_into.items[label] != label:
            self.merged_into.items[label] = self.merged_into.items[self.merged_into.items[label]]
            label = self.merged_into.items[label]
        return label

    def gap(self, cell: i64, side: i64) -> i64:
        """Return the label of the face that lies anticlockwise from the neighbour of `cell` on `side`.

        A face is the outside or a hole. Return 0 if there is no neighbour on `side`, or if the next
        corner and the next side are both full.
        """
        return self._gap(cell, self.rings.get(cell), place_of(side))

    def _gap(self, cell: i64, ring: i64, place: i64) -> i64:
        three = (ring | ring << 8) >> place & 7  # this side, the corner and the next side
        if three & 1 == 0 or three == 7:
            return 0
        return self.face(cell + AROUND[(place + 1 + (three >> 1 & 1)) & 7])

    def gap_count(self, cell: i64) -> i64:
        return GAPS[self.rings.get(cell)]

    def outer_gap_count(self, square: i64) -> i64:
        """Return how many of a square's gaps belong to the outside."""
        count: i64 = 0
        for side in SIDES:
            if self.gap(square, side) == self.outside:
                count += 1
        return count

    def is_stable(self, square: i64) -> bool:
        """Return whether the other squares are connected without this square."""
        ring = self.rings.get(square)
        if GAPS[ring] < 2:
            return True
        a, b = self._gap(square, ring, 0), self._gap(square, ring, 2)
        c, d = self._gap(square, ring, 4), self._gap(square, ring, 6)
        return not (
            (a != 0 and (a == b or a == c or a == d))
            or (b != 0 and (b == c or b == d))
            or (c != 0 and c == d)
        )

    def is_fixed(self, cell: i64) -> bool:
        return self._fixed is not None and self._fixed.get(cell) != 0

    def can_lift(self, square: i64) -> bool:
        return self.is_stable(square) and not self.is_fixed(square)

    def lift(self, square: i64) -> None:
        """Remove a square, which must be stable."""
        face: i64 = 0
        ring = self.rings.get(square)
        for place in range(0, i64(8), 2):
            other = self._gap(square, ring, place)
            if face == 0:
                face = other
            elif other != 0:
                if other == self.outside or (face != self.outside and other < face):
                    face, other = other, face
                self.merged_into.items[other] = face
        self.cells.set(square, face if face != 0 else self._new_label())
        self.rings.flip_around(square)
        self.size -= 1

    def place(self, cell: i64) -> None:
        """Put a square on an empty cell that shares an edge with a square."""
        face = self.face(cell)
        self.cells.set(cell, _FULL)
        self.rings.flip_around(cell)
        self.size += 1
        ring = self.rings.get(cell)
        for place in range(0, i64(8), 2):
            if ring >> place & 1 == 0:
                self.cells.set(cell + AROUND[place], face)
        if GAPS[ring] > 1:
            self._split(cell)

    def shift(self, square: i64, cell: i64) -> None:
        """Move a square to `cell`. Place it first, if lifting it first would merge two faces."""
        self.effort += 5
        if self.gap_count(square) <= 1:
            self.lift(square)
            self.place(cell)
        else:
            self.place(cell)
            self.lift(square)

    def _split(self, square: i64) -> None:
        """Give a new label to each face at a gap of a newly placed square, except to the longest face."""
        tracers, ring = self._tracers, self.rings.get(square)
        running: i64 = 0
        for place in range(0, i64(8), 2):
            three = (ring | ring << 8) >> place & 7
            if three & 1 != 0 and three != 7:
                beside = square if three & 2 != 0 else square + AROUND[place]
                tracers[running].start(beside, (place + 2) & 7)
                running += 1
        at: i64 = 0
        # The tracers take turns, so the longest contour is never traced to its end.
        while running > 1:
            tracer = tracers[at]
            self.effort += _STRIDE // 2
            if tracer.closes_within(_STRIDE):
                self._label_face(tracer)
                running -= 1
                tracers[at], tracers[running] = tracers[running], tracer
            at = at + 1 if at + 1 < running else i64(0)

    def _label_face(self, tracer: "_Tracer") -> None:
        label, cells, beside = self._new_label(), self.cells, tracer.beside
        for at in range(tracer.count):
            cells.set(beside[at], label)
        if tracer.turns > 0:  # only the outer contour has more convex corners than concave ones
            self.outside = label

    def _new_label(self) -> i64:
        self.merged_into.push(self.merged_into.size)
        return self.merged_into.size - 1


@final
class _Tracer:
    """A pointer that runs once round a face, to the left, and collects the empty cells in `beside`."""

    def __init__(self, rings: CellMap) -> None:
        self.rings = rings
        self.beside = vec[i64]([0] * _STRIDE)
        self.count: i64 = 0
        self.turns: i64 = 0  # convex corners minus concave corners
        self._first: i64 = 0
        self._first_place: i64 = 0
        self._square: i64 = 0
        self._place: i64 = 0

    def start(self, square: i64, place: i64) -> None:
        """Start at the side of `square` that faces this place of `AROUND`."""
        self._square = self._first = square
        self._place = self._first_place = place
        self.count = self.turns = 0

    def closes_within(self, steps: i64) -> bool:
        """Advance by at most `steps` sides, and return whether the tracer is back at its start."""
        if self.count + steps > len(self.beside):
            self.beside = extend(self.beside, self.beside[:])
        rings, beside, square, place = self.rings, self.beside, self._square, self._place
        count, turns, around = self.count, self.turns, AROUND
        ring, is_round = rings.get(square), False
        while count < self.count + steps and not is_round:
            beside[count] = square + around[place]
            count += 1
            along = (place + 2) & 7
            if ring >> along & 1 == 0:
                place, turns = along, turns + 1
            else:
                concave = ring >> (place + 1) & 1
                square += around[(along - concave) & 7]
                place, turns = (place - 2 * concave) & 7, turns - concave
                ring = rings.get(square)
            is_round = square == self._first and place == self._first_place
        self._square, self._place, self.count, self.turns = square, place, count, turns
        return is_round


@final
class Contour:
    """A pointer that runs along the boundary of one face, over the exposed sides of the squares."""

    def __init__(self, shape: Shape) -> None:
        self.cells = shape.cells
        self.square: i64 = 0
        self.side: i64 = 0
        self.hand: i64 = LEFT
        self.first_square: i64 = 0
        self.first_side: i64 = 0

    def start(self, square: i64, side: i64, hand: i64) -> None:
        """Start at this `side` of `square`. Seen from the square, the pointer will run towards `hand`."""
        self.square, self.side, self.hand = square, side, hand
        self.first_square, self.first_side = square, side

    def is_round(self) -> bool:
        """Return whether the pointer is at its start."""
        return self.square == self.first_square and self.side == self.first_side

    def advance(self) -> i64:
        """Go to the next side. Return 1 at a convex corner, -1 at a concave corner, and else 0."""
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
