"""Stills and GIFs, read back as a viewer would: SVG as XML, PNG and GIF as pixels."""

import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from pictures import MARKUP, SVG, after, inked, panels, pixels_of, texts
from PIL import Image, ImageColor, ImageSequence

import slidesq
from slidesq import Configuration, Document, InputError, Moves, draw
from slidesq.render import palette
from slidesq.render.options import FORMATS
from slidesq.render.scene import cell_arrays

EXAMPLES = ROOT / "examples"
ROW = [(0, 0), (1, 0), (2, 0)]
SHORT = Document(ROW, [(0, 0), (1, 0), (0, 1)], [(2, 0, 1, 1), (1, 1, 0, 1)])


@pytest.fixture(scope="module")
def spiral():
    return slidesq.plan(EXAMPLES / "spiral.txt", planner="gather-compact")


@pytest.fixture(scope="module")
def instance():
    return slidesq.reduce(slidesq.Formula([(1,)]), witness=True)


@given(st.sets(st.tuples(st.integers(-4, 4), st.integers(-4, 4))))
def test_rectangles_cover_each_cell_once(cells):
    rows = np.array(sorted(cells), np.int64).reshape(-1, 2)
    packed = cell_arrays.packed(rows[:, 0], rows[:, 1])
    found = cell_arrays.rectangles(packed)
    assert (found[:, 2] * found[:, 3]).sum() == len(cells)
    assert cell_arrays.covered(found).tolist() == packed.tolist()


@pytest.mark.parametrize("corner", [(0, 0), (-(10**9), 10**9 - 3)])
def test_a_configuration_has_north_at_the_top(corner):
    shape = slidesq.read(EXAMPLES / "chunks.txt").source.placed_at(*corner)
    (cells,) = panels(draw(shape), shape.box)
    assert cells == dict.fromkeys(shape, palette.SQUARE.colour)


def test_png_shows_what_svg_does():
    shape = slidesq.read(EXAMPLES / "chunks.txt").source
    picture = draw(shape, format="png", mark="structure")
    image = Image.open(BytesIO(picture.data))
    assert image.size == (picture.width, picture.height)
    (cells,) = panels(draw(shape, mark="structure"), shape.box)
    for x, y in np.ndindex(11, 4):
        pixel = image.getpixel((2 * (14 + 36 * x + 18), 2 * (14 + 36 * (3 - y) + 18)))
        assert pixel == ImageColor.getrgb(cells.get((x, y), palette.BACKDROP))


def test_source_against_target():
    source, target = panels(draw(SHORT), (0, 0, 3, 2))
    assert inked(source, palette.ON_TARGET) == {(0, 0), (1, 0)}
    assert inked(source, palette.OFF_TARGET) == {(2, 0)}
    assert inked(source, palette.VACANT) == {(0, 1)}
    assert set(target) == set(SHORT.target)


def test_a_distant_target_keeps_the_scale_and_can_be_aligned():
    far = SHORT.target.translated(10**8, 0)
    assert draw(ROW, target=far).height == draw(SHORT).height
    for align in ("corner", "free"):
        assert draw(SHORT, target=far, align=align).data == draw(SHORT).data
    assert "Invalid (wrong-target)" in " ".join(texts(draw(SHORT, target=far)))


@pytest.mark.parametrize("count", [0, 1, 333, "end"])
def test_the_state_at_a_move(spiral, count):
    box = (-1, -1, 19, 17)
    (cells,) = panels(draw(spiral, at=count, window=box), box)
    count = len(spiral.moves) if count == "end" else count
    assert set(cells) - inked(cells, palette.VACANT) == after(spiral, count)
    assert inked(cells, palette.MOVER) == ({spiral.moves[count - 1][2:]} if count else set())


