"""Tables of keys as text, fast enough for 10^8 moves."""

from librt.strings import BytesWriter
from mypy_extensions import i64

from slidesq.model.cells import key_at, x_of, y_of


def rows_as_text(
    table: bytes, start: i64, stop: i64, template: list[bytes], between: bytes
) -> bytes:
    """Rows start to stop of a table. The pieces of `template` stand around a row's coordinates.

    `between` goes before every row but the table's first.
    """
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
