"""Reordering a plan so that chosen trips become consecutive, by making the other trips first.

Trips that touch must keep their order, but a trip may also depend on a distant cycle. So the new order
is replayed, and trips that have become illegal keep their old order.
"""

from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import Trip


def postpone_chosen(
    scene: Scene, trips: list[Trip], chosen: list[bool], is_back: bool, stays_legal: bool
) -> list[bool]:
    """Make the unchosen trips in `scene` where they are legal. Return, per trip, whether it is left.

    With `stays_legal`, the trips that are left are legal when made afterwards, in order. To achieve
    this, the function may unmark trips in `chosen`.
    """
    if not stays_legal:
        return _make_others(scene, trips, chosen, is_back)
    start = scene.mark(len(trips))
    for attempt in range(i64(tuning.BLOCK_TRIES)):
        left = _make_others(scene, trips, chosen, is_back)
        failures = _failures(scene, trips, left, is_back)
        if len(failures) == 0:
            return left
        scene.go_back(start, marked(trips, left, False), is_back)
        if len(failures) > tuning.MOST_BLOCK_FAILURES:
            break
        for place in failures:
            _unchoose(trips, chosen, place, 1 + tuning.FAILURE_RADIUS_PER_TRY * attempt)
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


def marked(trips: list[Trip], marks: list[bool], mark: bool) -> list[Trip]:
    """Return the trips whose entry in `marks` equals `mark`."""
    return [trips[at] for at in range(len(trips)) if marks[at] == mark]


def _failures(scene: Scene, trips: list[Trip], left: list[bool], is_back: bool) -> list[int]:
    """Return the indexes of the trips that are left and have become illegal.

    A trip is not listed if it touches an earlier illegal trip, which is the likely cause.
    """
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
    """Unmark the trip at index `last` in `chosen`, and the earlier trips on which it may depend.

    These are the trips within `radius` of that trip, and the trips that touch a later unmarked trip.
    """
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
