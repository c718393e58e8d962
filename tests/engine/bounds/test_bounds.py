"""Tests of the matching bound against networkx, and tests that forged certificates are rejected."""

import copy
import itertools
import random
from dataclasses import replace

import networkx as nx
import pytest
import shapes
from hypothesis import example, given
from hypothesis import strategies as st

import slidesq
from slidesq import Configuration, Document
from slidesq.engine.bounds import translations
from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.model.cells import cell_of
from slidesq.verify.lipschitz import steep_cell


def king(a, b):
    return max(abs(a[0] - b[0]), abs(a[1] - b[1]))


def plain_matching(source, target):
    """Return the cost of a cheapest matching of all cells, shared ones too, by network simplex."""
    graph = nx.DiGraph()
    graph.add_nodes_from((("from", a) for a in source), demand=-1)
    graph.add_nodes_from((("to", b) for b in target), demand=1)
    graph.add_weighted_edges_from(
        (("from", a), ("to", b), king(a, b)) for a in source for b in target
    )
    return nx.min_cost_flow_cost(graph)


def pair(seed, most=25, spread=4):
    rng = random.Random(seed)
    source = shapes.grown(rng.randint(1, most), rng, cycles=0.3, reach=2)
    target = shapes.grown(len(source), rng)
    return source, shapes.shifted(
        target, rng.randint(-spread, spread), rng.randint(-spread, spread)
    )


def value(*ends, **options):
    return slidesq.bound(*ends, **options).lower_bound["value"]


@pytest.mark.parametrize("spread", [2, 40, 10**8])
def test_the_bound_is_the_cheapest_matching(spread):
    with_a_choice = 0
    for seed in range(50):
        source, target = pair(seed, spread=spread)
        matching = cheapest_matching(Configuration(source), Configuration(target), paired=True)
        assert value(source, target) == matching.cost == plain_matching(source, target)
        pairs = [(cell_of(a), cell_of(b)) for a, b in matching.pairs]
        assert sum(king(*cells) for cells in pairs) == matching.cost
        assert {b for _, b in pairs} == target - source
        with_a_choice += len(pairs) > 1
    assert with_a_choice >= 40


def test_a_convex_transition_counts_once():
    assert value([(0, 0), (1, 0)], [(0, 0), (0, 1)]) == 1


def test_thin_shapes_in_large_boxes():
    assert value(shapes.rectangle(2000, 1), shapes.rectangle(1, 2000)) == 2000 * 1999 // 2
    source, target = shapes.ring(200, 120), shapes.shifted(shapes.ring(80, 240), 9, -40)
    matching = cheapest_matching(Configuration(source), Configuration(target), paired=True)
    assert value(source, target) == sum(king(cell_of(a), cell_of(b)) for a, b in matching.pairs)


@pytest.mark.parametrize("seed", range(25))
def test_the_free_bound_is_the_least_over_translations(seed):
    source, target = (Configuration(cells) for cells in pair(seed, most=12))
    origins = itertools.product(range(-14, 9), repeat=2)
    least = min(cheapest_matching(source, target.placed_at(*at)).cost for at in origins)
    document = slidesq.bound(source, target, align="free")
    assert document.lower_bound["value"] == least == value(source, document.target)
    assert slidesq.check(replace(document, target=target)).lower_bound == least
    forged = replace(document, lower_bound=document.lower_bound | {"value": least + 1})
    assert slidesq.check(forged).error.reason == "bad-bound"


def test_a_free_bound_that_stops_early_is_still_proved(monkeypatch):
    source = shapes.spiral(9)
    target = sorted(shapes.comb(30, 1))[: len(source)]
    full = slidesq.bound(source, target, align="free").lower_bound
    monkeypatch.setattr(translations, "_MOST_ORIGINS", 3)
    early = slidesq.bound(source, target, align="free").lower_bound
    assert full["tight"] and not early["tight"] and early["value"] < full["value"]


@given(st.lists(st.tuples(*[st.integers(-5, 5)] * 3), max_size=7))
@example([(0, 0, 2), (1, 1, 0)])
@example([(0, 0, 1), (1, 1, 0)])
def test_the_sweep_finds_exactly_the_steep_potentials(rows):
    is_steep = any(a[2] - b[2] > king(a, b) for a in rows for b in rows)
    assert (steep_cell(rows) >= 0) == is_steep


@given(st.integers(0, 500), st.data())
def test_no_change_to_a_certificate_proves_more_than_the_matching(seed, data):
    document = slidesq.bound(*pair(seed, most=8))
    forged = copy.deepcopy(document.lower_bound)
    forged["value"] += 1
    for row in forged["potential"]:
        row[2] += data.draw(st.integers(-1, 1))
    assert slidesq.check(replace(document, lower_bound=forged)).error.reason == "bad-bound"


ROW, BENT = [(0, 0), (1, 0), (2, 0)], [(0, 0), (1, 0), (0, 1)]


@pytest.mark.parametrize(
    "bound",
    [
        {"value": 1},
        {"value": 3, "potential": [[2, 0, 3], [0, 1, 0]]},
        {"value": 2, "potential": [[2, 0, 2]]},
        {"value": 2, "potential": [[2, 0, 2.0], [0, 1, 0]]},
        {"value": 1, "potential": [[2, 0, True], [0, 1, 0]]},
        {"value": 3, "potential": [[2, 0, 2], [0, 1, 0], [2, 0, 3]]},
        {"value": 3, "potential": [[2, 0, 2**64], [0, 1, 0]]},
        {"value": 2, "potential": [[2, 0, 2], [0, 1, 0]], "align": "free"},
        {"value": 2, "potential": [[2, 0, 2], [0, 1, 0]], "align": "sideways"},
        {"value": 10**30, "align": "free"},
        {"value": 10**9, "align": "free"},
        {"value": 2, "align": "free", "placements": [{"origin": [10**12, 0], "potential": []}]},
        {"value": 2, "align": "free", "placements": 7},
    ],
)
def test_forgeries(bound):
    verdict = slidesq.check(Document(ROW, BENT, [(2, 0, 1, 1), (1, 1, 0, 1)], lower_bound=bound))
    assert (verdict.error.reason, verdict.optimal, verdict.lower_bound) == (
        "bad-bound",
        False,
        None,
    )


def test_optimal_is_said_only_of_a_gap_of_zero():
    direct = [(2, 0, 1, 1), (1, 1, 0, 1)]
    for moves, gap in ((direct, 0), ([direct[0], (1, 1, 2, 0), *direct], 2)):
        verdict = slidesq.check(slidesq.bound(Document(ROW, BENT, moves, meta={"optimal": True})))
        assert (verdict.lower_bound, verdict.gap, verdict.optimal) == (2, gap, gap == 0)
    assert not slidesq.check(slidesq.bound(ROW, BENT)).optimal


def test_a_placed_bound_says_nothing_of_a_free_target():
    moves = [(2, 0, 1, 1), (1, 1, 0, 1)]
    verdict = slidesq.check(slidesq.bound(Document(ROW, BENT, moves)), align="free")
    assert verdict.error.reason == "bad-bound"


def test_the_recorded_bounds_of_the_sample_pairs(cases):
    rows = cases("optima.jsonl")
    assert len(rows) >= 60
    for row in rows:
        assert value(row["source"], row["target"]) == row["matching_bound"]
