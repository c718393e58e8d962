"""The strategy *cheapest first*, which makes the transfers that waste the fewest moves first.

A transfer's *regret* is its cost minus the amount by which it lowers the pairing's estimate. The
strategy makes passes over the defects in random order, and allows more regret when a pass achieves
little. This suits shapes that are compact or overlap widely, where squares can walk almost straight.

Where thin shapes interlace, one expensive transfer can make a whole run of cheap transfers possible. A
*patient* attempt looks for such a run before its next expensive transfer. It also uses helpers sooner.
"""

from typing import Final

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import Stack
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.meeting import NO_LIMIT, Meeting
from slidesq.model.cells import EAST
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_ANY_REGRET: Final = 1 << 30


def cheapest_first(meeting: Meeting, is_patient: bool = False) -> bool:
    """Make transfers until the sides meet. Return whether they met within the meeting's limits."""
    matched = fewest = i64(NO_LIMIT)
    regret: i64 = tuning.LEAST_REGRET
    stalls: i64 = 0
    while len(meeting.defects) > 0:
        count, moves = len(meeting.defects), meeting.moves()
        if 100 * count < tuning.REMATCH_PERCENT * matched:
            matched = count
            meeting.match()
        if count < fewest:
            fewest, stalls = count, 0
        if (
            stalls > tuning.MOST_STALLED_PASSES + count // tuning.DEFECTS_PER_EXTRA_STALL
            or meeting.is_hopeless()
        ):
            return False
        could_do_more = _try_every_defect(meeting, regret, is_patient)
        has_moved, cancelled = meeting.moves() > moves, count - len(meeting.defects)
        if has_moved or not could_do_more:
            stalls += 1
        if not (has_moved or could_do_more):
            if not _unblock(meeting):
                return False
        elif 100 * cancelled > tuning.GOOD_PASS_PERCENT * count:
            regret = max(regret // tuning.REGRET_FALL_DIVISOR, i64(tuning.LEAST_REGRET))
        elif 100 * cancelled < tuning.POOR_PASS_PERCENT * count:
            rise = max(regret // tuning.REGRET_RISE_DIVISOR, i64(tuning.LEAST_REGRET_RISE))
            regret = min(regret + rise, i64(_ANY_REGRET))
    return meeting.has_succeeded()


def _try_every_defect(meeting: Meeting, regret: i64, is_patient: bool) -> bool:
    """Make one pass over the defects, and return whether more regret might allow more transfers.

    After each transfer, the defects near its two ends are tried again.
    """
    transfers, waiting, run, could_do_more = meeting.transfers, Stack(), Stack(), False
    freed = run if is_patient and regret > tuning.PATIENT_RUN_REGRET else waiting
    radius = i64(tuning.PATIENT_REVISIT_RADIUS) if is_patient else i64(tuning.REVISIT_RADIUS)
    help_from = i64(tuning.PATIENT_HELPER_REGRET) if is_patient else i64(tuning.HELPER_REGRET)
    start, on_help = meeting.effort(), i64(0)
    for cell in meeting.rng.shuffled(meeting.defects):
        waiting.push(cell)
    while waiting.size + run.size > 0:
        is_in_run = run.size > 0
        defect = run.pop() if is_in_run else waiting.pop()
        if not transfers.is_defect(defect):
            continue
        if meeting.is_out_of_effort():
            could_do_more = True
            break
        offer = i64(tuning.PATIENT_RUN_REGRET) if is_in_run else regret
        way = distance(defect, meeting.pairing.partner(defect))
        offer += max(offer, i64(0)) * way // tuning.DISTANCE_THAT_DOUBLES_REGRET
        if transfers.cancel(defect, offer):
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
                credit = before - start + tuning.CHAIN_EFFORT_CREDIT
                may_chain = tuning.CHAIN_EFFORT_DIVISOR * on_help <= credit
                meeting.helpers.free_if_hemmed_in(defect, regret, may_chain)
                on_help += meeting.effort() - before
    meeting.update()
    return could_do_more


def _unblock(meeting: Meeting) -> bool:
    """Look ever farther for a helper, when no transfer is possible. Return whether one was found."""
    radius: i64 = tuning.UNBLOCK_FIRST_RADIUS
    defects = meeting.rng.shuffled(meeting.defects)[: tuning.UNBLOCK_DEFECTS]
    limit = tuning.UNBLOCK_RADIUS_PER_SQUARE * meeting.first.shape.size
    while radius < limit and not meeting.is_out_of_effort():
        for defect in defects:
            for is_strict in (True, False):
                report("transferring; moves", int(meeting.moves()))
                checkpoint()
                if meeting.helpers.free(defect, _ANY_REGRET, radius, is_strict):
                    meeting.update()
                    return True
        radius *= tuning.UNBLOCK_RADIUS_FACTOR
    return False
