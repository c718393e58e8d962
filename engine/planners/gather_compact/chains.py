"""Chain moves and long moves. In both, one square makes several moves and only the end must be valid.

In the paper's *chain move*, a square s of the bottom row or left column of B leaves the box. It walks
along the outside of B to the nearest empty cell e of that row or column in the direction of the origin.

A *long move* is our addition. It is any walk along the boundary to a cell of lower score, judged by the
full definition of validity. It is the last resort where no chunk exists, or where the local test of
validity is too cautious.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.grid.walker import walk_from
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.planners.gather_compact.validity import is_valid
from slidesq.engine.structure.chunks import collect_chunk_of
from slidesq.model.cells import EAST, NORTH
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Chains:
    """The search for chain moves and long moves. It leaves the shape unchanged.

    When a `find_…` method returns True, `walks` holds the paths that the caller should follow.
    """

    def __init__(self, site: Site) -> None:
        self.site = site
        self.shape = site.shape
        self.walks: list[vec[i64]] = []
        self.before, self.after = CellSet(), CellSet()

    def find_chain_move(self) -> bool:
        site = self.site
        return self._find_along(NORTH, EAST, site.height) or self._find_along(
            EAST, NORTH, site.width
        )

    def _find_along(self, along: i64, inward: i64, length: i64) -> bool:
        """Look for a chain move by the last square of each run of squares on one edge of B.

        A run that starts at the origin is skipped, because no empty cell comes before it.
        """
        shape = self.shape
        e: i64 = 0
        for place in range(length):
            s = self.site.origin + place * along
            if not shape.is_full(s):
                e = s
                continue
            ends_run = e != 0 and e != s - along and not shape.is_full(s + along)
            if ends_run and self._try_chain(s, e, along, inward):
                return True
        return False

    def _try_chain(self, s: i64, e: i64, along: i64, inward: i64) -> bool:
        """Put the chain move from s to e into `walks`, and return whether it is valid."""
        shape = self.shape
        if not shape.is_stable(s):
            return False
        collect_chunk_of(shape, s, self.before)
        loose = e + along
        if not self.before.has(loose):
            return False
        self.walks = []
        if shape.degree(loose) > 1:
            valid = is_valid(shape, s, e, self.before, self.after)
        else:  # the loose square makes room, and s takes its cell
            valid = (
                shape.allows(loose, inward)
                and loose + along != s
                and self._is_valid_beside(s, loose, inward)
            )
            self.walks.append(vec[i64]([loose, loose + inward]))
            e = loose
        path = vec[i64]([s])
        for place in range(1, (s - e) // along):
            path = append(path, s - inward - place * along)
        self.walks.append(append(path, e))
        return valid

    def _is_valid_beside(self, s: i64, loose: i64, inward: i64) -> bool:
        """Return whether a chain move that pushes a loose square inwards is valid.

        In effect, s moves to the inner side of the loose square. This must not raise the score.
        """
        return self.site.score(loose + inward) <= self.site.score(s) and is_valid(
            self.shape, s, loose + inward, self.before, self.after
        )

    def find_long_move(self) -> bool:
        """Look for a long move, and return whether one exists. Single moves are tried before walks."""
        shape = self.shape
        movers = [s for s in shape.squares() if shape.outer_gap_count(s) > 0 and shape.is_stable(s)]
        movers.sort(key=self.site.score, reverse=True)
        for reach in (1, int(self.site.perimeter)):
            for square in movers:
                report("compact", int(self.site.journal.count))
                checkpoint()
                if self._try_walk(square, LEFT, reach) or self._try_walk(square, RIGHT, reach):
                    return True
        return False

    def _try_walk(self, square: i64, hand: i64, reach: i64) -> bool:
        self.shape.lift(square)
        site, path = self.site, walk_from(self.shape, square, hand, reach)
        self.shape.place(square)
        is_collected = False
        for at in range(1, len(path)):
            if site.in_box(path[at]) and site.score(path[at]) < site.score(square):
                if not is_collected:
                    collect_chunk_of(self.shape, square, self.before)
                    is_collected = True
                if is_valid(self.shape, square, path[at], self.before, self.after):
                    self.walks = [path[: at + 1]]
                    return True
        return False
