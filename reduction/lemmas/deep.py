"""Filling a *deep* cell, one with no square of source or target within 2 cells, costs 7 or more.

Let ψ be 3 at the cell, 2 at distance 1, 1 at distance 2, and 0 beyond. While the cell is full, the
squares reach it from outside, so their ψ adds up to 6 or more; at both ends it is 0. That takes 12
moves within distance 3, where there are 6 gaps between columns, each with at most one move of the
traveller's. So 6 are extra, and just 6 only if ψ rises six times and falls six times by moves
that cross all six gaps westwards. This search lists all such rises. The falls are rises undone.
"""

from collections import defaultdict
from functools import cache

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.rules import around, beside, flood, is_supported
from slidesq.reduction.routes import undone

DEPTH = 3
State = frozenset[Cell]


@cache
def deep_cell(depth: int = DEPTH, needed: int = 7) -> str:
    """`depth` and `needed` are those of the argument; others serve to show that this can fail."""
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
                    raise Flaw(f"{extra} extra moves fill a deep cell", None, rise + undone(fall))
    if least + 1 < needed:
        raise Flaw(f"counting shows only {least + 1} extra moves")
    return f"{sum(map(len, peaks)):,} shortest ways to fill it"


def _distance(cell: Cell) -> int:
    return max(abs(cell[0]), abs(cell[1]))


def _can_peak(state: State) -> bool:
    """At the peak there is one square at each distance, so there are never more within it."""
    return all(rank <= far for rank, far in enumerate(sorted(map(_distance, state))))


def _rises(state: State, depth: int) -> list[Move]:
    """Moves one step inwards. Cells at distance `depth` or more are full or empty at will."""
    span = range(-depth, depth + 1)
    outer = [(x, y) for x in span for y in span if _distance((x, y)) == depth]
    moves = []
    for a in [*sorted(state), *outer]:
        rest = state - {a}
        if (
            flood(
                {cell for cell in rest if _distance(cell) == depth - 1}, rest.__contains__, beside
            )
            != rest
        ):
            continue

        def is_full(cell: Cell) -> bool | None:
            return cell in state if _distance(cell) < depth else None

        inwards = (b for b in around(a) if _distance(b) < _distance(a) and b not in state)
        moves += [(*a, *b) for b in inwards if is_supported(a, b, is_full)]
    return moves


def _crossed(route: tuple[Move, ...], direction: int) -> frozenset[int]:
    return frozenset(min(x1, x2) for x1, _, x2, _ in route if x2 - x1 == direction)
