"""Decide whether counting squares between the fixed squares rules out every plan.

A moving square passes from cell to cell through shared edges; a convex transition does so by way of its
middle cell. It never passes through a fixed square. So the cells that are not fixed fall into
edge-connected *rooms*, and no move changes the number of squares in a room. A plan can exist only if the
target contains every fixed square, and has as many squares in each room as the source.

The same holds for cubes, whose rooms are connected through faces.

A *column* is a line of cells along the last axis, and a *run* is a maximal stretch of a column without
a fixed square. Rooms are found by joining runs, so the time does not depend on their size.
"""

from bisect import bisect_left
from collections import Counter, defaultdict

from slidesq.model.cells import cell_of, difference, keys_in
from slidesq.model.configuration import Cells
from slidesq.model.lattice import Cell
from slidesq.model.progress import report
from slidesq.model.question import Question
from slidesq.model.stopping import checkpoint
from slidesq.verify.reference import neighbours

# A run is named by its column's other coordinates, and the number of fixed squares below it.
Run = tuple[Cell, int]

_OUTSIDE: Run = ((), 0)


def why_no_plan(question: Question) -> str | None:
    """Explain how the fixed squares rule out every plan, or return None if the counts do not show it."""
    source, target, fixed = question.source, question.target, question.fixed
    if target is None or not fixed:
        return None
    noun = source.lattice.noun
    if lost := fixed.first_outside(target):
        return f"the {noun} at {lost} is fixed, and the target has none there"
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
                f"fixed {noun}s enclose a room around {cells[room]}, and the target has {abs(count):,} "
                f"{'fewer' if count > 0 else 'more'} in that room than the source"
            )
    return None


def count_rooms(walls: Cells) -> int:
    """Return the number of finite rooms that these cells enclose."""
    rooms = _Rooms(walls)
    runs = (
        (column, below)
        for column, heights in rooms.columns.items()
        for below in range(1, len(heights))
        if heights[below] > heights[below - 1] + 1
    )
    return len({rooms.find(run) for run in runs} - {rooms.find(_OUTSIDE)})


class _Rooms:
    """The rooms that the fixed squares form, as a union-find structure over runs."""

    def __init__(self, fixed: Cells) -> None:
        self.columns: dict[Cell, list[int]] = defaultdict(list)  # the fixed heights, ascending
        self.parents: dict[Run, Run] = {}
        for cell in fixed:
            self.columns[cell[:-1]].append(cell[-1])
        for done, (column, heights) in enumerate(self.columns.items()):
            report("finding rooms; columns", done, len(self.columns))
            checkpoint()
            self.join((column, 0), _OUTSIDE)
            self.join((column, len(heights)), _OUTSIDE)
            # Where two runs touch, their lowest common height lies just above a fixed square. The
            # exception is two runs that are both unbounded below, and those are outside anyway.
            for height in heights:
                if here := self.run_of((*column, height + 1)):
                    for beside in neighbours(column):
                        self.join(here, self.run_of((*beside, height + 1)) or here)

    def run_of(self, cell: Cell) -> Run | None:
        """Return the run that contains a cell, or None if the cell holds a fixed square."""
        heights = self.columns.get(cell[:-1], [])
        below = bisect_left(heights, cell[-1])
        if cell[-1] in heights[below : below + 1]:
            return None
        return (cell[:-1], below) if heights else _OUTSIDE

    def room_of(self, cell: Cell) -> Run:
        return self.find(self.run_of(cell) or _OUTSIDE)

    def find(self, run: Run) -> Run:
        while (parent := self.parents.get(run, run)) != run:
            self.parents[run] = self.parents.get(parent, parent)
            run = self.parents[run]
        return run

    def join(self, one: Run, other: Run) -> None:
        self.parents[self.find(one)] = self.find(other)
