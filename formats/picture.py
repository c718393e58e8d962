"""Pictures and grids. The last row is y = 0, and the first column x = 0."""

import re
from collections import defaultdict
from collections.abc import Iterator
from math import gcd

from slidesq.formats.numbers import NUMBER
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn

FULL = frozenset(("#", "X", "x", "1", "█", "■"))
SIGNS = FULL | {".", " ", "0", "·", "□", "_", ""}

_MOST_CHARACTERS = 10**8


def sign_of(field: str) -> str:
    """The field itself, unless it is 0 or 1 written with decimals."""
    number = field.replace(",", ".")
    if (
        len(field) > 1
        and NUMBER.fullmatch(number)
        and not field.isdigit()
        and float(number) in (0, 1)
    ):
        return str(int(float(number)))
    return field


def from_lines(lines: list[tuple[int, str]]) -> Configuration:
    """One character a cell."""
    return Configuration(_cells(lines, "column"))


def from_fields(rows: list[tuple[int, list[str]]]) -> Configuration:
    """One field a cell, as a spreadsheet saves it."""
    return Configuration(_cells([(n, list(map(sign_of, row))) for n, row in rows], "field"))


def from_spaced(lines: list[tuple[int, str]]) -> Configuration:
    """Cells separated by spaces. Where they stand in even columns, a wider gap is an empty cell."""
    rows = [(n, {word.start(): word[0] for word in re.finditer(r"\S+", line)}) for n, line in lines]
    starts = {start for _, row in rows for start in row}
    indent = min(starts)
    if (pitch := gcd(*(start - indent for start in starts))) > 1:
        spans = ((n, row, range(indent, max(row, default=0) + 1, pitch)) for n, row in rows)
        return from_fields([(n, [row.get(at, "") for at in span]) for n, row, span in spans])
    for number, row in rows:
        if len(row) != len(rows[0][1]):
            raise InputError(f"line {number}: the rows neither line up nor have equally many cells")
    return from_fields([(number, list(row.values())) for number, row in rows])


def _cells(rows: list[tuple[int, str]] | list[tuple[int, list[str]]], unit: str) -> Iterator[Cell]:
    for below, (number, signs) in enumerate(rows, 1):
        if not SIGNS.issuperset(signs):
            x, sign = next((x, sign) for x, sign in enumerate(signs, 1) if sign not in SIGNS)
            raise InputError(
                f"line {number}, {unit} {x}: {sign[:20]!r} is neither full (#, X, 1) "
                "nor empty (., 0, space)" + ("; save the file as UTF-8" if "\ufffd" in sign else "")
            )
        yield from ((x, len(rows) - below) for x, sign in enumerate(signs) if sign in FULL)


def pieces(document: Document) -> Iterator[bytes]:
    shape = document.source
    if min(shape.box.x, shape.box.y) < 0:
        shape = shape.placed_at(max(shape.box.x, 0), max(shape.box.y, 0))
        warn(
            f"a picture has no negative coordinates: the shape's origin is moved to {shape.box[:2]}"
        )
    width, height = shape.box.x + shape.box.width, shape.box.y + shape.box.height
    if width * height > _MOST_CHARACTERS:
        raise InputError(
            f"a picture of {width:,} x {height:,} cells is over the limit of {_MOST_CHARACTERS:,}"
        )
    columns = defaultdict(list)
    for x, y in shape:
        columns[y].append(x)
    for y in reversed(range(height)):
        row = bytearray(b"." * width + b"\n")
        for x in columns.get(y, ()):
            row[x] = ord("#")
        yield bytes(row)
