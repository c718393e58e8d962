"""Generate pairs of shapes such as people draw, for shapes.py.

Their sizes and orientations differ from those in shapes.jsonl in the data folder.
"""

import random
from collections.abc import Callable

Cell = tuple[int, int]
Cells = set[Cell]

_LETTERS = {
    "T": "### .#. .#. .#. .#.",
    "L": "#.. #.. #.. #.. ###",
    "A": "### #.# ### #.# #.#",
    "Z": "### ..# ### #.# ###",
}


def pairs() -> dict[str, tuple[Cells, Cells]]:
    return {
        "oblong, turned": (_block(8, 44), _block(44, 8)),
        "oblong, to a square": (_block(48, 12), _moved(_block(24, 24), 24, -12)),
        "disc, shifted": (_nearest(300, _round), _moved(_nearest(300, _round), -14, 19)),
        "disc, to a diamond": (_nearest(700, _round), _moved(_nearest(700, _diamond), 2, -3)),
        "disc, to a ring": (_nearest(500, _round), _nearest(500, lambda c: abs(_round(c) - 17))),
        "cross, to a square": (_cross(44, 4), _moved(_block(21, 16), 12, 14)),
        "thin cross, shifted": (_cross(121, 1), _moved(_cross(121, 1), 1, 1)),
        "T to L": (_letter("T", 6), _letter("L", 6)),
        "A to a 6, upside down": (_letter("A", 4), _letter("Z", 4)),
        "frame, turned": (_frame(14, 50), _moved(_frame(50, 14), -36, 0)),
        "frame, to a disc": (_frame(46, 46), _moved(_nearest(180, _round), 38, 20)),
        "frame, to a wider one": (_frame(30, 30), _moved(_frame(44, 16), -7, 0)),
        "comb, turned": (_turned(_comb(25, 25)), _comb(25, 25)),
        "long teeth, flipped": (_comb(61, 6), {(x, 5 - y) for x, y in _comb(61, 6)}),
        "snake, turned": (_snake(35), _turned(_snake(35))),
        "mazes": (_maze(12, 1), _maze(12, 2)),
        "large mazes": (_maze(24, 3), _maze(24, 4)),
        "branches": (_branches(350, 1), _branches(350, 2)),
        "other branches": (_branches(450, 3), _branches(450, 4)),
        "column, to a row": (_block(1, 85), _moved(_block(85, 1), -30, 20)),
    }


def _block(width: int, height: int) -> Cells:
    return {(x, y) for x in range(width) for y in range(height)}


def _moved(cells: Cells, dx: int, dy: int) -> Cells:
    return {(x + dx, y + dy) for x, y in cells}


def _turned(cells: Cells) -> Cells:
    return {(y, x) for x, y in cells}


def _round(cell: Cell) -> float:
    return abs(complex(*cell))


def _diamond(cell: Cell) -> float:
    return abs(cell[0]) + abs(cell[1])


def _nearest(count: int, distance: Callable[[Cell], float]) -> Cells:
    """Return the `count` cells around the origin that have the smallest `distance`."""
    plane = sorted(_moved(_block(81, 81), -40, -40))
    return set(sorted(plane, key=distance)[:count])


def _cross(length: int, width: int) -> Cells:
    bar = _moved(_block(length, width), 0, (length - width) // 2)
    return bar | _turned(bar)


def _letter(name: str, stroke: int) -> Cells:
    rows = _LETTERS[name].split()[::-1]
    return {
        (x, y) for x, y in _block(3 * stroke, 5 * stroke) if rows[y // stroke][x // stroke] == "#"
    }


def _frame(width: int, height: int) -> Cells:
    return _block(width, height) - _moved(_block(width - 2, height - 2), 1, 1)


def _comb(width: int, height: int) -> Cells:
    return {(x, y) for x, y in _block(width, height) if y == 0 or x % 2 == 0}


def _snake(side: int) -> Cells:
    return {(x, y) for x, y in _block(side, side) if y % 2 == 0 or x == (side - 1) * (y // 2 % 2)}


def _maze(rooms: int, seed: int) -> Cells:
    rng, way, cells = random.Random(seed), [(0, 0)], {(0, 0)}
    while way:
        x, y = way[-1]
        onward = [
            (dx, dy)
            for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1))
            if 0 <= x + dx < rooms
            and 0 <= y + dy < rooms
            and (2 * (x + dx), 2 * (y + dy)) not in cells
        ]
        if onward:
            dx, dy = rng.choice(onward)
            way.append((x + dx, y + dy))
            cells |= {(2 * x + dx, 2 * y + dy), (2 * (x + dx), 2 * (y + dy))}
        else:
            way.pop()
    return cells


def _branches(size: int, seed: int) -> Cells:
    """Return a random tree of straight branches, which touch only where they join."""
    rng, cells, sides = random.Random(seed), [(0, 0)], ((1, 0), (0, 1), (-1, 0), (0, -1))
    while len(cells) < size:
        (x, y), (dx, dy) = rng.choice(cells[-80:]), rng.choice(sides)
        for _ in range(min(rng.randint(2, 9), size - len(cells))):
            x, y = x + dx, y + dy
            if (x, y) in cells or sum((x + i, y + j) in cells for i, j in sides) > 1:
                break
            cells.append((x, y))
    return set(cells)
