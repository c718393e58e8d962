"""VisibleSim's worlds, bitmaps, formats that are refused by name, and limits met while reading."""

import gzip
import io
import pickle
import struct
import tarfile
import warnings
import zipfile
import zlib

import numpy as np
import pytest
import shapes
from PIL import Image

import slidesq
from slidesq import Configuration, InputError, InputWarning
from slidesq.formats.files import parse, parse_formula
from slidesq.formats.foreign import scenario
from slidesq.formats.streams import content
from slidesq.formats.syntax import scanner
from slidesq.formats.text import lists
from slidesq.formats.writers import FORMATS, MOVE_WRITERS

HOOK = shapes.picture("#.. #.# ###")
GRID = Configuration(HOOK).to_grid()
BLOCKS = '<blocksLine line=" 0" values="111"/><block position="0,1"/><block position="2, 1, 0"/>'


def world(blocks=BLOCKS + '<block position="0,2"/>', rest="", size='gridSize="3,3,1"'):
    return f"<world {size}><camera/><blockList>{blocks}</blockList>{rest}</world>".encode()


def cells(*positions):
    listed = "".join(f'<cell position="{each}"/>' for each in positions)
    return f'<targetList><target format="grid">{listed}</target></targetList>'


@pytest.mark.filterwarnings("error")
def test_worlds():
    lines = '<targetLine line="1" values="111"/><targetLine line="2" plane="0" values="111"/>'
    target = Configuration(shapes.shifted(shapes.rectangle(3, 2), 0, 1))
    for rest in (f"<targetGrid>{lines}</targetGrid>", cells(*(f"{x},{y},0" for x, y in target))):
        start = b'\n<?xml version="1.0" encoding="ISO-8859-1"?><!-- a -- \xe9 --><vs>'
        assert parse(start + world(rest=rest) + b"</vs>") == slidesq.Document(HOOK, target)
    hidden = '<![CDATA[<!--]]><block position="0,2"/><![CDATA[-->]]>'
    assert set(parse(world(BLOCKS + hidden)).source) == HOOK
    wide = world(f'<blocksLine line="0" values="{"1" * 100_000}"/>', size="").replace(
        b"<camera/>", b""
    )
    assert len(parse(wide).source) == 100_000
    with pytest.warns(InputWarning, match="is read as 1 x 2 x 1 cells"):
        box = parse(world('<blockBox boxOrigin="1,-4,0" boxSize="999999999,6,5"/>'))
    assert set(box.source) == {(1, 0), (1, 1)}


@pytest.mark.parametrize(
    ("rest", "remark"),
    [
        (cells("0,0"), "left out: unequal counts"),
        (cells(*(f"{x},{y}" for x in (0, 2) for y in range(3))), "left out.*disconnected"),
        ('<targetList><target format="csg"><csg content="cube(3)"/></target></targetList>', "csg"),
        ("<obstacleList/>", "obstacles"),
        ('<block position="1,1"/>', "outside a <blockList>"),
    ],
)
def test_the_start_of_a_world_opens_alone(rest, remark):
    with pytest.warns(InputWarning, match=remark):
        assert parse(world(rest=rest)) == slidesq.Document(HOOK)


def image(mode, format="PNG", pixels=None, **options):
    grey = Image.fromarray(np.where(GRID, 0, 255).astype(np.uint8) if pixels is None else pixels)
    (grey.convert(mode) if mode else grey).save(file := io.BytesIO(), format, **options)
    return file.getvalue()


