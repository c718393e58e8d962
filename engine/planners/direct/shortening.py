"""Shorten a legal sequence: plan stretches of it afresh."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.fence import Fence
from slidesq.engine.planners.direct.meeting import Meeting
from slidesq.engine.planners.direct.sides import Side
from slidesq.model.cells import keys_in, table_of
from slidesq.model.configuration import Box, Configuration
from slidesq.model.moves import Moves
from slidesq.model.progress import report


@final
class Shortening:
    """With `boxes`, all new moves are in place. `best` may be asked however a pass has ended."""

    def __init__(self, source: Configuration, moves: Moves, boxes: list[Box]) -> None:
        self.source, self.boxes = source, boxes
        self._state = moves, Stack(), 0, 0  # so many keys of the stack replace so many of the moves

    def best(self) -> Moves:
        moves, keys, count, replaced = self._state
        return Moves.from_table(table_of(keys.items[:count])) + moves[replaced:]

    def offer(self, moves: Moves) -> None:
        if len(moves) < len(self.best()):
            self._state = moves, Stack(), 0, 0

    def replan_windows(self, width: int, offset: int) -> None:
        """Replace each window of `width` moves by a direct plan between its ends, if that is shorter.

        The first window has only `offset` moves.
        """
        moves = self.best()
        behind, ahead = Side(self.source.table), Side(self.source.table)
        meeting = Meeting(behind, ahead, Fence(self.boxes))
        result, touched = Stack(), CellSet()
        outside = 0
        for start in range(offset - width, len(moves), width):
            report("shortening", max(start, 0), len(moves))
            window = keys_in(moves[max(start, 0) : start + width].table)
            ahead.replay(window)
            ahead.log.clear()
            touched.clear()
            is_inside = outside == 0  # transfers count on no square being outside at either end
            for at in range(len(window)):
                touched.add(window[at])
                if not meeting.transfers.fence.holds(window[at]):
                    outside += 1 if at & 1 else -1
            is_inside = is_inside and outside == 0
            is_shorter = is_inside and meeting.attempt(touched.cells.copy(), len(window) // 2)
            back = ahead.since(0)
            ahead.rewind(0)
            if is_shorter:
                behind.replay(vec[i64]([back[at] for at in range(len(back) - 1, -1, -1)]))
            else:
                behind.rewind(0)
                behind.replay(window)
            for cell in behind.since(0):
                result.push(cell)
            behind.log.clear()
            self._state = moves, result, int(result.size), start + width
