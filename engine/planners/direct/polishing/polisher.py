"""Postpone and replan in turn, each with a share of the effort that follows its recent gains."""

from dataclasses import dataclass

from slidesq.engine.grid.constraints import Constraints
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

# Effort for postponing, between two choices. Less goes into replaying, and more delays the choice.
_SWEEP_A_TRIP = 700
_LEAST_SWEEP = 300_000
_MEMORY = 30_000  # effort a trip, after which old gains count half: less is quicker to mislead


@dataclass
class _Way:
    saved: float = 0
    effort: float = 0

    def claim(self) -> float:
        """Serving the greater claim shares effort out in proportion to the moves saved per effort."""
        return (self.saved + 1) / (self.effort * self.effort + 1)


class Polisher:
    """`polish` may be left by an exception at any moment. Then only ask for `moves` or `length`."""

    def __init__(
        self, source: Configuration, target: Configuration, moves: Moves, constraints: Constraints
    ) -> None:
        self._ends, self._constraints, self._rng = (
            (source.table, target.table),
            constraints,
            RandomGenerator(),
        )
        self._trips = trips_of(keys_in(moves.table))
        self._ways = _Way(), _Way()  # postponing, and replanning
        self._credit = 0.0  # effort; a step may overdraw it
        self._set_the_scenes()

    def _set_the_scenes(self) -> None:
        self._scenes = behind, ahead = [Scene(end, self._constraints) for end in self._ends]
        self._most_labels = 2 * self._labels() + len(self._ends[0]) + 10_000  # or copies get slow
        self._postponing = Postponing(behind, self._rng)
        self._replanning = Replanning(behind, ahead, self._rng)

    def moves(self) -> Moves:
        return moves_of(self._trips)

    def length(self) -> int:
        return int(length(self._trips))

    def polish(self, bound: int, effort: float) -> None:
        """Until the effort is spent, or the plan has only `bound` moves."""
        self._credit += effort
        while (moves := self.length()) > bound and self._credit > 0:
            way = max(self._ways, key=_Way.claim)
            report("polishing; moves", moves)
            checkpoint()
            with unreported():
                spent = self._step(way, self._credit)
            way.saved, way.effort = way.saved + moves - self.length(), way.effort + spent
            self._credit -= spent
            if sum(each.effort for each in self._ways) > _MEMORY * max(len(self._trips), 500):
                for each in self._ways:
                    each.saved, each.effort = each.saved / 2, each.effort / 2

    def _step(self, way: _Way, most: float) -> int:
        """Return its effort."""
        if self._labels() > self._most_labels:
            self._set_the_scenes()
        before, count = self._replanning.effort(), len(self._trips)
        if way is self._ways[0]:
            effort = max(_LEAST_SWEEP, _SWEEP_A_TRIP * count)
            self._trips = self._postponing.there_and_back(self._trips, int(min(most, effort)))
        else:
            self._trips = self._replanning.improved(self._trips)
        return int(self._replanning.effort() - before)

    def _labels(self) -> int:
        return sum(scene.shape.labels() for scene in self._scenes)
