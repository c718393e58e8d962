"""Measure the editor in headless Chromium while it plays, zooms and draws on a 100 × 100 grid."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

from harness import instance, row, scratch, table
from playwright.sync_api import sync_playwright

import slidesq

# This script plays, zooms or draws for 3 seconds. It returns the frames a second, and the time of
# the longest frame in ms.
_FRAMES = """async (kind) => {
  const frame = () => new Promise(requestAnimationFrame), { player } = editor;
  editor.enter(kind === "draw" ? "source" : "move");
  if (kind === "play") (player.seek(0), player.toggle());
  const start = await frame();
  let frames = 0, now = start, longest = 0;
  for (; now - start < 3000; frames++) {
    const cell = [frames % 100, 40 + Math.floor(frames / 100)], { work } = editor;
    if (kind === "draw") editor.commit(work.painted("source", [cell], !work.source.has(cell.join())));
    if (kind === "zoom") (player.camera.zoom(frames % 60 < 30 ? 1.05 : 1 / 1.05), player.refresh());
    const before = now;
    now = await frame();
    longest = Math.max(longest, now - before);
  }
  return [1000 * frames / (now - start), longest];
}"""
# This script returns the median time in ms that the server takes to supply a shape's marks.
_ANSWER = """async () => {
  const times = [];
  for (let turn = 0; turn < 9; turn++) {
    const start = performance.now();
    editor.seenSquares = null;
    await editor.askAboutTheShape();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[4];
}"""


def measure(data: Path) -> None:
    if (chromium := shutil.which("chromium")) is None:
        print("\nThe editor is not measured: there is no chromium on the PATH.")
        return
    kinds = "play", "zoom", "draw"
    header = (f"{kind}, frames/s (longest, ms)" for kind in kinds)
    table("The editor, 1280 × 720, without a GPU", "pair with its plan", "marks after, ms", *header)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for density in (50, 85):
            ends = (instance(data, 100, density, index) for index in (0, 1))
            slidesq.write(slidesq.plan(*ends, time_limit=5), scratch("work"))
            line = [sys.executable, "-m", "slidesq", "edit", str(scratch("work")), "--no-browser"]
            with subprocess.Popen(
                line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            ) as server:
                try:
                    assert server.stdout is not None
                    page = browser.new_page(viewport={"width": 1280, "height": 720})
                    page.goto(server.stdout.readline().decode())
                    page.wait_for_selector("body.ready")
                    answer = page.evaluate(_ANSWER)
                    rates = [
                        "{:.0f} ({:.0f})".format(*page.evaluate(_FRAMES, kind)) for kind in kinds
                    ]
                    row(f"100 × 100 at {density} %", f"{answer:.0f}", *rates)
                    page.close()
                finally:
                    server.send_signal(signal.SIGTERM)
