"""The editor in real Chromium, by mouse and by keyboard, judged by its pixels and by what it saves."""

import json
import re
import signal
from contextlib import ExitStack

import pytest
import shapes
from conftest import ROOT
from playwright.sync_api import expect
from serving import editor

import slidesq
from slidesq import Document
from slidesq.formats.writers import FORMATS, ONLY_CUBES
from slidesq.render import palette

EXAMPLES = ROOT / "examples"
_PLACE = """([x, y]) => {
  const { left, top } = document.getElementById("stage").getBoundingClientRect();
  const [across, down] = editor.player.camera.toScreen(x + 0.5, 0.5 - y);
  return [left + across, top + down];
}"""
_SHOWS = """([x, y, colour]) => {
  const [across, down] = editor.player.camera.toScreen(x + 0.5, 0.5 - y).map(Math.floor);
  const { data } = document.getElementById("stage").getContext("2d").getImageData(across, down, 1, 1);
  return colour === "#" + [...data.slice(0, 3)].map((v) => v.toString(16).padStart(2, "0")).join("");
}"""

expect.set_options(timeout=30_000)


class User:
    def __init__(self, page, process, folder):
        self.page, self.process, self.folder = page, process, folder

    def click(self, cell):
        self.page.mouse.click(*self.page.evaluate(_PLACE, cell))

    def drag(self, first, *others, button="left"):
        self.page.mouse.move(*self.page.evaluate(_PLACE, first))
        self.page.mouse.down(button=button)
        for cell in others:
            self.page.mouse.move(*self.page.evaluate(_PLACE, cell))
        self.page.mouse.up(button=button)

    def type(self, keys):
        for key in keys.split():
            self.page.keyboard.press(key)

    def reads(self, name, text):
        expect(self.page.locator(f"#{name}")).to_contain_text(text)

    def is_at(self, time, total):
        expect(self.page.locator("#unit")).to_have_text("move")
        expect(self.page.locator("#total")).to_have_text(f"of {total}")
        expect(self.page.locator("#time")).to_have_value(str(time))

    def sees(self, cell, ink):
        for _ in range(300):
            if self.page.evaluate(_SHOWS, [*cell, getattr(ink, "colour", ink)]):
                return
            self.page.wait_for_timeout(50)
        pytest.fail(f"{cell} is not {ink}")

    def opens(self, file, button="open"):
        with self.page.expect_file_chooser() as chooser:
            self.page.click(f"#{button}")
        chooser.value.set_files(file)
        self.reads("result", file.name)

    def downloads(self, format="slidesq"):
        self.page.wait_for_timeout(120)  # Chromium drops the eleventh download of one second
        self.page.select_option("#format", format)
        with self.page.expect_download() as download:
            self.page.click("#download")
        download.value.save_as(
            file := self.folder / f"{format}-{download.value.suggested_filename}"
        )
        return file

    def has(self):
        return slidesq.read(self.downloads())


