"""The small planar monotone formulas that replace the nodes of the network, in all their positions.

Such a formula is a *part*. Its variables lie on the line, with positive clauses above and negative
clauses below. It has one *port* for each edge of its node. The ports are numbered clockwise: above the
line from west to east, and then below the line from east to west. There are two kinds of port:

- A *plug* is a clause with room for one more literal. That literal is true if the part gets the edge.
- A *socket* is a variable. Its literal on the port's side is true only if the part gives the edge away.
"""

from dataclasses import dataclass
from functools import cache, cached_property

from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, VARIABLE

# The number of columns that a clause and a variable add to an instance.
CLAUSE_WIDTH, VARIABLE_WIDTH = 60, 29


@dataclass(frozen=True)
class Piece:
    """A clause of a part, above (`side` 1) or below (−1) the line.

    It has a literal for each of its `variables`, and room for a literal for each of its `ports`.
    """

    side: int
    variables: tuple[int, ...]
    ports: tuple[int, ...] = ()

    @property
    def is_socket(self) -> bool:
        """Whether the piece has one port and one variable, so that the variable replaces the clause."""
        return len(self.variables) == len(self.ports) == 1


@dataclass(frozen=True)
class Part:
    """A formula that replaces one node. Its `size` variables are numbered from 0.

    In a choice, variable 0 equals the choice's value if `sign` is 1, and its negation if `sign` is −1.
    """

    size: int
    pieces: tuple[Piece, ...]
    sign: int = 1

    @cached_property
    def ports(self) -> list[Piece]:
        """The piece that contains each port, in the order of the ports."""
        found = {port: piece for piece in self.pieces for port in piece.ports}
        return [found[port] for port in range(len(found))]

    @cached_property
    def upper(self) -> int:
        """The number of ports above the line."""
        return sum(piece.side > 0 for piece in self.ports)

    @cached_property
    def width(self) -> int:
        clauses = sum(not piece.is_socket for piece in self.pieces)
        return CLAUSE_WIDTH * clauses + VARIABLE_WIDTH * self.size

    def upside_down(self) -> "Part":
        last = len(self.ports) - 1
        pieces = (
            Piece(-p.side, p.variables, tuple(last - at for at in p.ports)) for p in self.pieces
        )
        return Part(self.size, tuple(pieces))

    def east_for_west(self) -> "Part":
        def mirrored(piece: Piece) -> Piece:
            last = self.upper - 1 if piece.side > 0 else len(self.ports) - 1 + self.upper
            variables = tuple(self.size - 1 - variable for variable in piece.variables)
            return Piece(piece.side, variables, tuple(last - port for port in piece.ports))

        return Part(self.size, tuple(map(mirrored, self.pieces)))


# Each crossover is given by its clauses above and below the line. Digits are variables from west to
# east, and letters are ports. tools/crossovers.py found these crossovers with a SAT solver. The third
# has 13 clauses and the others have 12, not counting sockets.
CROSSOVERS = (
    ("A01 B12 26 34 35 45", "D45 C56 04 12 13 23"),
    ("A01 B12 C26 34 35 45", "D45 04 12 13 23 56"),
    ("A01 B15 C56 D67 23 24 34", "03 12 37 45 46 56"),
    ("A0 B23 12 37 45 46 56", "D56 C67 23 24 34 015"),
    ("A0 B56 C67 15 23 24 34", "D23 37 45 46 56 012"),
    ("A0 B15 C56 D67 23 24 34", "12 37 45 46 56 023"),
    ("A56 B8 23 24 34 67 015", "D0 C23 12 45 46 56 378"),
    ("A56 B67 C8 23 24 34 015", "D0 12 37 45 46 56 238"),
)


def _written(above: str, below: str) -> Part:
    """Parse an entry of `CROSSOVERS`."""
    pieces = [
        Piece(
            side,
            tuple(int(sign) for sign in word if sign.isdigit()),
            tuple("ABCD".index(sign) for sign in word if sign.isalpha()),
        )
        for side, words in ((1, above), (-1, below))
        for word in words.split()
    ]
    return Part(1 + max(max(piece.variables) for piece in pieces), tuple(pieces))


@cache
def parts_for(kind: int, signs: tuple[int, ...], upper: int) -> list[Part]:
    """Return the parts for a node of this kind that have `upper` ports above the line.

    `signs` has one entry per port. Its values matter only for a choice.
    """
    if kind == CROSSING:
        parts = [_written(*sides) for sides in CROSSOVERS]
        parts += [part.upside_down() for part in parts]
        parts += [part.east_for_west() for part in parts]
        return [part for part in parts if part.upper == upper]
    if kind == CLAUSE:
        above, below = tuple(range(upper)), tuple(range(upper, len(signs)))
        shared = (0,) if above and below else ()  # one variable says which side has to get an edge
        pieces = (Piece(side, shared, ports) for side, ports in ((1, above), (-1, below)) if ports)
        return [Part(len(shared), tuple(pieces))]
    return [_choice(signs, upper, sign, kind == VARIABLE) for sign in (1, -1)]


def _choice(signs: tuple[int, ...], upper: int, first: int, is_exact: bool) -> Part:
    """Build a choice as a row of copies of its value, which alternate in sign from the sign `first`.

    Each copy is the socket for as many of the next ports as it can serve. Two clauses tie each copy to
    the next copy. Unless `is_exact`, a clause is omitted if no pair of ports depends on it.
    """
    waiting = {1: list(range(upper))[::-1], -1: list(range(upper, len(signs)))}
    pieces: list[Piece] = []
    served: list[set[int]] = []
    while waiting[1] or waiting[-1]:
        sign = first * (-1) ** len(served)
        served.append(set())
        for side, ports in waiting.items():
            while ports and signs[ports[-1]] == side * sign:
                pieces.append(Piece(side, (len(served) - 1,), (ports.pop(),)))
                served[-1].add(side * sign)
    for copy in range(1, len(served)):
        west, east = set().union(*served[:copy]), set().union(*served[copy:])
        for sign in (1, -1):
            if is_exact or (sign in west and -sign in east):
                pieces.append(Piece(sign * first * (-1) ** copy, (copy - 1, copy)))
    return Part(len(served), tuple(pieces), first)
