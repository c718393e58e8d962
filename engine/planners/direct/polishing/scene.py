"""The configuration between two trips of a plan, which checks trips and finds shortest routes."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, distance
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.rings import LOWEST
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.polishing.trips import Trip
from slidesq.model.stopping import checkpoint


@final
class Mark:
    """A saved state of a scene. `copy` is None if undoing the trips is cheaper than copying."""

    def __init__(self, copy: Shape | None, outside: i64) -> None:
        self.copy, self.outside = copy, outside


@final
class Scene:
    """A configuration on which trips are made and undone.

    All squares must start within the boxes of the constraints. At most one square at a time may be
    outside the boxes, and `outside` counts such squares.

    With `is_back`, a method makes a trip from its end to its start. A square cannot support itself, so
    it is removed from the shape's rings while its route is examined.
    """

    def __init__(self, table: bytes, constraints: Constraints) -> None:
        self.shape, self.constraints = Shape(table, constraints.fixed), constraints
        self.outside: i64 = 0
        self._report_at: i64 = 0
        self._seen, self._parents = CellSet(), Stack()

    def make(self, trip: Trip, is_back: bool) -> None:
        start, end = (trip.end, trip.start) if is_back else (trip.start, trip.end)
        self.shape.shift(start, end)
        if self.shape.effort > self._report_at:
            self._report_at = self.shape.effort + (1 << 17)
            checkpoint()
        if self.constraints.holds(start) != self.constraints.holds(end):
            self.outside += 1 if self.constraints.holds(start) else -1

    def take_back(self, trips: list[Trip], is_back: bool) -> None:
        for trip in reversed(trips):
            self.make(trip, not is_back)

    def mark(self, trips: i64) -> Mark:
        """Save the current state for `go_back`, which will follow after about `trips` trips."""
        copy = None
        if self.shape.copy_effort() < tuning.EFFORT_TO_UNDO_A_TRIP * trips:
            copy = Shape(b"")
            copy.become(self.shape)
            self.shape.effort += self.shape.copy_effort()
        return Mark(copy, self.outside)

    def go_back(self, mark: Mark, made: list[Trip], is_back: bool) -> None:
        """Restore a saved state. `made` lists the trips that have been made since it was saved."""
        if mark.copy is None:
            self.take_back(made, is_back)
        else:
            self.shape.become(mark.copy)
            self.shape.effort += self.shape.copy_effort()
            self.outside = mark.outside

    def can_leave(self, cell: i64) -> bool:
        return self.shape.is_full(cell) and self.shape.can_lift(cell)

    def keeps_in_place(self, trip: Trip, start: i64) -> bool:
        """Return False if the trip would leave the boxes while another square is outside."""
        if self.outside > 0 and self.constraints.holds(start):
            for cell in trip.path:
                if not self.constraints.holds(cell):
                    return False
        return True

    def allows(self, trip: Trip, is_back: bool) -> bool:
        shape, path = self.shape, trip.path
        start, end = (trip.end, trip.start) if is_back else (trip.start, trip.end)
        if not self.can_leave(start) or shape.is_full(end):
            return False
        shape.rings.flip_around(start)
        at: i64 = 0
        while at < trip.moves and shape.allows(path[at], path[at + 1] - path[at]):
            at += 1
        shape.rings.flip_around(start)
        shape.effort += 3 + at // 2
        return at == trip.moves and self.keeps_in_place(trip, start)

    def route(self, start: i64, end: i64, most: i64) -> Trip | None:
        """Return a shortest run of moves that takes the square at `start` to `end`.

        Return None if the square cannot leave, if `end` is full, if every run has more than `most`
        moves, or if the run that is found would not keep the plan in place.
        """
        shape = self.shape
        shape.effort += 1
        if distance(start, end) > most or shape.is_full(end) or not self.can_leave(start):
            return None
        if distance(start, end) > 1 and shape.steps(end) == 0:
            return None
        shape.rings.flip_around(start)
        moves = self._search(start, end, most)
        shape.rings.flip_around(start)
        shape.effort += 3 + self._seen.size()
        if moves == 0:
            return None
        path, at = vec[i64]([0] * (moves + 1)), self._seen.size() - 1
        for step in range(moves, -1, -1):
            path[step], at = self._seen.at(at), self._parents.items[at]
        trip = Trip(path)
        return trip if self.keeps_in_place(trip, start) else None

    def _search(self, start: i64, end: i64, most: i64) -> i64:
        """Return the fewest moves to `end` by breadth-first search, or 0 if more than `most` are needed.

        After a success, `end` is the last cell in `_seen`.
        """
        seen, parents = self._seen, self._parents
        seen.clear()
        parents.clear()
        seen.add(start)
        parents.push(0)
        at = moves = level_end = i64(0)
        while at < seen.size():
            if at == level_end:
                moves, level_end = moves + 1, seen.size()
            cell, before = seen.at(at), seen.at(parents.items[at])
            places = self.shape.steps(cell)
            while places != 0:
                ahead, places = cell + AROUND[LOWEST[places]], places & (places - 1)
                if ahead != before and moves + distance(ahead, end) <= most and seen.add(ahead):
                    parents.push(at)
                    if ahead == end:
                        return moves
            at += 1
        return 0
