"""PDF, TikZ and Ipe in the real programs: poppler, LaTeX and iperender. `make long` installs them."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import shapes
from conftest import ROOT
from pictures import MARKUP
from PIL import Image, ImageColor

import slidesq
from slidesq import Document, draw

pytestmark = pytest.mark.long

EXAMPLES = ROOT / "examples"
LINES = [(x, 0) for x in range(100_000)] + [(0, y) for y in range(1, 30_000)]
FIGURES = {
    "strip": lambda: (
        slidesq.plan(EXAMPLES / "wall.txt", EXAMPLES / "over.txt"),
        {"strip": 4, "axes": True},
    ),
    "fault": lambda: (
        EXAMPLES / "collision.json",
        {"title": MARKUP + " Erdős ≤ α", "width": "9cm"},
    ),
    "instance": lambda: (
        slidesq.reduce(EXAMPLES / "formula.cnf", witness=True),
        {"mark": "gadgets", "close_up": ["x2", "c1"]},
    ),
    "cubes": lambda: (
        slidesq.optimum(EXAMPLES / "tower.txt", EXAMPLES / "table.txt"),
        {"strip": 4, "axes": True},
    ),
    "far cubes": lambda: (
        Document([(999_990 + x, y, -999_999) for x, y in shapes.ring(7, 4)], moves=[(0,) * 6]),
        {"view": "below", "style": "print"},
    ),
    "far": lambda: (shapes.shifted(shapes.ring(7, 4), 10**9 - 7, -(10**9)), {"axes": True}),
    "huge": lambda: (Document(LINES, moves=[(500, 0, 501, 1)]), {}),
    "porous": lambda: (slidesq.generate("random", size=100, density=50), {}),
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    done = subprocess.run(
        line.split(), capture_output=True, text=True, errors="replace", timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def typeset(name):
    log = run(f"pdflatex -interaction=nonstopmode -no-shell-escape {name}.tex")
    assert "(1 page" in log and not re.search("Overfull|Missing character|size <", log), log[-2000:]


def pixels(name):
    assert run(f"pdftoppm -r 288 -png -singlefile {name}.pdf {name}") == ""
    return np.array(Image.open(f"{name}.png").convert("RGB")).astype(int)


@pytest.mark.parametrize("format", ["pdf", "tex", "ipe"])
@pytest.mark.parametrize("name", FIGURES)
def test_each_program_shows_what_the_png_does(name, format):
    given, options = FIGURES[name]()
    options = {"width": 656} | options
    draw(given, "ours.png", **options)
    draw(given, f"a.{format}", **options)
    if format == "ipe":
        run("iperender -pdf -nocrop a.ipe a.pdf")
    elif format == "tex":
        typeset("a")
    ours, theirs = np.array(Image.open("ours.png")).astype(int), pixels("a")
    assert np.abs(np.subtract(ours.shape, theirs.shape)).max() <= 5
    size = (ours.shape[1] // 24, ours.shape[0] // 24)
    box = (0, 0, *np.minimum(ours.shape, theirs.shape)[1::-1])
    one, other = (
        np.array(Image.fromarray(each.astype(np.uint8)).resize(size, Image.BOX, box))
        for each in (ours, theirs)
    )
    assert (np.abs(one.astype(int) - other).max(axis=2) > 48).mean() < 0.02


def test_pdf_is_vectors_and_text_with_its_font():
    draw(EXAMPLES / "illegal.json", "a.pdf", title=MARKUP + " é")
    assert len(run("pdfimages -list a.pdf").splitlines()) == 2
    fonts = run("pdffonts a.pdf").splitlines()[2:]
    assert fonts and all(font.split()[-5] == "yes" for font in fonts)
    assert "".join((MARKUP + "é").split()) in "".join(run("pdftotext -raw a.pdf -").split())


@pytest.mark.parametrize("options", ["", "twocolumn"])
def test_tikz_fits_an_article_and_takes_an_authors_styles_and_notes(options):
    """As docs/pictures.md shows it. The note marks the cell (2, 1), whose square is made red."""
    source = shapes.picture("..#" + "." * 27 + " " + "#" * 30)
    draw(Document(source, shapes.rectangle(31, 1)), "figure.tikz", hide="legend")
    example = re.search("```latex\n(.*?)```", (ROOT / "docs/pictures.md").read_text(), re.DOTALL)[1]
    preamble = rf"\documentclass[{options}]{{article}}\usepackage{{tikz}}\pagestyle{{empty}}"
    Path("a.tex").write_text(rf"{preamble}\begin{{document}}{example}\end{{document}}")
    typeset("a")
    page = pixels("a")
    red, green = (np.argwhere((page == ImageColor.getrgb(name)).all(2)) for name in ("red", "lime"))
    assert np.abs(red.mean(axis=0) - green.mean(axis=0)).max() < 2


def test_a_note_on_a_picture_of_cubes_has_three_coordinates():
    """The note marks the middle of the top face of the cube (2, 1, 3), and that face is made red."""
    column = [(2, 1, z) for z in range(3)]
    draw(Document([*column, (2, 1, 3)], [*column, (3, 1, 0)]), "figure.tikz", hide="legend")
    example = re.findall("```latex\n(.*?)```", (ROOT / "docs/pictures.md").read_text(), re.DOTALL)[
        1
    ]
    preamble = r"\documentclass{article}\usepackage{tikz}\pagestyle{empty}"
    Path("a.tex").write_text(rf"{preamble}\begin{{document}}{example}\end{{document}}")
    typeset("a")
    page = pixels("a")
    red, green = (np.argwhere((page == ImageColor.getrgb(name)).all(2)) for name in ("red", "lime"))
    assert np.abs(red.mean(axis=0) - green.mean(axis=0)).max() < 2
