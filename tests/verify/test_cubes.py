"""The checker on cubes: against published cases, the oracle, and its own reference."""

import random
from collections import Counter
from itertools import combinations, product

import cubes
import pytest

import slidesq
from slidesq import Configuration, Document, InputError, Moves, check
from slidesq.verify import reference, replay, steps_reference

ROW = [(0, 0, 0), (1, 0, 0), (2, 0, 0)]


def both(document, **options):
    """Return the verdict, after checking that the fast checker and the reference agree on all of it."""
    verdict = check(document, **options)
    assert verdict == check(document, reference=True, **options)
    assert verdict.dimension == 3
    return verdict


def test_published_verdicts(cases):
    rows = cases("cube-verdicts.jsonl")
    for row in rows:
        verdict = both(Document(row["source"], moves=row["moves"], steps=row.get("steps")))
        found = verdict.error and (verdict.error.step, verdict.error.reason)
        assert found == (None if row["valid"] else (row["step"], row["reason"]))
    assert len(rows) > 70


def test_published_traces(cases):
    rows = cases("cube-traces.jsonl")
    assert rows and all(check(row["moves"], source=row["source"]).valid for row in rows)


def test_there_are_as_many_polycubes_as_published():
    assert [len(cubes.polycubes(size)) for size in range(1, 7)] == [1, 3, 15, 86, 534, 3481]


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, pytest.param(6, marks=pytest.mark.long)])
def test_every_move_of_every_small_polycube(size):
    for shape in cubes.polycubes(size):
        legal, table = set(cubes.legal_moves(shape)), Configuration(shape).table
        for a, step in product(shape, product((-1, 0, 1), repeat=3)):
            move = (*a, *cubes.plus(a, step))
            fault, _ = replay.replay(table, Moves([move]).table)
            assert (fault and fault.reason) == reference.why_illegal(set(shape), a, move[3:])
            assert (fault is None) == (move in legal)


def test_random_walks_and_one_altered_move():
    reasons = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        offset = rng.choice([(0, 0, 0), (-3, -2, -1), (999_980, -999_980, 2047)])
        shape = cubes.eroded((4, 3, 3), 17, rng) if seed % 2 else cubes.grown(12, rng)
        shape = frozenset(cubes.plus(cell, offset) for cell in shape)
        fixed = rng.sample(sorted(shape), seed % 3)
        moves = cubes.random_walk(shape, 12, rng, fixed)
        document = Document(shape, moves=moves, fixed=fixed)
        assert both(document).valid
        both(document, in_place=True)
        for _ in range(6):
            at = rng.randrange(len(moves))
            state = slidesq.state_after(document, at)
            a = rng.choice([*state, moves[at][3:]])
            choices = cubes.supported_moves(set(state), a) if rng.random() < 0.5 else []
            move = rng.choice(choices or [(*a, *(each + rng.randint(-1, 1) for each in a))])
            altered = [*moves[:at], move, *moves[at + 1 :]]
            error = both(Document(shape, moves=altered, fixed=fixed)).error
            is_legal = move in cubes.legal_moves(set(state)) and a not in fixed
            assert is_legal == (error is None or error.move > at + 1)
            reasons[error and error.reason] += 1
    assert len(reasons) == 9 and min(reasons.values()) > 5


def test_random_steps():
    rules = Counter()
    for seed in range(250):
        shape, moves, steps, rule = cubes.random_schedule(seed)
        document = Document(shape, moves=moves, steps=steps)
        error = both(document).error
        assert rule == (error and {"collision": 2, "disconnects": 3}.get(error.reason, 1))
        both(document, in_place=True)
        rules[rule] += 1
    assert min(rules[rule] for rule in (None, 1, 2, 3)) > 10


def courses(start):
    """Yield each move from a cell, with the cells that must be full and the cells that it uses."""
    for step in cubes.FACES:
        end = cubes.plus(start, step)
        for side in (each for each in cubes.FACES if not any(map(int.__mul__, each, step))):
            beside = cubes.plus(start, side)
            yield (*start, *end), {beside, cubes.plus(end, side)}, {start, end}
            corner = cubes.plus(end, side)
            yield (*start, *corner), {beside}, {start, end, corner}


def test_the_collisions_of_every_pair_of_moves():
    seen, outcomes = set(), Counter()
    starts = [cell for cell in product(range(-2, 3), repeat=3) if any(cell)]
    others = [course for start in starts for course in courses(start)]
    for (one, full, free), (other, also_full, also_free) in product(courses((0, 0, 0)), others):
        backbone, key = full | also_full, (one, other, frozenset(free), frozenset(also_free))
        if free & also_free and not backbone & (free | also_free) and key not in seen:
            seen.add(key)
            shape = slidesq.model.configuration.Cells(backbone | {one[:3], other[:3]})
            fault, _ = replay.replay(shape.table, Moves([one, other]).table, b"", (2,))
            collide = steps_reference.collide(
                *(steps_reference.course(move, backbone) for move in (one, other))
            )
            assert collide == (fault is not None and fault.reason == "collision")
            assert collide == (cubes.step_fault(set(shape), [one, other]) == 2)
            outcomes[collide] += 1
    assert outcomes[True] > 2000 and outcomes[False] > 100


