"""The lemmas hold for the real gadgets, and each check rejects a gadget that is broken in its way."""

from dataclasses import replace

import networkx as nx
import oracle
import pytest

import slidesq
from slidesq import Document
from slidesq.reduction.gadgets import GADGETS, Drawing
from slidesq.reduction.layout import Leg
from slidesq.reduction.lemmas import clause, completeness, deep, samples, territory, variable
from slidesq.reduction.lemmas.rules import is_supported


def redrawn(drawing, add=(), remove=(), sign="#"):
    x0, y0 = drawing.corner
    grid = {
        (x0 + x, y0 + y): s
        for y, row in enumerate(reversed(drawing.rows.split()))
        for x, s in enumerate(row)
    }
    grid |= dict.fromkeys(remove, ".") | dict.fromkeys(add, sign)
    rows = (
        "".join(grid[x0 + x, y] for x in range(drawing.width))
        for y in range(drawing.top, y0 - 1, -1)
    )
    return Drawing(drawing.corner, " ".join(rows))


def with_period(add=(), remove=()):
    return replace(GADGETS, period=redrawn(GADGETS.period, add, remove))


def replay_granted(squares, moves):
    """Every rule but connectivity holds."""
    squares = set(squares)
    for move in moves:
        a, b = move[:2], move[2:]
        assert a in squares and b not in squares and is_supported(a, b, squares.__contains__)
        squares = oracle.after(squares, [move])
    return squares


def assert_closes_both_sides(gadgets, finding, k):
    gadget = variable.Variable(gadgets, k)
    assert not finding.holds and len(finding.cheat) == 20 * k + 24
    assert replay_granted(gadget.squares, finding.cheat) == gadget.squares - {gadget.start} | {
        gadget.goal
    }
    visited = {move[2:] for move in finding.cheat}
    assert visited & gadget.closing and {(x, -y) for x, y in visited} & gadget.closing


def test_all_lemmas_hold(cli):
    result = cli("lemmas --json")
    assert (result.code, result.json["holds"], len(result.json["checks"])) == (0, True, 9)


def test_the_command_says_no_and_prints_the_cheat(cli, monkeypatch):
    monkeypatch.setattr("slidesq.commands.lemmas.GADGETS", short_wire(1))
    result = cli("lemmas")
    assert (
        result.code == 1
        and "FAILS  wire" in result.out
        and "cheating moves: (8, 20, 7, 21)" in result.out
    )


def test_a_variable_that_is_too_short():
    east = redrawn(redrawn(GADGETS.east_end, remove=[(12, 0)]), add=[(11, 0)], sign="x")
    finding = variable.distance(replace(GADGETS, east_end=east))
    assert not finding.holds and len(finding.cheat) == 43


def test_a_cycle_from_outside_lets_a_traveller_cross_a_central_line():
    """On its own the line is all cut squares. Only with connectivity granted is it crossed."""
    gadgets = with_period(add=[(x, 0) for x in range(20)])
    assert_closes_both_sides(gadgets, variable.one_side(gadgets), 2)


def test_a_relay_out_of_order_crosses_a_rung():
    gadgets = with_period(add=[(0, 1), (0, 0)])
    finding = variable.one_side(gadgets)
    assert_closes_both_sides(gadgets, finding, 2)
    columns = [move[0] for move in finding.cheat]
    assert columns != sorted(columns, reverse=True)


def test_a_ramp_lets_the_traveller_climb_for_nothing():
    steps = [(19 - step, 3 + step + up) for step in range(10) for up in (0, 1)]
    gadgets = with_period(add=steps)
    finding = variable.one_side(gadgets)
    assert "climbs" in finding.detail
    replay_granted(variable.Variable(gadgets, 1).squares, finding.cheat)


