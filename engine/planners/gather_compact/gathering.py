"""Gathering (the paper's section 3.1), and the first phase for light configurations (its appendix).

Removing a cut square s leaves several components. The components without the root square are the
paper's *descendants* of s, which we call *branches*. The paper calls their total size the *capacity* of
s, and calls s *light* if its capacity is less than P. We weigh each branch separately: a branch is
light if it has fewer than P squares, and otherwise *heavy*.

Gathering ends when every light branch is a single square or lies beside the root square. Every other
leaf of the component tree is then a chunk of more than P squares.
"""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, turn
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.grid.shape import Contour
from slidesq.engine.planners.fetching import Fetcher
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.structure.chunks import next_side
from slidesq.engine.structure.components import root_square
from slidesq.model.cells import SOUTH, WEST
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Gathering:
    """The gathering phase, which moves the squares of a site and records the moves in its journal."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.shape = site.shape
        self.fetcher = Fetcher(site.shape, site.journal)
        self.settled = CellSet()  # squares that are known to be in no light branch
        self.branch = CellSet()  # the paper's D, with s as its first member

    def reach_origin(self) -> None:
        """Extend the bottom row from the root square west to the origin."""
        root = root_square(self.shape.table())
        while root != self.site.origin:
            # Compaction may have emptied the bottom row.
            side: i64 = WEST if self.site.x(root) > 0 else SOUTH
            self.fetcher.extend(root, side)
            root += side

    def gather(self) -> None:
        """Visit the squares outwards from the root, and merge each light branch into its parent."""
        root = root_square(self.shape.table())
        self.settled.clear()
        self.settled.add(root)
        # If the root square is a cut square, one neighbour's component counts as the root's side.
        self.settled.add(root + next_side(self.shape, root, SOUTH))
        place: i64 = 0
        while place < self.settled.size():
            if place & 0xFF == 0xFF:
                report("gather", int(self.site.journal.count))
                checkpoint()
            square = self.settled.at(place)
            while self.shape.outer_gap_count(square) > 1 and self._shrink_light_branches(square):
                pass
            for side in SIDES:
                if self.shape.is_full(square + side):
                    self.settled.add(square + side)
            place += 1

    def _shrink_light_branches(self, s: i64) -> bool:
        """Walk one square of the light branches at s towards s. Return False if there is nothing to do.

        The set D consists of light branches that are consecutive around s. It lies between branches
        that are heavy or settled, and merges only into such a branch. If two light branches merged with
        each other, the next square to leave could split them again.
        """
        shape, branch = self.shape, self.branch
        for before in SIDES:
            if shape.gap(s, before) != shape.outside:
                continue
            branch.clear()
            branch.add(s)
            if self._add_if_light(s, before):
                continue
            first = side = last = next_side(shape, s, before)
            neighbours: i64 = 0
            while branch.has(s + side) or self._add_if_light(s, side):
                last, side = side, next_side(shape, s, side)
                neighbours += 1
            if branch.size() > 1 + neighbours:
                self._bring_square(s, first, last)
                return True
        return False

    def _add_if_light(self, s: i64, side: i64) -> bool:
        """Add the branch on one side of s to `branch` if it is light, and return whether it is."""
        branch = self.branch
        start = place = branch.size()
        branch.add(s + side)
        while place < branch.size():
            if branch.size() - start >= self.site.perimeter or self.settled.has(branch.at(place)):
                branch.keep_first(start)
                return False
            for step in SIDES:
                if self.shape.is_full(branch.at(place) + step):
                    branch.add(branch.at(place) + step)
            place += 1
        return True

    def _bring_square(self, s: i64, first: i64, last: i64) -> None:
        """Walk a stable square of D towards s, along the flank of D on which such a square is nearer.

        The square stops at the first of these places:

        - a cell beside a square outside D, which closes a cycle through s;
        - the cell beside s that the paper calls e1 (the paper's e2 is filled by a later call);
        - a pinch, which closes a cycle within D.
        """
        fetcher, walker = self.fetcher, self.fetcher.walker
        use_one = self._start_beside(fetcher.one, s, first, RIGHT)
        use_other = self._start_beside(fetcher.other, s, last, LEFT)
        contour = fetcher.lift_walker(s, use_one, use_other, True)
        e1 = s + turn(first if contour is fetcher.one else last, -contour.hand)
        while not walker.is_at_pinch():
            fetcher.step()
            if walker.cell == e1 or self._touches_beyond_branch(walker.cell):
                break
        self.shape.place(walker.cell)

    def _start_beside(self, contour: Contour, s: i64, side: i64, hand: i64) -> bool:
        """Start a contour at s, along the `hand` flank of a branch. Return whether that flank is in B."""
        flank = turn(side, hand)
        if self.shape.is_full(s + side + flank):
            contour.start(s, flank, -hand)
        else:
            contour.start(s + side, flank, -hand)
        return self.site.in_box(s + flank)

    def _touches_beyond_branch(self, cell: i64) -> bool:
        for side in SIDES:  # noqa: SIM110 (a generator would box each side)
            if self.shape.is_full(cell + side) and not self.branch.has(cell + side):
                return True
        return False
