"""The player of cubes in real Chromium. Its pixels are compared with rays cast through a replay."""

import json
import random
from dataclasses import replace
from functools import reduce
from itertools import accumulate, product

import cubes
import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect
from rays import cast, directions

import slidesq
from slidesq import Document, InputError
from slidesq.render import palette
from slidesq.render.backends import player

STRIDE = 7  # pixels between two rays
BLOCK = sorted(product(range(7), repeat=3))

_PIXELS = """(points) => {
  player.draw();
  const canvas = document.getElementById("stage");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const onWhite = (at) =>
    [0, 1, 2].map((channel) => 255 - ((255 - data[at + channel]) * data[at + 3]) / 255);
  return JSON.stringify(JSON.parse(points).map(([x, y]) => onWhite(4 * (y * canvas.width + x))));
}"""
_FRAME = """() => {
  player.draw();
  const { width, height, scale, pivot } = player.camera;
  return [[width, height], scale, pivot.map((value, axis) => value + player.data.corner[axis])];
}"""


@pytest.fixture(scope="module")
def plan():
    rng = random.Random(1)
    source = frozenset(cubes.plus(cell, (-2, 70, 5)) for cell in cubes.eroded((4, 4, 3), 30, rng))
    fixed = sorted(source)[:3]
    moves = cubes.random_walk(source, 30, rng, fixed)
    return Document(sorted(source), sorted(state(source, moves)), moves, fixed=fixed)


def state(source, moves):
    return reduce(lambda cells, move: cubes.after(cells, [move]), moves, frozenset(source))


def scene(document, time, keeps=lambda cell: True):
    """List (centre, side, ink) for each box at a fractional time. Cell c spans c to c + 1."""
    moves, bounds = (
        list(document.moves),
        [0, *accumulate(document.steps or [1] * len(document.moves))],
    )
    whole, target = int(time), set(document.target or ())
    cells, movers = state(document.source, moves[: bounds[whole]]), []
    if time > whole:
        step = moves[bounds[whole] : bounds[whole + 1]]
        cells -= {move[:3] for move in step}
        movers = [np.divide(cubes.film(move, cells)[round(48 * (time % 1))], 96) for move in step]
    elif 0 < whole < len(bounds) - 1:
        movers = [move[3:] for move in moves[bounds[whole - 1] : bounds[whole]]]
        cells -= set(movers)
    inks = {
        cell: palette.OFF_TARGET if target and cell not in target else palette.SQUARE
        for cell in cells
    }
    inks |= dict.fromkeys(document.fixed or (), palette.FIXED)
    boxes = [(cell, 1, ink) for cell, ink in inks.items() if keeps(cell)]
    boxes += [(cell, 0.34, palette.VACANT) for cell in target - cells if keeps(cell)]
    boxes += [(place, keeps(place), palette.MOVER) for place in movers]
    return [(np.add(cell, 0.5), side, ink) for cell, side, ink in boxes]


def is_lit(pixels, ink):
    """Return for each pixel whether it has the ink's colour, somewhat lightened or darkened."""
    colour, parts = np.array(palette.channels(ink.colour)), np.linspace(0, 0.4, 101)[:, None]
    shades = np.concatenate([colour + (255 - colour) * parts / 2, colour * (1 - parts)])
    return abs(pixels[:, None] - shades).max(axis=2).min(axis=1) < 1.5


def pixels_at(page, points):
    return np.array(json.loads(page.evaluate(_PIXELS, json.dumps(points.astype(int).tolist()))))


