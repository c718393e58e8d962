"""Put one trip off, or the rest of it, and make it up when that is cheapest.

The trip that is *owed* runs from a cell that is still full to one that is still empty. The next trips
are made without it, by new routes where need be. Any of them may swap its start or its end for the
owed one's, and one that takes the same square further merges with it. It is *settled* at the
point that saves the most; of equals the latest, so that the plan keeps changing.

That reorders how an arm is taken down or built, uncrosses two trips, and lets a square wait where it
shortens the way of others. On the reversed plan it brings trips forward.
"""

from typing import Final, final

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip, undone
from slidesq.engine.planners.direct.random_generator import RandomGenerator

# Raising one of these four makes a try look at more plans, and leaves effort for fewer tries.
_LATEST: Final = 256  # trips, by which one is put off at most
_SWAP_RADIUS: Final = 12  # cells, between two starts or ends that are swapped by choice
_MOST_BEHIND: Final = 2  # moves that a try may be behind the old plan, and still go on
_DETOUR: Final = 1  # moves that a new route may be longer than the old one
_SPLIT_ONE_IN: Final = 10  # tries put off just the rest of a trip; more often crumbles the plan
_SETTLE_ONE_IN: Final = 4  # trips that stay as they were are followed by a try to settle


@final
class Postponing:
    def __init__(self, scene: Scene, rng: RandomGenerator) -> None:
        self.scene, self.rng = scene, rng
        self._start: i64 = 0  # of the trip that is owed
        self._end: i64 = 0
        self._spare: i64 = 0  # the old moves so far, less the new ones

    def there_and_back(self, trips: list[Trip], effort: i64) -> list[Trip]:
        """Sweep the plan and its reverse. The scene shows the plan's start, before and after."""
        return undone(self._sweep(undone(self._sweep(trips, effort // 2)), effort // 2))

    def _sweep(self, trips: list[Trip], effort: i64) -> list[Trip]:
        """Postpone trips chosen evenly, as many as the effort is enough for."""
        shape, done, to_do = self.scene.shape, trips[:0], trips[::-1]
        first_effort, offset = shape.effort, self.rng.below(1 + effort // 16)
        while len(to_do) > 0:
            share = effort * len(done) // (len(done) + len(to_do))
            if shape.effort - first_effort <= share + offset:
                self._postpone(to_do)
            if len(to_do) > 0:
                done.append(to_do.pop())
                self.scene.make(done[-1], False)
        return done

    def _postpone(self, to_do: list[Trip]) -> None:
        """Try it with the next trip, which is the last of the list."""
        scene, rng = self.scene, self.rng
        at: i64 = len(to_do) - 1
        swaps_ends, radius = rng.below(2) == 0, rng.scale(_SWAP_RADIUS) - 1
        last = max(at - rng.scale(_LATEST), i64(0))
        made = self._owe(to_do[at])
        best_at, best_count, saved = at + 1, i64(0), i64(0)
        best_last: list[Trip] = []
        scene.shape.effort += 10
        while at > last and self._spare + _MOST_BEHIND >= distance(self._start, self._end):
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
                if new is old and at > last and rng.below(_SETTLE_ONE_IN) != 0:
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
        """Make no part of the trip, or now and then a first part, which is returned."""
        self._start, self._end, self._spare = trip.start, trip.end, trip.moves
        if trip.moves == 1 or self.rng.below(_SPLIT_ONE_IN) != 0:
            return []
        part = Trip(trip.path[: 2 + self.rng.below(trip.moves - 1)])
        self.scene.make(part, False)
        self._start, self._spare = part.end, trip.moves - part.moves
        return [part]

    def _instead_of(self, old: Trip, swaps_ends: bool, radius: i64) -> Trip | None:
        """A swap of that kind, if the two cells lie within the radius; or else whatever is legal."""
        scene = self.scene
        apart = distance(old.end, self._end) if swaps_ends else distance(old.start, self._start)
        new = self._swapped(old, swaps_ends) if apart <= radius else None
        if new is not None:
            return new
        can_leave = scene.can_leave(old.start)
        scene.shape.effort += 2 + old.moves // 8
        if can_leave and not (old.passes(self._start) or old.passes(self._end)):
            return old if scene.keeps_in_place(old, old.start) else None
        new = scene.route(old.start, old.end, min(self._spare + _MOST_BEHIND, old.moves + _DETOUR))
        return new if new is not None else self._swapped(old, can_leave)

    def _swapped(self, old: Trip, swaps_ends: bool) -> Trip | None:
        """The old trip with the owed one's end or start, which gets the old one's in return."""
        start, end = (old.start, self._end) if swaps_ends else (self._start, old.end)
        owed_start, owed_end = (self._start, old.end) if swaps_ends else (old.start, self._end)
        detour = distance(start, old.start) + distance(end, old.end) + _DETOUR
        most = min(self._spare + _MOST_BEHIND - distance(owed_start, owed_end), old.moves + detour)
        new = self.scene.route(start, end, most)
        if new is not None:
            self._start, self._end = owed_start, owed_end
        return new
