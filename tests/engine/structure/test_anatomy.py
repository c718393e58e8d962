"""Tests of chunks, links and holes against the paper's definitions."""

from collections import Counter

import networkx as nx
import oracle
import shapes

import slidesq

SHAPES = [*shapes.polyominoes(7)[::5], *shapes.named().values(), *map(shapes.assorted, range(350))]


def test_inspect_agrees_with_the_definitions():
    seen = Counter()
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
            seen["fragile" if part.fragile else "solid"] += 1
        seen["links"] += bool(links)
        seen["connectors"] += bool(found.connectors)
        seen["monotone"] += found.xy_monotone
    assert min(seen[each] for each in ("fragile", "solid", "links", "connectors")) >= 50, seen
    assert seen["monotone"] >= 3, seen


def test_two_chunks_may_share_their_connector():
    found = slidesq.inspect(shapes.picture(".## ### ##."))
    assert [(part.kind, len(part.squares)) for part in found.components] == [("chunk", 4)] * 2
    assert found.connectors == ((1, 1),)


def test_inspect_needs_no_room_for_the_box():
    found = slidesq.inspect(shapes.ring(60_000, 40_000))
    assert (found.holes, len(found.chunks), found.cut_squares) == (1, 1, ())
