"""Postponing a trip, or its last part, to the point in the plan where it is cheapest.

The postponed trip is *owed*: it leads from a cell that is still full to a cell that is still empty. The
following trips are made without it, by new routes where necessary. A following trip may swap its start
or its end with the owed trip. A trip that continues the owed trip merges with it. The owed trip is
*settled*, which means made, at the point that saves the most moves. In a tie the latest point wins, so
that the plan keeps changing.

This changes the order in which an arm is dismantled or built, uncrosses two trips, and lets a square
wait where it shortens the walks of other squares. On the reversed plan, it moves trips earlier.
"""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip, undone
from slidesq.engine.planners.direct.random_generator import RandomGenerator


@final
class Postponing:
    def __init__(self, scene: Scene, rng: RandomGenerator) -> None:
        self.scene, self.rng = scene, rng
        self._start: i64 = 0  # of the owed trip
        self._end: i64 = 0
        self._spare: i64 = 0  # the old plan's moves so far, minus the new plan's

    def there_and_back(self, trips: list[Trip], effort: i64) -> list[Trip]:
        """Sweep the plan and then its reverse, and return the new trips.

        The scene must show the start of the plan, and shows the start again afterwards.
        """
        return undone(self._sweep(undone(self._sweep(trips, effort // 2)), effort // 2))

    def _sweep(self, trips: list[Trip], effort: i64) -> list[Trip]:
        """Make all trips in order, and try to postpone as many as `effort` allows, evenly spread."""
        shape, done, to_do = self.scene.shape, trips[:0], trips[::-1]
        first_effort = shape.effort
        offset = self.rng.below(1 + effort // tuning.SWEEP_ADVANCE_DIVISOR)
        while len(to_do) > 0:
            share = effort * len(done) // (len(done) + len(to_do))
            if shape.effort - first_effort <= share + offset:
                self._postpone(to_do)
            if len(to_do) > 0:
                done.append(to_do.pop())
                self.scene.make(done[-1], False)
        return done

    def _postpone(self, to_do: list[Trip]) -> None:
        """Try to postpone the next trip. `to_do` lists the trips in reverse, and is changed in place."""
        scene, rng = self.scene, self.rng
        at: i64 = len(to_do) - 1
        swaps_ends, radius = rng.below(2) == 0, rng.scale(tuning.SWAP_RADIUS) - 1
        last = max(at - rng.scale(tuning.MOST_TRIPS_TO_POSTPONE_BY), i64(0))
        made = self._owe(to_do[at])
        best_at, best_count, saved = at + 1, i64(0), i64(0)
        best_last: list[Trip] = []
        scene.shape.effort += 10
        while at > last and self._spare + tuning.MOST_MOVES_BEHIND >= distance(
            self._start, self._end
        ):
            at -= 1
            old = to_do[at]
            self._spare += old.moves
            if old.start == self._end and old.end == self._start:
                if self._spare >= saved:
                    best_at, best_count, best_last = at, len(made), []
                break
            if old.start == self._end:
                self._end = old.end
            elif old.end == self._start:
                self._start = old.start
            else:
                new = self._instead_of(old, swaps_ends, radius)
                if new is None:
                    break
                scene.make(new, False)
                made.append(new)
                self._spare -= new.moves
                if new is old and at > last and rng.below(tuning.SETTLE_ONE_IN) != 0:
                    continue
            settling = scene.route(self._start, self._end, self._spare - saved)
            if settling is not None:
                best_at, best_count, best_last = at, len(made), [settling]
                saved = self._spare - settling.moves
        scene.take_back(made, False)
        while len(to_do) > best_at:
            to_do.pop()
        to_do += best_last + made[:best_count][::-1]

    def _owe(self, trip: Trip) -> list[Trip]:
        """Make a trip the owed trip. Occasionally make its first part at once, and return that part."""
        self._start, self._end, self._spare = trip.start, trip.end, trip.moves
        if trip.moves == 1 or self.rng.below(tuning.SPLIT_ONE_IN) != 0:
            return []
        part = Trip(trip.path[: 2 + self.rng.below(trip.moves - 1)])
        self.scene.make(part, False)
        self._start, self._spare = part.end, trip.moves - part.moves
        return [part]

    def _instead_of(self, old: Trip, swaps_ends: bool, radius: i64) -> Trip | None:
        """Return a trip to make in place of `old` while another trip is owed, or None.

        The first choice is to swap ends (or starts) with the owed trip, if these lie within `radius`.
        Then follow the old trip, a new route between its ends, and a swap at any distance.
        """
        scene = self.scene
        apart = distance(old.end, self._end) if swaps_ends else distance(old.start, self._start)
        new = self._swapped(old, swaps_ends) if apart <= radius else None
        if new is not None:
            return new
        can_leave = scene.can_leave(old.start)
        scene.shape.effort += 2 + old.moves // 8
        if can_leave and not (old.passes(self._start) or old.passes(self._end)):
            return old if scene.keeps_in_place(old, old.start) else None
        most = min(self._spare + tuning.MOST_MOVES_BEHIND, old.moves + tuning.MOST_DETOUR)
        new = scene.route(old.start, old.end, most)
        return new if new is not None else self._swapped(old, can_leave)

    def _swapped(self, old: Trip, swaps_ends: bool) -> Trip | None:
        """Swap the end (or the start) of `old` with the owed trip's, and return the new route.

        If no route is short enough, change nothing and return None.
        """
        start, end = (old.start, self._end) if swaps_ends else (self._start, old.end)
        owed_start, owed_end = (self._start, old.end) if swaps_ends else (old.start, self._end)
        detour = distance(start, old.start) + distance(end, old.end) + tuning.MOST_DETOUR
        available = self._spare + tuning.MOST_MOVES_BEHIND - distance(owed_start, owed_end)
        most = min(available, old.moves + detour)
        new = self.scene.route(start, end, most)
        if new is not None:
            self._start, self._end = owed_start, owed_end
        return new