def test_a_strip_runs_from_source_to_end(spiral):
    box, total = (-1, -1, 19, 17), len(spiral.moves)
    picture = draw(spiral, strip=3, window=box)
    for cells, count in zip(panels(picture, box), (0, total // 2, total), strict=True):
        assert inked(cells, palette.ON_TARGET, palette.OFF_TARGET, palette.MOVER) == after(
            spiral, count
        )
    assert {"source", f"after {total // 2} moves", "compact"} <= set(texts(picture))
    assert draw(SHORT, strip=50).frames == 3
    assert draw(spiral, strip=4, columns=2).height > 2 * draw(spiral, strip=4).height


def test_marks_agree_with_inspect():
    shape = slidesq.read(EXAMPLES / "chunks.txt").source
    found = slidesq.inspect(shape)
    expected = {
        "chunks": {cell for part in found.chunks for cell in part.squares},
        "links": {cell for part in found.links for cell in part.squares},
        "connectors": set(found.connectors),
        "cut-squares": set(found.cut_squares),
    }
    assert all(expected.values()) and expected.keys() == palette.STRUCTURE.keys()
    for name, ink in palette.STRUCTURE.items():
        picture = draw(shape, mark=name)
        (cells,) = panels(picture, shape.box)
        assert inked(cells, ink) == expected[name] and set(cells) == set(shape)
        assert ink.label in texts(picture)


def test_gadgets_have_their_colours(instance):
    box = instance.source.box
    (cells,) = panels(draw(instance, mark="gadgets", hide="names"), box)
    assert inked(cells, palette.SURPLUS) == set(instance.source) - set(instance.target)
    assert inked(cells, palette.MISSING) == set(instance.target) - set(instance.source)
    assert inked(cells, palette.SURPLUS) and inked(cells, palette.MISSING)
    gadgets = instance.meta["reduction"]["gadgets"]
    assert {each["kind"] for each in gadgets if each["rectangles"]} == {
        "variable",
        "clause",
        "wire",
    }
    for gadget in gadgets:
        for x, y, _, _ in gadget["rectangles"]:
            assert cells[x, y] in (palette.GADGETS[gadget["kind"]].colour, palette.SURPLUS.colour)


def test_gadgets_follow_a_translated_instance_and_fit_no_other_shape(instance):
    source, target = (end.translated(-7, 300) for end in (instance.source, instance.target))
    moved = Document(source, target, meta=instance.meta)
    assert (
        draw(moved, mark="gadgets").data == draw(replace(instance, moves=None), mark="gadgets").data
    )
    mirrored = [(-x, y) for x, y in instance.source]
    with pytest.raises(InputError, match="not the squares of the source"):
        draw(Document(mirrored, meta=instance.meta), mark="gadgets")


def test_inks_that_meet_are_distinct():
    extra = [palette.MOVER, palette.UNMARKED]
    for inks in (
        [palette.ON_TARGET, palette.OFF_TARGET, palette.VACANT, palette.ILLEGAL, *extra],
        [*palette.STRUCTURE.values(), palette.ILLEGAL, *extra],
        [*palette.GADGETS.values(), palette.SURPLUS, palette.MISSING, palette.ILLEGAL, *extra],
    ):
        for one, other in combinations(inks, 2):
            assert one.colour != other.colour


def test_an_illegal_move_is_shown_at_its_place(cli):
    result = cli(["render", str(EXAMPLES / "illegal.json"), "-o", "a.svg", "--json"])
    assert (result.code, result.json["valid"], result.json["error"]["move"]) == (0, False, 2)
    picture = draw(EXAMPLES / "illegal.json")
    assert picture.data == Path("a.svg").read_bytes()
    (cells,) = panels(picture, (0, -1, 4, 5))
    assert inked(cells, palette.ILLEGAL) == {(2, 0)} and (0, 3) in cells
    assert result.json["error"]["message"] in " ".join(texts(picture))
    assert draw(EXAMPLES / "illegal.json", at="end").data == picture.data


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("move", [(2, 0, 10**9, -(10**9)), (10**9, 5, 10**9, 6), (1, 0, 1, 0)])
def test_wild_moves_leave_the_picture_small(format, move):
    picture = draw(Moves([move]), source=ROW, format=format)
    assert picture.verdict.error.move == 1 and len(picture.data) < 60_000


def test_thin_lines_in_a_huge_box_show_and_get_a_close_up():
    cells = [(x, 0) for x in range(100_000)] + [(0, y) for y in range(1, 30_000)]
    document = Document(cells, moves=[(500, 0, 501, 1)])
    picture = draw(document)
    assert len(picture.data) < 10_000 and "around (500, 0)" in texts(picture)
    image = Image.open(BytesIO(draw(document.source, format="png").data))
    rows, columns = pixels_of(image, palette.SQUARE).T
    assert len(set(columns)) > 1800 and len(set(rows)) > 540


def test_a_gif_takes_a_convex_transition_round_the_corner():
    picture = draw(Document(ROW, moves=[(2, 0, 1, 1)]), format="gif")
    places = []
    for frame in ImageSequence.Iterator(Image.open(BytesIO(picture.data))):
        assert frame.size == (picture.width, picture.height)
        found = pixels_of(frame, palette.MOVER)
        if len(found := found[found[:, 0] < 14 + 72]):
            row, column = (found.mean(axis=0) - 14 - 18) / 36
            places.append((round(3 * column), round(3 * (1 - row))))
    assert places == [(6, 1), (6, 2), (6, 3), (5, 3), (4, 3)]  # in thirds of a cell


def test_a_long_gif_is_sampled_and_ends_at_the_end(spiral):
    picture = draw(spiral, format="gif", frames=12, width=300)
    image = Image.open(BytesIO(picture.data))
    assert image.n_frames == picture.frames == 12
    astray = [len(pixels_of(frame, palette.OFF_TARGET)) for frame in ImageSequence.Iterator(image)]
    assert astray[0] > astray[-1] == 14 * 14  # the legend's patch


def test_markup_stays_text():
    named = Document(
        ROW, moves=SHORT.moves, meta={"phases": [{"name": "<a>", "start": 0, "moves": 2}]}
    )
    picture = draw(named, at=1, title=MARKUP + "\0\ud800\uffff")
    tags = {element.tag for element in ElementTree.fromstring(picture.data).iter()}
    assert tags == {
        SVG + tag for tag in ("svg", "title", "rect", "path", "polyline", "circle", "text")
    }
    assert {MARKUP + "\ufffd" * 3, "<a>"} <= set(texts(picture))
    code = draw(named, format="tikz", title=MARKUP).data.decode()
    assert r"\textbackslash{}input" in code
    assert "\\input" not in code and not set(code.replace("%\n", "")) & set("%#^~&")


_JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=5,
)
_NUMBER = st.integers(-1, 3) | st.integers()
_PHASE = st.fixed_dictionaries({"name": st.text() | _JUNK, "start": _NUMBER, "moves": _NUMBER})
_GADGET = st.fixed_dictionaries(
    {
        "kind": st.just("wire") | _JUNK,
        "rectangles": st.lists(st.lists(_NUMBER, min_size=4, max_size=4) | _JUNK, max_size=2),
    }
)


@settings(max_examples=60)
@given(st.lists(_PHASE | _JUNK, max_size=3) | _JUNK, st.lists(_GADGET, max_size=2) | _JUNK)
def test_any_meta_gives_a_picture_or_an_input_error(phases, gadgets):
    meta = {"phases": phases, "reduction": {"gadgets": gadgets}}
    document = Document(ROW, moves=SHORT.moves, meta=meta)
    assert "source" in texts(draw(document, strip=3))
    draw(document, format="html")
    try:
        draw(document, mark="gadgets")
    except InputError as error:
        assert "gadget" in str(error)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-o a.eps", "must end in"),
        ("-o no/a.svg", "folder does not exist"),
        ("-o a.svg --at 3", "--at must be at most 2"),
        ("-o a.svg --at -1", '--at, unless it is "end", must be a whole number, 0 or more'),
        ("-o a.svg --at " + ",".join("1" * 101), "--at may name at most 100"),
        ("-o a.html --at 1", "--at is for svg, png, pdf, tex, tikz, ipe, and not for html"),
        ("-o a.svg --columns -1", "--columns must be"),
        ("-o a.svg --at soon", "neither"),
        ("-o a.svg --at 1 --strip 2", "--at and --strip cannot be combined"),
        ("-o a.svg --fold 2 --strip 2", "--fold cannot be combined with --strip"),
        ("-o a.svg --fold 2 --columns 2", "--fold cannot be combined with --columns"),
        ("-o a.svg --fold 0", "--fold must be from 1 to 100"),
        ("-o a.html --fold 2", "not for html"),
        ("-o a.svg --strip 1000000", "--strip must be from 2 to 100"),
        ("-o a.svg --frames 5", "--frames is for gif, and not for svg"),
        ("-o a.gif --at 1", "not for gif"),
        ("-o a.png --width 99999", "to 8,000"),
        ("-o a.png --width 8000 --window 0,0,900,700", "pixels"),
        ("-o a.gif --width 8000 --window 0,0,900,700", "pixels"),
        ("-o a.pdf --width 1cm", "--width must be from 3.528 to 141.1 cm"),
        ("-o a.pdf --width 8em", "--width must be a number, with one of the units px, pt"),
        ("-o a.html --axes", "not for html"),
        ("-o a.gif --close-up 0,0", "--close-up is for"),
        ("-o a.svg --close-up x1", "no gadget x1"),
        ("-o a.svg --close-up 1", "--close-up must be a cell X,Y"),
        ("-o a.svg --hide squares", "--hide must be one of legend"),
        ("-o a.svg --window 0,0,5", "--window must be four numbers"),
        ("-o a.svg --window 0,0,0,1", "--window must have a width and a height of 1 or more"),
        ("-o a.svg --mark caves", "--mark must be one of chunks"),
        ("-o a.svg --mark gadgets", "no gadgets"),
        ("-o a.svg --mark gadgets,links", "--mark gadgets cannot be combined"),
        ("-o a.html --mark chunks", "while squares move"),
        ("-o a.svg --title " + "x" * 201, "--title must be a text of at most 200"),
        ("-o a.svg --target one", "unequal counts"),
        ("-o - --json", "standard output"),
    ],
)
def test_bad_options_write_nothing(cli, options, words):
    slidesq.write(SHORT, "plan")
    result = cli(f"render plan {options}", one="#")
    assert result.code == 2 and words in result.err
    assert not list(Path().glob("a.*"))


