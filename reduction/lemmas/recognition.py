"""The check `arrangement`: the cells of an instance are gadgets and nothing else.

The cells in which source and target differ show where the variables and the handles must be. Each
handle leads up to its bar, and the nearest three tines that end in the bar's row belong to the same
clause. All this is only a guess. To confirm it, the drawings are placed at the guessed positions, and
the result is compared with the source cell for cell.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from slidesq.model.cells import EAST, cell_of, key_of
from slidesq.model.document import Document
from slidesq.model.lattice import Cell
from slidesq.reduction.gadgets import Drawing, Gadgets
from slidesq.reduction.lemmas.arrangement import (
    NOBODY,
    Arrangement,
    Group,
    Keys,
    Prong,
    Run,
    among,
    rows_of,
)
from slidesq.reduction.lemmas.flaw import Flaw


class Recognition:
    """A search for the gadgets in one document.

    `axis` is the document's row in which the variables lie. All rows in the results and in flaws are
    counted from the axis.
    """

    def __init__(self, document: Document, gadgets: Gadgets) -> None:
        self.document, self.gadgets = document, gadgets
        source, target = (
            np.frombuffer(end.table, dtype="<i8")
            for end in (document.source, document.target or document.source)
        )
        gone, new = source[~among(source, target)], target[~among(target, source)]
        # The first goal and the last traveller lie on the axis, unless a flaw has displaced them.
        rows = [*rows_of(new[:1]).tolist(), *rows_of(gone[-1:]).tolist()]
        self.axis: int = next((row for row in rows if (rows_of(gone) == row).any()), 0)
        self._gone, self._new, self._source = gone - self.axis, new, source - self.axis
        self._stamps: list[tuple[Keys, Keys]] = []  # the placed squares, and their owners

    def arrangement(self) -> Arrangement:
        """Return the recognised gadgets, or raise Flaw at a cell that does not fit them."""
        if not len(self._gone):
            raise Flaw("the target equals the source, so this is not a hardness instance")
        runs = self._runs()
        corners = [cell_of(int(key)) for key in self._gone[rows_of(self._gone) != 0]]
        handles = [self._prong_under(corner, runs) for corner in corners]
        self._compare_target(runs, handles)
        self._stamp_runs(runs)
        groups = self._groups(runs, handles)
        self._stamp_periods(runs, groups)
        return Arrangement(
            self.document, self.gadgets, self._source, self._compare(), tuple(runs), tuple(groups)
        )

    def _runs(self) -> list[Run]:
        west, east, width = self.gadgets.west_end, self.gadgets.east_end, self.gadgets.period.width
        goals = (self._new[rows_of(self._new) == self.axis] - self.axis).tolist()
        runs: list[Run] = []
        for key in self._gone[rows_of(self._gone) == 0].tolist():
            start, before = cell_of(key), bisect_right(goals, key)
            if before != len(runs) + 1:
                stray = cell_of(goals[before - 1]) if before > len(runs) else start
                raise Flaw(
                    "the variables' moving squares and their target cells do not pair up", stray
                )
            goal = cell_of(goals[before - 1])
            first, end = goal[0] - west.mark("o")[0], start[0] - east.mark("x")[0]
            if end <= first or (end - first) % width:
                raise Flaw(
                    f"this square must go {start[0] - goal[0]} columns, which fits no variable gadget",
                    start,
                )
            if runs and first - west.width <= runs[-1].periods.stop + east.width:
                raise Flaw(
                    "no line of squares separates this variable from the previous variable", goal
                )
            runs.append(Run(start, goal, range(first, end, width)))
        return runs

    def _prong_under(self, corner: Cell, runs: list[Run]) -> Prong:
        x, y = self.gadgets.handle.mark("x")
        column = corner[0] - x
        run = bisect_right(runs, column, key=lambda run: run.periods.start) - 1
        if run < 0 or abs(corner[1]) != y or column not in runs[run].periods:
            raise Flaw("the target lacks a square that no gadget moves", corner)
        return Prong(run, column, corner[1] // y)

    def _compare_target(self, runs: list[Run], handles: list[Prong]) -> None:
        turned = self.gadgets.handle.mark("o")
        wanted = {run.goal for run in runs} | {_placed(turned, prong) for prong in handles}
        # There are as many new cells as wanted cells, so inclusion implies equality.
        for x, y in map(cell_of, self._new.tolist()):
            if (x, y - self.axis) not in wanted:
                raise Flaw("the target has a cell that no gadget fills", (x, y - self.axis))

    def _groups(self, runs: list[Run], handles: list[Prong]) -> list[Group]:
        gadgets = self.gadgets
        tines: dict[tuple[int, int], list[Prong]] = defaultdict(list)  # by side and bar
        for prong in _prongs(runs):
            tines[prong.side, self._bar_over(gadgets.tine, prong, EAST)].append(prong)
        groups = []
        for owner, handle in enumerate(handles):
            bar = self._bar_over(gadgets.handle, handle, -EAST)
            beside = tines[handle.side, bar] if bar else []
            end = bisect_right(beside, handle.column, key=lambda prong: prong.column)
            prongs = tuple(beside[max(end - 3, 0) : end])
            gone, new = (_placed(gadgets.handle.mark(sign), handle) for sign in "xo")
            if len(prongs) < 3 or prongs[-1] != handle:
                raise Flaw("this corner's handle leads to no bar with three tines", gone)
            del beside[end - 3 : end]
            for drawing, prong in ((gadgets.handle, handle), *((gadgets.tine, p) for p in prongs)):
                x, y = drawing.summit
                self._line(_placed((x, y + 1), prong), bar - y - 1, prong.side, owner)
            west = _placed((gadgets.tine.summit[0], bar), prongs[0])
            self._line(west, handle.column + gadgets.handle.summit[0] - west[0] + 1, EAST, owner)
            groups.append(Group(prongs, gone, new))
        legs = [(prong, owner) for owner, group in enumerate(groups) for prong in group.prongs]
        self._stamp(gadgets.wire, legs)
        self._stamp(gadgets.tine, legs)
        self._stamp(gadgets.handle, zip(handles, range(len(handles)), strict=True))
        return groups

    def _bar_over(self, drawing: Drawing, prong: Prong, inwards: int) -> int:
        """Return the row of the bar above a tine or a handle, or 0 if there is no bar.

        That is the highest row in which two squares adjoin the drawing's column in the direction
        `inwards`.
        """
        foot, source = key_of(*_placed(drawing.summit, prong)) + prong.side, self._source
        at = int(source.searchsorted(foot))
        if at == len(source) or source[at] != foot:
            return 0
        ends = source.searchsorted([foot - EAST // 4, foot + EAST // 4])
        column = source[at : ends[1]] if prong.side > 0 else source[ends[0] : at + 1][::-1]
        column = column[column == foot + prong.side * np.arange(len(column))]
        meetings = column[among(column + inwards, source) & among(column + 2 * inwards, source)]
        return abs(cell_of(int(meetings[-1]))[1]) if len(meetings) else 0

    def _stamp_runs(self, runs: list[Run]) -> None:
        west, east = self.gadgets.west_end, self.gadgets.east_end
        for side in (1, -1):
            self._stamp(west, [(Prong(0, run.periods.start, side), NOBODY) for run in runs])
            self._stamp(east, [(Prong(0, run.periods.stop, side), NOBODY) for run in runs])
        for one, other in pairwise(runs):
            x = one.periods.stop + east.width
            self._line((x, 0), other.periods.start - west.width - x, EAST, NOBODY)

    def _stamp_periods(self, runs: list[Run], groups: list[Group]) -> None:
        owners = {prong: owner for owner, group in enumerate(groups) for prong in group.prongs}
        self._stamp(self.gadgets.period, [(p, owners.get(p, NOBODY)) for p in _prongs(runs)])

    def _stamp(self, drawing: Drawing, places: Iterable[tuple[Prong, int]]) -> None:
        rows = [(prong.column, prong.side, owner) for prong, owner in places]
        columns, sides, owners = np.array(rows, dtype=np.int64).reshape(-1, 3).T
        xs, ys = np.array(sorted(drawing.squares), dtype=np.int64).T
        keys = key_of(0, 0) + np.add.outer(columns, xs) * EAST + np.outer(sides, ys)
        self._stamps.append((keys.ravel(), owners.repeat(len(xs))))

    def _line(self, first: Cell, length: int, step: int, owner: int) -> None:
        keys = key_of(*first) + step * np.arange(length)
        self._stamps.append((keys, np.full(len(keys), owner)))

    def _compare(self) -> Keys:
        """Raise Flaw unless the placed gadgets equal the source. Return the owner of each square."""
        keys, owners = (np.concatenate(part) for part in zip(*self._stamps, strict=True))
        self._stamps = []
        keys, firsts = np.unique(keys, return_index=True)
        if not np.array_equal(keys, self._source):
            odd = np.setxor1d(keys, self._source, assume_unique=True)[:1]
            cause = "a gadget lacks a square" if among(odd, keys)[0] else "a square is in no gadget"
            raise Flaw(cause, cell_of(int(odd[0])))
        found: Keys = owners[firsts]
        return found


def _prongs(runs: list[Run]) -> list[Prong]:
    return [
        Prong(index, column, side)
        for index, run in enumerate(runs)
        for column in run.periods
        for side in (1, -1)
    ]


def _placed(cell: Cell, prong: Prong) -> Cell:
    return prong.column + cell[0], prong.side * cell[1]
