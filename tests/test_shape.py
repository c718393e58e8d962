"""The engine's view of a configuration, against networkx."""

import random

import networkx as nx
import oracle
import pytest
import shapes

import slidesq
from slidesq.engine.grid.containers import CellSet, Heap
from slidesq.engine.grid.shape import Shape
from slidesq.model.cells import key_of

SHAPES = [*shapes.polyominoes(7)[::5], *shapes.named().values(), *map(shapes.assorted, range(350))]


def test_inspect_agrees_with_the_definitions():
    for cells in SHAPES:
        found = slidesq.inspect(cells)
        chunks, links, edges = oracle.chunks(cells), oracle.links(cells), oracle.graph(cells)
        assert found.box == oracle.box(cells)
        assert found.holes == len(oracle.holes(cells))
        assert found.xy_monotone == oracle.is_xy_monotone(cells, found.box[:2])
        assert set(found.cut_squares) == set(nx.articulation_points(edges))
        assert sorted(sorted(part.squares) for part in found.chunks) == sorted(map(sorted, chunks))
        assert sorted(sorted(part.squares) for part in found.links) == sorted(map(sorted, links))
        assert set(found.connectors) == {
            square for chunk in chunks for square in chunk if not set(edges[square]) <= chunk
        }
        assert oracle.root(cells) in found.components[0].squares
        assert found.components[0].parent is None
        for index, part in enumerate(found.components[1:], 1):
            assert part.parent < index
            assert nx.is_connected(
                edges.subgraph({*part.squares, *found.components[part.parent].squares})
            )
        for part in found.chunks:
            assert part.fragile == bool(oracle.holes(part.squares))


def test_two_chunks_may_share_their_connector():
    found = slidesq.inspect(shapes.picture(".## ### ##."))
    assert [(part.kind, len(part.squares)) for part in found.components] == [("chunk", 4)] * 2
    assert found.connectors == ((1, 1),)


def test_inspect_needs_no_room_for_the_box():
    found = slidesq.inspect(shapes.ring(60_000, 40_000))
    assert (found.holes, len(found.chunks), found.cut_squares) == (1, 1, ())


@pytest.mark.parametrize("seed", range(28))
def test_stability_stays_right_while_squares_move(seed):
    rng, cells = random.Random(seed), shapes.assorted(seed, 9) | {(0, 0)}
    cells = shapes.component(cells, max(cells)) | {(max(cells)[0] + 1, max(cells)[1])}
    shape = Shape(slidesq.Configuration(cells).table)
    for _ in range(60):
        move = rng.choice(list(oracle.legal_moves(cells)))
        shape.shift(key_of(*move[:2]), key_of(*move[2:]))
        cells = oracle.after(cells, [move])
        cuts = {cell for cell in cells if not shape.is_stable(key_of(*cell))}
        assert cuts == set(nx.articulation_points(oracle.graph(cells)))
        enclosed = set().union(*oracle.holes(cells))
        for cell in {other for square in cells for other in shapes.beside(square)} - cells:
            assert (shape.face(key_of(*cell)) != shape.outside) == (cell in enclosed)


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
