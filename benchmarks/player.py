"""Measure the HTML player in headless Chromium: its loading time, frame rate and slowest seek."""

import shutil
import time
from pathlib import Path

from harness import command, instance, row, scratch, table
from playwright.sync_api import Page, sync_playwright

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
            counts = f"{page.evaluate('player.data.squares'):,}", f"{made.fields['moves']:,}"
            row(
                name,
                *counts,
                f"{made.seconds:.1f}",
                f"{made.fields['bytes'] / 2**20:.2f}",
                *figures,
            )
            page.close()


def _figures(page: Page, file: Path) -> list[str]:
    start = time.perf_counter()
    page.goto(file.as_uri())
    page.wait_for_selector("body.ready")
    load = time.perf_counter() - start
    rates = [page.evaluate(_FRAME_RATE, shake) for shake in (False, True)]
    return [f"{load:.2f}", *(f"{value:.0f}" for value in (*rates, page.evaluate(_SEEK)))]
