"""Check a proof by search that no plan has fewer than K moves. `proof_reference` is the specification.

The proof limits a breadth-first search from both ends. A *state* is a configuration that the search
reaches. For each of its two *sides*, the proof gives a list of potentials and a *level*: L for the
forward side, and L′ for the backward side.

**Estimates.** Take any numbers v(c) on the cells c of the target, and let φ(x) be the least
v(c) + distance(x, c). This potential changes by at most 1 over a distance of 1. So its sum φ(s) over the
squares of a state s changes by at most 1 with a move. Let H(s) be the largest φ(s) − φ(target) over the
forward potentials, or 0 if that is larger. Then H(target) = 0, and a move changes H by at most 1. So s
is at least H(s) moves from the target. Define H′ in the same way from the backward potentials and the
source.

**The search.** The forward side keeps the source. It also keeps each new state that it reaches from a
kept state, at depth g, if g + H < K and 2g + H − H′ < L. The backward side does the same from the
target, with H and H′ exchanged and with L′. The sides *meet* if one move leads from a kept forward state
to a kept backward state, and the resulting plan has fewer than K moves.

**Theorem.** Suppose that source and target differ, L + L′ ≥ 2K − 1, and the sides do not meet. Then
every plan has at least K moves.

**Proof.** Suppose that a shortest plan s(0), …, s(C) has C < K moves. We show that the sides meet.

1. The state s(i) is exactly i moves from the source, and exactly C − i moves from the target. Moves can
   be undone, so the backward side can follow the plan in reverse.
2. Therefore H(s(i)) ≤ C − i and H′(s(i)) ≤ i, and on both sides s(i) passes the test against K.
3. Let f(i) = 2i + H(s(i)) − H′(s(i)). The forward side compares f(i) with L, and the backward side
   compares 2C − f(i) with L′. A move changes H and H′ by at most 1 each, so f never decreases.
4. Let u be the first i ≥ 1 with f(i) ≥ L, or C if there is none. The forward side keeps
   s(0), …, s(u − 1), each s(i) at depth i.
5. For u ≤ i < C, we have 2C − f(i) ≤ 2(K − 1) − L < L′. So the backward side keeps s(C), …, s(u), each
   s(i) at depth C − i.
6. The move from s(u − 1) to s(u) joins the two sides, in C < K moves. So they meet.

The same proof works with fixed squares. It also works for in-place plans, if the search keeps only
states with at most one square outside both bounding boxes. Such a square touches a square inside, so it
lies in the ring around the boxes, as it must. For squares, the bound also holds for parallel steps,
because they save no moves (docs/steps.md).

The proof works for cubes too, with their moves and their distance. The search runs in the lattice of the
source, so a proof that was made for squares proves nothing about cubes unless it passes there as well.
For cubes, the bound is only about plans of single moves.

The theorem needs no condition on the numbers v. Badly chosen numbers only make the search long, and the
check fails as soon as a side has more states than the proof declares.
"""

from collections.abc import Callable, Sequence
from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from slidesq.model.cells import coordinates, keys_in, moves_across
from slidesq.model.certificates import Side
from slidesq.model.configuration import Configuration
from slidesq.model.lattice import Cell, shifted
from slidesq.verify.certificate_format import Claim, Unproved

_WORD: Final = 62  # the bits that are used in each machine word
BYTES_PER_STATE: Final = 20  # a lower estimate
BYTES_PER_SQUARE: Final = 400


def check(claim: Claim, watch: Callable[[int, int], None]) -> None:
    """Raise Unproved unless the search proves the claim. `watch` receives the states and bytes in use."""
    search = _Search(claim, watch)
    # The larger side runs first. The smaller side runs second, and also looks for meetings.
    is_forward = claim.forward.states > claim.backward.states
    search.explore(claim.forward if is_forward else claim.backward, is_forward, False)
    search.explore(claim.backward if is_forward else claim.forward, not is_forward, True)


