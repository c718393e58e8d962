"""A* from both ends, by iterative deepening, in a form that the checker can repeat.

The search runs in *rounds* (see `layers`). A round either rules out all plans of fewer than K moves, or
finds a shortest plan. It has two *sides*: one starts from the source, and one from the target. Each side
estimates the remaining moves from a list of potentials. It also has a *level*, a number that limits how
far the side searches (see docs/proofs.md). The two lists and the two levels are the proof of the bound K.

Two kinds of narrow search run between rounds, and prove nothing. A *rehearsal* samples the states that
a side will reach. The side's list then gains potentials that give better estimates for these states. A
*beam* search looks for a short plan. A round takes about ten times as long as the round before, so the
last round takes most of the time.

Effort is counted in states, not in seconds, so the result is the same on every machine.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

from slidesq.engine.exact import tuning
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
_MOST_POTENTIALS = tuning.MOST_POTENTIAL_GROUPS * GROUP - 1  # the zero potential takes one place


@dataclass(frozen=True)
class Proof:
    """The parameters of a finished round, which show that no plan has fewer than `value` moves.

    `potentials`, `levels` and `states` have one entry per side. `seconds` is the time that the round
    took.
    """

    value: int
    potentials: Sequence[Sequence[list[int]]]
    levels: Sequence[int]
    states: Sequence[int]
    seconds: float

    def certificate(self, value: int) -> SearchProof:
        """Return a certificate for `value`. A value below `self.value` gets lower levels."""
        levels = list(self.levels)
        if self.value == UNBOUNDED:  # one side has run out of states, so any level suits it
            levels = [2 * value - 1 if level == UNBOUNDED else 0 for level in levels]
        spare = sum(levels) - (2 * value - 1)
        levels = [levels[FORWARD] - spare // 2, levels[BACKWARD] - (spare - spare // 2)]
        return SearchProof(
            *(Side(levels[side], self.states[side], list(self.potentials[side])) for side in _SIDES)
        )


class AStar:
    """The A* search between two different configurations, with the proofs that it has found so far."""

    def __init__(
        self, source: Configuration, target: Configuration, constraints: Constraints
    ) -> None:
        self.source, self.target, self.constraints = source, target, constraints
        self.proofs: list[Proof] = []  # by rising value
        self._lists: list[list[list[int]]] = [[], []]
        self._bytes_left = [tuning.LIST_BYTES, tuning.LIST_BYTES]
        self._forecast = Forecast(0)
        self._last_beam = tuning.SMALL_SEARCH_STATES // tuning.ROUND_GROWTH  # its size, in states
        self._random = random.Random(0)
        self._bracket = Bracket(0, 0)
        # When the running round began. It is None between rounds, and in a round that would close the
        # bracket, since the search cannot give up after that round.
        self._started: float | None = None

    def proof_of(self, value: int) -> Proof | None:
        """Return the earliest proof of a bound of at least `value`, or None if there is none yet."""
        return next((proof for proof in self.proofs if proof.value >= value), None)

    def seconds_at_stake(self) -> float:
        """Return the time spent so far on the round whose proof would be returned on giving up."""
        running = 0 if self._started is None else monotonic() - self._started
        return max(running, self.proofs[-1].seconds if self.proofs else 0)

    def close(self, bracket: Bracket) -> None:
        """Run rounds until the bracket is closed. A later call continues from the last finished round."""
        self._bracket = bracket
        if not self.proofs:
            self._start()
        bracket.rule_out_below(self.proofs[-1].value)
        while not bracket.is_closed():
            value = self.proofs[-1].value + self._forecast.increment(tuning.ROUND_GROWTH)
            self._try_for(min(max(value, bracket.lower), bracket.upper))
            bracket.rule_out_below(self.proofs[-1].value)

    def _start(self) -> None:
        """Record the first proof. One potential per side proves the matching bound without a search."""
        checkpoint(16 * len(set(self.source) - set(self.target)) ** 2)  # for the matrix of costs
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
        """Prepare and run a round for the bound `value`. If the round is abandoned, record no proof."""
        bracket, levels = self._bracket, self._forecast.levels(value)
        self._beam(self._forecast.cost(levels) // tuning.ROUND_STATES_PER_NARROW_STATE)
        if bracket.is_closed() or value > bracket.upper:
            return
        for side in _SIDES:
            size = self._forecast.size(side, levels[side]) // tuning.ROUND_STATES_PER_NARROW_STATE
            if size > tuning.SMALL_SEARCH_STATES:
                self._rehearse(side, value, levels[side], min(size, tuning.MOST_REHEARSAL_STATES))
        search, start, exhausted = self._round(value), monotonic(), None
        self._started = start if value < bracket.upper else None
        larger, smaller = sorted(_SIDES, key=lambda side: -self._forecast.size(side, levels[side]))
        try:
            for side in (larger, smaller):  # the smaller side tests whether the two meet
                if not self._explore(search, side, levels[side], side == smaller):
                    return
                exhausted = exhausted if search.is_pruned else side
        finally:
            self._started = None
            held = int(search.states.count), int(search.states.size_in_bytes())
            bracket.states, bracket.bytes = max((bracket.states, bracket.bytes), held)
        self._forecast.note(levels, search.kept)
        value = int(search.upper)
        # If a side has kept every state that it can reach, and found no plan, then no plan exists.
        if exhausted is not None and bracket.plan is None:
            value = levels[exhausted] = UNBOUNDED
        lists = [list(each) for each in self._lists]
        self.proofs.append(Proof(value, lists, levels, search.kept, monotonic() - start))

    def _explore(self, search: Round, side: int, level: int, meets: bool) -> bool:
        """Search one side of a round. Return True if it finishes, and False if the round is abandoned.

        Whenever the side far exceeds its forecast, run a beam search and reconsider. The round is
        abandoned if the list of potentials then grows, if other levels look cheaper, or if the bracket
        is closed.
        """
        expected = max(tuning.SMALL_SEARCH_STATES, self._forecast.size(side, level))
        allowed = tuning.OVERRUN_FACTOR * expected
        search.start(side)
        while (before := search.layer.size) > 0:
            search.advance(level, meets)
            kept = search.kept[side]
            if kept > allowed and search.layer.size > before:
                is_fast = int(search.layer.size) > tuning.FAST_LAYER_GROWTH * int(before)
                factor = tuning.FAST_OVERRUN_FORECAST if is_fast else tuning.SLOW_OVERRUN_FORECAST
                allowed = factor * kept
                self._forecast.guess(side, level, allowed)
                self._beam(allowed // tuning.ROUND_STATES_PER_NARROW_STATE)
                layer = list(search.layer.copy())
                shortfall = self._learner(search, layer, tuning.OVERRUN_SAMPLE_STATES).shortfall()
                if shortfall > tuning.OVERRUN_SHORTFALL and self._learn(search, layer):
                    return False
                if self._forecast.cost(self._forecast.levels(int(search.upper))) < kept:
                    return False
            if self._bracket.is_closed():
                return False
        self._forecast.guess(side, level, search.kept[side])
        return True

    def _rehearse(self, side: int, value: int, level: int, size: int) -> None:
        """Learn potentials from about `size` states, spread evenly over those that a side will reach."""
        for _ in range(tuning.MOST_REHEARSALS):
            search = self._round(value)
            search.start(side)
            while search.layer.size > 0:
                search.advance(level, False, 1 + 2 * size // value)  # about value / 2 layers
            states = range(2, search.states.count)
            shortfall = self._learner(search, states, tuning.REHEARSAL_SAMPLE_STATES).shortfall()
            if shortfall < tuning.REHEARSAL_SHORTFALL or not self._learn(search, states):
                return

    def _learner(self, search: Round, states: Sequence[int], most: int) -> PotentialLearner:
        """Return a learner that has looked at a random sample of at most `most` of the states."""
        learner = PotentialLearner(search)
        for state in sorted(self._random.sample(states, min(len(states), most))):
            learner.look_at(state)
        return learner

    def _learn(self, search: Round, states: Sequence[int]) -> bool:
        """Add potentials that suit these states to the current side's list. Return whether it grew."""
        side, known = search.side, self._lists[search.side]
        before = len(known)
        if before < _MOST_POTENTIALS and self._bytes_left[side] > 0:
            sample = tuning.LEARNING_BASE_STATES + len(states) // tuning.LEARNING_DIVISOR
            learner = self._learner(search, states, min(sample, tuning.MOST_LEARNING_STATES))
            least_gain = tuning.LEAST_GAIN + learner.seen // tuning.STATES_PER_EXTRA_GAIN
            while len(known) < _MOST_POTENTIALS and self._bytes_left[side] > 0:
                potential = learner.best_potential(tuning.CANDIDATES_PER_POTENTIAL, least_gain)
                if potential is None:
                    break
                known.append(potential)
                self._bytes_left[side] -= len(str(potential)) - len(potential) + 2  # as JSON
        return len(known) > before

    def _beam(self, size: int) -> None:
        """Look for a short plan among about `size` states, keeping the lowest levels of each layer."""
        if size < tuning.BEAM_GROWTH * self._last_beam:
            return
        lower, self._last_beam = self._bracket.lower, size
        excess = lower // tuning.BEAM_EXCESS_DIVISOR + tuning.BEAM_EXCESS_MOVES
        search = self._round(min(self._bracket.upper, lower + excess))
        for side in _SIDES:
            search.start(side)
            while search.layer.size > 0 and not self._bracket.is_closed():
                search.advance(UNBOUNDED, side == BACKWARD, 1 + size // (2 * lower), True)
