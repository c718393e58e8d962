"""The lemmas hold for the real gadgets, and each check rejects a suitably broken gadget."""

from dataclasses import replace

import mutants
import oracle
import pytest
from mutants import first_failure, redrawn

import slidesq
from slidesq import Document, InternalError, Moves
from slidesq.reduction.gadgets import GADGETS, Drawing
from slidesq.reduction.lemmas import deep, variable
from slidesq.reduction.lemmas.catalogue import CHECKS, Premises
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.rules import is_supported
from slidesq.reduction.samples import crowded

CLOSED_PRONG = redrawn("period", add=[(x, 4) for x in range(6, 13)])
RUNG = redrawn("period", add=[(0, 1), (0, 0)])


def replay_granted(squares, moves):
    """Assert that the moves obey every rule except connectivity."""
    squares = set(squares)
    for move in moves:
        a, b = move[:2], move[2:]
        assert a in squares and b not in squares and is_supported(a, b, squares.__contains__)
        squares = oracle.after(squares, [move])


def short_wire(by):
    rows = GADGETS.wire.rows.split()
    wire = Drawing(GADGETS.wire.corner, " ".join(rows[:2] + rows[2 + by :]))
    return replace(GADGETS, wire=wire, tine=Drawing((7, GADGETS.tine.corner[1] - by), "#"))


def with_mark(name, sign, cell, empty="."):
    old = getattr(GADGETS, name).mark(sign)
    return redrawn(name, add=[cell], sign=sign, gadgets=redrawn(name, add=[old], sign=empty))


def test_all_lemmas_hold(cli):
    result = cli("lemmas --json")
    assert (result.code, result.json["holds"]) == (0, True)
    released = "distance one-side any-k wire handle deep-cell margins sharing witnesses"
    assert set(released.split()) < {check["name"] for check in result.json["checks"]} == set(CHECKS)


def test_the_command_says_no_and_prints_the_cheat(cli, monkeypatch):
    monkeypatch.setattr("slidesq.commands.lemmas.GADGETS", short_wire(1))
    result = cli("lemmas")
    assert result.code == 1 and "FAILS  wire" in result.out and "cheating moves: (" in result.out


@pytest.mark.parametrize(("gadgets", "name"), [(CLOSED_PRONG, "open"), (RUNG, "one-side")])
def test_a_gadget_with_which_a_contradiction_meets_its_budget(gadgets, name):
    cheater = mutants.Cheater(gadgets)
    solved = replace(cheater.document, moves=Moves(cheater.cheat()))
    assert solved.budget == 156 and slidesq.check(solved).valid
    assert first_failure(gadgets).name == name


def test_the_real_gadgets_cannot_be_cheated_so():
    assert mutants.Cheater(GADGETS).cheat() is None


# A spur on each tine ends one cell short of the next clause's handle.
SPUR = " ".join([".............#", "#............#", "##############", *[".............#"] * 10])
RAMP = [(19 - step, 3 + step + up) for step in range(10) for up in (0, 1)]


@pytest.mark.parametrize(
    ("gadgets", "name", "cause"),
    [
        (with_mark("east_end", "x", (11, 0)), "distance", "the cells require 669 + 6"),
        (replace(GADGETS, handle=Drawing((12, 19), "..# .xC .#o ##.")), "distance", "goes east"),
        (replace(GADGETS, tine=Drawing((-6, 25), SPUR), lowest_bar=40), "sharing", "closer than"),
        (replace(GADGETS, bar_pitch=11), "sharing", "closer than"),
        (replace(GADGETS, lowest_bar=36), "windows", "one window for each prong"),
        (replace(GADGETS, window=(8, 15, 26, 34)), "margins", "rows 8 to 15"),
        (replace(GADGETS, window=(7, 15, 26, 33)), "margins", "rows 26 to 33"),
        (replace(GADGETS, window=(7, 15, 20, 34)), "margins", "outside the core"),
        (with_mark("period", "T", (5, 12), "#"), "open", "no tip below"),
        (redrawn("period", add=RAMP), "one-side", "climbs"),
        (replace(GADGETS, tine=Drawing((7, 26), "#")), "witnesses", "disconnects"),
        (with_mark("wire", "a", (7, 19)), "witnesses", "illegal"),
    ],
    ids=range(12),
)
def test_a_broken_gadget_fails_its_check(gadgets, name, cause):
    failure = first_failure(gadgets, ["arrangement", name])
    assert failure.name == name and cause in failure.detail
    assert bool(failure.cheat) == (name == "one-side")
    replay_granted(crowded(gadgets).source, failure.cheat)


