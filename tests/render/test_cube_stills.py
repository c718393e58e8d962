"""Stills of cubes, read back from the SVG and the PNG, and compared with rays cast through the cubes."""

import random
import re
from io import BytesIO
from itertools import product
from xml.etree import ElementTree

import cubes
import numpy as np
import pytest
from pictures import MARKUP, SVG, texts
from PIL import Image, ImageColor, ImageSequence
from rays import cast, directions

from slidesq import Configuration, Document, InputError, InputWarning, draw
from slidesq.render.backends import latex
from slidesq.render.options import FORMATS, VIEWS
from slidesq.render.scene import layout

CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
BLOCK = sorted(product(range(5), repeat=3))
BARE = {"hide": "legend,captions,paths,dots"}


@pytest.fixture(scope="module")
def plan():
    rng = random.Random(2)
    source = sorted(cubes.plus(cell, (-3, 40, 7)) for cell in cubes.eroded((5, 4, 4), 44, rng))
    moves = cubes.random_walk(frozenset(source), 12, rng, source[::9])
    return Document(source, moves=moves, fixed=source[::9])


def faces(picture):
    """List (class, colour, corner, two sides) for the faces of cubes in an SVG, from the bottom up."""
    found = []
    for path in ElementTree.fromstring(picture.data).iter(SVG + "path"):
        for numbers in re.findall("M(.*?)z", path.get("d")) * path.get("class").endswith("-face"):
            corner, *sides = np.array(re.split("[ l]", numbers), float).reshape(-1, 2)
            found.append((path.get("class"), path.get("fill"), corner, np.array(sides[:2])))
    return found


def assert_shows(document, kinds, view, **options):
    """`kinds` gives the class of each cube that the picture must show. Points near edges are skipped."""
    drawn = faces(draw(document, format="svg", view=view, **BARE, **options))
    png = Image.open(BytesIO(draw(document, format="png", view=view, **BARE, **options).data))
    right, down, towards = directions(VIEWS.get(view, view))
    centres, screen = np.array(list(kinds), float), np.array([right, down])
    true = (centres[:, None] + CORNERS).reshape(-1, 3) @ screen.T
    ours = np.array([at + end for _, _, at, (a, b) in drawn for end in (0 * a, a, b, a + b)])
    scale = np.ptp(ours, axis=0) / np.ptp(true, axis=0)
    assert scale[0] == pytest.approx(scale[1], rel=0.01)
    points = np.random.default_rng(0).uniform(ours.min(axis=0), ours.max(axis=0), (1500, 2))
    seen = []
    for shift in [(0, 0), *product((-2, 2), repeat=2)]:
        starts = ((points + shift - ours.min(axis=0)) / scale + true.min(axis=0)) @ screen
        near, axes = cast(starts, towards, centres, np.ones(len(centres)))
        first = near.argmax(axis=1)
        face = 3 * first + axes[range(len(first)), first]
        seen.append(np.where(near.max(axis=1) > -np.inf, face, -1))
    topmost = np.full(len(points), -1)
    for at, (_, _, corner, sides) in enumerate(drawn):
        topmost[(abs((points - corner) @ np.linalg.inv(sides) - 0.5) < 0.5).all(axis=1)] = at
    is_clear = np.ptp(seen, axis=0) == 0
    assert (seen[0][is_clear] >= 0).sum() > 200
    for point, face, at in zip(points[is_clear], seen[0][is_clear], topmost[is_clear], strict=True):
        assert (face < 0) == (at < 0)
        if face >= 0:
            assert drawn[at][0] == f"{list(kinds.values())[face // 3]}-{'xyz'[face % 3]}-face"
            assert png.getpixel(tuple(2 * point))[:3] == ImageColor.getrgb(drawn[at][1])


def kinds_after(plan, count):
    cells = frozenset(plan.source)
    for move in plan.moves[:count]:
        cells = cubes.after(cells, [move])
    kinds = dict.fromkeys(cells, "cube") | dict.fromkeys(plan.fixed, "fixed-cube")
    return kinds | {move[3:]: "moving-cube" for move in plan.moves[:count][-1:]}


@pytest.mark.parametrize("view", [*VIEWS, (45, 35.26), (200, -60), (90, 30), (10, 0)])
def test_every_view_shows_the_nearest_faces(plan, view):
    assert_shows(plan, kinds_after(plan, 7), view, at=7)


