"""The families of instances."""

import json
from collections import Counter

import networkx as nx
import oracle
import pytest
import shapes

import slidesq
from slidesq import InputError, generate


@pytest.mark.parametrize("density", [5, 50, 85, 100])
def test_random_grids(density):
    made = generate("random", size=20, density=density, seed=3, pair=True)
    assert len(made.source) == 4 * density and set(made.source) <= shapes.rectangle(20, 20)
    assert generate(**made.meta["generate"]) == made
    assert (made.source == made.target) == (density == 100)


def test_every_stable_square_is_equally_likely_to_go():
    """Compare two removals from a 3 × 3 grid with the exact distribution."""
    expected = Counter()
    for first in shapes.rectangle(3, 3):
        rest = shapes.rectangle(3, 3) - {first}
        stable = rest - set(nx.articulation_points(oracle.graph(rest)))
        expected.update({frozenset(rest - {second}): 4000 / 9 / len(stable) for second in stable})
    drawn = Counter(
        frozenset(generate("random", size=3, density=78, seed=seed).source) for seed in range(4000)
    )
    assert drawn.keys() == expected.keys()
    assert sum((drawn[key] - mean) ** 2 / mean for key, mean in expected.items()) < 2 * len(
        expected
    )


def test_trees():
    for seed in range(10):
        made = generate("tree", size=150, seed=seed, pair=True)
        assert all(
            len(end) == 150 and nx.is_tree(end.to_networkx()) for end in (made.source, made.target)
        )


def test_the_spiral_is_the_papers(data):
    assert generate("spiral").source == slidesq.read(data / "instances" / "spiral.json").source


def test_spirals_are_paths_that_fill_their_box():
    for size in range(2, 20):
        shape = generate("spiral", size=size).source
        assert (
            shape.box == (0, 0, size, size) and max(dict(shape.to_networkx().degree).values()) <= 2
        )


def test_lintel_and_pillar():
    made = generate("lintel", size=12)
    assert set(made.source) == {(x, 11) for x in range(12)} | {(0, y) for y in range(11)} | {
        (1, 10)
    }
    assert set(made.target) == {(11 - x, y) for x, y in made.source}
    for size in (18, 36):
        pair = generate("lintel", size=size)
        bound = slidesq.bound(pair, align="free").lower_bound["value"]
        assert bound >= 0.04 * 4 * size * len(pair.source)


def test_row_and_column():
    made = generate("row", size=4, pair=True)
    assert (set(made.source), set(made.target)) == (shapes.rectangle(4, 1), shapes.rectangle(1, 4))
    assert generate("column", size=4).source == made.target


@pytest.mark.parametrize("size", range(1, 9))
def test_polyominoes_against_another_enumeration(size):
    listed = [sorted(each.source) for each in generate("polyominoes", size=size)]
    assert listed and sorted(listed) == list(map(sorted, shapes.polyominoes(size)))


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("random", {}),
        ("random", {"size": 0}),
        ("random", {"size": 10**6}),
        ("random", {"size": 5, "density": float("nan")}),
        ("random", {"size": 5, "density": 101}),
        ("row", {"size": 3, "seed": 1}),
        ("lintel", {"size": 8}),
        ("polyominoes", {"size": 40}),
        ("formula", {"variables": 9, "clauses": 2}),
        ("formula", {"variables": 2, "clauses": 99}),
        ("blob", {}),
    ],
)
def test_bad_options(family, options):
    with pytest.raises(InputError):
        generate(family, **options)


def test_the_command_records_how(cli):
    record = json.loads(cli("generate tree --size 9 --seed 4").out)["meta"]["generate"]
    assert record == {"family": "tree", "size": 9, "seed": 4, "pair": False}
    assert len(cli("generate polyominoes --size 4").out.splitlines()) == 19
