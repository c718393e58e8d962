"""A* from both ends, by iterative deepening, in a form that the checker can follow.

Each *round* (see `layers`) rules out the plans of fewer than K moves, or finds the shortest of them.
It is steered by two lists of potentials, and those, with its levels, are the proof of K. Between
rounds come narrow ones, which prove nothing: *rehearsals*, from whose states the lists learn, and a
*beam* search for a short plan. A round takes some ten times the one before it, so all earlier work
is a small part of the last.

Effort is counted in states, so the result is the same on every machine.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.forecast import Forecast
from slidesq.engine.exact.layers import Round
from slidesq.engine.exact.learning import PotentialLearner
from slidesq.engine.exact.potentials import GROUP
from slidesq.engine.exact.states import BACKWARD, FORWARD, States
from slidesq.engine.grid.constraints import Constraints
from slidesq.model.certificates import SearchProof, Side
from slidesq.model.configuration import Configuration
from slidesq.model.stopping import checkpoint

_SIDES = (FORWARD, BACKWARD)
_MOST_POTENTIALS = 7 * GROUP - 1  # in a list
_LIST_BYTES = 31_000  # of JSON, so that a proof stays within 64 KiB
_CANDIDATES = 8  # for each potential that is added
_NARROW = 12  # a rehearsal or a beam has about this fraction of a round's states
_MOST_REHEARSED = 40_000  # states; a larger sample teaches no more
_SMALL = 300  # states; a round so small is not worth preparing
_GROWTH = 4  # from round to round, at least; where it is less, K rises by more than 1


@dataclass(frozen=True)
class Proof:
    """No plan is shorter than `value`. All else is by side, but the `seconds` that its round took."""

    value: int
    potentials: Sequence[Sequence[list[int]]]
    levels: Sequence[int]
    states: Sequence[int]
    seconds: float

    def certificate(self, value: int) -> SearchProof:
        """For the same value or a smaller one, which needs lower levels."""
        levels = list(self.levels)
        if self.value == UNBOUNDED:  # one side has run out of states: it can take any level
            levels = [2 * value - 1 if level == UNBOUNDED else 0 for level in levels]
        spare = sum(levels) - (2 * value - 1)
        levels = [levels[FORWARD] - spare // 2, levels[BACKWARD] - (spare - spare // 2)]
        return SearchProof(
            *(Side(levels[side], self.states[side], list(self.potentials[side])) for side in _SIDES)
        )


class AStar:
    """For two different configurations. `close` may be called again, and goes on where it stopped."""

    def __init__(
        self, source: Configuration, target: Configuration, constraints: Constraints
    ) -> None:
        self.source, self.target, self.constraints = source, target, constraints
        self.proofs: list[Proof] = []  # by rising value
        self._lists: list[list[list[int]]] = [[], []]
        self._room = [_LIST_BYTES, _LIST_BYTES]
        self._forecast, self._last_beam = Forecast(0), _SMALL // _GROWTH
        self._random = random.Random(0)
        self._bracket = Bracket(0, 0)
        self._started: float | None = None  # a round that cannot be the last

    def proof_of(self, value: int) -> Proof | None:
        return next((proof for proof in self.proofs if proof.value >= value), None)

    def seconds_at_stake(self) -> float:
        """What the round took, or has taken so far, whose proof would be handed in on giving up."""
        running = 0 if self._started is None else monotonic() - self._started
        return max(running, self.proofs[-1].seconds if self.proofs else 0)

    def close(self, bracket: Bracket) -> None:
        self._bracket = bracket
        if not self.proofs:
            self._start()
        bracket.rule_out_below(self.proofs[-1].value)
        while not bracket.is_closed():
            value = self.proofs[-1].value + self._forecast.step(_GROWTH)
            self._try_for(min(max(value, bracket.lower), bracket.upper))
            bracket.rule_out_below(self.proofs[-1].value)

    def _start(self) -> None:
        """One potential a side proves the matching bound, with no search."""
        checkpoint(16 * len(set(self.source) - set(self.target)) ** 2)
        search = self._round(1)
        for side in _SIDES:
            search.start(side)
            learner = PotentialLearner(search)
            learner.look_at(side)
            bound = int(learner.samples[0].exact)
            self._lists[side] = [list(learner.samples[0].dual)]
        lists, self._forecast = [list(each) for each in self._lists], Forecast(bound)
        self.proofs.append(Proof(bound, lists, (bound, bound - 1), (1, 1), 0))

    def _round(self, upper: int) -> Round:
        states = States(self.source.table, self.target.table, self.constraints)
        return Round(states, self._lists, self._bracket, upper)

    def _try_for(self, value: int) -> None:
        """Prepare a round and run it, unless it turns out that a better one can be prepared."""
        bracket, levels = self._bracket, self._forecast.levels(value)
        self._beam(self._forecast.cost(levels) // _NARROW)
        if bracket.is_closed() or value > bracket.upper:
            return
        for side in _SIDES:
            if (size := self._forecast.size(side, levels[side]) // _NARROW) > _SMALL:
                self._rehearse(side, value, levels[side], min(size, _MOST_REHEARSED))
        search, start, spent = self._round(value), monotonic(), None
        self._started = start if value < bracket.upper else None
        larger, smaller = sorted(_SIDES, key=lambda side: -self._forecast.size(side, levels[side]))
        try:
            for side in (larger, smaller):  # looking moves up is the smaller side's work
                if not self._explore(search, side, levels[side], side == smaller):
                    return
                spent = spent if search.is_pruned else side
        finally:
            self._started = None
            held = int(search.states.count), int(search.states.size_in_bytes())
            bracket.states, bracket.bytes = max((bracket.states, bracket.bytes), held)
        self._forecast.note(levels, search.kept)
        value = int(search.upper)
        if spent is not None and bracket.plan is None:
            value = levels[spent] = UNBOUNDED
        lists = [list(each) for each in self._lists]
        self.proofs.append(Proof(value, lists, levels, search.kept, monotonic() - start))

    def _explore(self, search: Round, side: int, level: int, meets: bool) -> bool:
        """Say whether the side is done. Each time that it far outgrows its forecast, think again."""
        expected = max(_SMALL, self._forecast.size(side, level))
        search.start(side)
        while (before := search.layer.size) > 0:
            search.advance(level, meets)
            kept = search.kept[side]
            if kept > 2 * expected and search.layer.size > before:
                expected = kept * (_GROWTH if 2 * search.layer.size > 3 * before else 2) // 2
                self._forecast.guess(side, level, 2 * expected)
                self._beam(2 * expected // _NARROW)
                layer = list(search.layer.copy())
                if self._learner(search, layer, 64).shortfall() > 0.3 and self._learn(
                    search, layer
                ):
                    return False
                if self._forecast.cost(self._forecast.levels(int(search.upper))) < kept:
                    return False
            if self._bracket.is_closed():
                return False
        self._forecast.guess(side, level, search.kept[side])
        return True

    def _rehearse(self, side: int, value: int, level: int, size: int) -> None:
        """Learn from an even sample of what one side will meet, until the list falls short on little."""
        for _ in range(3):
            search = self._round(value)
            search.start(side)
            while search.layer.size > 0:
                search.advance(level, False, 1 + 2 * size // value)
            states = range(2, search.states.count)
            if self._learner(search, states, 200).shortfall() < 0.1 or not self._learn(
                search, states
            ):
                return

    def _learner(self, search: Round, states: Sequence[int], most: int) -> PotentialLearner:
        learner = PotentialLearner(search)
        for state in sorted(self._random.sample(states, min(len(states), most))):
            learner.look_at(state)
        return learner

    def _learn(self, search: Round, states: Sequence[int]) -> bool:
        """Say whether the list of the side at hand has grown."""
        side, known = search.side, self._lists[search.side]
        before = len(known)
        if before < _MOST_POTENTIALS and self._room[side] > 0:
            learner = self._learner(search, states, min(_SMALL + len(states) // 8, 20_000))
            while len(known) < _MOST_POTENTIALS and self._room[side] > 0:
                potential = learner.best_potential(_CANDIDATES, 2 + learner.seen // 1000)
                if potential is None:
                    break
                known.append(potential)
                self._room[side] -= len(str(potential)) - len(potential) + 2
        return len(known) > before

    def _beam(self, size: int) -> None:
        """Look for a short plan among so many states, of the lowest levels that there are."""
        if size < 2 * self._last_beam:
            return
        lower, self._last_beam = self._bracket.lower, size
        search = self._round(min(self._bracket.upper, lower + lower // 3 + 4))
        for side in _SIDES:
            search.start(side)
            while search.layer.size > 0 and not self._bracket.is_closed():
                search.advance(UNBOUNDED, side == BACKWARD, 1 + size // (2 * lower), True)
