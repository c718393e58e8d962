"""The other direction: every model gives a plan within the budget.

The checker replays a *tour* of the instance. Each traveller takes each of its two lanes and comes
back, and on its way every clause that it passes is served and put back. A model's plan is a choice of
those moves, with the difference that some other parts are finished. That changes no move's support,
since the cells that they change are not near it. Nor does it part the squares: the square that is
gone had one neighbour, or only neighbours that the new one has too.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.flow import SHARE
from slidesq.reduction.lemmas.rules import around, beside
from slidesq.reduction.routes import lane, relayed, service, under_tip, undone
from slidesq.verify.replay import replay

Change = tuple[Cell, Cell]  # a square of the source alone, and its cell in the target


def witnesses(arrangement: Arrangement) -> str:
    tour = Moves(_Tour(arrangement).moves())
    fault, _ = replay(arrangement.source.tobytes(), tour.table)
    if fault is not None:
        raise Flaw(
            f"a move that the gadgets are drawn for is illegal ({fault.reason})",
            tour[fault.move][:2],
        )
    return f"a tour of {len(tour):,} moves passes the checker"


class _Tour:
    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        changes = [(run.start, run.goal) for run in arrangement.runs]
        changes += [(group.gone, group.new) for group in arrangement.groups]
        self._near: dict[Cell, Change] = {}
        for change in changes:
            self._require_harmless(change)
            for cell in (*change, *around(change[0]), *around(change[1])):
                if self._near.setdefault(cell, change) != change:
                    raise Flaw("two parts change cells that are near each other", cell)

    def moves(self) -> Iterator[Move]:
        arrangement, gadgets = self._arrangement, self._arrangement.gadgets
        services = {}
        for group in arrangement.groups:
            for prong in group.prongs:
                moves = service(gadgets, prong.column, group.prongs[-1].column, prong.side)
                self._require_own(moves, (group.gone, group.new), SHARE)
                services[prong.run, under_tip(gadgets, prong.column, prong.side)] = moves
        for index, run in enumerate(arrangement.runs):
            report("checking witnesses", index, len(arrangement.runs))
            checkpoint()
            for side in (1, -1):
                path = lane(gadgets, run.periods.start, len(run.periods), side)
                way = list(relayed(path, arrangement.squares_among(path)))
                self._require_own(way, (run.start, run.goal), run.start[0] - run.goal[0])
                for move in way:
                    yield move
                    if served := services.pop((index, move[2:]), None):
                        yield from (*served, *undone(served))
                yield from undone(way)
        for _, cell in services:
            raise Flaw("no traveller passes under this prong's tip", cell)

    def _require_harmless(self, change: Change) -> None:
        before, after = (self._arrangement.squares_among(beside(cell)) for cell in change)
        after.discard(change[0])
        if not after or (len(before) > 1 and not before <= after):
            raise Flaw("a finished part may not hold the squares together as before", change[0])

    def _require_own(self, moves: Sequence[Move], change: Change, length: int) -> None:
        """So many moves make this change and no other, and keep away from all others."""
        starts, ends = Counter(move[:2] for move in moves), Counter(move[2:] for move in moves)
        if (len(moves), starts - ends, ends - starts) != (length, {change[0]: 1}, {change[1]: 1}):
            raise Flaw(f"a part's moves do not finish it in {length}", change[0])
        for cell in self._near.keys() & (starts.keys() | ends.keys()):
            if self._near[cell] != change:
                raise Flaw("a part's moves come near a cell that another changes", cell)
