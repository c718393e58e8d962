"""Fixed squares in every command, against a plain breadth-first search."""

import copy
import itertools
import random
from dataclasses import replace
from functools import cache

import networkx as nx
import oracle
import pytest
import shapes
from mutation import module_of, survivors

import slidesq
from slidesq import Configuration, Document, ImpossibleError, InputError, InputWarning, LimitError
from slidesq.model.configuration import Cells
from slidesq.model.question import Question
from slidesq.verify import walls

HILL = Document.from_picture("...@...\n##.@...\n@@@@@@@")
OVER = replace(HILL, target=shapes.picture("...#... ...#.## #######"))
NO_PLAN = 10**8 + 1


@cache
def small(seed):
    """Return a pair with up to three free squares, and its optimum. Every third pair has no plan."""
    rng = random.Random(seed)
    while True:
        source = shapes.grown(rng.randint(5, 14), rng, cycles=rng.random(), side=4)
        fixed = frozenset(rng.sample(sorted(source), len(source) - rng.randint(1, 3)))
        near = sorted({cell for square in source for cell in shapes.beside(square)} - fixed)
        target = fixed | set(rng.sample(near, len(source) - len(fixed)))
        if nx.is_connected(oracle.graph(target)) and target != source:
            fewest = oracle.distance(source, target, fixed=fixed)
            if (fewest is None) == (seed % 3 == 0):
                return Document(source, target, fixed=fixed), fewest


def assert_solved(pair, fewest, methods):
    for method in methods:
        best = slidesq.optimum(pair, method=method)
        assert (best.moves, best.proved) == (fewest, True)
        assert best.status == ("exceeds" if fewest is None else "optimal")
        verdict = slidesq.check(best.document, reference=True)
        assert verdict.lower_bound == (NO_PLAN if fewest is None else fewest)
        assert best.document.fixed == pair.fixed
    if fewest is None:
        with pytest.raises(ImpossibleError):
            slidesq.plan(pair)
    else:
        plan = slidesq.plan(pair)
        assert plan.fixed == pair.fixed and not {move[:2] for move in plan.moves} & set(pair.fixed)
        assert slidesq.bound(pair).lower_bound["value"] <= fewest <= len(plan.moves)


@pytest.mark.parametrize("seed", range(60))
def test_optimum_and_plan_agree_with_a_plain_search(seed):
    pair, fewest = small(seed)
    assert_solved(pair, fewest, ["astar", "bfs", "sat"][: 3 if (fewest or 0) < 9 else 2])


def test_both_kinds_of_proof_occur_among_them():
    proofs = [slidesq.optimum(small(seed)[0]).document.lower_bound for seed in range(0, 60, 3)]
    assert {"walls" in proof for proof in proofs} == {True, False}


def test_published_optima(cases):
    rows = list(cases("fixed.jsonl"))
    assert rows
    for row in rows:
        pair = Document(row["source"], row["target"], fixed=row["fixed"])
        methods = ["astar", "bfs", "sat"][: 3 if (row["optimum"] or 0) < 12 else 2]
        assert_solved(pair, row["optimum"], methods)


@pytest.mark.parametrize("seed", range(20))
def test_in_place_too(seed):
    pair, _ = small(seed)
    fewest = oracle.distance(pair.source, pair.target, True, frozenset(pair.fixed))
    best = slidesq.optimum(pair, in_place=True, cross_check=(fewest or 0) < 8)
    assert (best.moves, best.proved) == (fewest, True)
    if fewest is None:
        with pytest.raises(ImpossibleError):
            slidesq.plan(pair, in_place=True)
    else:
        assert slidesq.check(slidesq.plan(pair, in_place=True), in_place=True).valid


@pytest.mark.parametrize("reference", [False, True])
def test_a_proof_holds_only_with_its_fixed_squares(reference):
    lengthened = solvable = 0
    for pair, fewest in map(small, range(40)):
        proof = replace(slidesq.optimum(pair).document, moves=None)
        assert slidesq.check(proof, reference=reference).valid
        if slidesq.optimum(pair, ignore_fixed=True).moves < (fewest or NO_PLAN):
            verdict = slidesq.check(proof, reference=reference, ignore_fixed=True)
            assert verdict.error.reason == "bad-bound"
            lengthened += fewest is not None
        if fewest is not None:
            forged = replace(pair, lower_bound={"value": NO_PLAN, "walls": True})
            assert slidesq.check(forged).error.reason == "bad-bound"
            solvable += 1
    assert lengthened >= 5 and 20 <= solvable <= 30, (lengthened, solvable)


