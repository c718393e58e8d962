"""Shapes for the tests, made in plain Python without the package."""

import random
from functools import cache

SIDES = ((1, 0), (0, 1), (-1, 0), (0, -1))
AROUND = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


def beside(cell):
    return [(cell[0] + dx, cell[1] + dy) for dx, dy in SIDES]


def picture(text):
    """The cells of a picture whose rows are separated by white space."""
    rows = reversed(text.split())
    return {(x, y) for y, row in enumerate(rows) for x, sign in enumerate(row) if sign == "#"}


def shifted(cells, dx, dy):
    return {(x + dx, y + dy) for x, y in cells}


def normal(cells):
    return frozenset(shifted(cells, -min(x for x, _ in cells), -min(y for _, y in cells)))


def symmetries(cells):
    for _ in range(4):
        cells = normal({(-y, x) for x, y in cells})
        yield cells
        yield normal({(y, x) for x, y in cells})


@cache
def polyominoes(n):
    """All fixed polyominoes of n squares, sorted."""
    if n == 1:
        return [frozenset({(0, 0)})]
    grown = {
        normal(shape | {cell})
        for shape in polyominoes(n - 1)
        for square in shape
        for cell in beside(square)
        if cell not in shape
    }
    return sorted(grown, key=sorted)


def component(cells, start):
    seen, frontier = {start}, [start]
    while frontier:
        for cell in beside(frontier.pop()):
            if cell in cells and cell not in seen:
                seen.add(cell)
                frontier.append(cell)
    return seen


def grown(n, rng, *, cycles=1.0, side=None, reach=None):
    """Random growth. A cell that closes a cycle is taken with the chance `cycles`.

    `side` confines it to a square; a small `reach` grows from the newest squares, in long arms.
    """
    order = [(0, 0) if side is None else (rng.randrange(side), rng.randrange(side))]
    cells = set(order)
    for _ in range(60 * n):
        if len(cells) == n:
            break
        recent = order[-reach:] if reach and rng.random() < 0.9 else order
        cell = rng.choice(beside(rng.choice(recent)))
        if cell in cells or (side and not (0 <= cell[0] < side and 0 <= cell[1] < side)):
            continue
        if sum(other in cells for other in beside(cell)) == 1 or rng.random() < cycles:
            cells.add(cell)
            order.append(cell)
    return cells


def tree(n, rng):
    return grown(n, rng, cycles=0)


def porous(width, height, density, rng):
    """The largest component of a random subset of a box: holes and pinches at every scale."""
    cells = {(x, y) for x in range(width) for y in range(height) if rng.random() < density}
    best = {(0, 0)}
    while len(cells) > len(best):
        part = component(cells, min(cells))
        cells -= part
        best = max(best, part, key=len)
    return best


def rectangle(width, height):
    return {(x, y) for x in range(width) for y in range(height)}


def ring(width, height):
    return {(x, y) for x in range(width) for y in (0, height - 1)} | {
        (x, y) for x in (0, width - 1) for y in range(height)
    }


def nested_rings(count, gap=1, pinched=False):
    """Rings in rings, joined by spokes. With `pinched`, each is closed only at a vertex."""
    cells = set()
    for level in range(count):
        inset, side = level * (gap + 1), 2 * (count - level) * (gap + 1) + 1
        loop = ring(side, side) - ({(side - 1, side - 1)} if pinched else set())
        cells |= shifted(loop, inset, inset)
        cells |= {(inset + step, count * (gap + 1)) for step in range(gap + 1)}
    return cells


def spiral(turns, gap=1):
    cells, (x, y) = {(0, 0)}, (0, 0)
    for leg in range(turns):
        dx, dy = SIDES[leg % 4]
        for _ in range((leg // 2 + 1) * (gap + 1)):
            x, y = x + dx, y + dy
            cells.add((x, y))
    return cells


def comb(teeth, length, gap=1):
    back = rectangle((teeth - 1) * (gap + 1) + 1, 1)
    return back | {(tooth * (gap + 1), y) for tooth in range(teeth) for y in range(length + 1)}


def scaffold(rng, side):
    """Blocks, rings and thin lines thrown together: several heavy leaves on long links."""
    cells = {(rng.randrange(side), rng.randrange(side))}
    for _ in range(rng.randint(2, 9)):
        x, y = rng.choice(sorted(cells))
        dx, dy = rng.choice(SIDES)
        for _ in range(rng.randrange(side)):
            if 0 <= x + dx < side and 0 <= y + dy < side:
                x, y = x + dx, y + dy
                cells.add((x, y))
        width, height = rng.randint(1, side // 2), rng.randint(1, side // 2)
        part = rng.choice([rectangle, rectangle, ring])(width, height)
        cells |= shifted(part, x - rng.choice([0, width - 1]), y - rng.choice([0, height - 1]))
    return cells


def assorted(seed, scale=12):
    """One shape of a kind that the seed chooses, about `scale` cells across."""
    rng = random.Random(seed)
    side = rng.randint(4, scale)
    n = rng.randint(2, side * side * 2 // 3)
    return [
        lambda: grown(n, rng),
        lambda: tree(n, rng),
        lambda: grown(n, rng, cycles=0, side=side),
        lambda: grown(n, rng, cycles=0.1, reach=2),
        lambda: grown(n, rng, cycles=0.03, side=side, reach=3),
        lambda: porous(side, rng.randint(2, scale), rng.uniform(0.55, 0.9), rng),
        lambda: scaffold(rng, side),
    ][seed % 7]()


def named():
    """The families on which planners are known to stumble, in every orientation."""
    shapes = {"one": {(0, 0)}, "two": rectangle(2, 1), "row": rectangle(9, 1)}
    shapes |= {f"ring-{w}x{h}": ring(w, h) for w, h in ((3, 3), (4, 7), (12, 12), (3, 15))}
    for gap in (1, 2):
        shapes[f"nested-{gap}"] = nested_rings(3, gap)
        shapes[f"pinched-{gap}"] = nested_rings(3, gap, pinched=True)
        shapes[f"spiral-{gap}"] = spiral(11, gap)
        shapes[f"comb-{gap}"] = comb(7, 9, gap)
    shapes["pocket"] = picture(".####  #...#  #.#.#  #.#.#  #####")
    shapes["curl"] = picture("####.  #...#  #.#.#  #.###  #....  #....")
    shapes["curl"] |= {(2, 3), (1, 0), (2, 0), (3, 0), (4, 0), (4, 1)}
    return {
        f"{name}/{index}": shape
        for name, cells in shapes.items()
        for index, shape in enumerate(sorted(set(symmetries(cells)), key=sorted))
    }


def random_pair(seed):
    rng = random.Random(seed)
    source = assorted(seed)
    return source, grown(len(source), rng, cycles=rng.choice([0.2, 1])), rng
