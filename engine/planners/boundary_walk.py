"""The baseline: squares walk along the boundary, one at a time, into a canonical shape.

This is our reading of the paper's account of MSDP, the in-place form of Dumitrescu and Pach's
algorithm, and of their original. docs/experiments.md says where the account leaves us a choice.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, distance
from slidesq.engine.grid.containers import Heap
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import Walker, walk_from, walk_to
from slidesq.engine.planners.fetching import Fetcher
from slidesq.engine.planners.gather_compact.algorithm import across, fewest_compaction_moves
from slidesq.engine.planners.gather_compact.gathering import Gathering
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.planners.journal import Journal
from slidesq.engine.planners.phases import Phases
from slidesq.model.cells import EAST, NORTH, key_at, key_count
from slidesq.model.configuration import Configuration
from slidesq.model.limits import MAX_MOVES, require_room_for_moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def to_strip(start: Configuration, most_moves: int = MAX_MOVES) -> tuple[Phases, Configuration]:
    """A row that grows east from a rightmost square. It takes about n² / 2 moves at the least."""
    if start.box.height == 1:
        return [], start
    require_room_for_moves(len(start) * (len(start) - 1) // 2)
    journal, shape = Journal(most_moves), Shape(start.table)
    journal.begin("strip")
    fetcher, tip = Fetcher(shape, journal), key_at(start.table, key_count(start.table) - 1)
    for _step in range(shape.size - 1):
        fetcher.extend(tip, EAST)
        tip += EAST
    return journal.phases(), Configuration.from_table(shape.table())


def to_rectangle(start: Configuration, most_moves: int = MAX_MOVES) -> tuple[Phases, Configuration]:
    """Full rows at the bottom of the box, and a partial one on top."""
    west, south, width, _ = start.box
    goal = Configuration([(west + at % width, south + at // width) for at in range(len(start))])
    if goal == start:
        return [], start
    require_room_for_moves(fewest_compaction_moves(start))
    journal = Journal(most_moves)
    journal.begin("rectangle")
    site = Site(start, journal)
    Gathering(site).reach_origin()
    if _Flood(site).rise():
        return journal.phases(), goal
    detour, strip = to_strip(Configuration.from_table(site.shape.table()))
    return journal.phases() + detour + across(strip, goal), goal


@final
class _Flood:
    """Cells rank by row and then by column. Every walk takes a square to a lower rank."""

    def __init__(self, site: Site) -> None:
        self.site, self.shape = site, site.shape
        self.count = site.shape.size
        self.walkers = vec[Walker]([Walker(site.shape), Walker(site.shape)])

    def _rank(self, cell: i64) -> i64:
        return self.site.y(cell) * self.site.width + self.site.x(cell)

    def rise(self) -> bool:
        """Fill the cells in the order of their ranks. False if no walk is left that helps."""
        site = self.site
        for rank in range(self.count):
            cell = site.origin + (rank % site.width) * EAST + (rank // site.width) * NORTH
            while not self.shape.is_full(cell):
                report("rectangle", int(site.journal.count))
                checkpoint()
                if not (
                    self._fill(cell, self.count)
                    or self._fill(cell, rank)
                    or self._lower_one_near(cell)
                ):
                    return False
        return True

    def _fill(self, cell: i64, least_rank: i64) -> bool:
        """With the nearest square along the boundary that has this rank or more, and can come."""
        self.walkers[0].start_anywhere(cell, LEFT)
        self.walkers[1].start_anywhere(cell, RIGHT)
        walker = self.walkers[0]
        while True:
            for side in SIDES:
                square = walker.cell + side
                is_spare = self.shape.is_full(square) and self._rank(square) >= least_rank
                if is_spare and self.shape.is_stable(square) and self._walk(square, cell):
                    return True
            if not walker.explore():
                return False
            walker = self.walkers[1] if walker is self.walkers[0] else self.walkers[0]

    def _walk(self, square: i64, cell: i64) -> bool:
        self.shape.lift(square)
        path = walk_to(self.shape, square, cell)
        self.shape.place(cell if len(path) > 0 else square)
        self.site.journal.record_walk(path)
        return len(path) > 0

    def _lower_one_near(self, centre: i64) -> bool:
        """The nearest stable square that can, walks to the lowest cell of the box that it reaches."""
        shape, nearest = self.shape, Heap()
        for square in shape.squares():
            if self._rank(square) > self._rank(centre):
                nearest.push(distance(square, centre), square)
        while not nearest.is_empty():
            square = nearest.pop()
            if shape.gap_count(square) > 0 and shape.is_stable(square):
                shape.lift(square)
                lowest: i64 = square
                for cell in walk_from(shape, square, LEFT, 2 * self.count + 2):
                    if self.site.in_box(cell) and self._rank(cell) < self._rank(lowest):
                        lowest = cell
                shape.place(square)
                if lowest != square and self._walk(square, lowest):
                    return True
        return False
