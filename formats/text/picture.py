"""Read pictures and grids, and write pictures. The last row is y = 0, and the first column is x = 0.

A picture has one character per cell. A grid has one field per cell. A *sign* is such a character or
field.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from math import gcd

from slidesq.formats.streams.content import Content, Line, as_text
from slidesq.formats.syntax.lines import Layout, converted, is_blank, is_comment
from slidesq.formats.syntax.numbers import NUMBER
from slidesq.formats.syntax.tables import cells_with
from slidesq.model.cells import shifted_table
from slidesq.model.configuration import Cells, Configuration, DisconnectedError
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_COORDINATE, MAX_SQUARES, too_many

FIXED = "@"
FULL = frozenset(("#", "X", "x", "1", "█", "■", FIXED))
SIGNS = FULL | {".", " ", "0", "·", "□", "_", ""}
MAX_CELLS = 10**8  # the limit for a picture that is written
CREDIT = 2 * MAX_CELLS  # the bytes that such a picture may unpack to, including line ends
_PLAIN = {sign: "#" if sign in FULL else "." for sign in SIGNS} | {FIXED: FIXED}
_TO_PLAIN = str.maketrans({sign: plain for sign, plain in _PLAIN.items() if sign})


def sign_of(field: str) -> str:
    """Return "0" or "1" for a field such as 1.0 or False. Return any other field unchanged."""
    if len(field) > 1 and not field.isdigit():
        number = field.replace(",", ".")
        if NUMBER.fullmatch(number) and float(number) in (0, 1):
            return str(int(float(number)))
        return {"true": "1", "false": "0"}.get(field.lower(), field)
    return field


def from_plain(batches: Iterable[bytes]) -> Document:
    """Read batches of lines that have only #, @ and dots. Empty lines at the end are not rows."""
    tables: dict[int, list[bytes]] = {sign: [] for sign in b"#@"}
    squares, rows, last = 0, 0, 0
    for batch in batches:
        for sign in filter(batch.__contains__, tables):
            squares += batch.count(sign)
            if squares > MAX_SQUARES:
                raise too_many("squares")
            tables[sign].append(cells_with(batch, sign, -rows))
        rows += batch.count(b"\n")
        if (end := max(map(batch.rfind, b"#@."))) >= 0:
            last = rows - batch.count(b"\n", end)
        if rows > MAX_COORDINATE:
            raise InputError(f"more than {MAX_COORDINATE:,} rows, which is the limit")
    fixed = _raised(tables[ord(FIXED)], last)
    source = Configuration.from_file(_raised(tables[ord("#")], last) + fixed, fixed=fixed)
    return Document(source, fixed=Cells.from_table(fixed))


def _raised(tables: list[bytes], rows: int) -> bytes:
    """Return one table with the cells of all `tables`, each moved north by `rows`.

    The list `tables` is emptied along the way, to save memory.
    """
    tables.reverse()
    return b"".join([shifted_table(tables.pop(), 0, rows) for _ in range(len(tables))])


def from_bits(rows: Iterable[Sequence[int]]) -> Document:
    return from_plain(bytes(b".#"[bit] for bit in row) + b"\n" for row in rows)


def from_lines(content: Content, start: int) -> Document:
    """Read a picture with one character per cell, from line `start` on."""
    return _read(content, start, None)


def from_string(picture: str, origin: Cell) -> Document:
    from textwrap import dedent

    if not isinstance(picture, str):
        raise InputError(f"a picture is a string, not {type(picture).__name__}")
    drawn = from_lines(Content(dedent(picture).encode(errors="replace")), 1)
    source = drawn.source.translated(*origin)
    return Document(
        source, fixed=Cells.from_table(shifted_table(drawn.fixed_table, *map(int, origin)))
    )


def as_string(shape: Configuration) -> str:
    return b"".join(pieces(Document(shape.placed_at(0, 0)))).decode().rstrip()


def from_fields(content: Content, layout: Layout) -> Document:
    """Read a grid with one field per cell, as a spreadsheet saves it."""
    return _read(content, layout.start, layout.fields)


