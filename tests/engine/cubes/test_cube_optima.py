"""The fewest moves for cubes, and their proofs, against a plain breadth-first search."""

import random
from collections import Counter
from dataclasses import replace

import cubes
import pytest

from slidesq import Configuration, Document, InputError, InputWarning, bound, check, optimum
from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.model.cells import move_of
from slidesq.support.messages import approval, outcome

# A square needs 4 moves to get to the other side of a row. A cube goes over the row in 2.
ROW = [(x, 0) for x in range(5)]
FLAT = Configuration([*ROW, (2, 1)]), Configuration([*ROW, (2, -1)])


def claiming(source, target, value, in_place=False, fixed=None, split=0):
    """Return a proof for any claimed bound. It has no potentials, so it is a plain search."""
    forward, backward = (
        {"level": level, "states": 200_000, "potentials": []}
        for level in (value + split, value - 1 - split)
    )
    search = {"forward": forward, "backward": backward}
    proof = {"value": value, "in_place": in_place, "search": search}
    return Document(source, target, lower_bound=proof, fixed=fixed)


def raised(document):
    """Return the document with a bound that is 1 higher, and with levels and states to match."""
    search = {
        name: {**side, "level": side["level"] + 1, "states": 50 * side["states"] + 5000}
        for name, side in document.lower_bound["search"].items()
    }
    proof = {**document.lower_bound, "value": document.lower_bound["value"] + 1, "search": search}
    return replace(document, moves=None, lower_bound=proof)


def test_published_optima(cases):
    rows = cases("cube-optima.jsonl")
    for row in rows:
        best = optimum(row["source"], row["target"])
        assert (best.moves, best.matching_bound) == (row["optimum"], row["matching_bound"])
        assert best.proved and check(best.document).optimal
        if len(row["source"]) * row["optimum"] <= 40:
            assert optimum(row["source"], row["target"], method="bfs").moves == row["optimum"]
    assert len(rows) > 30


def test_the_move_generator_lists_the_legal_moves():
    rng = random.Random(0)
    shapes = [cubes.eroded((3, 3, 4), size, rng) for size in range(10, 34)]
    for shape in [*shapes, *cubes.polycubes(5), cubes.shell(3)]:
        generator = MoveGenerator(Configuration(shape).table)
        generator.list_moves()
        assert sorted(move_of(*move) for move in generator.moves()) == cubes.legal_moves(shape)


@pytest.mark.parametrize(
    ("size", "every"),
    [
        (2, 1),
        (3, 1),
        (4, 1),
        (5, 9),
        (6, 99),
        *(pytest.param(n, 1, marks=pytest.mark.long) for n in (5, 6)),
    ],
)
def test_proofs_from_small_polycubes(size, every):
    """From one polycube of each size to all others: the optimum is proved, and 1 more is not."""
    source = cubes.polycubes(size)[size % len(cubes.polycubes(size))]
    depths, searches = cubes.depths(source, {5: 7, 6: 7}.get(size, 9)), 0
    for target in cubes.polycubes(size)[::every]:
        best = optimum(source, target)
        assert best.proved and best.moves == depths.get(target, best.moves)
        assert target in depths or best.moves > max(depths.values())
        if "search" in best.document.lower_bound:
            searches += 1
            error = check(raised(best.document)).error
            assert error.message.endswith(f"there is a plan of {best.moves} moves")
    assert searches > 0 or size == 2


