"""The checks `open`, `one-side` and `any-k`: a run's due moves touch prongs on only one side.

If each column gap has one westward move and no other move, these moves form a path with one cell in
each column. The cells that support a westward move lie in its two columns and off the path. So they are
as in the source, whenever the move is made. Listing the supported paths therefore covers every order of
the moves and every relay. The search ignores connectivity, which can only allow more paths.
"""

from collections.abc import Iterator
from itertools import count

from slidesq.model.cells import EAST
from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets, mirrored
from slidesq.reduction.lemmas.arrangement import Arrangement, cells_of, rows_of
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.rules import beside, flood, is_supported
from slidesq.reduction.routes import relayed

# A path's row in some column, and a bit mask of the sides whose stubs it has touched (1 upper, 2 lower).
State = tuple[int, int]
Path = tuple[Cell, "Path | None"]  # a linked list: the last cell, and the path before it
_BOTH = 3


class Variable:
    """The `squares` of one run below the cores, translated so that its k periods start at column 0.

    A *stub* consists of the squares that are connected to a prong's tip within these rows. `stubs` maps
    each period's column and side to its stub, placed as if above a period at column 0. Flaws are
    reported in the instance's coordinates, in which the periods start at `column`.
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
        stub = flood({tip}, self.squares)
        if tip not in self.squares or abs(tip[1]) > self._top:
            raise self._flaw(
                "a prong has no tip below the rows that the checks wire and handle search", tip
            )
        if not all(self.goal[0] < x < self.start[0] and y * tip[1] > 1 for x, y in stub):
            raise self._flaw("a prong is not open: its free leg is joined to the rest", tip)
        return stub

    def _flaw(self, cause: str, cell: Cell, cheat: tuple[Move, ...] = ()) -> Flaw:
        x = self._column
        moves = tuple((x + x1, y1, x + x2, y2) for x1, y1, x2, y2 in cheat)
        return Flaw(cause, (x + cell[0], cell[1]), moves)

    def columns(self) -> Iterator[tuple[int, dict[State, Path]]]:
        """Yield each column from east to west, with one path to each state that can be reached in it."""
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
        """Raise Flaw if a path climbs too high, or reaches the goal after touching both sides."""
        for x, paths in self.columns():
            for (y, sides), path in paths.items():
                if abs(y) >= self._top:
                    cause = f"the traveller climbs {abs(y)} rows without an extra move"
                elif (x, y) == self.goal and sides == _BOTH:
                    cause = "the traveller touches prongs on both sides"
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
    """Return a Variable for each run. Runs with the same cells share one object."""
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
    return (
        f"checked all paths and all orders of their moves, for variables with {lengths} occurrences"
    )


def drawn(gadgets: Gadgets, k: int) -> Variable:
    """Build a Variable with k periods from the drawings, without an instance."""
    width = gadgets.period.width
    squares = gadgets.west_end.squares | {(x + width * k, y) for x, y in gadgets.east_end.squares}
    squares |= {(x + width * at, y) for x, y in gadgets.period.squares for at in range(k)}
    return Variable(gadgets, k, mirrored({c for c in squares if c[1] < gadgets.window[1]}), 0)


def any_k(gadgets: Gadgets) -> str:
    """Raise Flaw unless `one-side` holds for variables with any number k of periods.

    The set of states in which paths leave the k-th period depends only on the set for k − 1 periods.
    There are finitely many such sets, so they repeat, and larger k then add no new case. This argument
    needs the stubs, and all cells beside them, to lie within their periods.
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
    return (
        f"checked up to k = {k}, where the paths' states repeat, so that larger k add no new case"
    )
