"""The variable lemma: the due moves alone touch the prongs of one side only.

With one westward move between each two columns and no other, the moves form a path that has one
cell in each column. A westward move's support lies in its own two columns, off the path, so it is
that of the source whenever the move is made. So listing the supported paths covers every order of
the moves and every relay, with connectivity granted.
"""

from collections.abc import Iterator
from itertools import count

from slidesq.model.cells import EAST
from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets, mirrored
from slidesq.reduction.lemmas.arrangement import Arrangement, cells_of, rows_of
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.rules import beside, flood, is_supported
from slidesq.reduction.routes import relayed

# A path's row in some column, and the sides whose stubs it has touched: 1 upper, 2 lower.
State = tuple[int, int]
Path = tuple[Cell, "Path | None"]  # its last cell, and the rest
_BOTH = 3


class Variable:
    """The `squares` below the cores between the ends of one run, with its k periods from column 0.

    A *stub* is all that hangs together with a prong's tip there. `stubs` has them by column and side,
    as if over a period at column 0. Flaws are placed as if the periods began at `column`.
    """

    def __init__(self, gadgets: Gadgets, k: int, squares: set[Cell], column: int) -> None:
        self.k, self.squares, self._column, self._top = k, squares, column, gadgets.unsealed_top
        width, (x, y) = gadgets.period.width, gadgets.east_end.mark("x")
        self.start, self.goal = (x + width * k, y), gadgets.west_end.mark("o")
        self.stubs: dict[tuple[int, int], frozenset[Cell]] = {}
        self._touches: dict[Cell, int] = {}
        x, y = gadgets.period.mark("T")
        for first in range(0, width * k, width):
            for side, flag in ((1, 1), (-1, 2)):
                stub = self._stub((first + x, side * y))
                self.stubs[first, side] = frozenset((x - first, side * y) for x, y in stub)
                self._touches |= dict.fromkeys(stub.union(*map(beside, stub)), flag)

    def _stub(self, tip: Cell) -> set[Cell]:
        stub = flood({tip}, self.squares.__contains__, beside)
        if tip not in self.squares or abs(tip[1]) > self._top:
            raise self._flaw("a prong has no tip below the regions", tip)
        if not all(self.goal[0] < x < self.start[0] and y * tip[1] > 1 for x, y in stub):
            raise self._flaw("a prong is not open: its free leg is joined to the rest", tip)
        return stub

    def _flaw(self, cause: str, cell: Cell, cheat: tuple[Move, ...] = ()) -> Flaw:
        x = self._column
        moves = tuple((x + x1, y1, x + x2, y2) for x1, y1, x2, y2 in cheat)
        return Flaw(cause, (x + cell[0], cell[1]), moves)

    def columns(self) -> Iterator[tuple[int, dict[State, Path]]]:
        """For each column from the east, one path for each state that can be reached there."""
        paths: dict[State, Path] = {
            (self.start[1], self._touches.get(self.start, 0)): (self.start, None)
        }
        for x in range(self.start[0] - 1, self.goal[0] - 1, -1):
            paths = {
                (y, sides | self._touches.get((x, y), 0)): ((x, y), path)
                for (row, sides), path in paths.items()
                for y in (row - 1, row + 1, row)
                if is_supported((x + 1, row), (x, y), self.squares.__contains__)
            }
            yield x, paths

    def require_one_side(self) -> None:
        for x, paths in self.columns():
            for (y, sides), path in paths.items():
                if abs(y) >= self._top:
                    cause = f"the traveller climbs {abs(y)} rows at no cost"
                elif (x, y) == self.goal and sides == _BOTH:
                    cause = "the traveller closes prongs on both sides"
                else:
                    continue
                cheat = tuple(relayed(_cells(path), self.squares))
                raise self._flaw(f"for k = {self.k} {cause}", (x, y), cheat)


def _cells(path: Path | None) -> list[Cell]:
    cells = []
    while path is not None:
        cell, path = path
        cells.append(cell)
    return cells[::-1]


def variables_of(arrangement: Arrangement) -> list[Variable]:
    """One for each run. Runs with the same cells have the same."""
    gadgets, known, found = arrangement.gadgets, {}, []
    for run in arrangement.runs:
        keys = arrangement.columns(run.goal[0], run.start[0]) - run.periods.start * EAST
        keys = keys[abs(rows_of(keys)) < gadgets.window[1]]
        if (table := keys.tobytes()) not in known:
            known[table] = Variable(gadgets, len(run.periods), set(cells_of(keys)), run.periods[0])
        found.append(known[table])
    return found


def one_side(variables: list[Variable]) -> str:
    distinct = sorted(dict.fromkeys(variables), key=lambda variable: variable.k)
    for variable in distinct:
        variable.require_one_side()
    lengths = ", ".join(str(variable.k) for variable in distinct)
    return f"all paths for k = {lengths}, in any order of their moves"


def drawn(gadgets: Gadgets, k: int) -> Variable:
    """From the drawings alone."""
    width = gadgets.period.width
    squares = gadgets.west_end.squares | {(x + width * k, y) for x, y in gadgets.east_end.squares}
    squares |= {(x + width * at, y) for x, y in gadgets.period.squares for at in range(k)}
    return Variable(gadgets, k, mirrored({c for c in squares if c[1] < gadgets.window[1]}), 0)


def any_k(gadgets: Gadgets) -> str:
    """The states in which paths leave the last period depend on those for one period fewer.

    There are finitely many sets of states, so they come round again, and larger k add nothing. That
    needs the stubs, and all that touches them, to lie within their periods.
    """
    seen: list[set[State]] = []
    for k in count(1):
        variable = drawn(gadgets, k)
        if not all(0 < x < gadgets.period.width - 1 for s in variable.stubs.values() for x, _ in s):
            raise Flaw("a prong's free leg reaches the edge of its period")
        variable.require_one_side()
        states = next(set(paths) for x, paths in variable.columns() if x == 0)
        if states in seen:
            break
        seen.append(states)
    return f"from k = {k} on, the paths' states repeat those of a smaller k"
