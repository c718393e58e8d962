"""A changing configuration that knows in constant time which squares are stable.

The empty cells fall into *faces*: the outside and the holes, each connected through edges or
vertices. Between two of a square's neighbours that do not hold together within its ring lies a
*gap*. In the plane, a square is a cut square exactly if two of its gaps belong to one face.

So each empty cell beside a square carries its face. Lifting a square unites faces; placing one may
split a face, and then all parts but the one with the longest contour are labelled anew.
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
_STRIDE: Final = 16  # steps that a tracer takes at a time


@final
class Shape:
    """A connected set of squares. Every change must leave it connected, and its `fixed` ones in place."""

    def __init__(self, table: bytes, fixed: bytes = b"") -> None:
        self._fixed: CellMap | None = CellMap() if fixed else None
        if self._fixed is not None:
            for index in range(key_count(fixed)):
                self._fixed.set(key_at(fixed, index), 1)
        self.cells = CellMap()  # _FULL, or a label; stale where no square is beside the cell
        self.rings = CellMap()  # of every cell, as `rings` defines them
        self.size = key_count(table)
        self.merged_into = Stack()  # union-find over labels
        self.merged_into.push(0)
        self.outside: i64 = 0  # the face that is infinite
        self._tracers = vec[_Tracer]([_Tracer(self.rings) for _ in range(4)])
        self.effort: i64 = 0  # the work done on it, in steps of some 30 ns; its users add theirs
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
        self.first_holes = self.merged_into.size - 2  # one label a face so far, and label 0

    def labels(self) -> i64:
        """How many have been given out. None is ever taken back."""
        return self.merged_into.size

    def become(self, other: "Shape") -> None:
        """A copy of the other, but for which squares are fixed, at a cost that `copy_effort` gives."""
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
        """A bit for each place of `AROUND` that a square at `cell` has the room and support for."""
        return ALLOWED[self.rings.get(cell)]

    def allows(self, cell: i64, step: i64) -> bool:
        """Whether a square at `cell` has the room and the support for a move by `step`."""
        return self.steps(cell) >> place_of(step) & 1 != 0

    def face(self, cell: i64) -> i64:
        """The face of an empty cell that shares an edge with a square."""
        label = self.cells.get(cell)
        while self.merged_into.items[label] != label:
            self.merged_into.items[label] = self.merged_into.items[self.merged_into.items[label]]
            label = self.merged_into.items[label]
        return label

    def gap(self, cell: i64, side: i64) -> i64:
        """The face between the neighbour on `side` and the next one to the left, or 0 if none."""
        return self._gap(cell, self.rings.get(cell), place_of(side))

    def _gap(self, cell: i64, ring: i64, place: i64) -> i64:
        three = (ring | ring << 8) >> place & 7  # that neighbour, the corner and the next neighbour
        if three & 1 == 0 or three == 7:
            return 0
        return self.face(cell + AROUND[(place + 1 + (three >> 1 & 1)) & 7])

    def gap_count(self, cell: i64) -> i64:
        return GAPS[self.rings.get(cell)]

    def outer_gap_count(self, square: i64) -> i64:
        """Into how many parts the outside alone separates the neighbours of a square."""
        count: i64 = 0
        for side in SIDES:
            if self.gap(square, side) == self.outside:
                count += 1
        return count

    def is_stable(self, square: i64) -> bool:
        """Whether the other squares are connected without this one."""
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
        """Take a stable square away."""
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
        """Lift and place, in the order that spares a face from being opened and closed again."""
        self.effort += 5
        if self.gap_count(square) <= 1:
            self.lift(square)
            self.place(cell)
        else:
            self.place(cell)
            self.lift(square)

    def _split(self, square: i64) -> None:
        """Each gap of the new square is now a face of its own. Relabel all but the longest."""
        tracers, ring = self._tracers, self.rings.get(square)
        running: i64 = 0
        for place in range(0, i64(8), 2):
            three = (ring | ring << 8) >> place & 7
            if three & 1 != 0 and three != 7:
                beside = square if three & 2 != 0 else square + AROUND[place]
                tracers[running].start(beside, (place + 2) & 7)
                running += 1
        at: i64 = 0
        while running > 1:  # in turn, so that the cost is that of the shorter ones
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
    """It runs once round a face, to the left, and collects the empty cells `beside` its way."""

    def __init__(self, rings: CellMap) -> None:
        self.rings = rings
        self.beside = vec[i64]([0] * _STRIDE)
        self.count: i64 = 0
        self.turns: i64 = 0  # convex corners less concave ones
        self._first: i64 = 0
        self._first_place: i64 = 0
        self._square: i64 = 0
        self._place: i64 = 0

    def start(self, square: i64, place: i64) -> None:
        """Look out from a square towards that place of `AROUND`."""
        self._square = self._first = square
        self._place = self._first_place = place
        self.count = self.turns = 0

    def closes_within(self, steps: i64) -> bool:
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