def test_a_cut_removes_exactly_the_cubes_outside_it(plan):
    kinds = kinds_after(plan, 0)
    for cut, keeps in (
        ("z=8", lambda x, y, z: z == 8),
        ("x=..-1", lambda x, y, z: x <= -1),
        (["y=41..", "z=7..9,z=8.."], lambda x, y, z: y >= 41 and 8 <= z <= 9),
    ):
        kept = {cell: kind for cell, kind in kinds.items() if keeps(*cell)}
        assert_shows(plan, kept, "south-east", at=0, cut=cut)
    assert "Only the cubes with z = 8 are shown." in texts(draw(plan, cut="z=8", format="svg"))
    with pytest.warns(InputWarning, match="--cut leaves nothing: the cubes have y from"):
        assert not faces(draw(plan, cut="y=0", format="svg", **BARE))


def test_hidden_faces_are_left_out():
    assert len(faces(draw(Configuration(BLOCK), format="svg", **BARE))) == 3 * 25
    assert len(faces(draw(Configuration(cubes.shell(9)), format="svg", **BARE))) < 1.5 * 3 * 81


@pytest.mark.parametrize("view", ["south-east", "north-west", "below", "top"])
def test_a_buried_fault_gets_a_close_up_that_shows_it(view):
    document = Document(BLOCK, moves=[(2, 2, 2, 2, 2, 3)])
    picture = draw(document, format="svg", view=view, hide="legend")
    assert "around (2, 2, 2)" in texts(picture) and "(occupied)" in " ".join(texts(picture))
    png = np.array(Image.open(BytesIO(draw(document, format="png", view=view, hide="legend").data)))
    colours = [ImageColor.getrgb(ink) for kind, ink, *_ in faces(picture) if "illegal" in kind]
    assert max((png[..., :3] == colour).all(axis=2).sum() for colour in colours) > 500


def test_a_fault_in_plain_view_needs_no_close_up():
    picture = draw(Document([(0, 0, 0), (0, 0, 1)], moves=[(0, 0, 1, 0, 0, 2)]), format="svg")
    assert not any("around" in text for text in texts(picture))


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_gives_the_same_bytes_twice(plan, format):
    options = {"format": format, "title": MARKUP} | ({"frames": 5} if format == "gif" else {})
    assert draw(plan, **options).data == draw(plan, **options).data


def test_a_strip_and_a_gif_run_from_the_source_to_the_end(plan):
    words = texts(draw(plan, strip=3, format="svg"))
    assert {"source", "after 6 moves", "after 12 moves", "fixed cube", "x", "z"} <= set(words)
    assert not any("square" in word for word in words)
    gif = Image.open(BytesIO(draw(plan, format="gif", frames=13).data))
    assert len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)}) == 13


def test_axes_show_the_coordinates(plan):
    assert {"-3", "40", "7", "x", "y", "z"} <= set(texts(draw(plan, at=0, axes=True, format="svg")))


def test_disconnected_cubes_are_drawn_piece_by_piece(cli):
    run = cli("render a -o a.svg", a="z = 0\n##\nz = 2\n#.\n")
    assert run.code == 0 and "the picture shows its pieces" in run.err


def test_a_notebook_shows_cubes(plan):
    assert "-face" in plan.source._repr_svg_()
    assert "CubeStage" in plan._repr_html_()


def test_a_long_line_at_the_limit_stays_visible():
    line = Configuration((1_000_000, -1_000_000, z) for z in range(-1_000_000, -950_000))
    assert 100 < len(faces(draw(line, format="svg", **BARE))) < 2000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": (0, 0, 3, 3)}, "--window works only on squares.*--cut"),
        ({"close_up": "1,1"}, "--close-up works only on squares"),
        ({"fold": 2}, "--fold works only on squares"),
        ({"mark": "chunks"}, "--mark chunks works only on squares"),
        ({"view": "sideways"}, "--view must be AZIMUTH,ELEVATION"),
        ({"view": (0, 91)}, "an elevation from -90 to 90"),
        ({"view": (float("nan"), 0)}, "an azimuth from"),
        ({"cut": "w=1"}, "--cut must name an axis"),
        ({"cut": "z=3..1"}, "leaves no value of z"),
        ({"cut": "z=1000001"}, "the limit for cubes"),
    ],
)
def test_refusals(plan, options, message):
    with pytest.raises(InputError, match=message):
        draw(plan, format="svg", **options)


def test_squares_have_no_view_unless_they_are_read_as_cubes():
    with pytest.raises(InputError, match=r"--view works only on cubes.*--cubes"):
        draw([(0, 0)], format="svg", view="top")
    assert len(faces(draw([(0, 0)], format="svg", view="top", cubes=True, **BARE))) == 1


def test_too_many_faces_are_refused(plan, monkeypatch):
    monkeypatch.setattr(latex, "MAX_RECTANGLES", 50)
    with pytest.raises(InputError, match="the limit for TikZ is 50: show less with --cut"):
        draw(plan, format="tikz")
    monkeypatch.setattr(layout, "MAX_FACES", 50)
    with pytest.raises(InputError, match="--cut"):
        draw(plan, format="svg")
