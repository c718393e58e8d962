"""Alternating between postponing and replanning, in proportion to their recent savings."""

from dataclasses import dataclass

from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.polishing.postponing import Postponing
from slidesq.engine.planners.direct.polishing.replanning import Replanning
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import length, moves_of, trips_of
from slidesq.engine.planners.direct.random_generator import RandomGenerator
from slidesq.model.cells import keys_in
from slidesq.model.configuration import Configuration
from slidesq.model.moves import Moves
from slidesq.model.progress import report, unreported
from slidesq.model.stopping import checkpoint


@dataclass
class _Method:
    """The moves that postponing or replanning has recently saved, and the effort that this took."""

    saved: float = 0
    effort: float = 0

    def priority(self) -> float:
        """Return the method's priority for the next turn.

        Always choosing the higher priority divides the effort in proportion to the moves saved per
        effort.
        """
        return (self.saved + 1) / (self.effort * self.effort + 1)


class Polisher:
    """A plan that is being shortened.

    An exception may interrupt `polish` at any moment. After that, call only `moves` and `length`.
    """

    def __init__(
        self, source: Configuration, target: Configuration, moves: Moves, constraints: Constraints
    ) -> None:
        self._ends = source.table, target.table
        self._constraints, self._rng = constraints, RandomGenerator()
        self._trips = trips_of(keys_in(moves.table))
        self._methods = _Method(), _Method()  # postponing, and replanning
        self._credit = 0.0  # the effort that is left; a turn may overdraw it
        self._reset_scenes()

    def _reset_scenes(self) -> None:
        self._scenes = behind, ahead = [Scene(end, self._constraints) for end in self._ends]
        spare = len(self._ends[0]) + tuning.SPARE_LABELS
        self._most_labels = tuning.LABEL_GROWTH_FACTOR * self._labels() + spare
        self._postponing = Postponing(behind, self._rng)
        self._replanning = Replanning(behind, ahead, self._rng)

    def moves(self) -> Moves:
        return moves_of(self._trips)

    def length(self) -> int:
        return int(length(self._trips))

    def polish(self, bound: int, effort: float) -> None:
        """Shorten the plan until `effort` is used up, or the plan has only `bound` moves."""
        self._credit += effort
        while (moves := self.length()) > bound and self._credit > 0:
            method = max(self._methods, key=_Method.priority)
            report("polishing; moves", moves)
            checkpoint()
            with unreported():
                spent = self._take_turn(method, self._credit)
            method.saved = method.saved + moves - self.length()
            method.effort += spent
            self._credit -= spent
            trips = max(len(self._trips), tuning.LEAST_TRIPS_FOR_GAIN_MEMORY)
            if sum(each.effort for each in self._methods) > tuning.GAIN_MEMORY_PER_TRIP * trips:
                for each in self._methods:
                    each.saved, each.effort = each.saved / 2, each.effort / 2

    def _take_turn(self, method: _Method, most: float) -> int:
        """Apply one method once, and return the effort used. `most` limits only postponing."""
        if self._labels() > self._most_labels:
            self._reset_scenes()
        before, count = self._replanning.effort(), len(self._trips)
        if method is self._methods[0]:
            effort = max(tuning.LEAST_SWEEP_EFFORT, tuning.SWEEP_EFFORT_PER_TRIP * count)
            self._trips = self._postponing.there_and_back(self._trips, int(min(most, effort)))
        else:
            self._trips = self._replanning.improved(self._trips)
        return int(self._replanning.effort() - before)

    def _labels(self) -> int:
        return sum(scene.shape.labels() for scene in self._scenes)
