"""The check `deep-cell`: filling a deep cell takes at least 7 extra moves.

A cell is *deep* if no square of the source or the target lies within distance 2 of it. Let ψ be 3 at
that cell, 2 at distance 1, 1 at distance 2, and 0 elsewhere. While the cell is full, a path of squares
connects it to the outside, so the sum of ψ over all squares is at least 6. In the source and the target
the sum is 0. Raising and lowering the sum therefore takes at least 12 moves within distance 3.

That area has 6 column gaps, and each gap has at most one due move. So at least 6 of the moves are
extra. Exactly 6 are extra only if the sum rises six times and falls six times, and these moves cross
all six gaps westwards. The search lists all sequences of six rises. A sequence of falls is a sequence
of rises in reverse.
"""

from collections import defaultdict
from functools import cache

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.rules import around, flood, is_supported
from slidesq.reduction.routes import undone

DEPTH = 3
State = frozenset[Cell]


@cache
def deep_cell(depth: int = DEPTH, needed: int = 7) -> str:
    """Raise Flaw unless filling a cell at distance `depth` takes at least `needed` extra moves.

    The proof uses the default values. Tests use other values to show that the check can fail.
    """
    height = depth * (depth + 1) // 2
    least = 2 * height - 2 * depth
    routes: dict[State, list[tuple[Move, ...]]] = {frozenset(): [()]}
    for _ in range(height):
        longer: dict[State, list[tuple[Move, ...]]] = defaultdict(list)
        for state, ways in routes.items():
            for move in _rises(state, depth):
                after = state - {move[:2]} | {move[2:]}
                if _can_peak(after):
                    longer[after] += [(*way, move) for way in ways]
        routes = longer
    peaks = [ways for state, ways in routes.items() if (0, 0) in state]
    for ways in peaks:
        rises = {_crossed(way, -1): way for way in ways}
        falls = {_crossed(way, 1): way for way in ways}
        for west, rise in rises.items():
            for east, fall in falls.items():
                if (extra := 2 * height - len(west | east)) < needed:
                    raise Flaw(f"only {extra} extra moves fill the cell", None, rise + undone(fall))
    if least + 1 < needed:
        raise Flaw(f"counting proves only that {least + 1} extra moves are needed")
    return f"checked all {sum(map(len, peaks)):,} shortest ways to fill such a cell"


def _distance(cell: Cell) -> int:
    return max(abs(cell[0]), abs(cell[1]))


def _can_peak(state: State) -> bool:
    """Return whether further rises can still lead to the peak, which has one square at each distance.

    Rises only move squares inwards, so no more than d + 1 squares may ever lie within distance d.
    """
    return all(rank <= far for rank, far in enumerate(sorted(map(_distance, state))))


def _rises(state: State, depth: int) -> list[Move]:
    """Return the moves that bring a square one cell closer to the deep cell.

    Cells at distance `depth` or more count as full or empty, whichever allows the move.
    """
    span = range(-depth, depth + 1)
    outer = [(x, y) for x in span for y in span if _distance((x, y)) == depth]
    moves = []
    for a in [*sorted(state), *outer]:
        rest = state - {a}
        outermost = {cell for cell in rest if _distance(cell) == depth - 1}
        if flood(outermost, rest) != rest:
            continue

        def is_full(cell: Cell) -> bool | None:
            return cell in state if _distance(cell) < depth else None

        inwards = (b for b in around(a) if _distance(b) < _distance(a) and b not in state)
        moves += [(*a, *b) for b in inwards if is_supported(a, b, is_full)]
    return moves


def _crossed(route: tuple[Move, ...], direction: int) -> frozenset[int]:
    """Return the column gaps that the route crosses eastwards (`direction` 1) or westwards (−1)."""
    return frozenset(min(x1, x2) for x1, _, x2, _ in route if x2 - x1 == direction)
