"""Outputs onto inputs, misleading names, Ctrl-C, and limits of time."""

import itertools
import json
import os
from contextlib import contextmanager
from pathlib import Path

import pytest
import shapes

import slidesq
from slidesq.engine.planners.direct.planner import DirectPlanner
from slidesq.engine.portfolio import short_plan
from slidesq.model import stopping
from slidesq.model.progress import listening

PAIR = {"source": [[0, 0], [1, 0], [2, 0]], "target": [[0, 0], [0, 1], [0, 2]]}
DETOUR = {"source": [[0, 0], [1, 0], [2, 0]], "moves": [[2, 0, 1, 1], [1, 1, 0, 1], [0, 1, 1, 1]]}


@pytest.mark.parametrize(
    ("line", "content"),
    [
        ("reduce f -o f", "1 2 0\n"),
        ("shorten f -o f", DETOUR),
        ("render f --format svg -o f", PAIR),
        ("convert f --to picture -o f", PAIR),
        ("convert f -o ./f", "// my shape\n##\n"),
        ("convert f -o f", {"cubes": [{"x": 0, "y": 0, "color": [1, 2, 3]}]}),
        ("plan f -o f", PAIR | {"meta": {"mine": 1}}),
        ("plan f -o f", PAIR | {"mine": 1}),
        ("plan f -o link", PAIR | {"budget": 9}),
        ("plan row f --align corner -o f", [[5, 5], [5, 6], [5, 7]]),
        ("optimum f --max-moves 4 --dimacs f", PAIR),
    ],
)
def test_an_input_that_is_replaced_is_kept(cli, line, content):
    Path("link").symlink_to("f")
    result = cli(line, f=content, copy=content, row="###", **{"f.bak": "older"})
    assert result.code == 0 and "kept as f.bak2" in result.err
    assert Path("f.bak2").read_bytes() == Path("copy").read_bytes() != Path("f").read_bytes()
    assert Path("f.bak").read_text() == "older"


@pytest.mark.parametrize(
    ("line", "content"),
    [
        ("plan f -o f", PAIR),
        ("bound f -o f", PAIR),
        ("plan f -o f", "#.\n##\n"),
        ("convert f --source row -o f", DETOUR["moves"]),
        ("plan row -o f", "not an input"),
    ],
)
def test_an_output_that_holds_it_all_needs_no_copy(cli, line, content):
    assert cli(line, f=content, row="###").err == ""
    assert sorted(os.listdir()) == ["f", "row"]


def test_functions_that_write_guard_their_inputs_too(cli):
    Path("f").write_text(json.dumps(PAIR))
    with pytest.warns(slidesq.InputWarning, match="kept as f.bak"):
        slidesq.draw("f", "f", format="svg")
    assert json.loads(Path("f.bak").read_text()) == PAIR


def test_a_misleading_name_points_to_the_right_command(cli):
    assert "`slidesq render" in cli("plan a -o p.svg", a=PAIR).err
    assert "`slidesq render" in cli("convert a -o p.png").err
    assert "`slidesq convert" in cli("optimum a -o p.scen.gz").err
    assert "`slidesq reduce" in cli("generate formula --variables 3 --clauses 1 -o f.json").err
    assert slidesq.check("p.svg").valid and cli("plan a -o p.v2.json.xz").err == ""


@contextmanager
def interrupting(stage, skipped=0):
    """Ctrl-C, once."""
    count = itertools.count()

    def listen(reported, *_):
        if reported.startswith(stage) and next(count) == skipped:
            raise KeyboardInterrupt

    with listening(listen):
        yield


@pytest.fixture
def work(cli):
    pair = slidesq.generate("random", size=14, seed=3, pair=True)
    slidesq.write(pair, "pair")
    slidesq.write(slidesq.plan(pair, planner="gather-compact"), "long")
    slidesq.write(slidesq.generate("row", size=14, pair=True), "row")
    return cli


@pytest.mark.parametrize(
    ("line", "stage", "skipped"),
    [
        ("optimum row", "astar", 3),
        ("plan pair --time-limit 1000", "polishing", 5),
        ("plan pair", "polishing", 3),
        ("shorten long", "polishing", 9),
        ("shorten long --time-limit 1000", "polishing", 0),
    ],
)
def test_ctrl_c_hands_in_the_best_so_far(work, line, stage, skipped):
    with interrupting(stage, skipped):
        result = work(line + " -o best --json")
    assert result.code == result.json["exit_code"] == 130 and "written to best" in result.err
    verdict = slidesq.check("best")
    assert verdict.valid and verdict.moves == result.json["moves"] < slidesq.check("long").moves
    with interrupting(stage, skipped):
        result = work(line + " -o old", old="old")
    assert (result.code, Path("old").read_text()) == (130, "old")
    assert str(verdict.moves) in result.out and "left as it was" in result.err


def test_ctrl_c_before_a_first_plan_writes_nothing(work):
    with interrupting("matching"):
        assert work("plan pair -o best").code == 130
    assert not Path("best").exists()


@pytest.fixture
def clock(monkeypatch):
    """A clock that each report moves on by a hundredth of a second, and the stages reported."""
    stages = []
    monkeypatch.setattr(stopping, "monotonic", lambda: len(stages) / 100)
    with listening(lambda stage, *_: stages.append(stage)):
        yield stages


@pytest.mark.parametrize("limit", [0, 1, 3, 10])
@pytest.mark.parametrize("line", ["plan pair", "shorten long", "optimum pair"])
def test_a_time_limit_ends_the_work(work, clock, line, limit):
    result = work(f"{line} --time-limit {limit} -o best")
    assert result.code == (3 if "optimum" in line else 0) and slidesq.check("best").valid
    assert len(clock) <= 100 * max(limit, 0.5) + 60


@pytest.mark.parametrize("planner", ["auto", "direct"])
def test_only_a_first_plan_may_take_longer(cli, clock, planner):
    source = shapes.comb(40, 40)
    files = {"a": sorted(source), "b": sorted((y, x) for x, y in source)}
    result = cli(f"plan a b --planner {planner} --time-limit 0 -o best", **files)
    assert "before there was a plan" in result.err and slidesq.check("best").valid


def test_a_time_limit_does_not_cost_the_plan_that_is_in_place(work, clock, monkeypatch):
    """The direct planner gets nowhere, and Gather&Compact's help is not sure to stay in place."""
    monkeypatch.setattr(DirectPlanner, "start", lambda _: clock.extend(["waiting"] * 100))
    for name in ("improve", "persist"):
        monkeypatch.setattr(DirectPlanner, name, lambda _: None)
    asked, whole = [], short_plan.reconfigure
    monkeypatch.setattr(
        short_plan, "reconfigure", lambda *each: asked.append(whole(*each)) or asked[0]
    )
    slidesq.write(slidesq.generate("random", size=50, pair=True), "large")
    assert work("plan large --in-place --time-limit 0 -o best").code == 0
    assert len(asked) == 1 and slidesq.check("best", in_place=True).valid
