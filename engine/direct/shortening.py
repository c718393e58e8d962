"""Shorten a legal sequence: plan stretches of it afresh."""

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.containers import CellSet, Stack
from slidesq.engine.direct.meeting import Meeting
from slidesq.engine.direct.sides import Fence, Side
from slidesq.engine.waiting import Allowance
from slidesq.model.cells import keys_in, table_of
from slidesq.model.configuration import Box, Configuration
from slidesq.model.moves import Moves
from slidesq.model.progress import report


def replan_windows(
    source: Configuration,
    moves: Moves,
    width: int,
    offset: int,
    boxes: list[Box],
    allowance: Allowance,
) -> Moves:
    """Replace each window of `width` moves by a direct plan between its ends, if that is shorter.

    The first window has only `offset` moves. With `boxes`, the new moves are in place.
    """
    behind, ahead = Side(source.table), Side(source.table)
    meeting = Meeting(behind, ahead, Fence(boxes))
    result, touched = Stack(), CellSet()
    outside = 0
    for start in range(offset - width, len(moves), width):
        report("shortening", max(start, 0), len(moves))
        window = keys_in(moves[max(start, 0) : start + width].table)
        ahead.replay(window)
        ahead.log.clear()
        touched.clear()
        is_inside = outside == 0  # repairs count on no square being outside at either end
        for at in range(len(window)):
            touched.add(window[at])
            if not meeting.repairs.fence.holds(window[at]):
                outside += 1 if at & 1 else -1
        is_inside = is_inside and outside == 0
        is_shorter = is_inside and meeting.attempt(
            touched.cells.copy(), len(window) // 2, allowance
        )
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
    return Moves.from_table(table_of(result.copy()))
