"""The matching bound for cubes, and the checker's test of its certificate."""

import random
from dataclasses import replace
from itertools import permutations, product

import cubes
import networkx as nx
import numpy as np
import pytest

from slidesq import Configuration, Document, bound, check
from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.model.cells import cell_of, moves_across
from slidesq.model.lattice import distance
from slidesq.verify.lipschitz import steep_cell


def assignment(source, target):
    """Return the cost of a cheapest matching, by networkx's network simplex."""
    graph = nx.DiGraph()
    graph.add_nodes_from([(0, cell) for cell in source], demand=-1)
    graph.add_nodes_from([(1, cell) for cell in target], demand=1)
    graph.add_weighted_edges_from(((0, a), (1, b), distance(a, b)) for a in source for b in target)
    return nx.min_cost_flow_cost(graph)


def test_the_distance_is_that_of_free_moves():
    box = set(product(range(-4, 5), repeat=3))
    edges = ((c, cubes.plus(c, s)) for c in box for s in cubes.REACH if cubes.plus(c, s) in box)
    lengths = nx.single_source_shortest_path_length(nx.Graph(edges), (0, 0, 0))
    assert lengths == {cell: distance((0, 0, 0), cell) for cell in box}
    assert lengths == {cell: moves_across(*cell) for cell in box}


def test_published_bounds(cases, data):
    rows = cases("cube-shapes.jsonl") + cases("cube-optima.jsonl")
    for row in rows:
        assert bound(row["source"], row["target"]).lower_bound["value"] == row["matching_bound"]
    assert len(rows) > 30
    ends = (np.load(data / f"samples/spoc3/ISS_{end}_Config.npy") for end in ("Initial", "Target"))
    assert bound(*ends).lower_bound["value"] == 190


def test_random_pairs_against_a_flow_solver():
    for seed in range(40):
        rng = random.Random(seed)
        size, reach = rng.choice([1, 2, 3, 17, 33, 45]), rng.choice([0, 3, 999_900])
        source = Configuration(cubes.grown(size, rng))
        target = Configuration(cubes.grown(size, rng))
        target = target.translated(*(rng.randint(-reach, reach) for _ in range(3)))
        matching, cost = cheapest_matching(source, target, True), assignment(source, target)
        assert bound(source, target).lower_bound["value"] == matching.cost == cost
        assert sum(distance(*map(cell_of, pair)) for pair in matching.pairs) == cost
        assert {cell_of(end) for _, end in matching.pairs} == set(target) - set(source)


@pytest.mark.parametrize("seed", range(6))
def test_thin_shapes_against_a_flow_solver(seed):
    """On long paths the sources displace each other so often that all prices are updated at once."""
    rng = random.Random(seed)
    line = [(x, 0, 0) for x in range(90)]
    source, target = (
        Configuration(line + [(x, 1, 0) for x in rng.sample(range(90), 20)]) for _ in range(2)
    )
    target = target.translated(seed, 2, 1)
    assert bound(source, target).lower_bound["value"] == assignment(source, target)


def test_a_potential_is_accepted_exactly_if_no_pair_is_too_steep():
    outcomes = set()
    for seed in range(300):
        rng = random.Random(seed)
        rows = [[rng.randint(-2, 2) for _ in range(4)] for _ in range(rng.randint(2, 6))]
        is_steep = any(a[3] - b[3] > distance(a[:3], b[:3]) for a, b in permutations(rows, 2))
        assert (steep_cell(rows) >= 0) == is_steep
        outcomes.add(is_steep)
    assert outcomes == {False, True}


@pytest.mark.parametrize("align", ["given", "free"])
def test_no_altered_certificate_proves_more(align):
    rng = random.Random(5)
    source, target = cubes.grown(9, rng), cubes.grown(9, rng)
    found = bound(source, target, align=align)
    higher = {**found.lower_bound, "value": found.lower_bound["value"] + 1}
    rows = [row for each in higher.get("placements", [higher]) for row in each["potential"]]
    assert len(rows) > 5
    for row, column, change in product(rows, range(4), (-1, 0, 1)):
        row[column] += change
        assert check(replace(found, lower_bound=higher), align=align).error.reason == "bad-bound"
        row[column] -= change


def test_the_bound_over_all_translations():
    for seed in range(12):
        rng = random.Random(seed)
        source, target = (Configuration(cubes.grown(9, rng)) for _ in range(2))
        least = min(
            cheapest_matching(source, target.translated(*offset)).cost
            for offset in product(range(-3, 4), repeat=3)
        )
        found = bound(source, target.translated(50, -60, 70), align="free")
        assert (found.lower_bound["value"], found.lower_bound["tight"]) == (least, True)


def test_a_potential_for_squares_holds_for_the_same_cubes():
    flat = bound([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)])
    verdict = check(flat, cubes=True)
    assert (verdict.valid, verdict.dimension, verdict.lower_bound) == (True, 3, 3)


def test_walls_need_to_be_closed_on_every_side():
    shell = cubes.shell(3)
    inside, outside = [*shell, (1, 1, 1)], [*shell, (3, 1, 1)]
    walled = bound(Document(inside, outside, fixed=shell))
    assert walled.lower_bound["walls"] and check(walled).valid
    for cell in shell:
        is_a_face = cell.count(1) == 2
        assert check(replace(walled, fixed=shell - {cell})).valid != is_a_face
