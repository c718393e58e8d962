"""The proof of a lower bound by search, as plainly as it can be checked. This is the specification.

`proof` has the theorem and its argument. docs/proofs.md has the format.
"""

from collections.abc import Callable, Iterator, Sequence

from slidesq.model.configuration import Cell, Configuration
from slidesq.verify.proof_format import Claim, Side, Unproved
from slidesq.verify.reference import why_illegal

State = frozenset[Cell]


def check(claim: Claim, watch: Callable[[int], None]) -> None:
    """Raise Unproved, or else no plan is shorter than `claim.value`. `watch` hears of each state."""
    source, target = frozenset(claim.source), frozenset(claim.target)
    to_target = _bound(claim.target, claim.forward.potentials)
    to_source = _bound(claim.source, claim.backward.potentials)

    def explore(
        start: State,
        side: Side,
        ahead: Callable[[State], int],
        behind: Callable[[State], int],
        other: dict[State, int],
    ) -> dict[State, int]:
        depths, queue = {start: 0}, [start]
        for state in queue:
            watch(len(other) + len(depths))
            g = depths[state] + 1
            for onward in _neighbours(state, claim):
                if onward in other and g + other[onward] < claim.value:
                    raise Unproved(f"there is a plan of {g + other[onward]:,} moves")
                if onward not in depths:
                    h = ahead(onward)
                    if g + h < claim.value and 2 * g + h - behind(onward) < side.level:
                        depths[onward] = g
                        queue.append(onward)
            if len(depths) > side.states:
                raise Unproved(f"it needs more than the {side.states:,} states that it says")
        return depths

    backward = explore(target, claim.backward, to_source, to_target, {})
    explore(source, claim.forward, to_target, to_source, backward)


def _bound(goal: Configuration, potentials: Sequence[Sequence[int]]) -> Callable[[State], int]:
    """The largest φ(state) − φ(goal), and at least 0."""
    cells, ends = list(goal), frozenset(goal)
    known: dict[Cell, list[int]] = {}

    def phis(x: int, y: int) -> list[int]:
        if (x, y) not in known:
            distances = [max(abs(x - cx), abs(y - cy)) for cx, cy in cells]
            known[x, y] = [min(map(sum, zip(v, distances, strict=True))) for v in potentials]
        return known[x, y]

    def bound(state: State) -> int:
        here = map(sum, zip(*(phis(*cell) for cell in state - ends), strict=True))
        there = map(sum, zip(*(phis(*cell) for cell in ends - state), strict=True))
        return max([0, *(one - other for one, other in zip(here, there, strict=True))])

    return bound


def _neighbours(state: State, claim: Claim) -> Iterator[State]:
    squares = set(state)
    for x, y in state:
        for cell in [(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]:
            if why_illegal(squares, (x, y), cell) is None:
                onward = state - {(x, y)} | {cell}
                if not claim.in_place or sum(map(claim.is_outside, onward)) <= 1:
                    yield onward
