"""Plans of at most K moves as a formula, with every rule but connectivity.

A plan that ends early is padded with idle steps, so plans and models of the move variables
correspond one to one. `connectivity` adds the remaining rule.
"""

from collections import defaultdict
from collections.abc import Container

from slidesq.engine.exact.sat.clauses import FALSE, TRUE, Clauses
from slidesq.engine.exact.sat.potentials import Potential, waste
from slidesq.engine.exact.sat.scope import SUPPORTS, Move, Scope
from slidesq.model.cells import cell_of
from slidesq.model.moves import Moves


class Encoding:
    """For each step t: the literals of its `moves`, of the cell that is `lifted` and the one
    `filled`, and of the cells that are full `before` it and `during` it, without the moving square.
    """

    def __init__(self, scope: Scope, clauses: Clauses) -> None:
        self.scope, self.clauses = scope, clauses
        self.moves: list[dict[Move, int]] = []
        self.lifted: list[dict[int, int]] = []
        self.filled: list[dict[int, int]] = []
        self.gaps: dict[tuple[str, int], list[int]] = {}  # made on demand, by `connectivity`
        self._before: list[dict[int, int]] = [{}]
        self._during: list[dict[int, int]] = []
        self.idle = [clauses.var("idle", t) for t in range(len(scope.steps))]
        for t in range(len(scope.steps)):
            self._choose_a_move(t)
            self._apply_it(t)
        for cell in sorted(scope.source ^ scope.target | set(self._before[-1])):
            at_end = self.before(len(scope.steps), cell)
            clauses.add(at_end if cell in scope.target else -at_end)
        for number, potential in enumerate(scope.potentials):
            self._count_waste(number, potential)

    def before(self, t: int, cell: int) -> int:
        return self._before[t].get(cell, TRUE if cell in self.scope.source else FALSE)

    def during(self, t: int, cell: int) -> int:
        return self._during[t].get(cell) or self.before(t, cell)

    def changing_cells(self) -> list[int]:
        return sorted(self._before[-1])

    def _choose_a_move(self, t: int) -> None:
        clauses = self.clauses
        moves = {move: clauses.var("move", t, *move) for move in sorted(self.scope.steps[t])}
        leaving, arriving = defaultdict(list), defaultdict(list)
        for (a, b), chosen in moves.items():
            leaving[a].append(chosen)
            arriving[b].append(chosen)
            self._require_support(t, a, b, chosen)
        lifted = {a: clauses.any_of(them, "lifted", t, a) for a, them in leaving.items()}
        filled = {b: clauses.any_of(them, "filled", t, b) for b, them in arriving.items()}
        for name, cells in (("lifted", lifted), ("filled", filled)):
            clauses.add(self.idle[t], *cells.values())
            clauses.at_most_one([self.idle[t], *cells.values()], "one", name, t)
        if t > 0:
            clauses.add(-self.idle[t - 1], self.idle[t])
        self.moves.append(moves)
        self.lifted.append(lifted)
        self.filled.append(filled)

    def _require_support(self, t: int, a: int, b: int, chosen: int) -> None:
        one, other = (
            [self.before(t, a + offset) for offset in full]
            + [-self.before(t, a + offset) for offset in empty]
            for full, empty in SUPPORTS[b - a]
        )
        for first in one:
            for second in other:
                if first != -second:
                    self.clauses.add(-chosen, first, second)

    def _apply_it(self, t: int) -> None:
        clauses = self.clauses
        self._during.append({})
        for a, lifted in self.lifted[t].items():
            self._during[t][a] = self._toggled(self.before(t, a), lifted, "during", t, a)
        after = self._before[t] | self._during[t]
        for b, filled in self.filled[t].items():
            clauses.add(-filled, -self.before(t, b))
            after[b] = -self._toggled(-self.during(t, b), filled, "empty after", t, b)
        self._before.append(after)

    def _toggled(self, old: int, event: int, *name: object) -> int:
        """`old` holds when the event happens, and the result is `old` and not `event`."""
        self.clauses.add(-event, old)
        return -self.clauses.any_of([-old, event], "not", *name) if old != TRUE else -event

    def _count_waste(self, number: int, potential: Potential) -> None:
        """The moves' waste, with 1 for an idle step, adds up to exactly the slack.

        The other clauses imply this. Saying it lets the solver see a hopeless plan early.
        """
        clauses, slack, last = self.clauses, self.scope.slack, len(self.moves)

        def at_least(t: int, amount: int) -> int:
            if amount <= 0 or (t == last and amount <= slack):
                return TRUE
            return FALSE if amount > min(slack, 2 * t) else clauses.var("waste", number, t, amount)

        for t, moves in enumerate(self.moves):
            kinds = [[], [self.idle[t]], []]
            for move, chosen in moves.items():
                kinds[waste(potential, *move)].append(chosen)
            for amount, literals in enumerate(kinds):
                happens = clauses.any_of(literals, "wastes", number, t, amount)
                for spent in range(slack + 2):
                    clauses.add(-happens, -at_least(t, spent), at_least(t + 1, spent + amount))
                    clauses.add(-happens, at_least(t, spent), -at_least(t + 1, spent + amount))

    def steps_in(self, model: Container[int]) -> list[Move]:
        """The plan that a set of true variables spells."""
        return [move for moves in self.moves for move, chosen in moves.items() if chosen in model]


def as_moves(steps: list[Move]) -> Moves:
    return Moves((*cell_of(a), *cell_of(b)) for a, b in steps)