@pytest.fixture
def start(browser, tmp_path):
    """Any error, and any request to another address, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 760}), []
    with ExitStack() as stack:

        def at(document=None):
            if document is not None:
                slidesq.convert(document, tmp_path / "work.json")
            process = stack.enter_context(
                editor(*["work.json"] * (document is not None), folder=tmp_path)
            )
            page = context.new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console",
                lambda said: (
                    said.type == "error" and "ERR_" not in said.text and faults.append(said.text)
                ),
            )
            page.on(
                "request",
                lambda asked: asked.url.startswith(process.address) or faults.append(asked.url),
            )
            page.goto(process.address)
            page.wait_for_selector("body.ready")
            return User(page, process, tmp_path)

        yield at
        context.close()
    assert not faults


def test_drawing_by_mouse_shows_the_structure_and_what_is_wrong(start):
    user = start()
    user.drag((1, 1), (4, 1), (4, 4), (1, 4), (1, 1))
    user.drag((5, 1), (8, 1))
    user.reads("facts", "16 squares, 1 hole, 1 chunk, 4 cut squares")
    for cell, ink in (
        ((2, 2), palette.HOLE),
        ((1, 4), "chunks"),
        ((8, 1), "links"),
        ((6, 1), "cut-squares"),
    ):
        user.sees(cell, palette.STRUCTURE.get(ink, ink))
    user.page.uncheck("#showHoles")
    user.sees((2, 2), palette.BACKDROP)
    user.click((6, 1))
    user.reads("problem", "no path of shared edges joins (1, 1) to (7, 1)")
    user.sees((8, 1), palette.PHASES[1])
    user.page.click("#undo")
    user.page.click("#target")
    user.page.keyboard.down("Shift")
    user.drag((1, 1), (5, 3))
    user.page.keyboard.up("Shift")
    user.reads("problem", "The source has 16 squares, and the target 15.")
    user.click((1, 4))
    user.page.click("#fixed")
    user.click((1, 4))
    user.sees((1, 4), palette.FIXED)
    user.drag((3, 3), (6, 6), button="right")
    ring = shapes.shifted(shapes.ring(4, 4), 1, 1) | {(x, 1) for x in range(5, 9)}
    assert user.has() == Document(
        ring, shapes.shifted(shapes.rectangle(5, 3), 1, 1) | {(1, 4)}, fixed=[(1, 4)]
    )


def test_everything_by_keyboard(start):
    user = start()
    user.type("ArrowUp")
    x, y = map(int, re.findall(r"-?\d+", user.page.text_content("#pointer")))
    user.page.keyboard.down("Shift")
    user.type("ArrowRight ArrowRight")
    user.page.keyboard.up("Shift")
    user.type("2 ArrowLeft ArrowLeft 3 Space 2 Space ArrowUp Enter ArrowUp Space 4")
    user.type("ArrowDown ArrowDown ArrowRight ArrowRight Space")
    user.reads("pointer", f"can go to ({x + 1}, {y - 1}), ({x + 1}, {y + 1})")
    user.type("ArrowLeft ArrowUp Space")
    user.reads("verdict", "1 legal move, but")
    user.type("o")
    user.reads("result", "optimal: 4 moves")
    user.type("End")
    user.is_at(4, 4)
    user.type("Comma")
    user.is_at(3, 4)
    user.page.fill("#time", "1")
    user.type("Enter f")
    user.is_at(1, 4)
    expect(user.page.locator("#follow")).to_have_attribute("aria-pressed", "true")
    user.type("1")
    expect(user.page.locator("#follow")).to_have_attribute("aria-pressed", "false")
    user.type("4 Control+z")
    user.is_at(1, 1)
    user.type("Control+Shift+z")
    assert slidesq.check(user.has()).optimal and list(user.has().fixed) == [(x, y)]


def test_moves_by_hand_with_undo_and_explanations(start):
    user = start(Document(shapes.picture("#... ####"), fixed=[(3, 0)]))
    user.page.click("#move")
    for cell, words in (((1, 0), "the others fall apart"), ((3, 0), "is fixed")):
        user.click(cell)
        user.reads("complaint", words)
    user.click((0, 1))
    user.sees((0.35, 1.35), palette.MOVER)
    user.sees((0.6, 1), palette.BLACK)  # the arrow
    user.click((0, 2))
    user.reads("complaint", "Illegal (unsupported-slide)")
    for cell in ((1, 1), (2, 1), (3, 1)):
        user.click(cell)
    user.reads("verdict", "valid: 3 legal moves")
    user.drag((0, 0), (1, 0))
    user.reads("complaint", "(occupied)")
    user.page.click("#undo")
    user.page.click("#undo")
    user.page.click("#redo")
    user.is_at(2, 2)
    user.page.click("#back")
    user.is_at(1, 2)
    user.page.fill("#time", "0")
    user.click((0, 1))
    user.reads("pointer", "(0, 1) can go to")
    user.page.click("#forward")
    user.is_at(1, 2)
    user.sees((2, 1), palette.BACKDROP)
    user.drag((0, 0), (1, -1))
    user.is_at(2, 2)
    user.page.click("#save")
    user.reads("result", "Saved work.json")
    assert list(slidesq.read(user.folder / "work.json").moves) == [(0, 1, 1, 1), (0, 0, 1, -1)]


def test_bound_plan_and_schedule_are_played(start):
    user = start(EXAMPLES / "wall.txt")
    user.page.click("#bound")
    user.reads("result", "a target is needed")
    user.opens(EXAMPLES / "over.txt", "openTarget")
    for task, words in (
        ("bound", "lower bound 10"),
        ("plan", "12 moves, checked"),
        ("schedule", " steps, checked"),
    ):
        user.page.click(f"#{task}")
        user.reads("result", words)
    user.page.select_option("#speed", "50")
    user.sees((6, 1), palette.ON_TARGET)
    user.reads("verdict", "target reached")


def test_a_long_search_shows_progress_outlives_a_reload_and_is_cancelled(start):
    user = start(slidesq.generate("random", size=12, density=70, pair=True))
    user.page.click("#optimum")
    user.reads("stage-name", "astar")
    user.page.reload()
    user.reads("stage-name", "astar")
    user.page.click("#cancel")
    user.reads("result", re.compile(r"^Cancelled. The best result so far:\sat least \d+ moves"))
    expect(user.page.locator("#running")).to_be_hidden()
    verdict = slidesq.check(user.has())
    assert verdict.valid and verdict.gap > 0


@pytest.mark.filterwarnings("ignore::slidesq.InputWarning")
def test_every_format_goes_out_and_comes_back(start):
    plan = slidesq.plan(EXAMPLES / "row.txt", EXAMPLES / "column.txt")
    user = start(plan)
    formats = [format for format in FORMATS if format not in ONLY_CUBES]
    files = [user.downloads(format) for format in formats]
    for format, file in zip(formats, files, strict=True):
        slidesq.convert(plan, user.folder / "expected", to=format)
        assert file.read_bytes() == (user.folder / "expected").read_bytes()
        user.opens(file)
        user.reads("result", "Opened")
    assert user.has() == Document(plan.source, moves=plan.moves)


def test_files_with_faults(start, tmp_path):
    user = start()
    user.opens(EXAMPLES / "collision.json")
    user.reads("verdict", "INVALID (collision): step 2")
    user.sees((4.35, 1.35), palette.ILLEGAL)
    (tmp_path / "<img src=x>").write_text("0,0\n1,0\n1,1\n")
    user.opens(tmp_path / "<img src=x>")
    user.reads("result", "two ways")
    user.page.select_option("#reading", "cells")
    user.reads("facts", "3 squares")
    (tmp_path / "apart").write_text("##.#")
    user.opens(tmp_path / "apart")
    user.reads("problem", "disconnected")
    assert user.page.locator("img").count() == 0


def test_work_survives_a_reload_and_a_stopped_server(start):
    seed = {"seed": 2**70 + 1, "name": "</script>"}
    user = start(Document([(0, 0), (1, 0)], meta=seed))
    user.click((2, 0))
    user.click((3, 0))
    user.page.reload()
    user.reads("facts", "4 squares")
    user.page.click("#undo")
    user.reads("facts", "3 squares")
    user.process.send_signal(signal.SIGINT)
    user.process.wait()
    expect(user.page.locator("#stopped")).to_be_visible()
    user.click((0, 1))
    saved = json.loads(user.downloads("picture").read_text())
    assert (len(saved["source"]), saved["meta"]) == (4, seed)


def test_nothing_that_is_said_outlives_the_work_that_it_is_about(start):
    user = start(slidesq.plan(EXAMPLES / "row.txt", EXAMPLES / "column.txt"))
    user.page.click("#optimum")
    user.reads("verdict", "optimal")
    user.page.click("#plan")
    user.reads("result", "Your lower bound is higher")
    user.reads("verdict", "optimal")
    user.page.click("#source")
    user.click((0, 0))
    assert not re.search("valid|optimal|checked", user.page.inner_text("aside"))


@pytest.mark.parametrize(("example", "words"), [("illegal.json", "INVALID"), (None, "valid: ")])
def test_verify_shows_the_verdict_once(start, example, words):
    row = EXAMPLES / "row.txt"
    user = start(
        slidesq.read(EXAMPLES / example) if example else slidesq.plan(row, EXAMPLES / "column.txt")
    )
    user.reads("verdict", words)
    user.page.click("#verify")
    expect(user.page.locator("#result")).not_to_be_empty()
    assert user.page.inner_text("aside").count(words) == 1
    user.reads("verdict", words)


def test_verify_completes_a_verdict_whose_bound_was_too_slow(start):
    user = start(slidesq.optimum(EXAMPLES / "row.txt", EXAMPLES / "column.txt").document)
    user.page.route("**/judge", lambda route: route.fulfill(json={"words": "press Verify"}))
    user.page.reload()
    user.reads("verdict", "press Verify")
    user.page.click("#verify")
    user.reads("verdict", "optimal")
    assert user.page.inner_text("aside").count("optimal") == 1


def test_verify_in_place_leaves_the_verdict_on_the_work_alone(start):
    out = slidesq.Moves([(0, 0, 1, 1), (3, 0, 2, 1)])
    user = start(Document(shapes.rectangle(4, 1), moves=out + out.undone()))
    user.page.check("#inPlace")
    user.page.click("#verify")
    user.reads("result", "INVALID (not-in-place)")
    user.reads("verdict", "valid: 4 legal moves")


def test_a_better_plan_is_kept(start):
    witness = slidesq.reduce([[1]], witness=True)
    user = start(witness)
    user.page.click("#plan")
    user.reads("result", "Your plan of 90 moves is shorter")
    assert user.has().moves == witness.moves
    user.page.click("#source")
    user.page.click("#clear")
    assert json.loads(user.downloads().read_text()).keys().isdisjoint({"budget", "meta"})


def test_unfinished_work_is_saved_and_opened_whole(start):
    user = start(slidesq.plan(EXAMPLES / "wall.txt", EXAMPLES / "over.txt"))
    user.page.click("#fixed")
    user.click((0, 1))
    user.page.click("#target")
    user.click((9, 3))
    user.reads("problem", "The source has 11 squares, and the target 12.")
    user.page.on("dialog", lambda dialog: dialog.accept())
    user.page.click("#save")
    user.reads("result", "Saved")
    saved = (user.folder / "work.json").read_text()
    user.page.click("#source")
    user.page.click("#clear")
    user.opens(EXAMPLES / "row.txt", "openTarget")
    user.reads("facts", "5 squares")
    user.opens(user.folder / "work.json")
    again = json.loads(user.downloads().read_text())
    for name, count in (("source", 11), ("target", 12), ("fixed", 10)):
        assert sorted(again[name]) == sorted(json.loads(saved)[name]) and len(again[name]) == count


def test_a_download_has_the_state_and_the_marks_on_the_screen(start):
    plan = slidesq.schedule(slidesq.plan(shapes.ring(4, 4), shapes.rectangle(6, 2)))
    user = start(plan)
    user.page.fill("#time", "2")
    user.type("Enter")
    drawn = slidesq.draw(plan, at=2, mark="cut-squares,holes")
    assert user.downloads("svg").read_bytes() == drawn.data
    state = slidesq.state_after(plan, sum(plan.steps[:2]))
    assert slidesq.read(file := user.downloads("csv")).source == state and "after-2" in file.name
    assert user.has().moves == plan.moves
    user.page.click("#source")
    user.page.uncheck("#showCuts")
    legend = set(re.findall(r'class="legend".*?>(.*?)<', user.downloads("svg").read_text()))
    assert legend == {"chunk", "hole"}
    user.page.click("#target")
    user.click((0, 2))  # the target now has a square too many
    drawn = slidesq.draw(
        [*plan.target, (0, 2)], at=0, mark="chunks,links,connectors,holes", hide="captions"
    )
    assert user.downloads("svg").read_bytes() == drawn.data


@pytest.mark.parametrize("size", [(1024, 600), (1280, 760), (800, 600)])
def test_no_control_ever_moves_and_the_verdict_is_in_sight(start, size):
    def places():
        script = """() => [...document.querySelectorAll("button, select, input, canvas")]
          .filter((each) => !each.closest("[hidden], #running"))
          .map((each) => [each.id, JSON.stringify(each.getBoundingClientRect())])"""
        return dict(user.page.evaluate(script))

    user = start(EXAMPLES / "row.txt")
    user.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    before = places()
    assert {"stage", "plan", "save", "examples"} <= before.keys()
    for example in ("Over a fixed wall", "Two random shapes"):
        user.page.select_option("#examples", example)
        user.reads("result", example)
        for button, words in (("plan", "planned by"), ("schedule", "steps, checked")):
            user.page.click(f"#{button}")
            user.reads("result", words)
            user.reads("verdict", "target reached")
            expect(user.page.locator("#verdict")).to_be_in_viewport(ratio=1)
            assert places() == before
        for mode in ("source", "target", "fixed", "move"):
            user.page.click(f"#{mode}")
            assert places() == before


def test_a_colour_has_one_meaning_and_a_ticked_mark_is_shown(start):
    user = start(Document(shapes.rectangle(3, 2), shapes.rectangle(2, 3)))
    chunks = user.page.locator("#showChunks")
    user.sees((2, 0), palette.STRUCTURE["chunks"])
    user.page.click("#move")
    expect(chunks).not_to_be_checked()
    user.sees((2, 0), palette.OFF_TARGET)
    chunks.check()
    user.sees((2, 0), palette.STRUCTURE["chunks"])
    inks = [*palette.STRUCTURE.values(), palette.ON_TARGET, palette.OFF_TARGET, palette.MOVER]
    assert len({ink.colour for ink in inks}) == len(inks)


def test_shift_and_an_arrow_draw_on_from_a_square(start):
    user = start(Document([(0, 0), (1, 0)]))
    user.page.mouse.move(*user.page.evaluate(_PLACE, (0, 0)))
    user.page.keyboard.down("Shift")
    user.type("ArrowRight ArrowRight ArrowUp")
    user.page.keyboard.up("Shift")
    assert set(user.has().source) == {(0, 0), (1, 0), (2, 0), (2, 1)}


def test_a_square_walks_to_a_distant_cell(start):
    user = start(Document(shapes.ring(5, 4) | {(0, 4)}))
    user.page.click("#move")
    user.click((0, 4))
    user.click((2, 2))
    user.reads("complaint", "cannot walk to (2, 2)")
    user.click((-1, 0))
    user.reads("verdict", "valid: 4 legal moves")
    assert [move[2:] for move in user.has().moves] == [(-1, y) for y in (3, 2, 1, 0)]


def test_the_examples_open_and_the_choices_reach_the_planners(start):
    user = start()
    user.reads("hint", "Examples")
    for name, words in (
        ("An illegal move", "INVALID"),
        ("A hardness instance", "within the budget"),
    ):
        user.page.select_option("#examples", name)
        user.reads("verdict", words)
    user.page.select_option("#examples", "A row becomes a column")
    user.page.select_option("#planner", "gather-compact")
    user.page.click("#plan")
    user.reads("result", "planned by gather-compact")
    user.page.select_option("#examples", "Over a fixed wall")
    user.page.check("#inPlace")
    user.page.click("#optimum")
    user.reads("result", "in place")
    assert slidesq.check(user.has(), in_place=True).in_place_bound
