"""Check a proof by search, in the plainest code that runs. This module is the specification.

`proof` states and proves the theorem that justifies this check. docs/proofs.md describes the format.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from slidesq.model.certificates import Side
from slidesq.model.configuration import Configuration
from slidesq.model.lattice import Cell, distance
from slidesq.verify.certificate_format import Claim, Unproved
from slidesq.verify.reference import why_illegal

State = frozenset[Cell]
Spend = Callable[[int, int], None]  # counts new states and bytes, only to enforce the limits

BYTES_PER_SQUARE = 100  # an estimate, for each square of each stored state


def check(claim: Claim, watch: Callable[[int, int], None]) -> None:
    """Raise Unproved unless the search proves the claim. `watch` receives the states and bytes in use."""
    source, target = frozenset(claim.source), frozenset(claim.target)
    used = [0, 0]

    def spend(states: int, size: int) -> None:
        used[:] = used[0] + states, used[1] + size
        watch(*used)

    to_target = _bound(claim.target, claim.forward.potentials, spend)
    to_source = _bound(claim.source, claim.backward.potentials, spend)

    def explore(
        start: State,
        side: Side,
        ahead: Callable[[State], int],
        behind: Callable[[State], int],
        other: dict[State, int],
    ) -> dict[State, int]:
        depths, queue = {start: 0}, [start]
        for state in queue:
            g = depths[state] + 1
            for onward in _neighbours(state, claim, spend):
                if onward in other and g + other[onward] < claim.value:
                    raise Unproved(f"there is a plan of {g + other[onward]:,} moves")
                if onward not in depths:
                    h = ahead(onward)
                    if g + h < claim.value and 2 * g + h - behind(onward) < side.level:
                        depths[onward] = g
                        queue.append(onward)
                        spend(1, BYTES_PER_SQUARE * (len(onward) + 3))
                if len(depths) > side.states:
                    raise Unproved(
                        f"its search needs more than the {side.states:,} states declared"
                    )
        return depths

    backward = explore(target, claim.backward, to_source, to_target, {})
    explore(source, claim.forward, to_target, to_source, backward)


def _bound(
    goal: Configuration, potentials: Sequence[Sequence[int]], spend: Spend
) -> Callable[[State], int]:
    """Return the function H: the largest φ(state) − φ(goal) over the potentials, and at least 0."""
    cells, ends = list(goal), frozenset(goal)
    known: dict[Cell, list[int]] = {}

    def phis(cell: Cell) -> list[int]:
        if cell not in known:
            spend(0, 40 * len(potentials) + 200)
            distances = [distance(cell, other) for other in cells]
            known[cell] = [min(map(sum, zip(v, distances, strict=True))) for v in potentials]
        return known[cell]

    def bound(state: State) -> int:
        here = map(sum, zip(*map(phis, state - ends), strict=True))
        there = map(sum, zip(*map(phis, ends - state), strict=True))
        return max([0, *(one - other for one, other in zip(here, there, strict=True))])

    return bound


def _neighbours(state: State, claim: Claim, spend: Spend) -> Iterator[State]:
    """Yield the states that one legal move reaches, within the claim's restrictions."""
    squares = set(state)
    for start in state:
        spend(0, 0)
        for end in product(*(range(at - 1, at + 2) for at in start)):
            if why_illegal(squares, start, end, claim.fixed) is None:
                onward = state - {start} | {end}
                if not claim.in_place or sum(map(claim.is_outside, onward)) <= 1:
                    yield onward
