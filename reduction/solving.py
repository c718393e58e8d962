"""Satisfiability of the formula itself, by z3."""

from collections.abc import Sequence

from slidesq.engine.exact.sat.clauses import Clauses
from slidesq.engine.exact.sat.solver import Solver
from slidesq.model.formula import Clause, Formula
from slidesq.model.limits.allowance import Allowance


def model_of(formula: Formula, allowance: Allowance) -> list[int] | None:
    cnf = Clauses(allowance)
    for clause in formula.clauses:
        cnf.add(*_numbered(cnf, clause))
    model = Solver("".join(cnf.dimacs()), allowance).model()
    return None if model is None else [v if cnf.var(v) in model else -v for v in formula.variables]


def conflict_among(given: Sequence[Clause], optional: Sequence[Clause]) -> list[Clause] | None:
    """Some `optional` clauses that contradict the `given` ones, or None if all can hold."""
    cnf = Clauses(Allowance())
    for clause in given:
        cnf.add(*_numbered(cnf, clause))
    switches = {cnf.var("clause", clause): clause for clause in optional}
    for switch, clause in switches.items():
        cnf.add(-switch, *_numbered(cnf, clause))
    solver = Solver("".join(cnf.dimacs()), Allowance())
    if solver.model(switches) is not None:
        return None
    return [switches[switch] for switch in sorted(solver.core())]


def _numbered(cnf: Clauses, clause: Clause) -> list[int]:
    return [cnf.var(literal) if literal > 0 else -cnf.var(-literal) for literal in clause]
