"""Running the stages of the rewriting.

A formula is rewritten only if necessary. The drawing is improved in rounds of growing effort. A formula
is refused as soon as its instance is not expected to fit the size limit.
"""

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

_CLAUSE_SQUARES = 500  # the fewest squares that a clause adds to an instance
# This limits the crossings before untangling. Already 1,400 crossovers exceed the size limit.
_MOST_CROSSINGS = 3_000
_EFFORT = 4_000_000  # a round's limit on the router's effort is this times its lifts per node
_SWEPT = 500  # a network with more nodes than this gets proportionally fewer tries of the sweep
# Each round gives the lifts per node, the tries of the sweep, and the largest factor by which the
# later rounds are expected to shrink the instance.
_ROUNDS = ((8, 2, 3.0), (100, 16, 1.2), (150, 24, 1.0))


def rewritten(formula: Formula, limits: Limits) -> tuple[Layout, Rewriting | None]:
    """Return the layout of a planar monotone formula that is satisfiable exactly if `formula` is.

    Also return the Rewriting that relates the two formulas, or None if `formula` is used unchanged.
    """
    clauses = _simplified(formula)
    if not clauses or () in clauses:
        return draw(_constant(formula), [1]), Rewriting(formula, {})
    if (least := _CLAUSE_SQUARES * sum(max(1, len(c) - 2) for c in clauses)) > MAX_SQUARES:
        raise _too_large(f"at least {least:,}")
    is_whole = not any(map(_is_tautology, formula.clauses))
    if layout := _as_it_is(formula if is_whole else Formula(tuple(clauses)), limits):
        if is_whole:
            return layout, None
        numbers = _numbers(formula, {clause: clause for clause in clauses}, clauses)
        return layout, Rewriting(formula, {v: v for v in layout.occurrences}, 0, numbers)
    with enforcing(limits):
        return _redrawn(formula, clauses)


def _constant(formula: Formula) -> Formula:
    """Return a tiny replacement for a formula that is trivially true or trivially false.

    Also warn, because such a formula is usually a mistake.
    """
    if () in formula.clauses:
        empty = formula.name(formula.clauses.index(()))
        warn(f"{empty} is always false, so the instance is that of (x) and (not x)")
        return Formula(((1,), (-1,)))
    warn("the formula has no clause that can be false, so the instance is that of (x)")
    return Formula(((1,),))


def _is_tautology(clause: Clause) -> bool:
    return len(set(map(abs, clause))) < len(set(clause))


def _simplified(formula: Formula) -> list[Clause]:
    """Return the clauses without tautologies, repeated literals and repeated clauses."""
    clauses = (tuple(sorted(set(each))) for each in formula.clauses if not _is_tautology(each))
    return list(dict.fromkeys(clauses))


def _numbers(
    formula: Formula, stand_ins: dict[Clause, Clause], new: Sequence[Clause]
) -> dict[int, int]:
    """Convert `stand_ins` to a map between clause numbers. A repeated clause has its first number."""
    places = {clause: number for number, clause in enumerate(new, 1)}
    firsts = {
        tuple(sorted(set(each))): at for at, each in reversed([*enumerate(formula.clauses, 1)])
    }
    return {firsts[clause]: places[stand_in] for clause, stand_in in stand_ins.items()}


def _as_it_is(formula: Formula, limits: Limits) -> Layout | None:
    """Return a layout of the unchanged formula, or None if none is found in half the time limit."""
    half = limits.with_seconds(limits.seconds and limits.seconds / 2)
    try:
        with enforcing(half):
            return layout_in_some_order(formula, explains=False)
    except InputError:
        return None
    except LimitError as error:
        limits.check()
        warn(
            "the formula is rewritten, though it may have an order of its variables without crossings: "
            f"the search for an order stopped because {error}"
        )
        return None


def _redrawn(formula: Formula, clauses: list[Clause]) -> tuple[Layout, Rewriting]:
    """Draw, untangle and sweep the clauses, and return the result that has the fewest squares."""
    drawing = Drawing(clauses)
    crossings = [0]  # the number of crossings after each clause is drawn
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
    """Estimate the instance's squares to one significant digit, from the clauses drawn so far.

    In a long, thin formula the crossings grow linearly with the clauses. In a dense formula they grow
    quadratically, and the number of open edges grows with the square root of the crossings. The
    constants are fitted to random formulas.
    """
    power = min(2, max(1, math.log2(crossings[-1] / max(1, crossings[len(crossings) // 2]))))
    left = crossings[-1] * (clauses / (len(crossings) - 1)) ** power / 2  # untangling halves them
    return float(f"{left * (20_000 + 2_000 * (power - 1) * left**0.5):.1g}")


def _too_large(squares: str, how: str = "") -> LimitError:
    return LimitError(
        f"once rewritten, the instance would have {squares} squares{how}; the limit is {MAX_SQUARES:,}"
    )
