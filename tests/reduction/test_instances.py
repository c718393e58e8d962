"""`lemmas FILE` checks an instance from its cells and its budget alone."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import mutants
import numpy as np
import pytest
import shapes
from hypothesis import given, settings
from hypothesis import strategies as st

import slidesq
from slidesq import Configuration, Document, InputError
from slidesq.reduction.gadgets import GADGETS
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import Fork, Layout, Leg
from slidesq.reduction.lemmas import arrangement, territory
from slidesq.reduction.lemmas.catalogue import LAYOUT, Premises
from slidesq.reduction.lemmas.flaw import Flaw


@cache
def small():
    return slidesq.reduce([[1, 2], [-1]], witness=True)


def bare(source, target, budget):
    return Document(Configuration(source), Configuration(target), budget=budget)


def failure(document):
    return next((c for c in Premises(document, GADGETS).check(LAYOUT) if not c.holds), None)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spacing", ["tight", "paper"])
def test_the_cells_encode_the_formula_wherever_they_lie(seed, spacing):
    rng = random.Random(seed)
    formula = slidesq.generate(
        "formula", variables=5, clauses=9 if spacing == "tight" else 4, seed=seed
    )
    made, shift = slidesq.reduce(formula, spacing=spacing), rng.sample(range(-(10**8), 10**8), 2)
    ends = (end.translated(*shift) for end in (made.source, made.target))
    result = slidesq.lemmas(Document(*ends, budget=made.budget, meta={"reduction": "nonsense"}))
    assert (result.holds, result.budget, result.optimal) == (True, made.budget, None)
    assert sorted(map(sorted, result.clauses)) == sorted(map(sorted, formula.clauses))


def test_the_variables_are_numbered_from_west_to_east(cli):
    assert cli("reduce f --order 9,4,7 --witness -o hard", f="4 7 0 -9 0").code == 0
    result = cli("lemmas hard --json")
    assert (result.code, result.json["clauses"], result.json["optimal"]) == (
        0,
        [[-1], [2, 3]],
        True,
    )
    assert "No plan is shorter than 204 moves" in cli("lemmas hard").out


def test_upside_down_it_is_the_negated_formula():
    ends = ([(x, -y) for x, y in end] for end in (small().source, small().target))
    assert set(slidesq.lemmas(bare(*ends, small().budget)).clauses) == {(-1, -2), (1,)}


def test_moves_that_are_no_witness_are_not_optimal(cli):
    moves = small().moves
    for wrong in (moves[:-1], moves[1:], moves[:1] + moves[:1].undone() + moves):
        slidesq.write(replace(small(), moves=wrong), "f")
        assert (cli("lemmas f --json").json["optimal"], "NOT" in cli("lemmas f").out) == (
            False,
            True,
        )


@pytest.mark.parametrize("budget", [None, 0, 179, 181])
def test_another_budget(cli, budget):
    slidesq.write(replace(small(), budget=budget), "f")
    result = cli("lemmas f")
    assert result.code == 1 and "the cells require 168 + 6 × 2 = 180" in result.out
    assert "optimal" not in result.out and "No plan" not in result.out


def test_a_released_instance():
    result = slidesq.lemmas(Path(__file__).parent.parent / "formats/version_1/witness.json.gz")
    assert result.holds and result.optimal


def test_a_prong_that_is_closed_in_the_cells(cli):
    slidesq.write(
        mutants.instance_of(
            [[1], [-1]], mutants.redrawn("period", [(x, 4) for x in range(6, 13)])
        ).document(),
        "f",
    )
    result = cli("lemmas f")
    assert result.code == 1 and "at (20, -4): a square is in no gadget" in result.out


def flips(step):
    source = set(small().source)
    cells = sorted(source.union(*map(shapes.beside, source)))
    return sorted({*cells[::step], (21, 25)})  # (21, 25) is the tip of a tine


@pytest.mark.parametrize("step", [11, pytest.param(1, marks=pytest.mark.long)])
def test_any_other_cell_is_refused_at_its_place(step):
    source, target, refused = set(small().source), set(small().target), 0
    for cell in flips(step):
        try:
            document = bare(source ^ {cell}, target ^ {cell}, small().budget)
        except InputError:
            continue
        flaw, refused = failure(document), refused + 1
        assert flaw.name == "arrangement" and flaw.place == cell
    assert refused > 2000 // step


def with_a_displaced_square(data):
    """Return the small instance with one square of one end elsewhere, or None if that end falls apart."""
    ends = [set(small().source), set(small().target)]
    end = ends[data.draw(st.integers(0, 1))]
    loose = sorted({move[:2] for move in slidesq.Simulation(end).legal_moves()})
    changed = sorted(end & (ends[0] ^ ends[1]))
    gone = data.draw(st.sampled_from(changed) | st.sampled_from(loose))
    new = data.draw(st.sampled_from(sorted(set().union(*map(shapes.beside, end)) - end)))
    end ^= {gone, new}
    try:
        return bare(*ends, small().budget)
    except InputError:
        return None


def test_a_square_that_one_end_has_elsewhere_is_refused():
    refused = []

    @given(st.data())
    @settings(max_examples=300)
    def check(data):
        if (document := with_a_displaced_square(data)) is not None:
            flaw = failure(document)
            assert flaw.name == "arrangement" and flaw.place is not None
            refused.append(flaw.place)

    check()
    assert len(refused) >= 150


def test_what_is_no_instance_at_all(cli):
    source, target = small().source, small().target
    turned = ([(y, x) for x, y in end] for end in (source, target))
    row, column = shapes.rectangle(5, 1), shapes.rectangle(1, 5)
    pairs = [(source, source), (target, source), turned, (row, column), ([(0, 0)], [(1, 0)])]
    for ends in [
        *pairs,
        (source, target.translated(1, 0)),
        (source, target.translated(0, 10**9 - 99)),
    ]:
        result = slidesq.lemmas(bare(*ends, small().budget))
        assert not result and (result.clauses, result.budget, result.optimal) == (None,) * 3
    assert cli("lemmas f", f="##\n").code == 2


def by_hand(occurrences, forks, gadgets=GADGETS):
    forks = [
        Fork(at, side, tuple(Leg(*leg) for leg in legs), level)
        for at, (side, level, legs) in enumerate(forks)
    ]
    ends = Instance(Layout(None, occurrences, tuple(forks)), gadgets=gadgets).ends
    return Document(*ends, budget=sum(20 * k + 24 for k in occurrences.values()) + 6 * len(forks))


def test_a_layout_that_reduce_would_not_make():
    """Some periods have wires on both sides or on neither, and a bar is higher than necessary."""
    legs = (1, 0), (1, 2), (2, 1)
    result = slidesq.lemmas(by_hand({1: 3, 2: 4}, [(1, 5, legs), (-1, 0, legs)]))
    assert result.holds and set(result.clauses) == {(1, 2), (-1, -2)}


def test_bars_too_close_or_too_low_or_crossing():
    nested = [(1, 1, [(1, 0), (1, 4), (1, 5)]), (1, 0, [(1, 1), (1, 2), (1, 3)])]
    assert failure(by_hand({1: 6}, nested)) is None
    for pitch in range(2, 12):
        assert failure(by_hand({1: 6}, nested, replace(GADGETS, bar_pitch=pitch))).name == "sharing"
    for row in range(26, 37):
        assert failure(by_hand({1: 6}, nested, replace(GADGETS, lowest_bar=row))) is not None
    one, other = (by_hand({1: 6}, [(1, at, [(1, at + p) for p in (0, 2, 4)])]) for at in (0, 1))
    ends = (
        {*a, *b}
        for a, b in zip((one.source, one.target), (other.source, other.target), strict=True)
    )
    assert failure(bare(*ends, one.budget + 6)) is not None


def test_the_distance_between_clauses_is_that_of_a_plain_search():
    """Squares get random cells and owners, so that every direction and distance occurs."""
    rng, found, seen = random.Random(0), Premises(small(), GADGETS).arrangement, Counter()
    for _ in range(600):
        cells = sorted(rng.sample(list(product(range(30), range(-25, 26))), 5))
        owners = [rng.randint(-1, 1) for _ in cells]
        is_close = any(
            a != b and y * v > 0 and min(abs(y), abs(v)) >= 5 and max(abs(x - u), abs(y - v)) < 12
            for ((x, y), a), ((u, v), b) in product(zip(cells, owners, strict=True), repeat=2)
        )
        loose = replace(
            found, source=arrangement.keys_of(cells), owners=np.array(owners), groups=()
        )
        try:
            territory.sharing(loose)
        except Flaw:
            assert is_close
        else:
            assert not is_close
        seen[is_close] += 1
    assert min(seen[True], seen[False]) >= 100