@final
class _Grid:
    """One configuration that can be changed cell by cell, and its legal moves.

    Cells get numbers when they are first needed, so the grid has no border. For each cell, `rings` has
    2^`shift` entries, which start with the numbers of the cells in its rings (see `Lattice`).
    """

    def __init__(self, claim: Claim, watch: Callable[[int, int], None]) -> None:
        self.claim = claim
        self.offsets = claim.source.lattice.rings
        self.places = i64(len(self.offsets))
        # A cube's faces come twice among the even places, and once among the multiples of 4.
        self.shift, self.stride = (i64(3), i64(2)) if self.places == 8 else (i64(5), i64(4))
        self.unknown_rings = vec[i32]([-1] * (1 << self.shift))
        self.numbers: dict[Cell, int] = {}
        self.cells: list[Cell] = []
        self.rings, self.full, self.is_outside = vec[i32](), vec[u8](), vec[u8]()
        # The entry time and the low point of each cell, in the depth-first search of `list_moves`.
        self.entered, self.low = vec[i64](), vec[i64]()
        self.clock = self.root = self.outside = i64(0)
        # The depth-first stack. An entry is 32 × cell + the next place to try + 1 for a cut square.
        self.path = vec[i64]([0] * len(claim.source))
        # A move is stored as an index into `rings`: 2^shift × cell + place.
        self.moves, self.count = vec[i64]([0] * (self.places * len(claim.source))), i64(0)
        for cell in claim.fixed:
            self.number(cell)
        self.fixed = i64(len(self.cells))  # the cells with lower numbers hold fixed squares
        for done, cell in enumerate(claim.source):
            self.toggle(self.number(cell))
            if done & 0xFFF == 0:
                watch(0, BYTES_PER_SQUARE * len(self.cells))

    def number(self, cell: Cell) -> i64:
        if cell not in self.numbers:
            self.numbers[cell] = len(self.cells)
            self.cells.append(cell)
            self.rings, self.full = extend(self.rings, self.unknown_rings), append(self.full, 0)
            self.entered, self.low = append(self.entered, 0), append(self.low, 0)
            is_outside = self.claim.in_place and self.claim.is_outside(cell)
            self.is_outside = append(self.is_outside, u8(is_outside))
        return self.numbers[cell]

    def toggle(self, cell: i64) -> i64:
        """Fill an empty cell and return 1, or empty a full cell and return −1."""
        self.full[cell] ^= 1
        sign = 2 * i64(self.full[cell]) - 1
        self.outside += sign * i64(self.is_outside[cell])
        self.root = cell if sign > 0 else self.root
        if self.rings[cell << self.shift] < 0:
            for place, offset in enumerate(self.offsets):
                neighbour = self.number(shifted(self.cells[cell], offset))
                self.rings[(cell << self.shift) + place] = i32(neighbour)
        return sign

    def list_moves(self) -> None:
        """Store the legal moves in `moves[:count]`. Find cut squares as Hopcroft and Tarjan do."""
        path, entered, low, rings, full = self.path, self.entered, self.low, self.rings, self.full
        before, places, shift, stride = self.clock, self.places, self.shift, self.stride
        entered[self.root] = low[self.root] = clock = before + 1
        path[0], top, self.count = 32 * self.root, i64(0), 0
        while top >= 0:
            cell, place = path[top] >> 5, path[top] & 30
            while place < places:
                other = i64(rings[(cell << shift) + place])
                place += stride
                if full[other] != 0 and entered[other] > before:
                    low[cell] = min(low[cell], entered[other])
                elif full[other] != 0:
                    clock += 1
                    entered[other] = low[other] = clock
                    path[top], top = 32 * cell + place + (path[top] & 1), top + 1
                    path[top], cell, place = 32 * other, other, 0
            if path[top] & 1 == 0 and cell >= self.fixed:
                for first in range(cell << shift, (cell << shift) + places, 8):
                    self._add_moves(cell, first)
            top -= 1
            if top >= 0:
                parent = path[top] >> 5
                low[parent] = min(low[parent], low[cell])
                # The root is a cut square if its first branch leaves squares unvisited.
                if low[cell] >= entered[parent] and (top > 0 or clock - before < len(path)):
                    path[top] |= 1
        self.clock = clock

    def _add_moves(self, cell: i64, first: i64) -> None:
        """Append the moves within one ring of a square that is neither fixed nor a cut square.

        The ring starts at `rings[first]`. A cube's slide may be appended twice, which does no harm.
        """
        rings, full, moves, count, ring = self.rings, self.full, self.moves, self.count, i64(0)
        for place in range(i64(8)):
            ring |= i64(full[i64(rings[first + place])]) << place
        ring |= (ring << 8) | (ring << 16)  # three copies, so that a shift rotates the ring
        left, right = ring >> 9, ring >> 7
        slides = 0x55 & ((left & (ring >> 10)) | (right & (ring >> 6)))
        convex = 0xAA & (left ^ right)
        allowed, others = (slides | convex) & ~ring, self.outside - i64(self.is_outside[cell])
        for place in range(i64(8) if others > 0 else i64(0)):  # a second square may not go out
            allowed &= ~(i64(self.is_outside[i64(rings[first + place])]) << place)
        for place in range(i64(8) if allowed != 0 else i64(0)):
            moves[count] = first + place  # overwritten next, unless the move is allowed
            count += (allowed >> place) & 1
        self.count = count


