"""Check a proof that no plan has fewer than K moves. It gives the answers of `proof_reference`.

**Bounds.** Take any numbers v on the cells of the target. φ(x) = min v(c) + distance(x, c) changes by
at most 1 with a king's step, and so its sum over a state changes by at most 1 with a move. Let H(s)
be the largest φ(s) − φ(target) in a list of such potentials, or 0 if that is more. Then H(target) = 0,
and a move changes H by at most 1. Let H′ be the same for another list and the source.

**The search.** Forward, breadth-first from the source, keep a state that is reached in g moves if
g + H < K and 2g + H − H′ < L. Backward from the target, do the same with H′, H and L′. The sides
*meet* if a move leads from a state that one keeps to one that the other keeps, in fewer than K in all.

**Theorem.** If the ends differ, L + L′ ≥ 2K − 1 and the sides do not meet, every plan has K or more.

Suppose that a shortest plan s(0), …, s(C) has C < K. Then s(i) is i moves from the source and C − i
from the target, and no fewer. H(s(i)) ≤ C − i and H′(s(i)) ≤ i, so neither side drops it for K. Its
forward level f(i) = 2i + H − H′ never falls as i grows, and its backward level is 2C − f(i). Let u be
the first i ≥ 1 with f(i) ≥ L, or C if there is none. The forward side keeps s(0), …, s(u − 1), each at
its depth. For u ≤ i < C the backward level is at most 2(K − 1) − L < L′, so that side keeps s(C), …,
s(u). They meet, in C moves.

Moves can be undone, so the two sides are alike. The same holds with fixed squares, and among the states
of in-place plans, those with at most one square outside both boxes: that square touches another, and so
is in their ring. docs/steps.md shows that parallel steps save no moves.
Nothing is asked of the potentials. Bad ones make the search long, and it stops at the states declared.
"""

from collections.abc import Callable, Sequence
from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from slidesq.model.certificates import Side
from slidesq.model.configuration import Configuration
from slidesq.verify.certificate_format import Claim, Unproved

# Anticlockwise from the east. Even places share an edge with the centre.
_RING: Final = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))
_NO_RING: Final = vec[i32]([-1] * 8)
_WORD: Final = 62  # bits
BYTES_A_STATE: Final = 20  # at least
BYTES_A_SQUARE: Final = 400


def check(claim: Claim, watch: Callable[[int, int], None]) -> None:
    """Raise Unproved, or else no plan is shorter. `watch` hears of the states and bytes in use."""
    search = _Search(claim, watch)
    is_forward = claim.forward.states > claim.backward.states  # the smaller side looks for meetings
    search.explore(claim.forward if is_forward else claim.backward, is_forward, False)
    search.explore(claim.backward if is_forward else claim.forward, not is_forward, True)


