"""Each fault that is put into a proof checker is caught by one trial.

The trial has its own search, written from docs/proofs.md. A checker must refuse every value above the
optimum, pass the optimum with exactly the states that this search keeps, and refuse it with one less.
"""

import ast
import random
from functools import cache

import oracle
import pytest
import shapes
from mutation import module_of, source_of, survivors

from slidesq import Configuration
from slidesq.verify import certificate_format, proof
from slidesq.verify.certificate_format import Claim, Unproved


def kept(start, goal, value, level, ahead, behind, boxes, fixed):
    depths, queue = {start: 0}, [start]
    for state in queue:
        g = depths[state] + 1
        for onward in set(oracle.neighbours(state)) - set(depths):
            h = oracle.potential_bound(onward, goal, ahead)
            is_low = (
                g + h < value and 2 * g + h - oracle.potential_bound(onward, start, behind) < level
            )
            if is_low and onward >= fixed and (not boxes or oracle.is_in_place(onward, boxes)):
                depths[onward] = g
                queue.append(onward)
    return len(depths)


@cache
def trials():
    """(source, target, value, in place, fixed squares, search, whether it must pass)"""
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
    pairs.append(
        (shapes.rectangle(2, 1), shapes.shifted(shapes.rectangle(2, 1), 24, 0))
    )  # two words
    for number, (source, target) in enumerate(pairs):
        source, target = frozenset(source), frozenset(target)
        pinned = frozenset(sorted(source & target)[number % 2 :: 2])
        for in_place, fixed in ((False, frozenset()), (True, frozenset()), (False, pinned)):
            is_small = len(source) < 6 or not (in_place or fixed)
            fewest = oracle.distance(source, target, in_place, fixed) if is_small else 0
            if not fewest:
                continue
            boxes = [oracle.box(source), oracle.box(target)] if in_place else []
            lists = [[[rng.randint(0, 4) for _ in source] for _ in range(number % 5)] for _ in "fb"]
            if number % 4 == 3:  # those that count fall into a second word
                lists = [each[:1] * 62 + each for each in lists]
            for value in (fewest, fewest + 1):
                for level in {value - 1, value, *([0, 2 * value - 1] if len(source) < 5 else [])}:
                    levels = [level, 2 * value - 1 - level]
                    counts = [kept(source, target, value, levels[0], *lists, boxes, fixed)]
                    counts.append(
                        kept(target, source, value, levels[1], *lists[::-1], boxes, fixed)
                    )
                    variants = [(levels, counts, value == fewest)]
                    variants.append(([levels[0] - 1, levels[1]], counts, False))
                    if value == fewest:
                        if len(source) < 5:  # the sides overlap, in too many moves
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


def survives(name, tree):
    """Whether the module, as this tree has it, gives the right answer in every trial."""
    mutant = module_of(tree)
    reader = mutant if name == "certificate_format" else certificate_format
    check = mutant.check if name != "certificate_format" else proof.check
    for source, target, value, in_place, fixed, search, must_pass in trials():
        try:
            sides = reader.read_bound({"value": value, "search": search}, len(source)).certificate
            claim = Claim(source, target, value, in_place, sides.forward, sides.backward, fixed)
            check(claim, lambda *_: None)
        except (Unproved, reader.Unproved):
            if must_pass:
                return False
        else:
            if not must_pass:
                return False
    return True


@pytest.mark.parametrize("name", ["proof", "proof_reference", "certificate_format"])
def test_the_checkers_as_they_are_pass_the_trial(name):
    assert survives(name, ast.parse(source_of(name)))


FAULTS = {
    "no slides": ("proof", "slides = 0x55", "slides = 0x00"),
    "no slides to the west": ("proof", "slides = 0x55", "slides = 0x45"),
    "no convex transitions": ("proof", "convex = 0xAA", "convex = 0x00"),
    "no convex transitions to the south-east": ("proof", "convex = 0xAA", "convex = 0x2A"),
    "slides on one hand only": ("proof", "(right & (ring >> 6))", "0"),
    "blocked corners pass": ("proof", "(left ^ right)", "(left | right)"),
    "no meeting test": ("proof", "not is_forward, True)", "not is_forward, False)"),
    "no meeting beyond the level": ("proof", "if is_kept or meets", "if is_kept"),
    "a meeting is missed by one": ("proof", "other_side()) < value", "other_side()) < value - 1"),
    "no last level": ("proof", "(move) < level", "(move) < level - 1"),
    "no last depth": ("proof", "g + h >= value:", "g + h >= value - 1:"),
    "cut squares move": ("proof", "path[top] |= 1", "pass"),
    "cycles are not seen": ("proof", "low[parent] = min(low[parent], low[cell])", "pass"),
    "the root never moves": ("proof", "(top > 0 or clock - before < len(path))", "True"),
    "fixed squares move": ("proof", "and cell >= self.fixed", ""),
    "one square too many is fixed": ("proof", "cell >= self.fixed", "cell > self.fixed"),
    "in place is ignored": ("proof", "if others > 0", "if others > 9"),
    "no square may be outside": ("proof", "if others > 0", "if others >= 0"),
    "states are told by their hashes": ("proof", "!= self.sought[word]:", "is None:"),
    "the states are not counted": ("proof", "self.count + side.states", "len(self.depths)"),
    "runners-up are forgotten": ("proof", "(leaders[at + 1] & slopes[at])", "0"),
    "the reference has no convex transitions": (
        "proof_reference",
        "for dy in (-1, 0, 1)]",
        "for dy in (-1, 0, 1) if dx * dy == 0]",
    ),
    "the reference has no meeting test": (
        "proof_reference",
        "to_source, backward)",
        "to_source, {})",
    ),
    "the reference has no last level": ("proof_reference", "< side.level", "< side.level - 1"),
    "the reference ignores in place": ("proof_reference", "onward)) <= 1", "onward)) <= 9"),
    "the reference moves fixed squares": ("proof_reference", "cell, claim.fixed)", "cell)"),
    "the levels may fall short": ("certificate_format", "< 2 * value - 1", "< 2 * value - 2"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_caught(fault):
    name, old, new = FAULTS[fault]
    assert source_of(name).count(old) == 1
    assert not survives(name, ast.parse(source_of(name).replace(old, new)))


# Such lines only hash, count time and memory, or word a message.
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
    "16 * cell + place - (path[top] & 1)",  # a side is tried twice
    "len(self.cell_of_bit) != _WORD * len(self.words)",  # words to spare
    "self.rings[8 * cell] <= 0",  # a ring is numbered twice
    "changed | 255",  # no bytes are skipped
    "sign >= 0",  # it is never 0
}


@pytest.mark.long
@pytest.mark.parametrize("name", ["proof", "proof_reference"])
def test_every_operator_matters(name):
    trials()
    found = survivors(name, lambda tree: survives(name, tree), OF_NO_CONSEQUENCE)
    assert found <= SAME_ANSWERS, "; ".join(sorted(found - SAME_ANSWERS))
