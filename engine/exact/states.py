"""The configurations that a search from both ends has met, each stored exactly.

A state is the set of cells in which it differs from the source, as bits. A cell gets its bit when
it first changes, so a large shape with few changes takes little room. The hash only finds a state;
equality is decided on the bits. A record is one word for the two distances, then the bits.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.engine.exact.arena import Arena
from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import difference, keys_in
from slidesq.model.errors import InternalError
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves

FORWARD: Final = 0
BACKWARD: Final = 1
FAR: Final = (1 << 29) - 1  # the distance of a state that one side has not reached

_PAGE: Final = 12  # a page holds 2^12 records, so that growing never copies them all
_BITS: Final = 62  # of a word; the sign is left alone
_EXPANDED: Final = 1 << 29
_PRIME: Final = 67  # the powers of 2 below 2^62 have distinct remainders
_BIT_OF: Final = vec[i64](
    [
        next((bit for bit in range(_BITS) if pow(2, bit, _PRIME) == rest), 0)
        for rest in range(_PRIME)
    ]
)


@final
class States:
    """State 0 is the source and state 1 the target, which must differ. `arena` shows the one loaded."""

    def __init__(self, source: bytes, target: bytes, allowance: Allowance) -> None:
        self.arena = Arena(source)
        self.allowance = allowance
        self.count: i64 = 0
        self.width: i64 = 0
        self.pages = vec[vec[i64]]()
        self.slots = vec[i32]([0] * 1024)  # a state + 1, or 0
        self.loaded = vec[i64]()
        self.bit_of_cell, self.cell_of_bit = vec[i64](), Stack()
        self.other_bytes: i64 = 0  # what the search itself holds
        self.set_distance(self._intern(), FORWARD, 0)
        for key in keys_in(difference(source, target) + difference(target, source)):
            cell = self.arena.number(key)
            self._flip(cell)
            self.arena.toggle(cell)
        self.set_distance(self._intern(), BACKWARD, 0)

    def size_in_bytes(self) -> i64:
        records = (len(self.pages) << _PAGE) * (self.width + 1)
        return 8 * records + 4 * len(self.slots) + self.other_bytes

    def _marks(self, state: i64) -> i64:
        return self.pages[state >> _PAGE][self._start(state)]

    def _start(self, state: i64) -> i64:
        return (state & ((1 << _PAGE) - 1)) * (self.width + 1)

    def distance(self, state: i64, side: i64) -> i64:
        return FAR - ((self._marks(state) >> (30 * side)) & FAR)

    def set_distance(self, state: i64, side: i64, distance: i64) -> None:
        change = (self.distance(state, side) - distance) << (30 * side)
        self.pages[state >> _PAGE][self._start(state)] += change

    def claim(self, state: i64, side: i64) -> bool:
        """Mark a state as expanded from one side, and say whether it was not yet."""
        marks, mark = self._marks(state), i64(_EXPANDED) << (30 * side)
        self.pages[state >> _PAGE][self._start(state)] = marks | mark
        return marks & mark == 0

    def load(self, state: i64) -> None:
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        for word in range(self.width):
            changed = self.loaded[word] ^ page[start + word]
            self.loaded[word] = page[start + word]
            while changed != 0:
                bit = word * _BITS + _BIT_OF[(changed & -changed) % _PRIME]
                self.arena.toggle(self.cell_of_bit.items[bit])
                changed &= changed - 1

    def after(self, square: i64, cell: i64) -> i64:
        """The state that a move leads to from the loaded one. It is stored if it is new."""
        self._flip(square)
        self._flip(cell)
        state = self._intern()
        self._flip(square)
        self._flip(cell)
        return state

    def _flip(self, cell: i64) -> None:
        while len(self.bit_of_cell) <= cell:
            self.bit_of_cell = append(self.bit_of_cell, -1)
        if self.bit_of_cell[cell] < 0:
            if self.cell_of_bit.size == self.width * _BITS:
                self._widen()
            self.bit_of_cell[cell] = self.cell_of_bit.size
            self.cell_of_bit.push(cell)
        bit = self.bit_of_cell[cell]
        self.loaded[bit // _BITS] ^= i64(1) << (bit % _BITS)

    def _intern(self) -> i64:
        mask = len(self.slots) - 1
        slot = _hash(self.loaded, 0, self.width) & mask
        while self.slots[slot] != 0:
            if self._is_loaded(i64(self.slots[slot]) - 1):
                return i64(self.slots[slot]) - 1
            slot = (slot + 1) & mask
        state = self.count
        if state >> _PAGE == len(self.pages):
            self.allowance.check(int(self.size_in_bytes()))
            self.pages = append(self.pages, vec[i64]([0] * ((self.width + 1) << _PAGE)))
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        for word in range(self.width):
            page[start + word] = self.loaded[word]
        self.slots[slot] = i32(state + 1)
        self.count += 1
        if 2 * self.count > mask:
            self._grow_slots()
        return state

    def _is_loaded(self, state: i64) -> bool:
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        word: i64 = 0
        while word < self.width and page[start + word] == self.loaded[word]:
            word += 1
        return word == self.width

    def _grow_slots(self) -> None:
        size = 2 * len(self.slots)
        self.allowance.check(int(self.size_in_bytes() + 2 * size))
        self.slots = vec[i32]()  # free the old table first
        self.slots = vec[i32]([0] * size)
        for state in range(self.count):
            if state & 0x3FFFF == 0:
                self.allowance.check()
            slot = _hash(self.pages[state >> _PAGE], self._start(state) + 1, self.width)
            while self.slots[slot & (size - 1)] != 0:
                slot += 1
            self.slots[slot & (size - 1)] = i32(state + 1)

    def _widen(self) -> None:
        """Add words to every record. They are 0, so no hash changes."""
        old, extra = self.width + 1, 1 + self.width // 4
        self.allowance.check(int(self.size_in_bytes() + 8 * extra * (len(self.pages) << _PAGE)))
        for number in range(len(self.pages)):
            self.allowance.check()
            narrow, wide = self.pages[number], vec[i64]([0] * ((old + extra) << _PAGE))
            for record in range(i64(1 << _PAGE)):
                for word in range(old):
                    wide[record * (old + extra) + word] = narrow[record * old + word]
            self.pages[number] = wide
        self.width += extra
        while len(self.loaded) < self.width:
            self.loaded = append(self.loaded, 0)

    def offer_path_through(self, state: i64, bracket: Bracket) -> None:
        """Both sides have reached `state`. This leaves another state loaded."""
        bracket.offer(self._way_home(state, FORWARD).undone() + self._way_home(state, BACKWARD))

    def _way_home(self, state: i64, side: i64) -> Moves:
        """No parents are stored: some neighbour of a state is always nearer to the side's start."""
        table, arena = BytesWriter(), self.arena
        while self.distance(state, side) > 0:
            self.load(state)
            arena.list_moves()
            for at in range(0, arena.moves.size, 2):
                square, cell = arena.moves.items[at], arena.moves.items[at + 1]
                neighbour = self.after(square, cell)
                if self.distance(neighbour, side) < self.distance(state, side):
                    write_i64_le(table, arena.keys.at(square))
                    write_i64_le(table, arena.keys.at(cell))
                    state = neighbour
                    break
            else:
                raise InternalError("a state of the search has no predecessor")
        return Moves.from_table(table.getvalue())


def _hash(words: vec[i64], start: i64, count: i64) -> i64:
    """31 bits, to which words of 0 at the end add nothing."""
    mixed: i64 = 0
    for at in range(start + count - 1, start - 1, -1):
        mixed = (mixed ^ words[at]) * 0x1E3779B97F4A7C15 & 0x3FFFFFFFFFFFFFFF
        mixed ^= mixed >> 31
    return (mixed * 0x2545F4914F6CDD1D >> 31) & 0x7FFFFFFF