def test_moves_need_a_source_and_animations_need_moves(cli):
    result = cli("render m -o a.svg", m=[[2, 0, 1, 1]])
    assert result.code == 2 and "--source" in result.err
    result = cli("render s -o a.gif", s="###")
    assert result.code == 2 and "needs moves" in result.err
    result = cli("render s -o a.SVG --json")
    assert result.code == 0 and result.json["valid"] is None
    result = cli("render m --source s -o - --format tikz")
    assert result.code == 0 and result.out.startswith("\\begin{tikzpicture}")


def test_the_same_input_gives_the_same_bytes_in_another_process(tmp_path):
    slidesq.write(SHORT, tmp_path / "plan")
    script = f"import slidesq\nfor f in {FORMATS}: slidesq.draw('plan', 'a.' + f, title='T')"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    for format in FORMATS:
        assert (tmp_path / f"a.{format}").read_bytes() == draw(SHORT, format=format, title="T").data


def test_values_show_themselves_in_a_notebook():
    shape = Configuration(ROW)
    assert shape._repr_svg_().encode() == draw(shape).data
    assert shape._repr_html_() is None and Document(ROW)._repr_html_() is None
    assert SHORT._repr_svg_().startswith("<svg") and SHORT._repr_html_().startswith("<iframe")
    assert list(draw(SHORT, format="gif")._repr_mimebundle_(include=None)) == ["image/gif"]


