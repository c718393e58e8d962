"""The commands on cubes: those that work on them, and those that refuse them by name."""

import pickle
import random
from dataclasses import replace
from itertools import product

import cubes
import networkx as nx
import pytest
from conftest import ROOT

import slidesq
from slidesq import Configuration, Document, ImpossibleError, InputError, InputWarning, Simulation
from slidesq.support.serialise import serialised

ROW = [(0, 0, 0), (1, 0, 0), (2, 0, 0)]
MOVE = (2, 0, 0, 1, 0, 1)
END = [(0, 0, 0), (1, 0, 0), (1, 0, 1)]


def cavities(shape):
    corner = cubes.plus(cubes.origin(shape), (-1, -1, -1))
    beyond = cubes.plus(tuple(map(max, zip(*shape, strict=True))), (1, 1, 1))
    empty = cubes.box_cells([corner, beyond]) - shape
    return nx.number_connected_components(cubes.graph(empty)) - 1


def test_inspect_against_networkx():
    rng, counts = random.Random(0), set()
    shapes = [cubes.eroded((5, 5, 4), size, rng) for size in range(50, 100, 5)]
    for shape in [*shapes, cubes.shell(3), cubes.shell(5) | {(2, 2, 1), (2, 2, 2)}, {(1, 2, 3)}]:
        found = slidesq.inspect(shape)
        assert list(found.cut_squares) == sorted(nx.articulation_points(cubes.graph(shape)))
        assert (found.squares, found.cavities) == (len(shape), cavities(shape))
        assert found.box.origin == cubes.origin(shape)
        counts.add(found.cavities)
    assert {0, 1, 2} <= counts


def test_a_simulation_allows_exactly_the_legal_moves():
    for seed in range(12):
        rng = random.Random(seed)
        shape = cubes.eroded((4, 3, 3), 14 + seed, rng)
        shape = state = frozenset(cubes.plus(cell, (-2, -1, -3)) for cell in shape)
        fixed = rng.sample(sorted(shape), seed % 3)
        sim = Simulation(Document(shape, fixed=fixed))
        for _ in range(12):
            legal = [move for move in cubes.legal_moves(state) if move[:3] not in fixed]
            assert sim.legal_moves() == legal
            cut = set(nx.articulation_points(cubes.graph(state)))
            assert {cell for cell in state if not sim.is_stable(cell)} == cut
            a = rng.choice(sorted(state))
            for step in product((-1, 0, 1), repeat=3):
                move = (*a, *cubes.plus(a, step))
                assert sim.can_move(move) == (move in legal)
            if move not in legal:
                with pytest.raises(ImpossibleError) as refusal:
                    sim.move(move)
                verdict = slidesq.check(Document(state, moves=[move], fixed=fixed))
                assert refusal.value.reason == verdict.error.reason
            sim.move(move := rng.choice(legal))
            if rng.random() < 0.3:
                assert sim.undo() == move
            else:
                state = cubes.after(state, [move])
        assert set(slidesq.state_after(sim)) == set(pickle.loads(pickle.dumps(sim)).configuration)
        assert set(sim.document().target) == state


def test_a_simulation_keeps_to_its_dimension_and_its_limit():
    with pytest.raises(InputError, match=r"expected a cell \(x, y, z\)"):
        Simulation(ROW).move(2, 0, 1, 1)
    with pytest.raises(InputError, match=r"expected a cell \(x, y\)"):
        Simulation([(0, 0), (1, 0)]).move(MOVE)
    sim = Simulation([(0, 0), (1, 0), (2, 0)], END, cubes=True)
    sim.move((2, 0, 0), (1, 0, 1))
    assert sim.is_at_target and "3 cubes" in repr(sim)
    edge = Simulation(Configuration(ROW).translated(0, 0, 1_000_000))
    assert len(edge.legal_moves()) == 6


