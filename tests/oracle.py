"""The paper's definitions, implemented with networkx. No code is shared with the package."""

from functools import cache
from itertools import combinations

import networkx as nx
from shapes import AROUND, beside


def graph(cells):
    result = nx.Graph()
    result.add_nodes_from(cells)
    result.add_edges_from(
        (cell, other) for cell in cells for other in beside(cell) if other in cells
    )
    return result


def box(cells):
    xs, ys = [x for x, _ in cells], [y for _, y in cells]
    return min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1


def holes(cells):
    west, south, width, height = box(cells)
    xs, ys = range(west - 1, west + width + 1), range(south - 1, south + height + 1)
    empty = {(x, y) for x in xs for y in ys} - set(cells)
    space = nx.Graph()
    space.add_nodes_from(empty)
    space.add_edges_from(
        ((x, y), (x + dx, y + dy))
        for x, y in empty
        for dx, dy in AROUND[:4]
        if (x + dx, y + dy) in empty
    )
    return [part for part in nx.connected_components(space) if (west - 1, south - 1) not in part]


def chunks(cells):
    """List the chunks. With the holes filled, a maximal cycle and its inside form a 2-connected block."""
    cells = set(cells)
    edges = graph(cells)
    blocks = nx.biconnected_components(graph(cells.union(*holes(cells))))
    cores = [block & cells for block in blocks if len(block) > 2]
    return [
        frozenset(core | {leaf for s in core for leaf in edges[s] if edges.degree[leaf] == 1})
        for core in cores
    ]


def links(cells):
    rest = set(cells).difference(*chunks(cells))
    return [frozenset(part) for part in nx.connected_components(graph(rest))]


def root(cells):
    return min(cells, key=lambda cell: cell[::-1])


def outer_branches(cells):
    """Yield each cut square on the boundary, with each part that it separates from the root."""
    cells = set(cells)
    filled = graph(cells.union(*holes(cells)))
    for square in nx.articulation_points(filled):
        for part in nx.connected_components(filled.subgraph(set(filled) - {square})):
            if root(cells) not in part:
                yield square, part & cells


def is_xy_monotone(cells, origin):
    return origin in cells and all(
        (x == origin[0] or (x - 1, y) in cells) and (y == origin[1] or (x, y - 1) in cells)
        for x, y in cells
    )


def after(cells, moves):
    cells = set(cells)
    for x1, y1, x2, y2 in moves:
        cells.remove((x1, y1))
        cells.add((x2, y2))
    return cells


def legal_moves(cells):
    """Yield every legal move, straight from the model's definition."""
    return supported_moves(cells, sorted(set(cells) - set(nx.articulation_points(graph(cells)))))


def supported_moves(cells, movers):
    for x, y in movers:
        for dx, dy in AROUND:
            if (x + dx, y + dy) in cells:
                continue
            if dx and dy:
                supported = ((x + dx, y) in cells) != ((x, y + dy) in cells)
            else:
                supported = any(
                    (x + s * dy, y + s * dx) in cells
                    and (x + dx + s * dy, y + dy + s * dx) in cells
                    for s in (1, -1)
                )
            if supported:
                yield x, y, x + dx, y + dy


def random_walk(cells, steps, rng, fixed=()):
    cells, moves = set(cells), []
    for _ in range(steps):
        if not (choices := [move for move in legal_moves(cells) if move[:2] not in fixed]):
            break
        moves.append(rng.choice(choices))
        cells = after(cells, moves[-1:])
    return moves


@cache
def _moves_of(shape):
    return list(legal_moves(shape))


def neighbours(state):
    """Yield the states that one move reaches."""
    west, south = box(state)[:2]
    for x1, y1, x2, y2 in _moves_of(frozenset((x - west, y - south) for x, y in state)):
        yield state - {(x1 + west, y1 + south)} | {(x2 + west, y2 + south)}


