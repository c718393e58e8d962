"""Broken gadgets, and a search for plans that cheat the budget.

The search uses the real rules for moves, and none of the lemmas.
"""

from dataclasses import replace
from itertools import combinations_with_replacement, product

from slidesq import Formula, Simulation
from slidesq.reduction.gadgets import GADGETS, Drawing
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import draw
from slidesq.reduction.lemmas.catalogue import CHECKS, Premises
from slidesq.reduction.samples import crowded

# A mutant of a wire, a tine or a handle may also grow by this many cells on each side.
PADDING = {"west_end": 0, "east_end": 0, "period": 0, "wire": 2, "tine": 2, "handle": 2}
NEAR = range(-2, 3)


def grid_of(drawing, padding=0):
    x0, y0 = drawing.corner
    xs = range(x0 - padding, x0 + drawing.width + padding)
    ys = range(y0 - padding, y0 + len(drawing.rows.split()) + padding)
    grid = dict.fromkeys(product(xs, ys), ".")
    for y, row in enumerate(reversed(drawing.rows.split()), y0):
        grid |= {(x, y): sign for x, sign in enumerate(row, x0)}
    return grid


def drawing_of(grid):
    (west, south), (east, north) = min(grid), max(grid)
    rows = ("".join(grid[x, y] for x in range(west, east + 1)) for y in range(north, south - 1, -1))
    return Drawing((west, south), " ".join(rows))


def redrawn(name, add=(), remove=(), gadgets=GADGETS, sign="#"):
    grid = grid_of(getattr(gadgets, name), PADDING[name])
    grid |= dict.fromkeys(remove, ".") | dict.fromkeys(add, sign)
    return replace(gadgets, **{name: drawing_of(grid)})


def mutations(name):
    """Yield the arguments of `redrawn` that fill or empty each straight line of one or more cells."""
    grid, seen = grid_of(getattr(GADGETS, name), PADDING[name]), {(False, ()), (True, ())}
    squares = getattr(GADGETS, name).squares
    for axis in (0, 1):
        for line in sorted({cell[axis] for cell in grid}):
            cells = sorted(cell for cell in grid if cell[axis] == line)
            for first, last in combinations_with_replacement(range(len(cells)), 2):
                for adds in (True, False):
                    run = tuple(c for c in cells[first : last + 1] if (c in squares) != adds)
                    if (adds, run) not in seen:
                        seen.add((adds, run))
                        yield (name, run, ()) if adds else (name, (), run)


def instance_of(clauses, gadgets=GADGETS):
    formula = Formula(clauses)
    return Instance(draw(formula, formula.variables), gadgets=gadgets)


def first_failure(gadgets, names=CHECKS):
    checks = Premises(crowded(gadgets), gadgets).check(names)
    return next((lemma for lemma in checks if not lemma.holds), None)


def undone(moves):
    return [(*move[2:], *move[:2]) for move in reversed(moves)]


class Cheater:
    """A search for a plan that solves the instance of (x) ∧ (¬x) within its budget.

    It follows every westward path of the traveller, and tries to finish each clause from every cell of
    the path. A *service* finishes a clause: it makes up to two moves of any squares on the clause's
    side, shifts the corner, and undoes the first moves. The last move before the shift must join the
    clause, so it starts near the clause.
    """

    def __init__(self, gadgets):
        instance = instance_of([[1], [-1]], gadgets)
        self.document, self.sim = instance.document(), Simulation(instance.ends[0])
        self.variable, *self.clauses = (part for part in instance.parts if part.gone)
        self.seen, self.services = set(), {}
        self.bends, self.near, squares = {}, {}, set(self.document.source)
        for clause in self.clauses:
            high = {(x, y) for x, y in squares if y * clause.gone[1] > 0 and abs(y) > 9}
            self.bends[clause.gone] = [
                (x, y)
                for x, y in sorted(high)
                if {(x - 1, y), (x + 1, y)} & squares and {(x, y - 1), (x, y + 1)} & squares
            ]
            own = {(x + dx, y + dy) for x, y in clause.cells() for dx, dy in product(NEAR, NEAR)}
            self.near[clause.gone] = sorted(own & high)

    def cheat(self):
        """Return a plan within the budget, or moves that finish a clause in under 6, or None."""
        return self._travel(self.variable.gone, frozenset(), [])

    def _try(self, moves):
        """Make all the moves and return True, or make none and return False."""
        for done, move in enumerate(moves):
            if not self.sim.can_move(move):
                self._back(done)
                return False
            self.sim.move(move)
        return True

    def _back(self, count):
        for _ in range(count):
            self.sim.undo()

    def _travel(self, cell, served, plan):
        """Continue from a simulation in which the traveller is at `cell` and no clause is finished."""
        for clause in self.clauses:
            if clause.gone not in served and (moves := self._service(clause, cell)):
                served, plan = served | {clause.gone}, plan + moves
                if len(moves) < 6:
                    return plan
        if cell == self.variable.new and len(served) == 2:
            return plan
        if (cell, served) not in self.seen:
            self.seen.add((cell, served))
            for moves in self._steps(cell):
                if self._try(moves):
                    found = self._travel(moves[0][2:], served, plan + moves)
                    self._back(len(moves))
                    if found:
                        return found
        return None

    def _steps(self, cell):
        """Yield the ways west to an empty cell, either directly or by relay through full cells."""
        x, ways = cell[0], {cell[1]: []}
        while ways and x > self.variable.new[0]:
            ways = {
                row + dy: [(x, row, x - 1, row + dy), *way]
                for dy in (1, -1, 0)
                for row, way in ways.items()
            }
            x -= 1
            yield from (way for row, way in ways.items() if (x, row) not in self.sim)
            ways = {row: way for row, way in ways.items() if (x, row) in self.sim and len(way) < 4}

    def _service(self, clause, traveller):
        """Return legal moves that finish the clause now, or None.

        The result is cached until the traveller changes the cycles high up on the clause's side.
        """
        side = 1 if clause.gone[1] > 0 else -1
        high = tuple(map(self.sim.is_stable, self.bends[clause.gone]))
        key = clause.gone, high, traveller if side * traveller[1] > 9 else None
        if key not in self.services:
            lowest = 9 if traveller != self.variable.gone else 0
            found = (self._opened(clause, side, lowest, depth) for depth in range(3))
            self.services[key] = next(filter(None, found), None)
        moves = self.services[key]
        if moves and self._try(moves):
            self._back(len(moves))
            return moves
        return None

    def _opened(self, clause, side, lowest, depth, opening=()):
        if len(opening) == depth:
            if not self.sim.is_stable(clause.gone):
                return None
            (x, y), (u, v) = clause.gone, clause.new
            turns = ([(*by, u, v), (x, y, *by)] for by in ((u, y), (x, v)))
            for turn in ([(x, y, u, v)], *turns):
                if self._try(rest := turn + undone(opening)):
                    self._back(len(rest))
                    return [*opening, *rest]
            return None
        if len(opening) == depth - 1:
            movers = self.near[clause.gone] + [move[2:] for move in opening]
            moves = [move for cell in movers for move in self.sim.moves_from(cell)]
        else:
            moves = self.sim.legal_moves()
        for move in moves:
            if side * move[1] > lowest:
                self.sim.move(move)
                found = self._opened(clause, side, lowest, depth, (*opening, move))
                self.sim.undo()
                if found:
                    return found
        return None
