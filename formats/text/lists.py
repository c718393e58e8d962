"""Read and write lists with one cell (x, y) or one move (x1, y1, x2, y2) per row, as in a CSV file."""

import re
import struct
from collections.abc import Iterator
from functools import lru_cache, partial

from slidesq.formats.streams.content import Content
from slidesq.formats.syntax.lines import (
    SURVEY_FROM,
    Layout,
    Row,
    converted,
    is_blank,
    numbered_lines,
)
from slidesq.formats.syntax.numbers import whole_number
from slidesq.formats.syntax.tables import rows as table_rows
from slidesq.model.cells import BIAS
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, require_memory, too_many
from slidesq.model.moves import Moves

_HEADERS = (("x1", "y1", "x2", "y2"), ("x", "y"))


def columns_of(fields: list[str]) -> list[int]:
    """Return the columns that a header names x, y or x1, y1, x2, y2, or [] if the row is not a header."""
    names = [field.lower() for field in fields]
    is_a_grid_row = set(names) <= {"x", "", "0", "."}
    for header in () if is_a_grid_row else _HEADERS:
        if all(names.count(name) == 1 for name in header):
            return [names.index(name) for name in header]
    return []


def with_header(content: Content, layout: Layout, header: Row) -> Document | Moves:
    number, fields = header
    places, names = columns_of(fields), [field.lower() for field in fields]
    plane = names.index("z") if "z" in names else None
    # A first column without a name is the index that pandas and R write.
    others = [name for at, name in enumerate(fields) if at not in (*places, plane) and (at or name)]
    if others:
        warn(f"line {number}: these columns are ignored: {', '.join(map(repr, others[:5]))}")
    return _Columns(layout, header, places, plane, True).value(content)


def without_header(content: Content, layout: Layout, first: Row, has_z: bool) -> Document | Moves:
    """Read a list that has no header. With `has_z`, three columns are read as x, y and z."""
    return _unnamed(layout, first, has_z).value(content)


def table_without_header(content: Content, layout: Layout, first: Row) -> bytes:
    """Read a list of cells or moves that has no header row, and return its cells in file order.

    Each cell is packed as one integer (see `model/cells.py`).
    """
    return _unnamed(layout, first, False).table(content)


def _unnamed(layout: Layout, first: Row, has_z: bool) -> "_Columns":
    places = [at for at, field in enumerate(first[1]) if field]
    plane = places.pop() if has_z and len(places) == 3 else None
    if len(places) not in (2, 4):
        raise InputError(
            f"line {first[0]}: expected x, y or x1, y1, x2, y2, a header with these names, "
            f"or a grid of 0 and 1; found {len(places)} fields"
            + "; --text-as cells reads x, y, z"
            * (len(places) == 3)
        )
    return _Columns(layout, first, places, plane, False)


class _Columns:
    """A reader for the rows of a list.

    `places` gives the columns of the coordinates, and `plane` the column of z, if any. No row may be
    wider than the `first`, which is a header if `is_named` is true.
    """

    def __init__(
        self, layout: Layout, first: Row, places: list[int], plane: int | None, is_named: bool
    ) -> None:
        self.layout, self.first, self.plane, self.is_named = layout, first, plane, is_named
        self.order = [places[at ^ 1] for at in range(len(places))]  # a key stores y before x
        wanted = places if plane is None else [*places, plane]
        self.widths = range(max(wanted) + 1, len(first[1]) + 1)
        self.empty = [] if is_named else [at for at in range(len(first[1])) if at not in wanted]
        self.height: int | None = None
        self._number = lru_cache(1 << 16)(partial(_number, layout.separator == ","))
        self._pack = struct.Struct(f"<{len(places)}I").pack

    def value(self, content: Content) -> Document | Moves:
        table = self.table(content)
        if len(self.order) == 4:
            return Moves.from_table(table)
        return Document(Configuration.from_file(table, plane=self.height), plane=self.height)

    def table(self, content: Content) -> bytes:
        noun, limit = ("moves", MAX_MOVES) if len(self.order) == 4 else ("squares", MAX_SQUARES)
        start, tables, count = self.layout.start, [], 0
        for number, batch in content.batches(start):
            tables.append(converted(content, number, batch, partial(self._keys, content)))
            before, count = count, count + len(tables[-1]) // (4 * len(self.order))
            content.earn(count - before)
            if count > limit or (
                before < SURVEY_FROM <= count
                and content.holds_more(limit, partial(numbered_lines, start=start))
            ):
                raise too_many(noun)
            if before >> 20 != count >> 20:
                require_memory(4 * len(self.order) * count, "reading the file")
        return b"".join(tables)

    def _keys(self, content: Content, number: int, line: str) -> bytes:
        if not line[:1].isdigit() and is_blank(line):
            return b""
        if self.is_named and not line[:1].isdigit():
            names = Layout(number, self.layout.separator).fields(number, line)
            if names == self.first[1]:
                remark = ": the header appears again, and any rows below it continue the same list"
                content.remark(remark, number)
                return b""
        fields = self.layout.fields(number, line)
        if not fields:
            return b""
        try:
            if self.empty and any(fields[at] for at in self.empty if at < len(fields)):
                raise InputError(
                    f"this row uses different columns from line {self.first[0]}; add a header 'x,y'"
                )
            if len(fields) not in self.widths:
                raise InputError(f"expected {self.widths[-1]} fields, found {len(fields)}")
            if self.plane is not None:
                height = self._number(fields[self.plane])
                if self.height not in (None, height):
                    raise InputError(
                        "this row has a different z from the first row; slidesq reads only flat shapes"
                    )
                self.height = height
            return self._pack(*[self._number(fields[at]) + BIAS for at in self.order])
        except InputError:
            with located(f"line {number}"):
                raise


def _number(comma_separates: bool, field: str) -> int:
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,]000", field):
        raise InputError(
            f"{field} can be read in two ways, with a thousands separator or with decimals: "
            "write it as a plain whole number"
        )
    return whole_number(field if comma_separates else field.replace(",", "."))


def cell_pieces(document: Document) -> Iterator[bytes]:
    yield b"x,y\n"
    yield from table_rows(document.source.table, b"%,%\n")


def move_pieces(moves: Moves) -> Iterator[bytes]:
    yield b"x1,y1,x2,y2\n"
    yield from table_rows(moves.table, b"%,%,%,%\n")
