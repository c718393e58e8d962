"""The player in real Chromium, worked by keys and mouse, and judged by the pixels of its canvas."""

from dataclasses import replace
from itertools import combinations

import pytest
from conftest import ROOT
from playwright.sync_api import expect

import slidesq
from slidesq import Document
from slidesq.render import palette

ROW = [(0, 0), (1, 0), (2, 0)]
SQUARES = {ink.colour for ink in (palette.ON_TARGET, palette.OFF_TARGET, palette.MOVER)}

_REST = """async () => {
  while (player.position !== player.goal) await new Promise(requestAnimationFrame);
}"""
_COLOURS = """(cells) => {
  player.draw();
  const canvas = document.getElementById("stage"), [west, north] = player.data.corner;
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return cells.map(([x, y]) => {
    const [across, down] = player.camera.toScreen(x - west + 0.5, north - y + 0.5).map(Math.floor);
    const at = 4 * (down * canvas.width + across);
    return "#" + [...data.slice(at, at + 3)].map((v) => v.toString(16).padStart(2, "0")).join("");
  });
}"""


@pytest.fixture(scope="module")
def plan():
    ends = (ROOT / "examples" / name for name in ("spiral.txt", "comb.txt"))
    return slidesq.plan(*ends, planner="gather-compact")


def colours(page, *cells):
    return page.evaluate(_COLOURS, [list(cell) for cell in cells])


def assert_at(page, document, count):
    """Wait until the player rests after `count` moves, and compare all cells with a replay."""
    expect(page.locator("#time")).to_have_value(str(count))
    page.evaluate(_REST)
    squares = set(document.source)
    for move in document.moves[:count]:
        squares.remove(move[:2])
        squares.add(move[2:])
    x, y, width, height = document.source.box
    cells = [(x + dx, y + dy) for dx in range(-1, width + 1) for dy in range(-1, height + 1)]
    shown = zip(cells, colours(page, *cells), strict=True)
    assert {cell for cell, colour in shown if colour in SQUARES} == squares


