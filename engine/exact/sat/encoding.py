"""The formula for plans of at most K moves, with every rule except connectivity.

A shorter plan is *idle* at its remaining times. So each plan corresponds to exactly one assignment of
the move variables. `connectivity` adds the remaining rule.
"""

from collections import defaultdict
from collections.abc import Container

from slidesq.engine.exact.sat.clauses import FALSE, TRUE, Clauses
from slidesq.engine.exact.sat.potentials import Potential, waste
from slidesq.engine.exact.sat.scope import SUPPORTS, Move, Scope


class Encoding:
    """The variables and clauses that describe the plans within a scope.

    For each time t, `moves[t]` maps each possible move to the literal that chooses it. `lifted[t]` and
    `filled[t]` do the same for the cell that the square leaves and the cell that it enters.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.clauses = clauses = Clauses()
        self.moves: list[dict[Move, int]] = []
        self.lifted: list[dict[int, int]] = []
        self.filled: list[dict[int, int]] = []
        self.gaps: dict[tuple[str, int], list[int]] = {}  # the cache of `connectivity.gaps_around`
        self._before: list[dict[int, int]] = [{}]
        self._during: list[dict[int, int]] = []
        self.idle = [clauses.var("idle", t) for t in range(len(scope.moves_at))]
        for t in range(len(scope.moves_at)):
            self._choose_a_move(t)
            self._apply_the_move(t)
        for cell in sorted(scope.source ^ scope.target | set(self._before[-1])):
            at_end = self.before(len(scope.moves_at), cell)
            clauses.add(at_end if cell in scope.target else -at_end)
        for number, potential in enumerate(scope.potentials):
            self._count_waste(number, potential)

    def before(self, t: int, cell: int) -> int:
        """Return the literal that says that the cell is full before move t."""
        return self._before[t].get(cell, TRUE if cell in self.scope.source else FALSE)

    def during(self, t: int, cell: int) -> int:
        """Return the literal that says that the cell is full during move t, without the moving square."""
        return self._during[t].get(cell) or self.before(t, cell)

    def changing_cells(self) -> list[int]:
        return sorted(self._before[-1])

    def _choose_a_move(self, t: int) -> None:
        clauses = self.clauses
        moves = {move: clauses.var("move", t, *move) for move in sorted(self.scope.moves_at[t])}
        leaving, arriving = defaultdict(list), defaultdict(list)
        for (a, b), chosen in moves.items():
            leaving[a].append(chosen)
            arriving[b].append(chosen)
            self._require_support(t, a, b, chosen)
        lifted = {a: clauses.any_of(literals, "lifted", t, a) for a, literals in leaving.items()}
        filled = {b: clauses.any_of(literals, "filled", t, b) for b, literals in arriving.items()}
        for name, cells in (("lifted", lifted), ("filled", filled)):
            clauses.add(self.idle[t], *cells.values())
            clauses.at_most_one([self.idle[t], *cells.values()], "one", name, t)
        if t > 0:
            clauses.add(-self.idle[t - 1], self.idle[t])
        self.moves.append(moves)
        self.lifted.append(lifted)
        self.filled.append(filled)

    def _require_support(self, t: int, a: int, b: int, chosen: int) -> None:
        """Add clauses that require at least one of the two supports of a chosen move."""
        one, other = (
            [self.before(t, a + offset) for offset in full]
            + [-self.before(t, a + offset) for offset in empty]
            for full, empty in SUPPORTS[b - a]
        )
        for first in one:
            for second in other:
                if first != -second:
                    self.clauses.add(-chosen, first, second)

    def _apply_the_move(self, t: int) -> None:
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
        """Require `old` whenever `event` is true, and return a literal for "`old` and not `event`"."""
        self.clauses.add(-event, old)
        return -self.clauses.any_of([-old, event], "not", *name) if old != TRUE else -event

    def _count_waste(self, number: int, potential: Potential) -> None:
        """Require that the waste of the moves, plus 1 for each idle time, adds up to exactly the slack.

        The other clauses imply this. Stating it lets the solver reject a hopeless plan early.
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

    def moves_in(self, model: Container[int]) -> list[Move]:
        """Return the moves that a model chooses, in order. The model is the set of true variables."""
        return [move for moves in self.moves for move, chosen in moves.items() if chosen in model]
