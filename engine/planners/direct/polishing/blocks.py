"""Bring chosen trips of a plan together, by making the others first.

That keeps the order of trips that touch, but a trip may also need a cycle far away. So whatever is
reordered is replayed, and what is then illegal is left in its old order.
"""

from typing import Final

from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip

# Each try is a pass over all trips. With more of them, or of failures, blocks come out fuller.
_TRIES: Final = 6
_MOST_FAILURES: Final = 20
_WIDER: Final = 4  # cells more around a failure are left alone in each try


def put_off(
    scene: Scene, trips: list[Trip], chosen: list[bool], is_back: bool, stays_legal: bool
) -> list[bool]:
    """Make the trips that are not chosen, where they are legal. For each, say whether it is left.

    With `stays_legal`, those that are left can be made afterwards.
    """
    if not stays_legal:
        return _make_others(scene, trips, chosen, is_back)
    start = scene.mark(len(trips))
    for attempt in range(i64(_TRIES)):
        left = _make_others(scene, trips, chosen, is_back)
        failures = _failures(scene, trips, left, is_back)
        if len(failures) == 0:
            return left
        scene.go_back(start, those(trips, left, False), is_back)
        if len(failures) > _MOST_FAILURES:
            break
        for place in failures:
            _unchoose(trips, chosen, place, 1 + _WIDER * attempt)
            scene.shape.effort += place // 2
    return _make_others(scene, trips, [False] * len(trips), is_back)


def _make_others(scene: Scene, trips: list[Trip], chosen: list[bool], is_back: bool) -> list[bool]:
    left: list[bool] = []
    is_changed = False
    for at, trip in enumerate(trips):
        is_left = chosen[at] or (is_changed and not scene.allows(trip, is_back))
        if not is_left:
            scene.make(trip, is_back)
        left.append(is_left)
        is_changed = is_changed or is_left
    return left


def those(trips: list[Trip], marks: list[bool], mark: bool) -> list[Trip]:
    return [trips[at] for at in range(len(trips)) if marks[at] == mark]


def _failures(scene: Scene, trips: list[Trip], left: list[bool], is_back: bool) -> list[int]:
    """Where those that are left cannot be made, other than for a failure close by."""
    start, made, troubled = scene.mark(left.count(True)), trips[:0], CellSet()
    places: list[int] = []
    for place, trip in enumerate(trips):
        if left[place] and scene.allows(trip, is_back):
            scene.make(trip, is_back)
            made.append(trip)
        elif left[place]:
            if not trip.has_an_end_in(troubled):
                places.append(place)
            _add_surroundings(troubled, trip)
    scene.go_back(start, made, is_back)
    return places


def _unchoose(trips: list[Trip], chosen: list[bool], last: i64, radius: i64) -> None:
    """That trip, those before it within the radius, and those before these that touch them."""
    needed, centre = CellSet(), trips[last]
    for place in range(last, -1, -1):
        trip = trips[place]
        if (chosen[place] or place == last) and (
            trip.apart_from(centre) <= radius or trip.has_an_end_in(needed)
        ):
            chosen[place] = False
            _add_surroundings(needed, trip)


def _add_surroundings(cells: CellSet, trip: Trip) -> None:
    for end in (trip.start, trip.end):
        cells.add(end)
        for step in AROUND:
            cells.add(end + step)
