"""Check the certificate of a lower bound, with integer arithmetic and no solver.

A move takes one square one king's step. So if a *potential* φ on the cells changes by at most 1
with each king's step, a move lowers the sum of φ over the squares by at most 1, and no sequence
is shorter than φ(source) − φ(target). Cells of both shapes cancel. A certificate lists φ on the
others; if no two listed values differ by more than the distance of their cells, then
c ↦ min(φ(l) + distance(l, c) over listed cells l) is such a potential on the whole plane.

A bound above that needs a search, which `proof` follows, or else fixed squares that are `walls`.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from itertools import accumulate
from typing import Any

from slidesq.model.cells import cell_of, difference, keys_in
from slidesq.model.configuration import Cell, Cells, Configuration
from slidesq.model.errors import InputError, LimitError
from slidesq.model.limits import MAX_COORDINATE, memory_at_hand
from slidesq.model.limits.allowance import Allowance
from slidesq.model.progress import report
from slidesq.verify.lipschitz import steep_cell
from slidesq.verify.proof_format import Claim, Unproved, are_integers, claim_of

_MAX_NUMBER = 10**15  # in a certificate; sums of a few stay far inside a native integer

# Raises Unproved unless a "search" shows the bound for the target as placed.
Searcher = Callable[[object, Configuration], None]


def why_unproved(
    bound: Mapping[str, Any],
    source: Configuration,
    target: Configuration,
    fixed: Cells | None,
    by_reference: bool,
    allowance: Allowance,
) -> str | None:
    """The flaw in the certificate, or None if no sequence is shorter than `bound["value"]`.

    If the bound says `"in_place": true`, that holds for in-place sequences only.
    """
    value, align = int(bound["value"]), bound.get("align", "given")
    in_place = bound.get("in_place", False)

    def follow(search: object, placed: Configuration) -> None:
        claim = claim_of(search, source, placed, value, in_place, fixed or ())
        # A target that lacks a fixed square cannot be reached, so every bound holds. The search
        # must not run then: its backward side would make moves that no plan may undo.
        if not (fixed and fixed.first_outside(placed)):
            _follow(claim, by_reference, allowance)

    try:
        if not isinstance(in_place, bool):
            raise Unproved('"in_place" is neither true nor false')
        if bound.get("walls") is True and align == "given":
            from slidesq.verify.walls import why_no_plan

            if not (fixed and why_no_plan(source, target, fixed)):
                raise Unproved("no fixed squares wall the source off from the target")
            return None
        if value > 2 * MAX_COORDINATE * len(source) and (align == "free" or "search" not in bound):
            raise Unproved("no potential can prove that much")
        if align == "free":
            _check_all_translations(value, bound.get("placements", []), source, target, follow)
        elif align != "given":
            raise Unproved('"align" is neither "given" nor "free"')
        elif value > 0 and "search" in bound:
            follow(bound["search"], target)
        elif value > 0 and (proved := _drop(bound.get("potential"), source, target)) < value:
            raise Unproved(f"its potential proves only {proved:,}")
    except Unproved as flaw:
        return str(flaw)
    return None


def _follow(claim: Claim, by_reference: bool, allowance: Allowance) -> None:
    """Give up at once if the states that the proof declares cannot be held."""
    from slidesq.verify import proof, proof_reference

    states = claim.forward.states + claim.backward.states
    each = (
        proof_reference.BYTES_A_SQUARE * (len(claim.source) + 3)
        if by_reference
        else proof.BYTES_A_STATE
    )
    room = memory_at_hand() if allowance.memory is None else allowance.memory
    if (needed := states * each + proof.BYTES_A_SQUARE * len(claim.source)) > room:
        raise LimitError(
            f"the proof declares {states:,} states, which need at least {needed >> 20:,} MiB "
            f"of memory; {room >> 20:,} MiB are allowed"
        )
    limits = Allowance(memory=room)

    def watch(done: int, size: int) -> None:
        report("checking the proof; states", done, states)
        allowance.check()
        limits.check(size)

    (proof_reference if by_reference else proof).check(claim, watch)


def _drop(rows: object, source: Configuration, target: Configuration) -> int:
    """φ(source) − φ(target), for the potential that `rows` lists as [x, y, φ]."""
    if not isinstance(rows, list | tuple) or not all(
        are_integers(row, 3, _MAX_NUMBER) for row in rows
    ):
        raise Unproved('it has no "potential" that lists [x, y, value] in whole numbers')
    potential = {(x, y): value for x, y, value in rows}
    if len(potential) < len(rows):
        raise Unproved("its potential lists a cell twice")
    if (steep := steep_cell([tuple(row) for row in rows])) >= 0:
        cell = tuple(rows[steep][:2])
        raise Unproved(f"its potential falls by more than 1 a step from {cell}")

    def total(one: Configuration, other: Configuration) -> int:
        cells = [cell_of(key) for key in keys_in(difference(one.table, other.table))]
        if unlisted := [cell for cell in cells if cell not in potential]:
            raise Unproved(f"its potential has no value at {unlisted[0]}")
        return int(sum(potential[cell] for cell in cells))

    return total(source, target) - total(target, source)


def _check_all_translations(
    value: int, placements: object, source: Configuration, target: Configuration, follow: Searcher
) -> None:
    """Show for each place of the target's origin that `value` moves are needed.

    Most places are ruled out by shadows. For the others the certificate has to list a potential,
    there or nearby: shifting n squares by one king's step changes φ(target) by at most n. Or
    it lists a search, which holds for that place alone.
    """
    if not isinstance(placements, list | tuple):
        raise Unproved('"placements" is not a list')
    reaches = [_reach(value, entry, source, target, follow) for entry in placements]
    listed = {origin for origin, radius in reaches if radius == 0}
    wide = [(origin, radius) for origin, radius in reaches if radius > 0]
    shape = list(target.placed_at(0, 0))
    along_x, along_y, rising, falling = (
        _Shadow([a * x + b * y for x, y in source], [a * x + b * y for x, y in shape])
        for a, b in ((1, 0), (0, 1), (1, 1), (1, -1))
    )
    xs, ys = along_x.shifts_below(value), along_y.shifts_below(value)
    for done, x in enumerate(xs if ys else ()):
        report("checking translations", done)
        for y in ys:
            # A king's step changes x + y and x − y by at most 2 together.
            if (x, y) in listed or rising.cost(x + y) + falling.cost(x - y) > 2 * (value - 1):
                continue
            if not any(max(abs(x - at[0]), abs(y - at[1])) <= radius for at, radius in wide):
                raise Unproved(f"nothing rules out the target with its origin at {(x, y)}")


def _reach(
    value: int, entry: object, source: Configuration, target: Configuration, follow: Searcher
) -> tuple[Cell, int]:
    """The origin of a listed placement, and the distance up to which its potential suffices."""
    if not isinstance(entry, Mapping) or not are_integers(entry.get("origin"), 2, _MAX_NUMBER):
        raise Unproved('a placement has no "origin" [x, y]')
    x, y = entry["origin"]
    report("checking placements", 0)
    try:
        placed = target.placed_at(x, y)
    except InputError as error:
        raise Unproved(f"the placement at {(x, y)}: {error}") from None
    if "search" in entry:
        if value > 0:
            follow(entry["search"], placed)
        return (x, y), 0
    return (x, y), (_drop(entry.get("potential"), source, placed) - value) // len(source)


class _Shadow:
    """Both shapes projected on a line, where matching them in sorted order is cheapest."""

    def __init__(self, source: list[int], target: list[int]) -> None:
        self.gaps = sorted(a - b for a, b in zip(sorted(source), sorted(target), strict=True))
        self.sums = [0, *accumulate(self.gaps)]

    def cost(self, shift: int) -> int:
        """The total distance along the line to the shifted target: Σ |gap − shift|."""
        below = bisect_left(self.gaps, shift)
        return self.sums[-1] - 2 * self.sums[below] + shift * (2 * below - len(self.gaps))

    def shifts_below(self, value: int) -> range:
        """The shifts that cost less than `value`. The cost is convex, and least at the median."""
        median = self.gaps[len(self.gaps) // 2]
        span = range(self.gaps[-1] - self.gaps[0] + value + 1)  # its last step costs ≥ value
        east = bisect_left(span, value, key=lambda step: self.cost(median + step))
        west = bisect_left(span, value, key=lambda step: self.cost(median - step))
        return range(median - west + 1, median + east)
