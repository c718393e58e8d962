"""Decide whether rows of text are a picture, a grid or a list, and find their separator and header.

The first lines decide, and all later lines must fit. If the text can be read in two ways, it is either
read in one way with a warning, or refused. The caller can choose with `reading`, which is the value of
--text-as.
"""

import re
from collections.abc import Container
from dataclasses import replace

from slidesq.formats.streams.content import Content, Line
from slidesq.formats.syntax.lines import SEPARATORS, Layout, Row, is_blank, is_comment
from slidesq.formats.syntax.numbers import NUMBER
from slidesq.formats.text import lists, picture
from slidesq.formats.text.ambiguity import (
    AS_CELLS,
    AS_GRID,
    Interpretation,
    as_list,
    note_two_ways,
    one_of_two,
    succeeds,
    with_hint,
)
from slidesq.formats.text.preamble import Head, head_of
from slidesq.model.configuration import Configuration, DisconnectedError
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.moves import Moves

_AS_HEADER = "headed", "pandas' column numbers"


def parse(content: Content, reading: str | None, listed: Container[int]) -> Document | Moves:
    """Read rows of text. Rows of 0 and 1 with a width in `listed` are a list, if they can be one."""
    if content.head.strip() and not content.head.translate(None, b"#@.\r\n"):
        content.extra = picture.CREDIT  # even the first line may need this credit
    head = head_of(content, reading)
    if picture.LAYER_LINE.fullmatch(head.body[0][1]):
        return picture.from_layers(content, head.body[0][0])
    data = [line for line in head.body if not is_comment(line[1]) and not is_blank(line[1])]
    sample = "".join(line for _, line in head.body[:1000] if not is_comment(line))
    separator = next((sign for sign in SEPARATORS if sign in sample), None)
    layout = Layout(data[0][0], separator)
    if separator is None and _is_a_plain_picture(data, reading):
        return _below_comment(head, _plain_picture(content, data, reading))
    rows = [(number, layout.fields(number, line)) for number, line in data]
    rows = [row for row in rows if row[1]]
    if not rows:
        raise InputError(f"line {layout.start}: the rows have separators, but no values")
    # When pandas prints a frame, the header starts with a space, and the rows are numbered 0, 1, ….
    is_printed = separator is None and data[0][1].startswith(" ")
    is_printed = is_printed and all(row[0] == str(at) for at, (_, row) in enumerate(rows[1:6]))
    if lists.columns_of(rows[0][1]):
        is_indexed = is_printed and _has_index(rows, len(rows[0][1]))
        layout = Layout(rows[0][0] + 1, separator, is_indexed)
        return lists.with_header(content, layout, rows[0])
    if unlabelled := _without_numbers(layout, rows, is_printed, reading):
        layout, reading = unlabelled, "headed" if reading is None else reading
        rows = [(number, fields[layout.is_indexed :]) for number, fields in rows[1:]]
    width = len(rows[0][1])
    expected = "moves" if width == 6 and 6 in listed else None
    if not _is_a_list(rows, reading or expected):
        other = _as_list(head, rows, reading)
        if other is None or width not in listed:
            return _below_comment(head, _grid(content, layout, head, other))
        if succeeds(lambda: _grid(content, layout, head, None)):
            note_two_ways("the text", AS_CELLS, AS_GRID)
    _refuse_unknown_header(head.above, width, layout)
    if reading != "cells" and not unlabelled and rows[0][1] == ["0", "1"] and len(rows) > 1:
        return _cells_or_header(content, layout, rows[0])
    return lists.without_header(content, layout, rows[0])


def _is_a_plain_picture(lines: list[Line], reading: str | None) -> bool:
    """Return whether each character is a cell, so that spaces are empty cells and not separators."""
    rows = [line.split() for _, line in lines]
    words = {word for row in rows for word in row}
    if all(len(row) == 1 for row in rows):
        return True
    if _are_single_signs(words):
        return reading != "grid"
    if len(rows) > 1 and set("".join(words)) == {"1"} and words != {"1"}:
        return reading not in (
            "cells",
            "moves",
        )  # numbers such as 1 and 111 alone suggest a picture
    if lists.columns_of(rows[0]) or all(map(_is_value, rows[0])):
        return reading == "picture"
    return any(len(word) > 1 for word in words)


def _are_single_signs(words: set[str]) -> bool:
    return words <= picture.FULL - {"1"}


def _is_value(word: str) -> bool:
    return bool(NUMBER.fullmatch(word.strip("()[]"))) or word.lower() in ("true", "false")


def _plain_picture(content: Content, lines: list[Line], reading: str | None) -> Document:
    """Read a picture with one character per cell. Its first line may be the count of its squares."""
    (start, first), others = lines[0], [line for _, line in lines[1:]]
    is_count = first.strip() == str(sum(line.count("1") for line in others)) and (
        len(first.strip()) > 1 or len(set(map(len, others))) == 1 < len(others[0])
    )
    if is_count and (reading == "headed" or first.strip("01 ")):
        if reading != "headed":
            warn(f"line {start} is read as a title")
        return picture.from_lines(content, lines[1][0])
    if is_count and reading is None:
        note_two_ways(f"line {start}", ("picture", "squares"), ("headed", "the count of squares"))
    try:
        return picture.from_lines(content, start)
    except DisconnectedError as error:
        rows = [line.split() for _, line in lines]
        words = {word for row in rows for word in row}
        if reading is None and _are_single_signs(words) and max(map(len, rows)) > 1:
            raise with_hint(error, ("grid", "cells with spaces between them")) from None
        raise