def test_steps_leaps_and_scrubbing_show_the_right_state(page, show, plan):
    show(plan)
    total = len(plan.moves)
    assert_at(page, plan, 0)
    for keys, count in (
        (["ArrowLeft"], 0),
        (["ArrowRight"] * 3, 3),
        (["ArrowLeft"], 2),
        (["Shift+ArrowRight"], 2 + -(-total // 100)),
        (["End", "ArrowRight"], total),
        (["Home"], 0),
    ):
        for key in keys:
            page.keyboard.press(key)
        assert_at(page, plan, count)
    for count in (700, 123):
        page.locator("#scrub").fill(str(count))
        assert_at(page, plan, count)
    page.click("#back")
    assert_at(page, plan, 122)
    page.fill("#time", "456")
    page.keyboard.press("Enter")
    assert_at(page, plan, 456)


def test_play_pause_and_speed(page, show, plan):
    show(plan)
    page.select_option("#speed", "2")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#speed")).to_have_value("5")
    page.click("#play")
    expect(page.locator("#time")).not_to_have_value("0")
    page.keyboard.press("Space")
    expect(page.locator("#play")).to_have_text("Play")
    assert_at(page, plan, page.evaluate("player.goal"))
    page.select_option("#speed", "5000")
    page.keyboard.press("Space")
    assert_at(page, plan, len(plan.moves))
    expect(page.locator("#play")).to_have_text("Play")


def test_the_number_field_pauses_and_is_never_stale(page, show, plan):
    show(plan)
    page.click("#play")
    page.click("#time")
    expect(page.locator("#play")).to_have_text("Play")
    page.evaluate("player.seek(77), player.draw()")
    page.keyboard.press("Enter")
    assert_at(page, plan, 77)


def test_phases_lie_on_the_time_line(page, show, plan):
    show(plan)
    phases = [phase for phase in plan.meta["phases"] if phase["moves"]]
    assert len(phases) >= 2
    line = page.locator("#phases").bounding_box()
    for phase, band in zip(phases, page.locator("#phases div").all(), strict=True):
        assert band.text_content() == phase["name"]
        left = line["x"] + line["width"] * phase["start"] / len(plan.moves)
        assert band.bounding_box()["x"] == pytest.approx(left, abs=1)
        page.keyboard.press("PageDown")
        expect(page.locator("#time")).to_have_value(str(phase["start"] + phase["moves"]))
        expect(page.locator("#status")).to_contain_text(phase["name"])


def test_convex_transitions_go_round_the_corner(page, show):
    """Once round a square that never moves, and then round one that has moved."""
    moves = [(1, 0, 0, 1), (0, 1, -1, 0), (-1, 0, 0, -1), (0, -1, 1, 0), (0, 0, 1, 1), (1, 1, 2, 0)]
    middles = [(1, 1), (-1, 1), (-1, -1), (1, -1), (0, 1), (2, 1)]
    show(Document(ROW[:2], moves=moves))
    for index, (move, middle) in enumerate(zip(moves, middles, strict=True)):
        page.evaluate("(position) => player.seek(position)", index + 0.5)
        found = colours(page, move[:2], middle, move[2:])
        assert found == [palette.BACKDROP, palette.MOVER.colour, palette.BACKDROP]


def test_zoom_and_pan(page, show, plan):
    show(plan)

    def cell_under(x, y):
        page.mouse.move(x, y)
        return page.text_content("#pointer")

    def scale():
        return page.evaluate(
            "async () => (await new Promise(requestAnimationFrame), player.camera.scale)"
        )

    cell, fitted = cell_under(410, 210), scale()
    page.mouse.wheel(0, -240)
    while scale() == fitted:
        pass
    assert scale() == 2 * fitted and cell_under(411, 210) == cell
    page.mouse.down()
    page.mouse.move(611, 310)
    page.mouse.up()
    assert cell_under(610, 310) == cell != cell_under(410, 210)
    page.keyboard.press("-")
    assert scale() < 2 * fitted
    page.keyboard.press("0")
    assert scale() == fitted and cell_under(410, 210) == cell
    page.keyboard.press("d")
    assert cell_under(410 - 125, 210) == cell


def test_it_opens_and_stops_at_an_illegal_move(page, show):
    show(Document([*ROW, (3, 0)], moves=[(3, 0, 2, 1), (1, 0, 0, 1), (2, 1, 1, 1)]))
    expect(page.locator("#complaint")).to_be_visible()
    expect(page.locator("#time")).to_have_value("1")
    page.keyboard.press("Home")
    expect(page.locator("#complaint")).to_be_hidden()
    page.click("#play")
    expect(page.locator("#complaint")).to_contain_text("(disconnects): move 2, from (1, 0)")
    page.keyboard.press("ArrowRight")
    page.locator("#scrub").evaluate("(s) => { s.value = 3; s.dispatchEvent(new Event('input')); }")
    assert colours(page, (1.3, -0.3), (2, 1)) == [palette.ILLEGAL.colour, palette.SQUARE.colour]
    expect(page.locator("#time")).to_have_value("1")
    page.click("#back")
    expect(page.locator("#complaint")).to_be_hidden()


def test_markup_stays_text(page, show):
    title = "</title></script><script>alert(1)</script><img src=x onerror=alert(2)> $data &amp;"
    name = "</script><!--<img src=x>"
    meta = {"phases": [{"name": name, "start": 0, "moves": 1}, {"name": 5}, None]}
    show(Document(ROW, moves=[(2, 0, 1, 1)], meta=meta), title=title)
    assert page.title() == page.text_content("h1") == title
    assert page.locator("#phases div").all_text_contents() == [name]
    assert page.locator("img").count() == 0


def test_a_configuration_alone_with_its_marks(page, show):
    show(ROOT / "examples" / "chunks.txt", mark="structure")
    expect(page.locator("#play")).to_be_hidden()
    for key in ("Space", "ArrowRight", "f", "End", "PageDown"):
        page.keyboard.press(key)
    expected = [palette.STRUCTURE[name].colour for name in ("chunks", "links", "cut-squares")]
    assert colours(page, (0, 3), (6, 0), (5, 2)) == expected


def test_a_hardness_instance_with_following(page, show):
    formula = slidesq.generate("formula", variables=20, clauses=30)
    instance = slidesq.reduce(formula, witness=True)
    show(instance, mark="gadgets")
    assert {"variable", "clause", "wire"} <= set(page.locator("#legend li").all_text_contents())
    page.keyboard.press("f")
    for count in (1000, 10, 2000):
        page.locator("#scrub").fill(str(count))
        assert colours(page, instance.moves[count - 1][2:]) == [palette.MOVER.colour]


def test_300_000_moves_of_5_000_squares(page, show):
    plan = slidesq.plan(slidesq.generate("random", size=100, density=50), planner="gather-compact")
    trips = plan.moves + plan.moves.undone()
    plan = replace(plan, target=None, moves=(trips + trips)[:300_000])
    assert (len(plan.source), len(plan.moves)) == (5000, 300_000)
    page.set_viewport_size({"width": 1100, "height": 1100})  # no ring round the moving square
    show(plan)
    for count in (300_000, 54_321):
        page.locator("#scrub").fill(str(count))
        assert_at(page, plan, count)


def test_thin_lines_in_a_huge_box(page, show):
    cells = [(x, 0) for x in range(200_000)] + [(0, y) for y in range(1, 50_000)]
    show(Document(cells, moves=[(199_999, 0, 199_998, 1)]))
    found = colours(page, (99_999.5, 0.5), (-0.5, 25_000), (100_000, 25_000))
    assert found == [palette.SQUARE.colour, palette.SQUARE.colour, palette.BACKDROP]


def test_a_plan_plays_in_a_notebook(page, plan, tmp_path):
    (tmp_path / "notebook.html").write_text('<meta charset="utf-8">' + plan._repr_html_(), "utf-8")
    page.goto((tmp_path / "notebook.html").as_uri())
    frame = page.frame_locator("iframe")
    frame.locator("body.ready #last").click()
    expect(frame.locator("#time")).to_have_value(str(len(plan.moves)))


def test_the_squares_of_a_step_move_together(page, show):
    """The second goes round a corner, into the cell that the first leaves."""
    source = [*ROW, (3, 0), (0, 1), (-1, 0)]
    moves = [(0, 1, 1, 1), (-1, 0, 0, 1), (1, 1, 2, 1)]
    show(Document(source, moves=moves, steps=[2, 1], fixed=ROW[1:]))
    page.evaluate("player.seek(0.5)")
    inks = palette.MOVER, palette.MOVER, palette.SQUARE, palette.FIXED
    assert colours(page, (-1, 1), (0.6, 1), (0, 0), (1, 0)) == [ink.colour for ink in inks]
    assert colours(page, (-1, 0)) == [palette.BACKDROP]
    expect(page.locator("#status")).to_have_text("2 moves together")
    page.keyboard.press("End")
    expect(page.locator("#time")).to_have_value("2")
    assert colours(page, (0, 1), (1, 1), (2, 1))[::2] == [palette.SQUARE.colour] * 2


def notes(page):
    """The names and the centres of the rings, with the cells at which they are drawn."""
    return page.evaluate("""() => {
      player.draw();
      const [west, north] = player.data.corner;
      const cell = (point) => {
        const [x, y] = player.camera.toCells(...point).map(Math.floor);
        return [west + x, north - y];
      };
      const names = Object.fromEntries(notes.written.map(({ text, x, y }) => [text, cell([x, y])]));
      return [names, notes.circled.map((all) => all.map(cell))];
    }""")


def test_an_instance_has_names_values_and_rings(page, show):
    instance = slidesq.reduce([(7, 30), (-7,), (-30, -5)], assignment=[-7, 30, -5])
    show(instance)
    names, rings = notes(page)
    assert set(names) == {"x7 = false", "x30 = true", "x5 = false", "C1", "C2", "C3"}
    source, target = set(instance.source), set(instance.target)
    assert [set(map(tuple, each)) for each in rings] == [source - target, target - source]
    assert "only in the source" in page.locator("#legend li").all_text_contents()
    noted = page.locator("#stage").screenshot()
    page.keyboard.press("n")
    assert notes(page) == [{}, []] and page.locator("#stage").screenshot() != noted
    page.click("#notes")
    assert notes(page) == [names, rings]

    gadget = next(
        each for each in instance.meta["reduction"]["gadgets"] if each.get("variable") == 30
    )
    x, y = gadget["source_only"]
    show(instance, window=(x - 12, y - 6, 14, 12))
    names, rings = notes(page)
    assert list(names) == ["x30 = true"] and rings == []
    show(instance, window=(x - 60, y - 30, 120, 60))
    page.evaluate("(x) => player.camera.pan(-player.camera.toScreen(x, 0)[0], 0)", x + 3)
    assert "x30 = true" not in notes(page)[0]  # on its last two columns, it would name the next
    show(Document(ROW))
    expect(page.locator("#notes")).to_be_hidden()


def test_names_that_have_no_room_appear_on_zooming(page, show):
    show(slidesq.reduce(slidesq.generate("formula", variables=60, clauses=90)))
    names, rings = notes(page)
    assert 10 < len(names) < 150 and rings == []
    boxes = page.evaluate("notes.written")
    for a, b in combinations(boxes, 2):
        assert abs(a["y"] - b["y"]) >= 16 or 2 * abs(a["x"] - b["x"]) >= a["width"] + b["width"]
    page.evaluate("player.camera.zoom(12)")
    near, rings = notes(page)
    assert set(near) - set(names) and len(rings) == 2 and all(rings)
