"""Tests of the census against a plain search and known values, and of other results against it."""

from collections import Counter
from functools import cache

import networkx as nx
import oracle
import pytest
import shapes

import slidesq
from slidesq.engine.exact.census import Census

DIAMETERS = dict(zip(range(1, 12), (0, 1, 2, 4, 7, 11, 15, 20, 26, 33, 40), strict=True))


@cache
def distances(n):
    graph = nx.Graph()
    for shape in map(frozenset, shapes.polyominoes(n)):
        graph.add_node(shape)
        graph.add_edges_from(
            (shape, frozenset(shapes.normal(each))) for each in oracle.neighbours(shape)
        )
    return dict(nx.all_pairs_shortest_path_length(graph))


@pytest.mark.parametrize("n", range(1, 8))
def test_against_plain_search(n):
    found, known = slidesq.census(n), distances(n)
    assert Counter(dict(enumerate(found.pairs))) == Counter(
        d for row in known.values() for d in row.values()
    )
    assert (found.shapes, found.diameter) == (len(known), DIAMETERS[n])
    furthest = {
        frozenset((a, b)) for a, row in known.items() for b in row if row[b] == found.diameter
    }
    ends = [(each.source, each.target) for each in found.furthest]
    assert len(ends) == len(furthest)
    assert {
        frozenset(frozenset(shapes.normal(set(end))) for end in pair) for pair in ends
    } == furthest
    for document in found.furthest:
        assert slidesq.check(document, align="free").optimal


@pytest.mark.parametrize(("n", "total"), [(4, 672), (6, 182_270), (7, 2_985_042)])
def test_the_known_sums_of_all_distances(n, total):
    assert sum(distance * count for distance, count in enumerate(slidesq.census(n).pairs)) == total


@pytest.mark.parametrize("n", [8, 9, *(pytest.param(n, marks=pytest.mark.long) for n in (10, 11))])
def test_the_known_diameters(n):
    found = Census(n, 0)
    found.measure()
    assert (len(found.pairs) - 1, len(found.furthest)) == (DIAMETERS[n], 1)


def test_the_command(cli):
    result = cli("census --size 4 -o far.json --json")
    found = result.json
    assert result.code == 0
    assert (found["shapes"], found["diameter"], sum(found["pairs"])) == (19, 4, 19**2)
    assert cli("verify far.json --align free --json").json["optimal"]
    assert (cli("census --size 12").code, cli("census --size 0").code) == (3, 2)


@pytest.mark.parametrize(
    ("n", "part"),
    [(3, None), *(pytest.param(n, None, marks=pytest.mark.long) for n in (2, 4, 5))]
    + [pytest.param(6, part, marks=pytest.mark.long) for part in range(12)],
)
def test_bound_distance_optimum_and_planners_are_in_order(n, part):
    known = distances(n)
    assert Counter(dict(enumerate(slidesq.census(n).pairs))) == Counter(
        d for row in known.values() for d in row.values()
    )
    sources = sorted(known, key=sorted)[slice(None) if part is None else slice(part, None, 12)]
    assert sources
    for source in sources:
        for target, distance in known[source].items():
            best = slidesq.optimum(source, target, align="free")
            assert best.matching_bound <= distance == best.moves and best.proved
            for planner in ("direct", "gather-compact", "boundary-walk"):
                assert distance <= len(
                    slidesq.plan(source, target, planner=planner, align="free").moves
                )
