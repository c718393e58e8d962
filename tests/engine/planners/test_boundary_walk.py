"""The baseline planner, tested on the same shapes as the other planners."""

import oracle
import pytest
import shapes
from shapes import random_pair

import slidesq


def walked(source, target=None, **options):
    return slidesq.plan(source, target, planner="boundary-walk", **options)


def assert_canonical(cells):
    """Check both canonical shapes, and return whether the rectangle was built in place."""
    plan, n = walked(cells), len(cells)
    west, south, width, height = plan.source.box
    assert set(plan.target) == {(west + at % width, south + at // width) for at in range(n)}
    strip = walked(cells, canonical="strip").target
    assert strip.box.height == 1 and (height == 1 or strip.box[:2] == max(cells))
    return slidesq.check(plan).in_place


@pytest.mark.parametrize(
    "n", [*range(1, 9), *(pytest.param(n, marks=pytest.mark.long) for n in (9, 10, 11))]
)
def test_every_polyomino(n):
    assert set(map(assert_canonical, shapes.polyominoes(n))) == {True}


def test_hard_families_and_random_shapes():
    everything = [*shapes.named().values(), *(shapes.assorted(seed, 14) for seed in range(700))]
    assert [sorted(cells) for cells in everything if not assert_canonical(cells)] == []


@pytest.mark.parametrize("canonical", ["rectangle", "strip"])
def test_pairs(canonical):
    pairs = [pair for pair in map(random_pair, range(40)) if len(pair[0]) > 1]
    assert len(pairs) >= 35
    for source, target, _ in pairs:
        assert oracle.after(source, walked(source, target, canonical=canonical).moves) == target
