"""The table of the states that a search from both ends has reached.

A state is stored as a bit set of the cells in which it differs from the source. A cell gets a bit when
it first changes, so a large shape with few changes takes little memory. A hash only locates a state;
equality is always decided on the bits. A state's *record* is one word for its distances from the two
ends, followed by the words of its bit set.
"""

from collections.abc import Callable
from typing import Final, final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.exact import tuning
from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import difference, keys_in, table_of
from slidesq.model.errors import InternalError, SizeLimitError
from slidesq.model.moves import Moves
from slidesq.model.stopping import checkpoint

FORWARD: Final = 0
BACKWARD: Final = 1
FAR: Final = (1 << 29) - 1  # the distance of a state that one side has not reached

_PAGE: Final = 12  # a page holds 2^12 records, so that the table grows without copying
_BITS: Final = 62  # bits used in each word, which stays positive
_LOW_HALF: Final = (1 << 32) - 1
# The powers of 2 below 2^62 are distinct modulo 67. `_BIT_OF` maps each remainder to its exponent.
_PRIME: Final = 67
_BIT_OF: Final = vec[i64](
    [
        next((bit for bit in range(_BITS) if pow(2, bit, _PRIME) == rest), 0)
        for rest in range(_PRIME)
    ]
)


def edge_of(state: i64, move_id: i64) -> i64:
    """Pack a state and the id of a move from that state into one number, which is called an *edge*."""
    return state << 30 | move_id


def move_id_of(edge: i64) -> i64:
    return edge & ((1 << 30) - 1)


