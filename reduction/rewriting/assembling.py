"""Turning the steps of a sweep into clauses, with the variables numbered from west to east."""

from collections.abc import Iterable

from slidesq.model.errors import InternalError
from slidesq.model.formula import Clause
from slidesq.reduction.rewriting.network import Network
from slidesq.reduction.rewriting.sweep import Step

End = int | list[int]  # a socket's literal, or a plug's clause


class Assembly:
    """The planar monotone formula that a sweep describes.

    `values` maps each original variable to a new literal that has the same value.
    """

    def __init__(self, network: Network, steps: Iterable[Step]) -> None:
        self.values: dict[int, int] = {}
        self._clauses: list[list[int]] = []
        self._stand_ins: dict[Clause, list[int]] = {}
        # Original clauses whose part is only two sockets, each keyed by one of its sockets.
        self._unwritten: dict[int, Clause] = {}
        self._count = 0
        # Each side's open edges, outermost first.
        self._open: dict[int, list[End]] = {1: [], -1: []}
        for step in steps:
            for stop in step.option.stops:
                self._move_head(step.first + stop)
            if (variable := network.nodes[step.node].variable) is not None:
                self.values[variable] = step.option.part.sign * (self._count + 1)
            self._add(step, network.nodes[step.node].clause)

    def clauses(self) -> tuple[Clause, ...]:
        return tuple(dict.fromkeys(map(_tidy, self._clauses)))

    def stand_ins(self) -> dict[Clause, Clause]:
        """Map each original clause to the new clause that represents it.

        Removing the new clause has the same effect as removing the original. The new clause normally
        belongs to the original's part. A part that consists of two sockets has no clause of its own, so
        it is represented by the clause that one of its sockets joins.
        """
        return {clause: _tidy(literals) for clause, literals in self._stand_ins.items()}

    def _move_head(self, place: int) -> None:
        """Move open edges across the line, one new variable each, until `place` edges lie above it."""
        while (above := len(self._open[1])) != place:
            side = 1 if above > place else -1
            self._count += 1
            self._join(self._open[side].pop(), side * self._count)
            self._open[-side].append(-side * self._count)

    def _add(self, step: Step, clause: Clause | None) -> None:
        """Write the step's part, connect it to the edges that end there, and open its other edges."""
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
        """Connect an edge's two ends. A socket's literal joins a plug; two sockets form a clause."""
        sockets = [end for end in (one, other) if isinstance(end, int)]
        if not sockets:
            raise InternalError("the rewriting has connected two plugs by an edge")
        plug = next((end for end in (one, other) if isinstance(end, list)), None)
        if plug is None:
            self._clauses.append(plug := [])
        plug += sockets
        for socket in self._unwritten.keys() & sockets:
            self._stand_ins[self._unwritten.pop(socket)] = plug


def _tidy(literals: list[int]) -> Clause:
    return tuple(sorted(set(literals), key=abs))
