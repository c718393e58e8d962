"""Text that is not JSON: find the title, the separator, and whether a picture or a list follows.

Whatever could be read in two ways is refused, unless the caller has named the reading.
"""

import csv
import re

from slidesq.formats import lists, picture
from slidesq.formats.numbers import NUMBER
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.moves import Moves

READINGS = ("picture", "grid", "cells")

Row = tuple[int, list[str]]  # the number of a line, and its fields

_LOOKALIKES = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2212": "-", "\x1a": None, "\ufeff": None}
)


def parse(text: str, reading: str | None) -> Document | Moves:
    lines = [
        (number, line.rstrip())
        for number, line in enumerate(text.translate(_LOOKALIKES).split("\n"), 1)
    ]
    lines = [(n, line) for n, line in lines if not re.fullmatch(r'"?sep=."?', line)]
    while lines and _is_blank(lines[-1][1]):
        lines.pop()
    start = next((at for at, (_, line) in enumerate(lines) if _starts_the_body(line)), None)
    if start is None:
        raise InputError("line 1: this is neither JSON, a picture, a list of cells nor a scenario")
    titles, body = [(n, line) for n, line in lines[:start] if not _is_blank(line)], lines[start:]
    sample = "".join(line for _, line in body[:1000] if not _is_comment(line))
    separator = next((sign for sign in "\t;|," if sign in sample), None)
    number, first = body[0]
    if first.lstrip()[0] in "#%/" and _is_header(first):
        body[0] = number, (separator or " ").join(_names(first))
    content = _content(body, separator, reading, titles[-1:])
    if unmarked := [number for number, line in titles if not _is_comment(line)]:
        warn(f"line {unmarked[0]} is read as a title")
    return content


def _is_comment(line: str) -> bool:
    """A row of a picture may start with # as well, so a comment needs a word and no further #."""
    line = line.lstrip()
    if line.startswith(("//", "%")):
        return True
    rest = line.lstrip("#")
    is_set_off = rest.startswith(" ") or (
        len(rest) == len(line) - 1 and rest[:3].isalpha() and not _has_data(rest)
    )
    return rest != line and is_set_off and "#" not in rest and _has_word(rest)


def _has_word(line: str) -> bool:
    return any(word.strip("XxOo") for word in re.findall(r"[^\W\d_]{2,}", line))


def _has_data(line: str) -> bool:
    """A row with a word in one cell, such as a spreadsheet's error, is still a row."""
    fields = [field.strip(' "') for field in re.split("[,;\t|]", line)]
    return any(NUMBER.fullmatch(field) or field in picture.FULL for field in fields)


def _is_blank(line: str) -> bool:
    return not line.strip(' \t,;|"')


def _starts_the_body(line: str) -> bool:
    """A line with a word in it is a title, unless it is mostly picture: that is a mistyped row."""
    if _is_header(line):
        return True
    if _is_blank(line) or _is_comment(line):
        return False
    return (
        _has_data(line)
        or not _has_word(line)
        or 2 * sum(line.count(sign) for sign in "#█.·") > len(line.strip())
    )


def _names(line: str) -> list[str]:
    return re.split(r'[\s,;|"]+', line.strip(' \t,;|"#%/'))


def _is_header(line: str) -> bool:
    """Also one in a comment, as numpy writes it, if that holds nothing else."""
    names = _names(line)
    places = lists.columns_of(names)
    return bool(places) and (line.lstrip()[0] not in "#%/" or len(names) <= len(places) + 1)


def _content(
    body: list[tuple[int, str]],
    separator: str | None,
    reading: str | None,
    title: list[tuple[int, str]],
) -> Document | Moves:
    if separator is None and _is_a_plain_picture(body, reading):
        return Document(picture.from_lines(body))
    rows = [
        (number, _fields(number, line, separator)) for number, line in body if not _is_comment(line)
    ]
    filled = [fields for _, fields in rows if any(fields)]
    is_list = lists.columns_of(filled[0]) or any(
        NUMBER.fullmatch(field.replace(",", ".")) and field not in picture.SIGNS
        for row in filled
        for field in row
    )
    if not is_list and all(len(row) == 2 and all(map(NUMBER.fullmatch, row)) for row in filled):
        if reading is None:
            raise InputError(
                f"line {rows[0][0]}: two columns of 0 and 1 can be read in two ways; add a header 'x,y', "
                "or choose with --text-as cells or --text-as grid"
            )
        is_list = reading == "cells"
    if not is_list:
        return Document(picture.from_fields(rows) if separator else picture.from_spaced(body))
    if not lists.columns_of(filled[0]) and separator:
        for number, line in title:
            names = [field for field in _fields(number, line, separator) if field]
            if len(names) == len(filled[0]) > 1 and not _is_comment(line):
                raise InputError(
                    f"line {number}: a header must name the columns x and y, not {line[:40]!r}"
                )
    return lists.parse(
        [(number, fields) for number, fields in rows if any(fields)], separator == ","
    )


def _is_a_plain_picture(body: list[tuple[int, str]], reading: str | None) -> bool:
    """Spaces are empty cells in a plain picture, and separators in a grid or a list."""
    rows = [line.split() for _, line in body if line and not _is_comment(line)]
    words = {word for row in rows for word in row}
    if all(len(row) == 1 for row in rows):
        return True
    if all(len(word) == 1 and word in picture.FULL and word != "1" for word in words):
        if reading not in ("picture", "grid"):
            raise InputError(
                f"line {body[0][0]}: if spaces are empty cells, the configuration is disconnected; "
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
        fields = [
            field.strip()
            for field in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    while fields and not fields[-1]:
        fields.pop()
    return fields
