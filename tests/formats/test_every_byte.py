"""No byte of a file is silently lost, in any compression and any reader.

Compressed files are compared with the standard tools. In a plain file, a change that loses data must
cause a warning or an error.
"""

import bz2
import gzip
import io
import json
import lzma
import random
import shutil
import subprocess
import warnings

import pytest
from PIL import Image

import slidesq
from slidesq import Document, Formula, InputError, Moves
from slidesq.formats.files import parse, parse_formula
from slidesq.formats.streams import content

TOOLS = {
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "bzip2": bz2.compress,
    "xz": lzma.compress,
}
FIRST, SECOND = b"x1,y1,x2,y2\n2,0,1,1\n", b"1,0,7,7\n"
BOTH = Moves([(2, 0, 1, 1), (1, 0, 7, 7)])


def outcome(data, reader=parse):
    """Return what is read, or None if the file is refused, and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as remarks:
        try:
            return reader(data), [str(remark.message) for remark in remarks]
        except InputError:
            return None, []


def changes(data, junk, flips=(1, 2, 4, 8, 16, 32, 64, 128)):
    """Yield every cut, insertion, deletion and bit flip of the data, each with its position."""
    for at in range(len(data) + 1):
        yield at, data[:at]
        for piece in junk:
            yield at, data[:at] + piece + data[at:]
        if at < len(data):
            yield at, data[:at] + data[at + 1 :]
            for bit in flips:
                yield at, data[:at] + bytes([data[at] ^ bit]) + data[at + 1 :]


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("padding", [0, 4])
def test_what_passes_in_silence_is_what_the_standard_tool_gives(tool, padding):
    if not shutil.which(tool):
        pytest.skip(f"no {tool} on the PATH")
    compress = TOOLS[tool]
    data = compress(FIRST) + bytes(padding) + compress(SECOND)
    junk = [b"\0", bytes(4), b"\n", b"9,9,9,9\n", compress(b""), compress(SECOND)]
    passed = 0
    for changed in {changed for _, changed in changes(data, junk)}:
        read, remarks = outcome(changed)
        if read is not None and not remarks:
            theirs = subprocess.run([tool, "-dc"], input=changed, capture_output=True)
            assert (theirs.returncode, theirs.stderr) == (0, b""), changed
            assert read == parse(theirs.stdout)
            passed += 1
    # In bzip2 all padding gets a warning, so only the cut after the first stream is sure to pass.
    assert passed >= (1 if (tool, padding) == ("bzip2", 4) else 3)


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("padding", [0, 4, 1 << 14])
def test_all_streams_are_read(tool, padding):
    compress = TOOLS[tool]
    data = bytes(padding).join([compress(FIRST), compress(b""), compress(SECOND), b""])
    read, remarks = outcome(data)
    assert read == BOTH and bool(remarks) == (padding > 0 and tool != "xz")


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("block", [1, 2, 3, 7, 1 << 18])
def test_the_ends_of_blocks_change_nothing(monkeypatch, tool, block):
    """The first block is kept long enough to hold a byte-order mark."""
    rng = random.Random(block)
    moves = Moves([[rng.randint(-999, 999) for _ in range(4)] for _ in range(50)])
    meta = {"a": ['\\"é', 1.5, None]}
    document = {"source": [[0, 0], [1.0, 0]], "moves": list(moves), "meta": meta}
    rows = "".join("{},{},{},{}\r\n".format(*move) for move in moves)
    whole = content.decompressed

    def cut(data, _, remark):
        data = b"".join(piece for piece, _ in whole(data, 5, remark))
        yield data[:4], 0
        yield from ((data[at : at + block], 0) for at in range(4, len(data), block))

    monkeypatch.setattr(content, "decompressed", cut)
    for encoding in ("utf-8", "utf-16"):
        pack = lambda text, encoding=encoding: TOOLS[tool](text.encode(encoding))  # noqa: E731
        text = json.dumps(document, indent=1, ensure_ascii=False)
        assert parse(pack("// é\n" + text)) == Document([(0, 0), (1, 0)], moves=moves, meta=meta)
        assert parse(pack(rows)) == moves
        assert list(parse(pack("█\r\n██\r\n..\r\n\r\n")).source) == [(0, 1), (0, 2), (1, 1)]
        with pytest.raises(InputError, match="line 51"):
            parse(pack(rows + "1,2\r\n"))
        with pytest.raises(InputError, match="line 3, column 10: expected a whole number"):
            parse(pack('{\n"source":\n[[100,   []]]}'))


def png(rows):
    image = Image.new("1", (len(rows[0]), len(rows)))
    image.putdata([sign != "#" for row in rows for sign in row])
    image.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


SCENARIO = (
    b"n\nd\nCUBE\n\n0, 9, 9, 9, 90\n\n0,0,0,0,0\n1,0,1,0,0\n\n*1,-2,-1,1,0\n\n*1,-1,-1,-1,0\n"
)
WORLD = (
    b'<world><blockList><blocksLine line="2" values="011"/><block position="2,3"/></blockList>'
    b'<targetGrid><targetLine line="2" values="111"/></targetGrid></world>'
)
SAMPLES = {
    "document": b'{"source":[[0,0],[1,0]],"moves":[[1,0,0,1],[0,1,-1,0]],"budget":2}',
    "moves": b"[[2,0,1,1],[1,0,7,7]]",
    "paths": b'{"movepaths":[[[2,0],[1,1],[0,1]],[[1,0],[7,7]]]}',
    "cubes": b'{"cubes":[{"x":0,"y":0},{"x":1,"y":0},{"x":2,"y":0}]}',
    "modules": b'{"modules":[{"position":[0,0]},{"position":[1,0]},{"position":[2,0]}]}',
    "csv": FIRST + SECOND + b"3,3,4,4\n",
    "no header": b"2,0,1,1\n" + SECOND + b"3,3,4,4\n",
    "spaces": b"2 0 1 1\n1 0 7 7\n3 3 4 4\n",
    "pandas": b",0,1,2,3\n0,2,0,1,1\n1,1,0,7,7\n2,3,3,4,4\n",
    "cells": b"x;y\n2;2\n2;3\n2;4\n",
    "tuples": b"[(2, 0, 1, 1), (1, 0, 7, 7), (3, 3, 4, 4)]\n",
    "numpy": b"[[2 0 1 1]\n [1 0 7 7]\n [3 3 4 4]]\n",
    "arrows": b"(2, 0) -> (1, 1)\n(1, 0) -> (7, 7)\n(3, 3) -> (4, 4)\n",
    "picture": b"###\n###\n###\n",
    "grid": b"1,1,1,1,1\n1,1,1,1,1\n1,1,1,1,1\n",
    "scenario": SCENARIO,
    "world": WORLD,
    "pbm": b"P1\n3 2\n1 1 1\n1 1 1\n",
    "raw pbm": b"P4\n8 3\n\xff\xff\xff",
    "png": png(["##", "#."]),
    "dimacs": b"1 2 0\n-1 3 0\n2 -3 0\n",
}
# The number of squares, moves and literals in each sample.
SIZES = dict.fromkeys(SAMPLES, 3) | {"document": 4, "moves": 2, "picture": 9, "grid": 15}
SIZES |= {"scenario": 4, "world": 6, "pbm": 6, "raw pbm": 24, "dimacs": 6}
JUNK = [b"\0", b"\x1a", b"\xff", b"\f", b"\xe2\x80\xa8", b'"', b"\n", b"\r", b",", b" ", b"]", b"x"]


def size(read):
    if isinstance(read, Formula):
        return sum(map(len, read.clauses))
    if isinstance(read, Moves):
        return len(read)
    return len(read.source) + len(read.target or ()) + len(read.moves or ())


@pytest.mark.parametrize("name", SAMPLES)
def test_one_changed_byte_loses_no_row_in_silence(name):
    """The exceptions are a truncated file, and one lost cell or literal in the formats listed below."""
    data, reader = SAMPLES[name], parse_formula if name == "dimacs" else parse
    whole, remarks = outcome(data, reader)
    assert whole is not None and not remarks and size(whole) == SIZES[name]
    noticed = 0
    for at, changed in changes(data, JUNK):
        read, remarks = outcome(changed, reader)
        noticed += read is None or bool(remarks)
        if read is None or remarks or size(read) >= size(whole) or changed == data[:at]:
            continue
        is_one_cell = name in ("picture", "grid", "pbm", "raw pbm", "world", "dimacs")
        assert is_one_cell and size(read) == size(whole) - 1, changed
    assert noticed > len(data)


@pytest.mark.parametrize("name", SAMPLES)
def test_what_is_appended_shows(name):
    data, reader = SAMPLES[name], parse_formula if name == "dimacs" else parse
    whole = reader(data)
    for more in (data, b"5", b"5 5 5 5 0\n", b"#", b"\x005", b"\x1a5", b"\xff", b"[[5,5,5,5]]"):
        for gap in (b"", b"\n", b"\n\n", b"\0"):
            read, remarks = outcome(data + gap + more, reader)
            is_comment = name == "pbm" and more == b"#"
            assert read != whole or remarks or is_comment, data + gap + more


@pytest.mark.parametrize("name", ["document", "moves", "paths", "tuples", "numpy", "world", "png"])
def test_formats_that_have_an_end_show_every_cut(name):
    data = SAMPLES[name].rstrip()
    assert size(parse(data)) == SIZES[name]
    assert all(outcome(data[:at])[0] is None for at in range(len(data)))


def test_a_later_stream_is_judged(cli):
    first, second = lzma.compress(FIRST), lzma.compress(SECOND)
    verdict = cli("verify m --source a --json", a="###", m=first + bytes(4) + second)
    assert (verdict.code, verdict.json["error"]["move"]) == (1, 2)
    damaged = cli("verify m --source a", m=first + second[:30] + b"?" + second[31:])
    assert damaged.code == 2 and "stream 2" in damaged.err
    with pytest.raises(InputError, match="damaged"):
        slidesq.check("m", source="a")
