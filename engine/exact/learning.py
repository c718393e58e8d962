"""Learning potentials, so that the heuristic of A* comes close to the matching bound of each state.

Suppose that the list of potentials gives a state less than its matching bound. The dual solution of
that state's matching is a potential that attains the bound, and so is a candidate for the list. Of
several candidates, the learner chooses the one that raises the bounds of a sample of states most.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.exact.layers import Round
from slidesq.engine.exact.matching import MatchingBound
from slidesq.engine.exact.potentials import value_at
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class _Sample:
    """A state for which the list of potentials gives a `bound` below the `exact` matching bound.

    `dual` is a potential that attains the matching bound. The cells in which the state differs from the
    goal are `PotentialLearner.pairs[start:stop]`.
    """

    def __init__(self, start: i64, stop: i64, bound: i64, exact: i64, dual: vec[i64]) -> None:
        self.start, self.stop = start, stop
        self.bound, self.exact, self.dual = bound, exact, dual


@final
class PotentialLearner:
    """A sample of states from the current side of a round, from which new potentials are chosen."""

    def __init__(self, search: Round) -> None:
        self.search, self.ahead = search, search.ahead()
        self.matching = MatchingBound(search.states.generator, self.ahead.goal)
        self.cells = CellSet()
        self.pairs = Stack()  # alternately a surplus and a missing cell, as indices in `cells`
        self.samples = vec[_Sample]()
        self.seen: i64 = 0

    def look_at(self, state: i64) -> None:
        """Compute a state's matching bound, and keep the state as a sample if the list gives less."""
        self.search.load(state)
        self.seen += 1
        if self.seen & 0x3F == 0:
            report("sampling states", int(self.seen))
            checkpoint()
        matching, start = self.matching, self.pairs.size
        exact, bound = matching.solve(), self.ahead.bound()
        if bound < exact:
            for at in range(matching.count()):
                for key in (matching.surplus_at(at), matching.missing_at(at)):
                    self.cells.add(key)
                    self.pairs.push(self.cells.place_of(key))
            sample = _Sample(start, self.pairs.size, bound, exact, matching.dual())
            self.samples = append(self.samples, sample)

    def shortfall(self) -> float:
        """Return the share of the states seen for which the list gives less than the matching bound."""
        return len(self.samples) / max(1, int(self.seen))

    def best_potential(self, tries: i64, least_gain: i64) -> list[int] | None:
        """Return the best of `tries` candidates, or None if each gains less than `least_gain`.

        The gain is the total rise of the samples' bounds. Later calls assume that the caller has added
        the returned potential to the list.
        """
        report("choosing potentials", len(self.samples))
        checkpoint()
        best, best_gain, count = vec[i64](), least_gain - 1, len(self.samples)
        for turn in range(min(tries, count)):
            dual = self.samples[(turn * count) // min(tries, count)].dual
            gain = self._gain(self._values(dual))
            if gain > best_gain:
                best, best_gain = dual, gain
        if len(best) == 0:
            return None
        values, left = self._values(best), vec[_Sample]()
        for sample in self.samples:
            sample.bound = max(sample.bound, self._bound(sample, values))
            if sample.bound < sample.exact:
                left = append(left, sample)
        self.samples = left
        return list(best)

    def _values(self, dual: vec[i64]) -> vec[i64]:
        goal, cells = self.ahead.goal, self.cells
        return vec[i64]([value_at(cells.at(at), goal, dual) for at in range(cells.size())])

    def _gain(self, values: vec[i64]) -> i64:
        gain: i64 = 0
        for sample in self.samples:
            gain += max(self._bound(sample, values) - sample.bound, i64(0))
        return gain

    def _bound(self, sample: _Sample, values: vec[i64]) -> i64:
        pairs = self.pairs.items
        total: i64 = 0
        for at in range(sample.start, sample.stop, 2):
            total += values[pairs[at]] - values[pairs[at + 1]]
        return total
