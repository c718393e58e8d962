"""Check the certificate of a lower bound, with integer arithmetic and no solver.

A move takes one module to a cell at distance 1 (see `lattice.distance`). A *potential* φ gives each
cell a number, and these differ by at most 1 between cells at distance 1. Write φ(s) for the sum of φ
over the modules of a configuration s. A move lowers this sum by at most 1, so no plan has fewer than
φ(source) − φ(target) moves. The same holds for the moves of parallel steps.

The cells that source and target share cancel in this difference, so a certificate needs to list φ only
on the other cells. The checker confirms that no two listed values differ by more than the distance
between their cells. The list then extends to a potential on the whole grid: let φ(c) be the least
φ(l) + distance(l, c) over the listed cells l.

A potential proves at most the matching bound. A higher bound needs a proof by search (see `proof`), or
fixed squares that rule out every plan (see `walls`).
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import accumulate, product
from operator import mul

from slidesq.model.cells import cell_of, difference, keys_in
from slidesq.model.certificates import LowerBound, Placements, Potential, SearchProof, Walls
from slidesq.model.configuration import Configuration
from slidesq.model.errors import InputError, SizeLimitError
from slidesq.model.lattice import Cell, distance
from slidesq.model.limits import MAX_COORDINATE, memory_at_hand
from slidesq.model.progress import report
from slidesq.model.question import Question
from slidesq.model.stopping import Limits, checkpoint, enforcing, memory_limit
from slidesq.verify.certificate_format import Claim, Unproved
from slidesq.verify.lipschitz import steep_cell


def check_bound(bound: LowerBound, question: Question, by_reference: bool) -> None:
    """Raise Unproved unless the certificate proves the bound for the question's source and target.

    The bound itself says whether it is only about in-place plans, so the question's `in_place` is
    ignored.
    """
    source, target, certificate = question.source, question.required_target(), bound.certificate
    if question.is_free and not isinstance(certificate, Placements):
        raise Unproved("it covers one placement of the target, but --align free asks about all")
    if isinstance(certificate, Walls):
        from slidesq.verify.walls import why_no_plan

        if not why_no_plan(question):
            raise Unproved(
                f"it claims walls, but no fixed {source.lattice.noun}s separate source and target"
            )
    elif isinstance(certificate, SearchProof):
        _check_search(certificate, bound, question, by_reference)
    elif bound.value > 2 * MAX_COORDINATE * len(source):
        raise Unproved("it is higher than any potential can prove")
    elif isinstance(certificate, Placements):
        _check_all_translations(certificate, bound, question, by_reference)
    elif bound.value > 0 and (proved := _drop(certificate, source, target)) < bound.value:
        raise Unproved(f"its potential proves only {proved:,}")


def _check_search(
    search: SearchProof, bound: LowerBound, question: Question, by_reference: bool
) -> None:
    """Run a proof's search. Raise SizeLimitError at once if its declared states do not fit in memory."""
    from slidesq.verify import proof, proof_reference

    source, target, fixed = question.source, question.required_target(), question.fixed
    if source == target:
        raise Unproved("there is a plan of 0 moves")
    # A target that lacks a fixed square cannot be reached, so every bound holds. The search must
    # not run then, because its backward side would make moves that no plan may undo.
    if fixed and fixed.first_outside(target):
        return
    states = search.forward.states + search.backward.states
    each = (
        proof_reference.BYTES_PER_SQUARE * (len(source) + 3)
        if by_reference
        else proof.BYTES_PER_STATE
    )
    if (room := memory_limit()) is None:
        room = memory_at_hand()
    if (needed := states * each + proof.BYTES_PER_SQUARE * len(source)) > room:
        raise SizeLimitError(
            f"the proof declares {states:,} states, which need at least {needed >> 20:,} MiB "
            f"of memory; {room >> 20:,} MiB are allowed"
        )

    def watch(done: int, size: int) -> None:
        report("checking the proof; states", done, states)
        checkpoint(size)

    sides = search.forward, search.backward
    claim = Claim(source, target, bound.value, bound.in_place, *sides, frozenset(fixed or ()))
    with enforcing(Limits(memory=room)):
        (proof_reference if by_reference else proof).check(claim, watch)


