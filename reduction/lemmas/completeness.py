"""The check `witnesses`: every satisfying assignment gives a plan within the budget.

The checker replays a *tour* of the instance. In the tour, each traveller goes to its goal along each
side, and comes back. Each clause that it passes is finished and then restored.

The plan for an assignment is a selection of these moves. The only difference is that some other gadgets
are already finished when a move is made. This changes no move's support, because the changed cells are
not near the move. It also keeps the squares connected: the square that has left had only one neighbour,
or else all its neighbours are also beside its new cell.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.flow import SHARE
from slidesq.reduction.lemmas.rules import around, beside
from slidesq.reduction.routes import lane, relayed, service, under_tip, undone
from slidesq.verify.replay import replay

Change = tuple[Cell, Cell]  # a gadget's cell that only the source has, and only the target


def witnesses(arrangement: Arrangement) -> str:
    tour = Moves(_Tour(arrangement).moves())
    fault, _ = replay(arrangement.source.tobytes(), tour.table)
    if fault is not None:
        raise Flaw(
            f"a move that the gadgets are designed for is illegal ({fault.reason})",
            tour[fault.move][:2],
        )
    return f"the checker accepts a tour of {len(tour):,} moves that tries every literal of every clause"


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
                    raise Flaw("two gadgets change cells that are too near each other", cell)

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
        """Raise Flaw unless the moved square, in its new cell, connects all that it connected before."""
        before, after = (self._arrangement.squares_among(beside(cell)) for cell in change)
        after.discard(change[0])
        if not after or (len(before) > 1 and not before <= after):
            raise Flaw(
                "moving this square to its target cell may disconnect the squares", change[0]
            )

    def _require_own(self, moves: Sequence[Move], change: Change, length: int) -> None:
        """Raise Flaw unless exactly `length` moves make only this change, away from other changes."""
        starts, ends = Counter(move[:2] for move in moves), Counter(move[2:] for move in moves)
        if (len(moves), starts - ends, ends - starts) != (length, {change[0]: 1}, {change[1]: 1}):
            raise Flaw(
                f"a gadget's intended moves do not reach its target in {length} moves", change[0]
            )
        for cell in self._near.keys() & (starts.keys() | ends.keys()):
            if self._near[cell] != change:
                raise Flaw("a gadget's moves come near a cell that another gadget changes", cell)
