"""Conversion from single moves to steps and back. Both the oracle and the checker judge the steps."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import oracle
import pytest
import shapes

import slidesq
from slidesq import Document, ImpossibleError, InputError, InputWarning

STAR = shapes.picture(".#. ### .#.")
ROUND = [(2, 1, 1, 2), (1, 2, 0, 1), (0, 1, 1, 0), (1, 0, 2, 1)]


def assert_legal(document, given):
    cells, moves = set(document.source), iter(document.moves)
    for count in document.steps:
        step = list(itertools.islice(moves, count))
        assert oracle.step_fault(cells, step) is None
        cells = oracle.after_step(cells, step)
    assert cells == oracle.after(given.source, given.moves)
    assert Counter(document.moves) == Counter(given.moves)


def test_walks_and_plans_keep_their_moves_and_their_end():
    assert sum(widest_step(seed) > 1 for seed in range(40)) >= 25


def widest_step(seed):
    """Check the schedule of a random walk or a plan, and return the most moves in one of its steps."""
    source, target, rng = shapes.random_pair(seed)
    given = Document(source, moves=oracle.random_walk(source, 60, rng))
    if seed % 2:
        given = slidesq.plan(source, target, planner=rng.choice(["direct", "gather-compact"]))
        given = Document(source, moves=given.moves[:150])
    schedule = slidesq.schedule(given)
    assert_legal(schedule, given)
    return max(schedule.steps, default=0)


@pytest.mark.parametrize("seed", range(25))
def test_long_walks_through_porous_shapes_pass_the_checker(seed):
    rng = random.Random(seed)
    sim = slidesq.Simulation(shapes.porous(14, 14, rng.uniform(0.6, 0.9), rng))
    while len(sim.moves) < 1500:
        move = rng.choice(sim.legal_moves())
        for _ in range(rng.choice([1, 1, 2, 6])):
            sim.move(move)
            move = rng.choice(sim.moves_from(move[2:]))
    result = slidesq.schedule(sim)
    assert slidesq.check(result, target=sim.configuration).valid and len(result.steps) < 1400


def test_a_row_moves_as_one_chain():
    source = shapes.rectangle(60, 1) | {(x, 1) for x in range(30)}
    walks = [(x + k, 1, x + k + 1, 1) for x in reversed(range(30)) for k in range(20)]
    assert slidesq.schedule(walks, source=source).steps == (30,) * 20


def test_where_paths_are_too_long_to_find_a_square_waits():
    side, rng = 2000, random.Random(0)
    xs = [rng.randrange(2, side - 2) for _ in range(4000)]
    moves = [move for x in xs for move in ((x, 0, x + 1, -1), (x + 1, -1, x, 0))]
    schedule = slidesq.schedule(moves, source=shapes.ring(side, side))
    assert slidesq.check(schedule).valid and len(schedule.moves) == len(moves)


def test_in_place_stays_in_place():
    plans = [slidesq.plan(shapes.assorted(seed)) for seed in range(10)]
    schedules = [slidesq.schedule(plan, in_place=True) for plan in plans]
    assert all(slidesq.check(schedule, in_place=True).valid for schedule in schedules)
    assert sum(len(schedule.steps) < len(schedule.moves) for schedule in schedules) >= 5


def test_claims_are_kept_and_illegal_moves_refused(cli):
    moves = [(x + k, 1, x + k + 1, 1) for x in (1, 0) for k in range(3)]
    given = replace(Document.from_picture("##...\n@@@@@"), moves=moves, budget=6)
    slidesq.write(slidesq.bound(replace(given, target=shapes.picture("...## #####"))), "best")
    result = cli("schedule best -o out --json")
    assert result.code == 0 and result.json == {"moves": 6, "steps": 3, "widest": 2}
    verdict = slidesq.check("out")
    assert verdict.optimal and {"fixed", "steps", "budget"} <= set(verdict.checked)
    assert slidesq.schedule("out").steps == (2, 2, 2)
    assert slidesq.schedule([], source=STAR).steps == ()
    result = cli("schedule bad", bad={"source": [[0, 0], [1, 0]], "moves": [[0, 0, 5, 5]]})
    assert result.code == 1 and "not-a-move" in result.err


def test_legal_steps_can_be_made_one_move_at_a_time(tmp_path):
    assert sum(widest_serialised_step(seed, tmp_path) > 1 for seed in range(60)) >= 40


def widest_serialised_step(seed, tmp_path):
    """Check random steps as single moves, and return the most moves in one of the steps."""
    cells = shapes.assorted(seed, 7)
    moves, steps = oracle.random_steps(cells, 6, random.Random(seed))
    document = Document(cells, moves=moves, steps=steps)
    with pytest.warns(InputWarning, match="steps"):
        slidesq.convert(document, tmp_path / "moves", to="authors-moves")
    single = slidesq.read(tmp_path / "moves")
    assert Counter(single) == Counter(moves)
    for move in single:
        assert move in oracle.legal_moves(cells)
        cells = oracle.after(cells, [move])
    assert cells == set(slidesq.state_after(document))
    return max(steps, default=0)


def test_a_closed_train_is_left_out_or_named(cli):
    slidesq.write(Document(STAR, moves=ROUND, steps=[4]), "train")
    assert cli("verify train").code == 0
    refused = cli("convert train --to csv-moves")
    assert refused.code == 1 and "step 1" in refused.err and "moves 1, 2, 3, 4" in refused.err
    in_turn = cli("convert train --to csv-moves --in-turn")
    assert in_turn.code == 0 and in_turn.out.count("\n") == 5
    shortened = cli("shorten train --json")
    assert shortened.code == 0 and shortened.json.items() >= {"moves": 0, "before": 4}.items()
    assert slidesq.repair("train").steps == (4,)


def test_repair_makes_illegal_steps_single_and_counts_as_the_file_does():
    source = shapes.picture("##... #####")
    document = Document(source, moves=[(0, 1, 1, 1), (1, 1, 4, 1)], steps=[2])
    with pytest.warns(InputWarning, match="made single"):
        repaired = slidesq.repair(document)
    assert repaired.steps is None and set(repaired.target) == shapes.picture(".#..# #####")
    assert [change["move"] for change in repaired.meta["repair"]["changes"]] == [2]
    with pytest.raises(ImpossibleError, match="step 1, move 2"):
        slidesq.shorten(document)


def test_there_is_no_state_within_a_step():
    document = Document(STAR, moves=ROUND * 2, steps=[4, 4])
    assert set(slidesq.state_after(document, 4)) == STAR
    with pytest.raises(InputError, match="step 2 makes the moves 5 to 8"):
        slidesq.state_after(document, 6)


def test_a_witness_in_steps_still_decodes():
    instance = slidesq.schedule(slidesq.reduce([[1, 2], [-1]], witness=True))
    assert len(instance.steps) < len(instance.moves)
    assert slidesq.decode(instance) == [-1, 2] and slidesq.lemmas(instance).optimal