@final
class States:
    """The numbered states of one search. State 0 is the source, and state 1 is the target.

    One state at a time is *loaded*: `generator` holds its squares, and can list its moves.
    """

    def __init__(self, source: bytes, target: bytes, constraints: Constraints) -> None:
        self.source, self.target = source, target
        self.generator = MoveGenerator(source, constraints)
        self.count: i64 = 0
        self.width: i64 = 0  # words in the bit set of a state
        self.pages = vec[vec[i64]]()
        # The hash table. A slot is 0, or has a hash in its high half and a state + 1 in its low half.
        self.slots = vec[i64]([0] * tuning.FIRST_HASH_SLOTS)
        self.loaded = vec[i64]()
        self._sought = vec[i64]()  # the hash and the bit set of each state of the last `fetch`
        self._one_edge, self._touched = Stack(), i64(0)
        self.left, self.filled = Stack(), Stack()  # the cells that the last `load` changed
        self.bit_of_cell, self.cell_of_bit = vec[i64](), Stack()
        self.other_bytes: i64 = 0  # memory that the search uses outside this table
        keys = keys_in(difference(source, target) + difference(target, source))
        differing = [int(self.generator.number(key)) for key in keys]
        for cell in differing:
            self._give_bit(cell)
        self._store_end(FORWARD, [])
        self._store_end(BACKWARD, differing)
        self.load(BACKWARD)

    def size_in_bytes(self) -> i64:
        records = (len(self.pages) << _PAGE) * (self.width + 1)
        return 8 * (records + len(self.slots)) + self.other_bytes

    def _marks(self, state: i64) -> i64:
        return self.pages[state >> _PAGE][self._start(state)]

    def _start(self, state: i64) -> i64:
        return (state & ((1 << _PAGE) - 1)) * (self.width + 1)

    def distance(self, state: i64, side: i64) -> i64:
        """Return the number of moves in which a side has reached the state, or FAR if it has not."""
        return FAR - ((self._marks(state) >> (30 * side)) & FAR)

    def set_distance(self, state: i64, side: i64, distance: i64) -> None:
        change = (self.distance(state, side) - distance) << (30 * side)
        self.pages[state >> _PAGE][self._start(state)] += change

    def load(self, state: i64) -> None:
        """Change the generator's squares to this state, and list the changes in `left` and `filled`."""
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        self.left.clear()
        self.filled.clear()
        for word in range(self.width):
            changed = self.loaded[word] ^ page[start + word]
            self.loaded[word] = page[start + word]
            while changed != 0:
                cell = self.cell_of_bit.items[word * _BITS + _BIT_OF[(changed & -changed) % _PRIME]]
                self.generator.toggle(cell)
                (self.filled if self.generator.is_full(cell) else self.left).push(cell)
                changed &= changed - 1

    def fetch(self, edges: Stack) -> None:
        """Compute the states that some edges (see `edge_of`) lead to, so that `fetched` can look them up.

        This also prefetches their hash slots, because memory serves many reads at once as fast as one.
        """
        around, shift = self.generator.around, self.generator.shift
        for at in range(edges.size):
            move_id = move_id_of(edges.items[at])
            self._give_bit(move_id >> shift)
            self._give_bit(i64(around[move_id]))
        width = self.width
        while len(self._sought) < edges.size * (width + 1):
            self._sought = append(self._sought, 0)
        sought, bits = self._sought, self.bit_of_cell
        for at in range(edges.size):
            state, move_id = edges.items[at] >> 30, move_id_of(edges.items[at])
            page, start = self.pages[state >> _PAGE], self._start(state) + 1
            here = at * (width + 1) + 1
            for word in range(width):
                sought[here + word] = page[start + word]
            one, other = bits[move_id >> shift], bits[i64(around[move_id])]
            sought[here + (one >> 6)] ^= i64(1) << (one & 63)
            sought[here + (other >> 6)] ^= i64(1) << (other & 63)
            sought[here - 1] = _hash(sought, here, width)
        slots, touched = self.slots, i64(0)
        for at in range(edges.size):
            touched |= slots[sought[at * (width + 1)] & (len(slots) - 1)]
        self._touched = touched  # stored only so that the compiler keeps the reads

    def after(self, edge: i64, may_store: bool = True) -> i64:
        """Return the state that one edge leads to. A new state is treated as in `fetched`."""
        self._one_edge.clear()
        self._one_edge.push(edge)
        self.fetch(self._one_edge)
        return self.fetched(0, may_store)

    def fetched(self, at: i64, may_store: bool) -> i64:
        """Return the state that edge number `at` of the last `fetch` leads to.

        A new state is stored if `may_store` is set. Otherwise the result for a new state is -1.
        """
        here = at * (self.width + 1) + 1
        hashed, mask = self._sought[here - 1], len(self.slots) - 1
        slot = hashed & mask
        while (entry := self.slots[slot]) != 0:
            if entry >> 32 == hashed and self._is_sought((entry & _LOW_HALF) - 1, here):
                return (entry & _LOW_HALF) - 1
            slot = (slot + 1) & mask
        if not may_store:
            return -1
        state = self.count
        if state >> _PAGE == len(self.pages):
            checkpoint(int(self.size_in_bytes()))
            self.pages = append(self.pages, vec[i64]([0] * ((self.width + 1) << _PAGE)))
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        for word in range(self.width):
            page[start + word] = self._sought[here + word]
        self.slots[slot] = (hashed << 32) | (state + 1)
        self.count += 1
        if 8 * self.count > tuning.HASH_LOAD_EIGHTHS * len(self.slots):
            self._grow_slots()
        return state

    def _is_sought(self, state: i64, here: i64) -> bool:
        page, start = self.pages[state >> _PAGE], self._start(state) + 1
        word: i64 = 0
        while word < self.width and page[start + word] == self._sought[here + word]:
            word += 1
        return word == self.width

    def _give_bit(self, cell: i64) -> None:
        if cell < len(self.bit_of_cell) and self.bit_of_cell[cell] >= 0:
            return
        while len(self.bit_of_cell) <= cell:
            self.bit_of_cell = append(self.bit_of_cell, -1)
        count = self.cell_of_bit.size
        if count == self.width * _BITS:
            self._widen()
        self.bit_of_cell[cell] = 64 * (count // _BITS) + count % _BITS
        self.cell_of_bit.push(cell)

    def _store_end(self, side: i64, differing: list[int]) -> None:
        sought = self._sought = vec[i64]([0] * (self.width + 1))
        for cell in differing:
            sought[1 + (self.bit_of_cell[cell] >> 6)] |= i64(1) << (self.bit_of_cell[cell] & 63)
        sought[0] = _hash(sought, 1, self.width)
        self.set_distance(self.fetched(0, True), side, 0)

    def _grow_slots(self) -> None:
        old, size = self.slots, 2 * len(self.slots)
        checkpoint(int(self.size_in_bytes() + 8 * size))
        if size > 1 << 31:
            raise SizeLimitError(f"the search cannot store more than {int(self.count):,} states")
        self.slots = vec[i64]([0] * size)
        for at in range(len(old)):
            if at & 0x3FFFFF == 0:
                checkpoint()
            if old[at] != 0:
                slot = old[at] >> 32
                while self.slots[slot & (size - 1)] != 0:
                    slot += 1
                self.slots[slot & (size - 1)] = old[at]

    def _widen(self) -> None:
        """Add words to every record. The new words are 0, so no hash changes."""
        old, extra = self.width + 1, 1 + self.width // tuning.WIDENING_DIVISOR
        checkpoint(int(self.size_in_bytes() + 8 * extra * (len(self.pages) << _PAGE)))
        for number in range(len(self.pages)):
            checkpoint()
            narrow, wide = self.pages[number], vec[i64]([0] * ((old + extra) << _PAGE))
            for record in range(i64(1 << _PAGE)):
                for word in range(old):
                    wide[record * (old + extra) + word] = narrow[record * old + word]
            self.pages[number] = wide
        self.width += extra
        while len(self.loaded) < self.width:
            self.loaded = append(self.loaded, 0)

    def path(self, state: i64, move_id: i64, side: i64, load: Callable[[i64], None]) -> Moves:
        """Return the plan from source to target through a move from a state of `side` to the other side.

        This calls `load` for the states on the plan, so a different state may be loaded afterwards.
        """
        start, end = self.generator.ends(move_id)
        move = table_of(vec[i64]([start, end]))
        onward = self._moves_home(self.after(edge_of(state, move_id)), 1 - side, load)
        plan = self._moves_home(state, side, load).undone() + Moves.from_table(move) + onward
        return plan if side == FORWARD else plan.undone()

    def _moves_home(self, state: i64, side: i64, load: Callable[[i64], None]) -> Moves:
        """Return the moves from a state back to the start of its side.

        No parents are stored. Instead, each move goes to a neighbour with a smaller distance.
        """
        table, generator = BytesWriter(), self.generator
        while self.distance(state, side) > 0:
            load(state)
            generator.list_moves()
            for move_id in generator.move_ids.copy():
                neighbour = self.after(edge_of(state, move_id), False)
                if neighbour >= 0 and self.distance(neighbour, side) < self.distance(state, side):
                    start, end = generator.ends(move_id)
                    write_i64_le(table, start)
                    write_i64_le(table, end)
                    state = neighbour
                    break
            else:
                raise InternalError("a state of the search has no predecessor")
        return Moves.from_table(table.getvalue())


def _hash(words: vec[i64], start: i64, count: i64) -> i64:
    """Return a 31-bit hash of `count` words. Trailing zero words do not change it."""
    mixed: i64 = 0
    for at in range(start + count - 1, start - 1, -1):
        mixed = (mixed ^ words[at]) * 0x1E3779B97F4A7C15 & 0x3FFFFFFFFFFFFFFF
        mixed ^= mixed >> 31
    return (mixed * 0x2545F4914F6CDD1D >> 31) & 0x7FFFFFFF