def assert_shows(page, boxes, view):
    """Compare a grid of pixels with rays, except near edges and where a mover shines through."""
    size, scale, pivot = page.evaluate(_FRAME)
    right, down, towards = directions(view)
    points = np.array(list(product(range(110, size[0], STRIDE), range(0, size[1], STRIDE))))
    centres, sides, inks = zip(*boxes, strict=True)
    is_mover = np.array([ink == palette.MOVER for ink in inks])
    seen, is_clear = [], True
    for shift in [(0.5, 0.5), *product((-2, 3), repeat=2)]:
        starts = pivot + (points + shift - np.divide(size, 2)) / scale @ [right, down]
        near, axes = cast(starts, towards, np.array(centres), np.array(sides, float))
        first = near.argmax(axis=1)
        seen.append(
            np.where(near.max(axis=1) > -np.inf, 3 * first + axes[range(len(first)), first], -1)
        )
        ghosts, _ = cast(starts, towards, np.array(centres)[is_mover], np.ones(is_mover.sum()))
        is_clear &= (ghosts > -np.inf).sum(axis=1) == (is_mover[first] & (seen[-1] >= 0))
    is_clear &= np.ptp(seen, axis=0) == 0
    faces, pixels = seen[0][is_clear], pixels_at(page, points[is_clear])
    assert (faces >= 0).sum() > 20
    assert np.ptp(pixels[faces < 0], axis=1).max() < 20  # the ground is grey
    for face in set(faces) - {-1}:
        assert is_lit(pixels[faces == face], inks[face // 3]).all(), boxes[face // 3]


def point_of(page, cell, view=(30, 25)):
    size, scale, pivot = page.evaluate(_FRAME)
    return np.divide(size, 2) + scale * np.dot(directions(view)[:2], np.add(cell, 0.5) - pivot)


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


@pytest.mark.parametrize(
    "view", [(30, 25), (120, 60), (200, -10), (315, -50), (45, 35.26), (90, 0), (0, 90), (0, -90)]
)
def test_it_starts_from_the_view_and_the_cut(page, show, plan, view):
    show(plan, view=view, cut="x=-1..,z=..6")
    assert_shows(page, scene(plan, 0, lambda cell: cell[0] >= -1 and cell[2] <= 6), view)
    page.click("#whole")
    press(page, "0 End")
    assert_shows(page, scene(plan, 30), view)


def test_scrubbing_shows_the_right_state_in_every_layer(page, show, plan):
    show(plan, view="top")
    legend = "fixed cube,on the target,empty target cell,off the target,moving cube"
    assert page.locator("#legend li").all_text_contents() == legend.split(",")
    assert page.text_content("#status") == "30 cubes"
    assert "square" not in page.evaluate(
        "[...document.body.children].slice(0, -2).map((e) => e.outerHTML).join()"
    )
    for time in (23, 7):
        page.locator("#scrub").fill(str(time))
        move = plan.moves[time - 1]
        expect(page.locator("#status")).to_have_text(f"{move[:3]} → {move[3:]}")
        for z in {cell[2] for cell in state(plan.source, plan.moves[:time])}:
            for end in ("#least", "#greatest"):
                page.locator(end).fill(str(z))
            assert_shows(page, scene(plan, time, lambda cell, z=z: cell[2] == z), (0, 90))


def test_a_cube_goes_round_every_edge(page, show):
    """A cube makes all 24 convex transitions round another."""
    turns = [(a, b) for a, b in product(cubes.FACES, repeat=2) if not np.dot(a, b)]
    tour = [a + b for a, b in nx.eulerian_circuit(nx.DiGraph(turns), (0, 0, 1))]
    document = Document([(0, 0, 0), (0, 0, 1)], moves=tour)
    show(document)
    for index in range(24):
        page.evaluate("(time) => player.seek(time)", time := index + (0.25, 0.5, 0.75)[index % 3])
        assert_shows(page, scene(document, time), (30, 25))


def test_the_cubes_of_a_step_move_together(page, show):
    """Two cubes slide, and a third goes round a corner into the cell that the first leaves."""
    source = [(x, 0, 0) for x in range(-1, 4)] + [(0, 0, 1), (2, -1, 0)]
    moves = [(0, 0, 1, 1, 0, 1), (-1, 0, 0, 0, 0, 1), (2, -1, 0, 3, -1, 0), (1, 0, 1, 2, 0, 1)]
    assert cubes.step_fault(source, moves[:3]) is None
    show(document := Document(source, moves=moves, steps=[3, 1]))
    for time in (0.25, 0.75, 1, 1.5):
        page.evaluate("(time) => player.seek(time)", time)
        assert_shows(page, scene(document, time), (30, 25))
    status, last_move = page.locator("#status"), "(1, 0, 1) → (2, 0, 1)"
    press(page, "Home")
    expect(status).not_to_have_text(last_move)  # the page shows a change only at its next frame
    press(page, "Space")
    expect(status).to_have_text(last_move)
    expect(page.locator("#play")).to_have_text("Play")
    assert_shows(page, scene(document, 2), (30, 25))


def test_keys_turn_zoom_and_cut(page, show, plan):
    show(plan)
    x, y, z = (
        span[-1]
        for span in map(sorted, zip(*plan.source, *(m[3:] for m in plan.moves), strict=True))
    )
    for keys, view, keeps in (
        ("j j k", (60, 40), lambda _: True),
        ("l l l l l i i i i + d w", (345, -20), lambda _: True),
        ("r , ,", (30, 25), lambda cell: cell[2] <= z - 2),
        (". x , , y , ,", (30, 25), lambda cell: np.all(cell <= np.array([x - 2, y - 2, z - 1]))),
        ("c" + " >" * 9 + " < < <", (30, 25), lambda cell: cell[1] >= y - 3),
    ):
        press(page, keys)
        assert_shows(page, scene(plan, 0, keeps), view)
    assert page.text_content("#kept") == f"Showing only {y - 3} ≤ y ≤ {y}"
    press(page, "c n")
    assert_shows(page, [box for box in scene(plan, 0) if box[2] != palette.VACANT], (30, 25))


def test_the_mouse_and_fingers_turn_pan_and_zoom(page, show, plan):
    show(plan)
    page.mouse.move(500, 300)
    page.mouse.down()
    page.mouse.move(400, 350)
    page.mouse.up()
    page.mouse.move(5, 300)  # the cube under the pointer gets an outline
    assert_shows(page, scene(plan, 0), view := (70, 45))
    nearest = max(plan.source, key=directions(view)[2].dot)
    press(page, "n")
    page.mouse.move(
        *point_of(page, nearest, view) + np.array([0, page.locator("#stage").bounding_box()["y"]])
    )
    expect(page.locator("#pointer")).to_contain_text(f"{nearest}: ")
    press(page, "n r")
    session = page.context.new_cdp_session(page)

    def touch(before, after):
        for kind, points in (("touchStart", before), ("touchMove", after), ("touchEnd", [])):
            fingers = [{"x": x, "y": y, "id": at} for at, (x, y) in enumerate(points)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    touch([(500, 300)], [(550, 200)])
    assert_shows(page, scene(plan, 0), view := (10, -15))
    scale, point = page.evaluate(_FRAME)[1], point_of(page, nearest, view)
    touch([(400, 200), (600, 200)], [(450, 230), (650, 230)])
    assert point_of(page, nearest, view) - point == pytest.approx([50, 30], abs=10)
    touch([(400, 200), (600, 200)], [(350, 200), (650, 200)])
    assert page.evaluate(_FRAME)[1] == pytest.approx(1.5 * scale)
    assert_shows(page, scene(plan, 0), view)


@pytest.mark.parametrize(
    ("move", "cut", "kept"),
    [
        ((3, 3, 3, 3, 3, 4), (), "Showing only 3 ≤ y ≤ 6"),  # inside the block
        ((0, 6, 1, 1, 6, 1), (), "Showing only 6 ≤ y ≤ 6"),  # behind it
        ((3, 0, 3, 3, 1, 3), (), ""),  # in front
        ((0, 6, 6, 0, 5, 6), (), ""),  # at the top, where the message is
        ((3, 3, 3, 3, 3, 4), "x=..5", "Showing only 0 ≤ x ≤ 5"),  # buried, in the user's own cut
        ((3, 3, 3, 3, 3, 4), "z=0", "Showing only 0 ≤ z ≤ 0"),  # cut away
    ],
)
def test_it_opens_with_the_illegal_move_in_sight(page, show, move, cut, kept):
    legal = [(6, 0, 7, 5, 0, 7), (5, 0, 7, 4, 0, 7)]
    show(Document([*BLOCK, (6, 0, 7)], moves=[*legal, move, legal[0]]), cut=cut)
    message = page.locator("#complaint")
    expect(message).to_contain_text(f"(occupied): move 3, from {move[:3]} to {move[3:]}")
    assert (page.input_value("#time"), page.text_content("#kept")) == ("2", kept)
    centre, scale = point_of(page, move[:3]), page.evaluate(_FRAME)[1]
    assert centre[1] - scale > message.bounding_box()["height"]
    points = centre + scale / 10 * np.array(list(product(range(-4, 5), repeat=2)))
    red, _, blue = pixels_at(page, points).T
    assert (red > blue + 50).mean() > 0.3
    press(page, "Home")
    expect(message).to_be_hidden()
    red, _, blue = pixels_at(page, points).T
    assert not (red > blue + 50).any()


def test_every_kind_of_verdict_opens_where_the_cases_say(page, show, cases):
    rows = {
        (row["reason"], "steps" in row): row
        for row in cases("cube-verdicts.jsonl")
        if "step" in row
    }
    assert len(rows) > 5
    for row in rows.values():
        given = {key: row[key] for key in ("source", "moves", "steps", "fixed") if key in row}
        show(Document(**given))
        expect(page.locator("#complaint")).to_contain_text(f"Invalid ({row['reason']})")
        assert page.input_value("#time") == str(row["step"] - 1)


def test_a_missed_target_and_markup_stay_text(page, show, plan):
    title = "</title></script><script>alert(1)</script><img src=x onerror=alert(2)> $noun &amp;"
    meta = {"phases": [{"name": title[:40], "start": 0, "moves": 1}]}
    show(replace(plan, moves=plan.moves[:3], meta=meta), title=title)
    assert page.title() == page.text_content("h1") == title
    assert page.locator("#phases div").all_text_contents() == [title[:40]]
    expect(page.locator("#complaint")).to_be_hidden()
    press(page, "End")
    expect(page.locator("#complaint")).to_be_visible()


def test_a_configuration_alone_with_its_cut_cubes(page, show):
    show(Document([(0, 0, 0), (1, 0, 0), (2, 0, 0)]), mark="cut-squares", view="front")
    press(page, "Space ArrowRight f m End PageDown , >")
    assert page.locator("#legend li").all_text_contents() == ["cube", "cut cube"]
    pixels = pixels_at(page, np.array([point_of(page, (x, 0, 0), (0, 0)) for x in range(3)]))
    assert is_lit(pixels, palette.SQUARE).tolist() == [True, False, True]
    assert is_lit(pixels, palette.STRUCTURE["cut-squares"])[1]


def test_a_long_line_is_seen_whole_and_turns_about_the_part_in_view(page, show):
    show(Document([(x, -1_000_000, 1_000_000) for x in range(50_000)]))
    point = point_of(page, cell := (45_000, -1_000_000, 1_000_000))
    assert is_lit(pixels_at(page, point + [(0, dy) for dy in range(-2, 3)]), palette.SQUARE).any()
    page.evaluate("([x, y]) => player.camera.zoom(1000, x, y)", point.tolist())
    page.evaluate(_FRAME)
    press(page, "j")
    assert abs(point_of(page, cell, (45, 25)) - point).max() < 300


@pytest.mark.parametrize(
    ("limits", "options", "message"),
    [
        ({"MAX_CELLS": 35}, {}, r"cover \d\d cells, and the player's limit is 35"),
        ({"MAX_MOVES": 29}, {}, "30 moves, and the player's limit is 29"),
        ({}, {"cut": "y=..0"}, "--cut leaves no cube to show: y runs from 69 to 74"),
        ({}, {"mark": "cut-squares"}, "while cubes move"),
    ],
)
def test_refusals(plan, monkeypatch, limits, options, message):
    for name, value in limits.items():
        monkeypatch.setattr(player, name, value)
    with pytest.raises(InputError, match=message):
        slidesq.draw(plan, format="html", **options)
