"""The trials of the proof checkers, and mutants of the checkers to show that the trials are strict.

The trials come from a search of their own, written from docs/proofs.md. A checker must refuse every
value above the optimum. It must accept the optimum with exactly the states that this search keeps, and
refuse it with one state fewer.
"""

import ast
import random
import time
from functools import cache, partial

import cubes
import oracle
import pytest
import shapes
from mutation import is_caught, module_of, mutants, shuffled, source_of, survivors

from slidesq import Configuration
from slidesq.verify import certificate_format, proof
from slidesq.verify.certificate_format import Unproved


def kept(start, goal, value, level, ahead, behind, boxes, fixed):
    """Count the states that one side of a search keeps. `boxes` is a set of cells, or None."""
    is_flat = len(min(start)) == 2
    neighbours = oracle.neighbours if is_flat else cubes.neighbours
    distance = oracle.kings_moves if is_flat else cubes.free_moves
    depths, queue = {start: 0}, [start]
    for state in queue:
        g = depths[state] + 1
        for onward in set(neighbours(state)) - set(depths):
            h = oracle.potential_bound(onward, goal, ahead, distance)
            back = oracle.potential_bound(onward, start, behind, distance)
            is_low = g + h < value and 2 * g + h - back < level
            if is_low and onward >= fixed and (boxes is None or len(onward - boxes) <= 1):
                depths[onward] = g
                queue.append(onward)
    return len(depths)


def fewest_moves(source, target, boxes, fixed):
    if len(min(source)) == 2:
        return oracle.distance(source, target, boxes is not None, fixed)
    return cubes.depths(source, 3, fixed, boxes).get(target)


@cache
def trials():
    """List the trials as (source, target, value, in place, fixed squares, search, must pass)."""
    rng, found = random.Random(0), []
    starts = [
        "##",
        "###",
        "####",
        "#. ##",
        "## #. ##",
        "### #.# ###",
        "##. #.# ###",
        "###.. #.### ###.#",
        "#.. ### .## .#.",
        ".#.. #### ..##",
    ]
    pairs = []
    for rows in starts:
        for steps in (1, 2, 3, 5)[: 4 if len(rows) < 9 else 3]:
            source = shapes.picture(rows)
            pairs.append((source, oracle.after(source, oracle.random_walk(source, steps, rng))))
    pairs.append((shapes.picture("## #. ##"), shapes.picture("## .# ##")))
    pairs.append((shapes.rectangle(3, 1), shapes.shifted(shapes.rectangle(1, 3), 3, 0)))
    # This search touches so many cells that a state needs two machine words.
    pairs.append((shapes.rectangle(2, 1), shapes.shifted(shapes.rectangle(2, 1), 24, 0)))
    cube_rng = random.Random(1)
    for size, steps in ((2, 2), (3, 3), (4, 2), (4, 3), (5, 2)):
        source = cubes.grown(size, cube_rng)
        far = [end for end, moves in cubes.depths(source, steps).items() if moves == steps]
        pairs.append((source, cube_rng.choice(sorted(far, key=sorted))))
    for number, (source, target) in enumerate(pairs):
        source, target = frozenset(source), frozenset(target)
        pinned = frozenset(sorted(source & target)[number % 2 :: 2])
        for in_place, fixed in ((False, frozenset()), (True, frozenset()), (False, pinned)):
            is_small = len(source) < 6 or not (in_place or fixed)
            boxes = cubes.box_cells(source) | cubes.box_cells(target) if in_place else None
            fewest = fewest_moves(source, target, boxes, fixed) if is_small else 0
            if not fewest:
                continue
            lists = [[[rng.randint(0, 4) for _ in source] for _ in range(number % 5)] for _ in "fb"]
            if number % 4 == 3:  # the potentials that matter fall into a second machine word
                lists = [each[:1] * 62 + each for each in lists]
            is_tiny = len(source) < (5 if len(min(source)) == 2 else 3)
            for value in (fewest, fewest + 1):
                for level in {value - 1, value, *([0, 2 * value - 1] if is_tiny else [])}:
                    levels = [level, 2 * value - 1 - level]
                    counts = [kept(source, target, value, levels[0], *lists, boxes, fixed)]
                    counts.append(
                        kept(target, source, value, levels[1], *lists[::-1], boxes, fixed)
                    )
                    variants = [(levels, counts, value == fewest)]
                    variants.append(([levels[0] - 1, levels[1]], counts, False))
                    if value == fewest:
                        if is_tiny:  # the sides overlap, in too many moves
                            variants.append(([3 * value] * 2, [10_000] * 2, True))
                        variants.append((levels, [counts[0] - 1, counts[1] + 1], False))
                        variants.append((levels, [counts[0] + 1, counts[1] - 1], False))
                    for each, states, must_pass in variants:
                        search = {
                            name: {"level": each[at], "states": states[at], "potentials": lists[at]}
                            for at, name in enumerate(("forward", "backward"))
                        }
                        ends = Configuration(source), Configuration(target)
                        found.append((*ends, value, in_place, fixed, search, must_pass))
    return found


