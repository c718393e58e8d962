"""The variable lemma: 20k + 24 moves are needed, and those close the prongs of one side only.

With one westward move between each two columns and no other, the moves form a path that has one
cell in each column. A westward move's support lies in its own two columns, off the path, so it is
that of the source whenever the move is made. So listing the supported paths covers every order of
the moves and every relay, with connectivity granted.
"""

from collections.abc import Iterator
from itertools import count

from slidesq.model.configuration import Cell
from slidesq.reduction.gadgets import Gadgets, mirrored
from slidesq.reduction.lemmas.finding import Finding
from slidesq.reduction.lemmas.rules import is_supported
from slidesq.reduction.witness import relayed

# A path's row in some column, and the sides whose prongs it has touched: 1 upper, 2 lower.
State = tuple[int, int]
_BOTH = 3


class Variable:
    """The gadget for k occurrences, with its periods from column 0 on."""

    def __init__(self, gadgets: Gadgets, k: int) -> None:
        width = gadgets.period.width

        def periodic(cells: set[Cell]) -> set[Cell]:
            return {(x + width * period, y) for x, y in cells for period in range(k)}

        east_end = {(x + width * k, y) for x, y in gadgets.east_end.squares}
        self.squares = mirrored(
            gadgets.west_end.squares | periodic(gadgets.period.squares) | east_end
        )
        self.closing = periodic(gadgets.closing_cells())
        x, y = gadgets.east_end.mark("x")
        self.start, self.goal = (x + width * k, y), gadgets.west_end.mark("o")

    def columns(self) -> Iterator[tuple[int, dict[State, list[Cell]]]]:
        """For each column from the east, one path for each state that can be reached there."""
        paths = {(self.start[1], 0): [self.start]}
        for x in range(self.start[0] - 1, self.goal[0] - 1, -1):
            paths = {
                (y, sides | ((x, y) in self.closing) | 2 * ((x, -y) in self.closing)): [
                    *path,
                    (x, y),
                ]
                for (row, sides), path in paths.items()
                for y in (row - 1, row + 1, row)
                if is_supported((x + 1, row), (x, y), self.squares.__contains__)
            }
            yield x, paths


def distance(gadgets: Gadgets) -> Finding:
    """The traveller has 20k + 24 columns to cross, and the clause's corner also goes west."""
    for k in (1, 2):  # the distance is linear in k
        variable = Variable(gadgets, k)
        if (columns := variable.start[0] - variable.goal[0]) != 20 * k + 24:
            *_, (_, paths) = variable.columns()
            path = next((p for p in paths.values() if p[-1] == variable.goal), [])
            cheat = tuple(relayed(path, variable.squares))
            return Finding(False, f"for k = {k} there are {columns} columns to cross", cheat)
    if gadgets.handle.mark("o")[0] > gadgets.handle.mark("x")[0]:
        return Finding(False, "the clause's corner goes east, against the traveller")
    return Finding(True, "x lies 20k + 24 columns east of o")


def one_side(gadgets: Gadgets, ks: tuple[int, ...] = (1, 2, 3)) -> Finding:
    for k in ks:
        variable = Variable(gadgets, k)
        for x, paths in variable.columns():
            for (y, sides), path in paths.items():
                if abs(y) >= gadgets.unsealed_top:
                    flaw = f"the traveller climbs to row {y} at no cost"
                elif (x, y) == variable.goal and sides == _BOTH:
                    flaw = "the traveller closes prongs on both sides"
                else:
                    continue
                return Finding(False, f"for k = {k} {flaw}", tuple(relayed(path, variable.squares)))
    return Finding(
        True, f"all paths for k = {', '.join(map(str, ks))}, in any order of their moves"
    )


def any_k(gadgets: Gadgets) -> Finding:
    """The states in which paths leave the last period depend on those for one period fewer.

    There are finitely many sets of states, so they come round again, and larger k add nothing.
    """
    seen: list[set[State]] = []
    for k in count(1):
        if not (finding := one_side(gadgets, (k,))).holds:
            return finding
        states = next(set(paths) for x, paths in Variable(gadgets, k).columns() if x == 0)
        if states in seen:
            break
        seen.append(states)
    return Finding(True, f"from k = {k} on, the paths' states repeat those of a smaller k")