@final
class _Plane:
    """One configuration. Cells are numbered as they are met, so nothing confines it."""

    def __init__(self, claim: Claim, watch: Callable[[int, int], None]) -> None:
        self.claim = claim
        self.numbers: dict[tuple[int, int], int] = {}
        self.cells: list[tuple[int, int]] = []
        self.rings, self.full, self.is_outside = vec[i32](), vec[u8](), vec[u8]()
        self.entered, self.low = vec[i64](), vec[i64]()  # by cell, as `list_moves` left them
        self.clock = self.root = self.outside = i64(0)
        # The search's path: 16 × cell + 2 × the sides tried + whether it is a cut square.
        self.path = vec[i64]([0] * len(claim.source))
        # Each move is a place in `rings`: 8 × cell + direction.
        self.moves, self.count = vec[i64]([0] * (8 * len(claim.source))), i64(0)
        for cell in claim.fixed:
            self.number(cell)
        self.fixed = i64(len(self.cells))  # the cells with lower numbers hold fixed squares
        for done, cell in enumerate(claim.source):
            self.toggle(self.number(cell))
            if done & 0xFFF == 0:
                watch(0, BYTES_A_SQUARE * len(self.cells))

    def number(self, cell: tuple[int, int]) -> i64:
        if cell not in self.numbers:
            self.numbers[cell] = len(self.cells)
            self.cells.append(cell)
            self.rings, self.full = extend(self.rings, _NO_RING), append(self.full, 0)
            self.entered, self.low = append(self.entered, 0), append(self.low, 0)
            is_outside = self.claim.in_place and self.claim.is_outside(cell)
            self.is_outside = append(self.is_outside, u8(is_outside))
        return self.numbers[cell]

    def toggle(self, cell: i64) -> i64:
        """1 if that fills the cell, and −1 if it empties it."""
        self.full[cell] ^= 1
        sign = 2 * i64(self.full[cell]) - 1
        self.outside += sign * i64(self.is_outside[cell])
        self.root = cell if sign > 0 else self.root
        if self.rings[8 * cell] < 0:
            x, y = self.cells[cell]
            for place, (dx, dy) in enumerate(_RING):
                neighbour = self.number((x + dx, y + dy))
                self.rings[8 * cell + place] = i32(neighbour)
        return sign

    def list_moves(self) -> None:
        """Of each square that Hopcroft and Tarjan's search finds to be no cut square."""
        path, entered, low, rings, full = self.path, self.entered, self.low, self.rings, self.full
        before = self.clock
        entered[self.root] = low[self.root] = clock = before + 1
        path[0], top, self.count = 16 * self.root, i64(0), 0
        while top >= 0:
            cell, place = path[top] >> 4, path[top] & 14
            while place < 8:
                other = i64(rings[8 * cell + place])
                place += 2
                if full[other] != 0 and entered[other] > before:
                    low[cell] = min(low[cell], entered[other])
                elif full[other] != 0:
                    clock += 1
                    entered[other] = low[other] = clock
                    path[top], top = 16 * cell + place + (path[top] & 1), top + 1
                    path[top], cell, place = 16 * other, other, 0
            if path[top] & 1 == 0 and cell >= self.fixed:
                self._add_moves(cell)
            top -= 1
            if top >= 0:
                parent = path[top] >> 4
                low[parent] = min(low[parent], low[cell])
                # The root is a cut square if its first branch leaves squares unvisited.
                if low[cell] >= entered[parent] and (top > 0 or clock - before < len(path)):
                    path[top] |= 1
        self.clock = clock

    def _add_moves(self, cell: i64) -> None:
        rings, full, moves, count, ring = self.rings, self.full, self.moves, self.count, i64(0)
        for place in range(i64(8)):
            ring |= i64(full[i64(rings[8 * cell + place])]) << place
        ring |= (ring << 8) | (ring << 16)  # so that a shift turns it
        left, right = ring >> 9, ring >> 7
        slides = 0x55 & ((left & (ring >> 10)) | (right & (ring >> 6)))
        convex = 0xAA & (left ^ right)
        allowed, others = (slides | convex) & ~ring, self.outside - i64(self.is_outside[cell])
        for place in range(i64(8) if others > 0 else i64(0)):  # a second square may not go out
            allowed &= ~(i64(self.is_outside[i64(rings[8 * cell + place])]) << place)
        for place in range(i64(8) if allowed != 0 else i64(0)):
            moves[count] = 8 * cell + place  # written over, unless it counts
            count += (allowed >> place) & 1
        self.count = count


