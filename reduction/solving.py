"""Solving formulas with z3."""

from collections.abc import Sequence

from slidesq.engine.exact.sat.clauses import Clauses
from slidesq.engine.exact.sat.solver import Solver
from slidesq.model.formula import Clause, Formula


class Models:
    """A solver for one formula. It keeps what it has learnt from one call of `find` to the next."""

    def __init__(self, formula: Formula) -> None:
        self._variables, self._cnf = formula.variables, Clauses()
        for clause in formula.clauses:
            self._cnf.add(*_numbered(self._cnf, clause))
        self._solver = Solver("".join(self._cnf.dimacs()))

    def find(self, assumed: Sequence[int] = ()) -> list[int] | None:
        """Return the true literals of a model that makes the `assumed` literals true, or None."""
        model = self._solver.model(_numbered(self._cnf, assumed))
        if model is None:
            return None
        return [v if self._cnf.var(v) in model else -v for v in self._variables]


def model_of(formula: Formula) -> list[int] | None:
    return Models(formula).find()


def conflict_among(given: Sequence[Clause], optional: Sequence[Clause]) -> list[Clause] | None:
    """Return some `optional` clauses that contradict the `given` clauses, or None if all can hold."""
    cnf = Clauses()
    for clause in given:
        cnf.add(*_numbered(cnf, clause))
    switches = {cnf.var("clause", clause): clause for clause in optional}
    for switch, clause in switches.items():
        cnf.add(-switch, *_numbered(cnf, clause))
    solver = Solver("".join(cnf.dimacs()))
    if solver.model(switches) is not None:
        return None
    return [switches[switch] for switch in sorted(solver.core())]


def _numbered(cnf: Clauses, clause: Sequence[int]) -> list[int]:
    return [cnf.var(literal) if literal > 0 else -cnf.var(-literal) for literal in clause]
