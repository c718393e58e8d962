"""The strategy *cheapest first*: make the transfers that waste the least, while there are any.

A transfer's *regret* is its cost less what it saves of the pairing's estimates. Passes over the
defects, in random order, allow more and more of it. This suits shapes that are compact, or overlap
widely, where squares can keep close to straight lines.

Where thin shapes interlace, one dear transfer frees a whole run of cheap ones. A *patient* meeting
looks for that run before it makes another dear one, and calls helpers sooner.
"""

from typing import Final

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import Stack
from slidesq.engine.planners.direct.meeting import NO_LIMIT, Meeting
from slidesq.engine.planners.direct.pairing import MOVE
from slidesq.model.cells import EAST
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_LEAST_REGRET: Final = -MOVE  # at first, a transfer must even save more than it costs
_ANY_REGRET: Final = 1 << 30
_HELP_FROM: Final = 6 * MOVE  # of regret; with less, helpers cost more effort and save no moves
_CHAIN_CREDIT: Final = 500_000  # effort in a pass; beyond it, chains of helpers get half at most
_LONG_WAY: Final = 10  # cells to the partner that double the regret: fewer passes, more waste
# In per cent of the defects. A pass that cancels many halves the regret, and one that cancels few
# adds a third. With a smaller `_FEW` there are more passes, and most plans are hardly shorter.
_MANY: Final = 50
_FEW: Final = 30
# When patient. A run that is followed further, or with more regret, strays.
_RUN_REGRET: Final = 4
_RUN_RADIUS: Final = 3  # cells around a transfer
_HELP_EARLY: Final = 3 * MOVE
_MATCH_AGAIN: Final = 90  # per cent of the defects are left: later saves effort, and misleads
_STALLS: Final = 12  # passes without fewer defects; a helper makes two, and might do so for ever


def cheapest_first(meeting: Meeting, is_patient: bool = False) -> bool:
    """Say whether the sides have met, within what the meeting allows."""
    matched = fewest = i64(NO_LIMIT)
    regret: i64 = _LEAST_REGRET
    stalls: i64 = 0
    while len(meeting.defects) > 0:
        count, moves = len(meeting.defects), meeting.moves()
        if 100 * count < _MATCH_AGAIN * matched:
            matched = count
            meeting.match()
        if count < fewest:
            fewest, stalls = count, 0
        if stalls > _STALLS + count // 4 or meeting.is_hopeless():
            return False
        could_do_more = _try_every_defect(meeting, regret, is_patient)
        has_moved, cancelled = meeting.moves() > moves, count - len(meeting.defects)
        if has_moved or not could_do_more:
            stalls += 1
        if not (has_moved or could_do_more):
            if not _unblock(meeting):
                return False
        elif 100 * cancelled > _MANY * count:
            regret = max(regret // 2, i64(_LEAST_REGRET))
        elif 100 * cancelled < _FEW * count:
            regret = min(regret + max(regret // 3, i64(MOVE // 4)), i64(_ANY_REGRET))
    return meeting.has_succeeded()


def _try_every_defect(meeting: Meeting, regret: i64, is_patient: bool) -> bool:
    """And again those near a transfer. Say whether more regret would have allowed more."""
    transfers, waiting, run, could_do_more = meeting.transfers, Stack(), Stack(), False
    freed = run if is_patient and regret > _RUN_REGRET else waiting
    radius, help_from = (
        (i64(_RUN_RADIUS), i64(_HELP_EARLY)) if is_patient else (i64(1), i64(_HELP_FROM))
    )
    start, on_help = meeting.effort(), i64(0)
    for cell in meeting.rng.shuffled(meeting.defects):
        waiting.push(cell)
    while waiting.size + run.size > 0:
        is_in_run = run.size > 0
        defect = run.pop() if is_in_run else waiting.pop()
        if not transfers.is_defect(defect):
            continue
        if meeting.is_tired():
            could_do_more = True
            break
        offer = i64(_RUN_REGRET) if is_in_run else regret
        way = distance(defect, meeting.pairing.partner(defect))
        if transfers.cancel(defect, offer + max(offer, i64(0)) * way // _LONG_WAY):
            for dx in range(-radius, radius + 1):
                for dy in range(-radius, radius + 1):
                    for cell in (defect + dx * EAST + dy, transfers.cancelled + dx * EAST + dy):
                        if transfers.is_defect(cell):
                            freed.push(cell)
        elif is_in_run:
            waiting.push(defect)
        else:
            could_do_more = could_do_more or transfers.could_do_more
            if regret >= help_from:
                before = meeting.effort()
                may_chain = 2 * on_help <= before - start + _CHAIN_CREDIT
                meeting.helpers.free_if_hemmed_in(defect, regret, may_chain)
                on_help += meeting.effort() - before
    meeting.update()
    return could_do_more


def _unblock(meeting: Meeting) -> bool:
    """No defect can be cancelled at any cost. Look for a helper further and further away."""
    radius: i64 = 2
    defects = meeting.rng.shuffled(meeting.defects)[:4]
    while radius < 4 * meeting.first.shape.size and not meeting.is_tired():
        for defect in defects:
            for is_choosy in (True, False):
                report("transferring; moves", int(meeting.moves()))
                checkpoint()
                if meeting.helpers.free(defect, _ANY_REGRET, radius, is_choosy):
                    meeting.update()
                    return True
        radius *= 4
    return False
