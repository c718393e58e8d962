"""No proof by search passes for a value above the optimum of a plain breadth-first search."""

import copy
import json
import random
from pathlib import Path

import oracle
import pytest
import shapes
from hypothesis import given, settings
from hypothesis import strategies as st

import slidesq
from slidesq import Document, LimitError
from slidesq.model.progress import listening

SIDES = ("forward", "backward")


def passes(source, target, bound, **options):
    return slidesq.check(Document(source, target, lower_bound=bound), **options).valid


def invented(value, squares, rng):
    """Invent a well-formed proof whose levels add up, so that only the search can refuse it."""
    level = rng.randint(-1, 2 * value) if rng.random() < 0.3 else value + rng.randint(-2, 1)
    spread = rng.choice([0, 1, 3, 10**10])
    search = {
        name: {
            "level": each,
            "states": 20_000,
            "potentials": [
                [rng.randint(-spread, spread) for _ in range(squares)]
                for _ in range(rng.randrange(4))
            ],
        }
        for name, each in zip(SIDES, (level, 2 * value - 1 - level), strict=True)
    }
    return {"value": value, "search": search}


def stretched(bound, value, rng, noise=0):
    """Make a true proof claim `value`, and raise its levels and states to match."""
    forged = copy.deepcopy(bound) | {"value": value}
    for holder in (forged, *forged.get("placements", ())):
        if "search" in holder:
            sides = [holder["search"][name] for name in SIDES]
            while sum(side["level"] for side in sides) < 2 * value - 1:
                rng.choice(sides)["level"] += 1
            for side in sides:
                side["states"] = 20_000
                for potential in side["potentials"]:
                    potential[rng.randrange(len(potential))] += rng.randint(-noise, noise)
    return forged


@pytest.mark.parametrize(
    ("n", "part"), [*((n, None) for n in (2, 3, 4)), *((5, part) for part in range(7))]
)
def test_every_small_pair(n, part):
    rng, all_shapes = random.Random(n), sorted(map(sorted, shapes.polyominoes(n)))
    foreign, searches = invented(1, n, rng), 0
    for source in all_shapes if part is None else all_shapes[part::7]:
        depths, queue = {frozenset(source): 0}, [frozenset(source)]
        for target in all_shapes:
            while frozenset(target) not in depths:
                state = queue.pop(0)
                queue += (new := [each for each in oracle.neighbours(state) if each not in depths])
                depths |= dict.fromkeys(new, depths[state] + 1)
            fewest, best = depths[frozenset(target)], slidesq.optimum(source, target)
            assert (best.lower_bound, best.proved) == (fewest, True)
            true, value = best.document.lower_bound, fewest + 1
            forgeries = [
                true | {"value": value},
                stretched(true, value, rng),
                invented(value, n, rng),
            ]
            forgeries += [stretched(true, value, rng, 3), stretched(foreign, value, rng)]
            assert not any(passes(source, target, forged) for forged in forgeries)
            if "search" in true:
                foreign, searches = true, searches + 1
    assert searches >= len(all_shapes) or n == 2, searches


@given(st.integers(0, 2**32), st.integers(6, 12), st.integers(1, 5), st.booleans())
@settings(max_examples=150)
def test_beyond_that_both_checkers_agree_and_are_not_fooled(seed, n, steps, in_place):
    rng = random.Random(seed)
    source = shapes.porous(4, 4, n / 16, rng) if n > 8 else shapes.grown(n, rng)
    target = oracle.after(source, oracle.random_walk(source, min(steps, 3 + (n < 9) * 2), rng))
    fewest = oracle.distance(source, target)
    options = {"in_place": True} if in_place else {}
    if in_place and n < 9:
        fewest = oracle.distance(source, target, True) or 0
    for value in (fewest, fewest + 1):
        bound = invented(value, len(source), rng) | (options if n < 9 and fewest else {})
        for side in bound["search"].values():
            side["states"] = rng.choice([30, 400])
        verdicts = {passes(source, target, bound, reference=each) for each in (False, True)}
        assert len(verdicts) == 1 and (value == fewest or verdicts == {False})