@final
class _Bound:
    """H or H′. `sums` holds φ(state) − φ(goal) for each potential, and last for φ = 0."""

    def __init__(
        self, search: "_Search", goal: Configuration, potentials: Sequence[Sequence[int]]
    ) -> None:
        self.search = search
        self.xs, self.ys = vec[i64]([x for x, _ in goal]), vec[i64]([y for _, y in goal])
        self.potentials = vec[vec[i64]]([vec[i64](values) for values in potentials])
        self.sums = vec[i64]([0] * (len(potentials) + 1))
        self.rows = vec[vec[i64]]()  # for each cell, all φ there, once they are needed
        self.slopes = vec[vec[i64]]()  # for each move, the φ that rise and that fall, in turn
        self.largest: i64 = 0
        self.leaders = vec[i64]([0] * (2 * (len(potentials) // _WORD + 1)))

    def row(self, cell: i64) -> vec[i64]:
        while len(self.rows) <= cell:
            self.rows = append(self.rows, vec[i64]())
        if len(self.rows[cell]) == 0:
            x, y = self.search.plane.cells[cell]
            row = self.rows[cell] = vec[i64]([0] * len(self.sums))
            for index in range(len(self.potentials)):
                values, least = self.potentials[index], i64(1 << 62)
                for at in range(len(values)):
                    dx, dy = self.xs[at] - x, self.ys[at] - y
                    least = min(least, values[at] + max(max(dx, -dx), max(dy, -dy)))
                row[index] = least
                self.search.spend(len(values), 12)
        return self.rows[cell]

    def add(self, cell: i64, sign: i64) -> None:
        row, sums = self.row(cell), self.sums
        for index in range(len(sums)):
            sums[index] += sign * row[index]

    def find_leaders(self) -> None:
        """A bit for each sum that is the `largest`, and for each that is 1 less: words in turn."""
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
        """The largest sum after a move, which changes each by at most 1."""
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
        here, there = self.row(move >> 3), self.row(i64(self.search.plane.rings[move]))
        slopes = self.slopes[move] = vec[i64]([0] * len(self.leaders))
        for index in range(len(here)):
            slopes[2 * (index // _WORD)] |= i64(there[index] > here[index]) << (index % _WORD)
            slopes[2 * (index // _WORD) + 1] |= i64(there[index] < here[index]) << (index % _WORD)


@final
class _Search:
    """A state is a bit for each cell in which it differs from the source, and bit 0 for its side.

    `words[k]` holds word k of all states. A hash only finds a state: the bits decide.
    """

    def __init__(self, claim: Claim, watch: Callable[[int, int], None]) -> None:
        self.claim, self.watch, self.plane = claim, watch, _Plane(claim, watch)
        self.to_target = _Bound(self, claim.target, claim.forward.potentials)
        self.to_source = _Bound(self, claim.source, claim.backward.potentials)
        room = claim.forward.states + claim.backward.states
        self.count, self.effort, self.bytes = i64(0), i64(0), i64(12 * room)
        self.slots, self.depths = vec[i32]([-1] * (2 * room)), vec[i32]([0] * room)
        self.words, self.shown, self.sought = vec[vec[i64]](), vec[i64](), vec[i64]()
        self.bit_of_cell, self.cell_of_bit = vec[i64](), vec[i64]([-1])
        self._add_word()
        self.differing = [self.plane.number(each) for each in set(claim.source) ^ set(claim.target)]
        for cell in self.differing:
            self.to_target.add(cell, 2 * i64(self.plane.full[cell]) - 1)

    def spend(self, effort: i64, size: i64) -> None:
        self.effort, self.bytes = self.effort + effort, self.bytes + size
        if self.effort > 1 << 18:
            self.effort = 0
            self.watch(int(self.count), int(self.bytes + BYTES_A_SQUARE * len(self.plane.cells)))

    def explore(self, side: Side, is_forward: bool, meets: bool) -> None:
        plane, value, level = self.plane, i64(self.claim.value), i64(side.level)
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
            plane.list_moves()
            ahead.find_leaders()
            behind.find_leaders()
            g = i64(self.depths[state]) + 1
            for at in range(plane.count):
                move = plane.moves[at]
                h = ahead.after(move)
                if g + h >= value:
                    continue
                is_kept = 2 * g + h - behind.after(move) < level
                if is_kept or meets:
                    start, end = move >> 3, i64(plane.rings[move])
                    self._flip(start)
                    self._flip(end)
                    if meets and (moves := g + self._depth_on_other_side()) < value:
                        raise Unproved(f"there is a plan of {moves:,} moves")
                    if is_kept:
                        self._keep(g, most)
                    self._flip(start)
                    self._flip(end)
            self.spend(len(plane.path) + plane.count * len(self.words), 0)
            state += 1

    def _show(self, state: i64) -> None:
        """Change the plane and the sums to those of a state, and seek that."""
        for word in range(len(self.words)):
            changed = self.shown[word] ^ self.words[word][state]
            self.shown[word] = self.sought[word] = self.words[word][state]
            bit = word * _WORD
            while changed != 0:
                while changed & 0xFF == 0:
                    changed, bit = changed >> 8, bit + 8
                if changed & 1 != 0 and bit > 0:
                    sign = self.plane.toggle(self.cell_of_bit[bit])
                    self.to_target.add(self.cell_of_bit[bit], sign)
                    self.to_source.add(self.cell_of_bit[bit], sign)
                changed, bit = changed >> 1, bit + 1

    def _flip(self, cell: i64) -> None:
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
        """Where the state that is sought is, or would go. Words of 0 add nothing to the hash."""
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
        slot = self._slot()
        if self.slots[slot] < 0:
            if self.count == most:
                raise Unproved("it needs more states than it says")
            for word in range(len(self.sought)):
                self.words[word][self.count] = self.sought[word]
            self.slots[slot], self.depths[self.count] = i32(self.count), i32(depth)
            self.count += 1

    def _depth_on_other_side(self) -> i64:
        """Of the state that is sought; more than any value if that side has not kept it."""
        self.sought[0] ^= 1
        state = i64(self.slots[self._slot()])
        self.sought[0] ^= 1
        return i64(self.depths[state]) if state >= 0 else i64(1 << 62)