def test_checking_loads_nothing_of_the_pictures():
    script = (
        "import sys; from slidesq.cli.main import run;"
        "assert run(['verify', 'illegal.json']) == 1 and 'slidesq.verify.claims' in sys.modules;"
        "assert not {'slidesq.render', 'PIL', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=EXAMPLES, check=True, capture_output=True)


CHAIN = Document(
    [*ROW, (3, 0), (0, 1), (-1, 0)], moves=[(0, 1, 1, 1), (-1, 0, 0, 1)], steps=[2], fixed=ROW[1:]
)


def test_a_strip_shows_a_step_with_all_its_squares():
    picture = draw(CHAIN, strip=9)
    _, cells = panels(picture, (-1, 0, 5, 2))
    assert inked(cells, palette.MOVER) == {(0, 1), (1, 1)} and "after 1 step" in texts(picture)
    assert inked(cells, palette.FIXED) == set(ROW[1:]) and "fixed square" in texts(picture)


def test_a_gif_moves_a_steps_squares_together():
    frames = ImageSequence.Iterator(Image.open(BytesIO(draw(CHAIN, format="gif").data)))
    found = pixels_of(frames[3], palette.MOVER)
    columns = set(found[found[:, 0] < 14 + 36][:, 1] - 14)
    assert {18, 60, 85} <= columns and 45 not in columns  # at the corner, and halfway to (1, 1)


def test_both_squares_of_a_collision_are_shown():
    (cells,) = panels(draw(EXAMPLES / "collision.json"), (0, 0, 6, 2))
    assert inked(cells, palette.ILLEGAL) == {(2, 1), (4, 1)}
