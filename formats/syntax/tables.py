"""Convert between text and tables of keys (see model/cells.py), fast enough for 10^8 moves."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, final

from librt.strings import BytesWriter, write_i64_le
from mypy_extensions import i64

from slidesq.model.cells import coordinates, cube_key, key_at, key_count, key_of, x_of, y_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.lattice import lattice_of
from slidesq.model.limits import MAX_CUBE_COORDINATE, MAX_MOVES, MAX_SQUARES, too_many
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.model.validation import coordinate


@final
class Layers:
    """What the cells of a file have shown so far about their z.

    A reader cannot know that a file is flat before its last cell, and squares may have larger
    coordinates than cubes. So `key` returns keys of squares until a second z appears, and keys of cubes
    from then on. `finished` then turns the earlier keys into keys of cubes too.
    """

    def __init__(self) -> None:
        self.is_flat = True
        self._is_empty = True
        self._first_z: i64 = 0
        self._too_far: tuple[int, ...] = ()  # the first cell that is past the limit for cubes

    @property
    def plane(self) -> int | None:
        """The z that all cells share, or None."""
        return int(self._first_z) if self.is_flat and not self._is_empty else None

    def key(self, x: i64, y: i64, z: i64) -> i64:
        if self._is_empty:
            self._is_empty, self._first_z = False, z
        if z != self._first_z:
            self.is_flat = False
        if not self._too_far and not (fits_a_cube(x) and fits_a_cube(y) and fits_a_cube(z)):
            self._too_far = int(x), int(y), int(z)
        if self.is_flat:
            return key_of(x, y)
        if self._too_far:
            raise too_far(self._too_far)
        return cube_key(x, y, z)

    def keys(self, rows: Iterable[Sequence[Any]], noun: str) -> bytes:
        """Return the results of `key` for rows x, y, z. If `noun` is "move", a row has two cells."""
        table, limit = BytesWriter(), MAX_MOVES if noun == "move" else MAX_SQUARES
        for number, row in enumerate(rows, 1):
            if number > limit:
                raise too_many(noun + "s")
            try:
                for at in range(0, len(row), 3):
                    x, y, z = coordinate(row[at]), coordinate(row[at + 1]), coordinate(row[at + 2])
                    write_i64_le(table, self.key(x, y, z))
            except InputError as error:
                raise InputError(f"{noun} {number}: {error}") from None
        return table.getvalue()

    def finished(self, table: bytes) -> bytes:
        """Return a table of results of `key` as squares if the file is flat, and else as cubes."""
        if self.is_flat:
            return table
        result = BytesWriter()
        for index in range(key_count(table)):
            key = key_at(table, index)
            write_i64_le(result, key if key < 0 else cube_key(x_of(key), y_of(key), self._first_z))
        return result.getvalue()

    def document(self, table: bytes) -> Document:
        """Return the document whose source is a table of results of `key`."""
        source = Configuration.from_file(self.finished(table), plane=self.plane)
        return Document(source, plane=self.plane)


def fits_a_cube(value: i64) -> bool:
    return -MAX_CUBE_COORDINATE <= value <= MAX_CUBE_COORDINATE


def too_far(cell: tuple[int, ...]) -> InputError:
    return InputError(
        f"a coordinate of {cell} is too large: the limit for cubes is ±{MAX_CUBE_COORDINATE:,}"
    )


def template(table: bytes, cells: int = 1, between: bytes = b",") -> bytes:
    """Return a template for `rows`, with a % for each coordinate of this many of the table's cells."""
    return between.join([b"%"] * (cells * lattice_of(table).dimension))


def json_list(table: bytes, row: bytes) -> Iterator[bytes]:
    yield b"["
    yield from rows(table, row, b",")
    yield b"]"


def rows(table: bytes, row: bytes, between: bytes = b"") -> Iterator[bytes]:
    """Yield a table as text, in pieces. `row` is a template in which each % is a coordinate."""
    keys = row.count(b"%") // lattice_of(table).dimension
    count = len(table) // (8 * keys)
    for start in range(0, count, 1 << 16):
        report("writing", start, count)
        checkpoint()
        yield _some_rows(
            table, start, min(count, start + (1 << 16)), keys, row.split(b"%"), between
        )


def _some_rows(
    table: bytes, start: i64, stop: i64, keys: i64, parts: list[bytes], between: bytes
) -> bytes:
    text = BytesWriter()
    for row in range(start, stop):
        if row > 0:
            text.write(between)
        part: i64 = 0
        for column in range(keys):
            key = key_at(table, row * keys + column)
            x, y, z = coordinates(key)
            text.write(parts[part])
            _write_number(text, x)
            text.write(parts[part + 1])
            _write_number(text, y)
            part += 2
            if key < 0:
                text.write(parts[part])
                _write_number(text, z)
                part += 1
        text.write(parts[part])
    return text.getvalue()


def _write_number(text: BytesWriter, number: i64) -> None:
    if number < 0:
        text.append(0x2D)
        number = -number
    if number >= 10:
        _write_number(text, number // 10)
    text.append(0x30 + number % 10)


def cells_with(lines: bytes, wanted: i64, top: i64) -> bytes:
    """Return the keys of the cells whose character is `wanted`. The first line has y = `top`."""
    table = BytesWriter()
    x: i64 = 0
    for at in range(i64(len(lines))):
        sign = i64(lines[at])
        if sign == wanted:
            write_i64_le(table, key_of(x, top))
        x += 1
        if sign == 0x0A:
            x, top = 0, top - 1
    return table.getvalue()


def count_numbered(lines: bytes) -> i64:
    """Count the lines in which a digit comes before any letter or comment character."""
    count: i64 = 0
    at, length = i64(0), i64(len(lines))
    while at < length:
        sign = i64(lines[at])
        at += 1
        if sign >= 0x2F or sign == 0x23 or sign == 0x25:  # "/" and above, "#" or "%"
            if 0x30 <= sign <= 0x39:
                count += 1
            while at < length and i64(lines[at]) != 0x0A:
                at += 1
    return count
