"""Scenarios, worlds and PNG pictures are read as WebVis, VisibleSim and the PNG standard read them."""

import struct
import subprocess
import sys
import warnings
import zlib
from itertools import product
from xml.etree import ElementTree

import pytest
import shapes

import slidesq
from slidesq import Document, InputError, InputWarning
from slidesq.formats.files import parse

TITLE, GROUPS = "Title\nwords\nCUBE\n\n", "4, 10, 20, 30, 85\n\n"
MODULES = "7, 4, 0, 0, 0\n8, 4, 1, 0, 0\n5, 4, 2, 0, 0\n6, 4, 0, 1, 0\n9, 4, 1, 1, 0\n\n"
SCENARIO = TITLE + GROUPS + MODULES + "*6, 0, 1, 0, 0\n9, 0, 1, 0, 0\n"
CHAIN = Document(shapes.picture("##. ###"), moves=[(0, 1, 1, 1), (1, 1, 2, 1)], steps=[2])


def read(text):
    content = parse(text.encode())
    return Document(content.source, content.target, content.moves, steps=content.steps)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("85", "85, 40"),
        ("words\nCUBE", "words"),
        ("\nwords\nCUBE", ""),
        ("\n9, 0", "\n#4, 1, 2, 3, 90\n9, 0"),
        ("*6", "#4, 1, 2, 3, 90, 10 // red\n\n*6"),
        ("9, ", "000123456789012, "),
        ("9, 0, 1", "9, -3, 1"),
    ],
)
def test_forms_of_a_scenario(old, new):
    assert read(SCENARIO.replace(old, new)) == read(SCENARIO) == CHAIN


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("30,", "30d,", 5),
        ("8, 4, 1,", "8, 4, 1px,", 8),
        ("*6, 0, 1, 0, 0", "*6, 0, 1, 0, 0 /east, slowly", 13),
    ],
)
def test_text_after_a_number_gets_a_warning(old, new, line):
    with pytest.warns(InputWarning, match=f"line {line}: text after a number"):
        assert read(SCENARIO.replace(old, new)) == CHAIN


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("CUBE", "SPHERE", "line 3: slidesq reads only CUBE"),
        ("0\n9, 0", "0, 9, 0", "line 13: expected"),
        ("*6, 0, 1", "*6, 0, east", "line 13: 'east' is not a number"),
    ],
)
def test_what_a_scenario_may_not_hold(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(SCENARIO.replace(old, new))


def test_a_title_in_a_code_page_gets_a_warning():
    with pytest.warns(InputWarning, match="not in UTF-8"):
        assert parse(SCENARIO.replace("words", "Würfel").encode("cp1252")).moves == CHAIN.moves


def world(blocks, size="5,5,3"):
    return f'<world gridSize="{size}"><blockList>{blocks}</blockList></world>'


@pytest.mark.filterwarnings("error")
def test_elements_beside_the_world_and_planes_that_carry_over():
    lines = '<blocksLine plane="2" line="0" values="11"/><blocksLine line="1" values="1"/>'
    for before, after in (("<visuals/>", ""), ("<!DOCTYPE w>\n<a><b/></a>", "<!-- -- --><c/>")):
        assert set(read(before + world(lines) + after).source) == shapes.picture("#. ##")
    for text, cause in ((world(lines) * 2, "second <world>"), (f"<a/>\n{world(lines)}5", "line 2")):
        with pytest.raises(InputError, match=cause):
            read(text)


@pytest.mark.parametrize(
    ("origin", "size", "world_size", "box"),
    [
        ("1,1,0", "3,2,1", "5,5,3", None),
        ("1,1,0", "4,2,1", "5,5,3", (1, 1, 3, 2)),
        ("-2,1,0", "3,9,1", "5,5,3", (0, 1, 3, 3)),
        ("0,0,0", "5,5,1", "5,5,1", (0, 0, 4, 4)),
    ],
)
def test_a_box_is_cut_as_visiblesim_cuts_it(origin, size, world_size, box):
    with warnings.catch_warnings(record=True, action="always") as remarks:
        shape = read(world(f'<blockBox boxOrigin="{origin}" boxSize="{size}"/>', world_size)).source
    assert shape.box == (box or (1, 1, 3, 2)) and len(shape) == shape.box.width * shape.box.height
    assert ["is written as" in str(each.message) for each in remarks] == [True] * bool(box)


def png(rows, depth, colour, key=None):
    """Return a PNG file of these rows, in which each pixel is a tuple of samples."""

    def packed(row):
        bits = "".join(f"{sample:0{depth}b}" for pixel in row for sample in pixel)
        size = -(-len(bits) // 8)
        return b"\0" + int(bits.ljust(8 * size, "0"), 2).to_bytes(size)

    chunks = [b"IHDR" + struct.pack(">IIBBBBB", len(rows[0]), len(rows), depth, colour, 0, 0, 0)]
    chunks += [b"tRNS" + struct.pack(f">{len(key)}H", *key)] if key else []
    chunks += [b"IDAT" + zlib.compress(b"".join(map(packed, rows))), b"IEND"]
    framed = ((len(each) - 4).to_bytes(4) + each + zlib.crc32(each).to_bytes(4) for each in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


@pytest.mark.parametrize(
    ("depth", "colour"), [*product((1, 2, 4, 8, 16), [0]), *product((8, 16), (2, 4, 6))]
)
def test_every_depth_and_kind_of_png(depth, colour):
    """A sample that differs from black or white in only its lowest bit must be refused."""
    most, channels, has_alpha = (1 << depth) - 1, 3 if colour & 2 else 1, colour & 4
    black = (0,) * channels + (most,) * bool(has_alpha)
    values = sorted({0, 1, most - 1, most, most // 2})
    for pixel in (
        product(values, repeat=len(black))
        if len(black) < 4
        else product(values[:2], [0], [0], values)
    ):
        for key in [None] if has_alpha else [None, pixel]:
            if key == black:
                continue
            data = png([[black, pixel], [black, black]], depth, colour, key)
            if pixel == black:
                assert len(parse(data).source) == 4
            elif key or set(pixel) == {most} or (has_alpha and pixel[-1] == 0):
                assert len(parse(data).source) == 3
            else:
                with pytest.raises(InputError, match="row 1, column 2 is neither"):
                    parse(data)


@pytest.mark.parametrize(
    ("picture", "is_doubtful"),
    [
        ("##### ##.## #...# #####", True),
        ("###### ##..## ##..## ##..##", True),
        ("..... .###. .#.#. .###. .....", False),
        ("##### #.#.# #####", False),
        ("### ### ###", False),
    ],
)
def test_a_mask_that_may_be_white_on_black(picture, is_doubtful):
    rows = [[(int(sign == "."),) for sign in row] for row in picture.split()]
    with warnings.catch_warnings(record=True, action="always") as remarks:
        assert len(parse(png(rows, 1, 0)).source) == picture.count("#")
    assert ["inverted" in str(each.message) for each in remarks] == [True] * is_doubtful


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"VOX \x96\0\0\0MAIN\0\0\0\0", "MagicaVoxel"),
        (b"#binvox 1\ndim 1 1 1\ndata\n\x01\x01", "binvox"),
        (b"ply\nformat ascii 1.0\n", "PLY"),
        (b"1,1,1,1,1\n\n0,0,0,1,1\n", "disconnected.*line 2 is blank"),
        (b"a title\r\n\r\n##\r\n##\r\n \r\n##\r\n", "disconnected.*line 5 is blank"),
    ],
)
@pytest.mark.filterwarnings("ignore:line 1 is read as a title")
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        parse(data)


def test_an_ipe_title_has_only_entities_that_ipe_reads():
    title = """it's <"a"> & b"""
    data = slidesq.draw([(0, 0)], format="ipe", title=title).data
    assert b"&#" not in data and ElementTree.fromstring(data).find("info").get("title") == title


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
@pytest.mark.parametrize("line", ["plan a", "convert a", "render a", "batch a --task verify"])
def test_standard_output_under_another_name(tmp_path, name, line):
    (tmp_path / "a").write_text("##")
    written = []
    for output in ("-", name):
        (log := tmp_path / "log").write_text("before\n")
        with log.open("a") as stream:
            command = [sys.executable, "-m", "slidesq", *line.split(), "-o", output]
            subprocess.run(command, cwd=tmp_path, stdout=stream, check=True)
        written.append(log.read_text().splitlines())
    kept = slice(2 if "batch" in line else None)  # a batch row includes a time, which varies
    assert written[0][kept] == written[1][kept] and len(written[0]) == len(written[1]) > 1
