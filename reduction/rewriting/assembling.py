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
        self._stand_ins: dict[Clause, list[int]] = {}
        self._unwritten: dict[int, Clause] = {}  # the user's that are two sockets, by one of those
        self._count = 0
        self._open: dict[int, list[End]] = {1: [], -1: []}  # by side, from the outside in
        for step in steps:
            for stop in step.option.stops:
                self._move_head(step.first + stop)
            if (variable := network.nodes[step.node].variable) is not None:
                self.values[variable] = step.option.part.sign * (self._count + 1)
            self._add(step, network.nodes[step.node].clause)

    def clauses(self) -> tuple[Clause, ...]:
        return tuple(dict.fromkeys(map(_tidy, self._clauses)))

    def stand_ins(self) -> dict[Clause, Clause]:
        """For each of the user's clauses, one without which it would demand nothing.

        That is one of its part. A part of two sockets has none, and takes the one that a socket joins.
        """
        return {clause: _tidy(literals) for clause, literals in self._stand_ins.items()}

    def _move_head(self, place: int) -> None:
        while (above := len(self._open[1])) != place:
            side = 1 if above > place else -1
            self._count += 1
            self._join(self._open[side].pop(), side * self._count)
            self._open[-side].append(-side * self._count)

    def _add(self, step: Step, clause: Clause | None) -> None:
        part, ends = step.option.part, dict[int, End]()
        for piece in part.pieces:
            literals = [piece.side * (self._count + 1 + variable) for variable in piece.variables]
            ends |= dict.fromkeys(piece.ports, literals[0] if piece.is_socket else literals)
            if not piece.is_socket:
                self._clauses.append(literals)
        if clause is not None and all(piece.is_socket for piece in part.pieces):
            self._unwritten[self._count + 1] = clause
        elif clause is not None:
            self._stand_ins[clause] = self._clauses[-1]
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
        sockets = [end for end in (one, other) if isinstance(end, int)]
        if not sockets:
            raise InternalError("the rewriting has led an edge from a plug to a plug")
        plug = next((end for end in (one, other) if isinstance(end, list)), None)
        if plug is None:
            self._clauses.append(plug := [])
        plug += sockets
        for socket in self._unwritten.keys() & sockets:
            self._stand_ins[self._unwritten.pop(socket)] = plug


def _tidy(literals: list[int]) -> Clause:
    return tuple(sorted(set(literals), key=abs))
