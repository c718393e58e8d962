"""Read pictures and grids, and write pictures. The last row is y = 0, and the first column is x = 0.

A picture has one character per cell. A grid has one field per cell. A *sign* is such a character or
field. A picture of cubes has *layers*: each is a line such as `z = 0`, and then a flat picture.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import product
from math import gcd, prod

from slidesq.formats.streams.content import Content, Line, as_text
from slidesq.formats.syntax.lines import Layout, converted, is_blank, is_comment
from slidesq.formats.syntax.numbers import NUMBER, whole_number
from slidesq.formats.syntax.tables import cells_with
from slidesq.model.box import spans
from slidesq.model.cells import shifted_table
from slidesq.model.configuration import Cells, Configuration, DisconnectedError
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import CUBES, Cell
from slidesq.model.limits import MAX_COORDINATE, MAX_SQUARES, too_many
from slidesq.model.validation import as_cubes, coordinate

FIXED = "@"
FULL = frozenset(("#", "X", "x", "1", "█", "■", FIXED))
SIGNS = FULL | {".", " ", "0", "·", "□", "_", ""}
MAX_CELLS = 10**8  # the limit for a picture that is written
CREDIT = 2 * MAX_CELLS  # the bytes that such a picture may unpack to, including line ends
LAYER_LINE = re.compile(r"\s*+[zZ]\s*+=\s*+(\S*?):?")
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


class _Layer:
    """A flat picture that is being read, in batches of lines that have only #, @ and dots.

    `height` is the number of its rows. Empty lines at the end are not rows.
    """

    def __init__(self) -> None:
        self.height = 0
        self._lines = 0
        self._tables: dict[int, list[bytes]] = {ord("#"): [], ord(FIXED): []}

    def add(self, batch: bytes) -> None:
        for sign in filter(batch.__contains__, self._tables):
            self._tables[sign].append(cells_with(batch, sign, -self._lines))
        self._lines += batch.count(b"\n")
        if (end := max(map(batch.rfind, b"#@."))) >= 0:
            self.height = self._lines - batch.count(b"\n", end) + 1
        if self._lines > MAX_COORDINATE:
            raise InputError(f"more than {MAX_COORDINATE:,} rows, which is the limit")

    def take(self, sign: str) -> bytes:
        """Return the keys of the squares that have this sign, and forget them to save memory."""
        tables = self._tables[ord(sign)]
        tables.reverse()
        return b"".join(
            [shifted_table(tables.pop(), 0, self.height - 1) for _ in range(len(tables))]
        )


def _within_limit(batches: Iterable[bytes], noun: str) -> Iterator[bytes]:
    count = 0
    for batch in batches:
        count += sum(map(batch.count, filter(batch.__contains__, b"#@")))
        if count > MAX_SQUARES:
            raise too_many(noun)
        yield batch


def _document(free: bytes, fixed: bytes) -> Document:
    source = Configuration.from_file(free + fixed, fixed=fixed)
    return Document(source, fixed=Cells.from_table(fixed))


def from_plain(batches: Iterable[bytes]) -> Document:
    """Read batches of lines that have only #, @ and dots."""
    layer = _Layer()
    for batch in _within_limit(batches, "squares"):
        layer.add(batch)
    return _document(layer.take("#"), layer.take(FIXED))


def _layers(batches: Iterable[bytes], number: int) -> Iterator[tuple[int, int, _Layer]]:
    """Yield each layer with the number of its first line and its z. The batches start on line `number`.

    The batches are as for `from_plain`, but a line such as z0 starts each layer.
    """
    current = None
    for batch in batches:
        for at, part in enumerate(batch.split(b"z")):
            rows = part
            if at > 0:
                if current:
                    yield current
                z, _, rows = part.partition(b"\n")
                current = number, int(z), _Layer()
            if current:
                current[2].add(rows.lstrip(b"\n") if current[2].height == 0 else rows)
            number += part.count(b"\n")
    if current:
        yield current


def _stacked(batches: Iterable[bytes], start: int) -> Document:
    free, fixed = bytearray(), bytearray()
    lines: dict[int, int] = {}  # the line on which each z is given
    heights: dict[int, int] = {}  # each number of rows, with the first z that has it
    for number, z, layer in _layers(_within_limit(batches, "cubes"), start):
        with located(f"line {number}"):
            if lines.setdefault(z, number) != number:
                raise InputError(f"the layer z = {z} was already given on line {lines[z]}")
            free += as_cubes(layer.take("#"), z)
            fixed += as_cubes(layer.take(FIXED), z)
        if layer.height:
            heights.setdefault(layer.height, z)
    if len(heights) > 1:
        one, other, *_ = heights.values()
        warn(
            f"line {lines[other]}: the layers z = {one} and z = {other} differ in their number of "
            "rows; the last row of each layer is read as y = 0"
        )
    return _document(bytes(free), bytes(fixed))


