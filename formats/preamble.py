"""Titles and comments above a picture or a list. A row with a mistake in it must pass for neither."""

import re

from slidesq.formats import lists, picture
from slidesq.formats.numbers import NUMBER
from slidesq.model.errors import InputError, warn

Line = tuple[int, str]  # with its number

_PADDING = ' \t,;|"'


def split_off_preamble(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The lines of text above the data, and the data. A header in a comment becomes a plain one."""
    lines = [line for line in lines if not re.fullmatch(r'"?sep=."?', line[1])]
    while lines and is_blank(lines[-1][1]):
        lines.pop()
    start = next(
        (at for at, (_, line) in enumerate(lines) if _is_header(line) or _is_data(line)), None
    )
    if start is None:
        raise InputError("line 1: this is neither JSON, a picture, a list of cells nor a scenario")
    number, first = lines[start]
    preamble, body = [line for line in lines[:start] if not is_blank(line[1])], lines[start:]
    if first.lstrip()[0] in "#%/" and _is_header(first):
        separator = next((sign for sign in "\t;|," for _, row in body[1:9] if sign in row), " ")
        body[0] = number, separator.join(_names(first))
    if titles := [number for number, line in preamble if not is_comment(line)]:
        warn(f"line {titles[0]} is read as a title")
    return preamble, body


def is_blank(line: str) -> bool:
    return not line.strip().strip(_PADDING)


def is_comment(line: str) -> bool:
    """Rows and spreadsheet errors start with # too, so a comment needs a space, a word and no more #."""
    line = line.lstrip()
    rest = line.lstrip("#")
    is_marked = rest != line and rest.startswith(" ") and "#" not in rest and _has_word(rest)
    return is_marked or line.startswith(("//", "%"))


def _has_word(line: str) -> bool:
    return any(word.strip("XxOo") for word in re.findall(r"[^\W\d_]{2,}", line))


def _is_data(line: str) -> bool:
    """A line with a word in it is a title, unless the rest of it looks like a row."""
    if is_blank(line) or is_comment(line):
        return False
    fields = [field.strip(' "') for field in re.split("[,;\t|]", line)]
    return (
        not _has_word(line)
        or any(NUMBER.fullmatch(field) or field in picture.FULL for field in fields)
        or sum(bool(NUMBER.fullmatch(word)) for word in line.split()[:4]) > 1
        or bool(re.match(r"\s*#[A-Z/0]+[!?]|\s*#N/A", line))
        or 2 * sum(line.count(sign) for sign in "#█.·") > len(line.strip())
    )


def _names(line: str) -> list[str]:
    return re.split(r'[\s,;|"]+', line.strip(_PADDING + "#%/"))


def _is_header(line: str) -> bool:
    """Among words, x and y make a header only if hardly anything else stands there."""
    names = _names(line)
    places = lists.columns_of(names)
    is_a_table = line.lstrip()[:1] not in "#%/" and any(sign in line for sign in "\t;|,")
    return bool(places) and (is_a_table or len(names) <= len(places) + 1)
