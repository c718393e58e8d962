"""Clauses that spare the solver plans which are no better than others that it keeps.

Two successive moves can be swapped if each square has just one gap, and neither move touches the
ring around the other's square: a ring alone makes such a move legal. Swapping such pairs into the
order of their keys must end, so some shortest plan has them all in order.
"""

from slidesq.engine.exact.sat.clauses import FALSE
from slidesq.engine.exact.sat.connectivity import gaps_around
from slidesq.engine.exact.sat.encoding import Encoding
from slidesq.engine.exact.sat.scope import RING
from slidesq.engine.grid.compass import distance

_MOST_SQUARES = 400  # the clauses are quadratic in the squares that can move


def forbid_detours(encoding: Encoding) -> None:
    """Where no shorter plan exists, a plan has no idle step, and undoes no move at once."""
    for t, moves in enumerate(encoding.moves):
        encoding.clauses.add(-encoding.idle[t])
        for (a, b), chosen in moves.items():
            if t > 0 and (b, a) in encoding.moves[t - 1]:
                encoding.clauses.add(-chosen, -encoding.moves[t - 1][b, a])


def order_independent_moves(encoding: Encoding) -> None:
    """For plans without idle steps."""
    clauses, lifted = encoding.clauses, encoding.lifted
    if max(map(len, lifted)) > _MOST_SQUARES:
        return
    is_tangled = []
    for t, squares in enumerate(lifted):
        gaps = gaps_around(encoding, t, squares, "lifted")
        is_tangled.append(clauses.var("two gaps", t))
        for skipped in range(4):
            clauses.add(-is_tangled[t], *gaps[:skipped], *gaps[skipped + 1 :])
    for t in range(1, len(lifted)):
        for first, chosen in lifted[t - 1].items():
            apart = {second: distance(first, second) for second in lifted[t]}
            excuses = (-chosen, is_tangled[t - 1], is_tangled[t])
            clauses.add(*excuses, *(lifted[t][s] for s in apart if s > first or apart[s] < 3))
            for second in (s for s in apart if s < first and apart[s] == 2):
                both = [first + step for step in RING if distance(first + step, second) == 1]
                touches = [
                    encoding.filled[at].get(cell, FALSE) for at in (t - 1, t) for cell in both
                ]
                clauses.add(*excuses, -lifted[t][second], *touches)