def from_bits(rows: Iterable[Sequence[int]]) -> Document:
    return from_plain(bytes(b".#"[bit] for bit in row) + b"\n" for row in rows)


def from_lines(content: Content, start: int) -> Document:
    """Read a picture with one character per cell, from line `start` on."""
    return _read(content, start, None)


def from_layers(content: Content, start: int) -> Document:
    """Read a picture of cubes. Line `start` is the line `z = …` of its first layer."""
    return _read(content, start, None, has_layers=True)


def from_string(picture: str, origin: Cell) -> Document:
    from textwrap import dedent

    if not isinstance(picture, str):
        raise InputError(f"a picture is a string, not {type(picture).__name__}")
    content = Content(dedent(picture).encode(errors="replace"))
    start, first = next((line for line in content.lines() if line[1].strip()), (1, ""))
    is_layered = LAYER_LINE.fullmatch(first.rstrip())
    drawn = from_layers(content, start) if is_layered else from_lines(content, 1)
    source = drawn.source.translated(*origin)
    offset = map(int, (*origin, 0)[: source.dimension])
    return Document(source, fixed=Cells.from_table(shifted_table(drawn.fixed_table, *offset)))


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
    content: Content,
    start: int,
    fields_of: Callable[[int, str], list[str]] | None,
    has_layers: bool = False,
) -> Document:
    """Read a grid whose lines `fields_of` splits into cells, or a picture if `fields_of` is None."""
    fulls: dict[str, int] = {}  # each sign for a square, with the first line that has it
    known_sign = cache(sign_of)
    content.extra = CREDIT // 3 if fields_of else CREDIT

    def plain(number: int, line: str) -> bytes:
        if is_blank(line):
            return b"\n"
        if "=" in line and (layer := LAYER_LINE.fullmatch(line)):
            with located(f"line {number}"):
                if not has_layers:
                    raise InputError("the first layer also needs a line such as z = 0 above it")
                return b"z%d\n" % coordinate(whole_number(layer[1]), CUBES)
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
        document = _stacked(batches(), start) if has_layers else from_plain(batches())
    except DisconnectedError as error:
        if not has_layers and (number := _first_gap(content, start)):
            error.args = (f"{error}; line {number} is blank, and is read as a row of empty cells",)
        elif has_layers and re.search(rb"[#@1Xx] +[#@1Xx]", content.head):
            error.args = (f"{error}; in a layer, a space is read as an empty cell",)
        raise
    if len(fulls) > 1:
        (one, first), (other, second) = sorted(fulls.items(), key=lambda item: item[::-1])[:2]
        noun = document.source.lattice.noun
        warn(f"{one!r} on line {first} and {other!r} on line {second} are both read as {noun}s")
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
    """Yield the rows of the picture. For cubes, yield the layers from the lowest z up."""
    xs, ys, *zs = spans(document.source.box)
    dx, dy = max(-xs.start, 0), max(-ys.start, 0)
    if dx or dy:
        origin = (xs.start + dx, ys.start + dy, *document.source.box.origin[2:])
        warn(f"a picture has no negative x or y: the shape is shifted to start at {origin}")
    width, height = xs.stop + dx, ys.stop + dy
    if prod(sides := (width, height, *map(len, zs))) > MAX_CELLS:
        size = " x ".join(f"{side:,}" for side in sides)
        raise InputError(f"a picture of {size} cells is over the limit of {MAX_CELLS:,}")
    columns = defaultdict(list)
    for cells, sign in ((document.source, ord("#")), (document.fixed or (), ord(FIXED))):
        for cell in cells:
            columns[cell[1:]].append((cell[0] + dx, sign))
    for at, layer in enumerate(product(*zs)):
        if layer:
            yield b"\n" * (at > 0) + b"z = %d\n" % layer[0]
        for y in reversed(range(-dy, ys.stop)):
            row = bytearray(b"." * width + b"\n")
            for x, sign in columns.get((y, *layer), ()):
                row[x] = sign
            yield bytes(row)
