"""Read the examples out of the manual's pages, and redraw the manual's pictures.

The tests run the same examples. `make pictures` runs this file.
"""

import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
SLIDESQ = [sys.executable, "-m", "slidesq"]

# The pictures that no page shows a command for. They are drawn after the tutorial's commands.
_ONE_MOVE = "render examples/two-moves.json --hide legend,captions --width 200"
_COMMANDS = f"""
{_ONE_MOVE} --at 1 --title Slide -o slide.svg
{_ONE_MOVE} --at 2 --title "Convex transition" -o convex.svg
plan examples/spiral.txt examples/comb.txt -o plan.json
schedule plan.json -o steps.json
render steps.json --frames 200 --width 420 --hide legend -o plan.gif
optimum examples/wall.txt examples/over.txt -o wall.json
render wall.json --strip 4 --axes -o strip.svg
optimum examples/tower.txt examples/table.txt -o table.json
render table.json --strip 6 -o table.svg
reduce examples/formula.cnf --witness -o hard.json
render hard.json --mark gadgets --close-up x2 --close-up c1 -o gadgets.svg
"""


def files_in(page: str) -> dict[str, str]:
    """Return the name and the text of each file that the page tells its reader to save."""
    return dict(re.findall(r"Save this as\s+`(.*?)`:\n\n```\w*\n(.*?)```", page, re.DOTALL))


def commands_in(page: str) -> list[tuple[list[str], str]]:
    """Return the arguments of each command in a console block, and the output that the page shows."""
    blocks = re.findall(r"```console\n(.*?)```", page, re.DOTALL)
    runs = (run.partition("\n") for block in blocks for run in block.split("$ slidesq ")[1:])
    return [(shlex.split(line), shown) for line, _, shown in runs]


def _photograph_the_editor(folder: Path) -> None:
    from playwright.sync_api import expect, sync_playwright

    command = [*SLIDESQ, "edit", "pair.json", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1100, "height": 620})
                page.goto(server.stdout.readline().strip())
                page.click("#optimum")
                expect(page.locator("#time")).to_have_value("7", timeout=30_000)
                page.fill("#time", "3")
                page.press("#time", "Enter")
                page.wait_for_timeout(1000)
                page.screenshot(path=folder / "editor.png")
        finally:
            server.send_signal(signal.SIGTERM)


def prepare_pictures(folder: Path) -> list[list[str]]:
    """Put the input files into the folder, and return the commands that draw the pictures there."""
    tutorial = (ROOT / "docs" / "tutorial.md").read_text()
    shutil.copytree(ROOT / "examples", folder / "examples")
    for name, text in files_in(tutorial).items():
        (folder / name).write_text(text)
    drawing = [arguments for arguments, _ in commands_in(tutorial) if "-o" in arguments]
    return [*drawing, *map(shlex.split, _COMMANDS.strip().splitlines())]


def _draw_the_pictures(folder: Path) -> None:
    for arguments in prepare_pictures(folder):
        subprocess.run([*SLIDESQ, *arguments], cwd=folder, check=True)
    _photograph_the_editor(folder)
    for picture in folder.iterdir():
        if picture.suffix in (".svg", ".gif", ".png"):
            shutil.copy(picture, ROOT / "docs" / "pictures")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        _draw_the_pictures(Path(scratch))
