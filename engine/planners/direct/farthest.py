"""The strategy *farthest first*, which dismantles both shapes from their far ends.

A defect's *depth* is its distance from the squares that the sides share, measured along its own shape.
The deepest defects are transferred first, almost regardless of cost. So a ring is opened at its far
side, an arm is dismantled from its tip, and later squares have shorter and smoother walks. This suits
thin shapes, where straight-line distance is a poor estimate. Shallow defects are left to cheapest
first.
"""

from mypy_extensions import i64

from slidesq.engine.grid.compass import SIDES
from slidesq.engine.grid.containers import CellMap, Heap, Stack
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.meeting import Meeting


def farthest_first(meeting: Meeting) -> bool:
    """Transfer the deep defects, and return whether any move was made."""
    moves = meeting.moves()
    while _transfer_deepest(meeting):
        pass
    return meeting.moves() > moves


def _transfer_deepest(meeting: Meeting) -> bool:
    """Recompute depths and partners, and make one round of transfers. Return whether any was made."""
    transfers, depths, deepest = meeting.transfers, _depths(meeting), Heap()
    for defect in meeting.defects:
        if depths.get(defect) >= tuning.LEAST_DEPTH:
            deepest.push(-depths.get(defect), defect)
    if deepest.is_empty():
        return False
    meeting.match()
    if meeting.is_hopeless():
        return False
    done, most = i64(0), 1 + len(meeting.defects) // tuning.DEFECTS_PER_TRANSFER_IN_A_ROUND
    while done < most and not deepest.is_empty() and not meeting.is_out_of_effort():
        defect = deepest.pop()
        if transfers.can_leave(defect) and transfers.cancel(
            defect, tuning.REGRET_PER_DEPTH * depths.get(defect)
        ):
            done += 1
            for side in SIDES:
                for cell in (defect + side, transfers.cancelled + side):
                    if depths.get(cell) >= tuning.LEAST_DEPTH:
                        deepest.push(-depths.get(cell), cell)
    meeting.update()
    return done > 0


def _depths(meeting: Meeting) -> CellMap:
    """Return the depth of each defect, by breadth-first search from the shared squares."""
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
