"""What the public functions take, and how values show themselves."""

import ast
import inspect
import io
import json
from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import pytest

import slidesq
from slidesq import Configuration, ImpossibleError, InputError

ROW, COLUMN = Configuration.from_picture("#####"), Configuration.from_picture("#\n" * 5)


def test_type_checkers_see_exactly_the_public_names():
    body = ast.parse(inspect.getsource(slidesq)).body
    block = next(node for node in body if isinstance(node, ast.If)).body
    seen = {name.asname: line.module for line in block for name in line.names}
    assert seen == {name: getattr(slidesq, name).__module__ for name in slidesq.__all__}
    assert len(seen) > 30 and dir(slidesq) == slidesq.__all__


def test_pictures_to_and_from_strings():
    hook = Configuration([(0, 1), (1, 1), (0, 0), (1, 0), (2, 0)])
    assert Configuration.from_picture("##.\n###") == hook and hook.to_picture() == "##.\n###"
    assert Configuration.from_picture("\n    XX\r\n    XXX\n    ") == hook
    far = hook.translated(-(10**9), 77)
    assert Configuration.from_picture(far.to_picture(), far.box[:2]) == far
    for bad, cause in (("#?", "line 1, column 2"), ("", "empty"), ("#.#", "disc"), (5, "string")):
        with pytest.raises(InputError, match=cause):
            Configuration.from_picture(bad)


def test_plain_lists_of_moves_are_moves():
    moves = [(4, 0, 3, 1), (3, 1, 2, 1)]
    for given in (moves, iter(moves), np.array(moves), [(move[:2], move[2:]) for move in moves]):
        assert slidesq.check(given, source=ROW).moves == 2
    assert slidesq.check([], source=ROW).moves == 0
    assert len(slidesq.shorten(moves, source=ROW).moves) == 2
    with pytest.raises(InputError, match="moves alone"):
        slidesq.plan(moves)
    with pytest.raises(InputError, match="empty"):
        slidesq.plan([])


def test_an_optimum_and_a_simulation_stand_for_their_documents(tmp_path):
    sim = slidesq.Simulation(ROW)
    sim.move((4, 0), (3, 1))
    for value, moves in ((slidesq.optimum(ROW, COLUMN), 14), (sim, 1)):
        slidesq.write(value, tmp_path / "a")
        assert slidesq.check(value).moves == slidesq.check(tmp_path / "a").moves == moves
        assert slidesq.draw(value).data == slidesq.draw(tmp_path / "a").data
        assert "<svg" in value._repr_svg_() and "<iframe" in value._repr_html_()


def test_a_bound_shows_its_value():
    bound, plan = slidesq.bound(ROW, COLUMN), slidesq.plan(ROW, COLUMN)
    assert "lower_bound=10" in repr(bound) and "lower bound 10" in bound._repr_svg_()
    assert "lower bound 10" in plan._repr_html_()
    assert "not proved" in replace(bound, lower_bound={"value": 11})._repr_svg_()


def test_the_state_after_an_illegal_move_is_none():
    moves = [(4, 0, 3, 1), (0, 0, 9, 9)]
    assert (3, 1) in slidesq.state_after(moves, 1, source=ROW)
    with pytest.raises(ImpossibleError, match="move 2") as raised:
        slidesq.state_after(moves, source=ROW)
    assert raised.value.reason == "not-a-move"
    for count in (3, -1):
        with pytest.raises(InputError):
            slidesq.state_after(moves, count, source=ROW)


def test_standard_streams_that_hold_text(monkeypatch):
    with redirect_stdout(io.StringIO()) as text:
        slidesq.write(ROW, "-")
        with pytest.raises(InputError, match="binary"):
            slidesq.draw(ROW, "-", format="png")
    assert len(json.loads(text.getvalue())["source"]) == 5
    monkeypatch.setattr("sys.stdin", io.StringIO(text.getvalue()))
    assert slidesq.read("-").source == ROW


def test_the_direct_planners_step_is_not_called_a_repair_but_in_the_data(cli):
    slidesq.write(slidesq.generate("random", size=10, pair=True), "pair")
    printed = cli("plan pair -o plan").out + cli("render plan --strip 9 -o -").out
    assert "moves to take squares to empty cells" in printed and "repair" not in printed
    assert cli("plan pair --json").json["parts"]["repairs"] > 0


def test_every_function_that_reads_shapes_takes_the_options_of_read(tmp_path):
    names = "check plan state_after inspect bound optimum shorten repair schedule decode lemmas"
    for name in (*names.split(), "convert", "draw", "edit", "batch"):
        parameters = inspect.signature(getattr(slidesq, name)).parameters
        assert {"ignore_fixed", "in_turn", "text_as"} <= parameters.keys(), name
    (grid := tmp_path / "grid").write_text("1 1 0 0\n0 1 1 1\n")
    assert slidesq.inspect(grid, text_as="grid").squares == 5
    assert len(slidesq.plan(grid, grid, text_as="grid").moves) == 0
    with pytest.raises(slidesq.InputError, match="text_as must be one of"):
        slidesq.bound(grid, grid, text_as="gird")