@final
class _Bound:
    """The estimate H or H′ of the grid's current state.

    `sums` holds φ(state) − φ(goal) for each potential, and a final 0. The estimate is the largest sum.
    """

    def __init__(
        self, search: "_Search", goal: Configuration, potentials: Sequence[Sequence[int]]
    ) -> None:
        self.search = search
        self.goal = keys_in(goal.table)
        self.potentials = vec[vec[i64]]([vec[i64](values) for values in potentials])
        self.sums = vec[i64]([0] * (len(potentials) + 1))
        self.rows = vec[vec[i64]]()  # for each cell, every φ at that cell; filled on demand
        # For each move, two bit sets in alternating words: the φ that rise, and the φ that fall.
        self.slopes = vec[vec[i64]]()
        self.largest: i64 = 0
        self.leaders = vec[i64]([0] * (2 * (len(potentials) // _WORD + 1)))

    def row(self, cell: i64) -> vec[i64]:
        while len(self.rows) <= cell:
            self.rows = append(self.rows, vec[i64]())
        if len(self.rows[cell]) == 0:
            distances = self._distances(self.search.grid.cells[cell])
            row = self.rows[cell] = vec[i64]([0] * len(self.sums))
            for index in range(len(self.potentials)):
                values, least = self.potentials[index], i64(1 << 62)
                for at in range(len(values)):
                    least = min(least, values[at] + distances[at])
                row[index] = least
                self.search.spend(len(values), 12)
        return self.rows[cell]

    def _distances(self, cell: Cell) -> vec[i64]:
        """Return the distance from a cell to each cell of the goal."""
        x, y, z = i64(cell[0]), i64(cell[1]), i64(cell[2] if len(cell) == 3 else 0)
        distances = vec[i64]([0] * len(self.goal) if len(self.potentials) > 0 else [])
        for at in range(len(distances)):
            goal_x, goal_y, goal_z = coordinates(self.goal[at])
            distances[at] = moves_across(goal_x - x, goal_y - y, goal_z - z)
        return distances

    def add(self, cell: i64, sign: i64) -> None:
        row, sums = self.row(cell), self.sums
        for index in range(len(sums)):
            sums[index] += sign * row[index]

    def find_leaders(self) -> None:
        """Find the `largest` sum, and the sums that can be the largest after one move.

        `leaders` gets two bit sets in alternating words: the sums that equal `largest`, and the sums
        that are 1 less.
        """
        sums, largest = self.sums, i64(0)
        for index in range(len(sums)):
            largest = max(largest, sums[index])
        for word in range(len(self.leaders) >> 1):
            first = second = i64(0)
            for index in range(min(word * _WORD + _WORD, len(sums)) - 1, word * _WORD - 1, -1):
                first = 2 * first + i64(sums[index] == largest)
                second = 2 * second + i64(sums[index] == largest - 1)
            self.leaders[2 * word], self.leaders[2 * word + 1] = first, second
        self.largest = largest

    def after(self, move: i64) -> i64:
        """Return the estimate after a move, using the fact that each sum changes by at most 1."""
        if move >= len(self.slopes) or len(self.slopes[move]) == 0:
            self._find_slopes(move)
        slopes, leaders, rises, stays = self.slopes[move], self.leaders, i64(0), i64(0)
        for at in range(0, len(leaders), 2):
            rises |= leaders[at] & slopes[at]
            stays |= (leaders[at] & ~slopes[at + 1]) | (leaders[at + 1] & slopes[at])
        return self.largest - 1 + i64(stays != 0) + i64(rises != 0)

    def _find_slopes(self, move: i64) -> None:
        while len(self.slopes) <= move:
            self.slopes = append(self.slopes, vec[i64]())
        here, there = (
            self.row(move >> self.search.grid.shift),
            self.row(i64(self.search.grid.rings[move])),
        )
        slopes = self.slopes[move] = vec[i64]([0] * len(self.leaders))
        for index in range(len(here)):
            slopes[2 * (index // _WORD)] |= i64(there[index] > here[index]) << (index % _WORD)
            slopes[2 * (index // _WORD) + 1] |= i64(there[index] < here[index]) << (index % _WORD)


@final
class _Search:
    """The states that both sides have kept, in one hash table.

    A state is a bit set. Bit 0 tells its side, and each other bit marks a cell in which the state
    differs from the source. `words[k]` holds word k of every state. `shown` is the state that the grid
    holds, and `sought` is the state to look up or to store. States are compared by all their bits, so a
    hash collision cannot change the result.
    """

    def __init__(self, claim: Claim, watch: Callable[[int, int], None]) -> None:
        self.claim, self.watch, self.grid = claim, watch, _Grid(claim, watch)
        self.to_target = _Bound(self, claim.target, claim.forward.potentials)
        self.to_source = _Bound(self, claim.source, claim.backward.potentials)
        room = claim.forward.states + claim.backward.states
        self.count, self.effort, self.bytes = i64(0), i64(0), i64(12 * room)
        self.slots, self.depths = vec[i32]([-1] * (2 * room)), vec[i32]([0] * room)
        self.words, self.shown, self.sought = vec[vec[i64]](), vec[i64](), vec[i64]()
        self.bit_of_cell, self.cell_of_bit = vec[i64](), vec[i64]([-1])
        self._add_word()
        self.differing = [self.grid.number(each) for each in set(claim.source) ^ set(claim.target)]
        for cell in self.differing:
            self.to_target.add(cell, 2 * i64(self.grid.full[cell]) - 1)

    def spend(self, effort: i64, size: i64) -> None:
        """Count work and new bytes, and call `watch` after enough work."""
        self.effort, self.bytes = self.effort + effort, self.bytes + size
        if self.effort > 1 << 18:
            self.effort = 0
            self.watch(int(self.count), int(self.bytes + BYTES_PER_SQUARE * len(self.grid.cells)))

    def explore(self, side: Side, is_forward: bool, meets: bool) -> None:
        """Run one side of the search. With `meets`, raise Unproved if it meets the other side."""
        grid, value, level = self.grid, i64(self.claim.value), i64(side.level)
        ahead = self.to_target if is_forward else self.to_source
        behind = self.to_source if is_forward else self.to_target
        state, most = self.count, self.count + side.states
        for word in range(len(self.sought)):
            self.sought[word] = i64(word == 0 and is_forward)
        for cell in [] if is_forward else self.differing:
            self._flip(cell)
        self._keep(0, most)
        while state < self.count:
            self._show(state)
            grid.list_moves()
            ahead.find_leaders()
            behind.find_leaders()
            g = i64(self.depths[state]) + 1
            for at in range(grid.count):
                move = grid.moves[at]
                h = ahead.after(move)
                if g + h >= value:
                    continue
                is_kept = 2 * g + h - behind.after(move) < level
                if is_kept or meets:
                    start, end = move >> grid.shift, i64(grid.rings[move])
                    self._flip(start)
                    self._flip(end)
                    if meets and (moves := g + self._depth_on_other_side()) < value:
                        raise Unproved(f"there is a plan of {moves:,} moves")
                    if is_kept:
                        self._keep(g, most)
                    self._flip(start)
                    self._flip(end)
            self.spend(len(grid.path) + grid.count * len(self.words), 0)
            state += 1

    def _show(self, state: i64) -> None:
        """Load a stored state into the grid, into both estimates and into `sought`."""
        for word in range(len(self.words)):
            changed = self.shown[word] ^ self.words[word][state]
            self.shown[word] = self.sought[word] = self.words[word][state]
            bit = word * _WORD
            while changed != 0:
                while changed & 0xFF == 0:
                    changed, bit = changed >> 8, bit + 8
                if changed & 1 != 0 and bit > 0:
                    sign = self.grid.toggle(self.cell_of_bit[bit])
                    self.to_target.add(self.cell_of_bit[bit], sign)
                    self.to_source.add(self.cell_of_bit[bit], sign)
                changed, bit = changed >> 1, bit + 1

    def _flip(self, cell: i64) -> None:
        """Flip a cell's bit in `sought`. A cell gets its bit when it is first flipped."""
        while len(self.bit_of_cell) <= cell:
            self.bit_of_cell = append(self.bit_of_cell, 0)
        if self.bit_of_cell[cell] == 0:
            if len(self.cell_of_bit) == _WORD * len(self.words):
                self._add_word()
            self.bit_of_cell[cell] = len(self.cell_of_bit)
            self.cell_of_bit = append(self.cell_of_bit, cell)
        bit = self.bit_of_cell[cell]
        self.sought[bit // _WORD] ^= i64(1) << (bit % _WORD)

    def _add_word(self) -> None:
        self.spend(1 << 19, 8 * len(self.depths))
        self.words = append(self.words, vec[i64]([0] * len(self.depths)))
        self.shown, self.sought = append(self.shown, 0), append(self.sought, 0)

    def _slot(self) -> i64:
        """Return the slot of the state `sought`, or the free slot where it would go.

        A word of zeros adds nothing to the hash, so the slots stay valid when states get another word.
        """
        total: i64 = 0
        for word in range(len(self.sought)):
            mixed = (self.sought[word] ^ (self.sought[word] >> 29)) * (
                0x1B03738712FAD5C9 + 2 * word
            )
            total += mixed >> 24
        slot = (total & 0x3FFFFFFF) * len(self.slots) >> 30
        while self.slots[slot] >= 0 and not self._is_sought(i64(self.slots[slot])):
            slot = slot + 1 if slot + 1 < len(self.slots) else i64(0)
        return slot

    def _is_sought(self, state: i64) -> bool:
        for word in range(len(self.sought)):  # noqa: SIM110 (a generator would box its integers)
            if self.words[word][state] != self.sought[word]:
                return False
        return True

    def _keep(self, depth: i64, most: i64) -> None:
        """Store the state `sought` if it is new. Raise Unproved if that would exceed `most` states."""
        slot = self._slot()
        if self.slots[slot] < 0:
            if self.count == most:
                raise Unproved("its search needs more states than declared")
            for word in range(len(self.sought)):
                self.words[word][self.count] = self.sought[word]
            self.slots[slot], self.depths[self.count] = i32(self.count), i32(depth)
            self.count += 1

    def _depth_on_other_side(self) -> i64:
        """Return the depth at which the other side has kept `sought`, or a number above any bound."""
        self.sought[0] ^= 1
        state = i64(self.slots[self._slot()])
        self.sought[0] ^= 1
        return i64(self.depths[state]) if state >= 0 else i64(1 << 62)