@pytest.mark.parametrize("n", [3, 4, 5])
def test_over_all_translations(n):
    rng, all_shapes = random.Random(n), sorted(map(sorted, shapes.polyominoes(n)))
    for _ in range(25):
        source, target = rng.sample(all_shapes, 2)
        depths, queue = {frozenset(source): 0}, [frozenset(source)]
        for state in queue:
            new = {frozenset(shapes.normal(each)) for each in oracle.neighbours(state)} - set(
                depths
            )
            depths |= dict.fromkeys(new, depths[state] + 1)
            queue += new
        fewest = depths[frozenset(target)]
        free, placed = (slidesq.optimum(source, target, align=each) for each in ("free", "given"))
        assert (free.moves, free.proved) == (fewest, True)
        one = placed.document.lower_bound
        everywhere = [{"origin": [x, y], **one} for x in range(-n, n) for y in range(-n, n)]
        for bound in (
            free.document.lower_bound,
            one,
            one | {"align": "free"},
            {"align": "free", "placements": [{"origin": [0, 0], **one}]},
            {"align": "free", "placements": everywhere},
        ):
            assert not passes(source, target, stretched(bound, fewest + 1, rng), align="free")


ROW, COLUMN = shapes.rectangle(5, 1), shapes.rectangle(1, 5)


@pytest.fixture(scope="module")
def true():
    return slidesq.optimum(ROW, COLUMN).document.lower_bound


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield from places(value[key], (*path, key))


@pytest.mark.parametrize(
    "junk", [None, True, "9", 2.5, [], {}, [[1]], -(10**30), 10**30, 2**63, 2**32]
)
def test_junk_anywhere_is_no_proof_of_too_much(true, junk):
    forged = stretched(true, 15, random.Random(0)) | {"in_place": False}
    paths = [path for path in places(forged) if path not in ((), ("value",))]
    assert ("search", "backward", "potentials", 0, 0) in paths
    for path in paths:
        broken = holder = copy.deepcopy(forged)
        for key in path[:-1]:
            holder = holder[key]
        holder[path[-1]] = junk
        verdict = slidesq.check(Document(ROW, COLUMN, lower_bound=broken))
        assert verdict.error.reason == "bad-bound"


@pytest.mark.parametrize("reference", [False, True])
def test_a_proof_gets_no_more_work_than_it_declares(true, reference):
    assert passes(ROW, COLUMN, true, reference=reference)
    bound = copy.deepcopy(true)
    bound["search"]["forward"]["states"] = 2
    verdict = slidesq.check(Document(ROW, COLUMN, lower_bound=bound), reference=reference)
    assert verdict.error.reason == "bad-bound" and "states" in verdict.error.message
    bound["search"]["forward"]["states"] = 10**9
    with pytest.raises(LimitError, match="declares 1,000,000"):
        passes(ROW, COLUMN, bound, reference=reference, memory_limit=4000)


@pytest.mark.parametrize("limit", ["--time-limit 0.05", "--memory-limit 9"])
def test_a_proof_past_the_limits_is_not_valid(cli, limit):
    side = {"level": 500, "states": 2_000_000, "potentials": []}
    bound = {"value": 500, "search": dict.fromkeys(SIDES, side)}
    ends = {
        "source": sorted(shapes.comb(9, 9)),
        "target": sorted(shapes.shifted(shapes.comb(9, 9), 9, 0)),
    }
    result = cli(f"verify p {limit}", p=ends | {"lower_bound": bound})
    assert result.code == 3 and ("time" if "time" in limit else "memory") in result.err


def test_the_limits_hold_within_one_state_and_one_list_of_placements(cli):
    comb = shapes.comb(1500, 1)
    side = {"level": 5, "states": 2, "potentials": []}
    bound = {"value": 5, "search": dict.fromkeys(SIDES, side)}
    with pytest.raises(LimitError, match="memory"):
        passes(comb, shapes.shifted(comb, 0, 1), bound, memory_limit=1)
    stages = []
    many = {"value": 0, "align": "free", "placements": [{"origin": [0, 0], "potential": []}] * 9}
    with listening(lambda stage, *_: stages.append(stage)):
        assert passes(ROW, ROW, many) and stages.count("checking placements") == 9


def test_shorten_leaves_out_a_proof_that_it_has_no_time_for():
    comb = shapes.comb(300, 1)
    moves = [(x, 1, x + 1, 1) for x in range(0, 10, 2)]
    side = {"level": 5, "states": 1_000_000, "potentials": []}
    bound = {"value": 5, "search": dict.fromkeys(SIDES, side)}
    with pytest.warns(slidesq.InputWarning, match="left out"):
        result = slidesq.shorten(Document(comb, moves=moves, lower_bound=bound), time_limit=0)
    assert len(result.moves) == 5 and "search" not in (result.lower_bound or {})


def test_the_example_in_the_manual(cli):
    page = (Path(__file__).parents[2] / "docs" / "proofs.md").read_text()
    example = json.loads(page.split("```json")[1].split("```")[0])
    assert cli("verify p --json", p=example).json["optimal"]
