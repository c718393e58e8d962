"""The SAT method: ask z3 for a plan of K moves, starting at the lower bound and raising K by 1."""

from collections.abc import Iterator

from slidesq.engine.bounds.matching import Matching, cheapest_matching
from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.exact.sat.clauses import FALSE, TRUE
from slidesq.engine.exact.sat.connectivity import count_holes, forbid_splits, require_connected
from slidesq.engine.exact.sat.encoding import Encoding
from slidesq.engine.exact.sat.ordering import forbid_detours, order_independent_moves
from slidesq.engine.exact.sat.scope import Scope
from slidesq.engine.exact.sat.solver import Solver
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.shape import Shape
from slidesq.model.cells import cell_of
from slidesq.model.configuration import Configuration
from slidesq.model.moves import Moves


def search(
    source: Configuration, target: Configuration, constraints: Constraints, bracket: Bracket
) -> None:
    """Solve one formula after another, until the bracket is closed."""
    matching = cheapest_matching(source, target, paired=True)
    bracket.rule_out_below(matching.cost)
    while not bracket.is_closed():
        encoding = _encode(source, target, constraints, matching, bracket.lower)
        forbid_detours(encoding)
        # In an in-place plan, swapping two moves might put two squares outside the boxes.
        if len(constraints.edges) == 0:
            order_independent_moves(encoding)
        plan = _plan(encoding)
        if plan is None:
            bracket.rule_out_below(bracket.lower + 1)
        else:
            bracket.offer(plan)


def _encode(
    source: Configuration,
    target: Configuration,
    constraints: Constraints,
    matching: Matching,
    most: int,
) -> Encoding:
    """Encode the plans of at most `most` moves. Of connectivity, only the holes are counted so far."""
    encoding = Encoding(Scope(source, target, constraints.fixed, matching, most))
    count_holes(encoding, int(Shape(source.table).first_holes))
    if outside := [cell for cell in encoding.changing_cells() if not constraints.holds(cell)]:
        for t in range(1, most):
            literals = (encoding.before(t, cell) for cell in outside)
            encoding.clauses.at_most_one([each for each in literals if each != FALSE], "outside", t)
    return encoding


def _plan(encoding: Encoding) -> Moves | None:
    """Return a legal plan that satisfies the formula, or None if there is none.

    Whenever a solution disconnects the squares, add clauses against that and solve again.
    """
    solver = Solver("".join(encoding.clauses.dimacs()))
    while (model := solver.model()) is not None:
        moves = encoding.moves_in(model)
        cuts = list(forbid_splits(encoding, moves))
        if not cuts:
            return Moves((*cell_of(a), *cell_of(b)) for a, b in moves)
        for clause in cuts:
            if TRUE not in clause:
                solver.add([literal for literal in clause if literal != FALSE])
    return None


def formula(
    source: Configuration, target: Configuration, constraints: Constraints, most: int
) -> Iterator[str]:
    """Yield the lines of a DIMACS file that is satisfiable exactly if some plan has at most `most` moves.

    The file's comments say which variable stands for which move.
    """
    kind = "an in-place plan" if len(constraints.edges) else "a plan"
    yield f"c slidesq: satisfiable exactly if {kind} has at most {most} moves\n"
    matching = cheapest_matching(source, target, paired=True)
    if most < matching.cost or source == target:
        yield f"c decided by the matching bound, which is {matching.cost}\n"
        yield "p cnf 1 1\n1 0\n" if source == target else "p cnf 1 2\n1 0\n-1 0\n"
        return
    encoding = _encode(source, target, constraints, matching, most)
    require_connected(encoding)
    yield "c each line below reads: move VARIABLE TIME X1 Y1 X2 Y2\n"
    for t, moves in enumerate(encoding.moves, 1):
        for (a, b), chosen in moves.items():
            yield "c move " + " ".join(map(str, (chosen, t, *cell_of(a), *cell_of(b)))) + "\n"
    yield from encoding.clauses.dimacs()