def _below_comment(head: Head, document: Document) -> Document:
    """Return the document. Warn if a # comment directly above the picture might be its top row."""
    number, line = head.above or (0, "")
    if number + 1 == head.body[0][0] and line.lstrip().startswith("#") and is_comment(line):
        warn(f"line {number} is read as a comment, and the picture starts on the next line")
    return document


def _has_index(rows: list[Row], width: int) -> bool:
    """Return whether the rows below a header of `width` names start with distinct row numbers."""
    firsts = [fields[0] for _, fields in rows[1:]]
    is_wider = len(rows) > 1 and len(rows[1][1]) == width + 1
    return is_wider and firsts[0].isdigit() and len(set(firsts)) == len(firsts)


def _without_numbers(
    layout: Layout, rows: list[Row], is_printed: bool, reading: str | None
) -> Layout | None:
    """If the first row is pandas' default header 0, 1, …, return the layout of the rows below it."""
    number, first = rows[0]
    names = first[1:] if first[0] == "" else first
    if len(rows) < 2 or len(names) < 2 or names != list(map(str, range(len(names)))):
        return None
    below = replace(layout, start=rows[1][0])
    if (first[0] == "" or is_printed) and _has_index(rows, len(names)):
        if _are_bits(rows) and reading in ("grid", "picture"):
            return None
        if _are_bits(rows) and reading is None:
            note_two_ways(f"line {number}", _AS_HEADER, ("grid", "a row of a grid"))
        return replace(below, is_indexed=True)
    is_alike = any(NUMBER.fullmatch(field) for _, row in rows[1:] for field in row)
    may_be_data = len(names) == 2 and reading != "headed" and (is_alike or reading is not None)
    if first[0] == "" or reading == "cells" or may_be_data:
        return None
    if reading is None:
        other = ("grid", "a row of a grid") if len(names) == 2 else ("cells", "coordinates")
        note_two_ways(f"line {number}", _AS_HEADER, other)
    return below


def _are_bits(rows: list[Row]) -> bool:
    """Return whether every number in the rows is 0 or 1."""
    fields = {field for _, row in rows for field in row}
    numbers = (field for field in fields if NUMBER.fullmatch(field.replace(",", ".")))
    return all(picture.sign_of(field) in ("0", "1") for field in numbers)


def _is_a_list(rows: list[Row], reading: str | None) -> bool:
    """Return whether the rows are a list and not a grid. Refuse two ambiguous columns of 0 and 1."""
    if reading in ("picture", "grid", "cells"):
        return reading == "cells"
    if not _are_bits(rows):
        return True
    widths = {
        len(row) if all(NUMBER.fullmatch(field.replace(",", ".")) for field in row) else 0
        for _, row in rows
    }
    if widths == {2} and reading != "headed":
        also = "; if this row is pandas' header, use --text-as headed" * (rows[0][1] == ["0", "1"])
        raise InputError(
            f"line {rows[0][0]}: two columns of 0 and 1 can be read in two ways; add a header 'x,y', "
            f"or choose with --text-as cells or --text-as grid{also}"
        )
    return widths == {2} or (widths in ({4}, {6}) and reading == "moves")


def _as_list(head: Head, rows: list[Row], reading: str | None) -> Interpretation | None:
    """Return the interpretation of a grid as a list, if it has one and the user has not chosen."""
    if head.is_whole and reading in (None, "headed"):
        signs = [list(map(picture.sign_of, fields)) for _, fields in rows]
        are_numbers = all(NUMBER.match(field) for _, fields in rows for field in fields)
        if are_numbers and all(sign in ("0", "1") for row in signs for sign in row):
            return as_list([list(map(int, row)) for row in signs])
    return None


def _grid(content: Content, layout: Layout, head: Head, other: Interpretation | None) -> Document:
    def read() -> Document:
        if layout.separator or layout.is_indexed:
            return picture.from_fields(content, layout)
        sample = [line for line in head.body if line[0] >= layout.start]
        return picture.from_spaced(content, layout, sample)

    return one_of_two(read, "the text", AS_GRID, other)


def _refuse_unknown_header(above: Line | None, width: int, layout: Layout) -> None:
    """Raise InputError if the line above a list looks like a header that slidesq cannot use."""
    if above is not None:
        number, line = above
        names = line.split(layout.separator) if layout.separator else []
        is_as_wide = width == sum(not is_blank(name) for name in names) and not is_comment(line)
        if is_as_wide or re.search(r"(?i)\by\W+x\b", line):
            raise InputError(
                f"line {number}: a header must name the columns x and y for cells, or x1, y1, x2 and y2 "
                f"for moves (with z, or z1 and z2, for cubes), not {line[:40]!r}"
            )


def _cells_or_header(content: Content, layout: Layout, first: Row) -> Document:
    """Read a list whose first row is 0, 1 as cells. Say so if that row may be pandas' header."""
    table = lists.table_without_header(content, layout, first)
    may_be_header = succeeds(lambda: Configuration.from_table(table[8:]))
    try:
        shape = Configuration.from_table(table)
    except InputError as error:
        if may_be_header:
            raise with_hint(error, ("headed", "cells below pandas' header 0, 1")) from None
        raise
    if may_be_header:
        note_two_ways(f"line {first[0]}", ("cells", "the cell (0, 1)"), _AS_HEADER)
    return Document(shape)