def test_a_relay_out_of_order_crosses_a_rung():
    columns = [move[0] for move in first_failure(RUNG).cheat]
    assert len(columns) == 20 * 8 + 24 and columns != sorted(columns, reverse=True)


def test_a_drift_that_shows_only_from_four_occurrences_on():
    """Shelves and stepping stones let the traveller rise a little in each period."""
    rows = [["."] * 20 for _ in range(26)]
    shelves = [(x, y) for x in range(20) for y in (2, 6, 10, 14, 18)]
    for x, y in shelves + [(x, y) for x in (1, 3) for y in (4, 8, 12, 16, 20)]:
        rows[y][x] = "#"
    rows[21][10] = "T"
    period = Drawing((0, 0), " ".join(map("".join, rows[::-1])))
    gadgets = replace(GADGETS, period=period, window=(7, 25, 26, 34))
    for k in (1, 2, 3):
        variable.drawn(gadgets, k).require_one_side()
    with pytest.raises(Flaw, match="climbs") as caught:
        variable.any_k(gadgets)
    k = int(str(caught.value).split()[3])
    assert k >= 4 and caught.value.cheat
    replay_granted(variable.drawn(gadgets, k).squares, caught.value.cheat)


@pytest.mark.parametrize("by", [1, 2])
def test_a_free_end_that_closes_its_own_wire(by):
    """The cheat is legal on the real instance, and finishes the clause without any traveller."""
    gadgets = short_wire(by)
    instance = mutants.instance_of([[-1]], gadgets)
    wire, handle = Premises(instance.document(), gadgets).check(["wire", "handle"])
    assert (wire.holds, len(wire.cheat), handle.holds, len(handle.cheat)) == (False, 4, False, 6)
    corner = next(part for part in instance.parts if part.kind == "clause")
    served = set(instance.ends[0]) - {corner.gone} | {corner.new}
    assert slidesq.check(Document(instance.ends[0], served, handle.cheat), reference=True).valid


def test_a_shallower_cell_is_cheap_to_fill():
    with pytest.raises(Flaw) as caught:
        deep.deep_cell(depth=2)
    assert (0, 0) in {move[2:] for move in caught.value.cheat}


def test_a_pair_that_a_shift_could_solve_is_not_pinned():
    instance = mutants.instance_of([[1]]).document()
    checks = Premises(replace(instance, budget=len(instance.source)), GADGETS).check(["pinned"])
    assert not next(checks).holds


def test_reduce_hands_out_no_layout_that_fails(monkeypatch):
    from slidesq.commands import reduce

    built = reduce.Instance
    tight = replace(GADGETS, bar_pitch=11)
    monkeypatch.setattr(reduce, "Instance", lambda layout, spacing: built(layout, spacing, tight))
    with pytest.raises(InternalError, match="sharing"):
        slidesq.reduce([[1, 3], [2]])

    def turned_over(layout, spacing):
        forks = tuple(replace(fork, side=-fork.side) for fork in layout.forks)
        return built(replace(layout, forks=forks), spacing)

    monkeypatch.setattr(reduce, "Instance", turned_over)
    with pytest.raises(InternalError, match="another formula"):
        slidesq.reduce([[1, 3], [2]])
