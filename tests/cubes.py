"""The rules for cubes, from the definitions, and shapes to try them on. No code is shared with slidesq.

A cube's move is a square's move in a coordinate plane, so the rules for squares in `oracle` are applied
to slices of the shape.
"""

import random
from functools import cache
from itertools import combinations, product

import networkx as nx
import oracle

FACES = [step for step in product((-1, 0, 1), repeat=3) if sum(map(abs, step)) == 1]
REACH = [step for step in product((-1, 0, 1), repeat=3) if sum(map(abs, step)) in (1, 2)]


def plus(cell, step):
    return cell[0] + step[0], cell[1] + step[1], cell[2] + step[2]


def graph(cells):
    result = nx.Graph()
    result.add_nodes_from(cells)
    result.add_edges_from((c, plus(c, s)) for c in cells for s in FACES if plus(c, s) in cells)
    return result


def supported_moves(cells, mover):
    """Return the moves of one cube that have room and support, in sorted order."""
    found, near = set(), [plus(mover, step) for step in REACH if plus(mover, step) in cells]
    for axis in range(3):
        flat = {cell[:axis] + cell[axis + 1 :] for cell in near if cell[axis] == mover[axis]}
        for move in oracle.supported_moves(flat, [mover[:axis] + mover[axis + 1 :]]):
            found.add((*mover, *move[2 : 2 + axis], mover[axis], *move[2 + axis :]))
    return sorted(found)


def legal_moves(cells):
    stable = sorted(set(cells) - set(nx.articulation_points(graph(cells))))
    return [move for mover in stable for move in supported_moves(cells, mover)]


def after(cells, step):
    return frozenset(cells) - {move[:3] for move in step} | {move[3:] for move in step}


def random_walk(cells, count, rng, fixed=()):
    moves = []
    for _ in range(count):
        if choices := [move for move in legal_moves(cells) if move[:3] not in fixed]:
            moves.append(rng.choice(choices))
            cells = after(cells, moves[-1:])
    return moves


def origin(cells):
    return tuple(map(min, zip(*cells, strict=True)))


def placed(cells):
    x, y, z = origin(cells)
    return frozenset((a - x, b - y, c - z) for a, b, c in cells)


@cache
def polycubes(size):
    """Return every polycube of this size up to translation."""
    if size == 1:
        return [frozenset([(0, 0, 0)])]
    grown = (
        placed(shape | {plus(cell, step)})
        for shape in polycubes(size - 1)
        for cell, step in product(shape, FACES)
        if plus(cell, step) not in shape
    )
    return sorted(set(grown), key=sorted)


def grown(size, rng):
    cells = {(0, 0, 0)}
    while len(cells) < size:
        cells.add(plus(rng.choice(sorted(cells)), rng.choice(FACES)))
    return frozenset(cells)


def eroded(sides, size, rng):
    """Remove random cubes from a full box, keeping the rest connected. Such shapes have many cycles."""
    cells = set(product(*map(range, sides)))
    while len(cells) > size:
        cells.remove(rng.choice(sorted(cells - set(nx.articulation_points(graph(cells))))))
    return frozenset(cells)


def shell(side):
    return frozenset(c for c in product(range(side), repeat=3) if {0, side - 1} & set(c))


@cache
def _moves_of(shape):
    return legal_moves(shape)


def neighbours(state):
    """Yield the states that one move reaches."""
    corner = origin(state)
    for move in _moves_of(placed(state)):
        yield state - {plus(move[:3], corner)} | {plus(move[3:], corner)}


def depths(source, most, fixed=frozenset(), boxes=None):
    """Return the fewest moves to each configuration within `most` moves, by breadth-first search.

    With `boxes`, which is a set of cells, at most one cube may be outside it.
    """
    found, queue = {frozenset(source): 0}, [frozenset(source)]
    for state in queue:
        if found[state] < most:
            for onward in neighbours(state):
                is_allowed = onward >= fixed and (boxes is None or len(onward - boxes) <= 1)
                if onward not in found and is_allowed:
                    found[onward] = found[state] + 1
                    queue.append(onward)
    return found


def box_cells(cells):
    return frozenset(product(*(range(min(at), max(at) + 1) for at in zip(*cells, strict=True))))


def free_moves(one, other):
    """Return the fewest moves between two cells for a cube that needs no support."""
    gaps = [abs(p - q) for p, q in zip(one, other, strict=True)]
    return max(*gaps, (sum(gaps) + 1) // 2)


def film(move, backbone):
    """List a cube's position in 48 frames, in 96ths of a cell. Any overlap lasts at least 4 frames."""
    a, b = move[:3], move[3:]
    middles = {plus(a, step) for step in FACES} & {plus(b, step) for step in FACES}
    legs = [(a, b, 2, 0)] * 48
    for middle in middles - backbone:
        legs = [(a, middle, 4, 0)] * 24 + [(middle, b, 4, 24)] * 24
    return [
        [96 * p + (q - p) * speed * (frame - since) for p, q in zip(start, end, strict=True)]
        for frame, (start, end, speed, since) in enumerate(legs)
    ]


def step_fault(cells, step):
    """Return the number of the first rule of docs/steps.md that a step breaks, or None."""
    backbone = frozenset(cells) - {move[:3] for move in step}
    if len(backbone) + len(step) != len(cells):
        return 1
    if any(move not in supported_moves(backbone, move[:3]) for move in step):
        return 1
    for one, other in combinations([film(move, backbone) for move in step], 2):
        for p, q in zip(one, other, strict=True):
            if abs(p[0] - q[0]) < 96 and abs(p[1] - q[1]) < 96 and abs(p[2] - q[2]) < 96:
                return 2
    return None if nx.is_connected(graph(backbone)) else 3


def random_step(cells, rng):
    """Return a step of nearby cubes. One time in three, its last move may be illegal."""
    step, centre, is_legal = [], rng.choice(sorted(cells)), rng.random() < 2 / 3
    movers = sorted(cells, key=lambda c: sum(abs(p - q) for p, q in zip(c, centre, strict=True)))
    for mover in movers[: rng.randint(2, 10)]:
        choices = supported_moves(cells - {move[:3] for move in step}, mover)
        rng.shuffle(choices)
        for move in choices[:3]:
            if step_fault(cells, [*step, move]) is None:
                step.append(move)
                break
            if not is_legal and step:
                return [*step, move]
    return step


@cache
def random_schedule(seed):
    """Return a shape, its moves, their steps, and the rule that the last step breaks, or None."""
    rng, moves, steps, rule = random.Random(seed), [], [], None
    shape = state = eroded((3, 3, 3), 16, rng) if seed % 2 else grown(16, rng)
    while len(steps) < 3 and rule is None and (step := random_step(state, rng)):
        moves, steps, rule = moves + step, [*steps, len(step)], step_fault(state, step)
        state = after(state, step)
    return shape, moves, steps, rule
