"""Gather&Compact finishes on every shape, and keeps the paper's invariants in each phase."""

import itertools
import statistics
from collections import Counter

import oracle
import pytest
import shapes
from shapes import random_pair

import slidesq
from slidesq.engine.planners.gather_compact.algorithm import fewest_compaction_moves
from slidesq.engine.planners.gather_compact.compaction import Compaction
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.planners.journal import Journal

C_ONE, C_TWO = 1, 3  # moves ≤ c·P·n, for one shape and for two


def planned(source, target=None, **options):
    return slidesq.plan(source, target, planner="gather-compact", **options)


def assert_compacts(cells):
    plan = planned(cells)
    box = plan.source.box
    assert oracle.is_xy_monotone(set(plan.target), box[:2]), sorted(cells)
    assert plan.target.box.width <= box.width and plan.target.box.height <= box.height
    assert fewest_compaction_moves(plan.source) <= len(plan.moves)
    assert len(plan.moves) <= C_ONE * box.perimeter * len(cells)
    return plan


def phases(plan):
    for phase in plan.meta["phases"]:
        before = oracle.after(plan.source, plan.moves[: phase["start"]])
        moves = list(plan.moves[phase["start"] : phase["start"] + phase["moves"]])
        yield phase["name"], before, moves, oracle.after(before, moves)


def test_the_enumeration_has_the_published_counts():
    assert [len(shapes.polyominoes(n)) for n in range(1, 9)] == [1, 2, 6, 19, 63, 216, 760, 2725]


@pytest.mark.parametrize(
    "n", [*range(1, 9), *(pytest.param(n, marks=pytest.mark.long) for n in (9, 10, 11))]
)
def test_every_polyomino(n):
    row = shapes.rectangle(n, 1)
    for cells in shapes.polyominoes(n):
        assert slidesq.check(assert_compacts(cells), in_place=True, reference=n < 9).valid
        assert set(planned(cells, row).target) == row


def test_hard_families():
    for cells in shapes.named().values():
        assert_compacts(shapes.shifted(cells, -17, 5))


@pytest.mark.parametrize(
    ("count", "scale"),
    [(1400, 12), (140, 36)]
    + [pytest.param(*case, marks=pytest.mark.long) for case in ((70_000, 14), (7000, 40))],
)
def test_random_shapes(count, scale):
    for seed in range(count):
        assert_compacts(shapes.assorted(seed, scale))


def test_shapes_that_stop_the_published_program(cases):
    rows = cases("awkward.jsonl")
    assert len(rows) >= 5
    for row in rows:
        assert_compacts(row["source"])


def test_a_long_move_frees_a_shape_that_has_no_valid_lm_corner_or_chain_move():
    journal = Journal()
    journal.begin("compact")
    start = slidesq.Configuration(shapes.picture(".## ###"))
    compaction = Compaction(Site(start, journal))
    assert not compaction.compact() and journal.count == 0
    assert compaction.make_long_move() and compaction.compact()
    assert slidesq.check(
        journal.phases()[0][1], source=start, target=shapes.picture("##. ###")
    ).valid


def test_an_xy_monotone_shape_is_left_alone():
    assert len(planned(shapes.picture("#... ##.. ####")).moves) == 0


def test_invariants_after_each_phase():
    heavy_leaves, checked = 0, Counter()
    for cells in [*shapes.named().values(), *(shapes.assorted(seed, 16) for seed in range(210))]:
        plan = planned(cells)
        box = plan.source.box
        inside = shapes.shifted(shapes.rectangle(box.width, box.height), box.x, box.y)
        for name, before, _, after in phases(plan):
            assert after <= inside
            if name == "reach-origin":
                assert box[:2] in after
                checked[name] += 1
            elif name == "gather" and oracle.root(after) == oracle.root(before):
                for _, branch in oracle.outer_branches(after):
                    is_heavy = len(branch) >= box.perimeter
                    beside_root = branch & set(shapes.beside(oracle.root(after)))
                    assert is_heavy or len(branch) == 1 or beside_root
                    heavy_leaves += is_heavy
            elif name == "compact":
                assert score(after) <= score(before)
                checked[name] += 1
    assert heavy_leaves > 100 and checked["reach-origin"] > 50 and checked["compact"] > 100


def score(cells):
    return sum(2 * x + y for x, y in cells)


