"""The repair of illegal sequences of moves."""

import random

import oracle
import pytest
import shapes

import slidesq
from slidesq import Document, ImpossibleError
from slidesq.verify.reference import replay

ROW = shapes.rectangle(5, 1)


def repaired(source, moves, **options):
    result = slidesq.repair(Document(source, moves=moves), **options)
    assert slidesq.check(result, reference=True).valid
    return list(result.moves), [(c["move"], c["change"]) for c in result.meta["repair"]["changes"]]


def test_a_legal_sequence_is_left_as_it_is():
    plan = slidesq.plan(shapes.spiral(7))
    assert plan.moves and repaired(plan.source, plan.moves) == (list(plan.moves), [])


def test_an_unreachable_cell_is_dropped_and_the_rest_joined():
    moves, changes = repaired(ROW, [(4, 0, 4, 1), (4, 1, 3, 1), (3, 1, 2, 2), (2, 2, 0, 1)])
    assert moves == [(4, 0, 3, 1), (3, 1, 2, 1), (2, 1, 1, 1), (1, 1, 0, 1)]
    assert changes == [(1, "dropped-middle"), (3, "dropped-unreachable"), (4, "joined")]


def test_a_jump_through_a_wall_goes_the_shorter_way_round():
    moves, _ = repaired(ROW | {(1, 1)}, [(1, 1, 1, -1)])
    assert moves == [(1, 1, 0, 1), (0, 1, -1, 0), (-1, 0, 0, -1), (0, -1, 1, -1)]


def test_another_square_may_move_during_a_split_transition():
    moves, _ = repaired(ROW, [(4, 0, 4, 1), (0, 0, 1, -1), (4, 1, 3, 1)])
    assert moves == [(0, 0, 1, -1), (4, 0, 3, 1)]


def test_plans_with_split_transitions_and_skipped_cells_are_restored():
    counts = [damage_and_repair(seed) for seed in range(20)]
    assert sum(splits > 0 and skips > 0 for splits, skips in counts) >= 15


def damage_and_repair(seed):
    """Check the repair of a damaged plan. Return the numbers of split moves and of skipped cells."""
    rng = random.Random(seed)
    plan = slidesq.plan(shapes.assorted(seed), planner="boundary-walk")
    cells, split, skipped = set(plan.source), [], []
    for x1, y1, x2, y2 in plan.moves:
        middle = (x1, y2) if (x2, y1) in cells else (x2, y1)
        halves = [(x1, y1, *middle), (*middle, x2, y2)]
        are_legal = replay(cells, halves)[0] is None
        split += halves if x1 != x2 and y1 != y2 and not are_legal else [(x1, y1, x2, y2)]
        is_skipped = skipped and skipped[-1][2:] == (x1, y1) and rng.random() < 0.5
        skipped.append((*(skipped.pop()[:2] if is_skipped else (x1, y1)), x2, y2))
        cells = oracle.after(cells, [(x1, y1, x2, y2)])
    # Two consecutive split transitions can be read in two ways, and one reading is a little longer.
    assert len(repaired(plan.source, split, target=plan.target)[0]) <= 1.02 * len(plan.moves)
    assert len(repaired(plan.source, skipped, target=plan.target)[0]) <= len(plan.moves)
    return len(split) - len(plan.moves), len(plan.moves) - len(skipped)


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        ([(2, 0, 1, 1)], "move 1.*fall apart"),
        ([(4, 0, 3, 1), (9, 9, 8, 8)], "move 2.*no square"),
        ([(4, 0, 4, 1)], "move 1.*no legal walk leads to \\(4, 1\\)"),
        ([(4, 0, 3, 0)], "move 1.*no legal walk"),
        ([(4, 0, 9, 9), (0, 0, 9, 9)], "move 2.*ends at \\(9, 9\\), and so does an earlier move"),
    ],
)
def test_what_cannot_be_repaired(moves, cause):
    with pytest.raises(ImpossibleError, match=cause):
        repaired(ROW, moves)


def test_the_command(cli):
    files = {"a": "#####", "m": [[4, 0, 4, 1], [4, 1, 3, 1]], "b": "#...\n####"}
    result = cli("repair m --source a -o out --json", **files)
    assert result.code == 0 and result.json["moves"] == 1
    assert cli("verify out").code == 0
    missed = cli("repair m --source a --target b")
    assert missed.code == 1 and "wrong-target" in missed.err
