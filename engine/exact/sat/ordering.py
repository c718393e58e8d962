"""Clauses that remove redundant plans from the formula, but keep at least one shortest plan.

Two successive moves are *independent* if each square has only one gap, and neither move touches the
ring around the other square. The ring alone decides whether such a move is legal, so the two moves can
be swapped. Repeatedly swapping independent moves into the order of their keys terminates. So some
shortest plan has all its independent pairs in that order.
"""

from slidesq.engine.exact import tuning
from slidesq.engine.exact.sat.clauses import FALSE
from slidesq.engine.exact.sat.connectivity import gaps_around
from slidesq.engine.exact.sat.encoding import Encoding
from slidesq.engine.exact.sat.scope import RING
from slidesq.engine.grid.compass import distance


def forbid_detours(encoding: Encoding) -> None:
    """Forbid idle times, and moves that undo the move before. No shorter plan may exist."""
    for t, moves in enumerate(encoding.moves):
        encoding.clauses.add(-encoding.idle[t])
        for (a, b), chosen in moves.items():
            if t > 0 and (b, a) in encoding.moves[t - 1]:
                encoding.clauses.add(-chosen, -encoding.moves[t - 1][b, a])


def order_independent_moves(encoding: Encoding) -> None:
    """Require independent successive moves to be in the order of their keys. No time may be idle."""
    clauses, lifted = encoding.clauses, encoding.lifted
    if max(map(len, lifted)) > tuning.SAT_MOST_CELLS_TO_ORDER:
        return
    has_two_gaps = []
    for t, squares in enumerate(lifted):
        gaps = gaps_around(encoding, t, squares, "lifted")
        has_two_gaps.append(clauses.var("two gaps", t))
        for skipped in range(4):
            clauses.add(-has_two_gaps[t], *gaps[:skipped], *gaps[skipped + 1 :])
    for t in range(1, len(lifted)):
        for first, chosen in lifted[t - 1].items():
            apart = {second: distance(first, second) for second in lifted[t]}
            unless = (-chosen, has_two_gaps[t - 1], has_two_gaps[t])
            clauses.add(*unless, *(lifted[t][s] for s in apart if s > first or apart[s] < 3))
            for second in (s for s in apart if s < first and apart[s] == 2):
                both = [first + offset for offset in RING if distance(first + offset, second) == 1]
                touches = [
                    encoding.filled[at].get(cell, FALSE) for at in (t - 1, t) for cell in both
                ]
                clauses.add(*unless, -lifted[t][second], *touches)
