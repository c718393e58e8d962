"""Whether the fixed squares alone rule out every plan.

A square goes from cell to cell through shared edges, a convex transition by way of its middle, and
never through a fixed square. So the other cells fall into *rooms*, and no move changes the number of
squares in a room. The target must hold each fixed square, and as many squares in each room.

Rooms are found from the *runs* between the fixed squares of a column, so their area costs nothing.
"""

from bisect import bisect_left
from collections import Counter, defaultdict

from slidesq.model.cells import cell_of, difference, keys_in
from slidesq.model.configuration import Cell, Cells
from slidesq.model.progress import report
from slidesq.model.question import Question
from slidesq.model.stopping import checkpoint

Run = tuple[int, int]  # its x, and the number of fixed squares below it

_OUTSIDE = (0, -1)


def why_no_plan(question: Question) -> str | None:
    """Explain how the fixed squares rule out every plan, or return None if the counts do not show it."""
    source, target, fixed = question.source, question.target, question.fixed
    if target is None or not fixed:
        return None
    if lost := fixed.first_outside(target):
        return f"the square at {lost} is fixed, and the target has none there"
    rooms, surplus = _Rooms(fixed), Counter[Run]()
    cells: dict[Run, Cell] = {}
    for one, other, sign in ((source, target, 1), (target, source, -1)):
        for cell in map(cell_of, keys_in(difference(one.table, other.table))):
            room = rooms.room_of(cell)
            surplus[room] += sign
            cells.setdefault(room, cell)
    for room, count in surplus.items():
        if count != 0 and room != rooms.find(_OUTSIDE):
            return (
                f"fixed squares wall in the cell {cells[room]}, and the target has {abs(count):,} "
                f"{'fewer' if count > 0 else 'more'} in that room than the source"
            )
    return None


class _Rooms:
    """A union-find of runs."""

    def __init__(self, fixed: Cells) -> None:
        self.columns: dict[int, list[int]] = defaultdict(list)  # the ys, ascending
        self.parents: dict[Run, Run] = {}
        for x, y in fixed:
            self.columns[x].append(y)
        for done, (x, ys) in enumerate(self.columns.items()):
            report("finding rooms; columns", done, len(self.columns))
            checkpoint()
            self.join((x, 0), _OUTSIDE)
            self.join((x, len(ys)), _OUTSIDE)
            # Where two runs share an edge, the lowest such edge lies just above a fixed square.
            for y, side in ((y + 1, side) for y in ys for side in (-1, 1)):
                here, there = self.run_of((x, y)), self.run_of((x + side, y))
                if here is not None and there is not None:
                    self.join(here, there)

    def run_of(self, cell: Cell) -> Run | None:
        """None for a fixed square."""
        ys = self.columns.get(cell[0], [])
        below = bisect_left(ys, cell[1])
        if cell[1] in ys[below : below + 1]:
            return None
        return (cell[0], below) if ys else _OUTSIDE

    def room_of(self, cell: Cell) -> Run:
        return self.find(self.run_of(cell) or _OUTSIDE)

    def find(self, run: Run) -> Run:
        while (parent := self.parents.get(run, run)) != run:
            self.parents[run] = self.parents.get(parent, parent)
            run = self.parents[run]
        return run

    def join(self, one: Run, other: Run) -> None:
        self.parents[self.find(one)] = self.find(other)
