"""The direct planner, and the planner `auto` and the command `shorten`, which use it."""

import itertools
import random

import oracle
import pytest
import shapes
from oracle import random_walk

import slidesq
from slidesq import Configuration, Document, Moves
from slidesq.engine.planners.direct import planner, tuning
from slidesq.engine.planners.direct.cheapest import cheapest_first
from slidesq.engine.planners.direct.planner import DirectPlanner
from slidesq.engine.planners.phases import joined
from slidesq.model.progress import listening
from slidesq.model.question import Question

PHASES = ("reach-origin", "gather", "compact", "transform", "carry")  # of Gather&Compact


def direct(source, target, **options):
    plan = slidesq.plan(source, target, planner="direct", **options)
    assert sum(plan.meta["parts"].values()) == len(plan.moves)
    return plan


def without_search(source, target):
    """Return the parts of a plan made without polishing or exact search, which would hide faults."""
    ends = Configuration(source), Configuration(target)
    unpolished = DirectPlanner(Question(*ends), 10**9)
    unpolished.start()
    unpolished.retry()
    outcome = unpolished.outcome()
    assert slidesq.check(Document(*ends, joined(outcome.phases))).valid
    return outcome.shares


def random_pair(seed, scale=11):
    rng = random.Random(seed)
    source = shapes.assorted(seed, scale)
    source |= {(max(source)[0] + 1, max(source)[1])}
    return (
        shapes.normal(source),
        shapes.normal(shapes.grown(len(source), rng, cycles=rng.choice([0.1, 1]))),
        rng,
    )


@pytest.mark.parametrize(
    "n", [*range(2, 9), *(pytest.param(n, marks=pytest.mark.long) for n in (9, 10, 11))]
)
def test_every_polyomino(n):
    everything = shapes.polyominoes(n)
    others = random.Random(n).sample(everything, len(everything))
    fallbacks = sum(
        without_search(*ends)["gather-compact"] > 0 for ends in zip(everything, others, strict=True)
    )
    assert everything and fallbacks <= len(everything) // 200


def test_hard_families_against_their_mirror_images():
    families = [cells for cells in shapes.named().values() if len(cells) > 1]
    assert len(families) >= 50
    for cells in families:
        assert without_search(cells, {(y + 1, x) for x, y in cells})["repairs"] > 0


@pytest.mark.parametrize("seed", range(35))
def test_random_pairs_anywhere(seed):
    source, target, rng = random_pair(seed)
    there = shapes.shifted(target, rng.choice([0, 2, -25]), rng.choice([0, -3, 18]))
    assert oracle.after(source, direct(source, there).moves) == there


@pytest.mark.parametrize("seed", range(35))
def test_in_place(seed):
    source, target, _ = random_pair(seed)
    assert slidesq.check(direct(source, target, in_place=True), in_place=True, reference=True).valid


def test_at_the_largest_coordinate_a_longer_plan_within_it_is_taken():
    corner = -(10**9), 10**9 - 9
    source = shapes.shifted(frame(10, 10), *corner)
    target = shapes.shifted(shapes.rectangle(6, 6), *corner)
    assert oracle.after(source, slidesq.plan(source, target).moves) == target


def test_in_place_between_boxes_that_lie_apart():
    with pytest.raises(slidesq.ImpossibleError):
        slidesq.plan([(0, 0), (1, 0)], [(4, 0), (5, 0)], in_place=True)
    assert slidesq.check(slidesq.plan([(0, 0), (1, 0)], [(1, 0), (2, 0)], in_place=True)).in_place


def test_gather_compact_does_only_what_is_left(monkeypatch):
    def stop_early(meeting, _):
        assert cheapest_first(meeting)
        meeting.first.rewind(meeting.first.count() - 1)
        return False

    monkeypatch.setattr(planner, "cheapest_first", stop_early)
    monkeypatch.setattr(tuning, "BACK_OFFS", 0)
    shares = without_search(*random_pair(5)[:2])
    assert shares["repairs"] > 0 and shares["gather-compact"] > 0