def test_a_drift_that_shows_only_from_four_occurrences_on():
    """Shelves and stepping stones let the traveller rise a little in each period."""
    gadgets = drifting()
    assert variable.one_side(gadgets).holds
    finding = variable.any_k(gadgets)
    assert not finding.holds and int(finding.detail.split()[3]) >= 4
    replay_granted(
        variable.Variable(gadgets, int(finding.detail.split()[3])).squares, finding.cheat
    )


def drifting():
    shelves = [(x, y) for x in range(20) for y in (2, 6, 10, 14, 18, 22)]
    rows = [["."] * 20 for _ in range(24)]
    for x, y in shelves + [(x, y) for x in (1, 3) for y in (4, 8, 12, 16, 20)]:
        rows[y][x] = "#"
    rows[23][10] = "T"
    return replace(
        GADGETS, period=Drawing((0, 0), " ".join(map("".join, rows[::-1]))), window=(7, 25, 26, 34)
    )


def short_wire(by):
    rows = GADGETS.wire.rows.split()
    wire = Drawing(GADGETS.wire.corner, " ".join(rows[:2] + rows[2 + by :]))
    return replace(GADGETS, wire=wire, tine=Drawing((7, GADGETS.tine.corner[1] - by), "#"))


@pytest.mark.parametrize("by", [1, 2])
def test_a_free_end_that_closes_its_own_wire(by):
    """The cheat is legal on the real instance, and serves the clause with no traveller at all."""
    gadgets = short_wire(by)
    assert len(clause.wire(gadgets).cheat) == 4
    finding, instance = clause.handle(gadgets), samples.single(gadgets)
    assert not finding.holds and len(finding.cheat) == 6
    moves = [
        (*instance.place(m[:2], Leg(1, 2), 1), *instance.place(m[2:], Leg(1, 2), 1))
        for m in finding.cheat
    ]
    corner = next(part for part in instance.parts if part.kind == "clause")
    served = set(instance.ends[0]) - {corner.gone} | {corner.new}
    assert slidesq.check(Document(instance.ends[0], served, moves), reference=True).valid


def test_clauses_so_close_that_one_square_serves_two():
    """A spur on each tine ends one cell short of the next clause's handle."""
    rows = [".............#", "#............#", "##############", *[".............#"] * 10]
    gadgets = replace(GADGETS, tine=Drawing((-6, 25), " ".join(rows)), lowest_bar=40)
    finding, instance = territory.sharing(gadgets), samples.crowded(gadgets)
    assert (
        not finding.holds and slidesq.check(Document(instance.ends[0], moves=finding.cheat)).valid
    )
    cuts = set(nx.articulation_points(oracle.graph(oracle.after(instance.ends[0], finding.cheat))))
    assert sum(part.gone not in cuts for part in instance.parts if part.kind == "clause") >= 2


def test_a_traveller_that_can_climb_to_the_wire():
    steps = [(19 - step, 3 + step + up) for step in range(13) for up in (0, 1)]
    gadgets = with_period(add=steps)
    finding = territory.margins(gadgets)
    assert not finding.holds and max(abs(move[3]) for move in finding.cheat) >= 15
    replay_granted(samples.single(gadgets).ends[0], finding.cheat)


@pytest.mark.parametrize("window", [(8, 15, 26, 34), (7, 15, 26, 33), (7, 15, 20, 34)])
def test_the_margins_have_no_row_to_spare(window):
    assert not territory.margins(replace(GADGETS, window=window)).holds


def test_the_bars_have_no_row_to_spare():
    assert not territory.sharing(replace(GADGETS, bar_pitch=11)).holds
    assert not territory.sharing(replace(GADGETS, lowest_bar=36)).holds


def test_a_shallower_cell_is_cheap_to_fill():
    finding = deep.deep_cell(depth=2)
    assert not finding.holds and (0, 0) in {move[2:] for move in finding.cheat}


def test_a_tine_out_of_reach_has_no_witness():
    finding = completeness.witnesses(replace(GADGETS, tine=Drawing((7, 26), "#")))
    assert not finding.holds and "fall apart" in finding.detail
