"""Convert between text and tables of keys (see model/cells.py), fast enough for 10^8 moves."""

from collections.abc import Iterator

from librt.strings import BytesWriter, write_i64_le
from mypy_extensions import i64

from slidesq.model.cells import key_at, key_of, x_of, y_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def json_list(table: bytes, row: bytes) -> Iterator[bytes]:
    yield b"["
    yield from rows(table, row, b",")
    yield b"]"


def rows(table: bytes, row: bytes, between: bytes = b"") -> Iterator[bytes]:
    """Yield a table as text, in pieces. `row` is a template in which each % is a coordinate."""
    count = len(table) // (4 * row.count(b"%"))
    for start in range(0, count, 1 << 16):
        report("writing", start, count)
        checkpoint()
        yield _some_rows(table, start, min(count, start + (1 << 16)), row.split(b"%"), between)


def _some_rows(table: bytes, start: i64, stop: i64, template: list[bytes], between: bytes) -> bytes:
    text = BytesWriter()
    keys = i64(len(template)) // 2
    for row in range(start, stop):
        if row > 0:
            text.write(between)
        for column in range(keys):
            key = key_at(table, row * keys + column)
            text.write(template[2 * column])
            _write_number(text, x_of(key))
            text.write(template[2 * column + 1])
            _write_number(text, y_of(key))
        text.write(template[2 * keys])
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
