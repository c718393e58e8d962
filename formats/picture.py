"""Pictures and grids. The last row is y = 0, and the first column x = 0."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from slidesq.model.configuration import Cell, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn

FULL = frozenset(("#", "X", "x", "1", "█", "■", "1.0"))
SIGNS = FULL | {".", " ", "0", "·", "□", "_", "", "0.0"}

_MOST_CHARACTERS = 10**8


def from_lines(lines: list[tuple[int, str]]) -> Configuration:
    """One character a cell."""
    return Configuration(_cells(lines, "column"))


def from_fields(rows: list[tuple[int, list[str]]]) -> Configuration:
    """One field a cell, as a spreadsheet saves it."""
    return Configuration(_cells(rows, "field"))


def from_spaced(lines: list[tuple[int, str]]) -> Configuration:
    """Cells separated by spaces. Where every other character is one, a wider gap is an empty cell."""
    indent = min(len(line) - len(line.lstrip()) for _, line in lines if line)
    if all(not line[indent + 1 :: 2].strip() for _, line in lines):
        rows = [(number, list(line[indent::2])) for number, line in lines]
        if not any(all(sign == " " for sign in column) for column in _inner_columns(rows)):
            return from_fields(rows)
    return from_fields([(number, line.split()) for number, line in lines])


def _inner_columns(rows: list[tuple[int, list[str]]]) -> Iterable[list[str]]:
    columns = defaultdict(list)
    for _, signs in rows:
        for x, sign in enumerate(signs):
            columns[x].append(sign)
    return columns.values()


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
