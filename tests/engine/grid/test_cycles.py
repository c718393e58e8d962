"""Tests of the cycles in splay trees against a plain permutation."""

import random

import pytest
from librt.vecs import vec
from mypy_extensions import i32

from slidesq.engine.grid.cycles import Cycles


@pytest.mark.parametrize("seed", range(6))
def test_splices_agree_with_a_permutation(seed):
    rng, count = random.Random(seed), 300
    successors = rng.sample(range(count), count) if seed % 2 else list(range(count))
    cycles = Cycles(vec[i32](successors))
    in_a_row = [(at + 1, at) for at in range(count - 1)]  # these splices make a deep tree
    together = apart = 0
    for one, other in in_a_row + [rng.sample(range(count), 2) for _ in range(200)]:
        cycles.splice(one, other)
        successors[one], successors[other] = successors[other], successors[one]
        if rng.random() < 0.2:
            start = rng.randrange(count)
            cycle, item = set(), successors[start]
            while item != start:
                cycle.add(item)
                item = successors[item]
            others = set(range(count)) - {start}
            assert {each for each in others if cycles.are_together(start, each)} == cycle
            together, apart = together + len(cycle), apart + len(others - cycle)
    assert min(together, apart) >= 1000