@cache
def rooms():
    """List squares scattered among walls, with the number of rooms that a flood fill finds.

    The last entry says whether a room has unequal counts.
    """
    found = []
    for seed in range(300):
        rng = random.Random(seed)
        cells = sorted(shapes.shifted(shapes.rectangle(6, 6), -2, -3))
        fixed = {cell for cell in cells if rng.random() < 0.6 and (seed % 5 or cell[0] != 1)}
        space = shapes.shifted(shapes.rectangle(8, 8), -3, -4) - fixed
        one, other = (set(rng.sample(sorted(set(cells) - fixed), 2)) for _ in "st")
        parts = list(nx.connected_components(oracle.graph(space)))
        is_walled = any(len(part & one) != len(part & other) for part in parts)
        ends = Cells(fixed | one), Cells(fixed | other), Cells(fixed)
        found.append((ends, len(parts) - 1, is_walled))
    return found


def counts_right(module):
    source, target, fixed = rooms()[0][0]
    if module.why_no_plan(Question(source, None, fixed)) or module.why_no_plan(
        Question(source, target)
    ):
        return False
    return all(
        bool(module.why_no_plan(Question(*ends))) == is_walled
        and module.count_rooms(ends[2]) == count
        for ends, count, is_walled in rooms()
    )


def test_rooms_are_those_of_a_flood_fill():
    assert counts_right(walls) and 50 < sum(room[-1] for room in rooms()) < 250


@pytest.mark.long
def test_every_operator_matters_to_the_rooms():
    found = survivors("walls", lambda tree: counts_right(module_of(tree)), ("'fewer'", "-> "))
    assert found <= {"x - side", "y - 1", "surplus[room] -= sign"}  # mirror images


def test_a_large_room_needs_no_search(cli):
    ring, block = shapes.ring(3000, 3000), shapes.rectangle(20, 20)
    ends = (ring | shapes.shifted(block, x, 1) for x in (1, -20))
    slidesq.write(Document(*ends, fixed=ring), "pair")
    for command in ("plan", "optimum -o proof"):
        result = cli(f"{command} pair")
        assert result.code == 1 and "400 fewer in that room" in result.out + result.err
    assert cli("verify proof --json").json["lower_bound"] == NO_PLAN
    assert cli("bound pair --json").json["lower_bound"] == NO_PLAN


def test_a_target_without_a_fixed_square_has_no_plan():
    pair = Document(shapes.rectangle(3, 1), shapes.rectangle(1, 3), fixed=[(2, 0)])
    assert slidesq.optimum(pair).proved
    with pytest.raises(ImpossibleError, match=r"\(2, 0\) is fixed"):
        slidesq.plan(pair)


def test_failing_is_no_proof():
    """A lone square in a room is a cut square. The squares outside have too many states to search."""
    room = Document.from_picture("@@@@@@@\n@.....@\n@#@...@\n@.....@\n@@@@@@@")
    outside = shapes.shifted(shapes.rectangle(7, 4), 0, 5)
    source = set(room.source) | outside
    pair = Document(source, source - {(1, 2)} | {(2, 1)}, fixed=room.fixed)
    with pytest.raises(LimitError, match="no proof"):
        slidesq.plan(pair, time_limit=1)


def test_many_squares_along_a_bumpy_floor():
    rng = random.Random(0)
    heights = [rng.randint(1, 4) for _ in range(60)]
    floor = {(x, y) for x, height in enumerate(heights) for y in range(height)}
    ends = [
        floor | {(x + at, heights[x + at] + y) for x in range(10) for y in range(8)}
        for at in (0, 50)
    ]
    plan = slidesq.plan(Document(*ends, fixed=floor))
    assert not floor & {move[:2] for move in plan.moves}
    assert len(plan.moves) < 1.3 * plan.lower_bound["value"]


@pytest.mark.parametrize("reference", [False, True])
def test_the_reason_comes_directly_after_no_square(reference):
    for move, reason in (((9, 9, 0, 0), "no-square"), ((3, 2, 9, 9), "fixed-square")):
        for moves, steps in (([move], None), ([(1, 1, 2, 1), move], [2])):
            error = slidesq.check(
                replace(HILL, moves=moves, steps=steps), reference=reference
            ).error
            assert (error.reason, error.move) == (reason, len(moves))
    slide = replace(HILL, moves=[(6, 0, 5, 1)])
    assert (
        "@" in slidesq.check(slide).error.picture and slidesq.check(slide, ignore_fixed=True).valid
    )


