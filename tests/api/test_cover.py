"""Targets with squares to spare."""

import random
from contextlib import suppress

import oracle
import pytest
import shapes

import slidesq
from slidesq import Document, ImpossibleError, InputError, LimitError
from slidesq.model.progress import listening

WORLD = (
    '<world><blockList><blocksLine line="0" values="11111"/></blockList>'
    '<targetGrid><targetLine line="1" values="11"/></targetGrid></world>'
)


def covered(source, target, **options):
    """The plan, once a plain replay has shown that its last move is the one that fills the target."""
    plan = slidesq.plan(source, target, cover=True, **options)
    assert slidesq.check(plan, reference=True).valid and plan.lower_bound is None
    states = [set(plan.source)]
    for move in plan.moves:
        states.append(oracle.after(states[-1], [move]))
    assert [set(target) <= state for state in states] == [False] * len(plan.moves) + [True]
    return plan


def fewest(source, target):
    layer, seen, depth = {frozenset(source)}, set(), 0
    while not any(target <= state for state in layer):
        seen, depth = seen | layer, depth + 1
        layer = {onward for state in layer for onward in oracle.neighbours(state)} - seen
    return depth


def test_small_plans_are_close_to_the_fewest_moves():
    rng, planned, least = random.Random(1), 0, 0
    for _ in range(60):
        source = shapes.grown(rng.randint(3, 6), rng)
        target = shapes.grown(rng.randint(1, len(source) - 1), rng)
        target = shapes.shifted(target, rng.randint(-1, 1), rng.randint(-1, 1))
        planned += len(covered(source, target).moves)
        least += fewest(source, target)
    assert 100 < least <= planned <= 1.15 * least


