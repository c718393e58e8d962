"""Planning the trips of one neighbourhood again, and keeping the result unless it is longer.

These trips are scattered over the plan, so they are first made consecutive. The earlier trips are
postponed and the later trips are brought forward, along with any trips that depend on them. The result
is a *block* of trips between two legal configurations. Forming a block takes a pass over all trips. So
a large plan first yields a large block, which yields smaller blocks. Only the smallest are replanned.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.cheapest import cheapest_first
from slidesq.engine.planners.direct.meeting import Meeting
from slidesq.engine.planners.direct.polishing.blocks import marked, postpone_chosen
from slidesq.engine.planners.direct.polishing.postponing import Postponing
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip, length, trips_of, undone
from slidesq.engine.planners.direct.random_generator import RandomGenerator


@final
class Replanning:
    """The replanning of a list of trips.

    Before and after each call, the scene `behind` shows the start of the trips, and `ahead` their end.
    """

    def __init__(self, behind: Scene, ahead: Scene, rng: RandomGenerator) -> None:
        self.behind, self.ahead, self.rng = behind, ahead, rng
        self._meeting = Meeting(behind.shape, ahead.shape, behind.constraints, rng)
        self._postponing = Postponing(behind, rng)

    def effort(self) -> i64:
        return self._meeting.effort()

    def improved(self, trips: list[Trip]) -> list[Trip]:
        """Work on one random neighbourhood, and return trips with the same ends and no more moves."""
        if len(trips) > tuning.SMALL_BLOCK_TRIPS:
            count = max(i64(len(trips)) // tuning.BLOCK_DIVISOR, i64(tuning.LEAST_BLOCK_TRIPS))
            return self._with_block(trips, min(count, i64(tuning.MOST_BLOCK_TRIPS)), False)
        fewest: i64 = tuning.FEWEST_REPLANNED_TRIPS
        count = fewest + self.rng.below(tuning.MOST_REPLANNED_TRIPS - fewest + 1)
        return (
            self._with_block(trips, count, True) if len(trips) > count else self._replanned(trips)
        )

    def _with_block(self, trips: list[Trip], count: i64, will_replan: bool) -> list[Trip]:
        """Form a block of about `count` trips, replan or polish it, and return the whole new list."""
        centre = self.rng.below(len(trips))
        chosen = self._nearest(trips, trips[centre], count)
        # Trips are most often legal in the middle of a plan, where both sides have formed cycles.
        middle = centre if will_replan else i64(len(trips)) // 2
        early, late = trips[:middle], trips[middle:][::-1]
        start, end = self.behind.mark(len(early)), self.ahead.mark(len(late))
        first = postpone_chosen(self.behind, early, chosen[:middle], False, not will_replan)
        second = postpone_chosen(self.ahead, late, chosen[middle:][::-1], True, not will_replan)
        block = better = marked(early, first, True) + marked(late, second, True)[::-1]
        if will_replan and len(block) <= tuning.REPLANNED_GROWTH_FACTOR * count:
            better = self._replanned(block)
        elif not will_replan and 2 * len(block) <= len(trips) + count:
            better = self._polished(block)
        early, late = marked(early, first, False), marked(late, second, False)
        self.behind.go_back(start, early, False)
        self.ahead.go_back(end, late, True)
        return trips if better is block else early + better + late[::-1]

    def _nearest(self, trips: list[Trip], centre: Trip, count: i64) -> list[bool]:
        """Return, per trip, whether it is among the `count` trips nearest to one end of `centre`.

        Ties are broken at random.
        """
        cell = centre.start if self.rng.below(2) == 0 else centre.end
        ranks = [
            64 * min(distance(trip.start, cell), distance(trip.end, cell)) + self.rng.below(64)
            for trip in trips
        ]
        self.behind.shape.effort += 10 * len(trips)
        last = sorted(ranks)[count - 1]
        return [rank <= last for rank in ranks]

    def _polished(self, trips: list[Trip]) -> list[Trip]:
        """Try to shorten a block, which is a run of consecutive trips, and return its new trips.

        A small block first has its trips postponed. The block is then replanned, with an effort in
        proportion to its number of trips.
        """
        effort = tuning.BLOCK_EFFORT_PER_TRIP * len(trips)
        until = self.effort() + effort
        if len(trips) <= tuning.SMALL_BLOCK_TRIPS:
            trips = self._postponing.there_and_back(trips, effort)
        while self.effort() < until and len(trips) > 0:
            trips = self.improved(trips)
        return trips

    def _replanned(self, trips: list[Trip]) -> list[Trip]:
        """Return new trips between the two scenes, or the given list if no plan as short is found.

        The given trips need not be legal, because only the configurations at their two ends are used.
        """
        meeting, cells = self._meeting, vec[i64]()
        self.behind.shape.effort += 100
        # Transfers assume that no square is outside the boxes.
        if self.behind.outside > 0 or self.ahead.outside > 0:
            return trips
        for trip in trips:
            cells = append(append(cells, trip.start), trip.end)
        meeting.begin(cells)
        meeting.allow(length(trips) + 1, tuning.REPLAN_EFFORT_PER_MOVE * length(trips))
        if cheapest_first(meeting):
            there, back = meeting.first.log.copy(), meeting.second.log.copy()
            trips = trips_of(there) + undone(trips_of(back))
        meeting.first.rewind(0)
        meeting.second.rewind(0)
        return trips
