"""Check that no two values on cells differ by more than the distance of the cells.

For cubes, the check compares all pairs of the k cells. For squares, it is a sweep in O(k log k). Put
p = x + y and q = x − y. Then twice the distance of two cells is |Δp| + |Δq|. Give a cell with the value
φ the weight w = 2φ − p − q. For cells i and j with p_j ≤ p_i and q_j ≤ q_i, the condition
φ_i − φ_j ≤ distance becomes w_i ≤ w_j. One sweep along p tests all such pairs, by keeping the least
weight so far for each prefix of q. Mirroring p, q or both brings every other pair into that position.
"""

from collections.abc import Sequence
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import moves_across
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_NOTHING: Final = 1 << 62


def steep_cell(rows: Sequence[Sequence[int]]) -> int:
    """Return the index of a row whose φ is too far above another row's φ, or -1.

    Each row is (x, y, φ), or each row is (x, y, z, φ).
    """
    if rows and len(rows[0]) == 4:
        return _steep_cube(rows)
    return _steep_square([(row[0], row[1], row[2]) for row in rows])


def _steep_cube(rows: Sequence[Sequence[int]]) -> int:
    order = sorted(range(len(rows)), key=lambda index: rows[index][3])
    numbers = vec[i64]([number for index in order for number in rows[index]])
    for high in range(0, len(numbers), 4):
        if high & 0x3FF == 0:
            report("checking the potential", int(high >> 2), len(rows))
            checkpoint()
        x, y, z, value = numbers[high], numbers[high + 1], numbers[high + 2], numbers[high + 3]
        for low in range(0, high, 4):
            apart = moves_across(numbers[low] - x, numbers[low + 1] - y, numbers[low + 2] - z)
            if value - numbers[low + 3] > apart:
                return order[high >> 2]
    return -1


def _steep_square(rows: list[tuple[int, int, int]]) -> int:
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