@pytest.mark.parametrize("seed", range(24))
def test_every_connected_target_is_covered(seed):
    rng = random.Random(seed)
    source = [shapes.nested_rings(2), shapes.spiral(7), shapes.porous(9, 9, 0.7, rng)][seed % 3]
    size = rng.choice([1, len(source) // 2, len(source) - 1])
    target = shapes.shifted(shapes.grown(size, rng), *(rng.randint(-20, 20) for _ in "xy"))
    planner = ["auto", "direct", "gather-compact", "boundary-walk"][seed % 4]
    assert covered(source, target, planner=planner).meta["spare"] == len(source) - len(target)


def test_the_spare_squares_join_the_pieces_of_a_target():
    covered(shapes.rectangle(5, 5), {(-2, 0), (6, 1), (1, 6), (1, 7)})
    covered(shapes.ring(4, 9) - {(1, 8), (2, 8)}, {(0, 11), (3, 11)})
    with pytest.raises(LimitError, match="join the pieces"):
        slidesq.plan(shapes.rectangle(2, 2), {(0, 0), (9, 0)}, cover=True)


def test_alignments_and_being_in_place():
    block, hook = shapes.rectangle(4, 3), shapes.shifted(shapes.picture("#. #. #. ##"), 50, 50)
    assert not slidesq.plan(
        block, shapes.shifted(shapes.ring(3, 3), 9, 9), cover=True, align="free"
    ).moves
    plan = slidesq.plan(block, hook, cover=True, align="corner", in_place=True)
    assert shapes.shifted(hook, -50, -50) <= set(plan.target)
    assert slidesq.check(plan, in_place=True).valid
    assert slidesq.check(
        list(plan.moves), source=block, target=hook, cover=True, align="corner"
    ).valid


def test_fixed_squares_stay_and_each_room_gives_its_own_squares():
    start = Document.from_picture("@@@@@.\n@#..@#\n@#..@#\n@@@@@@")
    plan = slidesq.plan(start, [(3, 1)], cover=True)
    assert plan.fixed == start.fixed and (3, 1) in plan.target and slidesq.check(plan).valid
    with pytest.raises(LimitError):  # there is no plan, but nothing has proved that
        slidesq.plan(start, [(2, 1), (3, 1), (3, 2)], cover=True)
    with pytest.raises(ImpossibleError, match="together"):
        slidesq.plan(start, [(x, 4) for x in range(5)], cover=True)


def test_a_target_that_lists_a_fixed_square_is_not_taken_for_the_free_squares():
    plan = slidesq.plan(Document.from_picture("@##"), [(0, 0), (0, 1)], cover=True)
    assert plan.meta["spare"] == 1 and (0, 1) in plan.target


def test_a_plan_that_is_cut_short_stays_in_place():
    rng, planned = random.Random(3), 0
    for _ in range(150):
        source = shapes.grown(rng.randint(4, 8), rng)
        target = shapes.shifted(
            shapes.grown(rng.randint(1, 3), rng), rng.randint(-3, 3), rng.randint(-3, 3)
        )
        with suppress(LimitError):
            plan = slidesq.plan(source, target, cover=True, in_place=True, planner="gather-compact")
            assert slidesq.check(
                plan, target=target, cover=True, in_place=True, reference=True
            ).valid
            planned += 1
    assert planned > 50


def test_equal_counts_give_the_usual_plan_and_more_cells_none():
    row, column = shapes.rectangle(3, 1), shapes.rectangle(1, 3)
    assert slidesq.plan(row, column, cover=True) == slidesq.plan(row, column)
    for target, cause in ((shapes.rectangle(2, 2), "unequal counts"), (None, "needs a target")):
        with pytest.raises(InputError, match=cause):
            slidesq.plan(row, target, cover=True)


def test_an_interrupted_plan_covers_the_target_too():
    source, target = (slidesq.generate("random", size=14, density=each).source for each in (85, 50))
    target = target.translated(3, 0)

    def interrupt(stage, *_):
        if stage.startswith("polishing") and not stops:
            stops.append(stage)
            raise KeyboardInterrupt

    stops = []
    with pytest.raises(KeyboardInterrupt) as raised, listening(interrupt):
        slidesq.plan(source, target, cover=True)
    best = raised.value.result
    assert best.lower_bound is None and set(target) <= set(best.target)


@pytest.mark.parametrize(
    "pair", [WORLD, {"source": [[x, 0] for x in range(5)], "target": [[0, 1], [1, 1]]}]
)
def test_no_command_overlooks_a_smaller_target(cli, pair):
    assert cli("plan pair --cover -o plan", pair=pair, row="#####").err == ""
    for line in (
        "plan pair",
        "bound pair",
        "optimum pair",
        "plan row pair",
        "verify plan --target pair",
    ):
        refusal = cli(line)
        assert refusal.code == 2 and "--cover" in refusal.err and "warning" not in refusal.err
    assert "target covered" in cli("verify plan --target pair --cover").out
    assert cli("plan row pair --cover -o -").out == cli("plan pair --cover -o -").out
    assert cli("convert pair --part target --to picture").out == "##\n..\n"
    none = cli("verify none --source row --target pair --cover --json", none={"moves": []})
    assert none.json["error"]["reason"] == "wrong-target"


def test_a_bound_for_one_end_is_none_for_covering():
    best = slidesq.optimum(shapes.rectangle(3, 1), shapes.rectangle(1, 3))
    verdict = slidesq.check(best, target=[(0, 1)], cover=True)
    assert verdict.valid and not verdict.optimal and verdict.lower_bound is None


def test_a_target_that_cannot_be_read_is_not_planned_around(cli):
    world = WORLD.replace("<targetGrid>", '<targetGrid format="csg">')
    for line in ("plan w", "plan w --cover", "plan row w", "convert w --part target"):
        refusal = cli(line, w=world, row="#####")
        assert refusal.code == 2 and "csg" in refusal.err
    assert cli("convert w --part source --to picture").out == "#####\n"


THERE_AND_BACK = {"source": [[x, 0] for x in range(5)], "moves": [[0, 0, 1, 1], [1, 1, 0, 0]]}


@pytest.mark.parametrize(
    "target",
    [
        "@.#",
        {"source": [[0, 0], [2, 0]], "fixed": [[0, 0]]},
        {"order": 2, "modules": [{"position": [0, 0], "static": True}, {"position": [2, 0]}]},
    ],
)
def test_a_target_in_pieces_keeps_its_fixed_squares(cli, target):
    verdict = cli("verify m --target t --cover --json", m=THERE_AND_BACK, t=target).json
    assert verdict["error"]["reason"] == "fixed-square"
    assert cli("plan s t --cover --json", s="..@###").json["moves"] == 0


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ({"source": [[0, 0], [2, 0]], "target": [[7, 7], [7, 8]]}, "disconnected"),
        (WORLD.replace("11111", "101"), "disconnected"),
        ("x,y,z\n0,0,4\n2,0,4", "different planes"),
        ([[0, 0, 4], [2, 0, 4]], "different planes"),
        ("[(0, 0, 4), (2, 0, 4)]", "different planes"),
    ],
)
def test_other_pieces_do_not_stand_for_the_target(cli, target, cause):
    row = [[x, 0, 3] for x in range(5)]
    result = cli("plan row t --cover --text-as cells", row=row, t=target)
    assert result.code == 2 and cause in result.err


def test_a_planner_that_frees_the_fixed_squares_covers_the_same_cells(cli):
    line = "plan s t --cover --planner gather-compact --align corner -o p"
    assert "has no effect" in cli(line, s="@##", t=".#\n.#").err
    assert cli("verify p --target t --cover").code == 0
