"""Measure the HTML player in headless Chromium: its loading time, frame rate and slowest seek."""

import shutil
import time
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path

from cubes import Cell, block, eroded, grown
from harness import command, instance, row, scratch, table
from playwright.sync_api import Browser, Page, sync_playwright

import slidesq

# This script plays the whole plan in five seconds, and returns the frames a second. With `shake`,
# the camera also zooms in each frame.
_FRAME_RATE = """async (shake) => {
  const frame = () => new Promise(requestAnimationFrame);
  player.seek(0);
  player.speed = player.playback.length / 5;
  player.toggle();
  const start = await frame();
  let frames = 0, now = start;
  for (; player.isPlaying; frames++) {
    if (shake) player.camera.zoom(frames % 60 < 30 ? 1.05 : 1 / 1.05);
    now = await frame();
  }
  return 1000 * frames / (now - start);
}"""
# This script jumps between the ends of the plan ten times, and returns the slowest jump and redraw in ms.
_SEEK = """() => Math.max(...Array.from({length: 10}, (_, turn) => {
  const start = performance.now();
  player.seek(turn % 2 ? player.playback.length : 0);
  player.draw();
  return performance.now() - start;
}))"""
# This script plays, turns or scrubs for three seconds. It returns the time of each frame in ms.
_FRAMES = """async (action) => {
  const frame = () => new Promise(requestAnimationFrame), scrub = document.getElementById("scrub");
  player.pause();
  player.seek(0);
  player.speed = player.playback.length / 4;
  if (action === "playing") player.toggle();
  const times = [], start = await frame();
  for (let before = start; before < start + 3000; before += times.at(-1)) {
    if (action === "turning") player.camera.turn(2, 0), player.refresh();
    if (action === "scrubbing") {
      scrub.value = Math.round(player.playback.length * ((0.382 * times.length) % 1));
      scrub.dispatchEvent(new Event("input"));
    }
    times.push((await frame()) - before);
  }
  return times;
}"""
_ACTIONS = "playing", "turning", "scrubbing"


def measure(data: Path) -> None:
    if (chromium := shutil.which("chromium")) is None:
        print("\nThe player is not measured: there is no chromium on the PATH.")
        return
    ends = (instance(data, 100, 50, index) for index in (0, 1))
    plan = slidesq.plan(*ends, planner="gather-compact", align="corner")
    assert plan.moves is not None
    there_and_back = slidesq.Document(plan.source, plan.source, plan.moves + plan.moves.undone())
    slidesq.write(there_and_back, scratch("long"))
    command("generate", "formula", "--variables", 100, "--clauses", 150, "-o", scratch("formula"))
    command("reduce", scratch("formula"), "--witness", "-o", scratch("hard"))
    cases: dict[str, list[object]] = {
        "100 × 100 at 50 %, to another and back": [scratch("long")],
        "100 variables, 150 clauses": [scratch("hard"), "--mark", "gadgets"],
    }
    costs = "render, s", "file, MiB", "load, s", "frames/s", "while zooming", "seek, ms"
    table("The player, 1280 × 720, without a GPU", "plan", "squares", "moves", *costs)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for name, arguments in cases.items():
            made = command("render", *arguments, "-o", scratch("player.html"))
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            figures = _figures(page, scratch("player.html"))
            counts = f"{page.evaluate('player.data.modules'):,}", f"{made.fields['moves']:,}"
            row(
                name,
                *counts,
                f"{made.seconds:.1f}",
                f"{made.fields['bytes'] / 2**20:.2f}",
                *figures,
            )
            page.close()
        _measure_cubes(browser)


def _measure_cubes(browser: Browser) -> None:
    costs = "render, s", "file, MiB", "load, s", *(f"{action}, ms" for action in _ACTIONS)
    table("The player of cubes, 1280 × 720, without a GPU", "shape", "cubes", "moves", *costs)
    porous = eroded((17, 17, 17), 2000, 1)
    for name, plan, density in (
        ("block", _riders(block(13, 13, 12)), 1),
        ("porous", _riders(porous), 1),
        ("porous, at twice the pixel density", _riders(porous), 2),
        ("porous, in parallel steps", _riders(porous, in_steps=True), 1),
        ("porous, with a long plan", _riders(porous, 2_000_000), 1),
        ("tree", _riders(grown(2000, 1)), 1),
        ("tree", _riders(grown(20_000, 1)), 1),
        ("block", _riders(block(50, 50, 40)), 1),
        ("block", _riders(block(100, 100, 90)), 1),
    ):
        start = time.perf_counter()
        made = slidesq.draw(plan, scratch("player.html"))
        seconds = time.perf_counter() - start
        page = browser.new_page(
            viewport={"width": 1280, "height": 720}, device_scale_factor=density
        )
        load = _load(page, scratch("player.html"))
        assert page.evaluate("player.playback.length === player.data.total"), made.verdict
        frames = [sorted(page.evaluate(_FRAMES, action)) for action in _ACTIONS]
        row(
            name,
            f"{len(plan.source):,}",
            f"{len(plan.moves or ()):,}",
            f"{seconds:.1f}",
            f"{len(made.data) / 2**20:.2f}",
            f"{load:.2f}",
            *(f"{sum(times) / len(times):.0f} ({times[-1]:.0f})" for times in frames),
        )
        page.close()


def _riders(cells: Iterable[Cell], length: int = 100, in_steps: bool = False) -> slidesq.Document:
    """Return `length` moves or steps in which extra cubes slide to and fro on a shape's upper faces.

    The target is the mirror image, which the moves do not reach. It adds many empty cells to draw.
    """
    shape = set(cells)
    floors = {(x, y, z + 1) for x, y, z in shape} - shape
    riders = sorted((x, y, z) for x, y, z in floors if x % 2 == 0 and (x + 1, y, z) in floors)[:100]
    forth = [(x, y, z, x + 1, y, z) for x, y, z in riders]
    lap = forth + [move[3:] + move[:3] for move in forth]
    steps = (len(riders),) * length if in_steps else None
    moves = list(islice(cycle(lap), sum(steps) if steps else length))
    source = [*shape, *riders]
    mirror = min(source)[0] + max(source)[0]
    target = slidesq.Configuration((mirror - x, y, z) for x, y, z in source)
    return slidesq.Document(
        slidesq.Configuration(source), target, slidesq.Moves(moves), steps=steps
    )


def _load(page: Page, file: Path) -> float:
    start = time.perf_counter()
    page.goto(file.as_uri())
    page.wait_for_selector("body.ready")
    return time.perf_counter() - start


def _figures(page: Page, file: Path) -> list[str]:
    load = _load(page, file)
    rates = [page.evaluate(_FRAME_RATE, shake) for shake in (False, True)]
    return [f"{load:.2f}", *(f"{value:.0f}" for value in (*rates, page.evaluate(_SEEK)))]
