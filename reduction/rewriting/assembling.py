"""Write the clauses of a sweep down, with the variables numbered from west to east."""

from collections.abc import Iterable

from slidesq.model.errors import InternalError
from slidesq.model.formula import Clause
from slidesq.reduction.rewriting.network import Network
from slidesq.reduction.rewriting.sweep import Step

End = int | list[int]  # a socket's literal, or a plug's clause


class Assembly:
    """`values` has, for each of the user's variables, a literal that is equal to it."""

    def __init__(self, network: Network, steps: Iterable[Step]) -> None:
        self.values: dict[int, int] = {}
        self._clauses: list[list[int]] = []
        self._firsts: dict[Clause, int] = {}  # of those that are written for a user's clause
        self._count = 0
        self._open: dict[int, list[End]] = {1: [], -1: []}  # by side, from the outside in
        for step in steps:
            for stop in step.option.stops:
                self._move_head(step.first + stop)
            if (variable := network.nodes[step.node].variable) is not None:
                self.values[variable] = step.option.part.sign * (self._count + 1)
            if (clause := network.nodes[step.node].clause) is not None:
                self._firsts[clause] = len(self._clauses)
            self._add(step)

    def clauses(self) -> tuple[Clause, ...]:
        return tuple(dict.fromkeys(map(_tidy, self._clauses)))

    def stand_ins(self) -> dict[Clause, Clause]:
        """For each of the user's clauses, one without which it would demand nothing."""
        return {clause: _tidy(self._clauses[at]) for clause, at in self._firsts.items()}

    def _move_head(self, place: int) -> None:
        while (above := len(self._open[1])) != place:
            side = 1 if above > place else -1
            self._count += 1
            self._join(self._open[side].pop(), side * self._count)
            self._open[-side].append(-side * self._count)

    def _add(self, step: Step) -> None:
        part, ends = step.option.part, dict[int, End]()
        for piece in part.pieces:
            literals = [piece.side * (self._count + 1 + variable) for variable in piece.variables]
            ends |= dict.fromkeys(piece.ports, literals[0] if piece.is_socket else literals)
            if not piece.is_socket:
                self._clauses.append(literals)
        self._count += part.size
        above, ports = step.option.stops[-1], range(len(ends))
        for side, taken, own in (
            (1, above, ports[: part.upper]),
            (-1, step.taken - above, ports[part.upper :][::-1]),
        ):
            for port in own[:taken]:
                self._join(self._open[side].pop(), ends[port])
            self._open[side] += [ends[port] for port in own[taken:]]

    def _join(self, one: End, other: End) -> None:
        if isinstance(one, int) and isinstance(other, int):
            self._clauses.append([one, other])
        elif isinstance(one, list) and isinstance(other, int):
            one.append(other)
        elif isinstance(one, int):
            self._join(other, one)
        else:
            raise InternalError("the rewriting has led an edge from a plug to a plug")


def _tidy(literals: list[int]) -> Clause:
    return tuple(sorted(set(literals), key=abs))
