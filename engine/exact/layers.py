"""One round of the search: from each end, breadth-first, the states below a level.

A state that is g moves from its own end has the *level* 2g + h − h′, where h bounds the moves to
the other end, and h′ those back to its own. `verify/proof.py` shows why two sides whose levels add up
to 2K − 1 meet on every plan of fewer than K moves.
"""

from typing import Final, final

from mypy_extensions import i64

from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.potentials import Potentials
from slidesq.engine.exact.states import FAR, FORWARD, States, edge_of, move_id_of
from slidesq.engine.grid.containers import Stack
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_BATCH: Final = 48  # moves that are looked up at once; more do not hide the memory's delay better


@final
class Round:
    """It looks for plans of fewer than `upper` moves, and offers them to the bracket.

    `lists[FORWARD]` are the potentials of the target, and `lists[BACKWARD]` those of the source.
    """

    def __init__(
        self, states: States, lists: list[list[list[int]]], bracket: Bracket, upper: int
    ) -> None:
        self.states, self.bracket, self.upper = states, bracket, i64(upper)
        generator, source, target = states.generator, states.source, states.target
        self.to_target = Potentials(generator, target, lists[0], 2 * upper + 2)
        self.to_source = Potentials(generator, source, lists[1], 2 * upper + 2)
        for at in range(states.left.size):  # `states` has just gone from the source to the target
            self.to_source.shift(states.left.items[at], states.filled.items[at])
        self.side: i64 = FORWARD
        self.layer, self.depth = Stack(), i64(0)
        self.kept = [0, 0]  # the states of each side
        self.is_pruned = False  # whether the side at hand has left out a state
        self._to_keep, self._to_test = Stack(), Stack()
        self._waiting: dict[int, Stack] = {}  # moves, by rank
        self._effort: i64 = 0

    def load(self, state: i64) -> None:
        states = self.states
        states.load(state)
        for at in range(states.left.size):
            self.to_target.shift(states.left.items[at], states.filled.items[at])
            self.to_source.shift(states.left.items[at], states.filled.items[at])

    def ahead(self) -> Potentials:
        return self.to_target if self.side == FORWARD else self.to_source

    def start(self, side: i64) -> None:
        self.side, self.depth, self.is_pruned = side, 0, False
        self.layer = Stack()
        self.layer.push(side)  # the ends are states 0 and 1
        self.kept[side] = 1

    def advance(self, level: i64, meets: bool, width: i64 = 0, by_level: bool = False) -> None:
        """Make the next layer. With a `width`, it has only so many: any, or `by_level` the lowest.

        If it `meets`, the other side is done, and each move is looked up there.
        """
        layer, self.layer = self.layer, Stack()
        self.depth += 1
        self._waiting = {}
        self._to_keep.clear()
        for place in range(layer.size):
            state = layer.items[place]
            self._watch(layer.size)
            self._sort_moves(state, level, meets, width > 0, by_level)
            if meets and self._meet(state) and self.bracket.is_closed():
                return
            if self._to_keep.size >= _BATCH or place == layer.size - 1:
                self.states.fetch(self._to_keep)
                for at in range(self._to_keep.size):
                    self._keep(self.states.fetched(at, True))
                self._to_keep.clear()
        for rank in sorted(self._waiting):
            self._keep_some(self._waiting[rank], width)
        self.kept[self.side] += int(self.layer.size)

    def _sort_moves(self, state: i64, level: i64, meets: bool, waits: bool, by_level: bool) -> None:
        """Find the move_ids from a state that are kept, that wait for room, and that may meet."""
        generator, ahead, kept, tested = (
            self.states.generator,
            self.ahead(),
            self._to_keep,
            self._to_test,
        )
        behind = self.to_source if self.side == FORWARD else self.to_target
        self.load(state)
        to_go = ahead.bound()
        base, room = 2 * self.depth + to_go - behind.bound(), self.upper - self.depth - to_go
        generator.list_moves()
        if room <= 0 or (base > level and not meets):
            count = generator.move_ids.size
            ahead.sift(generator.move_ids)
            self.is_pruned = self.is_pruned or generator.move_ids.size < count
        tested.clear()
        for at in range(generator.move_ids.size):
            move_id = generator.move_ids.items[at]
            change = ahead.change(move_id)
            if change >= room or (base + change > level and not meets):
                self.is_pruned = True
                continue
            if meets:
                tested.push(edge_of(state, move_id))
            reached = base + change - behind.change(move_id)
            if reached >= level:
                self.is_pruned = True
            elif waits:
                rank = reached if by_level else i64(0)
                if rank not in self._waiting:
                    self._waiting[rank] = Stack()
                self._waiting[rank].push(edge_of(state, move_id))
            else:
                kept.push(edge_of(state, move_id))

    def _keep(self, state: i64) -> None:
        if self.states.distance(state, self.side) == FAR:
            self.states.set_distance(state, self.side, self.depth)
            self.layer.push(state)

    def _keep_some(self, moves: Stack, width: i64) -> None:
        """If they do not all fit, take them evenly from all over."""
        room = width - self.layer.size
        stride = moves.size // max(room, i64(1)) + 1
        for first in range(stride):
            at = first
            while at < moves.size and self.layer.size < width:
                self._keep(self.states.after(moves.items[at]))
                at += stride

    def _meet(self, state: i64) -> bool:
        """Offer the best plan of interest that a move from the state completes, if there is one."""
        # FAR marks a state that the other side has not reached, so it must not count as a distance.
        states, best, move_id = self.states, min(self.upper, i64(FAR)), i64(-1)
        states.fetch(self._to_test)
        for at in range(self._to_test.size):
            onward = states.fetched(at, False)
            if onward >= 0 and self.depth + states.distance(onward, 1 - self.side) < best:
                best = self.depth + states.distance(onward, 1 - self.side)
                move_id = move_id_of(self._to_test.items[at])
        if move_id >= 0:
            plan = states.path(state, move_id, self.side, self.load)
            self.bracket.offer(plan)
            self.upper = len(plan)
        return move_id >= 0

    def _watch(self, layer: i64) -> None:
        self._effort += self.states.generator.squares.size
        if self._effort > 1 << 16:
            self._effort = 0
            report(f"astar, at least {self.bracket.lower} moves; states", int(self.states.count))
            checkpoint()
            self.states.other_bytes = 8 * (layer + self.layer.size)
