"""Each method of polishing on its own, applied to other planners' plans and random walks."""

import random

import oracle
import pytest
import shapes

import slidesq
from slidesq import Configuration, Document, Moves
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.planners.direct.polishing.blocks import marked, postpone_chosen
from slidesq.engine.planners.direct.polishing.polisher import Polisher
from slidesq.engine.planners.direct.polishing.postponing import Postponing
from slidesq.engine.planners.direct.polishing.replanning import Replanning
from slidesq.engine.planners.direct.polishing.scene import Scene
from slidesq.engine.planners.direct.polishing.trips import moves_of, trips_of
from slidesq.engine.planners.direct.random_generator import RandomGenerator
from slidesq.model.cells import cell_of, key_of, keys_in


def long_plan(seed):
    """Return a plan and its constraints: a random walk for an odd seed, else a plan that is in place."""
    rng = random.Random(seed)
    source = shapes.normal(shapes.grown(rng.randint(6, 40), rng, cycles=rng.choice([0.1, 1])))
    if seed % 2:
        moves = Moves(oracle.random_walk(source, 150, rng))
        return Document(source, oracle.after(source, moves), moves), Constraints([])
    target = shapes.normal(shapes.grown(len(source), rng, cycles=0.1))
    plan = slidesq.plan(source, target, planner="gather-compact")
    return plan, Constraints([plan.source.box, plan.target.box])


def is_as_good(plan, trips, seed):
    new = Document(plan.source, plan.target, moves_of(trips))
    verdict = slidesq.check(new, in_place=seed % 2 == 0, reference=True)
    return verdict.valid and len(new.moves) <= len(plan.moves)


@pytest.mark.parametrize("way", ["postponing", "replanning"])
def test_every_turn_keeps_the_plan_legal_and_long_plans_get_shorter(way):
    results = [polished(way, seed) for seed in range(30)]
    savings = [saved for trips, saved in results if trips >= 20]
    assert len(savings) >= 15 and min(savings) > 0


def polished(way, seed):
    """Check the plan and the scenes after each turn. Return the trips at first, and the moves saved."""
    plan, constraints = long_plan(seed)
    behind, ahead = (Scene(end.table, constraints) for end in (plan.source, plan.target))
    postponing, replanning = (
        Postponing(behind, RandomGenerator()),
        Replanning(behind, ahead, RandomGenerator()),
    )
    first = trips = trips_of(keys_in(plan.moves.table))
    for _ in range(4):
        if way == "postponing":
            trips = postponing.there_and_back(trips, 100_000)
        else:
            for _ in range(10):
                trips = replanning.improved(trips) if trips else trips
        assert is_as_good(plan, trips, seed)
        ends = [Configuration.from_table(scene.shape.table()) for scene in (behind, ahead)]
        assert ends == [plan.source, plan.target]
    return len(first), len(moves_of(first)) - len(moves_of(trips))


def test_postponed_trips_can_be_made_afterwards():
    assert sum(is_legally_reordered(seed) for seed in range(30)) >= 10


def is_legally_reordered(seed):
    """Check the plan with random trips postponed, and return whether the order has changed."""
    plan, constraints = long_plan(seed)
    trips, rng = trips_of(keys_in(plan.moves.table)), random.Random(seed)
    chosen = [rng.random() < 0.2 for _ in trips]
    left = postpone_chosen(Scene(plan.source.table, constraints), trips, chosen, False, True)
    assert is_as_good(plan, marked(trips, left, False) + marked(trips, left, True), seed)
    return left != sorted(left)


@pytest.mark.parametrize("seed", range(12))
def test_routes_are_as_short_as_a_plain_search_finds(seed):
    cells = long_plan(seed)[0].source
    scene, found = Scene(cells.table, Constraints([])), 0
    for start in cells:
        rest, moves, level = set(cells) - {start}, {start: 0}, [start]
        for cell in level:
            for move in oracle.legal_moves(rest | {cell}):
                if move[:2] == cell and move[2:] not in moves:
                    moves[move[2:]] = moves[cell] + 1
                    level.append(move[2:])
        for end in {(x + dx, y) for x, y in cells for dx in (-2, -1, 1)} - {start}:
            trip = scene.route(key_of(*start), key_of(*end), 5)
            assert (trip.moves if trip else 6) == min(moves.get(end, 6), 6)
            found += trip is not None
    assert found >= 5


def test_trips_leave_out_loops():
    moves = Moves([(2, 0, 1, 1), (1, 1, 0, 1), (0, 1, 1, 1), (0, 0, 0, 1), (0, 1, 0, 0)])
    (trip,) = trips_of(keys_in(moves.table))
    assert [cell_of(key) for key in trip.path] == [(2, 0), (1, 1)]


def test_more_effort_goes_on_from_where_less_ended():
    pair = slidesq.generate("random", size=14, pair=True)
    plan = slidesq.plan(pair, planner="gather-compact")
    polisher, lengths = Polisher(plan.source, plan.target, plan.moves, Constraints([])), []
    for effort in (100_000, 1_000_000, 10_000_000):
        polisher.polish(0, effort)
        assert slidesq.check(Document(plan.source, plan.target, polisher.moves())).valid
        lengths.append(len(polisher.moves()))
    assert len(plan.moves) > lengths[0] > lengths[1] > lengths[2]
