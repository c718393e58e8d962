"""Text pictures: `#` is a square; the last line is y = 0, and the first column x = 0."""

import re
from collections.abc import Iterator

from slidesq.model.configuration import Cell, Configuration
from slidesq.model.errors import InputError


def parse(text: str) -> Configuration:
    if stray := re.search(r"[^#. \n]", text):
        line = text.count("\n", 0, stray.start()) + 1
        column = stray.start() - text.rfind("\n", 0, stray.start())
        raise InputError(
            f"line {line:,}, column {column:,}: the file is not JSON, and a picture has "
            f"only '#', '.' and spaces, not {stray[0]!r}"
        )
    return Configuration(_cells(text.rstrip().split("\n")))


def _cells(lines: list[str]) -> Iterator[Cell]:
    for y, line in enumerate(reversed(lines)):
        for run in re.finditer("#+", line):
            yield from ((x, y) for x in range(*run.span()))
