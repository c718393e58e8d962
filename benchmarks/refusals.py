"""Measure the time and memory needed to refuse small compressed files that unpack to far too much."""

import bz2
import gzip
import lzma
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import command, row, scratch, table

from slidesq.model.limits import MAX_MOVES

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": partial(lzma.compress, preset=1),
}
_PAIR = b'{"source": [[0,0],[1,0]], '
_SCENARIO = b"n\nd\nCUBE\n\n0,9,9,9,90\n\n0,0,0,0,0\n1,0,1,0,0\n\n"
# Each kind of file has a command that reads it, a start, and a text that is repeated after the start.
_KINDS = {
    "rows of #": ("inspect", b"", b"#" * 1000 + b"\n"),
    "one row of #": ("inspect", b"", b"#"),
    "a column of #": ("inspect", b"", b"#\n"),
    "rows of dots": ("inspect", b"#\n", b".\n"),
    "a grid": ("inspect", b"", b"1,0,1,1,1\n"),
    "blank lines": ("inspect", b"", b"\n"),
    "blank lines after a picture": ("inspect", b"#\n", b"\n"),
    "blank lines after a list": ("inspect", b"x,y\n0,0\n", b"\n"),
    "comments": ("inspect", b"", b"%\n"),
    "titles": ("inspect", b"", b"ab\n"),
    "cells in CSV": ("inspect", b"x,y\n", b"0,0\n"),
    "moves in CSV": ("inspect", b"x1,y1,x2,y2\n", b"0,0,1,1\n"),
    "spaces in JSON": ("inspect", _PAIR, b" "),
    "a string in meta": ("inspect", _PAIR + b'"meta": {"a": "', b"a"),
    "a list in meta": ("inspect", _PAIR + b'"meta": {"a": [', b"{},"),
    "cells in JSON": ("inspect", b'{"source": [', b"[0,0],"),
    "cubes in JSON": ("inspect", b'{"cubes": [', b'{"x":0,"y":0},'),
    "modules in JSON": ("inspect", b'{"modules": [', b'{"position":[0,0]},'),
    "moves in JSON": ("inspect", _PAIR + b'"moves": [', b"[0,0,1,1],"),
    "a printed list": ("inspect", b"[", b"(0, 0), "),
    "moves in a scenario": ("inspect", _SCENARIO, b"0,0,1,0\n"),
    "blocks in XML": ("inspect", b"<world><blockList>", b'<block position="0,0"/>'),
    "clauses": ("reduce", b"", b"1 2 0\n"),
    "one clause": ("reduce", b"", b"1 "),
    "comments in DIMACS": ("reduce", b"", b"c\n"),
}


def _cost(name: str, compress: Callable[[bytes], bytes]) -> str:
    """Return the seconds and MiB needed to refuse a file of 1 MB of this kind.

    The file repeats one compressed stream. That is quicker to make than a single long stream, and takes
    as long to read.
    """
    verb, start, unit = _KINDS[name]
    count = (8 << 20) // len(unit)
    head, stream = compress(start), compress(unit * count)
    streams = (10**6 - len(head)) // len(stream)
    if name.startswith("moves") and streams * count <= MAX_MOVES:
        return "within the limits"
    scratch("large").write_bytes(head + stream * streams)
    run = command(verb, scratch("large"), codes=(2,))
    return f"{run.seconds:.1f}, {run.mebibytes:.0f}"


def measure(data: Path) -> None:
    table("Refusing 1 MB, whole process", "it unpacks to", *_COMPRESSORS)
    for name in _KINDS:
        row(name, *(_cost(name, compress) for compress in _COMPRESSORS.values()))