@pytest.mark.parametrize("align", ["given", "corner", "free"])
def test_auto_is_never_worse_than_gather_compact(align):
    for seed in range(12):
        source, target, _ = random_pair(seed, 8)
        target = shapes.shifted(target, 3, -1)
        best = slidesq.plan(source, target, align=align)
        assert len(best.moves) <= len(
            slidesq.plan(source, target, planner="gather-compact", align=align).moves
        )
        assert (
            slidesq.check(best, target=target, align=align).gap
            == len(best.moves) - best.lower_bound["value"]
        )


def test_auto_drops_gather_compact_once_that_is_behind(monkeypatch):
    monkeypatch.setattr("slidesq.engine.portfolio.short_plan.fewest_compaction_moves", lambda _: 0)
    source = {(x, y) for x in range(3000) for y in range(9) if y in (0, 8) or x == 0}
    target = source - {(2999, 8)} | {(2998, 9)}
    moves = []
    with listening(lambda stage, done, _: moves.append(done) if stage in PHASES else None):
        assert len(slidesq.plan(source, target).moves) == 1
    assert 0 < max(moves) < 20_000


def test_a_plan_that_gather_compact_has_joined_is_polished_too(monkeypatch):
    monkeypatch.setattr(planner, "cheapest_first", lambda *_: False)
    monkeypatch.setattr(tuning, "BACK_OFFS", 0)
    source, target = snake(9), {(y, x) for x, y in snake(9)}
    plan = direct(source, target)
    parts = plan.meta["parts"]
    assert parts["gather-compact"] > 0 > parts["polishing"] and sum(parts.values()) == len(
        plan.moves
    )
    assert oracle.after(source, plan.moves) == target


@pytest.mark.parametrize("arm", [40, pytest.param(125, marks=pytest.mark.long)])
def test_long_thin_arms_shifted_by_a_cell_need_no_gather_compact(arm):
    """These plans are at least 50 times the bound, so the bound alone must not limit the effort."""
    cross = {cell for at in range(-arm, arm + 1) for cell in ((at, 0), (0, at))}
    ends = cross, shapes.shifted(cross, 1, 1)
    plan, theirs = direct(*ends), slidesq.plan(*ends, planner="gather-compact")
    assert plan.meta["parts"]["gather-compact"] == 0
    assert 2 * len(slidesq.shorten(theirs).moves) < len(theirs.moves)


