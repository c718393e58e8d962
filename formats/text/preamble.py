"""Find the titles and comments above a picture or a list.

A row with a mistake in it must not be taken for a title or a comment, because it would then be lost.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from slidesq.formats.streams.content import LINE_COST, Content, Line
from slidesq.formats.syntax.lines import (
    PADDING,
    SEPARATORS,
    has_word,
    is_blank,
    is_comment,
    is_separator_hint,
    tidy,
)
from slidesq.formats.syntax.numbers import NUMBER
from slidesq.formats.text import lists, picture
from slidesq.model.errors import InputError, warn

_SAMPLE = 1 << 16  # this many characters of the data decide its format
_TRUTHS = re.compile(r"(?i)(\W*+(true|false))++\W*")
_LABEL = re.compile(r"\s*+#*+\s*+[0-9]++([ ,x×]++[0-9]++){0,2}")


class Head(NamedTuple):
    """The start of a text file.

    `above` is the last non-blank line before the data. `body` holds the first lines of the data, and
    `is_whole` says whether these are all of its lines.
    """

    above: Line | None
    body: list[Line]
    is_whole: bool


def head_of(content: Content, reading: str | None) -> Head:
    """Skip titles and comments, and return the start of the data. A commented header is uncommented."""
    lines = _tidy_lines(content)
    above, title, first = _first_row(line for line in lines if not is_separator_hint(line[1]))
    body, size = [first], 0
    for line in lines:
        if not is_separator_hint(line[1]):
            body.append(line)
        size += len(line[1]) + 1
        if size > _SAMPLE:
            break
    while is_blank(body[-1][1]):
        body.pop()
    rest = [line for line in body[1:] if not is_blank(line[1]) and not is_comment(line[1])]
    if first[1].lstrip()[0] in "#%/" and _is_header(first[1]):
        separator = next((sign for sign in SEPARATORS for _, row in rest[:8] if sign in row), " ")
        body[0] = first[0], separator.join(_names(first[1]))
    elif rest and reading not in ("picture", "grid") and _is_label(first[1], rest):
        also = "; --text-as picture reads it as squares" * (set(first[1]) <= picture.SIGNS)
        warn(f"line {first[0]} is read as a title{also}")
        above, body = None, body[body.index(rest[0]) :]
    if title:
        warn(f"line {title} is read as a title")
    return Head(above, body, size <= _SAMPLE)


def _tidy_lines(content: Content) -> Iterator[Line]:
    for number, line in content.lines(shortens_pictures=True):
        content.spend(2 * LINE_COST)  # each line is examined three times
        yield number, tidy(line)


def _first_row(lines: Iterator[Line]) -> tuple[Line | None, int | None, Line]:
    """Return the line above the data, the line number of the first title, and the first row of data."""
    above, title = None, None
    starts_data = cache(lambda line: _is_header(line) or _is_data(line))
    for number, line in lines:
        if not is_blank(line):
            if starts_data(line):
                return above, title, (number, line)
            above = number, line
            title = title or (None if is_comment(line) else number)
    raise InputError(
        "line 1: the format is not recognised: it is neither JSON, a picture, a list nor a scenario"
    )


def _is_label(line: str, rest: list[Line]) -> bool:
    """Return whether a line is a count or a size above a picture, and not a row of the picture."""
    if not _LABEL.fullmatch(line):
        return False
    text = "".join(row for _, row in rest)
    signs = set(text)
    has_digits = any(map(str.isdigit, signs))
    if "#" in line:
        return "#" not in signs or (not has_digits and "# " in line)
    is_no_row = not set(line) <= picture.SIGNS or line.strip() == str(
        sum(map(text.count, picture.FULL))
    )
    return is_no_row and not has_digits and signs <= picture.SIGNS | set(PADDING)


def _is_data(line: str) -> bool:
    """Return whether a line is a row. A line with a word is a title, unless the rest looks like a row."""
    if is_comment(line):
        return False
    fields = [field.strip(' "') for field in re.split("[,;\t|]", line)]
    return (
        not has_word(line)
        or any(NUMBER.fullmatch(field) or field in picture.FULL for field in fields)
        or sum(bool(NUMBER.fullmatch(word)) for word in line.split()[:4]) > 1
        or bool(re.match(r"\s*#[A-Z/0]+[!?]|\s*#N/A", line) or _TRUTHS.fullmatch(line))
        or 2 * sum(line.count(sign) for sign in "#█.·") > len(line.strip())
    )


def _names(line: str) -> list[str]:
    return re.split(r'[\s,;|"]+', line.strip(PADDING + "#%/"))


def _is_header(line: str) -> bool:
    """Return whether a line names the coordinate columns.

    In a comment, or in a line without separators, at most one other word may appear. This keeps a title
    that mentions x and y from being read as a header.
    """
    if "y" not in line.lower():
        return False
    names = _names(line)
    places = lists.columns_of(names)
    is_a_table = line.lstrip()[:1] not in "#%/" and any(sign in line for sign in SEPARATORS)
    return bool(places) and (is_a_table or len(names) <= len(places) + 1)
