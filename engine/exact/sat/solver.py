"""An interface to z3 as a SAT solver, which stops at once on Ctrl-C and at a time or memory limit."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout

import psutil

from slidesq.engine.exact import tuning
from slidesq.model.background import in_background
from slidesq.model.errors import LimitError
from slidesq.model.stopping import checkpoint

with redirect_stdout(sys.stderr):  # z3 prints a message if it has no memory to load its library
    import z3


class Solver:
    """An incremental solver for a formula in DIMACS text. Literals are DIMACS numbers."""

    def __init__(self, dimacs: str) -> None:
        self._context = z3.Context()
        self._solver = z3.SolverFor("QF_FD", ctx=self._context)
        self._solver.set("ctrl_c", False)  # Python handles Ctrl-C
        self._solver.set("sat.search.sat.conflicts", tuning.Z3_SAT_MODE_CONFLICTS)
        self._solver.set("sat.variable_decay", tuning.Z3_VARIABLE_DECAY)
        self._solver.from_string(dimacs)

    def _literal(self, number: int) -> z3.BoolRef:
        atom = z3.Bool(abs(number), self._context)
        return atom if number > 0 else z3.Not(atom)

    def add(self, clause: Iterable[int]) -> None:
        self._solver.add(z3.Or(*map(self._literal, clause), z3.BoolVal(False, self._context)))

    def core(self) -> set[int]:
        """Return assumed variables that cannot all be true. Call this after `model` has returned None."""
        return {int(str(atom).removeprefix("k!")) for atom in self._solver.unsat_core()}

    def model(self, assumed: Iterable[int] = ()) -> "Model | None":
        """Return a model in which the `assumed` variables are true, or None if there is none."""
        assumptions = [self._literal(variable) for variable in assumed]
        process = psutil.Process()
        checkpoint()
        answer = in_background(
            "solving",
            lambda: self._solver.check(*assumptions),
            memory=lambda: process.memory_info().rss,
            interrupt=self._context.interrupt,
        )
        if answer == z3.unknown:
            raise LimitError(f"z3 gave no answer: {self._solver.reason_unknown()}")
        return Model(self._solver.model()) if answer == z3.sat else None


class Model:
    """A satisfying assignment. It contains the numbers of the variables that are true."""

    def __init__(self, model: z3.ModelRef) -> None:
        self._model = model

    def __contains__(self, variable: object) -> bool:
        atom = z3.Bool(variable, self._model.ctx)
        return bool(z3.is_true(self._model.eval(atom, model_completion=True)))
