"""Plan the trips of one neighbourhood afresh, and keep what is no longer.

Those trips are scattered over the plan, so they are first brought together: the earlier ones are put
off, and the later ones brought forward, with any that depend on them. That leaves a *block* between
two legal configurations. Bringing it together takes a pass over the whole. So a large plan first
gives a large block, which gives smaller ones, and only the smallest are planned afresh.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.planners.direct.cheapest import cheapest_first
from slidesq.engine.planners.direct.meeting import Meeting
from slidesq.engine.planners.direct.polishing.blocks import put_off, those
from slidesq.engine.planners.direct.polishing.postponing import Postponing
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip, length, trips_of, undone
from slidesq.engine.planners.direct.random_generator import RandomGenerator

_SHRINKING: Final = 5  # a block has about a fifth of the trips; smaller ones take more passes
_LARGEST: Final = 5000  # trips in a block; an interruption loses the work on it
_SMALL: Final = 60  # trips in a block that is postponed in: more give more room, and dearer tries
_EFFORT_A_TRIP: Final = 3000  # on a block: less is lost in gathering, and more finds little new
# Trips that are planned afresh at a time. Many can gain more, and seldom come out as short.
_FEWEST_AFRESH: Final = 3
_MOST_AFRESH: Final = 16
_EFFORT_A_MOVE: Final = 3000  # of those trips, after which planning them afresh is given up


@final
class Replanning:
    """Between calls, `behind` shows the start of the trips at hand, and `ahead` their end."""

    def __init__(self, behind: Scene, ahead: Scene, rng: RandomGenerator) -> None:
        self.behind, self.ahead, self.rng = behind, ahead, rng
        self._meeting = Meeting(behind.shape, ahead.shape, behind.constraints, rng)
        self._postponing = Postponing(behind, rng)

    def effort(self) -> i64:
        return self._meeting.effort()

    def improved(self, trips: list[Trip]) -> list[Trip]:
        if len(trips) > _SMALL:
            count = min(max(i64(len(trips)) // _SHRINKING, _SMALL * 2 // 3), i64(_LARGEST))
            return self._with_block(trips, count, False)
        count = _FEWEST_AFRESH + self.rng.below(_MOST_AFRESH - _FEWEST_AFRESH + 1)
        return self._with_block(trips, count, True) if len(trips) > count else self._afresh(trips)

    def _with_block(self, trips: list[Trip], count: i64, is_afresh: bool) -> list[Trip]:
        """Bring together about so many trips, and plan them afresh or work on them."""
        centre = self.rng.below(len(trips))
        chosen = self._nearest(trips, trips[centre], count)
        # Both sides have made cycles by the middle, so trips are most often legal there.
        middle = centre if is_afresh else i64(len(trips)) // 2
        early, late = trips[:middle], trips[middle:][::-1]
        start, end = self.behind.mark(len(early)), self.ahead.mark(len(late))
        first = put_off(self.behind, early, chosen[:middle], False, not is_afresh)
        second = put_off(self.ahead, late, chosen[middle:][::-1], True, not is_afresh)
        block = better = those(early, first, True) + those(late, second, True)[::-1]
        if is_afresh and len(block) <= 3 * count:
            better = self._afresh(block)
        elif not is_afresh and 2 * len(block) <= len(trips) + count:
            better = self._worked_on(block)
        early, late = those(early, first, False), those(late, second, False)
        self.behind.go_back(start, early, False)
        self.ahead.go_back(end, late, True)
        return trips if better is block else early + better + late[::-1]

    def _nearest(self, trips: list[Trip], centre: Trip, count: i64) -> list[bool]:
        """For each trip, whether it is among so many that lie nearest, with ties drawn by lot."""
        cell = centre.start if self.rng.below(2) == 0 else centre.end
        ranks = [
            64 * min(distance(trip.start, cell), distance(trip.end, cell)) + self.rng.below(64)
            for trip in trips
        ]
        self.behind.shape.effort += 10 * len(trips)
        last = sorted(ranks)[count - 1]
        return [rank <= last for rank in ranks]

    def _worked_on(self, trips: list[Trip]) -> list[Trip]:
        effort = _EFFORT_A_TRIP * len(trips)
        until = self.effort() + effort
        if len(trips) <= _SMALL:
            trips = self._postponing.there_and_back(trips, effort)
        while self.effort() < until and len(trips) > 0:
            trips = self.improved(trips)
        return trips

    def _afresh(self, trips: list[Trip]) -> list[Trip]:
        """The same list if nothing as short is found. Only its two ends need be legal."""
        meeting, cells = self._meeting, vec[i64]()
        self.behind.shape.effort += 100
        if self.behind.outside > 0 or self.ahead.outside > 0:  # transfers count on there being none
            return trips
        for trip in trips:
            cells = append(append(cells, trip.start), trip.end)
        meeting.begin(cells)
        meeting.allow(length(trips) + 1, _EFFORT_A_MOVE * length(trips))
        if cheapest_first(meeting):
            trips = trips_of(meeting.first.since(0)) + undone(trips_of(meeting.second.since(0)))
        meeting.first.rewind(0)
        meeting.second.rewind(0)
        return trips
