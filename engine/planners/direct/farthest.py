"""The strategy *farthest first*: take both shapes down from their far ends.

A defect's *depth* is its distance, along its own shape, from the squares that the sides share. The
deepest go first, whatever that costs. So a ring is opened at its far side, twigs go before the
branches that they stand on, and the way of the later squares gets shorter and smoother. This suits
thin shapes, where a straight line says little. What is shallow is left to another strategy.
"""

from typing import Final

from mypy_extensions import i64

from slidesq.engine.grid.compass import SIDES
from slidesq.engine.grid.containers import CellMap, Heap, Stack
from slidesq.engine.planners.direct.meeting import Meeting

_DEEP: Final = 6  # cells; nearer to the shared squares, a straight line is the better guide
_REGRET_A_CELL: Final = 32  # of depth, in eighths of a move; it only ends searches that are in vain
_ROUNDS: Final = (
    20  # measure again after one transfer for so many defects: more is slower and truer
)


def farthest_first(meeting: Meeting) -> bool:
    """Say whether any defect was deep enough to go."""
    moves = meeting.moves()
    while _take_down_some(meeting):
        pass
    return meeting.moves() > moves


def _take_down_some(meeting: Meeting) -> bool:
    """With depths and partners that are measured afresh. Say whether to go on."""
    transfers, depths, deepest = meeting.transfers, _depths(meeting), Heap()
    for defect in meeting.defects:
        if depths.get(defect) >= _DEEP:
            deepest.push(-depths.get(defect), defect)
    if deepest.is_empty():
        return False
    meeting.match()
    if meeting.is_hopeless():
        return False
    done, most = i64(0), 1 + len(meeting.defects) // _ROUNDS
    while done < most and not deepest.is_empty() and not meeting.is_tired():
        defect = deepest.pop()
        if transfers.can_leave(defect) and transfers.cancel(
            defect, _REGRET_A_CELL * depths.get(defect)
        ):
            done += 1
            for side in SIDES:
                for cell in (defect + side, transfers.cancelled + side):
                    if depths.get(cell) >= _DEEP:
                        deepest.push(-depths.get(cell), cell)
    meeting.update()
    return done > 0


def _depths(meeting: Meeting) -> CellMap:
    first, second = meeting.first.shape, meeting.second.shape
    depths, order = CellMap(), Stack()
    for defect in meeting.defects:
        for side in SIDES:
            if (
                depths.get(defect) == 0
                and first.is_full(defect + side)
                and second.is_full(defect + side)
            ):
                depths.set(defect, 1)
                order.push(defect)
    at: i64 = 0
    while at < order.size:
        cell = order.items[at]
        own, other = (first, second) if first.is_full(cell) else (second, first)
        for side in SIDES:
            ahead = cell + side
            if own.is_full(ahead) and not other.is_full(ahead) and depths.get(ahead) == 0:
                depths.set(ahead, depths.get(cell) + 1)
                order.push(ahead)
        at += 1
    return depths
