"""One round of A*: a breadth-first search from each end, which keeps only the states below a level.

Consider a state that is g moves from the start of its side. Let h be the lower bound on its moves to
the goal, and h′ the lower bound on its moves back to the start. The state's *level* is 2g + h − h′. If
the limits on the levels of the two sides add up to 2K − 1, the sides meet on a shortest plan whenever
it has fewer than K moves. `verify/proof.py` proves this.
"""

from typing import final

from mypy_extensions import i64

from slidesq.engine.exact import tuning
from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.potentials import Potentials
from slidesq.engine.exact.states import FAR, FORWARD, States, edge_of, move_id_of
from slidesq.engine.grid.containers import Stack
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Round:
    """A search for plans of fewer than `upper` moves. It offers each plan that it finds to the bracket.

    `lists[FORWARD]` has the potentials that bound the moves to the target, and `lists[BACKWARD]` those
    that bound the moves to the source. The caller runs one side at a time, with `start` and `advance`.
    """

    def __init__(
        self, states: States, lists: list[list[list[int]]], bracket: Bracket, upper: int
    ) -> None:
        self.states, self.bracket, self.upper = states, bracket, i64(upper)
        generator, source, target = states.generator, states.source, states.target
        self.to_target = Potentials(generator, target, lists[0], 2 * upper + 2)
        self.to_source = Potentials(generator, source, lists[1], 2 * upper + 2)
        for at in range(states.left.size):  # a new `States` has just loaded the target
            self.to_source.shift(states.left.items[at], states.filled.items[at])
        self.side: i64 = FORWARD
        self.layer, self.depth = Stack(), i64(0)
        self.kept = [0, 0]  # the number of states of each side
        self.is_pruned = False  # whether the current side has left out a state
        self._to_keep, self._to_test = Stack(), Stack()
        self._waiting: dict[int, Stack] = {}  # moves that compete for a narrow layer, by rank
        self._effort: i64 = 0

    def load(self, state: i64) -> None:
        """Load a state into the move generator and into both lists of potentials."""
        states = self.states
        states.load(state)
        for at in range(states.left.size):
            self.to_target.shift(states.left.items[at], states.filled.items[at])
            self.to_source.shift(states.left.items[at], states.filled.items[at])

    def ahead(self) -> Potentials:
        """Return the potentials that bound the moves to the current side's goal."""
        return self.to_target if self.side == FORWARD else self.to_source

    def start(self, side: i64) -> None:
        self.side, self.depth, self.is_pruned = side, 0, False
        self.layer = Stack()
        self.layer.push(side)  # the source is state 0, and the target is state 1
        self.kept[side] = 1

    def advance(self, level: i64, meets: bool, width: i64 = 0, by_level: bool = False) -> None:
        """Replace `layer` by the new states that are one move further and below `level`.

        Set `meets` once the other side is finished: each move is then tested for reaching that side. A
        positive `width` limits the size of the layer. The layer then has an even sample of the states
        or, with `by_level`, the states of the lowest levels.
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
            if self._to_keep.size >= tuning.LOOKUP_BATCH_MOVES or place == layer.size - 1:
                self.states.fetch(self._to_keep)
                for at in range(self._to_keep.size):
                    self._keep(self.states.fetched(at, True))
                self._to_keep.clear()
        for rank in sorted(self._waiting):
            self._keep_some(self._waiting[rank], width)
        self.kept[self.side] += int(self.layer.size)

    def _sort_moves(self, state: i64, level: i64, meets: bool, waits: bool, by_level: bool) -> None:
        """Distribute the moves from a state among `_to_keep`, `_waiting` and `_to_test`, or drop them.

        A move below the level goes to `_waiting` if `waits` is set, and otherwise to `_to_keep`. A move
        that might reach the other side goes to `_to_test`.
        """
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
        """Keep the states after these moves, up to `width`. If not all fit, take evenly spaced moves."""
        room = width - self.layer.size
        stride = moves.size // max(room, i64(1)) + 1
        for first in range(stride):
            at = first
            while at < moves.size and self.layer.size < width:
                self._keep(self.states.after(moves.items[at]))
                at += stride

    def _meet(self, state: i64) -> bool:
        """Offer the best plan below `upper` through a move in `_to_test`. Return whether there is one."""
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
        """Report progress and check the limits, at intervals of about equal work."""
        self._effort += self.states.generator.squares.size
        if self._effort > 1 << 16:
            self._effort = 0
            report(f"astar, at least {self.bracket.lower} moves; states", int(self.states.count))
            checkpoint()
            self.states.other_bytes = 8 * (layer + self.layer.size)