def from_spaced(content: Content, layout: Layout, sample: list[Line]) -> Document:
    """Read a grid separated by spaces. If its columns are evenly spaced, a wider gap is an empty cell."""
    lines = [line for _, line in sample if not is_comment(line)]
    starts = {word.start() for line in lines for word in re.finditer(r"\S+", line)}
    indent, widths = min(starts), set[int]()
    pitch = gcd(*(start - indent for start in starts))

    def cells(number: int, line: str) -> list[str]:
        words = {word.start(): word[0] for word in re.finditer(r"\S+", line)}
        if pitch > 1 and all(at >= indent and (at - indent) % pitch == 0 for at in words):
            return [words.get(at, "") for at in range(indent, max(words) + 1, pitch)]
        widths.add(len(words))
        if pitch > 1 or len(widths) > 1:
            raise InputError(
                f"line {number}: the rows must line up in columns, or have the same number of cells"
            )
        return layout.fields(number, line)

    return _read(content, layout.start, cells)


def _read(
    content: Content, start: int, fields_of: Callable[[int, str], list[str]] | None
) -> Document:
    """Read a grid whose lines `fields_of` splits into cells, or a picture if `fields_of` is None."""
    fulls: dict[str, int] = {}  # each sign for a square, with the first line that has it
    known_sign = cache(sign_of)
    content.extra = CREDIT // 3 if fields_of else CREDIT

    def plain(number: int, line: str) -> bytes:
        if is_blank(line):
            return b"\n"
        signs = list(map(known_sign, fields_of(number, line))) if fields_of else line
        if not (used := set(signs)) <= SIGNS:
            raise _unknown_sign(number, signs)
        for sign in used & FULL - {FIXED}:
            fulls.setdefault(sign.upper(), number)
        if isinstance(signs, str):
            return signs.translate(_TO_PLAIN).encode() + b"\n"
        return "".join(map(_PLAIN.__getitem__, signs)).encode() + b"\n"

    def batches() -> Iterator[bytes]:
        for number, batch in content.batches(start):
            if fields_of or batch.translate(None, b"#@.\n"):
                batch = converted(content, number, batch, plain)
            elif b"#" in batch:
                fulls.setdefault("#", number + batch.count(b"\n", 0, batch.find(b"#")))
            content.earn(sum(batch.count(sign) for sign in b"#@" if sign in batch))
            yield batch

    try:
        document = from_plain(batches())
    except DisconnectedError as error:
        if number := _first_gap(content, start):
            error.args = (f"{error}; line {number} is blank, and is read as a row of empty cells",)
        raise
    if len(fulls) > 1:
        (one, first), (other, second) = sorted(fulls.items(), key=lambda item: item[::-1])[:2]
        warn(f"{one!r} on line {first} and {other!r} on line {second} are both read as squares")
    return document


def _first_gap(content: Content, start: int) -> int | None:
    """Return the number of the first blank line between two rows, if it is near the start of the file."""
    rows = [not is_blank(line) for line in as_text(content.head).split("\n")[start - 1 :]]
    gaps = (at for at in range(1, len(rows)) if rows[at - 1] and not rows[at])
    return next((start + at for at in gaps if any(rows[at:])), None)


def _unknown_sign(number: int, signs: str | list[str]) -> InputError:
    x, sign = next((x, sign) for x, sign in enumerate(signs, 1) if sign not in SIGNS)
    return InputError(
        f"line {number}, {'column' if isinstance(signs, str) else 'field'} {x}: {sign[:20]!r} is "
        "neither full (#, X, 1; @ if fixed) nor empty (., 0, space)"
        + ("; save the file as UTF-8" if "\ufffd" in sign else "")
    )


def pieces(document: Document) -> Iterator[bytes]:
    shape = document.source
    if min(shape.box.x, shape.box.y) < 0:
        shape = shape.placed_at(max(shape.box.x, 0), max(shape.box.y, 0))
        warn(
            f"a picture has no negative coordinates: the shape is shifted to start at {shape.box[:2]}"
        )
    width, height = shape.box.x + shape.box.width, shape.box.y + shape.box.height
    if width * height > MAX_CELLS:
        raise InputError(
            f"a picture of {width:,} x {height:,} cells is over the limit of {MAX_CELLS:,}"
        )
    columns = defaultdict(list)
    dx, dy = shape.box.x - document.source.box.x, shape.box.y - document.source.box.y
    for cells, sign in ((document.source, ord("#")), (document.fixed or (), ord(FIXED))):
        for x, y in cells:
            columns[y + dy].append((x + dx, sign))
    for y in reversed(range(height)):
        row = bytearray(b"." * width + b"\n")
        for x, sign in columns.get(y, ()):
            row[x] = sign
        yield bytes(row)