def chunked(width, height, rows, interlaced=0, colour=0):
    header = struct.pack(">IIBBBBB", width, height, 8, colour, 0, 0, interlaced)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND")
    framed = ((len(each) - 4).to_bytes(4) + each + zlib.crc32(each).to_bytes(4) for each in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def test_a_png_of_too_many_chunks_is_refused_for_that(cli):
    picture, empty = chunked(1, 1, b"\0\0"), bytes(4) + b"IDAT" + zlib.crc32(b"IDAT").to_bytes(4)
    assert cli("inspect p", p=picture[:-12] + empty * 1000 + picture[-12:]).code == 0
    assert "131,072 chunks" in cli("inspect p", p=picture[:-12] + empty * 2**17 + picture[-12:]).err


@pytest.mark.filterwarnings("error")
def test_bitmaps():
    clear = np.zeros((3, 3, 4), np.uint8)
    clear[GRID, 3] = 255
    for data in (
        *(image(mode) for mode in ("1", "L", "LA", "P", "RGB", "RGBA")),
        image(None, pixels=np.where(GRID, 0, 0xFFFF).astype(np.uint16)),
        image(None, pixels=clear),
        chunked(3, 3, b"\0\0" + b"\0\xff" + b"\0\0\0" + b"\0\xff\0\0" + b"\0\0\xff\0", 1),
        image("1", "PPM"),
        gzip.compress(image("1", "PPM")),
        "P1 3 3 100 101 111".encode("utf-16"),
        b"P1\n# a hook\n3 3\n100 # top\n1 0 1\r\n111",
    ):
        assert set(parse(data).source) == HOOK


def archive(kind):
    file = io.BytesIO()
    if kind == "tar":
        with tarfile.open(fileobj=file, mode="w:gz") as packed:
            packed.addfile(tarfile.TarInfo("a.txt"))
    elif kind in ("save", "savez"):
        getattr(np, kind)(file, GRID)
    else:
        with zipfile.ZipFile(file, "w") as packed:
            packed.writestr(kind, "###")
    return file.getvalue()


REFUSED = {
    "line 1: a DOCTYPE": b'<!DOCTYPE w [<!ENTITY a "11">]>' + world('<blocksLine values="&a;"/>'),
    "not valid XML: undefined entity": world('<blocksLine line="0" values="&a;"/>'),
    "<csg> describes blocks": world(BLOCKS + "<csg/>"),
    "neither 0 nor 1": world('<blocksLine line="0" values="1x1"/>'),
    "more than 10,000,000 squares": world('<blockBox boxSize="99999,99999,1"/>', size=""),
    "a DOCTYPE with entities": b'<!DOCTYPE world SYSTEM "x">'
    + world('<blocksLine line="0" values="1&a;1"/>'),
    "palette lacks": chunked(1, 1, b"\0\0", colour=3),
    "no <world>": b"<?xml version='1.0'?><other/>",
    "row 1, column 2 is neither black": image(None, pixels=np.array([[0, 200]], np.uint8)),
    "column 1 is neither black": image(None, pixels=np.array([[300, 0]], np.uint16)),
    "not 2 x 2 pixels": chunked(2, 2, b"\0\0\0"),
    "not 2 x 1 pixels": chunked(2, 1, b"\0\0\0" * 2),
    "25,000,000 is the limit": chunked(10**5, 10**5, b""),
    "animated PNG": image("L", save_all=True, append_images=[Image.new("L", (3, 3))]),
    "needs 9 pixels, not 10": b"P1 3 3 1111111111",
    "needs 3 bytes, not 2": b"P4 3 3 \xff\xff",
    "a ZIP archive": archive("a.txt"),
    "an Office document": archive("[Content_Types].xml"),
    "a tar archive": archive("tar"),
    ".npz archive": archive("savez"),
    "pickle": pickle.dumps(HOOK),
    "compressed twice": gzip.compress(gzip.compress(b"###")),
    "Zstandard": b"\x28\xb5\x2f\xfd\x04\x58\x19\0\0###",
    **{name: image("RGB", name) for name in ("JPEG", "GIF", "BMP", "TIFF", "PDF")},
    "PGM": image("L", "PPM"),
    **{
        name: slidesq.draw(HOOK, format=format).data
        for name, format in (("SVG", "svg"), ("HTML", "html"), ("LaTeX", "tex"), ("TikZ", "tikz"))
    },
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(InputError, match=cause), warnings.catch_warnings(action="error"):
        parse(REFUSED[cause])


def test_pieces_are_drawn(cli):
    result = cli("render a -o -", a="##.##\n#....")
    assert result.code == 0 and "disconnected" in result.err
    assert "piece of 3" in result.out and "piece of 2" in result.out
    assert cli("render a -o a.gif").code == cli("inspect a").code == 2


def test_a_shape_that_pathfinder_may_crash_on(cli):
    far = cli("convert a --to pathfinder", a=[[10, 10], [11, 10]])
    near = cli("convert a --to pathfinder", a="##")
    assert far.code == near.code == 0 and "may crash" in far.err and near.err == ""


@pytest.fixture
def unpacked(monkeypatch):
    """The sizes of the blocks that have been unpacked."""
    sizes, whole = [], content.decompressed

    def counting(*arguments):
        for block, done in whole(*arguments):
            sizes.append(len(block))
            yield block, done

    monkeypatch.setattr(content, "decompressed", counting)
    return sizes


@pytest.mark.parametrize(
    ("start", "unit", "cause"),
    [
        (b"", b"#" * 999 + b"\n", "more than 10,000,000 squares"),
        (b"", b"\n", "unpacks to far more"),
        (b"x,y\n0,0\n", b"\n", "unpacks to far more"),
        (b"", b"// again\n", "unpacks to far more"),
        (b'{"source": [[0,0]], "meta": {"a": "', b"a", "unpacks to far more"),
        (b'{"source": [[0,0]], "meta": {"a": [', b"[],", "unpacks to far more"),
        (b'{"cubes": [', b'{"x": 0, "y": 0},', "repeated"),
        (b"x,y\n", b"0,0\n", "more than 10,000,000 squares"),
        (b"", b"\0\0\0\n", "zero byte"),
    ],
    ids=range(9),
)
def test_reading_stops_long_before_the_end(unpacked, start, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse(gzip.compress(start) + gzip.compress(unit * ((4 << 20) // len(unit))) * 64)
    assert 0 < sum(unpacked) < 64 << 20


@pytest.mark.parametrize(
    ("module", "start", "row", "end"),
    [
        (lists, b"", b"2,0,1,1\n", b""),
        (scenario, b"n\nd\nCUBE\n\n0,9,9,9,90\n\n0,0,0,0,0\n", b"\n0,0,0,0,0\n", b""),
    ],
)
def test_looking_ahead_counts_exactly(monkeypatch, module, start, row, end):
    monkeypatch.setattr(module, "SURVEY_FROM", 10)
    monkeypatch.setattr(module, "MAX_MOVES", 100)
    monkeypatch.setattr(content, "_BLOCK", 200)  # so that the rows come in several batches
    answers, holds_more = [], content.Content.holds_more

    def recording(*arguments):
        answers.append(holds_more(*arguments))
        return answers[-1]

    monkeypatch.setattr(content.Content, "holds_more", recording)
    read = parse(gzip.compress(start + row * 100 + end))
    assert len(read if module is lists else read.moves) == 100 and answers == [False]
    with pytest.raises(InputError, match="more than"):
        parse(gzip.compress(start + row * 101 + end))
    assert answers == [False, True]


@pytest.mark.parametrize(
    ("path_dimension", "row", "least"),
    [
        (0, b",[0,0,1,1]" * 2, 98),
        (2, b",[[0,0],[1,1],[2,2]]", 98),
        (3, b",[[0,0,0],[1,1,0],[2,2,0]]", 48),
    ],
)
def test_looking_ahead_in_json_never_counts_too_many(path_dimension, row, least):
    for end in (b"]}", b'], "meta": [[], [1, 2, 3]]}'):
        found = sum(
            scanner._later_moves(3, path_dimension, content.Content(b"[[[" + row * 50 + end))
        )
        assert least <= found <= 100


@pytest.mark.filterwarnings("ignore::slidesq.InputWarning")
@pytest.mark.parametrize("to", FORMATS)
def test_squares_and_moves_earn_the_credit_that_they_need(tmp_path, monkeypatch, to):
    monkeypatch.setattr(content, "FREE_BYTES", 4 << 20)
    monkeypatch.setattr(content, "BYTES_A_BYTE", 0)
    there_and_back = [(0, 0, 1, -1), (1, -1, 0, 0)] * 60_000
    plan = slidesq.Document([(x, 0) for x in range(120_000)], moves=there_and_back)
    slidesq.convert(plan, tmp_path / "a.gz", to=to)
    back = slidesq.read(tmp_path / "a.gz")
    if to in MOVE_WRITERS:
        assert back == (plan.moves.as_cubes() if to == "cubeslider-moves" else plan.moves)
    else:
        assert back.source == plan.source
        assert back.moves == (plan.moves if to in ("slidesq", "scen") else None)


def test_ordinary_files_that_pack_well_open():
    stairs = b"".join(b"0," * at + b"1,1" + b",0" * (1900 - at) + b"\n" for at in range(1901))
    assert len(parse(gzip.compress(stairs, 1)).source) == 2 * 1901
    corner = b"// an L\n" + (b"1" + b"0" * 5999 + b"\n") * 5999 + b"1" * 6000
    assert len(parse(gzip.compress(corner, 1)).source) == 11_999
    assert len(parse_formula(gzip.compress(b"1 2 3 0\n" * 500_000)).clauses) == 500_000