def test_connectivity_through_a_long_cycle_in_small_batches():
    side = 30
    ring = [(x, y, 0) for x, y in product(range(side), (0, 2))] + [(0, 1, 0), (side - 1, 1, 0)]
    out, back = (5, 0, 0, 6, 0, 1), (6, 0, 1, 5, 0, 0)
    cut = (20, 2, 0, 21, 2, -1)
    for batch in (1, 1 << 19):
        moves = Moves([out, back] * 300 + [out, cut])
        fault, _ = replay.replay(Configuration(ring).table, moves.table, batch=batch)
        assert fault == ("disconnects", 601, None)


def test_a_fault_is_drawn_layer_by_layer():
    error = check([(1, 0, 0, 0, 0, 1)], source=ROW).error
    assert error.message.endswith("without the cube at (1, 0, 0) the others fall apart")
    lines = error.picture.splitlines()
    assert lines[0].split() == ["z", "=", "-1", "z", "=", "0", "z", "=", "1"]
    assert lines[4] == " 0  . . . . . . .     . . # A # . .     . . b . . . ."


def test_targets_budgets_and_boxes():
    moves = [(2, 0, 0, 1, 0, 1), (1, 0, 1, 0, 0, 1)]
    target = [(0, 0, 0), (1, 0, 0), (0, 0, 1)]
    assert both(Document(ROW, target, moves), in_place=True, max_moves=2).valid
    assert both(Document(ROW, target, moves, budget=1)).error.reason == "over-budget"
    above = Configuration(target).translated(0, 0, 5)
    error = both(Document(ROW, above, moves)).error
    assert error.message == "the moves end at the target shifted by (0, 0, -5)"
    assert both(Document(ROW, above, moves), align="corner").valid
    line = [(x, 0, 0) for x in range(4)]
    two_out = [(3, 0, 0, 2, 0, 1), (0, 0, 0, 1, 0, -1), (1, 0, -1, 0, 0, 0), (2, 0, 1, 3, 0, 0)]
    assert both(Document(line, moves=two_out), in_place=True).error.move == 2


def test_squares_and_cubes_do_not_mix():
    flat = [(0, 0), (1, 0), (2, 0)]
    assert Configuration(flat) != Configuration(ROW) == Configuration(flat).as_cubes()
    for parts in ({"target": flat}, {"moves": [(2, 0, 1, 1)]}, {"fixed": [(0, 0)]}):
        with pytest.raises(InputError, match="3 coordinates for each cube"):
            Document(ROW, **parts)
    with pytest.raises(InputError, match="cube 2: expected 3 numbers"):
        Configuration([(0, 0, 0), (1, 0)])
    with pytest.raises(InputError, match="the limit for cubes is ±1,000,000"):
        Configuration([(0, 0, 1_000_001)])
    with pytest.raises(InputError, match="the limit for cubes"):
        Configuration([(0, 1_000_001)]).as_cubes()


def test_connectivity_of_all_small_sets_of_cubes():
    box, outcomes = list(product(range(-1, 1), range(-1, 1), range(-1, 2))), Counter()
    for cells in combinations(box, 4):
        is_connected = cubes.nx.is_connected(cubes.graph(set(cells)))
        outcomes[is_connected] += 1
        if is_connected:
            assert list(Configuration(cells)) == list(cells)
        else:
            with pytest.raises(InputError, match="no path of shared faces"):
                Configuration(cells)
    assert min(outcomes.values()) > 50


def test_arrays_and_graphs_of_cubes():
    shape = Configuration(cubes.grown(25, random.Random(1)))
    assert Configuration(shape.to_numpy()) == shape == Configuration(shape.to_networkx())
    assert Configuration.from_grid(shape.to_grid(), shape.box.origin) == shape
    assert cubes.nx.utils.graphs_equal(shape.to_networkx(), cubes.graph(set(shape)))
    assert Configuration([(0, 0, 0), (0, 1, 0), (0, 1, 1)]).to_grid().tolist() == [
        [[True], [True]],
        [[True], [False]],
    ]
    moves = Moves([(1, -2, 3, 4, 5, -6)])
    assert moves.to_numpy().tolist() == [[1, -2, 3, 4, 5, -6]]
    assert (0, 0, 0) in shape and (0, 0) not in shape and (0, 0, 1 << 21) not in shape
