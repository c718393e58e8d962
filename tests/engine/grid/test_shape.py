"""Tests of the changing shape against networkx, and of the containers against Python's own."""

import random
from collections import Counter

import networkx as nx
import oracle
import shapes

import slidesq
from slidesq.engine.grid.containers import CellSet, Heap
from slidesq.engine.grid.shape import Shape
from slidesq.model.cells import key_of


def test_stability_and_faces_stay_right_while_squares_move():
    seen = sum(map(check_random_moves, range(28)), Counter())
    assert min(seen["cut squares"], seen["holes"], seen["closed a hole"]) >= 50, seen


def check_random_moves(seed):
    """Compare cut squares and faces after each move. Return how many states had each feature."""
    seen, holes = Counter(), None
    rng, cells = random.Random(seed), shapes.assorted(seed, 9) | {(0, 0)}
    cells = shapes.component(cells, max(cells)) | {(max(cells)[0] + 1, max(cells)[1])}
    shape = Shape(slidesq.Configuration(cells).table)
    for _ in range(60):
        move = rng.choice(list(oracle.legal_moves(cells)))
        shape.shift(key_of(*move[:2]), key_of(*move[2:]))
        cells = oracle.after(cells, [move])
        cuts = {cell for cell in cells if not shape.is_stable(key_of(*cell))}
        assert cuts == set(nx.articulation_points(oracle.graph(cells)))
        before, holes = holes, oracle.holes(cells)
        enclosed = set().union(*holes)
        for cell in {other for square in cells for other in shapes.beside(square)} - cells:
            assert (shape.face(key_of(*cell)) != shape.outside) == (cell in enclosed)
        seen["cut squares"] += bool(cuts)
        seen["holes"] += bool(holes)
        seen["closed a hole"] += before is not None and len(holes) > len(before)
    return seen


def test_containers_behave_as_their_builtin_counterparts():
    rng, heap, cells = random.Random(1), Heap(), CellSet()
    pairs = [(rng.randint(-9, 9), rng.randint(0, 999)) for _ in range(500)]
    for pair in pairs:
        heap.push(*pair)
    assert [(heap.least(), heap.pop()) for _ in pairs] == sorted(pairs)
    for _ in range(2):
        keys = [key_of(rng.randint(-300, 300), rng.randint(-9, 9) * 2**20) for _ in range(3000)]
        assert [key for key in keys if cells.add(key)] == list(dict.fromkeys(keys))
        cells.clear()