def test_no_chunk_loses_a_square_in_compaction():
    assert sum(moves_that_keep_chunks(seed) > 0 for seed in range(42)) >= 25


def moves_that_keep_chunks(seed):
    """Check each move of compaction, and return the number of moves made while a chunk existed.

    A chunk may fall apart during a corner move or a chain move, but must be whole again afterwards.
    """
    count = 0
    for name, cells, moves, _ in phases(planned(shapes.assorted(seed, 10))):
        if name != "compact":
            continue
        chunks, start, steps = oracle.chunks(cells), cells, []
        for move in moves:
            cells = oracle.after(cells, [move])
            steps.append(move)
            count += len(chunks) > 0
            now, left, taken = oracle.chunks(cells), start - cells, cells - start
            expected = [chunk - left | taken if chunk & left else chunk for chunk in chunks]
            if all(any(old <= new for new in now) for old in expected) and len(left) == 1:
                chunks, start, steps = now, cells, []
            else:  # one square continues its walk, or a second square takes the vacated cell
                turns = sum(a[2:] != b[:2] for a, b in itertools.pairwise(steps))
                assert turns <= 1
        assert not steps
    return count


@pytest.mark.parametrize("seed", range(140))
def test_pairs_with_one_corner_are_in_place(seed):
    source, target, _ = random_pair(seed)
    plan = planned(source, target, align="corner")
    assert oracle.after(source, plan.moves) == shapes.shifted(
        shapes.normal(target), *oracle.box(source)[:2]
    )
    assert slidesq.check(plan, in_place=True).valid
    perimeter = max(plan.source.box.perimeter, plan.target.box.perimeter)
    assert len(plan.moves) <= C_TWO * perimeter * len(source)


def test_a_shape_is_carried_to_every_nearby_offset():
    stairs = [
        shapes.picture(rows) for rows in ("######", "# # # # # #", "#.. ##. ###", "#.. #.. #.. ###")
    ]
    for source, target in itertools.product(stairs, repeat=2):
        for dx, dy in itertools.product(range(-7, 8), repeat=2):
            there = shapes.shifted(target, dx, dy)
            assert oracle.after(source, planned(source, there).moves) == there


def test_pairs_anywhere():
    pairs = [pair for pair in map(random_pair, range(70)) if len(pair[0]) > 1]
    assert len(pairs) >= 60
    for source, target, rng in pairs:
        there = shapes.shifted(target, rng.randint(-30, 30), rng.randint(-30, 30))
        assert oracle.after(source, planned(source, there).moves) == there


def test_phases_follow_one_another():
    plan = planned(shapes.picture("#### ...# ..##"), shapes.rectangle(7, 1), align="corner")
    noted = plan.meta["phases"]
    assert [phase["name"] for phase in noted][:4] == [
        "reach-origin",
        "gather",
        "compact",
        "transform",
    ]
    starts = itertools.accumulate((phase["moves"] for phase in noted), initial=0)
    assert list(starts) == [*(phase["start"] for phase in noted), len(plan.moves)]


def test_one_square():
    assert len(planned([(3, 4)], [(3, 4)]).moves) == 0
    assert len(planned([(3, 4)], [(0, 0)], align="corner").moves) == 0
    with pytest.raises(slidesq.ImpossibleError):
        planned([(3, 4)], [(0, 0)])


def test_plans_past_the_limit_are_refused_before_they_start():
    with pytest.raises(slidesq.LimitError, match="at least"):
        planned([(0, 0), (1, 0)], [(10**9 - 1, 0), (10**9, 0)])
    with pytest.raises(slidesq.LimitError, match="at least"):
        planned(shapes.ring(30_000, 30_000))


TABLE_1 = {
    32: (5395, 4188, 2529),
    55: (25916, 20024, 12124),
    80: (77745, 60516, 36395),
    100: (150666, 118232, 69488),
}


@pytest.mark.parametrize(
    "side", [32, 55, *(pytest.param(d, marks=pytest.mark.long) for d in (80, 100))]
)
def test_no_more_moves_than_the_paper(data, side):
    for density, published in zip((50, 70, 85), TABLE_1[side], strict=True):
        files = (data / "instances").glob(f"gridsize_{side}x{side}_filledpercentage_{density}_*")
        assert statistics.mean(len(planned(file).moves) for file in files) <= published
    assert len(planned(data / "instances" / "spiral.json").moves) <= 15441