def is_in_place(state, boxes):
    inside = (any(x <= a < x + w and y <= b < y + h for x, y, w, h in boxes) for a, b in state)
    return sum(inside) >= len(state) - 1


def distance(source, target, in_place=False, fixed=frozenset()):
    """Return the fewest moves by breadth-first search, or None if there is no plan."""
    source, target = frozenset(source), frozenset(target)
    boxes, depths, queue = (box(source), box(target)), {source: 0}, [source]
    for state in queue:
        if state == target:
            return depths[state]
        for onward in neighbours(state):
            is_allowed = onward >= fixed and (not in_place or is_in_place(onward, boxes))
            if onward not in depths and is_allowed:
                depths[onward] = depths[state] + 1
                queue.append(onward)
    return None


def kings_moves(one, other):
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]))


def potential_bound(state, goal, potentials, distance=kings_moves):
    """Return the estimate H of docs/proofs.md."""

    def total(cells, values):
        listed = list(zip(sorted(goal), values, strict=True))
        return sum(min(v + distance(cell, other) for other, v in listed) for cell in cells)

    state, ends = set(state), set(goal)
    return max([0, *(total(state - ends, v) - total(ends - state, v) for v in potentials)])


def film(move, middle):
    """List a square's position in 48 frames, in 96ths of a cell. Any overlap lasts at least 4 frames."""
    a, b = move[:2], move[2:]
    legs = (
        [(a, b, 2, 0)] * 48
        if middle is None
        else [(a, middle, 4, 0)] * 24 + [(middle, b, 4, 24)] * 24
    )
    return [
        tuple(96 * p + (q - p) * speed * (frame - since) for p, q in zip(start, end, strict=True))
        for frame, (start, end, speed, since) in enumerate(legs)
    ]


def overlap(one, other):
    return any(abs(p[0] - q[0]) < 96 > abs(p[1] - q[1]) for p, q in zip(one, other, strict=True))


def step_fault(cells, step, fixed=()):
    """Return the number of the first rule of docs/steps.md that a step breaks, or None."""
    starts = [move[:2] for move in step]
    backbone, films = set(cells) - set(starts), []
    if len(backbone) + len(step) != len(cells) or set(starts) & set(fixed):
        return 1
    for move in step:
        if move not in supported_moves(backbone, [move[:2]]):
            return 1
        middles = {(move[0], move[3]), (move[2], move[1])} - backbone - {move[:2], move[2:]}
        films.append(film(move, min(middles, default=None)))
    if any(overlap(*pair) for pair in combinations(films, 2)):
        return 2
    return None if nx.is_connected(graph(backbone)) else 3


def after_step(cells, step):
    return set(cells) - {move[:2] for move in step} | {move[2:] for move in step}


def random_step(cells, rng, is_legal=True):
    """Return a step of nearby squares. Unless `is_legal`, it may have one move that does not fit."""
    step, (x, y) = [], rng.choice(sorted(cells))
    movers = sorted(cells, key=lambda cell: abs(cell[0] - x) + abs(cell[1] - y) + 3 * rng.random())
    for mover in movers[: rng.randint(2, 14)]:
        backbone = set(cells) - {move[:2] for move in step} - {mover}
        choices = list(supported_moves(backbone, [mover]))
        rng.shuffle(choices)
        choices.sort(key=lambda move: move[2:] not in cells)  # chains first
        fitting = [move for move in choices if step_fault(cells, [*step, move]) is None]
        if not is_legal and len(fitting) < len(choices) and rng.random() < 0.3:
            step.append(next(move for move in choices if move not in fitting))
            break
        step += fitting[:1]
    rng.shuffle(step)
    return step


def random_steps(cells, count, rng, is_legal=True):
    """Return moves and the size of each step. Unless `is_legal`, the last step may be illegal."""
    steps = []
    for left in reversed(range(count)):
        steps.append(random_step(cells, rng, is_legal or left > 0))
        cells = after_step(cells, steps[-1])
    return [move for step in steps for move in step], [len(step) for step in steps if step]