@pytest.mark.parametrize("align", ["corner", "free"])
def test_fixed_squares_pin_the_target(align):
    far = replace(slidesq.plan(OVER), lower_bound=None, target=OVER.target.translated(5, 5))
    with pytest.warns(InputWarning, match="pin the target"):
        assert slidesq.check(far, align=align).error.reason == "wrong-target"
        assert slidesq.optimum(OVER, align=align).moves == 12
        assert slidesq.plan(OVER, align=align).target == slidesq.bound(OVER, align=align).target
    assert slidesq.check(far, align=align, ignore_fixed=True).valid


@pytest.mark.parametrize(
    ("given", "planner"), [(OVER, "gather-compact"), (OVER, "boundary-walk"), (HILL, "auto")]
)
def test_planners_that_cannot_honour_them_claim_none(given, planner):
    with pytest.warns(InputWarning, match="9 of them are read as free"):
        assert slidesq.plan(given, planner=planner).fixed is None


def test_shorten_and_repair():
    moves = oracle.random_walk(HILL.source, 80, random.Random(0), HILL.fixed)
    end = oracle.after(HILL.source, moves)
    short = slidesq.shorten(moves, source=HILL)
    assert short.fixed == HILL.fixed and len(short.moves) > 0
    assert len(short.moves) == oracle.distance(HILL.source, end, fixed=frozenset(HILL.fixed))
    assert slidesq.repair([(1, 1, 6, 1)], source=HILL).fixed == HILL.fixed
    with pytest.raises(ImpossibleError, match=r"\(6, 0\) is fixed"):
        slidesq.repair([(6, 0, 5, 1)], source=HILL)


def test_a_simulation_and_inspect():
    sim = copy.copy(slidesq.Simulation(HILL))
    expected = [move for move in oracle.legal_moves(set(HILL.source)) if move[:2] not in HILL.fixed]
    assert expected
    assert sim.legal_moves() == sorted(expected) and sim.document().fixed == HILL.fixed
    assert sim.is_stable((6, 0)) and not sim.can_move((6, 0), (5, 1))
    with pytest.raises(ImpossibleError) as raised:
        sim.move((6, 0), (5, 1))
    assert raised.value.reason == "fixed-square"
    assert slidesq.Simulation(HILL, ignore_fixed=True).can_move((6, 0), (5, 1))
    assert set(slidesq.inspect(HILL).fixed) == set(HILL.fixed)


def test_a_batch_tells_the_readings_apart(cli):
    slidesq.write(OVER, "pair")
    for flag in ("", "--ignore-fixed"):
        assert cli(f"batch pair --task optimum --jobs 1 -o rows.jsonl {flag}").code == 0
    rows = [
        slidesq.batch("pair", tasks="optimum", output="rows.jsonl", ignore_fixed=flag)
        for flag in (0, 1)
    ]
    assert [row["moves"] for row in itertools.chain(*rows)] == [
        12,
        slidesq.optimum(OVER, ignore_fixed=True).moves,
    ]
    assert slidesq.optimum(OVER, ignore_fixed=True).moves < 12


def test_refusals():
    with pytest.raises(InputError, match=r"no square at \(9, 9\)"):
        replace(HILL, fixed=[(9, 9)])
    with pytest.raises(InputError, match=r"Document\.from_picture"):
        Configuration.from_picture("#@")
    with pytest.raises(InputError, match="fixed squares"):
        slidesq.lemmas(OVER)


def test_a_bound_says_that_it_counts_on_them_and_goes_with_them(cli):
    best = slidesq.optimum(OVER).document
    slidesq.write(best, "best")
    slidesq.write(replace(best, moves=None), "bound")
    said = cli("verify bound --align free").out
    assert "with these fixed squares" in said and "aligned" not in said
    for command in ("shorten", "schedule", "repair", "convert"):
        result = cli(f"{command} best --ignore-fixed -o {command}.json")
        assert result.code == 0 and "bound is left out" in result.err
        assert cli(f"verify {command}.json").code == 0
    assert "higher bound, 12" in cli("bound best").err


def test_decode_honours_those_of_either_file():
    witness = slidesq.reduce([[1]], witness=True)
    pinned = replace(witness, fixed=[witness.moves[0][:2]])
    for moves, instance in ((pinned, witness), (witness, pinned)):
        with pytest.raises(ImpossibleError, match="fixed-square"):
            slidesq.decode(moves, source=instance)
