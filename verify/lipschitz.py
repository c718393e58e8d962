"""Check that no two values on cells differ by more than the king's-move distance of the cells.

Comparing all pairs of k cells would take quadratic time, so the check is a sweep in O(k log k). Put
p = x + y and q = x − y. Then twice the distance of two cells is |Δp| + |Δq|. Give a cell with the value
φ the weight w = 2φ − p − q. For cells i and j with p_j ≤ p_i and q_j ≤ q_i, the condition
φ_i − φ_j ≤ distance becomes w_i ≤ w_j. One sweep along p tests all such pairs, by keeping the least
weight so far for each prefix of q. Mirroring p, q or both brings every other pair into that position.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_NOTHING: Final = 1 << 62


def steep_cell(rows: list[tuple[int, int, int]]) -> int:
    """Return the index of a row (x, y, φ) whose φ is too far above another row's φ, or -1."""
    for p_sign, q_sign in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        report("checking the potential", 0)
        checkpoint()
        points = sorted(
            (p_sign * (x + y), q_sign * (x - y), value, index)
            for index, (x, y, value) in enumerate(rows)
        )
        ranks = {q: rank for rank, q in enumerate(sorted({point[1] for point in points}), 1)}
        least = vec[i64]([_NOTHING] * (len(ranks) + 1))  # a Fenwick tree of prefix minima
        for p, q, value, index in points:
            weight = i64(2 * value - p - q)
            if weight > _least_up_to(least, ranks[q]):
                return index
            _lower(least, ranks[q], weight)
    return -1


def _least_up_to(tree: vec[i64], rank: i64) -> i64:
    least: i64 = _NOTHING
    while rank > 0:
        least = min(least, tree[rank])
        rank &= rank - 1
    return least


def _lower(tree: vec[i64], rank: i64, weight: i64) -> None:
    while rank < len(tree):
        tree[rank] = min(tree[rank], weight)
        rank += rank & -rank