def _drop(certificate: Potential, source: Configuration, target: Configuration) -> int:
    """Return φ(source) − φ(target), after checking that the certificate lists a potential φ."""
    rows = certificate.rows
    potential = {tuple(row[:-1]): row[-1] for row in rows}
    if len(potential) < len(rows):
        raise Unproved("its potential lists a cell twice")
    if (steep := steep_cell(rows)) >= 0:
        cell = tuple(rows[steep][:-1])
        raise Unproved(f"its potential falls by more than 1 per move from {cell}")

    def total(one: Configuration, other: Configuration) -> int:
        cells = [cell_of(key) for key in keys_in(difference(one.table, other.table))]
        if unlisted := [cell for cell in cells if cell not in potential]:
            raise Unproved(f"its potential has no value at {unlisted[0]}")
        return sum(potential[cell] for cell in cells)

    return total(source, target) - total(target, source)


def _check_all_translations(
    placements: Placements, bound: LowerBound, question: Question, by_reference: bool
) -> None:
    """Raise Unproved unless the bound holds for every translation of the target.

    A translation is named by its *origin*, the least corner of the target's bounding box. Projections
    onto the axes and the diagonals prove the bound for all but finitely many origins. Each remaining
    origin needs a listed certificate. A search holds only for its own origin. A potential with a surplus
    also covers nearby origins, because shifting n modules by a distance of 1 changes φ(target) by at
    most n.
    """
    source, target, value = question.source, question.required_target(), bound.value
    # Each listed origin, and the radius around it that its certificate covers (negative for none).
    reaches: list[tuple[Cell, int]] = []
    for origin, certificate in placements.listed:
        report("checking placements", len(reaches), len(placements.listed))
        checkpoint()
        try:
            placed = target.placed_at(*origin)
        except InputError as error:
            raise Unproved(f"the placement at {origin}: {error}") from None
        if isinstance(certificate, SearchProof):
            _check_search(certificate, bound, question.ending_at(placed), by_reference)
            reaches.append((origin, 0))
        else:
            reaches.append((origin, (_drop(certificate, source, placed) - value) // len(source)))
    listed = {origin for origin, radius in reaches if radius == 0}
    wide = [(origin, radius) for origin, radius in reaches if radius > 0]
    shape, dimension = list(target.placed_at(0, 0)), source.dimension
    axes = [tuple(int(at == axis) for at in range(dimension)) for axis in range(dimension)]
    diagonals = [(1, *signs) for signs in product((1, -1), repeat=dimension - 1)]
    onto = {line: _Projection(line, source, shape) for line in (*axes, *diagonals)}

    def cost(lines: list[Cell], origin: Cell) -> int:
        return sum([onto[line].cost(sum(map(mul, line, origin))) for line in lines])

    for done, origin in enumerate(_grid([onto[axis].shifts_below(value) for axis in axes])):
        if done & 0xFF == 0:
            report("checking translations", done)
            checkpoint()
        # A move changes the projections onto the diagonals by at most 1 on average, and those onto
        # the axes by at most 2 in total.
        if (
            origin not in listed
            and cost(diagonals, origin) <= len(diagonals) * (value - 1)
            and cost(axes, origin) <= 2 * (value - 1)
            and not any(distance(origin, at) <= radius for at, radius in wide)
        ):
            raise Unproved(f"no certificate covers the target with its origin at {origin}")


def _grid(ranges: list[range]) -> Iterator[Cell]:
    """Yield the cells with coordinates in these ranges. Unlike `product`, store none of the ranges."""
    if not ranges:
        yield ()
    elif all(ranges):
        for start in _grid(ranges[:-1]):
            yield from ((*start, last) for last in ranges[-1])


class _Projection:
    """Source and target projected onto a line, where matching them in sorted order is cheapest."""

    def __init__(self, line: Cell, source: Iterable[Cell], target: Iterable[Cell]) -> None:
        here, there = (
            sorted([sum(map(mul, line, cell)) for cell in end]) for end in (source, target)
        )
        self.gaps = sorted(a - b for a, b in zip(here, there, strict=True))
        self.sums = [0, *accumulate(self.gaps)]

    def cost(self, shift: int) -> int:
        """Return the cost of the matching if the target is shifted along the line: Σ |gap − shift|."""
        below = bisect_left(self.gaps, shift)
        return self.sums[-1] - 2 * self.sums[below] + shift * (2 * below - len(self.gaps))

    def shifts_below(self, value: int) -> range:
        """Return the shifts that cost less than `value`. The cost is convex, and least at the median."""
        median = self.gaps[len(self.gaps) // 2]
        span = range(self.gaps[-1] - self.gaps[0] + value + 1)  # the last step costs ≥ value
        east = bisect_left(span, value, key=lambda step: self.cost(median + step))
        west = bisect_left(span, value, key=lambda step: self.cost(median - step))
        return range(median - west + 1, median + east)