def snake(side):
    rows = {(x, y) for x in range(side) for y in range(0, side, 2)}
    return rows | {((side - 1) * (y // 2 % 2), y) for y in range(side)}


@pytest.mark.parametrize(
    ("side", "turn"),
    [(25, "mirror"), (31, "transpose"), (33, "rotate")]
    + [
        pytest.param(side, turn, marks=pytest.mark.long)
        for side in range(9, 60, 2)
        for turn in ("mirror", "transpose", "rotate")
    ],
)
def test_snakes_never_need_gather_compact(side, turn):
    """A snake has no cycle, so an attempt may take very long. The planner must then start again."""
    turned = {
        "mirror": {(side - 1 - x, y) for x, y in snake(side)},
        "transpose": {(y, x) for x, y in snake(side)},
        "rotate": {(side - 1 - y, x) for x, y in snake(side)},
    }[turn]
    plan = direct(snake(side), turned)
    assert plan.meta["parts"]["gather-compact"] == 0 and len(plan.moves) < 2 * len(turned)


def test_a_time_limit_only_improves_and_without_it_runs_are_alike():
    pair = slidesq.generate("random", size=16, pair=True)
    assert direct(pair, None) == direct(pair, None)
    assert len(direct(pair, None, time_limit=1).moves) <= len(direct(pair, None).moves)


@pytest.mark.parametrize(("density", "most"), [(50, 1.3), (70, 1.2), (85, 1.2)])
def test_close_to_the_bound_on_generated_grids(density, most):
    plan = direct(slidesq.generate("random", size=32, density=density, pair=True), None)
    assert len(plan.moves) <= most * plan.lower_bound["value"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("side", "density"), list(itertools.product((32, 55, 80, 100), (50, 70, 85)))
)
def test_close_to_the_bound_on_the_papers_instances(data, side, density):
    files = sorted(
        (data / "instances").glob(f"gridsize_{side}x{side}_filledpercentage_{density}_*")
    )
    assert len(files) >= 2
    for source, target in (
        itertools.combinations(files, 2) if side == 32 else itertools.pairwise(files)
    ):
        plan = direct(source, target)
        assert len(plan.moves) <= (1.3 if density == 50 else 1.2) * plan.lower_bound["value"]


def frame(width, height):
    return {
        (x, y)
        for x in range(width)
        for y in range(height)
        if x in (0, width - 1) or y in (0, height - 1)
    }


@pytest.mark.parametrize("turn", [(1, 1), (-1, 1), (1, -1), (-1, -1)])
def test_a_frame_is_opened_at_its_far_side(turn):
    """Each square should walk to the corner and into the block, never the long way round."""
    block = {(x, y) for x in range(10) for y in range(10)}
    source, target = (
        {(x * turn[0], y * turn[1]) for x, y in each} for each in (frame(26, 26), block)
    )
    assert len(direct(source, target).moves) <= sum(x + y for x, y in frame(26, 26))


@pytest.mark.parametrize("formula", [[[1]], [[1, 2], [-1], [2, 3]], [[1, 2, 3], [-1, -2], [-3]]])
def test_chains_of_helpers_come_close_to_the_optimum_of_hardness_instances(formula):
    instance = slidesq.reduce(formula)
    moves = direct(instance.source, instance.target).moves
    assert instance.budget <= len(moves) <= 1.05 * instance.budget


@pytest.mark.parametrize("seed", range(3))
def test_no_walking_square_of_a_large_hardness_instance_turns_off_to_a_clause(seed):
    instance = slidesq.reduce(slidesq.generate("formula", variables=30, clauses=45, seed=seed))
    stages = set()
    with listening(lambda stage, *_: stages.add(stage)):
        assert len(slidesq.plan(instance).moves) <= 1.05 * instance.budget
    assert stages and stages.isdisjoint(PHASES)


def test_a_bridge_to_a_shape_apart_lies_between_the_centres():
    source = {(x, y) for x in range(9) for y in range(9)}
    ends = Configuration(source), Configuration(shapes.shifted(source, 14, 0))
    first = DirectPlanner(Question(*ends), 0)
    first.start()
    (name, moves), *_ = first.outcome().phases
    assert name == "approach" and {(x, 4) for x in range(9, 15)} <= oracle.after(source, moves)


def test_close_to_independently_computed_optima(cases):
    rows = [row for row in cases("optima.jsonl") if row["name"].startswith("random")]
    assert len(rows) >= 20
    moves = sum(len(direct(row["source"], row["target"]).moves) for row in rows)
    assert moves <= 1.05 * sum(row["optimum"] for row in rows)


def test_the_command_prints_the_bound_and_the_ratio(cli):
    result = cli("plan a b -o p --json", a="####", b="#\n#\n#\n#")
    assert result.code == 0
    assert {
        "moves": 8,
        "lower_bound": 6,
        "ratio": 8 / 6,
        "planner": "direct",
    }.items() <= result.json.items()
    verdict = cli("verify p --json")
    assert verdict.code == 0 and verdict.json["gap"] == 2


@pytest.mark.parametrize("seed", range(14))
def test_shorten_keeps_the_ends_of_any_legal_walk(seed):
    source, _, rng = random_pair(seed, 9)
    moves = Moves(random_walk(source, 60, rng))
    end = oracle.after(source, moves)
    shorter = slidesq.shorten(moves, source=source)
    assert (
        set(shorter.target) == end == oracle.after(source, shorter.moves)
        and len(shorter.moves) < len(moves) == 60
    )


@pytest.mark.parametrize("seed", range(14))
def test_shorten_in_place(seed):
    source, target, _ = random_pair(seed, 9)
    long = slidesq.plan(source, target, planner="gather-compact")
    assert slidesq.check(slidesq.shorten(long, in_place=True), in_place=True).valid


def test_shorten_cannot_beat_a_witness_and_refuses_illegal_moves(cli):
    witness = slidesq.reduce([[1, 2], [-1]], witness=True)
    assert slidesq.decode(slidesq.shorten(witness)) == [-1, 2]
    result = cli("shorten m --source a", a="###", m=[[1, 0, 0, 1]])
    assert result.code == 1 and "disconnects" in result.err


@pytest.mark.parametrize(("n", "optimum"), [(9, 52), (10, 64), (11, 77)])
def test_the_search_of_fixed_size_turns_a_short_row_optimally(n, optimum):
    assert len(slidesq.plan(slidesq.generate("row", size=n, pair=True)).moves) == optimum
