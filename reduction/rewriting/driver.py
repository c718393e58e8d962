"""Rewrite no more than is needed, try harder while that can help, and refuse early what cannot fit."""

import math
from collections.abc import Sequence

from slidesq.model.errors import InputError, LimitError, warn
from slidesq.model.formula import Clause, Formula
from slidesq.model.limits import MAX_SQUARES
from slidesq.model.stopping import Limits, enforcing
from slidesq.reduction.arranging import layout_in_some_order
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import Layout, draw
from slidesq.reduction.rewriting.assembling import Assembly
from slidesq.reduction.rewriting.network import Network
from slidesq.reduction.rewriting.rewritten import Rewriting
from slidesq.reduction.rewriting.sweep import sweep
from slidesq.reduction.rewriting.untangling import Drawing

_CLAUSE_SQUARES = 500  # the fewest that a clause brings
_MOST_CROSSINGS = 3_000  # before any untangling; 1,400 crossovers alone pass the limit
_EFFORT = 4_000_000  # of the router, for each lift that a round grants to a node
_SWEPT = 500  # nodes, for each try that a round grants
# Lifts for each node; tries of the sweep; and by how much all later rounds can shrink the instance.
_ROUNDS = ((8, 2, 3.0), (100, 16, 1.2), (150, 24, 1.0))


def rewritten(formula: Formula, limits: Limits) -> tuple[Layout, Rewriting | None]:
    """The drawing of an equisatisfiable formula. If that is the formula itself, there is no more."""
    clauses = _simplified(formula)
    if not clauses or () in clauses:
        return draw(_constant(formula), [1]), Rewriting(formula, {})
    if (least := _CLAUSE_SQUARES * sum(max(1, len(c) - 2) for c in clauses)) > MAX_SQUARES:
        raise _too_large(f"at least {least:,}")
    is_whole = not any(map(_is_tautology, formula.clauses))
    if layout := _as_it_is(formula if is_whole else Formula(tuple(clauses)), limits):
        numbers = _numbers(formula, {clause: clause for clause in clauses}, clauses)
        return layout, None if is_whole else Rewriting(
            formula, {v: v for v in layout.occurrences}, 0, numbers
        )
    with enforcing(limits):
        return _redrawn(formula, clauses)


def _constant(formula: Formula) -> Formula:
    """For one that is always true or always false, which is more often a slip than meant."""
    if () in formula.clauses:
        empty = formula.name(formula.clauses.index(()))
        warn(f"{empty} is always false, so the instance is that of (x) and (not x)")
        return Formula(((1,), (-1,)))
    warn("the formula has no clause that can be false, so the instance is that of (x)")
    return Formula(((1,),))


def _is_tautology(clause: Clause) -> bool:
    return len(set(map(abs, clause))) < len(set(clause))


def _simplified(formula: Formula) -> list[Clause]:
    """Without tautologies, and without repeats of literals or clauses."""
    clauses = (tuple(sorted(set(each))) for each in formula.clauses if not _is_tautology(each))
    return list(dict.fromkeys(clauses))


def _numbers(
    formula: Formula, stand_ins: dict[Clause, Clause], new: Sequence[Clause]
) -> dict[int, int]:
    """The same by the clauses' numbers. Of equal ones, the first counts."""
    places = {clause: number for number, clause in enumerate(new, 1)}
    firsts = {
        tuple(sorted(set(each))): at for at, each in reversed([*enumerate(formula.clauses, 1)])
    }
    return {firsts[clause]: places[stand_in] for clause, stand_in in stand_ins.items()}


def _as_it_is(formula: Formula, limits: Limits) -> Layout | None:
    half = limits.with_seconds(limits.seconds and limits.seconds / 2)
    try:
        with enforcing(half):
            return layout_in_some_order(formula, explains=False)
    except InputError:
        return None
    except LimitError as error:
        limits.check()
        warn(f"the formula is rewritten, though it may have an order: in the search, {error}")
        return None


def _redrawn(formula: Formula, clauses: list[Clause]) -> tuple[Layout, Rewriting]:
    drawing = Drawing(clauses)
    crossings = [0]  # after each clause
    while drawing.pending:
        drawing.draw_next()
        crossings.append(int(drawing.plane.crossings))
        if crossings[-1] > _MOST_CROSSINGS:
            raise _too_large(f"roughly {_estimate(crossings, len(clauses)):,.0f}")
    results = []
    for number, (lifts, tries, gain) in enumerate(_ROUNDS):
        drawing.anneal(lifts, lifts * _EFFORT)
        network = Network(drawing.plane, drawing.variables, drawing.clauses)
        tries = max(1, min(tries, tries * _SWEPT // len(network.nodes)))
        assembly = Assembly(network, sweep(network, tries))
        planar = Formula(assembly.clauses())
        layout = draw(planar, planar.variables)
        numbers = _numbers(formula, assembly.stand_ins(), planar.clauses)
        rewriting = Rewriting(formula, assembly.values, int(drawing.plane.crossings), numbers)
        results.append((Instance(layout).squares, layout, rewriting))
        squares = min(result[0] for result in results)
        if squares > gain * MAX_SQUARES:
            raise _too_large(f"{squares:,}", ", in the best drawing found")
        if number > 0 and squares <= MAX_SQUARES:
            break
    return min(results, key=lambda result: result[0])[1:]


def _estimate(crossings: list[int], clauses: int) -> float:
    """The squares, to one digit, from how the crossings have grown with the first clauses.

    In a long, thin formula they grow in step with the clauses. In a dense one they grow with the
    square, and the open edges with their root. The constants are fitted to random formulas.
    """
    power = min(2, max(1, math.log2(crossings[-1] / max(1, crossings[len(crossings) // 2]))))
    left = crossings[-1] * (clauses / (len(crossings) - 1)) ** power / 2  # untangling halves them
    return float(f"{left * (20_000 + 2_000 * (power - 1) * left**0.5):.1g}")


def _too_large(squares: str, how: str = "") -> LimitError:
    return LimitError(
        f"once rewritten, the instance would have {squares} squares{how}; the limit is {MAX_SQUARES:,}"
    )
