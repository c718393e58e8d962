"""Read and write lists with one cell (x, y) or one move (x1, y1, x2, y2) per row, as in a CSV file.

For cubes, a cell is (x, y, z) and a move is (x1, y1, z1, x2, y2, z2).
"""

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
from slidesq.formats.syntax.tables import Layers, template
from slidesq.formats.syntax.tables import rows as table_rows
from slidesq.model.cells import BIAS
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import lattice_of
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, require_memory, too_many
from slidesq.model.moves import Moves
from slidesq.model.validation import checked_cube_key

_HEADERS = {6: "x1,y1,z1,x2,y2,z2", 4: "x1,y1,x2,y2", 3: "x,y,z", 2: "x,y"}  # by their width


def columns_of(fields: list[str]) -> list[int]:
    """Return the columns that a header names as coordinates, or [] if the row is not a header."""
    names = [field.lower() for field in fields]
    is_a_grid_row = set(names) <= {"x", "", "0", "."}
    for header in () if is_a_grid_row else _HEADERS.values():
        if all(names.count(name) == 1 for name in header.split(",")):
            return [names.index(name) for name in header.split(",")]
    return []


def with_header(content: Content, layout: Layout, header: Row) -> Document | Moves:
    number, fields = header
    places = columns_of(fields)
    # A first column without a name is the index that pandas and R write.
    others = [name for at, name in enumerate(fields) if at not in places and (at or name)]
    if others:
        warn(f"line {number}: these columns are ignored: {', '.join(map(repr, others[:5]))}")
    return _Columns(layout, header, places, True).value(content)


def without_header(content: Content, layout: Layout, first: Row) -> Document | Moves:
    return _unnamed(layout, first).value(content)


def table_without_header(content: Content, layout: Layout, first: Row) -> bytes:
    """Read a list of cells or moves that has no header row, and return its cells in file order.

    Each cell is packed as one integer (see `model/cells.py`).
    """
    return _unnamed(layout, first).table(content)


def _unnamed(layout: Layout, first: Row) -> "_Columns":
    places = [at for at, field in enumerate(first[1]) if field]
    if len(places) not in _HEADERS:
        raise InputError(
            f"line {first[0]}: expected x, y or x1, y1, x2, y2 (for cubes, each cell also has a z), "
            f"a header with these names, or a grid of 0 and 1; found {len(places)} fields"
        )
    return _Columns(layout, first, places, False)


class _Columns:
    """A reader for the rows of a list.

    `places` gives the columns of the coordinates. No row may be wider than the `first`, which is a
    header if `is_named` is true.
    """

    def __init__(self, layout: Layout, first: Row, places: list[int], is_named: bool) -> None:
        self.layout, self.first, self.is_named = layout, first, is_named
        self.holds_moves, self.has_z = len(places) > 3, len(places) % 3 == 0
        # The key of a square stores y before x.
        self.order = places if self.has_z else [places[at ^ 1] for at in range(len(places))]
        self.widths = range(max(places) + 1, len(first[1]) + 1)
        self.empty = [] if is_named else [at for at in range(len(first[1])) if at not in places]
        self.layers = Layers()
        self._number = lru_cache(1 << 16)(partial(_number, layout.separator == ","))
        self._pack = struct.Struct(f"<{len(places)}I").pack

    def value(self, content: Content) -> Document | Moves:
        table = self.table(content)
        return Moves.from_table(table) if self.holds_moves else self.layers.document(table)

    def table(self, content: Content) -> bytes:
        modules = "cubes" if self.has_z else "squares"
        noun, limit, size = (
            ("moves", MAX_MOVES, 16) if self.holds_moves else (modules, MAX_SQUARES, 8)
        )
        start, tables, count = self.layout.start, [], 0
        for number, batch in content.batches(start):
            tables.append(converted(content, number, batch, partial(self._keys, content)))
            before, count = count, count + len(tables[-1]) // size
            content.earn(count - before)
            if count > limit or (
                before < SURVEY_FROM <= count
                and content.holds_more(limit, partial(numbered_lines, start=start))
            ):
                raise too_many(noun)
            if before >> 20 != count >> 20:
                require_memory(size * count, "reading the file")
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
            if not self.has_z:
                return self._pack(*[self._number(fields[at]) + BIAS for at in self.order])
            row = [self._number(fields[at]) for at in self.order]
            if self.holds_moves:
                return struct.pack("<2q", checked_cube_key(*row[:3]), checked_cube_key(*row[3:]))
            return struct.pack("<q", self.layers.key(*row))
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


def pieces(table: bytes, cells: int) -> Iterator[bytes]:
    """Yield a table of keys as CSV, with a header and this many `cells` in each row."""
    yield _HEADERS[cells * lattice_of(table).dimension].encode() + b"\n"
    yield from table_rows(table, template(table, cells) + b"\n")
