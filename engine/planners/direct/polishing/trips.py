"""A plan as a list of *trips*. A trip is a run of consecutive moves by one square."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import CellSet
from slidesq.model.cells import EAST, NORTH, table_of
from slidesq.model.moves import Moves

_FAR: Final = -(3 << 32) - 4  # masks out the lowest two bits of x and of y in a key


@final
class Trip:
    """The cells that one square visits in consecutive moves, including its start."""

    def __init__(self, path: vec[i64]) -> None:
        self.path = path
        self.moves: i64 = len(path) - 1
        self.start: i64 = path[0]
        self.end: i64 = path[self.moves]

    def undone(self) -> "Trip":
        return Trip(vec[i64]([self.path[at] for at in range(self.moves, -1, -1)]))

    def apart_from(self, other: "Trip") -> i64:
        """Return the least distance between an end of this trip and an end of the other trip."""
        from_start = min(distance(self.start, other.start), distance(self.start, other.end))
        return min(from_start, min(distance(self.end, other.start), distance(self.end, other.end)))

    def has_an_end_in(self, cells: CellSet) -> bool:
        return cells.has(self.start) or cells.has(self.end)

    def passes(self, cell: i64) -> bool:
        """Return True if the trip visits `cell` or a cell around it. Some near misses give True too."""
        for place in self.path:  # noqa: SIM110 (a generator would box the integers)
            if (place - cell + EAST + NORTH) & _FAR == 0:
                return True
        return False


def length(trips: list[Trip]) -> i64:
    moves: i64 = 0
    for trip in trips:
        moves += trip.moves
    return moves


def undone(trips: list[Trip]) -> list[Trip]:
    return [trip.undone() for trip in reversed(trips)]


def trips_of(keys: vec[i64]) -> list[Trip]:
    """Group moves into trips, and leave out loops. `keys` has the start and the end of each move."""
    trips, path = [], CellSet()
    for at in range(0, len(keys), 2):
        if path.size() == 0:
            path.add(keys[at])
        if not path.add(keys[at + 1]):
            path.keep_first(path.place_of(keys[at + 1]) + 1)
        if at + 2 == len(keys) or keys[at + 2] != keys[at + 1]:
            if path.size() > 1:
                trips.append(Trip(path.cells.copy()))
            path.clear()
    return trips


def moves_of(trips: list[Trip]) -> Moves:
    keys = vec[i64]()
    for trip in trips:
        for at in range(trip.moves):
            keys = append(append(keys, trip.path[at]), trip.path[at + 1])
    return Moves.from_table(table_of(keys))