def test_a_flat_input_joins_one_of_cubes():
    flat = [(0, 0), (1, 0), (2, 0)]
    with pytest.warns(InputWarning, match="read as cubes with z = 0"):
        assert slidesq.check([MOVE], source=flat, target=END).dimension == 3
    with pytest.warns(InputWarning, match="read as cubes with z = 0"):
        assert slidesq.optimum(END, flat).moves == 1
    high = Configuration(ROW).translated(0, 0, 7)
    assert list(slidesq.state_after([(2, 0, 1, 1)], source=high))[-1] == (1, 1, 7)
    with pytest.raises(InputError, match="a move needs six numbers"):
        slidesq.check([(1, 0, 0, 1)], source=END)


def test_fixed_cubes_line_up_a_target_and_complete_it():
    start = Document(ROW, fixed=ROW[:2])
    far = Document(Configuration(END).translated(5, 6, 7), fixed=[(5, 6, 7), (6, 6, 7)])
    for target in (far, [(1, 0, 1)]):
        assert slidesq.check(replace(start, moves=[MOVE]), target=target).valid
    assert slidesq.check([MOVE], source=ROW, target=[(1, 0, 1)], cover=True).valid
    assert not slidesq.check([MOVE], source=ROW, target=[(2, 0, 0)], cover=True).valid


def test_steps_of_cubes_become_legal_single_moves():
    sizes = set()
    for seed in range(60):
        rng = random.Random(seed)
        shape = cubes.grown(20, rng)
        if (step := cubes.random_step(shape, rng)) and cubes.step_fault(shape, step) is None:
            single = serialised(Document(shape, moves=step, steps=[len(step)]))
            assert set(slidesq.state_after(single)) == cubes.after(shape, step)
            sizes.add(len(step))
    assert max(sizes) >= 5


def test_a_legal_step_of_cubes_may_have_no_order_of_single_moves():
    knot = slidesq.read(ROOT / "examples" / "knot.json")
    assert cubes.step_fault(set(knot.source), list(knot.moves)) is None
    assert cubes.after(set(knot.source), list(knot.moves)) != set(knot.source)
    assert not set(knot.moves) & set(cubes.legal_moves(frozenset(knot.source)))
    with pytest.raises(slidesq.ImpossibleError, match="step 1 cannot be made one move at a time"):
        serialised(knot)


def planner(instance):
    return [MOVE]


def test_batch():
    plan = Document(ROW, END, [MOVE])
    rows = slidesq.batch([plan], tasks=["verify", "bound", "optimum", planner, "direct"], jobs=1)
    assert [(row["status"], row["moves"], row["lower_bound"]) for row in rows[:4]] == [
        ("ok", 1, None),
        ("ok", None, 1),
        ("ok", 1, 1),
        ("ok", 1, None),
    ]
    assert rows[0]["squares"] == 3 and "works only on squares" in rows[4]["message"]


@pytest.mark.parametrize(
    "line",
    [
        *("lemmas", "edit --no-browser", "decode", "repair", "reduce"),
        *("plan --planner gather-compact", "plan --planner boundary-walk"),
        *("plan", "shorten", "schedule"),
    ],
)
def test_a_command_for_squares_refuses_cubes_by_name(cli, line):
    slidesq.write(Document(ROW, END, [MOVE]), "cubes.json")
    slidesq.write(Document([(0, 0), (1, 0)], moves=[]), "flat.json")
    name = line.split()[-1] if "--planner" in line else line.split()[0]
    for rest in ("cubes.json", "flat.json --cubes"):
        result = cli(f"{line} {rest}")
        assert result.code == 2 and name in result.err and "works only on squares" in result.err


def test_the_command_line_says_that_it_is_about_cubes(cli):
    slidesq.write(Document(ROW, END, [MOVE]), "cubes.json")
    assert cli("verify cubes.json").out.startswith("valid: 1 legal move of cubes, target reached")
    assert cli("verify cubes.json --json").json["dimension"] == 3
    assert cli("inspect cubes.json --json").json == {
        "dimension": 3,
        "squares": 3,
        "box": {"x": 0, "y": 0, "z": 0, "width": 3, "height": 1, "depth": 1},
        "cavities": 0,
        "cut_squares": [[1, 0, 0]],
        "fixed": [],
    }
    assert cli("inspect row --cubes", row="###").out.splitlines()[:2] == [
        "cubes        3",
        "box          3 x 1 x 1 from (0, 0, 0)",
    ]