@cache
def quick_trials():
    return random.Random(0).sample(trials(), len(trials()) // 5)


def bound_with(**changes):
    """Return a well-formed proof for two squares, with some keys of its forward side changed."""
    side = {"level": 10**15, "states": 1, "potentials": []}
    return {"value": 1, "search": {"forward": side | changes, "backward": side}}


def everywhere(value, **entry):
    return {"value": value, "align": "free", "placements": [{"origin": [0, 0]} | entry]}


WELL_FORMED = [
    ({"value": 0}, "Potential"),
    ({"value": 0, "search": None}, "Potential"),
    ({"value": 1, "in_place": True, "potential": [[0, 0, 10**15]]}, "Potential"),
    ({"value": 1, "walls": True, "search": None}, "Walls"),
    ({"value": 1, "walls": True, "align": "free"}, "Placements"),
    (everywhere(0, search=None), "Placements"),
    (everywhere(1, potential=[]), "Placements"),
    (bound_with(states=10**9, potentials=[[-(10**10), 10**10]] * 1024), "SearchProof"),
]
MALFORMED = [
    {"value": 0, "in_place": 1},
    {"value": 0, "align": "corner"},
    {"value": 1, "walls": 1},
    *({"value": 1, "potential": rows} for rows in ({}, [0], [[0, 0]], [[0, 0, 10**15 + 1]])),
    *({"value": 1, "search": search} for search in ([], {})),
    *({"value": 0, "align": "free", "placements": entries} for entries in ({}, [0])),
    everywhere(0),
    everywhere(1, search=None),
    everywhere(1, potential=[], origin=[0]),
    *(bound_with(level=level) for level in (1.0, 10**15 + 1, -(10**15))),
    *(bound_with(states=states) for states in (1.0, 0, 10**9 + 1)),
    *(bound_with(potentials=[each]) for each in ([0], [0, True], [0, -(10**10) - 1])),
    *(bound_with(potentials=lists) for lists in ({}, [[0, 0]] * 1025)),
]


def reads_the_format(reader):
    def kind(bound):
        try:
            read = reader.read_bound(bound, Configuration([(0, 0), (1, 0)]))
        except reader.Unproved:
            return None
        assert (read.value, read.in_place) == (bound["value"], "in_place" in bound)
        return type(read.certificate).__name__

    expected = WELL_FORMED + [(bound, None) for bound in MALFORMED]
    return all(kind(bound) == name for bound, name in expected)


def passes(name, tree, chosen):
    """Return whether the module `name`, compiled from `tree`, answers the chosen trials correctly."""
    module = module_of(tree)
    reader, checker = (
        (module, proof) if name == "certificate_format" else (certificate_format, module)
    )
    for source, target, value, in_place, fixed, search, must_pass in chosen:
        try:
            sides = reader.read_bound({"value": value, "search": search}, source).certificate
            claim = reader.Claim(
                source, target, value, in_place, sides.forward, sides.backward, fixed
            )
            checker.check(claim, lambda *_: None)
        except (Unproved, reader.Unproved):
            if must_pass:
                return False
        else:
            if not must_pass:
                return False
    return reader is certificate_format or reads_the_format(reader)


MODULES = ("proof", "proof_reference", "certificate_format")


@pytest.mark.parametrize("name", MODULES)
def test_the_checkers_as_they_are_pass_the_trials(name):
    assert passes(name, ast.parse(source_of(name)), trials())


@pytest.mark.parametrize(
    ("part", "share"),
    [(25, 0.7), pytest.param(1, 0.8, marks=pytest.mark.long)],
    ids=["sample", "all"],
)
def test_most_mutants_are_caught(part, share):
    """No trial can catch them all: many only change a hash, a spare buffer or the count of bytes."""
    chosen, caught, missed = quick_trials(), 0, []
    for name in MODULES:
        start = time.process_time()
        assert passes(name, ast.parse(source_of(name)), chosen)
        seconds = 0.2 + 2 * (time.process_time() - start)
        every = shuffled(mutants(name), seed=0)
        sample = every[: len(every) // part]
        assert sample
        for mutant in sample:
            if is_caught(mutant, partial(passes, name, chosen=chosen), seconds):
                caught += 1
            else:
                missed.append(str(mutant))
    print(f"{caught} of {caught + len(missed)} mutants are caught")
    assert caught >= share * (caught + len(missed)), "\n".join(missed)


# Lines with these words only hash, count time and memory, or write a message.
OF_NO_CONSEQUENCE = (
    "total",
    "mixed",
    "0x1B03",
    "slot + 1",
    "spend(",
    "effort",
    "used[",
    "done & 0xFFF",
    "watch(",
    "raise ",
)
SAME_ANSWERS = {
    *("x - dx", "y - dy"),  # the ring in another order
    "claim.forward.states >= claim.backward.states",  # the sides in another order
    "32 * cell + place - (path[top] & 1)",  # a side is tried twice
    "len(self.cell_of_bit) != _WORD * len(self.words)",  # words to spare
    "self.rings[cell << self.shift] <= 0",  # a ring is numbered twice
    "len(self.potentials) >= 0",  # distances that nothing reads
    "changed | 255",  # no bytes are skipped
    "sign >= 0",  # it is never 0
}


@pytest.mark.long
@pytest.mark.parametrize("name", ["proof", "proof_reference"])
def test_every_operator_matters(name):
    found = survivors(name, lambda tree: passes(name, tree, trials()), OF_NO_CONSEQUENCE)
    assert found <= SAME_ANSWERS, "; ".join(sorted(found - SAME_ANSWERS))
