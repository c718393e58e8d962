"""What an author needs of a still: paths, names, rings, close-ups, axes, and widths on paper."""

import random
import re
from dataclasses import replace
from io import BytesIO
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import oracle
import pytest
import shapes
from conftest import ROOT
from manual import prepare_pictures
from pictures import SVG, after, inked, panels, texts
from PIL import Image, ImageColor, ImageSequence

import slidesq
from slidesq import Document, InputWarning, draw
from slidesq.render import palette

ROW = shapes.rectangle(5, 1)
WALK = Document(ROW, moves=[(4, 0, 3, 1), (3, 1, 2, 1), (0, 0, 1, -1), (2, 1, 1, 1), (1, 1, 0, 0)])
CLAUSES = [(7, 30), (-7,), (-30, -5)]


@pytest.fixture(scope="module")
def instance():
    return slidesq.reduce(CLAUSES, assignment=[-7, 30, -5])


def elements(picture, tag, kind):
    found = ElementTree.fromstring(picture.data).iter(SVG + tag)
    return [each for each in found if each.get("class") == kind]


def variable_gadgets(instance):
    found = [each for each in instance.meta["reduction"]["gadgets"] if each["kind"] == "variable"]
    assert len(found) == 3
    return found


def cell_finder(picture, box, panel=0):
    """From the pixels of an SVG to the nearest cell."""
    outline = elements(picture, "path", "backdrop")[panel].get("d")
    left, top, width = map(float, re.match(r"M(\S+) (\S+?)h(\S+?)v", outline).groups())
    scale = width / box[2]
    return lambda x, y: (
        box[0] + int((float(x) - left) // scale),
        box[1] + box[3] - 1 - int((float(y) - top) // scale),
    )


def tikz_paths(picture):
    lines = re.findall(r"\\path\[slidesq path\] (.*);", picture.data.decode())
    return [
        [
            tuple(round(float(v)) for v in point.strip("()").split(","))
            for point in line.split(" -- ")
        ]
        for line in lines
    ]


def test_each_square_walks_one_path_between_two_panels():
    assert sorted(tikz_paths(draw(WALK, format="tikz", strip=2))) == [
        [(0, 0), (0, -1), (1, -1)],
        [(4, 0), (4, 1), (0, 1), (0, 0)],
    ]
    assert len(tikz_paths(draw(WALK, format="tikz", strip=6))) == 5
    assert not tikz_paths(draw(WALK, format="tikz", strip=2, hide="paths"))
    _, cells = panels(draw(WALK, strip=2), (0, -1, 5, 3))
    assert inked(cells, palette.MOVER) == {(0, 0), (1, -1)}


@pytest.mark.parametrize("seed", range(12))
def test_paths_follow_the_squares_and_cross_none_that_rests(seed):
    cells = shapes.assorted(seed, 6)
    moves, steps = oracle.random_steps(cells, 3, random.Random(seed))
    origins, done = {cell: cell for cell in cells}, 0
    for count in steps:
        step, done = moves[done : done + count], done + count
        origins |= dict(zip([m[2:] for m in step], [origins.pop(m[:2]) for m in step], strict=True))
    resting = cells - {move[:2] for move in moves}
    paths = tikz_paths(draw(Document(cells, moves=moves, steps=steps), format="tikz", strip=2))
    assert paths and (resting or seed == 1)  # with that seed, every square moves
    assert {path[-1]: path[0] for path in paths} == {
        b: a for b, a in origins.items() if a not in resting
    }
    assert not resting & {corner for path in paths for corner in path}


def test_arrows_in_png_are_smooth():
    image = Image.open(BytesIO(draw(WALK, format="png", at=1, hide="legend,captions").data))
    assert len(np.unique(np.array(image).reshape(-1, 3), axis=0)) > 30


def test_an_instance_has_the_users_names_and_the_witness_values(instance):
    for options in ({}, {"mark": "gadgets"}):
        found = set(texts(draw(instance, **options)))
        assert {"x7 = false", "x30 = true", "x5 = false", "C1", "C2", "C3"} <= found
    for moves in (None, instance.moves[:-1]):
        assert {"x7", "x30", "x5"} <= set(texts(draw(replace(instance, moves=moves))))
    assert "C1" not in texts(draw(instance, hide="names"))
    assert r"$x_{30} = \mathrm{true}$" in draw(instance, format="tikz").data.decode()


@pytest.mark.parametrize("width", ["8.4cm", "12cm", 960, 3000])
def test_each_name_stands_beside_its_gadget_and_nothing_hides_a_square(width):
    instance = slidesq.reduce(ROOT / "examples/formula.cnf", witness=True)
    picture = draw(instance, mark="gadgets", width=width, close_up=["x2", "c1"])
    cell_at, squares = cell_finder(picture, instance.source.box), set(instance.source)
    gadgets, names = instance.meta["reduction"]["gadgets"], elements(picture, "text", "name")
    assert len(names) == 3 + 4 + 3 and not elements(picture, "path", "name-ground")
    assert sum(bool(re.match(r"[xC]\d", name.text)) for name in names) == 3 + 4
    for name in names:
        x, y, half = float(name.get("x")), float(name.get("y")), 3.5 * len(name.text)
        (west, north), (east, south) = cell_at(x - half, y - 10), cell_at(x + half, y)
        assert not squares & set(product(range(west, east + 1), range(south, north + 1)))
        if found := re.match(r"([xC])(\d)", name.text):
            kind = "variable" if found[1] == "x" else "clause"
            rows = next(g for g in gadgets if (g["kind"], g.get(kind)) == (kind, int(found[2])))[
                "rectangles"
            ]
            assert min(a for a, *_ in rows) <= west and east <= max(a + w for a, _, w, _ in rows)
            if kind == "clause":
                assert cell_at(x, y + 7)[1] <= rows[-1][1] <= cell_at(x, y - 16)[1]
    kinds = [each.get("class") for each in ElementTree.fromstring(picture.data)]
    drawn_after = set(kinds[kinds.index("variable") : kinds.index("caption")])
    assert "name" in drawn_after
    assert "only-in-the-source-ring" in kinds or width == 3000  # large cells need no rings
    assert not drawn_after & {"halo", "only-in-the-source-ring", "only-in-the-target-ring"}


def test_rings_lie_over_squares_that_would_hide_them():
    block = shapes.rectangle(200, 200)
    pair = Document(block - {(50, 50)}, block - {(150, 150)})
    kinds = [each.get("class") for each in ElementTree.fromstring(draw(pair).data)]
    assert kinds.index("on-the-target") < kinds.index("only-in-the-source-ring")


def test_close_ups_take_the_columns_and_the_overviews_names(instance):
    for columns in (1, 2, 3):
        picture = draw(instance, width="8.4cm", close_up=["x30", "c1"], columns=columns)
        tops = [each.get("y") for each in elements(picture, "text", "caption")][-3:]
        assert tops.count(tops[0]) == columns
    with pytest.warns(InputWarning, match="only 2 of the 3 columns"):
        draw(instance, width=200, close_up=["x30", "c1"], columns=3, hide="names")
    for format in ("tikz", "ipe"):
        code = draw(instance, format=format, close_up=["x30", "c1"]).data.decode()
        assert r"$\mbox{b: }x_{30}$" in code and r"$\mbox{c: }C_{1}$" in code


def test_several_states_are_several_panels(cli):
    slidesq.write(WALK, "walk")
    result = cli("render walk --at 1 --at 2,end --at 0 -o a.svg --json")
    assert (result.code, result.json["frames"]) == (0, 4)
    picture = draw(WALK, at=[1, 2, "end", 0])
    assert picture.data == Path("a.svg").read_bytes()
    states = [set(cells) for cells in panels(picture, (0, -1, 5, 3))]
    for state, count in zip(states, (1, 2, 5, 0), strict=True):
        assert state == after(WALK, count)
    assert cli("render walk --at 1 --at 6 -o a.svg").code == 2


LEGENDS = [
    ({"at": 0}, {"on the target", "off the target", "empty target cell"}),
    ({"at": 0, "window": (0, 0, 1, 1)}, {"on the target"}),
    ({"at": 1}, {"on the target", "moving square", "empty target cell"}),
    ({"at": 2, "window": (0, 0, 2, 1)}, {"on the target"}),
]


@pytest.mark.parametrize(("options", "legend"), LEGENDS)
def test_a_legend_lists_what_the_panels_show(options, legend):
    moves = [(2, 0, 1, 1), (1, 1, 0, 1)]
    plan = Document(shapes.rectangle(3, 1), shapes.picture("#. ##"), moves)
    assert {each.text for each in elements(draw(plan, **options), "text", "legend")} == legend


def test_the_style_for_print_is_grey_and_tells_all_kinds_apart(instance):
    plan = slidesq.optimum(ROOT / "examples/wall.txt", ROOT / "examples/over.txt")
    for document, options in (
        (plan, {"strip": 6}),
        (instance, {"mark": "gadgets", "close_up": "c1"}),
    ):
        pixels = np.array(
            Image.open(BytesIO(draw(document, format="png", style="print", **options).data))
        )
        assert (pixels == pixels[..., :1]).all() and np.median(pixels) == 255
    picture = draw(plan, strip=12, style="print")
    kinds = ("on-the-target", "off-the-target", "moving-square", "fixed-square")
    greys = sorted(int(elements(picture, "path", kind)[0].get("fill")[1:3], 16) for kind in kinds)
    assert min(np.diff(greys)) > 40 and elements(picture, "path", "outline")
    assert greys[1] > 100 and len(elements(picture, "path", "grid")) == 12  # arrows and places show
    with pytest.raises(slidesq.InputError, match="not for html"):
        draw(plan, format="html", style="print")


@pytest.mark.filterwarnings("ignore:there is no room")
@pytest.mark.parametrize("width", [500, 1000, 2000])
def test_a_crowded_name_never_moves_to_another_clause(width):
    instance = slidesq.reduce(slidesq.generate("formula", variables=12, clauses=18, seed=1))
    picture = draw(instance, mark="gadgets", width=width)
    cell_at = cell_finder(picture, instance.source.box)
    gadgets = instance.meta["reduction"]["gadgets"]
    bars = {
        f"C{each['clause']}": each["rectangles"][-1] for each in gadgets if each["kind"] == "clause"
    }
    names = [each for each in elements(picture, "text", "name") if each.text in bars]
    assert names
    for each in names:
        x, y = cell_at(each.get("x"), float(each.get("y")) - 4)
        west, row, length, _ = bars[each.text]
        scale = width / instance.source.box.width
        assert (
            abs(y - row) <= 1 + 11 / scale and west - 20 / scale <= x <= west + length + 20 / scale
        )


@pytest.mark.filterwarnings("ignore:there is no room")
@pytest.mark.parametrize("width", [200, 900])
def test_a_value_stands_on_its_own_variable_wherever_a_window_cuts(instance, width):
    spans = {
        f"x{each['variable']}": (
            min(x for x, *_ in each["rectangles"]),
            max(x + w for x, _, w, _ in each["rectangles"]) - 1,
        )
        for each in instance.meta["reduction"]["gadgets"]
        if each["kind"] == "variable"
    }
    seen = set()
    for west in range(-150, 270, 7):
        window = (west, -10, 160, 20)
        picture = draw(instance, mark="gadgets", window=window, width=width)
        for each in elements(picture, "text", "name"):
            first, last = spans[re.match(r"x\d+", each.text)[0]]
            assert first - 1 <= cell_finder(picture, window)(each.get("x"), 0)[0] <= last + 1
            seen.add(each.text)
    brief = {"x5=F", "x7=F", "x30=T"}
    assert seen == (brief if width == 200 else {"x5 = false", "x7 = false", "x30 = true"})


def test_a_strip_shows_the_rail_that_each_traveller_takes(instance):
    paths = tikz_paths(draw(instance, format="tikz", strip=2, columns=1))
    long = [path for path in paths if abs(path[0][0] - path[-1][0]) > 10]
    for gadget in variable_gadgets(instance):
        west, east = gadget["target_only"][0], gadget["source_only"][0]
        rows = [y for path in long for x, y in path if west + 10 < x < east - 10]
        assert {y > 0 for y in rows} == {gadget["variable"] == 30}


def test_the_ring_at_a_fault_is_the_only_one(instance):
    picture = draw(replace(instance, moves=instance.moves[1:]))
    assert elements(picture, "circle", "illegal-move-ring")
    assert not elements(picture, "circle", "only-in-the-target-ring")


def test_close_ups_keep_their_letters_and_say_when_they_have_no_frame(instance):
    assert texts(draw(ROW, close_up=(2, 0), hide="captions")) == ["a", "a"]
    with pytest.warns(InputWarning, match="close-up a lies outside the window"):
        draw(instance, close_up=(200, 0), window=(0, -10, 50, 20))


def test_a_window_names_the_gadgets_that_it_shows_a_part_of(instance):
    for gadget in variable_gadgets(instance):
        x, y = gadget["source_only"]
        window = (x - 20, y - 6, 21, 12)
        picture = draw(replace(instance, moves=None), mark="gadgets", window=window)
        names = [each.text for each in elements(picture, "text", "name")]
        assert names == [f"x{gadget['variable']}"]


@pytest.mark.parametrize("count", [1, 2, 3, 4, 7, 100])
def test_the_rows_of_a_folded_picture_are_its_cells_once_each(count):
    shape = shapes.shifted(shapes.picture("#.#...####. ###########"), -3, 5)
    code = draw(shape, format="tikz", fold=count).data.decode()
    fills = re.findall(r"\\path\[slidesq square\] (.*?);", code, re.DOTALL)
    rows = [re.findall(r"\((\S+),(\S+)\) rectangle", fill) for fill in fills]
    cells = [(float(x) + 0.5, float(y) + 0.5) for row in rows for x, y in row]
    assert sorted(cells) == sorted(shape) and len(rows) == min(count, 6 if count == 7 else 11)


def test_folding_makes_room_for_all_names():
    instance = slidesq.reduce(slidesq.generate("formula", variables=20, clauses=30))
    with pytest.warns(InputWarning, match="of 50 gadget labels: use --fold"):
        draw(instance, mark="gadgets", width="12cm")
    found = set(texts(draw(instance, mark="gadgets", width="12cm", fold=5)))
    assert found >= {f"C{k}" for k in range(1, 31)} | {f"x{k}" for k in range(1, 21)}


def test_a_gif_has_names_and_rings_in_every_frame(instance):
    def frames(hide):
        gif = Image.open(BytesIO(draw(instance, format="gif", frames=3, hide=hide).data))
        return [np.array(each.convert("RGB"))[:150] for each in ImageSequence.Iterator(gif)]

    whole = frames("legend")
    mover = ImageColor.getrgb(palette.MOVER.colour)
    assert [(each == mover).all(axis=2).sum() > 20 for each in whole] == [False, True, True]
    for part in ("names", "rings"):
        assert all((a != b).any() for a, b in zip(whole, frames(["legend", part]), strict=True))


def test_a_rewritten_instance_is_named_as_the_user_wrote_it():
    clauses = [(4, -9), (4, -4), (9, -2), (2, 4, 9, -6), (9, -2)]
    instance = slidesq.reduce(clauses, rewrite=True, assignment=[4, 9, -2, 6])
    names = {
        each.text for each in elements(draw(instance, mark="gadgets", width=3000), "text", "name")
    }
    assert {name for name in names if name[0] == "C"} == {"C1", "C3", "C4"}
    values = {}
    for negated, number, value in re.findall(r"(not )?x(\d+) = (\w+)", " ".join(names)):
        values[int(number)] = (value == "true") != bool(negated)
    assert values == {4: True, 9: True, 2: False, 6: True}


def test_rings_go_round_the_places_that_differ(instance):
    picture = draw(instance, mark="gadgets", width=500)
    cell_at = cell_finder(picture, instance.source.box)
    for kind, one, other in (
        ("source", instance.source, instance.target),
        ("target", instance.target, instance.source),
    ):
        *rings, _legend = elements(picture, "circle", f"only-in-the-{kind}-ring")
        assert rings
        assert {cell_at(ring.get("cx"), ring.get("cy")) for ring in rings} == set(one) - set(other)
    assert not elements(picture, "path", "empty-target-cell")
    assert b"circle" not in draw(instance, hide="rings").data


def test_close_ups(instance):
    changes = set(instance.source) ^ set(instance.target)
    assert changes
    for wanted, count in (("differences", 4), ("x30", 2), (["c2", (0, 0), "-3,4"], 3), ((5, 5), 1)):
        picture = draw(instance, mark="gadgets", close_up=wanted)
        centres = re.findall(r"around \((-?\d+), (-?\d+)\)", " ".join(texts(picture)))
        assert len(centres) == count or (wanted == "differences" and len(centres) > count)
        seen = {
            (a, b) for a, b in changes for x, y in centres if abs(a - int(x)) < 8 > abs(b - int(y))
        }
        assert wanted != "differences" or seen == changes
    many = Document(shapes.comb(30, 1, 20), {(x, -y) for x, y in shapes.comb(30, 1, 20)})
    with pytest.warns(InputWarning, match="first 24 of 30"):
        draw(many, close_up="differences")


@pytest.mark.parametrize("corner", [(0, 0), (-37, 995), (10**9 - 300, -(10**9))])
@pytest.mark.parametrize("size", [(4, 3), (150, 40)])
def test_the_numbers_of_the_axes_stand_at_their_cells(corner, size):
    picture, box = draw(shapes.shifted(shapes.ring(*size), *corner), axes=True), (*corner, *size)
    cell_at = cell_finder(picture, box)
    for axis, kind in enumerate(("x-axis", "y-axis")):
        numbers = elements(picture, "text", kind)
        assert numbers
        for each in numbers:
            assert cell_at(each.get("x"), float(each.get("y")) - 4)[axis] == int(each.text)


def test_what_is_hidden_is_gone():
    pair = Document(ROW, shapes.rectangle(1, 5))
    assert {"source", "empty target cell"} <= set(texts(draw(pair)))
    assert texts(draw(pair, hide=["legend", "captions"])) == []
    source, _ = panels(draw(pair, hide="dots"), (0, 0, 5, 5))
    assert set(source) == ROW


@pytest.mark.parametrize(
    ("width", "points"), [("8cm", 226.8), ("240pt", 239.1), (" 3.5 in", 252), ("90mm", 255.1)]
)
def test_a_width_on_paper_is_kept(width, points):
    page = re.search(rb"/MediaBox \[ 0 0 (\S+)", draw(WALK, format="pdf", width=width).data)
    assert points - 0.5 <= float(page[1]) <= points + 0.05
    shown = ElementTree.fromstring(draw(WALK, width=width).data).get("width")
    assert shown == f"{float(page[1])}pt"
    image = Image.open(BytesIO(draw(WALK, format="png", width=width).data))
    assert 72 * image.width / image.info["dpi"][0] == pytest.approx(points, abs=0.6)


def test_tikz_is_in_cells_with_y_upwards():
    shape = shapes.shifted(shapes.picture("#.. ### ..#"), -4, 7)
    code = draw(shape, format="tikz").data.decode()
    fill = re.search(r"\\path\[slidesq square\] (.*?);", code, re.DOTALL)[1]
    corners = re.findall(r"\((\S+),(\S+)\) rectangle \((\S+),(\S+)\)", fill)
    assert {tuple(map(float, each)) for each in corners} == {
        (x - 0.5, y - 0.5, x + 0.5, y + 0.5) for x, y in shape
    }


def test_the_pictures_in_the_manual_are_current(tmp_path, cli):
    """`make pictures` renews them."""
    for arguments in prepare_pictures(tmp_path):
        assert cli(arguments).code == 0
    drawn = sorted(tmp_path.glob("*.svg"))
    assert len(drawn) == 8
    for each in drawn:
        assert each.read_bytes() == (ROOT / "docs/pictures" / each.name).read_bytes(), each.name


def test_warnings_for_an_empty_view_and_for_signs_that_latex_lacks():
    for options in ({"window": (5, 0, 3, 3)}, {"close_up": (99, 99)}):
        with pytest.warns(InputWarning, match=r"the squares are in the 5 x 1 cells from \(0, 0\)"):
            draw(ROW, **options)
    with pytest.warns(InputWarning, match="LuaLaTeX"):
        draw(ROW, format="ipe", title="正方形")