@pytest.mark.parametrize("reference", [False, True])
def test_a_plain_proof_holds_exactly_up_to_the_optimum(reference):
    verdicts = Counter()
    for seed in range(12 if reference else 40):
        rng = random.Random(seed)
        source = (
            cubes.grown(rng.randint(3, 6), rng) if seed % 4 else cubes.eroded((2, 2, 2), 6, rng)
        )
        fixed, in_place = frozenset(rng.sample(sorted(source), seed % 2)), seed % 3 == 0
        depths = cubes.depths(source, 3, fixed)
        target = rng.choice([state for state in depths if depths[state] > 0])
        if in_place:
            depths = cubes.depths(
                source, 4, fixed, cubes.box_cells(source) | cubes.box_cells(target)
            )
        for value in range(1, 5):
            proof = claiming(source, target, value, in_place, fixed, rng.randint(-1, 1))
            is_valid = check(proof, reference=reference).valid
            assert is_valid == (value <= depths.get(target, 5))
            verdicts[is_valid] += 1
        best = optimum(Document(source, target, fixed=fixed), in_place=in_place, max_moves=4)
        assert best.moves == depths.get(target)
    assert min(verdicts[False], verdicts[True]) > 8


def test_the_reference_follows_the_proofs_too():
    for target in cubes.polycubes(4)[::12]:
        best = optimum([(x, 0, 0) for x in range(4)], target)
        assert check(best.document, reference=True).optimal


@pytest.mark.parametrize("reference", [False, True])
def test_a_proof_for_squares_does_not_pass_for_cubes(reference):
    squares, space = optimum(*FLAT), optimum(*FLAT, cubes=True)
    assert (squares.moves, space.moves) == (4, 2)
    lifted = [
        check(squares.document, cubes=True, reference=reference),
        check(squares.document.as_cubes(), reference=reference),
        check(claiming(space.document.source, space.document.target, 3), reference=reference),
    ]
    with pytest.warns(InputWarning, match="read as cubes with z = 0"):
        lifted.append(check(squares.document, target=FLAT[1].as_cubes(), reference=reference))
    assert {(each.dimension, each.error.reason) for each in lifted} == {(3, "bad-bound")}
    with pytest.warns(InputWarning, match="its proof is about squares"):
        assert bound(squares.document, cubes=True).lower_bound["value"] == 2


def test_a_search_proof_makes_no_schedule_of_cubes_optimal():
    best = optimum([(0, 0, 0), (1, 0, 0), (2, 0, 0)], [(0, 0, 0), (0, 0, 1), (0, 0, 2)])
    assert "one cube at a time" in outcome(best) and "one cube at a time" in approval(
        check(best.document)
    )
    schedule = replace(best.document, steps=(1, 1, 1, 1))
    verdict = check(schedule)
    assert (verdict.valid, verdict.optimal, verdict.lower_bound) == (True, False, None)
    assert verdict.single_move_bound == 4 and "for single moves only" in approval(verdict)
    assert check(schedule, in_turn=True).optimal and optimum(schedule).document.steps is None
    assert check(bound(replace(schedule, lower_bound=None))).lower_bound == 3
    free = optimum(
        [(x, 0, 0) for x in range(5)], [(0, 0, z) for z in range(5)], align="free"
    ).document
    assert any("search" in each for each in free.lower_bound["placements"])
    assert not check(replace(free, steps=(1,) * len(free.moves)), align="free").optimal


def test_the_optimum_over_all_translations():
    source = [(x, 0, 0) for x in range(4)]
    least = {}
    for state, depth in cubes.depths(source, 7).items():
        least.setdefault(cubes.placed(state), depth)
    assert len(least) == 86
    for target in cubes.polycubes(4)[::5]:
        best = optimum(source, target, align="free")
        assert best.proved and best.moves == least[target]


def test_cross_check_and_the_methods_for_squares_alone(tmp_path):
    pair = cubes.polycubes(5)[7], cubes.polycubes(5)[300]
    assert optimum(*pair, cross_check=True).cross_check == {"astar": "optimal", "bfs": "optimal"}
    with pytest.raises(InputError, match="the method sat works only on squares"):
        optimum(*pair, method="sat")
    with pytest.raises(InputError, match="--dimacs works only on squares"):
        optimum(*pair, max_moves=3, dimacs=tmp_path / "f.cnf")
    assert optimum([(0, 0, 0)], [(0, 0, 1)]).reason.startswith("a lone cube cannot move")
