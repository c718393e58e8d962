"""Text that is not JSON: find where it starts, its separator, and whether it is a picture or a list.

Whatever could be read in two ways is refused, unless the caller has named the reading.
"""

import csv
import re

from slidesq.formats import lists, picture
from slidesq.formats.numbers import NUMBER
from slidesq.formats.preamble import Line, is_blank, is_comment, split_off_preamble
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.moves import Moves

READINGS = ("picture", "grid", "cells")

Row = tuple[int, list[str]]  # the number of a line, and its fields

_LOOKALIKES = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2212": "-", "\x1a": None, "\ufeff": None}
)


def parse(text: str, reading: str | None) -> Document | Moves:
    lines = list(enumerate(map(str.rstrip, text.translate(_LOOKALIKES).split("\n")), 1))
    preamble, body = split_off_preamble(lines)
    data = [(number, line) for number, line in body if not is_comment(line)]
    sample = "".join(line for _, line in data[:1000])
    separator = next((sign for sign in "\t;|," if sign in sample), None)
    if separator is None and _is_a_plain_picture(data, reading):
        return _picture(Document(picture.from_lines(body)), preamble, body)
    rows = [(number, _fields(number, line, separator)) for number, line in data]
    filled = [row for row in rows if any(row[1])]
    if not filled:
        raise InputError(f"line {body[0][0]}: there are separators, and nothing between them")
    if len(data) < len(body):
        comment = next(number for number, line in body if is_comment(line))
        warn(f"line {comment} is read as a comment, and what follows it as more of the same")
    if not _is_a_list(filled, reading):
        shape = picture.from_fields(rows) if separator else picture.from_spaced(data)
        return _picture(Document(shape), preamble, body)
    if not lists.columns_of(filled[0][1]):
        _refuse_unknown_header(preamble, len(filled[0][1]), separator)
    return lists.parse(filled, separator == ",")


def _picture(document: Document, preamble: list[Line], body: list[Line]) -> Document:
    """A comment that touches a picture, and starts as a row does, might be one."""
    for number, line in preamble[-1:]:
        if number + 1 == body[0][0] and line.lstrip().startswith("#") and is_comment(line):
            warn(f"line {number} is read as a comment, and the picture starts on the next")
    return document


def _refuse_unknown_header(preamble: list[Line], width: int, separator: str | None) -> None:
    for number, line in preamble[-1:]:
        is_as_wide = separator and width == sum(map(bool, _fields(number, line, separator)))
        if (is_as_wide and not is_comment(line)) or re.search(r"(?i)\by\W+x\b", line):
            raise InputError(
                f"line {number}: a header must name the columns x and y, not {line[:40]!r}"
            )


def _is_a_list(rows: list[Row], reading: str | None) -> bool:
    if lists.columns_of(rows[0][1]):
        return True
    if reading is not None:
        return reading == "cells"
    numbers = [
        field for _, row in rows for field in row if NUMBER.fullmatch(field.replace(",", "."))
    ]
    if any(picture.sign_of(field) not in ("0", "1") for field in numbers):
        return True
    if len(numbers) == 2 * len(rows) and all(len(row) == 2 for _, row in rows):
        raise InputError(
            f"line {rows[0][0]}: two columns of 0 and 1 can be read in two ways; add a header 'x,y', "
            "or choose with --text-as cells or --text-as grid"
        )
    return False


def _is_a_plain_picture(lines: list[Line], reading: str | None) -> bool:
    """Spaces are empty cells in a plain picture, and separators in a grid or a list."""
    rows = [line.split() for _, line in lines if not is_blank(line)]
    words = {word for row in rows for word in row}
    if all(len(row) == 1 for row in rows):
        return True
    if all(len(word) == 1 and word in picture.FULL and word != "1" for word in words):
        if reading not in ("picture", "grid"):
            raise InputError(
                f"line {lines[0][0]}: if spaces are empty cells, the configuration is disconnected; "
                "if they separate the cells, say so with --text-as grid"
            )
        return reading == "picture"
    if lists.columns_of(rows[0]) or all(NUMBER.fullmatch(word.strip("()[]")) for word in rows[0]):
        return reading == "picture"
    return any(len(word) > 1 for word in words)


def _fields(number: int, line: str, separator: str | None) -> list[str]:
    line = re.sub(r"^\s*[(\[](.*)[)\]],?$", r"\1", line)
    if separator is None:
        return line.split()
    try:
        row = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    fields = [field.strip() for field in row]
    while fields and not fields[-1]:
        fields.pop()
    return fields
