"""Decide whether counting squares between the fixed squares rules out every plan.

A moving square passes from cell to cell through shared edges; a convex transition does so by way of its
middle cell. It never passes through a fixed square. So the cells that are not fixed fall into
edge-connected *rooms*, and no move changes the number of squares in a room. A plan can exist only if the
target contains every fixed square, and has as many squares in each room as the source.

A *run* is a maximal vertical stretch of cells without a fixed square. Rooms are found by joining runs,
so the time does not depend on the area of the rooms.
"""

from bisect import bisect_left
from collections import Counter, defaultdict

from slidesq.model.cells import cell_of, difference, keys_in
from slidesq.model.configuration import Cell, Cells
from slidesq.model.progress import report
from slidesq.model.question import Question
from slidesq.model.stopping import checkpoint

Run = tuple[int, int]  # the column's x, and the number of fixed squares below the run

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
                f"fixed squares enclose a room around {cells[room]}, and the target has {abs(count):,} "
                f"{'fewer' if count > 0 else 'more'} in that room than the source"
            )
    return None


class _Rooms:
    """The rooms that the fixed squares form, as a union-find structure over runs."""

    def __init__(self, fixed: Cells) -> None:
        self.columns: dict[int, list[int]] = defaultdict(list)  # the fixed ys of each x, ascending
        self.parents: dict[Run, Run] = {}
        for x, y in fixed:
            self.columns[x].append(y)
        for done, (x, ys) in enumerate(self.columns.items()):
            report("finding rooms; columns", done, len(self.columns))
            checkpoint()
            self.join((x, 0), _OUTSIDE)
            self.join((x, len(ys)), _OUTSIDE)
            # Where two runs touch, their lowest common row lies just above a fixed square. The
            # exception is two runs that are both unbounded below, and those are outside anyway.
            for y, side in ((y + 1, side) for y in ys for side in (-1, 1)):
                here, there = self.run_of((x, y)), self.run_of((x + side, y))
                if here is not None and there is not None:
                    self.join(here, there)

    def run_of(self, cell: Cell) -> Run | None:
        """Return the run that contains a cell, or None if the cell holds a fixed square."""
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
