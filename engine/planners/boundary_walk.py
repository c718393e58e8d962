"""The baseline planner, in which squares walk along the boundary into a canonical shape.

This is our reading of Dumitrescu and Pach's algorithm, and of the paper's description of MSDP, its
in-place form. docs/experiments.md lists the choices that the description leaves open.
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
    """Return the phases that turn a shape into a row, and that row.

    The row grows east from a rightmost square. This takes at least about n² / 2 moves.
    """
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
    """Return the phases that fill the bounding box row by row from the bottom, and the final shape.

    If no walk within the box helps, the plan takes a detour through a strip.
    """
    west, south, width, _ = start.rectangle
    goal = Configuration([(west + at % width, south + at // width) for at in range(len(start))])
    if goal == start:
        return [], start
    require_room_for_moves(fewest_compaction_moves(start))
    journal = Journal(most_moves)
    journal.begin("rectangle")
    site = Site(start, journal)
    Gathering(site).reach_origin()
    if _RowFiller(site).fill_rows():
        return journal.phases(), goal
    detour, strip = to_strip(Configuration.from_table(site.shape.table()))
    return journal.phases() + detour + across(strip, goal), goal


@final
class _RowFiller:
    """The walks that fill the box from the bottom.

    Cells are ranked by row, and then by column. Every walk takes a square to a cell of lower rank.
    """

    def __init__(self, site: Site) -> None:
        self.site, self.shape = site, site.shape
        self.count = site.shape.size
        self.walkers = vec[Walker]([Walker(site.shape), Walker(site.shape)])

    def _rank(self, cell: i64) -> i64:
        return self.site.y(cell) * self.site.width + self.site.x(cell)

    def fill_rows(self) -> bool:
        """Fill the cells in the order of their ranks. Return False if no remaining walk helps."""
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
        """Try to fill `cell` with the nearest square along the boundary of rank `least_rank` or more."""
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
        """Walk one square to the lowest cell of the box that it can reach, or return False.

        Of the stable squares that rank above `centre`, the nearest that can get lower is chosen.
        """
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
