"""Simulation, against networkx and the checker."""

import copy
import pickle
import random

import networkx as nx
import numpy as np
import oracle
import pytest
import shapes

import slidesq
from slidesq import Configuration, ImpossibleError, InputError, Simulation


@pytest.mark.parametrize("seed", range(40))
def test_a_walk_with_undoing_agrees_with_the_definitions(seed):
    rng = random.Random(seed)
    cells = [shapes.ring(6, 5), shapes.nested_rings(2), shapes.porous(7, 7, 0.7, rng)][seed % 3]
    sim, history = Simulation(cells), [set(cells)]
    for _ in range(60):
        now = history[-1]
        assert sim.legal_moves() == sorted(oracle.legal_moves(now))
        cuts = set(nx.articulation_points(oracle.graph(now)))
        assert {cell for cell in now if not sim.is_stable(cell)} == cuts
        if len(history) > 1 and rng.random() < 0.35:
            undone = sim.undo()
            assert oracle.after(history[-2], [undone]) == history.pop()
        else:
            move = rng.choice(sim.legal_moves())
            assert move in sim.moves_from(move[:2])
            sim.move(move)
            history.append(oracle.after(now, [move]))
        assert set(sim.configuration) == history[-1]
    document = sim.document()
    assert slidesq.check(document, reference=True).moves == len(history) - 1
    assert [set(slidesq.state_after(document, k)) for k in range(len(history))] == history


@pytest.mark.parametrize("n", range(1, 6))
def test_every_refusal_has_the_checkers_reason_and_changes_nothing(n):
    for cells in shapes.polyominoes(n):
        sim = Simulation(cells)
        for a in [*cells, (-1, 0)]:
            for b in [(a[0] + dx, a[1] + dy) for dx, dy in (*shapes.AROUND, (0, 0), (2, 0))]:
                error = slidesq.check([(*a, *b)], source=cells, reference=True).error
                assert sim.can_move(a, b) == (error is None)
                if error:
                    with pytest.raises(ImpossibleError) as raised:
                        sim.move(a, b)
                    assert raised.value.reason == error.reason and error.message in str(
                        raised.value
                    )
        assert set(sim.configuration) == set(cells) and len(sim.moves) == 0


def test_forms_of_a_move_and_bad_ones():
    sim = Simulation([(0, 0), (1, 0)])
    for move in ([(1, 0), (0, 1)], [(1, 0, 0, 1)], [1, 0, 0, 1], [np.array([1, 0, 0, 1])]):
        sim.move(*move)
        assert (0, 1) in sim and (1, 0) not in sim and sim.undo() == (1, 0, 0, 1)
    for move in ([], [3], [(1, 0)], [(1, 0), (0.5, 1)], ["ab", "cd"], [(1, 0), (2**64, 1)]):
        with pytest.raises(InputError):
            sim.move(*move)
    with pytest.raises(ImpossibleError, match="undo"):
        sim.undo()
    assert sim.moves_from((5, 5)) == [] and not sim.is_stable((5, 5)) and len(sim) == 2


def test_no_move_is_offered_beyond_the_largest_coordinate():
    sim = Simulation([(10**9, 0), (10**9, 1)])
    assert [move[2] for move in sim.legal_moves()] == [10**9 - 1] * 2


def test_copies_are_independent():
    sim = Simulation([(0, 0), (1, 0)])
    sim.move((1, 0), (0, 1))
    for twin in (copy.copy(sim), copy.deepcopy(sim), pickle.loads(pickle.dumps(sim))):
        assert twin.document() == sim.document() and twin.undo() == (1, 0, 0, 1)
    assert sim.configuration == Configuration([(0, 0), (0, 1)])
